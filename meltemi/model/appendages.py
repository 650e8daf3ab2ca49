"""Keel and rudders from their tables, placed on the hull."""

from dataclasses import replace

import numpy as np

from hullgen.appendages import BULB_CENTRE, Bulb, Foil, Keel
from hullgen.canoe import LongKeel
from hullgen.errors import DesignError
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics
from hullgen.long_keel import deepened
from hullgen.usual import (
    BULB_SLENDERNESS,
    DRAFT,
    KEEL_CHORD,
    KEEL_LEAD,
    LEAST_KEEL_SPAN,
    RUDDER_CHORD,
    RUDDER_SPAN,
    TAPER,
)
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import FoilTable, KeelTable, RudderTable
from meltemi.case.root import Case
from meltemi.model.mass import design_waterline


def with_deeper_keel(case: Case, hull: Hull) -> Hull:
    """Return the lines with `keel.extension` applied to their long keel."""
    if not (case.keel and case.keel.extension):
        return hull
    try:
        return deepened(hull, design_waterline(case, hull), case.keel.extension)
    except DesignError as error:
        raise InputError(str(error), "keel.extension") from None


def build_keel(table: KeelTable, bare: Hydrostatics, notes: Notes) -> Keel:
    """Hang the keel under the hull; `bare` is the hull alone at her design waterline."""
    waterline = bare.waterplane.level
    root, tip = _chords(table, "keel", KEEL_CHORD * bare.lwl, "14 % of the waterline", notes)
    x = notes.given_or(
        table.x,
        "keel.x",
        bare.lcb + KEEL_LEAD * bare.lwl + root / 2.0,
        "mid-chord 4 % of the waterline ahead of LCB",
    )
    root_z = _bottom(bare.hull, x - root / 2.0, 0.0, "keel.x")
    if table.draft is not None:
        span = table.draft - (waterline - root_z)
        if span <= 0.0:
            raise InputError(
                f"found {table.draft:g} m, but the hull alone draws {waterline - root_z:.3f} m there.",
                "keel.draft",
            )
    else:
        usual = max(DRAFT * bare.lwl - (waterline - root_z), LEAST_KEEL_SPAN * bare.lwl)
        span = notes.given_or(table.span, "keel.span", usual, "for a draft of 18 % of the waterline")
    fin = Foil(x, root_z, span, root, tip, *_section(table, "keel", notes))
    if table.bulb_diameter == 0.0 or not (table.bulb_diameter or table.bulb_length):
        return Keel(fin)
    slender = f"a bulb {BULB_SLENDERNESS} diameters long"
    diameter = notes.given_or(
        table.bulb_diameter, "keel.bulb_diameter", (table.bulb_length or 0.0) / BULB_SLENDERNESS, slender
    )
    length = notes.given_or(table.bulb_length, "keel.bulb_length", diameter * BULB_SLENDERNESS, slender)
    centre = float(fin.point(1.0, 0.5)[0]) + table.bulb_offset
    return Keel(fin, Bulb(centre + BULB_CENTRE * length, fin.tip_z + diameter / 2.0, length, diameter))


def build_rudders(
    table: RudderTable, bare: Hydrostatics, long_keel: LongKeel | None, notes: Notes
) -> tuple[Foil, ...]:
    """Hang the rudders under the stern, or one on the after edge of a keel that reaches that far."""
    waterline = bare.waterplane.level
    root, tip = _chords(table, "rudder", RUDDER_CHORD * bare.lwl, "5 % of the waterline", notes)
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
        z = _bottom(bare.hull, float(np.clip(x - root / 2.0, *bare.hull.x[[0, -1]])), y, "rudder.x")
        z = z if table.count == 2 else min(z, waterline)
    span = notes.given_or(table.span, "rudder.span", usual_span, "usual for her length and keel")
    blade = Foil(x, z, span, root, tip, *_section(table, "rudder", notes), root_y=y, cant=cant)
    return (blade, replace(blade, root_y=-y, cant=-cant)) if table.count == 2 else (blade,)


def _chords(table: FoilTable, name: str, usual: float, reason: str, notes: Notes) -> tuple[float, float]:
    tapered = f"a taper ratio of {TAPER}"
    if table.tip_chord is not None:
        usual, reason = table.tip_chord / TAPER, tapered
    root = notes.given_or(table.root_chord, f"{name}.root_chord", usual, reason)
    return root, notes.given_or(table.tip_chord, f"{name}.tip_chord", TAPER * root, tapered)


def _section(table: FoilTable, name: str, notes: Notes) -> tuple[float, float]:
    sweep = notes.given_or(table.sweep, f"{name}.sweep", 5.0, "usual")
    return float(np.radians(sweep)), notes.given_or(table.thickness, f"{name}.thickness", 0.12, "NACA 0012")


def _require_near(hull: Hull, x: float, reach: float, key: str) -> None:
    if not hull.x[0] - reach <= x <= hull.x[-1]:
        raise InputError(
            f"x = {x:.4g} m is off the hull, which runs from {hull.x[0]:.4g} to {hull.x[-1]:.4g} m.", key
        )


def _bottom(hull: Hull, x: float, y: float, key: str) -> float:
    """Return the z of the hull's underside at x, a distance y from the centreline."""
    _require_near(hull, x, 0.0, key)
    if y == 0.0:
        return float(np.interp(x, hull.x, hull.profile))
    section = hull.section_at(x)
    if y > section.y.max():
        raise InputError(
            f"found {y:.3g} m, but her half-breadth there is {section.y.max():.3g} m.", "rudder.y"
        )
    outer = int(np.argmax(section.y >= y))
    return float(np.interp(y, section.y[outer - 1 : outer + 1], section.z[outer - 1 : outer + 1]))
