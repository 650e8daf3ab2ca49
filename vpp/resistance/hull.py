"""The calm-water resistance of a hull by any method, in the one form that the VPP takes."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from vpp.resistance.curve import Curve
from vpp.resistance.delft import heel_factor
from vpp.resistance.friction import HullFriction
from vpp.resistance.ranges import Excess
from vpp.state import UPRIGHT


def rounded_size(heel: FloatArray | float) -> FloatArray:
    """Return the size of the heel, with its corner at upright rounded."""
    return np.asarray(heel * np.tanh(heel / UPRIGHT))


@dataclass(frozen=True)
class HullResistance:
    """Four forces in N against speed in m/s and heel in rad, smooth and defined for every speed from rest.

    They mean the same whatever the method, and add up to the resistance without the viscous drag of keel and
    rudder, induced drag and the propeller. `friction(speed, heel)` is the canoe body's alone, and
    `residuary(speed)` is the upright hull's.
    """

    title: str
    waterline_length: float  # m
    friction: HullFriction
    residuary: Curve
    heel_at_20: Curve  # the change of `residuary` at 20 degrees
    keel_upright: Curve  # nothing if `residuary` holds it already
    keel_per_heel: Curve  # N/rad
    froude_range: tuple[float, float]  # of the method's data
    excesses: tuple[Excess, ...] = ()  # the hull's ratios that are outside the method's range
    beyond: str = "the curve is extrapolated"  # what to expect above the range of speeds
    measured_with_appendages: bool = False  # their turbulent friction has been taken out of `residuary`
    measured: bool = False  # it is the user's own curve, and no regression

    def heel_residuary(self, speed: FloatArray, heel: FloatArray | float) -> FloatArray:
        """Return the change of the hull's residuary resistance with heel, which may be negative."""
        return self.heel_at_20(speed) * heel_factor(heel)

    def keel_residuary(self, speed: FloatArray, heel: FloatArray | float = 0.0) -> FloatArray:
        """Return the residuary resistance of the keel's volume, upright and from heel."""
        return self.keel_upright(speed) + self.keel_per_heel(speed) * rounded_size(heel)

    def total(self, speed: FloatArray, heel: FloatArray | float = 0.0) -> FloatArray:
        hull = self.friction(speed, heel) + self.residuary(speed) + self.heel_residuary(speed, heel)
        return hull + self.keel_residuary(speed, heel)

    def froude(self, speed: FloatArray | float) -> FloatArray:
        return np.asarray(speed) / sqrt(GRAVITY * self.waterline_length)

    def warnings(self, top_speed: float = 0.0) -> list[str]:
        """Say how the hull, and the greatest speed that is used, lie outside the method's range."""
        messages = []
        if self.excesses:
            messages.append(
                f"The canoe body is outside the range of {self.title}: {'; '.join(map(str, self.excesses))}."
            )
        if (froude := float(self.froude(top_speed))) > self.froude_range[1] + 0.005:
            messages.append(
                f"Speeds reach a Froude number of {froude:.2f}, and {self.title} ends at "
                f"{self.froude_range[1]:.2f}: above that {self.beyond}."
            )
        return messages
