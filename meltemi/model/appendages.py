"""Rudders from their table, and the placing of any foil on the hull."""

import numpy as np

from hullgen.appendages import Foil
from hullgen.canoe import LongKeel
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics
from hullgen.usual import (
    RUDDER_CHORD,
    RUDDER_SPAN,
    TAPER,
)
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import FoilTable, RudderTable


def build_rudders(
    table: RudderTable,
    bare: Hydrostatics,
    long_keel: LongKeel | None,
    notes: Notes,
    draft: float | None = None,
) -> tuple[Foil, ...]:
    """Hang the rudders under the stern, or one on the after edge of a keel that reaches that far.

    One whose span is guessed draws no more than `draft`.
    """
    waterline = bare.waterplane.level
    root, tip = chords(table, "rudder", RUDDER_CHORD * bare.lwl, "5 % of the waterline", notes)
    usual_x, where = bare.waterline_aft + 0.02 * bare.lwl + root, "just inside the waterline's after end"
    usual_span = RUDDER_SPAN * bare.lwl
    if long_keel and table.count == 1:
        sternpost = float(long_keel.x[np.argmax(long_keel.bottom_depth > long_keel.draft / 2.0)])
        if sternpost < usual_x + root:
            usual_x, where, usual_span = sternpost, "on the sternpost", 0.85 * long_keel.draft
    x = notes.given_or(table.x, "rudder.x", usual_x, where)
    y = cant = 0.0
    if table.count == 2:
        y = notes.given_or(table.y, "rudder.y", 0.25 * bare.bwl, "a quarter of the waterline beam")
        cant = np.radians(notes.given_or(table.cant, "rudder.cant", 15.0, "usual for a pair"))
    if table.z is not None:
        z = table.z
    else:
        _require_near(bare.hull, x, root, "rudder.x")
        z = underside(bare.hull, float(np.clip(x - root / 2.0, *bare.hull.x[[0, -1]])), y, "rudder.x")
        z = z if table.count == 2 else min(z, waterline)
    if draft and draft > waterline - z:
        usual_span = min(usual_span, draft - (waterline - z))
    span = notes.given_or(table.span, "rudder.span", usual_span, "usual for her length and keel")
    blade = Foil(x, z, span, root, tip, *section_of(table, "rudder", notes), root_y=y, cant=cant)
    return (blade, blade.mirrored) if table.count == 2 else (blade,)


def chords(table: FoilTable, name: str, usual: float, reason: str, notes: Notes) -> tuple[float, float]:
    tapered = f"a taper ratio of {TAPER}"
    if table.tip_chord is not None:
        usual, reason = table.tip_chord / TAPER, tapered
    root = notes.given_or(table.root_chord, f"{name}.root_chord", usual, reason)
    return root, notes.given_or(table.tip_chord, f"{name}.tip_chord", TAPER * root, tapered)


def section_of(table: FoilTable, name: str, notes: Notes) -> tuple[float, float]:
    sweep = notes.given_or(table.sweep, f"{name}.sweep", 5.0, "usual")
    return float(np.radians(sweep)), notes.given_or(table.thickness, f"{name}.thickness", 0.12, "NACA 0012")


def _require_near(hull: Hull, x: float, reach: float, key: str) -> None:
    if not hull.x[0] - reach <= x <= hull.x[-1]:
        raise InputError(
            f"x = {x:.4g} m is off the hull, which runs from {hull.x[0]:.4g} to {hull.x[-1]:.4g} m.", key
        )


def underside(hull: Hull, x: float, y: float, key: str, y_key: str = "rudder.y") -> float:
    """Return the z of the hull's underside at x, a distance y from the centreline."""
    _require_near(hull, x, 0.0, key)
    if y == 0.0:
        return float(np.interp(x, hull.x, hull.profile))
    section = hull.section_at(x)
    if y > section.y.max():
        raise InputError(
            f"it puts a root {y:.3g} m from the centreline, but her half-breadth there is {section.y.max():.3g} m.",
            y_key,
        )
    outer = int(np.argmax(section.y >= y))
    return float(np.interp(y, section.y[outer - 1 : outer + 1], section.z[outer - 1 : outer + 1]))
