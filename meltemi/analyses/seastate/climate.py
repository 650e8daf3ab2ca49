"""The seas of a place, judged: by course, by month, by limit and by cabin, and hour by hour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PureWindowsPath
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import BoolArray, FloatArray
from meltemi.formats.waves.record import time_text
from meltemi.model.climate import Climate, months_of
from meltemi.model.sea_file import Systems
from seakeeping.operability import SeaRecords, Thresholds

COURSES = np.arange(0.0, 360.0, 45.0)  # deg, compass
_MONTH_DAYS = np.array([31.0, 28.25, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0])
_HOURLY_SPAN, _HOURLY_RECORDS = np.timedelta64(32, "D"), 1600  # a longer series is no forecast
_KNOWN = 0.9  # of the records must have a direction, for figures that rest on it

_Figures = dict[str, tuple[tuple[str, ...], Any]]


@dataclass(frozen=True, eq=False)
class Solved:
    """Her threshold heights at one speed and heel, and the courses of the result that they serve."""

    heights: FloatArray  # m, (sea of the climate, heading, criterion)
    ring: FloatArray  # rad: those headings
    pace: int
    columns: Sequence[int]  # indices of the result's headings
    speed: float | None  # m/s, upright; None under sail


@dataclass(frozen=True, eq=False)
class Judge:
    climate: Climate
    limits: int  # how many of the criteria are the case's own
    cabins: dict[int, list[int]]  # the criteria of each
    points: int

    def describe(self, solved: Sequence[Solved], frame: xr.Dataset, pace: str) -> xr.Dataset:
        """Return the figures on the frame's paces and headings. A course that she cannot sail has NaN."""
        dataset = xr.Dataset()
        headings = np.radians(frame["heading"].values)
        sizes = {pace: frame.sizes[pace], "heading": headings.size, "course": COURSES.size}

        def put(figures: _Figures, place: dict[str, int], prefix: str = "") -> None:
            for name, (dims, values) in figures.items():
                if prefix + name not in dataset:
                    shape = (*(sizes[dim] for dim in place), *np.shape(values))
                    dataset[prefix + name] = ((*place, *dims), np.full(shape, np.nan))
                dataset[prefix + name].values[tuple(place.values())] = values

        for each in solved:
            if self.climate.scatter is not None:
                for column, heights in zip(each.columns, each.heights.swapaxes(0, 1), strict=True):
                    put(self._over_scatter(heights), {pace: each.pace, "heading": column})
            elif np.isfinite(each.heights).all():
                by_shape = each.heights.reshape(-1, self.climate.periods.size, *each.heights.shape[1:])
                table = Thresholds(by_shape, each.ring[0])
                for column in each.columns:
                    put(self._over_series(table, headings[column]), {pace: each.pace, "heading": column})
                if each.speed == 0.0 and (heading := self._head_to(self._systems.wind_from)) is not None:
                    put(self._over_series(table, heading), {}, "anchor_")
                for index, heading in self._on_courses() if each.speed else ():
                    figures = self._over_series(table, heading, whole=False)
                    put(figures, {pace: each.pace, "course": index}, "course_")
        dataset = dataset.transpose("period", "month", "time", ..., missing_dims="ignore")
        return dataset.assign(self._about(dataset)).assign_attrs(self._attributes())

    @property
    def _systems(self) -> Systems:
        assert self.climate.systems is not None
        return self.climate.systems

    def _by_point(self, values: Sequence[FloatArray | float]) -> FloatArray:
        laid_out = np.full((*np.shape(values[0]), self.points), np.nan)
        laid_out[..., list(self.cabins)] = np.moveaxis(np.array(values), 0, -1)
        return laid_out

    def _over_scatter(self, heights: FloatArray) -> _Figures:
        scatter = self.climate.scatter
        assert scatter is not None
        lowest = heights[:, : self.limits].min(axis=1)
        in_cabins = [100.0 * scatter.operability(heights[:, own].min(axis=1)) for own in self.cabins.values()]
        return {
            "scatter_limiting_hs": (("period",), np.minimum(lowest, scatter.heights.max())),
            "operability": ((), 100.0 * scatter.operability(lowest)),
            "time_lost": (("limit",), 100.0 * (1.0 - scatter.operability(heights[:, : self.limits].T))),
            "cabin_operability": (("point",), self._by_point(in_cabins)),
        }

    @cached_property
    def _records(self) -> SeaRecords:
        systems = self._systems
        shapes = np.array(systems.is_swell, dtype=int)
        return SeaRecords.of(
            self.climate.periods, shapes, systems.hs, systems.tp, -np.radians(systems.off_main)
        )

    def _head_to(self, bow: FloatArray | float) -> FloatArray | None:
        """Return the main waves' heading in rad when her bow points to this compass direction, if it is known.

        Where a record lacks a direction, the waves are taken on the beam.
        """
        off_bow = self._systems.coming_from[self._systems.main] - bow
        return (
            np.radians(180.0 - np.nan_to_num(off_bow, nan=90.0))
            if np.isfinite(off_bow).mean() > _KNOWN
            else None
        )

    def _on_courses(self) -> Iterator[tuple[int, FloatArray]]:
        for index, course in enumerate(COURSES):
            if (heading := self._head_to(course)) is not None:
                yield index, heading

    @cached_property
    def _calendar(self) -> tuple[np.ndarray, np.ndarray, FloatArray]:
        """The months, the first record of each day, and what a day counts for in each month: (day, month)."""
        times = self.climate.times
        assert times is not None
        days, starts = np.unique(times.astype("datetime64[D]"), return_index=True)
        months = np.unique(months_of(days))
        belongs = months_of(days)[:, None] == months
        return months, starts, belongs * _MONTH_DAYS[months - 1] / belongs.sum(axis=0)

    def _by_month(self, values: FloatArray | BoolArray) -> FloatArray:
        """Return the mean over the hours of each month."""
        _, starts, counts = self._calendar
        hours = self.climate.hours
        return (np.add.reduceat(values * hours, starts) @ counts) / (np.add.reduceat(hours, starts) @ counts)

    @property
    def _is_hourly(self) -> bool:
        times = self.climate.times
        return (
            times is not None and times.size <= _HOURLY_RECORDS and bool(times[-1] - times[0] <= _HOURLY_SPAN)
        )

    def _over_series(self, table: Thresholds, heading: FloatArray | float, whole: bool = True) -> _Figures:
        use = table.use(self._records, heading)
        over, shares = use > 1.0, 100.0 * self.climate.hours / self.climate.hours.sum()
        within = np.asarray(~over[: self.limits].any(axis=0))
        figures: _Figures = {"operability": ((), shares @ within)}
        if self.climate.times is not None:
            figures["monthly_operability"] = (("month",), 100.0 * self._by_month(within))
        if not whole:
            return figures
        figures["time_lost"] = (("limit",), [shares @ each for each in over[: self.limits]])
        in_cabins = [shares @ ~over[own].any(axis=0) for own in self.cabins.values()]
        figures["cabin_operability"] = (("point",), self._by_point(in_cabins))
        if self.climate.times is not None:
            _, starts, counts = self._calendar
            spoilt = np.logical_or.reduceat(over, starts, axis=1)
            in_cabins = [~spoilt[own].any(axis=0) @ counts for own in self.cabins.values()]
            figures["comfortable_days"] = (("month",), ~spoilt[: self.limits].any(axis=0) @ counts)
            figures["days_lost"] = (("month", "limit"), (spoilt[: self.limits] @ counts).T)
            figures["cabin_days"] = (("month", "point"), self._by_point(in_cabins))
        if self._is_hourly:
            figures["hourly_use"] = (("time", "limit"), np.sqrt(use[: self.limits]).T)
            in_cabins = [np.sqrt(use[own].max(axis=0)) for own in self.cabins.values()]
            figures["hourly_cabin_use"] = (("time", "point"), self._by_point(in_cabins))
        return figures

    def _about(self, dataset: xr.Dataset) -> _Figures:
        """Return the axes that the figures use, and the seas along them."""
        series, about = self.climate.series, _Figures()
        if "period" in dataset.dims:
            about["period"] = (("period",), self.climate.periods)
        if "course" in dataset.dims:
            about["course"] = (("course",), COURSES)
        if series is not None and "month" in dataset.dims:
            months, _, counts = self._calendar
            about["month"] = (("month",), months.astype(np.int32))
            about["monthly_hs"] = (("month",), self._by_month(series.hs))
            about["days_recorded"] = (("month",), (counts > 0.0).sum(axis=0).astype(np.int32))
        if series is not None and series.times is not None and "time" in dataset.dims:
            about["time"] = (("time",), series.times.astype("datetime64[s]").astype(float))
            about["hourly_hs"] = (("time",), series.hs)
            about["hourly_tp"] = (("time",), self._systems.tp[self._systems.main])
        if series is not None and series.cell is not None:
            about["cell_latitude"] = ((), series.cell.latitude)
            about["cell_longitude"] = ((), (series.cell.longitude + 180.0) % 360.0 - 180.0)
        return about

    def _attributes(self) -> dict[str, str]:
        series, text = self.climate.series, PureWindowsPath(self.climate.keys.file).name
        if series is not None:
            text += f", at {series.cell}" if series.cell else ""
            text += f": {series.hs.size:,} record{'s' * (series.hs.size > 1)}"
            if series.times is not None:
                first, last = (time_text(series.times[end]).replace("T", " ") for end in (0, -1))
                text += f" from {first} to {last} UTC"
        return {"climate": text}
