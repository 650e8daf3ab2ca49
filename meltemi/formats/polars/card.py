"""A page of target speeds for the cockpit, in type that can be read from the wheel."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from hullgen.arrays import FloatArray
from meltemi.base.style import GREY, INK, shortened, shown_winds
from meltemi.formats.polar_table import LEGS, ORC_ANGLES, PolarTable, apparent_wind

_PAGE = (8.27, 11.0)  # in: the width of A4 and the height of Letter, so that it prints on either
_LEFT, _RIGHT = 0.06, 0.94
_STRIPE = "#e8eef3"

Column = tuple[str, FloatArray, int]  # heading, values, decimals


def target_card(polar: PolarTable) -> Figure:
    """Return the best beat and run above, and the reaching speeds below."""
    tws = polar.tws[shown_winds(polar.tws, 12)]
    polar = polar.at_winds(tws)
    figure = Figure(figsize=_PAGE)
    figure.text(_LEFT, 0.955, shortened(polar.name, 42), size=19, weight="bold", va="center")

    targets: list[Column] = []
    for leg in LEGS:
        angle, vmg = polar.targets(leg)
        speed = vmg / np.abs(np.cos(np.radians(angle)))
        _, apparent = apparent_wind(tws, angle, speed)
        targets += [("Speed", speed, 2), ("TWA", angle, 0), ("AWA", apparent, 0), ("VMG", vmg, 2)]
    _draw_table(figure, 0.905, ("Upwind", "Downwind"), tws, targets, bold=("Speed", "TWA"))
    speeds = polar.speeds(ORC_ANGLES).T
    reaches = [(f"{twa:.0f}°", speed, 1) for twa, speed in zip(ORC_ANGLES, speeds, strict=True)]
    _draw_table(figure, 0.475, ("Boat speed at a true wind angle of",), tws, reaches, bold=())

    footnote = (
        "Knots and degrees. True wind is at 10 m. Angles are from the track, so they include leeway: instruments that\n"
        "do not allow for it read a few degrees less upwind. AWA is level, at 10 m. A dash means no speed is known."
    )
    figure.text(_LEFT, 0.035, footnote, size=8, color=GREY, va="center")
    return figure


def _draw_table(
    figure: Figure,
    top: float,
    titles: Sequence[str],
    tws: FloatArray,
    columns: Sequence[Column],
    bold: Sequence[str],
) -> None:
    edges = np.linspace(_LEFT, _RIGHT, len(columns) + 2)
    centres = (edges[:-1] + edges[1:]) / 2.0
    step = min(0.335 / max(tws.size, 1), 0.045)
    first = top - 0.045
    for index, title in enumerate(titles):
        start, end = (edges[1 + len(columns) * at // len(titles)] for at in (index, index + 1))
        figure.text((start + end) / 2.0, top, title, size=13, weight="bold", ha="center", va="center")
        figure.add_artist(
            Line2D([start, start], [top + 0.012, first - step * tws.size], color=INK, linewidth=0.8)
        )
    figure.add_artist(Line2D([_LEFT, _RIGHT], [first, first], color=INK, linewidth=1.2))
    for row in range(1, tws.size, 2):
        corner = (_LEFT, first - step * (row + 1))
        figure.add_artist(Rectangle(corner, _RIGHT - _LEFT, step, color=_STRIPE, linewidth=0.0, zorder=0))

    cells = [("TWS", [f"{wind:.3g}" for wind in tws])]
    cells += [
        (name, [f"{v:.{digits}f}" if v > 0.0 else "–" for v in values]) for name, values, digits in columns
    ]
    for centre, (name, texts) in zip(centres, cells, strict=True):
        figure.text(centre, first + 0.014, name, size=11, ha="center", va="center")
        weight = "bold" if name == "TWS" or name in bold else "normal"
        for row, text in enumerate(texts):
            figure.text(
                centre, first - step * (row + 0.55), text, size=15, weight=weight, ha="center", va="center"
            )
