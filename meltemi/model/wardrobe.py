"""The sails beyond the working ones, from their areas or the sailmaker's measurements."""

from dataclasses import replace
from math import hypot, sqrt

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import suggestion
from meltemi.base.units import KNOT
from meltemi.case.rig import RigTable, SailTable
from vpp.estimates.rig import (
    BOWSPRIT,
    INNER_STAY,
    SPINNAKER_AREA,
    STAYSAIL_AREA,
)
from vpp.rig import (
    SPINNAKERS,
    Rig,
    RigType,
    Sail,
    SailCoefficients,
    SailKind,
    headsail_area,
    mizzen_staysail_area,
    spinnaker,
    spinnaker_area,
    stayed_sail,
)


def whole_wardrobe(table: RigTable, rig: Rig, guessed: bool, notes: Notes) -> Rig:
    """Return a rig of working sails with all her others. A `guessed` sloop or cutter gets a spinnaker."""
    mast, height, base = rig.masts[0], rig.foretriangle_height, rig.foretriangle_base
    sails = list(rig.sails)
    staysail = table.staysail_area
    if staysail is None and rig.type is RigType.CUTTER:
        usual = STAYSAIL_AREA * height * base / 2.0
        staysail = notes.estimate("rig.staysail_area", usual, f"{STAYSAIL_AREA:.0%} of the foretriangle")
    if staysail:
        sails.append(
            stayed_sail("staysail", SailKind.STAYSAIL, mast, INNER_STAY * height, INNER_STAY * base, staysail)
        )

    symmetric, hoist = table.spinnaker_area, table.spinnaker_hoist or (height + mast.height) / 2.0
    if (
        symmetric is None
        and table.asymmetric_area is None
        and not any(each.kind in SPINNAKERS for each in table.sail)
    ):
        if guessed and len(rig.masts) == 1:
            symmetric = notes.estimate(
                "rig.spinnaker_area", SPINNAKER_AREA * hoist * base, "to suit the foretriangle"
            )
        else:
            notes.estimate("rig.spinnaker_area", 0.0, "none is given, so she runs under her working sails")
    if (symmetric or table.asymmetric_area) and table.spinnaker_hoist is None:
        notes.estimate("rig.spinnaker_hoist", hoist, "between the forestay and the masthead")
    if symmetric:
        sails.append(spinnaker("spinnaker", SailKind.SYMMETRIC, mast, hoist, base, symmetric))
    if table.asymmetric_area:
        sails.append(
            spinnaker("asymmetric", SailKind.ASYMMETRIC, mast, hoist, BOWSPRIT * base, table.asymmetric_area)
        )

    for index, entry in enumerate(table.sail):
        if any(sail.name == entry.name for sail in sails):
            raise InputError(f"She already has a sail called '{entry.name}'.", f"rig.sail.{index}.name")
        sails.append(_sail(entry, f"rig.sail.{index}", rig, hoist, notes))
    return replace(rig, sails=_with_own_coefficients(table, sails))


def _sail(entry: SailTable, key: str, rig: Rig, spinnaker_hoist: float, notes: Notes) -> Sail:
    kind, area = SailKind(entry.kind), _area(entry)
    mast, height, base = rig.masts[0], rig.foretriangle_height, rig.foretriangle_base
    if kind is SailKind.MIZZEN_STAYSAIL:
        if len(rig.masts) < 2:
            raise InputError(
                f"A {rig.type} has no second mast on which to set '{entry.name}'.", f"{key}.kind"
            )
        mast = rig.masts[1]
        hoist, tack = mast.height, 0.8 * (rig.masts[0].x - mast.x)
    elif kind is SailKind.JIB:
        # A small jib is short in the luff as well as in the foot.
        share = entry.luff / hypot(height, base) if entry.luff else sqrt(sqrt(2.0 * area / (height * base)))
        hoist, tack = min(share, 1.0) * height, base
    else:
        hoist = spinnaker_hoist
        tack = base if kind in (SailKind.SYMMETRIC, SailKind.ASYMMETRIC_POLE) else BOWSPRIT * base
    hoist = notes.given_or(entry.hoist, f"{key}.hoist", hoist, f"for '{entry.name}', to suit the mast")
    tack = notes.given_or(
        entry.tack, f"{key}.tack", tack, f"for '{entry.name}'; only the yaw balance uses it"
    )
    if hoist > mast.height + 1e-6:
        raise InputError(
            f"found {hoist:g} m, but the mast is {mast.height:.4g} m high: check it, or give rig.mast_height.",
            f"{key}.hoist",
        )
    sail = (spinnaker if kind in SPINNAKERS else stayed_sail)(entry.name, kind, mast, hoist, tack, area)
    return replace(sail, greatest_wind=entry.max_wind * KNOT) if entry.max_wind else sail


def _area(entry: SailTable) -> float:
    if entry.area:
        return entry.area
    luff, foot, half_width = entry.luff or 0.0, entry.foot or 0.0, entry.half_width or 0.0
    if entry.perpendicular:
        return headsail_area(luff, entry.perpendicular, entry.girths)
    if entry.kind == "mizzen_staysail":
        return mizzen_staysail_area(luff, foot, half_width)
    return spinnaker_area(luff, entry.leech or luff, foot, half_width)


def _with_own_coefficients(table: RigTable, sails: list[Sail]) -> tuple[Sail, ...]:
    named = {sail.name: sail for sail in sails}
    for index, entry in enumerate(table.coefficients):
        key = f"rig.coefficients.{index}.sail"
        if entry.sail not in named:
            raise InputError(f"She has no sail called '{entry.sail}'. {suggestion(entry.sail, named)}", key)
        if named[entry.sail].coefficients:
            raise InputError(f"The coefficients of '{entry.sail}' are given twice.", key)
        own = SailCoefficients(
            np.radians(entry.angles), np.array(entry.lift), np.array(entry.drag), entry.quadratic_drag
        )
        named[entry.sail] = replace(named[entry.sail], coefficients=own)
    return tuple(named.values())
