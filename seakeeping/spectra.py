"""The standard wave spectra, and the heights and periods that wind and sea state give them."""

from functools import cache

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY

JONSWAP_PEAKEDNESS = 3.3  # the mean of the North Sea measurements (Hasselmann et al. 1973)
PHILLIPS_CONSTANT = 0.0081  # Pierson & Moskowitz 1964
_FULL_HEIGHT, _FULL_PERIOD = 0.2433, 8.134  # g Hs / U^2 and g Tp / U of a fully developed sea

# Sea state: mean significant height in m and likeliest peak period in s, open North Atlantic (STANAG 4194).
SEA_STATES = {
    2: (0.3, 7.5),
    3: (0.88, 7.5),
    4: (1.88, 8.8),
    5: (3.25, 9.7),
    6: (5.0, 12.4),
    7: (7.5, 15.0),
    8: (11.5, 16.4),
}


def wave_spectrum(omega: FloatArray, hs: float, tp: float, gamma: float = 1.0) -> FloatArray:
    """Return the JONSWAP density in m2 s/rad; `gamma` = 1 is the Bretschneider (ITTC) spectrum.

    `omega` is in rad/s, `hs` in m and `tp` in s. The area is scaled to Hs^2/16 by quadrature, where the
    usual factor 1 - 0.287 ln(gamma) is up to 2 % out.
    """
    peak = 2.0 * np.pi / tp
    return hs**2 / 16.0 * _shape(omega / peak, gamma) / (peak * _shape_moment(0, gamma))


def period_ratios(gamma: float) -> tuple[float, float]:
    """Return the mean period T1 and the zero-crossing period Tz, each over the peak period."""
    m0, m1, m2 = (_shape_moment(order, gamma) for order in range(3))
    return m0 / m1, float(np.sqrt(m0 / m2))


def energy_period_ratio(gamma: float) -> float:
    """Return the energy period, of the moment of order -1, over the peak period."""
    return _shape_moment(-1, gamma) / _shape_moment(0, gamma)


def fully_developed_period(hs: float) -> float:
    """Return the peak period in s at which the Bretschneider spectrum is Pierson and Moskowitz's."""
    return 2.0 * np.pi * (5.0 * hs**2 / (16.0 * PHILLIPS_CONSTANT * GRAVITY**2)) ** 0.25


def wind_sea(wind_speed: float, fetch: float = np.inf) -> tuple[float, float, float]:
    """Return Hs in m, Tp in s and gamma of the sea that a steady wind raises in deep water.

    The JONSWAP growth laws (Hasselmann et al. 1973) in the form of the Shore Protection Manual (1984), up
    to full development. `wind_speed` is in m/s at 10 m and `fetch` in m.
    """
    reach = GRAVITY * fetch / wind_speed**2
    hs = min(0.0016 * reach**0.5, _FULL_HEIGHT) * wind_speed**2 / GRAVITY
    tp = min(0.2857 * reach ** (1.0 / 3.0), _FULL_PERIOD) * wind_speed / GRAVITY
    # Our assumption: the peak flattens to Pierson and Moskowitz's over the last fourfold of fetch.
    maturity = hs * GRAVITY / (_FULL_HEIGHT * wind_speed**2)
    return hs, tp, float(np.interp(maturity, [0.5, 1.0], [JONSWAP_PEAKEDNESS, 1.0]))


def steepness(hs: float, tp: float) -> float:
    """Return the significant height over the length of the wave at the spectrum's peak."""
    return 2.0 * np.pi * hs / (GRAVITY * tp**2)


def _shape(ratio: FloatArray, gamma: float) -> FloatArray:
    """Return the unscaled spectrum against frequency over peak frequency."""
    ratio = np.maximum(ratio, 0.1)  # the density has underflowed to zero long before
    width = np.where(ratio <= 1.0, 0.07, 0.09)
    enhancement = gamma ** np.exp(-((ratio - 1.0) ** 2) / (2.0 * width**2))
    return 5.0 * ratio**-5 * np.exp(-1.25 * ratio**-4) * enhancement


@cache
def _shape_moment(order: int, gamma: float) -> float:
    ratio = np.geomspace(0.3, 1000.0, 4000)
    return float(np.trapezoid(ratio ** (order + 1) * _shape(ratio, gamma), np.log(ratio)))
