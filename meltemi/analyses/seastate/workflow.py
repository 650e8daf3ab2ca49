"""`meltemi seastate`: motions and comfort in irregular seas, checked against limits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from meltemi.analyses.seastate.anchor import anchor_jobs, describe_anchor
from meltemi.analyses.seastate.cautions import particulars, under_engine, warn_of_courses
from meltemi.analyses.seastate.climate import Judge, Solved
from meltemi.analyses.seastate.dataset import describe_seas, describe_statistics
from meltemi.analyses.seastate.solving import Job, Result, solve
from meltemi.base import limits
from meltemi.base.compute import Compute, one_blas_thread
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes, without_figures
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.climate import Climate, build_climate
from meltemi.model.motions import build_strip_model, depth_at_rest, one_cluster, share_out
from meltemi.model.sea import NamedSea, build_sea, sea_tables
from meltemi.model.seastate import build_analysis, build_limits, side_decks
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish
from meltemi.sailing.seaway import sail_in_sea, sails_of
from seakeeping.criteria import Limits, limiting_scale
from seakeeping.irregular import Analysis, SeaResponse
from seakeeping.operability import Criterion, criteria_of
from seakeeping.sea import steepest_scale
from seakeeping.strip_model import StripModel
from seakeeping.validity import range_warnings

_FROUDE_NUMBERS = np.array([0.0, 0.15, 0.3])
_HEADING_STEP = 15.0  # deg
_DIRECTIONS_UPRIGHT = 48  # of regular waves, shared by all headings
_DIRECTIONS_SAILING = 18  # for one heading, and starting from it
_RING, _NARROW_RING, _NARROW = 24, 72, 10.0  # headings for a series; more where its spreading is over this
_HEEL_STEP = 2  # deg; her heel is rounded to this, so that courses can share their sections
_CLOSEST_WIND = 20.0  # deg; the polar is not asked about closer courses
_COURSES = 20_000  # seas times speeds times headings
_SAILING_COURSES = 2_000  # each of these is solved on its own


@dataclass(frozen=True, eq=False)
class _Task:
    """A job, and the indices of its seas, its pace and its headings in the result."""

    job: Job
    seas: Sequence[int]
    pace: int
    columns: Sequence[int]


@one_blas_thread()
def seastate(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return motions, accelerations, events and limits for each sea, speed and wave heading.

    With `seastate.tws` she sails, at the speed and heel of her polar in each sea, and `tws` takes the place
    of the dimension `speed`.
    """
    notes = Notes()
    full = prepare(case, notes)
    if (climate := build_climate(full, notes)) and not full.sea:
        reason = f"the heights that half and a tenth of the seas in {climate.keys.file} exceed"
        notes.estimate("sea", "a usual sea and a rough day", reason)
        full = full.with_values({"sea": climate.typical_seas()})
    table, tables = full.seastate, sea_tables(full)
    sailing = table.tws is not None
    seas = [
        [build_sea(full, each, notes, KNOT * wind) for wind in np.unique(table.tws or [])]
        if sailing
        else [build_sea(full, each, notes)]
        for each in tables
    ]
    yacht = build_yacht(full, notes, sailing=sailing)
    analysis, allowed = build_analysis(full, yacht, notes, loads=True), build_limits(full, yacht, notes)
    symmetric = _is_symmetric(full, [each for row in seas for each in row], analysis, climate)
    analysis = replace(
        analysis, points=[*analysis.points, *side_decks(yacht, analysis.points, notes, sailing)]
    )
    usual = np.arange(0.0, 181.0 if symmetric else 360.0, _HEADING_STEP)
    headings = np.unique(np.mod(table.headings or usual, 360.0))
    upright = build_strip_model(full, yacht, notes)
    about, (criteria, cabins) = particulars(full, upright), criteria_of(allowed, analysis.points)

    with one_cluster(compute) as compute:
        plan = _sailing_tasks if sailing else _upright_tasks
        tasks, frame = plan(full, upright, analysis, seas, headings, notes, compute)
        jobs = [_with_climate(task, climate, criteria) for task in tasks]
        if at_rest := next((job for job in jobs if not job.speed), None):
            moored, sizes = anchor_jobs(full, at_rest, [row[0] for row in seas], notes)
            jobs, about = jobs + moored, about.merge(sizes)
        results = list(share_out(solve, jobs, compute, "Motions"))
    for result in results[: len(tasks)]:
        notes.warn(*result.warnings)

    pace = "tws" if sailing else "speed"
    shape = (len(seas), frame.sizes[pace], headings.size)
    dataset = _statistics(tasks, results, allowed, ("sea", pace, "heading"), shape)
    parts = [frame, dataset, describe_seas(seas, sailing), about]
    if at_rest:
        parts.append(describe_anchor(results[len(tasks) :], allowed))
    if climate:
        solved = [
            Solved(result.thresholds, job.ring, task.pace, task.columns, None if sailing else job.speed)
            for task, job, result in zip(tasks, jobs, results, strict=False)
            if result.thresholds is not None
        ]
        parts.append(Judge(climate, len(allowed), cabins, len(analysis.points)).describe(solved, frame, pace))
    dataset = xr.merge(parts, combine_attrs="no_conflicts")
    if not sailing and dataset["speed"].max() > 0.0:
        dataset = dataset.assign(under_engine(full, yacht, dataset["slowing_resistance"], notes))
    dataset["duration"] = table.duration
    dataset.attrs["symmetric"] = np.int32(symmetric)
    warn_of_courses(dataset, notes)
    return finish(dataset, "seastate", case, notes)


