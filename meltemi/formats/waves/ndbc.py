"""Buoy spectra of the US National Data Buoy Center, in its real-time and historical text layouts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.text import decode
from meltemi.formats.waves.record import (
    Spectra,
    Times,
    band_edges,
    check_frequencies,
    time_text,
)

DIRECTION_FILES = ("alpha1", "alpha2", "r1", "r2")
_MISSING = 999.0
_DIRECTIONS = np.arange(0.0, 360.0, 2.0)  # deg
_LETTERS = {"w": "spec", "d": "alpha1", "i": "alpha2", "j": "r1", "k": "r2"}  # in a historical file's name
_HISTORICAL_NAME = re.compile(r"(?:^|[/\\])\w{5}([wdijk])\d{4}\.txt(?:\.gz)?$", re.IGNORECASE)
_SPECTRAL_HEADING = re.compile(
    rb"(?:^|[\r\n])[ \t#]*(?:yy)?yy\s+mm\s+dd\s+hh\s+(?:mm\s+)?(?:[\d.<(]|sep_|\w+_1\b)"
)
_DATE_HEADINGS = {"yy", "yyyy", "mm", "dd", "hh"}


@dataclass(frozen=True, eq=False)
class _Series:
    times: Times
    frequency: FloatArray  # Hz
    values: FloatArray  # (time, frequency), NaN where missing


def is_ndbc_spectrum(source: Source) -> bool:
    """Say whether a text has NDBC's heading of dates, with frequencies after it."""
    start = source.data[:4000].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").lower()
    return _SPECTRAL_HEADING.search(start) is not None


def read_ndbc_spectra(source: Source, direction_files: Mapping[str, Source] | None = None) -> Spectra:
    """Return a buoy's spectra; with all four `DIRECTION_FILES`, directional ones."""
    series = _read_series(source, "spec")
    if not direction_files:
        return buoy_spectra(source.name, series.times, series.frequency, series.values)
    aligned = [_coefficients(direction_files[kind], kind, series) for kind in DIRECTION_FILES]
    spectra = buoy_spectra(
        source.name, series.times, series.frequency, series.values, [each for each, _ in aligned]
    )

    def directional(index: int) -> tuple[FloatArray, FloatArray | None]:
        for kind, (_, is_there) in zip(DIRECTION_FILES, aligned, strict=True):
            if not is_there[index]:
                name, when = direction_files[kind].name, time_text(series.times[index])
                raise InputError(f"{name} has no record of {when}; choose another `time`.", kind)
        return spectra.directional(index)

    return replace(spectra, directional=directional)


def buoy_spectra(
    name: str,
    times: Times | None,
    frequency: FloatArray,
    density: FloatArray,
    moments: Sequence[FloatArray] = (),
) -> Spectra:
    """Return the spectra of a buoy. `moments` are its `DIRECTION_FILES`, in degrees and from 0 to 1."""
    alpha1, alpha2, r1, r2 = moments or [np.full(density.shape, np.nan)] * 4
    first, second = r1 * np.exp(1j * np.radians(alpha1)), r2 * np.exp(2j * np.radians(alpha2))

    def directional(index: int) -> tuple[FloatArray, FloatArray | None]:
        if np.isnan(first[index]).all():
            return density[index][:, None], None
        return density[index][:, None] * maximum_entropy_spread(first[index], second[index]), _DIRECTIONS

    def mean_directions() -> FloatArray:
        mean = np.nan_to_num(first * density) @ np.diff(band_edges(frequency))
        return np.where(mean == 0.0, np.nan, np.angle(mean, deg=True) % 360.0)

    return Spectra(name, times, frequency, density, directional, mean_directions)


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


def _coefficients(source: Source, kind: str, spectra: _Series) -> tuple[FloatArray, BoolArray]:
    """Return directions in degrees, or coefficients from 0 to 1, at the spectra's times; and which times it has."""
    series, frequency = _read_series(source, kind), spectra.frequency
    if series.frequency.shape != frequency.shape or not np.allclose(series.frequency, frequency, atol=1e-3):
        raise InputError(f"{source.name} does not have the frequencies of the spectrum's own file.", kind)
    largest, allowed = np.nan_to_num(series.values).max(), 360.0 if kind.startswith("alpha") else 100.0
    if largest > allowed:
        raise InputError(f"{source.name} has values up to {largest:g}, too large for {kind}.", kind)
    order = np.argsort(series.times)
    rows = order[np.searchsorted(series.times[order], spectra.times).clip(max=order.size - 1)]
    is_there = series.times[rows] == spectra.times
    scale = (
        0.01 if kind.startswith("r") and largest > 1.0 else 1.0
    )  # the historical files count in hundredths
    return np.where(is_there[:, None], scale * series.values[rows], np.nan), is_there


def _read_series(source: Source, kind: str) -> _Series:
    limits.check(len(source.data), limits.TABLE_BYTES, f"bytes in {source.name}")
    lines = [
        (number, words)
        for number, line in enumerate(decode(source).split("\n"), 1)
        if (words := line.split())
    ]
    start = next(
        (i for i, (_, words) in enumerate(lines) if words[0].lstrip("#").lower() in ("yy", "yyyy")), None
    )
    if start is None:
        raise InputError(f"{source.name} is not an NDBC spectrum, whose first line begins '#YY  MM DD hh'.")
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
