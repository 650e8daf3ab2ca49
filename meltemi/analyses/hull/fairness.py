"""Where a hull is unfair: bumps and hollows on her profile."""

import numpy as np
from matplotlib.figure import Figure

from hullgen.fairness import Fairness
from meltemi.base import style

_LEAST_RANGE = 1e-3  # of the length, so that a fair hull stays pale


def fairness_figure(measured: Fairness, waterline: float | None = None) -> Figure:
    """Colour her side by its distance from the batten, and ring the worst place."""
    x, _, z = np.moveaxis(measured.points, -1, 0)
    length = float(np.ptp(x))
    worst, worst_x, worst_z = measured.worst
    limit = 1e3 * max(abs(worst), _LEAST_RANGE * length)
    figure = style.new_figure(height=float(np.clip(1.1 + 7.4 * np.ptp(z) / length, 1.9, 5.0)))
    axes = figure.subplots()
    mesh = axes.pcolormesh(
        x,
        z,
        1e3 * measured.deviation,
        shading="gouraud",
        cmap="RdBu_r",
        vmin=-limit,
        vmax=limit,
        rasterized=True,
    )
    outline = np.r_[x[:, 0], x[::-1, 0], x[0, 0]], np.r_[z.min(axis=1), z[::-1].max(axis=1), z[0].min()]
    axes.plot(*outline, color=style.INK, linewidth=0.9)
    if waterline is not None:
        axes.axhline(waterline, color=style.BLUE, linewidth=0.6)
    axes.plot(worst_x, worst_z, "o", markersize=11, markerfacecolor="none", color=style.INK, clip_on=False)
    axes.use_sticky_edges = False
    axes.margins(0.01, 0.08)
    axes.set(aspect="equal", xlabel="x (m)", ylabel="z (m)")
    axes.set_title(f"Distance from a batten: {1e3 * measured.rms:.1f} mm rms, {1e3 * worst:+.1f} mm at worst")
    axes.grid(False)
    figure.colorbar(mesh, ax=axes, label="hollow (mm) bump", aspect=12, pad=0.02)
    return figure
