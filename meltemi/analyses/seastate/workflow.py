"""`meltemi seastate`: motions and comfort in irregular seas, checked against limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.analyses.seastate.dataset import describe_seas, describe_statistics
from meltemi.base import limits
from meltemi.base.compute import Compute, one_blas_thread
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.formats.waves.scatter import read_scatter
from meltemi.model.motions import build_strip_model
from meltemi.model.sea import NamedSea, build_sea, sea_tables
from meltemi.model.seastate import build_analysis, build_limits
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish
from meltemi.sailing.seaway import sail_in_sea, sails_of
from seakeeping.criteria import Limits, Scatter, limiting_scale
from seakeeping.irregular import Analysis, SeaResponse, solve_course
from seakeeping.sail_damping import Sails
from seakeeping.sea import Sea, WaveSystem, steepest_scale
from seakeeping.strip_model import StripModel
from seakeeping.validity import range_warnings

_FROUDE_NUMBERS = np.array([0.0, 0.15, 0.3])
_HEADING_STEP = 15.0  # deg
_DIRECTIONS_UPRIGHT = 48  # of regular waves, shared by all headings
_DIRECTIONS_SAILING = 18  # for one heading, and starting from it
_HEEL_STEP = 2  # deg; her heel is rounded to this, so that courses can share their sections
_CLOSEST_WIND = 20.0  # deg; the polar is not asked about closer courses
_SHORT_WAVE_SHARE = 0.05  # of a sea's energy beyond the shortest wave solved, before it is worth a warning
_COURSES = 20_000  # seas times speeds times headings
_SAILING_COURSES = 2_000  # each of these is solved on its own


@dataclass(frozen=True, eq=False)
class _Job:
    """One speed and heel, in some seas. `places` is where each sea's headings go in the flattened result."""

    model: StripModel
    speed: float  # m/s
    headings: FloatArray  # rad
    seas: Sequence[Sea]
    places: Sequence[np.ndarray]
    sails: Sails | None = None


@dataclass(frozen=True, eq=False)
class _Solved:
    responses: list[SeaResponse]  # one for each of the job's seas
    cuts: FloatArray
    warnings: list[str]


