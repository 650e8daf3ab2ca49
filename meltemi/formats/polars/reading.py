"""Read any polar file. Its content tells the layout, since its extension does not."""

import re
from contextlib import suppress
from typing import Literal

import numpy as np

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.table import key
from meltemi.base.units import KNOT
from meltemi.formats.netcdf import is_netcdf, read_result
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.polar_table import PolarTable, Tack, tacks_differ
from meltemi.formats.polars.cells import POLAR_SHEET
from meltemi.formats.polars.grid import read_grid
from meltemi.formats.polars.points import Points, assemble
from meltemi.formats.polars.rows import is_expedition, is_list, read_expedition, read_list, read_orc_json
from meltemi.formats.polars.units import doubts_about_units, units_named
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode
from meltemi.formats.units import UNITS
from meltemi.formats.workbook import is_workbook

_FASTEST = 70.0  # kn; no sailing craft has gone faster
_SECONDS_A_MILE = "s/nm"


class PolarOptions(TableFile):
    """What settles a polar file that is ambiguous."""

    wind_unit: Literal["kn", "m/s", "km/h", "mph"] | None = key(None, "Unit of the file's wind speeds.")
    speed_unit: Literal["kn", "m/s", "km/h", "mph", "s/nm"] | None = key(
        None, "Unit of the file's boat speeds; s/nm is seconds a mile."
    )
    tack: Tack | None = key(None, "Which tack of a polar in a seaway: starboard, port or their mean.")


def read_polar(source: Source, options: PolarOptions | None = None, notes: Notes | None = None) -> PolarTable:
    """Return the polar in a file, and put what is doubtful about it in `notes`."""
    options, notes = options or PolarOptions(), notes or Notes()
    if is_netcdf(source):
        return _read_result(source, options, notes)
    points = _read_points(source, options, notes)
    wind_unit = _settled(points.name, "wind_unit", points.wind_unit, options.wind_unit)
    speed_unit = _settled(points.name, "speed_unit", points.speed_unit, options.speed_unit)
    speed_size = None if speed_unit == _SECONDS_A_MILE else UNITS["speed"][speed_unit or "kn"] / KNOT
    polar = assemble(points, UNITS["speed"][wind_unit or "kn"] / KNOT, speed_size, notes)

    if polar.twa.size > 2 and polar.twa[-1] < 2.0 * np.pi:
        raise InputError(f"{polar.name}: the angles end at {polar.twa[-1]:g}; they must be in degrees.")
    if (fastest := np.nanmax(np.concatenate([curve.speed for curve in polar.curves]))) > _FASTEST:
        raise InputError(
            f"{polar.name} has a boat speed of {fastest:g} kn. Mend it, or if the table is in seconds a mile, "
            f"set speed_unit to {_SECONDS_A_MILE}.",
            "speed_unit",
        )
    notes.warn(*doubts_about_units(polar, wind=wind_unit is None, speed=speed_unit is None))
    return polar


def _read_points(source: Source, options: PolarOptions, notes: Notes) -> Points:
    limits.check(len(source.data), limits.TABLE_BYTES, f"bytes in {source.name}")
    text = "" if is_workbook(source) else decode(source, options.encoding, "encoding")
    if re.match(r'\s*\{\s*["}]', text):
        return read_orc_json(text.strip(), source.name)
    sheet = _read_sheet(source, options)
    if is_list(sheet):
        return read_list(sheet)
    points = read_expedition(sheet) if is_expedition(sheet) else read_grid(sheet, notes)
    wind_unit, points.speed_unit = units_named(sheet)
    points.wind_unit = points.wind_unit or wind_unit
    return points


def _read_sheet(source: Source, options: PolarOptions) -> Sheet:
    if is_workbook(source) and options.sheet is None:
        with suppress(InputError):  # our own workbooks have a second sheet
            return read_table(source, options.model_copy(update={"sheet": POLAR_SHEET}))
    return read_table(source, options)


def _read_result(source: Source, options: PolarOptions, notes: Notes) -> PolarTable:
    dataset = read_result(source)
    if "boat_speed" not in dataset or set(dataset.boat_speed.dims) != {"tws", "twa"}:
        return PolarTable.from_dataset(dataset, name=source.name)  # which refuses it by the file's name
    if tacks_differ(dataset) and options.tack is None:
        notes.warn(
            f"In the sea of {source.name} the two tacks differ, and their mean is used. "
            "Choose one with --tack starboard or --tack port."
        )
    return PolarTable.from_dataset(dataset, options.tack or "mean")


def _settled(name: str, option: str, stated: str | None, given: str | None) -> str | None:
    """Return the unit that the user gives, or else the one that the file states."""
    if given is None and stated is not None and stated not in (*UNITS["speed"], _SECONDS_A_MILE):
        raise InputError(f"{name}: {stated!r} is not a unit of speed that we know; set {option}.", option)
    return given or stated
