"""Her outline seen from the side, for drawings and for results."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.yacht import Yacht


def hull_outline(hull: Hull) -> FloatArray:
    """Return the closed profile of the lines, rows x and z."""
    return np.array(
        [np.r_[hull.x, hull.x[::-1], hull.x[0]], np.r_[hull.profile, hull.sheer[::-1], hull.profile[0]]]
    )


def appendage_outlines(yacht: Yacht) -> list[FloatArray]:
    """Return the closed profile, rows x and z, of the fin, the bulb and one rudder."""
    return [part.outline for part in (*(yacht.keel.parts if yacht.keel else ()), *yacht.rudders[:1])]
