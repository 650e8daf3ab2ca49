"""Added resistance in a real sea, from a table that someone else has worked out."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import map_coordinates

from hullgen.arrays import FloatArray
from vpp.state import Forces, SailingState


@dataclass(frozen=True, eq=False)
class WaveResistance:
    """Mean added resistance as a force of the VPP, held at the table's edge beyond its heel and speed."""

    winds: FloatArray  # m/s, rising; each has a sea of its own
    table: FloatArray  # N, by (sail set, wind, true wind angle, heel, speed); the last three run evenly from zero
    top_heel: float  # rad
    top_speed: float  # m/s

    def __call__(self, state: SailingState) -> Forces:
        _, count, angles, heels, speeds = self.table.shape
        places = np.broadcast_arrays(
            state.sail_set * count + np.interp(state.true_wind_speed, self.winds, np.arange(count)),
            state.true_wind_angle * (angles - 1) / np.pi,
            np.abs(state.heel) * (heels - 1) / self.top_heel,
            state.speed * (speeds - 1) / self.top_speed,
        )
        indices = np.nan_to_num(np.reshape(places, (4, -1)))
        drag = map_coordinates(
            self.table.reshape(-1, angles, heels, speeds), indices, order=1, mode="nearest"
        )
        return Forces(drag=drag.reshape(places[0].shape))
