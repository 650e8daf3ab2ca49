"""A keel that hangs below the lines: a fin, twin fins, a fin with wings, a centreboard or a canting keel."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullgen.appendages import Bulb, Foil, Point
from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.solid import Solid
from hullgen.water import Water


@dataclass(frozen=True)
class Swing:
    """How a canting keel moves about a pin at its root."""

    angle: float  # rad, at most, to either side
    moment: float  # kg m: its mass less its buoyancy, times the distance of their centre below the pin

    @classmethod
    def of(cls, angle: float, ballast: float, density: float, lever: float) -> "Swing":
        """The ballast swings, in sea water. The strut is taken to weigh what it displaces."""
        return cls(angle, ballast * (1.0 - Water.density / density) * lever)

    def righting(self, heel: FloatArray, cant: FloatArray | float) -> FloatArray:
        """Return what a cant to windward adds to the righting moment, kg m."""
        return self.moment * (np.sin(heel + cant) - np.sin(heel))


@dataclass(frozen=True)
class Keel:
    """A fin and perhaps a bulb. The fin's span runs to the keel's very bottom, through the bulb.

    Whatever lies to port of the centreline has a fellow to starboard: a fin there is one of twin keels.
    """

    fin: Foil
    bulb: Bulb | None = None
    wing: Foil | None = None  # level, at the fin's tip
    board: Foil | None = None  # a daggerboard or a canard; it weighs what it displaces, so it is no part
    swing: Swing | None = None
    lifts: bool = False  # the fin is a centreboard

    def __post_init__(self) -> None:
        if self.bulb and self.bulb.diameter >= self.fin.span:
            raise DesignError(
                f"The bulb, {self.bulb.diameter:.3g} m across, does not fit in a keel {self.fin.span:.3g} m deep."
            )

    @property
    def fins(self) -> tuple[Foil, ...]:
        return _both(self.fin)

    @property
    def bulbs(self) -> tuple[Bulb, ...]:
        if self.bulb is None:
            return ()
        return (self.bulb, replace(self.bulb, axis_y=-self.bulb.axis_y)) if self.bulb.axis_y else (self.bulb,)

    @property
    def wings(self) -> tuple[Foil, ...]:
        return _both(self.wing)

    @property
    def boards(self) -> tuple[Foil, ...]:
        return _both(self.board)

    @property
    def leeward_board(self) -> Foil | None:
        """The one that is down. She heels to starboard."""
        return self.boards[-1] if self.board else None

    @cached_property
    def exposed_fin(self) -> Foil:
        """The part of the fin above the bulb, so that no volume is counted twice."""
        if self.bulb is None:
            return self.fin
        span = self.fin.span - self.bulb.diameter
        return replace(self.fin, span=span, tip_chord=float(self.fin.chord(span / self.fin.span)))

    @property
    def parts(self) -> tuple[Foil | Bulb, ...]:
        return (*_both(self.exposed_fin), *self.bulbs, *self.wings)

    @property
    def volume(self) -> float:
        return sum(part.volume for part in self.parts)

    @property
    def centre(self) -> Point:
        x, _, z = np.average([part.centre for part in self.parts], 0, [part.volume for part in self.parts])
        return float(x), 0.0, float(z)

    @property
    def wetted_area(self) -> float:
        return sum(part.wetted_area for part in self.parts)

    @cached_property
    def solid(self) -> Solid:
        return Solid.union(*(part.solid for part in self.parts))


def _both(foil: Foil | None) -> tuple[Foil, ...]:
    if foil is None:
        return ()
    return (foil, foil.mirrored) if foil.root_y else (foil,)
