"""The reduction of instrument readings, against the wind triangle and the current triangle."""

from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vpp.logbook.current import check_log
from vpp.logbook.factors import fit_factors, score, shares
from vpp.logbook.minutes import Minutes
from vpp.logbook.vane import lopsidedness
from vpp.logbook.wind import Prediction, Vane, true_wind


def minutes(count, **readings):
    given = {each.name: np.nan for each in fields(Minutes)} | {"time": np.arange(count)} | readings
    return Minutes(**{name: np.broadcast_to(values, count) for name, values in given.items()})


def prediction(heel=0.0, leeway=0.0):
    tables = (np.full((2, 2), each) for each in (3.0, np.radians(heel), np.radians(leeway)))
    return Prediction(np.array([1.0, 20.0]), np.array([0.4, np.pi]), *tables, np.full(2, 0.7))


def test_true_wind_closes_a_three_four_five_triangle():
    readings = minutes(2, wind_angle=np.arctan2([4.0, -4.0], 3.0), wind_speed=5.0)
    speed, angle = true_wind(readings, np.full(2, 3.0), Vane(10.0), prediction())
    assert (*speed, *np.degrees(angle)) == pytest.approx((4.0, 4.0, 90.0, -90.0))


def test_wind_aloft_is_brought_down_to_ten_metres_and_leeway_widens_its_angle():
    readings = minutes(1, wind_angle=np.radians(-40.0), wind_speed=10.0)
    speed, angle = true_wind(readings, np.zeros(1), Vane(20.0), prediction(leeway=5.0))
    assert (*speed, *np.degrees(angle)) == pytest.approx((10.0 * np.log(2000.0) / np.log(4000.0), -45.0))


def test_recorded_heel_comes_before_the_predicted():
    heel = np.radians(30.0)
    readings = minutes(1, wind_angle=np.pi / 2, wind_speed=8.0 * np.cos(heel), heel=heel)
    speed, _ = true_wind(readings, np.zeros(1), Vane(10.0 / np.cos(heel)), prediction(heel=5.0))
    assert speed == pytest.approx([8.0])


@given(factor=st.floats(0.8, 1.2), drift=st.floats(0.0, 1.2), towards=st.floats(0.0, 6.3))
def test_a_triangle_of_courses_gives_the_log_factor_and_the_current(factor, drift, towards):
    water = np.repeat([3.0, 3.5, 2.8] * 2, 8) * np.exp(1j * np.repeat(np.radians([10, 130, 250] * 2), 8))
    current = drift * np.exp(1j * towards)
    ground = water + current
    readings = minutes(
        48, log_speed=np.abs(water) / factor, ground_speed=np.abs(ground), course=np.angle(ground)
    )
    found = check_log(readings, np.ones(48, dtype=bool))
    assert found.factor == pytest.approx(factor, abs=0.005)
    assert np.abs(found.current - current).max() < 0.05


def test_one_course_cannot_tell_the_log_from_a_current_even_if_her_speed_varies():
    speed = np.linspace(2.0, 3.0, 60)
    found = check_log(
        minutes(60, log_speed=speed, ground_speed=speed + 0.3, course=1.0), np.ones(60, dtype=bool)
    )
    assert found.error > 0.025


def test_a_fetch_on_one_tack_is_not_taken_for_an_offset():
    random = np.random.default_rng(1)
    wide = np.radians(np.repeat([2.0 + 1.0, 2.0 - 1.0, 16.0], [60, 60, 90]) + random.normal(0.0, 2.0, 210))
    found = lopsidedness(wide, np.repeat([True, False, True], [60, 60, 90]), np.zeros(210, dtype=int))
    assert np.degrees(found.value) == pytest.approx(1.0, abs=0.4)


def test_the_minute_after_a_tack_is_unsteady_but_not_one_across_north():
    assert minutes(4, course=np.radians([357, 3, 90, 92])).steady.tolist() == [True, True, False, True]


def test_a_day_ends_with_a_night_and_not_at_midnight():
    assert minutes(4, time=[1400, 1500, 2800, 2810]).day.tolist() == [0, 0, 1, 1]
    assert minutes(3000).day.max() == 2


def test_the_shares_of_the_points_of_sail_are_smooth_and_whole():
    parts = shares(np.radians(np.arange(-180.0, 180.1, 0.5)))
    assert parts.sum(axis=1) == pytest.approx(1.0)
    assert np.abs(np.diff(parts, 2, axis=0)).max() < 0.001


def test_the_factors_ignore_a_few_bad_minutes_and_an_unsailed_reach_takes_their_mean():
    angle, ratio = np.radians(np.repeat([42.0, -160.0], 100)), np.repeat([0.85, 0.95], 100)
    ratio[:4] = 1.35
    assert fit_factors(angle, ratio, np.arange(200) % 4) == pytest.approx([0.85, 0.90, 0.95], abs=0.006)


def test_a_day_is_scored_by_a_fit_that_has_not_seen_it():
    found = score(np.full(40, 0.7), np.repeat([0.8, 1.0], 20), np.repeat([0, 1], 20))
    assert found.left_out[:, 0] == pytest.approx([0.8, 1.25])
    assert found.errors == pytest.approx((0.25 / np.sqrt(2.0), np.hypot(0.25, 0.2) / np.sqrt(2.0)))
