"""The proportions of rigs: our assumptions, typical of cruiser-racers and of cruising two-masters."""

from typing import NamedTuple

from vpp.rig import RigType


class Plan(NamedTuple):
    area: float  # of the mainsail, over waterline length times the cube root of the volume
    aspect: float  # luff over foot
    roach: float  # area over the triangle's, less one
    second_luff: float  # the mizzen's or foresail's, over the main's
    second_foot: float
    fractionality: float  # I over the height of the head of the sail on the same mast


PLANS = {
    RigType.SLOOP: Plan(2.0, 2.9, 0.1, 0.0, 0.0, 0.92),
    RigType.CUTTER: Plan(1.8, 2.9, 0.1, 0.0, 0.0, 0.98),
    RigType.KETCH: Plan(1.05, 2.7, 0.0, 0.7, 0.72, 1.0),
    RigType.YAWL: Plan(1.4, 2.6, 0.0, 0.5, 0.48, 1.0),
    RigType.SCHOONER: Plan(1.25, 2.4, 0.0, 0.82, 0.68, 1.0),
}
BOOM_HEIGHT = 0.45  # over the square root of her length, m^0.5
FORETRIANGLE_ASPECT = 3.2
LONGEST_BASE = 0.42  # of the hull's length: a larger jib overlaps the mast instead
OVERLAP = 1.05
MAST_SLENDERNESS = 95.0  # height over mean diameter
MASTHEAD = 1.02  # over the highest halyard
BOOM_CLEARANCE = 0.03  # of the waterline, between a boom's end and the next mast
TWO_MASTED_LENGTH = 15.0  # m of waterline, from which a long-keeled yacht is taken to be a ketch
ROACH_RANGE = (0.7, 2.0)  # a boomed sail's area over its triangle's
LIKELY_SAIL_AREA = (5.0, 70.0)  # over the volume to the two thirds
INNER_STAY = 0.7  # a staysail's hoist and base, over the foretriangle's
STAYSAIL_AREA = 0.35  # of the foretriangle
SPINNAKER_AREA = 1.5  # over hoist times J
BOWSPRIT = 1.2  # the tack of an asymmetric or a code zero, over J
