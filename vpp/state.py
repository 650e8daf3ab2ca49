"""A batch of sailing states, and the forces that act in them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import FloatArray

IndexArray = NDArray[np.intp]

# Our assumption: a force that goes as the size of the heel has its corner rounded within this angle.
UPRIGHT = np.radians(1.0)


@dataclass(frozen=True, eq=False)
class SailingState:
    """Arrays that broadcast together, in SI units and radians."""

    true_wind_speed: FloatArray  # at 10 m
    true_wind_angle: FloatArray  # from the track, 0 to pi
    sail_set: IndexArray  # which of the model's sets is hoisted
    speed: FloatArray
    heel: FloatArray  # to leeward
    leeway: FloatArray
    flat: FloatArray  # lift over the greatest lift
    reef: FloatArray  # heights over those of the full sails; areas go as its square
    rudder: FloatArray  # positive when it adds to the leeway: weather helm

    @cached_property
    def speed_squared(self) -> FloatArray:
        return self.speed * self.speed

    @cached_property
    def cos_heel(self) -> FloatArray:
        return np.cos(self.heel)

    @cached_property
    def sin_heel(self) -> FloatArray:
        return np.sin(self.heel)

    @cached_property
    def tilt(self) -> FloatArray:
        """The size of sin(heel), with its corner at upright rounded."""
        squared = self.sin_heel * self.sin_heel
        return squared / np.sqrt(squared + UPRIGHT**2)

    @cached_property
    def true_wind(self) -> tuple[FloatArray, FloatArray]:
        """From ahead and from abeam, at 10 m."""
        speed, angle = self.true_wind_speed, self.true_wind_angle
        return speed * np.cos(angle), speed * np.sin(angle)

    def by_speed(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        """Return a function of the speed, whose result ends in the speed's axes. A batch may spare it repeats."""
        return function(self.speed)

    def apparent_wind(self, gradient: FloatArray | float = 1.0) -> tuple[FloatArray, FloatArray]:
        """Return the level apparent wind from ahead and from abeam, where the true wind is `gradient` of its own."""
        ahead, abeam = self.true_wind
        return gradient * ahead + self.speed, gradient * abeam


@dataclass(frozen=True, eq=False)
class Forces:
    """What one force does, in N and N m. Whatever it leaves out is zero.

    In equilibrium the drives add up to the drags, and each of the other three adds up to nothing.
    """

    drive: FloatArray | float = 0.0  # forward along the track
    drag: FloatArray | float = 0.0  # aft along the track
    side: FloatArray | float = 0.0  # level, to leeward
    heeling: FloatArray | float = 0.0  # to leeward, about the waterline
    yawing: FloatArray | float = 0.0  # bow to windward, about the hull's x = 0


# Each state's forces must depend on that state alone, and smoothly. To reach a cluster, a force must pickle.
Force = Callable[[SailingState], Forces]
