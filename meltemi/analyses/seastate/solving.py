"""One speed and heel of a sea-state report, as a job that any worker can do."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.units import KNOT
from seakeeping.criteria import needed_moments
from seakeeping.irregular import Analysis, Course, SeaResponse, solve_course
from seakeeping.operability import Criterion, threshold_heights
from seakeeping.roll_damping import Damper
from seakeeping.sail_damping import Sails
from seakeeping.sea import Sea
from seakeeping.strip_model import StripModel

_SHORT_WAVE_SHARE = 0.05  # of a sea's energy beyond the shortest wave solved, before it is worth a warning


@dataclass(frozen=True, eq=False)
class Job:
    model: StripModel
    analysis: Analysis
    speed: float  # m/s
    seas: Sequence[Sea]
    headings: Sequence[FloatArray]  # rad, for each sea
    directions: int  # of regular waves
    sails: Sails | None = None  # with sails, the directions start from her one heading
    depth: float = np.inf  # m
    stabiliser: Damper | None = None
    climate: Sequence[Sea] = ()  # one metre high
    ring: FloatArray = field(default_factory=lambda: np.zeros(0))  # rad, the headings of those seas
    criteria: Sequence[Criterion] = ()


@dataclass(frozen=True, eq=False)
class Result:
    responses: list[SeaResponse]  # one for each of the job's seas
    thresholds: FloatArray | None  # m, (sea of the climate, heading, criterion)
    cuts: FloatArray
    warnings: list[str]


def solve(job: Job) -> Result:
    course = solve_course(
        job.model,
        job.speed,
        [*job.seas, *job.climate],
        job.analysis,
        sails=job.sails,
        directions=job.directions,
        first_heading=0.0 if job.sails is None else float(job.headings[0][0]),
        depth=job.depth,
        stabiliser=job.stabiliser,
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
    responses = [course.response(sea, headings) for sea, headings in zip(job.seas, job.headings, strict=True)]
    return Result(responses, _thresholds(job, course) if job.climate else None, course.cuts, warnings)


def _thresholds(job: Job, course: Course) -> FloatArray:
    names = [*needed_moments({each.measure: each.limit for each in job.criteria}), "waves", "failed_waves"]
    grid = replace(course.grid, integrands={name: course.grid.integrands[name] for name in names})
    slim = replace(course, grid=grid)
    response = SeaResponse.joined([slim.response(sea, job.ring) for sea in job.climate])
    return threshold_heights(response, job.criteria).reshape(len(job.climate), job.ring.size, -1)
