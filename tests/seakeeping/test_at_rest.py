"""Roll damping in three dimensions, shallow water, stabilisers, and what joins following seas to head seas."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import meltemi
from hullgen.errors import DesignError
from hullgen.water import AIR_DENSITY, GRAVITY
from meltemi.case.root import Case
from seakeeping import motion_equations, strip_model
from seakeeping.added_resistance import reflected_resistance
from seakeeping.encounter import Encounter, wavenumber
from seakeeping.haskind import haskind_damping
from seakeeping.stabilisers import BilgeKeels, SteadyingSail
from seakeeping.transfer import HEAVE, PITCH, ROLL, SURGE, SWAY


@pytest.fixture(scope="module")
def yacht():
    return meltemi.yacht_of(Case.parse({"hull": {"series": "fin-keel", "lwl": 11.9}}))


@pytest.fixture(scope="module")
def model(yacht):
    return strip_model(yacht, sections=13, panels=10)


def test_in_very_long_waves_haskind_gives_the_damping_of_a_point_source(model):
    omega = np.array([0.05])
    waterplane = model.stiffness[HEAVE, HEAVE] / (model.density * GRAVITY)
    source = model.density * omega**3 * waterplane**2 / (2.0 * GRAVITY)
    assert haskind_damping(model, omega)[:, HEAVE, HEAVE] == pytest.approx(source, rel=0.01)


@pytest.mark.parametrize("heel", [0.0, 0.35])
def test_the_correction_leaves_heave_and_pitch_alone_and_feeds_no_motion(yacht, heel):
    model, omega = strip_model(yacht, heel, sections=13, panels=10), np.geomspace(0.8, 4.0, 15)
    equations = motion_equations(model, np.array([0.0, 1.0, 2.2]), 0.5 * np.pi, omega)
    change = equations.others[-1].impedance
    assert not change[..., [HEAVE, PITCH], :].any()
    assert change[0, 0, ROLL, ROLL].imag < change[1, 0, ROLL, ROLL].imag < 0.0
    assert np.abs(change[2]).max() < 1e-9
    damping = np.linalg.eigvalsh((equations.hull.impedance + change)[0].imag)
    assert np.all(damping.min(axis=1) > -1e-5 * damping.max(axis=1))


@given(st.floats(0.05, 10.0), st.floats(0.5, 5000.0))
def test_the_wavenumber_obeys_the_dispersion_relation(omega, depth):
    k = wavenumber(np.array(omega), depth)
    assert GRAVITY * k * np.tanh(k * depth) == pytest.approx(omega**2, rel=1e-9)


def test_in_shallow_water_she_follows_the_steeper_wave_and_its_wider_orbit(model):
    omega, depth = np.array([0.15]), 5.0
    k = omega / np.sqrt(GRAVITY * depth)  # a long wave
    head, beam = np.abs(
        motion_equations(model, 0.0, np.radians([180, 90]), omega, depth=depth).solve().motions[:, 0]
    )
    assert [head[HEAVE], beam[HEAVE]] == pytest.approx([1.0, 1.0], rel=0.03)
    assert [head[PITCH], beam[ROLL]] == pytest.approx([k[0], k[0]], rel=0.05)
    assert [head[SURGE], beam[SWAY]] == pytest.approx([1.0 / (k[0] * depth)] * 2, rel=0.05)


def test_great_depth_is_deep_water_and_depth_is_for_a_yacht_afloat_and_at_rest(model):
    omega = np.array([0.8, 2.0, 5.0])
    deep, finite = (
        motion_equations(model, 0.0, 2.0, omega, depth=each).solve().motions for each in (np.inf, 4000.0)
    )
    assert finite == pytest.approx(deep, abs=1e-9)
    for speed, depth in ((1.0, 10.0), (0.0, 0.1)):
        with pytest.raises(DesignError, match="at rest"):
            motion_equations(model, speed, 2.0, omega, depth=depth)


@pytest.mark.parametrize("heading", [0.0, 0.6])
@pytest.mark.parametrize("share", [0.75, 1.0, 1.25])
def test_nothing_jumps_as_she_comes_to_keep_pace_with_the_wave_and_passes_it(model, heading, share):
    omega = share * GRAVITY / (4.9 * np.cos(heading)) * np.array([1.0 - 1e-7, 1.0 + 1e-7])
    found = motion_equations(model, 4.9, heading, omega).solve(0.1)
    assert found.motions[0] == pytest.approx(found.motions[1], abs=1e-3)
    assert found.added_resistance[0] == pytest.approx(found.added_resistance[1], abs=1.0)


def test_short_beam_waves_hold_her_back_in_proportion_to_her_speed():
    """On Wigley's waterline the integral of c nx^2 is that of y'^2 / (1 + y'^2) along one side."""
    case = Case.parse(
        {"hull": {"series": "wigley", "lwl": 30.0, "bwl": 6.0, "draft": 3.0}, "mass": {"vcg": -1.5}}
    )
    model, along = strip_model(meltemi.yacht_of(case)), np.linspace(0.0005, 0.9995, 1000)
    slope = 0.2 * (1.6 * along + 0.8 * along**3)
    waves = Encounter(np.array([[3.0], [12.0]]), np.array([[0.5 * np.pi], [0.0]]), np.array([6.0]))
    beam, outrun = reflected_resistance(model, waves)[:, 0]
    integral = 30.0 * np.mean(slope**2 / (1.0 + slope**2))
    assert beam == pytest.approx(model.density * 6.0 * 3.0 * integral, rel=0.02)
    assert outrun == pytest.approx(0.0, abs=1e-6)


def test_bilge_keels_spend_the_energy_of_their_drag(yacht):
    keels = replace(BilgeKeels.fitted(yacht, 4.0, 0.15), area_coefficient=0.5)
    assert 0.25 < keels.radius / yacht.hydrostatics.bwl < 0.6
    amplitude, omega = 0.2, 2.0
    speed = keels.radius * amplitude * omega * np.sin(np.linspace(0.0, np.pi, 2000, endpoint=False))
    drag = 22.5 * 0.15 / (np.pi * keels.radius * amplitude) + 2.4
    power = np.mean(0.5 * keels.density * drag * 2.0 * 4.0 * 0.15 * speed**3)
    assert 0.5 * keels(0.0, omega, amplitude) * (amplitude * omega) ** 2 == pytest.approx(power, rel=1e-4)


def test_a_steadying_sail_damps_by_its_lift_and_not_at_all_in_a_calm():
    lift = 0.5 * AIR_DENSITY * 6.0**2 * 10.0 * 3.0 * (4.0 * 0.01 / 6.0)  # rolling at 0.01 rad/s
    assert 0.01 * SteadyingSail(10.0, 4.0, 6.0)(0.0, 1.0, 0.1) == pytest.approx(4.0 * lift)
    assert SteadyingSail(10.0, 4.0, 0.0)(0.0, 1.0, 0.1) == 0.0
