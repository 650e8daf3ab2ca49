"""Tables with one record a row: find the columns by their headings, and read them in SI."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES
from meltemi.formats.numbers import is_blank
from meltemi.formats.table import Sheet
from meltemi.formats.text import fold
from meltemi.formats.units import UNITS, is_unit, split_unit, unit_name, units_in_prose

_HEADING_ROWS = 60  # how far down the headings may stand


@dataclass(frozen=True)
class Column:
    """One column under its heading."""

    sheet: Sheet
    heading: Cell
    unit: str | None  # as the heading, or a row of units under it, gives it
    cells: Sequence[Cell]

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]

    def numbers(self, blank: float | None = None) -> FloatArray:
        """Return the numbers as written. An empty cell gives ``blank``, or is an error without it."""
        return np.array([self.sheet.number(cell, blank) for cell in self.cells], dtype=float)

    def refuse_other_unit_in_title(self, quantity: str, assumed: str, key: str) -> None:
        """Refuse to assume a unit where the lines above the headings name another: they may mean this column."""
        sizes, top = UNITS[quantity], (*self.sheet.rows[:_HEADING_ROWS], *self.sheet.comments[:_HEADING_ROWS])
        for cell in (cell for row in top if row.line < self.heading.line for cell in row):
            for word, unit, _ in units_in_prose(cell.text, sizes):
                if sizes[unit] != sizes[assumed] and len(unit) > 1 and unit != "in":
                    message = f"this names {word!r}, but the headings give no unit; set {self.sheet.key(key)}"
                    raise self.sheet.error(cell, message, key)

    def measures(self, quantity: str, default_unit: str, blank: float | None = None) -> FloatArray:
        """Return the values in SI, taking the unit from the heading if it has one."""
        unit = self.unit or default_unit
        if unit not in UNITS[quantity]:
            known = {size: name for name, size in reversed(UNITS[quantity].items())}
            raise self.sheet.error(
                self.heading,
                f"{unit!r} in the heading {self.heading.text!r} is not a unit of {quantity} that we know; "
                f"use one of {', '.join(reversed(known.values()))}",
            )
        return np.array([self.sheet.measure(cell, quantity, unit, blank) for cell in self.cells], dtype=float)


def find_heading(
    sheet: Sheet, names: Mapping[str, Collection[str]], required: Collection[str]
) -> tuple[Row, dict[str, int]] | None:
    """Return the first row that has all the required headings, and the index of each heading in it."""
    meanings = {_squeezed(label): name for name, labels in names.items() for label in (name, *labels)}
    for row in (*sheet.rows[:_HEADING_ROWS], *sheet.comments[:_HEADING_ROWS]):
        found: dict[str, list[int]] = {}
        for index, cell in enumerate(row):
            name = meanings.get(_squeezed(split_unit(cell.text)[0])) or meanings.get(_squeezed(cell.text))
            if name:
                found.setdefault(name, []).append(index)
        if found and all(name in found for name in required):
            for name, (first, *others) in found.items():
                if others and name in required:
                    twins = f"{row[first].text!r} and {row[others[0]].text!r}"
                    raise sheet.error(row[others[0]], f"{twins} both head a column of {name}; rename one")
            return row, {name: indices[0] for name, indices in found.items()}
    return None


def read_columns(
    sheet: Sheet, names: Mapping[str, Collection[str]], required: Collection[str]
) -> dict[str, Column]:
    """Return the columns that are present, by name; ``names`` lists the other headings of each.

    Headings match in any case, with or without accents, punctuation and units. Other columns, rows above the
    headings, repeated headings, and lines of words alone at the foot are passed over.
    """
    heading = find_heading(sheet, names, required)
    if heading is None:
        first = max(sheet.rows[:5], key=len)
        raise InputError(
            f"{sheet.name}: no row has the headings {', '.join(required)}; "
            f"line {first.line} has {', '.join(first.texts)[:120]!r}"
        )
    header, indices = heading
    rows = [row for row in sheet.rows if row.line > header.line and row.texts != header.texts]
    units = {name: split_unit(header[index].text)[1] for name, index in indices.items()}
    if rows and _is_row_of_units(rows[0]):
        under = rows.pop(0)
        for name, index in indices.items():
            if not is_blank(unit := unit_name(under.cell(index).text)):
                units[name] = unit
    rows = [row for row in rows if not row.is_rule]
    while rows and _is_remark(sheet, rows[-1], len(header), max(indices[name] for name in required)):
        rows.pop()
    if not rows:
        raise sheet.error(header[0], "there are no rows under these headings")
    rows = [_fitted(sheet, row, header) for row in rows]
    return {
        name: Column(sheet, header[index], units[name], [row.cell(index) for row in rows])
        for name, index in indices.items()
    }


def _squeezed(label: str) -> str:
    return fold(label[:200]).replace(" ", "")


def _is_row_of_units(row: Row) -> bool:
    units = [cell.text for cell in row if not is_blank(cell.text.strip("()[]"))]
    bracketed = all(text[0] in "([" for text in units)
    return bool(units) and (
        bracketed
        or (len(units) > 1 and all(map(is_unit, units[1:])))
        or (is_unit(units[0]) and not any(map(str.isdigit, "".join(units))))
    )


def _is_remark(sheet: Sheet, row: Row, width: int, last_required: int) -> bool:
    """Say whether a row at the foot is only words. One that may be a record is kept, to be read or refused."""
    numeric = list(map(sheet.is_measure, row))
    if sheet.separator == SPACES and len(row) != width:
        return not (numeric[0] or numeric[-1] or any(map(all, pairwise(numeric))))
    return not any(numeric) and len(row) <= last_required


def _fitted(sheet: Sheet, row: Row, header: Row) -> Row:
    """Return a row no longer than the headings, or refuse it: its cells would be under the wrong ones."""
    extra = len(row) - len(header)
    if extra <= 0:
        return row
    if sheet.separator == SPACES:
        words = next((index for index, cell in enumerate(row) if not sheet.is_number(cell)), len(row))
        name = row[words : words + extra + 1]
        if len(name) > extra and words < len(header) and not sheet.is_number(name[-1]):
            joined = name[0]._replace(text=" ".join(cell.text for cell in name))
            return Row((*row[:words], joined, *row[words + extra + 1 :]))
    if sheet.separator in (",", SPACES) and any(map(sheet.is_number, row[len(header) :])):
        raise sheet.error(
            row[len(header)],
            f"this row has {len(row)} cells under {len(header)} headings; "
            "put quotation marks round any name or number that holds the separator",
        )
    return row
