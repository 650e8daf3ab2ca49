"""A watertight mesh of the hull, as STL and OBJ."""

from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from hullgen.hull import Hull
from meltemi.formats.hulls.exported import close_sections, distinct_points, divided

HEADER = b"Meltemi hull; metres; x forward, y to port, z up"
_STL_TITLE_BYTES = 80
_STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_LEAST_EDGES = 12  # round a section: two triangles alone miss the volume under a wide, twisted panel
_LEAST_HALF_BREADTH = 2e-6  # of the length: keeps the two sides of a stem apart in single precision


def write_stl(hull: Hull) -> bytes:
    """Return a watertight binary STL of both sides, the deck and the ends, in metres."""
    vertices, faces = closed_mesh(hull)
    corners, facets = vertices[faces], np.zeros(len(faces), _STL_FACET)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    facets["corners"] = corners
    return HEADER.ljust(_STL_TITLE_BYTES) + len(faces).to_bytes(4, "little") + facets.tobytes()


def write_obj(hull: Hull) -> bytes:
    """Return the same mesh as `write_stl`, as a Wavefront OBJ."""
    vertices, faces = closed_mesh(hull)
    lines = [f"# {HEADER.decode()}", "o hull"]
    lines += [f"v {x:.7f} {y:.7f} {z:.7f}" for x, y, z in vertices.tolist()]
    lines += [f"f {a} {b} {c}" for a, b, c in (faces + 1).tolist()]
    return "\n".join([*lines, ""]).encode()


def closed_mesh(hull: Hull) -> tuple[FloatArray, IntArray]:
    """Return vertices and outward-facing triangles, with every edge shared by exactly two."""
    least = _LEAST_HALF_BREADTH * max(hull.loa, np.abs(hull.sheer).max())
    vertices, faces, rings = [], [], []
    start = 0
    for section in close_sections(hull):
        points = divided(distinct_points(section), _LEAST_EDGES)
        points[1:, 0] = np.maximum(points[1:, 0], least)
        if points[-1, 0] <= least:  # a stem head, or a deck that ends on the centreline
            points = np.vstack([points[: max(len(points) - 1, 1)], [least, points[-1, 1] + least]])
        cells = np.rint(points / least * 2.0)
        points = points[np.r_[True, np.diff(cells, axis=0).any(axis=1)]]
        port = start + np.arange(len(points))
        starboard = np.r_[start, port[1:] + len(points) - 1]
        both = np.vstack([points, points[1:] * [-1.0, 1.0]])
        vertices.append(np.column_stack([np.full(len(both), section.x), both]))
        rings.append((points, port, starboard))
        start += len(both)
    for (aft, aft_port, aft_starboard), (fore, fore_port, fore_starboard) in pairwise(rings):
        strip = _strip(aft, fore)
        faces += [np.r_[aft_port, fore_port][strip], np.r_[aft_starboard, fore_starboard][strip][:, ::-1]]
        corners = aft_port[-1], aft_starboard[-1], fore_starboard[-1], fore_port[-1]
        faces.append(np.array(corners)[[[0, 1, 2], [0, 2, 3]]])
    for (points, port, starboard), x, sense in ((rings[0], hull.x[0], -1), (rings[-1], hull.x[-1], 1)):
        cap, centre = _cap(points, port, starboard, start)
        faces.append(cap[:, ::sense])
        if centre is not None:
            vertices.append(np.array([[x, 0.0, centre]]))
            start += 1
    return np.concatenate(vertices), np.concatenate(faces)


def _strip(aft: FloatArray, fore: FloatArray) -> IntArray:
    """Return triangles between two sections, indexed through both in turn, taking the shorter diagonal."""
    a, b, offset = (aft @ [1.0, 1j]).tolist(), (fore @ [1.0, 1j]).tolist(), len(aft)
    # From the deck edge down, so that a keel on only one of the two does not shear the rest.
    i, j, triangles = len(a) - 1, len(b) - 1, []
    while i or j:
        if i and (not j or abs(a[i - 1] - b[j]) < abs(a[i] - b[j - 1])):
            triangles.append((i - 1, i, offset + j))
            i -= 1
        else:
            triangles.append((i, offset + j, offset + j - 1))
            j -= 1
    return np.array(triangles)


def _cap(
    points: FloatArray, port: IntArray, starboard: IntArray, spare: int
) -> tuple[IntArray, float | None]:
    """Return forward-facing triangles that close an end, and the z of their hub if they are a fan."""
    centre = float(points[[0, -1], 1].mean())
    y, z = points[:, 0], points[:, 1] - centre
    if z[-1] > 0.0 and np.all(y[:-1] * z[1:] > y[1:] * z[:-1]) and len(points) > 2:
        ring = np.r_[port, starboard[:0:-1]]
        return np.column_stack([np.full(ring.size, spare), ring, np.roll(ring, -1)]), centre
    rungs = [
        np.column_stack([port[:-1], port[1:], starboard[1:]]),
        np.column_stack([port[1:-1], starboard[2:], starboard[1:-1]]),
    ]
    return np.concatenate(rungs), None
