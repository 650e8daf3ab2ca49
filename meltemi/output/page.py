"""What a report is made of, and its rendering as one self-contained page. All text is escaped."""

import base64
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Self

import jinja2
import xarray as xr
from matplotlib.figure import Figure

from meltemi.base.notes import Notes
from meltemi.base.style import figure_bytes
from meltemi.base.version import __version__


@dataclass(frozen=True)
class Verdict:
    """A finding in plain words: a coloured box as a block, a coloured cell in a table."""

    text: str
    passed: bool | None  # None: neither, but worth attention

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Table:
    """Cells are finished text (see `number`) or verdicts. The first `text_columns` are set flush left."""

    header: Sequence[str]
    rows: Sequence[Sequence[str | Verdict]]
    caption: str = ""
    text_columns: int = 1

    @classmethod
    def of_columns(
        cls, columns: Mapping[str, Iterable[str | Verdict]], caption: str = "", text_columns: int = 1
    ) -> Self:
        """Make a table from the cells under each heading."""
        return cls(list(columns), list(zip(*columns.values(), strict=True)), caption, text_columns)

    @property
    def flush_left(self) -> list[int]:
        """The text columns, and any that repeats the heading of one, as where a list is folded in two."""
        return [index for index, title in enumerate(self.header) if title in self.header[: self.text_columns]]


@dataclass(frozen=True)
class Picture:
    figure: Figure
    caption: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


Block = str | Verdict | Table | Picture | Bullets  # a str is a paragraph


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    """The warnings follow the first section and the estimates come last; `render` adds both."""

    title: str
    sections: Sequence[Section]
    picture: Figure  # becomes COMMAND.png
    summary: Table  # printed in the terminal: keep it short
    files: dict[str, bytes] = field(default_factory=dict)  # further outputs, by file name


def number(value: Any, decimals: int = 2, *, sign: bool = False) -> str:
    """Format a figure for a table; what was not computed is a dash."""
    figure = float(value)
    if math.isnan(figure):
        return "–"
    return f"{round(figure, decimals) + 0.0:{'+' if sign else ''}.{decimals}f}"


def numbers(values: Iterable[Any], decimals: int = 2, *, sign: bool = False) -> list[str]:
    """Format a row or a column of figures."""
    return [number(value, decimals, sign=sign) for value in values]


@dataclass(frozen=True)
class Outputs:
    dataset: xr.Dataset
    report: Report
    files: dict[str, bytes]  # by file name


def render(report: Report, notes: Notes, remarks: str = "") -> bytes:
    """Return the HTML page. `remarks` is the user's own text from the case."""
    return _template().render(report=report, notes=notes, remarks=remarks, version=__version__).encode()


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("meltemi.output"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: "text" if isinstance(block, str) else type(block).__name__
    environment.filters["svg"] = lambda figure: base64.b64encode(figure_bytes(figure, "svg")).decode()
    return environment.get_template("page.html")
