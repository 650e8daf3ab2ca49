"""Find the body of an offset table, turn it so that stations are columns, and label its lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from meltemi.base import limits
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES
from meltemi.formats.hulls.offset_labels import Kind, Label, end_named, read_label, with_level_unit
from meltemi.formats.hulls.reading import Reading
from meltemi.formats.numbers import feet_and_inches, is_blank, readings
from meltemi.formats.text import fold
from meltemi.formats.units import is_unit

Grid = list[list[Cell]]
_MOST_LABEL_COLUMNS = 3
_CLEAR_HUMP = 0.25  # of the greatest mean breadth; our assumption


@dataclass(frozen=True)
class Line:
    """One line of the table, with a cell for each station."""

    heading: Cell
    label: Label
    cells: Sequence[Cell]


def read_lines(reading: Reading) -> tuple[list[Line], list[Row]]:
    """Return the table's lines, the first of which names the stations, and the title rows above it."""
    body, titles = _body(reading)
    width = max(map(len, body))
    limits.check(width * len(body), limits.TABLE_CELLS, f"cells in {reading.source.name}")
    margin = min(next(index for index, cell in enumerate(row) if cell.text) for row in body)
    grid = [[row.cell(index) for index in range(margin, width)] for row in body]
    if _stations_in_rows(reading, grid):
        grid = _transposed(_side_by_side(reading, grid))
    grid = _transposed([column for column in _transposed(grid) if any(cell.text for cell in column)])
    count = 1
    while count < min(_MOST_LABEL_COLUMNS, len(grid[0]) - 2) and _holds_labels([row[count] for row in grid]):
        count += 1
    lines: list[Line] = []
    block = Label()
    for row in grid:
        heading = next((cell for cell in row[:count][::-1] if not is_blank(cell.text)), row[0])
        labels, cells = [read_label(cell) for cell in row[:count]], row[count:]
        first = labels[0]
        repeats = bool(lines) and [c.text for c in cells] == [c.text for c in lines[0].cells]
        empty = not any(cell.text for cell in cells)
        names_axis = first.axis and first.kind in (None, Kind.WATERLINE, Kind.BUTTOCK)
        names_kind = first.kind in (Kind.DIAGONAL, Kind.BUTTOCK, Kind.WATERLINE)
        stands_apart = empty or repeats or (count > 1 and (first.axis != "x" or lines))
        if not first.number and ((names_axis and stands_apart) or (names_kind and empty)):
            block = first
        elif count > 1 and row[0].text:
            block = first if first.kind is Kind.DIAGONAL else Label()
        if block.unit or (count > 1 and first.unit):
            labels[-1] = with_level_unit(labels[-1], row[count - 1])
        label = _merged(labels, block)
        is_heading_again = repeats and label.kind is not Kind.WATERLINE
        # An empty waterline still counts when the case lists their heights.
        if label.number or not (empty or is_heading_again):
            lines.append(Line(heading, label, cells))
    if len(lines) < 2 or len(lines[0].cells) < 2:
        raise reading.error("an offset table needs at least two stations, and offsets for each.")
    return lines, titles


