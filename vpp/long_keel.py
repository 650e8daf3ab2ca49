"""How far a keel in the lines is a long keel, and how far a fin or a stub. The thresholds are our assumptions."""

import numpy as np

from hullgen.yacht import Yacht

_RUNS_AFT = (
    0.15,
    0.35,
)  # of the waterline, from aft: a keel that ends between these runs partly to the stern
_STANDS_OUT = (0.1, 0.4)  # span over draft, between which a keel comes to part the flow under the whole hull


def runs_aft(yacht: Yacht) -> float:
    """Return 1 if a keel in her lines runs to the stern, and 0 if it ends amidships or she has none."""
    if yacht.long_keel is None:
        return 0.0
    afloat = yacht.hydrostatics
    return float(
        np.interp((yacht.long_keel.sternpost - afloat.waterline_aft) / afloat.lwl, _RUNS_AFT, [1.0, 0.0])
    )


def fin_share(yacht: Yacht) -> float:
    """Return 1 if the keel in her lines is a fin. One that runs to the stern is none, however deep."""
    return yacht.long_keel.fin_share * (1.0 - runs_aft(yacht)) if yacht.long_keel else 0.0


def whole_depth_share(yacht: Yacht) -> float:
    """Return how far hull and long keel lift as one slender wing, whose wake leaves where the hull has closed."""
    keel = yacht.long_keel
    return (
        runs_aft(yacht) * float(np.interp(keel.span / keel.draft, _STANDS_OUT, [0.0, 1.0])) if keel else 0.0
    )
