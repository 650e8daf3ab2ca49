"""The underwater profile: its area and geometric centre."""

from dataclasses import dataclass

import numpy as np

from hullgen.appendages import SECTION_CENTRE, Bulb, Foil
from hullgen.yacht import Yacht


@dataclass(frozen=True)
class LateralPlane:
    """Areas in m2, one side. Each of a pair of rudders or keels counts."""

    hull_area: float  # with a long keel that is part of the lines
    keel_area: float
    rudder_area: float
    centre_x: float  # m
    centre_depth: float  # m below the water

    @property
    def area(self) -> float:
        return self.hull_area + self.keel_area + self.rudder_area


def lateral_plane(yacht: Yacht) -> LateralPlane:
    upright = yacht.hydrostatics
    x, depth = upright.section_x, upright.section_draft
    hull = np.trapezoid([depth, depth * x, depth**2 / 2.0], x)
    upright_parts = [part for part in yacht.keel.parts if part not in yacht.keel.wings] if yacht.keel else []
    keel = sum((_moments(part, yacht) for part in upright_parts), np.zeros(3))
    rudders = sum((_moments(blade, yacht) for blade in yacht.rudders), np.zeros(3))
    area, moment, depth_moment = hull + keel + rudders
    return LateralPlane(float(hull[0]), float(keel[0]), float(rudders[0]), moment / area, depth_moment / area)


def _moments(part: Foil | Bulb, yacht: Yacht) -> np.ndarray:
    """Return the wet profile area, and its moments about x = 0 and about the water."""
    if isinstance(part, Bulb):
        x = part.nose_x - SECTION_CENTRE * part.length
        return part.lateral_area * np.array([1.0, x, -yacht.above_water(x, part.axis_z)])
    root, tip = (yacht.above_water(*part.point(end, 0.5)[::2]) for end in (0.0, 1.0))
    dry = float(np.clip(root / (root - tip), 0.0, 1.0))  # the share of the span above the water
    along = np.linspace(dry, 1.0, 3)
    strips = np.array([1.0, 4.0, 1.0]) / 6.0 * part.chord(along) * (1.0 - dry) * part.span * np.cos(part.cant)
    return np.array([np.ones(3), part.point(along, 0.5)[0], -(root + (tip - root) * along)]) @ strips
