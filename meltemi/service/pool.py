"""The Dask workers, lent out one task at a time.

The queue is kept here and not in Dask. So a worker that dies takes only its own task with it, a task can be
stopped by restarting its worker, and one worker can be held back for quick work, such as the page's previews.
"""

import asyncio
import logging
import os
import secrets
import time
import warnings
from collections import deque
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import dask
from distributed import Client, Future, LocalCluster, get_worker

from meltemi.base import limits
from meltemi.base.compute import CONNECT_SECONDS, NO_WORKER, foreign_workers, local_options, reaching
from meltemi.base.errors import InputError
from meltemi.base.program import release
from meltemi.service import tasks
from meltemi.service.processes import process_context
from meltemi.service.refusals import Refusal, refusal_for
from meltemi.service.tasks import Tell

_Result = TypeVar("_Result")

_ROLL_CALL_SECONDS = 0.5
_ANSWER_SECONDS = 2.0
_PROGRESS_SECONDS = 0.2
_GRACE_SECONDS = 2.0  # for an abandoned task to end by itself, before its worker is restarted
_PRIORITY = 1000  # above a study's designs, where they share a cluster
_DEAD_WORKER = "The worker process died while it ran this, perhaps for lack of memory. Submit it again."

_log = logging.getLogger("meltemi.service")


@dataclass(eq=False)
class Worker:
    address: str
    lost: asyncio.Future[None] = field(default_factory=asyncio.Future)
    use: str = "warming"  # or "idle", "quick", "job", "foreign"
    task: "Future[Any] | None" = None  # the one that it is running
    ended: asyncio.Future[None] = field(default_factory=asyncio.Future)  # done when that task is


