"""Buoy spectra of the US National Data Buoy Center, in its real-time and historical text layouts."""

import gzip
import io
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.text import decode
from meltemi.formats.waves.record import (
    Record,
    Times,
    band_edges,
    check_frequencies,
    choose_record,
    time_text,
)

DIRECTION_FILES = ("alpha1", "alpha2", "r1", "r2")
_MISSING = 999.0
_DIRECTIONS = np.arange(0.0, 360.0, 2.0)  # deg
_LETTERS = {"w": "spec", "d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}  # in a historical file's name
_HISTORICAL_NAME = re.compile(r"(?:^|[/\\])\w{5}([wdijk])\d{4}\.txt(?:\.gz)?$", re.IGNORECASE)
_DATE_HEADINGS = {"yy", "yyyy", "mm", "dd", "hh"}


@dataclass(frozen=True, eq=False)
class _Series:
    times: Times
    frequency: FloatArray  # Hz
    values: FloatArray  # (time, frequency), NaN where missing


def read_ndbc(
    source: Source, time: datetime | None = None, direction_files: Mapping[str, Source] | None = None
) -> Record:
    """Return the spectrum at a time, or the highest; with all four `DIRECTION_FILES`, a directional one."""
    series = _read_series(source, "spec")
    energy = series.values @ np.diff(band_edges(series.frequency))
    index = choose_record(source.name, series.times, energy, time)
    density, moment = series.values[index][:, None], series.times[index]
    if not direction_files:
        return Record(series.frequency, density, None, moment, series.times.size)
    alpha1, alpha2, r1, r2 = (
        _coefficients(direction_files[kind], kind, moment, series.frequency) for kind in DIRECTION_FILES
    )
    shares = maximum_entropy_spread(r1 * np.exp(1j * alpha1), r2 * np.exp(2j * alpha2))
    return Record(series.frequency, density * shares, _DIRECTIONS, moment, series.times.size)


def maximum_entropy_spread(c1: np.ndarray, c2: np.ndarray) -> FloatArray:
    """Return the share of each direction from the first two circular moments (Lygre & Krogstad 1986).

    Unlike the truncated Fourier series it is never negative, and it keeps the measured moments. A band
    without moments is spread evenly.
    """
    c1, c2 = np.nan_to_num(c1)[:, None], np.where(np.isnan(c2), np.nan_to_num(c1) ** 2, c2)[:, None]
    c1 = 0.999 * c1 / np.maximum(np.abs(c1), 0.999)  # the files round a narrow spread to 1.00
    phi1 = (c1 - c2 * c1.conj()) / (1.0 - np.abs(c1) ** 2)
    phi2 = c2 - c1 * phi1
    turn = np.exp(-1j * np.radians(_DIRECTIONS))
    shape = 1.0 / (np.abs(1.0 - phi1 * turn - phi2 * turn**2) ** 2 + 1e-12)
    return shape / shape.sum(axis=1, keepdims=True)


def _coefficients(source: Source, kind: str, time: np.datetime64, frequency: FloatArray) -> FloatArray:
    """Return one time's directions in rad, or its spreading coefficients from 0 to 1."""
    series = _read_series(source, kind)
    if series.frequency.shape != frequency.shape or not np.allclose(series.frequency, frequency, atol=1e-3):
        raise InputError(f"{source.name} does not have the frequencies of the spectrum's own file.", kind)
    if time not in series.times:
        raise InputError(f"{source.name} has no record of {time_text(time)}; choose another `time`.", kind)
    values = series.values[int(np.argmax(series.times == time))]
    largest, allowed = np.nan_to_num(series.values).max(), 360.0 if kind.startswith("alpha") else 100.0
    if largest > allowed:
        raise InputError(f"{source.name} has values up to {largest:g}, too large for {kind}.", kind)
    if kind.startswith("alpha"):
        return np.radians(values)
    return values / 100.0 if largest > 1.0 else values  # the historical files count in hundredths


def _read_series(source: Source, kind: str) -> _Series:
    lines = [
        (number, words)
        for number, line in enumerate(decode(_unpacked(source)).split("\n"), 1)
        if (words := line.split())
    ]
    start = next(
        (i for i, (_, words) in enumerate(lines) if words[0].lstrip("#").lower() in ("yy", "yyyy")), None
    )
    if start is None:
        raise InputError(
            f"{source.name} is neither netCDF nor an NDBC spectrum, whose first line begins '#YY  MM DD hh'."
        )
    header = [word.lstrip("#").lower() for word in lines[start][1]]
    _check_kind(source.name, header, kind)
    dates = next((i for i, word in enumerate(header) if word not in _DATE_HEADINGS), len(header))
    rows = [(number, words) for number, words in lines[start + 1 :] if not words[0].startswith("#")]
    if dates not in (4, 5) or not rows:
        raise InputError(
            f"{source.name}: expected year, month, day and hour, and records under that heading."
        )
    real_time = any(word.startswith("(") for word in header)
    first = dates + (header[dates : dates + 1] == ["sep_freq"])
    labels = rows[0][1][first + 1 :: 2] if real_time else header[dates:]
    place = f"{source.name}, line {(rows[0] if real_time else lines[start])[0]}"
    frequency = _numbers([label.strip("()") for label in labels], place)
    check_frequencies(place, frequency)
    times, values = [], []
    for number, words in rows:
        place = f"{source.name}, line {number}"
        cells = words[first::2] if real_time else words[first:]
        if len(cells) != frequency.size or (real_time and words[first + 1 :: 2] != labels):
            raise InputError(
                f"{place}: found {len(cells)} values; each record should have the same {frequency.size} frequencies."
            )
        times.append(_time(words[:dates], place))
        values.append(_numbers(cells, place))
    return _Series(np.array(times, dtype="datetime64[s]"), frequency, np.array(values))


def _check_kind(name: str, header: list[str], wanted: str) -> None:
    """Refuse a file of another kind: they all have the same layout, so any would give a spectrum."""
    if "wvht" in header:
        raise InputError(
            f"{name} is NDBC's summary. The spectrum is in `.data_spec`, or has `w` in its name."
        )
    found = next((kind for kind in _LETTERS.values() if f"{kind}_1" in header), None)
    if found is None and (match := _HISTORICAL_NAME.search(name)):
        found = _LETTERS[match[1].lower()]
    if found not in (None, wanted):
        key, proper = ("file" if kind == "spec" else kind for kind in (wanted, found))
        raise InputError(f"{name} belongs under `{proper}`, not under `{key}`.", key)


def _numbers(words: list[str], place: str) -> FloatArray:
    values = np.empty(len(words))
    for index, word in enumerate(words):
        try:
            values[index] = _MISSING if word.upper() == "MM" else float(word)
        except ValueError:
            values[index] = -1.0
        if not 0.0 <= values[index] < np.inf:
            raise InputError(f"{place}: found '{word[:40]}' where a number, not negative, should be.")
    return np.where(values == _MISSING, np.nan, values)


def _time(words: list[str], place: str) -> datetime:
    try:
        year, month, day, hour, minute = (int(word) for word in [*words, "0"][:5])
        return datetime(year + 1900 if year < 100 else year, month, day, hour, minute)
    except (ValueError, OverflowError):
        raise InputError(f"{place}: '{' '.join(words)[:60]}' is not a date and time.") from None


def _unpacked(source: Source) -> Source:
    """NDBC serves its historical files gzipped."""
    if not source.data.startswith(b"\x1f\x8b"):
        return source
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(source.data)).read(limits.TABLE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{source.name} is a damaged gzip file: {error}.") from None
    limits.check(len(data), limits.TABLE_BYTES, f"bytes in {source.name}, unpacked")
    return Source(source.name, data)
