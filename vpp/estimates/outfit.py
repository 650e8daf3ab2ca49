"""The usual crew, ballast tank and propeller. All are our assumptions."""

from math import sqrt

from vpp.righting import rated_crew_mass

CREW_ARM = 0.42  # of the beam: most of the crew on the rail, the helmsman and trimmers inboard
_GREATEST_CREW = 0.3  # of her mass, when the crew is estimated
DECKHOUSE_WIDTH = 0.65  # of the beam
TANK_ARM = 0.4  # of the beam
_PROPELLER = 0.125  # diameter over the square root of the waterline length, m^0.5, for a folding propeller
_MOTOR_SAILER_PROPELLER = 0.035  # diameter over the waterline length


def usual_crew_mass(lwl: float, displacement: float) -> float:
    return min(rated_crew_mass(lwl, displacement), _GREATEST_CREW * displacement)


def usual_propeller_diameter(lwl: float) -> float:
    return max(_PROPELLER * sqrt(lwl), _MOTOR_SAILER_PROPELLER * lwl)
