"""The places aboard and the limits by which a case judges motion."""

from collections.abc import Sequence

import numpy as np

from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import repeated
from meltemi.case.root import Case
from meltemi.case.seastate import PointTable
from seakeeping.criteria import (
    DRY,
    HOUR,
    MERCHANT_LENGTHS,
    PEOPLE,
    STANDING,
    UNCHECKED_CRITERIA,
    standard_limits,
)
from seakeeping.events import slamming_threshold
from seakeeping.irregular import Analysis
from seakeeping.points import Kind, Point
from seakeeping.validity import deck_edge

_LONGEST_YACHT = 60.0  # m of waterline; our assumption of where the limits for small craft end

# Name, kind and share of the waterline from aft. The forefoot is NORDFORSK's; the rest are our assumptions.
# Each is added unless the case has a point of the kinds that follow it.
_USUAL_POINTS = (
    ("helm", Kind.HELM, 0.1, STANDING),
    ("saloon", Kind.BERTH, 0.45, PEOPLE),
    ("forward berth", Kind.BERTH, 0.8, PEOPLE),
    ("bow", Kind.BOW, 1.0, (Kind.BOW,)),
    ("forefoot", Kind.BOTTOM, 0.85, (Kind.BOTTOM,)),
)
_STRAY = 0.3  # of her length: a point further than this outside the hull is in other axes or units


def build_analysis(case: Case, yacht: Yacht, notes: Notes, *, loads: bool = False) -> Analysis:
    table, waves, ochi = case.seastate, case.waves, slamming_threshold(yacht.hydrostatics.lwl)
    reason = "Ochi's, scaled from ships; on a small yacht it counts light knocks too"
    return Analysis(
        build_points(case, yacht, notes),
        HOUR * table.duration,
        waves.transom_terms,
        waves.viscous_damping,
        loads,
        notes.given_or(table.slamming_speed, "seastate.slamming_speed", ochi, reason),
    )


def build_limits(case: Case, yacht: Yacht, notes: Notes) -> dict[str, float]:
    """Return the limits by the name of their measure."""
    table, length = case.seastate, yacht.hydrostatics.lwl
    if length <= _LONGEST_YACHT:
        usual = "yacht"
        reason = "NORDFORSK's for small craft, but for slamming; they are for a crew at work, not for guests"
    else:
        usual, reason = "nordforsk-merchant", "she is too long for the limits of small craft"
    criteria = notes.given_or(table.criteria, "seastate.criteria", usual, reason)
    if criteria in UNCHECKED_CRITERIA:
        notes.warn(
            f"Some of the limits of '{criteria}' have not been checked against the standard. For a contract, "
            "take them from your own copy and give them in [seastate.limits]."
        )
    if criteria == "yacht" and table.slamming_speed is not None:
        criteria = "nordforsk-small-craft"
    limits = {} if criteria == "none" else dict(standard_limits(criteria, length))
    if (
        criteria == "nordforsk-merchant"
        and length > MERCHANT_LENGTHS[0]
        and not table.limits.bow_acceleration
    ):
        notes.warn(
            f"The limit on acceleration at the bow is for ships of up to {MERCHANT_LENGTHS[0]:.0f} m, and is too "
            "lenient for her: give seastate.limits.bow_acceleration."
        )
    return limits | table.limits.model_dump(exclude_none=True)


def build_points(case: Case, yacht: Yacht, notes: Notes) -> list[Point]:
    """Return the case's points, and the usual ones for any limit that would have no place to apply."""
    points = [_given_point(table, yacht, notes) for table in case.point]
    names, kinds = [point.name for point in points], {point.kind for point in points}
    if twice := repeated(names):
        raise InputError(f"Two points are called '{twice}'.", "point")
    afloat = yacht.hydrostatics
    for name, kind, share, served_by in _USUAL_POINTS:
        if kinds.isdisjoint(served_by):
            x = afloat.waterline_aft + share * (afloat.waterline_fore - afloat.waterline_aft)
            point = Point(
                f"{name} (assumed)" if name in names else name, kind, x, 0.0, _usual_height(yacht, kind, x)
            )
            notes.estimate(
                f"point.{point.name}", [x, 0.0, point.z], f"x, y, z at {share:.0%} of the waterline from aft"
            )
            points.append(point)
    for point in points:
        if point.kind in DRY and yacht.above_water(point.x, point.z) < 0.02 * afloat.bwl:
            notes.warn(
                f"The point '{point.name}' has no freeboard, so every wave wets it: does the hull reach her deck?"
            )
    return points


def side_decks(yacht: Yacht, points: Sequence[Point], notes: Notes, sailing: bool) -> list[Point]:
    """Return her deck edge on each side, where it goes under first, unless the case has an edge of its own.

    Under sail a wet lee rail is usual, so there it is counted and not judged.
    """
    if any(point.kind == Kind.EDGE for point in points):
        return []
    x, y, z = map(float, deck_edge(yacht)[1])
    notes.estimate("point.side deck", [x, y, z], "x, y, z where her deck edge goes under first, on each side")
    kind, names = Kind.RAIL if sailing else Kind.EDGE, [point.name for point in points]
    sides = (("port side deck", y), ("starboard side deck", -y))
    return [Point(f"{name} (assumed)" if name in names else name, kind, x, side, z) for name, side in sides]


def _given_point(table: PointTable, yacht: Yacht, notes: Notes) -> Point:
    kind, hull, prefix = Kind(table.kind), yacht.hull, f"point.{table.name}"
    margin = _STRAY * hull.loa
    if not hull.x[0] - margin <= table.x <= hull.x[-1] + margin or abs(table.y) > hull.beam / 2.0 + margin:
        raise InputError(
            f"The point '{table.name}' at x = {table.x:g}, y = {table.y:g} is far from the hull, which runs from "
            f"x = {hull.x[0]:.2f} to {hull.x[-1]:.2f} m and is {hull.beam:.2f} m wide.",
            prefix,
        )
    place = {Kind.BERTH: "the waterline", Kind.BOTTOM: "the bottom"}.get(kind, "the deck")
    z = notes.given_or(table.z, f"{prefix}.z", _usual_height(yacht, kind, table.x), f"{place} at its x")
    if abs(yacht.above_water(table.x, z)) > 2.0 * hull.loa:
        raise InputError(
            f"The point '{table.name}' at z = {z:g} is far from the hull; z is in metres.", prefix
        )
    return Point(table.name, kind, table.x, table.y, z)


def _usual_height(yacht: Yacht, kind: Kind, x: float) -> float:
    water = float(yacht.waterplane.level_at(np.array(x)))
    if kind == Kind.BERTH:
        return water
    if kind == Kind.BOTTOM:  # a keel does not slam; the hull beside it does
        return water + float(yacht.canoe_hull.section_at(x).z.min())
    return float(yacht.hull.section_at(x).z[-1])
