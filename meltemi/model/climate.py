"""The seas of a place, from [seastate.scatter]: a scatter table, or a series with or without dates."""

import calendar
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.formats.options.scatter import ScatterTable
from meltemi.formats.waves.read import as_series, read_seas, unpacked
from meltemi.formats.waves.record import Times
from meltemi.formats.waves.scatter import read_scatter
from meltemi.formats.waves.series import Series
from meltemi.model.sea_file import SWELL_GAMMA, SWELL_SPREADING, Systems, note_cell, systems_of
from seakeeping.criteria import Scatter
from seakeeping.sea import Sea, WaveSystem

_TABLE = "seastate.scatter"
# Our choices.
_PERIODS = (1.5, 25.0)  # s; a sea beyond these is judged as one of the nearer
_PERIOD_STEP = 0.09  # in the logarithm
_LONGEST_STEP = 6.0  # h that a record stands for, where the file has no longer steps as a rule
_TYPICAL = {"usual sea": 0.5, "rough day": 0.9}  # the share of the time that the sea is lower


@dataclass(frozen=True, eq=False)
class Climate:
    """Either `scatter`, or `series` and its `systems`."""

    keys: ScatterTable
    scatter: Scatter | None = None
    series: Series | None = None
    systems: Systems | None = None

    @property
    def times(self) -> Times | None:
        return None if self.series is None else self.series.times

    @cached_property
    def periods(self) -> FloatArray:
        """The peak periods at which she is solved, s."""
        if self.scatter is not None:
            return self.scatter.periods
        assert self.systems is not None
        found = self.systems.tp[np.isfinite(self.systems.tp)]
        low, high = np.clip([found.min(), found.max()], *_PERIODS) * [0.99, 1.01]
        return np.geomspace(low, high, int(np.log(high / low) / _PERIOD_STEP) + 2)

    @property
    def has_swells(self) -> bool:
        return self.systems is not None and any(self.systems.is_swell)

    @cached_property
    def seas(self) -> list[Sea]:
        """A sea one metre high for each period; and then a swell for each, if the series has them."""
        shapes = [(self.keys.gamma, self.keys.spreading), (SWELL_GAMMA, SWELL_SPREADING)][
            : 1 + self.has_swells
        ]
        return [
            Sea((WaveSystem.standard(1.0, period, *shape),)) for shape in shapes for period in self.periods
        ]

    @cached_property
    def hours(self) -> FloatArray:
        """The time that each record of the series stands for. A gap is not filled."""
        assert self.series is not None
        if self.times is None or self.times.size < 2:
            return np.ones(self.series.hs.size)
        steps = np.diff(self.times) / np.timedelta64(1, "h")
        steps = np.where(steps > max(_LONGEST_STEP, usual := np.median(steps)), usual, steps)
        return 0.5 * (np.append(steps[0], steps) + np.append(steps, steps[-1]))

    def typical_seas(self) -> list[dict[str, Any]]:
        """Return [[sea]] tables for a case that has none: a usual sea and a rough one, each of its usual period."""
        if self.scatter is not None:
            hs, tp = np.broadcast_arrays(self.scatter.heights.mean(axis=1)[:, None], self.scatter.periods)
            hs, tp, weights = hs.ravel(), tp.ravel(), self.scatter.shares.ravel()
        else:
            assert self.series is not None
            assert self.systems is not None
            hs, tp, weights = self.series.hs, self.systems.tp[self.systems.main], self.hours
        tables = []
        for name, share in _TYPICAL.items():
            height = np.quantile(hs, share, weights=weights, method="inverted_cdf")
            alike = np.abs(hs - height) <= 0.1 * height
            period = np.quantile(tp[alike], 0.5, weights=weights[alike], method="inverted_cdf")
            shape = {"gamma": self.keys.gamma, "spreading": self.keys.spreading}
            tables.append(
                {"name": name, "hs": round(float(height), 2), "tp": round(float(period), 1), **shape}
            )
        return tables


def months_of(times: np.ndarray) -> np.ndarray:
    return times.astype("datetime64[M]").astype(int) % 12 + 1


def build_climate(case: Case, notes: Notes) -> Climate | None:
    if (keys := case.seastate.scatter) is None:
        return None
    source, own = case.source(keys.file), Notes()
    found = read_seas(source, keys, _TABLE, own)
    series = None if found is None else as_series(source.name, found)
    if keys.months and (series is None or series.times is None):
        raise InputError(
            f"{source.name} has no dates, so no months can be chosen from it.", f"{_TABLE}.months"
        )
    note_cell(series.cell if series else None, keys.position is not None, source.name, _TABLE, notes)
    if series is None:
        return Climate(keys, read_scatter(unpacked(source)[0], keys, notes))
    notes.extend(own)
    if keys.months and series.times is not None:
        held = months_of(series.times)
        if lacking := [calendar.month_name[month] for month in keys.months if month not in held]:
            have = ", ".join(calendar.month_name[month] for month in np.unique(held))
            raise InputError(
                f"{source.name} has nothing of {', '.join(lacking)}; it has {have}.", f"{_TABLE}.months"
            )
        series = series[np.isin(held, keys.months)]
    systems = systems_of(series, keys.gamma, _TABLE, notes)
    if (lacks := np.isnan(systems.tp[systems.main])).any():
        notes.warn(
            f"{lacks.sum():,} of the {lacks.size:,} records of {source.name} have no period, and are left out."
        )
        series = series[~lacks]
        systems = systems_of(series, keys.gamma, _TABLE, notes)
    return Climate(keys, None, series, systems)
