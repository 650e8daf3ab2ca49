"""The polar: every sail set over a grid of wind speeds and angles, in chunks on Dask."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from hullgen.errors import DesignError
from vpp.model import SailingModel
from vpp.newton import SPEED, Conditions
from vpp.solver import Status, StatusArray, solve
from vpp.state import IndexArray, SailingState
from vpp.targets import SCAN, best_courses, summit

if TYPE_CHECKING:
    from distributed import Client

_CHUNK_STATES = 1500  # enough to hide NumPy's overhead, and few enough to stay in the cache
_FEW_CHUNKS = 8  # take less time than Dask takes to load
_SLOWED = 0.95  # a first guess
_TURNS = np.radians(np.arange(-2.0, 14.0, 2.5))  # from a known target, within which a new one is sought


@dataclass(frozen=True, eq=False)
class Solutions:
    """Equilibria of any shape. The state is NaN where the status is not `Status.SOLVED`."""

    state: SailingState
    status: StatusArray

    @classmethod
    def joined(cls, parts: Sequence["Solutions"], axis: int) -> "Solutions":
        arrays = ([getattr(part.state, each.name) for part in parts] for each in fields(SailingState))
        state = SailingState(*(np.concatenate(array, axis) for array in arrays))
        return cls(state, np.concatenate([part.status for part in parts], axis))

    def __getitem__(self, index: Any) -> "Solutions":
        state = SailingState(*(getattr(self.state, each.name)[index] for each in fields(SailingState)))
        return Solutions(state, self.status[index])

    @property
    def solved(self) -> BoolArray:
        return self.status == Status.SOLVED

    @property
    def conditions(self) -> Conditions:
        state = self.state
        return Conditions(*np.broadcast_arrays(state.true_wind_speed, state.true_wind_angle, state.sail_set))

    @property
    def unknowns(self) -> FloatArray:
        """The states as the rows of `vpp.newton`."""
        state = self.state
        return np.array([state.speed, state.leeway, state.heel, state.rudder, state.flat, state.reef])

    @classmethod
    def fastest(
        cls, rivals: Sequence["Solutions"], *, made_good: bool = False
    ) -> tuple["Solutions", IndexArray]:
        """Return at each point the rival with the highest speed, or speed made good, and which it is.

        Where none sails it is the first, with its reason.
        """
        together = cls.joined([rival[None] for rival in rivals], 0)
        merit = together.state.speed * (np.abs(np.cos(together.state.true_wind_angle)) if made_good else 1.0)
        winner = np.nan_to_num(merit, nan=-1.0).argmax(axis=0)
        return together[winner, *np.indices(winner.shape)], winner


@dataclass(frozen=True, eq=False)
class Polar:
    by_set: Solutions  # (sail set, wind speed, wind angle)
    targets: Solutions  # (wind speed, leg): the best beat, then the best run

    @property
    def best(self) -> Solutions:
        """The fastest set at each wind speed and angle; where none sails, the first, with its reason."""
        return Solutions.fastest([self.by_set[index] for index in range(len(self.by_set.status))])[0]


def solve_polar(
    model: SailingModel,
    wind_speeds: FloatArray,
    wind_angles: FloatArray,
    *,
    chunks: tuple[int, int] | None = None,
    client: "Client | None" = None,
    progress: Callable[[int, int], None] | None = None,
) -> Polar:
    """Solve for true wind speeds in m/s and angles in rad, on a cluster's client or else on Dask's threads.

    `chunks` is how many speeds and angles a task takes; it changes no result. `progress` is told how many
    tasks have finished, and of how many.
    """
    speeds, angles = (np.array(values, dtype=float, ndmin=1) for values in (wind_speeds, wind_angles))
    if speeds.ndim != 1 or not speeds.size or not np.all(np.isfinite(speeds) & (speeds >= 0.0)):
        raise DesignError(
            "The wind speeds must be a list of finite numbers in m/s, and none may be negative."
        )
    if angles.ndim != 1 or not angles.size or not np.all((angles >= 0.0) & (angles <= np.pi + 1e-9)):
        raise DesignError("The wind angles must be a list of numbers in radians, from 0 to pi.")
    workers = len(client.nthreads()) if client else 1
    rows, columns = chunks or _chunks(model, speeds.size, angles.size, workers)
    starts = range(0, angles.size, columns)
    jobs = [
        (speeds[row : row + rows], angles[column : column + columns], column == 0)
        for row in range(0, speeds.size, rows)
        for column in starts
    ]
    report = progress or (lambda done, total: None)
    parts = _on_cluster(model, jobs, client, report) if client else _on_threads(model, jobs, report)
    strips = [parts[first : first + len(starts)] for first in range(0, len(parts), len(starts))]
    by_set = Solutions.joined([Solutions.joined([grid for grid, _ in strip], 2) for strip in strips], 1)
    return Polar(by_set, Solutions.joined([targets for _, targets in parts if targets], 0))


_Job = tuple[FloatArray, FloatArray, bool]
_Part = tuple[Solutions, Solutions | None]


def solve_chunk(
    model: SailingModel,
    speeds: FloatArray,
    angles: FloatArray,
    with_targets: bool,
    like: Solutions | None = None,
) -> _Part:
    """Solve every sail set at these speeds and angles as one batch, and perhaps the targets at these speeds.

    `like` shortens the search: it is `starts_for` a yacht much like her, at the same speeds and angles.
    """
    distinct, places = np.unique(np.r_[angles, SCAN.ravel()] if with_targets else angles, return_inverse=True)
    sail_set, wind, angle = np.meshgrid(np.arange(len(model.sail_sets)), speeds, distinct, indexing="ij")
    unknowns, status = solve(
        model,
        Conditions(wind.ravel(), angle.ravel(), sail_set.ravel()),
        like=like.unknowns.reshape(6, -1) if like else None,
    )
    unknowns, status = unknowns.reshape(-1, *wind.shape), status.reshape(wind.shape)
    grid = Solutions(Conditions(wind, angle, sail_set).state(unknowns), status)[..., places[: angles.size]]
    if not with_targets:
        return grid, None
    scan = places[angles.size :].reshape(SCAN.shape)
    conditions, found, reason = best_courses(model, speeds, unknowns[..., scan], status[..., scan])
    return grid, Solutions(conditions.state(found), reason)


def starts_for(model: SailingModel, speeds: FloatArray, angles: FloatArray) -> Solutions:
    """Solve every state that a chunk with targets begins with."""
    return solve_chunk(model, speeds, np.union1d(angles, SCAN), with_targets=False)[0]


def _chunks(model: SailingModel, speeds: int, angles: int, workers: int) -> tuple[int, int]:
    sets = len(model.sail_sets)
    columns = min(angles, max(_CHUNK_STATES // sets, 1))
    strips = max(-(-speeds * (columns + SCAN.size) * sets // _CHUNK_STATES), workers)
    return -(-speeds // strips), columns


def _on_threads(model: SailingModel, jobs: list[_Job], report: Callable[[int, int], None]) -> list[_Part]:
    if len(jobs) <= _FEW_CHUNKS:
        parts = []
        for job in jobs:
            parts.append(solve_chunk(model, *job))
            report(len(parts), len(jobs))
        return parts
    from dask.task_spec import Task
    from dask.threaded import get

    tasks = [Task(("polar", index), solve_chunk, model, *job) for index, job in enumerate(jobs)]
    graph = {task.key: task for task in tasks}
    finished: list[object] = []

    def count(key: object, *_: object) -> None:
        finished.append(key)
        report(len(finished), len(jobs))

    # The fourth callback follows each task. `with Callback(...)` is global, and would count other threads' polars.
    return list(get(graph, list(graph), callbacks=[(None, None, None, count, None)]))


def _on_cluster(
    model: SailingModel, jobs: list[_Job], client: "Client", report: Callable[[int, int], None]
) -> list[_Part]:
    from distributed import as_completed

    # As an argument the model would be searched for futures, and as a pure task it would be hashed.
    futures = [client.submit(partial(solve_chunk, model, *job), pure=False) for job in jobs]
    # Without `loop` this would ask for a default client, which ours need not be.
    for done, _ in enumerate(as_completed(futures, loop=client.loop), 1):
        report(done, len(jobs))
    return list(client.gather(futures))


def solved_again(model: SailingModel, known: Solutions) -> Solutions:
    """Solve a model that is a little changed, from known solutions and with their sails."""
    conditions, solved = known.conditions, known.solved
    unknowns, status = np.full((6, *solved.shape), np.nan), known.status.copy()
    unknowns[:, solved], status[solved] = solve(model, conditions[solved], known.unknowns[:, solved])
    return Solutions(conditions.state(unknowns), status)


def targets_again(model: SailingModel, known: Solutions) -> Solutions:
    """Return the best beat and run of a model that has a little more drag, to about four figures."""
    conditions, solved = known.conditions, known.solved
    sailed = conditions[solved]
    wind, angle, sail_set = sailed.true_wind_speed, sailed.true_wind_angle, sailed.sail_set
    angles = np.minimum(angle, np.pi - _TURNS[-1])[:, None] + _TURNS
    row = Conditions(wind.repeat(_TURNS.size), angles.ravel(), sail_set.repeat(_TURNS.size))
    start = known.unknowns[:, solved].repeat(_TURNS.size, axis=1)
    same_vmg = (np.cos(angle)[:, None] / np.cos(angles)).ravel().clip(0.5, 1.2)
    start[SPEED] *= _SLOWED * same_vmg
    near, reasons = solve(model, row, start, rough=True)
    best, top, there = summit(near.reshape(6, *angles.shape), angles, np.sign(np.cos(angle)))
    unknowns, status = np.full((6, *solved.shape), np.nan), known.status.copy()
    found = conditions.true_wind_angle.copy()
    unknowns[:, solved], found[solved] = there, top
    status[solved] = reasons.reshape(angles.shape)[np.arange(best.size), best]
    return Solutions(replace(conditions, true_wind_angle=found).state(unknowns), status)
