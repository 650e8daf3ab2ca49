"""Wind on the hull, deckhouse, masts, rigging and crew."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import AIR_DENSITY
from hullgen.yacht import Yacht
from vpp.rig import BOOMED, Mast, Rig, SailKind, SailSet
from vpp.sails import wind_gradient
from vpp.state import Forces, SailingState

# ORC VPP Documentation, Table 5.10. Drag coefficients first.
_HULL = 0.816
_MAST_AHEAD, _MAST_ABEAM, _BARE_MAST = 0.4, 0.6, 0.8
_RIGGING = 1.2  # round wire, with the spreaders
_CREW = 1.08
_CREW_MEMBER = 89.0  # kg
_CREW_AHEAD, _CREW_ABEAM = 0.25, 0.5  # m2: of them all in a row, and of each
_CREW_HEIGHT = 0.5  # m above the deck
_HULL_HEIGHT = 0.66  # of the freeboard, and of the beam that heel lifts
_LIFTED_SIDE = 0.75  # of the half-beam times the length: the area that heel adds, over sin(heel)

_HAZEN = 1.13  # his drag coefficient of hull and mast

# Our assumptions.
_MAST_SECTION = 1.2  # fore-and-aft diameter over the mean, and the mean over the athwartships one
_WIRE_AREA = 0.3  # length times diameter of the standing rigging, over that of the mast
_ROLLED_JIB = 1.0  # drag coefficient
_FURLER_FOIL = 0.0025  # its diameter over the luff
_TURN = 0.0015  # m: the thickness of a turn of cloth


@dataclass(frozen=True)
class Deckhouse:
    """All that stands above the sheer, as one box, m."""

    length: float
    width: float
    height: float
    x: float  # of its middle


@dataclass(frozen=True, eq=False)
class Element:
    """Something in the wind. Areas are times the drag coefficient, m2; heights are above the water, m."""

    ahead: float
    abeam: float
    height: float
    x: float
    abeam_heeled: float = 0.0  # added for each unit of sin(heel)
    height_heeled: float = 0.0
    ahead_reefed: float = 0.0  # added for each unit of 1 - reef, as the mast is bared
    abeam_reefed: float = 0.0
    furled: FloatArray | None = None  # added under each sail set: rows ahead and abeam

    def exposed(self, state: SailingState) -> tuple[FloatArray | float, ...]:
        """Return its areas ahead and abeam, and its height."""
        front: FloatArray | float = self.ahead
        flank: FloatArray | float = self.abeam
        height: FloatArray | float = self.height
        if self.furled is not None:
            front, flank = front + self.furled[0][state.sail_set], flank + self.furled[1][state.sail_set]
        if self.abeam_heeled:
            flank, height = flank + self.abeam_heeled * state.tilt, height + self.height_heeled * state.tilt
        if self.ahead_reefed:
            bare = 1.0 - state.reef
            front, flank = front + self.ahead_reefed * bare, flank + self.abeam_reefed * bare
        return front, flank, height


@dataclass(frozen=True)
class Windage:
    """A drag along the apparent wind at each element's own height."""

    elements: tuple[Element, ...]
    factor: float = 1.0  # on every area

    def __call__(self, state: SailingState) -> Forces:
        level_ahead, level_abeam = state.true_wind
        level_abeam = level_abeam * state.cos_heel
        parts = np.empty((3, len(self.elements), *np.broadcast(level_abeam, state.speed, state.reef).shape))
        for index, element in enumerate(self.elements):
            front, flank, height = element.exposed(state)
            gradient = wind_gradient(height)
            ahead, abeam = gradient * level_ahead + state.speed, gradient * level_abeam
            ahead_squared, abeam_squared = ahead * ahead, abeam * abeam
            # The areas blend as cos^2 and sin^2 of the angle. This is the drag over the wind speed.
            scale = (front * ahead_squared + flank * abeam_squared) / np.sqrt(
                ahead_squared + abeam_squared + 1e-12
            )
            np.multiply(scale, ahead, out=parts[0, index, ...])
            np.multiply(np.multiply(scale, abeam, out=parts[1, index, ...]), height, out=parts[2, index, ...])
        totals = self._shares @ parts.reshape(3 * len(self.elements), -1)
        drive, across, heeling, yawing = totals.reshape(4, *parts.shape[2:])
        return Forces(
            drive=drive, side=across * state.cos_heel, heeling=heeling, yawing=yawing * state.cos_heel
        )

    @cached_property
    def _shares(self) -> FloatArray:
        """What turns each element's drag aft, force across and moment into drive, side force, heeling and yawing."""
        shares = np.zeros((4, 3, len(self.elements)))
        shares[0, 0], shares[1, 1], shares[2, 2], shares[3, 1] = (
            -1.0,
            1.0,
            1.0,
            [-each.x for each in self.elements],
        )
        return 0.5 * AIR_DENSITY * self.factor * shares.reshape(4, -1)


