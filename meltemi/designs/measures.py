"""Single figures from a result, by which designs are ranked or held to a limit."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from meltemi.base.errors import InputError
from meltemi.base.table import suggestion
from meltemi.base.units import HOUR
from meltemi.case.measure import CourseKeys, MeasureTable
from meltemi.designs.record import Field, Fields
from meltemi.formats.courses import mean_seconds_a_mile, seconds_a_mile, standard_winds
from meltemi.formats.polar_table import PolarTable

COURSE_VARIABLES = ("course_time", "seconds_a_mile", "passage_speed")

_ON_A_POINT = 1e-6  # of the spacing


class OutsideAxisError(InputError):
    """A measure is taken at a place beyond the end of one of the result's axes."""


def course_winds(keys: CourseKeys, speeds: Sequence[float]) -> dict[float, float]:
    """Return each wind's share of the distance: as given, or the standard ones that the polar's `speeds` cover."""
    winds = standard_winds(speeds)
    if keys.winds:
        winds = dict(zip(keys.winds, keys.shares or [1.0] * len(keys.winds), strict=True))
    return {wind: share / sum(winds.values()) for wind, share in sorted(winds.items()) if share}


def course_fields(polar: xr.Dataset, keys: CourseKeys, winds: Mapping[float, float]) -> Fields:
    """Return her time on the course in each wind and in all together, and the speed that this comes to."""
    table = PolarTable.from_dataset(polar)
    mean, on = mean_seconds_a_mile(table, keys.course, winds), f"{keys.course} course"
    return {
        "course_time": Field(
            ("tws",), seconds_a_mile(table, keys.course), _named("s", f"Time for a mile, {on}")
        ),
        "seconds_a_mile": Field((), np.array(mean), _named("s", f"Mean time for a mile, {on}")),
        "passage_speed": Field((), np.array(HOUR / mean), _named("knot", f"Speed made good, {on}")),
    }


def measured(measure: MeasureTable, fields: Fields, key: str) -> float:
    """Return a measure of one result; NaN if a point that it needs was not solved. `key` is for messages."""
    found = fields.get(measure.variable)
    if found is None or found.values.dtype.kind in "OU":
        known = [name for name, each in fields.items() if not each.is_coordinate]
        advice = suggestion(measure.variable, known)
        raise InputError(f"The {measure.analysis} result has no '{measure.variable}'. {advice}", f"{key}.of")
    values = found.values.astype(float)
    axes = {
        name: each
        for name, each in (fields.items() if measure.at else ())
        if each.is_coordinate and len(each.dims) == 1 and each.dims[0] in found.dims
    }
    for name, wanted in measure.at.items():
        axis = (
            axes.get(f"{name}_name") if isinstance(wanted, str) and f"{name}_name" in axes else axes.get(name)
        )
        if axis is None:
            advice = suggestion(name, axes) if axes else "It is a single number."
            raise InputError(f"{measure.of} has no axis '{name}'. {advice}", f"{key}.at")
        along = found.dims.index(axis.dims[0])
        if values.shape[along] != axis.values.size:
            raise InputError(f"'{name}' is an axis that another entry has already chosen on.", f"{key}.at")
        before, after, share = _places(axis.values, wanted, f"{key}.at.{name}")
        shape = [-1 if index == along else 1 for index in range(values.ndim)]
        share = share.reshape(shape)
        values = values.take(before, along) * (1.0 - share) + values.take(after, along) * share
    reduce: Any = {"mean": np.add, "max": np.fmax, "min": np.minimum}[measure.reduce].reduce
    return float(reduce(values.ravel())) / (values.size if measure.reduce == "mean" else 1)


def described(measure: MeasureTable, fields: Fields) -> dict[str, str]:
    """Return a measure's units and long name."""
    found = fields[measure.variable]
    chosen = {
        dim
        for name, each in fields.items()
        for dim in each.dims
        if {name, name.removesuffix("_name")} & {*measure.at}
    }
    parts = [found.attrs.get("long_name", measure.variable)]
    parts += [
        f"{name} {wanted:g}" if isinstance(wanted, float) else f"{name} {wanted}"
        for name, wanted in measure.at.items()
    ]
    left = [size for dim, size in zip(found.dims, found.values.shape, strict=True) if dim not in chosen]
    if np.prod(left) > 1 or any(isinstance(wanted, list) for wanted in measure.at.values()):
        parts.append({"mean": "mean", "max": "greatest", "min": "least"}[measure.reduce])
    return _named(found.attrs.get("units", "1"), ", ".join(parts))


def _named(units: str, long_name: str) -> dict[str, str]:
    return {"units": units, "long_name": long_name}


def _places(axis: np.ndarray, wanted: float | str | list[float], key: str) -> tuple[np.ndarray, ...]:
    """Return the points of an axis on either side of each wanted value, and the second's share."""
    if isinstance(wanted, str) or axis.dtype.kind in "OU":
        index = np.flatnonzero(axis.astype(str) == str(wanted))[:1]
        if not index.size:
            raise InputError(f"found {wanted!r}. {suggestion(str(wanted), axis.astype(str))}", key)
        return index, index, np.zeros(1)
    order, at = np.argsort(axis), np.atleast_1d(wanted)
    low, high = axis[order[[0, -1]]]
    slack = _ON_A_POINT * max(abs(low), abs(high))
    if at.min() < low - slack or at.max() > high + slack:
        raise OutsideAxisError(f"found {wanted}, but the result runs from {low:.6g} to {high:.6g}.", key)
    place = np.interp(at, axis[order], np.arange(axis.size))
    place = np.where(np.abs(place - place.round()) < _ON_A_POINT, place.round(), place)
    return order[np.floor(place).astype(int)], order[np.ceil(place).astype(int)], place % 1.0
