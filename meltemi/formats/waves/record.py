"""The spectra of a file, and the choice of one of its records."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.formats.waves.place import Cell

Times = NDArray[np.datetime64]

NEAREST = np.timedelta64(90, "m")  # a record this close stands for the time asked
_WIDEST = np.timedelta64(12, "h")  # or the nearer of two in a file with longer steps, up to this


@dataclass(frozen=True, eq=False)
class Record:
    """A spectrum in the terms of oceanography."""

    frequency: FloatArray  # Hz, rising
    density: FloatArray  # m2/Hz by (frequency, direction); the directions add up to the whole
    directions: FloatArray | None  # deg, compass, coming from; None for a single column without direction
    time: np.datetime64 | None  # UTC
    alternatives: int  # how many records the file has

    @property
    def hs(self) -> float:
        """The significant height in m, with nothing added beyond the last frequency."""
        return 4.0 * float(np.sqrt(np.diff(band_edges(self.frequency)) @ self.density.sum(axis=1)))


@dataclass(frozen=True, eq=False)
class Spectra:
    """All the spectra of one place. Directions are worked out only when they are asked for."""

    name: str
    times: Times | None  # UTC
    frequency: FloatArray  # Hz, rising
    density: FloatArray  # m2/Hz by (time, frequency), NaN in a gap
    # For a record's index: `Record.density` and `Record.directions`.
    directional: Callable[[int], tuple[FloatArray, FloatArray | None]]
    mean_directions: Callable[[], FloatArray]  # deg, compass, coming from, by time; NaN where unknown
    cell: Cell | None = None

    def record(self, time: datetime | None = None) -> Record:
        """Return the spectrum at a time, or the highest."""
        index = choose_record(self.name, self.times, self.density @ np.diff(band_edges(self.frequency)), time)
        moment = None if self.times is None else self.times[index]
        return Record(self.frequency, *self.directional(index), moment, len(self.density))


def band_edges(frequency: FloatArray) -> FloatArray:
    """Return the edges of bands that reach half-way to their neighbours."""
    ends = np.concatenate(
        [[2.0 * frequency[0] - frequency[1]], frequency, [2.0 * frequency[-1] - frequency[-2]]]
    )
    return np.maximum(0.5 * (ends[1:] + ends[:-1]), 0.0)


def check_frequencies(name: str, frequency: FloatArray) -> None:
    if frequency.size < 3 or not (frequency[0] >= 0.0 and (np.diff(frequency) > 0.0).all()):
        raise InputError(f"{name}: a spectrum needs three or more frequencies, rising and not negative.")


def time_text(time: np.datetime64) -> str:
    return str(np.datetime_as_string(time, unit="m"))


def _step(times: Times) -> np.timedelta64:
    steps = np.diff(np.sort(times.astype("datetime64[s]")))
    return np.sort(steps)[steps.size // 2] if steps.size else NEAREST


def choose_record(name: str, times: Times | None, energy: FloatArray, wanted: datetime | None) -> int:
    """Return the index of the record at a time, or else of the one with most energy. NaN marks a gap."""
    if not np.isfinite(energy).any():
        raise InputError(f"{name} has no record without missing values.")
    if wanted is None:
        return int(np.nanargmax(energy))
    if times is None:
        raise InputError(f"{name} gives no times, so leave out `time`.", "time")
    if wanted.tzinfo is not None:
        wanted = wanted.astimezone(UTC).replace(tzinfo=None)
    moment = np.datetime64(wanted, "s")
    gaps = np.abs(times.astype("datetime64[s]") - moment)
    index = int(np.argmin(gaps))
    if not gaps[index] <= max(NEAREST, min(_step(times) / 2, _WIDEST)):
        raise InputError(
            f"{name} has no record near {time_text(moment)}; the nearest is {time_text(times[index])}, "
            f"and they run from {time_text(times.min())} to {time_text(times.max())}.",
            "time",
        )
    if not np.isfinite(energy[index]):
        raise InputError(f"{name}: the record of {time_text(times[index])} has missing values.", "time")
    return index
