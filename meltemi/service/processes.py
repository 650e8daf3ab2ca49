"""How the service starts its processes, and Dask's settings for a cluster that mostly waits."""

import signal
import sys
from collections.abc import Sequence
from typing import Any

import dask
from distributed.utils import get_mp_context

_SETTINGS = {
    "distributed.worker.preload": [__name__],
    # These feed a dashboard that is not served, and would keep an idle laptop's processor busy.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
    "distributed.worker.memory.monitor-interval": "1s",
    # Dask's default makes glibc fetch every NumPy temporary from the kernel anew.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None,
}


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
