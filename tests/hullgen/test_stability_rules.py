"""The UK codes, STIX and ORC's index, against worked examples."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgen import wind_heel
from hullgen.stability import GZCurve
from hullgen.stability_indices import StixBoat, orc_increments, stix

HEELS = np.radians(np.arange(0.0, 181.0, 5.0))
# A designer's spreadsheet, quoted in stability thread 13569 of boatdesign.net.
TWELVE_METRES = StixBoat(
    11.98,
    10.57,
    4.10,
    3.27,
    5165.0,
    71.1,
    6.87,
    0.95,
    *np.radians([123.0, 137.0]),
    0.58,
    0.0,
    np.radians(75.56),
)


def sine(height=0.8, rate=1.5):
    return GZCurve(HEELS, height * np.sin(rate * HEELS), 0.0 * HEELS, 0.0 * HEELS)


@pytest.mark.parametrize(
    ("flooding", "arm", "steady", "squalls"),
    [
        (40.0, 0.9797, 22.38, [5.2, 11.6, 20.1]),
        (50.0, 1.3726, 30.16, [7.2, 16.0, 27.3]),
        (60.0, 1.9698, 40.16, [10.4, 22.5, 36.8]),
        (110.0, 1.9698, 40.16, [10.4, 22.5, 36.8]),
    ],
)
def test_a_sine_curve_has_the_worked_steady_heel_and_squall_curve(flooding, arm, steady, squalls):
    angle = np.radians(flooding)
    assert wind_heel.flooding_arm(sine(), angle) == pytest.approx(arm, abs=1e-4)
    assert np.degrees(wind_heel.steady_heel(sine(), angle)) == pytest.approx(steady, abs=0.01)
    found = wind_heel.squall_heel(sine(), angle, [0.0, 1 / 3, 1 / 2, 2 / 3, 0.9])
    assert np.degrees(found) == pytest.approx([0.0, *squalls, steady], abs=0.06)


@given(st.floats(0.1, 2.0), st.floats(1.0, 2.8), st.floats(10.0, 120.0))
def test_at_the_steady_heel_gz_is_half_the_arm_that_floods_her(height, rate, flooding):
    limit = np.radians(min(flooding, 60.0))
    heel = wind_heel.steady_heel(sine(height, rate), np.radians(flooding))
    withstood = np.sin(rate * np.array([heel, limit])) / np.cos([heel, limit]) ** 1.3
    assert 0.0 < heel < limit
    assert withstood[0] == pytest.approx(withstood[1] / 2.0, rel=1e-3)


def test_with_no_gz_at_sixty_degrees_she_has_no_steady_heel_and_fails():
    heel = wind_heel.steady_heel(sine(rate=3.5), None)
    assert np.isnan(heel)
    assert not wind_heel.uk_criteria(heel, np.pi, None, 30.0)[0].passed


def test_the_arm_that_touches_a_short_curve_is_the_last_that_she_survives():
    short = sine(rate=2.25)
    arm = wind_heel.capsizing_arm(short)
    assert np.isfinite(wind_heel.heel_under(short, [0.999 * arm, 1.001 * arm])).tolist() == [True, False]
    assert np.isnan(wind_heel.capsizing_arm(sine()))
    assert wind_heel.WindArm.of(124_000.0, 400 * 14, 80 * 3).wind_for(1.0) == pytest.approx(14.09, abs=0.005)


def test_a_small_vessel_needs_more_range_the_further_she_goes():
    ranges = [wind_heel.least_range(*each) for each in ((7.0, 0), (14.0, 2), (19.0, 6), (33.0, 0))]
    assert np.degrees(ranges) == pytest.approx([150.0, 120.0, 102.0, 90.0])


def test_stix_gives_the_published_example_with_its_own_constants():
    found = stix(TWELVE_METRES, power=1.0, slope=0.0883)
    published = {"FDS": 1.381, "FIR": 1.010, "FKR": 1.146, "FDL": 0.914, "FBD": 0.815, "FWM": 1, "FDF": 1.25}
    assert found.factors == pytest.approx(published, abs=1e-3)
    assert (found.base_length, found.value) == pytest.approx((11.040, 38.838), abs=2e-3)
    longer = replace(TWELVE_METRES, hull_length=13.0)
    assert stix(longer, 1.0, 0.0883).value == pytest.approx(38.771, abs=2e-3)
    assert stix(TWELVE_METRES).value == pytest.approx(34.458, abs=1e-3)


def test_early_flooding_brings_in_the_wind_moment():
    boat = replace(
        TWELVE_METRES, mass=8000.0, sail_area=70.0, effort_height=6.55, flooding_angle=np.radians(60.0)
    )
    assert stix(replace(boat, gz_flooding=0.8)).factors["FWM"] == 1.0
    assert stix(replace(boat, gz_flooding=0.4)).factors["FWM"] == pytest.approx(19.75 / 2**0.5 / 17, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "at"),
    [
        ("gz_90", 1.5 * 2 * 71.1 * 6.87 / 5165),
        ("hull_beam", 2.2 * (0.03 * 5165) ** (1 / 3) / 3.3),
        ("hull_beam", 1.45 * (0.03 * 5165) ** (1 / 3) / 3.3),
    ],
)
def test_the_branches_of_a_factor_meet(name, at):
    boat = replace(TWELVE_METRES, waterline_beam=2.3)
    below, above = (stix(replace(boat, **{name: share * at})).value for share in (0.99999, 1.00001))
    assert below == pytest.approx(above, rel=5e-4)


def test_orcs_increments_are_the_worked_ones():
    assert orc_increments(7000.0, 3.6, 10.0) == pytest.approx((1.92, 1.94), abs=0.006)
    assert orc_increments(5900.0, 4.2, 11.62) == pytest.approx((-5.0, 2.08), abs=0.006)
