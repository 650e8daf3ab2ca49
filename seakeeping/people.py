"""What motion does to people: seasickness, and losing their footing."""

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from seakeeping.special import normal_share

BODY_CENTRE_HEIGHT = 0.91  # m above the deck (Graham 1990)
TIPPING_COEFFICIENT = 0.25  # half the stance over that height (Graham 1990)
VOMITING_PER_DOSE = 1.0 / 3.0  # per cent for each m/s^1.5, unadapted adults (ISO 2631-1, annex D)


def sickness_weighting(omega: FloatArray) -> FloatArray:
    """Return the magnitude of ISO 2631-1's weighting Wf at encounter frequencies in rad/s."""
    f = np.abs(omega) / (2.0 * np.pi)

    def q(f0: float, quality: float) -> FloatArray:
        return (1.0 - (f / f0) ** 2) ** 2 + (f / (quality * f0)) ** 2

    poles = q(0.08, 0.7071) * q(0.63, 0.7071) * q(0.25, 0.86) * q(0.1, 0.8)
    return (f / 0.08) ** 2 * (0.0625 / 0.1) ** 2 * np.sqrt(q(0.0625, 0.8) / poles)


def sickness_dose(weighted_rms: FloatArray, duration: float) -> FloatArray:
    """Return ISO 2631-1's motion sickness dose value in m/s^1.5, from m/s2 and s."""
    return weighted_rms * np.sqrt(duration)


def sickness_incidence(acceleration_rms: FloatArray, omega: FloatArray) -> FloatArray:
    """Return the per cent of people who vomit within two hours (O'Hanlon & McCauley 1974).

    The vertical acceleration is in m/s2 and its mean frequency in rad/s.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        threshold = -0.819 + 2.32 * np.log10(omega) ** 2
        incidence = 100.0 * normal_share((np.log10(0.798 * acceleration_rms / GRAVITY) - threshold) / 0.4)
    return np.where(acceleration_rms == 0.0, 0.0, incidence)


def tipping_accelerations(
    lateral: ComplexArray, vertical: ComplexArray, roll_acceleration: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """Return the accelerations that tip a standing person to either side (Graham 1990).

    A foot lifts when either passes g times the tipping coefficient. `lateral` is the acceleration to port
    of the body's centre, with the part of gravity that roll brings into the deck's plane.
    """
    sideways = lateral - BODY_CENTRE_HEIGHT * roll_acceleration / 3.0
    return sideways - TIPPING_COEFFICIENT * vertical, -sideways - TIPPING_COEFFICIENT * vertical
