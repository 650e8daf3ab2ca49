"""Any table of time, height and period: Open-Meteo's CSV, NDBC's standard meteorological files, or one's own."""

import csv
import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.units import UNITS
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES
from meltemi.formats.numbers import is_blank
from meltemi.formats.options.scatter import SeaFile
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode
from meltemi.formats.units import split_unit
from meltemi.formats.waves import place
from meltemi.formats.waves.dates import full_year, parse_times
from meltemi.formats.waves.quantities import (
    HS,
    PERIODS,
    SWELL,
    TOTAL,
    WIND,
    Quantity,
    quantity_of,
    rank,
    squeezed,
    unit_size,
)
from meltemi.formats.waves.record import Times
from meltemi.formats.waves.series import Fields, Series, series_of
from meltemi.formats.workbook import is_workbook

COUNTS = (
    "count",
    "n",
    "occurrences",
    "observations",
    "frequency",
    "probability",
    "percent",
    "share",
    "hours",
)
_OTHERS = {
    "time": "time datetime timestamp validtime timeutc timegmt datetimeutc utc",
    "date": "date dateutc",
    "year": "year yy yyyy yr",
    "month": "month mo",
    "day": "day dd dy",
    "hour": "hour hh hr",
    "minute": "minute min mn",
    "latitude": "latitude lat",
    "longitude": "longitude lon",
    "place": "locationid",
    "count": " ".join(COUNTS),
}
_ROLES = {name: role for role, names in _OTHERS.items() for name in names.split()}
_COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_BEARINGS = {name: 22.5 * index for index, name in enumerate(_COMPASS.split())}
_HEAD = 200  # lines in which the headings and the separator are sought
_LONG = 500_000  # bytes, beyond which only the wanted columns of a text are kept

Role = str | Quantity


@dataclass(frozen=True)
class _Columns:
    sheet: Sheet
    heading: Row
    indices: Mapping[Role, int]
    lines: list[int]
    texts: dict[Role, list[str]]
    under: Row | None  # a row of units

    def cell(self, role: Role, row: int) -> Cell:
        return Cell(self.texts[role][row], self.lines[row], self.heading[self.indices[role]].column)

    def unit(self, role: Role) -> str | None:
        index = self.indices[role]
        below = self.under.cell(index).text if self.under else ""
        return split_unit(self.heading[index].text)[1] or (None if is_blank(below) else below)

    def numbers(self, role: Role) -> FloatArray:
        """No figure of a sea runs to thousands, so a comma in one is a decimal mark."""
        texts = self.texts[role]
        distinct = dict(zip(reversed(texts), range(len(texts) - 1, -1, -1), strict=True))
        values = {text: self._number(role, text, row) for text, row in reversed(distinct.items())}
        return np.array([values[text] for text in texts])

    def _number(self, role: Role, text: str, row: int) -> float:
        try:
            return float(text.replace(",", "."))
        except ValueError:
            if text.upper() in ("MM", "#N/A") or is_blank(text):
                return np.nan
            if isinstance(role, Quantity) and role.figure == "direction" and text.upper() in _BEARINGS:
                return _BEARINGS[text.upper()]
            return self.sheet.number(self.cell(role, row))


def read_series_table(source: Source, keys: SeaFile, table: str, notes: Notes) -> Series | None:
    """Return the series in a text table or a workbook, or None if its headings are not those of one."""
    limits.check(len(source.data), limits.SERIES_BYTES, f"bytes in the table {source.name}")
    is_long = len(source.data) > _LONG and not is_workbook(source)
    text = decode(source, keys.encoding, f"{table}.encoding") if is_long else ""
    if is_long:
        head = Source(source.name, "\n".join(text[:_LONG].split("\n")[:-1][:_HEAD]).encode())
        sheet = read_table(head, keys.model_copy(update={"encoding": "utf-8"}), table)
    else:
        sheet = read_table(source, keys, table, notes)
    top = sorted([*sheet.rows[:_HEAD], *sheet.comments[:_HEAD]], key=lambda row: row.line)
    heading = next((row for row in top if _is_heading(sheet, row)), None)
    if heading is None:
        return None
    rows: Iterator[tuple[int, list[str]]] = (
        (row.line, row.texts) for row in sheet.rows if row.line > heading.line
    )
    if is_long and sheet.separator:
        rows = _further_rows(text, sheet.separator, heading.line)
    elif sheet.separator is None:
        rows = _with_times(source, sheet, heading.line)
    below = next((row for row in top if row.line > heading.line), None)
    under = below if below and not any(text[:1].isdigit() for text in below.texts) else None
    columns = _columns(sheet, heading, under, rows)
    preamble = [row for row in top if row.line < heading.line]
    columns, cell, offset = _one_place(columns, _open_meteo_places(sheet, preamble), keys)
    is_open_meteo = offset is not None
    fields = _fields(columns, keys, "mean" if is_open_meteo else None, notes)
    return series_of(sheet.name, _times(columns, keys, offset or 0.0), fields, cell)


