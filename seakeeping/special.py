"""The special functions that strip theory needs. Loading SciPy's takes longer than solving a hull does."""

import math

import numpy as np

from hullgen.arrays import FloatArray

_SHARES = np.linspace(0.0, 1.0, 65)  # the trapezoidal rule on these smooth integrands is exact to rounding
_NEGLIGIBLE = 40.0  # an exponent
_erfc = np.frompyfunc(math.erfc, 1, 1)


def normal_share(deviations: FloatArray) -> FloatArray:
    """Return the share of a normal distribution that lies below so many standard deviations."""
    return 0.5 * np.asarray(_erfc(-deviations / math.sqrt(2.0)), dtype=float)


def scaled_bessel(x: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return I1(x) exp(-x) and K1(x) exp(x) for positive x, by their integrals."""
    x = x[..., None]
    angle = np.arccos(np.maximum(1.0 - _NEGLIGIBLE / x, -1.0)) * _SHARES
    first = np.trapezoid(x * np.exp(x * (np.cos(angle) - 1.0)) * np.sin(angle) ** 2, angle) / np.pi
    reach = np.arccosh(1.0 + _NEGLIGIBLE / x) * _SHARES
    return first, np.asarray(np.trapezoid(np.exp(x * (1.0 - np.cosh(reach))) * np.cosh(reach), reach))
