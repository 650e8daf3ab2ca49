"""Keel, rudder and hull forces against worked values, and against slender-body and lifting-line theory."""

from dataclasses import replace

import numpy as np
import pytest

from hullgen.appendages import Foil
from hullgen.keel import Keel
from hullgen.water import GRAVITY
from meltemi.base.notes import Notes
from meltemi.case.load import load_case
from meltemi.model.yacht import build_yacht
from vpp.lift import Flow, KeelLift, RudderLift, Wing, lift_slope
from vpp.lifting_surfaces import lifting_forces
from vpp.righting import CrewWeight, HullStability, rated_crew_mass
from vpp.state import SailingState
from vpp.viscous import appendage_drag, propeller_drag_area, wet_rudders

SPEED = 0.35 * np.sqrt(GRAVITY * 11.9)
PRESSURE = 1025.0 / 2 * SPEED**2
FLOW = Flow(1025.0, 0.43 * 2.3)
FIN = Foil(6.0, -0.4, 1.9, 1.0, 0.78, np.radians(5.5))
BLADE = Foil(0.8, -0.1, 1.15, 0.48, 0.22, np.radians(10.0))


def state(leeway=0.0, heel=0.0):
    leeway, heel = np.broadcast_arrays(np.radians(np.atleast_1d(leeway)), np.radians(heel))
    one = np.ones_like(leeway)
    return SailingState(one, one, 0 * one.astype(int), SPEED * one, heel, leeway, one, one, 0 * one)


@pytest.fixture(scope="module")
def yd41(cases):
    return build_yacht(load_case(cases / "yd41.toml"), Notes(), sailing=True)


@pytest.fixture(scope="module")
def gulet(cases):
    return build_yacht(load_case(cases / "gulet.toml"), Notes(), sailing=True)


@pytest.mark.parametrize(
    ("heel", "keel", "rudder", "downwash", "induced"),
    [(0, 4447, 511, 1.924, 124.3), (20, 3854, 440, 1.938, 105.6)],
)
def test_keuning_and_verwerfts_method_gives_the_worked_forces(heel, keel, rudder, downwash, induced):
    carry_over, at = 1 + 1.8 * 0.4 / 1.9, state(4.0, heel)
    fin = Wing.of(FIN, carry_over)
    on_keel, on_rudder = KeelLift((fin,), FLOW)(at), RudderLift(Wing.of(BLADE, carry_over), fin, FLOW)(at)
    assert -on_keel.side == pytest.approx(keel, rel=5e-4)
    assert -on_rudder.side == pytest.approx(rudder, rel=3e-3)
    assert np.degrees(fin.downwash(fin.lift(at.leeway)[0], at.heel)) == pytest.approx(downwash, rel=2e-3)
    assert on_keel.drag + on_rudder.drag == pytest.approx(induced, rel=1e-3)
    assert on_keel.heeling == pytest.approx(keel / np.cos(np.radians(heel)) * 0.43 * 2.3, rel=5e-4)


@pytest.mark.parametrize("keel_span", [0.8, 1.15, 1.9])
def test_keel_and_rudder_together_never_beat_one_elliptic_wing_of_their_depth(keel_span):
    fin, at = Wing.of(replace(FIN, span=keel_span), 1.0), state([3.0, 5.0])
    parts = KeelLift((fin,), FLOW)(at), RudderLift(Wing.of(BLADE, 1.0), fin, FLOW, interference=True)(at)
    side, drag = (sum(getattr(part, name) for part in parts) for name in ("side", "drag"))
    least = side**2 / (2 * np.pi * PRESSURE * max(keel_span, BLADE.span) ** 2)
    assert (drag > 0.999 * least).all()


def test_a_fin_stalls_and_its_drag_then_climbs():
    forces = KeelLift((Wing.of(FIN, 1.0),), FLOW)(state([4.0, 25.0, 40.0]))
    lift, drag = -forces.side / (PRESSURE * FIN.area), forces.drag / (PRESSURE * FIN.area)
    assert lift[1:] == pytest.approx(1.1, rel=0.01)
    induced = lift**2 / (np.pi * 2 * FIN.span**2 / FIN.area)
    assert drag[0] == pytest.approx(induced[0], rel=1e-4)
    assert drag[2] > 4 * induced[2]


