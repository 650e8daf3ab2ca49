"""The sizes of mainsail, mizzen and foresail, with whatever is missing in proportion to what is given."""

from dataclasses import dataclass
from math import hypot, sqrt

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from vpp.estimates.rig import (
    BOOM_HEIGHT,
    FORETRIANGLE_ASPECT,
    GAFF_ASPECT,
    GAFF_LENGTH,
    LEAST_GAFF,
    LONGEST_BASE,
    MASTHEAD,
    OVERLAP,
    PLANS,
    ROACH,
    ROACH_RANGE,
    Plan,
    gaff_for_area,
    usual_sail_area,
)
from vpp.rig import (
    GAFF_ANGLE,
    Mast,
    RigType,
    Sail,
    SailKind,
    boomed_sail,
    gaff_area,
    gaff_sail,
    girths_for_area,
)


@dataclass(frozen=True, eq=False)
class Boomed:
    """A sail before its mast is stepped, m."""

    name: str
    luff: float
    foot: float
    boom: float
    girths: FloatArray | None = None  # of a three-sided sail
    gaff: float = 0.0  # the length of a four-sided one's

    @property
    def head(self) -> float:
        """The height of its halyard above the sheer. A peak halyard leads from level with the middle of the gaff."""
        return self.boom + self.luff + float(np.sin(GAFF_ANGLE)) * self.gaff / 2.0

    def on(self, mast: Mast) -> Sail:
        kind = SailKind(self.name)
        if self.girths is None:
            return gaff_sail(self.name, kind, mast, self.luff, self.boom, self.foot, self.gaff)
        return boomed_sail(self.name, kind, mast, self.luff, self.boom, self.girths)


def mainsail(table: RigTable, kind: RigType, yacht: Yacht, notes: Notes) -> Boomed:
    plan, lwl = PLANS[kind], yacht.hydrostatics.lwl
    boom = notes.given_or(
        table.boom_height, "rig.boom_height", BOOM_HEIGHT * sqrt(lwl), "usual for her length"
    )
    aspect, roach = GAFF_ASPECT if table.gaff else plan.aspect, 0.0 if table.main_furler else ROACH
    full = _fullness(table, aspect, roach)
    # The head's height above the boom, over the luff.
    peaked = 1.0 + table.gaff * float(np.sin(GAFF_ANGLE)) * GAFF_LENGTH / aspect / 2.0
    second_luff = table.mizzen_luff or table.foresail_luff
    if table.main_area and table.main_foot:
        luff, reason = table.main_area / (full * table.main_foot), "from the mainsail's area and foot"
    elif table.mast_height:
        luff, reason = (table.mast_height / MASTHEAD - boom) / peaked, "to the masthead"
    elif table.foretriangle_height:
        head = table.foretriangle_height / plan.fractionality
        luff = (head - boom) / (plan.second_luff if kind is RigType.SCHOONER else 1.0) / peaked
        reason = "to suit the foretriangle"
    elif table.main_foot:
        luff, reason = aspect * table.main_foot, f"{aspect} times the foot"
    elif table.main_area:
        luff, reason = sqrt(aspect * table.main_area / full), f"{aspect} times the foot"
    elif second_luff:
        luff, reason = second_luff / plan.second_luff, "in proportion to her other mast"
    else:
        luff = _luff_for_usual_area(yacht, kind, _fullness(table, aspect, ROACH) / aspect, boom, peaked)
        reason = "a usual sail area for her length and mass"
    if table.main_luff is None and luff <= 0.0:
        raise InputError(
            f"The boom, {boom:.3g} m above the sheer, leaves no room for a mainsail.", "rig.boom_height"
        )
    luff = notes.given_or(table.main_luff, "rig.main_luff", luff, reason)
    usual = (
        (table.main_area / (full * luff), "from its area")
        if table.main_area
        else (luff / aspect, "in proportion")
    )
    foot = notes.given_or(table.main_foot, "rig.main_foot", *usual)
    if table.main_girths:
        return Boomed("main", luff, foot, boom, np.r_[foot, table.main_girths])
    return _cut(table, "main", luff, foot, boom, roach, notes)


