"""Volumes as stacks of polygons, and their integrals below a waterplane.

Every integral is a sum over the wet parts of the polygons' edges (Green's theorem). The edges' sums do not change with
heel, and are kept. So a waterplane costs only the few edges that it cuts, at all heel angles in one array operation.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray, IntArray

_BLOCK = 6  # edges
_SUMS = np.arange(6)[:, None]  # that are kept for each slice


@dataclass(frozen=True)
class Waterplane:
    """Where the water's surface lies in the hull's axes."""

    level: float  # m above the x axis at x = pivot, along the heeled section's vertical; upright, this is z
    heel: float = 0.0  # rad, starboard side down
    trim: float = 0.0  # rad, bow down
    pivot: float = 0.0  # m

    def level_at(self, x: FloatArray | float) -> FloatArray:
        return np.asarray(self.level + (x - self.pivot) * np.tan(self.trim))

    def height(self, x: FloatArray | float, y: FloatArray | float, z: FloatArray | float) -> FloatArray:
        """Return how far points lie above the water, measured within their sections."""
        return y * np.sin(self.heel) + z * np.cos(self.heel) - self.level_at(x)


@dataclass(frozen=True)
class WetSlices:
    """The immersed part of each slice, shaped (..., slice). `across` is horizontal and to port."""

    area: FloatArray
    across_moment: FloatArray  # of the area, about the x axis
    height_moment: FloatArray  # of the area, about the water's surface: negative
    breadth: FloatArray  # along the water's surface
    breadth_moment: FloatArray
    breadth_inertia: FloatArray


@dataclass(frozen=True, eq=False)
class Solid:
    """Closed polygons square to x, anticlockwise in (y, z), each with its weights for integrating along x."""

    x: FloatArray  # (slice,)
    weights: FloatArray  # (3, slice): the integrals of 1, x and x squared over each one's share of x
    starts: IntArray  # (slice,): where each polygon's points begin
    y: FloatArray  # (point,); each polygon ends on its first point
    z: FloatArray

    @classmethod
    def of_sections(cls, x: FloatArray, sizes: IntArray, y: FloatArray, z: FloatArray) -> Self:
        """Join closed sections of so many points each; whatever is integrated varies linearly between them."""
        return cls(x, length_weights(x), sizes.cumsum() - sizes, y, z)

    @classmethod
    def of_prisms(cls, x: FloatArray, length: FloatArray, y: FloatArray, z: FloatArray) -> Self:
        """Collect separate prisms, centred on x. Their corners y and z are shaped (prism, corner)."""
        y, z = (np.column_stack([corners, corners[:, 0]]) for corners in (y, z))
        return cls(
            x, length * x ** np.arange(3)[:, None], np.arange(x.size) * y.shape[1], y.ravel(), z.ravel()
        )

    @staticmethod
    @lru_cache(maxsize=2)  # a yacht is floated many times over
    def union(*solids: "Solid") -> "Solid":
        """Add up solids that do not overlap, keeping the order of their slices."""
        if len(solids) == 1:
            return solids[0]
        offsets = np.cumsum([0, *(solid.y.size for solid in solids[:-1])])
        return Solid(
            np.concatenate([solid.x for solid in solids]),
            np.concatenate([solid.weights for solid in solids], axis=1),
            np.concatenate([solid.starts + offset for solid, offset in zip(solids, offsets, strict=True)]),
            np.concatenate([solid.y for solid in solids]),
            np.concatenate([solid.z for solid in solids]),
        )

    @cached_property
    def ends(self) -> IntArray:
        """Each polygon's last point."""
        return np.append(self.starts[1:], self.y.size) - 1

    @cached_property
    def running(self) -> FloatArray:
        """The area, and its moments in y and z, of the fan from the origin to the edges up to each point.

        A run of wholly wet edges is a difference of two entries.
        """
        running = np.zeros((3, self.y.size))
        running[:, 1:] = _triangles(self.y[:-1], self.z[:-1], self.y[1:], self.z[1:])
        running[:, self.starts] = 0.0  # no edge joins one polygon to the next
        return running.cumsum(axis=1)

    @cached_property
    def whole(self) -> FloatArray:
        """The same for each whole polygon, shaped (3, slice)."""
        return self.running[:, self.ends] - self.running[:, self.starts]

    @cached_property
    def blocks(self) -> "Blocks":
        counts = np.maximum(-((self.starts - self.ends) // _BLOCK), 1)
        firsts, slices = counts.cumsum() - counts, np.repeat(np.arange(self.x.size), counts)
        points = self.starts[slices] + _BLOCK * (np.arange(slices.size) - firsts[slices])
        points = np.minimum(points + np.arange(_BLOCK + 1)[:, None], self.ends[slices])
        return Blocks(slices, firsts, points, self.y[points], self.z[points])

    @cached_property
    def volume(self) -> float:
        """The whole enclosed volume, m3."""
        return float(self.whole[0] @ self.weights[0])

    def volume_below(self, level: float) -> float:
        """Return the volume under a height, upright and without trim, m3."""
        return float(self.below(Waterplane(level)).area[0] @ self.weights[0])

    def below(self, waterplane: Waterplane) -> WetSlices:
        """Clip at one waterplane; the result is shaped (1, slice)."""
        return self.heeled(np.array([waterplane.heel])).below(waterplane.level_at(self.x)[None])

    def heeled(self, heels: FloatArray) -> "HeeledSolid":
        sin, cos, blocks = np.sin(heels), np.cos(heels), self.blocks
        if heels.size == 1 and not heels[0]:
            return HeeledSolid(self, sin, cos, *blocks.heights)
        low, high = np.empty((2, heels.size, blocks.slices.size))
        for row in range(heels.size):  # one at a time, so that no large array is made
            up = blocks.y * sin[row] + blocks.z * cos[row]
            low[row], high[row] = up.min(axis=0), up.max(axis=0)
        return HeeledSolid(self, sin, cos, low, high)


@dataclass(frozen=True, eq=False)
class Blocks:
    """The outlines in short runs of edges, so that those far from the water can be passed over together."""

    slices: IntArray  # (block,): whose outline it is part of
    firsts: IntArray  # (slice,): each one's first block
    points: IntArray  # (place, block); a short block repeats its last point
    y: FloatArray
    z: FloatArray

    @cached_property
    def heights(self) -> tuple[FloatArray, FloatArray]:
        """The least and the greatest z in each, shaped (1, block)."""
        return self.z.min(axis=0, keepdims=True), self.z.max(axis=0, keepdims=True)


@dataclass(frozen=True, eq=False)
class HeeledSolid:
    """A solid turned to several heel angles."""

    solid: Solid
    sin: FloatArray  # (heel,)
    cos: FloatArray
    low: FloatArray  # (heel, block): the least and the greatest height in it
    high: FloatArray

    @property
    def extent(self) -> tuple[FloatArray, FloatArray]:
        """The least and the greatest height of each slice, shaped (heel, slice)."""
        firsts = self.solid.blocks.firsts
        return np.minimum.reduceat(self.low, firsts, axis=1), np.maximum.reduceat(self.high, firsts, axis=1)

    def below(self, levels: FloatArray) -> WetSlices:
        """Clip every slice at its water level. `levels` is shaped (heel, slice)."""
        solid, blocks = self.solid, self.solid.blocks
        of_blocks = levels.take(blocks.slices, axis=1)
        heel, block = np.nonzero((self.low < of_blocks) & (self.high >= of_blocks))
        level = of_blocks[heel, block]
        up = blocks.y.take(block, axis=1) * self.sin[heel] + blocks.z.take(block, axis=1) * self.cos[heel]
        wet = up < level
        place, cut = np.nonzero(wet[:-1] != wet[1:])
        heel, block, level = heel[cut], block[cut], level[cut]
        first = up[place, cut]
        share = (level - first) / (up[place + 1, cut] - first)
        point = blocks.points[place, block]
        y0, z0 = solid.y[point], solid.z[point]
        y, z = y0 + share * (solid.y[point + 1] - y0), z0 + share * (solid.z[point + 1] - z0)
        u = y * self.cos[heel] - z * self.sin[heel]

        # A wet run ends where the outline leaves the water and begins where it enters.
        sign, cell = np.where(first < level, 1.0, -1.0), heel * solid.x.size + blocks.slices[block]
        at_cuts = np.concatenate(
            [solid.running[:, point] + _triangles(y0, z0, y, z), [u, u * u / 2, u * u * u / 3]]
        )
        cells = cell + levels.size * _SUMS
        flat = np.bincount(cells.ravel(), (sign * at_cuts).ravel(), _SUMS.size * levels.size)
        sums = flat.astype(float, copy=False).reshape(_SUMS.size, *levels.shape)
        sin, cos = self.sin[:, None], self.cos[:, None]
        begins_wet = solid.y[solid.starts] * sin + solid.z[solid.starts] * cos < levels
        sums[:3] += begins_wet * solid.whole[:, None]
        fan, of_y, of_z, breadth, moment, inertia = sums
        area = fan + levels * breadth / 2  # with the triangles on the water's surface
        return WetSlices(
            area=area,
            across_moment=of_y * cos - of_z * sin + levels * moment / 3,
            height_moment=of_y * sin + of_z * cos + levels * (levels * breadth / 3 - area),
            breadth=breadth,
            breadth_moment=moment,
            breadth_inertia=inertia,
        )


def length_weights(x: FloatArray) -> FloatArray:
    """Return weights, shaped (3, station), that integrate f, x f and x^2 f with f linear between stations."""
    gaps = np.concatenate([[0.0], x[1:] - x[:-1], [0.0]])
    aft, fore = gaps[:-1], gaps[1:]
    length, first, second = (fore + aft) / 2, (fore**2 - aft**2) / 6, (fore**3 + aft**3) / 12
    return np.array([length, x * length + first, x**2 * length + 2 * x * first + second])


def _triangles(y0: FloatArray, z0: FloatArray, y1: FloatArray, z1: FloatArray) -> FloatArray:
    """Return the area, and its moments in y and z, of the triangles from the origin to straight edges."""
    area = (y0 * z1 - y1 * z0) / 2
    return np.array([area, area * (y0 + y1) / 3, area * (z0 + z1) / 3])