class Pool:
    """A local cluster of `size` workers and one more for quick work, or the workers of an existing scheduler."""

    def __init__(self, size: int, scheduler: str | None) -> None:
        self.size, self.scheduler = size, scheduler
        self._workers: dict[str, Worker] = {}
        self._waiting: dict[str, deque[asyncio.Future[Worker]]] = {"quick": deque(), "job": deque()}
        self._listeners: dict[str, Tell] = {}
        self._chores: set[asyncio.Task[None]] = set()
        self._topic = f"meltemi-progress-{secrets.token_hex(8)}"
        self._calling = asyncio.Lock()
        self._cluster: Any = None
        self._client: Any = None

    @property
    def present(self) -> int:
        return sum(worker.use != "foreign" for worker in self._workers.values())

    async def start(self) -> None:
        warnings.filterwarnings("ignore", "Sending large graph")  # a case travels with its files
        process_context(tasks.WARM_MODULES)
        if self.scheduler is None:
            with local_options(self.size + 1) as options:
                self._cluster = await LocalCluster(**options, asynchronous=True)
            await self._connect()
        else:
            await self._join(self.scheduler)
        await self._roll_call()
        self._begin(self._watch())

    async def close(self) -> None:
        for chore in self._chores:
            chore.cancel()
        for part in (self._client, self._cluster):
            if part is not None:
                await part.close()

    @asynccontextmanager
    async def lease(self, use: str = "job") -> AsyncIterator[Worker]:
        """Wait for a worker, first come first served, and have it to oneself."""
        while True:
            turn: asyncio.Future[Worker] = asyncio.Future()
            self._waiting[use].append(turn)
            self._hand_out()
            try:
                worker = await asyncio.shield(turn)
                if await self._is_alive(worker):  # one that died while idle must not cost a job
                    yield worker
                    return
            finally:
                if turn.done():
                    self._take_back(turn.result())
                else:
                    self._waiting[use].remove(turn)

    async def run(self, worker: Worker, task: Callable[[Tell], _Result], tell: Tell | None = None) -> _Result:
        """Run a task on a leased worker. Whatever goes wrong there is raised here as a `Refusal`."""
        key = f"meltemi-{secrets.token_hex(8)}"
        if tell:
            self._listeners[key] = tell
        call = partial(_on_worker, task, self._topic, key)
        worker.task = self._client.submit(call, key=key, workers=[worker.address], priority=_PRIORITY)
        ended = worker.ended = asyncio.Future()
        worker.task.add_done_callback(lambda _: _resolve(ended))
        try:
            outcome = await self._outcome(worker)
        finally:
            self._listeners.pop(key, None)
        if isinstance(outcome, Refusal):
            raise outcome
        return outcome

    async def quickly(self, task: Callable[[Tell], _Result]) -> _Result:
        """Run a task that someone is waiting for, ahead of every job."""
        if len(self._waiting["quick"]) >= limits.WAITING_PREVIEWS:
            raise Refusal(
                429, f"{limits.WAITING_PREVIEWS} requests are waiting for a worker already. Try again."
            )
        if not self.present:
            raise Refusal(503, "There is no worker at present. Try again in a moment.")
        try:
            async with asyncio.timeout(limits.PREVIEW_SECONDS), self.lease("quick") as worker:
                return await self.run(worker, task)
        except TimeoutError:
            message = f"This took longer than the limit of {limits.PREVIEW_SECONDS} s. Run it as a job."
            raise Refusal(503, message) from None

    async def _is_alive(self, worker: Worker) -> bool:
        """Ask the worker itself, since the scheduler learns of a death late. One that is only slow counts as alive."""
        with suppress(OSError, TimeoutError):
            async with asyncio.timeout(_ANSWER_SECONDS):
                answers = await self._client.run(os.getpid, workers=[worker.address], on_error="ignore")
                if not answers:
                    await asyncio.wait([worker.lost])
        await self._roll_call()
        return not worker.lost.done()

    async def _outcome(self, worker: Worker) -> Any:
        await asyncio.wait([worker.ended, worker.lost], return_when=asyncio.FIRST_COMPLETED)
        task, worker.task = worker.task, None
        if not worker.ended.done():
            with suppress(OSError):
                await self._client.cancel([task])  # or the scheduler would keep it for that worker for ever
            return Refusal(503, _DEAD_WORKER)
        fetching = asyncio.ensure_future(self._client.gather(task))
        await asyncio.wait([fetching, worker.lost], return_when=asyncio.FIRST_COMPLETED)
        if not fetching.done() or fetching.cancelled():
            fetching.cancel()
            return Refusal(503, _DEAD_WORKER)
        if error := fetching.exception():  # Dask's own: tasks return theirs
            return Refusal(503, f"The cluster could not run this ({type(error).__name__}: {error}).")
        return fetching.result()

    def _hand_out(self) -> None:
        for use, waiting in self._waiting.items():
            while waiting:
                idle = [worker for worker in self._workers.values() if worker.use == "idle"]
                on_jobs = sum(worker.use == "job" for worker in self._workers.values())
                most = self.size if self._cluster else max(self.present - 1, 1)
                if not idle or (use == "job" and on_jobs >= most):
                    break
                # Quick work keeps to the first worker and jobs to the last, so that each finds its caches warm.
                worker = idle[0 if use == "quick" else -1]
                worker.use = use
                waiting.popleft().set_result(worker)

    def _take_back(self, worker: Worker) -> None:
        if worker.task is not None:
            self._begin(self._reclaim(worker))
        else:
            worker.use = "idle"
            self._hand_out()

    async def _reclaim(self, worker: Worker) -> None:
        """Free a worker from an abandoned task. A thread cannot be stopped, but a process that is ours can."""
        try:
            async with asyncio.timeout(_GRACE_SECONDS if self._cluster else None):
                await self._outcome(worker)
        except TimeoutError:
            worker.task = None
            await self._client.restart_workers([worker.address], raise_for_error=False)
        else:
            self._take_back(worker)

    async def _join(self, scheduler: str) -> None:
        try:
            with reaching(scheduler):
                await self._connect()
                await self._client.run_on_scheduler(release)
            if fault := await self._foreign():
                raise InputError(f"--scheduler: {fault}")
        except InputError:
            await self.close()
            raise
        if not await self._client.nthreads():
            _log.warning(NO_WORKER.format(scheduler=scheduler))

    async def _foreign(self, addresses: list[str] | None = None) -> str | None:
        return foreign_workers(await self._client.run(release, workers=addresses, on_error="return"))

    async def _connect(self) -> None:
        self._client = await Client(
            self._cluster or self.scheduler, asynchronous=True, set_as_default=False, timeout=CONNECT_SECONDS
        )
        self._client.subscribe_topic(self._topic, self._hear)

    def _hear(self, event: tuple[float, Any]) -> None:
        key, *progress = event[1]
        if listener := self._listeners.get(key):
            listener(*progress)

    async def _watch(self) -> None:
        while True:
            await asyncio.sleep(_ROLL_CALL_SECONDS)
            await self._roll_call()
            if self._client.status != "running":
                with suppress(OSError):
                    await self._client.close()
                    await self._connect()

    async def _roll_call(self) -> None:
        async with self._calling:  # or an old answer might overtake a new one
            addresses: dict[str, int] = {}
            if self._client.status == "running":
                with suppress(OSError):
                    addresses = await self._client.nthreads()
            for address in self._workers.keys() - addresses.keys():
                self._workers.pop(address).lost.set_result(None)
            for address in addresses.keys() - self._workers.keys():
                self._workers[address] = Worker(address)
                self._begin(self._warm(self._workers[address]))
            self._hand_out()

    async def _warm(self, worker: Worker) -> None:
        with suppress(OSError):  # the scheduler has gone, and this worker with it
            if self.scheduler and (fault := await self._foreign([worker.address])):
                worker.use = "foreign"
                _log.warning("%s It is given no work.", fault)
                return
        try:
            await self.run(worker, tasks.warm_up)
        except Refusal as refusal:  # its jobs will say the same to whoever submits them
            _log.warning(
                "The worker %s is not in order: %s", worker.address, refusal.trace or refusal.message
            )
        self._take_back(worker)

    def _begin(self, chore: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(chore)
        self._chores.add(task)
        task.add_done_callback(self._chores.discard)


def _resolve(future: asyncio.Future[None]) -> None:
    """Complete a future from another thread."""
    with suppress(RuntimeError):  # the server has stopped
        future.get_loop().call_soon_threadsafe(future.set_result, None)


def _on_worker(task: Callable[[Tell], Any], topic: str, key: str) -> Any:
    worker = get_worker()
    try:
        # Otherwise xarray finds the cluster, and asks its scheduler for a lock for each variable that it writes.
        with dask.config.set(scheduler="threads"):
            return task(throttled(lambda *progress: worker.log_event(topic, [key, *progress])))
    except Exception as error:
        return refusal_for(error)


def throttled(tell: Tell) -> Tell:
    """Pass on a few reports of progress a second, and always the first and last of a stage."""
    last_label, last_time = "", 0.0

    def sometimes(label: str, done: int, total: int) -> None:
        nonlocal last_label, last_time
        if label != last_label or done == total or time.monotonic() - last_time > _PROGRESS_SECONDS:
            last_label, last_time = label, time.monotonic()
            tell(label, int(done), int(total))

    return sometimes
