"""What lies behind a polar: her trim, where the resistance comes from, and how sure the speeds are."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch
from matplotlib.ticker import MultipleLocator

from meltemi.base.style import COLOURS, INK, fixed_panels, graded_colours, shown_winds

# From the bottom of a stack to its top: friction in blues, wave-making in warm colours, induced drag in greens.
_COMPONENTS = {
    "hull_friction": ("Hull friction", "#2f6f9f"),
    "keel_viscous": ("Keel friction", "#6aa6cf"),
    "rudder_viscous": ("Rudder friction", "#aed1e8"),
    "hull_residuary": ("Hull residuary", "#d9703f"),
    "keel_residuary": ("Keel residuary", "#eda56f"),
    "heel_residuary": ("Heel", "#f6d3a5"),
    "sailing_length": ("Sailing length", "#b9553a"),
    "sail_trim": ("Trim by the sails", "#8c3f2b"),
    "rating_residuary": ("Rating's residuary", "#e3b93c"),
    "keel_lift": ("Keel, induced", "#3f8f5f"),
    "rudder_lift": ("Rudder, induced", "#84bf95"),
    "hull_lift": ("Hull, induced", "#c4e2c9"),
    "propeller": ("Propeller", "#7b8794"),
    "waves": ("Waves", "#7b4fa3"),
}
_TRIM = {
    "heel": "Heel (°)",
    "leeway": "Leeway (°)",
    "flat": "Flat (1 = full lift)",
    "reef": "Reef (1 = full height)",
}
_EXTRAS = {
    "rudder_angle": "Rudder angle (°)",
    "water_ballast": "Water ballast (kg)",
    "boards_up": "Boards up (1 = raised)",
}
_BREAKDOWN_ANGLES = (45.0, 90.0, 150.0)


def trim_figure(dataset: xr.Dataset) -> Figure:
    """Return heel, leeway, flat and reef against wind angle, and whatever else she trims."""
    panels = _TRIM | {name: label for name, label in _EXTRAS.items() if name in dataset}
    if len(panels) % 2:
        panels["awa"] = "Apparent wind angle (°)"
    figure, grid = _panels(len(panels) // 2, 2, 2.6, key_width=1.0)
    shown = shown_winds(dataset.tws.values)
    for axes, (name, label) in zip(grid, panels.items(), strict=True):
        for wind, colour in zip(shown, graded_colours(len(shown)), strict=True):
            _against_angle(axes, dataset, dataset[name].values[wind], colour, wind)
        axes.set_ylabel(label)
        if name in ("flat", "reef"):
            axes.set_ylim(min(axes.get_ylim()[0], 0.75), 1.02)
        else:
            axes.set_ylim(bottom=np.fmin.reduce(dataset[name].values[shown], None, initial=0.0))
    for axes in grid[-2:]:
        axes.set_xlabel("True wind angle (°)")
    figure.legend(*grid[0].get_legend_handles_labels(), loc="center right", title="True wind")
    return figure


def draw_heel_chart(figure: Figure, place: tuple[float, float, float, float], dataset: xr.Dataset) -> None:
    """Fill a part of the figure with her heel against wind angle."""
    axes = figure.add_axes(place)
    for wind, colour in enumerate(graded_colours(dataset.sizes["tws"])):
        _against_angle(axes, dataset, dataset.heel.values[wind], colour, wind)
    axes.set_title("Heel", loc="left")
    axes.set(
        xlabel="True wind angle (°)",
        ylabel="Heel (°)",
        ylim=(np.fmin.reduce(dataset.heel.values, None, initial=0.0), None),
    )


def breakdown_figure(dataset: xr.Dataset) -> Figure:
    """Return the parts of the resistance against wind speed, on a beat, a reach and a run."""
    twa = dataset.twa.values
    columns = sorted({int(np.abs(twa - angle).argmin()) for angle in _BREAKDOWN_ANGLES})
    shown = shown_winds(dataset.tws.values)
    drag = np.nan_to_num(dataset.drag.transpose("component", "twa", "tws").values[:, columns][..., shown])
    names, known = [str(name) for name in dataset.component_name.values], list(_COMPONENTS)
    order = sorted(np.flatnonzero(drag.any(axis=(1, 2))), key=lambda at: [*known, names[at]].index(names[at]))
    size, unit = (1000.0, "kN") if drag.sum(axis=0).max() > 2000.0 else (1.0, "N")

    figure, grid = _panels(1, len(columns), 3.7, key_width=1.45, share_y=True)
    places, key = np.arange(len(shown)), {}
    for axes, column, parts in zip(grid, columns, drag.transpose(1, 0, 2) / size, strict=True):
        above, below = np.zeros(places.size), np.zeros(places.size)
        for index in order:
            other = (names[index].replace("_", " ").capitalize(), COLOURS[index % len(COLOURS)])
            label, colour = _COMPONENTS.get(names[index], other)
            base = np.where(parts[index] < 0.0, below, above)
            # One outline for a whole row of bars draws far faster than a rectangle each.
            edges = np.column_stack([places - 0.4, places + 0.4]).ravel()
            low, high = (np.column_stack([y, y * np.nan]).ravel()[:-1] for y in (base, base + parts[index]))
            key[label] = axes.add_artist(StepPatch(high, edges, baseline=low, color=colour, linewidth=0.0))  # type: ignore[arg-type]
            above, below = above + parts[index].clip(min=0.0), below + parts[index].clip(max=0.0)
        for place, height, speed in zip(places, above, dataset.boat_speed.values[shown, column], strict=True):
            axes.text(
                float(place),
                height,
                "–" if np.isnan(speed) else f"{speed:.1f}",
                size=6.5,
                ha="center",
                va="bottom",
            )
        axes.set_xticks(places, [f"{tws:.3g}" for tws in dataset.tws.values[shown]], size=8)
        axes.set(title=f"At {twa[column]:g}°", xlabel="True wind speed (kn)", xlim=(-0.6, places.size - 0.4))
        axes.grid(axis="x", visible=False)
    least, most = drag.clip(max=0.0).sum(axis=0).min(), drag.clip(min=0.0).sum(axis=0).max()
    grid[0].set(ylabel=f"Resistance ({unit})", ylim=(least / size, 1.08 * most / size or 1.0))
    figure.legend(list(key.values())[::-1], list(key)[::-1], loc="center right")
    return figure


def band_figure(dataset: xr.Dataset) -> Figure:
    """Return how much faster or slower the other resistance methods make her, in a light, middling and fresh wind."""
    shown = shown_winds(dataset.tws.values)
    colours = graded_colours(len(shown))
    chosen = sorted({0, len(shown) // 2, len(shown) - 1})
    figure, grid = _panels(1, len(chosen), 2.9, key_width=0.15, share_y=True)
    for axes, index in zip(grid, chosen, strict=True):
        wind = dataset.isel(tws=shown[index])
        speed, low, high = wind.boat_speed.values, wind.boat_speed_low.values, wind.boat_speed_high.values
        axes.fill_between(dataset.twa.values, low, high, color=colours[index], alpha=0.35, linewidth=0.0)
        _against_angle(axes, dataset, speed, INK, shown[index])
        axes.set(title=f"In {float(wind.tws):.3g} kn of wind", xlabel="True wind angle (°)")
    grid[0].set(ylabel="Boat speed (kn)", ylim=(0.0, None))
    return figure


def _against_angle(axes: Axes, dataset: xr.Dataset, values: Any, colour: Any, wind: int) -> None:
    twa = dataset.twa.values
    axes.plot(
        twa,
        values,
        color=colour,
        marker="." if twa.size < 10 else "",
        label=f"{dataset.tws.values[wind]:.3g} kn",
    )
    if np.ptp(twa) >= 60.0:
        axes.xaxis.set_major_locator(MultipleLocator(30.0))


def _panels(
    down: int, across: int, height: float, key_width: float, share_y: bool = False
) -> tuple[Figure, list[Axes]]:
    spaces = {"wspace": 0.08 if share_y else 0.22, "hspace": 0.16}
    return fixed_panels(down, across, height * down, share_y=share_y, right=key_width, **spaces)
