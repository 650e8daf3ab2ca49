"""Hydrostatics at any draft, heel and trim."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.appendages import Appendage
from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull, solid_of
from hullgen.solid import Solid, Waterplane, WetSlices

_TOUCHING = 1e-9  # of her length
_BLUNT = 0.5  # of the waterline beam, lost from one section to the next
_BLUNT_SECTIONS = 41  # cut between those two


@dataclass(frozen=True, eq=False)
class Hydrostatics:
    """What is under water, in metres and in the hull's axes.

    Volume, centres, waterplane and wetted area include the appendages. Lengths, sections and form
    coefficients are those of the lines alone.
    """

    hull: Hull
    appendages: tuple[Appendage, ...]
    waterplane: Waterplane
    volume: float
    lcb: float
    tcb: float
    vcb: float
    waterplane_area: float
    lcf: float
    transverse_inertia: float  # m4, of the waterplane about its own centre
    longitudinal_inertia: float  # m4, likewise
    hull_volume: float
    waterline_aft: float  # x
    waterline_fore: float  # x
    section_x: FloatArray
    section_area: FloatArray
    section_beam: FloatArray  # at the waterline
    section_draft: FloatArray

    @property
    def lwl(self) -> float:
        return float((self.waterline_fore - self.waterline_aft) / np.cos(self.waterplane.trim))

    @property
    def bwl(self) -> float:
        return float(self.section_beam.max())

    @property
    def draft(self) -> float:
        return float(self.section_draft.max())

    @property
    def max_section_area(self) -> float:
        return float(self.section_area.max())

    @property
    def transom_area(self) -> float:
        """The immersed area of the aftmost section."""
        return float(self.section_area[0])

    @property
    def bmt(self) -> float:
        return self.transverse_inertia / self.volume

    @property
    def bml(self) -> float:
        return self.longitudinal_inertia / self.volume

    @property
    def cp(self) -> float:
        return self.hull_volume / (self.max_section_area * self.lwl)

    @property
    def cm(self) -> float:
        return self.max_section_area / (self.bwl * self.draft)

    @property
    def cb(self) -> float:
        return self.cp * self.cm

    @property
    def cwp(self) -> float:
        ends = _blunt_ends(self.hull, self.waterplane, self.section_beam)[0]
        return float(np.trapezoid(self.section_beam, self.section_x) + ends) / (self.lwl * self.bwl)

    @cached_property
    def hull_wetted_area(self) -> float:
        """The true surface of the lines, with whatever is wet of the transom, a flat bow and the deck."""
        return wetted_skin(self.hull, self.waterplane) + float(self.section_area[0] + self.section_area[-1])

    @cached_property
    def wetted_area(self) -> float:
        """An appendage that is partly dry counts with the wet share of its volume."""
        area = self.hull_wetted_area
        for appendage in self.appendages:
            solid = appendage.solid
            wet = solid.below(self.waterplane)
            area += appendage.wetted_area * float(wet.area[0] @ solid.weights[0]) / solid.volume
        return area


def hydrostatics(
    hull: Hull, waterplane: Waterplane | float, appendages: Sequence[Appendage] = ()
) -> Hydrostatics:
    """Integrate the hull below a waterplane; a plain number is the z of a level waterline."""
    plane = waterplane if isinstance(waterplane, Waterplane) else Waterplane(float(waterplane))
    solid = Solid.union(hull.solid, *(appendage.solid for appendage in appendages))
    levels = plane.level_at(solid.x)
    heeled = solid.heeled(np.array([plane.heel]))
    # A flat bottom that lies just on the water is dry, whichever way the last digit of the level falls.
    lowest = heeled.extent[0][0]
    levels = np.where(np.abs(levels - lowest) < _TOUCHING * hull.loa, lowest, levels)
    wet = heeled.below(levels[None])
    lines = slice(hull.solid.x.size)
    area, breadth = wet.area[0].clip(0.0), wet.breadth[0]
    volume, moment, _ = solid.weights @ area
    if area[lines].max() <= 1e-12 * hull.beam**2:
        raise DesignError(
            f"The hull is out of the water: the waterline, z = {plane.level:.4g} m, lies below her."
        )
    if breadth[lines].max() <= 1e-9 * hull.beam:
        raise DesignError(
            f"The hull is under water: the waterline, z = {plane.level:.4g} m, lies above her deck."
        )

    length = solid.weights[0]
    across = wet.across_moment[0] @ length / volume
    up = (wet.height_moment[0] + levels * area) @ length / volume
    sin, cos, stretch = np.sin(plane.heel), np.cos(plane.heel), 1.0 / np.cos(plane.trim)
    moments = _waterplane_moments(solid, wet) + _blunt_ends(hull, plane, breadth[lines])
    surface, surface_moment, surface_inertia, side_moment, side_inertia = moments
    depth = (levels - lowest)[lines]
    aft, fore = _waterline_ends(solid.x[lines], breadth[lines], depth)
    return Hydrostatics(
        hull=hull,
        appendages=tuple(appendages),
        waterplane=plane,
        volume=float(volume),
        lcb=float(moment / volume),
        tcb=float(across * cos + up * sin),
        vcb=float(up * cos - across * sin),
        waterplane_area=float(surface * stretch),
        lcf=float(surface_moment / surface),
        transverse_inertia=float((side_inertia - side_moment**2 / surface) * stretch),
        longitudinal_inertia=float((surface_inertia - surface_moment**2 / surface) * stretch**3),
        hull_volume=float(area[lines] @ length[lines]),
        waterline_aft=aft,
        waterline_fore=fore,
        section_x=solid.x[lines],
        section_area=area[lines],
        section_beam=breadth[lines].clip(0.0),
        section_draft=depth.clip(0.0),
    )


def _waterplane_moments(solid: Solid, wet: WetSlices) -> FloatArray:
    """Return the waterplane's area, and its first and second moments along her and then across her."""
    across = np.array([wet.breadth_moment[0], wet.breadth_inertia[0]]) @ solid.weights[0]
    return np.concatenate([solid.weights @ wet.breadth[0], across])


