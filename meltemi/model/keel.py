"""The keel from its table: what is faired into the lines, and what hangs below them."""

from dataclasses import replace

import numpy as np

from hullgen import usual
from hullgen.appendages import BULB_CENTRE, Bulb, Foil
from hullgen.canoe import split_keel
from hullgen.errors import DesignError
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.keel import Keel, Swing
from hullgen.long_keel import deepened, with_long_keel
from hullgen.water import Water
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable
from meltemi.case.root import Case
from meltemi.model.appendages import chords, section_of, underside
from meltemi.model.ballast import ballast_density
from meltemi.model.hull import build_hull
from meltemi.model.mass import design_waterline
from meltemi.model.unused import not_used

_LEAST_GAP = 2.0  # between the middles of twin keels, over their thickness: our assumption
_LEAST_STUB = 1.1  # the draft with the board up over the hull's own, below which there is no stub


def build_lines(case: Case, notes: Notes) -> Hull:
    """Return her lines, with whatever [keel] adds to them."""
    hull = build_hull(case, notes)
    if case.keel is None or not in_lines(case.keel):
        return hull
    return with_keel_in_lines(case.keel, hull, design_waterline(case, hull), notes)


def in_lines(table: KeelTable) -> tuple[float | None, ...]:
    """Return the figures by which a keel changes the lines; none if it leaves them alone."""
    if table.kind == "long":
        return (
            table.extension,
            table.draft,
            table.span,
            table.root_chord,
            table.tip_chord,
            table.thickness,
            table.x,
        )
    return (table.extension, table.raised_draft) if table.extension or table.raised_draft else ()


def with_keel_in_lines(table: KeelTable, hull: Hull, waterline: float, notes: Notes) -> Hull:
    """Fair a long keel or a centreboard's stub into the lines, or bring the one that they have to its draft."""
    own, bare, is_long = split_keel(hull, waterline)[1], hydrostatics(hull, waterline), table.kind == "long"
    draft, key = (table.draft, "keel.draft") if is_long else (table.raised_draft, "keel.raised_draft")
    if is_long and table.span:
        draft, key = table.span + (own.draft - own.span if own else bare.draft), "keel.span"
    if (
        own
        and is_long
        and (idle := [name for name in ("root_chord", "tip_chord", "thickness", "x") if getattr(table, name)])
    ):
        notes.warn(not_used([f"keel.{name}" for name in idle], "her lines already have a long keel"))
    try:
        if own and draft:
            hull = deepened(hull, waterline, draft - own.draft)
        elif own is None and is_long:
            hull = _with_long_keel(table, bare, draft, notes)
        elif draft and draft < bare.draft / _LEAST_STUB:
            raise DesignError(f"found {draft:g} m, but the hull alone draws {bare.draft:.3f} m.")
        elif draft and draft > _LEAST_STUB * bare.draft:
            chord = usual.STUB_CHORD * bare.lwl
            x = bare.lcb + usual.KEEL_LEAD * bare.lwl + chord / 2.0
            hull = with_long_keel(
                hull, x, waterline - draft, chord, usual.STUB_TAPER * chord, usual.STUB_THICKNESS
            )
        key = "keel.extension"
        return deepened(hull, waterline, table.extension) if table.extension else hull
    except DesignError as error:
        raise InputError(str(error), key) from None


def _with_long_keel(table: KeelTable, bare: Hydrostatics, draft: float | None, notes: Notes) -> Hull:
    least = bare.draft + usual.LEAST_KEEL_SPAN * bare.lwl
    draft = notes.given_or(
        draft, "keel.draft", max(usual.LONG_DRAFT * bare.lwl, least), "usual for a long keel"
    )
    if draft <= _LEAST_STUB * bare.draft:
        raise DesignError(f"She is to draw {draft:g} m, but the hull alone draws {bare.draft:.3f} m.")
    root = notes.given_or(
        table.root_chord, "keel.root_chord", usual.LONG_CHORD * bare.lwl, "usual for a long keel"
    )
    tip = notes.given_or(
        table.tip_chord, "keel.tip_chord", usual.LONG_TAPER * root, "with a cut-away forefoot"
    )
    thickness = notes.given_or(
        table.thickness, "keel.thickness", usual.LONG_THICKNESS, "usual for a long keel"
    )
    post = bare.waterline_aft + usual.STERNPOST * bare.lwl
    x = notes.given_or(table.x, "keel.x", post + root, "its sternpost just inside the waterline's after end")
    try:
        return with_long_keel(bare.hull, x, bare.waterplane.level - draft, root, tip, thickness)
    except DesignError as error:
        raise InputError(str(error), "keel.root_chord" if table.x is None else "keel.x") from None


def build_keel(table: KeelTable, bare: Hydrostatics, notes: Notes) -> Keel:
    """Hang the keel under the hull; `bare` is the hull alone at her design waterline."""
    fin = _fin(table, bare, notes)
    keel = Keel(fin, _bulb(table, fin, notes), lifts=table.kind == "centreboard")
    if table.kind == "wing":
        return replace(keel, wing=_wing(table, keel, bare.waterplane.level - fin.tip_z, notes))
    if table.kind == "canting":
        return replace(keel, board=_board(table, fin, bare, notes), swing=_swing(table, keel, bare, notes))
    return keel