def _roles(row: Row) -> dict[Role, int]:
    names = [split_unit(cell.text)[0] for cell in row]
    plain = [squeezed(name) for name in names]
    found: dict[Role, int] = {}
    for index in sorted(range(len(row)), key=lambda index: rank(names[index])):
        role = _ROLES.get(plain[index]) or quantity_of(row[index].text) or quantity_of(names[index])
        if plain[index] == "mm":  # NDBC's month, and then its minute
            role = "minute" if "month" in found else "month"
        elif plain[index] == "swh" and "wvht" in plain:  # NDBC's swell, not ERA5's height
            role = Quantity(SWELL, "hs")
        if role:
            found.setdefault(role, index)
    return found


def _is_heading(sheet: Sheet, row: Row) -> bool:
    if sum(map(sheet.is_number, row)) > 1 or HS not in (roles := _roles(row)):
        return False
    if {"time", "date"} & roles.keys() or {"year", "month", "day"} <= roles.keys():
        return True
    # Without times, it must not be a scatter table: neither a list with counts, nor a grid under a title.
    below = [each for each in sheet.rows[:_HEAD] if each.line > row.line]
    has_period = any((TOTAL, figure) in roles for figure in PERIODS)
    is_grid = any(len(each) > len(row) for each in below) or not all(each[0].text for each in below[:2])
    return has_period and "count" not in roles and len(roles) == len(row) and not is_grid


