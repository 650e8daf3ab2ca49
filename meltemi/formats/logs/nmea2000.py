"""NMEA 2000 in canboat's plain format: time, priority, PGN, source, destination, length, and the bytes in hex."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from meltemi.base.units import KNOT
from meltemi.formats.logs import rows
from meltemi.formats.logs.clock import Clock
from meltemi.formats.logs.rows import Row, Tally, empty_row

MESSAGE = re.compile(
    r"([^,]{5,40}), ?\d, ?(\d{1,6}), *(\d{1,3}), *\d{1,3}, *(\d{1,3})((?:,[0-9A-Fa-f]{2})+)\s*$"
)
_SPEED = 0.01 / KNOT  # kn a step
_ANGLE = math.degrees(0.0001)
_SILENT = 10.0  # s, after which another device may speak for a channel


class _Field(NamedTuple):
    channel: int
    byte: int  # the first of two, little-endian
    step: float
    signed: bool = False


_WIND = "130306"
_TRUE_WIND = (_Field(rows.TWS, 1, _SPEED), _Field(rows.TWA, 3, _ANGLE))
# By the low three bits of byte 5. Kinds 0 and 1 are compass directions.
_WINDS = {2: (_Field(rows.AWS, 1, _SPEED), _Field(rows.AWA, 3, _ANGLE)), 3: _TRUE_WIND, 4: _TRUE_WIND}
_FIELDS = {
    _WIND: (),
    "128259": (_Field(rows.STW, 1, _SPEED),),
    "129026": (_Field(rows.COG, 2, _ANGLE), _Field(rows.SOG, 4, _SPEED)),
    "127250": (_Field(rows.HEADING, 1, _ANGLE),),
    "127257": (_Field(rows.HEEL, 5, _ANGLE, signed=True),),
    "127488": (_Field(rows.RPM, 1, 0.25),),
}


def read_nmea2000(lines: Iterable[str], tally: Tally) -> Iterator[Row]:
    """Yield a row for each second. Where two devices send the same thing, the first is followed."""
    clock, row = Clock(), empty_row()
    speakers: dict[int, tuple[str, float]] = {}
    for line in lines:
        match = MESSAGE.match(line)
        if match is None:
            if line.strip() and not line.startswith("#"):
                tally.damage()
            continue
        stamp, pgn, device, length, text = match.groups()
        if pgn not in _FIELDS:
            continue
        data = bytes.fromhex(text.replace(",", ""))
        try:
            time = float(math.floor(clock.read(stamp.strip())))
        except ValueError:
            time = math.nan
        if math.isnan(time) or len(data) < max(int(length), 6):
            tally.damage()
            continue
        if time != row[rows.TIME]:
            yield row
            row = empty_row(time)
        for channel, byte, step, signed in _WINDS.get(data[5] & 7, ()) if pgn == _WIND else _FIELDS[pgn]:
            value = int.from_bytes(data[byte : byte + 2], "little", signed=signed)
            speaker, heard = speakers.get(channel, (device, time))
            missing = value >= (0x7FFD if signed else 0xFFFD) or len(data) < byte + 2
            if not missing and (speaker == device or abs(time - heard) > _SILENT):
                speakers[channel], row[channel] = (device, time), value * step
    yield row
