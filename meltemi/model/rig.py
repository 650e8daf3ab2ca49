"""Masts and working sails from [rig], with whatever is missing in proportion to what is given."""

from math import hypot

import numpy as np

from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
from meltemi.model.boomed_sails import mainsail, second_sail
from meltemi.model.wardrobe import whole_wardrobe
from vpp.estimates.certificate import FIRST_ASYMMETRIC
from vpp.estimates.rig import (
    BOOM_CLEARANCE,
    CAT_MAST,
    FORETRIANGLE_ASPECT,
    LIKELY_SAIL_AREA,
    LONGEST_BASE,
    MAST_SLENDERNESS,
    MASTHEAD,
    OVERLAP,
    PLANS,
    TWO_MASTED_LENGTH,
    is_motor_sailer,
)
from vpp.long_keel import runs_aft
from vpp.rig import Mast, Rig, RigType, SailKind, stayed_sail


def build_rig(case: Case, yacht: Yacht, notes: Notes) -> Rig:
    """Step the masts of a prepared case on her hull, and bend on every sail."""
    table, lwl = case.rig, yacht.hydrostatics.lwl
    kind = RigType(table.type or _likely_type(table, yacht, notes))
    plan = PLANS[kind]
    sizes = ("main", "mast_height", "foretriangle", "jib", "mizzen_luff", "foresail_luff")
    if not any(table.has(prefix) for prefix in sizes):
        notes.warn("Her rig is a guess from her length and mass, and the polar depends on it: give [rig].")

    main = mainsail(table, kind, yacht, notes)
    second_name = {RigType.KETCH: "mizzen", RigType.YAWL: "mizzen", RigType.SCHOONER: "foresail"}.get(kind)
    second = second_sail(table, second_name, plan, main, notes) if second_name else None
    foremost = second if second and kind is RigType.SCHOONER else main
    if kind is RigType.CAT:
        height, base, jib_area = main.head, CAT_MAST * yacht.hull.loa, 0.0
    else:
        height, base, jib_area = _foretriangle(
            table, plan.fractionality * foremost.head, yacht.hull.loa, notes
        )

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
        main_x = notes.given_or(
            table.mast_x,
            "rig.mast_x",
            stem - base,
            "in the bow" if kind is RigType.CAT else "with the forestay at the stem head",
        )
        second_x = max(main_x - main.foot - gap, float(yacht.hull.x[0]))
        if second:
            second_x = notes.given_or(table.mizzen_x, "rig.mizzen_x", second_x, "clear of the main boom")

    highest = max(main.head, height, table.spinnaker_hoist or 0.0) if foremost is main else main.head
    mainmast = _mainmast(table, yacht, main_x, highest, notes)
    masts = [mainmast]
    sails = [main.on(mainmast)]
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
        sails.append(second.on(mast))
    if jib_area:
        sails.append(stayed_sail("jib", SailKind.JIB, masts[0], height, base, jib_area))

    working = Rig(
        kind,
        tuple(masts),
        tuple(sails),
        height,
        base,
        table.stays,
        False,
        table.jib_furler,
        table.main_furler,
    )
    rig = whole_wardrobe(case, working, _likely_spinnaker(case, kind, yacht), notes)
    ratio = rig.nominal_area / yacht.volume ** (2.0 / 3.0)
    if not LIKELY_SAIL_AREA[0] < ratio < LIKELY_SAIL_AREA[1]:
        notes.warn(
            f"Her sail area, {rig.nominal_area:.4g} m2, is {ratio:.3g} times her volume to the two thirds, where "
            "yachts have 12 to 40: check that [rig] is in metres."
        )
    return rig


def _likely_spinnaker(case: Case, kind: RigType, yacht: Yacht) -> SailKind | None:
    """Return the kind that she is taken to carry if the case is silent."""
    if kind is RigType.CAT or (case.certificate is None and is_motor_sailer(yacht)):
        return None
    year = case.certificate.year if case.certificate else None
    return SailKind.ASYMMETRIC if (year or 0) >= FIRST_ASYMMETRIC else SailKind.SYMMETRIC


def _likely_type(table: RigTable, yacht: Yacht, notes: Notes) -> str:
    if table.has("mizzen"):
        return notes.estimate("rig.type", "ketch", "she has a mizzen")
    if table.has("foresail"):
        return notes.estimate("rig.type", "schooner", "she has a foresail")
    if table.staysail_area:
        return notes.estimate("rig.type", "cutter", "she has a staysail")
    if not table.has("main") and yacht.hydrostatics.lwl > TWO_MASTED_LENGTH and runs_aft(yacht) > 0.5:
        return notes.estimate("rig.type", "ketch", "usual for a large yacht with a long keel")
    return notes.estimate("rig.type", "sloop", "the commonest rig")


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