def _further_rows(text: str, separator: str, start: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the rows below a line one by one, so that a long hindcast is never held as cells."""
    lines = (line if line[:1] not in "#!" else "" for line in io.StringIO(text))
    rows = map(str.split, lines) if separator == SPACES else csv.reader(lines, delimiter=separator)
    try:
        yield from ((number, row) for number, row in enumerate(rows, 1) if number > start and any(row))
    except csv.Error as error:
        raise InputError(f"The table cannot be split into cells: {error}.") from None


def _with_times(source: Source, sheet: Sheet, start: int) -> Iterator[tuple[int, list[str]]]:
    """Yield a workbook's rows with whole dates and times, of which the plain reader keeps only the day."""
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
    page = next(each for each in book.worksheets if sheet.name.endswith(repr(each.title)))
    page.reset_dimensions()
    dates = {
        (line, column): value.isoformat(" ")
        for line, values in enumerate(page.iter_rows(values_only=True, max_row=sheet.rows[-1].line), 1)
        for column, value in enumerate(values, 1)
        if isinstance(value, datetime)
    }
    for row in (row for row in sheet.rows if row.line > start):
        yield row.line, [dates.get((cell.line, cell.column), cell.text) for cell in row]


def _columns(
    sheet: Sheet, heading: Row, under: Row | None, rows: Iterator[tuple[int, list[str]]]
) -> _Columns:
    roles, labels = _roles(heading), heading.texts
    columns = _Columns(sheet, heading, roles, [], {role: [] for role in roles}, under)
    key = next(roles[role] for role in ("date", "time", "year", HS) if role in roles)
    pairs, shared = [(columns.texts[role], index) for role, index in roles.items()], dict[str, str]()
    for line, texts in rows:
        if sheet.separator == SPACES and len(texts) == len(labels) + 1 and ":" in texts[key + 1]:
            texts[key : key + 2] = [" ".join(texts[key : key + 2])]
        stamp = texts[key] if key < len(texts) else ""
        if not stamp[:1].isdigit() and not any(map(str.isdigit, stamp)):
            if columns.lines and stamp == labels[key] and texts != labels:
                break  # another block, as Open-Meteo's daily figures
            continue
        if len(texts) != len(labels):
            is_spaced = sheet.separator == SPACES
            if len(texts) == 1 or (is_spaced and not stamp[:1].isdigit()):
                continue  # a remark
            if is_spaced or (sheet.separator == "," and any(texts[len(labels) :])):
                raise InputError(
                    f"{sheet.name}, line {line}: this row has {len(texts)} cells under {len(labels)} headings."
                )
            texts = texts + [""] * (len(labels) - len(texts))
        columns.lines.append(line)
        for column, index in pairs:
            text = texts[index].strip()
            column.append(text if len(text) > 7 else shared.setdefault(text, text))
    if not columns.lines:
        raise sheet.error(heading[0], "there are no rows under these headings")
    return columns


def _open_meteo_places(sheet: Sheet, preamble: list[Row]) -> FloatArray | None:
    """Return latitude, longitude and the offset from UTC of each place that is listed above the headings."""
    for index, row in enumerate(preamble):
        names = [squeezed(text) for text in row.texts]
        if {*(wanted := ("latitude", "longitude", "utcoffsetseconds"))} <= {*names}:
            places = [each for each in preamble[index + 1 :] if len(each) >= len(row)]
            count = len(places) if "locationid" in names else 1
            plain = replace(sheet, decimal="." if sheet.separator == "," else sheet.decimal)
            return np.array(
                [[plain.number(each[names.index(name)]) for name in wanted] for each in places[:count]]
            )
    return None


def _one_place(
    columns: _Columns, places: FloatArray | None, keys: SeaFile
) -> tuple[_Columns, place.Cell | None, float | None]:
    """Return the rows of the place that is asked for, that place, and its offset from UTC if it has one."""
    owners: np.ndarray
    name, offset = columns.sheet.name, None
    if places is not None and places.size:
        index, cell = place.choose_place(name, keys.position, places[:, 0], places[:, 1])
        owners = columns.numbers("place") if "place" in columns.texts else np.zeros(len(columns.lines))
        offset = float(places[index, 2])
    elif {"latitude", "longitude"} <= columns.texts.keys():
        positions = np.column_stack([columns.numbers("latitude"), columns.numbers("longitude")])
        distinct, owners = np.unique(np.nan_to_num(positions), axis=0, return_inverse=True)
        if keys.position is None and 2 * len(distinct) > len(
            positions
        ):  # the track of a ship or a drifting buoy
            return columns, None, None
        wet = set(owners.ravel()[np.isfinite(columns.numbers(HS))])
        index, cell = place.choose_place(
            name, keys.position, distinct[:, 0], distinct[:, 1], wet.__contains__
        )
    else:
        return columns, None, None
    if not (rows := np.flatnonzero(owners.ravel() == index)).size:
        raise InputError(f"{name} has no rows for {cell}.")
    texts = {role: [each[row] for row in rows] for role, each in columns.texts.items()}
    return replace(columns, lines=[columns.lines[row] for row in rows], texts=texts), cell, offset


def _fields(columns: _Columns, keys: SeaFile, plain_period: str | None, notes: Notes) -> Fields:
    sheet, fields = columns.sheet, {}
    roles = [role for role in columns.texts if isinstance(role, Quantity)]
    for role in roles:
        quantity, unit = role, columns.unit(role)
        if role.figure == "hs" and not unit:
            unit = notes.given_or(keys.units, sheet.key("units"), "m", f"{sheet.name} names no unit")
        elif role == (WIND, "speed") and not unit and "wspd" not in map(squeezed, columns.heading.texts):
            continue  # knots or metres a second: there is no telling
        if role.part == TOTAL and role.figure in ("mean", "period"):
            figure = keys.period or ("mean" if role.figure == "mean" else plain_period)
            if figure is None and not any(
                each.part == TOTAL and each.figure in PERIODS[:-1] for each in roles
            ):
                message = f'it does not say which period this is; set {sheet.key("period")} = "tp", "tz", "t1" or "te"'
                raise sheet.error(columns.heading[columns.indices[role]], message, "period")
            quantity = Quantity(TOTAL, figure or "period")
        size = unit_size(role, unit, sheet.place(columns.heading[columns.indices[role]]))
        if role.figure == "hs" and keys.units:
            size = UNITS["length"][keys.units]
        if quantity == role or quantity not in roles:
            fields[quantity] = size * columns.numbers(role)
    return fields


def _times(columns: _Columns, keys: SeaFile, offset: float) -> Times | None:
    texts = columns.texts

    def whole(role: str) -> list[int]:
        if role not in texts:
            return [0] * len(columns.lines)
        return np.nan_to_num(columns.numbers(role), nan=-1.0).clip(-1, 9999).astype(int).tolist()

    if {"year", "month", "day"} <= texts.keys() and "date" not in texts:
        role = "year"
        dates = [
            f"{full_year(y)}-{m:02}-{d:02}"
            for y, m, d in zip(*map(whole, ("year", "month", "day")), strict=True)
        ]
    elif role := next((each for each in ("date", "time") if each in texts), ""):
        dates = texts[role]
    else:
        return None
    if role != "time" and "time" in texts:
        is_whole = len(texts["time"][0]) > len("00:00:00 AM") and texts["time"][0][2] != ":"
        days = (date.removesuffix(" 00:00:00") for date in dates)
        dates = texts["time"] if is_whole else [f"{a} {b}" for a, b in zip(days, texts["time"], strict=True)]
    times = parse_times(dates, lambda row: columns.sheet.place(columns.cell(role, row)), keys.dates, offset)
    if "hour" in texts and not (times - times.astype("datetime64[D]")).any():
        hours = [text.partition(":")[0] for text in texts["hour"]]
        columns.texts["hour"] = hours
        minutes = 60 * np.array(whole("hour")) + whole("minute")
        if (wrong := np.flatnonzero((minutes < 0) | (minutes > 24 * 60))).size:
            raise columns.sheet.error(columns.cell("hour", int(wrong[0])), "this is not an hour of the day")
        times = times + minutes.astype("timedelta64[m]")
    return times
