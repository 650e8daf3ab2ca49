"""How a study scales with workers and with designs, and what the client and scheduler spend on each design."""

import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

import meltemi
from benchmarks.timing import Ratio
from meltemi.commands import outputs
from validation import CASES

_STUDY = {
    "analyses": ["polar"],
    "sample": "sobol",
    "vary": {
        "hull.cp": [0.53, 0.59],
        "hull.bwl": [3.05, 3.3],
        "keel.span": [1.6, 2.2],
        "mass.vcg": [-0.35, -0.15],
    },
}
_WIND = {"speeds": [8, 12, 16], "angles": [45, 60, 90, 120, 150, 180]}
_GIGABYTE = 1e9
_IDLE_SECONDS = 4.0


@dataclass(frozen=True)
class Run:
    seconds: float  # of the clock, for a design
    own_seconds: (
        float  # of CPU in this process, which is client and scheduler, for a design; less their idling
    )
    memory: float  # bytes: the most that any one process held, the report included


def study_case(designs: int) -> meltemi.Case:
    return meltemi.load_case(CASES / "yd41.toml", {"wind": _WIND, "study": _STUDY | {"count": designs}})


def run(designs: int, workers: int) -> Run:
    """Time a study on a cluster that has already started and imported what it needs."""
    case = study_case(designs)
    own, peak, stop = psutil.Process(), [0], threading.Event()
    with meltemi.Compute(workers).cluster() as client, tempfile.TemporaryDirectory() as folder:
        compute = meltemi.Compute(scheduler=client.scheduler.address, checkpoints=Path(folder))
        meltemi.study(case.with_values({"study.count": 4 * workers, "study.seed": 1}), compute)
        processes = [own, *own.children(recursive=True)]

        def watch() -> None:
            while not stop.wait(0.2):
                peak[0] = max(peak[0], *(process.memory_info().rss for process in processes))

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            cpu = time.process_time()
            time.sleep(_IDLE_SECONDS)
            idle = (
                time.process_time() - cpu
            ) / _IDLE_SECONDS  # heartbeats and monitors, which run by the clock
            clock, cpu = time.perf_counter(), time.process_time()
            result = meltemi.study(case, compute)
            clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
            outputs("study", result, case)
        finally:
            stop.set()
            watcher.join()
    assert (result.status == 0).all()
    return Run(clock / designs, (cpu - idle * clock) / designs, peak[0])


def measure(designs: int = 400) -> list[Ratio]:
    one, two, many = run(designs, 1), run(designs, 2), run(10 * designs, 2)
    return [
        Ratio(
            f"Study of {designs} designs: two workers over one",
            one.seconds / two.seconds,
            at_least=1.7,
            detail=f"{1e3 * one.seconds:.1f} and {1e3 * two.seconds:.1f} ms a design",
        ),
        Ratio(
            f"Time a design at {10 * designs} designs over that at {designs}",
            many.seconds / two.seconds,
            at_most=1.2,
            detail=f"{1e3 * many.seconds:.1f} ms",
        ),
        Ratio(f"Largest process at {10 * designs} designs, GB", many.memory / _GIGABYTE, at_most=1.0),
        Ratio(
            "Workers that the client and scheduler can keep busy",
            one.seconds / many.own_seconds,
            detail=f"t = {1e3 * one.seconds:.1f} ms on a worker, c = {1e3 * many.own_seconds:.2f} ms in them",
        ),
    ]
