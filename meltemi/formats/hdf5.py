"""What is checked of a netCDF-4 file, which is HDF5 inside, before the netCDF library is given it.

That library follows every way in which HDF5 can name another file, and cannot be asked not to. Some damage also
hangs it, or crashes the process later, when the half-opened file is closed.
"""

import io
import math
import re
import struct
from typing import Any

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source

# The HDF5 File Format Specification, III.E: a global heap and each object in it start with 16 bytes, ending in a size.
_HEAP = re.compile(rb"GCOL\x01...(.{8})", re.DOTALL)
_OBJECT = struct.Struct("<H6xQ")


def check_hdf5(source: Source) -> None:
    """Raise `InputError` for what is refused, and h5py's own errors for damage."""
    import h5py

    _check_heaps(source.data)
    links: list[tuple[bytes, int]] = []
    with h5py.File(io.BytesIO(source.data), "r") as file:
        file.id.links.visit(lambda name, link: links.append((name, link.type)), info=True)  # follows none
        for name, kind in links:
            if kind != h5py.h5l.TYPE_HARD:
                raise _refusal(source, name, "is a link to another file or place")
        groups = set()
        for name in (b"/", *(name for name, _ in links)):
            found = file[name]
            if isinstance(found, h5py.Group):
                if found in groups:  # netCDF would go round a loop until it crashed
                    raise _refusal(source, name, "is a second link to one group")
                groups.add(found)
            elif isinstance(found, h5py.Dataset):
                _check_storage(source, name, found)
            for attribute in found.attrs:
                if found.attrs.get_id(
                    attribute
                ).dtype.hasobject:  # it is kept in a heap, which has no checksum
                    found.attrs[attribute]


def _check_storage(source: Source, name: bytes, dataset: Any) -> None:
    if dataset.external or dataset.is_virtual:
        raise _refusal(source, name, "keeps its values in another file")
    if dataset.chunks:  # one cell costs the unpacking of its whole chunk
        size = math.prod(dataset.chunks) * dataset.dtype.itemsize
        limits.check(size, limits.UNPACKED_BYTES, f"bytes in one block of {source.name}")


def _check_heaps(data: bytes) -> None:
    """Step through each heap as HDF5 will, which never ends if a step is of nothing."""
    steps = len(data) // _OBJECT.size
    for heap in _HEAP.finditer(data):
        at, end = heap.end(), min(heap.start() + int.from_bytes(heap[1], "little"), len(data))
        while at + _OBJECT.size <= end:
            index, size = _OBJECT.unpack_from(data, at)
            at += _OBJECT.size + -(-size // 8) * 8 if index else size
            if not (index or size) or at > end or (steps := steps - 1) < 0:
                raise ValueError("a table of its text is damaged")


def _refusal(source: Source, name: bytes, cause: str) -> InputError:
    return InputError(
        f"{source.name}: `{name.decode(errors='replace')}` {cause}. Only what is in the file itself is read: "
        "save a plain copy, as `nccopy` does."
    )