def _is_symmetric(case: Case, seas: Sequence[NamedSea], analysis: Analysis, climate: Climate | None) -> bool:
    """Say whether waves from port give the mirror image of waves from starboard."""
    across_wind = case.seastate.tws is not None and any(abs(np.sin(each.off_wind)) > 1e-9 for each in seas)
    off_centre = any(point.y for point in analysis.points)
    crossed = climate is not None and climate.systems is not None and climate.systems.off_main.any()
    return not (across_wind or off_centre or crossed) and all(each.sea.is_symmetric for each in seas)


def _with_climate(task: _Task, climate: Climate | None, criteria: Sequence[Criterion]) -> Job:
    """Add the seas of the place. Under sail they are met at the speed and heel that she has in the first sea."""
    job = task.job
    if climate is None or 0 not in task.seas:
        return job
    ring = job.headings[0]
    if climate.series is not None and (job.sails is None or climate.has_swells):
        count = _RING if climate.keys.spreading <= _NARROW else _NARROW_RING
        ring = (0.0 if job.sails is None else ring[0]) + np.linspace(0.0, 2.0 * np.pi, count, endpoint=False)
    return replace(job, climate=climate.seas, ring=ring, criteria=criteria)


def _statistics(
    tasks: Sequence[_Task],
    results: Sequence[Result],
    allowed: Limits,
    dims: tuple[str, ...],
    shape: tuple[int, ...],
) -> xr.Dataset:
    indices = np.arange(np.prod(shape)).reshape(shape)
    places = np.concatenate([indices[sea, task.pace, task.columns] for task in tasks for sea in task.seas])
    response = SeaResponse.joined([each for result in results[: len(tasks)] for each in result.responses])
    # The search for the limiting height ends at the steepest sea of that period.
    seas = [(sea.hs, steepest_scale(sea)) for task in tasks for sea in task.job.seas]
    heights, greatest = np.repeat(seas, [len(task.columns) for task in tasks for _ in task.seas], axis=0).T
    limiting = heights * limiting_scale(response.statistics, allowed, greatest)
    return describe_statistics(response.statistics(), limiting, allowed, results[0].cuts, places, dims, shape)


