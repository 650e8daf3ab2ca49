import numpy as np
import pytest
import xarray as xr

from meltemi.analyses.compare.workflow import compare
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.formats.courses import mean_seconds_a_mile, seconds_a_mile
from meltemi.formats.polar_table import PolarTable, Target, WindCurve

TWA = np.arange(45.0, 181.0, 5.0)


def steady(speeds, tws=(6.0, 12.0, 20.0), twa=TWA, name="Steady"):
    """A yacht with one speed at every angle from 45 degrees, whose course times have a closed form."""
    return PolarTable.from_grid(name, tws, twa, np.outer(speeds, np.ones_like(twa)))


def test_the_courses_of_a_steady_yacht_have_their_closed_forms():
    polar, straight = steady([4.0, 6.0, 8.0]), 3600.0 / np.array([4.0, 6.0, 8.0])
    assert seconds_a_mile(polar, "upwind") == pytest.approx(np.sqrt(2.0) * straight)
    assert seconds_a_mile(polar, "downwind") == pytest.approx(straight)
    assert seconds_a_mile(polar, "windward-leeward") == pytest.approx((np.sqrt(2.0) + 1.0) / 2.0 * straight)
    # Tacking over the first 45 degrees takes the integral of cos(bearing)/cos(45), which is one radian's worth.
    assert seconds_a_mile(polar, "circular") == pytest.approx((1.0 / np.pi + 0.75) * straight, rel=1e-5)


def test_the_best_angle_is_found_between_the_grids():
    # V = sin(angle) makes the VMG sin(2 angle)/2.
    twa = np.arange(20.0, 171.0, 10.0)
    curve = PolarTable.from_grid("", [10.0], twa, [8.0 * np.sin(np.radians(twa))]).curves[0]
    assert curve.target("beat") == pytest.approx((45.0, 4.0), rel=0.01)
    assert curve.target("run") == pytest.approx((135.0, 4.0), rel=0.01)


def test_winds_are_weighted_by_their_share_of_the_distance_and_never_extrapolated():
    polar = steady([4.0, 6.0, 8.0])
    assert mean_seconds_a_mile(polar, "downwind", {6: 1, 20: 3, 30: 0}) == pytest.approx(
        (900.0 + 3 * 450.0) / 4.0
    )
    assert np.isnan(mean_seconds_a_mile(polar, "downwind", {6: 1, 30: 1}))
    with pytest.raises(InputError, match="shares"):
        mean_seconds_a_mile(polar, "downwind", {6: -1, 12: 2})


def test_a_failed_reach_spoils_the_circular_course_alone():
    speed = np.full((1, TWA.size), 6.0)
    speed[0, 9] = np.nan
    polar = PolarTable.from_grid("", [10.0], TWA, speed)
    assert np.isnan(seconds_a_mile(polar, "circular")).all()
    assert np.isfinite(seconds_a_mile(polar, "windward-leeward")).all()


def test_no_speeds_are_invented_on_the_way_to_a_distant_target():
    curve = WindCurve(
        10.0, np.array([52.0, 90.0]), np.array([6.0, 7.0]), Target(40.0, 4.0), Target(150.0, 5.0)
    )
    assert np.isnan(curve.at([45.0, 70.0, 100.0, 140.0, 150.0])).tolist() == [False, False, True, True, False]


def test_the_mean_of_two_tacks_has_a_speed_only_where_both_have():
    flags = {"flag_values": np.arange(3), "flag_meanings": "solved cannot_sail_this_close not_converged"}
    dims = ("tws", "twa")
    dataset = xr.Dataset(
        {
            "boat_speed": (dims, [[4.0, 6.0, 7.0]]),
            "status": (dims, [[0, 0, 0]], flags),
            "port_boat_speed": (dims, [[np.nan, 5.0, np.nan]]),
            "port_status": (dims, [[1, 0, 2]], flags),
        },
        {"tws": [10.0], "twa": [35.0, 90.0, 150.0]},
    )
    np.testing.assert_equal(PolarTable.from_dataset(dataset).curves[0].speed, [0.0, 5.5, np.nan])
    np.testing.assert_equal(PolarTable.from_dataset(dataset, "starboard").curves[0].speed, [4.0, 6.0, 7.0])
    np.testing.assert_equal(PolarTable.from_dataset(dataset, "port").curves[0].speed, [0.0, 5.0, np.nan])


def test_polars_on_different_grids_are_compared_where_both_have_speeds():
    first = steady([6.0, 6.0, 6.0])
    second = steady([7.5, 7.5], tws=(8.0, 30.0), twa=np.array([45.0, 100.0, 180.0]), name="Faster")
    dataset = compare([first, second]).swap_dims(course="course_name").isel(polar=1)
    assert (dataset.tws.values.tolist(), dataset.twa.values.tolist()) == ([12.0, 20.0], [45.0, 100.0, 180.0])
    assert dataset.speed_difference.values == pytest.approx(1.5)
    assert float(dataset.mean_time_difference.sel(course_name="downwind")) == pytest.approx(480.0 - 600.0)
    assert dataset.wind.values.tolist() == [8.0, 10.0, 12.0, 14.0, 16.0, 20.0]


def test_a_comparison_warns_of_a_polar_cut_short_and_of_a_likely_unit():
    notes = Notes()
    compare([steady([7.8] * 3), steady([4.0] * 3, name="Metric")], notes=notes)
    assert "Metric ends at 45° while her VMG is still rising" in notes.warnings[1]
    assert "0.51 times" in notes.warnings[2]


def test_a_comparison_needs_winds_in_common():
    with pytest.raises(InputError, match="no wind speed in common"):
        compare([steady([6.0] * 3), steady([6.0], tws=[25.0])])
    with pytest.raises(InputError, match="cover only 6 to 20"):
        compare([steady([6.0] * 3)] * 2, {25.0: 1.0})
