"""A report on A4, set by Typst. Its text goes in as data, so that none of it is read as markup."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import typst

from meltemi.base.style import shortened
from meltemi.output.page import Block, Bullets, Document, Picture, Table, Verdict, tone

_WIDTH, _TALLEST = 510.0, 620.0  # points: between the margins of report.typ, and a figure's greatest height
_SIZES = (8.0, 7.5, 7.0, 6.5, 6.0)  # of a table's type, points
_CHARACTER, _PADDING = 0.6, 1.1  # the mean width of one, and a cell's two margins, in type sizes
_LONGEST_WORD, _UNBROKEN = 24, 14  # characters: a longer word may be broken, and a shorter cell is not
_KEPT_WHOLE = 24  # lines, roughly: a longer table may run over the page


def typeset(document: Document) -> bytes:
    """Return the PDF. Its font is matplotlib's, which has Latin, Greek and Cyrillic; the system's fill in."""
    data = {
        "title": document.title,
        "running_title": shortened(document.title, 70),
        "fields": list(document.fields.items()),
        "particulars": list(document.particulars.items()),
        "remarks": document.remarks,
        "footer": document.footer,
        "sections": [
            {"title": section.title, "blocks": [part for block in section.blocks for part in _parts(block)]}
            for section in document.sections
        ],
    }
    return typst.compile(
        (resources.files("meltemi.output") / "templates" / "report.typ").read_bytes(),
        font_paths=typst.Fonts(font_paths=[Path(mpl.get_data_path()) / "fonts" / "ttf"]),
        sys_inputs={"report": json.dumps(data)},
    )


def _parts(block: Block) -> Iterator[dict[str, Any]]:
    if isinstance(block, str):
        yield {"kind": "text", "text": block}
    elif isinstance(block, Verdict):
        yield {"kind": "verdict", "text": block.text, "tone": tone(block)}
    elif isinstance(block, Bullets):
        yield {"kind": "bullets", "items": list(block.items), "warning": block.warning}
    elif isinstance(block, Picture):
        svg, width, height = block.drawn
        yield {
            "kind": "picture",
            "svg": svg.decode(),
            "width": float(min(_WIDTH, 72.0 * width, _TALLEST * width / height)),
            "aspect": float(height / width),
            "caption": block.caption,
        }
    elif block.header:
        yield from map(_table, _narrow_enough(block))


def _narrow_enough(table: Table) -> Iterator[Table]:
    """Cut a table that is too wide for the smallest type into several, each with its first column."""
    least, count = _widths(table)[0] * _SIZES[-1], len(table.header)
    fitting = max(int(np.searchsorted(np.cumsum(least), _WIDTH)), 2)
    if fitting >= count:
        yield table
        return

    def columns(chosen: Sequence[int]) -> Table:
        header, *rows = ([row[at] for at in chosen if at < len(row)] for row in (table.header, *table.rows))
        return replace(table, header=list(map(str, header)), rows=rows)

    yield columns(range(fitting))
    rest = columns([0, *range(fitting, count)])
    yield from _narrow_enough(replace(rest, caption="Continued", text_columns=min(table.text_columns, 1)))


def _widths(table: Table) -> np.ndarray:
    """Return the width of each column in type sizes: the least, and that at which no cell is wrapped."""

    def longest_word(text: str) -> int:
        return min(max(map(len, text.split()), default=0), _LONGEST_WORD)

    widths = []
    for index, title in enumerate(table.header):
        cells = [str(row[index]) for row in table.rows if index < len(row)]
        whole = [len(cell) if len(cell) <= _UNBROKEN else longest_word(cell) for cell in cells]
        least = max([1.25 * longest_word(title), *whole])  # a heading is bold
        widths.append((least, max([least, 1.2 * min(len(title), _LONGEST_WORD), *map(len, cells)])))
    return _CHARACTER * np.array(widths).T + _PADDING


def _table(table: Table) -> dict[str, Any]:
    least, most = _widths(table)
    size = next((size for size in _SIZES if size * least.sum() <= 0.92 * _WIDTH), _SIZES[-1])
    spare = np.clip((_WIDTH / size - least.sum()) / max((most - least).sum(), 1e-9), 0.0, 1.0)
    count = len(table.header)
    return {
        "kind": "table",
        "caption": table.caption,
        "size": size,
        "shares": (least + spare * (most - least)).tolist(),
        "width": float(np.clip(1.1 * size * most.sum(), 0.6 * _WIDTH, _WIDTH)),
        "left": table.flush_left,
        "breakable": bool(len(table.rows) * max(size * most.sum() / _WIDTH, 1.0) ** 2 > _KEPT_WHOLE),
        "header": [_breakable(title) for title in table.header],
        "cells": [
            [_breakable(str(cell)), tone(cell) if isinstance(cell, Verdict) else ""]
            for row in table.rows
            for cell in [*row, *[""] * count][:count]
        ],
    }


def _breakable(text: str) -> str:
    """Let a word that no column could hold be broken."""
    return " ".join(
        "\u200b".join(word[at : at + _LONGEST_WORD] for at in range(0, len(word), _LONGEST_WORD))
        for word in text.split(" ")
    )
