"""A candidate's few changes, made into the table of a whole keel. The proportions are our assumptions."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from hullgen import usual
from hullgen.errors import DesignError
from hullgen.hydrostatics import Hydrostatics
from meltemi.analyses.keel.present import Present
from meltemi.base.notes import Notes
from meltemi.case.appendages import KEYS_OF_TYPES, KeelTable
from meltemi.model.ballast import build_keel_body
from meltemi.model.keel import build_keel

# The keys that a change of another voids.
_FOLLOWERS = {
    "draft": ("span",),
    "span": ("draft",),
    "material": ("ballast_density",),
    "structure": ("wall",),
}
_SHAPE = ("root_chord", "tip_chord", "sweep", "thickness", "x", "bulb_length", "bulb_diameter", "tip_room")
_TWIN_AREA = 0.6  # of each of twin keels, over a single fin's
_BOARD = {"root_chord": 0.09, "tip_chord": 0.06}  # a centreboard's, over the waterline
_BOARD_THICKNESS = 0.09
_SPARE_ROOM, _GROWTH, _MOST_STEPS = 1.25, 1.04, 25  # a keel of a new type grows until it holds her ballast so


def changed_table(present: Present, changes: Mapping[str, Any]) -> KeelTable:
    """Return her table with the changes, and without the keys that they void."""
    keys, kind = present.table.model_dump(exclude={"ballast_x", "ballast_z"}), new_type(present, changes)
    if kind:
        kept = {kind, present.kind} == {"fin", "canting"} or (kind == "centreboard" and "type" not in changes)
        keys |= dict.fromkeys(KEYS_OF_TYPES) | {"type": kind, "centreboard": False}
        if not kept:
            draft = present.yacht.draft if present.yacht.keel or present.table.kind == "long" else None
            keys |= dict.fromkeys(_SHAPE) | {"span": None, "draft": draft, "bulb_offset": 0.0}
        if kind == "centreboard":
            keys |= {"bulb_length": None, "bulb_diameter": None, "tip_room": None}
            keys |= {"structure": None} if keys["structure"] == "cast" else {}
    for name, voided in _FOLLOWERS.items():
        if name in changes and changes[name] != keys[name]:
            keys |= dict.fromkeys(voided)
    if changes.get("bulb_diameter") or (changes.get("bulb_length") and "bulb_diameter" not in changes):
        keys["tip_room"] = None  # the bulb's shape is now known
    if changes.get("bulb_length") and not keys["bulb_diameter"]:
        keys["bulb_diameter"] = None
    try:
        table = KeelTable.model_validate(keys | {name: changes[name] for name in changes if name in keys})
    except ValidationError as error:
        raise DesignError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    idle = [name for name in ("sweep", "thickness", "x") if changes.get(name)]
    if idle and not table.has_fin and table.kind != "long":
        raise DesignError(f"She has no fin for {idle[0]} to apply to: give its span too.")
    return table


def new_type(present: Present, changes: Mapping[str, Any]) -> str | None:
    """Return the type that the changes ask for, if it is not her own."""
    kind = changes.get("type")
    if "centreboard" in changes and kind is None:
        kind = "centreboard" if changes["centreboard"] else "fin" if present.kind == "centreboard" else None
    return None if kind == present.kind else kind


def sized(
    present: Present,
    table: KeelTable,
    changes: Mapping[str, Any],
    bare: Hydrostatics,
    ballast: float,
    notes: Notes,
) -> KeelTable:
    """Give the fin the chords that a new type or `keep_area` calls for. `ballast` is what it must hold, kg."""
    free = [name for name in ("root_chord", "tip_chord") if name not in changes]
    old = present.yacht.keel
    is_new = len(free) == 2 and table.root_chord is None and "type" in changes and table.kind != present.kind
    if not (table.has_fin and free and (is_new or (changes.get("keep_area") and old))):
        return table
    if is_new and table.kind == "centreboard":
        board = {name: share * bare.lwl for name, share in _BOARD.items()}
        board["thickness"] = table.thickness or _BOARD_THICKNESS
        return _noted(table, board, "usual for a centreboard", notes)

    fin = build_keel(table, bare, Notes()).fin
    area = old.fin.area * len(old.fins) if old and not old.lifts else fin.area
    if table.kind == "twin":
        area *= _TWIN_AREA if is_new else 0.5
    chords = {"root_chord": fin.root_chord, "tip_chord": fin.tip_chord}
    scale = 1.0 + 2.0 * (area / fin.span - fin.mean_chord) / sum(chords[name] for name in free)
    if scale <= 0.0:
        raise DesignError("The chord that is given already makes the fin larger than hers.")
    reason = "to keep the area of her fin"
    for _ in range(_MOST_STEPS):
        sizes = {name: scale * chords[name] for name in free}
        if not (is_new and ballast) or scale * fin.root_chord > usual.STUB_CHORD * bare.lwl:
            break
        trial = table.model_copy(update=sizes)
        body = build_keel_body(trial, build_keel(trial, bare, Notes()), None, bare.hull.loa, Notes())
        if body.density * body.space.room >= _SPARE_ROOM * ballast:
            break
        scale, reason = scale * _GROWTH, "to hold her ballast"
    return _noted(table, sizes, reason, notes)


def _noted(table: KeelTable, sizes: Mapping[str, float], reason: str, notes: Notes) -> KeelTable:
    return table.model_copy(
        update={name: notes.estimate(f"keel.{name}", size, reason) for name, size in sizes.items()}
    )
