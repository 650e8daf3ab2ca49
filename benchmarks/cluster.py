"""A study on a hundred workers, simulated: a real scheduler, whose designs sleep and return a real record."""

import asyncio
import logging
import multiprocessing
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

import meltemi
from benchmarks.study import study_case
from benchmarks.timing import Ratio, cpu_seconds
from meltemi.analyses.study.collection import Collection
from meltemi.analyses.study.design import DesignJob
from meltemi.analyses.study.sampling import sample
from meltemi.analyses.study.workflow import run_designs, usual_measures
from meltemi.base.notes import Notes

_WORKERS, _PROCESSES, _DESIGNS = 100, 2, 100_000
_KEPT = ["polar.boat_speed", "polar.beat_vmg", "polar.run_vmg", "polar.heel", "design.displacement"]


@dataclass(frozen=True, eq=False)
class _Sleeper(DesignJob):
    seconds: float = 0.0
    result: tuple[bytes, str] = (b"", "")

    def __call__(self, values: object) -> tuple[bytes, str]:
        time.sleep(self.seconds)
        return self.result


def _host(address: str, count: int) -> None:
    import dask
    from distributed import Worker

    async def work() -> None:
        options = {"nthreads": 1, "host": "127.0.0.1", "memory_limit": 0, "silence_logs": logging.ERROR}
        workers = await asyncio.gather(*(Worker(address, **options) for _ in range(count)))
        await workers[0].finished()

    # Fifty workers share this process, and their profilers and monitors would take all of its time.
    quiet = {
        "worker.profile.enabled": False,
        "admin.system-monitor.interval": "30s",
        "admin.tick.interval": "1s",
    }
    with dask.config.set({f"distributed.{key}": value for key, value in quiet.items()}):
        asyncio.run(work())


def measure(designs: int = _DESIGNS) -> list[Ratio]:
    from distributed import Client, LocalCluster

    case = study_case(designs)
    case = case.with_values({"study.keep": _KEPT})  # all of them would pass the limit on a study's size
    table = case.study
    assert table is not None
    measures, values = usual_measures(table, Notes()), sample(table)
    real = DesignJob.of(case, table, measures)
    seconds = cpu_seconds(lambda: real(values[0].tolist()))
    job = _Sleeper(real.case, real.table, real.needed, seconds, real(values[0].tolist()))
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.ERROR}
    with (
        LocalCluster(n_workers=0, **options) as cluster,
        Client(cluster) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        arguments = cluster.scheduler_address, _WORKERS // _PROCESSES
        hosts = [
            multiprocessing.get_context("spawn").Process(target=_host, args=arguments)
            for _ in range(_PROCESSES)
        ]
        try:
            for host in hosts:
                host.start()
            client.wait_for_workers(_WORKERS)
            compute = meltemi.Compute(scheduler=cluster.scheduler_address, checkpoints=Path(folder))
            collection, clock, cpu = (
                Collection(table, values, measures),
                time.perf_counter(),
                time.process_time(),
            )
            run_designs(job, collection, compute, Notes())
            clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
            dataset = collection.dataset()
            memory = psutil.Process().memory_info().rss
        finally:
            for host in hosts:
                host.kill()
    assert (dataset.status == 0).all()
    detail = f"{designs} designs of {1e3 * seconds:.0f} ms in {clock:.0f} s"
    return [
        Ratio(
            f"Simulated: efficiency of {_WORKERS} workers, %",
            100.0 * designs * seconds / _WORKERS / clock,
            85.0,
            detail=detail,
        ),
        Ratio(
            "Simulated: the client's and scheduler's time for a design, ms", 1e3 * cpu / designs, at_most=1.0
        ),
        Ratio(f"Simulated: the client's memory at {designs} designs, GB", memory / 1e9, at_most=1.0),
    ]
