"""The ballast and the fin's structure, from [keel]."""

from dataclasses import replace

from hullgen.ballast import DENSITIES, BallastSpace
from hullgen.hull import Hull
from hullgen.keel import Keel
from hullgen.keel_structure import WALL_DENSITIES, FinStructure
from hullgen.long_keel import room_in_lines
from hullgen.refit import KeelBody
from hullgen.usual import WALLS
from hullgen.weights import Weight
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable
from meltemi.case.root import Case


def ballast_density(table: KeelTable, notes: Notes) -> float:
    return (
        table.ballast_density or DENSITIES[table.material or notes.estimate("keel.material", "lead", "usual")]
    )


def ballast_room(table: KeelTable, hull: Hull, waterline: float) -> BallastSpace | None:
    """Return the space for ballast in her lines: in a long keel or, with a centreboard and no stub, in the bilge."""
    return room_in_lines(hull, waterline, bilge=table.kind == "centreboard")


def build_keel_body(
    table: KeelTable, keel: Keel | None, long_keel: BallastSpace | None, length: float, notes: Notes
) -> KeelBody:
    """Give a keel its walls and its ballast's density; `length` is the hull's."""
    if keel is None and long_keel is None:
        raise InputError("She has no keel to hold the ballast: give keel.span.", "keel.ballast")
    density, structure, lifts = ballast_density(table, notes), FinStructure(), bool(keel and keel.lifts)
    if keel and table.structure == "cast":
        if lifts or table.material == "concrete":
            raise InputError(
                "Only a metal ballast fin can be cast; choose steel or laminate.", "keel.structure"
            )
    elif keel:
        kind = table.structure or notes.estimate(
            "keel.structure", "steel", "a welded fin, with the ballast inside"
        )
        wall = notes.given_or(table.wall, "keel.wall", WALLS[kind] * length, "usual for her length")
        structure = FinStructure(wall, WALL_DENSITIES[kind])
    return KeelBody(keel, structure, density, long_keel, lifts, table.tip_room or 0.0)


def placed_ballast(table: KeelTable, body: KeelBody, mass: float, trim_x: float, notes: Notes) -> Weight:
    """Return the ballast where the table says, or else as low as it goes: in a long keel, about `trim_x`."""
    wanted = table.ballast_x if table.ballast_x is not None or body.long_keel is None else trim_x
    packed = body.pack(mass, wanted).weight
    x = notes.given_or(table.ballast_x, "keel.ballast_x", packed.centre[0], "where it lies in the keel")
    z = notes.given_or(table.ballast_z, "keel.ballast_z", packed.centre[2], "packed as low as it goes")
    return replace(packed, centre=(x, 0.0, z))


def stowed_ballast(
    case: Case, hull: Hull, waterline: float, keel: Keel | None, trim_x: float, notes: Notes
) -> Weight:
    """Return `keel.ballast` as an item, for a list of weights that leaves it out."""
    table = case.keel or KeelTable()
    body = build_keel_body(table, keel, ballast_room(table, hull, waterline), hull.loa, notes)
    mass = table.ballast or 0.0
    if mass > body.density * body.space.room:
        notes.warn(
            f"Only {body.density * body.space.room:.5g} kg of the ballast fits in the keel; the rest is put on top."
        )
    return placed_ballast(table, body, mass, trim_x, notes)
