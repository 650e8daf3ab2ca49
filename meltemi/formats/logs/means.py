"""Rows to one-minute means, a batch at a time, so that memory grows only with the minutes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from itertools import islice

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from meltemi.base import limits
from meltemi.base.units import KNOT
from meltemi.formats.logs import rows
from meltemi.formats.logs.rows import DAY, FIRST_DATE, Row, Tally
from vpp.logbook.minutes import MINUTES_A_DAY, UNDER_WAY, Minutes

_BATCH = 20_000  # rows
_ANGLES = (rows.AWA, rows.TWA, rows.COG, rows.HEADING)
# Beyond these, in knots, degrees and rpm, a reading is a logger's mark for none, such as -999.
_POSSIBLE = {
    **dict.fromkeys(_ANGLES, (-360.0, 360.0)),
    **dict.fromkeys((rows.AWS, rows.TWS), (0.0, 99.0)),
    **dict.fromkeys((rows.STW, rows.SOG), (0.0, 60.0)),
    rows.HEEL: (-90.0, 90.0),
    rows.RPM: (-10_000.0, 10_000.0),
}
_LEAST_COVER = 0.3  # of the log's usual number of readings in a minute; our assumption
UNDATED = 2 * 10**8  # minutes since 1970, far beyond any date: where logs without dates are put


def minutes_of(readings: Iterable[Row], tally: Tally) -> Minutes:
    """Average one file. Angles are averaged as vectors, since a run crosses 180 degrees."""
    time, sums = _gathered(iter(readings), tally.name)
    if (dated := time >= FIRST_DATE / 60.0).any():  # the rest came before her first fix
        time, sums = time[dated], sums[dated]

    count, first, second = sums.transpose(1, 2, 0)
    for each in count:
        each[each < max(_LEAST_COVER * np.median(each[each > 0.0]) if each.any() else 0.0, 1.0)] = np.nan
    mean, square = first / count, second / count
    angle = np.arctan2(square, mean)
    angle_spread = np.sqrt(-2.0 * np.log(np.clip(np.hypot(mean, square), 1e-9, 1.0)))
    spread = np.sqrt(np.maximum(square - mean**2, 0.0)) / np.maximum(mean, 0.1)
    log, ground = KNOT * mean[rows.STW], KNOT * mean[rows.SOG]

    # Instruments make their true wind from the apparent and the log's speed, and that can be undone.
    undone = KNOT * mean[rows.TWS] * np.exp(1j * angle[rows.TWA]) + np.where(log > 0.0, log, ground)
    measured = KNOT * mean[rows.AWS] * np.exp(1j * angle[rows.AWA])
    direct = np.isfinite(measured)
    if (np.isfinite(undone) & ~direct).sum() > direct.sum():
        tally.warnings.append(
            f"{tally.name} has only the instruments' true wind. It is taken to be at the masthead and from the "
            "bow, with no correction of their own."
        )
    wind = np.where(direct, measured, undone)
    return Minutes(
        time=time,
        wind_angle=np.angle(wind),
        wind_speed=np.abs(wind),
        log_speed=log,
        ground_speed=ground,
        course=angle[rows.COG],
        heading=angle[rows.HEADING],
        heel=np.radians(np.abs(mean[rows.HEEL])),
        engine=np.abs(mean[rows.RPM]) / 60.0,
        wind_angle_spread=np.where(direct, angle_spread[rows.AWA], angle_spread[rows.TWA]),
        course_spread=np.fmin(
            angle_spread[rows.COG], np.where(np.isnan(angle[rows.COG]), angle_spread[rows.HEADING], np.nan)
        ),
        speed_spread=np.where(log > UNDER_WAY, spread[rows.STW], spread[rows.SOG]),
    )


def joined(logs: Sequence[Minutes]) -> Minutes:
    """Put logs in order of time. A minute that two of them have counts once, with the readings of both."""
    placed, free = [], UNDATED // MINUTES_A_DAY
    for log in logs:
        if log.time.size and log.time[0] < FIRST_DATE / 60.0:
            log = replace(log, time=log.time + free * MINUTES_A_DAY)
            free += int(log.time[-1] * 60.0 / DAY) - free + 2
        placed.append(log)
    time, where = np.unique(np.concatenate([log.time for log in placed]), return_inverse=True)
    columns = []
    for field in fields(Minutes)[1:]:
        values = np.concatenate([getattr(log, field.name) for log in placed])
        known = np.flatnonzero(np.isfinite(values))
        slots, first = np.unique(where[known], return_index=True)
        columns.append(np.full(time.size, np.nan))
        columns[-1][slots] = values[known[first]]
    return Minutes(time, *columns)


def _gathered(readings: Iterator[Row], name: str) -> tuple[IntArray, FloatArray]:
    times, sums = [np.zeros(0, dtype=np.int64)], [np.zeros((0, 3, len(rows.CHANNELS)), dtype=np.float32)]
    while batch := list(islice(readings, _BATCH)):
        minutes, terms = _sums(np.array(batch))
        times.append(minutes)
        sums.append(terms.astype(np.float32))  # ample for instruments, in half the memory
        limits.check(sum(map(len, times)), limits.LOG_MINUTES, f"minutes in {name}")
    return _added(np.concatenate(times), np.concatenate(sums, dtype=np.float32))


def _sums(batch: FloatArray) -> tuple[IntArray, FloatArray]:
    """Return for each minute and channel a count, and sums of cosines and sines or of values and squares."""
    batch = batch[np.isfinite(batch[:, rows.TIME])]
    terms = np.zeros((len(batch), 3, batch.shape[1]))
    for channel, (low, high) in _POSSIBLE.items():
        known = (batch[:, channel] >= low) & (batch[:, channel] <= high)
        values = batch[known, channel]
        turned = np.radians(values)
        first, second = (np.cos(turned), np.sin(turned)) if channel in _ANGLES else (values, values**2)
        terms[known, :, channel] = np.column_stack([np.ones_like(values), first, second])
    # A time in days is rounded, and may fall just short of its minute.
    return _added(((batch[:, rows.TIME] + 0.5) // 60.0).astype(np.int64), terms)


def _added(time: IntArray, terms: FloatArray) -> tuple[IntArray, FloatArray]:
    order = np.argsort(time, kind="stable")
    minutes, starts = np.unique(time[order], return_index=True)
    return minutes, np.add.reduceat(terms[order], starts) if starts.size else terms
