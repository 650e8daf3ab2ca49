"""The true wind of a polar, at 10 m and from the track, from the apparent wind at a masthead."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from hullgen.arrays import FloatArray
from vpp.logbook.minutes import Minutes, wrapped
from vpp.sails import wind_gradient

_ROUNDS = 4  # of wind, then heel and leeway
_MOST_HEEL = np.radians(45.0)


@dataclass(frozen=True, eq=False)
class Prediction:
    """Her predicted polar on a grid of (wind speed, wind angle) fine enough for straight lines."""

    wind_speeds: FloatArray
    wind_angles: FloatArray
    speed: FloatArray  # NaN where she cannot sail
    heel: FloatArray  # finite everywhere
    leeway: FloatArray  # finite everywhere
    beat_angle: FloatArray  # at each wind speed

    def at(self, table: FloatArray, wind_speed: FloatArray, wind_angle: FloatArray) -> FloatArray:
        """Look up one of the tables on either tack. Beyond the grid it is as at the edge."""
        axes = (self.wind_speeds, self.wind_angles)
        points = [
            np.clip(x, *axis[[0, -1]]) for x, axis in zip((wind_speed, abs(wind_angle)), axes, strict=True)
        ]
        return RegularGridInterpolator(axes, table, bounds_error=False)(np.column_stack(points))

    def best_beat(self, wind_speed: FloatArray) -> FloatArray:
        known = np.isfinite(self.beat_angle)
        return np.interp(wind_speed, self.wind_speeds[known], self.beat_angle[known])


@dataclass(frozen=True)
class Vane:
    height: float  # m above the water, upright
    offset: float = 0.0  # what it reads too far to starboard
    upwash: float = 0.0  # what it reads too wide on both tacks, in the flow that the sails bend

    def corrected(self, reading: FloatArray) -> FloatArray:
        """Return the apparent wind angle. The upwash is whole up to 30 degrees, and fades to nothing abeam."""
        angle = wrapped(reading - self.offset)
        share = np.clip(np.cos(angle) / np.cos(np.radians(30.0)), 0.0, 1.0)
        return np.sign(angle) * np.maximum(np.abs(angle) - self.upwash * share, 0.0)


def true_wind(
    minutes: Minutes, speed: FloatArray, vane: Vane, prediction: Prediction
) -> tuple[FloatArray, FloatArray]:
    """Return the wind's speed over the water and its angle, positive from starboard.

    The sensor leans with the mast, and so feels only cos(heel) of the wind from abeam. Her heel, where it was not
    recorded, and her leeway are the predicted ones.
    """
    angle = vane.corrected(minutes.wind_angle)
    ahead, abeam = minutes.wind_speed * np.cos(angle), minutes.wind_speed * np.abs(np.sin(angle))
    heel, leeway = np.zeros((2, angle.size))
    for _ in range(_ROUNDS):
        heel = np.minimum(np.where(np.isnan(minutes.heel), heel, minutes.heel), _MOST_HEEL)
        aloft = (ahead + 1j * (abeam / np.cos(heel))) * np.exp(1j * leeway) - speed
        wind_speed, wind_angle = np.abs(aloft) / wind_gradient(vane.height * np.cos(heel)), np.angle(aloft)
        heel, leeway = (
            prediction.at(table, wind_speed, wind_angle) for table in (prediction.heel, prediction.leeway)
        )
    return wind_speed, np.where(angle < 0.0, -wind_angle, wind_angle)
