"""How deep a keel's wake is: what the hull takes from it, and what wings, twin fins or a board add."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from hullgen.appendages import Foil
from hullgen.arrays import FloatArray
from hullgen.canoe import CanoeBody
from hullgen.yacht import Yacht
from vpp.resistance.curve import Curve
from vpp.righting import cant_at
from vpp.trefftz import Line, effective_depth, heeled

_HEELS = np.radians([0.0, 3.0, 7.0, 12.0, 20.0, 30.0, 45.0])
_WING_CHORD = (
    0.4  # of the fin's tip: our assumption of the least with which wings can carry their best loading
)
# Our assumptions, over the draft.
_BLEND = 0.03  # how gradually the contracted wake gives way to the keel's own span
_DRYING = 0.2  # a root loses its mirror as it rises through this much, about the surface
_SAME_LINE = 0.03  # two wakes this close are one


def wake_depth(canoe: CanoeBody, draft: float, span: float) -> float:
    """Return De of a fin under a hull, whose wake contracts as the hull closes; never less than its own span.

    A half-ellipse is mapped on a circle, the circle's area is taken out of the wake, and that is mapped back.
    """
    B, Tc, T = canoe.bwl, canoe.draft, max(draft, canoe.draft)
    c2 = B**2 / 4.0 - Tc**2
    R1 = (T + sqrt(T**2 + c2)) / 2.0
    R2 = sqrt(max(R1**2 - (B / 2.0 + Tc) ** 2 / 4.0, 1e-9))
    blend = _BLEND * T
    return blend * float(np.logaddexp(min(R2 - c2 / (4.0 * R2), T) / blend, span / blend))


class Arrangement(NamedTuple):
    """A keel over a plain fin of the same draft, against heel."""

    area: float  # m2, of all the foils that make side force
    depth: Curve  # the ratio of their De
    lift: Curve  # and of their side force at one leeway, for the same area and aspect ratio


def arrangement(yacht: Yacht, wake: float, gain: float = 1.0) -> Arrangement | None:
    """Compare her keel with a plain fin whose wake is this deep; None if it is one.

    `gain` is the share that she gets of what theory promises for wings or twin keels.
    """
    keel = yacht.keel
    if keel is None or not (keel.wing or keel.swing or len(keel.fins) > 1):
        return None
    foils = [*keel.fins, *filter(None, [keel.leeward_board])]
    if keel.wing:
        gain *= min(keel.wing.mean_chord / (_WING_CHORD * keel.fin.tip_chord), 1.0)
    area, depth, lift = sum(foil.area for foil in foils), [], []
    for heel in _HEELS.tolist():
        cant = float(cant_at(np.array(heel), keel.swing.angle)) if keel.swing else 0.0
        turns = [heel + (cant if foil is keel.fin else 0.0) for foil in foils]
        lines = [_wake(yacht, foil, wake, turn) for foil, turn in zip(foils, turns, strict=True)]
        if keel.wing:
            tip, half = -1j * wake, keel.wing.root_y + keel.wing.span
            lines += heeled([(tip, tip + half), (tip, tip - half)], heel)
        ratio = effective_depth(_distinct(lines, _SAME_LINE * wake)) / effective_depth(
            heeled([(0j, -1j * wake)], heel)
        )
        depth.append(ratio if keel.swing else 1.0 + gain * (ratio - 1.0))
        level = (
            foil.area * _wet(yacht, foil, heel) * np.cos(foil.cant + turn) ** 2
            for foil, turn in zip(foils, turns, strict=True)
        )
        lift.append(sum(level) / (area * np.cos(heel) ** 2))
    return Arrangement(area, _even(depth), _even(lift))


def _even(values: list[float]) -> Curve:
    """Return a curve that is level upright and beyond the last heel."""
    return Curve.through(np.r_[-_HEELS[1], _HEELS, np.pi], [values[1], *values, values[-1]])


def _ends(yacht: Yacht, foil: Foil) -> tuple[complex, complex]:
    root, tip = (
        complex(y, yacht.above_water(x, z)) for x, y, z in (foil.point(end, 0.5) for end in (0.0, 1.0))
    )
    return root, tip


def _wet(yacht: Yacht, foil: Foil, heel: float) -> float:
    """Return the share of its span that is under water."""
    root, tip = (float((end * np.exp(1j * heel)).imag) for end in _ends(yacht, foil))
    return float(np.clip(-tip / (root - tip), 0.0, 1.0))


def _wake(yacht: Yacht, foil: Foil, wake: float, turn: float) -> Line:
    """Return a foil's wake, carried up to the surface and as much shallower than its tip as a plain fin's is."""
    root, tip = (end * np.exp(1j * turn) for end in _ends(yacht, foil))
    down = -1j * np.exp(1j * np.clip(foil.cant + turn, -1.4, 1.4))
    length = max(float(tip.imag / down.imag), 1e-3 * wake)
    # Without its mirror, a fin's De is less by the root of two.
    dry = (
        np.interp(root.imag / yacht.draft, [-_DRYING / 2.0, _DRYING / 2.0], [1.0, sqrt(0.5)])
        if foil.root_y > 0.0
        else 1.0
    )
    start = complex((tip - length * down).real)
    return start, complex(start + down * length * dry * wake / yacht.draft)


def _distinct(lines: list[Line], near: float) -> list[Line]:
    """Leave out a wake that lies along a longer one."""
    kept: list[Line] = []
    for line in sorted(lines, key=lambda each: -abs(each[1] - each[0])):
        if all(_distances(line, other).max() > near for other in kept):
            kept.append(line)
    return kept


def _distances(line: Line, other: Line) -> FloatArray:
    """Return how far each end of a line lies from another."""
    along = (np.array(line) - other[0]) / (other[1] - other[0])
    return np.abs((along - along.real.clip(0.0, 1.0)) * (other[1] - other[0]))
