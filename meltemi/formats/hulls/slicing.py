"""Cut a mesh of triangles into sections, closer together wherever the shape changes quickly."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from meltemi.formats.hulls.outline import Outline, half_outline

# Our assumptions, which keep the volume of a sliced mesh within about 0.05 % of the mesh's own.
_FIRST_INTERVALS = 24
_MOST_SECTIONS = 240
_VOLUME_ERROR = 4e-5  # of the volume below any level, for one interval
_PROFILE_ERROR = 1e-5  # of the length squared: likewise of her profile, which finds the edges of a thin blade
_BLADE = 0.02  # of the length: how far below its surroundings a face must reach to have a section of its own
_SHORTEST_INTERVAL = 4e-4  # of the length
_LINE_TOLERANCE = 6e-5  # of the breadth
_LEVELS = 16
_INSET = 2e-6  # of the length: the end sections are cut this far inside, clear of a flat transom


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles in the boat's axes. Their normals are never used, so they may point either way."""

    vertices: FloatArray  # (vertex, xyz)
    faces: IntArray  # (face, corner)

    @cached_property
    def _reach(self) -> tuple[FloatArray, FloatArray]:
        x = self.vertices[:, 0][self.faces]
        return x.min(axis=1), x.max(axis=1)

    def curves_at(self, x: float) -> list[FloatArray]:
        """Return the polylines, as (y, z), in which a transverse plane cuts the mesh."""
        aft, fore = self._reach
        faces = self.faces[(aft < x) & (fore >= x)]
        edges = np.sort(np.stack([faces, np.roll(faces, 1, axis=1)], axis=-1), axis=-1)
        behind = self.vertices[:, 0][edges] < x
        edges = edges[behind[..., 0] != behind[..., 1]]  # two of each face
        cut, nodes = np.unique(edges[:, 0] * len(self.vertices) + edges[:, 1], return_inverse=True)
        start, end = (self.vertices[ends] for ends in np.divmod(cut, len(self.vertices)))
        points = (start + (end - start) * ((x - start[:, 0]) / (end[:, 0] - start[:, 0]))[:, None])[:, 1:]
        return [points[chain] for chain in _chains(nodes.reshape(-1, 2))]


