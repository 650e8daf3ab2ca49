"""A series of seas at one place: height, period and direction in time, whichever file they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.formats.waves.place import Cell
from meltemi.formats.waves.quantities import HS, PERIODS, SWELL, SWELLS, TOTAL, WIND, WIND_SEA, Quantity
from meltemi.formats.waves.record import NEAREST, Times, time_text
from seakeeping.spectra import energy_period_ratio, period_ratios

Fields = dict[Quantity, FloatArray]

_HIGHEST, _LONGEST, _STRONGEST = 30.0, 40.0, 90.0  # m, s and m/s: beyond any on record
_SHORTEST = 0.15  # s: less is a gap, or ERA5's `tp`, which is rain
_GAP_MARKS = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0)  # besides any negative number


@dataclass(frozen=True, eq=False)
class Series:
    """Values by record, oldest first, NaN in a gap. Every record has a height.

    Heights are in m, periods in s and winds in m/s. Directions are compass degrees, coming from.
    """

    name: str
    times: Times | None  # UTC
    fields: Mapping[Quantity, FloatArray]
    cell: Cell | None = None

    @property
    def hs(self) -> FloatArray:
        return self.fields[HS]

    @property
    def parts(self) -> list[str]:
        """The wind sea and swells that the file tells apart."""
        found = [part for part in (WIND_SEA, SWELL, *SWELLS) if (part, "hs") in self.fields]
        return [part for part in found if part != SWELL or SWELLS[0] not in found]

    def get(self, part: str, figure: str) -> FloatArray:
        found = self.fields.get(Quantity(part, figure))
        return np.full(self.hs.size, np.nan) if found is None else found

    def peak_period(self, part: str, gamma: float) -> FloatArray:
        """Return a part's peak period, from the best period that each record has, for a JONSWAP shape."""
        mean, zero_crossing = period_ratios(gamma)
        ratios = {"tp": 1.0, "te": energy_period_ratio(gamma), "t1": mean, "tz": zero_crossing, "mean": mean}
        periods = np.full(self.hs.size, np.nan)
        for figure, ratio in ratios.items():
            periods = np.where(np.isnan(periods), self.get(part, figure) / ratio, periods)
        return periods

    def period_kind(self, part: str) -> str | None:
        """Return the best of `PERIODS` that a part has."""
        return next((figure for figure in PERIODS if (part, figure) in self.fields), None)

    def __getitem__(self, which: np.ndarray) -> Self:
        times = None if self.times is None else self.times[which]
        return replace(self, times=times, fields={name: each[which] for name, each in self.fields.items()})


def series_of(name: str, times: Times | None, given: Fields, cell: Cell | None = None) -> Series:
    """Check what a reader found, and put it in order. Records without a height are left out."""
    fields = {quantity: _checked(name, times, quantity, values) for quantity, values in given.items()}
    fields = {quantity: values for quantity, values in fields.items() if np.isfinite(values).any()}
    if (WIND, "u") in fields and (WIND, "v") in fields:
        east, north = fields[Quantity(WIND, "u")], fields[Quantity(WIND, "v")]
        fields.setdefault(Quantity(WIND, "speed"), np.hypot(east, north))
        fields.setdefault(Quantity(WIND, "direction"), np.degrees(np.arctan2(-east, -north)) % 360.0)
    series = Series(name, times, fields, cell)
    if HS not in fields:
        if not series.parts:
            raise InputError(f"{name} has no wave height{' at this place' if cell else ''}.")
        heights = np.array([fields[Quantity(part, "hs")] for part in series.parts])
        fields[HS] = np.where(np.isnan(heights).all(axis=0), np.nan, np.sqrt(np.nansum(heights**2, axis=0)))
    if times is None:
        return series[np.isfinite(series.hs)]
    series = series[np.argsort(times, kind="stable")]
    assert series.times is not None
    series = replace(
        series,
        fields={
            quantity: _borrowed(series.times, values)
            if quantity.part in (TOTAL, WIND) and quantity != HS
            else values
            for quantity, values in series.fields.items()
        },
    )
    series = series[np.isfinite(series.hs) & ~np.isnat(np.sort(times))]
    assert series.times is not None
    firsts = np.unique(series.times, return_index=True)[1]
    if not firsts.size:
        raise InputError(f"{name} has no wave height with a time.")
    if 3 * firsts.size <= 2 * series.hs.size:
        raise InputError(
            f"{name} has {series.hs.size} records at only {firsts.size} different times. Keep the rows of one "
            "place, and give the hour with each date."
        )
    return series[firsts]


def _checked(name: str, times: Times | None, quantity: Quantity, given: FloatArray) -> FloatArray:
    """Turn the marks for a gap into NaN, and refuse what no sea can have."""
    values = np.where(np.abs(given) < 1e5, given, np.nan)
    if quantity.figure == "direction":
        return np.where(np.abs(values) <= 360.0, values % 360.0, np.nan)
    if quantity.part == WIND:
        return np.where(np.abs(values) < _STRONGEST, values, np.nan)
    is_height = quantity.figure == "hs"
    # Packed heights of nil come back a hair below it.
    values = np.where(values > (-1e-3 if is_height else _SHORTEST), values.clip(0.0), np.nan)
    values[np.isin(values.round(2), _GAP_MARKS)] = np.nan
    if (absurd := np.flatnonzero(values > (_HIGHEST if is_height else _LONGEST))).size:
        if quantity.part != TOTAL:
            return np.where(np.isin(np.arange(values.size), absurd), np.nan, values)
        when = f"record {absurd[0] + 1}" if times is None else time_text(times[absurd[0]])
        what = f"a height of {values[absurd[0]]:g} m" if is_height else f"a period of {values[absurd[0]]:g} s"
        raise InputError(f"{name} gives {what} at {when}, which no sea has. Check its units.")
    return values


def _borrowed(times: Times, values: FloatArray) -> FloatArray:
    """Fill gaps from a record close by: a buoy reports period, direction and wind on different rows."""
    known = np.flatnonzero(np.isfinite(values))
    if known.size == values.size:
        return values
    after = np.searchsorted(times[known], times).clip(0, known.size - 1)
    sides = known[np.stack([(after - 1).clip(0), after])]
    nearest = np.take_along_axis(sides, np.abs(times[sides] - times).argmin(axis=0)[None], axis=0)[0]
    return np.where(
        np.isnan(values) & (np.abs(times[nearest] - times) < NEAREST / 2), values[nearest], values
    )
