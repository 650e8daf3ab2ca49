"""A result as the bytes of a netCDF-4 file."""

import tempfile
from pathlib import Path

import xarray as xr

from meltemi.formats.netcdf import LIBRARY

_COMPRESS_ABOVE = 10_000  # values


def to_netcdf(dataset: xr.Dataset) -> bytes:
    encoding: dict[object, dict[str, object]] = {}
    for name, variable in dataset.variables.items():
        if name in dataset.dims:
            encoding[name] = {"_FillValue": None}  # CF allows no missing values along an axis
        elif variable.size > _COMPRESS_ABOVE and variable.dtype.kind in "fi":
            encoding[name] = {"zlib": True, "complevel": 1}
    with tempfile.TemporaryDirectory() as folder, LIBRARY:
        path = Path(folder) / "result.nc"
        try:
            dataset.to_netcdf(path, engine="netcdf4", format="NETCDF4", encoding=encoding)
        except RuntimeError as error:  # how the library reports a full disk
            raise OSError(
                f"netCDF could not write to the temporary folder; is its disk full? ({error})"
            ) from error
        return path.read_bytes()
