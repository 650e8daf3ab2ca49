"""A resistance curve from a towing tank or CFD: a column of speeds and a column of forces."""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.columns import Column, find_heading, read_columns
from meltemi.formats.options.curve_file import CurveFile
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.units import UNITS, unit_name

_HEADINGS = {
    "speed": ["v", "vs", "vm", "vb", "u", "velocity", "boat speed", "ship speed", "model speed", "bsp", "hız"],
    "speed in m/s": ["v ms", "speed ms"],
    "speed in knots": ["kn", "kt", "kts", "knots"],
    "froude": ["fn", "fr", "froude number", "froude no"],
    "resistance": ["r", "rt", "rts", "rtm", "drag", "total", "total resistance", "total drag", "force", "direnç"],
    "residuary": ["rr", "residuary resistance", "residual resistance"],
}  # fmt: skip
_SPEEDS = {"speed": None, "speed in m/s": "m/s", "speed in knots": "kn", "froude": "froude"}
_LEAST_POINTS = 3


@dataclass(frozen=True)
class ResistancePoints:
    """The curve as measured, at rising speeds above zero."""

    speed: FloatArray  # m/s
    resistance: FloatArray  # N
    is_residuary: bool  # as its heading says


def read_resistance_curve(
    source: Source, keys: CurveFile, critical_speed: float, notes: Notes
) -> ResistancePoints:
    """Read the curve. `critical_speed` is that of Froude number 1 for what was measured, in m/s."""
    sheet = read_table(source, keys, "resistance", notes)
    columns = _columns(sheet)
    limits.check(len(sheet.rows), limits.AXIS_POINTS, f"rows in {sheet.name}")

    name = (
        "froude"
        if keys.speed_unit == "froude" and "froude" in columns
        else next(filter(columns.get, _SPEEDS))
    )
    speeds = columns[name]
    usual = "m/s" if keys.model_scale else "kn"
    unit = _unit(speeds, _SPEEDS[name] or speeds.unit, keys.speed_unit, "speed_unit", usual, notes)
    speed = speeds.numbers() * critical_speed if unit == "froude" else speeds.measures("speed", unit)

    is_residuary = "resistance" not in columns or (keys.holds == "residuary" and "residuary" in columns)
    forces = columns["residuary" if is_residuary else "resistance"]
    if is_residuary and keys.holds not in (None, "residuary"):
        raise sheet.error(
            forces.heading, f"this is residuary resistance, but resistance.holds is {keys.holds!r}"
        )
    force = forces.measures("force", _unit(forces, forces.unit, keys.force_unit, "force_unit", "N", notes))

    for index in np.flatnonzero(speed < 0.0).tolist():
        raise sheet.error(speeds.cells[index], f"found {speeds.texts[index]}; a speed cannot be negative")
    moving = speed > 0.0
    if not (is_residuary or keys.holds == "residuary"):
        for index in np.flatnonzero(moving & (force <= 0.0)).tolist():
            raise sheet.error(
                forces.cells[index], f"found {forces.texts[index]}; resistance must be above zero"
            )
    distinct, which = np.unique(speed[moving], return_inverse=True)
    if distinct.size < _LEAST_POINTS:
        raise InputError(
            f"{sheet.name} has {distinct.size} speeds above zero; a curve needs {_LEAST_POINTS}."
        )
    if distinct.size < which.size:
        notes.warn(f"{sheet.name} repeats some speeds: the mean of their resistances is used.")
    return ResistancePoints(distinct, np.bincount(which, force[moving]) / np.bincount(which), is_residuary)


def _columns(sheet: Sheet) -> dict[str, Column]:
    for speed in _SPEEDS:
        for force in ("resistance", "residuary"):
            if find_heading(sheet, _HEADINGS, (speed, force)):
                return read_columns(sheet, _HEADINGS, (speed, force))
    if all(len(row) == 2 and all(map(sheet.is_number, row)) for row in sheet.rows):
        cells = zip(("speed", "resistance"), zip(*sheet.rows, strict=True), strict=True)
        return {name: Column(sheet, column[0], None, column) for name, column in cells}
    return read_columns(sheet, _HEADINGS, ("speed", "resistance"))  # which says what is missing


def _unit(column: Column, stated: str | None, given: str | None, key: str, usual: str, notes: Notes) -> str:
    """Return the unit that the heading states or the case gives; they must not disagree."""
    quantity = key.removesuffix("_unit")
    if stated and given and UNITS[quantity].get(stated) != UNITS[quantity].get(unit_name(given)):
        message = f"the heading {column.heading.text!r} disagrees with resistance.{key} = {given!r}"
        raise column.sheet.error(column.heading, message, key)
    if not (stated or given):
        column.refuse_other_unit_in_title(quantity, unit_name(usual), key)
    return stated or unit_name(notes.given_or(given, f"resistance.{key}", usual, "the heading gives no unit"))