def _upright_tasks(
    case: Case,
    model: StripModel,
    analysis: Analysis,
    seas: Sequence[Sequence[NamedSea]],
    headings: FloatArray,
    notes: Notes,
    compute: Compute,
) -> tuple[list[_Task], xr.Dataset]:
    """Return a task for each speed, and the result's coordinates."""
    celerity = np.sqrt(GRAVITY * model.length)
    usual = np.floor(2.0 * _FROUDE_NUMBERS * celerity / KNOT) / 2.0
    knots = np.unique(
        notes.given_or(case.seastate.speeds, "seastate.speeds", list(usual), "up to Froude number 0.3")
    )
    notes.warn(*range_warnings(model, KNOT * knots))
    every = [row[0].sea for row in seas]
    limits.check(
        len(every) * knots.size * headings.size, _COURSES, "seas times speeds times headings", "seastate"
    )
    depth = depth_at_rest(case, model.yacht, knots, notes, max(sea.hs for sea in every))
    job = Job(model, analysis, 0.0, every, [np.radians(headings)] * len(every), _DIRECTIONS_UPRIGHT)
    jobs = [replace(job, speed=KNOT * speed, depth=np.inf if speed else depth) for speed in knots]
    coords = {"speed": knots, "froude": ("speed", KNOT * knots / celerity), "heading": headings}
    tasks = [_Task(job, range(len(every)), index, range(headings.size)) for index, job in enumerate(jobs)]
    return tasks, xr.Dataset(coords=coords)


def _sailing_tasks(
    case: Case,
    upright: StripModel,
    analysis: Analysis,
    seas: Sequence[Sequence[NamedSea]],
    headings: FloatArray,
    notes: Notes,
    compute: Compute,
) -> tuple[list[_Task], xr.Dataset]:
    """Return a task for each course that she can sail, and her speed and heel on each."""
    winds, yacht = np.unique(case.seastate.tws or []), upright.yacht
    shape = (len(seas), winds.size, headings.size)
    limits.check(int(np.prod(shape)), _SAILING_COURSES, "seas times winds times headings", "seastate")
    state = {name: np.full(shape, np.nan) for name in ("twa", "boat_speed", "heel")}

    @cache
    def model_at(degrees: int) -> StripModel:
        return build_strip_model(case, yacht, notes, np.radians(degrees)) if degrees else upright

    tasks = []
    for i, (table, row) in enumerate(zip(case.sea, seas, strict=True)):
        angles = np.round((-headings - np.degrees(row[0].off_wind)) % 360.0 - 180.0, 6)  # + is starboard tack
        angles = np.where(angles == -180.0, 180.0, angles)
        state["twa"][i] = angles
        sailed = np.flatnonzero(np.abs(angles) >= _CLOSEST_WIND)
        if not sailed.size:
            continue
        grid = {"wind.speeds": list(winds), "wind.angles": list(np.unique(np.abs(angles[sailed])))}
        polars = sail_in_sea(case.with_values(grid), yacht, table, notes, compute, upright=upright)
        for j, k in ((j, int(k)) for j in range(winds.size) for k in sailed):
            side = np.sign(angles[k])
            point = (polars.starboard if side > 0.0 else polars.port).isel(tws=j).sel(twa=abs(angles[k]))
            if point["status"] != 0:
                continue
            speed, heel = float(point["boat_speed"]), float(point["heel"])
            state["boat_speed"][i, j, k], state["heel"][i, j, k] = speed, heel
            model, sails = model_at(_HEEL_STEP * round(-side * heel / _HEEL_STEP)), sails_of(point, -side)
            heading = np.radians(headings[k : k + 1])
            job = Job(model, analysis, KNOT * speed, [row[j].sea], [heading], _DIRECTIONS_SAILING, sails)
            tasks.append(_Task(job, [i], j, [k]))
    if not tasks:
        raise InputError("She can sail none of these headings in these winds.", "seastate.headings")
    steepest = max((task.job.model for task in tasks), key=lambda model: abs(model.heel))
    said = {*map(without_figures, notes.warnings)}  # the polar has warned of its own range
    warnings = range_warnings(steepest, max(task.job.speed for task in tasks))
    notes.warn(*(text for text in warnings if without_figures(text) not in said))
    variables = {name: (("sea", "tws", "heading"), values) for name, values in state.items()}
    return tasks, xr.Dataset(variables, {"tws": winds, "heading": headings})
