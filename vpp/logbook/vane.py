"""The vane's two errors: an offset, from the two tacks, and upwash, from the angle through which she tacks."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from hullgen.arrays import BoolArray, FloatArray, IntArray
from vpp.logbook.minutes import wrapped

WIDEST_BEAT = np.radians(20.0)  # beyond her usual beat
FEWEST_TACKS = 3
_BIN = np.radians(0.5)
_BINS = np.arange(-30, 50) * _BIN
_GROOVE = np.radians(3.5)  # how far from her usual angle she is still sailed in the same way
# An angle is 1/e as likely to be her beat when it is this much closer, or wider, than the usual one.
_CLOSER, _WIDER = np.radians([3.0, 10.0])
_ALL_ANGLES = np.radians(10.0)
_SHIFTS = 20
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


def groove(wide: FloatArray, starboard: BoolArray) -> tuple[float, float]:
    """Return the closest angle that she often holds on both tacks, and a measure of how close and how often.

    `wide` is her true wind angle less that of her usual beat, in her minutes to windward.
    """
    right, left = (
        gaussian_filter1d(np.histogram(wide[tack], _BINS)[0].astype(float), _GROOVE / _BIN, mode="constant")
        for tack in (starboard, ~starboard)
    )
    both = np.minimum(right, left) * np.exp(np.minimum(_BINS[1:] / _CLOSER, -_BINS[1:] / _WIDER))
    return float(_BINS[both.argmax()]), float(both.sum())


def likeness(wide: FloatArray, starboard: BoolArray, time: IntArray) -> float:
    """Return how much her minutes look like a beat: alike on both tacks, with tacks from one to the other."""
    usual, shared = groove(wide, starboard)
    held = np.abs(wide - usual) < 2.0 * _GROOVE
    tacks = np.count_nonzero(np.diff(starboard[held]) & (np.diff(time[held]) <= _LONGEST_TACK))
    return shared * (1.0 + tacks)


def lopsidedness(wide: FloatArray, starboard: BoolArray, day: IntArray) -> Mean:
    """Return half of what she seems to sail wider on starboard than on port, close-hauled and on the same day.

    Her mean angles on the two tacks are the surer, but a fetch on one tack shifts them and not her commonest ones.
    So the means are taken unless the commonest angles contradict them, and any difference adds to the error.
    """
    commonest, mean = (_lopsidedness(wide, starboard, day, width) for width in (_GROOVE, _ALL_ANGLES))
    if not commonest.samples:
        return UNKNOWN
    apart = abs(mean.value - commonest.value)
    chosen = mean if apart < 2.0 * commonest.error else commonest
    return chosen._replace(error=float(np.hypot(chosen.error, apart / 4.0)))


def _lopsidedness(wide: FloatArray, starboard: BoolArray, day: IntArray, width: float) -> Mean:
    """Weigh each tack's minutes by a bell of this width around their own middle."""
    weight = np.zeros_like(wide)
    for tack in (starboard, ~starboard):
        usual = groove(wide, starboard)[0]
        if (np.abs(wide[tack] - usual) < 2.0 * _GROOVE).sum() < _FEWEST:
            return UNKNOWN
        for _ in range(_SHIFTS):
            weight[tack] = np.exp(-0.5 * ((wide[tack] - usual) / width) ** 2)
            usual = float(np.average(wide[tack], weights=weight[tack]))
    for group in (day, np.zeros_like(day)):  # the second, if no day has both tacks
        total = np.bincount(group, weight)[group] + 1e-12
        side, angle = (
            x - np.bincount(group, weight * x)[group] / total for x in (2.0 * starboard - 1.0, wide)
        )
        if (worth := weight @ side**2) > 1.0:
            slope = weight @ (side * angle) / worth
            # The weights hide part of the scatter, and a commonest angle is less sure than a mean.
            scatter = np.average((angle - slope * side) ** 2, weights=weight) ** 0.5
            scatter *= 1.0 + (_GROOVE / width) ** 2
            return Mean(float(slope), float(scatter * np.sqrt(_ALIKE / worth)), wide.size)
    return UNKNOWN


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