def _fin(table: KeelTable, bare: Hydrostatics, notes: Notes) -> Foil:
    root, tip = chords(table, "keel", usual.KEEL_CHORD * bare.lwl, "14 % of the waterline", notes)
    usual_x = bare.lcb + usual.KEEL_LEAD * bare.lwl + root / 2.0
    x = notes.given_or(table.x, "keel.x", usual_x, "mid-chord 4 % of the waterline ahead of LCB")
    y = splay = 0.0
    if table.kind == "twin":
        y, splay = _pair(table, usual.TWIN_SPACING * bare.bwl, usual.TWIN_SPLAY, notes)
    root_z = underside(bare.hull, x - root / 2.0, y, "keel.x", "keel.spacing")
    depth = bare.waterplane.level - root_z
    if table.draft is not None:
        span = (table.draft - depth) / np.cos(splay)
        if span <= 0.0:
            raise InputError(
                f"found {table.draft:g} m, but the hull alone draws {depth:.3f} m there.", "keel.draft"
            )
    else:
        share = usual.TWIN_DRAFT if y else usual.DRAFT
        likely = max(share * bare.lwl - depth, usual.LEAST_KEEL_SPAN * bare.lwl)
        span = notes.given_or(
            table.span, "keel.span", likely, f"for a draft of {100 * share:.0f} % of the waterline"
        )
    fin = Foil(x, root_z, float(span), root, tip, *section_of(table, "keel", notes), root_y=y, cant=splay)
    gap = 2.0 * min(y, float(fin.point(1.0, 0.5)[1]))
    if y and gap < (least := _LEAST_GAP * max(fin.thickness_ratio * root, table.bulb_diameter or 0.0)):
        raise InputError(
            f"Her twin keels come within {gap:.2g} m of each other, and need {least:.2g} m.", "keel.spacing"
        )
    return fin


def _pair(table: KeelTable, spacing: float, splay: float, notes: Notes) -> tuple[float, float]:
    """Return the y and the outward slant of the port one."""
    spacing = notes.given_or(table.spacing, "keel.spacing", spacing, "usual for her waterline beam")
    return spacing / 2.0, float(
        np.radians(notes.given_or(table.splay, "keel.splay", splay, "usual for a pair"))
    )


def _bulb(table: KeelTable, fin: Foil, notes: Notes) -> Bulb | None:
    if table.bulb_diameter == 0.0 or not (table.bulb_diameter or table.bulb_length):
        return None
    slender = f"a bulb {usual.BULB_SLENDERNESS} diameters long"
    diameter = notes.given_or(
        table.bulb_diameter,
        "keel.bulb_diameter",
        (table.bulb_length or 0.0) / usual.BULB_SLENDERNESS,
        slender,
    )
    length = notes.given_or(table.bulb_length, "keel.bulb_length", diameter * usual.BULB_SLENDERNESS, slender)
    centre = float(fin.point(1.0, 0.5)[0]) + table.bulb_offset
    y = float(fin.point(1.0 - diameter / 2.0 / fin.span, 0.5)[1])
    return Bulb(centre + BULB_CENTRE * length, fin.tip_z + diameter / 2.0, length, diameter, y)


def _wing(table: KeelTable, keel: Keel, draft: float, notes: Notes) -> Foil:
    fin, bulb = keel.fin, keel.bulb
    width = notes.given_or(table.wing_span, "keel.wing_span", usual.WING_SPAN * draft, "half her draft")
    chord = notes.given_or(
        table.wing_chord, "keel.wing_chord", usual.WING_CHORD * fin.tip_chord, "usual for the fin"
    )
    hidden = bulb.diameter if bulb else fin.thickness_ratio * fin.tip_chord
    if width <= hidden:
        raise InputError(f"found {width:g} m, but the keel is {hidden:.3g} m thick there.", "keel.wing_span")
    root = 2.0 * chord / (1.0 + usual.TAPER)
    z = bulb.axis_z if bulb else fin.tip_z + usual.WING_THICKNESS * root / 2.0
    x, span = float(fin.point(1.0, 1.0)[0]) + root, (width - hidden) / 2.0
    return Foil(x, z, span, root, usual.TAPER * root, 0.0, usual.WING_THICKNESS, hidden / 2.0, np.pi / 2.0)


def _board(table: KeelTable, fin: Foil, bare: Hydrostatics, notes: Notes) -> Foil | None:
    count = notes.given_or(table.boards, "keel.boards", 2, "daggerboards, as most canting keels have")
    if not count:
        return None
    span = notes.given_or(
        table.board_span, "keel.board_span", usual.BOARD_SPAN * fin.span, "usual for her keel"
    )
    chord = notes.given_or(
        table.board_chord, "keel.board_chord", usual.BOARD_CHORD * bare.lwl, "usual for her length"
    )
    y, splay = (
        _pair(table, usual.BOARD_SPACING * bare.bwl, usual.BOARD_SPLAY, notes) if count == 2 else (0.0, 0.0)
    )
    x = min(fin.root_x + (2.0 if y else 4.0) * chord, bare.waterline_fore)
    z = underside(bare.hull, x - chord / 2.0, y, "keel.x", "keel.spacing")
    return Foil(x, z, span, chord, chord, root_y=y, cant=splay)


def _swing(table: KeelTable, keel: Keel, bare: Hydrostatics, notes: Notes) -> Swing:
    angle = notes.given_or(table.cant, "keel.cant", usual.CANT, "usual")
    mass = table.ballast
    if mass is None:
        mass = usual.BALLAST_RATIO * Water.density * bare.volume
        notes.warn("The mass of her canting keel is a guess, and her power depends on it: give keel.ballast.")
    z = keel.bulb.axis_z if keel.bulb else keel.fin.root_z - usual.BULB_DEPTH * keel.fin.span
    lever = keel.fin.root_z - (z if table.ballast_z is None else table.ballast_z)
    return Swing.of(float(np.radians(angle)), mass, ballast_density(table, notes), lever)
