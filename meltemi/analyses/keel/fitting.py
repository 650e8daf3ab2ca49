"""Fitting a changed keel to the present yacht, and writing her out as a case."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, get_args

import numpy as np

from hullgen.appendages import Foil
from hullgen.canoe import split_keel
from hullgen.errors import DesignError
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.keel_structure import WALL_DENSITIES
from hullgen.refit import KeelBody, Refit, Unballasted, refit
from hullgen.usual import WALLS
from hullgen.weights import Weight
from meltemi.analyses.keel.changes import changed_table, new_type, sized
from meltemi.analyses.keel.present import ExactNotes, Present
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable
from meltemi.case.redesign import Hold
from meltemi.case.root import Case, Guessed
from meltemi.model.appendages import build_rudders
from meltemi.model.ballast import ballast_room, build_keel_body
from meltemi.model.hull import build_hull
from meltemi.model.keel import build_keel, in_lines, with_keel_in_lines
from meltemi.model.weights import unlisted_ballast, weight_items

# Our assumptions.
_TIMBER = 800.0  # kg/m3, of what is added to a long keel
_BULB_TRAVEL = 0.2  # of its length, each way from the middle of the tip chord
_DRAFT_PASSES, _SAME_DRAFT = 6, 5e-7
_SPENT = {"redesign.candidate": None, "redesign.search": None}


@dataclass(frozen=True, eq=False)
class Fitted:
    refit: Refit
    table: KeelTable  # every key of her keel
    rudder: dict[str, float]  # the keys of [rudder] that change
    ballast: Weight
    added: tuple[Weight, ...] = ()  # to the long keel and the rudder
    notes: Notes = field(default_factory=Notes)


def as_she_is(present: Present) -> Fitted:
    return Fitted(present.refit, present.table, {}, present.ballast)


def fit_keel(present: Present, changes: Mapping[str, Any], hold: Hold | None = None) -> Fitted:
    """Close the loop for the keys of a `ChangeTable`. Raises `DesignError` or `InputError` if it cannot be built.

    A `draft` is the one at which she floats with the new keel, not one below the design waterline.
    """
    if (
        not {"draft", "span"} & {*changes}
        and new_type(present, changes)
        and (draft := changed_table(present, changes).draft)
    ):
        changes = {**changes, "draft": draft}
    fitted = _fitted(present, changes, hold)
    for _ in range(_DRAFT_PASSES if "draft" in changes else 0):
        excess = fitted.refit.yacht.draft - changes["draft"]
        if abs(excess) < _SAME_DRAFT * changes["draft"] or fitted.table.draft is None:
            break
        own = fitted.refit.yacht.hydrostatics.draft
        if fitted.refit.yacht.keel and own > changes["draft"]:
            raise DesignError(f"She is to draw {changes['draft']:g} m, but her lines alone draw {own:.2f} m.")
        fitted = _fitted(present, {**changes, "draft": fitted.table.draft - excess}, hold)
    return fitted


def _fitted(present: Present, changes: Mapping[str, Any], hold: Hold | None) -> Fitted:
    notes, old = ExactNotes(), present.yacht
    table, bare, added = changed_table(present, changes), present.bare, []
    level = bare.waterplane.level
    if in_lines(table) != in_lines(present.table):
        lines = build_hull(present.case, Notes()) if in_lines(present.table) else old.hull
        bare = hydrostatics(with_keel_in_lines(table, lines, level, notes), level)
        added.append(_difference(present.bare, bare, is_timber=split_keel(lines, level)[1] is not None))
    room = present.room_in_lines
    if added or table.kind != present.table.kind:
        room = ballast_room(table, bare.hull, level)
    # At most, her ballast takes up all the mass that comes off with the old keel.
    freed = present.refit.body.walls.mass - sum(each.mass for each in added)
    in_the_fin = 0.0 if room else changes.get("ballast", present.ballast.mass + max(freed, 0.0))
    table = sized(present, table, changes, bare, in_the_fin, notes)
    rudder = {
        name.removeprefix("rudder_"): value for name, value in changes.items() if name.startswith("rudder_")
    }
    rudders = old.rudders
    if rudder and present.case.rudder:
        rudders = build_rudders(present.case.rudder.model_copy(update=rudder), bare, None, notes)
        added += [
            *_afloat(rudders, old.water.density),
            *(each.removed() for each in _afloat(old.rudders, old.water.density)),
        ]

    table, sliding, travel = _placed(present, table, changes, bare, room is not None)

    def slid(slide: float) -> KeelTable:
        return table.model_copy(update={sliding: getattr(table, sliding) + slide}) if sliding else table

    def body_at(slide: float) -> KeelBody:
        keel = build_keel(slid(slide), bare, notes) if table.has_fin else None
        return build_keel_body(table, keel, room, bare.hull.loa, notes)

    hold = "ballast" if "ballast" in changes else hold or present.case.redesign.hold
    target = {
        "displacement": old.mass.mass,
        "waterline": bare.waterplane.level if old.hull.waterline is not None else float(old.waterplane.level),
        "ballast": changes.get("ballast", present.ballast.mass),
        "righting_moment": present.righting_moment,
    }[hold]
    unballasted = Unballasted(bare.hull, (*present.unballasted, *added), rudders, old.water)
    found = refit(
        unballasted, body_at, hold, target, travel=travel, heel=np.radians(present.case.redesign.heel)
    )
    if not present.gyradii_follow:
        found = replace(
            found, yacht=replace(found.yacht, mass=replace(found.yacht.mass, gyradii=old.mass.gyradii))
        )
    ballast = found.packing.weight
    settled = {key.removeprefix("keel."): value for key, value in notes.exact.items()}
    settled |= {"ballast": ballast.mass, "ballast_x": ballast.centre[0], "ballast_z": ballast.centre[2]}
    return Fitted(found, slid(found.slide).model_copy(update=settled), rudder, ballast, tuple(added), notes)


def _difference(old: Hydrostatics, new: Hydrostatics, is_timber: bool) -> Weight:
    """Return the weight of what has been added under water: solid timber, or else a moulded shell."""
    volume = new.volume - old.volume
    if abs(volume) < 1e-9 * old.volume:
        return Weight(0.0, (old.lcb, 0.0, old.vcb))
    x, z = (
        (new.volume * getattr(new, name) - old.volume * getattr(old, name)) / volume
        for name in ("lcb", "vcb")
    )
    shell = (new.hull_wetted_area - old.hull_wetted_area) * WALLS["laminate"] * old.hull.loa
    return Weight.box(
        _TIMBER * volume if is_timber else WALL_DENSITIES["laminate"] * shell,
        (x, 0.0, z),
        (0.7 * old.lwl, 0.0, 0.0),
    )


def _afloat(rudders: tuple[Foil, ...], density: float) -> list[Weight]:
    """Take rudders to weigh what they displace."""
    return [Weight(density * blade.volume, (blade.centre[0], 0.0, blade.centre[2])) for blade in rudders]


def _placed(
    present: Present, table: KeelTable, changes: Mapping[str, Any], bare: Hydrostatics, has_room: bool
) -> tuple[KeelTable, str | None, tuple[float, float]]:
    """Return the table with a first place for the fin, the key that may slide for her trim, and how far."""
    if not table.has_fin:
        return table, None, (0.0, 0.0)
    keel = build_keel(table, bare, Notes())
    fin = keel.fin
    if table.x is None:
        x = fin.root_x + present.lateral_centre - fin.area_centre[0]
        table = table.model_copy(update={"x": x})
    if has_room:  # the ballast in her lines trims her
        return table, None, (0.0, 0.0)
    if "x" not in changes:
        ends = bare.waterline_aft + fin.root_chord - fin.root_x, bare.waterline_fore - fin.root_x
        return table, "x", (min(ends[0], 0.0), max(ends[1], 0.0))
    if keel.bulb and "bulb_offset" not in changes:
        reach = max(_BULB_TRAVEL * keel.bulb.length, abs(table.bulb_offset))
        return table, "bulb_offset", (-reach - table.bulb_offset, reach - table.bulb_offset)
    return table, None, (0.0, 0.0)


def fitted_case(present: Present, fitted: Fitted) -> Case:
    """Return the case of the refitted yacht, which every command takes as it is."""
    case, old, new = present.case, present.yacht.mass, fitted.refit.yacht.mass
    guessed = [key for key in get_args(Guessed) if any(each.key == key for each in present.notes.estimates)]
    spent: dict[str, Any] = {**_SPENT, "guessed": guessed or None}
    if fitted.refit is present.refit:
        return case.with_values(spent)
    keel = fitted.table.model_dump(exclude_none=True, exclude_defaults=True)
    values: dict[str, Any] = {"keel": keel, **spent}
    values |= {f"rudder.{name}": value for name, value in fitted.rudder.items()}
    if (
        in_lines(fitted.table)
        and present.yacht.hull.waterline is None
        and case.hull
        and case.hull.waterline is None
    ):
        values["hull.waterline"] = present.bare.waterplane.level  # from which the keel's depth is measured
    if not weight_items(case, Notes()):
        values["mass"] = {
            "displacement": new.mass,
            "lcg": new.centre[0],
            "vcg": new.centre[2],
            "gyradii": new.gyradii,
        }
    else:
        values["mass"] = {"gyradii": new.gyradii} if case.mass.gyradii else None
        values["weight"] = case.to_dict().get("weight", []) + _changed_items(present, fitted)
    for index, condition in enumerate(case.stability.condition):
        mass = condition.displacement or old.mass
        if condition.displacement:
            values[f"stability.condition.{index}.displacement"] = mass + new.mass - old.mass
        for name, axis in (("lcg", 0), ("vcg", 2)):
            place = old.centre[axis] if getattr(condition, name) is None else getattr(condition, name)
            moment = mass * place + new.mass * new.centre[axis] - old.mass * old.centre[axis]
            values[f"stability.condition.{index}.{name}"] = moment / (mass + new.mass - old.mass)
    return case.with_values(values)


def _changed_items(present: Present, fitted: Fitted) -> list[dict[str, Any]]:
    """Return what the refit takes off and puts on, to follow her own list of weights."""
    changes = [
        ("Old fin, taken off", "keel refit", present.refit.body.walls.removed()),
        ("New fin", "keel refit", fitted.refit.body.walls),
        *(("Change to long keel or rudder", "keel refit", weight) for weight in fitted.added),
    ]
    if not unlisted_ballast(present.case, weight_items(present.case, Notes())):
        changes.append(("Old keel ballast, taken off", "ballast", present.ballast.removed()))
    changes.append(("New keel ballast", "ballast", fitted.ballast))
    return [
        {
            "name": name,
            "group": group,
            "mass": each.mass,
            "x": each.centre[0],
            "z": each.centre[2],
            "gyradii": each.gyradii,
        }
        for name, group, each in changes
        if each.mass
    ]
