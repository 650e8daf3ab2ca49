"""A yacht on one course in irregular seas, with her roll damping settled for each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from hullgen.cubics import spline_weights
from seakeeping.equations import motion_equations
from seakeeping.events import slamming_threshold, surfing_speed
from seakeeping.moments import Moments, integrands, load_integrands, not_negative, stacked
from seakeeping.points import Point, arms, heights
from seakeeping.roll_damping import EQUIVALENT_AMPLITUDE, Damper
from seakeeping.sail_damping import Sails
from seakeeping.sea import Sea
from seakeeping.statistics import Statistics
from seakeeping.strip_model import StripModel
from seakeeping.transfer import ROLL
from seakeeping.wave_grid import WaveGrid, frequencies, resolve

# Viscous damping grows with the roll, so she is solved at these amplitudes and each sea finds its own.
ROLL_AMPLITUDES = np.radians([0.2, 1.0, 3.0, 7.0, 16.0, 40.0])
_FREQUENCY_STEP = 0.08  # in the logarithm, before resonances are refined
_TOLERANCE = 0.03  # of a variance; the error that remains is far smaller than the bend that is tested
_SETTLING_STEPS = 12


@dataclass(frozen=True)
class Analysis:
    """What is to be worked out in every sea."""

    points: Sequence[Point]
    duration: float = 7200.0  # s
    transom_terms: bool = True
    viscous_damping: bool = True
    loads: bool = False
    slamming_speed: float | None = None  # m/s; Ochi's for her length if None

    def statistics(
        self, moments: Moments, heights: FloatArray, length: float, surf_riding: BoolArray
    ) -> Statistics:
        threshold = slamming_threshold(length) if self.slamming_speed is None else self.slamming_speed
        return Statistics(moments, self.points, heights, threshold, self.duration, surf_riding)


@dataclass(frozen=True, eq=False)
class SeaResponse:
    """The moments on some courses at each of `ROLL_AMPLITUDES`, shaped (amplitude, course, member)."""

    moments: Moments
    heights: FloatArray  # m above the still water, (course, point)
    surf_riding: BoolArray  # (course,)
    length: float  # m
    analysis: Analysis

    @classmethod
    def joined(cls, parts: Sequence["SeaResponse"]) -> "SeaResponse":
        """Return the courses of several responses of one yacht, one after another."""
        return replace(
            parts[0],
            moments={
                name: np.concatenate([part.moments[name] for part in parts], axis=1)
                for name in parts[0].moments
            },
            heights=np.concatenate([part.heights for part in parts]),
            surf_riding=np.concatenate([part.surf_riding for part in parts]),
        )

    def statistics(self, scale: FloatArray | float = 1.0) -> Statistics:
        """Return the statistics, with the sea's height multiplied by a factor for each course."""
        scale = np.asarray(scale)
        weights = self._settled_weights(scale) * scale[..., None] ** 2
        moments = not_negative(
            {name: np.einsum("ca,acm->cm", weights, values) for name, values in self.moments.items()}
        )
        return self.analysis.statistics(moments, self.heights, self.length, self.surf_riding)

    def _settled_weights(self, scale: FloatArray) -> FloatArray:
        """Return the weights of the amplitudes at which damping and roll agree, by (course, amplitude)."""
        levels = np.log(ROLL_AMPLITUDES)
        spline = spline_weights(levels)
        roll = self.moments["motion"][..., ROLL].T
        level = np.full(roll.shape[0], levels.mean())
        for _ in range(_SETTLING_STEPS):  # roll falls at most as the root of its damping, so this contracts
            rms = np.sqrt(np.maximum((spline(level) * roll).sum(axis=-1), 0.0))
            level = np.log(np.clip(EQUIVALENT_AMPLITUDE * scale * rms, *ROLL_AMPLITUDES[[0, -1]]))
        return spline(level)


@dataclass(frozen=True, eq=False)
class Course:
    """A yacht at one speed and heel, solved in regular waves from all round."""

    grid: WaveGrid
    model: StripModel
    speed: float  # m/s
    analysis: Analysis
    cuts: FloatArray  # m, x of the wave loads; empty without them

    def response(self, sea: Sea, main_headings: FloatArray) -> SeaResponse:
        """Return her response when the sea's main direction has each of these headings, in rad."""
        length = self.model.length
        above = np.tile(heights(self.model, self.analysis.points), (main_headings.size, 1))
        surfing = self.speed > surfing_speed(sea, main_headings, length)
        moments = {
            name: np.broadcast_to(each, (ROLL_AMPLITUDES.size, *each.shape[1:]))
            for name, each in self.grid.moments(sea, main_headings).items()
        }
        return SeaResponse(moments, above, surfing, length, self.analysis)


def solve_course(
    model: StripModel,
    speed: float,
    seas: Sequence[Sea],
    analysis: Analysis,
    *,
    sails: Sails | None = None,
    directions: int = 48,
    first_heading: float = 0.0,
    depth: float = np.inf,
    stabiliser: Damper | None = None,
) -> Course:
    """Solve on a grid of regular waves that is wide and fine enough for the seas. `speed` is in m/s.

    A `depth` in m is for a yacht at rest. A `stabiliser` adds to her roll damping.
    """
    headings = first_heading + np.linspace(0.0, 2.0 * np.pi, directions, endpoint=False)
    places = arms(model, analysis.points)
    cuts = np.zeros(0)

    def solve(omega: FloatArray) -> Moments:
        nonlocal cuts
        equations = motion_equations(
            model,
            np.full(directions, speed),
            headings % (2.0 * np.pi),
            omega,
            transom_terms=analysis.transom_terms,
            viscous_damping=analysis.viscous_damping,
            sails=sails,
            depth=depth,
        )
        if stabiliser is not None:
            dampers = [stabiliser, *filter(None, [equations.viscous])]
            equations = replace(
                equations, viscous=lambda *state: np.sum([f(*state) for f in dampers], axis=0)
            )
        found = stacked([integrands(equations.solve(amplitude), places) for amplitude in ROLL_AMPLITUDES])
        if analysis.loads:  # costly, and roll has next to no part in them: one amplitude serves
            loaded = equations.solve(np.median(ROLL_AMPLITUDES), loads=True)
            assert loaded.loads is not None
            cuts, loads = loaded.loads.x, load_integrands(loaded.loads, loaded.encounter)
            found |= stacked([loads])
        return found

    grid = resolve(solve, headings, frequencies(seas, model.length, _FREQUENCY_STEP), seas, _TOLERANCE)
    return Course(grid, model, speed, analysis, cuts)
