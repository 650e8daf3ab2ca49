"""Running the jobs that the store has accepted."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from meltemi.base.compute import Compute
from meltemi.case.root import Case
from meltemi.service import tasks
from meltemi.service.coordinator import coordinate
from meltemi.service.pool import Pool
from meltemi.service.records import Job, Problem, Progress, State
from meltemi.service.refusals import is_disk_fault, refusal_for
from meltemi.service.store import Store
from meltemi.service.store.jobs import Order
from meltemi.service.submissions import open_case, upload_source

_Result = TypeVar("_Result")

# Ctrl-C reaches workers and server together. A job whose worker died waits this long for the server to stop
# too, and is then resumed at the next start instead of failed.
_STOPPING_SECONDS = 1.0
_RETRY_SECONDS = 2.0

_log = logging.getLogger("meltemi.service")


class Jobs:
    """An asyncio task for each unfinished job. The store holds the truth; only progress is kept here."""

    def __init__(self, store: Store, pool: Pool) -> None:
        self._store, self._pool = store, pool
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._progress: dict[str, Progress] = {}
        self._one_study = asyncio.Lock()  # a study uses every core
        self._stopped = False

    def resume(self) -> None:
        for identifier in self._store.jobs.requeue():
            self._begin(identifier, self._store.jobs.order(identifier))

    async def stop(self) -> None:
        """Abandon all work and record nothing, so that it resumes at the next start."""
        self._stopped = True
        running = list(self._tasks.values())
        for task in running:
            task.cancel()
        await asyncio.gather(*running, return_exceptions=True)

    async def submit(self, order: Order, name: str, yacht: str | None) -> Job:
        job, is_new = await asyncio.to_thread(self._store.jobs.accept, order, name, yacht)
        if is_new and not self._stopped:
            self._begin(job.id, order)
        return self.with_progress(job)

    async def get(self, identifier: str, wait: float = 0.0) -> Job:
        """Return a job, after waiting up to so many seconds for it to end."""
        if wait and (task := self._tasks.get(identifier)):
            await asyncio.wait([task], timeout=wait)
        return self.with_progress(await asyncio.to_thread(self._store.jobs.get, identifier))

    def with_progress(self, job: Job) -> Job:
        if job.state in ("queued", "running") and not self._pool.present:
            return job.model_copy(
                update={"progress": Progress(label="Waiting for a worker", done=0, total=1)}
            )
        return (
            job.model_copy(update={"progress": self._progress.get(job.id)}) if job.state == "running" else job
        )

    async def cancel(self, identifier: str) -> None:
        if task := self._tasks.get(identifier):
            task.cancel()
            await asyncio.wait([task])
        await asyncio.to_thread(self._store.jobs.finish, identifier, "cancelled")

    def _begin(self, identifier: str, order: Order) -> None:
        def forget(_: object) -> None:
            del self._tasks[identifier]
            self._progress.pop(identifier, None)

        self._tasks[identifier] = asyncio.create_task(self._see_through(identifier, order))
        self._tasks[identifier].add_done_callback(forget)

    async def _see_through(self, identifier: str, order: Order) -> None:
        try:
            await self._run(identifier, order)
        except Exception as error:
            refusal = refusal_for(error)
            if refusal.trace:
                _log.error("The job %s failed.\n%s", identifier, refusal.trace)
            if refusal.status == 503:
                await asyncio.sleep(_STOPPING_SECONDS)
            await self._record(identifier, "failed", Problem(message=refusal.message, field=refusal.field))
        else:
            await self._record(identifier, "done")

    async def _record(self, identifier: str, state: State, error: Problem | None = None) -> None:
        while True:
            try:
                return await _uninterrupted(self._store.jobs.finish, identifier, state, error)
            except Exception as fault:
                if not is_disk_fault(fault):
                    raise
                self._progress[identifier] = Progress(
                    label="Waiting for room on the server's disk", done=0, total=1
                )
                await asyncio.sleep(_RETRY_SECONDS)

    async def _run(self, identifier: str, order: Order) -> None:
        store = self._store

        def tell(label: str, done: int, total: int) -> None:
            self._progress[identifier] = Progress(label=label, done=done, total=total)

        async def keep(results: tasks.Results) -> None:
            await _uninterrupted(store.jobs.add_results, identifier, results.files, results.warnings)

        if _spreads_designs(order):
            async with self._one_study:
                await _uninterrupted(store.jobs.mark_running, identifier)
                workers = None if self._pool.scheduler else self._pool.size
                compute = Compute(
                    workers, self._pool.scheduler, checkpoints=store.jobs.designs_folder(order.digest)
                )
                await coordinate(order.analysis, await self._case(order), compute, order.report, tell, keep)
            return
        async with self._pool.lease() as worker:
            await _uninterrupted(store.jobs.mark_running, identifier)
            if order.analysis == "compare":
                polars = [
                    (await asyncio.to_thread(upload_source, store, polar["upload"]), polar["options"])
                    for polar in order.tables["polars"]
                ]
                await keep(await self._pool.run(worker, partial(tasks.compare, polars), tell))
                return
            case = await self._case(order)
            numbers, dataset = await self._pool.run(
                worker, partial(tasks.analyse, order.analysis, case), tell
            )
            await keep(numbers)  # they can be fetched while the report is drawn, and outlast a fault in it
            if order.report:
                await keep(
                    await self._pool.run(worker, partial(tasks.draw, order.analysis, case, dataset), tell)
                )

    async def _case(self, order: Order) -> Case:
        return (await asyncio.to_thread(open_case, self._store, order.tables, order.uploads))[0]


def _spreads_designs(order: Order) -> bool:
    return order.analysis == "study" or (
        order.analysis == "keel" and "search" in order.tables.get("redesign", {})
    )


async def _uninterrupted(write: Callable[..., _Result], *arguments: Any) -> _Result:
    """Write in a thread. Cancelling waits for it, so that nothing is written to a job after it has been deleted."""
    writing = asyncio.ensure_future(asyncio.to_thread(write, *arguments))
    try:
        return await asyncio.shield(writing)
    except asyncio.CancelledError:
        with suppress(Exception):
            await writing
        raise
