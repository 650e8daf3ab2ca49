"""The proportions of rigs: our assumptions, typical of cruiser-racers and of cruising two-masters."""

from typing import NamedTuple

from hullgen.yacht import Yacht
from vpp.long_keel import runs_aft
from vpp.rig import RigType, gaff_area


class Plan(NamedTuple):
    aspect: float  # luff over foot
    second_luff: float  # the mizzen's or foresail's, over the main's
    second_foot: float
    fractionality: float  # I over the height of the head of the sail on the same mast


PLANS = {
    RigType.SLOOP: Plan(2.9, 0.0, 0.0, 0.92),
    RigType.CUTTER: Plan(2.9, 0.0, 0.0, 0.98),
    RigType.KETCH: Plan(2.9, 0.68, 0.68, 1.0),
    RigType.YAWL: Plan(2.9, 0.5, 0.48, 1.0),
    RigType.SCHOONER: Plan(2.4, 0.82, 0.68, 1.0),
    RigType.CAT: Plan(2.2, 0.0, 0.0, 1.0),
}
_SAIL_AREA, _SHORT_SAIL_AREA = 4.0, 3.1  # over waterline length times the cube root of the volume
ROACH = 0.1  # a main's area over its triangle's, less one; one that furls has none
GAFF_ASPECT, GAFF_LENGTH = 1.15, 0.62  # a gaff sail's luff and its gaff, over its foot
LEAST_GAFF = 0.15  # over the foot
CAT_MAST = 0.15  # of the hull's length, from the stem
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
SYMMETRIC_HOIST, ASYMMETRIC_HOIST = (
    0.2,
    0.65,
)  # of the way from forestay to masthead: the means of rated boats
MOTOR_SAILER_LENGTH = 12.0  # m of waterline


def is_motor_sailer(yacht: Yacht) -> bool:
    """Say whether she is a large long-keeled cruiser, such as a gulet: no spinnaker, and nobody on the rail."""
    keel = yacht.long_keel
    is_long = keel is not None and runs_aft(yacht) > 0.5 and keel.span < 0.25 * keel.mean_chord
    return is_long and yacht.hydrostatics.lwl > MOTOR_SAILER_LENGTH


def usual_sail_area(yacht: Yacht, kind: RigType) -> float:
    """Return the area of her working sails, however it is divided among them."""
    ratio = _SHORT_SAIL_AREA if is_motor_sailer(yacht) or kind is RigType.CAT else _SAIL_AREA
    return float(ratio * yacht.hydrostatics.lwl * yacht.volume ** (1.0 / 3.0))


def gaff_for_area(luff: float, foot: float, area: float) -> float:
    """Return the length of the gaff that gives a sail this area."""
    triangle = gaff_area(luff, foot, 0.0)
    return (area - triangle) / (gaff_area(luff, foot, 1.0) - triangle)
