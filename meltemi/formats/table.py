"""The one reader of tables: offsets, weights, polars, scatter tables and resistance curves."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.numbers import feet_and_inches, readings, split_measure
from meltemi.base.source import Source
from meltemi.base.units import MEASURES
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import split_rows
from meltemi.formats.numbers import is_blank, looks_numeric
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.text import decode, guess_encoding
from meltemi.formats.units import is_unit
from meltemi.formats.workbook import is_workbook, workbook_rows

_MANY_POINTS = 12  # so many numbers like 5.123, and none under 1000 written plainly, are decimals


@dataclass(frozen=True)
class Sheet:
    """The rows of a file that are not blank. Title rows are still among them."""

    name: str
    rows: Sequence[Row]
    comments: Sequence[Row] = ()  # lines that began with #, ! or //, without that mark
    separator: str | None = None  # None for a workbook
    decimal: str | None = None  # as the case states it
    table: str = ""  # the case table that names the file, for messages

    def key(self, name: str) -> str:
        """Return the full name of a key in the case table that names this file."""
        return f"{self.table}.{name}" if self.table else name

    def place(self, cell: Cell) -> str:
        """Return the file, line and column of a cell, as a message should begin."""
        if self.separator is not None:
            return f"{self.name}, line {cell.line}, column {cell.column}"
        from openpyxl.utils import get_column_letter

        return f"{self.name}, cell {get_column_letter(cell.column)}{cell.line}"

    def error(self, cell: Cell, message: str, key: str | None = None) -> InputError:
        """Return an error that names the place of a cell. ``key`` is without the table's name."""
        return InputError(f"{self.place(cell)}: {message}", key=self.key(key) if key else None)

    def is_number(self, cell: Cell) -> bool:
        """Say whether a cell holds a number, in any notation."""
        return cell.stored is not None or looks_numeric(cell.text)

    def is_measure(self, cell: Cell) -> bool:
        """Say whether a cell holds a number, with or without a unit after it."""
        return self.is_number(cell) or bool((own := split_measure(cell.text)) and is_unit(own[1]))

    def number(self, cell: Cell, blank: float | None = None) -> float:
        """Return the number in a cell. An empty one, or ``-``, gives ``blank``, or is an error without it."""
        if cell.stored is not None:
            return cell.stored
        if blank is not None and is_blank(cell.text):
            return blank
        point, comma = readings(cell.text)
        if point is not None and comma is not None and point != comma:
            return point if self._decimal_mark(cell, point, comma) == "." else comma
        stated = {".": point, ",": comma, None: comma if point is None else point}[self.decimal]
        if stated is not None:
            return stated
        if point is not None or comma is not None:
            raise self.error(
                cell, f"found {cell.text!r}, but {self.key('decimal')} is {self.decimal!r}", "decimal"
            )
        found = repr(cell.text[:60]) if cell.text else "an empty cell"
        raise self.error(cell, f"found {found} where a number should be")

    def measure(self, cell: Cell, quantity: str, unit: str, blank: float | None = None) -> float:
        """Return a cell's value in SI. ``unit`` holds unless the cell has its own: ``12 kg``, ``1-7-4``."""
        sizes = MEASURES[quantity]
        if cell.stored is None and not cell.text.replace(".", "").isdigit():
            if blank is not None and is_blank(cell.text):
                return blank
            if quantity == "length" and (length := feet_and_inches(cell.text)) is not None:
                return length
            if (own := split_measure(cell.text)) and own[1] in sizes:
                cell, unit = cell._replace(text=own[0]), own[1]
        return self.number(cell) * sizes[unit]

    def _decimal_mark(self, cell: Cell, point: float, comma: float) -> str:
        """Settle a number such as 1,250 from the rest of the file, or refuse it."""
        if self.decimal:
            return self.decimal
        mark = "," if "," in cell.text else "."
        evidence = self._evidence
        if len(evidence.marks) == 1:
            (decimal,) = evidence.marks
            # Among 0.985 and 1.125, a 1,250 is more likely a slip of the finger than a thousand.
            if decimal == mark or cell.column not in evidence.thousandths:
                return decimal
        elif evidence.fine_marks == {mark} or (mark == "." and self.separator == ","):
            return mark
        elif mark == "." and not evidence.marks:
            # Semicolons are how countries with a decimal comma save a table.
            continental = self.separator == ";" and evidence.doubtful < _MANY_POINTS
            if not continental and cell.column not in evidence.hundreds:
                return "."
        raise self.error(
            cell,
            f"{cell.text!r} is {point:g} if the decimal mark is a point and {comma:g} if it is a comma; "
            f'set {self.key("decimal")} = "." or ","',
            "decimal",
        )

    @cached_property
    def _evidence(self) -> "_Evidence":
        evidence = _Evidence(set(), set(), set(), set())
        for row in self.rows:
            for cell in row:
                if cell.stored is None:
                    evidence.add(cell)
        return evidence


@dataclass
class _Evidence:
    """What a file's other numbers say about its decimal mark."""

    marks: set[str]  # those that some number can only be read with
    fine_marks: set[str]  # those of numbers such as 0.985
    thousandths: set[int]  # columns with a number such as 0.985
    hundreds: set[int]  # columns with a number such as 985
    doubtful: int = 0

    def add(self, cell: Cell) -> None:
        own = split_measure(cell.text) if cell.text[-1:].isalpha() else None
        text = own[0] if own else cell.text
        if text.isdigit():
            if len(text) == 3:
                self.hundreds.add(cell.column)
            return
        point, comma = readings(text)
        if (point is None) != (comma is None):
            self.marks.add("," if point is None else ".")
            if re.fullmatch(r"-?0[.,]\d{3}", text):
                self.fine_marks.add(text[-4])
                self.thousandths.add(cell.column)
        elif point != comma:
            self.doubtful += 1


def read_table(
    source: Source, keys: TableFile | None = None, table: str = "", notes: Notes | None = None
) -> Sheet:
    """Return the cells of a text table or an xlsx workbook.

    ``keys`` settle what the file leaves open, and ``table`` is the case table that holds them, such as
    ``"hull"``. A guessed code page is listed in ``notes``.
    """
    limits.check(len(source.data), limits.TABLE_BYTES, f"bytes in the table {source.name}")
    keys = keys or TableFile()
    prefix = f"{table}." if table else ""
    comments: list[Row] = []
    if is_workbook(source):
        rows, title = workbook_rows(source, keys.sheet, f"{prefix}sheet")
        name, separator = f"{source.name}, sheet {title!r}", None
    else:
        encoding = keys.encoding or guess_encoding(source.data)
        text = decode(source, keys.encoding, f"{prefix}encoding")
        if notes is not None and not keys.encoding and not encoding.startswith("utf"):
            notes.estimate(f"{prefix}encoding", encoding, f"from the letters in {source.name}")
        rows, comments, separator = split_rows(text, source.name)
        name = source.name
    if not rows:
        raise InputError(f"{name} is empty; a table was expected")
    margin = min(next(index for index, cell in enumerate(row) if cell.text) for row in rows + comments)
    if margin:
        rows, comments = ([Row(row[margin:]) for row in part] for part in (rows, comments))
    return Sheet(name, rows, comments, separator, keys.decimal, table)
