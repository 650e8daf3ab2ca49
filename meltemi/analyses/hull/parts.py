"""What was taken for what in her file: as figures, and as a drawing."""

import numpy as np
import xarray as xr
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hullgen.parts import Parted
from hullgen.profiles import appendage_outlines, hull_outline
from hullgen.yacht import Yacht
from meltemi.analyses.hull.yacht_views import PART_COLOURS
from meltemi.base.style import BLUE, INK, new_figure
from meltemi.model.drawn_parts import part_name
from meltemi.output.labels import capital
from meltemi.output.page import Block, Picture, Table, number, numbers

_CANOE_BODY = "#e9cfc8"
_HIGHEST = 0.3  # of her length above the deck: a mast is drawn no further


def parts_found(boat: Parted) -> xr.Dataset:
    """Return a row for each part in her file; nothing if it holds a bare hull."""
    rows = [
        (part_name(each, boat), PART_COLOURS[each.kind], each.area, each.volume, each.centre_x, each.tip_z)
        for each in boat.parts
    ]
    names = ("part_name", "part_colour", "part_area", "part_volume", "part_x", "part_bottom")
    return xr.Dataset({name: ("part", [row[at] for row in rows]) for at, name in enumerate(names) if rows})


def parts_blocks(boat: Parted, yacht: Yacht) -> list[Block]:
    if not boat.parts and not len(boat.gear):
        return []
    blocks: list[Block] = [
        Picture(
            _profile(boat, yacht),
            "Her parts as they were found in her file. The dashed outlines are the keel and rudder with which she is "
            "analysed. A long keel and a skeg stay part of her lines. A mistaken part can be set by hand.",
        )
    ]
    keel = yacht.keel
    foils = {"Fin": keel.fin if keel else None, "Rudder": yacht.rudders[0] if yacht.rudders else None}
    rows = [
        [
            name + (", each of two" if foil.root_y else ""),
            *numbers([foil.root_x, foil.span, foil.root_chord, foil.tip_chord]),
            number(np.degrees(foil.sweep), 0),
            number(100.0 * foil.thickness_ratio, 1),
        ]
        for name, foil in foils.items()
        if foil
    ]
    if rows:
        header = [
            "",
            "Root at x (m)",
            "Span (m)",
            "Root chord (m)",
            "Tip chord (m)",
            "Sweep (°)",
            "Thickness (%)",
        ]
        bulb = keel.bulb if keel else None
        caption = f" The bulb is {bulb.length:.2f} m long and {bulb.diameter:.2f} m across." if bulb else ""
        blocks.append(
            Table(header, rows, "As analysed: a drawn part keeps its depth, area and volume." + caption)
        )
    return blocks


def _profile(boat: Parted, yacht: Yacht) -> Figure:
    hull = boat.hull
    figure = new_figure(9.0, 4.4 if len(boat.gear) else 3.4)
    axes = figure.subplots()
    axes.fill(*hull_outline(hull), facecolor=_CANOE_BODY, edgecolor=INK, linewidth=1.0, zorder=2)
    legend = [Patch(color=_CANOE_BODY, label="Canoe body")]
    for part in boat.parts:
        colour = PART_COLOURS[part.kind]
        if part.kind == "long keel" and (keel := yacht.long_keel):  # as the formulas divide her
            water = yacht.waterplane.level_at(keel.x)
            root, foot = water - keel.top_depth, water - keel.bottom_depth
            axes.fill_between(keel.x, root, foot, color=colour, linewidth=0, zorder=3)
        else:
            solid = (part.thickness > 0.0).T.astype(float)
            axes.contourf(part.x, part.z, solid, [0.5, 1.5], colors=[colour], zorder=3)
        legend.append(Patch(color=colour, label=capital(part_name(part, boat))))
    if len(boat.gear):
        gear = PolyCollection(
            list(boat.gear[..., ::2]), color=PART_COLOURS["gear"], linewidths=0.3, rasterized=True
        )
        axes.add_collection(gear)
        legend.append(Patch(color=PART_COLOURS["gear"], label="Rig and deck gear"))
    for outline in appendage_outlines(yacht):
        axes.plot(*outline, "--", color=INK, linewidth=0.9, zorder=4)
    ends = hull.x[[0, -1]] + hull.loa * np.array([-0.08, 0.08])
    axes.plot(ends, yacht.waterplane.level_at(ends), color=BLUE, linewidth=0.8, zorder=5)
    axes.use_sticky_edges = False
    axes.autoscale_view()
    top = min(axes.get_ylim()[1], hull.sheer.max() + _HIGHEST * hull.loa)
    bottom = min(
        [
            hull.profile.min(),
            *(each[1].min() for each in appendage_outlines(yacht)),
            *(p.tip_z for p in boat.parts),
        ]
    )
    axes.set(aspect="equal", ylim=(bottom - 0.02 * hull.loa, top), xlabel="x (m)", ylabel="z (m)")
    figure.legend(handles=legend, loc="outside lower center", ncols=min(len(legend), 5))
    return figure
