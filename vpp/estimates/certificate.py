"""The figures that a certificate may lack, and the proportions that a yacht can have."""

from math import exp, log, sqrt

import numpy as np

from vpp.estimates.rated_boat import _OVERHANG_SHARE, EstimatorConstants, RatedBoat, newness
from vpp.righting import rated_crew_mass

# Our assumptions, for a certificate that lacks figures of its own.
LENGTH_OVER_LOA = 0.9
LIGHT_SHARE = 0.85  # measurement trim over sailing trim, as a first guess
JIB = 0.85  # over the main
FIRST_ASYMMETRIC = 2005
KEEL_TAPER, RUDDER_TAPER = 0.7, 0.6
FIN_SHARE = {"twin": 0.55, "wing": 0.8, "canting": 0.65}  # one fin's, of the area that a plain one would have
THICKEST_LONG_KEEL = 0.15  # over its chord
BILGE_BALLAST = 0.75  # of the canoe draft: the depth to which inside ballast reaches
RAISED_RUDDER = 0.8  # a centreboarder's rudder's span, over her draft with the board up
MOST_BALLAST = 0.9  # of her mass
LEAST_BALLAST = 0.02  # of her mass, if she has any
LEAST_SAIL = 0.05  # of her working sails together
LONGEST_WATERLINE = 0.998  # of her length overall
LONGEST_SPARS = {"I": 2.2, "J": 0.75, "P": 2.2, "E": 0.8}  # over her length overall
LONG_BOOM = 1.6  # a gaffer's or a catboat's, over that
LARGE_YACHT = 22.0  # m: a larger figure is more often in feet
LEAST_KEEL = 1.15  # her draft over the canoe body's

# What a yacht can be, and the range of the fleet on which the estimators were calibrated.
RANGES = {
    "sailing_length": ("sailing length over loa", (0.5, 1.15), (0.67, 1.02)),
    "beam": ("beam over sailing length", (0.1, 0.7), (0.2, 0.47)),
    "draft": ("draft over sailing length", (0.02, 0.6), (0.13, 0.35)),
    "displacement": ("sailing length over the cube root of her volume", (3.0, 14.0), (4.2, 9.1)),
    "wetted_area": ("wetted area over the root of volume times length", (2.0, 8.0), (3.0, 4.7)),
    "main": ("mainsail area over sailing length squared", (0.03, 2.0), (0.2, 0.76)),
    "jib": ("jib area over sailing length squared", (0.0, 1.5), (0.0, 0.7)),
    "spinnaker": ("spinnaker area over sailing length squared", (0.0, 5.0), (0.0, 1.7)),
    "asymmetric": ("asymmetric's area over sailing length squared", (0.0, 5.0), (0.0, 1.7)),
    "loa": ("length overall in metres", (2.0, 100.0), (6.0, 33.0)),
}

# Length overall over the cube root of the volume is 4.9 to 10.7 on 1,393 rated boats, and 2.5 times that if feet and
# pounds are taken for metres and kilograms.
_SLENDEREST = 11.2
_SHORTEST_IN_FEET = 14.0
# Our assumptions. The beamiest monohulls have 1.25 times the usual beam, and feet make it 1.49 times what it is.
_BEAMIEST = 1.3
_MONOHULL_LENGTH, _MONOHULL_BEAM = (
    (6.5, 10.0),
    (0.52, 0.415),
)  # m, and the most beam over length there and beyond
_WIDEST_MULTIHULL = 0.9  # beam over length


def is_in_tonnes(loa: float, volume: float) -> bool:
    """Say whether she would be a yacht at a thousand times this volume."""
    return bool(loa / (1000.0 * volume) ** (1.0 / 3.0) > RANGES["displacement"][1][0])


def is_in_feet(loa: float, beam: float | None, volume: float | None) -> bool:
    """Say whether she is too light for her length or, where her mass is not known, too wide for so long a yacht."""
    if volume:
        return bool(loa >= _SHORTEST_IN_FEET and loa / volume ** (1.0 / 3.0) > _SLENDEREST)
    return loa >= _SHORTEST_IN_FEET and (beam or 0.0) > _BEAMIEST * usual_beam(LENGTH_OVER_LOA * loa)


def is_multihull(loa: float, beam: float) -> bool:
    return bool(np.interp(loa, _MONOHULL_LENGTH, _MONOHULL_BEAM) < beam / loa < _WIDEST_MULTIHULL)


def sailing_length_for(lwl: float, loa: float | None, year: float, constants: EstimatorConstants) -> float:
    """Return the sailing length at which a `RatedBoat` has this waterline."""
    stretched = lwl * exp(-constants.length_age * (newness(year) - 0.5))
    if loa is None:
        return stretched / (1.0 + _OVERHANG_SHARE * (1.0 / LENGTH_OVER_LOA - 1.0))
    return min((stretched - _OVERHANG_SHARE * loa) / (1.0 - _OVERHANG_SHARE), loa)


# The next three are regressions on the measurements of 715 rated designs: see `validation.proportions`.
def length_over_loa(loa: float, beam: float | None, volume: float | None, year: float) -> float:
    """Return her sailing length over her length overall: new, light and beamy boats have short ends."""
    slender = log(loa / volume ** (1.0 / 3.0) / 6.0) if volume else 0.0
    beamy = log(beam / loa / 0.32) if beam else 0.0
    ratio = exp(-0.128 + 0.104 * newness(year) + 0.139 * slender + 0.145 * beamy)
    return min(max(ratio, 0.65), 0.995)


def usual_gear(loa: float) -> float:
    """Return the mass of sails and gear that sailing trim adds, kg."""
    return float(250.0 * (loa / 11.0) ** 2.25)


def usual_wetted_area(length: float, beam: float, draft: float, volume: float) -> float:
    slender = length / volume ** (1.0 / 3.0) / 5.6
    form = slender**0.454 * (beam / length / 0.34) ** 0.264 * (draft / length / 0.2) ** 0.075
    return float(3.51 * form * sqrt(volume * length))


def usual_displacement(length: float, density: float) -> float:
    """Return her mass in measurement trim, from her sailing length."""
    return LIGHT_SHARE * density * (length / 5.6) ** 3


def usual_crew(length: float, usual_mass: float, mass: float) -> float:
    return min(0.88 * rated_crew_mass(length, usual_mass), 0.4 * mass)


def usual_main(length: float, volume: float) -> float:
    return float(2.2 * length * volume ** (1.0 / 3.0))


def usual_beam(length: float) -> float:
    return float(0.74 * length ** (2.0 / 3.0))


def usual_draft(length: float) -> float:
    return float(0.3 * length**0.85)


def skin_ratio(boat: RatedBoat) -> float:
    return (boat.wetted_area or 0.0) / sqrt(boat.sailing_displacement / boat.density * boat.sailing_length)


def proportions(boat: RatedBoat, spinnaker: float, asymmetric: float) -> dict[str, float]:
    """Return the ratios that `RANGES` bounds; zero for what she does not have."""
    length = boat.sailing_length
    return {
        "sailing_length": length / boat.loa,
        "beam": boat.beam / length,
        "draft": boat.draft / length,
        "displacement": length / (boat.displacement / boat.density) ** (1.0 / 3.0),
        "wetted_area": skin_ratio(boat),
        "main": boat.main / length**2,
        "jib": boat.jib / length**2,
        "spinnaker": spinnaker / length**2,
        "asymmetric": asymmetric / length**2,
        "loa": boat.loa,
    }
