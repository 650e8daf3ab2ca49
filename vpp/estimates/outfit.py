"""The usual crew, ballast tank and propeller, and the way of a cruising crew. All are our assumptions."""

from math import sqrt

from vpp.righting import rated_crew_mass

CREW_ARM = 0.42  # of the beam: most of the crew on the rail, the helmsman and trimmers inboard
_GREATEST_CREW = 0.3  # of her mass, when the crew is estimated
PERSON, LIGHTEST_CREW = 80.0, 30.0  # kg
CRUISING_HEEL = 20.0  # deg
CRUISING_FLYING_WIND = 15.0  # kn of true wind, in more than which a cruising crew sets no sail flying
CRUISING_ROUGHNESS = 0.03  # mm of sand grain: clean antifouling, as a roller leaves it
DECKHOUSE_WIDTH = 0.65  # of the beam
TANK_ARM = 0.4  # of the beam
_PROPELLER = 0.125  # diameter over the square root of the waterline length, m^0.5, for a folding propeller
_MOTOR_SAILER_PROPELLER = 0.035  # diameter over the waterline length


def usual_crew_mass(lwl: float, displacement: float) -> float:
    return min(rated_crew_mass(lwl, displacement), _GREATEST_CREW * displacement)


def usual_propeller_diameter(lwl: float) -> float:
    return max(_PROPELLER * sqrt(lwl), _MOTOR_SAILER_PROPELLER * lwl)
