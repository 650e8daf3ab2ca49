"""The sea in which each limit is reached, tabulated once, so that every hour of a long series can be judged.

Where a wind sea and swells run together their variances add. So with H the height at which a system alone would
reach a limit, the limit is reached when the sum of (Hs / H)^2 is one. That is exact for a limit on an RMS or
on a probability, and close for rates and seasickness, which also hang on the mean period.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import FloatArray, IntArray
from hullgen.cubics import ring_weights, spline_weights
from seakeeping.criteria import MEASURES, PEOPLE, Limits
from seakeeping.irregular import SeaResponse
from seakeeping.points import Kind, Point

GUEST_SICKNESS = (
    10.0  # per cent in two hours: our assumption of what a charter can bear, where no limit is given
)

_LADDER = np.geomspace(0.01, 30.0, 45)  # m, the heights that are tried
_FINE_PERIODS, _FINE_HEADINGS = 400, 180  # of the table in which a record is looked up
_NIL = 1e-30


@dataclass(frozen=True)
class Criterion:
    """One limit: at the worst place where it applies, or at one place."""

    measure: str
    limit: float
    point: int | None = None


def cabins(points: Sequence[Point]) -> list[int]:
    """Return the indices of the berths, or if there are none, of all places where people are."""
    berths = [index for index, point in enumerate(points) if point.kind == Kind.BERTH]
    return berths or [index for index, point in enumerate(points) if point.kind in PEOPLE]


def criteria_of(limits: Limits, points: Sequence[Point]) -> tuple[list[Criterion], dict[int, list[int]]]:
    """Return the limits and then those of each cabin; and by cabin, the indices of the criteria that guests feel."""
    criteria = [Criterion(name, limit) for name, limit in limits.items()]
    whole = [index for index, each in enumerate(criteria) if not MEASURES[each.measure].kinds]
    felt = {"msi": GUEST_SICKNESS, **limits}
    by_cabin = {}
    for index in cabins(points):
        own = [
            Criterion(name, felt[name], index) for name in felt if points[index].kind in MEASURES[name].kinds
        ]
        by_cabin[index] = [*whole, *range(len(criteria), len(criteria) + len(own))]
        criteria += own
    return criteria, by_cabin


def threshold_heights(response: SeaResponse, criteria: Sequence[Criterion]) -> FloatArray:
    """Return the height (m) at which each criterion is reached, by (course, criterion), from seas one metre high."""

    def use(height: float) -> FloatArray:
        statistics = response.statistics(height)
        figures = {name: MEASURES[name].figure(statistics) for name in {each.measure for each in criteria}}
        columns = [
            MEASURES[each.measure].worst(statistics)
            if each.point is None
            else figures[each.measure][:, each.point]
            for each in criteria
        ]
        return np.where(
            statistics.failed[:, None], np.nan, np.transpose(columns) / [each.limit for each in criteria]
        )

    logs, rungs = np.log(np.maximum([use(height) for height in _LADDER], _NIL)), np.log(_LADDER)
    is_over = logs > 0.0
    above = np.where(is_over.any(axis=0), is_over.argmax(axis=0), -1)
    low, high = (np.take_along_axis(logs, each[None], axis=0)[0] for each in (above - 1, above))
    between = rungs[above] - (rungs[1] - rungs[0]) * high / np.maximum(high - low, _NIL)
    return np.exp(np.where(above > 0, between, rungs[above] - high.clip(-3.0, 3.0)))


@dataclass(frozen=True, eq=False)
class SeaRecords:
    """Wave systems by (system, record), as places in the fine table of `Thresholds`."""

    variance: NDArray[np.float32]  # Hs squared
    rows: IntArray  # the shape and period of each
    off_main: FloatArray  # rad, anticlockwise from the main system

    @classmethod
    def of(
        cls, periods: FloatArray, shapes: IntArray, hs: FloatArray, tp: FloatArray, off_main: FloatArray
    ) -> "SeaRecords":
        """`periods` are those of the table, and `shapes` says which of its shapes each system has."""
        along = np.interp(
            np.log(np.nan_to_num(tp, nan=1.0)), np.log(periods[[0, -1]]), [0, _FINE_PERIODS - 1]
        )
        return cls(
            (hs**2).astype(np.float32), _FINE_PERIODS * shapes[:, None] + along.round().astype(int), off_main
        )


class Thresholds:
    """Threshold heights by (shape, period, heading, criterion), splined to a fine table.

    The periods rise in one ratio. The headings run evenly round the circle from `first_heading`.
    """

    def __init__(self, heights: FloatArray, first_heading: float = 0.0) -> None:
        _, periods, headings, criteria = heights.shape
        along = spline_weights(np.linspace(0.0, 1.0, periods))(np.linspace(0.0, 1.0, _FINE_PERIODS))
        around = ring_weights(np.arange(headings) / headings, np.arange(_FINE_HEADINGS) / _FINE_HEADINGS)
        by_period, by_heading = along.astype(np.float32), around.astype(np.float32)
        logs = by_period @ np.log(heights).transpose(3, 0, 1, 2).astype(np.float32) @ by_heading.T
        self._table = np.exp(-2.0 * logs).reshape(criteria, -1)
        self._first_heading = first_heading

    def use(self, records: SeaRecords, main_heading: FloatArray | float) -> NDArray[np.float32]:
        """Return the square of each record's height over the limiting one, by (criterion, record)."""
        turns = (main_heading - self._first_heading + records.off_main) / (2.0 * np.pi)
        places = _FINE_HEADINGS * records.rows + np.rint(_FINE_HEADINGS * turns).astype(int) % _FINE_HEADINGS
        total = np.zeros((len(self._table), places.shape[1]), dtype=np.float32)
        for row, table in zip(total, self._table, strict=True):
            for variance, place in zip(records.variance, places, strict=True):
                row += variance * table[place]
        return total