def _luff_for_usual_area(yacht: Yacht, kind: RigType, fullness: float, boom: float, peaked: float) -> float:
    """`fullness` is the main's area over its luff squared, and `peaked` the height of its head over its luff."""
    from scipy.optimize import brentq

    plan, wanted = PLANS[kind], usual_sail_area(yacht, kind)

    def excess(luff: float) -> float:
        foremost = plan.second_luff if kind is RigType.SCHOONER else 1.0
        height = 0.0 if kind is RigType.CAT else plan.fractionality * (boom + foremost * peaked * luff)
        base = min(height / FORETRIANGLE_ASPECT, LONGEST_BASE * yacht.hull.loa)
        boomed = fullness * luff**2 * (1.0 + plan.second_luff * plan.second_foot)
        return boomed + OVERLAP * base * hypot(height, base) / 2.0 - wanted

    longest = sqrt(wanted / fullness) + 1e-6
    return float(brentq(excess, 0.0, longest)) if excess(0.0) < 0.0 else 0.0


def second_sail(table: RigTable, name: str, plan: Plan, main: Boomed, notes: Notes) -> Boomed:
    """Return the mizzen or the foresail."""
    luff, foot, boom, area = (
        getattr(table, f"{name}_{part}") for part in ("luff", "foot", "boom_height", "area")
    )
    usual_luff, usual_foot = plan.second_luff * main.luff, plan.second_foot * main.foot
    full = _fullness(table, usual_luff / usual_foot, 0.0)
    if area:
        usual_luff = area / (full * foot) if foot else sqrt(area / full * usual_luff / usual_foot)
    luff = notes.given_or(luff, f"rig.{name}_luff", usual_luff, "in proportion to the main")
    foot = notes.given_or(
        foot, f"rig.{name}_foot", area / (full * luff) if area else usual_foot, "in proportion"
    )
    boom = notes.given_or(boom, f"rig.{name}_boom_height", main.boom, "as the main boom")
    return _cut(table, name, luff, foot, boom, 0.0, notes)


def _fullness(table: RigTable, aspect: float, roach: float) -> float:
    """Return a usual sail's area over luff times foot."""
    return gaff_area(aspect, 1.0, GAFF_LENGTH) / aspect if table.gaff else (1.0 + roach) / 2.0


def _cut(
    table: RigTable, name: str, luff: float, foot: float, boom: float, roach: float, notes: Notes
) -> Boomed:
    """Give a sail the shape that has its area."""
    key, given, triangle = f"rig.{name}_area", getattr(table, f"{name}_area"), luff * foot / 2.0
    if table.gaff:
        usual = gaff_area(luff, foot, GAFF_LENGTH * foot), f"a gaff {GAFF_LENGTH:.0%} as long as the foot"
        low, high = ROACH_RANGE[0] * triangle, gaff_area(luff, foot, 1.5 * foot)
    else:
        usual = (1.0 + roach) * triangle, f"a roach of {roach:.0%}" if roach else "a triangle"
        low, high = (share * triangle for share in ROACH_RANGE)
    area = notes.given_or(given, key, *usual)
    if not low <= area <= high:
        raise InputError(
            f"found {area:g} m2, but with a luff of {luff:.4g} m and a foot of {foot:.4g} m the sail "
            f"has between {low:.4g} and {high:.4g} m2.",
            key,
        )
    if not table.gaff:
        return Boomed(name, luff, foot, boom, girths_for_area(luff, foot, area))
    gaff = gaff_for_area(luff, foot, area)
    if gaff < LEAST_GAFF * foot:
        gaff = GAFF_LENGTH * foot / 2.0
        bare = gaff_area(0.0, foot, gaff)
        luff = max((area - bare) / (gaff_area(1.0, foot, gaff) - bare), 0.1 * luff)
        notes.warn(
            f"{key} leaves no room for a gaff above rig.{name}_luff, which should end at the throat. "
            f"The sail keeps its area, with a luff of {luff:.3g} m."
        )
    return Boomed(name, luff, foot, boom, gaff=gaff)
