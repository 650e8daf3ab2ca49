"""Polars overlaid, and their differences from the first."""

from collections.abc import Sequence
from typing import Literal

import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MultipleLocator

from meltemi.analyses.polar import diagram
from meltemi.base.style import COLOURS, INK, new_figure, shortened
from meltemi.formats.polar_table import PolarTable

_WIND_STYLES: tuple[Literal[":", "-", "--"], ...] = (":", "-", "--")


def comparison_figure(dataset: xr.Dataset, polars: Sequence[PolarTable]) -> Figure:
    """Return the overlay in a light, a middling and a fresh wind, with the differences beside it."""
    count = dataset.sizes["tws"]
    picks = sorted({0, (count - 1) // 2, count - 1})
    winds = dataset.tws.values[picks]
    styles = _WIND_STYLES if len(picks) == 3 else _WIND_STYLES[1 : len(picks) + 1]
    colours = [INK, *(COLOURS[index % (len(COLOURS) - 2)] for index in range(len(polars) - 1))]
    shown = [polar.at_winds(winds) for polar in polars]

    figure = new_figure(9.6, 8.0)
    grid = figure.add_gridspec(3, 2, width_ratios=(1.25, 1.0))
    overlay = figure.add_subplot(grid[:, 0])
    diagram.draw_grid(overlay, diagram.top_speed(*shown))
    for polar, colour in zip(shown, colours, strict=True):
        for curve, style in zip(polar.curves, styles, strict=True):
            diagram.draw_curve(overlay, curve, colour, linestyle=style)
        diagram.draw_targets(overlay, polar.curves, [colour] * winds.size, joined=False)

    speed = figure.add_subplot(grid[0, 1])
    for difference, colour in zip(dataset.speed_difference.values[1:], colours[1:], strict=True):
        for pick, style in zip(picks, styles, strict=True):
            speed.plot(
                dataset.twa.values, difference[pick], color=colour, linestyle=style, marker=".", markersize=3
            )
    speed.set(title="Speed: above the line is faster", xlabel="True wind angle (°)", ylabel="Difference (kn)")
    speed.xaxis.set_major_locator(MultipleLocator(30.0))
    speed.axhline(0.0, color=INK, linewidth=1.0)

    for row, course in enumerate(("windward-leeward", "circular"), 1):
        axes = figure.add_subplot(grid[row, 1])
        times = dataset.time_difference.values[:, list(dataset.course_name.values).index(course)]
        for difference, colour in zip(times[1:], colours[1:], strict=True):
            axes.plot(dataset.tws.values, difference, color=colour, marker="o", markersize=3)
        axes.axhline(0.0, color=INK, linewidth=1.0)
        title = f"{course.capitalize()}: below the line is faster"
        axes.set(title=title, xlabel="True wind speed (kn)", ylabel="Difference (s/mile)")

    key = [Line2D([], [], color=colour, linewidth=2.5) for colour in colours]
    labels = [shortened(polar.name, 40) for polar in polars]
    figure.legend(key, labels, loc="outside upper left", ncols=min(len(key), 3), fontsize=9.5)
    key = [Line2D([], [], color=INK, linestyle=style) for style in styles]
    figure.legend(key, [f"{wind:.3g} kn of wind" for wind in winds], loc="outside lower left", ncols=3)
    return figure
