"""Floating a hull at a given volume and centre of gravity, free to sink and trim, at many heel angles at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullgen.appendages import Appendage, Point
from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull
from hullgen.solid import Solid, Waterplane

_TOLERANCE = 1e-10  # of the volume, and of the volume times the length
_ITERATIONS = 150
_TRIM_WHEN_WITHIN = 0.1  # share of the volume: further off than this, the trimming moment means little
_HASTY_ITERATIONS = 12
_SURELY_WITHIN = 1e-6  # after those, the volume is settled to this share before she is trimmed


@dataclass(frozen=True)
class Equilibria:
    """One free-trim equilibrium for each heel angle; NaN where none was found."""

    level: FloatArray  # m, at the x of G
    trim: FloatArray  # rad
    buoyancy_across: FloatArray  # m: B's horizontal distance to port of the x axis


def float_at(
    hull: Hull,
    volume: float,
    centre: Point,
    appendages: Sequence[Appendage] = (),
    heel: float = 0.0,
    start: tuple[FloatArray, FloatArray] | None = None,
) -> Waterplane:
    """Return the waterplane at which she displaces `volume` (m3) with B and G in one transverse plane."""
    found = equilibria(hull, volume, centre, np.array([heel]), appendages, start=start)
    if np.isnan(found.level[0]):
        raise DesignError(
            f"With G at x = {centre[0]:.4g} m and z = {centre[2]:.4g} m she finds no trim at which to float; "
            f"the hull runs from x = {hull.x[0]:.4g} to {hull.x[-1]:.4g} m."
        )
    return Waterplane(float(found.level[0]), heel, float(found.trim[0]), centre[0])


def level_waterline(
    hull: Hull, volume: float, appendages: Sequence[Appendage] = (), near: float | None = None
) -> float:
    """Return the z at which she displaces `volume` (m3), upright and without trim. `near` is a first guess."""
    start = None if near is None else (np.array([near]), np.zeros(1))
    found = equilibria(hull, volume, (0.0, 0.0, 0.0), np.zeros(1), appendages, free_trim=False, start=start)
    return float(found.level[0])


def equilibria(
    hull: Hull,
    volume: float,
    centre: Point,
    heels: FloatArray,
    appendages: Sequence[Appendage] = (),
    *,
    free_trim: bool = True,
    start: tuple[FloatArray, FloatArray] | None = None,
) -> Equilibria:
    """Solve for sinkage and trim by Newton's method.

    The volume rises with the level, and the trimming moment of a stable ship with the trim, so each
    has a bracket that catches a step which overshoots. `start` holds levels and trims that are known to be near.
    """
    solid = Solid.union(hull.solid, *(appendage.solid for appendage in appendages))
    capacity = hull.solid.volume + sum(appendage.solid.volume for appendage in appendages)
    if volume > capacity * (1.0 + _TOLERANCE):
        raise DesignError(
            f"She sinks: her mass displaces {volume:.4g} m3, but up to the deck she holds only {capacity:.4g} m3."
        )
    heeled = solid.heeled(heels)
    arm = solid.x - centre[0]
    length, lever = solid.weights[0], solid.weights[1] - centre[0] * solid.weights[0]
    g_up = centre[1] * np.sin(heels) + centre[2] * np.cos(heels)
    lowest, highest = heeled.extent

    slope = np.zeros_like(heels)  # the tangent of the trim
    low, high = lowest[:, : hull.solid.x.size].min(axis=1), highest[:, : hull.solid.x.size].max(axis=1)
    share: FloatArray | float = 0.2 + 0.6 * volume / capacity  # of her depth: where to start
    if hull.waterline is not None:  # she is likely to float near it, the more so the less she heels
        designed = (hull.waterline - hull.profile.min()) / (hull.sheer.max() - hull.profile.min() + 1e-30)
        share = share + (min(max(designed, 0.05), 0.95) - share) * np.maximum(np.cos(heels), 0.0)
    level = low + (high - low) * share
    slopes_between = _Bracket(slope - 1.0, slope + 1.0)
    if start is not None:
        level, slope = start[0], np.tan(start[1])
    tilt = slope[:, None] * arm
    levels_between = _Bracket((lowest - tilt).min(axis=1), (highest - tilt).max(axis=1))
    for iteration in range(_ITERATIONS):
        levels = level[:, None] + slope[:, None] * arm
        wet = heeled.below(levels)
        above_g = levels - g_up[:, None]
        up_moment = (wet.height_moment + above_g * wet.area) @ length
        excess = wet.area @ length - volume
        moment = (wet.area @ lever + slope * up_moment) * free_trim
        settled = np.abs(excess) < _TOLERANCE * volume
        done = settled & (np.abs(moment) < _TOLERANCE * volume * hull.loa)
        if done.all():
            break

        # Rates of change of volume and moment with level and slope.
        moment_density = wet.breadth * (lever + slope[:, None] * above_g * length)
        area, area_moment = np.maximum(wet.breadth @ length, 1e-30), wet.breadth @ (length * arm)
        moment_by_level = moment_density.sum(axis=1)
        stiffness = moment_density @ arm + up_moment - moment_by_level * area_moment / area
        correction = moment_by_level * excess / area
        floating_moment = moment - correction  # as it will be once the volume is right

        if iteration == _HASTY_ITERATIONS:  # a moment that was judged too soon may have shut the root out
            slopes_between = _Bracket(np.full_like(slope, -1.0), np.ones_like(slope))
        within = _TRIM_WHEN_WITHIN if iteration < _HASTY_ITERATIONS else _SURELY_WITHIN
        trimming = free_trim & ~done & (np.abs(excess) < within * volume)
        trimming &= settled | (np.abs(correction) < 0.5 * np.abs(floating_moment))
        slopes_between.narrow(slope, floating_moment * trimming)
        wanted = slopes_between.catch(slope - floating_moment / np.maximum(stiffness, 1e-30))
        change = np.where(trimming, wanted - slope, 0.0)
        slope = slope + change
        levels_between.narrow(level, excess)
        if trimming.any():
            tilt = slope[:, None] * arm
            levels_between.low[trimming] = (lowest - tilt).min(axis=1)[trimming]
            levels_between.high[trimming] = (highest - tilt).max(axis=1)[trimming]
        level = np.where(done, level, levels_between.catch(level - (excess + area_moment * change) / area))

    solved = np.where(done, 1.0, np.nan)
    return Equilibria(level * solved, np.arctan(slope) * solved, wet.across_moment @ length / volume * solved)


@dataclass
class _Bracket:
    """The interval known to hold the root of a rising function."""

    low: FloatArray
    high: FloatArray

    def narrow(self, at: FloatArray, value: FloatArray) -> None:
        self.low, self.high = np.where(value < 0.0, at, self.low), np.where(value > 0.0, at, self.high)

    def catch(self, guess: FloatArray) -> FloatArray:
        return np.where((guess >= self.low) & (guess <= self.high), guess, (self.low + self.high) / 2.0)
