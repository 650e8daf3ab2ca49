"""The sail plan and the three-dimensional view."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from hullgen.appendages import Bulb, Foil, naca_thickness
from hullgen.arrays import FloatArray
from hullgen.lateral_plane import lateral_plane
from hullgen.profiles import appendage_outlines, hull_outline
from hullgen.yacht import Yacht
from meltemi.base.style import BLUE, GREY, INK, RED, WATER, evenly, new_figure
from vpp.rig import Rig
from vpp.windage import Deckhouse

_CANVAS, _TOPSIDES, _ANTIFOULING, _TEAK = "#f6f0df", "#f4f6f8", "#b5503c", "#d2b48c"
PART_COLOURS = {
    "canoe body": _ANTIFOULING,
    "keel": "#2f6fa8",
    "bulb": "#173a5c",
    "long keel": "#2f6fa8",
    "skeg": "#7d5ba6",
    "rudder": "#2e8b57",
    "gear": "#d9a520",
}
_CHORD = np.linspace(0.0, 1.0, 13) ** 2


def sail_plan(yacht: Yacht, rig: Rig, deckhouse: Deckhouse | None = None) -> Figure:
    """Draw her working sails, with the centres from which lead is measured."""
    figure = new_figure(9.0, 8.0)
    axes = figure.subplots()
    axes.fill(*hull_outline(yacht.hull), facecolor=_TOPSIDES, edgecolor=INK, linewidth=1.2, zorder=3)
    for outline in appendage_outlines(yacht):
        axes.fill(*outline, facecolor=_TOPSIDES, edgecolor=INK, linewidth=1.0, zorder=2)
    hull = yacht.hull
    if deckhouse:
        x = deckhouse.x + deckhouse.length * np.array([-0.5, -0.5, 0.5, 0.5])
        z = np.interp(x, hull.x, hull.sheer) + deckhouse.height * np.array([-0.1, 1.0, 1.0, -0.1])
        axes.fill(x, z, facecolor=_TEAK, edgecolor=INK, linewidth=0.8, zorder=2)
    for sail in rig.sails:
        x, z = sail.outline
        z = np.maximum(z, np.interp(x, hull.x, hull.sheer))  # a rig's heights are from the sheer at the mast
        if sail not in rig.working_sails:
            axes.plot(x, z, "--", linewidth=0.8, label=f"{sail.name}, {sail.area:.1f} m²")
            continue
        if x.max() > hull.x[-1]:  # on a bowsprit
            axes.plot([hull.x[-1], x.max()], hull.sheer[[-1, -1]], color=INK, linewidth=2.2)
        axes.fill(x, z, facecolor=_CANVAS, edgecolor=GREY, alpha=0.85, linewidth=0.9)
        axes.annotate(f"{sail.name}\n{sail.area:.1f} m²", sail.centre, ha="center", va="center")
    for mast in rig.masts:
        axes.plot([mast.x, mast.x], [mast.sheer, mast.top], color=INK, linewidth=2.2)

    ends, heights = np.array(axes.get_xlim()), axes.get_ylim()
    water = yacht.waterplane.level_at(ends)
    axes.fill_between(ends, water, heights[0], color=WATER, alpha=0.55, linewidth=0, zorder=4)
    plane = lateral_plane(yacht)
    lead = (rig.geometric_centre[0] - plane.centre_x) / yacht.hydrostatics.lwl
    depth = yacht.waterplane.level_at(plane.centre_x) - plane.centre_depth
    axes.plot(
        *rig.geometric_centre, "o", color=RED, zorder=5, label=f"Centre of the sails: lead {lead:.1%} of LWL"
    )
    axes.plot(plane.centre_x, depth, "o", color=BLUE, zorder=5, label="Centre of the lateral plane")
    axes.set(
        aspect="equal",
        xlim=ends,
        ylim=heights,
        xlabel="x (m)",
        ylabel="z (m)",
        title=f"Sail plan: {rig.type}",
    )
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def perspective(yacht: Yacht) -> Figure:
    """Draw the hull and her appendages from two quarters."""
    figure = new_figure(9.0, 3.3)
    faces, colours = painted_faces(yacht)
    views = (("From the bow, below", -50.0, -14.0), ("From the stern, above", -128.0, 18.0))
    for axes, (title, azimuth, elevation) in zip(figure.subplots(1, 2), views, strict=True):
        _paint(axes, faces, colours, np.radians(azimuth), np.radians(elevation))
        axes.set_title(title, fontweight="normal")
    return figure


def painted_faces(
    yacht: Yacht, most_sections: int = 90, most_points: int = 50
) -> tuple[FloatArray, FloatArray]:
    """Return quadrilaterals, shaped (face, corner, xyz), and the colour of each: under water, that of its part."""
    grid = yacht.hull.grid
    for axis, most in enumerate((most_sections, most_points)):
        grid = grid.take(evenly(grid.shape[axis], most), axis)
    mirror, flat = np.array([1.0, -1.0, 1.0]), np.array([1.0, 0.0, 1.0])
    closed = np.concatenate([grid[:1] * flat, grid, grid[-1:] * flat])
    wet, dry = _split_at_water(closed, yacht)
    deck = grid[:, -1:] * np.array([[1.0, share, 1.0] for share in np.linspace(0.0, 1.0, 5)])
    surfaces = [
        (side * sign, paint)
        for side, paint in ((wet, _ANTIFOULING), (dry, _TOPSIDES), (deck, _TEAK))
        for sign in (1.0, mirror)
    ]
    keel = (*yacht.keel.parts, *yacht.keel.boards) if yacht.keel else ()
    surfaces += [(skin(part), PART_COLOURS["bulb" if isinstance(part, Bulb) else "keel"]) for part in keel]
    surfaces += [(skin(blade), PART_COLOURS["rudder"]) for blade in yacht.rudders]
    quads = [
        np.stack([g[:-1, :-1], g[1:, :-1], g[1:, 1:], g[:-1, 1:]], axis=2).reshape(-1, 4, 3)
        for g, _ in surfaces
    ]
    colours = [
        np.tile(to_rgb(paint), (len(each), 1)) for each, (_, paint) in zip(quads, surfaces, strict=True)
    ]
    if long_keel := yacht.long_keel:
        for faces, paints in zip(quads[:2], colours[:2], strict=True):
            x, y, z = faces.mean(axis=1).T
            below = -yacht.waterplane.height(x, y, z) > np.interp(x, long_keel.x, long_keel.top_depth)
            paints[below] = to_rgb(PART_COLOURS["long keel"])
    return np.concatenate(quads), np.concatenate(colours)


def _split_at_water(grid: FloatArray, yacht: Yacht) -> tuple[FloatArray, FloatArray]:
    """Return the grid twice, with its dry points, and then its wet ones, drawn in to the waterline."""
    height = yacht.waterplane.height(*np.moveaxis(grid, -1, 0))
    rising = np.maximum.accumulate(height, axis=1)
    crossing = np.array(
        [
            [np.interp(0.0, up, values) for values in section.T]
            for up, section in zip(rising, grid, strict=True)
        ]
    )[:, None]
    wet, dry = rising[..., None] < 0.0, rising[..., None] > 0.0
    return np.where(wet, grid, crossing), np.where(dry, grid, crossing)


def skin(part: Foil | Bulb) -> FloatArray:
    """Return its surface as a grid of points, shaped (row, column, xyz)."""
    if isinstance(part, Bulb):
        angle = np.linspace(0.0, 2.0 * np.pi, 17)[:, None]
        radius = part.diameter / 2.0 * naca_thickness(_CHORD)
        x = part.nose_x - part.length * _CHORD
        return np.stack(
            np.broadcast_arrays(
                x, part.axis_y + radius * np.cos(angle), part.axis_z + radius * np.sin(angle)
            ),
            -1,
        )
    along, around = np.linspace(0.0, 1.0, 9)[:, None], np.r_[_CHORD[::-1], _CHORD[1:]]
    side = np.sign(np.arange(around.size) - (_CHORD.size - 1))
    half = side * naca_thickness(around) * part.thickness_ratio * part.chord(along) / 2.0
    across = [0.0, np.cos(part.cant), np.sin(part.cant)]
    return np.moveaxis(part.point(along, around), 0, -1) + half[..., None] * across


def _paint(axes: Axes, faces: FloatArray, colours: FloatArray, azimuth: float, elevation: float) -> None:
    """Draw the faces from the farthest to the nearest, lit from beside the eye."""
    eye = np.array(
        [np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)]
    )
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
    up = np.cross(eye, right)
    normal = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    size = np.linalg.norm(normal, axis=1)
    order = np.flatnonzero(size > 0.0)
    order = order[np.argsort(faces[order].mean(axis=1) @ eye)]
    lamp = eye + 0.4 * up - 0.3 * right
    light = 0.5 + 0.45 * np.abs(normal[order] @ lamp) / (size[order] * np.linalg.norm(lamp))
    shades = colours[order] * light[:, None]
    flat = faces[order] @ np.column_stack([right, up])
    axes.add_collection(
        PolyCollection(flat, facecolors=shades, edgecolors=shades, linewidths=0.3, rasterized=True),
        autolim=False,
    )
    axes.update_datalim([flat.min(axis=(0, 1)), flat.max(axis=(0, 1))])
    axes.autoscale_view()
    axes.set_aspect("equal")
    axes.set_axis_off()
