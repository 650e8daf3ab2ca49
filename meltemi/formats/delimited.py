"""Text to rows of cells: find the separator, and split by it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.formats.cells import Cell, Row, trimmed
from meltemi.formats.numbers import is_blank, looks_numeric

SPACES = " "
_GAPS = "  "  # two or more spaces, which leaves single ones inside names
_SEPARATORS = ("\t", ";", "|", ",", _GAPS, SPACES)  # a tie goes to the earlier
_SAMPLE_LINES = 80
# A word, with the fraction or the bracketed unit that belongs to it.
_WORD = re.compile(
    r'"[^"]*"|[1-9]\d{0,2} (?:\d{1,2}/\d{1,2}|[¼-¾⅐-⅞])(?!\S)|\S+(?: [(\[][^()\[\]]{0,30}[)\]])?'
)
_PHRASE = re.compile(r"\S+(?: \S+)*")
# "#1 genoa" and a spreadsheet's "#N/A" are data.
_COMMENT = re.compile(r"[ \t]*(?:#(?!\d|[A-Z/0]+[!?]|N/A)|!|//)+ ?")


def split_rows(text: str, name: str) -> tuple[list[Row], list[Row], str]:
    """Return the rows of a text, its comment lines split in the same way, and the separator."""
    if sum(map(text.count, "\n\t;,|")) > limits.TABLE_CELLS:
        raise too_many_cells(name)
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=([,;|\t ])"?[,;\t]*', lines[0], re.IGNORECASE)  # Excel's own hint
    if declared:
        lines[0] = ""
    commented = set()
    for index, line in enumerate(lines):
        if mark := _COMMENT.match(line):
            commented.add(index + 1)
            lines[index] = line[mark.end() :].replace('"', "")
    separator = declared[1] if declared else _find_separator(lines, commented)
    if (
        separator in (SPACES, _GAPS)
        and sum(len(line.split(maxsplit=limits.TABLE_CELLS)) for line in lines) > limits.TABLE_CELLS
    ):
        raise too_many_cells(name)
    rows = list(_split(lines, separator, name))
    if separator in (SPACES, _GAPS):
        rows, separator = _aligned(rows, lines), SPACES
    elif separator == "\t":
        rows = _without_padding_tabs(rows, lines)
    return (
        [row for row in rows if row.line not in commented],
        [row for row in rows if row.line in commented],
        separator,
    )


def too_many_cells(name: str) -> InputError:
    """Return the refusal of a table past the limit."""
    return InputError(f"{name} has more than {limits.TABLE_CELLS:,} cells, the most that a table may have")


def _find_separator(lines: list[str], commented: set[int]) -> str:
    """Return the separator that leaves the most digits in cells that are numbers."""
    numbered = (line for at, line in enumerate(lines, 1) if at not in commented and re.search(r"\d", line))
    sample = [line[:2000] for line in islice(numbered, _SAMPLE_LINES)] or [line[:2000] for line in lines[:5]]

    def digits_in_numbers(separator: str) -> int:
        rows = [row for line in sample for row in _split([line], separator, "") if len(row) > 1]
        return sum(
            sum(map(str.isdigit, cell.text)) for row in rows for cell in row if looks_numeric(cell.text)
        )

    present = [mark for mark in _SEPARATORS if any(mark in line.strip(" ") for line in sample)]
    scores = {mark: digits_in_numbers(mark) for mark in present}
    # Spaces also cut numbers out of titles and names, so they must win clearly.
    return max(present, key=lambda mark: scores[mark] * (0.8 if mark == SPACES else 1.0), default=";")


def _split(lines: list[str], separator: str, name: str) -> Iterator[Row]:
    if separator in (SPACES, _GAPS):
        pattern = _WORD if separator == SPACES else _PHRASE
        for number, line in enumerate(lines, 1):
            words = pattern.finditer(line)
            cells = [Cell(_unquoted(word[0]), number, column) for column, word in enumerate(words, 1)]
            if row := trimmed(cells):
                yield row
        return
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for texts in reader:
            if reader.line_num > number and any(text.count(separator) > 2 and "\n" in text for text in texts):
                raise csv.Error("a quotation mark is opened and not closed")
            if row := trimmed([Cell(_clean(text), number, column) for column, text in enumerate(texts, 1)]):
                yield row
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {number}: {error}") from None


def _clean(text: str) -> str:
    text = text.strip().strip("\u200b")
    if text[:1] == "'" and text[1:2] in tuple("=+-@"):
        return text[1:]  # guarded against being taken for a formula
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _unquoted(word: str) -> str:
    return word[1:-1].strip() if len(word) > 1 and word[0] == word[-1] == '"' else word


def _is_data(row: Row) -> bool:
    return 2 * sum(looks_numeric(cell.text) or is_blank(cell.text) for cell in row) > len(row) > 1


def _aligned(rows: list[Row], lines: list[str]) -> list[Row]:
    """Put back the empty cells of a table whose columns are lined up with spaces."""
    if len({len(row) for row in rows[1:]}) < 2:
        return rows
    data = [row for row in rows if _is_data(row)]
    width = max(map(len, data), default=0)
    if all(len(row) == width for row in data):
        return rows

    def spans(row: Row) -> Iterator[tuple[int, int]]:
        line, end = lines[row.line - 1].expandtabs(), 0
        for cell in row:
            start = line.find(cell.text, end)
            end = start + len(cell.text)
            yield start, end

    columns: list[tuple[int, int]] = []
    for start, end in sorted({span for row in data for span in spans(row)}):
        if columns and start < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(end, columns[-1][1]))
        else:
            columns.append((start, end))
    if len(columns) * len(rows) > limits.TABLE_CELLS:
        return rows

    def placed(row: Row) -> Row | None:
        texts, index = [""] * len(columns), 0
        for cell, (start, end) in zip(row, spans(row), strict=True):
            while index < len(columns) and columns[index][1] <= start:
                index += 1
            if index == len(columns) or end <= columns[index][0]:
                return None
            texts[index] = cell.text
            index += 1
        return trimmed([Cell(text, row.line, column) for column, text in enumerate(texts, 1)])

    moved = {row.line: placed(row) for row in rows}
    headed = any(len(row) == len(columns) for row in rows)
    if not (headed and all(moved[row.line] for row in data)):
        return rows
    return [moved[row.line] or row for row in rows]


def _without_padding_tabs(rows: list[Row], lines: list[str]) -> list[Row]:
    """Drop the empty cells of a table in which extra tabs only line the columns up."""
    if not any("\t\t" in line for line in lines):
        return rows
    data = [row for row in rows if _is_data(row)]
    filled = {sum(bool(cell.text) for cell in row) for row in data}
    heading = [row for row in rows if data and row.line < data[0].line][-1:]
    same_tabs = len({lines[row.line - 1].count("\t") for row in heading + data}) == 1
    if same_tabs or len(filled | {sum(bool(cell.text) for cell in row) for row in heading}) != 1:
        return rows
    return [Row(cell for cell in row if cell.text) for row in rows]
