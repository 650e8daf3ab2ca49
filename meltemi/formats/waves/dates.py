"""Dates and times as tables give them."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from meltemi.base.errors import InputError
from meltemi.formats.waves.record import Times

_ZONE = re.compile(r":\d\d(?:\.\d+)? ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)$")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})[./-](\d{1,2})[./-](\d{4}|\d\d)(?!\d)")
_COMPACT = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_SPREADSHEET_DAYS, _UNIX_SECONDS = (1e4, 8e4), (1e8, 5e9)  # from 1927 and from 1973, to the next century
_CENTURY = 50  # a year of two digits from here on is of the last century


def parse_times(
    texts: Sequence[str], place: Callable[[int], str], order: str | None = None, offset: float = 0.0
) -> Times:
    """Return times in UTC. `place` names a row in a message, and `order` is "dmy" or "mdy".

    `offset`, in seconds east of Greenwich, is that of times which carry none of their own.
    """
    import pandas as pd

    first, is_local = texts[0], not _ZONE.search(texts[0])
    column = pd.Series(texts, dtype=object)
    if re.fullmatch(r"\d+(?:[.,]\d+)?", first):
        numbers = pd.to_numeric(column.str.replace(",", "."), errors="coerce")
        found = pd.to_datetime(column, format=_COMPACT.get(len(first), "%Y%m%d"), errors="coerce", utc=True)
        if found.isna().any() or not first.startswith(("19", "20")):
            if _SPREADSHEET_DAYS[0] < numbers[0] < _SPREADSHEET_DAYS[1]:
                found = pd.to_datetime(numbers, unit="D", origin="1899-12-30", errors="coerce", utc=True)
            elif _UNIX_SECONDS[0] < numbers[0] < _UNIX_SECONDS[1] and not (
                first.startswith(("19", "20")) and found.notna().mean() > 0.5
            ):
                found, is_local = pd.to_datetime(numbers, unit="s", errors="coerce", utc=True), False
    else:
        if _DAY_AND_MONTH.match(first):
            column = pd.Series(_year_first(texts, place, order), dtype=object)
        found = pd.to_datetime(column, format="ISO8601", errors="coerce", utc=True)
        # Names of months, AM and PM: slower, and taken only with a whole year, so that nothing is guessed.
        rest = found.isna() & column.str.contains(r"^\d{4}\D|[a-zA-Z]{3}.*\d{4}")
        if rest.any():
            found[rest] = pd.to_datetime(column[rest], format="mixed", errors="coerce", utc=True)
    if found.isna().any():
        row = int(found.isna().argmax())
        raise InputError(
            f"{place(row)}: found {texts[row][:60]!r} where a date and time, such as 2024-07-31 18:00, should be."
        )
    times: Times = found.dt.round("s").dt.tz_localize(None).to_numpy().astype("datetime64[s]")
    return times - np.timedelta64(round(offset) if is_local else 0, "s")


def _year_first(texts: Sequence[str], place: Callable[[int], str], order: str | None) -> list[str]:
    """Rewrite dates such as 31/07/2024, once the whole column has shown which number is the day."""
    matches = [_DAY_AND_MONTH.match(text) for text in texts]
    left, right = np.array([[int(each[1]), int(each[2])] for each in matches if each]).T
    if order is None:
        if left.max() > 12 or "." in texts[0][:3] or (left == right).all():
            order = "dmy"
        elif right.max() > 12:
            order = "mdy"
        else:
            raise InputError(
                f'{place(0)}: {texts[0]!r} may have the day or the month first; set `dates` to "dmy" or "mdy".',
                "dates",
            )
    day, month = (1, 2) if order == "dmy" else (2, 1)
    return [
        f"{full_year(int(each[3]))}-{each[month]:0>2}-{each[day]:0>2}{text[each.end() :]}" if each else text
        for each, text in zip(matches, texts, strict=True)
    ]


def full_year(year: int) -> int:
    return year if year > 99 else year + (1900 if year >= _CENTURY else 2000)
