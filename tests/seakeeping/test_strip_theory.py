from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hullgen.appendages import Bulb, Foil
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.mass import MassProperties
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from seakeeping.equations import motion_equations
from seakeeping.natural_periods import natural_periods
from seakeeping.roll_damping import RollDamping, eddy_coefficient
from seakeeping.sail_damping import Sails
from seakeeping.strip_model import strip_model
from seakeeping.transfer import HEAVE, PITCH, ROLL, SURGE, SWAY, YAW, Status
from seakeeping.validity import range_warnings
from seakeeping.wave_loads import mass_distribution

RHO = Water.density
OMEGA = np.linspace(0.8, 4.0, 9)
MIRROR = np.array([1, -1, 1, -1, 1, -1])


def afloat(hull, vcg, gyradii, keel=None, rudders=()):
    level = hydrostatics(hull, 0.0, (keel, *rudders) if keel else rudders)
    return Yacht(
        hull, MassProperties(RHO * level.volume, (level.lcb, 0.0, vcg), gyradii), Water(), keel, rudders
    )


def prism(y, z, length=12.0):
    return Hull(tuple(Section(x, y, z) for x in (-length / 2.0, length / 2.0)))


@cache
def sloop():
    keel = Keel(Foil(6.0, -0.4, 1.6, 1.1, 0.8), Bulb(6.4, -1.82, 2.0, 0.36))
    rudders = tuple(Foil(0.9, -0.05, 1.0, 0.45, 0.25, root_y=side * 0.8, cant=side * 0.3) for side in (1, -1))
    return afloat(fin_keel_hull(10.0, bwl=2.9, volume=5.0), -0.2, (1.5, 2.6, 2.8), keel, rudders)


@cache
def barge():
    return afloat(prism([0.0, 1.0, 1.0], [-0.6, -0.6, 1.0]), -0.2, (0.7, 3.0, 3.0))


@cache
def long_keeler():
    stations = [(0.0, 0.3, 1.5), (1.0, 1.0, 1.5), (5.0, 1.6, 1.4), (8.0, 1.0, 1.0), (10.0, 0.1, 0.62)]
    sections = [
        Section(x, [0, 0.06, 0.06, 0.8 * b, b, b], [-d, -d, -0.6, -0.35, 0, 1]) for x, b, d in stations
    ]
    return afloat(Hull(tuple(sections)), -0.1, (1.1, 2.4, 2.4))


@cache
def model(boat=sloop, heel=0.0, method="frank"):
    return strip_model(boat(), heel, method)


@pytest.mark.parametrize(
    ("boat", "heel", "method"),
    [(sloop, 0.0, "frank"), (sloop, 0.0, "lewis"), (sloop, 0.35, "frank"), (long_keeler, 0.0, "frank")],
)
def test_in_long_waves_she_follows_the_surface(boat, heel, method):
    k, heading = 2.0 * np.pi / 5000.0, np.radians(125.0)
    motions = (
        motion_equations(model(boat, heel, method), 0.0, heading, np.sqrt([GRAVITY * k])).solve().motions[0]
    )
    along, across = np.cos(heading), np.sin(heading)
    assert motions[[SURGE, SWAY, HEAVE]] == pytest.approx([-1j * along, -1j * across, 1.0], abs=0.01)
    assert motions[[ROLL, PITCH]].imag / k == pytest.approx([-across, along], abs=0.02)
    # On a crest she weighs less, so a steady heeling moment heels her further.
    below, arm, above = boat().gz_curve(heel + np.array([-0.01, 0.0, 0.01])).gz
    assert motions[ROLL].real / k == pytest.approx(arm * 0.02 / (above - below), abs=0.02)


@pytest.mark.parametrize("heel", [0.0, 0.35])
def test_the_restoring_terms_are_those_of_the_waterplane_and_the_righting_arm(heel):
    stiffness, exact = model(sloop, heel).stiffness / (RHO * GRAVITY), model(sloop, heel).afloat
    lever = exact.lcf - sloop().mass.centre[0]
    assert stiffness[HEAVE, HEAVE] == pytest.approx(exact.waterplane_area, rel=0.005)
    assert stiffness[HEAVE, PITCH] == pytest.approx(
        -exact.waterplane_area * lever, abs=0.01 * exact.waterplane_area
    )
    assert stiffness[PITCH, PITCH] == pytest.approx(
        exact.longitudinal_inertia + exact.waterplane_area * lever**2, rel=0.015
    )
    arms = sloop().gz_curve(heel + np.array([-0.005, 0.005])).gz
    free_to_trim = 1.0 / np.linalg.inv(stiffness[2:5, 2:5])[1, 1]
    assert free_to_trim / sloop().volume == pytest.approx((arms[1] - arms[0]) / 0.01, rel=0.02)


