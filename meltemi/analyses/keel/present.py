"""The yacht as she is: what every candidate keeps of her, and what it takes off."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from hullgen.appendages import Foil
from hullgen.ballast import BallastSpace
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.lateral_plane import lateral_plane
from hullgen.refit import KeelBody, Refit, righting_moment
from hullgen.usual import BALLAST_RATIO, LONG_BALLAST_RATIO
from hullgen.weights import Weight, total
from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable
from meltemi.case.root import Case
from meltemi.designs.measures import course_winds
from meltemi.model.ballast import ballast_room, build_keel_body, placed_ballast
from meltemi.model.drawn_parts import foil_keys
from meltemi.model.hull import build_hull, build_parted
from meltemi.model.mass import design_waterline
from meltemi.model.rig import build_rig
from meltemi.model.sailing import build_loadings
from meltemi.model.weights import as_weight, listed_ballast, weight_items
from meltemi.model.yacht import build_yacht, prepare
from vpp.rig import Rig

_Value = TypeVar("_Value")

# The estimates that would otherwise drift with her mass and flotation, and so with the keel.
_HELD = ("hull.volume", "hull.waterline", "rig.", "crew.", "propeller.", "sailing.", "keel.")
# Our assumptions, for a case that gives no ballast.
_SPARE_ROOM = 1.3
_LEAST_GYRADIUS = 0.1  # of the beam, for the yacht without her keel
_LIGHT = 0.97  # of the displacement at her marks: weights that come to less have left the ballast out
_REPACKED = 0.02  # of her draft: a ballast that could lie this much lower is worth a warning


@dataclass
class ExactNotes(Notes):
    """Notes that also keep each estimate to its last digit."""

    exact: dict[str, Any] = field(default_factory=dict)

    def estimate(self, key: str, value: _Value, reason: str) -> _Value:
        self.exact.setdefault(key, value.item() if isinstance(value, np.generic) else value)
        return super().estimate(key, value, reason)


@dataclass(frozen=True, eq=False)
class Present:
    case: Case  # prepared, and with all that must not follow the keel written out
    refit: Refit
    ballast: Weight
    rig: Rig
    bare: Hydrostatics  # of the lines alone, at the design waterline
    room_in_lines: BallastSpace | None
    righting_moment: float  # N m, at `redesign.heel`
    lateral_centre: float  # m
    winds: dict[float, float]  # kn, and share of the course
    notes: Notes

    @property
    def yacht(self) -> Yacht:
        return self.refit.yacht

    @property
    def table(self) -> KeelTable:
        return self.case.keel or KeelTable()

    @property
    def kind(self) -> str:
        """The type of her keel, whether or not the case names it."""
        return self.table.kind or ("fin" if self.yacht.keel else "long")

    @property
    def gyradii_follow(self) -> bool:
        """False if her gyradii are too small to hold her own ballast, so that nothing can be said of a new keel's."""
        return min(total(self.unballasted).gyradii) > _LEAST_GYRADIUS * self.yacht.hull.beam

    @property
    def unballasted(self) -> tuple[Weight, ...]:
        """Her weights without fin or ballast."""
        return Weight.of(self.yacht.mass), self.ballast.removed(), self.refit.body.walls.removed()


def present_yacht(case: Case) -> Present:
    notes = ExactNotes()
    full = _with_ballast_to_her_marks(prepare(case, notes), notes)
    notes.exact.clear()  # a certificate's estimates are in the case already
    yacht = build_yacht(full, notes, sailing=True)
    waterline, table = design_waterline(full, yacht.hull), full.keel or KeelTable()
    room = ballast_room(table, yacht.hull, waterline)
    body = build_keel_body(table, yacht.keel, room, yacht.hull.loa, notes)
    body = _with_room_at_the_tip(table, body, notes)
    ballast = _ballast(full, yacht, body, notes)
    rig = build_rig(full, yacht, notes)
    build_loadings(full, yacht, rig, notes)  # for its estimates of crew and propeller
    yacht = replace(yacht, keel=body.keel_with(ballast)) if yacht.keel and yacht.keel.swing else yacht

    winds = course_winds(full.redesign, full.wind.speeds)
    if full.redesign.winds is None:
        shares = ", ".join(f"{share:.0%} in {wind:g} kn" for wind, share in winds.items())
        notes.estimate("redesign.winds", shares, "a moderate breeze")
    held = {key: value for key, value in notes.exact.items() if key.startswith(_HELD)}
    held |= _rudder_keys(yacht.rudders) | {"keel.ballast": ballast.mass, "study": None}
    if full.hull and full.hull.file and build_parted(full, Notes()).part("keel"):
        held["hull.parts"] = "replace"  # a new keel takes nothing from the one in her file
    if yacht.keel:
        held |= {"keel.span": yacht.keel.fin.span, "keel.draft": None}
    if full.redesign.winds and (missing := winds.keys() - set(full.wind.speeds)):
        held["wind.speeds"] = [*full.wind.speeds, *missing]
    if weight_items(full, notes) and table.ballast is None:
        held["keel.ballast"] = None  # the list has it

    packing = body.pack(ballast.mass, ballast.centre[0] if room else None)
    if (excess := ballast.mass - body.density * body.space.room) > 0.01 * ballast.mass:
        notes.warn(
            f"{excess:.0f} kg of her ballast does not fit in the keel that the case describes. Check its sizes and "
            "bulb first: a keel that does hold the ballast will look stiffer than it should."
        )
    if ballast.centre[2] - packing.weight.centre[2] > _REPACKED * yacht.draft:
        drop = ballast.centre[2] - packing.weight.centre[2]
        notes.warn(
            f"Her ballast lies {drop:.2f} m higher than it could in her keel. Candidates have theirs packed as low as "
            f"it goes, which alone lowers G by {drop * ballast.mass / yacht.mass.mass:.3f} m. If that is wrong, give "
            "keel.material or keel.structure."
        )
    present = Present(
        case=full.with_values(held),
        refit=Refit(yacht, body, packing, ballast.centre[0]),
        ballast=ballast,
        rig=rig,
        bare=hydrostatics(yacht.hull, waterline),
        room_in_lines=room,
        righting_moment=righting_moment(yacht, np.radians(full.redesign.heel)),
        lateral_centre=lateral_plane(yacht).centre_x,
        winds=winds,
        notes=Notes(notes.estimates, notes.warnings),
    )
    if not present.gyradii_follow:
        present.notes.warn(
            "Her gyradii are too small for a ballast so deep, so every keel keeps them, which matters only in waves: "
            f"{'check' if case.mass.gyradii else 'give'} mass.gyradii."
        )
    return present


