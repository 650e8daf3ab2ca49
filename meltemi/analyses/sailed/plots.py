"""Her minutes over her polar, and as a share of it."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from meltemi.analyses.polar import diagram
from meltemi.analyses.sailed.dataset import cell_of
from meltemi.base.style import BLUE, GREEN, GREY, INK, RED, evenly, new_figure, shortened
from meltemi.formats.polar_table import PolarTable
from vpp.logbook.factors import shares

_MOST_PANELS, _PANELS_A_ROW = 8, 4
_FEW_DOTS, _MOST_DOTS = 30, 3000
_LEAST_SHARE = 0.02  # of her minutes, for a wind to have a panel


def minutes_figure(dataset: xr.Dataset, name: str) -> Figure:
    """Draw a polar diagram for each of the winds in which she sailed most."""
    wind = cell_of(dataset, "tws")
    counts = np.bincount(wind[wind >= 0], minlength=dataset.tws.size)
    busiest = np.argsort(-counts, kind="stable")[:_MOST_PANELS]
    shown = np.sort(busiest[counts[busiest] >= _LEAST_SHARE * counts.sum()])
    sailed = PolarTable.from_dataset(dataset).curves
    predicted = PolarTable.from_grid(
        "", dataset.tws.values, dataset.twa.values, dataset.predicted_speed.values
    )
    twa, speed = dataset.minute_twa.values, dataset.minute_speed.values
    drawn = np.isin(wind, shown) & np.isin(np.arange(wind.size), evenly(wind.size, _MOST_DOTS))
    curves = [dataset[each].values[shown].ravel() for each in ("boat_speed", "predicted_speed")]
    fastest = float(np.fmax.reduce(np.concatenate([*curves, speed[drawn]]), initial=1.0))

    rows = -(-shown.size // _PANELS_A_ROW)
    columns = -(-shown.size // rows)
    figure = new_figure(9.0, 0.7 + (3.6 if columns > 2 else 5.0) * rows)
    for place, index in enumerate(shown, 1):
        axes = figure.add_subplot(rows, columns, place)
        diagram.draw_grid(axes, fastest, small=True)
        dots = drawn & (wind == index)
        colours = np.where(twa[dots] > 0.0, GREEN, RED).tolist()
        axes.scatter(
            *diagram.position(np.abs(twa[dots]), speed[dots]),
            s=7 if dots.sum() > _FEW_DOTS else 24,
            c=colours,
            alpha=0.5,
            linewidths=0,
        )
        diagram.draw_curve(axes, predicted.curves[index], INK, linewidth=0.9, linestyle="--")
        diagram.draw_curve(axes, sailed[index], BLUE, linewidth=1.6)
        axes.set_title(f"{sailed[index].tws:g} kn of wind, {counts[index]:,} min", size=9)
    key = {
        "As sailed": Line2D([], [], color=BLUE, linewidth=1.6),
        "Predicted": Line2D([], [], color=INK, linewidth=0.9, linestyle="--"),
        "A minute on starboard": Line2D([], [], color=GREEN, marker=".", linestyle=""),
        "A minute on port": Line2D([], [], color=RED, marker=".", linestyle=""),
    }
    figure.legend(key.values(), key, loc="outside lower center", ncols=len(key))
    figure.suptitle(f"{shortened(name)}: her minutes over her polar")
    return figure


def share_figure(dataset: xr.Dataset) -> Figure:
    dots = dataset.isel(minute=evenly(dataset.sizes["minute"], _MOST_DOTS))
    figure = new_figure(9.0, 3.6)
    axes = figure.subplots()
    share = 100.0 * dots.minute_speed.values / dots.minute_predicted.values
    cloud = axes.scatter(
        np.abs(dots.minute_twa.values), share, s=9, c=dots.minute_tws.values, cmap="viridis_r", linewidths=0
    )
    angles = np.arange(30.0, 181.0)
    axes.axhline(100.0, color=GREY, linewidth=0.9, linestyle="--", label="Predicted")
    fitted = 100.0 * shares(np.radians(angles)) @ dataset.factor.values
    axes.plot(angles, fitted, color=RED, linewidth=2.0, label="As sailed")
    axes.set(xlabel="True wind angle, deg", ylabel="Her speed, % of the predicted", xticks=range(30, 181, 15))
    figure.legend(loc="outside lower center", ncols=2)
    figure.colorbar(cloud, label="True wind speed, kn", pad=0.015)
    return figure
