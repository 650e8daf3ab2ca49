"""The lines plan: profile with buttocks, half-breadths with diagonals, and the body plan, to scale on A3."""

from collections import Counter
from collections.abc import Sequence

import contourpy
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.profiles import appendage_outlines, hull_outline
from hullgen.seams import are_matched
from hullgen.yacht import Yacht
from meltemi.base.style import BLUE, GREEN, GREY, INK, RED, shortened
from meltemi.base.units import INCH

_SHEET = (16.535, 11.693)  # inches: A3
_MARGIN, _GAP, _TITLE_BLOCK = 0.85, 0.75, 1.3  # inches
_SCALES = np.outer(10.0 ** np.arange(-2, 5), [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5]).ravel()
_STATIONS = 10  # intervals along the waterline
_KEEL_SIDE = 0.06  # of the beam, from the centreline
_WET_WATERLINES = 4
_BUTTOCKS = np.array([0.2, 0.4, 0.6, 0.8])  # over the greatest half-breadth
_DIAGONALS = np.array([0.35, 0.75])  # where they cross the waterline, over its half-breadth
_FINE, _BOLD = 0.7, 1.4  # points
_STEP = 0.002  # of her length: sections this close together are the two faces of a step

_Corner = tuple[float, float]


def lines_plan(yacht: Yacht, title: str, particulars: Sequence[tuple[str, str]]) -> Figure:
    """Draw her in the hull's own axes, with the waterline at which she floats."""
    drawing = _Drawing(yacht)
    hull, pad = yacht.hull, 0.025 * yacht.hull.loa
    outlines = appendage_outlines(yacht)
    everything = np.hstack([hull.grid.reshape(-1, 3).T[::2], *outlines])
    x_range = (everything[0].min() - pad, everything[0].max() + pad)
    z_range = (everything[1].min() - pad, everything[1].max() + pad)
    reach = max(float(line[:, 1].max()) for lines in drawing.diagonals for line in lines)
    y_range = (-reach - pad, hull.beam / 2.0 + pad)
    body_range = (-hull.beam / 2.0 - pad / 2.0, hull.beam / 2.0 + pad / 2.0)
    depth_range = (hull.profile.min() - pad / 2.0, max(hull.grid[..., 2].max(), drawing.hub) + pad / 2.0)

    scale, body_scale, corner, body_corner = _arrange(
        np.ptp(x_range), np.ptp(z_range) + np.ptp(y_range), np.ptp(body_range), np.ptp(depth_range)
    )

    figure = Figure(figsize=_SHEET)
    figure.add_artist(Rectangle((0.018, 0.025), 0.964, 0.95, fill=False, edgecolor=INK, linewidth=1.2))
    profile, below = _view(figure, "Profile", corner, x_range, z_range, scale, "xz")
    plan, _ = _view(figure, "Half-breadths and diagonals", (corner[0], below), x_range, y_range, scale, "xy")
    name = "Body plan" if body_scale == scale else f"Body plan, 1:{body_scale:g}"
    body, _ = _view(figure, name, body_corner, body_range, depth_range, body_scale, "yz")
    drawing.profile(profile, outlines)
    drawing.half_breadths(plan)
    drawing.body(body)
    _title_block(figure, title, [*particulars, ("Scale", f"1:{scale:g} on A3")])
    return figure


def _arrange(
    length: float, views: float, breadth: float, depth: float
) -> tuple[float, float, _Corner, _Corner]:
    """Return the scales and top left corners of the long views and of the body plan, from their sizes in metres.

    The body plan goes below the long views, or beside them if that lets them be drawn larger.
    """
    width, height = _SHEET[0] - 2 * _MARGIN, _SHEET[1] - 2 * _MARGIN - _GAP
    top, tall = _SHEET[1] - _MARGIN, views / (height - _TITLE_BLOCK)
    beside = _scale_for(max((length + breadth) / (width - _GAP), tall))
    stacked = _scale_for(
        max(length / width, breadth / (0.6 * width), (views + depth) / (height - _GAP), tall)
    )
    if beside < stacked:
        left = (_SHEET[0] - _GAP - (length + breadth) / (beside * INCH)) / 2.0
        top -= (height - _TITLE_BLOCK - views / (beside * INCH)) / 2.0
        return beside, beside, (left, top), (left + length / (beside * INCH) + _GAP, top)
    used = views / (stacked * INCH) + 2 * _GAP
    body_scale = _scale_for(max(depth / (top - used - _MARGIN), breadth / (0.6 * width)))
    left = (_SHEET[0] - length / (stacked * INCH)) / 2.0
    return (
        stacked,
        body_scale,
        (left, top),
        (min(left, 0.65 * width - breadth / (body_scale * INCH)), top - used),
    )


def _scale_for(metres_per_inch: float) -> float:
    return float(_SCALES[np.argmax(metres_per_inch <= _SCALES * INCH * (1.0 + 1e-9))])


