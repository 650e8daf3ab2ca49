"""Where strip theory is used beyond the hulls and speeds that it suits."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from seakeeping.sections.lewis_form import LewisRegion, lewis_region
from seakeeping.strip_model import StripModel

# The usual rules of thumb, which we adopt.
LEAST_SLENDERNESS = 4.0  # waterline length over beam
GREATEST_FROUDE = 0.4
LINEAR_ROLL = np.radians(25.0)  # our limit for a linear righting arm
_SHOAL = 4.0  # depth over the canoe body's draft, below which the bottom changes her own flow
_BREAKING_DEPTH = 0.4  # significant height over depth, at which the highest waves break
_KEEL_SECTIONS = 4  # our finding: with fewer, roll depends on where they fall by up to a tenth


def lewis_regions(model: StripModel) -> list[LewisRegion | None]:
    """Return the region of each section of an upright model; None for a dry one."""
    return [lewis_region(each.beam, each.draft, each.area) if each else None for each in model.contours]


def range_warnings(model: StripModel, speeds: FloatArray | float) -> list[str]:
    """Return what a user should know before trusting the motions at these speeds (m/s)."""
    warnings = []
    slenderness = model.length / model.yacht.hydrostatics.bwl
    if slenderness < LEAST_SLENDERNESS:
        warnings.append(
            f"Her waterline is {slenderness:.1f} times as long as it is wide, and strip theory assumes a "
            f"slender hull ({LEAST_SLENDERNESS:g} or more). Motions and added resistance are less certain, "
            "most of all in waves no longer than she is."
        )
    froude = float(np.max(speeds)) / np.sqrt(GRAVITY * model.length)
    if froude > GREATEST_FROUDE + 1e-9:
        warnings.append(
            f"The Froude number reaches {froude:.2f}. Above {GREATEST_FROUDE:g} she trims, lifts and makes "
            "waves of her own that strip theory leaves out, so motions there are a guide only."
        )
    if model.method == "lewis":
        regions = [region for region in lewis_regions(model) if region is not None]
        if misfits := sum(not region.fits for region in regions):
            warnings.append(
                f"No Lewis form fits {misfits} of her {len(regions)} sections, so the nearest form stands in "
                "for each. Frank's method takes the sections as they are."
            )
    if keel := model.yacht.long_keel:
        offsets = model.strips.section_x + model.yacht.mass.centre[0] - keel.centre_x
        if (cuts := int(np.sum(np.abs(offsets) <= keel.mean_chord / 2.0))) < _KEEL_SECTIONS:
            warnings.append(
                f"The keel in her lines is cut by only {cuts} of her {offsets.size} sections, so sway, roll and "
                "yaw are less certain. Solve more sections, or describe the fin apart from the hull."
            )
    if model.added_resistance == "published":
        warnings.append(
            "Added resistance is Gerritsma and Beukelman's as published, which suits head seas at speed. When she "
            "is slow or the sea is abaft the beam it can be many times too large, most of all on a shallow hull."
        )
    if model.heel and _deck_edge_is_under(model):
        warnings.append(
            f"At {abs(np.degrees(model.heel)):.0f} degrees of heel her deck edge is under water. The sections "
            "are solved as if their sides rose straight from it."
        )
    return warnings


def depth_warnings(yacht: Yacht, depth: float, hs: float = 0.0) -> list[str]:
    """Return what the depth (m) does at rest that the theory leaves out, in a sea of this height (m)."""
    warnings = []
    if depth < _SHOAL * yacht.canoe.draft:
        warnings.append(
            f"In {depth:g} m of water the bottom adds to her added mass and damping, most of all in heave and "
            "pitch. That is left out: the depth only shortens and steepens the waves that come to her."
        )
    if hs > _BREAKING_DEPTH * depth:
        warnings.append(
            f"A sea of {hs:.1f} m breaks in {depth:g} m of water, which linear theory does not describe."
        )
    return warnings


def deck_edge(yacht: Yacht) -> tuple[float, FloatArray]:
    """Return the roll (rad) that brings her deck edge to still water, and x, y, z of that place, to port.

    She rolls about her upright waterline, as in linear theory. Heeled slowly, a beamy hull rises and goes further.
    """
    x, y, z = _deck_edges(yacht.hull)
    angles = np.arctan2(yacht.waterplane.height(x, 0.0, z), y)
    first = int(angles.argmin())
    return max(float(angles[first]), 0.0), np.array([x[first], y[first], z[first]])


def _deck_edges(hull: Hull) -> FloatArray:
    places = np.array([hull.x, [section.y[-1] for section in hull.sections], hull.sheer])
    return places[:, places[1] > 0.0] if places[1].any() else places


def _deck_edge_is_under(model: StripModel) -> bool:
    x, y, z = _deck_edges(model.yacht.hull)
    return bool(np.any(model.waterplane.height(x, -np.sign(model.heel) * y, z) < 0.0))
