"""The look of every figure. Importing this module sets matplotlib's defaults for the process."""

import io
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from hullgen.arrays import FloatArray, IntArray

INK = "#1b2a3a"
GREY = "#7b8794"
GRID = "#d9dee3"
BLUE = "#0b6aa8"
WATER = "#cfe6f5"
RED = "#c23b22"
GREEN = "#2e8b57"
AMBER = "#e69f00"
COLOURS = (BLUE, RED, GREEN, AMBER, "#7b4fa3", "#56b4e9", "#8c564b", "#cc79a7", INK, GREY)

_LONGEST_TITLE = 60  # characters
_SAVING: dict[str, dict[str, Any]] = {
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
    "png": {"pil_kwargs": {"compress_level": 3}},
}
_RENDERED: WeakKeyDictionary[Figure, dict[tuple[str, int], bytes]] = WeakKeyDictionary()

mpl.rcParams.update(
    {
        "text.parse_math": False,  # a user's $ is a dollar sign; so give a log axis a plain formatter
        "font.size": 9.0,
        "text.color": INK,
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.edgecolor": GREY,
        "axes.labelcolor": INK,
        "axes.titlesize": 10.0,
        "axes.titley": 1.0,  # or every tick label is measured to find the place
        "axes.titleweight": "bold",
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.useoffset": False,
        "grid.color": GRID,
        "grid.linewidth": 0.6,
        "xtick.color": GREY,
        "ytick.color": GREY,
        "xtick.labelcolor": INK,
        "ytick.labelcolor": INK,
        "lines.linewidth": 1.5,
        "legend.frameon": False,
        "legend.fontsize": 8.0,
        "figure.titleweight": "bold",
        "svg.hashsalt": "meltemi",
    }
)


def new_figure(width: float = 9.0, height: float = 4.0) -> Figure:
    """Return an empty figure, in inches; a report's page is 9 wide."""
    return Figure(figsize=(width, height), layout="constrained")


def fixed_panels(
    down: int, across: int, height: float, *, share_y: bool = False, **margins: float
) -> tuple[Figure, list[Axes]]:
    """Return a page-wide grid with fixed margins, which draws in half the time of a fitted one.

    `height` and the margins `left`, `right`, `bottom` and `top` are in inches; `wspace` and `hspace` are matplotlib's.
    """
    figure = Figure(figsize=(9.0, height))
    inches = {"left": 0.675, "right": 0.15, "bottom": 0.5, "top": 0.3} | margins
    grid = inches | {"left": inches["left"] / 9.0, "right": 1.0 - inches["right"] / 9.0}
    grid |= {"bottom": inches["bottom"] / height, "top": 1.0 - inches["top"] / height}
    return figure, list(figure.subplots(down, across, sharey=share_y, squeeze=False, gridspec_kw=grid).flat)


def graded_colours(count: int) -> list[Any]:
    """Return colours for curves that come in an order, such as wind speeds."""
    return [BLUE] if count == 1 else list(mpl.colormaps["viridis"](np.linspace(0.88, 0.0, count)))


def shortened(name: str, length: int = _LONGEST_TITLE) -> str:
    name = " ".join(name.split())
    return name if len(name) <= length else name[: length - 1] + "…"


def evenly(size: int, most: int) -> IntArray:
    """Return the indices of no more than `most` of so many things, evenly spread and with both ends."""
    return np.unique(np.linspace(0, size - 1, most).round().astype(int))


def figure_bytes(figure: Figure, kind: str = "png", dpi: int = 150) -> bytes:
    """Render a figure as png, svg or pdf, with no date in it. It must not be changed afterwards."""
    rendered = renderings(figure)
    if (kind, dpi) in rendered:  # a report's picture is often on its page and among its files too
        return rendered[kind, dpi]
    if (
        engine := figure.get_layout_engine()
    ):  # left to `savefig`, it would cost a whole drawing more each time
        engine.execute(figure)
        figure.set_layout_engine(None)
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, dpi=dpi, **_SAVING.get(kind, {}))
    return rendered.setdefault((kind, dpi), stream.getvalue())


def renderings(figure: Figure) -> dict[tuple[str, int], bytes]:
    """Return what has been made of a figure, by kind and resolution."""
    return _RENDERED.setdefault(figure, {})


def shown_winds(tws: FloatArray, most: int = 10) -> list[int]:
    """Return the indices of as many wind speeds as a reader can tell apart, evenly spread and without a calm."""
    blowing = np.flatnonzero(tws > 0.0)
    if blowing.size <= most:
        return blowing.tolist()
    return blowing[:: int(np.ceil(blowing.size / most))].tolist()
