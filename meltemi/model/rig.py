"""Masts and working sails from [rig], with whatever is missing in proportion to what is given."""

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
from meltemi.model.wardrobe import whole_wardrobe
from vpp.estimates.rig import (
    BOOM_CLEARANCE,
    BOOM_HEIGHT,
    FORETRIANGLE_ASPECT,
    LIKELY_SAIL_AREA,
    LONGEST_BASE,
    MAST_SLENDERNESS,
    MASTHEAD,
    OVERLAP,
    PLANS,
    ROACH_RANGE,
    TWO_MASTED_LENGTH,
    Plan,
)
from vpp.rig import Mast, Rig, RigType, Sail, SailKind, boomed_sail, girths_for_area, stayed_sail


@dataclass(frozen=True)
class _Boomed:
    luff: float
    foot: float
    boom: float
    area: float

    @property
    def head(self) -> float:
        return self.boom + self.luff


def build_rig(case: Case, yacht: Yacht, notes: Notes) -> Rig:
    """Step the masts of a prepared case on her hull, and bend on every sail."""
    table, lwl = case.rig, yacht.hydrostatics.lwl
    kind = RigType(table.type or _likely_type(table, yacht, notes))
    plan = PLANS[kind]
    sizes = ("main", "mast_height", "foretriangle", "jib", "mizzen_luff", "foresail_luff")
    guessed = not any(table.has(prefix) for prefix in sizes)
    if guessed:
        notes.warn("Her rig is a guess from her length and mass, and the polar depends on it: give [rig].")

    main = _main(table, plan, yacht, notes)
    second_name = {RigType.KETCH: "mizzen", RigType.YAWL: "mizzen", RigType.SCHOONER: "foresail"}.get(kind)
    second = _second(table, second_name, plan, main, notes) if second_name else None
    foremost = second if second and kind is RigType.SCHOONER else main
    height, base, jib_area = _foretriangle(table, plan.fractionality * foremost.head, yacht.hull.loa, notes)

    gap, stem = BOOM_CLEARANCE * lwl, float(yacht.hull.x[-1])
    if second and kind is RigType.SCHOONER:
        usual = stem - base if table.mast_x is None else table.mast_x + second.foot + gap
        second_x = notes.given_or(
            table.foresail_x, "rig.foresail_x", usual, "to suit the foretriangle and foresail"
        )
        main_x = notes.given_or(
            table.mast_x, "rig.mast_x", second_x - second.foot - gap, "clear of the fore boom"
        )
    else:
        main_x = notes.given_or(table.mast_x, "rig.mast_x", stem - base, "with the forestay at the stem head")
        second_x = max(main_x - main.foot - gap, float(yacht.hull.x[0]))
        if second:
            second_x = notes.given_or(table.mizzen_x, "rig.mizzen_x", second_x, "clear of the main boom")

    highest = max(main.head, height, table.spinnaker_hoist or 0.0) if foremost is main else main.head
    mainmast = _mainmast(table, yacht, main_x, highest, notes)
    masts = [mainmast]
    girths = (
        np.r_[main.foot, table.main_girths]
        if table.main_girths
        else girths_for_area(main.luff, main.foot, main.area)
    )
    sails: list[Sail] = [boomed_sail("main", SailKind.MAIN, mainmast, main.luff, main.boom, girths)]
    if second and second_name:
        tall = MASTHEAD * max(second.head, height if foremost is second else 0.0)
        mast = _step(
            yacht, second_x, tall, mainmast.diameter * tall / mainmast.height, f"rig.{second_name}_x"
        )
        if (second_x > main_x) != (foremost is second):
            place = "ahead of" if foremost is second else "abaft"
            raise InputError(
                f"found {second_x:.4g} m, but it must stand {place} the mainmast, at x = {main_x:.4g} m.",
                f"rig.{second_name}_x",
            )
        masts.insert(0 if foremost is second else 1, mast)
        girths = girths_for_area(second.luff, second.foot, second.area)
        sails.append(boomed_sail(second_name, SailKind(second_name), mast, second.luff, second.boom, girths))
    if jib_area:
        sails.append(stayed_sail("jib", SailKind.JIB, masts[0], height, base, jib_area))

    rig = whole_wardrobe(
        table, Rig(kind, tuple(masts), tuple(sails), height, base, table.stays), guessed, notes
    )
    ratio = rig.nominal_area / yacht.volume ** (2.0 / 3.0)
    if not LIKELY_SAIL_AREA[0] < ratio < LIKELY_SAIL_AREA[1]:
        notes.warn(
            f"Her sail area, {rig.nominal_area:.4g} m2, is {ratio:.3g} times her volume to the two thirds, where "
            "yachts have 12 to 40: check that [rig] is in metres."
        )
    return rig


def _likely_type(table: RigTable, yacht: Yacht, notes: Notes) -> str:
    if table.has("mizzen"):
        return notes.estimate("rig.type", "ketch", "she has a mizzen")
    if table.has("foresail"):
        return notes.estimate("rig.type", "schooner", "she has a foresail")
    if table.staysail_area:
        return notes.estimate("rig.type", "cutter", "she has a staysail")
    if not table.has("main") and yacht.hydrostatics.lwl > TWO_MASTED_LENGTH and yacht.long_keel:
        return notes.estimate("rig.type", "ketch", "usual for a large yacht with a long keel")
    return notes.estimate("rig.type", "sloop", "the commonest rig")


