"""What every hull reader needs: the file, its keys, and the way from its axes to the boat's."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.parts import Part
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.cells import Row
from meltemi.formats.options.hull_file import HullFile
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode, fold
from meltemi.formats.units import UNITS, length_units, plain_length
from meltemi.formats.workbook import is_workbook

LENGTHS = UNITS["length"]
_Value = TypeVar("_Value")
_LONGEST_SHIP = 500.0  # m
_FARTHEST = 1e9  # no offset in any unit is larger


@dataclass
class Reading:
    """One hull file being read."""

    source: Source
    keys: HullFile
    notes: Notes
    resized: bool = False  # she will not keep the size that she has in the file
    forward: str | None = None  # the file's axis toward the bow, once a key or the file has settled it
    up: str | None = None
    breadths: str | None = None
    bilge: str | None = None
    length_unit: str | None = None  # of the file's numbers
    bow_axis: str | None = None  # of a mesh: the lengthwise one, while its direction is open
    turned_over: bool = False
    bodies: dict[float, tuple[FloatArray, ...]] = field(default_factory=dict)  # clear of the centreline, by x
    rudder: Part | None = None  # where the file lists one apart from the sections
    gear: FloatArray = field(default_factory=lambda: np.empty((0, 3, 3)))  # triangles above the deck

    def __post_init__(self) -> None:
        self.forward, self.up, self.breadths = self.keys.forward, self.keys.up, self.keys.breadths
        self.bilge, self.length_unit = self.keys.bilge, self.keys.units

    @cached_property
    def sheet(self) -> Sheet:
        if not is_workbook(self.source):  # parsing so many rows, only to refuse them, would take seconds
            blank = 2 * limits.STATIONS  # lines that may stand between stations
            lines = self.source.data.count(b"\n") - blank
            limits.check(lines, limits.HULL_POINTS, f"points in {self.source.name}", "hull.file")
        return read_table(self.source, self.keys, "hull")

    @cached_property
    def text(self) -> str:
        return decode(self.source, self.keys.encoding, "hull.encoding")

    @property
    def flat_deck(self) -> bool:
        """Whether a deck in the file gives way to a flat one at the sheer."""
        return self.keys.deck != "as-drawn"

    @property
    def forward_axis(self) -> str:
        return self.forward or ("+y" if (self.up or "").endswith("x") else "+x")

    @property
    def up_axis(self) -> str:
        return self.up or ("+y" if self.forward_axis.endswith("z") else "+z")

    def error(self, message: str, key: str | None = None, line: int | None = None) -> InputError:
        """Return an error about the file. ``key`` is without ``hull.``."""
        place = self.source.name if line is None else f"{self.source.name}, line {line}"
        return InputError(f"{place}: {message}", f"hull.{key}" if key else None)

    def warn(self, message: str) -> None:
        self.notes.warn(f"{self.source.name}: {message}")

    def estimate(self, key: str, value: _Value, reason: str) -> _Value:
        return self.notes.estimate(f"hull.{key}", value, reason)

    def unit(self, stated: str | None, extent: float) -> str:
        """Return the unit of lengths: the one that the file states, else the case's, else metres.

        ``extent`` is the hull's length in the file's numbers.
        """
        given = self.keys.units
        if stated is not None:
            stated = plain_length(stated)
            if given and given != stated:
                self.warn(f'the file says that it is in {stated}, so hull.units = "{given}" was not used.')
            self.length_unit = stated
            return stated
        if given:
            return given
        if extent > _LONGEST_SHIP:
            raise self.error(
                f"the hull is {extent:.6g} units long, and the file does not say what they are. "
                f'If she is {extent / 1000:.4g} m long, set hull.units = "mm"; or use "cm", "in" or "ft".',
                "units",
            )
        return self.estimate("units", "m", f"{self.source.name} does not state its units")

    def check_finite(self, coordinates: FloatArray) -> None:
        if not np.all(np.abs(coordinates) < _FARTHEST):
            raise self.error("a coordinate is not a finite number of sensible size.")

    def placed(self, points: FloatArray) -> FloatArray:
        """Return points (..., xyz) turned from the file's axes to the boat's, with y as a half-breadth."""
        self.check_finite(points)
        forward, up = _direction(self.forward_axis), _direction(self.up_axis)
        port = np.abs(np.cross(up, forward)) * (0.5 if self.breadths == "full" else 1.0)
        return points @ np.column_stack([forward, port, up]) + 0.0

    def read_direction(self, text: str) -> None:
        """Take note of words such as "from the bow" in a heading or a title."""
        if not self.forward and re.search(r"\b(from|aft of|abaft) (the )?(bow|stem|fp)\b", fold(text[:300])):
            self.forward = self.estimate("forward", "-x", f"{self.source.name} says {text[:60].strip()!r}")

    def read_titles(self, titles: Iterable[Row]) -> str | None:
        """Take note of direction and "full breadths" in a table's titles; return the unit that they state."""
        units = set()
        for row in titles:
            self.read_direction(" ".join(row.texts))
            words = fold(" ".join(row.texts)[:300])
            if re.search(r"\bfull (breadth|beam|width)", words):
                self.breadths = self.breadths or "full"
            if not re.search(r"(?<!\d )\b(feet|ft) (and )?(inches|in)\b", words):
                units.update(length_units(" ".join(row.texts)[:300]))
        return units.pop() if len(units) == 1 else None


def _direction(axis: str) -> FloatArray:
    return np.eye(3)["xyz".index(axis[1])] * (1.0 if axis[0] == "+" else -1.0)
