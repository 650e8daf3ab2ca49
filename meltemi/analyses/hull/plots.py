"""Curves of a hull's hydrostatics, and her place among the gulet fleet."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from hullgen.design_figures import fleet_ratios
from meltemi.base.style import BLUE, GREY, RED, WATER, fixed_panels, new_figure

_BY_DRAFT = (
    ("Volume (m³)", {"volume": ""}),
    ("Area (m²)", {"waterplane_area": "waterplane", "wetted_area": "wetted"}),
    ("x (m)", {"lcb": "LCB", "lcf": "LCF"}),
    ("z (m)", {"vcb": "VCB", "metacentre": "metacentre"}),
    ("Coefficient", {"cp": "Cp", "cb": "Cb", "cwp": "Cwp"}),
)


def section_area_curve(hull: xr.Dataset) -> Figure:
    figure = new_figure(9.0, 2.8)
    axes = figure.subplots()
    axes.fill_between(hull.station, hull.section_area, color=WATER)
    axes.plot(hull.station, hull.section_area, color=BLUE)
    for name, line in (("lcb", "-"), ("lcf", "--")):
        axes.axvline(float(hull[name]), color=RED, linestyle=line, linewidth=1.0, label=name.upper())
    axes.set(xlabel="x (m)", ylabel="Section area (m²)", ylim=(0.0, None))
    axes.legend()
    return figure


def curves_by_draft(hull: xr.Dataset) -> Figure:
    figure, panels = fixed_panels(1, len(_BY_DRAFT), 3.4, share_y=True, top=0.5, wspace=0.14)
    for axes, (label, curves) in zip(panels, _BY_DRAFT, strict=True):
        for name, legend in curves.items():
            axes.plot(hull[f"table_{name}"], hull.table_waterline, marker=".", markersize=3, label=legend)
        axes.axhline(float(hull.waterline), color=GREY, linewidth=0.8, linestyle="--")
        axes.set_xlabel(label)
        if len(curves) > 1:
            axes.legend(
                loc="lower left", bbox_to_anchor=(0.0, 1.0), ncols=2, columnspacing=0.6, handlelength=1.0
            )
    panels[0].set_ylabel("Waterline z (m)")
    return figure


def among_the_fleet(hull: xr.Dataset) -> Figure:
    fleet = fleet_ratios()
    figure, panels = fixed_panels(3, 2, 3.0, left=0.15, bottom=0.28, top=0.25, wspace=0.06, hspace=1.05)
    for axes, (name, values) in zip(panels, fleet.items(), strict=True):
        # Only so that the dots do not hide each other.
        scatter = np.resize([-0.4, 0.2, -0.2, 0.4, 0.0], values.size)
        axes.plot(np.sort(values), scatter, "o", color=GREY, alpha=0.6, markersize=4)
        axes.plot(float(hull[name]), 0.0, "D", color=RED, markersize=7)
        axes.set(yticks=[], ylim=(-1.0, 1.0))
        axes.set_title(hull[name].long_name, loc="left", fontweight="normal", fontsize=9)
        axes.spines["left"].set_visible(False)
    return figure