def _with_ballast_to_her_marks(case: Case, notes: Notes) -> Case:
    """Complete a list of weights that stops short of the ballast, as that of a new design does."""
    items = weight_items(case, notes)
    if not items or listed_ballast(case, items) or (case.keel and case.keel.ballast is not None):
        return case
    hull = build_hull(case, Notes())
    if hull.waterline is None:
        return case
    at_her_marks = case.with_values({"weight": None, "weights": None, "mass": None})
    needed = build_yacht(at_her_marks, Notes(), sailing=True).mass.mass
    listed = sum(item.mass for item in items)
    if listed > _LIGHT * needed:
        return case
    reason = "what brings her weights, which list none, to the design waterline"
    return case.with_values({"keel.ballast": notes.estimate("keel.ballast", needed - listed, reason)})


def _with_room_at_the_tip(table: KeelTable, body: KeelBody, notes: Notes) -> KeelBody:
    """Where her fin is a guess and too small for her ballast, as a certificate's is, suppose that she has a bulb."""
    guessed = any(each.key == "keel.root_chord" for each in notes.estimates)
    lacking = _SPARE_ROOM * (table.ballast or 0.0) / body.density - body.space.room
    if (
        not guessed
        or lacking <= 0.0
        or table.tip_room is not None
        or body.long_keel
        or (body.keel and body.keel.bulb)
    ):
        return body
    return replace(
        body, tip_room=notes.estimate("keel.tip_room", lacking, "for the ballast that her fin cannot hold")
    )


def _ballast(case: Case, yacht: Yacht, body: KeelBody, notes: ExactNotes) -> Weight:
    table, whole = case.keel or KeelTable(), yacht.mass.mass
    if listed := listed_ballast(case, weight_items(case, notes)):
        ballast = Weight.of(total(map(as_weight, listed)))
    else:
        mass = table.ballast
        if mass is None:
            ratio = LONG_BALLAST_RATIO if body.long_keel else BALLAST_RATIO
            usual = min(ratio * whole, body.density * body.volume / _SPARE_ROOM)
            mass = body.density * body.volume if table.structure == "cast" and not body.long_keel else usual
            notes.estimate("keel.ballast", mass, "usual for her mass, as far as her keel holds it")
            notes.warn(
                "Her ballast is a guess, and what a new keel does to her stability depends on it: give keel.ballast."
            )
        # If it was added to her weights, it has been placed already.
        placed = {
            name: notes.exact[f"keel.{name}"]
            for name in ("ballast_x", "ballast_z")
            if f"keel.{name}" in notes.exact
        }
        ballast = placed_ballast(table.model_copy(update=placed), body, mass, yacht.mass.centre[0], notes)
    if ballast.mass + body.walls.mass >= whole:
        raise InputError(
            f"Her ballast, {ballast.mass:.5g} kg, and her fin, {body.walls.mass:.4g} kg, weigh more than her whole "
            f"{whole:.5g} kg.",
            "keel.ballast",
        )
    return replace(ballast, centre=(ballast.centre[0], 0.0, ballast.centre[2]))


def _rudder_keys(rudders: tuple[Foil, ...]) -> dict[str, Any]:
    blade = rudders[0]
    keys = foil_keys(blade) | {"z": blade.root_z}
    if len(rudders) > 1:
        keys |= {"y": blade.root_y, "cant": np.degrees(blade.cant)}
    return {f"rudder.{name}": float(value) for name, value in keys.items()}