def _view(
    figure: Figure,
    title: str,
    corner: _Corner,
    across: tuple[float, float],
    up: tuple[float, float],
    scale: float,
    names: str,
) -> tuple[Axes, float]:
    """Add axes to scale below a top left corner (inches); return them and where the next may start."""
    width, height = np.ptp(across) / (scale * INCH), np.ptp(up) / (scale * INCH)
    box = np.array([corner[0], corner[1] - height, width, height]) / np.tile(_SHEET, 2)
    axes = figure.add_axes(tuple(box))
    axes.set(xlim=across, ylim=up, xlabel=f"{names[0]} (m)", ylabel=f"{names[1]} (m)")
    axes.set_title(title, loc="left", fontsize=11)
    axes.grid(False)
    for axis, name in zip((axes.xaxis, axes.yaxis), names, strict=True):
        if name == "y":
            axis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    return axes, corner[1] - height - _GAP


def _title_block(figure: Figure, title: str, rows: Sequence[tuple[str, str]]) -> None:
    left, right, step = 0.70, 0.982, 0.0165
    top = 0.025 + step * (-(-len(rows) // 2) + 1)
    figure.add_artist(
        Rectangle((left, 0.025), right - left, top + 0.015, fill=False, edgecolor=INK, linewidth=1.0)
    )
    shown = shortened(title, 44)
    figure.text(
        left + 0.01, top + 0.012, shown, fontsize=min(15, 440 / max(len(shown), 1)), fontweight="bold"
    )
    for index, (name, value) in enumerate(rows):
        column, row = divmod(index, -(-len(rows) // 2))
        x, y = left + 0.01 + column * (right - left) / 2.0, top - step * (row + 1)
        figure.text(x, y, name, color=GREY, fontsize=10)
        figure.text(x + 0.12, y, value, ha="right", fontsize=10)


def _chines(hull: Hull) -> list[FloatArray]:
    """Return the lines, as rows of x, y, z, that are sharp in most sections and stand clear of the keel."""
    if not are_matched(hull.sections):
        return []
    counts = Counter(index for section in hull.sections for index in section.knuckles)
    lines = [hull.grid[:, index] for index, count in counts.items() if 2 * count > hull.x.size]
    return [line for line in lines if line[:, 1].max() > _KEEL_SIDE * hull.beam]


class _Drawing:
    """The grid of stations, waterlines, buttocks and diagonals, and the curves that it cuts from the hull."""

    def __init__(self, yacht: Yacht) -> None:
        self.yacht, self.hull = yacht, yacht.hull
        upright = yacht.hydrostatics
        self.level = float(yacht.waterplane.level_at((upright.waterline_aft + upright.waterline_fore) / 2.0))
        step = (upright.waterline_fore - upright.waterline_aft) / _STATIONS
        numbers = np.union1d(np.arange(-_STATIONS, 2 * _STATIONS), [0.5, _STATIONS - 0.5])
        places = upright.waterline_aft + step * numbers
        inside = (places >= self.hull.x[0] - 1e-9) & (places <= self.hull.x[-1] + 1e-9)
        self.stations = dict(zip(numbers[inside], places[inside], strict=True))

        bottom, top = self.hull.profile.min(), float(np.median(self.hull.sheer))
        rise = float(np.diff(MaxNLocator(10).tick_values(bottom, top))[0])
        heights = self.level + rise * np.arange(-20, 21)
        if self.level - bottom < _WET_WATERLINES * rise:  # a shallow canoe body would get only one or two
            heights = np.union1d(heights, heights[heights <= self.level] - rise / 2.0)
        self.heights = heights[(heights > bottom + 0.1 * rise) & (heights < top)]
        self.chines = _chines(self.hull)
        self.offsets = _BUTTOCKS * self.hull.beam / 2.0
        self.hub = max(top, self.level + 0.25 * upright.bwl)  # where the diagonals meet the centreline
        self.slopes = np.arctan2(self.hub - self.level, _DIAGONALS * upright.bwl / 2.0 / 0.75)
        _, y, z = np.moveaxis(self.hull.grid, -1, 0)
        self.diagonals = [
            [
                np.column_stack([line[:, 0], np.hypot(line[:, 1], self.hub - line[:, 2])])
                for line in self.cut((self.hub - z) * np.cos(slope) - y * np.sin(slope), 0.0)
            ]
            for slope in self.slopes
        ]

    def cut(self, field: FloatArray, value: float) -> list[FloatArray]:
        """Return the curves, as rows of x, y, z, along which a quantity on the hull's grid has a value."""
        lines = contourpy.contour_generator(z=field, line_type="Separate", corner_mask=False).lines(value)
        indices = [np.asarray(line).T[::-1] for line in lines]
        # The points that match across a step are far apart, so nothing is drawn between its faces.
        steps = np.flatnonzero(np.diff(self.hull.x) < _STEP * self.hull.loa)
        indices = [at[:, (at[0] % 1.0 == 0.0) | ~np.isin(at[0] // 1.0, steps)] for at in indices]
        indices = [at for at in indices if at.size]
        # A contour's points lie on the grid's edges, so each is between two of its nodes.
        grid, ends = self.hull.grid, np.array(self.hull.grid.shape[:2])[:, None] - 1
        curves = []
        for at in (each.round(9) for each in indices):
            before, after = np.floor(at).astype(int), np.minimum(np.ceil(at).astype(int), ends)
            curves.append(grid[*before] + (at - before).max(axis=0)[:, None] * (grid[*after] - grid[*before]))
        return curves

    def profile(self, axes: Axes, outlines: Sequence[FloatArray]) -> None:
        self._rule(axes, self.heights, list(self.stations.values()))
        for offset in self.offsets:
            _curves(axes, [line[:, ::2] for line in self.cut(self.hull.grid[..., 1], offset)], GREEN)
        for outline in outlines:
            axes.plot(*outline, color=INK, linewidth=_BOLD, zorder=0.5)
        axes.fill(*hull_outline(self.hull), facecolor="white", zorder=0.8)  # hides the roots of the foils
        _curves(axes, [hull_outline(self.hull).T], INK, _BOLD)
        _curves(axes, [chine[:, ::2] for chine in self.chines], INK)
        ends = np.array(axes.get_xlim())
        axes.plot(ends, self.yacht.waterplane.level_at(ends), color=BLUE, linewidth=1.1)
        for number, x in self.stations.items():
            axes.text(x, axes.get_ylim()[1], f" {number:g}", va="top", color=GREY, fontsize=8)
        upright, (lcg, _, vcg) = self.yacht.hydrostatics, self.yacht.mass.centre
        for name, point, side in (("B", (upright.lcb, upright.vcb), 5), ("G", (lcg, vcg), -11)):
            axes.plot(*point, "o", color=RED, markersize=4)
            axes.annotate(name, point, (side, -3), textcoords="offset points", color=RED)

    def half_breadths(self, axes: Axes) -> None:
        self._rule(axes, self.offsets, list(self.stations.values()))
        axes.axhline(0.0, color=INK, linewidth=_FINE)
        for height in self.heights:
            afloat = np.isclose(height, self.level)
            lines = [line[:, :2] for line in self.cut(self.hull.grid[..., 2], height)]
            _curves(axes, lines, BLUE, _BOLD if afloat else _FINE)
        _curves(axes, [chine[:, :2] for chine in self.chines], INK)
        deck = self.hull.grid[:, -1, :2]
        _curves(axes, [np.vstack([deck[0] * [1, 0], deck, deck[-1] * [1, 0]])], INK, _BOLD)
        for number, lines in enumerate(self.diagonals, start=1):
            _curves(axes, [line * [1.0, -1.0] for line in lines], RED)
            x, reach = max(
                (point for line in lines for point in line), key=lambda point: point[1], default=(0, 0)
            )
            axes.text(
                x + 0.1 * self.hull.loa * (number - 1.5),
                -reach,
                f"D{number}",
                color=RED,
                va="bottom",
                fontsize=8,
            )

    def body(self, axes: Axes) -> None:
        self._rule(axes, self.heights, np.r_[-self.offsets, self.offsets])
        axes.axvline(0.0, color=INK, linewidth=_FINE)
        axes.axhline(self.level, color=BLUE, linewidth=1.1)
        reach = 2.0 * self.hull.loa
        for side in (-1.0, 1.0):
            rays = [
                [(0, self.hub), (side * reach * np.cos(a), self.hub - reach * np.sin(a))] for a in self.slopes
            ]
            _curves(axes, [np.array(ray) for ray in rays], RED, 0.4)
        for place, end in ((0.0, "left"), (1.0, "right")):
            name = " fore " if place else " aft "
            axes.text(
                place, 0.01, name, transform=axes.transAxes, ha=end, va="bottom", color=GREY, fontsize=8
            )
        middle = self.stations[_STATIONS / 2.0]
        for x in (self.hull.x[0], *self.stations.values(), self.hull.x[-1]):
            section = self.hull.section_at(x)
            for side in (-1.0, 1.0) if x == middle else (np.sign(x - middle),):
                bold = x in (middle, self.hull.x[0])
                _curves(axes, [np.column_stack([side * section.y, section.z])], INK, _BOLD if bold else _FINE)
        deck = self.hull.grid[:, -1]
        _curves(axes, [deck[deck[:, 0] <= middle, 1:] * [-1, 1], deck[deck[:, 0] >= middle, 1:]], INK, _FINE)

    @staticmethod
    def _rule(axes: Axes, levels: FloatArray, uprights: Sequence[float] | FloatArray) -> None:
        axes.hlines(levels, *axes.get_xlim(), color=GREY, linewidth=0.25)
        axes.vlines(uprights, *axes.get_ylim(), color=GREY, linewidth=0.25)


def _curves(axes: Axes, lines: Sequence[FloatArray], colour: str, width: float = _FINE) -> None:
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=width), autolim=False)
