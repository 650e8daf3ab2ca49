"""ORC's published curves, at the angles and flats of `vpp.sails`."""

from functools import cache

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from vpp.coefficients import load_table
from vpp.rig import SailCoefficients
from vpp.sails import ANGLES, FLATS, on_angles


@cache
def published(edition: str, sail: str, which: str) -> tuple[FloatArray, FloatArray, float]:
    table = load_table("orc_sail_coefficients", edition=edition, sail=sail, set=which)
    coefficients = SailCoefficients(np.radians(table["awa_deg"]), table["cl"], table["cd0"])
    return *on_angles(coefficients), float(table["kp"][0])


@cache
def kheff() -> FloatArray:
    table = load_table("orc_kheff")
    curve = Cubic.monotone(table["awa_deg"], table["kheff"])
    return curve(np.degrees(ANGLES).clip(0.0, table["awa_deg"][-1]))


@cache
def flat_drag() -> FloatArray:
    table = load_table("orc_fcdmult")
    curve = Cubic.monotone(table["flat"], table["fcdmult"])
    # Straight on beyond full power, so that the solver finds the true slope there.
    return curve(FLATS.clip(table["flat"][0], 1.0)) + curve.slope(1.0) * (FLATS - 1.0).clip(0.0)
