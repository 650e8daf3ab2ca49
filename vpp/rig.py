"""The sail plan: masts and sails in the hull's axes.

Outlines are closed profiles, rows x and z in metres. The letters in brackets are the rating rules'.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError

GIRTH_HEIGHTS = np.array([0.0, 0.25, 0.5, 0.75, 0.875, 1.0])  # over the luff: foot, MQW, MHW, MTW, MUW, MHB

# Our assumption: how a roach is spread over those heights, for a sail known only by its area.
_ROACH_SHAPE = np.array([0.0, 0.55, 0.95, 1.0, 0.8, 0.25])
_SPINNAKER_FOOT = 1.2  # over its mean width (our assumption)
GAFF_ANGLE = np.radians(55.0)  # above the horizontal (our assumption)
_BOOMED_EFFORT_RISE = 0.024  # of the luff, above the centroid (ORC)
SPINNAKER_EFFORT = 0.565  # of the hoist (ORC)

Stays = Literal["fixed", "backstay", "runners"]  # what the crew can adjust under way


class RigType(StrEnum):
    SLOOP = "sloop"
    CUTTER = "cutter"
    KETCH = "ketch"
    YAWL = "yawl"
    SCHOONER = "schooner"
    CAT = "cat"


class SailKind(StrEnum):
    MAIN = "main"
    MIZZEN = "mizzen"
    FORESAIL = "foresail"  # a schooner's, on her foremast
    JIB = "jib"  # any headsail on the forestay
    STAYSAIL = "staysail"  # on an inner stay, set together with a jib
    CODE_ZERO = "code_zero"
    SYMMETRIC = "symmetric"
    ASYMMETRIC = "asymmetric"  # tacked on the centreline
    ASYMMETRIC_POLE = "asymmetric_pole"
    MIZZEN_STAYSAIL = "mizzen_staysail"


BOOMED = frozenset({SailKind.MAIN, SailKind.MIZZEN, SailKind.FORESAIL})
SPINNAKERS = frozenset({SailKind.SYMMETRIC, SailKind.ASYMMETRIC, SailKind.ASYMMETRIC_POLE})
HEADSAILS = SPINNAKERS | {SailKind.JIB, SailKind.CODE_ZERO}  # one of these is set at a time


@dataclass(frozen=True)
class Mast:
    x: float  # m
    sheer: float  # m: the z of the deck edge abreast of it
    height: float  # m above the sheer
    diameter: float  # m, the mean of athwartships and fore-and-aft

    @property
    def top(self) -> float:
        return self.sheer + self.height


@dataclass(frozen=True, eq=False)
class SailCoefficients:
    """The greatest lift and the parasitic drag of one sail against apparent wind angle, on its area."""

    angle: FloatArray  # rad, rising
    lift: FloatArray
    drag: FloatArray
    quadratic_drag: float = 0.0  # viscous drag over lift squared: ORC's kp


@dataclass(frozen=True, eq=False)
class Sail:
    name: str
    kind: SailKind
    area: float  # m2 of cloth
    outline: FloatArray
    hoist: float  # m: the luff of a boomed sail (P), otherwise the head above the sheer (I, ISP)
    foot: float  # m: along the boom (E), or the luff perpendicular (LPG), or a spinnaker's foot
    effort_z: float  # m: the z of the centre of effort, at full power
    coefficients: SailCoefficients | None = None  # in place of the published ones
    greatest_wind: float = np.inf  # m/s, true: above it the sail is not set; infinite leaves it to its kind
    girth: float | None = None  # of a headsail set flying: its half width over its foot
    gaff_z: float | None = None  # m: the z of the middle of its gaff, if it has one

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", SailKind(self.kind))  # it may be given as text
        if not min(self.area, self.hoist, self.foot) > 0.0:
            raise DesignError(f"The area, hoist and foot of the sail {self.name!r} must be positive.")

    @property
    def centre(self) -> tuple[float, float]:
        """The x and z of the outline's centroid."""
        return area_and_centre(self.outline)[1]

    @property
    def head_z(self) -> float:
        return float(self.outline[1].max())

    @property
    def span_z(self) -> float:
        """The z at which it ends as a wing: its head, or the middle of its gaff."""
        return self.head_z if self.gaff_z is None else self.gaff_z


@dataclass(frozen=True, eq=False)
class SailSet:
    """The sails that are set together."""

    name: str
    sails: tuple[Sail, ...]
    for_a_blow: bool = False  # a boomed sail is furled

    @property
    def headsail(self) -> Sail | None:
        return next((sail for sail in self.sails if sail.kind in HEADSAILS), None)

    @property
    def area(self) -> float:
        return sum(sail.area for sail in self.sails)