def _blunt_ends(hull: Hull, plane: Waterplane, breadth: FloatArray) -> FloatArray:
    """Return what those moments gain where a flat bottom leaves the water between two sections.

    The waterplane of a barge or a scow ends square there, and does not taper to the next section.
    """
    gain = np.zeros(5)
    for gap in np.flatnonzero(np.abs(np.diff(breadth)) > _BLUNT * breadth.max()):
        for count, sign in ((_BLUNT_SECTIONS, 1.0), (2, -1.0)):
            x = np.linspace(hull.solid.x[gap], hull.solid.x[gap + 1], count)
            piece = solid_of([hull.section_at(at) for at in x])
            gain += sign * _waterplane_moments(piece, piece.below(plane))
    return gain


def _waterline_ends(x: FloatArray, breadth: FloatArray, depth: FloatArray) -> tuple[float, float]:
    """Return where the profile meets the water, aft and forward."""
    afloat = np.flatnonzero(breadth > 1e-9 * breadth.max())

    def end(inner: int, outer: int) -> float:
        if not 0 <= outer < x.size:
            return float(x[inner])
        if depth[outer] >= 0.0:  # a sharp stem or sternpost, or a bulb that reaches beyond it
            return float(x[outer])
        return float(np.interp(0.0, depth[[outer, inner]], x[[outer, inner]]))

    return end(afloat[0], afloat[0] - 1), end(afloat[-1], afloat[-1] + 1)


def wetted_skin(hull: Hull, waterplane: Waterplane) -> float:
    """Return the wet area of sides, bottom and deck, m2, by clipping the triangles of the surface."""
    points = np.moveaxis(hull.grid, -1, 0)
    points = np.concatenate([points, points[:, :, -1:] * np.array([1.0, 0.0, 1.0])[:, None, None]], axis=2)
    if not waterplane.heel:  # most of her is topsides
        wet = np.flatnonzero((waterplane.height(*points) < 0.0).any(axis=0))
        points = points[..., : wet.max(initial=0) + 2]
    aft, fore = points[:, :-1], points[:, 1:]
    total = 0.0
    for a, b, c in (
        (aft[..., :-1], aft[..., 1:], fore[..., 1:]),
        (aft[..., :-1], fore[..., :-1], fore[..., 1:]),
    ):
        (ux, uy, uz), (vx, vy, vz) = b - a, c - a
        area = np.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2.0
        area[a[1] + b[1] + c[1] == 0.0] = 0.0  # the centreplane above a bulb is no surface
        for side in (1.0, -1.0) if waterplane.heel else (1.0,):
            heights = [waterplane.height(x, side * y, z) for x, y, z in (a, b, c)]
            total += float(np.sum(area * _wet_share(*heights)))
    return total if waterplane.heel else 2.0 * total


def _wet_share(a: FloatArray, b: FloatArray, c: FloatArray) -> FloatArray:
    """Return the share of each triangle below the water, from the heights of its corners."""
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    middle = np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c))
    with np.errstate(divide="ignore", invalid="ignore"):
        one_wet = low**2 / ((middle - low) * (high - low))
        one_dry = 1.0 - high**2 / ((high - middle) * (high - low))
    return np.where(low >= 0.0, 0.0, np.where(high <= 0.0, 1.0, np.where(middle >= 0.0, one_wet, one_dry)))
