"""Holding the manual's figures to what the comparisons print.

A marker covers the table, paragraph or list that follows it, as far as the next blank line.

    <!-- printed by TOPIC: SECTION -->   its numbers are those of that section of the output, one for one and in order
    <!-- printed by TOPIC -->            an excerpt: the numbers of each row stand in order on one line of the output
    <!-- held by PATH -->                its numbers are the tolerances and expected values of the tests there
    <!-- given -->                       its numbers are inputs, or someone else's

A section is a line that starts with `SECTION:`. Its numbers follow that colon or, where indented lines come next, the
first colon of each of those. In the manual, code and italics are passed over, and so are a table's first column and any
column whose heading is in italics.
"""

import re
from collections.abc import Collection, Iterator
from itertools import takewhile, zip_longest
from pathlib import Path

from validation import PICTURES

_PROJECT = PICTURES.parent.parent
_MARKED = re.compile(r"^<!-- *((?:printed by|held by|given)\b.*?) *-->\n*((?:.+\n?)*)", re.MULTILINE)
_PRINTED_BY = re.compile(r"printed by (\w+)(?:: (.+))?")
_NUMBER = re.compile(r"(?<![\w.])(?<![A-Za-z]-)[-+]?\d+(?:\.\d+)?")  # not that of S175 or YD-41
_ITALICS = re.compile(r"(?<!\*)\*[^*]+\*(?!\*)")
_CODE_OR_ADDRESS = re.compile(r"`[^`]*`|\]\([^)]*\)")


def drifted(topic: str, printed: str, docs: Path | None = None) -> list[str]:
    """Return the rows that a topic's output does not bear out, each with its page: in a folder, or the whole manual."""
    stale = []
    for page, marker, block in _marked(docs):
        match = _PRINTED_BY.fullmatch(marker)
        if match and match[1] == topic:
            rows = _unlike(block, printed, match[2]) if match[2] else _on_no_line(block, printed)
            stale += [f"{page}: {row}" for row in rows]
    return stale


def stray_markers(topics: Collection[str], docs: Path | None = None) -> list[str]:
    """Return the markers that would check nothing: they name no topic or test, or cover no number."""

    def is_sound(marker: str, block: str) -> bool:
        if match := _PRINTED_BY.fullmatch(marker):
            return match[1] in topics and any(figures for _, figures in _rows(block))
        return marker == "given" or (_PROJECT / marker.removeprefix("held by ")).exists()

    return [
        f"{page}: <!-- {marker} -->" for page, marker, block in _marked(docs) if not is_sound(marker, block)
    ]


def unmarked(text: str) -> list[str]:
    """Return a page's tables that have no marker, and such paragraphs as have a decimal fraction or a per cent."""
    blocks = _MARKED.sub("", text).split("\n\n")
    return [
        block
        for block in map(str.strip, blocks)
        if re.search(r"^\||\d\.\d|\d ?%", _CODE_OR_ADDRESS.sub("", block), re.MULTILINE)
    ]


def _marked(docs: Path | None) -> Iterator[tuple[str, str, str]]:
    pages = [_PROJECT / "README.md", *PICTURES.parent.rglob("*.md")] if docs is None else docs.rglob("*.md")
    for page in sorted(pages):
        for marker, block in _MARKED.findall(page.read_text(encoding="utf-8")):
            yield page.relative_to(docs or _PROJECT).as_posix(), marker, block


def _rows(block: str) -> list[tuple[str, list[str]]]:
    """Return each row of a table, or a paragraph as one row, with its figures."""
    if not block.startswith("|"):
        return [(" ".join(block.split()), _figures(block))]
    headings, _, *rows = block.splitlines()
    ours = [
        at for at, each in enumerate(headings.split("|")) if at > 1 and not _ITALICS.fullmatch(each.strip())
    ]
    return [
        (row, _figures(" ".join(cell for at, cell in enumerate(row.split("|")) if at in ours)))
        for row in rows
    ]


def _figures(text: str) -> list[str]:
    plain = _ITALICS.sub("", _CODE_OR_ADDRESS.sub("", text)).replace("−", "-")
    return _NUMBER.findall(re.sub(r"(?<=\d),(?=\d{3})", "", plain))


def _section(printed: str, title: str) -> list[str] | None:
    lines = iter(printed.splitlines())
    for line in lines:
        if line.startswith(f"{title}:"):
            rows = list(takewhile(lambda each: each.startswith(" "), lines)) or [line]
            return [number for row in rows for number in _NUMBER.findall(row.partition(":")[2])]
    return None


def _unlike(block: str, printed: str, title: str) -> Iterator[str]:
    values = _section(printed, title)
    if values is None:
        yield f"no section {title!r} is printed"
        return
    for row, figures in _rows(block):
        own, values = values[: len(figures)], values[len(figures) :]
        if not all(value and _rounds_to(value, figure) for figure, value in zip_longest(figures, own)):
            yield f"{row} where {title!r} has {' '.join(own) or 'no more'}"
    if values:
        yield f"{title!r} also has {' '.join(values)}"


def _unit(number: str) -> float:
    return 10.0 ** -len(number.partition(".")[2])


def _rounds_to(value: str, figure: str) -> bool:
    """A count is exact. Another value may be out by one in its last printed digit, as between processors."""
    slack = _unit(value) if "." in value else 0.0
    allowed = slack if _unit(value) == _unit(figure) else _unit(figure) / 2.0 + slack
    return _unit(value) <= _unit(figure) and abs(float(value) - float(figure)) <= 1.001 * allowed


def _on_no_line(block: str, printed: str) -> Iterator[str]:
    lines = [_NUMBER.findall(line) for line in printed.splitlines()]
    for row, figures in _rows(block):
        if not any(_holds(line, figures) for line in lines):
            yield row


def _holds(line: list[str], figures: list[str]) -> bool:
    rest = iter(line)
    return all(any(_rounds_to(value, figure) for value in rest) for figure in figures)
