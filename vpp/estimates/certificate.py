"""The figures that a certificate may lack, and the proportions that a yacht can have."""

from math import sqrt

from vpp.estimates.rated_boat import RatedBoat
from vpp.righting import rated_crew_mass

# Our assumptions, for a certificate that lacks figures of its own.
LENGTH_OVER_LOA = 0.9
LIGHT_SHARE = 0.85  # measurement trim over sailing trim, as a first guess
JIB = 0.85  # over the main
GEAR = 0.05  # of her mass in measurement trim
SPINNAKER = 1.4  # over main and jib
FIRST_ASYMMETRIC = 2005
KEEL_TAPER, RUDDER_TAPER = 0.7, 0.6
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


def usual_displacement(length: float, density: float) -> float:
    """Return her mass in measurement trim, from her sailing length."""
    return LIGHT_SHARE * density * (length / 5.6) ** 3


def usual_crew(length: float, usual_mass: float, mass: float) -> float:
    return min(rated_crew_mass(length, usual_mass), 0.4 * mass)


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
