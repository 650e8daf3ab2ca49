"""Read a grid of speeds: OpenCPN, qtVlm, PredictWind, ORC csv, and sailors' spreadsheets."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES
from meltemi.formats.numbers import is_blank
from meltemi.formats.polar_table import Leg, Target
from meltemi.formats.polars.cells import (
    GREATEST_WIND,
    boat_speed,
    heading_number,
    is_speed,
    wind_angle,
    wind_speed,
)
from meltemi.formats.polars.points import Points
from meltemi.formats.polars.targets import LabelledRow, kind_of, leg_of, read_targets
from meltemi.formats.polars.tidying import without_unit
from meltemi.formats.table import Sheet
from meltemi.formats.text import fold

_FRESH, _GALE = (
    20.0,
    33.0,
)  # kn: headings that all exceed these may be angles


def read_grid(sheet: Sheet, notes: Notes) -> Points:
    """Return the points of a grid with wind speeds along the top and angles down the side, or the other way."""
    header, top, unit = _header(sheet)
    rows, labelled = [], []
    for row in sheet.rows:
        if row.line <= header.line:
            continue
        if row.texts == header.texts:
            raise sheet.error(row[0], "a second table begins here; keep one polar in a file")
        if heading_number(sheet, row[0]) and not _is_numbered_label(sheet, row):
            rows.append(_fitted(sheet, row, len(top)))
        elif any(is_speed(sheet, cell) for cell in row[1:]):
            labelled.append(row)
    if not rows:
        raise sheet.error(header[0], "there are no rows of speeds under these headings")
    side, side_units = zip(*filter(None, (heading_number(sheet, row[0]) for row in rows)), strict=True)
    columns = [[row.cell(index + 1) for row in rows] for index in range(len(top))]

    if turned := max(map(sheet.number, top)) > max(GREATEST_WIND, *map(sheet.number, side)):
        top, side, unit = list(side), tuple(top), next(filter(None, side_units), None)
        columns = [list(cells) for cells in zip(*columns, strict=True)]
    winds, angles = [wind_speed(sheet, cell) for cell in top], [wind_angle(sheet, cell) for cell in side]
    if not turned:
        _require_winds(sheet, header, top, winds)
    for index, cell in enumerate(top):
        if winds[index] in winds[:index]:
            raise sheet.error(cell, f"the wind speed {cell.text} stands twice; keep one")

    points = Points(sheet.name, wind_unit=unit)
    targets, bridged = _target_rows(sheet, angles, columns), []
    for tws, cells in zip(winds, columns, strict=True):
        speeds = [boat_speed(sheet, cell) for cell in cells]
        sailing = [twa for twa, speed in zip(angles, speeds, strict=True) if speed]
        low, high = min(sailing, default=0.0), max(sailing, default=0.0)
        for index, (twa, cell, speed) in enumerate(zip(angles, cells, speeds, strict=True)):
            if index in targets:
                if speed:
                    points.targets[tws, _leg(twa)] = Target(twa, speed * abs(math.cos(math.radians(twa))))
            elif cell.text == "0" and low < twa < high:
                bridged.append(cell)
            elif speed is not None:
                points.speeds.append((tws, twa, speed))
    if bridged:
        notes.warn(
            f"{sheet.place(bridged[0])}: a bare 0 between speeds is read as OpenCPN does, as a gap to interpolate "
            f"({len(bridged)} in all). Write 0.0 where she cannot sail."
        )
    if turned:
        for row in labelled:
            notes.warn(
                f"{sheet.place(row[0])}: the row {row[0].text[:40]!r} has no wind speed, and is left out."
            )
    else:
        limits.check(len(winds), limits.AXIS_POINTS, f"wind speeds in {sheet.name}")
        limits.check(len(points.speeds), 2 * limits.POLAR_POINTS, f"points in {sheet.name}")
        read_targets(sheet, [_labelled(sheet, row, len(winds)) for row in labelled], winds, points, notes)
    return points


def _header(sheet: Sheet) -> tuple[Row, list[Cell], str | None]:
    """Return the first row with numbers after its first cell, those numbers, and their unit."""
    rows = list(sheet.rows)
    if rows and heading_number(sheet, rows[0][0]) and rows[0][0].text != "0":
        # Some files make a comment of the headings.
        above = [row for row in sheet.comments if row.line < rows[0].line and len(row) == len(rows[0])]
        rows = above[-1:] + rows
    for row, below in pairwise(rows):
        cells = list(row[1:])
        if sheet.separator == SPACES:  # the corner may be empty, or several words
            words = [index for index, cell in enumerate(row) if not heading_number(sheet, cell)]
            cells = list(row[words[-1] + 1 :]) if words else list(row[len(row) >= len(below) :])
        elif heading_number(sheet, row[0]) and len(row) == len(below) - 1:
            cells = list(row)  # an editor has stripped the empty corner
        found = [heading_number(sheet, cell) for cell in cells]
        is_title = len(cells) == 1 and len(below) > 2
        if cells and all(found) and not is_title:
            if len(cells) < len(row) and heading_number(sheet, row[0]) and sheet.number(row[0]) != 0.0:
                raise sheet.error(
                    row[0], "the table needs a first row of wind speeds, such as TWA\\TWS 6 8 10"
                )
            numbers, units = zip(*filter(None, found), strict=True)
            return row, list(numbers), next(filter(None, units), None)
        is_corner = {"twa", "tws"} & {*fold(row[0].text).split()} and sheet.separator != SPACES
        if not all(found) and sum(map(bool, found)) > max(len(found) / 2, 1 if is_corner else 2):
            wrong = cells[found.index(None)]
            raise sheet.error(
                wrong, f"found {wrong.text[:40]!r} among the wind speeds, where a number should be"
            )
    raise InputError(
        f"{sheet.name} is not a polar that we can read. Expected a grid whose first row is like "
        "'TWA\\TWS 6 8 10', Expedition's rows of angle and speed pairs, or columns headed tws, twa and speed."
    )


def _fitted(sheet: Sheet, row: Row, count: int) -> Row:
    """Refuse a row whose speeds might stand under the wrong wind."""
    if len(row) > count + 1:
        raise sheet.error(row[count + 1], f"this row has {len(row) - 1} speeds under {count} headings")
    if len(row) <= count and sheet.separator == SPACES:
        raise sheet.error(
            row[-1], f"this row has {len(row) - 1} speeds under {count} headings; write - for none"
        )
    return row


def _target_rows(sheet: Sheet, angles: Sequence[float], columns: Sequence[Sequence[Cell]]) -> set[int]:
    """Return the rows of the extended ORC csv that hold one wind speed's best beat or run, among zeros."""
    if len(columns) < 2:
        return set()
    # Its angles are out of order, which tells it apart even after a spreadsheet has made 0.00 of its zeros.
    in_order = all(low < high for low, high in pairwise(angles))
    filled = [
        [cell.text not in ("0", "") if in_order else bool(boat_speed(sheet, cell)) for cell in cells]
        for cells in zip(*columns, strict=True)
    ]
    lone = {index for index, row in enumerate(filled) if sum(row) == 1}
    owners = [(filled[index].index(True), _leg(angles[index])) for index in lone]
    # Elsewhere a lone speed is an ordinary point; here each wind has its own, at most one a leg.
    one_each = len(set(owners)) == len(owners) and len({column for column, _ in owners}) > 1
    return lone if one_each and len(lone) < sum(map(any, filled)) else set()


