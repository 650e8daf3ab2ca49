"""Figures of a sea-state report. In the roses the bow is up, and the angle is where the waves come from."""

import math
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Wedge
from matplotlib.ticker import FixedLocator

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from meltemi.analyses.seastate.words import pace_label, pace_of
from meltemi.base.style import (
    BLUE,
    GREY,
    GRID,
    INK,
    WATER,
    fixed_panels,
    graded_colours,
    new_figure,
    shortened,
)
from seakeeping.criteria import PEOPLE
from seakeeping.statistics import SeaStatus

# Pale to dark, so that the verdict survives a printer without colour.
USE_COLOURS = ListedColormap(["#e8f5e9", "#b5dfbc", "#f0a35e", "#d1492e", "#7a1a12"]).with_extremes(bad=GRID)
USE_NORM = BoundaryNorm([0.0, 0.7, 1.0, 1.5, 2.5, 1e9], USE_COLOURS.N, clip=True)
_USE_LABELS = ("well within", "within", "up to 1.5 × limit", "up to 2.5 ×", "over 2.5 ×")
_HALF_SECTOR = 22.5  # deg, at most
_HUB = 0.24  # of the rose's radius
_ROSES_ACROSS = 3


def use_legend() -> list[Patch]:
    return [
        Patch(facecolor=USE_COLOURS(i), edgecolor=GREY, linewidth=0.4, label=label)
        for i, label in enumerate(_USE_LABELS)
    ]


def verdict_roses(dataset: xr.Dataset, title: str) -> Figure:
    """Draw, for each sea, the courses on which a limit is passed."""
    count = dataset.sizes["sea"]
    across = min(count, _ROSES_ACROSS)
    down = math.ceil(count / across)
    figure = new_figure(9.0, down * min(9.0 / across, 3.6) + 1.0)
    figure.suptitle(f"{shortened(title, 80)}\n", linespacing=0.6)
    for index in range(count):
        sea, axes = dataset.isel(sea=index), figure.add_subplot(down, across, index + 1)
        _draw_rose(axes, sea, sea["utilisation"].values, ScalarMappable(USE_NORM, USE_COLOURS))
        axes.set_title(f"{shortened(sea['sea_name'].item(), 28)}\n{sea_figures(sea)}", size=9.5)
    key = use_legend()
    if (dataset["status"] == SeaStatus.SURF_RIDING).any():
        key.append(
            Patch(facecolor="white", edgecolor=INK, hatch="////", linewidth=0.4, label="may surf-ride")
        )
    if dataset["utilisation"].isnull().any():
        key.append(Patch(facecolor=GRID, label="cannot sail"))
    figure.legend(
        handles=key, loc="outside lower center", ncols=len(key), columnspacing=1.0, handlelength=1.4
    )
    return figure


def sea_figures(sea: xr.Dataset) -> str:
    """Return a sea's height and period, or their ranges if it grows with the wind."""

    def span(values: FloatArray, decimals: int) -> str:
        return "–".join(dict.fromkeys(f"{each:.{decimals}f}" for each in (values.min(), values.max())))

    return f"Hs {span(sea['hs'].values, 2)} m, Tp {span(sea['tp'].values, 1)} s"


def operability_rose(dataset: xr.Dataset) -> Figure:
    figure = new_figure(6.0, 4.2)
    axes, colours = figure.add_subplot(), ScalarMappable(BoundaryNorm(np.arange(0, 101, 10), 256), "YlGnBu_r")
    _draw_rose(axes, dataset.drop_vars("status"), dataset["operability"].values, colours)
    figure.colorbar(colours, ax=axes, label="Time within all limits (%)", shrink=0.8)
    return figure


