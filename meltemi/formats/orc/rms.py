"""ORC's RMS file: a line a certificate, in columns of fixed width under a line of headings.

Names start where their headings do. Numbers are set to the right, and may start before theirs.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.formats.cells import Cell, Row
from meltemi.formats.delimited import SPACES, too_many_cells
from meltemi.formats.table import Sheet

_HEADING = re.compile(r"^(?=[^\n]* IMSL )[^\n,;\t|]* BMAX [^\n,;\t|]*$", re.MULTILINE)
_ISSUED = re.compile(r"\d\d \d\d \d{4} [ \d]\d:\d\d:\d\d")
_DATE, _FIRST_NUMBER = "DD_MM_yyYY", "LOA"


class _Word(NamedTuple):
    text: str
    start: int
    end: int


def is_rms_heading(text: str) -> bool:
    return _HEADING.search(text, 0, 20_000) is not None


def rms_sheet(text: str, name: str) -> Sheet:
    """Return the file as a table, with the headings as its first row."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    first = next((index for index, (_, line) in enumerate(lines) if _HEADING.match(line)), None)
    if first is None or _FIRST_NUMBER not in lines[first][1].split():
        raise InputError(f"{name} has no line of headings with {_FIRST_NUMBER}, IMSL and BMAX.")
    number, heading = lines[first]
    words = _words(heading)
    if len(words) * len(lines) > limits.TABLE_CELLS:
        raise too_many_cells(name)
    rows = [(number, [word.text for word in words])]
    rows += [(number, _texts(line, words)) for number, line in lines[first + 1 :] if line != heading]
    cells = [Row(Cell(text, line, column) for column, text in enumerate(row, 1)) for line, row in rows if row]
    return Sheet(name, cells, separator=SPACES, decimal=".")


def _words(line: str, start: int = 0) -> tuple[_Word, ...]:
    return tuple(_Word(match[0], *match.span()) for match in re.compile(r"\S+").finditer(line, start))


def _texts(line: str, headings: Sequence[_Word]) -> list[str]:
    names = [word.text for word in headings]
    count = names.index(_FIRST_NUMBER)
    # A name with letters of several bytes moves all that follows it, and the date of issue tells by how much.
    issued = _ISSUED.search(line) if _DATE in names else None
    shift = issued.start() - headings[names.index(_DATE)].start if issued else 0
    numbers_start = issued.end() if issued else headings[count].start
    edges = [word.start for word in headings[:count]] + [numbers_start]
    texts = [line[start:end].strip() for start, end in pairwise(edges)]
    if shift:
        _mend_shifted(line[:numbers_start], names[:count], edges, shift, texts)
    numbers, under = _words(line, numbers_start), [word.start + shift for word in headings[count:]]
    if len(numbers) < len(under):
        numbers = tuple(part for word in numbers for part in _parted(word, under))
    if len(numbers) >= len(under):
        return texts + [word.text for word in numbers]
    found = [""] * len(under)
    for word in numbers:
        at = max(bisect_right(under, (word.start + word.end) / 2.0 + 0.5) - 1, 0)
        found[at] = f"{found[at]} | {word.text}" if found[at] else word.text  # two in one place are no number
    while found and not found[-1]:
        found.pop()
    return texts + found


def _parted(word: _Word, starts: list[int]) -> list[_Word]:
    """Part a number that starts with its heading and fills its column from the one that follows it."""
    cuts = starts[bisect_left(starts, word.start) : bisect_left(starts, word.end)]
    if cuts[:1] != [word.start]:
        return [word]
    return [
        _Word(word.text[start - word.start : end - word.start], start, end)
        for start, end in pairwise([*cuts, word.end])
    ]


def _mend_shifted(line: str, names: list[str], edges: list[int], shift: int, texts: list[str]) -> None:
    """Find the two numbers among the names of a line whose columns have moved."""
    if "CREW" in names:
        at = names.index("CREW")
        texts[at] = line[edges[at] + shift : edges[at + 1] + shift].strip()
    if "YEAR" in names:
        at = names.index("YEAR")
        year = re.search(
            r"(?:18|19|20)\d\d", line[max(edges[at] - abs(shift), 0) : edges[at + 1] + abs(shift)]
        )
        texts[at] = year[0] if year else ""
