"""Packing ballast into a keel.

For a given mass and fore-and-aft centre, the ballast lies lowest when it fills all the space under one sloping
plane. The space is cut into small cells, and the plane is raised and tilted until mass and centre are right.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.solid import Solid
from hullgen.weights import Weight

# kg/m3, handbook values. Concrete loaded with steel punchings varies from 3000 to 5000: ours is an assumption.
DENSITIES = {"lead": 11_340.0, "iron": 7_200.0, "steel": 7_850.0, "concrete": 4_000.0}

_UPRIGHT = np.pi / 2.0  # rad: the plane's tilt when the ballast is pushed right to one end


@dataclass(frozen=True, eq=False)
class BallastSpace:
    """Cells that ballast can fill, in the hull's axes."""

    x: FloatArray  # m, of each cell's centre
    z: FloatArray
    length: FloatArray  # m
    height: FloatArray
    volume: FloatArray  # m3

    @classmethod
    def of(cls, solid: Solid, layers: int, ceiling: FloatArray | None = None) -> Self:
        """Cut each slice of a solid into layers, up to its top or to a ceiling z for each slice."""
        floor = np.minimum.reduceat(solid.z, solid.starts)
        top = np.maximum.reduceat(solid.z, solid.starts) if ceiling is None else np.maximum(ceiling, floor)
        levels = floor + np.linspace(0.0, 1.0, layers + 1)[:, None] * (top - floor)
        below = solid.heeled(np.zeros(layers + 1)).below(levels)
        area = np.diff(below.area, axis=0)
        moment = np.diff(below.height_moment + levels * below.area, axis=0)
        used = area > 1e-9 * area.max()
        length, first_moment, _ = solid.weights
        x, length, height = (
            np.broadcast_to(values, area.shape)[used]
            for values in (first_moment / length, length, (top - floor) / layers)
        )
        return cls(x, moment[used] / area[used], length, height, area[used] * length)

    @classmethod
    def union(cls, spaces: Sequence["BallastSpace"]) -> Self:
        """Join spaces, keeping the order of their cells."""
        names = ("x", "z", "length", "height", "volume")
        return cls(*(np.concatenate([getattr(space, name) for space in spaces]) for name in names))

    @property
    def room(self) -> float:
        """The whole volume, m3."""
        return float(self.volume.sum())

    def narrowed(self, share: FloatArray | float) -> Self:
        """Return the space with only this share of each cell free."""
        return replace(self, volume=self.volume * share)


@dataclass(frozen=True, eq=False)
class Packing:
    """The ballast in each cell of a space and, last, what would not go in and lies on top of it."""

    masses: FloatArray  # kg
    x: FloatArray  # m
    z: FloatArray

    @property
    def weight(self) -> Weight:
        return Weight.of_points(self.masses, self.x, self.z)

    def within(self, cells: slice) -> Weight:
        """Return the ballast in some of the cells."""
        return Weight.of_points(self.masses[cells], self.x[cells], self.z[cells])


def pack(space: BallastSpace, mass: float, density: float, x: float | None = None) -> Packing:
    """Return the lowest packing of a mass (kg); given `x`, the lowest with its centre there, or as near as it goes."""
    if x is None or not 0.0 < mass < density * space.room:
        return _under_plane(space, mass, density, 0.0)

    def miss(tilt: float) -> float:
        packing = _under_plane(space, mass, density, tilt)
        return float(packing.masses @ packing.x) / mass - x

    level = miss(0.0)
    if abs(level) < 1e-9:
        return _under_plane(space, mass, density, 0.0)
    from scipy.optimize import brentq

    end = np.copysign(_UPRIGHT, level)
    tilt = end if miss(end) * level >= 0.0 else brentq(miss, 0.0, end, xtol=1e-10)
    return _under_plane(space, mass, density, tilt)


def reach(space: BallastSpace, mass: float, density: float) -> tuple[float, float]:
    """Return the aftmost and foremost x at which the ballast's centre can be put."""
    aft, fore = (_under_plane(space, mass, density, tilt).weight.centre[0] for tilt in (_UPRIGHT, -_UPRIGHT))
    return aft, fore


def _under_plane(space: BallastSpace, mass: float, density: float, tilt: float) -> Packing:
    """Fill the space under a plane whose normal leans forward by `tilt`, which moves the ballast aft."""
    along, up = np.sin(tilt) * space.length, np.cos(tilt) * space.height
    depth = np.abs(along) + up  # of each cell, along the normal
    start = np.sin(tilt) * space.x + np.cos(tilt) * space.z - depth / 2.0

    # Each cell fills evenly as the plane passes through it, so the volume is a broken line in the plane's height.
    corners, rates = np.r_[start, start + depth], np.r_[space.volume / depth, -space.volume / depth]
    order = np.argsort(corners, kind="stable")
    corners = corners[order]
    filled = np.r_[0.0, (rates[order].cumsum()[:-1].clip(0.0) * np.diff(corners)).cumsum()]
    share = ((np.interp(mass / density, filled, corners) - start) / depth).clip(0.0, 1.0)

    masses = density * share * space.volume
    excess = max(mass - density * space.room, 0.0)
    if masses.any():
        masses *= (mass - excess) / masses.sum()  # takes out the rounding
    empty = (1.0 - share) / (2.0 * depth)
    x, z = space.x - empty * along * space.length, space.z - empty * up * space.height
    middle = float(space.volume @ space.x) / space.room
    return Packing(np.r_[masses, excess], np.r_[x, middle], np.r_[z, (space.z + space.height / 2.0).max()])
