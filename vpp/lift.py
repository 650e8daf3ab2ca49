"""Side force and induced drag of keel, rudder and hull.

Fins and rudders follow Keuning & Verwerft 2009, with the lift slope of Whicker & Fehlner 1958. A long keel is
a slender wing on a body. The hull's own lift is that of Karatas 1992. Stall is our own model.
"""

from dataclasses import dataclass

import numpy as np

from hullgen.appendages import Foil
from hullgen.arrays import FloatArray
from vpp.keel_span import Arrangement
from vpp.resistance.curve import Curve
from vpp.state import Forces, SailingState

LIFT_CENTRE = (0.45, 0.25)  # of a foil's span and chord, as in Larsson's extended keel method
_HEEL_LOSS = 0.382  # of the lift, for each radian of heel
_RUDDER_WAKE = 0.9  # the water's speed at the rudder over the yacht's
_DOWNWASH = (0.136, 0.137)  # a0, upright and from 15 degrees of heel

# Our assumptions.
_GREATEST_LIFT = 1.1  # coefficient at which a foil stalls: a NACA 0012 at a Reynolds number of 1 to 3 million
_STALLED_DRAG = 1.2  # a flat plate's, across the flow
_LEAST_LOADING = 0.02  # CL/AR below which downwash is linear: the published root has no slope at zero


def lift_slope(aspect_ratio: float, sweep: float) -> float:
    """Return dCL/d(alpha) per radian, for the effective aspect ratio (Whicker & Fehlner 1958)."""
    cos = np.cos(sweep)
    return float(5.7 * aspect_ratio / (1.8 + cos * np.sqrt(aspect_ratio**2 / cos**4 + 4.0)))


def _eighth_root(value: FloatArray) -> FloatArray:
    """Roots and squares are quicker than `**`, and the solver asks for these in every iteration."""
    return np.sqrt(np.sqrt(np.sqrt(value)))


def _fourth_power(value: FloatArray) -> FloatArray:
    return np.square(np.square(value))