@pytest.mark.parametrize("transom", [False, True])
def test_the_coefficients_of_a_prism_are_those_of_salvesen_tuck_and_faltinsen(transom):
    u, length = 2.0, 12.0
    hull = motion_equations(model(barge), u, np.pi, np.array([1.5]), transom_terms=transom).hull
    w, xa = hull.waves.frequency[0, 0], -length / 2.0
    section = RHO * hull.at_encounter(model(barge).table.complex_mass[:, 3, 1, 1])[0, 0]
    a, b = section.real, -w * section.imag
    a0, b0, second, aa, ba = a * length, b * length, length**3 / 12.0, a * transom, b * transom
    added_mass = [
        [a0 - u * ba / w**2, (-u * b0 + u * xa * ba - u**2 * aa) / w**2],
        [(u * b0 + u * xa * ba) / w**2, a * second + (u**2 * a0 - u * xa**2 * ba + u**2 * xa * aa) / w**2],
    ]
    damping = [
        [b0 + u * aa, u * a0 - u * xa * aa - u**2 * ba / w**2],
        [-u * a0 - u * xa * aa, b * second + u**2 * b0 / w**2 + u * xa**2 * aa + u**2 * xa * ba / w**2],
    ]
    found = hull.impedance[0, 0][np.ix_([HEAVE, PITCH], [HEAVE, PITCH])]
    assert -found.real / w**2 == pytest.approx(np.array(added_mass), rel=1e-3)
    assert found.imag / w == pytest.approx(np.array(damping), rel=1e-3)


def test_at_no_heel_the_heeled_solver_equals_the_upright_one():
    results = [
        motion_equations(model(sloop, heel), 3.0, np.radians([130, 250]), OMEGA).solve(0.1)
        for heel in (0.0, 1e-9)
    ]
    assert not model(sloop, 1e-9).contours[5].symmetric
    assert results[1].motions == pytest.approx(results[0].motions, abs=1e-4)
    assert results[1].added_resistance == pytest.approx(results[0].added_resistance, rel=1e-3, abs=0.1)


def test_opposite_tacks_mirror():
    headings = np.radians([20.0, 140.0, 180.0, 260.0])
    port, starboard = (
        motion_equations(
            model(sloop, side * 0.35),
            3.0,
            side * headings,
            OMEGA,
            sails=Sails(60.0, 6.0, 9.0, side * 0.5, 13.0),
        ).solve(0.1, loads=True)
        for side in (1, -1)
    )
    assert np.abs(port.motions[2, :, ROLL]).max() > 0.01  # heeled, even a head sea rolls her
    assert starboard.motions * MIRROR == pytest.approx(port.motions, abs=1e-7)
    assert starboard.added_resistance == pytest.approx(port.added_resistance, rel=1e-6, abs=1e-3)
    assert starboard.loads.bending == pytest.approx(port.loads.bending, abs=0.1)


@pytest.mark.parametrize(("boat", "heel"), [(sloop, 0.0), (sloop, 0.35), (barge, 0.0), (long_keeler, 0.0)])
@pytest.mark.parametrize("transom", [False, True])
def test_shear_and_bending_close_at_both_ends(boat, heel, transom):
    speeds, headings = np.array([[0.0], [3.0]]), np.radians([30.0, 130.0, 180.0])
    equations = motion_equations(
        model(boat, heel), speeds, headings, OMEGA, transom_terms=transom, sails=Sails(60.0, 6.0, 9.0, 0.5)
    )
    loads = equations.solve(0.1, loads=True).loads
    for load in (np.abs(loads.shear), np.abs(loads.bending)):
        assert np.all(load[..., [0, -1]].max(axis=-1) < 1e-5 * load.max(axis=-1))


def test_a_crest_amidships_hogs_a_shallow_barge_as_statics_says():
    length, beam = 400.0, 2.0
    yacht = afloat(
        prism([0.0, 1.0, 1.0], [-0.1, -0.1, 1.0], length), 0.0, (0.7, length / 12**0.5, length / 12**0.5)
    )
    k = 2.0 * np.pi / length
    loads = motion_equations(strip_model(yacht), 0.0, np.pi, np.sqrt([GRAVITY * k])).solve(loads=True).loads
    assert loads.bending[0, 20].real == pytest.approx(2.0 * RHO * GRAVITY * beam / k**2, rel=0.06)
    assert np.abs(loads.shear[0]).max() == pytest.approx(RHO * GRAVITY * beam / k, rel=0.06)


