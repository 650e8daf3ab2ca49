"""The best beat and the best run: the angles at which she makes most way to windward and to leeward.

The search starts from angles of its own, so the targets do not depend on the polar's grid.
"""

import numpy as np

from hullgen.arrays import FloatArray
from vpp.model import SailingModel
from vpp.newton import SPEED, Conditions
from vpp.solver import Status, StatusArray, solve
from vpp.state import IndexArray

# For the beat, then the run. The first and last of each are not solved: they close the outer brackets.
_BRACKETS = np.radians([[24, 30, 35, 40, 45, 52, 60, 75, 89], [95, 120, 135, 145, 150, 160, 170, 180, 180]])
SCAN = _BRACKETS[:, 1:-1]
_TOWARDS = np.array([1.0, -1.0])
_CONTENDER = 0.96  # a peak of the scan within this share of the best is refined too
_FINE = np.linspace(0.0, 1.0, 9)


def best_courses(
    model: SailingModel, winds: FloatArray, unknowns: FloatArray, status: StatusArray
) -> tuple[Conditions, FloatArray, StatusArray]:
    """Return the conditions, unknowns and status of the best beat and run, each ending in axes (wind, leg).

    `unknowns` and `status` are the solutions at `SCAN`, ending in axes (sail set, wind, leg, angle).
    """
    made_good = _made_good(unknowns[SPEED], SCAN, _TOWARDS[:, None])
    beside = np.pad(made_good, [(0, 0)] * 3 + [(1, 1)], constant_values=-np.inf)
    peaks = (made_good >= beside[..., :-2]) & (made_good >= beside[..., 2:]) & (made_good > 0.0)
    peaks &= made_good >= _CONTENDER * made_good.max(axis=(0, 3), keepdims=True)
    sail_set, wind, leg, place = np.nonzero(peaks)
    each = np.arange(leg.size)

    # A fine row of angles across each peak, started from the scan's solutions on either side.
    low, middle, high = (_BRACKETS[leg, place + shift][:, None] for shift in range(3))
    closest = np.array([limits.closest_angle for limits in model.sail_sets])[sail_set, None]
    first = np.maximum(low, closest)
    angles = first + (high - first) * _FINE
    centre = unknowns[:, sail_set, wind, leg, place][..., None]
    side = (place[:, None] + np.where(angles < middle, -1, 1)).clip(0, SCAN.shape[1] - 1)
    neighbour = unknowns[:, sail_set[:, None], wind[:, None], leg[:, None], side]
    share = np.abs(angles - middle) / np.maximum(np.where(angles < middle, middle - low, high - middle), 1e-9)
    start = centre + share * np.nan_to_num(neighbour - centre)
    row = Conditions(winds[wind].repeat(_FINE.size), angles.ravel(), sail_set.repeat(_FINE.size))
    fine = solve(model, row, start.reshape(6, -1), rough=True)[0].reshape(start.shape)

    # Then the top of the parabola through the best three, and the best itself in case that is a corner.
    best, top, at_top = summit(fine, angles, _TOWARDS[leg])
    nearest = np.where(np.isnan(fine[:, each, best]), centre[..., 0], fine[:, each, best])
    start = np.concatenate([np.where(np.isnan(at_top), nearest, at_top), nearest], axis=1)
    last = Conditions(
        np.tile(winds[wind], 2), np.concatenate([top, angles[each, best]]), np.tile(sail_set, 2)
    )
    tried = np.concatenate([solve(model, last, start)[0], centre[..., 0]], axis=1)
    tried_angle = np.concatenate([last.true_wind_angle, middle[:, 0]])
    sail_set, wind, leg = (np.tile(index, 3) for index in (sail_set, wind, leg))
    order = np.argsort(-_made_good(tried[SPEED], tried_angle, _TOWARDS[leg]), kind="stable")
    chosen = order[np.unique((2 * wind + leg)[order], return_index=True)[1]]

    shape, where = (winds.size, 2), (wind[chosen], leg[chosen])
    found, angle = np.full((6, *shape), np.nan), np.full(shape, np.nan)
    hoisted = np.zeros(shape, dtype=np.intp)
    # With no course at all, the reason is that of the working sails on the broadest one.
    reason = np.maximum(status[0, :, :, -1], Status.CANNOT_SAIL_THIS_CLOSE).astype(np.int8)
    found[:, *where], angle[where], hoisted[where] = tried[:, chosen], tried_angle[chosen], sail_set[chosen]
    reason[where] = Status.SOLVED
    return Conditions(np.repeat(winds[:, None], 2, axis=1), angle, hoisted), found, reason


def summit(
    unknowns: FloatArray, angles: FloatArray, towards: FloatArray
) -> tuple[IndexArray, FloatArray, FloatArray]:
    """Return the best place in each row of evenly spaced angles, the best angle by a parabola, and the unknowns there.

    `towards` is 1 for a beat and -1 for a run. Beside an angle at which she does not sail, the best place stands.
    """
    gains, each = _made_good(unknowns[SPEED], angles, towards[:, None]), np.arange(len(angles))
    best = gains.argmax(axis=1)
    inner = best.clip(1, angles.shape[1] - 2)
    three = inner + np.arange(-1, 2)[:, None]
    before, at, after = gains[each, three]
    with np.errstate(all="ignore"):
        bend = 2.0 * at - before - after
        is_peak = np.isfinite(bend) & (bend > 0.0)
        shift = np.where(is_peak, ((after - before) / (2.0 * bend)).clip(-1.0, 1.0), best - inner)
    weights = np.array([shift * (shift - 1.0) / 2.0, 1.0 - shift**2, shift * (shift + 1.0) / 2.0])
    there = np.where(is_peak, (weights * unknowns[:, each, three]).sum(axis=1), unknowns[:, each, best])
    return best, angles[each, inner] + shift * (angles[:, 1] - angles[:, 0]), there


def _made_good(speed: FloatArray, angle: FloatArray, towards: FloatArray) -> FloatArray:
    return np.where(np.isnan(speed), -np.inf, speed * np.cos(angle) * towards)
