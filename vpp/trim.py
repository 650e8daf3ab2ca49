"""The step in flat and reef that gains most drive: a quadratic in a box, under the heel limit.

With two unknowns the best point is inside the box, on one of its four sides, or on the limit's line, so all
six are tried at once. Arrays end in the axis of the batch; a leading axis of two is flat, then reef.
"""

import numpy as np

from hullgen.arrays import FloatArray

_LEAST_CURVATURE = 1e-3  # of the drive, which is scaled to about one
_GREATEST_CORRELATION = 0.999
_TINY = 1e-12


def trim_step(
    gradient: FloatArray,
    curvature: FloatArray,
    low: FloatArray,
    high: FloatArray,
    heeling: FloatArray,
    room: FloatArray,
) -> FloatArray:
    """Return the step between `low` and `high` that gains most, with `heeling` times the step at most `room`.

    `curvature` holds the second derivatives: by flat, by reef, and by both. It is first made concave. Where
    no step is within the limit, the one that heels her least is returned.
    """
    diagonal = np.minimum(curvature[:2], -_LEAST_CURVATURE)
    bound = _GREATEST_CORRELATION * np.sqrt(diagonal[0] * diagonal[1])
    cross = between(curvature[2], -bound, bound)

    steps = np.empty((2, 5, room.size))
    determinant = diagonal[0] * diagonal[1] - cross * cross
    steps[:, 0] = (cross * gradient[::-1] - diagonal[::-1] * gradient) / determinant
    steps[0, 1], steps[0, 2], steps[1, 3], steps[1, 4] = low[0], high[0], low[1], high[1]
    steps[1, 1:3] = -(gradient[1] + cross * steps[0, 1:3]) / diagonal[1]
    steps[0, 3:] = -(gradient[0] + cross * steps[1, 3:]) / diagonal[0]
    flat, reef = steps = between(steps, low[:, None], high[:, None])
    gain = flat * (gradient[0] + 0.5 * diagonal[0] * flat + cross * reef)
    gain += reef * (gradient[1] + 0.5 * diagonal[1] * reef)
    best = steps[:, gain.argmax(axis=0), np.arange(room.size)]

    # The gain is concave, so if its best point is past the limit, the best one allowed is on the limit.
    over = np.flatnonzero((heeling * best).sum(axis=0) > room)
    if over.size:
        best[:, over] = _on_limit(
            *(each[..., over] for each in (gradient, curvature, low, high, heeling, room))
        )
    return best


def _on_limit(
    gradient: FloatArray,
    curvature: FloatArray,
    low: FloatArray,
    high: FloatArray,
    heeling: FloatArray,
    room: FloatArray,
) -> FloatArray:
    heeling = np.where(np.abs(heeling) < _TINY, _TINY, heeling)
    size = np.sqrt((heeling * heeling).sum(axis=0))
    nearest, along = heeling * (room / size**2), np.array([heeling[1], -heeling[0]]) / size
    bent = curvature[:2] * along + curvature[2] * along[::-1]
    bend = np.maximum(-(bent * along).sum(axis=0), _LEAST_CURVATURE)
    peak = (gradient * along + bent * nearest).sum(axis=0) / bend
    ends = (np.array([low, high]) - nearest) / along
    first, last = ends.min(axis=0).max(axis=0), ends.max(axis=0).min(axis=0)
    on_line = between(nearest + along * between(peak, first, last), low, high)
    return np.where(first <= last, on_line, np.where(heeling > 0.0, low, high))


def between(value: FloatArray, low: FloatArray | float, high: FloatArray | float) -> FloatArray:
    """Clip, without the overhead that `np.clip` has on small arrays."""
    return np.minimum(np.maximum(value, low), high)


def logistic(value: FloatArray) -> FloatArray:
    """Return a smooth step from 0 to 1, which is a half at zero."""
    return 0.5 + 0.5 * np.tanh(0.5 * value)
