"""Settings for a process that runs one command and ends. A program that imports Meltemi keeps its own."""

import atexit
import gc
import os
import sys

from meltemi.base.forks import allow_forks

# New objects between collections of garbage. At Python's 700 it searches the libraries over and over as they load.
_WHILE_LOADING, _AFTERWARDS = 800_000, 20_000

_is_ours = False


def take_over() -> None:
    global _is_ours
    _is_ours = True
    gc.set_threshold(_WHILE_LOADING)
    gc.callbacks.append(lambda phase, details: gc.set_threshold(_AFTERWARDS))
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=_in_a_copy)
    atexit.register(gc.freeze)  # or it is all searched once more on the way out
    allow_forks()


def _in_a_copy() -> None:
    gc.freeze()  # what it shares with this process is not its own to search
    gc.set_threshold(_AFTERWARDS)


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
