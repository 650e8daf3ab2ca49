"""Upright resistance by each method."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hullgen.arrays import FloatArray
from meltemi.base.style import AMBER, BLUE, GREEN, GREY, INK, RED, new_figure, shortened
from vpp.resistance.methods import title

_COLOURS = {
    "delft-2008": BLUE,
    "delft-1998": "#56b4e9",
    "delft-1992": GREEN,
    "holtrop-1982": RED,
    "holtrop-1984": AMBER,
}


def force_unit(dataset: xr.Dataset) -> tuple[float, str]:
    return (1000.0, "kN") if float(dataset.resistance.max()) > 5000.0 else (1.0, "N")


def chosen_index(dataset: xr.Dataset) -> int:
    """Return the index of the method that drives the polar."""
    return list(dataset.method_name.values).index(dataset.attrs["method"])


def resistance_figure(dataset: xr.Dataset, name: str) -> Figure:
    """Return resistance, power, the methods' differences and the parts of the chosen one."""
    size, unit = force_unit(dataset)
    chosen = dataset.isel(method=chosen_index(dataset))
    figure = new_figure(9.0, 6.6)
    (force, power), (ratio, parts) = figure.subplots(2, 2, sharex=True)
    figure.suptitle(f"{shortened(name)}: upright resistance")

    key = _draw_methods(force, dataset, dataset.resistance.values / size)
    _draw_methods(power, dataset, dataset.effective_power.values)
    _draw_methods(ratio, dataset, 100.0 * (dataset.resistance / chosen.resistance - 1.0).values)
    force.set(ylabel=f"Resistance ({unit})", ylim=(0.0, None))
    power.set(ylabel="Effective power (kW)", ylim=(0.0, None))
    if "cruising_speed" in dataset and dataset.speed[0] <= dataset.cruising_speed <= dataset.speed[-1]:
        point = float(dataset.cruising_speed), float(dataset.cruising_power)
        power.plot(*point, "o", color=INK)
        power.annotate(f"cruising, {point[1]:.3g} kW", point, (-6, 6), textcoords="offset points", ha="right")
    ratio.set(ylabel=f"Difference from {title(dataset.attrs['method'])} (%)", xlabel="Speed (kn)")
    knots_per_froude = float(dataset.speed[0] / dataset.froude[0])
    for axes in (force, power):
        scales = (lambda knots: knots / knots_per_froude, lambda froude: froude * knots_per_froude)
        axes.secondary_xaxis("top", functions=scales).set_xlabel("Froude number")

    layers = {
        "Hull friction": (chosen.hull_friction, "#2f6f9f"),
        "Appendage friction": (chosen.appendage_viscous, "#aed1e8"),
        "Hull residuary": (chosen.hull_residuary, "#e58a5c"),
        "Keel residuary": (chosen.keel_residuary, "#f6d3a5"),
    }
    base = np.zeros(dataset.sizes["speed"])
    for label, (values, colour) in layers.items():
        if values.any():
            share = 100.0 * (values / chosen.resistance).values
            parts.fill_between(dataset.speed.values, base, base + share, color=colour, label=label)
            base = base + share
    parts.set(
        ylabel=f"Share, by {title(dataset.attrs['method'])} (%)", xlabel="Speed (kn)", ylim=(0.0, 100.0)
    )
    parts.legend(loc="center right", frameon=True, reverse=True)
    parts.margins(x=0.0)

    key.append(Line2D([], [], color=GREY, linestyle="--", label="hull outside the method's range"))
    key.append(Line2D([], [], color=GREY, linestyle=":", label="speed outside it"))
    force.legend(handles=key, loc="upper left")
    return figure


def _draw_methods(axes: Axes, dataset: xr.Dataset, values: FloatArray) -> list[Any]:
    key, froude, speed = [], dataset.froude.values, dataset.speed.values
    for index, name in enumerate(dataset.method_name.values):
        method = dataset.isel(method=index)
        if method.status.any():
            continue
        is_chosen = name == dataset.attrs["method"]
        style: dict[str, Any] = {"color": _COLOURS.get(name, INK), "linewidth": 2.2 if is_chosen else 1.3}
        within = (froude >= float(method.least_froude)) & (froude <= float(method.greatest_froude))
        beyond = np.convolve(~within, np.ones(3))[1:-1] > 0.0  # and their neighbours, so that the lines join
        hull_outside = bool((method["range"].values % 2).any())
        marker = "." if speed.size < 10 else ""
        line = "--" if hull_outside else "-"
        axes.plot(speed, np.where(within, values[index], np.nan), linestyle=line, marker=marker, **style)
        axes.plot(speed, np.where(beyond, values[index], np.nan), linestyle=":", marker=marker, **style)
        key.append(Line2D([], [], label=title(name) + (" (chosen)" if is_chosen else ""), **style))
    return key
