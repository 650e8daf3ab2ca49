"""What is kept of one design, in a form that is cheap to send, to store and to stack."""

import json
import zlib
from dataclasses import asdict, dataclass, field
from enum import IntEnum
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
        """Return a JSON header and the arrays. Unlike a pickle, it cannot run code when it is read."""
        layout, arrays = [], []
        for analysis, fields in self.results.items():
            for name, (dims, values, attrs, is_coordinate) in fields.items():
                is_text = values.dtype.kind in "OU"
                content = values.tolist() if is_text else {"dtype": values.dtype.str, "shape": values.shape}
                layout.append([analysis, name, dims, attrs, is_coordinate, content])
                arrays.append(b"" if is_text else values.tobytes())
        header = [self.status, self.reason, asdict(self.notes), layout, list(map(len, arrays))]
        text = json.dumps(header, default=lambda array: array.tolist())
        return zlib.compress(b"".join([text.encode(), b"\0", *arrays]), level=1)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        header, _, numbers = zlib.decompress(data).partition(b"\0")
        status, reason, notes, layout, sizes = json.loads(header)
        estimates = [Estimate(**each) for each in notes["estimates"]]
        record, start = cls(Status(status), reason, {}, Notes(estimates, notes["warnings"])), 0
        for (analysis, name, dims, attrs, is_coordinate, content), size in zip(layout, sizes, strict=True):
            if isinstance(content, dict):
                values = np.frombuffer(numbers[start : start + size], content["dtype"]).reshape(
                    content["shape"]
                )
            else:
                values = np.array(content, dtype=object)
            record.results.setdefault(analysis, {})[name] = Field(tuple(dims), values, attrs, is_coordinate)
            start += size
        return record
