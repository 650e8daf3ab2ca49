"""STL and OBJ. Neither states units or axes."""

import io
import re
from array import array
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.formats.hulls.mesh_hull import hull_of_mesh
from meltemi.formats.hulls.mesh_writer import HEADER
from meltemi.formats.hulls.reading import Reading

_HEADER_BYTES, _TRIANGLE_BYTES = 84, 50  # of a binary STL
_END_OF_FACET = re.compile("endfacet", re.IGNORECASE)
_BLOCK_CHARACTERS = 2_000_000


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
    ours = HEADER in reading.source.data[:100] and not reading.keys.units
    return hull_of_mesh(reading, vertices, faces, "m" if ours else None)