@one_blas_thread()
def seastate(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return motions, accelerations, events and limits for each sea, speed and wave heading.

    With `seastate.tws` she sails, at the speed and heel of her polar in each sea, and `tws` takes the place
    of the dimension `speed`.
    """
    notes = Notes()
    full = prepare(case, notes)
    table, tables = full.seastate, sea_tables(full)
    sailing = table.tws is not None
    seas = [
        [build_sea(full, each, notes, KNOT * wind) for wind in np.unique(table.tws or [])]
        if sailing
        else [build_sea(full, each, notes)]
        for each in tables
    ]
    scatter = table.scatter and read_scatter(full.source(table.scatter.file), table.scatter, notes)
    yacht = build_yacht(full, notes, sailing=sailing)
    analysis, criteria = build_analysis(full, yacht, notes, loads=True), build_limits(full, yacht, notes)
    symmetric = _is_symmetric(full, [each for row in seas for each in row], analysis)
    usual = np.arange(0.0, 181.0 if symmetric else 360.0, _HEADING_STEP)
    headings = np.unique(np.mod(table.headings or usual, 360.0))
    climate = _climate(full, scatter) if scatter else []
    plan = _sailing_jobs if sailing else _upright_jobs
    jobs, frame = plan(full, yacht, seas, climate, headings, notes, compute)

    solved = _solve_all(jobs, analysis, compute)
    for result in solved:
        notes.warn(*result.warnings)
    dims = ("sea", "tws" if sailing else "speed", "heading")
    shape = (len(seas), frame.sizes[dims[1]], headings.size)
    places = np.concatenate([place for job in jobs for place in job.places])
    parts = [response for result in solved for response in result.responses]
    owners = [sea for job in jobs for sea in job.seas]
    sizes = [place.size for job in jobs for place in job.places]
    # The search for the limiting height ends at the steepest sea of that period, or the scatter table's top.
    top = scatter.heights.max() if scatter else 0.0
    greatest = [top if sea in climate else steepest_scale(sea) for sea in owners]
    limiting = _limiting_heights(parts, owners, np.repeat(greatest, sizes), criteria)

    reported = places < np.prod(shape)
    statistics = SeaResponse.joined(
        [part for part, sea in zip(parts, owners, strict=True) if sea not in climate]
    )
    dataset = describe_statistics(
        statistics.statistics(), limiting[reported], criteria, solved[0].cuts, places[reported], dims, shape
    )
    dataset = xr.merge([frame, dataset, describe_seas(seas, sailing)])
    dataset["duration"] = table.duration
    dataset.attrs["symmetric"] = np.int32(symmetric)
    if scatter:
        by_period = np.full((len(climate), *shape[1:]), np.nan)
        by_period.flat[places[~reported] - np.prod(shape)] = limiting[~reported]
        dataset.coords["period"] = scatter.periods
        dataset["scatter_limiting_hs"] = (("period", *dims[1:]), by_period)
        dataset["operability"] = (dims[1:], 100.0 * scatter.operability(np.moveaxis(by_period, 0, -1)))
    return finish(dataset, "seastate", case, notes)


def _is_symmetric(case: Case, seas: Sequence[NamedSea], analysis: Analysis) -> bool:
    """Say whether waves from port give the mirror image of waves from starboard."""
    across_wind = case.seastate.tws is not None and any(abs(np.sin(each.off_wind)) > 1e-9 for each in seas)
    off_centre = any(point.y for point in analysis.points)
    return not across_wind and not off_centre and all(each.sea.is_symmetric for each in seas)


def _climate(case: Case, scatter: Scatter) -> list[Sea]:
    """Return a sea one metre high for each period of the scatter table."""
    keys = case.seastate.scatter
    assert keys is not None
    return [
        Sea((WaveSystem.standard(1.0, period, keys.gamma, keys.spreading),)) for period in scatter.periods
    ]


def _upright_jobs(
    case: Case,
    yacht: Yacht,
    seas: Sequence[Sequence[NamedSea]],
    climate: Sequence[Sea],
    headings: FloatArray,
    notes: Notes,
    compute: Compute,
) -> tuple[list[_Job], xr.Dataset]:
    """Return a job for each speed, and the result's coordinates."""
    model = build_strip_model(case, yacht, notes)
    celerity = np.sqrt(GRAVITY * model.length)
    usual = np.floor(2.0 * _FROUDE_NUMBERS * celerity / KNOT) / 2.0
    knots = np.unique(
        notes.given_or(case.seastate.speeds, "seastate.speeds", list(usual), "up to Froude number 0.3")
    )
    notes.warn(*range_warnings(model, KNOT * knots))
    every = [row[0].sea for row in seas] + list(climate)
    limits.check(
        len(every) * knots.size * headings.size, _COURSES, "seas times speeds times headings", "seastate"
    )
    places = np.arange(len(every) * knots.size * headings.size).reshape(len(every), knots.size, headings.size)
    jobs = [
        _Job(model, KNOT * speed, np.radians(headings), every, list(places[:, j]))
        for j, speed in enumerate(knots)
    ]
    coords = {"speed": knots, "froude": ("speed", KNOT * knots / celerity), "heading": headings}
    return jobs, xr.Dataset(coords=coords)


def _sailing_jobs(
    case: Case,
    yacht: Yacht,
    seas: Sequence[Sequence[NamedSea]],
    climate: Sequence[Sea],
    headings: FloatArray,
    notes: Notes,
    compute: Compute,
) -> tuple[list[_Job], xr.Dataset]:
    """Return a job for each course that she can sail, and her speed and heel on each.

    The seas of a scatter table are met at the speed and heel that she has in the first sea.
    """
    winds = np.unique(case.seastate.tws or [])
    shape = (len(seas), winds.size, headings.size)
    limits.check(int(np.prod(shape)), _SAILING_COURSES, "seas times winds times headings", "seastate")
    places = np.arange((len(seas) + len(climate)) * winds.size * headings.size).reshape(-1, *shape[1:])
    state = {name: np.full(shape, np.nan) for name in ("twa", "boat_speed", "heel")}

    @cache
    def model_at(degrees: int) -> StripModel:
        return build_strip_model(case, yacht, notes, np.radians(degrees))

    jobs = []
    for i, (table, row) in enumerate(zip(case.sea, seas, strict=True)):
        angles = np.round((-headings - np.degrees(row[0].off_wind)) % 360.0 - 180.0, 6)  # + is starboard tack
        angles = np.where(angles == -180.0, 180.0, angles)
        state["twa"][i] = angles
        sailed = np.flatnonzero(np.abs(angles) >= _CLOSEST_WIND)
        if not sailed.size:
            continue
        grid = {"wind.speeds": list(winds), "wind.angles": list(np.unique(np.abs(angles[sailed])))}
        polars = sail_in_sea(case.with_values(grid), yacht, table, notes, compute)
        for j, k in ((j, k) for j in range(winds.size) for k in sailed):
            side = np.sign(angles[k])
            point = (polars.starboard if side > 0.0 else polars.port).isel(tws=j).sel(twa=abs(angles[k]))
            if point["status"] != 0:
                continue
            speed, heel = float(point["boat_speed"]), float(point["heel"])
            state["boat_speed"][i, j, k], state["heel"][i, j, k] = speed, heel
            model, sails = model_at(_HEEL_STEP * round(-side * heel / _HEEL_STEP)), sails_of(point, -side)
            owners = [i, *range(len(seas), len(seas) + len(climate))] if i == 0 else [i]
            met = [row[j].sea, *climate][: len(owners)]
            heading = np.radians(headings[k : k + 1])
            jobs.append(
                _Job(model, KNOT * speed, heading, met, [places[n, j, k : k + 1] for n in owners], sails)
            )
    if not jobs:
        raise InputError("She can sail none of these headings in these winds.", "seastate.headings")
    steepest = max(jobs, key=lambda job: abs(job.model.heel))
    notes.warn(*range_warnings(steepest.model, max(job.speed for job in jobs)))
    variables = {name: (("sea", "tws", "heading"), values) for name, values in state.items()}
    return jobs, xr.Dataset(variables, {"tws": winds, "heading": headings})


def _solve(job: _Job, analysis: Analysis) -> _Solved:
    upright = job.sails is None
    course = solve_course(
        job.model,
        job.speed,
        job.seas,
        analysis,
        sails=job.sails,
        directions=_DIRECTIONS_UPRIGHT if upright else _DIRECTIONS_SAILING,
        first_heading=0.0 if upright else float(job.headings[0]),
    )
    warnings = []
    if not course.grid.resolved:
        warnings.append(
            f"At {job.speed / KNOT:.1f} kn she has a resonance with so little damping that it could not be "
            "resolved; the figures for that speed are uncertain."
        )
    if any(sea.frequency_below(1.0 - _SHORT_WAVE_SHARE) > course.grid.omega[-1] for sea in job.seas):
        warnings.append(
            "Part of a sea is in ripples under a fiftieth of her length. They are taken to act as waves of that "
            "length do, which overstates her motions in them."
        )
    return _Solved([course.response(sea, job.headings) for sea in job.seas], course.cuts, warnings)


def _solve_all(jobs: Sequence[_Job], analysis: Analysis, compute: Compute) -> list[_Solved]:
    solve, solved = partial(_solve, analysis=analysis), []
    with compute.client() as client:
        results = (
            (each.result() for each in client.map(solve, jobs, pure=False)) if client else map(solve, jobs)
        )
        for result in results:
            solved.append(result)
            compute.report("Motions", len(solved), len(jobs))
    return solved


def _limiting_heights(
    parts: Sequence[SeaResponse], seas: Sequence[Sea], greatest: FloatArray, criteria: Limits
) -> FloatArray:
    heights = np.repeat([sea.hs for sea in seas], [part.surf_riding.size for part in parts])
    return heights * limiting_scale(SeaResponse.joined(parts).statistics, criteria, greatest)
