"""From triangles, in any axes and perhaps with a rig, to the sections of a hull."""

import numpy as np

from hullgen.arrays import BoolArray, FloatArray, IntArray
from hullgen.hull import Hull
from meltemi.formats.hulls.assembly import hull_of_outlines
from meltemi.formats.hulls.attitude import UpsideDownError, check_way_up
from meltemi.formats.hulls.reading import LENGTHS, Reading
from meltemi.formats.hulls.slicing import Mesh, slice_mesh

# Our assumptions.
_WELD = 1e-6  # of the mesh's size: vertices closer than this are one
_SYMMETRY = 0.01  # how far a symmetric surface's centroid and correlations may be from zero
_AT_CENTREPLANE = 0.1  # of a half hull's breadth
_CLEARLY_LONGER = 1.4
_ALOFT = 0.45  # of her length, above most of her plan area: what reaches so high is rig
_ON_DECK = 0.015  # of her length, above the sheer
_MOST_GEAR = 4000  # triangles, kept for drawing
_PROBES = np.linspace(0.03, 0.97, 15)


def hull_of_mesh(reading: Reading, vertices: FloatArray, faces: IntArray, unit: str | None = None) -> Hull:
    """Return the hull in a mesh. `unit` is the one that the file states."""
    reading.check_finite(vertices)
    vertices, faces = _welded(vertices, faces)
    if not faces.size or np.ptp(vertices, axis=0).min() == 0.0:
        raise reading.error("the mesh is flat, and encloses nothing.")
    _choose_axes(reading, vertices, faces)
    placed = reading.placed(vertices)
    length = float(np.ptp(placed[:, 0]))
    if not (unit or reading.keys.units or reading.resized):
        reading.warn(
            f"a mesh does not state its units. In metres she is {length:.4g} m long; if that is wrong, set hull.units."
        )
    scale = LENGTHS[reading.unit(unit, length)]
    either_way = faces[~(_rig(placed, faces) | _rig(placed * [1.0, 1.0, -1.0], faces))]
    probed = Mesh(placed - [0.0, _middle(placed, either_way), 0.0], either_way)
    try:
        check_way_up(reading, {x: probed.curves_at(x) for x in placed[:, 0].min() + length * _PROBES})
    except UpsideDownError:
        placed = reading.placed(vertices)
    placed *= scale
    body = faces[~_rig(placed, faces)]
    placed[:, 1] = _from_centreplane(reading, placed, body)
    if placed[:, 1][body].max() <= 0.0:
        raise reading.error("the mesh has nothing to port of its centreplane.")
    hull = hull_of_outlines(reading, slice_mesh(Mesh(placed, body), reading.flat_deck))
    reading.gear = _above_deck(placed, faces, hull)
    return hull


def _welded(vertices: FloatArray, faces: IntArray) -> tuple[FloatArray, IntArray]:
    """Return the mesh with coincident vertices merged, and without unused ones or collapsed faces."""
    used = np.flatnonzero(np.bincount(faces.ravel(), minlength=len(vertices)))
    points = vertices[used]
    low = points.min(axis=0)
    cells = np.rint((points - low) / (_WELD * max(np.ptp(points, axis=0).max(), 1e-300))).astype(np.int64)
    _, first, merged = np.unique(cells @ [1 << 42, 1 << 21, 1], return_index=True, return_inverse=True)
    renumbered = np.zeros(len(vertices), dtype=np.int64)
    renumbered[used] = merged
    faces = renumbered[faces]
    return points[first], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _normals(vertices: FloatArray, faces: IntArray) -> FloatArray:
    """Return each face's normal, as long as twice its area."""
    a, b, c = (vertices[corner] for corner in faces.T)
    return np.cross(b - a, c - a)


def _quantiles(values: FloatArray, weights: FloatArray, shares: list[float]) -> FloatArray:
    order = np.argsort(values)
    return np.interp(np.multiply(shares, weights.sum()), weights[order].cumsum(), values[order])


def _symmetric_axes(vertices: FloatArray, faces: IntArray) -> list[bool]:
    """Say for each axis whether the surface's first and second moments allow a mirror plane square to it."""
    used = vertices[np.unique(faces)]
    extent = np.maximum(np.ptp(used, axis=0), 1e-300)
    centred = (vertices - used.min(axis=0)) / extent - 0.5
    a, b, c = (centred[corner] for corner in faces.T)
    weight = np.linalg.norm(_normals(vertices, faces), axis=1)
    weight /= max(weight.sum(), 1e-300)
    total = a + b + c
    second = sum((each.T * weight) @ each for each in (a, b, c, total)) / 12.0
    skew = np.abs(second - np.diag(np.diag(second))).max(axis=1)
    return ((np.abs(weight @ total / 3.0) < _SYMMETRY) & (skew < 0.1 * _SYMMETRY)).tolist()


