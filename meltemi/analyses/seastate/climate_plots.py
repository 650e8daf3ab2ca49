"""Figures of a season and of a forecast."""

import calendar

import numpy as np
import xarray as xr
from matplotlib.colors import BoundaryNorm
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from meltemi.analyses.seastate.words import at_pace, pace_of
from meltemi.base.style import BLUE, INK, RED, WATER, graded_colours, new_figure


def times_of(dataset: xr.Dataset) -> np.ndarray:
    """Return the times, which are plain seconds until the result has been saved and opened."""
    times = dataset["time"].values
    return (times if times.dtype.kind == "M" else times.astype(np.int64)).astype("datetime64[s]")


def by_month(dataset: xr.Dataset) -> Figure:
    pace, months, headings = pace_of(dataset), dataset["month"].values, dataset["heading"].values
    figure = new_figure(9.0, 1.6 + 0.2 * months.size)
    row = figure.subplots(1, dataset.sizes[pace], sharey=True, squeeze=False)[0]
    ticks = np.flatnonzero(headings % 90.0 == 0.0) if headings.size > 6 else np.arange(headings.size)
    for index, axes in enumerate(row):
        shares = dataset["monthly_operability"].isel({pace: index}).values
        image = axes.imshow(
            shares, cmap="YlGnBu_r", norm=BoundaryNorm(np.arange(0, 101, 10), 256), aspect="auto"
        )
        axes.set_xticks(ticks, [f"{each:g}" for each in headings[ticks]])
        axes.set_yticks(range(months.size), [calendar.month_abbr[each] for each in months])
        axes.set(title=at_pace(dataset, index).capitalize(), xlabel="Wave heading (°)")
        axes.grid(False)
    figure.colorbar(image, ax=row, label="Within all limits (%)")
    return figure


def hour_by_hour(dataset: xr.Dataset) -> Figure:
    """Draw the sea, and under it the use of the limits: a band from her best heading to her worst for each pace."""
    pace, times = pace_of(dataset), times_of(dataset)
    figure = new_figure(9.0, 4.4)
    sea, aboard = figure.subplots(2, 1, sharex=True, height_ratios=[1, 2.2])
    sea.fill_between(times, dataset["hourly_hs"].values, color=WATER)
    sea.plot(times, dataset["hourly_hs"].values, ".-", color=BLUE, markersize=2)
    sea.set(ylabel="Hs (m)", ylim=(0.0, None))
    for index, colour in enumerate(graded_colours(dataset.sizes[pace] + 1)[1:]):
        use = dataset["hourly_use"].isel({pace: index}).max("limit")
        if "anchor_hourly_use" in dataset and dataset[pace][index] == 0.0:
            use = dataset["anchor_hourly_use"].max("limit")
            aboard.plot(times, use, ".-", markersize=2, color=INK, label="at anchor, head to wind")
        elif use.notnull().any():
            aboard.fill_between(
                times, use.min("heading"), use.max("heading"), color=colour, alpha=0.15, linewidth=0
            )
            label = f"{at_pace(dataset, index)}: mean, best and worst heading"
            aboard.plot(times, use.mean("heading"), ".-", markersize=2, color=colour, label=label)
    aboard.axhline(1.0, color=RED, linewidth=1.0, label="the limit")
    aboard.set(ylabel="Height over limiting height", xlabel="UTC", ylim=(0.0, None))
    aboard.xaxis.set_major_formatter(ConciseDateFormatter(locator := AutoDateLocator()))
    aboard.xaxis.set_major_locator(locator)
    figure.legend(loc="outside lower center", ncols=3)
    return figure
