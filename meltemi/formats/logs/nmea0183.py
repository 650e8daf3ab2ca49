"""NMEA 0183. Wind and log sentences have no time, and take that of their line or else of the last fix."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

import pynmea2

from meltemi.base.units import KNOT
from meltemi.formats.logs import rows
from meltemi.formats.logs.clock import Clock, after, from_epoch, midnight
from meltemi.formats.logs.rows import Row, Tally, empty_row
from meltemi.formats.units import UNITS

SENTENCE = re.compile(r"[$!][A-Z][A-Z0-9]([A-Z0-9]{2,8}),[ -#%-)+-~]*(\*[0-9A-Fa-f]{2})?")
_STAMP = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:?\d\d)?)|\b(\d{10,13})\b")
_KNOTS = {
    letter: UNITS["speed"][unit] / KNOT
    for letter, unit in {"N": "kn", "M": "m/s", "K": "km/h", "S": "mph"}.items()
}
_HEEL = re.compile(r"A,([-+\d.]+),D,(?:\w+_)?(?:HEEL|ROLL)", re.IGNORECASE)
# Of several clocks, the one latest in this list is followed, since they seldom agree.
_CLOCKS = ("GGA", "GLL", "ZDA", "RMC", "line")
_SILENT = 300  # ticks of a lesser clock, after which the better one has stopped


def read_nmea0183(lines: Iterable[str], tally: Tally) -> Iterator[Row]:
    """Yield a row at each tick of the clock. Sentences that say nothing of her sailing are not checked."""
    ticks, row = _Ticks(), empty_row()
    checked: set[str] = set()  # talkers and sentences that carry a checksum: without it, one was cut short
    for line in lines:
        match = SENTENCE.search(line)
        if match is None:
            if line.strip() and not line.startswith("#"):
                tally.damage()
            continue
        if match.start() and (time := ticks.of_line(line[: match.start()])) is not None:
            yield row
            row = empty_row(time)
        sound = True
        while match:
            if match[1] in _READERS or match[1] in _CLOCKS:
                try:
                    if match[2]:
                        checked.add(match[0][:6])
                    elif match[0][:6] in checked or line[match.end() :].strip():
                        raise ValueError("cut short")
                    sentence = pynmea2.parse(match[0])
                    if match[1] in _CLOCKS and (time := ticks.of_fix(match[1], sentence)) is not None:
                        yield row
                        row = empty_row(time)
                    if match[1] in _READERS:
                        _READERS[match[1]](sentence, row)
                except (
                    ValueError,
                    OverflowError,
                    KeyError,
                    TypeError,
                    AttributeError,
                ):  # a field that is not what it should be
                    sound = False
            match = SENTENCE.search(line, match.end())
        if not sound:
            tally.damage()
    yield row


class _Ticks:
    """Follows the best clock in the log. Its methods return the time if it has moved on."""

    def __init__(self) -> None:
        self._time, self._rank, self._missed = math.nan, 0, 0
        self._stamps = Clock()

    def of_line(self, prefix: str) -> float | None:
        if stamp := _STAMP.search(prefix):
            with suppress(ValueError):
                self._follows("line")
                return self._moved(self._stamps.read(stamp[1]) if stamp[1] else from_epoch(float(stamp[2])))
        return None

    def of_fix(self, kind: str, fix: Any) -> float | None:
        if not self._follows(kind) or (clock := fix.timestamp) is None:
            return None
        of_day = 3600.0 * clock.hour + 60.0 * clock.minute + clock.second
        if kind == "RMC" and fix.status == "A" and (stamp := "".join(fix.data[8:9])):
            return self._moved(midnight(int(stamp[4:]), int(stamp[2:4]), int(stamp[:2])) + of_day)
        if kind == "ZDA" and fix.year:
            return self._moved(midnight(fix.year, fix.month, fix.day) + of_day)
        return self._moved(after(self._time, of_day))

    def _follows(self, kind: str) -> bool:
        rank = _CLOCKS.index(kind)
        if rank < self._rank and self._missed < _SILENT:
            self._missed += 1
            return False
        self._rank, self._missed = rank, 0
        return True

    def _moved(self, time: float) -> float | None:
        time, last = float(math.floor(time)), self._time
        self._time = time
        return None if time == last else time


def _number(field: Any) -> float:
    return math.nan if field is None else float(field)


def _put(row: Row, channel: int, *fields: Any) -> None:
    """Keep the first of the fields that is not empty."""
    for field in fields:
        if not math.isnan(value := _number(field)):
            row[channel] = value
            return


def _mwv(sentence: Any, row: Row) -> None:
    angle, speed = sentence.wind_angle, sentence.wind_speed
    if sentence.status != "V" and angle is not None and speed is not None:
        channel = {"R": rows.AWA, "T": rows.TWA}[sentence.reference]
        row[channel : channel + 2] = float(angle), float(speed) * _KNOTS[sentence.wind_speed_units]


def _sided_wind(sentence: Any, row: Row) -> None:
    """Read VWR or VWT, which are laid out alike."""
    angle, side, *speeds = sentence.data
    given = [(speed, unit) for speed, unit in zip(speeds[::2], "NMK", strict=False) if speed]
    if angle and given:
        channel = rows.AWA if sentence.sentence_type == "VWR" else rows.TWA
        sign = {"R": 1.0, "L": -1.0}[side] if float(angle) % 180.0 else 1.0
        row[channel : channel + 2] = sign * float(angle), float(given[0][0]) * _KNOTS[given[0][1]]


def _vhw(sentence: Any, row: Row) -> None:
    knots = sentence.water_speed_knots
    _put(row, rows.STW, _number(sentence.water_speed_km) * _KNOTS["K"] if knots is None else knots)
    if math.isnan(row[rows.HEADING]):
        _put(row, rows.HEADING, sentence.heading_magnetic, sentence.heading_true)


def _vbw(sentence: Any, row: Row) -> None:
    if sentence.data_validity_water_spd == "A":
        _put(row, rows.STW, sentence.lon_water_spd)


def _rmc(sentence: Any, row: Row) -> None:
    if sentence.status == "A":
        _put(row, rows.SOG, sentence.spd_over_grnd)
        _put(row, rows.COG, sentence.true_course)


def _vtg(sentence: Any, row: Row) -> None:
    if math.isnan(row[rows.SOG]) and sentence.faa_mode != "N":
        _put(row, rows.SOG, sentence.spd_over_grnd_kts)
        _put(row, rows.COG, sentence.true_track, sentence.mag_track)


def _compass(sentence: Any, row: Row) -> None:
    if math.isnan(row[rows.HEADING]):
        _put(row, rows.HEADING, sentence.heading)


def _xdr(sentence: Any, row: Row) -> None:
    if heel := _HEEL.search(",".join(sentence.data)):
        row[rows.HEEL] = float(heel[1].replace(".-", "."))  # one maker writes -1.3 as -1.-3


def _rpm(sentence: Any, row: Row) -> None:
    if sentence.status != "V":
        _put(row, rows.RPM, sentence.speed)


_READERS: dict[str, Callable[[Any, Row], None]] = {
    "MWV": _mwv,
    "VWR": _sided_wind,
    "VWT": _sided_wind,
    "VHW": _vhw,
    "VBW": _vbw,
    "RMC": _rmc,
    "VTG": _vtg,
    "HDG": _compass,
    "HDM": _compass,
    "HDT": _compass,
    "XDR": _xdr,
    "RPM": _rpm,
}
