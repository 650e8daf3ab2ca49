"""The keel and rudders that are drawn in her file, spelt out into [keel] and [rudder]."""

from typing import Any

import numpy as np

from hullgen.appendages import Foil
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.part_shapes import keel_of, rudder_of
from hullgen.parts import Part, Parted
from hullgen.usual import highest_vcg
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable, RudderTable
from meltemi.case.root import Case
from meltemi.model.certificate import complete_case
from meltemi.model.hull import build_parted, parts_rule
from meltemi.model.mass import design_waterline

# Our assumptions.
_FEWEST_STATIONS = 3  # through a keel, to tell its outline
_SAME_DRAFT = 0.04  # a certificate's draft is that of her lightest trim, so it is a little less


def with_drawn_parts(given: Case, case: Case, notes: Notes) -> Case:
    """Return `case` with the sizes of her drawn keel and rudders, but for those that the user has `given`."""
    if not (case.hull and case.hull.file) or parts_rule(case) == "replace":
        return case
    boat = build_parted(case, notes)
    if not boat.parts:
        return case
    values: dict[str, Any] = {}
    keel, rudder = boat.part("keel"), boat.part("rudder")
    names = [part_name(part, boat) for part in boat.parts if part.kind != "gear"]
    notes.estimate(
        "hull.parts", ", ".join(names) or "none", "found in her file, as the hull report draws them"
    )
    for part in (each for each in boat.parts if each.kind == "gear"):
        notes.warn(
            f"Something that hangs at x = {part.centre_x:.3g} m, with a profile of {part.area:.2g} m2, was taken for "
            "neither her keel nor her rudder, and is left out. The hull report draws it; hull.parts overrides this."
        )
    if keel:
        values |= _keel_values(given.keel or KeelTable(), keel_of(keel, boat.hull), notes)
        _doubt_keel(given, case, boat, keel, notes)
    if rudder:
        blade = rudder_of(rudder, boat.hull, design_waterline(case, boat.hull))
        values |= _rudder_values(given.rudder or RudderTable(), blade, notes)
    if keel and boat.part("skeg") and case.propeller.type is None:  # or she might pass for a long-keeler
        values["propeller.type"] = notes.estimate("propeller.type", "folding", "usual with a fin keel")
    if keel and given.certificate:
        values |= _rated_centre(given, case, boat, notes)
    return case.with_values(values)


def _rated_centre(given: Case, case: Case, boat: Parted, notes: Notes) -> dict[str, float]:
    """Put G as high above the water as it is on a rated boat of her size, unless the case says more of it."""
    if (
        case.mass.vcg is not None
        or case.weight
        or case.weights
        or (given.keel and given.keel.ballast is not None)
    ):
        return {}
    like_her = dict.fromkeys(("hull", "keel", "rudder", "certificate.stability_index"))
    try:
        rated = given.with_values(
            like_her | {"certificate.loa": boat.hull.loa, "certificate.beam": boat.hull.beam}
        )
        height = complete_case(rated, Notes()).mass.vcg or 0.0
    except InputError:  # she is unlike any rated boat
        return {}
    afloat = hydrostatics(boat.hull, design_waterline(case, boat.hull))
    vcg = min(afloat.waterplane.level + height, highest_vcg(afloat))
    notes.warn("The height of G is a guess, and stability, heel and roll depend on it: give mass.vcg.")
    return {"mass.vcg": notes.estimate("mass.vcg", vcg, "usual on a rated boat of her size, crew aboard")}


def part_name(part: Part, boat: Parted) -> str:
    """Return what a designer would call it."""
    if part.kind == "keel":
        keel = keel_of(part, boat.hull)
        if part.is_pair:
            return "twin keels with bulbs" if keel.bulb else "twin keels"
        return "wing keel" if keel.wing else "fin and bulb" if keel.bulb else "fin"
    if part.kind == "rudder":
        hung = "transom-hung " if part.centre_x < boat.hull.x[0] else ""
        return f"twin {hung}rudders" if part.is_pair else f"{hung}rudder"
    return "gear, left out" if part.kind == "gear" else part.kind


def foil_keys(foil: Foil) -> dict[str, float]:
    """Return the keys that [keel] and [rudder] have in common."""
    keys = {"x": foil.root_x, "span": foil.span, "root_chord": foil.root_chord, "tip_chord": foil.tip_chord}
    keys |= {"sweep": np.degrees(foil.sweep), "thickness": foil.thickness_ratio}
    return {name: float(value) for name, value in keys.items()}


def _keel_values(table: KeelTable, keel: Keel, notes: Notes) -> dict[str, Any]:
    fin, bulb, wing = keel.fin, keel.bulb, keel.wing
    drawn = "twin" if fin.root_y else "wing" if wing else "fin"
    kind = table.kind or drawn
    if kind == "long" or (kind == "twin") != (drawn == "twin"):
        notes.warn(
            f'The {drawn} keel in her file is taken off, for the keel of type = "{kind}" that the case gives.'
        )
        return {}
    keys: dict[str, Any] = foil_keys(fin) | ({} if table.kind else {"type": kind})
    if kind == "twin":
        keys |= {"spacing": 2.0 * fin.root_y, "splay": float(np.degrees(fin.cant).clip(-20.0, 40.0))}
    if bulb and kind != "centreboard" and table.bulb_diameter != 0.0:
        offset = bulb.centre[0] - float(fin.point(1.0, 0.5)[0])
        keys |= {"bulb_length": bulb.length, "bulb_diameter": bulb.diameter, "bulb_offset": offset}
    if wing and kind == "wing":
        keys |= {"wing_span": float(2.0 * (wing.span + wing.root_y)), "wing_chord": wing.mean_chord}
    if table.draft is not None:
        keys["span"] = None
    return {
        f"keel.{name}": value for name, value in (keys | {"draft": None}).items() if not _has(table, name)
    }


def _rudder_values(table: RudderTable, blade: Foil, notes: Notes) -> dict[str, Any]:
    count = 2 if blade.root_y else 1
    if _has(table, "count") and table.count != count:
        notes.warn(f"rudder.count is {table.count}, so the {count} in her file gave way to [rudder].")
        return {}
    keys: dict[str, Any] = foil_keys(blade) | {"count": count}
    if table.x is None and table.y is None:  # a blade that is moved finds the hull again
        keys["z"] = blade.root_z
    if count == 2:
        keys |= {"y": blade.root_y, "cant": float(np.degrees(blade.cant).clip(0.0, 45.0))}
    return {f"rudder.{name}": value for name, value in keys.items() if not _has(table, name)}


def _has(table: KeelTable | RudderTable, name: str) -> bool:
    return name in table.model_fields_set and getattr(table, name) is not None


def _doubt_keel(given: Case, case: Case, boat: Parted, keel: Part, notes: Notes) -> None:
    if (count := int(keel.thickness.any(axis=1).sum())) < _FEWEST_STATIONS:
        notes.warn(
            f"Her keel is cut by only {count} of the file's stations, so its outline is a guess: give "
            "keel.root_chord, keel.tip_chord and keel.x."
        )
    stated = case.keel.draft if case.keel and not (given.keel and given.keel.draft) else None
    if stated and abs((draft := design_waterline(case, boat.hull) - keel.tip_z) / stated - 1.0) > _SAME_DRAFT:
        notes.warn(
            f"Her certificate gives a draft of {stated:.3g} m, but the keel in her file, which is used, draws about "
            f"{draft:.3g} m. Are they of the same boat?"
        )