@dataclass(frozen=True)
class Wing:
    """A lifting surface, mirrored in the hull."""

    area: float  # m2, one side
    span: float  # m
    wake: float  # m: the depth of its trailing vortex sheet
    slope: float  # per radian
    x: float  # m: where the lift acts
    carry_over: float = 1.0  # lift with the hull's share, over its own
    cross_flow: float = 0.0  # lift that goes as the angle squared, from the vortex along a long edge
    arranged: Arrangement | None = None  # if it stands for twin keels, wings or a canting keel

    @classmethod
    def of(cls, foil: Foil, carry_over: float, mirror: float = 1.0) -> "Wing":
        """`mirror` is its effective span over that under a solid one."""
        span = mirror * foil.span
        slope = lift_slope(2.0 * span**2 / foil.area, foil.sweep)
        return cls(foil.area, span, span, slope, float(foil.point(*LIFT_CENTRE)[0]), carry_over)

    def wake_at(self, heel: FloatArray) -> FloatArray | float:
        return self.wake * self.arranged.depth(np.abs(heel)) if self.arranged else self.wake

    @property
    def aspect_ratio(self) -> float:
        return 2.0 * self.span**2 / self.area

    def lift(self, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the lift coefficient, which levels off at the stall, and the share of the flow still attached."""
        linear = self.slope * angle
        attached = 1.0 / _eighth_root(1.0 + np.square(_fourth_power(linear / _GREATEST_LIFT)))
        return linear * attached, attached

    def side(self, coefficient: FloatArray, heel: FloatArray) -> FloatArray:
        """Return the level lift over the dynamic pressure, m2."""
        area = self.carry_over * self.area
        side = (area - area * _HEEL_LOSS * np.abs(heel)) * coefficient
        return side * self.arranged.lift(np.abs(heel)) if self.arranged else side

    def downwash(self, coefficient: FloatArray, heel: FloatArray) -> FloatArray:
        """Return the angle through which a keel with this lift has turned the water that reaches the rudder."""
        loading = coefficient / self.aspect_ratio
        upright, heeled = _DOWNWASH
        a0 = np.minimum(upright + np.abs(heel) * ((heeled - upright) / np.radians(15.0)), heeled)
        return a0 * loading / _eighth_root(_fourth_power(loading) + _LEAST_LOADING**4)


@dataclass(frozen=True)
class Flow:
    """What all the lifting surfaces of one yacht share."""

    density: float
    depth: float  # m: of the side force, below the water
    profile_drag: float = 0.0  # its growth over the lift coefficient squared

    def forces(
        self,
        state: SailingState,
        side: FloatArray,
        drag: FloatArray,
        x: float,
        couple: FloatArray | None = None,
    ) -> Forces:
        """Return the forces of a level lift to windward and a drag, both over the dynamic pressure, and of a couple."""
        pressure = 0.5 * self.density * state.speed_squared
        lift = pressure * side
        yawing = lift * x if couple is None else lift * x + couple
        return Forces(
            drag=pressure * drag, side=-lift, heeling=lift * self.depth / state.cos_heel, yawing=yawing
        )

    def on_wing(self, wing: Wing, state: SailingState, angle: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return a wing's level lift and its drag over the dynamic pressure, m2."""
        coefficient, attached = wing.lift(angle)
        side = wing.side(coefficient, state.heel)
        induced = np.square(side / state.cos_heel) / (2.0 * np.pi * wing.wake_at(state.heel) ** 2)
        drag = induced + wing.area * (
            self.profile_drag * coefficient**2 + _STALLED_DRAG * (1.0 - attached) * np.abs(angle)
        )
        if wing.cross_flow:
            normal = wing.cross_flow * angle * np.abs(angle)
            side, drag = side + wing.side(normal, state.heel), drag + wing.area * normal * angle
        return side, drag

    def mutual_drag(self, first: Wing, second: Wing, product: FloatArray, state: SailingState) -> FloatArray:
        """Return the induced drag that two wings in one plane cause each other, from the product of their lifts.

        By Munk's stagger theorem it is that of a biplane with no gap, however far apart they are fore and aft.
        """
        wake = np.maximum(first.wake_at(state.heel), second.wake_at(state.heel))
        return product / (np.pi * wake**2 * state.cos_heel**2)


@dataclass(frozen=True)
class KeelLift:
    """A fin, a long keel, or a fin below a long keel."""

    wings: tuple[Wing, ...]
    flow: Flow

    def __call__(self, state: SailingState) -> Forces:
        side, drag = self.flow.on_wing(self.wings[0], state, state.leeway)
        if len(self.wings) == 1:
            return self.flow.forces(state, side, drag, self.wings[0].x)
        first, second = self.wings
        more_side, more_drag = self.flow.on_wing(second, state, state.leeway)
        mutual = self.flow.mutual_drag(first, second, side * more_side, state)
        couple = 0.5 * self.flow.density * state.speed_squared * more_side * (second.x - first.x)
        return self.flow.forces(state, side + more_side, drag + more_drag + mutual, first.x, couple)


@dataclass(frozen=True)
class RudderLift:
    wing: Wing
    keel: Wing | None  # whose downwash it meets
    flow: Flow
    blades: float = 1.0  # how many blades' worth is wet, upright
    wet_share: Curve | None = None  # how heel changes that
    in_wake: float = 1.0  # the keel's downwash at the blade, over that on the centreline
    interference: bool = False  # add the induced drag that keel and rudder cause each other

    def __call__(self, state: SailingState) -> Forces:
        angle = state.leeway + state.rudder
        if self.keel is None:
            side, drag = self.flow.on_wing(self.wing, state, angle)
        else:
            keel_lift = self.keel.lift(state.leeway)[0]
            downwash = self.in_wake * self.keel.downwash(keel_lift, state.heel)
            side, drag = self.flow.on_wing(self.wing, state, angle - downwash)
            if self.interference:
                product = self.in_wake * side * self.keel.side(keel_lift, state.heel)
                drag = drag + self.flow.mutual_drag(self.keel, self.wing, product, state)
        share: FloatArray | float = self.blades * _RUDDER_WAKE**2
        if self.wet_share:
            share = share * self.wet_share(np.abs(state.heel))
        return self.flow.forces(state, share * side, share * drag, self.wing.x)


@dataclass(frozen=True)
class HullLift:
    """The canoe body at leeway: a force square to her centreline, and Munk's moment."""

    linear: float  # m2 per radian
    quadratic: float  # m2 per radian squared
    x: float  # m
    munk_mass: float  # kg: her added mass in sway
    flow: Flow

    def __call__(self, state: SailingState) -> Forces:
        side = state.leeway * (self.linear + self.quadratic * np.abs(state.leeway))
        munk = self.munk_mass * state.speed_squared * state.leeway
        return self.flow.forces(state, side, side * state.leeway, self.x, munk)
