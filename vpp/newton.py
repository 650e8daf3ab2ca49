"""Newton's method on a batch of sailing states, with or without a search for the best trim.

Each iteration asks the forces once, for every state and a stencil of neighbours. Leeway, heel and rudder are
then eliminated with the equations that govern them, which leaves the spare drive as a function of speed, flat
and reef. Flat and reef climb that function and the speed goes to its zero. Nothing is shared between states,
so an answer does not depend on the batch that it is in.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from vpp.model import SailingModel
from vpp.state import IndexArray, SailingState
from vpp.trim import between, trim_step

# The rows of an array of unknowns. The first four are also those of the equations that settle them.
SPEED, LEEWAY, HEEL, RUDDER, FLAT, REEF = range(6)
TRIM = slice(FLAT, REEF + 1)

# Our assumptions. Beyond these angles she is drifting or out of control, not sailing.
GREATEST_LEEWAY, GREATEST_RUDDER = np.radians([25.0, 35.0])
LEAST_FROUDE = 0.002

# The rest tune the search, and were found by trial.
_DIFFERENCE = -1e-6  # for slopes; of the speed, or in the other unknowns' own units
_PROBE = -0.004  # of flat and reef, for curvature
_ANGLE_STEPS = np.radians([4.0, 12.0, 8.0])[:, None]  # the greatest in one iteration: leeway, heel, rudder
_TRIM_STEP = 0.15
# A first guess of how leeway, heel and rudder go with flat and reef.
_POWERS = np.array([[1.0, 2.0], [1.0, 3.0], [0.0, 0.0]])[..., None]
_STEEPEST_TANGENT = 3.0  # rad of leeway, heel or rudder for each unit of flat or reef
_FULL_SAIL = 1e-3  # of the drag: depowering that gains less than this for each unit is not worth the trouble
_LEAST_EXPONENT = 0.1  # of the speed in the net drag: a flatter or falling curve is crossed in full steps
_HEEL_MARGIN = 2e-5  # rad inside the limit, so that the last digits of the balance do not cross it
# Steps below which an iteration is the last. What is left after one is about its square.
TRIMMED, ROUGHLY, _BALANCED = 1e-3, 1e-2, 1e-5
_STILL = 0.02  # a step in trim, or a distance in rad from the heel limit, that counts as none
_SHRINK, _GROW = 0.55, 1.3  # of the greatest step, after one that turned back and one that went on
_HEEL_OVERSHOOT = np.radians(10.0)  # past her limit, to which the search may heel her
_PINNED = 3  # iterations at a bound after which a state is given up


@dataclass(frozen=True, eq=False)
class Conditions:
    """The wind and sails of each state of a batch."""

    true_wind_speed: FloatArray
    true_wind_angle: FloatArray
    sail_set: IndexArray

    def __getitem__(self, which: IndexArray | BoolArray) -> "Conditions":
        return Conditions(self.true_wind_speed[which], self.true_wind_angle[which], self.sail_set[which])

    def state(self, unknowns: FloatArray, kind: type[SailingState] = SailingState) -> SailingState:
        speed, leeway, heel, rudder, flat, reef = unknowns
        wind = self.true_wind_speed, self.true_wind_angle, self.sail_set
        return kind(*wind, speed, heel, leeway, flat, reef, rudder)


class _Stencil(SailingState):
    """States and their neighbours, by (neighbour, state). Only the first neighbour has a speed of its own."""

    def by_speed(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        return function(self.speed[:2]).repeat((1, len(self.speed) - 1), axis=-2)


def imbalance(model: SailingModel, state: SailingState) -> tuple[FloatArray, FloatArray]:
    """Return the net drive, side force, heeling moment and perhaps yawing moment; and the drag alone."""
    net = np.zeros((4 if model.yaw_balance else 3, *state.speed.shape))
    drag = np.zeros(state.speed.shape)
    for force in model.quick_forces:
        parts = force(state)
        for total, part in zip(
            (drag, *net), (parts.drag, parts.drive, parts.side, parts.heeling, parts.yawing), strict=False
        ):
            if isinstance(part, np.ndarray) or part:
                total += part
    net[0] -= drag
    return net, drag


def iterate(
    model: SailingModel,
    conditions: Conditions,
    start: FloatArray,
    *,
    trimming: bool,
    tolerance: float = TRIMMED,
    speed_step: float = 0.3,
    iterations: int = 40,
) -> tuple[FloatArray, BoolArray]:
    """Return the unknowns that Newton's method reaches from `start`, and where it converged.

    `tolerance` is the step that ends the trimming, and `speed_step` the greatest change in the logarithm of the
    speed. Where it has not converged, the unknowns are where it gave up, which shows why.
    """
    result, converged = start.copy(), np.zeros(start.shape[1], dtype=bool)
    active = np.arange(start.shape[1])
    low, high = _bounds(model, conditions)
    x, last = start.copy(), np.zeros_like(start)
    x[TRIM] = between(x[TRIM], low[TRIM], high[TRIM])
    reach = np.ones_like(start)  # share of the greatest step; it shrinks where an unknown swings to and fro
    tangents = _POWERS * x[LEEWAY:FLAT, None] / x[TRIM]  # of leeway, heel and rudder, by flat and reef
    pinned = np.zeros(active.size)
    for _ in range(iterations):
        if not active.size:
            break
        step, tangents = _step(
            model, conditions, x, tangents if trimming else None, low, high, reach, speed_step
        )
        moved = x + step
        moved[SPEED] = x[SPEED] * np.exp(step[SPEED])
        x = between(moved, low, high)
        reach = np.minimum(reach * np.where(step * last < 0.0, _SHRINK, _GROW), 1.0)
        last = step
        at_bound = (x[:FLAT] != moved[:FLAT]).any(axis=0)
        # Count the iterations at a bound in which neither her trim nor more speed could still free her.
        stuck = (np.abs(step[TRIM]).max(axis=0) < _STILL) | (x[LEEWAY] >= GREATEST_LEEWAY)
        pinned = (pinned + stuck * (step[SPEED] < TRIMMED)) * at_bound
        size = np.abs(step if trimming else step / reach).max(axis=0)
        done = size < (tolerance if trimming else _BALANCED)
        result[:, active], converged[active] = x, done & ~at_bound
        going = np.flatnonzero(~done & (pinned < _PINNED) & np.isfinite(size))
        if going.size < active.size:
            conditions, active, pinned = conditions[going], active[going], pinned[going]
            x, last, reach, low, high = (each[:, going] for each in (x, last, reach, low, high))
            tangents = tangents[..., going]
    return result, converged


def _bounds(model: SailingModel, conditions: Conditions) -> tuple[FloatArray, FloatArray]:
    heel = model.heel_limit + _HEEL_OVERSHOOT
    balance = [LEAST_FROUDE * model.wave_speed, -GREATEST_LEEWAY, -heel, -GREATEST_RUDDER]
    by_set = np.array([[*balance, each.least_flat, each.least_reef] for each in model.sail_sets])
    low = by_set.T[:, conditions.sail_set]
    high = np.array([np.inf, GREATEST_LEEWAY, heel, GREATEST_RUDDER, 1.0, 1.0])
    high = np.repeat(high[:, None], low.shape[1], axis=1)
    full_sail = np.array([each.full_sail_wind for each in model.sail_sets])[conditions.sail_set]
    high[REEF] = between(full_sail / conditions.true_wind_speed, low[REEF], 1.0)
    return low, high


def _step(
    model: SailingModel,
    conditions: Conditions,
    x: FloatArray,
    tangents: FloatArray | None,
    low: FloatArray,
    high: FloatArray,
    reach: FloatArray,
    speed_step: float,
) -> tuple[FloatArray, FloatArray]:
    """Return one iteration's step, that of the speed in its logarithm, and the new tangents."""
    equations = 4 if model.yaw_balance else 3
    table = _linearised(model, conditions, x, equations, tangents)
    # Gauss-Jordan. Each of these equations falls as its own unknown rises, unless a foil has stalled.
    for row in range(1, equations):
        pivot = table[row] / np.minimum(table[row, row], -1e-3)
        table -= table[:, row, None] * pivot
        table[row] = pivot
    spare, angles = table[0], -table[1:]
    residual, by_trim, by_both = equations, slice(equations + 1, equations + 3), slice(equations + 3, None)
    exponent = np.maximum(-spare[SPEED], _LEAST_EXPONENT)

    step, new_tangents = np.zeros_like(x), np.zeros((3, 2, x.shape[1]))
    surplus, change = spare[residual], angles[:, residual]
    greatest = speed_step * reach[SPEED]
    if tangents is not None:
        heel, gradient = angles[HEEL - 1], spare[by_trim]
        heeling = heel[by_trim] + heel[SPEED] * gradient / exponent
        untrimmed = x[HEEL] + heel[residual] + heel[SPEED] * _speed_step(surplus, exponent, greatest)
        room = model.heel_limits[conditions.sail_set] - _HEEL_MARGIN - untrimmed
        # On the limit, the curvature that counts is the Lagrangian's.
        price = np.maximum((gradient * heeling).sum(axis=0), 0.0) / ((heeling * heeling).sum(axis=0) + 1e-12)
        curvature = spare[by_both] - (room < _STILL) * price * heel[by_both]
        radius = _TRIM_STEP * reach[TRIM]
        box = np.maximum(low[TRIM] - x[TRIM], -radius), np.minimum(high[TRIM] - x[TRIM], radius)
        step[TRIM] = trim = trim_step(gradient + _FULL_SAIL, curvature, *box, heeling, room)
        surplus = surplus + (gradient * trim).sum(axis=0) / 2.0 * (1.0 + (room < _STILL))
        change = change + (angles[:, by_trim] * trim).sum(axis=1)
        new_tangents[: equations - 1] = between(angles[:, by_trim], -_STEEPEST_TANGENT, _STEEPEST_TANGENT)
    step[SPEED] = _speed_step(surplus, exponent, greatest)
    limit = (_ANGLE_STEPS * reach[LEEWAY:FLAT])[: equations - 1]
    step[1:equations] = between(change + angles[:, SPEED] * step[SPEED], -limit, limit)
    return step, new_tangents


