"""The pictures of a study: curves, contour charts and sheets of body plans."""

from collections.abc import Sequence
from textwrap import fill

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from meltemi.base.style import AMBER, BLUE, GREY, INK, RED, evenly, graded_colours, new_figure
from meltemi.output.labels import heading

_MOST_LINES = 7
_MOST_KEYS = 4  # drawn side by side
_LEVELS = 12
_LEAST_SPAN = 0.02  # of a measure, on its axis: so that a trifle does not look like a trend
_ACROSS = 6  # body plans on a sheet
_LEAST_SCATTERED = 8  # designs, for contours through a sample
_DENSE = 500  # points, above which they are drawn as a bitmap

# A variable, and the axis along which it is drawn for a few designs.
_RESPONSES = (
    ("stability_gz", ("heel",)),
    ("resistance_total", ("resistance_froude", "resistance_speed")),
    ("polar_course_time", ("tws",)),
    ("polar_beat_vmg", ("tws",)),
    ("rao_heave_amplitude", ("wavelength_ratio", "omega")),
    ("rao_pitch_amplitude", ("wavelength_ratio", "omega")),
    ("seastate_utilisation", ("seastate_heading", "seastate_twa")),
)


def label(variable: xr.DataArray, width: int = 44) -> str:
    return fill(heading(variable.long_name, variable.units), width)


