"""Skin friction: the ITTC 1957 line, roughness, and the friction of a canoe body."""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import Water
from vpp.resistance.curve import Curve

# The line has a pole at Re = 100. Our floor is a chord of 10 cm at 0.1 m/s, where the force is nothing.
_LEAST_REYNOLDS = 1e4
# Our assumption: the smooth and rough lines meet in a knee 3.5 % above both, so that the slope is continuous.
_KNEE_SHARPNESS = 20


def friction_coefficient(reynolds: FloatArray, relative_roughness: float = 0.0) -> FloatArray:
    """Return the ITTC 1957 model-ship correlation line, or the rough plate's where that is higher.

    `relative_roughness` is the equivalent sand grain over the length. The fully rough plate is Prandtl and
    Schlichting's (Schlichting, Boundary-Layer Theory, chapter XXI).
    """
    smooth = 0.075 / (np.log10(np.maximum(reynolds, _LEAST_REYNOLDS)) - 2.0) ** 2
    if relative_roughness == 0.0:
        return smooth
    rough = (1.89 - 1.62 * np.log10(relative_roughness)) ** -2.5
    return smooth * (1.0 + (rough / smooth) ** _KNEE_SHARPNESS) ** (1.0 / _KNEE_SHARPNESS)


@dataclass(frozen=True)
class HullFriction:
    """Viscous resistance of the canoe body alone, in N, against speed in m/s and heel in rad."""

    length: float  # m, of the Reynolds number
    wetted_area: Curve  # m2, against the size of the heel in rad
    water: Water
    form_factor: float = 1.0  # 1 + k
    allowance: float = 0.0  # added to the coefficient, without the form factor
    roughness: float = 0.0  # m, equivalent sand grain

    def __call__(self, speed: FloatArray, heel: FloatArray | float = 0.0) -> FloatArray:
        return self.per_area(speed) * self.wetted_area(np.abs(heel))

    def per_area(self, speed: FloatArray) -> FloatArray:
        """Return the resistance of each square metre, N/m2."""
        reynolds = speed * (self.length / self.water.viscosity)
        coefficient = self.form_factor * friction_coefficient(reynolds, self.roughness / self.length)
        return 0.5 * self.water.density * speed**2 * (coefficient + self.allowance)
