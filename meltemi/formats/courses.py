"""Seconds a mile round a course, as rating rules compare yachts. Knots and degrees.

A mark that lies closer to the wind than her best beat, or deeper than her best run, is reached by tacking or gybing
at the best VMG. No time is lost in turning.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.units import HOUR
from meltemi.formats.polar_table import PolarTable, WindCurve, interpolate_speed

Course = Literal["windward-leeward", "circular", "upwind", "downwind"]
COURSES: tuple[Course, ...] = get_args(Course)

# Share of the distance at each true wind speed. Our assumption: a moderate breeze, as in inshore racing.
STANDARD_WINDS: Mapping[float, float] = {6: 0.05, 8: 0.10, 10: 0.20, 12: 0.30, 14: 0.20, 16: 0.10, 20: 0.05}

_SAME_WIND = 1e-6  # kn
_BEARINGS = np.arange(0.25, 180.0, 0.5)  # the middles of equal arcs of the circle


def seconds_a_mile(polar: PolarTable, course: Course, tws: ArrayLike | None = None) -> FloatArray:
    """Return the time at each wind speed, her own or any between them; NaN where she cannot finish.

    A windward-leeward course is half dead to windward and half dead to leeward. A circular one has equal
    distances on every bearing.
    """
    times = np.array([_time(curve, course) for curve in polar.curves])
    return times if tws is None else HOUR / interpolate_speed(polar.tws, HOUR / times, tws)


def mean_seconds_a_mile(
    polar: PolarTable, course: Course, winds: Mapping[float, float] = STANDARD_WINDS
) -> float:
    """Return the time with each wind speed blowing for its share of the distance; the shares need no set sum.

    It is NaN if a wind with a share is outside her polar or she cannot finish in it.
    """
    shares = np.array(list(winds.values()), dtype=float)
    if not (np.isfinite(shares).all() and (shares >= 0.0).all() and shares.sum() > 0.0):
        raise InputError("The shares of the wind speeds must not be negative, and one must be above zero.")
    times = seconds_a_mile(polar, course, list(winds))
    return float(np.average(times[shares > 0.0], weights=shares[shares > 0.0]))


def standard_winds(speeds: Sequence[float]) -> dict[float, float]:
    """Return the standard shares of the winds that a polar with these speeds covers; failing any, its own alike."""
    low, high = min(speeds) - _SAME_WIND, max(speeds) + _SAME_WIND
    covered = {float(tws): share for tws, share in STANDARD_WINDS.items() if low <= tws <= high}
    return covered or dict.fromkeys(speeds, 1.0)


def _time(curve: WindCurve, course: Course) -> float:
    beat, run = curve.target("beat"), curve.target("run")
    if course != "circular":
        legs = {"upwind": [beat], "downwind": [run], "windward-leeward": [beat, run]}[course]
        return float(np.mean([HOUR / leg.vmg for leg in legs]))
    if np.isnan(beat.vmg + run.vmg):
        return np.nan
    cosine = np.abs(np.cos(np.radians(_BEARINGS)))
    speed = np.select(
        [beat.angle > _BEARINGS, run.angle < _BEARINGS],
        [beat.vmg / cosine, run.vmg / cosine],
        curve.at(_BEARINGS),
    )
    return float(np.mean(HOUR / speed)) if (speed > 0.0).all() else np.nan
