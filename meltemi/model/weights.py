"""The list of weights, typed in and read from a spreadsheet, and what it adds up to."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from hullgen.hull import Hull
from hullgen.usual import fabric_spread, spar_spread
from hullgen.weights import Weight, total
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.options.weights import WeightsTable, WeightTable
from meltemi.formats.text import fold
from meltemi.formats.weights import read_weights

_BALLAST = re.compile(r"\b(ballast|balast|safra)\b")
_NOT_BALLAST = re.compile(r"\b(water|tanks?|pumps?|su|tanki)\b")
_KEEL = re.compile(r"\b(keel|bulb|fin|lead|salma|kursun)\b")
_HULL = re.compile(
    r"\b(structur\w*|hull|planking|shell|decks?|furnishings?|interior|joinery|outfit\w*|piping|electric\w*|paint|"
    r"fastenings|margin|govde|tekne|guverte|kaplama)\b"
)
_RIG = re.compile(r"\b(rig|rigging|masts?|spars|sails|arma|direk)\b")
_AGREEMENT = 0.01  # between keel.ballast and the list's
_REACH = np.array([0.5, 0.5, 2.0])  # lengths of hull by which an item may lie outside her: bowsprit, masthead


def weight_items(case: Case, notes: Notes) -> list[WeightTable]:
    """Return every item, or none if the case has no weights."""
    if case.weights is None:
        return list(case.weight)
    items, noted = _read(case.source(case.weights.file), case.weights)
    notes.extend(noted)
    return [*items, *case.weight]


@lru_cache(maxsize=4)  # her mass is asked for several times while she is built
def _read(source: Source, keys: WeightsTable) -> tuple[list[WeightTable], Notes]:
    notes = Notes()
    return read_weights(source, keys, notes), notes


def as_weight(item: WeightTable) -> Weight:
    centre = item.x, item.y, item.z
    return (
        Weight.box(item.mass, centre, item.size)
        if item.size
        else Weight(item.mass, centre, item.gyradii or (0, 0, 0))
    )


def listed_ballast(case: Case, items: Sequence[WeightTable]) -> list[WeightTable]:
    """Return the items that are her ballast, which must agree with `keel.ballast`."""
    named = [item for item in items if _says(_BALLAST, item) and not _says(_NOT_BALLAST, item)]
    stated = case.keel.ballast if case.keel else None
    if stated is None:
        return named or [item for item in items if fold(item.group) in ("keel", "salma")]
    for chosen in (named, *([item] for item in reversed(named))):
        if not named or abs(sum(item.mass for item in chosen) - stated) <= _AGREEMENT * stated:
            return chosen
    raise InputError(
        f"found {stated:g} kg, but the weights list {sum(item.mass for item in named):g} kg of ballast. "
        "Make them agree, or leave this key out.",
        "keel.ballast",
    )


def unlisted_ballast(case: Case, items: Sequence[WeightTable]) -> float:
    """Return `keel.ballast` if the list leaves it out, and otherwise zero."""
    stated = case.keel.ballast if case.keel else None
    if not stated or listed_ballast(case, items):
        return 0.0
    keel = sum(item.mass for item in items if _says(_KEEL, item))
    if keel >= (1.0 - _AGREEMENT) * stated:
        return 0.0
    if keel > stated / 2.0:
        raise InputError(
            f"found {stated:g} kg, and the weights list a keel of {keel:g} kg, which may or may not hold that "
            'ballast. Put the ballast among the weights, in a group "ballast".',
            "keel.ballast",
        )
    return stated


def spread_weights(items: Sequence[WeightTable], hull: Hull, notes: Notes) -> list[Weight]:
    """Return the items, spreading out those of hull and rig that were given as points.

    A hull entered as one line has all its mass at its centre, and would give gyradii far too small.
    """
    _require_aboard(items, hull)
    groups = _by_group(items)
    fabric = {name for name in groups if _HULL.search(name)}
    if not fabric and not any(item.size or item.gyradii for item in items if not _says(_KEEL, item)):
        fabric = {
            name for name in groups if not (_BALLAST.search(name) or _KEEL.search(name) or _RIG.search(name))
        }

    weights, widened = [], []
    for name, members in groups.items():
        parts = [as_weight(item) for item in members]
        sized = any(item.size or item.gyradii for item in members)
        if sized or sum(item.mass for item in members) <= 0.0 or not (name in fabric or _RIG.search(name)):
            weights += parts
            continue
        whole = total(parts)
        squares = np.square(whole.gyradii)
        own = (squares.sum() / 2.0 - squares).clip(0.0)
        least = fabric_spread(hull) if name in fabric else spar_spread(hull, whole.centre[2])
        weights.append(Weight.spread(whole.mass, whole.centre, np.maximum(own, least)))
        widened.append(members[0].group)
    if widened:
        notes.estimate(
            "weight.size",
            "as a hull or a mast",
            f"no item of {', '.join(widened)} has a size, so each of these groups is spread out; only motions use it",
        )
    return weights


def group_totals(items: Sequence[WeightTable]) -> dict[str, Weight]:
    """Return the mass and centre of each group, in the order of the list."""
    totals = {}
    for members in _by_group(items).values():
        masses = np.array([item.mass for item in members])
        places = [(item.x, item.y, item.z) for item in members]
        x, y, z = np.average(places, axis=0, weights=masses if masses.sum() else None)
        totals[members[0].group] = Weight(float(masses.sum()), (x, y, z))
    return totals


def _by_group(items: Sequence[WeightTable]) -> dict[str, list[WeightTable]]:
    groups = defaultdict(list)
    for item in items:
        groups[fold(item.group)].append(item)
    return groups


def _says(words: re.Pattern[str], item: WeightTable) -> bool:
    return words.search(fold(f"{item.group} {item.name}")) is not None


def _require_aboard(items: Sequence[WeightTable], hull: Hull) -> None:
    low = np.array([hull.x[0], -hull.beam / 2.0, hull.profile.min()]) - _REACH.min() * hull.loa
    high = np.array([hull.x[-1], hull.beam / 2.0, hull.sheer.max()]) + _REACH * hull.loa
    for item in items:
        for axis, value, least, most in zip("xyz", (item.x, item.y, item.z), low, high, strict=True):
            if not least <= value <= most:
                raise InputError(
                    f"'{item.name or item.group}' has {axis} = {value:g} m, far outside a hull that runs from x = "
                    f"{hull.x[0]:.4g} to {hull.x[-1]:.4g} m. Check it or, for a spreadsheet, weights.units, "
                    "weights.x_origin and weights.x_positive.",
                    "weight",
                )
