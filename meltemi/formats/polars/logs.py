"""Tell an instrument log from a polar. Read as one, it would give a wind speed for every sample."""

import re

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.polars.points import Points
from meltemi.formats.text import fold, guess_encoding

_START = 64_000  # bytes
_RECORD = re.compile(
    r"\$[A-Z]{5},"  # NMEA 0183
    r"|^\d{4}-\d\d-\d\d[T -]\d\d:\d\d"  # canboat's text, and most tables
    r"|(?:^|[,;\t ])\d\d?:[0-5]\d:[0-5]\d\b",
    re.MULTILINE,
)
_FEWEST_RECORDS = 5
_TIME = {"time", "utc", "timestamp", "datetime", "date"}
_WIND = {"twa", "awa"}
_SPARSE = 0.2  # of the cells that its winds and angles make: our assumption of the most that a log fills


def refuse_a_log(source: Source) -> None:
    start = source.data[:_START]
    text = start.decode(guess_encoding(start), "replace")
    headings = ([fold(cell).split() for cell in re.split(r"[,;\t]", line)] for line in text.splitlines()[:10])
    firsts = ({words[0] for words in cells if words} for cells in headings)
    if len(_RECORD.findall(text)) >= _FEWEST_RECORDS or any(_TIME & each and _WIND & each for each in firsts):
        raise _is_a_log(source.name)


def refuse_samples(points: Points) -> None:
    """Refuse a list whose points are scattered, or repeated, as measurements are."""
    winds = [tws for tws, _, _ in points.speeds]
    cells = {(tws, twa) for tws, twa, _ in points.speeds}
    is_sparse = len(cells) < _SPARSE * len(set(winds)) * len({twa for _, twa in cells})
    steps = np.diff(winds)
    wanders = np.count_nonzero(np.diff(np.sign(steps[steps != 0.0]))) > 2
    if (is_sparse and wanders and len(set(winds)) > len(cells) ** 0.5) or len(set(points.speeds)) - len(
        cells
    ) > 2:
        raise _is_a_log(points.name)


def _is_a_log(name: str) -> InputError:
    return InputError(
        f"{name} looks like an instrument log, not a polar. Name it in her case, as [sailed] files = [...], and run "
        "`meltemi sailed`; then export or compare the sailed.nc that it writes."
    )
