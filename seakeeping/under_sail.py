"""Responses tabulated over heel, sails and speed, for all the points of a polar at once.

She is on port tack, heeled to starboard. Starboard tack is the same table in the mirrored sea.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import spline_weights
from hullgen.water import GRAVITY
from seakeeping.criteria import Limits, utilisations
from seakeeping.equations import MotionEquations, motion_equations
from seakeeping.events import surfing_speed
from seakeeping.irregular import Analysis
from seakeeping.moments import Moments, integrands
from seakeeping.points import arms, heights
from seakeeping.rig_sampling import rig_weights, spanning_rigs
from seakeeping.roll_damping import EQUIVALENT_AMPLITUDE
from seakeeping.sail_damping import Sails, sail_damping
from seakeeping.sea import Sea
from seakeeping.statistics import Statistics
from seakeeping.strip_model import StripModel
from seakeeping.transfer import ROLL
from seakeeping.wave_grid import WaveGrid, frequencies, resolve

# The grid is our choice; validation/seaway.py compares it with direct solutions.
_LEAST_FROUDE, _FROUDE_STEP, _MOST_SPEEDS = 0.08, 0.08, 10
_CROWDING = 1.3  # a power that puts the nodes closer at low speed and small heel, where roll changes fastest
_GREATEST_HEEL = np.radians(39.0)
_LONG_CREST_DIRECTIONS = 8  # more of them, since no spreading smooths the responses
_SHORT_WAVE = (
    0.25  # over her length: running, she overtakes short waves at the frequencies that she feels most
)
_TOLERANCE = 0.5  # of a variance: see `resolve`
_FLOOR = 1e-3  # of a variance under other sails: keeps a nil response from ruling its logarithm
_UNCORRECTED = ("waves", "failed_waves")
_MOST_CORRECTION = 4.0  # of a variance; more is the ratio of two responses that are next to nil
_BATCH = 64  # states solved at once, to bound the memory
_ALWAYS_KEPT = ("added_resistance", *_UNCORRECTED)

HEEL_REACH = 1.4  # slowed by a sea she may heel more than in flat water: the table runs so much further
STEERAGE_FROUDE = 0.1  # our assumption: she is not slowed below this
_SLOWER_SPEEDS = 8  # tried between her own speed and steerage way


@dataclass(frozen=True)
class Fineness:
    """How closely a table's nodes lie, along the axes that limit its accuracy."""

    heel_step: float  # rad; at most, on the average
    rigs: int  # at most
    directions: int
    frequency_step: float  # in the logarithm, before resonances are refined


USUAL = Fineness(np.radians(11.0), rigs=18, directions=24, frequency_step=0.105)
FINE = Fineness(np.radians(9.0), rigs=30, directions=32, frequency_step=0.08)


def _crowded(first: float, last: float, count: int) -> FloatArray:
    return first + (last - first) * np.linspace(0.0, 1.0, count) ** _CROWDING


def table_heels(greatest: float, fineness: Fineness = USUAL) -> FloatArray:
    """Return the heels in rad at which to cut sections, for a polar that heels this far."""
    greatest = float(np.clip(greatest, np.radians(2.0), _GREATEST_HEEL))
    return _crowded(0.0, greatest, int(np.ceil(greatest / fineness.heel_step)) + 1)


@dataclass(frozen=True, eq=False)
class SailingTable:
    """Integrands shaped (heel, rig, speed, heading, frequency, member).

    The rigs are a few of the polar's own states of sail and wind, between which the others are interpolated.
    """

    models: Sequence[StripModel]  # at rising heels, from upright
    equations: Sequence[MotionEquations]  # of each model without sails, by (speed, heading)
    rigs: FloatArray  # (rig, 6, 6), their damping
    speeds: FloatArray  # m/s
    grid: WaveGrid
    analysis: Analysis

    def weights(self, heel: FloatArray, damping: FloatArray, speed: FloatArray) -> tuple[FloatArray, ...]:
        """Return the weights of the table's heels, rigs and speeds, each as a last axis."""
        heels = np.array([model.heel for model in self.models])
        of_rigs = rig_weights(self.models[0], self.rigs, damping)
        return _held_weights(heels, heel, HEEL_REACH), of_rigs, _held_weights(self.speeds, speed)

    def added_resistance(self, sea: Sea, main_headings: FloatArray) -> FloatArray:
        """Return `Statistics.sailing_resistance`, not yet clipped, by (heel, rig, speed, main heading)."""
        return self._resistance.moments(sea, main_headings)["added_resistance"][..., 0].astype(float)

    @cached_property
    def _resistance(self) -> WaveGrid:
        return replace(
            self.grid, integrands={"added_resistance": self.grid.integrands["added_resistance"][..., 1:]}
        )

    def in_sea(self, sea: Sea, main_headings: FloatArray) -> "TableInSea":
        logarithms = {}
        for name, values in self.grid.moments(sea, main_headings).items():
            if name != "added_resistance":
                variances = values.transpose(3, 1, 0, 2, 4)
                floor = _FLOOR * variances.max(axis=1, keepdims=True) + np.finfo(values.dtype).tiny
                logarithms[name] = np.log(np.maximum(variances, floor)).reshape(*variances.shape[:2], -1)
        return TableInSea(self, sea, main_headings, logarithms)


