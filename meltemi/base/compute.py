"""Where an analysis runs, and how it reports its progress."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from meltemi.base.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

Progress = Callable[[str, int, int], None]  # told what is being done, the parts finished, and of how many

_CONNECT_SECONDS = 10


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Our matrices are small: more threads gain nothing, and spin on the cores that Dask shares out."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        yield


@dataclass(frozen=True)
class Compute:
    """By default, Dask's threads in this process."""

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
        """Yield a client of the scheduler, or else of a new cluster on loopback with a worker for each core."""
        from distributed import Client, LocalCluster

        if self.scheduler is not None:
            try:
                client = Client(self.scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError) as error:
                raise InputError(
                    f"--scheduler: no Dask scheduler answers at {self.scheduler} ({error})."
                ) from None
            with client:
                yield client
            return
        from dask.system import CPU_COUNT

        with (
            LocalCluster(
                n_workers=self.workers or CPU_COUNT,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                silence_logs=logging.CRITICAL,
            ) as cluster,
            Client(cluster, set_as_default=False) as client,
        ):
            yield client