def test_the_spread_of_mass_has_her_mass_centre_and_gyradius():
    x, mass = mass_distribution(sloop())
    assert mass.min() > 0.0
    assert [mass.sum(), mass @ x, mass @ x**2] == pytest.approx(
        sloop().mass.mass * np.array([1.0, 0.0, 2.6**2]), abs=0.1
    )


def test_keeping_pace_with_the_wave_is_flagged_and_bounded():
    speed, heading = 3.2, np.radians(20.0)
    pace = GRAVITY / (speed * np.cos(heading))
    omega = pace * np.linspace(0.5, 1.5, 201)
    result = motion_equations(model(), speed, heading, omega).solve(0.1)
    assert result.encounter[100] == pytest.approx(0.0, abs=1e-12)
    assert result.status[100] == Status.LOW_ENCOUNTER_FREQUENCY
    assert (result.status[-1], np.sign(result.encounter[-1])) == (Status.SOLVED, -1.0)
    assert result.status[0] == Status.SURF_RIDING
    assert np.abs(result.motions[:, HEAVE]).max() < 1.0
    assert np.abs(result.motions).max() < 1.0 / 0.25**2
    wall = 0.5 * RHO * GRAVITY * sloop().hydrostatics.bwl
    assert np.abs(np.diff(result.added_resistance)).max() < 0.1 * wall


def test_at_rest_no_wave_pushes_her_harder_than_it_would_a_wall_of_her_beam():
    result = motion_equations(model(), 0.0, np.array([0.0, np.pi]), np.geomspace(0.5, 9.0, 40)).solve()
    following, head = result.added_resistance / (0.5 * RHO * GRAVITY * sloop().hydrostatics.bwl)
    assert -1.0 < following.min() < -0.1
    assert 0.1 < head.max() < 1.0


def test_gathering_way_in_short_head_waves_she_meets_less_than_a_wall_would():
    speed, omega = np.array([0.25, 0.5, 1.0]), np.sqrt(2.0 * np.pi * GRAVITY / np.array([2.0, 3.0, 5.0]))
    resistance = motion_equations(model(), speed, np.pi, omega).solve().added_resistance
    wall = 0.5 * RHO * GRAVITY * sloop().hydrostatics.bwl * (1.0 + 2.0 * np.outer(speed, omega) / GRAVITY)
    assert np.all((resistance > 0.0) & (resistance < 0.6 * wall))
    assert np.all(np.diff(resistance, axis=0) > 0.0)


def test_a_blunt_bow_reflects_short_waves_like_a_wall():
    result = motion_equations(model(barge), 0.0, np.pi, np.array([12.0])).solve()
    assert result.added_resistance[0] == pytest.approx(0.5 * RHO * GRAVITY * 2.0, rel=0.01)


def test_a_larger_pitch_gyradius_adds_resistance_in_a_head_sea():
    heavy_ends = strip_model(replace(sloop(), mass=replace(sloop().mass, gyradii=(1.5, 3.1, 3.1))))
    peaks = [
        motion_equations(each, 3.0, 2.5, OMEGA).solve().added_resistance.max()
        for each in (model(), heavy_ends)
    ]
    assert peaks[1] > 1.15 * peaks[0]


def test_a_course_does_not_depend_on_the_others_that_are_solved_with_it():
    speeds, headings = np.array([0.0, 2.0, 3.5]), np.radians([45.0, 135.0, 300.0])
    grid = motion_equations(model(), speeds[:, None], headings, OMEGA).solve(0.1)
    listed = motion_equations(model(), speeds, headings, OMEGA[::2]).solve(0.1)
    assert listed.motions == pytest.approx(grid.motions[[0, 1, 2], [0, 1, 2], ::2], abs=1e-10)


def test_motions_obey_froude_scaling():
    scale = 9.0
    large = afloat(
        prism([0.0, scale, scale], scale * np.array([-0.6, -0.6, 1.0]), 108.0), -1.8, (6.3, 27.0, 27.0)
    )
    small = motion_equations(model(barge), 2.0, 2.2, OMEGA, viscous_damping=False).solve()
    big = motion_equations(strip_model(large), 6.0, 2.2, OMEGA / 3.0, viscous_damping=False).solve()
    assert big.motions * np.repeat([1.0, scale], 3) == pytest.approx(small.motions, abs=1e-6)
    assert big.added_resistance == pytest.approx(scale * small.added_resistance, rel=1e-6)