def _body(reading: Reading) -> tuple[list[Row], list[Row]]:
    """Return the rows from the headings to the last with numbers, and the rows above them."""
    sheet = reading.sheet
    rows = [row for row in sheet.rows if len(row) < 2 or not row.is_rule]
    counts = [sum(map(sheet.is_number, row[:400])) for row in rows]
    numeric = [at for at, count in enumerate(counts) if count > 1]
    if len(numeric) < 2:
        raise reading.error(
            "no hull was found. A table should have the columns x, y and z, or stations and waterlines.",
            "file_format",
        )
    width = int(np.median([len(rows[at]) for at in numeric]))
    start = next(
        at
        for at in numeric
        if 2 * len(rows[at]) > width
        and (
            2 * (counts[at] + sum(is_blank(cell.text) for cell in rows[at][:400])) >= min(len(rows[at]), 400)
            or at == numeric[-1]
            or _is_heading(rows[at], width)
        )
    )
    while start and (
        _is_heading(rows[start - 1], width)
        or (start > 1 and counts[start - 1] == len(rows[start - 1]) == 1)
        or (counts[start - 1] and 2 * len(rows[start - 1]) > width and sheet.is_number(rows[start - 1][0]))
    ):
        start -= 1
    stop = numeric[-1] + 1
    while stop < len(rows) and counts[stop] and sheet.is_number(rows[stop][0]):  # a station with no offsets
        stop += 1
    body, titles = rows[start:stop], rows[:start]
    commented = [row for row in sheet.comments if row.line < body[0].line]
    numbered = (
        commented and not commented[-1][0].text and all(map(sheet.is_number, commented[-1][1:400]))
    )  # "#,0,1"
    if commented and len(commented[-1]) >= width and (numbered or not _is_heading(body[0], width)):
        body.insert(0, commented.pop())
    if sheet.separator == SPACES:
        _refuse_lost_blanks(reading, body)
    return body, [*titles, *commented]


def _is_heading(row: Row, width: int) -> bool:
    labels = [read_label(cell) for cell in row[:400] if cell.text]
    known = sum(label.is_known for label in labels)
    others = sum(not (is_blank(cell.text) or is_unit(cell.text)) for cell in row[:400])
    if (
        any(label.unit for label in labels)
        and 5 * others < min(len(row), 400)
        and not any(label.number for label in labels)
    ):
        return True  # a row of units, with dashes for those that have none
    if known == len(labels) and (len(row) > 1 or labels[0].axis) and len(labels[0].words) < 3:
        return True  # the names of blocks, or a row of units
    return (
        2 * len(labels) > min(width, 400)
        and len(row) >= width - 1
        and (known > 1 or any(map(end_named, row)) or (known == 1 and labels[0].is_known))
    )


def _refuse_lost_blanks(reading: Reading, body: list[Row]) -> None:
    """Between spaces, an empty cell can be placed only if the columns are lined up."""
    width = max(map(len, body))
    lined_up = any(not cell.text for row in body for cell in row)
    for row in body:
        if 1 < len(row) < width and not lined_up:
            raise reading.sheet.error(
                row[0],
                f"this row has {len(row)} cells and another has {width}, so they cannot be matched; "
                "write - where there is no offset, and no spaces inside a heading",
            )


def _holds_labels(column: Sequence[Cell]) -> bool:
    return column[0].text.lower() == "x" or any(
        not is_blank(cell.text) and label.is_known and not (label.kind is Kind.STATION and label.number)
        for cell in column
        for label in [read_label(cell)]
    )


def _merged(labels: Sequence[Label], block: Label) -> Label:
    """Return what a line's heading cells and its block say together."""
    numbered = max(labels, key=lambda label: (label.number is not None, label.measured))
    kind = next((label.kind for label in labels[::-1] if label.kind), None)
    own_axis = next((label.axis for label in labels if label.axis), None)
    if block.kind is Kind.DIAGONAL or (kind is None and numbered.number):
        kind = block.kind
    return replace(
        numbered,
        kind=kind,
        axis=own_axis or block.axis,
        unit=next((label.unit for label in (*labels[::-1], block) if label.unit), None),
        name=next((label.name for label in labels[::-1] if label.name), ""),
        words=frozenset().union(*(label.words for label in (*labels, block))),
    )


