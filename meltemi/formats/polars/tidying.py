"""Undo what copying from a certificate or a web page does to a table, before its layout is judged."""

import re
from dataclasses import replace

from meltemi.base.numbers import split_measure
from meltemi.base.units import UNITS, unit_name
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES
from meltemi.formats.table import Sheet

_LOST_DEGREE = re.compile(r"(\d{1,3}(?:[.,]\d+)?)(?:Â°|[?\ufffd]{1,2})")  # in a change of code page
_COLON = re.compile(r"([^:]{1,40}): ?([\d.,]{0,12})")
_UNITS = frozenset({*UNITS["speed"], *UNITS["angle"], "s/nm"} - {"rad"})


def tidied(sheet: Sheet) -> Sheet:
    rows = [_with_degrees(row) for row in sheet.rows]
    if 2 * sum(bool(_COLON.fullmatch(row[0].text)) for row in rows) > len(rows):
        rows = [_split_at_colon(row) for row in rows]
    if sheet.separator == SPACES:
        return replace(sheet, rows=[_with_units_joined(sheet, row) for row in rows])
    return replace(sheet, rows=_without_spacers(rows))


def without_unit(cell: Cell) -> tuple[Cell, str | None]:
    """Return a cell such as ``6.2 kn`` or ``44 deg`` as a bare number, and its unit."""
    if cell.stored is None and not cell.text[-1:].isdigit():
        own = split_measure(cell.text)
        if own and own[1] in _UNITS:
            return cell._replace(text=own[0]), own[1]
    return cell, None


def _with_degrees(row: Row) -> Row:
    return Row(
        cell._replace(text=f"{lost[1]}°") if (lost := _LOST_DEGREE.fullmatch(cell.text)) else cell
        for cell in row
    )


def _split_at_colon(row: Row) -> Row:
    if not (match := _COLON.fullmatch(row[0].text)):
        return row
    return Row((*(row[0]._replace(text=text.strip()) for text in match.groups() if text), *row[1:]))


def _with_units_joined(sheet: Sheet, row: Row) -> Row:
    """Make one cell of ``6 kt``, which the spaces have cut in two."""
    cells: list[Cell] = []
    for cell in row:
        if cells and unit_name(cell.text) in _UNITS and sheet.is_number(cells[-1]):
            cells[-1] = cells[-1]._replace(text=f"{cells[-1].text} {cell.text}")
        else:
            cells.append(cell)
    return Row(cells)


def _without_spacers(rows: list[Row]) -> list[Row]:
    """Drop the columns that are empty in the headings and in every row of numbers."""
    numbered = [row for row in rows if sum(bool(cell.text) for cell in row) > 2]
    used = {0} | {index for row in numbered for index, cell in enumerate(row) if cell.text}
    spacers = set(range(max(used))) - used
    return [Row(cell for at, cell in enumerate(row) if cell.text or at not in spacers) for row in rows]
