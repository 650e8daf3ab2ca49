"""Telling the canoe body from a keel that is part of the lines.

The Delft formulas want the hull without its keel. Where a section has a hollow garboard or a rabbet,
the canoe body's bottom is the tangent to the bottom planking, carried on to the centreline; what hangs
below that is keel. This construction and its thresholds are our own.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import Hydrostatics, hydrostatics

_INBOARD = 0.6  # of the half-breadth: tangents are taken within this, clear of chine flats and spray rails
_DEADWOOD = 0.25  # of her greatest wet half-breadth: a section narrower than this may be all keel
_LEAST_KEEL = 0.08  # a keel makes up at least this share of the lateral plane; less is a hollow or a skeg
_FIN_ASPECT = (
    0.35,
    0.6,
)  # span over chord, between which a keel becomes a fin; the Delft keel's is about 0.6


@dataclass(frozen=True)
class CanoeBody:
    """The particulars of the hull without keel and rudder, upright and at rest, in SI units."""

    lwl: float
    bwl: float
    draft: float
    volume: float
    wetted_area: float  # without the transom
    waterplane_area: float
    max_section_area: float
    buoyancy_from_bow: float  # LCB aft of the waterline's forward end, over lwl: the Delft series' xB
    flotation_from_bow: float  # LCF likewise: xF
    transom_area: float = 0.0  # immersed

    @classmethod
    def of(cls, measured: Hydrostatics) -> Self:
        return cls(
            lwl=measured.lwl,
            bwl=measured.bwl,
            draft=measured.draft,
            volume=measured.volume,
            wetted_area=measured.hull_wetted_area - measured.transom_area,
            waterplane_area=measured.waterplane_area,
            max_section_area=measured.max_section_area,
            buoyancy_from_bow=(measured.waterline_fore - measured.lcb) / measured.lwl,
            flotation_from_bow=(measured.waterline_fore - measured.lcf) / measured.lwl,
            transom_area=measured.transom_area,
        )

    @property
    def cp(self) -> float:
        return self.volume / (self.max_section_area * self.lwl)

    @property
    def cm(self) -> float:
        return self.max_section_area / (self.bwl * self.draft)

    @property
    def lcb_percent(self) -> float:
        """LCB from mid-waterline in per cent of its length, forward positive."""
        return 100.0 * (0.5 - self.buoyancy_from_bow)


@dataclass(frozen=True, eq=False)
class LongKeel:
    """The part of the lines below the canoe body. Depths are below the waterline, in metres."""

    x: FloatArray
    top_depth: FloatArray  # the canoe body's bottom
    bottom_depth: FloatArray
    volume: float
    centre_depth: float  # of the volume
    wetted_area: float  # what the keel adds to the canoe body's

    @property
    def draft(self) -> float:
        return float(self.bottom_depth.max())

    @property
    def span(self) -> float:
        """The depth below the canoe body's lowest point."""
        return self.draft - float(self.top_depth.max())

    @property
    def area(self) -> float:
        """The lateral area, one side."""
        return float(np.trapezoid(self.bottom_depth - self.top_depth, self.x))

    @property
    def mean_chord(self) -> float:
        """The lateral area over the keel's greatest height."""
        return self.area / float((self.bottom_depth - self.top_depth).max())

    @property
    def fin_share(self) -> float:
        """From 0 for a long keel to 1 for a fin that is drawn in the lines."""
        step = float(np.interp(self.span / self.mean_chord, _FIN_ASPECT, [0.0, 1.0]))
        return step * step * (3.0 - 2.0 * step)

    @property
    def sternpost(self) -> float:
        """The x of its after end."""
        height = self.bottom_depth - self.top_depth
        return float(self.x[np.argmax(height > self.span / 2.0)])

    @property
    def thickness(self) -> float:
        """The mean thickness."""
        return self.volume / self.area

    @property
    def centre_x(self) -> float:
        """The x of the lateral area's centre."""
        return float(np.trapezoid((self.bottom_depth - self.top_depth) * self.x, self.x)) / self.area


def split_keel(hull: Hull, waterline: float) -> tuple[Hull, LongKeel | None]:
    """Return the canoe body's lines and the keel below them, if the hull has one, at a level waterline z."""
    canoe = _cut(hull, np.full(hull.x.size, waterline), waterline)
    if (deadwood := _deadwood(canoe, waterline)).any():  # cut again, by the planking above the water
        canoe = _cut(canoe, np.where(deadwood, canoe.padded[1].max(axis=1), -np.inf), waterline)
    top, bottom = (waterline - canoe.profile).clip(0.0), (waterline - hull.profile).clip(0.0)
    if np.trapezoid(bottom - top, hull.x) <= _LEAST_KEEL * np.trapezoid(bottom, hull.x):
        return hull, None
    whole, body = hydrostatics(hull, waterline), hydrostatics(canoe, waterline)
    volume = max(whole.volume - body.volume, 1e-9 * whole.volume)
    centre = (whole.volume * whole.vcb - body.volume * body.vcb) / volume
    depth = float(np.clip(waterline - centre, 0.0, bottom.max()))
    return canoe, LongKeel(hull.x, top, bottom, volume, depth, whole.hull_wetted_area - body.hull_wetted_area)


def _deadwood(hull: Hull, waterline: float) -> BoolArray:
    """Return which sections aft are nothing but keel under water."""
    y, z = hull.padded
    breadths = np.where(z <= waterline, y, 0.0).max(axis=1)
    narrow = breadths < _DEADWOOD * breadths.max()
    return (
        narrow & (hull.profile < hull.profile[~narrow].min()) & (np.arange(narrow.size) < breadths.argmax())
    )


def _cut(hull: Hull, heights: FloatArray, waterline: float) -> Hull:
    """Carry each section's bottom planking on to the centreline, judging it by what lies below a height."""
    y, z = hull.padded
    run, rise, each = y[:, 1:] - y[:, :-1], z[:, 1:] - z[:, :-1], np.arange(len(y))
    if not run.size:
        return Hull(hull.sections, waterline)
    edges = np.arange(run.shape[1])
    wet = (z[:, :-1] < heights[:, None]) & (
        edges < np.array([[section.y.size - 1] for section in hull.sections])
    )
    last = np.where(wet, edges, 0).max(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(z[each, last + 1] <= heights, 1.0, (heights - z[each, last]) / rise[each, last])
        widest = np.where(edges <= last[:, None], y[:, :-1], 0.0).max(axis=1)
        half_beam = np.maximum(widest, y[each, last] + share * run[each, last])
        usable = (
            wet & (run > 1e-3 * np.abs(rise)) & (rise >= 0.0) & (y[:, :-1] <= _INBOARD * half_beam[:, None])
        )
        on_centreline = np.where(usable, z[:, :-1] - y[:, :-1] * rise / run, -np.inf)
    best, bottom, sections = on_centreline.argmax(axis=1), on_centreline.max(axis=1), list(hull.sections)
    for index in np.flatnonzero(bottom > z[:, 0] + 1e-9):
        old, first = sections[index], int(best[index])
        knuckles = tuple(place - first + 1 for place in old.knuckles if place > first)
        offsets = np.append(0.0, old.y[first:]), np.append(bottom[index], old.z[first:])
        sections[index] = Section(old.x, *offsets, knuckles)
    return Hull(tuple(sections), waterline)