def curves(
    dataset: xr.Dataset, keys: Sequence[str], measures: Sequence[str], best: xr.Dataset, *, star: bool
) -> Figure:
    """Draw each measure against each key: on a grid, through the best design, with a line for values of another."""
    keys = keys[:_MOST_KEYS]
    columns = len(keys) if len(keys) > 1 else min(len(measures), 2)
    rows = -(-len(keys) * len(measures) // columns)
    figure = new_figure(9.0, 0.6 + 2.7 * rows)
    panels = iter(figure.subplots(rows, columns, squeeze=False).ravel())
    for row, measure in enumerate(measures):
        for key in keys:
            axes = next(panels)
            if key in dataset.dims:
                _lines(
                    axes, dataset[measure], key, [each for each in keys if each != key], best, legend=not row
                )
            else:
                passed = dataset.accepted.values == 1
                for chosen, style in (
                    (~passed, {"marker": "x", "color": GREY}),
                    (passed, {"marker": ".", "color": BLUE}),
                ):
                    x, y = dataset[key].values[chosen], dataset[measure].values[chosen]
                    axes.plot(x, y, linestyle="", markersize=4, rasterized=x.size > _DENSE, **style)
            axes.locator_params(axis="x", nbins=6)
            axes.plot(
                best[key],
                best[measure],
                "*",
                color=AMBER,
                markeredgecolor=INK,
                markersize=11,
                zorder=4,
                visible=star,
            )
            low, high = axes.get_ylim()
            if (lacking := _LEAST_SPAN * abs(low + high) / 2.0 - (high - low)) > 0.0:
                axes.set_ylim(low - lacking / 2.0, high + lacking / 2.0)
            axes.set(xlabel=label(dataset[key]), ylabel=label(dataset[measure], 32) if key == keys[0] else "")
    for unused in panels:
        unused.set_visible(False)
    return figure


def _lines(
    axes: Axes, measure: xr.DataArray, key: str, others: list[str], best: xr.Dataset, *, legend: bool
) -> None:
    family = others[:1]
    cut = measure.sel({dim: best[dim].item() for dim in measure.dims if dim not in (key, *family)}).sortby(
        [key, *family]
    )
    if not family:
        axes.plot(cut[key], cut, "o-", markersize=3)
        return
    shown = evenly(cut.sizes[family[0]], _MOST_LINES)
    for index, colour in zip(shown, graded_colours(shown.size), strict=True):
        line = cut.isel({family[0]: index})
        axes.plot(
            line[key],
            line,
            "o-",
            markersize=2,
            linewidth=1.1,
            color=colour,
            label=f"{line[family[0]].item():.4g}",
        )
    if legend:
        axes.legend(
            title=cut[family[0]].long_name,
            title_fontsize=8,
            ncols=4,
            loc="lower center",
            bbox_to_anchor=(0.5, 1.0),
        )


def contours(
    dataset: xr.Dataset, keys: Sequence[str], measures: Sequence[str], best: xr.Dataset, *, star: bool
) -> Figure:
    """Draw each measure over the first two keys. On a grid, the other keys have the best design's values."""
    columns = min(len(measures), 2)
    rows = -(-len(measures) // columns)
    figure = new_figure(9.0, (3.7 if columns > 1 else 5.5) * rows + 0.3)
    panels = iter(figure.subplots(rows, columns, squeeze=False).ravel())
    plane = dataset[[*measures, "accepted"]]
    if keys[0] in dataset.dims:
        others = {dim: best[dim].item() for dim in plane.dims if dim not in keys[:2]}
        plane = plane.sel(others).sortby(list(keys[:2])).transpose(*keys[:2])
    x, y = (
        plane[key].broadcast_like(plane.accepted).transpose(*plane.accepted.dims).values for key in keys[:2]
    )
    for measure in measures:
        axes, values = next(panels), plane[measure].values
        figure.colorbar(_shade(axes, x, y, values, smooth=x.ndim == 2 or len(keys) == 2), ax=axes)
        out = plane.accepted.values == 0
        axes.plot(
            x[out],
            y[out],
            "x",
            color=RED,
            markersize=4,
            rasterized=out.sum() > _DENSE,
            clip_on=False,
            in_layout=False,
        )
        axes.plot(
            best[keys[0]],
            best[keys[1]],
            "*",
            color=AMBER,
            markeredgecolor=INK,
            markersize=13,
            clip_on=False,
            in_layout=False,
            zorder=4,
            visible=star,
        )
        axes.set(xlabel=label(dataset[keys[0]]), ylabel=label(dataset[keys[1]]))
        axes.set_title(label(dataset[measure], 40), fontsize=9, pad=9)
        axes.grid(visible=False)
    for unused in panels:
        unused.set_visible(False)
    return figure


def _shade(axes: Axes, x: np.ndarray, y: np.ndarray, values: np.ndarray, *, smooth: bool) -> ScalarMappable:
    """Draw contours where there are designs enough, and otherwise a coloured dot for each."""
    known = np.isfinite(values)
    smooth &= bool(known.any() and np.ptp(values[known]) > 1e-9 * np.abs(values[known]).max())
    if smooth and x.ndim == 2 and (known[1:, 1:] & known[:-1, :-1] & known[1:, :-1] & known[:-1, 1:]).any():
        filled = axes.contourf(x, y, values, _LEVELS)
        axes.clabel(
            axes.contour(x, y, values, list(filled.levels)[::2], colors="white", linewidths=0.5), fontsize=7
        )
        return filled
    if smooth and x.ndim == 1 and known.sum() >= _LEAST_SCATTERED:
        unit = [(axis - axis.min()) / np.ptp(axis) for axis in (x, y)]
        if abs(np.corrcoef(unit)[0, 1]) < 0.99:  # a list may lie along one line
            triangles = Triangulation(*unit).triangles
            whole = triangles[known[triangles].all(axis=1)]
            if whole.size:
                return axes.tricontourf(Triangulation(x, y, whole), np.nan_to_num(values), levels=_LEVELS)
    return axes.scatter(x[known], y[known], c=values[known], s=16, rasterized=known.sum() > _DENSE)


def responses(designs: xr.Dataset, names: Sequence[str]) -> Figure | None:
    """Draw the main curve of each analysis for a few designs, which lie along the dimension `design`."""
    panels = []
    for name, along in _RESPONSES:
        axis = next((designs[each] for each in along if each in designs.coords), None)
        if name in designs and axis is not None and axis.size > 1:
            panels.append((designs[name], axis))
    if not panels:
        return None
    columns = min(len(panels), 2)
    figure = new_figure(9.0, 2.7 * -(-len(panels) // columns) + 0.2 * len(names))
    for index, (variable, axis) in enumerate(panels):
        axes = figure.add_subplot(-(-len(panels) // columns), columns, index + 1)
        others = [dim for dim in variable.dims if dim not in ("design", *axis.dims)]
        worst = variable.max(others) if others else variable
        axes.plot(axis.values, worst.transpose(..., "design").values, linewidth=1.2)
        many = any(variable.sizes[dim] > 1 for dim in others)
        axes.set(
            xlabel=label(axis),
            ylabel=label(variable, 36),
            title="The greatest over the other axes" if many else "",
        )
    figure.legend(
        axes.get_lines(), list(names), loc="outside lower center", ncols=1 if max(map(len, names)) > 60 else 2
    )
    return figure


def body_plans(designs: xr.Dataset, titles: Sequence[str]) -> Figure:
    """Draw designs to one scale, with the afterbody on the left."""
    y, z = designs.body_y.values.astype(float), designs.body_z.values.astype(float)
    across = min(_ACROSS, max(len(titles), 3))
    rows, lines = -(-len(titles) // across), max(title.count("\n") + 1 for title in titles)
    width, low, high = 2.2 * np.nanmax(np.abs(y)), np.nanmin(z), np.nanmax(z)
    inch = across * width / 9.0
    height = high - low + (0.2 + 0.12 * lines) * inch
    figure = Figure(figsize=(9.0, rows * height / inch))
    axes = figure.add_axes((0.0, 0.0, 1.0, 1.0))
    sections, waterlines = [], []
    for index, title in enumerate(titles):
        centre, level = (index % across + 0.5) * width, -(index // across) * height
        sections += list(np.stack([y[index] + centre, z[index] + level], axis=-1))
        waterlines.append([(centre - 0.47 * width, level), (centre + 0.47 * width, level)])
        waterlines.append([(centre, level + low), (centre, level + high)])
        axes.text(centre, level + low - 0.04 * inch, title, ha="center", va="top", size=7)
    axes.add_collection(LineCollection(waterlines, colors=BLUE, linewidths=0.4))
    axes.add_collection(LineCollection(sections, colors=INK, linewidths=0.5))
    top = high + 0.05 * inch
    axes.set(xlim=(0.0, across * width), ylim=(top - rows * height, top), aspect="equal")
    axes.set_axis_off()
    return figure
