"""Marine forecasts of Open-Meteo in JSON. Its CSV is read as any table is."""

import json
from typing import Any

import numpy as np

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.text import decode
from meltemi.formats.waves.dates import parse_times
from meltemi.formats.waves.place import Position, choose_place
from meltemi.formats.waves.quantities import quantity_of, unit_size
from meltemi.formats.waves.series import Series, series_of

_BLOCKS = ("hourly", "minutely_15", "current")


def is_json(source: Source) -> bool:
    start = source.data[:200].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return b"".join(start.split()).startswith((b"{", b"[{"))


def read_open_meteo(source: Source, position: Position | None) -> Series:
    limits.check(len(source.data), limits.SERIES_BYTES, f"bytes in {source.name}")
    try:
        answer = json.loads(decode(source))
        return _series(source.name, answer if isinstance(answer, list) else [answer], position)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source.name}, line {error.lineno}: this is not valid JSON ({error.msg})."
        ) from None
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            f"{source.name} is not a marine forecast of Open-Meteo, which has lists of `time` and `wave_height` of "
            "one length under `hourly`."
        ) from None


def _series(name: str, places: list[dict[str, Any]], position: Position | None) -> Series:
    if places[0].get("error"):
        raise InputError(
            f"{name} holds Open-Meteo's refusal, and no forecast: {str(places[0]['reason'])[:200]}"
        )
    index, cell = 0, None
    if "latitude" in places[0]:
        north, east = np.array([[each["latitude"], each["longitude"]] for each in places], dtype=float).T
        index, cell = choose_place(name, position, north, east)
    place = places[index]
    block = next((each for each in _BLOCKS if each in place), _BLOCKS[0])
    columns, units = place[block], place.get(f"{block}_units", {})
    stamps = [str(each) for each in np.atleast_1d(columns["time"])]
    offset = float(place.get("utc_offset_seconds") or 0.0)
    times = parse_times(stamps, lambda row: f"{name}, time number {row + 1}", offset=offset)
    fields = {}
    for label, values in columns.items():
        if quantity := quantity_of(label):
            size = unit_size(quantity, units.get(label), f"{name}: `{label}`")
            quantity = quantity._replace(figure="mean") if quantity.figure == "period" else quantity
            fields[quantity] = size * np.array(values, dtype=float).reshape(times.shape)
    return series_of(name, times, fields, cell)