@dataclass(frozen=True, eq=False)
class Rig:
    """Masts and the whole sail wardrobe."""

    type: RigType
    masts: tuple[Mast, ...]  # from forward: the first carries the foretriangle
    sails: tuple[Sail, ...]
    foretriangle_height: float  # m (I)
    foretriangle_base: float  # m (J)
    stays: Stays = "backstay"
    pole: bool = False  # to hold out a jib or an asymmetric spinnaker
    jib_furler: bool = False
    main_furler: bool = False  # the main rolls into the mast

    def __post_init__(self) -> None:
        if not self.of_kind(SailKind.MAIN):
            raise DesignError("A rig needs a mainsail.")

    def of_kind(self, *kinds: SailKind) -> tuple[Sail, ...]:
        return tuple(sail for sail in self.sails if sail.kind in kinds)

    @property
    def main(self) -> Sail:
        return self.of_kind(SailKind.MAIN)[0]

    @property
    def foretriangle(self) -> FloatArray:
        mast, base = self.masts[0], self.foretriangle_base
        z = mast.sheer + np.array([0.0, self.foretriangle_height, 0.0, 0.0])
        return np.array([mast.x + np.array([base, 0.0, 0.0, base]), z])

    @property
    def working_sails(self) -> tuple[Sail, ...]:
        """What she sets to windward with her first jib: the sails of a sail plan."""
        return self.sail_sets[0].sails

    @property
    def nominal_area(self) -> float:
        """The foretriangle and the boomed sails without roach, m2: the "sail area" of design ratios."""
        return sum(area for area, _ in self._triangles(mizzen_share=1.0))

    @property
    def nominal_centre(self) -> tuple[float, float]:
        """The x and z of the centre of `nominal_area`."""
        return _joint_centre(self._triangles(mizzen_share=1.0))

    @property
    def geometric_centre(self) -> tuple[float, float]:
        """The x and z from which lead is measured: as `nominal_centre`, with half of a mizzen."""
        return _joint_centre(self._triangles(mizzen_share=0.5))

    def _triangles(self, mizzen_share: float) -> list[tuple[float, tuple[float, float]]]:
        triangles = [area_and_centre(self.foretriangle)] if self.of_kind(SailKind.JIB) else []
        for sail in self.of_kind(*BOOMED):
            share = mizzen_share if sail.kind is SailKind.MIZZEN else 1.0
            if sail.gaff_z is not None:
                triangles.append((share * sail.area, sail.centre))
                continue
            tack_x, tack_z = sail.outline[:, 0]
            centre = float(tack_x - sail.foot / 3.0), float(tack_z + sail.hoist / 3.0)
            triangles.append((share * sail.hoist * sail.foot / 2.0, centre))
        return triangles

    @property
    def sail_sets(self) -> tuple[SailSet, ...]:
        """Each headsail with the boomed sails, jibs first; the same with each mizzen staysail; and on two
        masts, her smallest jib with either boomed sail alone.
        """
        boomed, inner = self.of_kind(*BOOMED), self.of_kind(SailKind.STAYSAIL)
        sets = [SailSet(jib.name, (*boomed, jib, *inner)) for jib in self.of_kind(SailKind.JIB)]
        sets = sets or [SailSet(self.main.name, (*boomed, *inner))]
        sets += [
            SailSet(sail.name, (*boomed, sail)) for sail in self.of_kind(SailKind.CODE_ZERO, *SPINNAKERS)
        ]
        with_staysail = [
            SailSet(f"{plain.name} + {staysail.name}", (*plain.sails, staysail))
            for staysail in self.of_kind(SailKind.MIZZEN_STAYSAIL)
            for plain in sets
        ]
        return (*sets, *with_staysail, *self._sets_for_a_blow())

    def _sets_for_a_blow(self) -> list[SailSet]:
        second = self.of_kind(SailKind.MIZZEN, SailKind.FORESAIL)
        if not second:
            return []
        jib = sorted(self.of_kind(SailKind.JIB), key=lambda sail: sail.area)[:1]
        inner = self.of_kind(SailKind.STAYSAIL)
        return [
            SailSet(f"no {furled.name}", (kept, *jib, *inner), for_a_blow=True)
            for kept, furled in ((self.main, second[0]), (second[0], self.main))
        ]


def area_and_centre(outline: FloatArray) -> tuple[float, tuple[float, float]]:
    """Return the area of a closed outline, and the x and z of its centroid."""
    x, z = outline
    cross = x[:-1] * z[1:] - x[1:] * z[:-1]
    centre = (outline[:, :-1] + outline[:, 1:]) @ cross / (3.0 * cross.sum())
    return abs(float(cross.sum())) / 2.0, (float(centre[0]), float(centre[1]))