def _main(table: RigTable, plan: Plan, yacht: Yacht, notes: Notes) -> _Boomed:
    lwl = yacht.hydrostatics.lwl
    boom = notes.given_or(
        table.boom_height, "rig.boom_height", BOOM_HEIGHT * sqrt(lwl), "usual for her length"
    )
    full = (1.0 + plan.roach) / 2.0  # area over luff times foot
    second_luff = table.mizzen_luff or table.foresail_luff
    if table.main_area and table.main_foot:
        luff, reason = table.main_area / (full * table.main_foot), "from the mainsail's area and foot"
    elif table.mast_height:
        luff, reason = table.mast_height / MASTHEAD - boom, "to the masthead"
    elif table.foretriangle_height:
        head = table.foretriangle_height / plan.fractionality
        luff = (head - boom) / (plan.second_luff if plan is PLANS[RigType.SCHOONER] else 1.0)
        reason = "to suit the foretriangle"
    elif table.main_foot:
        luff, reason = plan.aspect * table.main_foot, f"{plan.aspect} times the foot"
    elif second_luff and not table.main_area:
        luff, reason = second_luff / plan.second_luff, "in proportion to her other mast"
    else:
        area = table.main_area or plan.area * lwl * yacht.volume ** (1.0 / 3.0)
        luff = sqrt(plan.aspect * area / full)
        reason = (
            f"{plan.aspect} times the foot"
            if table.main_area
            else "a usual sail area for her length and mass"
        )
    if table.main_luff is None and luff <= 0.0:
        raise InputError(
            f"The boom, {boom:.3g} m above the sheer, leaves no room for a mainsail.", "rig.boom_height"
        )
    luff = notes.given_or(table.main_luff, "rig.main_luff", luff, reason)
    usual = (
        (table.main_area / (full * luff), "from its area")
        if table.main_area
        else (luff / plan.aspect, "in proportion")
    )
    foot = notes.given_or(table.main_foot, "rig.main_foot", *usual)
    if table.main_girths:
        return _Boomed(luff, foot, boom, 0.0)
    roach = f"a roach of {plan.roach:.0%}" if plan.roach else "a triangle"
    area = notes.given_or(table.main_area, "rig.main_area", full * luff * foot, roach)
    return _checked("main", _Boomed(luff, foot, boom, area))


def _second(table: RigTable, name: str, plan: Plan, main: _Boomed, notes: Notes) -> _Boomed:
    """Return the mizzen or the foresail."""
    luff, foot, boom, area = (
        getattr(table, f"{name}_{part}") for part in ("luff", "foot", "boom_height", "area")
    )
    usual_luff, usual_foot = plan.second_luff * main.luff, plan.second_foot * main.foot
    if area:
        usual_luff = 2.0 * area / foot if foot else sqrt(2.0 * area * usual_luff / usual_foot)
    luff = notes.given_or(luff, f"rig.{name}_luff", usual_luff, "in proportion to the main")
    foot = notes.given_or(
        foot, f"rig.{name}_foot", 2.0 * area / luff if area else usual_foot, "in proportion"
    )
    boom = notes.given_or(boom, f"rig.{name}_boom_height", main.boom, "as the main boom")
    area = notes.given_or(area, f"rig.{name}_area", luff * foot / 2.0, "a triangle")
    return _checked(name, _Boomed(luff, foot, boom, area))


def _checked(name: str, sail: _Boomed) -> _Boomed:
    low, high = (share * sail.luff * sail.foot / 2.0 for share in ROACH_RANGE)
    if not low <= sail.area <= high:
        raise InputError(
            f"found {sail.area:g} m2, but with a luff of {sail.luff:.4g} m and a foot of {sail.foot:.4g} m the sail "
            f"has between {low:.4g} and {high:.4g} m2.",
            f"rig.{name}_area",
        )
    return sail


def _foretriangle(
    table: RigTable, usual_height: float, loa: float, notes: Notes
) -> tuple[float, float, float]:
    """Return I, J and the first jib's area."""
    height = notes.given_or(
        table.foretriangle_height, "rig.foretriangle_height", usual_height, "to suit the mast"
    )
    usual = height / FORETRIANGLE_ASPECT
    if table.jib_area:
        usual = 2.0 * table.jib_area / (OVERLAP * hypot(height, usual))
    elif table.jib_perpendicular:
        usual = table.jib_perpendicular / OVERLAP
    usual = min(usual, LONGEST_BASE * loa)
    base = notes.given_or(
        table.foretriangle_base, "rig.foretriangle_base", usual, "in proportion to jib and hull"
    )
    if table.jib_area is not None:
        return height, base, table.jib_area
    overlap = f"{OVERLAP:.0%} of the foretriangle's base"
    perpendicular = notes.given_or(table.jib_perpendicular, "rig.jib_perpendicular", OVERLAP * base, overlap)
    return height, base, hypot(height, base) * perpendicular / 2.0


def _mainmast(table: RigTable, yacht: Yacht, x: float, highest: float, notes: Notes) -> Mast:
    height = notes.given_or(
        table.mast_height, "rig.mast_height", MASTHEAD * highest, "just above the highest halyard"
    )
    if height < highest - 1e-6:
        raise InputError(
            f"found {height:g} m, but her sails reach {highest:.4g} m above the sheer.", "rig.mast_height"
        )
    slender = f"a mast {MAST_SLENDERNESS:.0f} diameters high"
    diameter = notes.given_or(table.mast_diameter, "rig.mast_diameter", height / MAST_SLENDERNESS, slender)
    return _step(yacht, x, height, diameter, "rig.mast_x")


def _step(yacht: Yacht, x: float, height: float, diameter: float, key: str) -> Mast:
    hull = yacht.hull
    if not hull.x[0] <= x <= hull.x[-1]:
        raise InputError(
            f"A mast at x = {x:.4g} m is off the hull, which runs from {hull.x[0]:.4g} to {hull.x[-1]:.4g} m.",
            key,
        )
    return Mast(x, float(np.interp(x, hull.x, hull.sheer)), height, diameter)
