"""Where an analysis runs, and how it reports its progress."""

import logging
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from meltemi.base.errors import InputError
from meltemi.base.program import release
from meltemi.base.version import __version__

if TYPE_CHECKING:
    from distributed import Client

Progress = Callable[[str, int, int], None]  # told what is being done, the parts finished, and of how many

CONNECT_SECONDS = 10
NO_WORKER = (
    "The scheduler at {scheduler} has no worker. Waiting for one: start it with `dask worker {scheduler}`, "
    "or stop with Ctrl-C."
)
LOCAL_SETTINGS: dict[str, Any] = {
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
_ROLL_CALL_SECONDS = 2.0
_WORKER_BYTES = 500_000_000  # our assumption: about twice what a worker holds with the libraries loaded
_KEYS: dict[
    str, Any
] = {}  # of this process's local clusters by address, so that it can name them as `scheduler`

_log = logging.getLogger("meltemi")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Our matrices are small: more threads gain nothing, and spin on the cores that Dask shares out."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        yield


@dataclass(frozen=True)
class Compute:
    """By default the work is done in this process, or on the command line in copies of it."""

    workers: int | None = None  # start a local cluster of this many processes
    scheduler: str | None = None  # or use the cluster at this address
    progress: Progress | None = None
    checkpoints: Path | None = None  # a folder in which a study keeps its finished designs

    def __post_init__(self) -> None:
        if self.workers is not None and self.scheduler is not None:
            raise InputError(
                "Give --workers for a local cluster or --scheduler for an existing one, not both."
            )
        if self.workers is not None and self.workers < 1:
            raise InputError(f"--workers must be 1 or more, not {self.workers}.")

    def report(self, label: str, done: int, total: int) -> None:
        if self.progress:
            self.progress(label, done, total)

    @contextmanager
    def client(self) -> Iterator["Client | None"]:
        """Yield a client of the cluster that was asked for, or None for threads."""
        if self.workers is None and self.scheduler is None:
            yield None
        else:
            with self.cluster() as client:
                yield client

    @contextmanager
    def cluster(self) -> Iterator["Client"]:
        """Yield a client of the scheduler, or else of a new cluster that only this process can use."""
        from distributed import Client, LocalCluster

        if self.scheduler is not None:
            with _joined(self.scheduler) as client, _watched(client, self.scheduler):
                yield client
            return
        with local_options(self.workers or usual_workers()) as options:
            cluster = LocalCluster(**options)
        address = cluster.scheduler_address
        _KEYS[address] = cluster.security
        try:
            with cluster, Client(cluster, set_as_default=False) as client:
                yield client
        finally:
            del _KEYS[address]


def usual_workers() -> int:
    """Return one for each core, or as many as the memory holds."""
    from dask.system import CPU_COUNT
    from distributed.system import MEMORY_LIMIT

    return max(min(CPU_COUNT, MEMORY_LIMIT // _WORKER_BYTES), 1)


@contextmanager
def local_options(workers: int) -> Iterator[dict[str, Any]]:
    """Yield the arguments of a `LocalCluster`, which must be started inside the block."""
    import dask
    from distributed.security import Security
    from distributed.system import MEMORY_LIMIT

    no_pages: dict[str, Any] = {f"distributed.{part}.http.routes": [] for part in ("scheduler", "worker")}
    with dask.config.set(LOCAL_SETTINGS | no_pages):
        yield {
            "n_workers": workers,
            "threads_per_worker": 1,
            "memory_limit": MEMORY_LIMIT,  # not Dask's equal shares: one large mesh needs more than that
            "host": "127.0.0.1",
            # A Dask port runs whatever it is sent, and any user of a machine can reach its loopback.
            "protocol": "tls://",
            "security": Security.temporary(),
            "dashboard_address": "127.0.0.1:0",
            "scheduler_kwargs": {"dashboard": False},
            "silence_logs": logging.CRITICAL,
        }


@contextmanager
def reaching(scheduler: str) -> Iterator[None]:
    """Say why the block could not connect to a scheduler, or run `release` on it."""
    try:
        yield
    except (ImportError, AttributeError):
        raise InputError(
            f"--scheduler: the scheduler at {scheduler} has no Meltemi, or an older one. It unpacks the tasks, so "
            f"it needs Meltemi {__version__} as the workers do. Install that, and start it again."
        ) from None
    except (OSError, ValueError, TypeError, RuntimeError) as error:  # the last two for TLS without keys
        raise InputError(f"--scheduler: no Dask scheduler answers at {scheduler} ({error}).") from None


def foreign_workers(releases: Mapping[str, object]) -> str | None:
    """Return what is wrong with the workers that gave these answers to `release`, if anything."""
    # A worker that cannot be reached has gone, and Dask gives its tasks to the others.
    foreign = {
        name: each for name, each in releases.items() if each != release() and not isinstance(each, OSError)
    }
    if not foreign:
        return None
    address, answer = min(foreign.items())
    found = (
        f"another version of Meltemi, {answer}"
        if isinstance(answer, str)
        else "no Meltemi, or an older version"
    )
    others = f" (and {len(foreign) - 1} more)" if len(foreign) > 1 else ""
    return (
        f"The worker {address}{others} has {found}; this is {release()}. "
        "Install the same on every worker, and start them again."
    )


@contextmanager
def _joined(scheduler: str) -> Iterator["Client"]:
    from distributed import Client

    with reaching(scheduler):
        client = Client(
            scheduler, timeout=CONNECT_SECONDS, set_as_default=False, security=_KEYS.get(scheduler)
        )
    with client:
        with reaching(scheduler):
            client.run_on_scheduler(release)
        yield client


@contextmanager
def _watched(client: "Client", scheduler: str) -> Iterator[None]:
    """Refuse the work of a cluster that has a foreign worker at any time, and say when it has none at all.

    The work is sent even then, since an adaptive cluster starts its workers only when it has tasks.
    """
    seen: set[str] = set()
    faults: list[str] = []
    ended, idle = threading.Event(), False

    def roll_call() -> None:
        nonlocal idle
        present = set(client.nthreads())
        if not present and not idle and not ended.is_set():
            _log.warning(NO_WORKER.format(scheduler=scheduler))
        idle = not present
        if new := present - seen:
            seen.update(new)
            if fault := foreign_workers(client.run(release, workers=list(new), on_error="return")):
                faults.append(fault)

    def watch() -> None:
        with suppress(OSError, RuntimeError, CancelledError):  # the scheduler has gone, as the work will find
            while not faults and not ended.wait(_ROLL_CALL_SECONDS):
                roll_call()
        if faults and not ended.is_set():
            _log.warning("%s This run will be refused when it ends.", faults[0])

    def settle() -> None:
        ended.set()
        watcher.join()
        if client.status == "running":
            with suppress(OSError):
                roll_call()
        if faults:
            raise InputError(f"--scheduler: {faults[0]}") from None

    roll_call()
    if faults:
        raise InputError(f"--scheduler: {faults[0]}")
    watcher = threading.Thread(target=watch, name="meltemi-roll-call", daemon=True)
    watcher.start()
    try:
        yield
    except Exception:
        settle()  # a foreign worker is the likelier cause
        raise
    else:
        settle()
    finally:
        ended.set()
