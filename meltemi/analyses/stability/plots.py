"""Righting and heeling arms, squall curves and cross curves."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.interpolate import Akima1DInterpolator

from hullgen.wind_heel import heeling_arm
from meltemi.base.style import AMBER, GREEN, GREY, INK, RED, graded_colours, new_figure, shortened

_NAMED = 8  # conditions in the key


def righting_arms(stability: xr.Dataset, title: str, worst: int, flooding_angle: float | None) -> Figure:
    """Draw every condition, and mark the angles and heeling arms of the `worst`."""
    figure = new_figure(9.0, 5.0)
    axes, below = figure.subplots(2, 1, sharex=True, height_ratios=(5, 1))
    key: dict[Line2D, str] = {}
    for index, arms in enumerate(stability.condition_gz.values):
        heel = stability.heel.values
        if np.isfinite(arms).all():  # otherwise the gaps must show
            fine = np.linspace(0.0, 180.0, 361)
            heel, arms = fine, Akima1DInterpolator(heel, arms, method="makima")(fine)
        (line,) = axes.plot(heel, arms, linewidth=2.2 if index == worst else 1.2)
        if index < _NAMED or index == worst:
            key[line] = shortened(str(stability.condition_name.values[index]), 40)
        if index == worst:
            axes.fill_between(heel, arms.clip(0.0), color=GREEN, alpha=0.1, linewidth=0)
            axes.fill_between(heel, arms.clip(None, 0.0), color=RED, alpha=0.1, linewidth=0)
    for side, dashes in (("windward", "-."), ("leeward", ":")):
        if f"gz_keel_to_{side}" in stability:
            (line,) = axes.plot(
                stability.heel, stability[f"gz_keel_to_{side}"], dashes, color=INK, linewidth=1.2
            )
            key[line] = f"Keel canted to {side}"
    axes.axhline(0.0, color=INK, linewidth=0.8)
    low, high = axes.get_ylim()
    axes.set(ylim=(low, high + 0.15 * (high - low)), ylabel="Righting arm GZ (m)", title=shortened(title, 90))
    condition = stability.isel(condition=worst)
    gm = float(condition.imo_gm)
    key[axes.plot([0.0, np.degrees(1.0)], [0.0, gm], ":", color=GREY, linewidth=0.9)[0]] = (
        f"Slope of GM, {gm:.2f} m"
    )
    key |= _heeling_arms(axes, condition)
    axes.legend(list(key), list(key.values()), loc="upper right")
    marks = {
        "steady heel": condition.get("condition_steady_heel"),
        "vanishing": condition.condition_vanishing_angle,
        "flooding": condition.get("condition_flooding_angle", flooding_angle),
    }
    for name, angle in marks.items():
        if angle is not None and 0.0 < (at := float(angle)) < 179.0:
            axes.axvline(at, ymax=0.7, color=GREY, linewidth=0.8)
            side = "right" if name == "flooding" else "left"
            place = axes.get_xaxis_transform()
            axes.text(
                at + (0.7 if side == "left" else 0.0),
                0.01,
                f" {name} {at:.1f}°",
                transform=place,
                rotation=90,
                ha=side,
                size=8,
            )
    below.plot(stability.heel, stability.trim)
    below.set(xlim=(0, 180), xticks=np.arange(0, 181, 15), xlabel="Heel (°)", ylabel="Trim, bow\ndown (°)")
    return figure


def _heeling_arms(axes: Axes, condition: xr.Dataset) -> dict[Line2D, str]:
    heel, key = np.linspace(0.0, 90.0, 91), {}
    falling = heeling_arm(1.0, np.radians(heel))
    if np.isfinite(condition.get("condition_steady_heel", np.nan)):
        (line,) = axes.plot(
            heel, float(condition.flooding_arm) / 2.0 * falling, "--", color=INK, linewidth=1.0
        )
        key[line] = "Wind heeling lever of the UK codes"
    if "sail_heeling_arm" in condition:
        for wind, upright in zip(condition.sail_wind.values, condition.sail_heeling_arm.values, strict=True):
            (line,) = axes.plot(heel, upright * falling, color=AMBER, linewidth=1.1)
            if (shown := np.flatnonzero(upright * falling < 0.92 * axes.get_ylim()[1])).size:
                place = heel[shown[0]], upright * falling[shown[0]]
                axes.annotate(
                    f"{wind:g} kn", place, (4, 2), textcoords="offset points", size=8, color="#9a6a00"
                )
        key[line] = "Heeling arm of her full sail"
    return key


def squall_curves(condition: xr.Dataset) -> Figure:
    figure = new_figure(9.0, 3.4)
    axes, steady = figure.subplots(), float(condition.condition_steady_heel)
    for squall, heels, colour in zip(
        condition.squall.values, condition.squall_heel.values, (GREEN, AMBER, RED), strict=True
    ):
        axes.plot(condition.mean_wind, heels, color=colour, label=f"Squall of {squall:g} kn")
    axes.axhline(steady, color=INK, linewidth=1.8, label=f"Steady heel, {steady:.1f}°")
    axes.set(xlabel="Mean apparent wind (kn)", ylabel="Greatest mean heel (°)", ylim=(0.0, 1.15 * steady))
    axes.margins(x=0.0)
    axes.legend(loc="lower right")
    return figure


def cross_curves(stability: xr.Dataset) -> Figure:
    figure = new_figure(9.0, 3.8)
    axes = figure.subplots()
    heels = stability.cross_heel.values
    for heel, arms, colour in zip(heels, stability.kn.values.T, graded_colours(heels.size), strict=True):
        axes.plot(stability.cross_displacement, arms, marker=".", color=colour, label=f"{heel:g}°")
    axes.set(xlabel="Displacement (kg)", ylabel="KN (m)")
    figure.legend(loc="outside right center", title="Heel", reverse=True)
    return figure
