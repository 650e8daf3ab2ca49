"""Scatter tables: how often each significant height and period occurs."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.cells import Cell, Row
from meltemi.formats.columns import find_heading, read_columns
from meltemi.formats.delimited import SPACES
from meltemi.formats.options.scatter import ScatterTable
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode, fold
from meltemi.formats.units import UNITS, length_units
from meltemi.formats.waves.table import COUNTS
from meltemi.formats.workbook import is_workbook
from seakeeping.criteria import Scatter
from seakeeping.spectra import energy_period_ratio, period_ratios

_TABLE = "seastate.scatter"
_HEIGHT_NAMES = ("hs", "hm0", "swh", "height", "wave height", "significant wave height")
_PERIOD_NAMES = {
    "tp": ("tp", "peak period"),
    "tz": ("tz", "tm02", "t02", "zero crossing period", "zero upcrossing period"),
    "t1": ("t1", "tm01", "t01"),
    "te": ("te", "tm10", "energy period"),
}
_ANY_PERIOD = ("t", "period", *(name for names in _PERIOD_NAMES.values() for name in names))
_COLUMNS = {
    "hs": _HEIGHT_NAMES,
    "period": _ANY_PERIOD,
    "count": COUNTS,
}
_TOTALS = re.compile(r"totals?|sum|all|toplam|[σ∑]", re.IGNORECASE)
_NUMBER = r"(\d[\d.,]*|[.,]\d+)"
_RANGE = re.compile(rf"{_NUMBER} ?(?:[-–—]|to|\.\.) ?{_NUMBER}")
_BELOW = re.compile(rf"(?:<=?|≤) ?{_NUMBER}")
_ABOVE = re.compile(rf"(?:>=?|≥) ?{_NUMBER}|{_NUMBER} ?\+")
# A class with its total, as `3-4 | 14.13%` or `3-4 (14.13 %)`.
_MARGINAL = re.compile(r"(?<=[\d+ms]) ?(?:\| ?\d+(?:[.,]\d+)? ?%|\(\d+(?:[.,]\d+)? ?%\))")
_CLASS_AND_TOTAL = re.compile(r"([\d<>≤≥.][^|(]*?) ?(?:\| ?[\d.,]+ ?%?|\([\d.,]+ ?%?\))")
_LONE_CLASS = 1e-3  # the width of a class that has no neighbour to give it one
_BREAKING = 1.0 / 7.0  # height over length of the steepest wave (Michell 1893)
_IMPOSSIBLE_SHARE = 0.05  # of the time in seas steeper than that, for a table to be taken as misread


@dataclass(frozen=True, eq=False)
class _Grid:
    """Counts by the classes of two axes. A class is (lower, upper), equal where it is given by its middle."""

    down: FloatArray
    across: FloatArray
    counts: FloatArray
    rows: str | None  # what the file says runs down

    def transposed(self) -> "_Grid":
        return _Grid(self.across, self.down, self.counts.T, None)


def read_scatter(source: Source, keys: ScatterTable, notes: Notes) -> Scatter:
    """Read a grid of heights against periods, either way round, or a list of height, period and count."""
    sheet = read_table(_without_marginals(source, keys), keys, _TABLE, notes)
    sheet = replace(sheet, rows=[Row(map(_bare, row)) for row in sheet.rows])
    grid = _read_list(sheet) if find_heading(sheet, _COLUMNS, _COLUMNS) else _read_grid(sheet)
    if not grid.counts.sum() > 0.0:
        raise InputError(f"{sheet.name}: every count is empty or zero.")
    words = _words(
        [cell for row in (*sheet.rows, *sheet.comments) for cell in row if not sheet.is_number(cell)]
    )
    named = [kind for kind, names in _PERIOD_NAMES.items() if _position(words, names) is not None]
    if keys.period is None and len(named) != 1:
        raise InputError(
            f'{sheet.name} does not say which one period it gives; set {_TABLE}.period = "tp", "tz", "t1" or "te".',
            f"{_TABLE}.period",
        )
    mean, zero_crossing = period_ratios(keys.gamma)
    ratios = {"tp": 1.0, "tz": zero_crossing, "t1": mean, "te": energy_period_ratio(keys.gamma)}
    to_peak = 1.0 / ratios[keys.period or named[0]]
    unit = keys.units or _height_unit(sheet, words, notes)
    candidates = {
        rows: _scatter(each, UNITS["length"][unit], to_peak)
        for rows, each in (("hs", grid), ("period", grid.transposed()))
    }
    stated = keys.rows or grid.rows
    possible = [
        rows for rows, scatter in candidates.items() if stated in (None, rows) and _is_possible(scatter)
    ]
    if len(possible) != 1:
        trouble = "could be read either way round" if possible else "gives seas steeper than water can stand"
        raise InputError(
            f'{sheet.name} {trouble}. Set {_TABLE}.rows = "hs" or "period" for its first column, '
            f"and check the unit of height, read as {unit}.",
            f"{_TABLE}.rows",
        )
    scatter = candidates[possible[0]]
    limits.check(scatter.periods.size, limits.AXIS_POINTS, f"periods in {sheet.name}")
    return scatter


def _without_marginals(source: Source, keys: ScatterTable) -> Source:
    """Take the totals out of the headings of a text, where their bars would pass for its separator."""
    if is_workbook(source) or b"%" not in source.data or len(source.data) > limits.TABLE_BYTES:
        return source
    text = decode(source, keys.encoding, f"{_TABLE}.encoding")
    if not re.search(r"[,;\t]", text) or re.search(r"% ?\|", text) or not _MARGINAL.search(text):
        return source
    return Source(source.name, _MARGINAL.sub("", text).encode("utf-8-sig"))


def _bare(cell: Cell) -> Cell:
    return cell._replace(text=match[1]) if (match := _CLASS_AND_TOTAL.fullmatch(cell.text)) else cell


def _height_unit(sheet: Sheet, words: str, notes: Notes) -> str:
    """Return the one unit of length that the table names, or else metres."""
    key = sheet.key("units")
    named = length_units(words, loosely=True)
    if len(named) > 1:
        raise InputError(f"{sheet.name} names {' and '.join(named)}; set {key} to that of its heights.", key)
    if not named:
        return notes.estimate(key, "m", f"{sheet.name} names no unit")
    return "m" if named == ["m"] else notes.estimate(key, named[0], f"the only unit that {sheet.name} names")


def _words(cells: list[Cell]) -> str:
    return " " + " ".join(fold(word) for cell in cells for word in re.findall(r"[^\W_]+", cell.text)) + " "


def _position(words: str, names: tuple[str, ...]) -> int | None:
    return min((words.index(f" {name} ") for name in names if f" {name} " in words), default=None)


def _is_possible(scatter: Scatter) -> bool:
    lengths = GRAVITY * scatter.periods**2 / (2.0 * np.pi)
    too_steep = scatter.heights[:, :1] > _BREAKING * lengths
    return bool(scatter.periods.min() > 0.0 and scatter.shares[too_steep].sum() <= _IMPOSSIBLE_SHARE)


def _scatter(grid: _Grid, metres: float, to_peak: float) -> Scatter:
    rising, used = np.argsort(grid.down[:, 0]), grid.counts.sum(axis=0) > 0.0
    order = np.argsort(grid.across[:, 0])
    periods = _bounded(grid.across[order]).mean(axis=1)
    given = grid.across[order, 0] == grid.across[order, 1]
    periods = np.where(given, grid.across[order, 0], periods)[used[order]]
    shares = grid.counts[rising][:, order][:, used[order]] / grid.counts.sum()
    return Scatter(metres * _bounded(grid.down[rising]), to_peak * periods, shares)


def _bounded(classes: FloatArray) -> FloatArray:
    """Give a width to rising classes that have only a middle, or no upper end."""
    lower, upper = classes.T
    steps = np.diff(lower)
    ends = steps[[0, -1]] if steps.size else np.full(2, _LONE_CLASS)
    before, after = np.append(ends[0], steps), np.append(steps, ends[1])
    middle, half = lower == upper, 0.5 * np.minimum(before, after)
    upper = np.where(middle, lower + half, np.where(np.isinf(upper), lower + before, upper))
    return np.stack([np.where(middle, np.maximum(lower - half, 0.0), lower), upper], axis=1)


def _class(sheet: Sheet, cell: Cell) -> tuple[float, float] | None:
    """Return the bounds of a label such as `1.5`, `1-2`, `<1` or `8+`, or None if it is no label."""
    text = re.sub(r" ?(?:m|s|ft|cm)$", "", cell.text, flags=re.IGNORECASE)

    def number(part: str) -> float:
        return sheet.number(cell._replace(text=part))

    if match := _RANGE.fullmatch(text):
        lower, upper = sorted([number(match[1]), number(match[2])])
        return lower, upper
    if match := _BELOW.fullmatch(text):
        return 0.0, number(match[1])
    if match := _ABOVE.fullmatch(text):
        return number(match[1] or match[2]), np.inf
    return (number(text),) * 2 if sheet.is_number(cell._replace(text=text)) else None


def _classes(sheet: Sheet, cells: list[Cell]) -> FloatArray:
    found = []
    for cell in cells:
        bounds = _class(sheet, cell)
        if bounds is None or bounds[0] < 0.0:
            raise sheet.error(
                cell, f"found {cell.text[:60]!r} where a height or period, such as 1.5 or 1-2, should be"
            )
        found.append(bounds)
    return np.array(found)


def _count(sheet: Sheet, cell: Cell) -> float:
    count = sheet.number(cell._replace(text=cell.text.rstrip("% ")), blank=0.0)
    if count < 0.0:
        raise sheet.error(cell, f"found {cell.text!r}, but a count cannot be negative")
    return count


def _read_list(sheet: Sheet) -> _Grid:
    columns = read_columns(sheet, _COLUMNS, _COLUMNS)
    records = zip(*(columns[name].cells for name in _COLUMNS), strict=True)
    kept = [record for record in records if not any(_TOTALS.fullmatch(cell.text) for cell in record)]
    if not kept:
        raise InputError(f"{sheet.name} has only totals under its headings.")
    (down, i), (across, j) = (
        np.unique(_classes(sheet, [record[axis] for record in kept]), axis=0, return_inverse=True)
        for axis in (0, 1)
    )
    limits.check(len(down) * len(across), limits.TABLE_CELLS, f"pairs of height and period in {sheet.name}")
    counts = np.zeros((len(down), len(across)))
    np.add.at(counts, (i.ravel(), j.ravel()), [_count(sheet, record[2]) for record in kept])
    return _Grid(down, across, counts, "hs")


def _read_grid(sheet: Sheet) -> _Grid:
    rows = sorted([*sheet.rows, *sheet.comments], key=lambda row: row.line)
    header = next(
        (
            row
            for row, below in pairwise(rows)
            if sum(_class(sheet, cell) is not None for cell in row) > 1 and _class(sheet, below[0])
        ),
        None,
    )
    if header is None:
        raise InputError(
            f"{sheet.name}: found no scatter table. It should have periods along a row, heights down the first "
            "column and counts between; or three columns headed Hs, Tp and count. A series has columns headed "
            "time, Hs and Tp."
        )
    if _RANGE.fullmatch(header[0].text) and all(map(sheet.is_number, header[1:])):
        raise sheet.error(
            header[0], "this is a row of counts, and no row above it has classes such as 4-6 or 5"
        )
    first = next(index for index, cell in enumerate(header) if _class(sheet, cell))
    if sheet.separator != SPACES:  # only between spaces can the corner's text fill several cells
        first = min(first, 1)
    columns = {at: cell for at, cell in enumerate(header[first:], 1) if not _TOTALS.fullmatch(cell.text)}
    labels = list(columns.values())
    body = [row for row in sheet.rows if row.line > header.line and not _TOTALS.fullmatch(row[0].text)]
    body = [row for row in body if _class(sheet, row[0]) or any(map(sheet.is_number, row))]
    if not body:
        raise sheet.error(header[0], "no row of counts follows this heading")
    for row in body:
        _check_width(sheet, row, len(header) - first)
    down, across = _classes(sheet, [row[0] for row in body]), _classes(sheet, labels)
    for cells, classes in (([row[0] for row in body], down), (labels, across)):
        if len(np.unique(classes[:, 0])) < len(classes):
            raise sheet.error(cells[0], "the classes that begin here should all be different")
    counts = np.array([[_count(sheet, row.cell(at)) for at in columns] for row in body])
    corner = _words(list(header[:first]))
    height, period = _position(corner, _HEIGHT_NAMES), _position(corner, _ANY_PERIOD)
    stated = None if height is None or period is None else "hs" if height < period else "period"
    return _Grid(down, across, counts, stated)


def _check_width(sheet: Sheet, row: Row, columns: int) -> None:
    """Between spaces an empty cell leaves no trace, so a short row cannot be placed."""
    if len(row) - 1 > columns or (sheet.separator == SPACES and len(row) - 1 < columns):
        raise sheet.error(
            row[0], f"this row has {len(row) - 1} counts under {columns} headings; write 0 for none"
        )