def test_the_lift_slope_tends_to_that_of_a_slender_wing():
    assert lift_slope(0.1, 0.0) == pytest.approx(np.pi / 2 * 0.1, rel=0.05)


def test_a_long_keel_lifts_as_a_slender_body_and_a_centreboard_adds_to_it(gulet):
    at = state([0.5, 6.0])
    plain = lifting_forces(gulet)["keel_lift"](at)
    # A flat plate of her whole draft, and one of the keel's own depth, bracket a keel under a round hull.
    slope = -plain.side[0] / at.leeway[0] / (np.pi * PRESSURE)
    assert gulet.long_keel.span**2 < slope < gulet.draft**2
    assert -plain.side[1] / at.leeway[1] > -plain.side[0] / at.leeway[0]  # the vortex along its edge

    board = Keel(Foil(15.0, float(gulet.hull.profile.min()), 2.0, 2.0, 1.5))
    with_board = lifting_forces(replace(gulet, keel=board))["keel_lift"](at)
    assert (-with_board.side > -1.3 * plain.side).all()
    assert with_board.drag[1] / with_board.side[1] ** 2 < plain.drag[1] / plain.side[1] ** 2


def test_lift_is_odd_in_leeway_and_its_drag_is_even(yd41, gulet):
    for force in (*lifting_forces(yd41).values(), *lifting_forces(gulet).values()):
        forces = force(state([5.0, -5.0], [10.0, -10.0]))
        assert forces.side[0] == pytest.approx(-forces.side[1])
        assert forces.drag[0] == pytest.approx(forces.drag[1])
        assert forces.drag[0] > 0.0


def test_viscous_drag_is_the_friction_line_with_hoerners_form_factor(yd41):
    yacht = replace(yd41, keel=Keel(FIN), rudders=())
    friction = 0.075 / (np.log10(SPEED * 0.89 / yd41.water.viscosity) - 2) ** 2
    by_hand = PRESSURE * 2 * 1.9 * 0.89 * friction * (1 + 2 * 0.12 + 60 * 0.12**4)
    assert appendage_drag(yacht, np.array([SPEED]), yd41.water) == pytest.approx(by_hand)
    assert appendage_drag(yacht, np.array([SPEED]), yd41.water, roughness=1e-3) > 1.5 * by_hand


def test_the_windward_one_of_twin_rudders_lifts_out(yd41):
    blades, share = wet_rudders(yd41)
    assert blades == pytest.approx(2.0, abs=0.15)
    assert share(np.radians(25.0)) < 0.85
    assert share(np.radians(60.0)) * blades == pytest.approx(1.0, abs=0.01)


def test_propellers_rank_as_they_do_in_the_tank():
    areas = [propeller_drag_area(kind, 0.4, 3) for kind in ("folding", "feathering", "freewheeling", "fixed")]
    assert areas == sorted(areas)
    assert areas[-1] > 8 * areas[0]


def test_the_righting_moment_follows_her_gz_curve(yd41, gulet):
    heels = np.array([2.0, 9.0, 17.0, 24.0, 33.0])
    for yacht in (yd41, gulet):
        expected = yacht.mass.mass * GRAVITY * yacht.gz_curve(np.radians(heels)).gz
        assert -HullStability.of(yacht)(state(0.0, heels)).heeling == pytest.approx(expected, rel=0.01)


def test_the_crew_is_orcs_and_weighs_on_the_rail():
    assert [rated_crew_mass(length, 5000.0) for length in (6.077, 12.370)] == pytest.approx(
        [338, 932], abs=0.6
    )
    moment = CrewWeight(500.0, 1.5)(state(0.0, [0.0, 25.0])).heeling
    assert moment == pytest.approx([0.0, -500 * GRAVITY * 1.5 * np.cos(np.radians(25.0))], rel=1e-3)
