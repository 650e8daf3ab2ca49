"""The pulsating source under a free surface (Wehausen & Laitone 1960, equation 13.31).

For a source and a field point at heights z' and z, with w = z + z' + i (y - y'),

    G = ln(r / r_image) - 2 Re F(k w) + 2 pi i Re exp(k w),

where F(k w) is the principal value of the integral of exp(q w) / (q - k) over all positive q.
"""

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray

SERIES_REACH = 20.0  # up to this |k w| the series' rounding error stays below 1e-7
_ORDERS = np.arange(72)
_FACTORIALS = np.maximum(_ORDERS, 1.0).cumprod()
_HARMONIC = np.r_[0.0, np.cumsum(1.0 / _ORDERS[1:])]
_UNDERFLOW = -600.0
_GROUP = 8  # wavenumbers that are summed together
_NEGLIGIBLE = 1e-17


def wave_terms(wavenumber: FloatArray, w: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return F(k w) and exp(k w), shaped (wavenumber, *w.shape). The real part of w must not be positive.

    F(s) = sum(H_n s^n / n!) - exp(s) (gamma + ln(-s)), with H_n the harmonic numbers. The powers of w
    depend on the geometry alone, so all frequencies are one matrix product.
    """
    flat = w.ravel()
    reach = np.abs(flat).max()
    near = wavenumber * reach <= SERIES_REACH * (1.0 + 1e-9)
    k = wavenumber[near, None]

    terms = (k * reach) ** _ORDERS / _FACTORIALS
    factors = terms * (_HARMONIC - np.euler_gamma - np.log(k))
    needed = np.maximum((terms > _NEGLIGIBLE).sum(axis=1), 2)  # long waves need few of the powers

    powers = np.empty((needed.max(initial=2), flat.size), dtype=complex)
    powers[0], powers[1] = 1.0, flat / reach
    known = 2
    while known < len(powers):
        more = min(known - 1, len(powers) - known)
        np.multiply(powers[1 : more + 1], powers[known - 1], out=powers[known : known + more])
        known += more
    both, logarithm = np.empty((2, wavenumber.size, flat.size), dtype=complex), np.log(-flat)
    for first in range(0, k.size, _GROUP):
        rows = slice(first, min(first + _GROUP, k.size))
        (series, exponential), count = both[:, rows], needed[rows].max()
        np.matmul(terms[rows, :count], powers[:count].view(float), out=exponential.view(float))
        np.matmul(factors[rows, :count], powers[:count].view(float), out=series.view(float))
        series -= exponential * logarithm

    if not near.all():
        both[:, near] = both[:, : k.size].copy()
        both[:, ~near] = _far_terms(wavenumber[~near, None] * flat)
    integral, wave = both.reshape(2, wavenumber.size, *w.shape)
    return integral, wave


def _far_terms(s: ComplexArray) -> ComplexArray:
    """Use the exponential integral, or its asymptotic series where that would overflow."""
    from scipy.special import expi

    deep = s.real < _UNDERFLOW
    wave = np.exp(s)
    integral = -wave * expi(-np.where(deep, -1.0, s))
    return np.array([np.where(deep, (1.0 - (1.0 - 2.0 / s) / s) / s, integral), wave])
