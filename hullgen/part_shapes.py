"""The keel or rudder, of trapezoids and NACA sections, that stands for a part as it was drawn.

It keeps the part's depth, profile area, centre of area and volume. The thresholds are our own.
"""

from dataclasses import replace

import numpy as np

from hullgen.appendages import BULB_CENTRE, BULB_FULLNESS, Bulb, Foil
from hullgen.hull import Hull
from hullgen.keel import Keel
from hullgen.parts import Part
from hullgen.section_cuts import underside
from hullgen.usual import WING_THICKNESS

_BULB_HEIGHT = 0.45  # of the span, at most
_SWELLING = 1.4  # a bulb is this much thicker than the fin above it, or this much longer
_WING_WIDTH = 3.0  # over its height: a bulb that is flatter is a pair of wings
_LEAST_TAPER = 0.1  # the shorter chord over the mean
_THICKNESS, _SWEEP = (0.005, 0.3), np.radians([-29.9, 69.9])  # what a foil's formulas can bear
_PASSES = 4


def keel_of(part: Part, hull: Hull) -> Keel:
    """Return the fin, or one of twin keels, with any bulb or wings. `hull` is without it."""
    neck = _neck(part)
    fin = _foil(part, hull, neck or part.tip_z, np.inf)
    if neck is None:
        return Keel(_with_volume(fin, part.volume, fin.volume))
    low = part.z < neck
    volumes = (part.cells * part.thickness)[:, low].sum(axis=1)
    lengths, widths = part.cells.max(axis=1) / part.layer, part.thickness[:, low].max(axis=1)
    length, height = float(lengths[widths > 0.0].sum()), neck - part.tip_z
    if widths.max() > _WING_WIDTH * height and not part.is_pair:
        hidden = fin.thickness_ratio * fin.tip_chord
        span, chord = (widths.max() - hidden) / 2.0, float(lengths @ widths / widths.max())
        x, z = float(fin.point(1.0, 1.0)[0]) + chord, part.tip_z + height / 2.0
        keel = Keel(fin, wing=Foil(x, z, span, chord, chord, 0.0, WING_THICKNESS, hidden / 2.0, np.pi / 2.0))
        wings = keel.volume - fin.volume
        return replace(keel, fin=_with_volume(fin, part.volume - wings, fin.volume))
    diameter = min(float(np.sqrt(volumes.sum() / (BULB_FULLNESS * np.pi / 4.0 * length))), 0.8 * fin.span)
    nose = float(volumes @ part.x / volumes.sum()) + BULB_CENTRE * length
    y = float(fin.point(1.0 - diameter / 2.0 / fin.span, 0.5)[1])
    bulb = Bulb(nose, part.tip_z + diameter / 2.0, length, diameter, y)
    return Keel(_with_volume(fin, part.volume - bulb.volume, Keel(fin, bulb).exposed_fin.volume), bulb)


def rudder_of(part: Part, hull: Hull, waterline: float) -> Foil:
    """Return the blade, with any skeg that joins it. A single one is measured from the water down."""
    wet = not part.is_pair and waterline - part.tip_z > 0.2 * float(np.ptp(part.z))
    blade = _foil(part, hull, part.tip_z, waterline if wet else np.inf)
    return _with_volume(blade, part.volume_below(blade.root_z), blade.volume)


def _neck(part: Part) -> float | None:
    """Return the z at which the fin enters a bulb or wings, if it has any."""
    share = (part.z - part.tip_z) / float(np.ptp(part.z))
    low, above = share < _BULB_HEIGHT, (share > 0.1) & (share < 0.7)
    necks = []
    for size in (part.thickness.max(axis=0), part.cells.sum(axis=0)):
        widest = int(size[low].argmax())
        higher = size[above & (part.z > part.z[widest])]
        if higher.size and higher.min() > 0.0 and size[widest] > _SWELLING * higher.min():
            narrow = size < higher.min() + 0.1 * (size[widest] - higher.min())
            neck = widest + int(narrow[widest:].argmax())
            if low[neck]:
                necks.append(float(part.z[neck]) - part.layer / 2.0)
    return max(necks, default=None)


def _foil(part: Part, hull: Hull, foot: float, highest: float) -> Foil:
    """Fit straight edges to the profile above `foot`, and carry them to the hull and to the tip."""
    chords = part.cells.sum(axis=0) / part.layer
    middles = np.array([part.x @ part.cells, (part.offset * part.cells).sum(axis=0)]) / (
        np.maximum(chords, 1e-12) * part.layer
    )
    x, y, tip = part.centre_x, float((part.offset * part.cells).sum()) / part.area, part.tip_z
    for _ in range(_PASSES):
        root = max(min(underside(hull.section_at(x), y), highest), foot + 8.0 * part.layer)
        # Where the hull slopes across the root, a level cut shows only some of the chord.
        lowest = min(underside(hull.section_at(at), y) for at in part.x[part.thickness.any(axis=1)])
        top = min(root, max(lowest, (foot + root) / 2.0))
        fitted = (part.z > foot) & (part.z < top) & (chords > 0.0)
        fitted = fitted if fitted.sum() > 2 else chords > 0.0
        along = (root - part.z[fitted]) / (root - tip)
        fit = np.polynomial.polynomial.polyfit
        (x, y), (run, reach) = fit(along, middles[:, fitted].T, 1, w=np.sqrt(chords[fitted]))
    first, change = fit(along, chords[fitted], 1)
    mean = max(first + change / 2.0, _LEAST_TAPER * chords.max())
    change = float(np.clip(change, -2.0 * (1.0 - _LEAST_TAPER) * mean, 2.0 * (1.0 - _LEAST_TAPER) * mean))
    root_chord, span = float(mean - change / 2.0), float(np.hypot(root - tip, reach))
    sweep = float(np.clip(np.arctan2(-run - change / 4.0, span), *_SWEEP))
    cant = float(np.arctan2(reach, root - tip))
    return Foil(
        float(x) + root_chord / 2.0, root, span, root_chord, root_chord + change, sweep, 0.12, float(y), cant
    )


def _with_volume(foil: Foil, wanted: float, present: float) -> Foil:
    return replace(foil, thickness_ratio=float(np.clip(foil.thickness_ratio * wanted / present, *_THICKNESS)))
