"""STL and OBJ. Neither states units or axes."""

import io
import re
from array import array
from dataclasses import replace
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.formats.hulls.assembly import hull_of_outlines
from meltemi.formats.hulls.likelihood import bow_evidence
from meltemi.formats.hulls.mesh_writer import HEADER
from meltemi.formats.hulls.reading import LENGTHS, Reading
from meltemi.formats.hulls.slicing import Mesh, slice_mesh

_HEADER_BYTES, _TRIANGLE_BYTES = 84, 50  # of a binary STL
_END_OF_FACET = re.compile("endfacet", re.IGNORECASE)
_BLOCK_CHARACTERS = 2_000_000
# Our assumptions.
_WELD = 1e-6  # of the mesh's size: vertices closer than this are one
_SYMMETRY = 0.01  # how far a symmetric surface's centroid and correlations may be from zero
_AT_CENTREPLANE = 0.1  # of a half hull's breadth


def is_binary_stl(data: bytes) -> bool:
    """Say whether the size of a file matches the count of triangles that a binary STL would hold."""
    count = int.from_bytes(data[_HEADER_BYTES - 4 : _HEADER_BYTES], "little")
    return count > 0 and 0 <= len(data) - _HEADER_BYTES - count * _TRIANGLE_BYTES < _TRIANGLE_BYTES


def read_stl(reading: Reading) -> Hull:
    """Read a binary or text STL."""
    from trimesh.exchange.stl import load_stl_binary

    data = reading.source.data
    if is_binary_stl(data):
        count = (len(data) - _HEADER_BYTES) // _TRIANGLE_BYTES
        _check_triangles(reading, count)
        loaded = load_stl_binary(io.BytesIO(data[: _HEADER_BYTES + count * _TRIANGLE_BYTES]))
    else:
        if b"\0\0" in data[: 2 * _HEADER_BYTES]:
            raise reading.error(
                "the size of this binary STL does not match its count of triangles; is it cut short?"
            )
        loaded = {"vertices": _text_vertices(reading)}
    vertices = np.asarray(loaded["vertices"], dtype=float)
    return _hull_of_mesh(reading, vertices, np.arange(len(vertices)).reshape(-1, 3))


def _text_vertices(reading: Reading) -> FloatArray:
    """Return the corners of a text STL, parsed a block at a time to spare memory."""
    from trimesh.exchange.stl import load_stl_ascii

    text = reading.text
    _check_triangles(reading, text.count("endloop") + text.count("ENDLOOP"))
    if not re.search(r"end ?solid", text[-400:], re.IGNORECASE):
        raise reading.error("this STL does not end with 'endsolid'; is it cut short?")
    blocks, start = [], 0
    while start < len(text):
        end = _END_OF_FACET.search(text, start + _BLOCK_CHARACTERS)
        stop = end.end() if end else len(text)
        # A solid's name may hold any word, even "vertex"; a normal may be "-1.#IND"; some locales
        # write a decimal comma.
        block = re.sub(r"(?:endsolid|solid|normal).*", "", text[start:stop].lower()).replace(",", ".")
        try:
            loaded = (
                load_stl_ascii(io.BytesIO(f"solid hull\n{block}\nendsolid hull".encode()))
                if "vertex" in block
                else {}
            )
        except ValueError:
            loaded = {}
        blocks.append(np.reshape(loaded.get("vertices", ()), (-1, 3)))
        if len(blocks[-1]) != 3 * block.count("endloop"):
            bad = re.search(r"vertex(?!([ \t]+[-+]?[\d.]+(e[-+]?\d+)?){3}[ \t]*\n)", block)
            line = text.count("\n", 0, start) + block.count("\n", 0, bad.start()) + 1 if bad else None
            raise reading.error(
                "each facet of an STL should have three vertices of three numbers.", line=line
            )
        start = stop
    return np.concatenate(blocks)


