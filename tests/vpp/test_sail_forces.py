"""The sail models against the worked values of their descriptions, and against closed forms."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgen.water import AIR_DENSITY
from vpp.coefficients import load_table
from vpp.constants import PUBLISHED
from vpp.hazen import hazen_sails
from vpp.orc import effective_span, orc_sails, set_table
from vpp.rig import (
    Mast,
    Rig,
    RigType,
    SailCoefficients,
    SailKind,
    boomed_sail,
    girths_for_area,
    spinnaker,
    stayed_sail,
)
from vpp.rig_areas import headsail_area, spinnaker_area
from vpp.sails import ANGLES, wind_gradient
from vpp.state import SailingState
from vpp.windage import Element, Windage, hazen_windage

MAST = Mast(x=7.0, sheer=1.3, height=18.6, diameter=0.2)
P, E, HEIGHT, BASE, BOOM = 16.7, 5.6, 16.2, 5.1, 1.7
CLOSE_HAULED = np.radians([27.0])
FIRST_SET = np.zeros(1, dtype=int)


def sloop(main_area=P * E / 2, jib_area=None, *others):
    main = boomed_sail("main", SailKind.MAIN, MAST, P, BOOM, girths_for_area(P, E, main_area))
    jib = stayed_sail(
        "jib", SailKind.JIB, MAST, HEIGHT, BASE, jib_area or np.hypot(HEIGHT, BASE) * 1.05 * BASE / 2
    )
    return Rig(RigType.SLOOP, (MAST,), (main, replace(jib, foot=1.05 * BASE), *others), HEIGHT, BASE, "fixed")


def state(wind=6.0, angle=1.0, speed=3.0, heel=0.0, flat=1.0, reef=1.0, sail_set=0):
    values = (np.atleast_1d(value) for value in (wind, angle, sail_set, speed, heel, 0.0, flat, reef, 0.0))
    return SailingState(*values)


def drive_and_heeling(lift, drag, angle):
    return lift * np.sin(angle) - drag * np.cos(angle), lift * np.cos(angle) + drag * np.sin(angle)


def with_straight_lines(rig):
    """The worked example reads the tables with straight lines between their rows."""
    sails = []
    for sail in rig.sails:
        rows = load_table("orc_sail_coefficients", edition="2023-2026", sail=sail.name, set="low")
        columns = (np.interp(np.degrees(ANGLES), rows["awa_deg"], rows[name]) for name in ("cl", "cd0"))
        sails.append(replace(sail, coefficients=SailCoefficients(ANGLES, *columns, rows["kp"][0])))
    return replace(rig, sails=tuple(sails))


@pytest.mark.parametrize(
    ("flat", "expected"), [(1.0, (1.3878, 0.1692, 0.4793, 1.3134)), (0.8, (1.1102, 0.1125, 0.4038, 1.0403))]
)
def test_the_orc_model_gives_the_worked_coefficients(flat, expected):
    rig = sloop(50.0, 42.0)
    assert np.interp(CLOSE_HAULED, ANGLES, effective_span(rig, rig.sail_sets[0], 1.3)) == pytest.approx(
        24.04, abs=0.02
    )
    for tested, tolerance in ((with_straight_lines(rig), 2e-4), (rig, 7e-3)):
        areas = orc_sails(tested, 1.3).trimmed(FIRST_SET, CLOSE_HAULED, np.array([flat]))[:2]
        lift, drag = np.ravel(areas) / 92.0
        assert (lift, drag, *drive_and_heeling(lift, drag, CLOSE_HAULED[0])) == pytest.approx(
            expected, abs=tolerance
        )


def test_hazens_model_gives_the_worked_coefficients():
    rig = sloop()
    yacht = SimpleNamespace(
        hull=SimpleNamespace(beam=4.2, x=np.array([0.0, 12.5])), freeboard=1.3, above_water=lambda x, z: z
    )
    assert rig.nominal_area == pytest.approx(88.07, abs=0.005)
    lift, drag = (
        np.ravel(hazen_sails(rig, 1.3).trimmed(FIRST_SET, CLOSE_HAULED, np.ones(1))[:2]) / rig.nominal_area
    )
    windage = sum(element.ahead for element in hazen_windage(yacht, rig).elements) / rig.nominal_area
    assert (lift, drag, windage) == pytest.approx((1.5709, 0.02095 + 0.1567, 0.1178), abs=1e-4)
    assert drive_and_heeling(lift, drag + windage, CLOSE_HAULED[0]) == pytest.approx(
        (0.4499, 1.5338), abs=1e-4
    )


def test_the_wind_at_five_metres_is_that_of_the_logarithmic_profile():
    assert wind_gradient(5.0) == pytest.approx(0.9088, abs=5e-5)


def test_a_heeled_rig_feels_the_wind_square_to_its_mast():
    sails, heel = orc_sails(sloop(), 1.3), 0.4
    wind = 6.0 * wind_gradient(1.3 + sails.wind_height[0])
    ahead, abeam = wind * np.cos(1.0) + 3.0, wind * np.sin(1.0) * np.cos(heel)
    angle, pressure = np.arctan2([abeam], ahead), AIR_DENSITY / 2 * (ahead**2 + abeam**2)
    lift, drag, height, _ = sails.trimmed(FIRST_SET, angle, np.ones(1))
    drive, across = drive_and_heeling(pressure * lift, pressure * drag, angle)
    forces = sails(state(heel=heel))
    assert np.r_[forces.drive, forces.side] == pytest.approx(np.r_[drive, across * np.cos(heel)])
    assert forces.heeling == pytest.approx(across * (1.3 + height))


@pytest.mark.parametrize("model", [orc_sails, hazen_sails])
def test_a_reef_scales_forces_as_its_square_and_heights_as_itself(model):
    # With no true wind there is no gradient, and the apparent wind is the boat's own, from astern.
    sails = model(sloop(), 0.5)
    full, reefed = (state(wind=0.0, speed=-5.0, reef=reef) for reef in (1.0, 0.6))
    assert sails(reefed).drive == pytest.approx(0.36 * sails(full).drive)
    assert sails.effort_height(reefed) - 0.5 == pytest.approx(0.6 * (sails.effort_height(full) - 0.5))


def test_flattening_lowers_the_centre_of_effort_by_orcs_twist():
    sails = orc_sails(sloop(), 1.3)
    full, flattened = sails.trimmed(FIRST_SET, CLOSE_HAULED.repeat(2), np.array([1.0, 0.6]))[2]
    assert flattened / full == pytest.approx(1 - 0.406 * 0.4 - 0.902 * 0.4 * (1 - HEIGHT / (P + BOOM)))


def test_each_spinnaker_is_a_set_of_its_own_and_a_pole_pays_on_a_run():
    kites = [
        spinnaker(kind.value, kind, MAST, 18.0, BASE, 150.0)
        for kind in (SailKind.SYMMETRIC, SailKind.ASYMMETRIC)
    ]
    rig = sloop(50.0, 42.0, *kites)
    assert [each.name for each in rig.sail_sets] == ["jib", "symmetric", "asymmetric"]
    drag = orc_sails(rig, 1.3).trimmed(np.array([1, 2]), np.full(2, np.pi), np.ones(2))[1]
    assert drag[0] - drag[1] == pytest.approx(150.0 * (0.635 - 0.195))


@pytest.mark.parametrize(
    ("angle", "lift", "drag"), [(27.0, 1.2658, 0.03369), (45.0, 1.3413, 0.11287), (90.0, 1.0024, 0.48457)]
)
def test_a_mizzen_is_headed_as_in_the_worked_ketch(angle, lift, drag):
    mast = Mast(x=1.0, sheer=1.3, height=12.0, diameter=0.12)
    mizzen = boomed_sail("mizzen", SailKind.MIZZEN, mast, 10.0, 1.5, girths_for_area(10.0, 4.0, 20.0))
    rig = replace(sloop(50.0, 42.0, mizzen), type=RigType.KETCH, masts=(MAST, mast))
    table, at = set_table(rig, rig.sail_sets[0], 1.3, PUBLISHED), round(4 * angle)
    assert table.lift[at] / 112.0 == pytest.approx(lift, abs=2e-4)
    assert (table.fixed_drag + table.jib_drag)[at] / 112.0 == pytest.approx(drag, abs=2e-5)


def test_windage_is_a_drag_along_the_apparent_wind():
    forces = Windage((Element(ahead=2.0, abeam=6.0, height=10.0, x=0.0),))(
        state(wind=4.0, angle=np.pi / 2, speed=3.0)
    )
    drag = AIR_DENSITY / 2 * 25.0 * (2.0 * 0.36 + 6.0 * 0.64)
    assert np.ravel([forces.drive, forces.side, forces.heeling]) == pytest.approx(
        [-0.6 * drag, 0.8 * drag, 8.0 * drag]
    )


def test_sailmakers_measurements_give_the_rules_areas():
    girths = np.array([5.6, 4.7, 3.6, 2.2, 1.3, 0.2])
    rule = P / 8 * (girths @ [1, 2, 2, 1.5, 1, 0.5])
    assert boomed_sail("main", SailKind.MAIN, MAST, P, BOOM, girths).area == pytest.approx(rule)
    assert (
        headsail_area(16.0, 5.0, (3.75, 2.5, 1.25, 0.625, 0.0))
        == pytest.approx(headsail_area(16.0, 5.0))
        == 40.0
    )
    assert spinnaker_area(16.0, 14.0, 9.0, 9.0) == pytest.approx(15.0 * 9.0 * 5 / 6)


@given(st.floats(0.7, 2.0))
def test_a_boomed_sail_is_drawn_with_the_area_that_was_asked(share):
    girths = girths_for_area(P, E, share * P * E / 2)
    assert girths.min() >= 0.0
    assert boomed_sail("main", SailKind.MAIN, MAST, P, BOOM, girths).area == pytest.approx(share * P * E / 2)


def test_the_geometric_centre_counts_half_a_mizzen():
    mizzen = boomed_sail(
        "mizzen", SailKind.MIZZEN, Mast(1.0, 1.3, 10.0, 0.1), 8.0, 1.0, girths_for_area(8.0, 3.0, 12.0)
    )
    areas, x = [HEIGHT * BASE / 2, P * E / 2, 6.0], [7.0 + BASE / 3, 7.0 - E / 3, 0.0]
    assert sloop(50.0, 42.0, mizzen).geometric_centre[0] == pytest.approx(np.average(x, weights=areas))