class TestRoll:
    """A half cylinder makes almost no waves as it rolls, so she is a pendulum: roll = slope C / (w B) at resonance."""

    RADIUS, DEPTH_OF_G, GYRADIUS = 1.5, 0.1, 1.0
    FIN = Foil(0.1, -1.5, 1.0, 0.4, 0.4, thickness_ratio=0.01)

    def cylinder(self, keel=None):
        angle = np.linspace(0.0, 2.2, 90)
        hull = prism(self.RADIUS * np.sin(angle), -self.RADIUS * np.cos(angle), 24.0)
        return afloat(hull, -self.DEPTH_OF_G, (self.GYRADIUS, 6.0, 6.0), keel)

    def peak(self, yacht, speed=0.0, sails=None):
        omega = np.linspace(0.8, 1.2, 401)
        options = {"viscous_damping": False, "transom_terms": False, "sails": sails}
        equations = motion_equations(
            strip_model(yacht, sections=7, panels=30), speed, np.pi / 2.0, omega, **options
        )
        return np.max(np.abs(equations.roll()) / (omega**2 / GRAVITY))

    def pendulum(self, yacht, damping):
        natural = np.sqrt(GRAVITY * self.DEPTH_OF_G) / self.GYRADIUS
        # She feels the wave's slope at about the depth of her centre of buoyancy.
        slope = np.exp(-(natural**2) / GRAVITY * 4.0 * self.RADIUS / (3.0 * np.pi))
        return slope * yacht.mass.mass * GRAVITY * self.DEPTH_OF_G / (natural * damping)

    def test_the_natural_period_is_that_of_a_pendulum(self):
        period = natural_periods(strip_model(self.cylinder(), sections=7))["roll"]
        assert period == pytest.approx(
            2.0 * np.pi * self.GYRADIUS / np.sqrt(GRAVITY * self.DEPTH_OF_G), rel=0.01
        )

    def test_keel_lift_damps_roll_as_by_hand(self):
        yacht, speed, aspect = self.cylinder(Keel(self.FIN)), 2.0, 2.0 * 1.0 / 0.4
        lift_slope = 2.0 * np.pi * aspect * (aspect + 0.7) / (aspect + 1.7) ** 2
        axis = self.DEPTH_OF_G / 2.0  # half-way between her own mass and the added mass in sway
        damping = 0.5 * RHO * speed * lift_slope * 0.4 * ((2.5 - axis) ** 3 - (1.5 - axis) ** 3) / 3.0
        assert self.peak(yacht, speed) == pytest.approx(self.pendulum(yacht, damping), rel=0.08)
        assert self.peak(yacht, speed) < 0.1 * self.peak(yacht)

    def test_sails_damp_roll_as_by_hand(self):
        area, height, wind, angle = 40.0, 7.0, 8.0, np.radians(25.0)
        lift, drag, lift_slope, sin, cos = 1.2, 0.15, 4.0, np.sin(angle), np.cos(angle)
        side_force_rate = (lift_slope + drag) * cos**2 + lift * sin * cos + 2.0 * drag * sin**2
        damping = 0.5 * 1.225 * area * wind * side_force_rate * (height + self.DEPTH_OF_G / 2.0) ** 2
        yacht = self.cylinder()
        under_sail = self.peak(yacht, sails=Sails(area / 4.0, height, wind, angle))
        assert under_sail == pytest.approx(self.pendulum(yacht, damping / 4.0), rel=0.08)
        assert under_sail < 0.1 * self.peak(yacht)

    def test_the_drag_of_a_fin_limits_roll_at_rest_as_by_hand(self):
        yacht, omega, wave = self.cylinder(Keel(self.FIN)), np.linspace(0.9, 1.05, 151), 0.1
        equations = motion_equations(strip_model(yacht, sections=7, panels=30), 0.0, np.pi / 2.0, omega)
        amplitude = equations.regular_roll_amplitude(wave)
        assert wave * np.abs(equations.roll(amplitude)) == pytest.approx(amplitude, rel=1e-4)
        drag = 4.0 / (3.0 * np.pi) * RHO * 0.4 * (2.4**4 - 1.4**4) / 4.0
        assert equations.viscous.fin_drag == pytest.approx(drag, rel=0.01)
        roll, w, nu = amplitude.max(), omega[amplitude.argmax()], Water.viscosity
        skin = RHO * np.pi * self.RADIUS * 24.0 * self.RADIUS**2 * np.sqrt(w * nu)
        friction = 0.787 * skin * (1.0 + 0.00814 * (self.RADIUS**2 * roll**2 * w / nu) ** 0.386)
        by_hand = wave * w**2 / GRAVITY * self.pendulum(yacht, friction + drag * w * roll)
        assert roll == pytest.approx(by_hand, rel=0.1)

    def test_a_semicircle_sheds_no_eddies_and_a_box_does(self):
        assert eddy_coefficient(2.0, 1.0, np.pi / 2.0, 0.0) < 1e-3 * eddy_coefficient(2.0, 1.0, 2.0, 0.0)

    def test_a_long_keel_damps_roll_by_drag_at_rest_and_by_lift_under_way(self):
        omega = np.linspace(1.0, 3.5, 60)
        equations = motion_equations(model(long_keeler), np.array([0.0, 3.0]), np.pi / 2.0, omega)
        (small, sailing), (large, _) = (np.abs(equations.roll(roll)).max(axis=1) for roll in (0.0, 0.3))
        assert long_keeler().long_keel is not None
        assert large < 0.7 * small
        assert sailing < 0.7 * small

    def test_a_thick_keel_has_the_ittcs_share_of_a_plates_drag(self):
        damping = replace(RollDamping.of(model(long_keeler)), friction=0.0, eddy=0.0)
        roll = 2.0 / (np.pi * damping.keel_reach)  # a Keulegan-Carpenter number of 2
        keel = long_keeler().long_keel
        thinning = np.exp(-0.38 * 0.12 / (keel.bottom_depth - keel.top_depth).max())
        assert damping(0.0, 1.0, roll) / (damping.keel_drag * roll) == pytest.approx(
            4.85 * thinning, rel=0.01
        )


