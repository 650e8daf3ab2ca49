"""Reading netCDF files. The libraries load only for a file that is one."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.hdf5 import check_hdf5

if TYPE_CHECKING:
    import xarray as xr

_Part = TypeVar("_Part", "xr.Dataset", "xr.DataArray")

RESULT_FORMAT = 1
LIBRARY = threading.RLock()  # the netCDF C library is not safe across threads
_CLASSIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05")
_HDF5 = b"\x89HDF"
_NUMBER_BYTES = 8  # whatever its type on disk, a number is unpacked to a double
# What the libraries raise for a damaged file, or for attributes that CF's rules cannot decode.
_DAMAGE = (OSError, RuntimeError, ValueError, TypeError, LookupError, AttributeError, OverflowError)


def is_netcdf(source: Source) -> bool:
    return source.data.startswith((*_CLASSIC, _HDF5))


@contextmanager
def open_netcdf(source: Source, **decoding: Any) -> Iterator["xr.Dataset"]:
    """Yield a netCDF file with only its axes read. Cut out what is wanted, and `load` it inside the block.

    `decoding` goes to `xarray.open_dataset`. A file that would read from any other file is refused.
    """
    import netCDF4
    import xarray as xr

    if not is_netcdf(source):
        raise InputError(f"{source.name} is not a netCDF file.")
    try:
        if source.data.startswith(_HDF5):
            check_hdf5(source)
        with LIBRARY, netCDF4.Dataset("upload", memory=source.data) as file:
            # xarray reads axes and text at once.
            eager = (
                each for name, each in file.variables.items() if name in each.dimensions or each.dtype is str
            )
            _check_size(sum(math.prod(each.shape) for each in eager), source)
            decoding.setdefault("decode_timedelta", False)
            dataset = xr.open_dataset(xr.backends.NetCDF4DataStore(file), **decoding)
            dataset.set_close(None)
            yield dataset
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{source.name} is not a netCDF file that can be read: {error}") from error


def load(part: _Part, source: Source) -> _Part:
    """Read a part of an open file into memory, unless it would unpack past the limit."""
    import xarray as xr

    whole = part.to_dataset(name="") if isinstance(part, xr.DataArray) else part
    _check_size(sum(each.size for each in whole.variables.values()), source)
    return part.load()


def read_netcdf(source: Source) -> "xr.Dataset":
    """Load any netCDF file whole."""
    with open_netcdf(source) as dataset:
        return load(dataset, source)


def read_result(source: Source) -> "xr.Dataset":
    """Load a file that Meltemi wrote."""
    dataset = read_netcdf(source)
    found = dataset.attrs.get("format_version")
    if found is None:
        raise InputError(f"{source.name} is a netCDF file, but not a result of Meltemi.")
    if str(found) != str(RESULT_FORMAT):
        raise InputError(
            f"{source.name} has result format {found}; this version reads {RESULT_FORMAT}. Upgrade."
        )
    return dataset


def _check_size(numbers: int, source: Source) -> None:
    limits.check(_NUMBER_BYTES * numbers, limits.UNPACKED_BYTES, f"bytes of data in {source.name}")