def _choose_axes(reading: Reading, vertices: FloatArray, faces: IntArray) -> None:
    """Settle the lines, though not the directions, of the axes that the case leaves open."""
    if not reading.forward:
        # She is long in this axis and shows little area along it. A mast is longer, but a hull seen along it is large.
        slenderness = np.ptp(vertices, axis=0) / np.abs(_normals(vertices, faces)).sum(axis=0).clip(1e-300)
        slenderness[0] *= _CLEARLY_LONGER
        if reading.up:
            slenderness["xyz".index(reading.up[1])] = 0.0
        reading.bow_axis = "xyz"[slenderness.argmax()]
        reading.forward = None if reading.bow_axis == "x" else f"+{reading.bow_axis}"
    if reading.up:
        return
    along = "xyz".index((reading.forward or "+x")[1])
    across, up = (axis for axis in range(3) if axis != along)
    symmetric, extent = _symmetric_axes(vertices, faces), np.ptp(vertices, axis=0)
    is_mast = extent[across] > max(extent[along], 2.0 * extent[up])
    is_half = _on_plane(vertices, along, up) > _on_plane(vertices, along, across) + 0.3
    if not symmetric[across] and (symmetric[up] or is_mast or is_half):
        reading.up = f"+{'xyz'[across]}"
        reading.warn(
            f"she is symmetric across {'xyz'[up]}, so {reading.up} was taken as up; if it is not, set hull.up."
        )


def _on_plane(vertices: FloatArray, along: int, axis: int) -> float:
    """Return the share of her length over which she ends at 0 in an axis, as a half hull does at her centreplane."""
    values = vertices[:, axis]
    touching = vertices[np.abs(values) < 1e-3 * np.ptp(values), along]
    ends_there = min(abs(values.min()), abs(values.max())) < _AT_CENTREPLANE * np.ptp(values)
    return float(np.ptp(touching) / np.ptp(vertices[:, along])) if touching.size and ends_there else 0.0


def _middle(vertices: FloatArray, faces: IntArray) -> float:
    """Return the y of her centreplane, roughly."""
    y = vertices[:, 1][faces]
    return float(y.min() + y.max()) / 2.0 * _symmetric_axes(vertices, faces)[1]


def _rig(vertices: FloatArray, faces: IntArray) -> BoolArray:
    """Say which faces belong to masts, stays and sails that are shells of their own, or lie far aloft."""
    length, heights = np.ptp(vertices[:, 0]), vertices[:, 2][faces]
    plan = np.abs(_normals(vertices, faces)[:, 2])
    aloft = _quantiles(heights.mean(axis=1), plan, [0.6])[0] + _ALOFT * length
    if heights.max() < aloft or np.ptp(vertices[:, 1]) > 0.9 * length:
        return np.zeros(len(faces), dtype=bool)
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = (np.ones(2 * len(faces), dtype=bool), (faces[:, :2].ravel(), faces[:, 1:].ravel()))
    shell = connected_components(coo_array(links, (len(vertices),) * 2), directed=False)[1][faces[:, 0]]
    lowest = shell[heights.min(axis=1).argmin()]
    tall = np.setdiff1d(shell[heights.max(axis=1) > aloft], [np.bincount(shell, plan).argmax(), lowest])
    return np.isin(shell, tall) | (heights.min(axis=1) > aloft)


def _above_deck(vertices: FloatArray, faces: IntArray, hull: Hull) -> FloatArray:
    """Return the largest of the triangles that stand above her deck, shaped (face, corner, xyz)."""
    sheer = np.interp(vertices[:, 0], hull.x[hull.deck], hull.sheer[hull.deck])
    high = faces[(vertices[:, 2] > sheer + _ON_DECK * hull.loa)[faces].any(axis=1)]
    return vertices[high[np.argsort(-np.abs(_normals(vertices, high)[:, 1]))[:_MOST_GEAR]]]


def _from_centreplane(reading: Reading, vertices: FloatArray, faces: IntArray) -> FloatArray:
    """Return y measured from the centreplane, with a half hull put to port."""
    y, symmetric = vertices[:, 1], _symmetric_axes(vertices, faces)[1]
    low, high = float(y[faces].min()), float(y[faces].max())
    middle, width = (low + high) / 2.0, high - low
    if abs(middle) < _SYMMETRY * width:
        if not symmetric:
            reading.warn(
                "the two sides differ, and only the one at positive y was read. If she lies on her side, "
                "set hull.up."
            )
        return y
    if symmetric:
        reading.warn(
            f"her centreplane was found {middle:.4g} m off the axis, and she was moved onto it. If this "
            "is a half hull, mirror it."
        )
        return y - middle
    if min(abs(low), abs(high)) < _AT_CENTREPLANE * width:
        return y * np.sign(middle)
    raise reading.error(
        f"she spans {low:.4g} to {high:.4g} m athwartships, and is neither symmetric nor a half hull on the axis. "
        "Set hull.forward and hull.up, or move her centreplane onto the axis. A multihull cannot be analysed.",
        "up",
    )
