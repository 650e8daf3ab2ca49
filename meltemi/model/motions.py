"""The strip model of a yacht, as [waves] asks for it; the water under her; and the workers that solve her."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.forks import side_by_side
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from seakeeping.strip_model import StripModel, strip_model
from seakeeping.validity import depth_warnings

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")


def build_strip_model(case: Case, yacht: Yacht, notes: Notes, heel: float = 0.0) -> StripModel:
    """Cut the yacht into sections at a heel in radians, starboard side down."""
    table, method = case.waves, case.waves.method
    if heel and method == "lewis":
        method = "frank"
        notes.warn("Lewis forms are symmetric, so her heeled sections are solved by Frank's method.")
    return strip_model(yacht, heel, method, table.sections, table.panels, table.added_resistance)


def depth_at_rest(case: Case, yacht: Yacht, speeds: FloatArray, notes: Notes, hs: float = 0.0) -> float:
    """Return the depth in m for those of the speeds that are nil, in seas up to `hs`; infinite if none is given."""
    if (depth := case.water.depth) is None:
        return np.inf
    if speeds.all():
        notes.warn(
            "water.depth is not used here: it is for a yacht at rest, and under way the water is taken as deep."
        )
        return np.inf
    if depth <= yacht.draft:
        raise InputError(f"She draws {yacht.draft:.2f} m, so she is aground in {depth:g} m.", "water.depth")
    if speeds.any():
        notes.warn(f"The depth of {depth:g} m holds only at rest. Under way the water is taken as deep.")
    notes.warn(*depth_warnings(yacht, depth, hs))
    return depth


@contextmanager
def one_cluster(compute: Compute) -> Iterator[Compute]:
    """Yield the same workers for several steps, where each would otherwise start its own."""
    if compute.workers is None:
        yield compute
        return
    with compute.cluster() as client:
        yield replace(compute, workers=None, scheduler=client.scheduler_info()["address"])


def share_out(
    work: Callable[[_Job], _Result], jobs: Sequence[_Job], compute: Compute, label: str
) -> Iterator[_Result]:
    """Yield the result of each job in turn, from the workers if there are any, or else from this machine's cores."""
    tasks = [partial(work, job) for job in jobs]
    with compute.client() as client:
        # As an argument a job would be searched for futures, and as a pure task it would be hashed.
        futures = [client.submit(task, pure=False) for task in tasks] if client else []
        results = (futures.pop(0).result() for _ in tasks) if client else side_by_side(tasks)
        for done, result in enumerate(results, 1):
            yield result
            compute.report(label, done, len(jobs))
