"""PDSTRIP's geomet.out: Fortran free format, with the wetted part of each section."""

import re
from collections.abc import Iterator

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from meltemi.base import limits
from meltemi.formats.hulls.assembly import check_size, hull_of_stations
from meltemi.formats.hulls.exported import at_most_points, distinct_points, divided, telling_stations
from meltemi.formats.hulls.outline import area, simplified
from meltemi.formats.hulls.reading import LENGTHS, Reading

_OPENING = re.compile(r"\s*\d+[\s,]+\.?(?:[TF]|TRUE|FALSE)\.?[\s,]+[-+.\d]", re.IGNORECASE)
# Our choices: enough for the volume, and few enough for a panel method.
_MOST_SECTIONS = 60
_MOST_POINTS = 40
_PANELS = 12  # no panel is longer than the girth over this


def is_pdstrip(start: str) -> bool:
    """Say whether a text begins with a count, a truth value and a number."""
    return _OPENING.match(start) is not None


class _Tokens:
    """The values of a file, one after another, whatever its lines."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.line = reading, 1
        self._words = self._each()

    def _each(self) -> Iterator[str]:
        for line, text in enumerate(self.reading.text.split("\n"), 1):
            self.line = line
            yield from text.partition("!")[0].replace(",", " ").split()

    def word(self, what: str) -> str:
        if (word := next(self._words, None)) is None:
            raise self.reading.error(f"the file ends where {what} should be; is it cut short?")
        return word

    def number(self, what: str) -> float:
        word = self.word(what)
        try:
            return float(word.lower().replace("d", "e"))
        except ValueError:
            raise self.reading.error(f"found {word[:40]!r} where {what} should be.", line=self.line) from None

    def count(self, what: str, least: int) -> int:
        word = self.word(what)
        if not (word.isascii() and word.isdigit() and len(word) < 10 and int(word) >= least):
            raise self.reading.error(
                f"found {word[:40]!r} where {what}, a whole number from {least}, should be.", line=self.line
            )
        return int(word)

    def is_spent(self) -> bool:
        return next(self._words, None) is None


def read_pdstrip(reading: Reading) -> Hull:
    """Read the sections. They end at the waterline, which becomes the hull's."""
    limits.check(len(reading.source.data), limits.TABLE_BYTES, f"bytes in {reading.source.name}")
    tokens = _Tokens(reading)
    count = tokens.count("the number of sections", 2)
    check_size(reading, count, 0)
    tokens.word("T or F for symmetry")
    tokens.number("the reference draft")
    stations, lines, total = [], [], 0
    for number in range(1, count + 1):
        x = tokens.number(f"the x of section {number}")
        lines.append(tokens.line)
        size = tokens.count(f"the number of points in section {number}", 1)
        check_size(reading, count, total := total + size)
        if gaps := [
            tokens.count("the index of a gap", 1) for _ in range(tokens.count("the number of gaps", 0))
        ]:
            reading.warn(
                f"gaps in sections (the first is after point {gaps[0]}) were bridged by straight lines."
            )
        y, z = ([tokens.number(f"a {axis} of section {number}") for _ in range(size)] for axis in "yz")
        stations.append(
            reading.placed(np.column_stack([np.full(size, x), y, z])) * LENGTHS[reading.keys.units or "m"]
        )
    if not tokens.is_spent():
        reading.warn(
            f"line 1 announces {count} sections; what follows them, from line {tokens.line}, was not read."
        )
    hull = hull_of_stations(reading, stations, lines)
    return Hull(hull.sections, float(np.median(hull.sheer)))


def write_pdstrip(hull: Hull) -> bytes:
    """Return the sections up to the hull's waterline, or up to the deck if she has none."""
    level = np.inf if hull.waterline is None else hull.waterline
    x = np.union1d(hull.solid.x, np.linspace(hull.x[0], hull.x[-1], 4 * _MOST_SECTIONS + 1))
    wet = [_wetted(hull.section_at(at), level) for at in x]
    areas = np.array([area(points) for points in wet])
    # PDSTRIP cannot solve a section that has no area.
    afloat = np.flatnonzero(areas > 1e-4 * areas.max())
    if afloat.size < 2:
        raise DesignError(
            f"The hull is out of the water at z = {level:g} m, so PDSTRIP has no sections to take."
        )
    chosen = afloat[telling_stations(x[afloat], areas[afloat, None], _MOST_SECTIONS, 1e-4 * hull.loa)]
    draft = max(float(np.ptp(wet[index][:, 1])) for index in chosen)
    lines = [f"{chosen.size} T {draft:.6f}"]
    for index in chosen:
        points = _panelled(wet[index])
        lines.append(f"{x[index]:.6f} {len(points)} 0")
        lines += [" ".join(f"{value:.6f}" for value in values) for values in points.T]
    return "\n".join([*lines, ""]).encode()


def _wetted(section: Section, level: float) -> FloatArray:
    points = distinct_points(section)
    dry = np.flatnonzero(points[:, 1] >= level)
    if not dry.size or not dry[0]:
        return points[: 1 if dry.size else None]
    below, above = points[dry[0] - 1 : dry[0] + 1]
    return np.vstack([points[: dry[0]], below + (above - below) * (level - below[1]) / (above[1] - below[1])])


def _panelled(points: FloatArray) -> FloatArray:
    """Return a section with no very long panel, no very short one, and not too many."""
    girth = np.hypot(*np.diff(points, axis=0).T).sum()
    return divided(at_most_points(simplified(points, 1e-5 * girth), _MOST_POINTS - _PANELS), _PANELS)
