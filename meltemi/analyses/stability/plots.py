"""Righting arms and cross curves."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from scipy.interpolate import Akima1DInterpolator

from meltemi.base.style import GREEN, GREY, INK, RED, graded_colours, new_figure


def righting_arms(stability: xr.Dataset, title: str, flooding_angle: float | None) -> Figure:
    figure = new_figure(9.0, 5.6)
    axes, below = figure.subplots(2, 1, sharex=True, height_ratios=(4, 1))
    curves = []
    for index, arms in enumerate(stability.condition_gz.values):
        heel = stability.heel.values
        if np.isfinite(arms).all():  # otherwise the gaps must show
            fine = np.linspace(0.0, 180.0, 361)
            heel, arms = fine, Akima1DInterpolator(heel, arms, method="makima")(fine)
        curves += axes.plot(heel, arms, linewidth=1.2 if index else 2.2)
        if index == 0:
            axes.fill_between(heel, arms.clip(0.0), color=GREEN, alpha=0.1, linewidth=0)
            axes.fill_between(heel, arms.clip(None, 0.0), color=RED, alpha=0.1, linewidth=0)
    names = list(stability.condition_name.values)
    for side, line in (("windward", "-."), ("leeward", ":")):
        if f"gz_keel_to_{side}" in stability:
            curves += axes.plot(
                stability.heel, stability[f"gz_keel_to_{side}"], line, color=INK, linewidth=1.2
            )
            names.append(f"Keel canted to {side}")
    axes.axhline(0.0, color=INK, linewidth=0.8)
    axes.set(ylim=axes.get_ylim(), ylabel="Righting arm GZ (m)", title=title)
    gm = float(stability.gm)
    curves += axes.plot([0.0, np.degrees(1.0)], [0.0, gm], "--", color=GREY, linewidth=0.9)
    axes.legend(curves, [*names, f"Slope of GM, {gm:.2f} m"], loc="upper right")
    marks = {
        "deck edge": stability.get("deck_edge_angle"),
        "vanishing": stability.vanishing_angle,
        "flooding": flooding_angle,
    }
    for name, angle in marks.items():
        if angle is not None and 0.0 < float(angle) < 179.0:
            axes.axvline(float(angle), color=GREY, linewidth=0.7, linestyle=":")
            label = f" {name} {float(angle):.0f}°"
            axes.text(
                float(angle), 0.01, label, transform=axes.get_xaxis_transform(), rotation=90, ha="right"
            )
    below.plot(stability.heel, stability.trim)
    below.set(
        xlim=(0, 180), xticks=np.arange(0, 181, 15), xlabel="Heel (deg)", ylabel="Trim, bow\ndown (deg)"
    )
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