@dataclass(frozen=True, eq=False)
class TableInSea:
    """A table integrated over one sea for some courses. States are shaped (state, course)."""

    table: SailingTable
    sea: Sea
    main_headings: FloatArray  # rad, (course,)
    logarithms: Moments  # of the variances, shaped (course, rig, heel x speed x member)

    def _moments(self, by_heel: FloatArray, by_rig: FloatArray, by_speed: FloatArray) -> Moments:
        of_rigs = by_rig.swapaxes(0, 1).astype(np.float32)
        of_nodes = np.einsum("nch,ncs->cnhs", by_heel, by_speed).reshape(*of_rigs.shape[:2], 1, -1)
        moments = {}
        for name, values in self.logarithms.items():
            # A variance falls about as a power of the damping, but may rise from nothing with heel.
            rms = np.exp(0.5 * (of_rigs @ values)).reshape(*of_rigs.shape[:2], of_nodes.shape[-1], -1)
            moments[name] = (of_nodes @ rms)[:, :, 0].clip(0.0).swapaxes(0, 1) ** 2
        return moments

    def corrections(self, speed: FloatArray, heel: FloatArray, sails: Sails) -> Moments:
        """Return the factors that take out of each state's variances the error of interpolating between sails.

        Upwind the sails damp roll and also drive it by her pitching, which no few rigs can follow. So each state
        is solved under its own sails and at its own roll, at the table's nearest heel and speed, and set
        against what the table says there.
        """
        table, grid = self.table, self.table.grid
        by_heel, by_rig, by_speed = table.weights(heel, sail_damping(table.models[0], sails), speed)
        amplitude = EQUIVALENT_AMPLITUDE * np.sqrt(
            self._moments(by_heel, by_rig, by_speed)["motion"][..., ROLL]
        )
        at_heel, at_speed = by_heel.argmax(axis=-1), by_speed.argmax(axis=-1)
        tabulated = self._moments(
            np.eye(len(table.models))[at_heel], by_rig, np.eye(table.speeds.size)[at_speed]
        )
        solved = {name: np.zeros_like(each) for name, each in tabulated.items() if name not in _UNCORRECTED}
        energy, count = self.sea.weights(grid.omega, grid.headings, self.main_headings), grid.headings.size
        for index, (model, bare) in enumerate(zip(table.models, table.equations, strict=True)):
            states, damping = np.argwhere(at_heel == index), sail_damping(model, sails)
            for first in range(0, len(states), _BATCH):
                some = tuple(states[first : first + _BATCH].T)
                courses = (count * at_speed[some][:, None] + np.arange(count)).ravel()
                transfer = bare.solve_some(
                    courses, damping[some].repeat(count, axis=0), amplitude[some].repeat(count)
                )
                each = integrands(transfer, arms(model, table.analysis.points), solved)
                weights = energy[some[1]].reshape(some[1].size, 1, -1)
                for name, values in solved.items():
                    values[some] = (weights @ each[name].reshape(len(weights), weights.shape[-1], -1))[:, 0]
        return {
            name: np.clip(values / (tabulated[name] + 1e-300), 1.0 / _MOST_CORRECTION, _MOST_CORRECTION)
            for name, values in solved.items()
        }

    def statistics(
        self, speed: FloatArray, heel: FloatArray, damping: FloatArray, corrections: Moments
    ) -> Statistics:
        """Return the statistics at speeds in m/s and heels in rad, under sails with these damping matrices."""
        table, length = self.table, self.table.models[0].length
        by_heel, by_rig, by_speed = table.weights(heel, damping, speed)
        moments = self._moments(by_heel, by_rig, by_speed)
        moments |= {name: moments[name] * factor for name, factor in corrections.items()}
        points = table.analysis.points
        above = by_heel @ np.array([heights(model, points) for model in table.models])
        surfing = speed > surfing_speed(self.sea, self.main_headings, length)
        return table.analysis.statistics(moments, above, length, surfing)

    def comfortable_speed(
        self, speed: FloatArray, heel: FloatArray, damping: FloatArray, corrections: Moments, limits: Limits
    ) -> FloatArray:
        """Return the greatest speed, up to her own, that is within the limits.

        She slows by shortening sail, so heel and the sails' damping fall as the square of her speed. The
        answer is NaN where no speed with steerage way will do.
        """
        length = self.table.models[0].length
        speeds = np.linspace(
            speed, np.minimum(speed, STEERAGE_FROUDE * np.sqrt(GRAVITY * length)), _SLOWER_SPEEDS
        )
        canvas = (speeds / np.maximum(speed, 1e-9)) ** 2
        states = (speeds, canvas * heel, canvas[..., None, None] * damping)
        speed, heel, damping = (each.reshape(-1, *each.shape[2:]) for each in states)
        fading = {name: np.concatenate(factor ** canvas[..., None]) for name, factor in corrections.items()}
        statistics = self.statistics(speed, heel, damping, fading)
        used = utilisations(statistics, limits).max(axis=-1).reshape(speeds.shape)
        first = (used <= 1.0).argmax(axis=0)
        around = np.stack([first, np.maximum(first - 1, 0)])
        passing, failing = np.take_along_axis(used, around, axis=0)
        slower, faster = np.take_along_axis(speeds, around, axis=0)
        share = (1.0 - passing) / np.maximum(failing - passing, 1e-12)
        return np.where(passing <= 1.0, slower + share * (faster - slower), np.nan)


