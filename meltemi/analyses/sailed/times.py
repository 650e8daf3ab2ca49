"""The times of her minutes: which the user leaves out, and what her days are called."""

from collections.abc import Sequence
from datetime import UTC, datetime, time

import numpy as np

from hullgen.arrays import BoolArray, IntArray
from meltemi.base.notes import Notes
from meltemi.case.sailed import ExcludedTable
from meltemi.formats.logs.means import UNDATED
from vpp.logbook.minutes import MINUTES_A_DAY


def excluded_minutes(minutes: IntArray, periods: Sequence[ExcludedTable], notes: Notes) -> BoolArray:
    """Return the minutes that lie, wholly or partly, in any of the periods."""
    excluded = np.zeros(minutes.shape, dtype=bool)
    for period in periods:
        first, last = period.span()
        start, end = np.floor(_minute(first)), np.ceil(_minute(last))
        if isinstance(first, time):
            inside = (minutes - start) % MINUTES_A_DAY < (end - start) % MINUTES_A_DAY
        else:
            inside = (minutes >= start) & (minutes < end)
        if not inside.any():
            named = " to ".join(filter(None, (period.start, period.end)))
            notes.warn(f"The logs have nothing in the excluded time {named}. Their times are taken as UTC.")
        excluded |= inside
    return excluded


def day_name(minutes: IntArray, number: int) -> str:
    """Name a day by its first and last minutes."""
    start, end = (datetime.fromtimestamp(60 * int(each), UTC) for each in minutes[[0, -1]])
    date = f"Day {number + 1}" if minutes[0] >= UNDATED else f"{start.day} {start:%b %Y}"
    return f"{date}, {start:%H:%M}–{end:%H:%M}"


def _minute(moment: datetime | time) -> float:
    if isinstance(moment, datetime):
        return moment.timestamp() / 60.0
    return 60.0 * moment.hour + moment.minute + moment.second / 60.0