def _joint_centre(parts: list[tuple[float, tuple[float, float]]]) -> tuple[float, float]:
    x, z = np.average([centre for _, centre in parts], axis=0, weights=[area for area, _ in parts])
    return float(x), float(z)


def girths_for_area(luff: float, foot: float, area: float) -> FloatArray:
    """Return widths at `GIRTH_HEIGHTS` that give a boomed sail this area."""
    triangle = foot * (1.0 - GIRTH_HEIGHTS)
    if area <= luff * foot / 2.0:
        hollow = _ROACH_SHAPE * (GIRTH_HEIGHTS < 1.0) * (1.0 - GIRTH_HEIGHTS)
        return triangle + hollow * (area / luff - foot / 2.0) / np.trapezoid(hollow, GIRTH_HEIGHTS)
    return triangle + _ROACH_SHAPE * (area / luff - foot / 2.0) / np.trapezoid(_ROACH_SHAPE, GIRTH_HEIGHTS)


def boomed_sail(name: str, kind: SailKind, mast: Mast, luff: float, boom: float, girths: FloatArray) -> Sail:
    """Return a sail abaft a mast, from its widths at `GIRTH_HEIGHTS` and its boom's height above the sheer."""
    heights = mast.sheer + boom + luff * GIRTH_HEIGHTS
    outline = np.array([mast.x - np.r_[0.0, girths, 0.0, 0.0], np.r_[heights[0], heights, heights[[-1, 0]]]])
    area, (_, centre_z) = area_and_centre(outline)
    return Sail(name, kind, area, outline, luff, float(girths[0]), centre_z + _BOOMED_EFFORT_RISE * luff)


def gaff_sail(
    name: str, kind: SailKind, mast: Mast, luff: float, boom: float, foot: float, gaff: float
) -> Sail:
    """Return a four-sided sail abaft a mast. Its luff runs from the boom to the throat."""
    tack = mast.sheer + boom
    throat = tack + luff
    peak = throat + gaff * np.sin(GAFF_ANGLE)
    x = mast.x - np.array([0.0, foot, gaff * np.cos(GAFF_ANGLE), 0.0, 0.0])
    outline = np.array([x, [tack, tack, peak, throat, tack]])
    area, (_, centre_z) = area_and_centre(outline)
    effort_z = centre_z + _BOOMED_EFFORT_RISE * luff
    return Sail(name, kind, area, outline, luff, foot, effort_z, gaff_z=float(throat + peak) / 2.0)


def gaff_area(luff: float, foot: float, gaff: float) -> float:
    """Return the area of `gaff_sail`: two triangles on the diagonal from throat to clew."""
    return float(luff * foot + gaff * (foot * np.sin(GAFF_ANGLE) + luff * np.cos(GAFF_ANGLE))) / 2.0


def stayed_sail(name: str, kind: SailKind, mast: Mast, hoist: float, base: float, area: float) -> Sail:
    """Return a triangular sail whose luff runs from `hoist` up the mast to the deck, `base` ahead of it."""
    luff = float(np.hypot(hoist, base))
    perpendicular = 2.0 * area / luff
    clew_rise = 0.04 * hoist  # for the drawing only
    clew = base * (1.0 - clew_rise / hoist) - perpendicular * luff / hoist
    outline = np.array(
        [mast.x + np.array([base, 0.0, clew, base]), mast.sheer + np.array([0.0, hoist, clew_rise, 0.0])]
    )
    return Sail(name, kind, area, outline, hoist, perpendicular, mast.sheer + hoist / 3.0)


def spinnaker(name: str, kind: SailKind, mast: Mast, hoist: float, base: float, area: float) -> Sail:
    """Return a spinnaker tacked `base` ahead of the mast. The outline is a sketch of it, set on a reach."""
    foot = _SPINNAKER_FOOT * area / hoist
    along = np.linspace(0.0, 1.0, 13)
    belly = np.sin(np.pi * along**1.3)
    luff = base * (1.0 - along) + 0.25 * foot * belly
    leech = (base - 0.8 * foot) * (1.0 - along) - 0.05 * foot * belly
    z = mast.sheer + hoist * (0.08 + 0.92 * along)
    outline = np.array([mast.x + np.r_[luff, leech[::-1], base], np.r_[z, z[::-1], z[0]]])
    return Sail(name, kind, area, outline, hoist, foot, mast.sheer + SPINNAKER_EFFORT * hoist)
