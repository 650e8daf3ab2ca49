"""Wave forecasts in GRIB, editions 1 and 2. The messages are told apart here, and `gribberish` unpacks them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.waves.place import Cell, Position, choose_on_grid, choose_place
from meltemi.formats.waves.quantities import SWELL, SWELLS, TOTAL, WIND, WIND_SEA, Quantity
from meltemi.formats.waves.record import Times
from meltemi.formats.waves.series import Fields

_NCEP, _ECMWF = 7, 98
_PREAMBLE = 1000  # bytes of a bulletin's or an e-mail's heading that may come before the first message
_WIND_HEIGHT = 10.0  # m


def _numbered(first: int, *quantities: tuple[str, str]) -> dict[int, Quantity]:
    return {number: Quantity(*each) for number, each in enumerate(quantities, first)}


_WIND = [(WIND, figure) for figure in ("direction", "speed", "u", "v")]
_WAVES = [
    (TOTAL, "hs"),
    *((part, figure) for part in (WIND_SEA, SWELL) for figure in ("direction", "hs", "mean")),
    (TOTAL, "direction"),
    (TOTAL, "tp"),  # the "primary" wave's
]
# Edition 2, by discipline and category: the WMO's code table 4.2.
_SECOND = {
    (0, 2): _numbered(0, *_WIND),
    (10, 0): _numbered(3, *_WAVES)
    | _numbered(14, (TOTAL, "direction"), (TOTAL, "mean"))
    | _numbered(28, (TOTAL, "tz"))
    | _numbered(34, (TOTAL, "tp"), (WIND_SEA, "tp"), (SWELL, "tp")),
}
# Edition 1: the WMO's table 2, and ECMWF's tables 128 and 140.
_FIRST = _numbered(31, *_WIND) | _numbered(100, *_WAVES)
_FIRST_ECMWF = {
    128: _numbered(165, *_WIND[2:]),
    140: _numbered(220, (TOTAL, "t1"), (TOTAL, "tz"))
    | _numbered(229, (TOTAL, "hs"), (TOTAL, "direction"), (TOTAL, "tp"), (TOTAL, "te"))
    | _numbered(234, *((part, figure) for part in (WIND_SEA, SWELL) for figure in ("hs", "direction", "te"))),
}
_SEQUENCE = 241  # the kind of level by which NCEP numbers swells


def is_grib(source: Source) -> bool:
    start = source.data.find(b"GRIB", 0, _PREAMBLE)
    return start >= 0 and source.data[start + 7 : start + 8] in (b"\x01", b"\x02")


def read_grib(source: Source, position: Position | None) -> tuple[Times, Fields, Cell]:
    """Return the times, and the waves and wind at the nearest cell that has waves."""
    wanted = [(quantity, message) for message in _messages(source) if (quantity := _quantity(message))]
    wanted.sort(key=lambda each: (each[0].figure != "hs", each[0].part != TOTAL))
    if not wanted or wanted[0][0].figure != "hs":
        raise InputError(f"{source.name} has no wave heights. Ask its provider for waves as well as wind.")
    found: dict[Quantity, dict[np.datetime64, float]] = {}
    indices: dict[bytes, int | None] = {}
    cell = None
    for quantity, message in wanted:
        header, values = _unpacked(source, _as_wind(message))
        if quantity.part == WIND and (header.level_value or 0.0) > _WIND_HEIGHT:
            continue
        with _decoding(source):
            north, east = (np.asarray(each, dtype=float) for each in header.latlng())
        if (grid := north.tobytes() + east.tobytes()) not in indices:
            if cell is None:
                indices[grid], cell = _index(source.name, position, north, east, values)
            else:
                try:
                    indices[grid] = _index(source.name, (cell.latitude, cell.longitude), north, east, values)[
                        0
                    ]
                except InputError:  # the wind, on a grid that does not reach the place
                    indices[grid] = None
        if (index := indices[grid]) is not None:
            when = np.datetime64(header.forecast_date.replace(tzinfo=None), "s")
            found.setdefault(quantity, {}).setdefault(when, values[index])
    assert cell is not None
    times = np.unique([when for each in found.values() for when in each])
    return times, {name: np.array([each.get(t, np.nan) for t in times]) for name, each in found.items()}, cell


def _index(
    name: str, position: Position | None, north: FloatArray, east: FloatArray, values: FloatArray
) -> tuple[int, Cell]:
    is_sea = np.isfinite(values)
    if north.size * east.size == values.size:
        row, column, cell = choose_on_grid(
            name, position, north, east, lambda i, j: is_sea[i * east.size + j]
        )
        return row * east.size + column, cell
    if north.size == east.size == values.size:
        return choose_place(name, position, north, east, lambda index: is_sea[index])
    raise InputError(
        f"{name} has a kind of grid that cannot be read; ask for one of latitudes and longitudes."
    )


def _messages(source: Source) -> Iterator[bytes]:
    data, start = source.data, 0
    while (start := data.find(b"GRIB", start)) >= 0:
        is_second = data[start + 7 : start + 8] == b"\x02"
        length = int.from_bytes(data[start + 8 : start + 16] if is_second else data[start + 4 : start + 7])
        message = data[start : start + length]
        if length < 40 or len(message) < length or not message.endswith(b"7777"):
            raise InputError(f"{source.name} is cut short or damaged at byte {start:,}; fetch it again.")
        yield message
        start += length


def _sections(message: bytes) -> dict[int, slice]:
    """Return where the sections of an edition 2 message lie, up to its product definition."""
    sections: dict[int, slice] = {}
    at = 16
    while (
        at + 5 < len(message) and 4 not in sections and (length := int.from_bytes(message[at : at + 4])) > 4
    ):
        sections[message[at + 4]], at = slice(at, at + length), at + length
    return sections


def _as_wind(message: bytes) -> bytes:
    """Relabel a message as the eastward wind: the decoder refuses parameters that it has no name for."""
    plain = bytearray(message)
    if message[7] == 2:
        start = _sections(message)[4].start
        plain[6], plain[start + 9], plain[start + 10] = 0, 2, 2
    else:
        plain[11], plain[12], plain[16] = 2, _NCEP, 33
    return bytes(plain)


def _quantity(message: bytes) -> Quantity | None:
    """Return what a message holds, by the numbers in its product definition."""
    if message[7] == 2:
        sections = _sections(message)
        if len(product := message[sections.get(4, slice(0))]) < 28:
            return None
        centre, level_kind = int.from_bytes(message[21:23]), product[22]
        level = int.from_bytes(product[24:28])
        quantity = _SECOND.get((message[6], product[9]), {}).get(product[10])
        is_aloft = level_kind not in (1, 103)
    else:
        table, centre, number, level_kind = message[11], message[12], message[16], message[17]
        level = int.from_bytes(message[18:20])
        quantity = (_FIRST if table < 128 else _FIRST_ECMWF.get(table, {}) if centre == _ECMWF else {}).get(
            number
        )
        is_aloft = level_kind not in (1, 105)
    if quantity is None or (quantity.part == WIND and is_aloft):
        return None
    if quantity.part == SWELL and level_kind == _SEQUENCE:
        if not 1 <= level <= len(SWELLS):
            return None
        quantity = quantity._replace(part=SWELLS[level - 1])
    if (
        quantity.figure == "mean"
    ):  # NCEP's parts have peak periods under this name, and ECMWF's are energy periods
        is_peak = centre == _NCEP and quantity.part != TOTAL
        quantity = quantity._replace(figure="tp" if is_peak else "te" if centre == _ECMWF else "mean")
    return quantity


def _unpacked(source: Source, message: bytes) -> tuple[Any, FloatArray]:
    import gribberish  # type: ignore[import-untyped]

    with _decoding(source):
        header = gribberish.parse_grib_message_metadata(message, 0)
        limits.check(8 * header.array_len, limits.UNPACKED_BYTES, f"bytes in one map of {source.name}")
        return header, np.asarray(gribberish.parse_grib_array(message, 0), dtype=float)


@contextmanager
def _decoding(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic of the decoder is no `Exception`
        raise InputError(f"{source.name} has a GRIB message that cannot be unpacked: {error}") from None
