"""The heel at which points aboard go under water, free to trim."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.stability import GZCurve

_FINE = np.radians(0.25)  # the step at which the water's level is interpolated


def immersion_angles(curve: GZCurve, lcg: float, points: FloatArray) -> FloatArray:
    """Return the least heel (rad), to either side, that puts each point (x, y, z) under water.

    The curve starts upright, and `lcg` is the x of the G that it was made with. A point that stays dry to the
    curve's end has infinity, and one that is still dry where she first finds no equilibrium has NaN.
    """
    from scipy.interpolate import Akima1DInterpolator

    x, y, z = np.reshape(points, (-1, 3)).T
    solved = int(np.cumprod(np.isfinite(curve.level)).sum())
    if solved < 3:
        return np.full(x.size, np.nan)
    known = curve.heel[:solved]
    heel = np.linspace(known[0], known[-1], int(np.ceil(np.ptp(known) / _FINE)) + 1)
    floating = np.c_[curve.level, np.tan(curve.trim)][:solved]
    level, slope = Akima1DInterpolator(known, floating, method="makima")(heel).T
    water = level[:, None] + np.outer(slope, x - lcg)
    clear = np.outer(np.cos(heel), z) - np.outer(np.sin(heel), np.abs(y)) - water
    angles = np.full(x.size, np.inf if solved == curve.heel.size else np.nan)
    for index in np.flatnonzero((clear <= 0.0).any(axis=0)):
        first = int(np.argmax(clear[:, index] <= 0.0))
        pair = [first, max(first - 1, 0)]
        angles[index] = np.interp(0.0, clear[pair, index], heel[pair])
    return angles
