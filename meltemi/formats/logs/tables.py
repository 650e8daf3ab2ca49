"""Tables with named columns, among them Expedition's logs in their dense and their sparse form."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress

from meltemi.base.errors import InputError
from meltemi.formats.logs import rows
from meltemi.formats.logs.clock import Clock, from_days, from_epoch
from meltemi.formats.logs.headings import Headings, is_row_of_units, split
from meltemi.formats.logs.rows import CHANNELS, DAY, FIRST_DATE, Row, Tally, empty_row
from meltemi.formats.numbers import is_blank, readings
from meltemi.formats.options.log_file import LogFile
from meltemi.formats.units import split_unit

_PORT = frozenset({"-1", "-1.0", "-1,0", "p", "port", "l", "left"})
_SPREADSHEET_DAYS = (30_000.0, 73_000.0)  # 1982 to 2099
_USUALLY_WHOLE = 10  # rows, after which a short one is damaged, and not merely without its last empty cells
_WORD = re.compile(r"[^\W\d]{3}")


def read_table(
    lines: Iterable[str], tally: Tally, separator: str, options: LogFile, clock: Clock
) -> Iterator[Row]:
    """Yield a row for each line under the headings, which may come again, and changed."""
    layout: _Layout | None = None
    for cells in split(lines, separator):
        if layout is not None:
            try:
                if row := layout.row(cells):
                    yield row
                continue
            except InputError:
                raise
            except ValueError:
                pass
        if not "".join(cells).strip() or (layout and layout.take_note(cells)):
            continue
        headings = Headings.of(cells, options) if _WORD.search("".join(cells)) else None
        if headings and headings.is_of_a_log:
            layout = _Layout(headings, options, tally, clock, layout)
        elif layout and not cells[0].startswith(("#", "!")):
            tally.damage()


class _Layout:
    """Reads the lines under one row of headings."""

    def __init__(
        self, headings: Headings, options: LogFile, tally: Tally, clock: Clock, earlier: "_Layout | None"
    ) -> None:
        self._headings, self._options, self._tally, self._clock = headings, options, tally, clock
        columns = headings.columns
        for name, heading in options.columns.model_dump(exclude_none=True).items():
            if name not in columns:
                tally.warnings.append(f"{tally.name} has no column headed '{heading}'.")
        self._set_units(())
        self._time, self._date = columns.get("time", columns.get("date")), columns.get("date")
        self._tack = columns.get("tack")
        self._expedition = headings.label("time") == "utc" and "boat" in columns
        self._sparse: dict[str, int] = {}  # from Expedition's numbers for its channels, to columns
        self._numbers: Callable[[float], float] | None = None
        self._whole = 0  # rows of late with every cell
        self._count: int = earlier._count if earlier else 0
        if self._expedition:
            tally.kind = "Expedition"
        if self._time is None:
            tally.warnings.append(
                f"{tally.name} has no column of times, so each row is taken as a steady minute."
            )

    def _set_units(self, units: Sequence[str]) -> None:
        sizes = self._headings.sizes(self._options, self._tally.name, units)
        self._fields = [(CHANNELS.index(name), self._headings.columns[name], sizes[name]) for name in sizes]

    def take_note(self, cells: list[str]) -> bool:
        """Take a row of units or of Expedition's channel numbers, and say whether it was one."""
        if self._expedition and cells[0].strip() == "!boat" and any(each.strip().isdigit() for each in cells):
            self._sparse = {number.strip(): index for index, number in enumerate(cells) if index > 1}
        elif is_row_of_units(cells):
            self._set_units(cells)
        else:
            return False
        return True

    def row(self, cells: list[str]) -> Row | None:
        """Return the readings of a line, None if they are another boat's, or raise ValueError."""
        width = len(self._headings.cells)
        if self._expedition and int(cells[self._headings.columns["boat"]]) != 0:
            return None
        if self._sparse:
            pairs, cells = zip(cells[2::2], cells[3::2], strict=False), cells[:2] + [""] * (width - 2)
            for number, value in pairs:
                if self._sparse.get(number, width) < width:
                    cells[self._sparse[number]] = value
        elif len(cells) < width:
            whole, self._whole = self._whole, self._whole // 2
            if not self._expedition and (len(cells) < 2 or whole >= _USUALLY_WHOLE):
                raise ValueError("cut short")
            cells = cells + [""] * (width - len(cells))
        elif any(map(str.strip, cells[width:])):
            raise ValueError("two lines run together, or a cell that holds the separator")
        else:
            self._whole += 1

        row = empty_row()
        for channel, index, size in self._fields:
            if text := cells[index]:
                try:
                    row[channel] = float(text) * size
                except ValueError:
                    row[channel] = _number(text) * size
        row[rows.TIME] = self._when(cells)
        if self._tack is not None and cells[self._tack].strip().lower() in _PORT:
            for channel in (rows.AWA, rows.TWA):
                if 0.0 < row[channel] < 180.0:
                    row[channel] *= -1.0
        return row

    def _when(self, cells: list[str]) -> float:
        if self._time is None:
            self._count += 1
            return 120.0 * self._count  # a minute apart, so that none is compared with the one before
        text = cells[self._time].strip()
        if ":" in text or "T" in text:
            if self._date not in (None, self._time) and len(text) < 18:
                text = f"{cells[self._date or 0].strip()} {text}"
            return self._clock.read(text)
        number = _number(text)
        if not 0.0 <= number < math.inf:
            raise ValueError("no time")
        self._numbers = self._numbers or self._reader_of(number, text)
        return self._numbers(number)

    def _reader_of(self, first: float, text: str) -> Callable[[float], float]:
        """Tell from a column's first number and its heading what its numbers count."""
        heading = self._headings.cells[self._time or 0]
        label, unit = self._headings.label("time"), split_unit(heading)[1]
        fraction = len(re.split("[.,]", text + ".")[1])
        if self._expedition or (_SPREADSHEET_DAYS[0] < first < _SPREADSHEET_DAYS[1] and fraction > 3):
            return from_days
        with suppress(ValueError):
            from_epoch(first)
            return from_epoch
        step = 60.0 if "min" in label else 1.0
        counted = "min" in label or unit in ("s", "sec", "seconds") or label in ("t", "seconds", "elapsed")
        if not counted and first > 0.0 and len(text.partition(".")[0]) in (4, 6):  # 1345 may be 13:45
            raise InputError(
                f"{self._tally.name}, line {self._tally.lines}: '{text}' under '{heading}' is no time that we can "
                "read. Write it like 2024-07-16 13:45:17, or head the column 'time (s)' if it counts seconds."
            )
        return lambda number: min(step * number, FIRST_DATE - DAY)


def _number(text: str) -> float:
    """Read what `float` does not: a decimal comma, a sign of degrees, or a mark for no value."""
    text = text.strip()
    with suppress(ValueError):
        return float(text.replace(",", "."))
    if is_blank(text) or text.startswith("#"):
        return math.nan
    point, comma = readings(text)
    if (value := point if comma is None else comma) is None:
        raise ValueError("not a number")
    return value
