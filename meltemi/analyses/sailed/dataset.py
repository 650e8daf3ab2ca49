"""Her sailing as a dataset that is laid out as a polar, in knots and degrees. It has no position or course."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray, IntArray
from meltemi.analyses.sailed.times import day_name
from meltemi.base.units import KNOT
from meltemi.formats.logs.rows import Tally
from meltemi.formats.polar_table import LEGS, PolarTable
from vpp.logbook.factors import POINTS_OF_SAIL, fit_factors, point_of_sail, score, shares
from vpp.logbook.minutes import Minutes
from vpp.logbook.reduction import Sailing, Use

_GRID = ("tws", "twa")
_WIDEST_CELL = {"tws": 2.0, "twa": 7.5}  # kn and degrees either side, however coarse the grid
_FEWEST_FOR_SPREAD = 3
_NEAR_THE_TARGET = np.linspace(-10.0, 10.0, 81)  # deg
_OF_THE_POLAR = ("status", "sail_set", "set_speed", "set_status")


def sailed_dataset(
    polar: xr.Dataset, minutes: Minutes, sailing: Sailing, tallies: Sequence[Tally]
) -> xr.Dataset:
    kept = sailing.use == Use.KEPT
    angle, ratio = sailing.wind_angle[kept], (sailing.speed / sailing.predicted)[kept]
    days, day = np.unique(minutes.day[kept], return_inverse=True)
    factors, scored = fit_factors(angle, ratio, day), score(angle, ratio, day)
    counts = np.zeros((days.size, len(POINTS_OF_SAIL)), dtype=np.int32)
    np.add.at(counts, (day, point_of_sail(angle)), 1)
    names = [day_name(minutes.time[kept][day == number], number) for number in range(days.size)]

    dataset = _scaled(polar, factors).assign(
        factor=("point_of_sail", factors),
        predicted_error=100.0 * scored.errors[0],
        left_out_error=100.0 * scored.errors[1],
        day_minutes=(("day", "point_of_sail"), counts),
        day_ratio=(("day", "point_of_sail"), scored.predicted),
        day_left_out_ratio=(("day", "point_of_sail"), scored.left_out),
        minute_tws=("minute", sailing.wind_speed[kept] / KNOT),
        minute_twa=("minute", np.degrees(angle)),
        minute_speed=("minute", sailing.speed[kept] / KNOT),
        minute_predicted=("minute", sailing.predicted[kept] / KNOT),
        minute_day=("minute", day.astype(np.int32)),
        use_minutes=("use", np.bincount(sailing.use, minlength=len(Use)).astype(np.int32)),
        **_instruments(sailing),
    )
    for name in ("lines", "damaged", "minutes"):
        dataset[f"file_{name}"] = (
            "file",
            np.array([getattr(each, name) for each in tallies], dtype=np.int32),
        )
    labels = {
        "point_of_sail": POINTS_OF_SAIL,
        "day": names,
        "use": [each.name.lower() for each in Use],
        "file": [each.name for each in tallies],
    }
    for dimension, texts in labels.items():
        dataset.coords[dimension] = np.arange(len(texts), dtype=np.int32)
        dataset.coords[f"{dimension}_name"] = (dimension, np.array(texts, dtype=object))
    dataset["file_format"] = ("file", np.array([each.kind for each in tallies], dtype=object))
    return dataset.assign(_measured(dataset))


def cell_of(dataset: xr.Dataset, axis: str) -> IntArray:
    """Return the nearest `tws` or `twa` of the grid to each minute, or -1 where none is near."""
    centres, values = dataset[axis].values, np.abs(dataset[f"minute_{axis}"].values)
    nearest = np.searchsorted((centres[1:] + centres[:-1]) / 2.0, values)
    ends = np.diff(centres)[[0, -1]] / 2.0 if centres.size > 1 else np.full(2, np.inf)
    inside = (values >= centres[0] - ends[0]) & (values <= centres[-1] + ends[1])
    return np.where(inside & (np.abs(values - centres[nearest]) <= _WIDEST_CELL[axis]), nearest, -1)


def _scaled(polar: xr.Dataset, factors: FloatArray) -> xr.Dataset:
    """Return the polar times the factors, with its targets found again."""

    def factor(degrees: FloatArray) -> FloatArray:
        return shares(np.radians(degrees)) @ factors

    dataset = polar[list(_OF_THE_POLAR)].assign(predicted_speed=polar.boat_speed)
    dataset["boat_speed"] = (_GRID, polar.boat_speed.values * factor(polar.twa.values))
    dataset["set_speed"] = polar.set_speed.copy(data=polar.set_speed.values * factor(polar.twa.values))
    curves = PolarTable.from_dataset(polar).curves
    for leg in LEGS:
        targets = np.full((len(curves), 3), np.nan)
        for row, curve in zip(targets, curves, strict=True):
            if (best := curve.target(leg)).vmg > 0.0:
                angles = np.minimum(best.angle + _NEAR_THE_TARGET, 180.0)
                speeds = np.where(angles == best.angle, best.speed, curve.at(angles)) * factor(angles)
                vmg = speeds * np.abs(np.cos(np.radians(angles)))
                row[:] = np.column_stack([angles, speeds, vmg])[np.nanargmax(vmg)]
        for name, values in zip(("angle", "speed", "vmg"), targets.T, strict=True):
            dataset[f"{leg}_{name}"] = ("tws", values)
    return dataset


def _measured(dataset: xr.Dataset) -> dict[str, Any]:
    shape, wind, angle = dataset.boat_speed.shape, cell_of(dataset, "tws"), cell_of(dataset, "twa")
    cell = np.where((wind < 0) | (angle < 0), -1, wind * shape[1] + angle)
    count, (median, spread) = np.zeros(shape, dtype=np.int32), np.full((2, *shape), np.nan)
    for index in np.unique(cell[cell >= 0]):
        speeds = dataset.minute_speed.values[cell == index]
        count.flat[index], median.flat[index] = speeds.size, np.median(speeds)
        if speeds.size >= _FEWEST_FOR_SPREAD:
            spread.flat[index] = speeds.std(ddof=1)
    return {"minutes": (_GRID, count), "measured_speed": (_GRID, median), "measured_spread": (_GRID, spread)}


def _instruments(sailing: Sailing) -> dict[str, Any]:
    """The corrections are those that were made. An error is NaN where its correction was not found from the logs."""
    log, vane = sailing.log, sailing.vane
    flowing = np.abs(log.current[np.isfinite(log.current)])
    angles = {
        "vane_offset": vane.offset,
        "vane_offset_error": sailing.offset.error,
        "upwash": vane.upwash,
        "upwash_error": sailing.upwash.error,
        "tacking_angle": 2.0 * sailing.half_tack[0],
        "vane_tacking_angle": 2.0 * sailing.half_tack[1],
        "predicted_tacking_angle": 2.0 * sailing.best_beat,
    }
    return {name: float(np.degrees(value)) for name, value in angles.items()} | {
        "log_factor": 1.0 if np.isnan(log.factor) else log.factor,
        "log_factor_error": log.error,
        "current": float(np.median(flowing)) / KNOT if flowing.size else np.nan,
        "vane_height": vane.height,
        "tacks": np.int32(sailing.tacks),
    }