def read_obj(reading: Reading) -> Hull:
    """Read the vertices and polygons of a Wavefront OBJ; materials and textures are not opened."""
    text = reading.text.replace("\\\n", " ")
    limits.check(
        max(text.count("\nf"), text.count("\nv ") // 3),
        limits.MESH_TRIANGLES,
        f"faces in {reading.source.name}",
    )
    vertices, corners = array("d"), array("q")
    for number, line in enumerate(io.StringIO(text), 1):
        word, *values = line.partition("#")[0].split() or [""]
        try:
            if word == "v":
                x, y, z = (float(value.replace(",", ".")) for value in values[:3])
                vertices.extend((x, y, z))
            elif word == "f":
                # Indices count from 1, or back from the latest vertex.
                first, *rest = (int(value.partition("/")[0]) for value in values)
                first, *rest = (at - 1 if at >= 0 else at + len(vertices) // 3 for at in (first, *rest))
                limits.check(len(corners) // 3 + len(rest) - 1, limits.MESH_TRIANGLES, "triangles")
                corners.extend(index for pair in pairwise(rest) for index in (first, *pair))
        except (ValueError, OverflowError) as error:
            if isinstance(error, InputError):
                raise
            expected = "three numbers" if word == "v" else "the numbers of its vertices"
            raise reading.error(
                f"found {line.strip()[:60]!r}, where {word} takes {expected}.", line=number
            ) from None
    faces = np.array(corners, dtype=np.int64).reshape(-1, 3)
    if not faces.size:
        raise reading.error("this OBJ has no faces. Export the hull as a polygon mesh, not as NURBS.")
    if faces.min() < 0 or faces.max() >= len(vertices) // 3:
        raise reading.error(f"a face names a vertex that is not among the {len(vertices) // 3} in the file.")
    return _hull_of_mesh(reading, np.array(vertices).reshape(-1, 3), faces)


def _check_triangles(reading: Reading, count: int) -> None:
    limits.check(count, limits.MESH_TRIANGLES, f"triangles in {reading.source.name}", "hull.file")
    if not count:
        raise reading.error("this STL has no triangles.")


def _hull_of_mesh(reading: Reading, vertices: FloatArray, faces: IntArray) -> Hull:
    reading.check_finite(vertices)
    vertices, faces = _welded(vertices, faces)
    if not faces.size or np.ptp(vertices, axis=0).min() == 0.0:
        raise reading.error("the mesh is flat, and encloses nothing.")
    ours = HEADER in reading.source.data[:100] and not reading.keys.units
    unit = reading.unit("m" if ours else None, float(np.ptp(vertices, axis=0).max()))
    if not ours and not reading.keys.units:
        reading.warn(
            f"a mesh does not state its units. In metres she is {np.ptp(vertices, axis=0).max():.4g} m "
            "long; if that is wrong, set hull.units."
        )
    symmetric = _symmetric_axes(vertices, faces)
    guessed_bow = _guess_axes(reading, vertices, symmetric)
    across = int(np.abs(reading.placed(np.eye(3))[:, 1]).argmax())
    vertices = reading.placed(vertices) * LENGTHS[unit]
    vertices[:, 1] = _from_centreplane(reading, vertices[:, 1], symmetric[across])
    if vertices[:, 1][faces].max() <= 0.0:
        raise reading.error("the mesh has nothing to port of its centreplane.")
    hull = hull_of_outlines(reading, slice_mesh(Mesh(vertices, faces), reading.flat_deck))
    if guessed_bow:
        if bow_evidence(hull) < 0.0:
            reading.forward = f"-{guessed_bow}"
            hull = Hull(tuple(replace(section, x=-section.x) for section in hull.sections[::-1]))
        reading.warn(f"her bow was taken to lie toward {reading.forward}; if it does not, set hull.forward.")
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


def _symmetric_axes(vertices: FloatArray, faces: IntArray) -> list[bool]:
    """Say for each axis whether the surface's first and second moments allow a mirror plane square to it."""
    extent = np.ptp(vertices, axis=0)
    centred = vertices - vertices.min(axis=0) - extent / 2.0
    a, b, c = (centred[corner] for corner in faces.T)
    weight = np.linalg.norm(np.cross(b - a, c - a), axis=1)
    weight /= max(weight.sum(), 1e-300)
    total = a + b + c
    mean = weight @ total / 3.0 / extent
    second = sum((each.T * weight) @ each for each in (a, b, c, total)) / 12.0 / np.outer(extent, extent)
    skew = np.abs(second - np.diag(np.diag(second))).max(axis=1)
    return ((np.abs(mean) < _SYMMETRY) & (skew < 0.1 * _SYMMETRY)).tolist()


def _guess_axes(reading: Reading, vertices: FloatArray, symmetric: list[bool]) -> str | None:
    """Settle the axes that the case leaves open. Return the lengthwise one if its direction is still unknown."""
    extent = np.ptp(vertices, axis=0)
    guessed = None
    if (
        not reading.forward
        and extent.max() > 1.2 * extent[0]
        and (reading.up or "+x")[1] != "xyz"[extent.argmax()]
    ):
        guessed = "xyz"[extent.argmax()]
        reading.forward = f"+{guessed}"
    if not reading.up:
        along = "xyz".index((reading.forward or "+x")[1])
        across, up = (axis for axis in range(3) if axis != along)
        if symmetric[up] and not symmetric[across]:
            reading.up = f"+{'xyz'[across]}"
            reading.warn(
                f"she is symmetric across {'xyz'[up]}, so {reading.up} was taken as up; if it is not, set hull.up."
            )
    return guessed


def _from_centreplane(reading: Reading, y: FloatArray, symmetric: bool) -> FloatArray:
    """Return y measured from the centreplane, with a half hull put to port."""
    low, high = float(y.min()), float(y.max())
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
        "Set hull.forward and hull.up, or move her centreplane onto the axis.",
        "up",
    )
