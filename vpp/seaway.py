"""Added resistance in a real sea, from a table that someone else has worked out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import FloatArray
from vpp.state import Forces, SailingState

_ON_A_NODE = 1e-12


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
        return np.maximum(fine, 0.0, order="C")

    def __getstate__(self) -> dict[str, object]:
        """Send a worker only the nodes: the table is fifty times their size, and quickly made."""
        return {name: value for name, value in vars(self).items() if name != "table"}

    def __call__(self, state: SailingState) -> Forces:
        _, count, angles, heels, speeds = self.table.shape
        # The wind's places are the same for all of a state's neighbours, so they are found first.
        wind = np.interp(state.true_wind_speed, self.winds, np.arange(count))
        corners = _corners(
            _corners([(state.sail_set, 1.0)], wind, count),
            state.true_wind_angle * (angles - 1) / np.pi,
            angles,
        )
        own = _corners([(0, 1.0)], np.abs(state.heel) * (heels - 1) / self.top_heel, heels)
        own = _corners(own, state.speed * (speeds - 1) / self.top_speed, speeds)
        cells, shares = (
            np.array(np.broadcast_arrays(*each, corners[0][0])[:-1]) for each in zip(*own, strict=True)
        )
        table = self.table.ravel()
        drag = sum(
            weight * (table.take(cells + heels * speeds * first) * shares).sum(axis=0)
            for first, weight in corners
        )
        return Forces(drag=drag)


def _corners(corners: list[tuple[Any, Any]], place: FloatArray, size: int) -> list[tuple[Any, Any]]:
    """Add an axis to the flat indices and weights of a linear interpolation. A place on a node needs no second."""
    place = np.fmin(np.fmax(place, 0.0), size - 1.0)
    below = np.floor(place)
    node, share = below.astype(np.intp), place - below
    sides = [(node, 1.0 - share)]
    if (share > _ON_A_NODE).any():
        sides.append((np.minimum(node + 1, size - 1), share))
    return [(size * index + step, weight * part) for index, weight in corners for step, part in sides]
