"""Changing a keel that is part of the lines, and finding the room in it."""

import numpy as np

from hullgen.ballast import BallastSpace
from hullgen.canoe import LongKeel, split_keel
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section

_LAYERS = 10
_LEAST_LEFT = 0.2  # of the keel's height, when it is cut down


def deepened(hull: Hull, waterline: float, extension: float) -> Hull:
    """Return the lines with the long keel drawing `extension` (m) more, or less if that is negative.

    The keel's height grows in the same proportion all along. Only its lower half is drawn out, so that the
    garboards stay as they are and the new part is as thick as the old keel's foot.
    """
    keel = split_keel(hull, waterline)[1]
    if keel is None:
        raise DesignError("Her lines have no long keel to deepen; give a fin its span instead.")
    height = keel.bottom_depth - keel.top_depth
    there = height > 1e-6 * keel.draft
    growth = float(((keel.draft + extension - keel.bottom_depth[there]) / height[there]).min())
    if growth < _LEAST_LEFT - 1.0:
        raise DesignError(
            f"Her keel reaches {keel.span:.2f} m below the hull, so it cannot be cut by {-extension:.2f} m."
        )
    sections = list(hull.sections)
    for index in np.flatnonzero(there):
        old = sections[index]
        drawn_out = height[index] * (0.5 if growth > 0.0 else 1.0)
        share = (1.0 - (old.z - old.z.min()) / drawn_out).clip(0.0)
        sections[index] = Section(old.x, old.y, old.z - growth * height[index] * share, old.knuckles)
    return Hull(tuple(sections), hull.waterline)


def long_keel_space(hull: Hull, waterline: float, keel: LongKeel) -> BallastSpace:
    """Return the part of the lines that lies below the canoe body."""
    return BallastSpace.of(hull.solid, _LAYERS, waterline - np.interp(hull.solid.x, keel.x, keel.top_depth))


def room_in_lines(hull: Hull, waterline: float) -> BallastSpace | None:
    """Return the space in a keel that is part of the lines, if they have one."""
    keel = split_keel(hull, waterline)[1]
    return long_keel_space(hull, waterline, keel) if keel else None