def grid_faces(rows: int, columns: int) -> IntArray:
    """Return the triangles of a grid whose points are numbered row by row."""
    corner = np.arange(rows * columns).reshape(rows, columns)
    a, b, c, d = corner[:-1, :-1], corner[:-1, 1:], corner[1:, 1:], corner[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def slice_mesh(mesh: Mesh, flat_deck: bool) -> dict[float, Outline]:
    """Return the port side's outlines by x, from aft to fore."""
    port = mesh.vertices[np.unique(mesh.faces[(mesh.vertices[:, 1][mesh.faces] > 0.0).any(axis=1)])]
    low, high = port.min(axis=0), port.max(axis=0)
    length, breadth = high[0] - low[0], 2.0 * high[1]
    outlines: dict[float, Outline | None] = {}

    def cut(x: float) -> None:
        plane = float(np.clip(x, low[0] + _INSET * length, high[0] - _INSET * length))
        outlines[x] = half_outline(mesh.curves_at(plane), breadth, flat_deck, _LINE_TOLERANCE * breadth)

    angles = np.linspace(0.0, np.pi, _FIRST_INTERVALS + 1)
    spaced = low[0] + length * (0.7 * angles / np.pi + 0.3 * (1.0 - np.cos(angles)) / 2.0)
    first = np.union1d(spaced, _blades(mesh, low[0], length)).tolist()
    for x in first:
        cut(x)
    top = max((each.points[:, 1].max() for each in outlines.values() if each), default=high[2])
    levels = np.linspace(low[2], top, _LEVELS + 1)[1:]
    areas = {x: _sizes(outline, levels) for x, outline in outlines.items()}
    volumes = np.trapezoid([areas[x] for x in first], first, axis=0)[:-1]
    # The lowest levels hold next to nothing, and no boat floats there.
    scale = np.r_[np.maximum(volumes, 0.1 * volumes[-1]), length**2 * _PROFILE_ERROR / _VOLUME_ERROR] + 1e-300
    queue: list[tuple[float, float, float]] = []

    def halve(aft: float, fore: float) -> None:
        middle = (aft + fore) / 2.0
        cut(middle)
        areas[middle] = _sizes(outlines[middle], levels)
        error = (
            float(np.max(np.abs(areas[middle] - (areas[aft] + areas[fore]) / 2.0) / scale)) * (fore - aft) / 2
        )
        if error > _VOLUME_ERROR and fore - aft > 4.0 * _SHORTEST_INTERVAL * length:
            heapq.heappush(queue, (-error, aft, middle))
            heapq.heappush(queue, (-error, middle, fore))

    for aft, fore in pairwise(first):
        halve(aft, fore)
    while queue and len(outlines) < _MOST_SECTIONS:
        halve(*heapq.heappop(queue)[1:])
    return _closed_ends(dict(sorted(outlines.items())))


def _blades(mesh: Mesh, aft: float, length: float) -> FloatArray:
    """Return an x within each thing that hangs below its surroundings, so that no thin rudder is missed."""
    x, z = mesh.vertices[:, 0][mesh.faces].mean(axis=1), mesh.vertices[:, 2][mesh.faces].min(axis=1)
    bins = ((x - aft) / length * _FIRST_INTERVALS).astype(int)
    order = np.lexsort((z, bins))
    lowest = order[np.unique(bins[order], return_index=True)[1]]
    before, here, after = (
        np.r_[z[lowest[:1]], z[lowest[:-1]]],
        z[lowest],
        np.r_[z[lowest[1:]], z[lowest[-1:]]],
    )
    hangs = (here <= np.minimum(before, after)) & (here < np.maximum(before, after) - _BLADE * length)
    return x[lowest[hangs]]


def _sizes(outline: Outline | None, levels: FloatArray) -> FloatArray:
    """Return a section's area below each level, and last the height of all that has any breadth."""
    sizes = np.zeros(_LEVELS + 1)
    for curve in (outline.points, *outline.bodies) if outline else ():
        y, z = curve.T
        height = np.abs(np.diff(z)) @ (y[1:] + y[:-1] > 0.0)
        sizes += np.r_[np.abs(_areas_below(curve, levels)), height]
    return sizes


def _closed_ends(outlines: dict[float, Outline | None]) -> dict[float, Outline]:
    """Where a plane found nothing, put a point, so that the body beside it closes there."""
    found = {x: outline for x, outline in outlines.items() if outline}
    if not found:
        return {}
    closed = {}
    for x, outline in outlines.items():
        nearest = outline or found[min(found, key=lambda other: abs(other - x))]
        closed[x] = outline or Outline.on_centreline(nearest.points[-1:, 1])
    return closed


def _areas_below(points: FloatArray, levels: FloatArray) -> FloatArray:
    y, z = points.T
    clipped = np.minimum(z, levels[:, None])
    rise = np.diff(z)
    slope = np.divide(np.diff(y), rise, out=np.zeros_like(rise), where=rise != 0.0)
    middle = (clipped[:, 1:] + clipped[:, :-1]) / 2.0
    return np.sum((y[:-1] + slope * (middle - z[:-1])) * np.diff(clipped, axis=1), axis=1)


def _chains(links: IntArray) -> list[list[int]]:
    """Follow links from node to node. A chain stops at a loose end and wherever three or more meet."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for first, second in dict.fromkeys(map(tuple, np.sort(links, axis=1).tolist())):
        if first != second:
            neighbours[first].append(second)
            neighbours[second].append(first)
    stops = {node for node, others in neighbours.items() if len(others) != 2}
    chains = []
    for start in (*stops, *neighbours):
        while neighbours[start]:
            chain = [start]
            while neighbours[chain[-1]] and (len(chain) == 1 or chain[-1] not in stops):
                following = neighbours[chain[-1]].pop()
                neighbours[following].remove(chain[-1])
                chain.append(following)
            chains.append(chain)
    return chains
