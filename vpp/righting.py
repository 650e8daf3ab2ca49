"""What holds her up: the hull's own stability, the crew on the rail, a canting keel and water ballast."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.keel import Swing
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from vpp.resistance.curve import Curve
from vpp.state import Forces, SailingState

_HEELS = np.radians([5.0, 12.0, 20.0, 28.0, 38.0, 50.0])  # at which GZ is found
_HIKING_HEEL = np.radians(6.0)  # our assumption: the crew move to the rail as she heels to about this angle


@dataclass(frozen=True)
class HullStability:
    """The righting moment from her GZ curve, free to trim."""

    moment: Curve  # N m against heel in rad, to either side
    greatest_heel: float  # rad: where GZ stops rising, or else the curve's end. She is not sailed beyond it

    @classmethod
    def of(cls, yacht: Yacht) -> Self:
        gz = yacht.gz_curve(_HEELS).gz
        rising = int(np.cumprod(np.diff(gz, prepend=0.0) > 0.0).sum())
        if not rising:
            raise DesignError(
                f"She has no stability to carry sail: GZ at {np.degrees(_HEELS[0]):.0f} degrees is {gz[0]:.3f} m."
            )
        heel, moment = _HEELS[:rising], yacht.mass.mass * GRAVITY * gz[:rising]
        # Beyond the last angle the curve rises gently, only so that an overpowered state has a heel to report.
        heel = np.r_[heel, heel[-1] + 0.5, heel[-1] + 1.0]
        moment = np.r_[moment, 1.1 * moment[-1], 1.2 * moment[-1]]
        curve = Curve.through(np.r_[-heel[::-1], 0.0, heel], np.r_[-moment[::-1], 0.0, moment])
        return cls(curve, float(_HEELS[rising - 1]))

    def __call__(self, state: SailingState) -> Forces:
        return Forces(heeling=-self.moment(state.heel))


@dataclass(frozen=True)
class CrewWeight:
    """The crew moving out from the centreline, as far as the heel calls for. The yacht's mass includes them."""

    mass: float  # kg
    arm: float  # m, fully out

    def __call__(self, state: SailingState) -> Forces:
        return Forces(
            heeling=-self.mass * GRAVITY * self.arm * state.cos_heel * np.tanh(state.heel / _HIKING_HEEL)
        )


def cant_at(heel: FloatArray, greatest: float) -> FloatArray:
    """Return how far a canting keel is swung to windward: like the crew, it goes out as she heels."""
    return greatest * np.tanh(heel / _HIKING_HEEL)


@dataclass(frozen=True)
class CantingKeel:
    """What swinging the keel adds to her stability."""

    swing: Swing

    def __call__(self, state: SailingState) -> Forces:
        return Forces(
            heeling=-GRAVITY * self.swing.righting(state.heel, cant_at(state.heel, self.swing.angle))
        )


@dataclass(frozen=True)
class WaterBallast:
    """A full tank to windward. The yacht's mass includes it, on the centreline."""

    mass: float  # kg
    arm: float  # m

    def __call__(self, state: SailingState) -> Forces:
        return Forces(heeling=-self.mass * GRAVITY * self.arm * state.cos_heel)


def rated_crew_mass(length: float, displacement: float) -> float:
    """Return ORC's default crew in kg for a length in m, with the superyacht rule's cut for a mass in kg."""
    return float(25.8 * length**1.4262 * np.clip(1.0625 - 1.25e-6 * displacement, 0.3, 1.0))
