"""What a report is made of, and its rendering as one self-contained page. All text is escaped."""

import base64
import datetime
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import xarray as xr
from matplotlib.figure import Figure

from meltemi.base.notes import Notes
from meltemi.base.style import figure_bytes
from meltemi.base.version import __version__
from meltemi.output.labels import estimate_row, in_words

if TYPE_CHECKING:
    import jinja2

_OF_THE_INPUT = re.compile(
    r"\b(?:is|are) (?:not used here|overridden): "
)  # such a warning puts no figure in doubt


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
    hints: Sequence[str] = ()  # for each row, shown on a screen when it is pointed at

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


class Picture:
    """A figure on the page. Given the function that makes it, that work too is shared between the cores."""

    def __init__(self, figure: Figure | Callable[[], Figure], caption: str) -> None:
        self.source, self.caption = figure, caption

    @cached_property
    def figure(self) -> Figure:
        return self.source if isinstance(self.source, Figure) else self.source()

    @cached_property
    def drawn(self) -> tuple[bytes, float, float]:
        """The figure as SVG, and its width and height in inches."""
        return figure_bytes(self.figure, "svg"), self.figure.get_figwidth(), self.figure.get_figheight()


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    warning: bool = False


Block = str | Verdict | Table | Picture | Bullets  # a str is a paragraph


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


class Drawing(NamedTuple):
    """A figure as a file, in the terms of `figure_bytes`."""

    figure: Figure
    kind: str = "png"
    dpi: int = 150


class Export(NamedTuple):
    """A file for another program. If it cannot be written, the report says so and goes on."""

    description: str
    write: Callable[[], bytes]


@dataclass(frozen=True)
class Report:
    """Open the first section with the answer in words. `document` adds the title block, warnings and appendix."""

    title: str
    sections: Sequence[Section]
    picture: Figure  # becomes COMMAND.png
    summary: Table  # printed in the terminal: keep it short
    files: dict[str, bytes] = field(default_factory=dict)  # further outputs, by file name
    particulars: Mapping[str, str] = field(default_factory=dict)  # for the title block, by label
    # Files that are still to be made, by name. `rendering.rendered` moves them to `files`.
    drawings: Mapping[str, Drawing] = field(default_factory=dict)
    exports: Mapping[str, Export] = field(default_factory=dict)
    about_exports: str = ""


@dataclass(frozen=True)
class TitleBlock:
    yacht: str = ""
    client: str = ""
    author: str = ""
    reference: str = ""
    date: str = ""  # left out, today
    version: str = __version__  # that worked out the figures


@dataclass(frozen=True)
class Document:
    """A whole report, in the order in which the page and the PDF both show it."""

    title: str
    fields: Mapping[str, str]
    particulars: Mapping[str, str]
    remarks: str
    sections: Sequence[Section]
    footer: str


def tone(verdict: Verdict) -> str:
    return "note" if verdict.passed is None else "pass" if verdict.passed else "fail"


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
    return html(document(report, notes, remarks, TitleBlock()))


def html(whole: Document) -> bytes:
    return page_template().render(document=whole).encode()


def document(report: Report, notes: Notes, remarks: str, block: TitleBlock) -> Document:
    """Put a report in its frame: the warnings come straight after its opening words, and the estimates last."""
    today = datetime.date.today()
    fields = {
        "Yacht": block.yacht,
        "Client": block.client or ("–" if block.yacht else ""),
        "Author": block.author or ("–" if block.yacht else ""),
        "Reference": block.reference,
        "Date": block.date or f"{today.day} {today:%B %Y}",
        "Version": f"Meltemi {block.version}",
    }
    asides = [text for text in notes.warnings if _OF_THE_INPUT.search(text)]
    first, *sections = report.sections or [Section("Result", [])]
    blocks = list(first.blocks)
    if warnings := [text for text in notes.warnings if text not in asides]:
        words = next((at for at, each in enumerate(blocks) if isinstance(each, Table | Picture)), len(blocks))
        blocks.insert(words, Bullets(list(map(in_words, warnings)), warning=True))
    return Document(
        report.title,
        {name: text for name, text in fields.items() if text},
        report.particulars,
        remarks,
        [Section(first.title, blocks), *sections, *_appendix(notes, asides)],
        f"Meltemi {block.version}. Figures are predictions unless they are called measured.",
    )


def _appendix(notes: Notes, asides: Sequence[str]) -> list[Section]:
    blocks: list[Block] = []
    if notes.estimates:
        listed = [(estimate_row(each), each.key) for each in notes.estimates]
        subjects = [row[0] for row, _ in listed]
        listed.sort(key=lambda pair: subjects.index(pair[0][0]))
        rows = [
            ["" if at and row[0] == listed[at - 1][0][0] else row[0], *row[1:]]
            for at, (row, _) in enumerate(listed)
        ]
        blocks += [
            "These were not given, so they were estimated. Her real figures would make the answer surer. "
            "Positions and heights are from the origin of her lines, forward and up.",
            Table(["Subject", "Quantity", "Taken as", "Basis"], rows, "", 4, [key for _, key in listed]),
        ]
    if asides:
        blocks += ["These were given, but play no part in this report:", Bullets(list(map(in_words, asides)))]
    return [Section("Appendix: Estimates", blocks)] if blocks else []


@cache
def page_template() -> "jinja2.Template":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("meltemi.output"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: "text" if isinstance(block, str) else type(block).__name__
    environment.filters["tone"] = tone
    environment.filters["svg"] = lambda picture: base64.b64encode(picture.drawn[0]).decode()
    return environment.get_template("page.html")