@settings(max_examples=8)
@given(st.floats(2.4, 3.8), st.floats(10.2, 14.0), st.floats(-0.45, 0.45), st.floats(0.0, 4.5))
def test_any_yacht_has_finite_motions_in_any_wave(beam, loa, heel, speed):
    yacht = afloat(fin_keel_hull(10.0, bwl=beam, volume=5.0, loa=loa), -0.4, (1.4, 2.6, 2.6))
    omega = np.geomspace(0.1, 15.0, 12)
    result = motion_equations(strip_model(yacht, heel, sections=13), speed, np.arange(6.0), omega).solve(0.2)
    assert np.isfinite(result.added_resistance).all()
    assert np.abs(result.motions[..., [HEAVE, PITCH, YAW]]).max() < 5.0
    assert np.abs(result.motions[:, -1, HEAVE]).max() < 0.1


def test_a_hull_that_will_not_float_upright_is_refused():
    with pytest.raises(DesignError, match="GM is negative"):
        strip_model(replace(barge(), mass=replace(barge().mass, centre=(0.0, 0.0, 0.5))))


@pytest.mark.parametrize(("speed", "omega"), [(-1.0, 1.0), (np.nan, 1.0), (1.0, 0.0)])
def test_impossible_speeds_and_waves_are_refused(speed, omega):
    with pytest.raises(DesignError):
        motion_equations(model(barge), speed, np.pi, np.array([omega]))


def test_use_out_of_range_is_named():
    assert range_warnings(model(barge), 2.0) == []
    beamy, fast = range_warnings(model(), np.array([0.0, 5.0]))
    assert "3.4 times as long" in beamy
    assert "Froude number reaches 0.50" in fast
    assert any("No Lewis form fits" in text for text in range_warnings(model(long_keeler, 0.0, "lewis"), 0.0))
    assert "deck edge is under" in range_warnings(model(sloop, 0.8), 0.0)[-1]


def test_a_fin_in_the_lines_that_falls_between_sections_is_named():
    def section(x, fin):
        return Section(x, [0.0, 0.05, 0.05, 1.0, 1.0], [-0.6 - fin, -0.6 - fin, -0.6, -0.5, 1.0])

    stations = [(0.0, 0.0), (5.49, 0.0), (5.5, 1.4), (6.5, 1.4), (6.51, 0.0), (12.0, 0.0)]
    yacht = afloat(Hull(tuple(section(*each) for each in stations)), -0.2, (0.9, 3.0, 3.0))
    assert "cut by only 1 of her 25 sections" in range_warnings(strip_model(yacht), 0.0)[0]
    assert range_warnings(strip_model(yacht, sections=101), 0.0) == []
