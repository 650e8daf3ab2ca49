"""The variables of seastate.nc."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.model.sea import NamedSea
from meltemi.output.dataset import flag_attributes
from seakeeping.criteria import DRY, HOUR, MEASURES, Limits, utilisations
from seakeeping.points import Kind, Point
from seakeeping.sea import steepest_scale
from seakeeping.statistics import SeaStatus, Statistics
from seakeeping.transfer import MOTIONS

# Responses that are given as RMS, significant and greatest: the moment's name, dimension, units, long name.
_RESPONSES = {
    "vertical_motion": ("vertical", "point", "m", "vertical motion"),
    "relative_motion": ("relative", "point", "m", "vertical motion relative to the undisturbed wave"),
    "vertical_acceleration": ("vertical_acceleration", "point", "m s-2", "vertical acceleration"),
    "lateral_acceleration": ("lateral_acceleration", "point", "m s-2", "sideways acceleration, with gravity"),
    "longitudinal_acceleration": (
        "longitudinal_acceleration",
        "point",
        "m s-2",
        "fore-and-aft acceleration, with gravity",
    ),
    "shear": ("shear", "x", "N", "vertical shear force due to the waves"),
    "bending": ("bending", "x", "N m", "vertical bending moment due to the waves"),
}
_SPECTRUM_POINTS = 200

_Figure = tuple[str, tuple[str, ...], FloatArray, dict[str, str]]


def describe_statistics(
    statistics: Statistics,
    limiting_hs: FloatArray,
    limits: Limits,
    cuts: FloatArray,
    places: np.ndarray,
    dims: tuple[str, ...],
    shape: tuple[int, ...],
) -> xr.Dataset:
    """Lay a list of courses out on `dims`. `places` are their flat indices; the others cannot be sailed."""
    status = np.full(shape, SeaStatus.CANNOT_SAIL, dtype=np.int8)
    status.flat[places] = statistics.status
    computed = statistics.status != SeaStatus.FAILED
    variables: dict[str, Any] = {"status": (dims, status, flag_attributes(SeaStatus))}
    for name, members, values, attrs in [*_figures(statistics, limits), ("limiting_hs", (), limiting_hs, {})]:
        laid_out = np.full((status.size, *values.shape[1:]), np.nan)
        laid_out[places[computed]] = values[computed]
        variables[name] = (dims + members, laid_out.reshape(*shape, *values.shape[1:]), attrs)
    coords: dict[str, Any] = {
        "x": cuts,
        "motion": np.arange(len(MOTIONS), dtype=np.int32),
        "motion_name": ("motion", list(MOTIONS)),
    }
    return xr.Dataset(variables, coords | point_coordinates(statistics.points) | limit_coordinates(limits))


def point_coordinates(points: Sequence[Point]) -> dict[str, Any]:
    return {
        "point": np.arange(len(points), dtype=np.int32),
        "point_name": ("point", [point.name for point in points]),
        "point_kind": ("point", [point.kind.value for point in points]),
        **{f"point_{axis}": ("point", [getattr(point, axis) for point in points]) for axis in "xyz"},
    }


def limit_coordinates(limits: Limits) -> dict[str, Any]:
    return {
        "limit": np.arange(len(limits), dtype=np.int32),
        "limit_name": ("limit", list(limits)),
        "limit_value": ("limit", list(limits.values())),
        "limit_unit": ("limit", [MEASURES[name].unit for name in limits]),
    }


def describe_seas(seas: Sequence[Sequence[NamedSea]], sailing: bool) -> xr.Dataset:
    """Return each sea's height, period and spectrum; under sail, in each wind."""
    every = [each.sea for row in seas for each in row]
    lowest = min(sea.frequency_below(1e-4) for sea in every)
    omega = np.geomspace(lowest, max(sea.frequency_below(0.99) for sea in every), _SPECTRUM_POINTS)
    dims = ("sea", "tws")
    dataset = xr.Dataset(
        {
            "hs": (dims, [[each.sea.hs for each in row] for row in seas]),
            "tp": (dims, [[each.sea.tp for each in row] for row in seas]),
            "steepest_hs": (dims, [[each.sea.hs * steepest_scale(each.sea) for each in row] for row in seas]),
            "spectrum": ((*dims, "omega"), [[each.sea.density(omega) for each in row] for row in seas]),
        },
        {
            "sea": np.arange(len(seas), dtype=np.int32),
            "sea_name": ("sea", [row[0].name for row in seas]),
            "sea_source": ("sea", [row[0].place for row in seas]),
            "omega": omega,
        },
    )
    return dataset if sailing else dataset.isel(tws=0)


def _amplitudes(
    name: str, members: tuple[str, ...], rms: FloatArray, greatest: FloatArray, units: str, what: str
) -> Iterator[_Figure]:
    for suffix, values, long_name in (
        ("rms", rms, f"RMS {what}"),
        ("significant", 2.0 * rms, f"significant amplitude of {what}"),
        ("greatest", greatest, f"most probable largest amplitude of {what}, within the duration"),
    ):
        yield f"{name}_{suffix}", members, values, {"units": units, "long_name": long_name}


def _figures(statistics: Statistics, limits: Limits) -> Iterator[_Figure]:
    """Yield each variable's name, further dimensions, values by course, and attributes."""
    rms, greatest = statistics.rms("motion"), statistics.greatest("motion")
    for mode, name in enumerate(MOTIONS):
        factor, units = (1.0, "m") if mode < 3 else (180.0 / np.pi, "degree")
        yield from _amplitudes(name, (), factor * rms[:, mode], factor * greatest[:, mode], units, name)
    for name, (moment, member, units, what) in _RESPONSES.items():
        yield from _amplitudes(
            name, (member,), statistics.rms(moment), statistics.greatest(moment), units, what
        )
    dry, bottom = statistics.is_kind(*DRY, Kind.RAIL), statistics.is_kind(Kind.BOTTOM)
    wetness = np.where(dry, statistics.wetness_probability, np.nan)
    slamming = np.where(bottom, statistics.slamming_probability, np.nan)
    cycles = HOUR * statistics.rate("relative")
    by_point = {
        "wetness_probability": wetness,
        "wettings": cycles * wetness,
        "slamming_probability": slamming,
        "slams": cycles * slamming,
        "sickness_dose": statistics.sickness_dose,
        "vomiting": statistics.vomiting,
        "msi": statistics.sickness_incidence,
        "interruptions": 60.0 * statistics.interruptions,
    }
    for name, values in by_point.items():
        yield name, ("point",), values, {}
    used = utilisations(statistics, limits)
    yield "added_resistance", (), statistics.added_resistance, {}
    yield "slowing_resistance", (), statistics.sailing_resistance, {}
    yield "doubtful_share", ("motion",), statistics.doubtful_share, {}
    yield "limit_utilisation", ("limit",), used, {}
    yield "utilisation", (), used.max(axis=-1), {}
