"""The fastest equilibrium of a yacht in each of a batch of winds, with given sails."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import BoolArray, FloatArray
from vpp.model import SailingModel
from vpp.newton import (
    FLAT,
    GREATEST_LEEWAY,
    GREATEST_RUDDER,
    HEEL,
    LEAST_FROUDE,
    LEEWAY,
    REEF,
    ROUGHLY,
    RUDDER,
    SPEED,
    TRIM,
    TRIMMED,
    Conditions,
    imbalance,
    iterate,
)
from vpp.state import IndexArray

StatusArray = NDArray[np.int8]

# These tune the search, and are our own.
_HUMP_FROUDE = 0.25  # a yacht slower than this has no second speed beyond the hump
_FASTER = np.array([1.15, 1.3, 1.5, 1.75, 2.1])[:, None]  # multiples of a speed, at which to look past a hump
_NEARLY = 0.1  # of the drag: drive that falls short by less than this there is worth a second search
_ITERATIONS = 40
_ROUGH_ITERATIONS = 12  # from a start close by; a state that needs more has left that branch
_ANGLE_ROUNDING = 1e-9


class Status(IntEnum):
    SOLVED = 0
    CANNOT_SAIL_THIS_CLOSE = 1  # at no speed does the drive match the drag, short of drifting sideways
    OVERPOWERED = 2  # past the heel limit under the least sail, or more wind than the sail may carry
    SAILS_DO_NOT_DRAW = 3  # this set is not hoisted so close to the wind, or in so little of it
    RUDDER_CANNOT_HOLD_HER = 4
    NOT_CONVERGED = 5


def solve(
    model: SailingModel,
    conditions: Conditions,
    start: FloatArray | None = None,
    *,
    rough: bool = False,
    like: FloatArray | None = None,
) -> tuple[FloatArray, StatusArray]:
    """Return the unknowns of `vpp.newton` at the trim that is fastest, NaN where there is none, and why.

    `start` holds the unknowns of nearby solutions, whose branch is then followed. Without it, where a hump in
    the resistance allows several steady speeds, the highest is returned. From a start, a `rough` search stops when
    the speed is known to about four figures. The unknowns of a yacht `like` her only shorten the whole search.
    """
    limits = np.array([(each.closest_angle, each.least_wind, each.greatest_wind) for each in model.sail_sets])
    closest, least_wind, greatest_wind = limits[conditions.sail_set].T
    status = np.zeros(conditions.sail_set.size, dtype=np.int8)
    status[conditions.true_wind_speed > greatest_wind] = Status.OVERPOWERED
    status[conditions.true_wind_angle < closest - _ANGLE_ROUNDING] = Status.SAILS_DO_NOT_DRAW
    status[conditions.true_wind_speed < least_wind] = Status.SAILS_DO_NOT_DRAW
    hoisted = status == Status.SOLVED
    unknowns = np.full((6, status.size), np.nan)
    with np.errstate(all="ignore"):  # a state that is not finite is dropped and flagged
        if start is None:
            found = _from_nothing(model, conditions[hoisted], None if like is None else like[:, hoisted])
        else:
            found = _search(
                model,
                conditions[hoisted],
                start[:, hoisted],
                iterations=_ROUGH_ITERATIONS if rough else _ITERATIONS,
                rough=rough,
            )
    unknowns[:, hoisted], status[hoisted] = found
    unknowns[:, status != Status.SOLVED] = np.nan
    return unknowns, status


def _from_nothing(
    model: SailingModel, conditions: Conditions, like: FloatArray | None
) -> tuple[FloatArray, StatusArray]:
    guess = _first_guess(model, conditions)
    x, status = _search(model, conditions, guess if like is None else np.where(np.isnan(like), guess, like))

    # A long step can miss a narrow range of speeds in which she sails: come down to it slowly, from above.
    again = np.flatnonzero((status != Status.SOLVED) & (status != Status.OVERPOWERED))
    if again.size:
        guess = _first_guess(model, conditions[again])
        guess[SPEED] *= 1.2
        guess[TRIM] = np.array([[0.8], [0.9]])
        x[:, again], status[again] = _search(model, conditions[again], guess, speed_step=0.13, iterations=100)

    again, guess = _past_the_hump(model, conditions, x, status == Status.SOLVED)
    if again.size:
        other, other_status = _search(model, conditions[again], guess)
        faster = (other_status == Status.SOLVED) & (other[SPEED] > (1.0 + 1e-4) * x[SPEED, again])
        x[:, again[faster]] = other[:, faster]
    return x, status


def _search(
    model: SailingModel,
    conditions: Conditions,
    start: FloatArray,
    speed_step: float = 0.3,
    iterations: int = _ITERATIONS,
    rough: bool = False,
) -> tuple[FloatArray, StatusArray]:
    """Trim the sails, then hold that trim and balance the forces to the last digits."""
    x, balanced = iterate(
        model,
        conditions,
        start,
        trimming=True,
        tolerance=ROUGHLY if rough else TRIMMED,
        speed_step=speed_step,
        iterations=iterations,
    )
    if not rough:
        trimmed = balanced.copy()
        x[:, trimmed], balanced[trimmed] = iterate(model, conditions[trimmed], x[:, trimmed], trimming=False)
    least_reef = np.array([each.least_reef for each in model.sail_sets])[conditions.sail_set]
    least_sail = x[REEF] < least_reef + 1e-6
    # A rough trim may leave her a little past a limit that the exact one would hold.
    heeled = (np.abs(x[HEEL]) > model.heel_limits[conditions.sail_set]) & (least_sail | (not rough))
    drifting = (x[LEEWAY] >= GREATEST_LEEWAY) | (x[SPEED] <= LEAST_FROUDE * model.wave_speed)
    reasons = {
        Status.SOLVED: balanced & ~heeled,
        Status.OVERPOWERED: heeled & least_sail,
        Status.CANNOT_SAIL_THIS_CLOSE: drifting,
        Status.RUDDER_CANNOT_HOLD_HER: np.abs(x[RUDDER]) >= GREATEST_RUDDER,
    }
    return x, np.select(list(reasons.values()), list(reasons), Status.NOT_CONVERGED).astype(np.int8)


def _first_guess(model: SailingModel, conditions: Conditions) -> FloatArray:
    """Return a state that is typical of a keelboat. It decides how soon the search ends, not where."""
    wind, angle = conditions.true_wind_speed / model.wave_speed, conditions.true_wind_angle
    closeness = np.cos(np.minimum(angle, 2.4) / 2.4 * np.pi / 2.0)
    light = wind * (0.5 + 0.6 * np.sin(angle) ** 2)
    strong = 0.34 + 0.2 * wind * np.sin(np.minimum(angle, 1.9)) ** 2
    x = np.zeros((6, wind.size))
    x[SPEED] = model.wave_speed * np.maximum((light**-4 + strong**-4) ** -0.25, 2.0 * LEAST_FROUDE)
    x[LEEWAY] = 0.07 * closeness
    x[HEEL] = min(0.4, model.heel_limit) * np.tanh(5.0 * wind**2 * closeness)
    x[REEF] = 1.0
    x[FLAT] = 0.97 - 0.3 * np.tanh(1.5 * wind**2 * closeness**2)
    return x


def _past_the_hump(
    model: SailingModel, conditions: Conditions, x: FloatArray, solved: BoolArray
) -> tuple[IndexArray, FloatArray]:
    """Return the states that may have another steady speed above the one found, and where to seek it."""
    which = np.flatnonzero(solved & (x[SPEED] > _HUMP_FROUDE * model.wave_speed))
    faster = np.repeat(x[:, None, which], _FASTER.size, axis=1)
    faster[SPEED] *= _FASTER
    faster[LEEWAY] /= _FASTER**2
    net, drag = imbalance(model, conditions[which].state(faster))
    spare = net[0] / drag
    # Just above any root the spare drive is small; there it counts only if it is positive.
    hopeful = spare > np.where(_FASTER > 1.2, -_NEARLY, 0.0)
    found = np.flatnonzero(hopeful.any(axis=0))
    highest = _FASTER.size - 1 - hopeful[::-1, found].argmax(axis=0)
    return which[found], faster[:, highest, found]
