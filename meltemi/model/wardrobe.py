"""The sails beyond the working ones, from their areas or the sailmaker's measurements."""

from dataclasses import replace
from math import hypot, sqrt

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import suggestion
from meltemi.base.units import KNOT
from meltemi.case.rig import RigTable, SailTable
from meltemi.case.root import Case
from meltemi.model.style import by_style
from vpp.estimates.rig import (
    ASYMMETRIC_HOIST,
    BOWSPRIT,
    INNER_STAY,
    SPINNAKER_AREA,
    STAYSAIL_AREA,
    SYMMETRIC_HOIST,
)
from vpp.rig import SPINNAKERS, Rig, RigType, Sail, SailCoefficients, SailKind, spinnaker, stayed_sail
from vpp.rig_areas import headsail_area, mizzen_staysail_area, spinnaker_area


def whole_wardrobe(case: Case, rig: Rig, likely: SailKind | None, notes: Notes) -> Rig:
    """Return a rig of working sails with all her others. `likely` is her spinnaker, if the case is silent."""
    mast, height, base = rig.masts[0], rig.foretriangle_height, rig.foretriangle_base
    table, sails = case.rig, list(rig.sails)
    staysail = table.staysail_area
    if staysail is None and rig.type is RigType.CUTTER:
        usual = STAYSAIL_AREA * height * base / 2.0
        staysail = notes.estimate("rig.staysail_area", usual, f"{STAYSAIL_AREA:.0%} of the foretriangle")
    if staysail:
        sails.append(
            stayed_sail("staysail", SailKind.STAYSAIL, mast, INNER_STAY * height, INNER_STAY * base, staysail)
        )

    sails += [
        _up_to(sail, by_style(case, table.spinnaker_max_wind, "rig.spinnaker_max_wind", notes))
        for sail in _spinnakers(table, rig, likely, notes)
    ]
    for index, entry in enumerate(table.sail):
        if any(sail.name == entry.name for sail in sails):
            raise InputError(f"She already has a sail called '{entry.name}'.", f"rig.sail.{index}.name")
        key, wind = f"rig.sail.{index}", entry.max_wind
        if entry.kind != "jib":
            wind = by_style(case, wind, f"{key}.max_wind", notes)
        sails.append(_up_to(_sail(entry, key, rig, table.spinnaker_hoist, notes), wind))
    poled = any(sail.kind in (SailKind.SYMMETRIC, SailKind.ASYMMETRIC_POLE) for sail in sails)
    pole = notes.given_or(
        table.pole, "rig.pole", poled, "for her spinnaker" if poled else "none of her sails needs one"
    )
    return replace(rig, pole=pole, sails=_with_own_coefficients(table, sails))


def _sail(entry: SailTable, key: str, rig: Rig, spinnaker_hoist: float | None, notes: Notes) -> Sail:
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
        hoist = spinnaker_hoist or _usual_hoist(rig, kind is SailKind.SYMMETRIC)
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
    return replace(sail, girth=_girth(entry))


def _up_to(sail: Sail, knots: float | None) -> Sail:
    return replace(sail, greatest_wind=knots * KNOT) if knots else sail


def _girth(entry: SailTable) -> float | None:
    if entry.half_width and entry.foot:
        return entry.half_width / entry.foot
    return entry.girths[1] / entry.perpendicular if entry.girths and entry.perpendicular else entry.girth


def _usual_hoist(rig: Rig, symmetric: bool) -> float:
    share = SYMMETRIC_HOIST if symmetric else ASYMMETRIC_HOIST
    return rig.foretriangle_height + share * (rig.masts[0].height - rig.foretriangle_height)


def _spinnakers(table: RigTable, rig: Rig, likely: SailKind | None, notes: Notes) -> list[Sail]:
    """Return those that [rig] gives by area, or else the one that is guessed."""
    mast, base = rig.masts[0], rig.foretriangle_base
    areas = {"spinnaker": table.spinnaker_area, "asymmetric": table.asymmetric_area}
    silent = set(areas.values()) == {None} and not any(each.kind in SPINNAKERS for each in table.sail)
    if silent and likely is None:
        notes.estimate("rig.spinnaker_area", 0.0, "unusual on her kind, so she runs under her working sails")
    if not (likely if silent else any(areas.values())):
        return []
    symmetric = likely is SailKind.SYMMETRIC if silent else not table.asymmetric_area
    usual = _usual_hoist(rig, symmetric)
    hoist = notes.given_or(
        table.spinnaker_hoist, "rig.spinnaker_hoist", usual, "between forestay and masthead"
    )
    if silent:
        name = "spinnaker" if symmetric else "asymmetric"
        areas[name] = notes.estimate(
            f"rig.{name}_area", SPINNAKER_AREA * hoist * base, "to suit the foretriangle"
        )
        notes.warn(f"She is given a guessed spinnaker: give rig.{name}_area, or 0 for none.")
    kinds = {"spinnaker": (SailKind.SYMMETRIC, base), "asymmetric": (SailKind.ASYMMETRIC, BOWSPRIT * base)}
    return [
        spinnaker(name, kind, mast, hoist, tack, area)
        for name, (kind, tack) in kinds.items()
        if (area := areas[name])
    ]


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
