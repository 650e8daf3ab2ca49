"""The one hull type: half sections along the length.

Axes: x forward, y to port, z up, in metres. A flat deck closes each section and a flat face closes
each end. The surface is ruled between sections, so a coarse set should be lofted first.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.solid import Solid

_ROUNDING = 1e-9  # m
_LEAST_INTERVALS = 30  # gaps wider than the length over this are filled in for integration
_GRID_POINTS = 97  # a side, where sections with unlike numbers of points have to be matched
_KEEL_POINTS = 40  # of those, inboard of the keel's root
_KEEL_ROOT = 0.05  # of the beam, from the centreline
_STEEPEST_SHEER = 0.5  # a top that falls faster towards an end is a transom or a stem; our assumption


@dataclass(frozen=True, eq=False)
class Section:
    """The port half of a section, as a polyline from the centreline to the deck edge.

    A single point is a section too: the stem head, or the tip of a counter.
    """

    x: float
    y: FloatArray  # half-breadths
    z: FloatArray
    knuckles: tuple[int, ...] = ()  # indices of the points that must stay sharp

    def __post_init__(self) -> None:
        y, z = np.array(self.y, dtype=float, ndmin=1), np.array(self.z, dtype=float, ndmin=1)
        if y.ndim != 1 or y.shape != z.shape or not y.size:
            raise DesignError(f"The section at x = {self.x:g} needs one height for each half-breadth.")
        if not isfinite(self.x + np.add.reduce(y + z)):
            raise DesignError(f"The section at x = {self.x:g} has an offset that is not a finite number.")
        if (least := np.minimum.reduce(y)) < -_ROUNDING:
            raise DesignError(f"The section at x = {self.x:g} has a negative half-breadth, {least:g}.")
        knuckles = tuple(map(int, self.knuckles))
        if y[0] > _ROUNDING:  # a flat of bottom, given by its outer edge alone
            y, z = np.r_[0.0, y], np.r_[z[0], z]
            knuckles = tuple(sorted({1, *(index + 1 for index in knuckles)}))
        vars(self).update(x=float(self.x), y=np.maximum(y, 0.0, out=y), z=z, knuckles=knuckles)

    @cached_property
    def girth_fractions(self) -> FloatArray:
        """Each point's distance along the section, from 0 at the centreline to 1 at the deck edge."""
        girth = np.r_[0.0, np.hypot(np.diff(self.y), np.diff(self.z)).cumsum()]
        return girth / girth[-1] if girth[-1] > 0.0 else np.linspace(0.0, 1.0, girth.size)

    def raised(self, height: float) -> "Section":
        """Return the section moved up by a finite height, without checking it again."""
        return sound_section(self.x, self.y, self.z + height, self.knuckles)

    def points_at(self, fractions: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return y and z at the given fractions of the girth."""
        own = self.girth_fractions
        return np.interp(fractions, own, self.y), np.interp(fractions, own, self.z)


@dataclass(frozen=True, eq=False)
class Hull:
    """A hull that is symmetric about her centreplane."""

    sections: tuple[Section, ...]  # from aft to fore
    waterline: float | None = None  # z of the design waterline, where it is known

    def __post_init__(self) -> None:
        object.__setattr__(self, "sections", tuple(self.sections))
        if len(self.sections) < 2:
            raise DesignError(f"A hull needs at least two sections, not {len(self.sections)}.")
        backward = np.flatnonzero(np.diff(self.x) <= 0.0)
        if backward.size:
            first, second = self.x[backward[0] : backward[0] + 2]
            raise DesignError(
                f"Sections must run from aft to fore, but x = {second:g} follows x = {first:g}."
            )

    @cached_property
    def x(self) -> FloatArray:
        return np.array([section.x for section in self.sections])

    @cached_property
    def padded(self) -> FloatArray:
        """Every y and z, shaped (2, section, point). A short section repeats its last point."""
        sizes = np.array([section.y.size for section in self.sections])
        points = np.concatenate([each.y for each in self.sections] + [each.z for each in self.sections])
        index = (sizes.cumsum() - sizes)[:, None] + np.minimum(np.arange(sizes.max()), sizes[:, None] - 1)
        return points.reshape(2, -1)[:, index]

    @cached_property
    def profile(self) -> FloatArray:
        """The z of each section's lowest point."""
        return self.padded[1].min(axis=1)

    @cached_property
    def sheer(self) -> FloatArray:
        """The z of each section's deck edge."""
        return self.padded[1, :, -1].copy()

    @cached_property
    def deck(self) -> slice:
        """The sections that reach the deck: not those that end on a reverse transom or on top of a bulb."""
        low = self.sheer < (self.profile.min() + np.median(self.sheer)) / 2.0
        slope = np.diff(self.sheer) / np.diff(self.x)
        first = int(np.argmin(low[:-1] | (slope > _STEEPEST_SHEER)))
        from_bow = int(np.argmin((low[1:] | (slope < -_STEEPEST_SHEER))[::-1]))
        stop = self.x.size - from_bow
        return slice(first, stop) if stop - first > 1 else slice(None)

    @property
    def loa(self) -> float:
        return float(self.x[-1] - self.x[0])

    @cached_property
    def beam(self) -> float:
        return 2.0 * float(self.padded[0].max())

    def section_at(self, x: float) -> Section:
        """Return the section of the ruled surface at x, or the end section beyond the ends."""
        index = int(np.clip(np.searchsorted(self.x, x) - 1, 0, len(self.sections) - 2))
        aft, fore = self.sections[index : index + 2]
        share = (x - aft.x) / (fore.x - aft.x)
        if not 0.0 < share < 1.0:
            end = aft if share <= 0.0 else fore
            return Section(x, end.y, end.z, end.knuckles)
        if aft.y.size == fore.y.size:
            first, second = np.array([aft.y, aft.z]), np.array([fore.y, fore.z])
            knuckles = tuple(sorted({*aft.knuckles} & {*fore.knuckles}))
        else:
            fractions = np.union1d(aft.girth_fractions, fore.girth_fractions)
            first, second = np.array(aft.points_at(fractions)), np.array(fore.points_at(fractions))
            knuckles = ()
        y, z = first + share * (second - first)
        return Section(x, y, z, knuckles)

    @cached_property
    def grid(self) -> FloatArray:
        """The port side as matched points, shaped (section, point, xyz), for surface area and drawing."""
        sizes = {section.y.size for section in self.sections} - {1}
        if len(sizes) == 1:
            y, z = self.padded
        else:
            y, z = np.stack([_matched_points(each, _KEEL_ROOT * self.beam) for each in self.sections], axis=1)
        return np.stack([np.broadcast_to(self.x[:, None], y.shape), y, z], axis=-1)

    @cached_property
    def solid(self) -> Solid:
        """Both sides and the deck, ready to be clipped by a waterplane."""
        sections = [self.sections[0]]
        counts = np.ceil(np.diff(self.x) / self.loa * _LEAST_INTERVALS - 1e-6).astype(int).tolist()
        for section, parts in zip(self.sections[1:], counts, strict=True):
            if parts > 1:
                sections += [
                    self.section_at(x) for x in np.linspace(sections[-1].x, section.x, parts + 1)[1:-1]
                ]
            sections.append(section)
        return solid_of(sections)


def sound_section(x: float, y: FloatArray, z: FloatArray, knuckles: tuple[int, ...]) -> Section:
    """Return a section whose offsets are known to be finite, none negative and the first on the centreline."""
    section = object.__new__(Section)
    vars(section).update(x=float(x), y=y, z=z, knuckles=knuckles)
    return section


def solid_of(sections: Sequence[Section]) -> Solid:
    """Return half sections mirrored and closed by their deck."""
    return Solid.of_sections(
        np.array([section.x for section in sections]),
        np.array([2 * section.y.size for section in sections]),
        np.concatenate([half for section in sections for half in (section.y, -section.y[::-1])]),
        np.concatenate([half for section in sections for half in (section.z, section.z[::-1])]),
    )


def _matched_points(section: Section, keel_root: float) -> FloatArray:
    """Return rows y and z at even steps of girth, inboard and outboard of the keel's root.

    Without that fixed point, a fin that begins between two sections would shear the whole surface between them.
    """
    y, edge, root = section.y, min(keel_root, section.y.max() / 2.0), _KEEL_POINTS / _GRID_POINTS
    if edge > _ROUNDING:
        last = np.flatnonzero(y[: y.argmax()] < edge)[-1]
        root = float(np.interp(edge, y[last : last + 2], section.girth_fractions[last : last + 2]))
    fractions = np.interp(np.arange(_GRID_POINTS), [0, _KEEL_POINTS, _GRID_POINTS - 1], [0.0, root, 1.0])
    return np.array(section.points_at(fractions))
