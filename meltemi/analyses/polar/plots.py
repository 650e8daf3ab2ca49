"""The main picture of a polar: the diagram, with her targets and her choice of sails, or her heel, beside it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from meltemi.analyses.polar import diagram
from meltemi.analyses.polar.detail_plots import draw_heel_chart
from meltemi.analyses.polar.sail_plots import crossovers, draw_sail_chart
from meltemi.base.style import GREY, GRID, INK, RED, graded_colours, shortened, shown_winds
from meltemi.formats.polar_table import LEGS, PolarTable, tacks_differ

_ROW = 0.026  # of the figure's height


def polar_figure(dataset: xr.Dataset, polar: PolarTable) -> Figure:
    shown = shown_winds(polar.tws)
    curves, colours = [polar.curves[index] for index in shown], graded_colours(len(shown))
    dataset = dataset.isel(tws=shown)
    # The places are fixed, because a layout engine would take as long as the drawing.
    figure = Figure(figsize=(9.6, 8.2))
    figure.text(
        0.03, 0.965, f"{shortened(polar.name, 48)}, {water_of(dataset)}", size=15, weight="bold", va="center"
    )
    figure.text(
        0.03,
        0.933,
        "Boat speed against true wind angle from the track. Wind at 10 m.",
        size=9,
        color=GREY,
        va="center",
    )

    axes = figure.add_axes((0.015, 0.06, 0.53, 0.85))
    has_band = "likely_high" in dataset
    fastest = max(diagram.top_speed(polar), float(dataset.likely_high.fillna(0.0).max()) if has_band else 0.0)
    diagram.draw_grid(axes, fastest)
    for index, (curve, colour) in enumerate(zip(curves, colours, strict=True)):
        diagram.draw_curve(axes, curve, colour, linewidth=1.8, zorder=2)
        if has_band and index in _apart(dataset):
            low, high = dataset.likely_low.values[index], dataset.likely_high.values[index]
            diagram.draw_band(axes, dataset.twa.values, low, high, colour)
    diagram.draw_targets(axes, curves, colours)
    diagram.label_winds(axes, curves, colours)

    key: list[Any] = [
        Line2D(
            [],
            [],
            color=INK,
            marker="o",
            markersize=4,
            linewidth=0.6,
            linestyle=(0, (2, 2)),
            label="best VMG",
        )
    ]
    changes = [
        (each.twa, float(curve.at(each.twa)[0]))
        for curve, row in zip(curves, crossovers(dataset), strict=True)
        for each in row
    ]
    if changes:
        style: dict[str, Any] = {
            "markersize": 4,
            "markerfacecolor": "white",
            "color": INK,
            "markeredgewidth": 0.7,
        }
        key += axes.plot(
            *diagram.position(*np.transpose(changes)), "D", zorder=5, label="change of sails", **style
        )
    if has_band:
        basis = (
            "by our judgement" if dataset.likely_low.basis == "judgement" else "holds 4 in 5 of ORC's ratings"
        )
        key.append(Patch(color=GREY, alpha=0.3, linewidth=0.0, label=f"likely band, {basis}"))
    key += _mark_failures(axes, PolarTable(polar.name, tuple(curves)))
    figure.legend(handles=key, loc="lower left", bbox_to_anchor=(0.02, 0.01), ncols=4, columnspacing=1.2)

    bottom = _draw_targets_table(figure, dataset, colours)
    used = np.unique(dataset.sail_set.values[dataset.sail_set.values >= 0])
    if used.size:
        draw_chart = draw_sail_chart if used.size > 1 else draw_heel_chart
        draw_chart(figure, (0.605, 0.075, 0.37, bottom - 0.125), dataset)
    return figure


def water_of(dataset: xr.Dataset) -> str:
    """Return the words that name a polar's water in a title."""
    if "flat_boat_speed" in dataset:
        tack = " on starboard tack" if tacks_differ(dataset) else ""
        return f"in the sea “{shortened(str(dataset.attrs.get('sea', '')), 30)}”{tack}"
    return "in a rating's ordinary sea" if "waves" in dataset.component_name.values else "in flat water"


def _apart(dataset: xr.Dataset) -> list[int]:
    """Return the winds whose bands are drawn: from the lightest on, those that mostly lie clear of the last."""
    drawn, low, high = [0], dataset.likely_low.values, dataset.likely_high.values
    for index in range(1, len(low)):
        if (low[index] < high[drawn[-1]]).mean() < 0.25:
            drawn.append(index)
    return drawn


def _mark_failures(axes: Axes, polar: PolarTable) -> list[Line2D]:
    """Put a cross in each gap that a failed point leaves in a curve."""
    gaps: list[tuple[float, float]] = []
    for curve in polar.curves:
        if (sailing := curve.speed > 0.0).any():
            angles = curve.twa[np.isnan(curve.speed)]
            gaps += zip(angles, np.interp(angles, curve.twa[sailing], curve.speed[sailing]), strict=True)
    if not gaps:
        return []
    return axes.plot(*diagram.position(*np.transpose(gaps)), "x", color=RED, markersize=5, label="not solved")


def _draw_targets_table(figure: Figure, dataset: xr.Dataset, colours: Sequence[Any]) -> float:
    """Write the best beat and run for each wind at the top right, and return the height at which it ends."""
    left, right, top = 0.555, 0.98, 0.885
    places = np.array([0.605, 0.660, 0.714, 0.766, 0.812, 0.870, 0.925, 0.98])
    columns = [("Wind\nkn", dataset.tws.values, ".3g")]
    for leg in LEGS:
        columns += [
            ("Angle\n°", dataset[f"{leg}_angle"].values, ".0f"),
            ("Speed\nkn", dataset[f"{leg}_speed"].values, ".2f"),
            ("VMG\nkn", dataset[f"{leg}_vmg"].values, ".2f"),
        ]
    columns.insert(4, ("Heel\n°", dataset.beat_heel.values, ".0f"))

    def rule(height: float, start: float = left, end: float = right, colour: str = GREY) -> None:
        figure.add_artist(Line2D([start, end], [height, height], color=colour, linewidth=0.6))

    for title, start, end in (("Best beat", 0.622, places[4]), ("Best run", 0.832, right)):
        figure.text((start + end) / 2.0, top, title, weight="bold", ha="center", va="bottom")
        rule(top - 0.005, start, end)
    heights = top - 0.066 - _ROW * np.arange(len(colours))
    rule(top - 0.051)
    for place, (title, values, form) in zip(places, columns, strict=True):
        figure.text(place, top - 0.012, title, size=8, color=GREY, ha="right", va="top")
        weight = "bold" if title.startswith(("VMG", "Wind")) else "normal"
        for height, value in zip(heights, values, strict=True):
            text = "–" if np.isnan(value) else format(value, form.replace(".", "z."))
            figure.text(place, height, text, size=8.5, weight=weight, ha="right", va="center")
    for height, colour in zip(heights, colours, strict=True):
        figure.add_artist(
            Line2D([left + 0.002, left + 0.02], [height + 0.002] * 2, color=colour, linewidth=3.0)
        )
        rule(height - _ROW / 2.0 + 0.002, colour=GRID)
    return float(heights[-1] - _ROW) if heights.size else top
