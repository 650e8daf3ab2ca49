"""The rated areas of sails, from the sailmaker's measurements."""

from collections.abc import Sequence

import numpy as np

from vpp.rig import GIRTH_HEIGHTS


def spinnaker_area(luff: float, leech: float, foot: float, half_width: float) -> float:
    """Return the rated area of a spinnaker from SLU, SLE, SFL and SHW (ORC)."""
    return (luff + leech) / 2.0 * (foot + 4.0 * half_width) / 6.0


def headsail_area(luff: float, perpendicular: float, girths: Sequence[float] | None = None) -> float:
    """Return a headsail's area from HLU, HLP and perhaps its widths HQW, HHW, HTW, HUW and HHB."""
    if girths is None:
        return luff * perpendicular / 2.0
    return luff * float(np.trapezoid([perpendicular, *girths], GIRTH_HEIGHTS))


def mizzen_staysail_area(depth: float, foot: float, half_width: float) -> float:
    """Return a mizzen staysail's area from YSD, YSF and YSMG (Hazen 1980)."""
    return depth * (half_width + foot) / 2.0
