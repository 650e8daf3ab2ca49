"""The force of the sails that are set, from tables against the apparent wind angle.

`vpp.orc` and `vpp.hazen` fill the tables. The wind triangle is effective-angle theory (ORC VPP
Documentation, chapter 7): wind along the mast does nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log
from typing import NamedTuple, Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from hullgen.water import AIR_DENSITY
from vpp.rig import Sail, SailCoefficients
from vpp.state import Forces, IndexArray, SailingState

SEA_ROUGHNESS = 0.005  # m: z0 of the wind's logarithmic profile (ORC, eq. 7.1)
WIND_HEIGHT = 10.0  # m, at which the true wind speed is given

ANGLES = np.linspace(0.0, np.pi, 721)  # so close that straight lines between them are as good as the curve
FLATS = np.linspace(0.0, 1.25, 1251)

_EFFORT_AHEAD = 0.07  # of the foot: how far the pressure acts ahead of a sail's centroid (our assumption)


def wind_gradient(height: FloatArray | float) -> FloatArray:
    """Return the true wind speed at a height in m over that at 10 m."""
    return np.log(height * (1.0 / SEA_ROUGHNESS)) * (1.0 / log(WIND_HEIGHT / SEA_ROUGHNESS))


def on_angles(coefficients: SailCoefficients) -> tuple[FloatArray, FloatArray]:
    """Return lift and drag at `ANGLES`. Closer to the wind than its first row, a sail's lift fades to nothing."""
    angle = coefficients.angle
    curves = Cubic.monotone(angle, np.transpose([coefficients.lift, coefficients.drag]))
    lift, drag = curves(ANGLES.clip(angle[0], angle[-1])).T
    if angle[0] > 0.0:
        lift = lift * (2.0 * ANGLES / angle[0] - 1.0).clip(0.0, 1.0)
    return lift, drag


def effort_x(sail: Sail) -> float:
    return sail.centre[0] + _EFFORT_AHEAD * sail.foot


class SetTable(NamedTuple):
    """One sail set at full power, at `ANGLES`. Forces are over the apparent wind's pressure: m2."""

    lift: FloatArray
    fixed_drag: FloatArray  # parasitic drag that flattening leaves alone
    jib_drag: FloatArray  # parasitic drag that goes as flat
    lift_drag: FloatArray  # induced and viscous drag that go as flat squared
    height: FloatArray  # m: the centre of effort above the sheer
    x: FloatArray  # m: the centre of effort, in the hull's axes

    @property
    def drive(self) -> FloatArray:
        drag = self.fixed_drag + self.jib_drag + self.lift_drag
        return self.lift * np.sin(ANGLES) - drag * np.cos(ANGLES)


@dataclass(frozen=True, eq=False)
class Sails:
    """Every sail set of one rig; a state's `sail_set` chooses among them."""

    values: FloatArray  # (column of SetTable, set and angle)
    slopes: FloatArray  # to the next angle
    flat_drag: FloatArray  # at `FLATS`: ORC's fcdmult
    twist: float  # the centre of effort falls by this share of its height for each unit of flattening
    sheer: float  # m above the water
    wind_height: FloatArray  # m above the sheer, for each set: where the wind is taken

    @classmethod
    def of(
        cls,
        tables: Sequence[SetTable],
        sheer: float,
        flat_drag: FloatArray | None = None,
        twist: float = 0.0,
    ) -> Self:
        values = np.concatenate([np.array(table) for table in tables], axis=1)
        reaching = ANGLES.size // 3  # 60 degrees, at which every kind of sail draws
        heights = np.array([table.height[reaching] for table in tables])
        flat_drag = np.ones_like(FLATS) if flat_drag is None else flat_drag
        slopes = np.diff(values, axis=1, append=0.0)
        return cls(values, slopes, flat_drag, twist, sheer, heights)

    def apparent_wind(self, state: SailingState) -> tuple[FloatArray, FloatArray]:
        """Return the apparent wind at the centre of effort: from ahead, and from abeam square to the mast."""
        height = self.sheer + state.reef * self.wind_height[state.sail_set]
        ahead, abeam = state.apparent_wind(wind_gradient(height))
        return ahead, abeam * state.cos_heel

    def trimmed(
        self, sail_set: IndexArray, angle: FloatArray, flat: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """Return lift and drag in m2 and the centre of effort's height and x, for unreefed sails."""
        cell, share = _cell(angle, ANGLES)
        cell += sail_set * ANGLES.size
        columns = self.slopes.take(cell, axis=1)
        columns *= share
        columns += self.values.take(cell, axis=1)
        lift, fixed_drag, jib_drag, lift_drag, height, x = columns
        cell, share = _cell(flat, FLATS)
        below = self.flat_drag.take(cell)
        multiplier = below + (self.flat_drag.take(cell + 1) - below) * share
        drag = fixed_drag + multiplier * flat * (jib_drag + flat * lift_drag)  # ORC, eq. 5.47
        return flat * lift, drag, height * (1.0 - self.twist + self.twist * flat), x

    def effort_height(self, state: SailingState) -> FloatArray:
        """Return the centre of effort's distance up the mast from the water, m."""
        ahead, abeam = self.apparent_wind(state)
        return self.sheer + state.reef * self.trimmed(state.sail_set, np.arctan2(abeam, ahead), state.flat)[2]

    def __call__(self, state: SailingState) -> Forces:
        ahead, abeam = self.apparent_wind(state)
        lift, drag, height, x = self.trimmed(state.sail_set, np.arctan2(abeam, ahead), state.flat)
        # The pressure over the wind speed: `ahead` and `abeam` then stand for the cosine and sine.
        scale = 0.5 * AIR_DENSITY * state.reef**2 * np.sqrt(ahead * ahead + abeam * abeam)
        drive, across = scale * (lift * abeam - drag * ahead), scale * (lift * ahead + drag * abeam)
        arm = self.sheer + state.reef * height
        side = across * state.cos_heel
        return Forces(
            drive=drive, side=side, heeling=across * arm, yawing=drive * arm * state.sin_heel - side * x
        )


def _cell(value: FloatArray, grid: FloatArray) -> tuple[IndexArray, FloatArray]:
    """Return the interval of an even grid from zero in which each value lies, and how far along it."""
    place = value * (1.0 / grid[1])
    cell = np.floor(np.fmin(np.fmax(place, 0.0), grid.size - 2.0))
    return cell.astype(np.intp), place - cell
