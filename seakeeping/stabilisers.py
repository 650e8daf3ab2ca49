"""What can be fitted against roll at anchor. Each gives a damping in N m s, as `RollDamping` does."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import AIR_DENSITY
from hullgen.yacht import Yacht

_SAIL_LIFT_SLOPE = 3.0  # per radian; our assumption for a flat triangular sail, sheeted hard amidships
_LEAST_ROLL = 1e-6  # rad


@dataclass(frozen=True)
class BilgeKeels:
    """The drag of a pair of plates at the turn of the bilge, with Ikeda's coefficient (Himeno 1981).

    The pressure that they raise on the hull, and their added mass, are left out.
    """

    length: float  # m, of each
    height: float  # m
    radius: float  # m, from G to the middle of the plate
    area_coefficient: float  # of the section
    density: float  # kg/m3

    @classmethod
    def fitted(cls, yacht: Yacht, length: float, height: float) -> Self:
        """Set them abreast of her centre of buoyancy, where the diagonal of the section meets the bilge."""
        x = yacht.hydrostatics.lcb
        y, z = yacht.canoe_hull.section_at(x).points_at(np.linspace(0.0, 1.0, 400))
        y, z = y[z <= 0.0], z[z <= 0.0]
        half_beam, draft = y.max(), -z.min()
        bilge = np.argmin(np.abs(y / half_beam + z / draft))
        above = yacht.above_water(x, yacht.mass.centre[2])
        radius = float(np.hypot(y[bilge], above - z[bilge])) + height / 2.0
        fullness = float(np.trapezoid(y, z) / (half_beam * draft))
        return cls(length, height, radius, min(fullness, 1.0), yacht.water.density)

    def __call__(self, speed: FloatArray, frequency: FloatArray, amplitude: FloatArray) -> FloatArray:
        quickening = 1.0 + 0.3 * np.exp(-160.0 * (1.0 - self.area_coefficient))
        sweep = self.radius * np.maximum(amplitude, _LEAST_ROLL) * quickening
        drag = 22.5 * self.height / (np.pi * sweep) + 2.4
        plates = 2.0 * self.length * self.height
        return (
            4.0
            / (3.0 * np.pi)
            * self.density
            * plates
            * self.radius**2
            * quickening
            * sweep
            * frequency
            * drag
        )


@dataclass(frozen=True)
class SteadyingSail:
    """A flat sail in line with the wind, which her roll gives an angle of attack. It is taken not to stall."""

    area: float  # m2
    lever: float  # m, from G up to its centre
    wind_speed: float  # m/s

    def __call__(self, speed: FloatArray, frequency: FloatArray, amplitude: FloatArray) -> FloatArray:
        damping = 0.5 * AIR_DENSITY * self.area * self.wind_speed * _SAIL_LIFT_SLOPE * self.lever**2
        return np.full(np.shape(frequency), damping)
