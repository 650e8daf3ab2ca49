"""Figures of the polar in a seaway: against flat water, and her comfort."""

import math
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from meltemi.analyses.polar import diagram
from meltemi.analyses.seastate.plots import USE_COLOURS, USE_NORM, use_legend
from meltemi.base.style import BLUE, GREY, INK, graded_colours, new_figure
from meltemi.formats.polar_table import WindCurve
from seakeeping.criteria import PEOPLE

_DASHES = (0, (3, 2))
_PANELS = {
    "seasickness": "Seasick in two hours (%)",
    "roll_rms": "Roll, RMS (°)",
    "slams": "Slams an hour",
    "wettings": "Wettings an hour",
}
_MOST_PLACES = 4


def _draw_speeds(axes: Axes, dataset: xr.Dataset, name: str, colours: list[object], **style: object) -> None:
    for tws, speeds, colour in zip(dataset["tws"].values, dataset[name].values, colours, strict=True):
        diagram.draw_curve(axes, WindCurve(tws, dataset["twa"].values, speeds), colour, **style)


def _fastest(dataset: xr.Dataset) -> float:
    return float(np.nanmax(dataset["flat_boat_speed"].values, initial=1.0))


def against_flat_water(dataset: xr.Dataset) -> Figure:
    """Draw the polar in the sea over that in flat water, with the speed lost and its cause."""
    figure, colours = new_figure(9.0, 6.4), graded_colours(dataset.sizes["tws"])
    axes = figure.subplot_mosaic([["polar", "loss"], ["polar", "force"]])
    diagram.draw_grid(axes["polar"], _fastest(dataset))
    _draw_speeds(axes["polar"], dataset, "flat_boat_speed", colours, linewidth=0.8, linestyle=_DASHES)
    key = [Line2D([], [], color=GREY, linewidth=0.8, linestyle=_DASHES, label="flat water")]
    tacks: dict[str, tuple[Any, str]] = (
        {"": ("-", "starboard tack"), "port_": (":", "port tack")}
        if "port_heel" in dataset
        else {"": ("-", "in the sea")}
    )
    for prefix, (line, label) in tacks.items():
        _draw_speeds(axes["polar"], dataset, f"{prefix}boat_speed", colours, linestyle=line)
        key.append(Line2D([], [], color=GREY, linestyle=line, label=label))
        for index, colour in enumerate(colours):
            row = dataset.isel(tws=index)
            axes["loss"].plot(row["twa"], row[f"{prefix}speed_loss"], line, color=colour)
            axes["force"].plot(row["twa"], row[f"{prefix}added_resistance"] / 1000.0, line, color=colour)
    for name, label in (("loss", "Speed lost (kn)"), ("force", "Added resistance (kN)")):
        axes[name].set(xlabel="True wind angle (°)", ylabel=label, xticks=np.arange(30, 181, 30))
    key += [
        Line2D([], [], color=colour, label=f"{tws:g} kn, Hs {hs:.2f} m")
        for tws, hs, colour in zip(dataset["tws"].values, dataset["hs"].values, colours, strict=True)
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=min(len(key), 5))
    return figure


def comfort_diagram(dataset: xr.Dataset, prefix: str) -> Figure:
    """Draw each point of one tack by its use of the limits, and beside it the speed to slow to."""
    figure, colours = new_figure(9.0, 6.8), graded_colours(dataset.sizes["tws"])
    judged, slowed = figure.subplots(1, 2)
    twa, speeds = np.broadcast_arrays(dataset["twa"].values, dataset[f"{prefix}boat_speed"].values)
    surfing, used = dataset[f"{prefix}surf_riding"].values == 1, dataset[f"{prefix}utilisation"].values
    for axes, title in ((judged, "At full speed"), (slowed, "Slowed to stay within the limits")):
        diagram.draw_grid(axes, _fastest(dataset), small=True)
        axes.set_title(title)
    _draw_speeds(judged, dataset, f"{prefix}boat_speed", [GREY] * len(colours), linewidth=0.6)
    judged.scatter(
        *diagram.position(twa.ravel(), speeds.ravel()),
        c=used.ravel(),
        cmap=USE_COLOURS,
        norm=USE_NORM,
        s=26,
        edgecolors=GREY,
        linewidths=0.4,
        zorder=3,
    )
    marks = judged.plot(
        *diagram.position(twa[surfing], speeds[surfing]),
        "x",
        color=BLUE,
        markersize=4,
        zorder=4,
        label="may surf-ride",
    )
    _draw_speeds(slowed, dataset, f"{prefix}boat_speed", colours, linewidth=0.6, linestyle=_DASHES)
    for tws, comfortable, colour in zip(
        dataset["tws"].values, dataset[f"{prefix}comfort_speed"].values, colours, strict=True
    ):
        slowed.plot(
            *diagram.position(twa[0], comfortable),
            ".-",
            markersize=4,
            color=colour,
            label=f"{tws:g} kn of wind",
        )
    key = [*use_legend(), *marks[: int(surfing.any())], *slowed.get_legend_handles_labels()[0]]
    figure.legend(handles=key, loc="outside lower center", ncols=5)
    return figure


def comfort_panels(dataset: xr.Dataset, prefix: str) -> Figure:
    """Draw one tack's polar again and again, coloured by each thing that is felt aboard."""
    panels = [(label, dataset[f"{prefix}{name}"].values) for name, label in _PANELS.items()]
    for index in np.flatnonzero(dataset["point_kind"].isin(PEOPLE).values)[:_MOST_PLACES]:
        place = dataset.isel(point=index)
        label = f"{place['point_name'].item()[:22]}:\nacceleration, RMS (g)"
        panels.append((label, place[f"{prefix}point_acceleration_rms"].values))
    down = math.ceil(len(panels) / 4)
    figure = new_figure(9.0, 3.9 * down)
    twa, speeds = np.broadcast_arrays(dataset["twa"].values, dataset[f"{prefix}boat_speed"].values)
    valid, surfing = np.isfinite(speeds), dataset[f"{prefix}surf_riding"].values == 1
    strongest = np.nanmax(dataset[f"{prefix}acceleration_rms"].values[valid], initial=0.01)
    for number, (label, values) in enumerate(panels, 1):
        axes = figure.add_subplot(down, 4, number)
        diagram.draw_grid(axes, _fastest(dataset), small=True)
        top = strongest if number > len(_PANELS) else np.nanmax(values[valid], initial=1.0)
        norm = Normalize(0.0, top)
        colours = ScalarMappable(norm, "YlOrRd")
        axes.scatter(
            *diagram.position(twa[valid], speeds[valid]),
            c=values[valid],
            cmap=colours.cmap,
            norm=norm,
            s=13,
            edgecolors=GREY,
            linewidths=0.2,
            zorder=3,
        )
        axes.plot(
            *diagram.position(twa[surfing], speeds[surfing]), "x", color=BLUE, markersize=2, mew=0.5, zorder=4
        )
        axes.set_title(label, size=8.5, color=INK)
        figure.colorbar(colours, ax=axes, location="bottom", shrink=0.8, aspect=14, pad=0.01)
    return figure
