"""A result as the bytes of a netCDF-4 file, made in memory.

The netCDF library can do that too, but its files then lose the order of their variables and cannot be added to.
"""

import io
from collections.abc import Mapping
from typing import Any

import h5netcdf
import numpy as np
import xarray as xr

_COMPRESS_ABOVE = 10_000  # values


def to_netcdf(dataset: xr.Dataset) -> bytes:
    dataset = dataset.copy()
    dataset.attrs = _as_characters(dataset.attrs)
    encoding: dict[object, dict[str, object]] = {}
    for name, variable in dataset.variables.items():
        variable.attrs = _as_characters(variable.attrs)
        if name in dataset.dims:
            encoding[name] = {"_FillValue": None}  # CF allows no missing values along an axis
        elif variable.size > _COMPRESS_ABOVE and variable.dtype.kind in "fi":
            encoding[name] = {"zlib": True, "complevel": 1}
    memory = io.BytesIO()
    # `Dataset.to_netcdf` would load Dask's cluster library, to look for a lock that one buffer does not need.
    with h5netcdf.File(memory, "w", decode_vlen_strings=True) as file:
        dataset.dump_to_store(xr.backends.H5NetCDFStore(file, lock=False), encoding=encoding)
    return memory.getvalue()


def _as_characters(attrs: Mapping[Any, Any]) -> dict[Any, Any]:
    """Store plain text as netCDF's `char`, which Fortran and older MATLAB read, and not as its `string`."""
    return {
        name: np.bytes_(value)
        if isinstance(value, str) and value and value.isascii() and name != "coordinates"
        else value
        for name, value in attrs.items()
    }
