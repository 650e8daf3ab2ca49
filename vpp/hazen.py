"""Sails after Hazen 1980, for those who ask for them.

"A model of sail aerodynamics for diverse rig types", as given by Larsson, Eliasson & Orych, Principles of Yacht
Design, 5th ed., Fig. 8.19 and Table 8.1.
"""

from functools import cache

import numpy as np

from hullgen.arrays import FloatArray
from vpp.coefficients import load_table
from vpp.rig import BOOMED, SPINNAKERS, Rig, Sail, SailCoefficients, SailKind, SailSet
from vpp.sails import ANGLES, Sails, SetTable, effort_x, on_angles

_SEPARATION = 0.005  # viscous drag over lift squared
_SPAN = 1.1  # effective span over the rig's height
_WORKING_EFFORT, _SPINNAKER_EFFORT = 0.39, 0.59  # of the hoist

# Our assumptions. Hazen's spinnaker area is 1.15 SL J, where one of the usual width, 1.8 J, has 1.5 SL J of cloth.
_SPINNAKER_AREA = 1.15 / 1.5
_LUFFING = np.radians(12.0)  # his table starts at 27 degrees; lift falls from there to nothing at this angle
_CLOSE_HAULED, _EASED = np.radians([30.0, 60.0])  # between these the gap under the jib opens
_ROWS = {
    SailKind.MAIN: "main",
    SailKind.MIZZEN: "mizzen",
    SailKind.FORESAIL: "mizzen",
    SailKind.JIB: "jib",
    SailKind.STAYSAIL: "jib",
    SailKind.CODE_ZERO: "jib",
    SailKind.MIZZEN_STAYSAIL: "mizzen_staysail",
} | dict.fromkeys(SPINNAKERS, "spinnaker")


def hazen_sails(rig: Rig, sheer: float) -> Sails:
    """Tabulate every sail set of a rig whose first mast stands on a deck `sheer` metres above the water."""
    return Sails.of([_set_table(rig, sail_set, sheer) for sail_set in rig.sail_sets], sheer)


def _set_table(rig: Rig, sail_set: SailSet, sheer: float) -> SetTable:
    deck = rig.masts[0].sheer
    lift, drag, viscous = np.zeros((3, ANGLES.size))
    areas = [sail.area * (_SPINNAKER_AREA if _is_hazens_spinnaker(sail) else 1.0) for sail in sail_set.sails]
    for sail, area in zip(sail_set.sails, areas, strict=True):
        cl, cd = on_angles(sail.coefficients) if sail.coefficients else _published(_ROWS[sail.kind])
        lift += cl * area
        drag += cd * area
        viscous += sail.coefficients.quadratic_drag * cl**2 * area if sail.coefficients else 0.0
    eased = ((ANGLES - _CLOSE_HAULED) / (_EASED - _CLOSE_HAULED)).clip(0.0, 1.0)
    sealed = 1.0 - eased**2 * (3.0 - 2.0 * eased)
    top = max(mast.top for mast in rig.masts)
    if sail_set.for_a_blow:
        top = max(sail.head_z for sail in sail_set.sails)
    span = _SPAN * (top - deck + sheer * sealed)
    lift_drag = viscous + lift**2 * (1.0 / (np.pi * span**2) + _SEPARATION / rig.nominal_area)
    height = np.average([_effort_z(sail) for sail in sail_set.sails], weights=areas) - deck
    x = np.average([effort_x(sail) for sail in sail_set.sails], weights=areas)
    return SetTable(
        lift, drag, np.zeros_like(lift), lift_drag, np.full_like(lift, height), np.full_like(lift, x)
    )


def _is_hazens_spinnaker(sail: Sail) -> bool:
    return sail.kind in SPINNAKERS and sail.coefficients is None


def _effort_z(sail: Sail) -> float:
    if sail.kind in BOOMED:  # his figure is for a triangle: a roach raises it as it raises the centroid
        return sail.centre[1] + (_WORKING_EFFORT - 1.0 / 3.0) * sail.hoist
    share = _SPINNAKER_EFFORT if sail.kind in SPINNAKERS else _WORKING_EFFORT
    return sail.head_z - (1.0 - share) * sail.hoist


@cache
def _published(row: str) -> tuple[FloatArray, FloatArray]:
    table = load_table("hazen_sail_coefficients", sail=row)
    lift, drag = table["cl"], table["cdp"]
    angle = np.r_[_LUFFING, np.radians(table["awa_deg"])]
    return on_angles(SailCoefficients(angle, np.r_[0.0, lift], np.r_[drag[0], drag]))
