"""Keels side by side: profiles, righting arms, polars and time on the course; and the front of a search."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hullgen.cubics import Cubic
from meltemi.analyses.polar import diagram
from meltemi.base.style import AMBER, BLUE, COLOURS, GREY, INK, RED, WATER, new_figure
from meltemi.formats.polar_table import Target, WindCurve

_POLARS = 3  # wind speeds shown
_OTHERS = [colour for colour in COLOURS if colour != INK]


def comparison(dataset: xr.Dataset, title: str) -> Figure:
    """Draw the profiles, the GZ curves and the time that each keel gains."""
    figure = new_figure(9.0, 6.0)
    figure.suptitle(title)
    axes = figure.subplot_mosaic(
        [["profile", "profile", "profile", "end"], ["gz", "gz", "time", "time"]], height_ratios=[1.0, 1.25]
    )
    _outlines(axes["profile"], dataset, "profile_x", "profile_z")
    if "end_view_y" in dataset:
        _outlines(axes["end"], dataset, "end_view_y", "end_view_z")
    else:
        axes["end"].set_axis_off()
    for keel, style in _keels(dataset):
        known = np.isfinite(keel.gz.values)
        heels = np.linspace(0.0, 180.0, 181)
        axes["gz"].plot(heels, Cubic.spline(keel.heel.values[known], keel.gz.values[known])(heels), **style)
    axes["gz"].axhline(0.0, color=GREY, linewidth=0.8)
    axes["gz"].set(
        title="Righting arm", xlabel="Heel (°)", ylabel="GZ (m)", xlim=(0, 180), xticks=range(0, 181, 30)
    )
    _changes(
        axes["time"],
        dataset,
        "course_time",
        "Time on the course, against the present keel",
        "Slower by (s a mile)",
    )
    handles, names = axes["profile"].get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=min(len(names), 4))
    return figure


def polars(dataset: xr.Dataset) -> Figure:
    """Draw the polars in a light, a moderate and a fresh wind, over the changes of VMG."""
    winds = np.unique(np.linspace(0, dataset.tws.size - 1, _POLARS + 2)[1:-1].round().astype(int))
    figure = new_figure(9.0, 7.5)
    above, below = figure.subfigures(2, squeeze=False, height_ratios=[1.4, 1.0])[:, 0]
    for axes, wind in zip(np.atleast_1d(above.subplots(1, winds.size)), winds, strict=True):
        diagram.draw_grid(
            axes, float(np.nan_to_num(dataset.boat_speed.isel(tws=wind).values, nan=1.0).max()), small=True
        )
        for keel, style in _keels(dataset.isel(tws=wind)):
            beat, run = (
                Target(float(keel[f"{leg}_angle"]), float(keel[f"{leg}_vmg"])) for leg in ("beat", "run")
            )
            curve = WindCurve(float(keel.tws), keel.twa.values, keel.boat_speed.values, beat, run)
            diagram.draw_curve(axes, curve, style.pop("color"), **style | {"linewidth": 1.0})
        axes.set_title(f"{float(dataset.tws[wind]):g} kn of wind")
    left, right = below.subplots(1, 2, sharey=True)
    _changes(left, dataset, "beat_vmg", "VMG to windward, against the present keel", "Faster by (kn)")
    _changes(right, dataset, "run_vmg", "VMG to leeward", "")
    handles, names = left.get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=min(len(names), 4))
    return figure


def front(dataset: xr.Dataset, draft_limit: float | None) -> Figure:
    """Draw every keel that the search tried, and the best at each draft."""
    figure = new_figure(9.0, 4.6)
    axes = figure.subplots()
    draft, merit = dataset.trial_draft.values, dataset.trial_objective.values
    sound = np.isin(dataset.trial_stopped_by.values, ["", "Draft"])
    axes.plot(draft[~sound], merit[~sound], "x", color=RED, alpha=0.3, markersize=4, label="Fails a check")
    axes.plot(draft[sound], merit[sound], ".", color=GREY, markersize=4, label="Passes, draft aside")
    best = np.flatnonzero(dataset.trial_on_front.values)
    best = best[np.argsort(draft[best])]
    axes.plot(draft[best], merit[best], ".-", color=BLUE, label="Best at each draft")
    if draft_limit:
        axes.axvline(draft_limit, color=RED, linewidth=0.9, linestyle="--", label="Greatest draft")
    for index, marker, colour in ((0, "s", INK), (-1, "*", AMBER)):
        keel = dataset.isel(candidate=index)
        style: dict[str, Any] = {
            "markersize": 14 if index else 7,
            "markeredgecolor": INK,
            "label": keel.candidate_name.item(),
        }
        axes.plot(keel.draft, keel[dataset.attrs["objective"]], marker, color=colour, zorder=4, **style)
    if sound.sum() > 3:  # a few hopeless keels would otherwise flatten the front
        shown = np.r_[
            merit[best],
            np.nanpercentile(merit, [10, 90]),
            dataset[dataset.attrs["objective"]].values[[0, -1]],
        ]
        spare = 0.08 * (np.nanmax(shown) - np.nanmin(shown)) + 1e-9
        axes.set_ylim(np.nanmin(shown) - spare, np.nanmax(shown) + spare)
    axes.set(
        xlabel="Draft (m)", ylabel=f"{dataset.trial_objective.long_name}\n({dataset.trial_objective.units})"
    )
    axes.set_title("What draft is worth")
    figure.legend(loc="outside lower center", ncols=6)
    return figure


def _keels(dataset: xr.Dataset) -> Iterator[tuple[xr.Dataset, dict[str, Any]]]:
    """Yield each keel that could be built, and the style of its lines."""
    for index in np.flatnonzero(np.isfinite(dataset.gz.values).sum(axis=1) > 3):
        keel = dataset.isel(candidate=index)
        name = str(keel.candidate_name.item()).lstrip("_") + ("" if keel.accepted else " (fails)")
        colour = _OTHERS[(index - 1) % len(_OTHERS)] if index else INK
        line = "-" if keel.accepted or not index else "--"
        yield keel, {"color": colour, "label": name, "linestyle": line, "zorder": 2 if index else 3}


def _outlines(axes: Axes, dataset: xr.Dataset, across: str, up: str) -> None:
    for keel, style in _keels(dataset):
        axes.plot(keel[across], keel[up], linewidth=1.2, **style)
    water, (low, _) = float(dataset.waterline[0]), axes.get_ylim()
    axes.axhspan(low - 100.0, water, color=WATER, alpha=0.45, linewidth=0, zorder=0)
    axes.set_ylim(low, float(dataset.profile_z.max()) + 0.1 * (water - low))
    axes.set(aspect="equal", xlabel=f"{across[-1]} (m)", ylabel="z (m)")


def _changes(axes: Axes, dataset: xr.Dataset, name: str, title: str, label: str) -> None:
    for keel, style in _keels(dataset):
        axes.plot(dataset.tws, keel[name].values - dataset[name].values[0], marker="o", markersize=3, **style)
    axes.set(title=title, xlabel="True wind speed (kn)", ylabel=label)