def _speed_step(surplus: FloatArray, exponent: FloatArray, greatest: FloatArray) -> FloatArray:
    """Return the step in the logarithm of the speed that is exact for a drag that follows a power law."""
    return between(np.log1p(np.maximum(surplus, -0.9)) / exponent, -greatest, greatest)


def _linearised(
    model: SailingModel, conditions: Conditions, x: FloatArray, equations: int, tangents: FloatArray | None
) -> FloatArray:
    """Return each equation, over the drag, with its derivatives: (equation, column, state).

    The columns are the slopes by the equations' own unknowns, then the equation's value. With tangents there
    follow the slopes by flat and reef, and the curvatures along the tangents: by flat, by reef and by both.
    """
    points = np.repeat(x[:, None], equations + (1 if tangents is None else 6), axis=1)
    points[SPEED, SPEED] *= 1.0 + _DIFFERENCE
    for row in range(1, equations):
        points[row, row] += _DIFFERENCE
    flat, reef, probes = equations + 1, equations + 2, equations + 3
    if tangents is not None:
        points[FLAT, flat] += _DIFFERENCE
        points[REEF, reef] += _DIFFERENCE
        points[LEEWAY:FLAT, probes : probes + 2] += _PROBE * tangents
        points[LEEWAY:FLAT, -1] += _PROBE * tangents.sum(axis=1)
        points[FLAT, probes::2] += _PROBE
        points[REEF, probes + 1 :] += _PROBE
    net, drag = imbalance(model, conditions.state(points, _Stencil))
    net /= np.maximum(drag[equations], 1e-12)
    value = net[:, equations]
    table = (net - value[:, None]) / _DIFFERENCE
    table[:, equations] = value
    if tangents is not None:
        slopes = table[:, flat:probes] + (table[:, 1:equations, None] * tangents[: equations - 1]).sum(axis=1)
        bends = table[:, probes:] * (_DIFFERENCE / _PROBE)
        bends[:, :2] -= slopes
        bends[:, 2] -= slopes.sum(axis=1) + bends[:, 0] + bends[:, 1]
        table[:, probes:] = bends * (np.array([2.0, 2.0, 1.0]) / _PROBE)[:, None]
    return table
