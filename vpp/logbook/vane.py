"""The vane's two errors: an offset, from the two tacks, and upwash, from the angle through which she tacks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullgen.arrays import BoolArray, FloatArray, IntArray
from vpp.logbook.minutes import wrapped

_WIDEST_BEAT = np.radians(22.0)  # beyond her predicted best angle
_GROOVE = np.radians(7.0)  # either side of her usual angle, within which she is close-hauled
_FEWEST = 3  # minutes on each tack
_ALIKE = 3.0  # successive minutes that share their errors
_LONGEST_TACK = 6  # minutes from the last steady one on one tack to the first on the other
_EITHER_SIDE = 4  # minutes of each leg that are compared
_WILDEST = np.radians(20.0)  # a half tack that differs more from the vane's was a change of course or of wind


class Mean(NamedTuple):
    value: float
    error: float  # standard
    samples: int


UNKNOWN = Mean(np.nan, np.nan, 0)


def close_hauled(angle: FloatArray, best: FloatArray) -> BoolArray:
    """Pick, on each tack, the minutes around the closest angle that she often holds.

    `angle` is the true wind's, and NaN for a minute that is not to count; `best` is her predicted angle.
    """
    wide = np.abs(angle) - best
    chosen = np.zeros(angle.shape, dtype=bool)
    for tack in (angle > 0.0, angle < 0.0):
        near = wide[tack & (wide < _WIDEST_BEAT)]
        if near.size >= _FEWEST:
            usual = np.quantile(near, 0.2, method="lower")
            for _ in range(10):
                usual = np.quantile(near[np.abs(near - usual) < _GROOVE], 0.5, method="lower")
            chosen |= tack & (np.abs(wide - usual) < _GROOVE) & (wide < _WIDEST_BEAT)
    return chosen


def lopsidedness(wind_angle: FloatArray, wind_speed: FloatArray, day: IntArray) -> Mean:
    """Return half of what close-hauled angles are wider on starboard than on port, in like wind on a like day."""
    side = np.sign(wind_angle)
    if min((side > 0.0).sum(), (side < 0.0).sum()) < _FEWEST:
        return UNKNOWN
    columns = np.column_stack([side, np.log(wind_speed), np.abs(wind_angle)])
    group = np.unique(day, return_inverse=True)[1]
    means = np.column_stack([np.bincount(group, each) for each in columns.T]) / np.bincount(group)[:, None]
    within = columns - means[group]
    if within[:, 0] @ within[:, 0] < _FEWEST:  # no day has both tacks
        within = columns - columns.mean(axis=0)
    design, angle = within[:, :2], within[:, 2]
    inverse = np.linalg.inv(design.T @ design + np.diag([0.0, 0.1]))  # a wind that never changes has no slope
    slopes = inverse @ design.T @ angle
    variance = _ALIKE * np.mean((angle - design @ slopes) ** 2) * inverse[0, 0]
    return Mean(float(slopes[0]), float(np.sqrt(variance)), side.size)


@dataclass(frozen=True, eq=False)
class Tacks:
    """The minutes just before and after each tack."""

    legs: list[tuple[IntArray, IntArray]]

    @classmethod
    def among(cls, time: IntArray, wind_angle: FloatArray, beating: BoolArray) -> "Tacks":
        rows = np.flatnonzero(beating)
        side, when = np.sign(wind_angle[rows]), time[rows]
        legs = []
        for last in np.flatnonzero((np.diff(side) != 0.0) & (np.diff(when) <= _LONGEST_TACK)).tolist():
            before = np.arange(max(last + 1 - _EITHER_SIDE, 0), last + 1)
            after = np.arange(last + 1, min(last + 1 + _EITHER_SIDE, rows.size))
            near = (
                each[(side[each] == side[end]) & (np.abs(when[each] - when[end]) < _EITHER_SIDE)]
                for each, end in ((before, last), (after, last + 1))
            )
            legs.append((rows[next(near)], rows[next(near)]))
        return cls(legs)

    def half_angles(self, track: FloatArray, wind_angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return half of each tack's angle, by her track and by her vane, for those tacks that can be believed."""
        along = np.exp(1j * track)
        turned = np.array([np.angle(along[new].sum() / along[old].sum()) for old, new in self.legs])
        swung = np.array([wind_angle[old].mean() - wind_angle[new].mean() for old, new in self.legs])
        by_track, by_vane = wrapped(turned * np.sign(swung)) / 2.0, np.abs(swung) / 2.0
        sound = np.abs(by_track - by_vane) < _WILDEST
        return by_track[sound], by_vane[sound]


def middle(values: FloatArray) -> Mean:
    """Return the median, with its standard error if the values are normal."""
    if values.size < 2:
        return UNKNOWN
    return Mean(float(np.median(values)), float(1.253 * values.std(ddof=1) / values.size**0.5), values.size)
