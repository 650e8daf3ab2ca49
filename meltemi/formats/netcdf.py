"""Reading netCDF files. The libraries load only for a file that is one."""

import threading
from typing import TYPE_CHECKING

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source

if TYPE_CHECKING:
    import xarray as xr

RESULT_FORMAT = 1
LIBRARY = threading.Lock()  # the netCDF C library is not safe across threads
_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def is_netcdf(source: Source) -> bool:
    return source.data.startswith(_SIGNATURES)


def read_netcdf(source: Source) -> "xr.Dataset":
    """Load any netCDF file whole, unless it would unpack past the limit."""
    import netCDF4
    import xarray as xr

    try:
        with LIBRARY, netCDF4.Dataset("upload", memory=source.data) as file:
            size = sum(8 * int(variable.size) for variable in file.variables.values())
            limits.check(size, limits.UNPACKED_BYTES, f"bytes of data in {source.name}")
            dataset = xr.open_dataset(xr.backends.NetCDF4DataStore(file), decode_timedelta=False).load()
            dataset.set_close(None)
            return dataset
    except InputError:
        raise
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{source.name} is not a netCDF file that can be read: {error}") from None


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