def _draw_rose(axes: Axes, dataset: xr.Dataset, values: FloatArray, colours: ScalarMappable) -> None:
    """Draw values by (speed, heading) as a ring for each speed."""
    paces, headings = dataset[pace_of(dataset)].values, dataset["heading"].values
    surfing = (
        dataset["status"].values == SeaStatus.SURF_RIDING
        if "status" in dataset
        else np.zeros(values.shape, bool)
    )
    columns = np.arange(headings.size)
    if dataset.attrs["symmetric"]:
        headings, firsts = np.unique(np.concatenate([headings, -headings % 360.0]), return_index=True)
        columns = firsts % columns.size
    after = np.minimum(np.diff(headings, append=headings[0] + 360.0) / 2.0, _HALF_SECTOR)
    before, width = np.roll(after, 1), (1.0 - _HUB) / paces.size
    wedges: list[Any] = []
    for ring, pace in enumerate(paces):
        outer = _HUB + (ring + 1) * width
        for heading, column, back, on in zip(headings, columns, before, after, strict=True):
            colour = colours.to_rgba(values[ring, column]) if np.isfinite(values[ring, column]) else GRID
            shape = ((0.0, 0.0), outer, heading - 90.0 - back, heading - 90.0 + on)
            wedges.append(Wedge(*shape, width=width, facecolor=colour, edgecolor="white", linewidth=0.5))
            if surfing[ring, column]:
                axes.add_patch(
                    Wedge(
                        *shape, width=width, fill=False, edgecolor=INK, hatch="////", linewidth=0.0, zorder=2
                    )
                )
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.9, "pad": 1.0}
        axes.text(0.0, outer - width / 2.0, f"{pace:g} kn", size=7.5, ha="center", va="center", bbox=box)
    axes.add_collection(PatchCollection(wedges, match_original=True))
    along = np.linspace(0.0, 1.0, 20)
    side = 0.065 * np.sin(np.pi * (0.25 + 0.75 * along)) ** 0.8
    axes.fill(np.r_[side, -side[::-1]], 0.36 * (np.r_[along, along[::-1]] - 0.5), color=INK)
    for x, y, text, turn in (
        (0.0, 1.08, "head seas, 180°", 0),
        (1.08, 0.0, "from starboard, 90°", -90),
        (0.0, -1.08, "following seas, 0°", 0),
        (-1.08, 0.0, "from port, 270°", 90),
    ):
        axes.text(x, y, text, size=8, ha="center", va="center", rotation=turn)
    axes.set(xlim=(-1.16, 1.16), ylim=(-1.16, 1.16), aspect="equal")
    axes.set_axis_off()


def against_heading(sea: xr.Dataset) -> Figure:
    """Draw one sea's spectrum, and the main figures against wave heading at the worst place aboard."""
    pace = pace_of(sea)
    people = sea.isel(point=sea["point_kind"].isin(PEOPLE).values)
    panels = {
        "Limiting Hs (m)": sea["limiting_hs"],
        "Roll, RMS (°)": sea["roll_rms"],
        "Pitch, RMS (°)": sea["pitch_rms"],
        "Vertical acceleration, RMS (g)": people["vertical_acceleration_rms"].max("point") / GRAVITY,
        "Seasick in two hours (%)": people["msi"].max("point"),
        "Slams an hour": sea["slams"].max("point"),
        "Added resistance (kN)": sea["added_resistance"] / 1000.0,
        "Bending moment, RMS (kN m)": sea["bending_rms"].max("x") / 1000.0,
    }
    figure, grid = fixed_panels(3, 3, 6.2, left=0.65, bottom=0.75, wspace=0.22, hspace=0.58)
    colours = graded_colours(sea.sizes[pace] + 1)[1:]
    for axes, (label, values) in zip(grid[1:], panels.items(), strict=True):
        for value, row, colour in zip(sea[pace].values, values.values, colours, strict=True):
            axes.plot(
                sea["heading"].values, row, ".-", color=colour, markersize=3, label=pace_label(sea, value)
            )
        last = 180 if sea["heading"].max() <= 180.0 else 360
        axes.set(
            xlim=(0, last),
        )
        if axes in grid[-3:]:
            axes.set_xlabel("Wave heading (°)")
        else:
            axes.tick_params(labelbottom=False)
        axes.xaxis.set_major_locator(FixedLocator(np.linspace(0, last, 5).tolist()))
        axes.set_title(label, size=9)
        if "resistance" not in label:
            axes.set_ylim(
                0.0, max(axes.get_ylim()[1], 1.0 if label.startswith(("Slams", "Seasick")) else 0.0)
            )
    frequency = sea["omega"].values / (2.0 * np.pi)
    spectra = 2.0 * np.pi * np.atleast_2d(sea["spectrum"].values)
    grid[0].fill_between(frequency, spectra.max(axis=0), color=WATER)
    grid[0].plot(frequency, spectra.T, color=BLUE, linewidth=1.0)
    shown = frequency[spectra.max(axis=0) >= 0.01 * spectra.max()]
    grid[0].set(xlabel="Frequency (Hz)", xlim=(0.0, 1.1 * shown.max()), ylim=(0.0, None))
    grid[0].set_title("Wave spectrum (m²/Hz)", size=9)
    figure.legend(*grid[1].get_legend_handles_labels(), loc="lower center", ncols=6)
    return figure
