"""Adding or changing a keel that is part of the lines, and finding the room in it."""

import numpy as np

from hullgen.appendages import SECTION_AREA, naca_thickness
from hullgen.ballast import BallastSpace
from hullgen.canoe import LongKeel, split_keel
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section

_LAYERS = 10
_LEAST_LEFT = 0.2  # of the keel's height, when it is cut down
# Our assumptions.
_FOOT = 0.6  # a keel's thickness at its foot, over that at the garboards
_STERNPOST = 0.85  # of the NACA section's chord, where the keel ends: the rudder completes it
_MOST_THICKNESS = 0.6  # of the hull's half-breadth, for half of the keel
_SHARP = 1e-3  # of the chord: the gap between the stations at the sternpost
_BILGE = 0.7  # of the hull's depth under water: how high ballast may be stowed inside her


def with_long_keel(
    hull: Hull, x: float, bottom: float, root_chord: float, tip_chord: float, thickness: float
) -> Hull:
    """Return the lines with a keel faired into them, down to z = `bottom`.

    It leaves the hull at x and ends at an upright sternpost `root_chord` further aft. `thickness` is over that chord.
    """
    post, toe = x - root_chord, x - root_chord + min(tip_chord, (1.0 - _SHARP) * root_chord)
    if post <= hull.x[0] or x >= hull.x[-1]:
        raise DesignError(
            f"The keel would run from x = {post:.4g} to {x:.4g} m, but the hull runs from {hull.x[0]:.4g} to "
            f"{hull.x[-1]:.4g} m."
        )
    corners = np.array([post - _SHARP * root_chord, post, toe, x])
    apart = np.abs(hull.x[:, None] - corners).min(axis=1) > _SHARP * root_chord / 2.0
    sections = [each for each, kept in zip(hull.sections, apart, strict=True) if kept]
    sections = sorted([*sections, *map(hull.section_at, corners.tolist())], key=lambda each: each.x)
    forefoot = float(np.interp(x, hull.x, hull.profile))

    def with_keel(section: Section) -> Section:
        y, z = section.y, section.z
        if y.size == 1:
            return section
        foot = float(np.interp(section.x, [toe, x], [bottom, forefoot]))
        half = 0.0
        if post <= section.x < x and foot < z[0]:
            along = np.array(_STERNPOST * (x - section.x) / root_chord)
            half = min(thickness * root_chord / 2.0 * float(naca_thickness(along)), _MOST_THICKNESS * y.max())
        outer = max(int(np.argmax(y >= half)), 1)
        garboard = (
            float(np.interp(half, y[outer - 1 : outer + 1], z[outer - 1 : outer + 1])) if half else z[0]
        )
        # The points that the keel hides go down its side, so that every section keeps its number of them.
        up, foot = np.linspace(0.0, 1.0, outer + 1), foot if half else z[0]
        side_y, side_z = half * (_FOOT + (1.0 - _FOOT) * up), foot + (garboard - foot) * up
        knuckles: tuple[int, ...] = (1, outer + 1) if half else ()
        knuckles += tuple(index + 2 for index in section.knuckles if index >= outer)
        return Section(section.x, np.r_[0.0, side_y, y[outer:]], np.r_[foot, side_z, z[outer:]], knuckles)

    return Hull(tuple(map(with_keel, sections)), hull.waterline)


def long_keel_thickness(volume: float, area: float, root_chord: float) -> float:
    """Return about the `thickness` at which a keel of this lateral area has this volume."""
    return volume / (area * root_chord * SECTION_AREA / _STERNPOST * (1.0 + _FOOT) / 2.0)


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


def room_in_lines(hull: Hull, waterline: float, bilge: bool = False) -> BallastSpace | None:
    """Return the space in a keel that is part of the lines, if they have one, or else in her `bilge`."""
    keel = split_keel(hull, waterline)[1]
    if keel is None and bilge:
        top = hull.profile.min() + _BILGE * (waterline - hull.profile.min())
        return BallastSpace.of(hull.solid, _LAYERS, np.full(hull.solid.x.size, top))
    return long_keel_space(hull, waterline, keel) if keel else None