def _transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def _side_by_side(reading: Reading, grid: Grid) -> Grid:
    """Where a table of heights follows one of half-breadths, each with stations in rows, join the two."""
    corner = next(
        (fold(row[0].text) for row in grid if any(cell.text for cell in row[1:]) and row[0].text), ""
    )
    heads = [
        at
        for at, row in enumerate(grid)
        if fold(row[0].text) == corner and not reading.sheet.is_number(row[0])
    ]
    if len(heads) < 2:
        alone = grid[0][0].text and not any(cell.text for cell in grid[0][1:])
        heads = [1] if alone else []
    if not heads:
        return grid
    alike = len({tuple(cell.text for cell in grid[at]) for at in heads}) == 1
    if alike and len(heads) > 1 and not _titled(grid, heads[1]):
        return [row for at, row in enumerate(grid) if at not in heads[1:]]  # repeated on each page
    joined: Grid = []
    for head, following in zip(heads, [*heads[1:], len(grid)], strict=True):
        rows = grid[head : following - (following < len(grid) and _titled(grid, following))]
        title = grid[head - 1][0] if _titled(grid, head) else rows[0][0]._replace(text="")
        blank = title._replace(text="")
        rows = [[blank, title, *[blank] * (len(rows[0]) - 2)], *rows]
        if joined and [row[0].text for row in rows] != [row[0].text for row in joined]:
            raise reading.sheet.error(grid[head][0], "this block should list the same stations as the first")
        joined = [old + new[1:] for old, new in zip(joined, rows, strict=True)] if joined else rows
    return joined


def _titled(grid: Grid, head: int) -> bool:
    return (
        head > 0
        and not any(cell.text for cell in grid[head - 1][1:])
        and read_label(grid[head - 1][0]).is_known
    )


def _stations_in_rows(reading: Reading, grid: Grid) -> bool:
    if reading.keys.layout:
        return reading.keys.layout == "stations-in-rows"
    start = next(at for at, row in enumerate(grid) if any(cell.text for cell in row[1:]))
    across = [cell for row in grid[start : start + 2] for cell in row[1:]]
    down = [cell for row in grid[start + 1 :] for cell in row[:2]]
    votes = _line_votes(grid[start][1:]) - _line_votes([row[0] for row in grid[start + 1 :]])
    votes = votes or _line_votes(across) - _line_votes(down)
    if votes:
        return votes > 0
    # A hull narrows toward both ends, but seldom toward her deck.
    offsets = np.array([[_rough(cell) for cell in row[1:]] for row in grid[start + 1 :]])
    by_row, by_column = _hump(offsets.max(axis=1)), _hump(offsets.max(axis=0))
    corner = read_label(grid[start][0])
    if abs(by_row - by_column) > _CLEAR_HUMP:
        in_rows = by_row > by_column
    else:
        spans = [
            np.ptp([_rough(cell) for cell in cells])
            for cells in ([r[0] for r in grid[start + 1 :]], grid[start][1:])
        ]
        if corner.axis != "x" or max(spans) < 2.0 * min(spans):
            raise reading.error(
                'it is not clear which way the table runs; set hull.layout = "stations-in-rows" or '
                '"stations-in-columns".',
                "layout",
            )
        in_rows = spans[0] > spans[1]
    reading.estimate(
        "layout", "stations-in-rows" if in_rows else "stations-in-columns", "from the table's shape"
    )
    return bool(in_rows)


def _line_votes(cells: Sequence[Cell]) -> int:
    """Count the headings that name lines of the plan, less those that name stations."""
    votes = 0
    for cell in cells:
        label = read_label(cell)
        if (label.kind is Kind.STATION and label.number) or (end_named(cell) and not label.is_known):
            votes -= 1
        elif label.kind or (label.axis and not is_blank(cell.text)):
            votes += label.kind is not Kind.STATION and label.words != {"z"}
    if cells and cells[0].text.lower() == "x":  # after the station numbers, and not a mark for "no offset"
        votes += cells[0].line == cells[-1].line or cells[0].column == cells[-1].column
    return votes


def _rough(cell: Cell) -> float:
    """Return a cell's size well enough to see the table's shape."""
    point, comma = readings(cell.text)
    found = [value for value in (cell.stored, point, comma, feet_and_inches(cell.text)) if value is not None]
    return min(map(abs, found), default=0.0)


def _hump(breadths: np.ndarray) -> float:
    return float(1.0 - max(breadths[0], breadths[-1]) / breadths.max()) if breadths.any() else 0.0
