"""Where a fin or a blade leaves one section of the hull. The thresholds are our own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Section

_INBOARD = 0.35  # of the half-breadth: the root of a fin on the centreline lies within this
_LEAST_DIP = 0.03  # of the half-breadth: a bottom that falls less than this, outboard, is only uneven
_ROOT_TURN = np.radians(25.0)  # a fin's outer face is steeper than the bottom by more than this
_WIDEST_ROOT = 1.2  # of its depth: anything wider is a tunnel's side or a chine


@dataclass(frozen=True, eq=False)
class Cut:
    """A section without what hangs from it, and that as closed loops of (y, z)."""

    rest: Section | None  # None if nothing is left
    loops: tuple[FloatArray, ...] = ()
    hang: float = 0.0  # m, how far below the rest

    @classmethod
    def whole(cls, section: Section, root_z: float) -> Self:
        """Take all of a section beyond the hull's end, as of a rudder that is hung on the transom."""
        hang = root_z - float(section.z.min()) if section.y.any() else 0.0
        return cls(None, (_both_sides(section.y, section.z),), max(hang, 0.0))


def crossings(loop: FloatArray, levels: FloatArray) -> FloatArray:
    """Return a closed loop's width at each level, and that width's moment about the centreline."""
    (y0, z0), (y1, z1) = loop.T[..., None], np.roll(loop, -1, axis=0).T[..., None]
    sign = (z0 <= levels).astype(float) - (z1 <= levels)
    y = y0 + (y1 - y0) * (levels - z0) / np.where(z1 == z0, 1.0, z1 - z0)
    width, moment = (sign * y).sum(axis=0), (sign * y**2).sum(axis=0) / 2.0
    return np.array([width, moment]) * np.sign(width)


def centre_cut(section: Section) -> Cut:
    """Cut off what hangs below the tangent to the bottom, carried on to the centreline."""
    y, z = section.y, section.z
    inboard = np.flatnonzero(y[: y.argmax()] < _INBOARD * y.max())
    run, rise = np.diff(y), np.diff(z)
    usable = inboard[run[inboard] > 1e-3 * np.abs(rise[inboard])]
    if not usable.size:
        return Cut(section)
    on_centreline = z[usable] - y[usable] * rise[usable].clip(0.0) / run[usable]
    first, bottom = int(usable[on_centreline.argmax()]), float(on_centreline.max())
    if not first or bottom <= z[:first].min():
        return Cut(section)
    start = first + int(y[first] == 0.0)
    knuckles = tuple(index - start + 1 for index in section.knuckles if index > first)
    rest = Section(section.x, np.r_[0.0, y[start:]], np.r_[bottom, z[start:]], knuckles)
    loop = _both_sides(np.r_[y[: first + 1], 0.0], np.r_[z[: first + 1], bottom])
    return Cut(rest, (loop,), bottom - float(z[:first].min()))


def side_cut(section: Section, bodies: Sequence[FloatArray]) -> Cut:
    """Cut off a blade that is drawn in the bottom to one side, and add the loose bodies that hang there."""
    rest, loops = section, [outside for body in bodies if (outside := _outside(body, section)) is not None]
    if roots := _roots(section):
        (inner, outer), y, z = roots, section.y, section.z
        loops.append(np.column_stack([y, z])[inner : outer + 1])
        kept = np.r_[: inner + 1, outer : y.size]
        knuckles = tuple(np.flatnonzero(np.isin(kept, section.knuckles) & ~np.isin(kept, roots)).tolist())
        rest = Section(section.x, y[kept], z[kept], knuckles)
    hang = max(
        (underside(rest, loop[loop[:, 1].argmax(), 0]) - loop[:, 1].min() for loop in loops), default=0.0
    )
    return Cut(rest, tuple(loops), max(float(hang), 0.0))


def underside(section: Section, y: float) -> float:
    """Return the z of the bottom at a distance from the centreline, or of the widest point beyond it."""
    widest = int(section.y.argmax()) + 1
    return float(np.interp(y, np.maximum.accumulate(section.y[:widest]), section.z[:widest]))


def _roots(section: Section) -> tuple[int, int] | None:
    """Return the points between which the bottom turns down into a blade and comes back."""
    y, z = section.y, section.z[: section.z.argmax() + 1]
    dip = np.maximum.accumulate(z) - z
    tip, depth = int(dip.argmax()), float(dip.max())
    if depth <= _LEAST_DIP * y.max():
        return None
    inner = int(np.flatnonzero(dip[:tip] <= 0.01 * depth)[-1])
    deadrise = np.arctan2(z[inner] - underside(section, 0.8 * y[inner]), 0.2 * y[inner])
    upright = np.arctan2(z[inner] - z[tip], y[inner] - y[tip])  # the blade's inner face
    slant = min(max(deadrise + _ROOT_TURN, (deadrise + upright) / 2.0), 1.4)
    across = z * np.cos(slant) - y[: z.size] * np.sin(slant)
    turns = np.flatnonzero((np.diff(across) < 0.0) & (dip[:-1] < 0.1 * depth))
    outer = int(turns[turns > tip][0]) if (turns > tip).any() else None
    return (inner, outer) if outer and 0.0 < y[outer] - y[inner] < _WIDEST_ROOT * depth else None


def _outside(body: FloatArray, section: Section) -> FloatArray | None:
    """Return as much of a loop as lies below the hull; None if it is inside her or on deck."""
    depth = np.array([underside(section, y) for y in body[:, 0]]) - body[:, 1]
    if depth.max() <= 0.0:
        return None
    points = []
    for index, following in enumerate([*range(1, len(body)), 0]):
        if depth[index] > 0.0:
            points.append(body[index])
        if (depth[index] > 0.0) != (depth[following] > 0.0):
            share = depth[index] / (depth[index] - depth[following])
            points.append(body[index] + share * (body[following] - body[index]))
    return np.array(points)


def _both_sides(y: FloatArray, z: FloatArray) -> FloatArray:
    return np.column_stack([np.r_[y, -y[::-1]], np.r_[z, z[::-1]]])
