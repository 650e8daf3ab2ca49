"""How the service starts its processes."""

import signal
import sys
from collections.abc import Sequence
from typing import Any

import dask
from distributed.utils import get_mp_context

from meltemi.base.compute import LOCAL_SETTINGS

_SETTINGS = LOCAL_SETTINGS | {"distributed.worker.preload": [__name__]}


def process_context(modules: Sequence[str]) -> Any:
    """Return the multiprocessing context that Dask too will use.

    On Linux, processes fork from one that has imported these modules, and so start at once. macOS has the same
    method, but its system libraries, which NumPy and Matplotlib load, may crash after a fork.
    """
    dask.config.set(_SETTINGS)
    if sys.platform == "linux":
        dask.config.set({"distributed.worker.multiprocessing-method": "forkserver"})
        get_mp_context().set_forkserver_preload(["distributed", *modules])
    return get_mp_context()


def dask_setup(worker: object = None) -> None:
    """Leave Ctrl-C to the server, which then ends this process in good order. Dask calls this in each worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
