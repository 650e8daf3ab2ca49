"""Which of `vpp.lift`'s forces a yacht has, and the size of each."""

from dataclasses import replace
from math import sqrt

import numpy as np

from hullgen.canoe import LongKeel
from hullgen.keel import Keel
from hullgen.yacht import Yacht
from vpp.constants import PUBLISHED, ForceConstants
from vpp.keel_span import arrangement, wake_depth
from vpp.lift import LIFT_CENTRE, Flow, HullLift, KeelLift, RudderLift, Wing, lift_slope
from vpp.long_keel import fin_share, whole_depth_share
from vpp.state import Force
from vpp.viscous import wet_rudders

LATERAL_DEPTH = 0.43  # of the draft: where the side force acts (ORC)
_CARRY_OVER = 1.8  # the hull's lift over the fin's, for each unit of canoe draft over span
_HULL_LIFT_SLOPE = 0.1  # per radian, on the wetted area: Karatas's 0.3 on a third of it
_PROFILE_DRAG = 0.55 * 0.009  # k cd0 in cd = cd0 (1 + k cl^2), with k for a smooth NACA 0012 by NeuralFoil

# Our assumptions.
_KEEL_CROSS_FLOW = 1.2  # drag coefficient of a sharp bottom, moving sideways
_HULL_CROSS_FLOW = 0.4  # and of a round one
_LEAST_SPAN = 1.0  # over the canoe draft: a stubbier keel gets no more of the hull's carry-over than this one
_LEAST_SPAN_ON_BODY = 0.1  # of the draft, for a long keel that hardly reaches below the hull


def lifting_forces(yacht: Yacht, constants: ForceConstants = PUBLISHED) -> dict[str, Force]:
    """Return the lift of her keels, rudders and hull, whichever she has."""
    keel, long_keel = yacht.keel, yacht.long_keel
    depth = LATERAL_DEPTH * yacht.draft * (np.cos(keel.swing.angle) if keel and keel.swing else 1.0)
    flow = Flow(yacht.water.density, depth, _PROFILE_DRAG * constants.interference)
    wings = [_long_wing(yacht, long_keel, constants)] if long_keel else []
    # The share of the hull's own lift that a long keel's already holds.
    held = whole_depth_share(yacht) if constants.interference else 0.0
    carry_over = 1.0
    if keel and (constants.interference or not long_keel):
        span = keel.fin.span + (long_keel.span if long_keel else 0.0)
        carry_over += (1.0 - held) * _CARRY_OVER * min(yacht.canoe.draft / span, 1.0 / _LEAST_SPAN)
    if keel:
        wings.append(_fin_wing(yacht, keel, carry_over, constants))
    forces: dict[str, Force] = {"keel_lift": KeelLift(tuple(wings), flow)} if wings else {}
    if yacht.rudders:
        forces["rudder_lift"] = _rudder(yacht, wings, carry_over, flow, constants.interference)

    x, depths = yacht.canoe_hull.x, (-yacht.canoe_hull.profile).clip(0.0)
    area = float(np.trapezoid(depths, x))
    forces["hull_lift"] = HullLift(
        # A fin's carry-over already holds the hull's linear lift.
        linear=0.0 if carry_over > 1.0 else (1.0 - held) * _HULL_LIFT_SLOPE * yacht.canoe.wetted_area,
        quadratic=_HULL_CROSS_FLOW * area,
        x=float(np.trapezoid(depths * x, x)) / area,
        munk_mass=np.pi / 2.0 * yacht.water.density * float(np.trapezoid(depths**2, x)),
        flow=flow,
    )
    return forces


def _fin_wing(yacht: Yacht, keel: Keel, carry_over: float, constants: ForceConstants) -> Wing:
    """Return one wing that stands for all the foils of a keel."""
    wing, canoe = Wing.of(keel.fin, carry_over), yacht.canoe
    span = min(keel.fin.span, yacht.draft - canoe.draft) if keel.fin.root_y else keel.fin.span
    # The wake of a fin below a long keel is as deep as the two together.
    if constants.interference:
        wake = wake_depth(canoe, yacht.draft, span + (yacht.long_keel.span if yacht.long_keel else 0.0))
    else:
        wake = max(_span_on_body(yacht.draft, canoe.draft), span) if yacht.long_keel else span
    if keel.bulb:  # at worst the flow closes behind it, and the tip vortex leaves from its axis
        wake *= 1.0 - (1.0 - constants.arrangement_gain) * keel.bulb.diameter / keel.fin.span
    arranged = arrangement(yacht, wake, constants.arrangement_gain)
    if arranged is None:
        return replace(wing, wake=wake)
    span = keel.fin.span * float(arranged.depth(0.0))
    slope = lift_slope(2.0 * span**2 / arranged.area, keel.fin.sweep)
    return replace(wing, area=arranged.area, span=span, wake=wake, slope=slope, arranged=arranged)


def _rudder(yacht: Yacht, keels: list[Wing], carry_over: float, flow: Flow, interference: bool) -> RudderLift:
    blade, keel = yacht.rudders[0], keels[0] if keels else None
    offset = abs(float(blade.point(*LIFT_CENTRE)[1]))
    # Beside an elliptically loaded wake, its downwash falls off like this.
    in_wake = 1.0 - offset / float(np.hypot(offset, keel.wake)) if keel else 0.0
    # Twin rudders hang from the shallow quarters, where there is no hull to carry their lift over or to mirror them.
    wing = Wing.of(blade, 1.0, sqrt(0.5) if interference else 1.0) if offset else Wing.of(blade, carry_over)
    return RudderLift(wing, keel, flow, *wet_rudders(yacht), in_wake, interference)


def _span_on_body(draft: float, canoe_draft: float) -> float:
    """Return the span of a bare wing that lifts as this slender wing does on a round body (Spreiter 1950)."""
    return draft * max(1.0 - (canoe_draft / draft) ** 2, _LEAST_SPAN_ON_BODY)


def _long_wing(yacht: Yacht, keel: LongKeel, constants: ForceConstants) -> Wing:
    """Return a keel that is part of the lines. As it lengthens its lift tends to the slender wing's, pi q b^2."""
    span = wake = max(_span_on_body(keel.draft, yacht.canoe.draft), keel.span)
    long = 1.0 - fin_share(yacht)
    if constants.interference:
        wake = wake_depth(yacht.canoe, keel.draft, keel.span)
        wake += whole_depth_share(yacht) * (keel.draft - wake)
        span += long * (wake - span)
    # Lift is made where the keel deepens, which puts it a quarter of the way along.
    x = keel.centre_x + keel.mean_chord / 4.0
    slope = lift_slope(2.0 * span**2 / keel.area, 0.0)
    return Wing(keel.area, span, wake, slope, x, cross_flow=long * _KEEL_CROSS_FLOW)
