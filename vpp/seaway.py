"""Added resistance in a real sea, from a table that someone else has worked out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import FloatArray
from vpp.state import Forces, SailingState


@dataclass(frozen=True, eq=False)
class WaveResistance:
    """Mean added resistance as a force of the VPP, held at the table's edge beyond its heel and speed."""

    winds: FloatArray  # m/s, rising; each has a sea of its own
    nodes: NDArray[
        np.float32
    ]  # N, by (sail set, wind, true wind angle, heel, speed); the angles run from 0 to pi
    by_heel: FloatArray  # the weights of the nodes at even heels from zero, by (heel, node)
    by_speed: FloatArray  # likewise
    top_heel: float  # rad
    top_speed: float  # m/s

    @cached_property
    def table(self) -> NDArray[np.float32]:
        """The force at the even heels and speeds, to be read linearly."""
        fine = self.by_heel.astype(np.float32) @ self.nodes @ self.by_speed.T.astype(np.float32)
        # Following seas push her, but linear theory cannot say how much of that she keeps.
        return np.maximum(fine, 0.0, out=fine)

    def __getstate__(self) -> dict[str, object]:
        """Send a worker only the nodes: the table is fifty times their size, and quickly made."""
        return {name: value for name, value in vars(self).items() if name != "table"}

    def __call__(self, state: SailingState) -> Forces:
        from scipy.ndimage import map_coordinates

        _, count, angles, heels, speeds = self.table.shape
        places = np.broadcast_arrays(
            state.sail_set * count + np.interp(state.true_wind_speed, self.winds, np.arange(count)),
            state.true_wind_angle * (angles - 1) / np.pi,
            np.abs(state.heel) * (heels - 1) / self.top_heel,
            state.speed * (speeds - 1) / self.top_speed,
        )
        indices = np.nan_to_num(np.reshape(places, (4, -1)))
        drag = map_coordinates(
            self.table.reshape(-1, angles, heels, speeds), indices, float, order=1, mode="nearest"
        )
        return Forces(drag=drag.reshape(places[0].shape))
