"""What is kept of one design, in a form that is cheap to send, to store and to stack."""

import json
import zlib
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from meltemi.base.notes import Estimate, Notes


class Status(IntEnum):
    SOLVED = 0
    OUTSIDE_LIMITS = 1
    IMPOSSIBLE = 2  # the case, with these values, is refused
    FAILED = 3  # a fault of the program or the machine
    WORKER_DIED = 4


class Field(NamedTuple):
    """One variable of a result. xarray's own costs more to make than some analyses do to run."""

    dims: tuple[str, ...]
    values: np.ndarray
    attrs: dict[str, Any]
    is_coordinate: bool = False


Fields = dict[str, Field]


def fields_of(dataset: xr.Dataset) -> Fields:
    return {
        str(name): Field(tuple(map(str, each.dims)), each.values, each.attrs, name in dataset.coords)
        for name, each in dataset.variables.items()
    }


def with_missing_flag(attrs: dict[str, Any], dtype: DTypeLike) -> dict[str, Any]:
    """Return a flag variable's attributes with -1 added, for a design that has no result."""
    values = np.array([-1, *attrs["flag_values"]], dtype=dtype)
    return attrs | {"flag_values": values, "flag_meanings": f"not_computed {attrs['flag_meanings']}"}


@dataclass
class Record:
    status: Status = Status.SOLVED
    reason: str = ""
    results: dict[str, Fields] = field(default_factory=dict)  # by analysis
    notes: Notes = field(default_factory=Notes)

    def to_bytes(self) -> bytes:
        """Return JSON and the arrays. Unlike a pickle, it cannot run code when it is read.

        What most designs share stands apart from what is this one's own, so that it is parsed only once.
        """
        layout, texts, arrays = [], [], []
        for analysis, fields in self.results.items():
            for name, (dims, values, attrs, is_coordinate) in fields.items():
                is_text = values.dtype.kind in "OU"
                layout.append(
                    [
                        analysis,
                        name,
                        dims,
                        attrs,
                        is_coordinate,
                        "" if is_text else values.dtype.str,
                        values.shape,
                    ]
                )
                if is_text:
                    texts.append(values.tolist())
                else:
                    arrays.append(values.tobytes())
        estimates = self.notes.estimates
        shared = [layout, [(each.key, each.reason) for each in estimates]]
        own = [self.status, self.reason, self.notes.warnings, [each.value for each in estimates], texts]
        headers = (json.dumps(part, default=lambda array: array.tolist()).encode() for part in (shared, own))
        return zlib.compress(b"\0".join([*headers, b"".join(arrays)]), level=1)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        shared, own, numbers = zlib.decompress(data).split(b"\0", 2)
        (layout, estimated), (status, reason, warnings, values, texts) = _parsed(shared), json.loads(own)
        estimates = [_estimate(key, value, why) for (key, why), value in zip(estimated, values, strict=True)]
        record, start, texts = cls(Status(status), reason, {}, Notes(estimates, warnings)), 0, iter(texts)
        for analysis, name, dims, attrs, is_coordinate, dtype, shape in layout:
            if dtype is None:
                array = np.array(next(texts), dtype=object)
            else:
                array = np.ndarray(shape, dtype, numbers, start)
                start += array.nbytes
            record.results.setdefault(analysis, {})[name] = Field(dims, array, attrs, is_coordinate)
        return record


_estimate = lru_cache(maxsize=1024)(Estimate)


@lru_cache(maxsize=64)
def _parsed(shared: bytes) -> tuple[list[tuple[Any, ...]], list[list[str]]]:
    layout, estimated = json.loads(shared)
    return [
        (
            analysis,
            name,
            tuple(dims),
            attrs,
            is_coordinate,
            _plain_dtype(dtype) if dtype else None,
            tuple(shape),
        )
        for analysis, name, dims, attrs, is_coordinate, dtype, shape in layout
    ], estimated


def _plain_dtype(text: str) -> np.dtype:
    if (dtype := np.dtype(text)).hasobject:
        raise ValueError("A record holds no objects.")
    return dtype
