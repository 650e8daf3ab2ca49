"""From a regression's few rows to a curve for every speed. The papers are silent here: all this is ours.

Values are residuary resistance over weight, on one fine grid of Froude numbers.
"""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from vpp.resistance.delft import Rows

# Every table's rows fall on this grid, so the curves pass through the published results.
FROUDE: FloatArray = np.round(np.append(np.arange(0.0, 0.8, 0.005), np.arange(0.8, 2.01, 0.05)), 3).astype(
    float
)

# Of the forms tried, a spline of R/Fn^3 best predicts tank runs left out between rows 0.05 apart.
SPLINE_POWER = 3
# Wave resistance grows about as Fn^4 at low speed, so it fades to rest in that way.
FADE_POWER = 4
# Sysser 24 and 28, the only hulls towed beyond Fn 0.75, follow this power as far as Fn 1.15.
_FAST_POWER = 1.3


def between_rows(rows: Rows) -> FloatArray:
    """Return the values on `FROUDE`: faded to rest below the first row, and carried on above the last.

    A regression can give less than nothing at its slowest rows, which is the tank's noise and is taken as nothing.
    """
    at, value = rows.at, np.maximum(rows.value, 0.0)
    spline = Cubic.spline(at, value / at**SPLINE_POWER, ("natural", "not-a-knot"))
    inside = np.clip(FROUDE, at[0], at[-1])
    curve = spline(inside) * inside**SPLINE_POWER
    # Between two rows where the spline falls at all, it may overshoot: the monotone cubic takes that interval.
    interval = np.clip(np.searchsorted(at, inside) - 1, 0, at.size - 2)
    falling = np.append(False, curve[1:] < curve[:-1])
    if falling.any():
        curve = np.where(np.isin(interval, interval[falling]), Cubic.monotone(at, value)(inside), curve)
    return curve * (FROUDE / inside) ** np.where(at[0] > FROUDE, FADE_POWER, _FAST_POWER)


def continued(values: FloatArray, last: float, guide: FloatArray) -> FloatArray:
    """Return the values up to a Froude number, and beyond it a guide that is scaled to meet them."""
    scale = np.interp(last, FROUDE, values) / np.interp(last, FROUDE, guide)
    return np.where(last >= FROUDE, values, scale * guide)


def levelled(rows: Rows) -> FloatArray:
    """Return a small term on `FROUDE`: faded to rest below the first row and level beyond the last."""
    at = [0.0, rows.at[0] / 2.0, *rows.at, FROUDE[-1]]
    value = [0.0, rows.value[0] / 2.0**FADE_POWER, *rows.value, rows.value[-1]]
    return Cubic.monotone(at, value)(FROUDE)


def always_rising(residuary: FloatArray, friction: FloatArray) -> FloatArray:
    """Return a residuary resistance that nowhere falls by more than half of what the friction gains.

    A total that fell with speed would give a yacht two speeds for one wind. Only a regression far outside its range
    is changed by much.
    """
    level = residuary + friction / 2.0
    return residuary + (np.maximum.accumulate(level) - level)