def tabulate(
    models: Sequence[StripModel],
    top_speed: float,
    sails: Sails,
    seas: Sequence[Sea],
    analysis: Analysis,
    names: Collection[str] = (),
    fineness: Fineness = USUAL,
) -> SailingTable:
    """Solve at each model's heel, at speeds up to `top_speed` in m/s, and over a list of `sails`.

    Besides the added resistance, the table keeps the moments that `names` lists.

    Under way, keel and sails damp roll far more than viscosity does, so one amplitude serves for that: the
    slope of the steepest sea. `TableInSea.corrections` mends what remains.
    """
    upright = models[0]
    celerity = np.sqrt(GRAVITY * upright.length)
    top = max(top_speed / celerity, _LEAST_FROUDE + 2.0 * _FROUDE_STEP)
    count = min(int(np.ceil((top - _LEAST_FROUDE) / _FROUDE_STEP)) + 1, _MOST_SPEEDS)
    speeds = celerity * _crowded(_LEAST_FROUDE, top, count)
    rigs = spanning_rigs(upright, sails, fineness.rigs)
    amplitude = EQUIVALENT_AMPLITUDE * 0.5 * np.pi * max(sea.steepness for sea in seas)
    long_crested = any(system.directions.size == 1 for sea in seas for system in sea.systems)
    directions = fineness.directions + (_LONG_CREST_DIRECTIONS if long_crested else 0)
    headings = np.linspace(0.0, 2.0 * np.pi, directions, endpoint=False)

    def without_sails(model: StripModel, speeds: FloatArray, omega: FloatArray) -> MotionEquations:
        return motion_equations(
            model,
            speeds[:, None],
            headings,
            omega,
            transom_terms=analysis.transom_terms,
            viscous_damping=analysis.viscous_damping,
        )

    def solve(bare: MotionEquations, rigs: Sails, names: Collection[str] | None = None) -> Iterator[Moments]:
        model = bare.hull.model
        places = arms(model, analysis.points)
        for transfer in bare.solve_with_each(sail_damping(model, rigs), amplitude):
            yield integrands(transfer, places, names)

    # Her sharpest resonance is when she is slow and under least sail: a grid that resolves that serves for all.
    least = sails[sail_damping(upright, sails)[:, ROLL, ROLL].argmin(axis=0, keepdims=True)]
    usual = frequencies(seas, upright.length, fineness.frequency_step, _SHORT_WAVE)
    probe = resolve(
        lambda omega: next(solve(without_sails(upright, speeds[:1], omega), least)),
        headings,
        usual,
        seas,
        _TOLERANCE,
    )

    equations = [without_sails(model, speeds, probe.omega) for model in models]
    table: dict[str, np.ndarray] = {}
    for heel, bare in enumerate(equations):
        for rig, moments in enumerate(solve(bare, rigs, (*names, *_ALWAYS_KEPT))):
            for name, each in moments.items():
                if name not in table:  # it is large, and single precision is ample
                    table[name] = np.empty((len(models), np.size(rigs.area), *each.shape), dtype=np.float32)
                table[name][heel, rig] = each
    return SailingTable(
        models, equations, sail_damping(upright, rigs), speeds, replace(probe, integrands=table), analysis
    )


def _held_weights(nodes: FloatArray, values: FloatArray, reach: float = 1.0) -> FloatArray:
    """Return a spline's weights, with the nodes as the last axis.

    It runs on straight to `reach` times its last node. Beyond that, and before its first, it holds its values.
    """
    spline = spline_weights(nodes)
    beyond = np.clip(values, nodes[-1], reach * nodes[-1]) - nodes[-1]
    return spline(np.clip(values, nodes[0], nodes[-1])) + beyond[..., None] * spline.slope(nodes[-1])
