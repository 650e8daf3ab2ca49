"""Times as loggers write them, to seconds since 1970. One that names no zone is taken as UTC."""

import math
import re
from datetime import UTC, date, datetime
from functools import lru_cache

from dateutil import parser

from meltemi.formats.logs.rows import DAY, FIRST_DATE

_STEP_BACK = 600.0  # s: a clock that goes back by more has passed midnight
_SPREADSHEET_1970 = 25_569.0  # days since 1899-12-30
_WINDOWS_1970 = 11_644_473_600.0  # s since 1601
_LAST_DATE = 130 * 365 * DAY
_CLOCK = re.compile(
    r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\b\.?)? ?(?:z|utc|gmt)?"
    r" ?(?:([+-])(\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_EITHER_ORDER = re.compile(r"(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d\d|\d{4})\.?")


class OtherOrder(Exception):
    """A date shows that the earlier ones were read with day and month the wrong way round."""


def after(last: float, of_day: float) -> float:
    """Return the first time from about `last` on that has this time of day."""
    if math.isnan(last):
        return of_day
    return last + (of_day - last + _STEP_BACK) % DAY - _STEP_BACK


def from_epoch(number: float) -> float:
    """Read Unix time in seconds or milli-, micro- or nanoseconds, or the tenths of a microsecond of Windows."""
    for seconds in (number, number / 1e3, number / 1e6, number / 1e9, number / 1e7 - _WINDOWS_1970):
        if FIRST_DATE < seconds < _LAST_DATE:
            return seconds
    raise ValueError("not a time")


def from_days(number: float) -> float:
    """Read a spreadsheet's or Expedition's date."""
    return from_epoch(number if number > _LAST_DATE else (number - _SPREADSHEET_1970) * DAY)


@lru_cache(maxsize=64)
def midnight(year: int, month: int, day: int) -> float:
    if year < 100:
        year += 2000 if year < 80 else 1900
    return from_epoch((date(year, month, day) - date(1970, 1, 1)).days * DAY)


class Clock:
    """Reads the written times of one file, in their order."""

    def __init__(self, day_first: bool | None = None) -> None:
        self.day_first = day_first
        self.assumed = ""  # a date that can be read both ways, as long as no other has settled it
        self._assumed_order = True
        self._last = math.nan
        self._date = ("", math.nan)

    def read(self, text: str) -> float:
        """Return the time, or raise ValueError."""
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            self._last = self._written(text)
        else:
            self._last = from_epoch((moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp())
        return self._last

    def _written(self, text: str) -> float:
        match = _CLOCK.search(text)
        if not match:
            raise ValueError("no time of day")
        hours, minutes, seconds, half, sign, zone_hours, zone_minutes = match.groups()
        hour = int(hours) % 12 + 12 * (half in "pP") if half else int(hours)
        if hour > 24 or int(minutes) > 59:
            raise ValueError("no time of day")
        of_day = 3600.0 * hour + 60.0 * int(minutes) + float((seconds or "0").replace(",", "."))
        if sign:
            of_day -= int(f"{sign}1") * (3600.0 * int(zone_hours) + 60.0 * int(zone_minutes or 0))
        rest = f"{text[: match.start()]} {text[match.end() :]}".strip(" T,-_'")
        if not rest:
            return after(self._last, of_day % DAY)
        if rest != self._date[0]:
            self._date = rest, self._midnight(rest, american=bool(half))
        return self._date[1] + of_day

    def _midnight(self, text: str, *, american: bool) -> float:
        if match := _EITHER_ORDER.fullmatch(text):
            first, second, year = int(match[1]), int(match[3]), int(match[4])
            day_first = self.day_first
            if day_first is None and (first > 12) != (second > 12):
                day_first = self.day_first = first > 12
                if self.assumed and day_first != self._assumed_order:
                    raise OtherOrder
                self.assumed = ""
            elif day_first is None:
                day_first = self._assumed_order = match[2] == "." or not american
                if first != second and match[2] != ".":
                    self.assumed = self.assumed or text
            return midnight(year, *((second, first) if day_first else (first, second)))
        try:
            found = parser.parse(text, default=datetime(1, 1, 1), ignoretz=True)
        except OverflowError:
            raise ValueError("no date") from None
        if found.year == 1:
            raise ValueError("no year")
        return midnight(found.year, found.month, found.day)
