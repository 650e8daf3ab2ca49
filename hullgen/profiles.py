"""Her outlines seen from the side and from astern, for drawings and for results."""

import numpy as np

from hullgen.appendages import Bulb, Foil
from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.yacht import Yacht


def hull_outline(hull: Hull) -> FloatArray:
    """Return the closed profile of the lines, rows x and z."""
    return np.array(
        [np.r_[hull.x, hull.x[::-1], hull.x[0]], np.r_[hull.profile, hull.sheer[::-1], hull.profile[0]]]
    )


def appendage_outlines(yacht: Yacht) -> list[FloatArray]:
    """Return the closed profile, rows x and z, of each part of the keel and of one rudder."""
    parts: list[Foil | Bulb | None] = []
    if keel := yacht.keel:
        parts += [keel.exposed_fin, keel.bulb, keel.board]
        if wing := keel.wing:  # seen end on, it is its root section
            parts.append(
                Bulb(wing.root_x, wing.root_z, wing.root_chord, wing.thickness_ratio * wing.root_chord)
            )
    return [part.outline for part in (*parts, *yacht.rudders[:1]) if part]


def end_view(yacht: Yacht) -> list[FloatArray]:
    """Return closed outlines, rows y and z, of the hull amidships and of the keel, a canting one swung."""
    section = yacht.hull.section_at(float(yacht.hull.x[[0, -1]].mean()))
    outlines = [np.array([np.r_[section.y, -section.y[::-1]], np.r_[section.z, section.z[::-1]]])]
    if (keel := yacht.keel) is None:
        return outlines
    cant = keel.swing.angle if keel.swing else 0.0
    turn, pin = (
        np.array([[np.cos(cant), -np.sin(cant)], [np.sin(cant), np.cos(cant)]]),
        [[0.0], [keel.fin.root_z]],
    )
    outlines += [turn @ (_end_on(part) - pin) + pin for part in keel.parts]
    return outlines + ([_end_on(keel.leeward_board)] if keel.leeward_board else [])


def _end_on(part: Foil | Bulb) -> FloatArray:
    if isinstance(part, Bulb):
        angle = np.linspace(0.0, 2.0 * np.pi, 25)
        return part.diameter / 2.0 * np.array([np.cos(angle), np.sin(angle)]) + [[part.axis_y], [part.axis_z]]
    along, side = np.array([0.0, 1.0, 1.0, 0.0, 0.0]), np.array([-0.5, -0.5, 0.5, 0.5, -0.5])
    across = side * part.thickness_ratio * part.chord(along)
    return part.point(along, 0.5)[1:] + np.outer([np.cos(part.cant), np.sin(part.cant)], across)
