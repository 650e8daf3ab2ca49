"""Holding the manual's tables to what the comparisons print.

A table that follows `<!-- printed by TOPIC -->` must have the numbers of each row, in order and to the digits shown,
on one line of that topic's output. The first column is passed over, and so is a cell in italics, which quotes someone
else's figure.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from validation import PICTURES

_NUMBER = re.compile(r"(?<![\w.])[-+]?\d+(?:\.\d+)?")


def drifted(topic: str, printed: str, docs: Path = PICTURES.parent) -> list[str]:
    """Return the rows that the output does not bear out, each with its page."""
    lines = [[float(each) for each in _NUMBER.findall(line)] for line in printed.splitlines()]
    return [
        f"{page.relative_to(docs)}: {row}"
        for page in sorted(docs.rglob("*.md"))
        for row in _rows(page.read_text(encoding="utf-8"), topic)
        if not any(_holds(line, _figures(row)) for line in lines)
    ]


def _rows(text: str, topic: str) -> Iterator[str]:
    for table in re.findall(rf"<!-- printed by {topic} -->\s*((?:\|.*\n)+)", text):
        yield from table.splitlines()[2:]


def _figures(row: str) -> list[str]:
    cells = (cell.strip() for cell in row.replace("−", "-").split("|")[2:])
    return [
        figure for cell in cells if not re.fullmatch(r"\*[^*].*\*", cell) for figure in _NUMBER.findall(cell)
    ]


def _holds(line: list[float], figures: list[str]) -> bool:
    """The last digit may differ by one, as it can from one processor to another."""
    rest = iter(line)
    return all(
        any(abs(value - float(figure)) <= 1.001 * 10.0 ** -len(figure.partition(".")[2]) for value in rest)
        for figure in figures
    )
