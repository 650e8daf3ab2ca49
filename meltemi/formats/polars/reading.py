"""Read any polar file. Its content tells the layout, since its extension does not."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.table import key
from meltemi.base.units import KNOT
from meltemi.formats.netcdf import is_netcdf, read_result
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.orc import choose, is_orc, read_records, records_in_sheet
from meltemi.formats.polar_table import PolarTable, Tack, tacks_differ
from meltemi.formats.polars.cells import POLAR_SHEET
from meltemi.formats.polars.grid import read_grid
from meltemi.formats.polars.logs import refuse_a_log, refuse_samples
from meltemi.formats.polars.points import Points, assemble
from meltemi.formats.polars.routing import filled, scaled, with_engine
from meltemi.formats.polars.rows import (
    angle_place,
    is_list,
    read_list,
    read_orc_json,
    read_pairs,
    read_record,
)
from meltemi.formats.polars.sail_sets import one_sail_set
from meltemi.formats.polars.tidying import tidied
from meltemi.formats.polars.units import doubts_about_units, units_named
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode
from meltemi.formats.units import UNITS
from meltemi.formats.workbook import is_workbook

_FASTEST = 70.0  # kn; no sailing craft has gone faster
_SECONDS_A_MILE = "s/nm"


class PolarOptions(TableFile):
    """What settles a polar file that is ambiguous, and what to make of its speeds."""

    wind_unit: Literal["kn", "m/s", "km/h", "mph"] | None = key(None, "Unit of the file's wind speeds.")
    speed_unit: Literal["kn", "m/s", "km/h", "mph", "s/nm"] | None = key(
        None, "Unit of the file's boat speeds; s/nm is seconds a mile."
    )
    tack: Tack | None = key(None, "Which tack of a polar in a seaway: starboard, port or their mean.")
    boat: str | None = key(None, "Which boat of one of ORC's files: her reference, sail number or name.")
    sails: str | None = key(None, "One sail set of a polar.nc, by its name, in place of the fastest.")
    fill: bool = key(False, "Give her a speed from calm to gale and from 0 to 180 degrees, for a router.")
    percent: float | None = key(None, "The share of her speeds under sail to take.", "%", ge=10.0, le=200.0)
    motor_speed: float | None = key(
        None, "Her speed under engine. The polar is then filled.", "kn", gt=0.0, le=50.0
    )
    motor_below: float | None = key(
        None,
        "She motors where she would sail slower than this; left out, than she motors.",
        "kn",
        gt=0.0,
        le=50.0,
    )

    @model_validator(mode="after")
    def _choices_agree(self) -> Self:
        if conflict := conflict_in(self.model_dump(exclude_none=True)):
            raise conflict
        return self


def conflict_in(options: Mapping[str, object]) -> InputError | None:
    """Return the refusal of options that cannot go together."""
    if "motor_below" in options and "motor_speed" not in options:
        return InputError("To motor below a speed, she needs her speed under engine.", "motor_speed")
    if "sails" in options and (options.get("fill") or "motor_speed" in options):
        return InputError(
            "One sail set cannot be filled or motored: its zeros say where it is not set.", "sails"
        )
    return None


def read_polar(source: Source, options: PolarOptions | None = None, notes: Notes | None = None) -> PolarTable:
    """Return the polar in a file, and put what is doubtful about it in `notes`."""
    options, notes = options or PolarOptions(), notes or Notes()
    polar = _read_result(source, options, notes) if is_netcdf(source) else _read_file(source, options, notes)
    if options.percent:
        polar = scaled(polar, options.percent, notes)
    if options.fill or options.motor_speed:
        polar = filled(polar, notes)
    if options.motor_speed:
        polar = with_engine(polar, options.motor_speed, options.motor_below or options.motor_speed, notes)
    return polar


def _read_file(source: Source, options: PolarOptions, notes: Notes) -> PolarTable:
    if options.sails is not None:
        raise InputError(f"{source.name} has no sail sets: only a polar.nc has", "sails")
    points = _read_points(source, options, notes)
    if points.is_rated:  # its units are ORC's, whatever is said of the other files
        options = PolarOptions()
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
    if is_orc(source):
        return read_record(
            choose(read_records(source, options), options.boat, source.name, "boat"), source.name
        )
    if not is_workbook(source):
        refuse_a_log(source)
    limits.check(len(source.data), limits.TABLE_BYTES, f"bytes in {source.name}")
    text = "" if is_workbook(source) else decode(source, options.encoding, "encoding")
    if re.match(r'\s*\{\s*["}]', text):
        return read_orc_json(text.strip(), source.name)
    sheet = _read_sheet(source, options)
    if records := records_in_sheet(sheet):
        return read_record(choose(records, options.boat, source.name, "boat"), source.name)
    if is_list(sheet):
        points = read_list(sheet)
        refuse_samples(points)
        return points
    sheet = tidied(sheet)
    points = read_pairs(sheet, place) if (place := angle_place(sheet)) else read_grid(sheet, notes)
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
    if options.sails is not None:
        dataset = one_sail_set(dataset, options.sails, source.name)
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