def orc_windage(
    yacht: Yacht, rig: Rig, crew_mass: float, factor: float = 1.0, deckhouse: Deckhouse | None = None
) -> Windage:
    freeboard, beam, loa = yacht.freeboard, yacht.hull.beam, yacht.hull.loa
    middle = float(yacht.hull.x[[0, -1]].mean())
    elements = [
        Element(
            ahead=_HULL * freeboard * beam,
            abeam=_HULL * freeboard * loa,
            height=_HULL_HEIGHT * freeboard,
            x=middle,
            abeam_heeled=_HULL * _LIFTED_SIDE * beam / 2.0 * loa,
            height_heeled=_HULL_HEIGHT * beam,
        )
    ]
    for mast in rig.masts:
        area = mast.height * mast.diameter
        front, flank, wire = area / _MAST_SECTION, area * _MAST_SECTION, _RIGGING * _WIRE_AREA * area
        bared = np.array([(_BARE_MAST - _MAST_AHEAD) * front, (_BARE_MAST - _MAST_ABEAM) * flank])
        furled = np.transpose(
            [bared * _is_bare(mast, each) + _rolled_jib(rig, mast, each) for each in rig.sail_sets]
        )
        elements.append(
            Element(
                ahead=_MAST_AHEAD * front + wire,
                abeam=_MAST_ABEAM * flank + wire,
                height=yacht.above_water(mast.x, mast.sheer + mast.height / 2.0),
                x=mast.x,
                ahead_reefed=bared[0],
                abeam_reefed=bared[1],
                furled=furled if furled.any() else None,
            )
        )
    if crew_mass > 0.0:
        abeam = _CREW * _CREW_ABEAM * crew_mass / _CREW_MEMBER
        elements.append(Element(_CREW * _CREW_AHEAD, abeam, freeboard + _CREW_HEIGHT, middle))
    # No rated boat has a deckhouse of her own, so the calibrated factor is not for it.
    return Windage((*elements, *_of_deckhouse(yacht, deckhouse, _HULL / factor)), factor)


def _is_bare(mast: Mast, sail_set: SailSet) -> bool:
    return not any(sail.kind in BOOMED and sail.outline[0, 0] == mast.x for sail in sail_set.sails)


def _rolled_jib(rig: Rig, mast: Mast, sail_set: SailSet) -> float:
    """Return the drag area of a jib that is rolled on its stay while another headsail is set."""
    jibs, headsail = rig.of_kind(SailKind.JIB), sail_set.headsail
    if not (rig.jib_furler and jibs and mast is rig.masts[0] and headsail) or headsail.kind is SailKind.JIB:
        return 0.0
    luff = float(np.hypot(jibs[0].hoist, rig.foretriangle_base))
    diameter = np.sqrt((_FURLER_FOIL * luff) ** 2 + 4.0 * jibs[0].area / luff * _TURN / np.pi)
    return _ROLLED_JIB * luff * float(diameter)


def _of_deckhouse(yacht: Yacht, house: Deckhouse | None, drag: float = _HULL) -> list[Element]:
    if house is None:
        return []
    deck = float(np.interp(house.x, yacht.hull.x, yacht.level_hull.sheer))
    front, flank = drag * house.height * house.width, drag * house.height * house.length
    return [Element(front, flank, deck + house.height / 2.0, house.x)]


def hazen_windage(yacht: Yacht, rig: Rig, deckhouse: Deckhouse | None = None) -> Windage:
    """Return Hazen's CD0: the frontal area of hull and masts, at every angle."""
    hull = _HAZEN * yacht.hull.beam * yacht.freeboard
    elements = [Element(hull, hull, _HULL_HEIGHT * yacht.freeboard, float(yacht.hull.x[[0, -1]].mean()))]
    for mast in rig.masts:
        area = _HAZEN * mast.height * mast.diameter
        elements.append(
            Element(area, area, yacht.above_water(mast.x, mast.sheer + mast.height / 2.0), mast.x)
        )
    return Windage((*elements, *_of_deckhouse(yacht, deckhouse)))
