"""Settings for a process that runs one command and ends. A program that imports Meltemi keeps its own."""

import atexit
import gc
import sys

from meltemi.base.forks import allow_forks

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # Python's 700 has it search the libraries over and over as they load

_is_ours = False


def take_over() -> None:
    global _is_ours
    _is_ours = True
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or it is all searched once more on the way out
    allow_forks()


def load_xarray() -> None:
    """Load xarray with Dask out of sight.

    At its first dataset xarray loads `dask.array`, and much of SciPy with it, to learn whether the data is Dask's.
    Ours never is, and xarray remembers the answer.
    """
    if not _is_ours or "dask" in sys.modules:
        return
    sys.modules["dask"] = None  # type: ignore[assignment]
    try:
        import xarray as xr

        xr.Dataset({"a": ("x", [0.0])}, {"x": [0.0]}).a.isel(x=[0]).isnull().any().item()
    finally:
        del sys.modules["dask"]
