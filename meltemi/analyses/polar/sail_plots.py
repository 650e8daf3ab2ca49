"""Which sails to set: the crossover chart, and a polar for each set."""

import textwrap
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hullgen.arrays import FloatArray
from meltemi.analyses.polar import diagram
from meltemi.base.style import GREY, INK, graded_colours, shown_winds
from meltemi.formats.polar_table import PolarTable

_TINTS = ("#bcd9ee", "#f6cf9a", "#bfe3c6", "#e9b9c4", "#d5c6e8", "#f1e9a6", "#a9dcdc", "#d9c2ad", "#c9d1d9")
_REEFED = 0.97  # of the full height; less than this shows as a reef
_ACROSS = 5  # small polars in a row


class Crossover(NamedTuple):
    """The angle at which one set of sails gives way to the next, as she bears away."""

    twa: float
    before: int
    after: int


def crossovers(dataset: xr.Dataset) -> list[list[Crossover]]:
    """Return the changes of sails at each wind speed, placed where the two sets' speeds cross."""
    twa, chosen = dataset.twa.values, dataset.sail_set.values
    speeds = dataset.set_speed.transpose("tws", "sails", "twa").values
    rows = []
    for sets, speed in zip(chosen, speeds, strict=True):
        row = []
        for index in np.flatnonzero((sets[:-1] != sets[1:]) & (sets[:-1] >= 0) & (sets[1:] >= 0)):
            before, after = int(sets[index]), int(sets[index + 1])
            lead, lag = speed[before, index : index + 2] - speed[after, index : index + 2]
            share = np.clip(lead / (lead - lag), 0.0, 1.0) if lead > lag else 0.5
            row.append(Crossover(float(twa[index] + share * (twa[index + 1] - twa[index])), before, after))
        rows.append(row)
    return rows


def draw_sail_chart(figure: Figure, place: tuple[float, float, float, float], dataset: xr.Dataset) -> None:
    """Fill a part of the figure with the fastest sails against wind angle and speed, and their key."""
    tws, twa, chosen = dataset.tws.values, dataset.twa.values, dataset.sail_set.values
    used = np.unique(chosen[chosen >= 0]).astype(int)
    names = [textwrap.shorten(str(name), 48, placeholder="…") for name in dataset.sails_name.values[used]]
    key: list[Any] = [Patch(color=_tint(index), label=name) for index, name in zip(used, names, strict=True)]
    reef = np.nan_to_num(dataset.reef.values, nan=1.0)
    is_field = min(tws.size, twa.size) > 1
    is_reefed = is_field and bool((reef < _REEFED).any())
    if is_reefed:
        key.append(Line2D([], [], color=INK, linewidth=0.8, linestyle="--", label="reefed above this line"))
    if (chosen < 0).any():
        key.append(Line2D([], [], color=GREY, marker="x", markersize=4, linestyle="", label="no speed"))

    left, bottom, width, height = place
    key_height = min(0.0205 * len(key) + 0.01, height / 2.0)
    axes = figure.add_axes((left, bottom + key_height, width, height - key_height))
    axes.set_title("Fastest sails", loc="left")
    if is_field:
        fine_tws, fine_twa = np.linspace(tws[0], tws[-1], 60), np.linspace(twa[0], twa[-1], 90)

        def refined(values: FloatArray) -> FloatArray:
            return _resampled(_resampled(values, twa, fine_twa).T, tws, fine_tws).T

        speeds = dataset.set_speed.transpose("sails", "tws", "twa").values[used]
        # A set that cannot be carried counts as a little slower than the best, to put its edge between points.
        behind = np.nan_to_num(np.maximum(speeds / dataset.boat_speed.values, 0.9), nan=0.9)
        fields = np.array([refined(each) for each in behind])
        unsolved = refined((chosen < 0).astype(float))
        for index, field in enumerate(fields):
            lead = (
                field - np.delete(fields, index, axis=0).max(axis=0, initial=0.0) + 1e-9 * (used.size - index)
            )
            axes.contourf(fine_twa, fine_tws, lead, [0.0, 2.0], colors=[_tint(used[index])])
        if (chosen < 0).any():
            axes.contourf(fine_twa, fine_tws, unsolved, [0.5, 2.0], colors="white")
        if is_reefed and not (reef[chosen >= 0] < _REEFED).all():
            solved_reef = np.ma.masked_where(chosen < 0, reef)
            axes.contour(twa, tws, solved_reef, [_REEFED], colors=INK, linewidths=0.8, linestyles="--")
    else:
        rows, columns = np.nonzero(chosen >= 0)
        axes.scatter(
            twa[columns], tws[rows], s=90, marker="s", c=[_tint(int(each)) for each in chosen[rows, columns]]
        )
    rows, columns = np.nonzero(chosen < 0)
    axes.plot(twa[columns], tws[rows], "x", color=GREY, markersize=4, clip_on=not rows.size)
    ticks = np.arange(0.0, 181.0, 30.0)
    axes.set_xticks(
        ticks[(ticks >= twa[0]) & (ticks <= twa[-1])] if np.ptp(twa) >= 60.0 else twa[:: 1 + twa.size // 7]
    )
    axes.set_yticks(tws, [f"{each:.3g}" for each in tws])
    axes.set(xlabel="True wind angle (°)", ylabel="True wind speed (kn)", axisbelow=False)
    axes.grid(color="white", alpha=0.6)
    figure.legend(
        handles=key,
        loc="upper left",
        bbox_to_anchor=(left - 0.01, bottom + key_height - 0.052),
        labelspacing=0.35,
    )


def sail_sets_figure(dataset: xr.Dataset, polar: PolarTable) -> Figure:
    """Return a small polar for each set of sails, with the best of all sets behind it."""
    shown = shown_winds(polar.tws, 5)
    colours, count = graded_colours(len(shown)), dataset.sizes["sails"]
    down = -(-count // _ACROSS)
    across = -(-count // down)
    height = 4.1 * down + 0.4
    figure = Figure(figsize=(max(2.3 * across, 5.5), height))
    grid = figure.add_gridspec(
        down,
        across,
        left=0.02,
        right=0.98,
        top=1.0 - 0.45 / height,
        bottom=0.4 / height,
        wspace=0.02,
        hspace=0.14,
    )
    speeds = dataset.set_speed.transpose("sails", "tws", "twa").values
    for index, name in enumerate(dataset.sails_name.values):
        axes = figure.add_subplot(grid[index])
        diagram.draw_grid(axes, diagram.top_speed(polar), small=True)
        axes.set_title(textwrap.fill(str(name), 28, max_lines=2, placeholder="…"), size=9, pad=0.0)
        own = PolarTable.from_grid("", polar.tws, dataset.twa.values, speeds[index])
        for wind, colour in zip(shown, colours, strict=True):
            diagram.draw_curve(axes, polar.curves[wind], GREY, linewidth=0.5)
            diagram.draw_curve(axes, own.curves[wind], colour)
    key = [
        Line2D([], [], color=colour, label=f"{polar.tws[wind]:.3g} kn")
        for wind, colour in zip(shown, colours, strict=True)
    ]
    key.append(Line2D([], [], color=GREY, linewidth=0.5, label="best set"))
    figure.legend(handles=key, loc="lower center", ncols=len(key), columnspacing=1.0)
    return figure


def _tint(index: int) -> str:
    return _TINTS[index % len(_TINTS)]


def _resampled(rows: FloatArray, known: FloatArray, wanted: FloatArray) -> FloatArray:
    return np.array([np.interp(wanted, known, row) for row in rows])
