"""Read any instrument logs, plain or packed. A file's content tells its format."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import IO, Any

import numpy as np

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import LISTING, Source
from meltemi.formats.logs.clock import Clock, OtherOrder
from meltemi.formats.logs.headings import find_separator
from meltemi.formats.logs.means import joined, minutes_of
from meltemi.formats.logs.nmea0183 import SENTENCE, read_nmea0183
from meltemi.formats.logs.nmea2000 import MESSAGE, read_nmea2000
from meltemi.formats.logs.rows import Tally
from meltemi.formats.logs.tables import read_table
from meltemi.formats.options.log_file import LogFile
from meltemi.formats.text import guess_encoding
from vpp.logbook.minutes import Minutes

Progress = Callable[[int, int], None]  # told the bytes read, and of how many

_HEAD_BYTES = 65_536
_HEAD_LINES = 300
_LONGEST_LINE = 65_536  # characters; a longer one is read as several, all damaged
_LINES_A_REPORT = 20_000


class _NotALog(InputError):
    pass


def read_logs(
    sources: Sequence[Source], options: LogFile | None = None, progress: Progress | None = None
) -> tuple[Minutes, list[Tally]]:
    """Return the minutes of all the logs, and what was found in each file.

    A file that is no log is passed over with a warning, unless there is no other.
    """
    options = options or LogFile()
    total, done = sum(source.size for source in sources), 0
    logs, tallies, refusals = [], [], []

    def report(stream: IO[bytes]) -> None:
        if progress:
            progress(min(done + stream.tell(), total), total)

    for name, stream in (each for source in sources for each in source.streams()):
        with _unpacking(name):
            for member, contents in _members(name, stream):
                try:
                    minutes, tally = _read_log(member, contents, options, partial(report, stream))
                    logs.append(minutes)
                except _NotALog as refusal:
                    refusals.append(InputError(refusal.message, refusal.key))
                    tally = Tally(member, "not read", warnings=[refusal.message])
                tallies.append(tally)
                limits.check(sum(each.minutes for each in tallies), limits.LOG_MINUTES, "minutes in the logs")
        stream.seek(0, io.SEEK_END)
        report(stream)
        done += stream.tell()
    if not logs:
        raise refusals[0] if refusals else InputError(f"{sources[0].name} holds no file.")
    return joined(logs), tallies


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{name} cannot be unpacked: {error}.") from None


def _members(name: str, stream: IO[bytes]) -> Iterator[tuple[str, Any]]:
    start = stream.read(len(LISTING))
    stream.seek(0)
    if start == LISTING:
        raise InputError(
            f"{name} only lists logs that were not copied with this case. Name the logs themselves."
        )
    if start.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=stream, mode="rb") as contents:
            yield name, contents
    elif start.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(stream) as archive:
            if {"xl/workbook.xml", "mimetype"} & set(archive.namelist()):
                raise InputError(f"{name} is a workbook. Save its sheet of readings as CSV, and name that.")
            for entry in archive.infolist():
                if not entry.is_dir() and not entry.filename.rpartition("/")[2].startswith("."):
                    with archive.open(entry) as member:
                        yield f"{name}/{entry.filename}", member
    else:
        yield name, stream


def _read_log(
    name: str, stream: IO[bytes], options: LogFile, report: Callable[[], None]
) -> tuple[Minutes, Tally]:
    head = stream.read(_HEAD_BYTES)
    encoding = guess_encoding(head)
    first = [line for line in head.decode(encoding, "replace").splitlines() if line.strip()][:_HEAD_LINES]
    sentences, messages = (sum(bool(form.search(line)) for line in first) for form in (SENTENCE, MESSAGE))
    clock = Clock(options.day_first)
    if max(sentences, messages) > len(first) / 10:
        kind, reader = ("NMEA 0183", read_nmea0183) if sentences > messages else ("NMEA 2000", read_nmea2000)
    elif separator := find_separator(first, options):
        kind, reader = "table", partial(read_table, separator=separator, options=options, clock=clock)
    else:
        raise _NotALog(
            f"{name} is empty."
            if not first
            else f"{name} is not NMEA 0183, canboat's NMEA 2000 text, or a table with headings such as time, AWA, "
            "AWS, STW, SOG and COG. If its headings are other ones, name them in [sailed.columns]."
        )

    tally = Tally(name, kind)
    try:
        minutes = minutes_of(reader(_lines(stream, encoding, tally, report), tally), tally)
    except OtherOrder:
        stream.seek(0)
        return _read_log(name, stream, options.model_copy(update={"day_first": clock.day_first}), report)
    if not minutes.time.size:
        cause = f": line {tally.first_damaged} is the first that cannot be read" if tally.damaged else ""
        wanted = " It needs RMC, ZDA, GLL or GGA, or a time before each line." if kind == "NMEA 0183" else ""
        raise _NotALog(f"{name} has no readings with a time{cause}.{wanted}")
    if clock.assumed:
        tally.warnings.append(
            f"{name}: the date {clock.assumed} can be read two ways, and is taken as "
            f"{np.datetime64(int(minutes.time[0]), 'm').astype(object):%d %B %Y}. Set sailed.day_first to settle it."
        )
    tally.minutes = minutes.time.size
    return minutes, tally


def _lines(stream: IO[bytes], encoding: str, tally: Tally, report: Callable[[], None]) -> Iterator[str]:
    """Yield the lines from the start, and keep the tally at the one being read."""
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, errors="replace")
    lines = iter(partial(text.readline, _LONGEST_LINE), "")
    try:
        while True:
            before = tally.lines
            for line in islice(lines, _LINES_A_REPORT):
                tally.lines += 1
                yield line
            if tally.lines == before:
                return
            limits.check(stream.tell(), limits.LOG_BYTES, f"bytes in {tally.name}")
            report()
    finally:
        if not stream.closed:
            text.detach()  # or it would close the stream
