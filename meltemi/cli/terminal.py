"""What the commands print. Users' text is never read as markup."""

import codecs
import io
import logging
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn, TimeRemainingColumn
from rich.table import Table as RichTable
from rich.text import Text

if TYPE_CHECKING:
    from meltemi.output.page import Table

_VERDICTS = {True: "green", None: "yellow", False: "red"}
_REDRAW_SECONDS = 0.1
_SPELLED = "meltemi-spelled"
# Those of our own signs, and of Latin letters, that Unicode does not decompose.
_SPELLINGS = dict(zip("ıłŁđĐøØ−–—‘’“”×·…", "ilLdDoO---''\"\"x..", strict=True))
_SPELLINGS |= {"≈": "~", "≤": "<=", "≥": ">=", "→": "->", "°": " deg", "±": "+/-", "Δ": "D", "∇": "V"}


@contextmanager
def terminal() -> Iterator[None]:
    """Make any text printable, in whatever code page the output has, and show what Meltemi logs."""
    codecs.register_error(_SPELLED, _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_SPELLED)
    log, handler = logging.getLogger("meltemi"), _Warnings()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """Write ş as s, and what has no such likeness as its escape."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    bare = _SPELLINGS.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return bare or sign.encode("ascii", "backslashreplace").decode(), error.start + 1


class _Warnings(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if not logging.getLogger().handlers:  # the service keeps a log of its own
            show_warnings([record.getMessage()])


def _plain(text: object, style: str = "") -> Text:
    """Return text without the control characters that would drive a terminal."""
    return Text("".join(each if each.isprintable() or each == "\n" else " " for each in str(text)), style)


def say(text: str) -> None:
    Console(soft_wrap=True).print(_plain(text))


def complain(text: str) -> None:
    Console(stderr=True, soft_wrap=True).print(_plain(text, "red"))


def show_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings:
        Console(stderr=True, soft_wrap=True).print(_plain(f"Warning: {warning}", "yellow"))


def show_table(table: "Table") -> None:
    shown = RichTable(box=box.SIMPLE_HEAD, pad_edge=False)
    for index, title in enumerate(table.header):
        shown.add_column(
            _plain(title), justify="left" if index in table.flush_left else "right", overflow="fold"
        )
    for row in table.rows:
        shown.add_row(
            *(_plain(cell, "" if isinstance(cell, str) else _VERDICTS[cell.passed]) for cell in row)
        )
    if table.caption:
        say(table.caption)
    console = Console()
    (console if console.is_terminal else Console(width=160)).print(shown)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a `Compute.progress` that draws a bar for each part of the work, if there is a terminal."""
    console = Console(stderr=True)
    label = TextColumn("{task.description}", markup=False)
    columns = (label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    hidden = not console.is_terminal
    # Redrawn from here, since a process with a second thread is not forked.
    with Progress(*columns, console=console, transient=True, disable=hidden, auto_refresh=False) as bars:
        tasks: dict[str, TaskID] = {}
        drawn = 0.0

        def advance(what: str, done: int, total: int) -> None:
            nonlocal drawn
            if what not in tasks:
                tasks[what] = bars.add_task(what)
            bars.update(tasks[what], completed=done, total=total)
            if done == total or time.monotonic() - drawn > _REDRAW_SECONDS:
                bars.refresh()
                drawn = time.monotonic()

        yield advance
