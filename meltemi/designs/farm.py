"""Running one function on many items on a Dask cluster, a few short tasks at a time.

Only two tasks a thread are on the cluster at once, at a low priority. So memory does not grow with the job, others
who share the cluster wait for one short task at most, and stopping is immediate.
"""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from meltemi.base.compute import one_blas_thread

if TYPE_CHECKING:
    from distributed import Client, Future

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

WORKERS_DIED = "Every worker that tried it died."  # the reason to give for a result of None

_TASK_SECONDS = 1.0  # long beside the scheduler's few milliseconds, and short for whoever waits
_SECONDS_A_THREAD = 0.05  # a large cluster's tasks last longer, so that the scheduler sees 20 a second
_MOST_IN_A_TASK = 200
_LAST_TASKS = 0.2  # of the usual size: a crowd of smaller ones would swamp the scheduler
_TASKS_A_THREAD = 2
_PRIORITY = -10
_POLL_SECONDS, _RECOUNT_SECONDS = 0.5, 2.0


class Farm(Generic[_Item, _Result]):
    """`job` is sent to each worker once and must catch its own errors.

    Without a client it runs in this thread, or by `here`, which maps it over items as `forks.forked` does.
    """

    def __init__(
        self,
        client: "Client | None",
        job: Callable[[_Item], _Result],
        here: Callable[[Sequence[_Item]], Iterator[_Result]] | None = None,
    ) -> None:
        self._client, self._here = client, here or partial(map, job)
        self._seconds = _TASK_SECONDS  # for one item, as last measured
        self._threads, self._counted = 0, -float("inf")
        # A task rather than scattered data, so that the scheduler can make it again when a worker dies.
        self._sent = client.submit(pickle.loads, pickle.dumps(job), pure=False) if client else None

    def run(
        self, items: Sequence[_Item], waiting: Callable[[], None]
    ) -> Iterator[tuple[int, _Result | None]]:
        """Yield each item's index and result as it finishes; None for one that kills every worker that tries it.

        `waiting` is called at least once a second while the cluster works. Raise from it to stop.
        """
        if self._client is None:
            waiting()
            for index, result in enumerate(self._here(items)):
                yield index, result
                waiting()
            return
        from distributed import KilledWorker

        todo = deque(range(len(items)))
        suspects: deque[int] = deque()  # of a task that killed its workers: each is tried alone
        running: dict[Future[Any], list[int]] = {}
        finished: SimpleQueue[Future[Any]] = SimpleQueue()
        try:
            while todo or suspects or running:
                while (todo or suspects) and len(running) < self._window(self._client):
                    count = self._count(len(todo), len(items))
                    indices = [suspects.popleft()] if suspects else [todo.popleft() for _ in range(count)]
                    batch = _Batch([items[index] for index in indices])
                    future = self._client.submit(_run, self._sent, batch, pure=False, priority=_PRIORITY)
                    future.add_done_callback(finished.put)
                    running[future] = indices
                waiting()
                try:
                    future = finished.get(timeout=_POLL_SECONDS)
                    results, seconds = _outcome(future, waiting)
                except Empty:
                    continue
                except KilledWorker:
                    if len(indices := running.pop(future)) > 1:
                        suspects.extend(indices)
                    else:
                        yield indices[0], None
                    continue
                self._seconds = max(seconds / len(results), self._seconds / 2.0)
                yield from zip(running.pop(future), results, strict=True)
                future.release()
        finally:
            if running and self._client.status == "running":
                self._client.cancel(list(running))

    def map(self, items: Sequence[_Item], waiting: Callable[[], None]) -> list[_Result | None]:
        """Return the results in the order of the items."""
        results = dict(self.run(items, waiting))
        return [results[index] for index in range(len(items))]

    def _count(self, left: int, whole: int) -> int:
        """Return how many items to put in the next task: fewer towards the end, so that the workers end together."""
        window = _TASKS_A_THREAD * max(self._threads, 1)
        usual = min(max(_TASK_SECONDS, _SECONDS_A_THREAD * self._threads) / self._seconds, _MOST_IN_A_TASK)
        least = _LAST_TASKS * min(usual, whole / window)
        return min(max(int(min(usual, max(left / window, least))), 1), left)

    def _window(self, client: "Client") -> int:
        """Return how many tasks to keep on the cluster, which may grow and shrink."""
        if client.status != "running":
            raise ConnectionError("The Dask scheduler has gone.")
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._threads, self._counted = sum(client.nthreads().values()), time.monotonic()
        return _TASKS_A_THREAD * max(self._threads, 1)


@dataclass(frozen=True)
class _Batch:
    """Keeps Dask from searching the items for the keys of other tasks."""

    items: list[Any]


@one_blas_thread()  # whoever started this worker
def _run(job: Callable[[Any], Any], batch: _Batch) -> bytes:
    """Return the results and the seconds that they took, in one piece: Dask would pack each result apart."""
    start = time.perf_counter()
    return pickle.dumps(([job(item) for item in batch.items], time.perf_counter() - start))


def _outcome(future: "Future[Any]", waiting: Callable[[], None]) -> tuple[list[Any], float]:
    """Fetch a result. If its worker has died since, this waits while the scheduler makes it again."""
    while True:
        try:
            return pickle.loads(future.result(timeout=2.0 * _POLL_SECONDS))
        except TimeoutError:
            waiting()
        except CancelledError as error:
            raise ConnectionError(f"The Dask scheduler gave up this job: {error}") from None