def _is_numbered_label(sheet: Sheet, row: Row) -> bool:
    """Say whether a row such as ``TWA1 45 44 43`` holds angles, and not her speeds at one degree."""
    if not re.fullmatch(r"[a-z]+ ?\d\d?", row[0].text, re.IGNORECASE):
        return False
    values = [sheet.number(cell) for cell in row[1:] if sheet.is_number(cell)]
    return bool(values) and min(values) > _GALE and max(values) <= 180.0


def _labelled(sheet: Sheet, row: Row, count: int) -> LabelledRow:
    bare = [without_unit(cell)[0] for cell in row]
    start = 1
    if sheet.separator == SPACES:  # the label may be several words
        start = next(
            at for at, cell in enumerate([*bare, None]) if cell is None or (at and _is_value(sheet, cell))
        )
    values = Row((row[0], *bare[start:]))
    label = " ".join(row.texts[:start])
    is_target = kind_of(label) in ("angle", "vmg", "speed")
    if not is_target and len(values) != count + 1:
        values = Row(values[:1])
    cells = [
        (_fitted(sheet, values, count) if is_target else values).cell(index + 1) for index in range(count)
    ]
    return LabelledRow(
        row, label, cells, [sheet.number(cell) if sheet.is_number(cell) else math.nan for cell in cells]
    )


def _is_value(sheet: Sheet, cell: Cell) -> bool:
    return sheet.is_number(cell) or is_blank(cell.text)


def _require_winds(sheet: Sheet, header: Row, top: Sequence[Cell], winds: Sequence[float]) -> None:
    """Refuse headings that are some other row of the table, as when the row of winds is missing or unreadable."""
    label = " ".join(cell.text for cell in header if cell.column < top[0].column)
    is_target = kind_of(label) == "vmg" or (
        kind_of(label) == "angle" and leg_of(label) and min(winds) > _FRESH
    )
    in_degrees = all(cell.text.endswith(("°", "º")) for cell in top)
    if is_target or in_degrees or (min(winds) > _GALE and list(winds) != sorted(set(winds))):
        raise sheet.error(
            header[0],
            f"{', '.join(cell.text for cell in top[:3])} cannot be the wind speeds; the table needs a first row of "
            "them, such as TWA\\TWS 6 8 10",
        )


def _leg(twa: float) -> Leg:
    return "beat" if twa < 90.0 else "run"
