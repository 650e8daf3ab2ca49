"""The polar diagram: boat speed as the radius, with the wind blowing from the top."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from hullgen.arrays import FloatArray
from meltemi.base.style import GREY, GRID, INK
from meltemi.formats.polar_table import LEGS, PolarTable, WindCurve, interpolate_speed

_DEGREES = np.arange(0.0, 180.1, 1.0)
_FEW_ANGLES = 8  # with fewer, most of a curve is interpolation, so the points are marked


def position(twa: ArrayLike, speed: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Return the x and y of points on the diagram."""
    angle = np.radians(twa)
    return np.multiply(speed, np.sin(angle)), np.multiply(speed, np.cos(angle))


def top_speed(*polars: PolarTable) -> float:
    speeds = np.concatenate([curve.points[1] for polar in polars for curve in polar.curves])
    return float(np.fmax.reduce(speeds, initial=1.0))


def draw_grid(axes: Axes, fastest: float, *, small: bool = False) -> None:
    """Draw half a polar grid. Plain axes serve better than matplotlib's polar ones, which keep a whole circle."""
    steps = MaxNLocator(5 if small else 12, steps=[1, 2, 5, 10], integer=True).tick_values(0.0, fastest)
    rim, size = float(np.ceil(fastest + 0.1)), 7.0 if small else 8.5
    rings = np.array([ring for ring in steps if ring <= rim])
    spokes = np.arange(0.0, 181.0, 30.0 if small else 15.0)
    lines = [np.column_stack(position(_DEGREES[::3], ring)) for ring in rings[1:]]
    lines += [np.column_stack(position(twa, [rings[1] if twa % 30.0 else 0.0, rim])) for twa in spokes]
    widths = [0.6] * (rings.size - 1) + [0.35 if twa % 30.0 else 0.8 for twa in spokes]
    axes.add_collection(LineCollection(lines, colors=GRID, linewidths=widths, zorder=0))
    axes.plot(*position([0.0, *_DEGREES[::2], 0.0], rim), color=GREY, linewidth=0.8, zorder=1)

    for twa in spokes[1:-1]:
        x, y = map(float, position(twa, rim * (1.13 if small else 1.06)))
        axes.text(x, y, f"{twa:.0f}°", size=size, ha="center", va="center")
    for ring in rings[1:]:
        label = f"{ring:g} kn" if ring == rings[-1] else f"{ring:g}"
        axes.text(-0.025 * rim, ring, label, size=size, ha="right", va="center")
    if not small:
        arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.2, "shrinkA": 0.0, "shrinkB": 0.0}
        axes.annotate("", (0.0, 1.015 * rim), (0.0, 1.11 * rim), arrowprops=arrow)
        axes.text(0.025 * rim, 1.075 * rim, "true wind", size=size, va="center")
    axes.set(
        xlim=(-0.17 * rim, (1.25 if small else 1.12) * rim), ylim=(-1.04 * rim, 1.12 * rim), aspect="equal"
    )
    axes.set_axis_off()


def draw_curve(axes: Axes, curve: WindCurve, colour: Any, **style: Any) -> None:
    """Draw the speeds of one wind, with gaps where she has none."""
    twa, speed = curve.points
    angles = np.union1d(_DEGREES, twa)
    speeds = curve.at(angles)
    axes.plot(*position(angles, np.where(speeds > 0.0, speeds, np.nan)), color=colour, **style)
    sailing = np.r_[False, speed > 0.0, False]
    marked = sailing[1:-1] & (~(sailing[:-2] | sailing[2:]) | (twa.size < _FEW_ANGLES))
    if marked.any():
        axes.plot(*position(twa[marked], speed[marked]), ".", color=colour)


def draw_band(axes: Axes, twa: FloatArray, low: FloatArray, high: FloatArray, colour: Any) -> None:
    """Shade between two sets of speeds, wherever both exist."""
    angles = np.union1d(_DEGREES[::2], twa)
    inner, outer = (interpolate_speed(twa, speed, angles) for speed in (low, high))
    known = np.flatnonzero(inner * outer > 0.0)
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        outline = position(np.r_[angles[run], angles[run[::-1]]], np.r_[outer[run], inner[run[::-1]]])
        axes.fill(*outline, color=colour, alpha=0.2, linewidth=0.0, zorder=1)


def draw_targets(
    axes: Axes, curves: Sequence[WindCurve], colours: Sequence[Any], *, joined: bool = True
) -> None:
    """Mark each wind's best beat and run."""
    for leg in LEGS:
        targets = [curve.target(leg) for curve in curves]
        x, y = position([each.angle for each in targets], [each.speed for each in targets])
        if joined:
            axes.plot(x, y, color=INK, linewidth=0.6, linestyle=(0, (2, 2)), zorder=3)
        axes.scatter(x, y, s=24, c=list(colours), edgecolors="white", linewidths=0.8, zorder=4)


def label_winds(axes: Axes, curves: Sequence[WindCurve], colours: Sequence[Any]) -> None:
    """Name each curve beside its downwind end, on the empty side of the axis."""
    rim = -axes.get_ylim()[0]
    ends = []
    for curve, colour in zip(curves, colours, strict=True):
        twa, speed = curve.points
        if twa[-1] == 180.0 and speed[-1] > 0.0:
            ends.append((speed[-1], curve.tws, colour))
    lowest = 0.0
    for speed, tws, colour in sorted(ends, key=lambda end: end[0]):
        lowest = max(speed, lowest + 0.036 * rim)
        axes.plot([-0.025 * rim, 0.0], [-lowest, -speed], color=colour, linewidth=0.8, clip_on=False)
        axes.text(-0.03 * rim, -lowest, f"{tws:.3g}", size=8.0, weight="bold", ha="right", va="center")
    if ends:
        first = min(end[0] for end in ends) - 0.075 * rim
        axes.text(-0.03 * rim, -first, "wind\n(kn)", size=7.5, color=GREY, ha="right", va="center")
