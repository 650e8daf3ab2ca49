"""Figures of the responses in regular waves, and of the sections that gave them."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from meltemi.base.style import BLUE, COLOURS, GREY, INK, RED, new_figure
from seakeeping.sections.lewis_form import LewisForm, LewisRegion, area_limits, conventional_limit
from seakeeping.transfer import MOTIONS, ROLL, Status

_FEW_POINTS = 12  # up to this many frequencies, each is marked


def speed_label(at_speed: xr.Dataset) -> str:
    return f"{float(at_speed.speed):.3g} kn, Fn {float(at_speed.froude):.2f}"


def against_wave_length(dataset: xr.Dataset, density: float, title: str) -> Figure:
    """Draw the chief responses without dimensions, one row for each speed."""
    rows = dataset.sizes["speed"]
    figure = new_figure(10.0, 1.0 + 2.2 * rows)
    grid = figure.subplots(rows, 4, sharex=True, sharey="col", squeeze=False)
    slope = np.degrees(dataset.omega**2 / GRAVITY)
    scale = density * GRAVITY * dataset.bwl**2 / dataset.lwl
    columns = {
        "Heave / ζ": dataset.heave_amplitude,
        "Pitch / kζ": dataset.pitch_amplitude / slope,
        "Roll / kζ": dataset.roll_amplitude / slope,
        "Added res. / (ρgζ²B²/L)": dataset.added_resistance / scale,
    }
    for row, panels in enumerate(grid):
        at_speed = dataset.isel(speed=row)
        panels[0].set_ylabel(speed_label(at_speed))
        for axes, values in zip(panels, columns.values(), strict=True):
            _curves(axes, at_speed, dataset.wavelength_ratio.values, values.isel(speed=row).values)
    for top, bottom, (name, values) in zip(grid[0], grid[-1], columns.items(), strict=True):
        top.set_title(name, fontsize=9)
        bottom.set_xlabel("Wave length / L")
        _fit_to_trusted(top, values.values[dataset.status.values == Status.SOLVED])
    # A logarithmic axis would have one label or none on a narrow range of waves.
    if (decades := np.ptp(np.log10(dataset.wavelength_ratio.values))) > 0.7:
        grid[0, 0].set_xscale("log")
        axis = grid[0, 0].xaxis
        axis.set_major_locator(LogLocator(subs=(1.0, 2.0, 5.0)) if decades < 2.0 else LogLocator(numticks=4))
        axis.set_major_formatter(FormatStrFormatter("%g"))
        axis.set_minor_formatter(NullFormatter())
    figure.suptitle(title)
    _legend(figure, dataset)
    return figure


def against_frequency(at_speed: xr.Dataset) -> Figure:
    """Draw every response at one speed, per metre of wave amplitude."""
    figure = new_figure(10.0, 5.0)
    panels = {
        f"{motion.capitalize()} ({'deg' if mode >= ROLL else 'm'}/m)": at_speed[f"{motion}_amplitude"]
        for mode, motion in enumerate(MOTIONS)
    }
    bending = at_speed.bending_amplitude.max("x") / 1000.0
    items = list(panels.items())
    items.insert(3, ("Added resistance (kN/m²)", at_speed.added_resistance / 1000.0))
    items.append(("Greatest bending (kN m/m)", bending))
    grid = figure.subplots(2, 4, sharex=True)
    for axes, (name, values) in zip(grid.flat, items, strict=True):
        _curves(axes, at_speed, at_speed.omega.values, values.values)
        _fit_to_trusted(axes, values.values[at_speed.status.values == Status.SOLVED])
        axes.set_title(name, fontsize=9)
    for axes in grid[-1]:
        axes.set_xlabel("Wave frequency (rad/s)")
    _legend(figure, at_speed)
    return figure


def load_envelopes(at_speed: xr.Dataset) -> Figure:
    """Draw the greatest shear and bending that any of the waves causes at each cut."""
    figure = new_figure(9.0, 3.3)
    names = {"shear": "Shear force (kN/m)", "bending": "Bending moment (kN m/m)"}
    for axes, (load, name) in zip(figure.subplots(1, 2), names.items(), strict=True):
        trusted = at_speed[f"{load}_amplitude"].where(at_speed.status == Status.SOLVED)
        for colour, values in zip(COLOURS, trusted.max("omega").values, strict=False):
            axes.plot(at_speed.x, values / 1000.0, color=colour)
        axes.set(xlabel="x (m)", title=name, ylim=(0.0, None))
    _legend(figure, at_speed, flags=False)
    return figure


def lewis_fits(dataset: xr.Dataset) -> Figure:
    """Draw the real sections under their Lewis forms as a body plan, beside the chart of Lewis regions."""
    figure = new_figure(10.0, 4.0)
    plan, chart = figure.subplots(1, 2, width_ratios=(3, 2))
    beam, draft, area = (dataset[f"section_{name}"].values for name in ("beam", "draft", "area"))
    fits = np.array([LewisRegion(region).fits for region in dataset.lewis_region.values])
    largest, angle = int(area.argmax()), np.linspace(0.0, np.pi / 2.0, 40)
    for index in range(largest % 2, beam.size, 2 * max(beam.size // 25, 1)):
        for side in (-1.0,) * (index <= largest) + (1.0,) * (index >= largest):
            plan.plot(side * dataset.section_y[index], dataset.section_z[index], color=INK, linewidth=1.0)
            if beam[index] > 0.0:
                form = LewisForm.fit(beam[index], draft[index], area[index]).points(angle)
                plan.plot(
                    side * form.real, form.imag, "--", color=BLUE if fits[index] else RED, linewidth=1.0
                )
    plan.axhline(0.0, color=GREY, linewidth=0.8)
    plan.set_aspect("equal", adjustable="datalim")
    plan.set(
        xlabel="Half-breadth (m): aft to the left, forward to the right", ylabel="Height above the water (m)"
    )

    ratios = np.geomspace(0.03, 30.0, 121)
    least, most = np.array([area_limits(ratio) for ratio in ratios]).T
    chart.fill_between(ratios, least, most, color=BLUE, alpha=0.1, linewidth=0.0)
    usual = [conventional_limit(ratio) for ratio in ratios]
    chart.fill_between(ratios, least, usual, color=BLUE, alpha=0.15, linewidth=0.0)
    afloat = beam > 0.0
    ratio, fullness = beam[afloat] / (2.0 * draft[afloat]), area[afloat] / (beam * draft)[afloat]
    colours = np.where(fits[afloat], BLUE, RED)
    chart.scatter(
        ratio.clip(ratios[0], ratios[-1]), fullness.clip(0.0, 1.5), 12, colours, clip_on=False, zorder=3
    )
    for x, y, text in ((1.0, 0.78, "conventional"), (1.0, 0.12, "re-entrant"), (1.0, 1.38, "no form")):
        chart.text(x, y, text, ha="center", color=GREY)
    for x, text in ((0.1, "bulbous"), (10.0, "tunnelled")):
        chart.text(x, 1.05, text, ha="center", color=GREY)
    chart.set(
        xscale="log",
        xlim=ratios[[0, -1]],
        ylim=(0.0, 1.5),
        xlabel="Half-beam / draft",
        ylabel="Area coefficient",
    )
    chart.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    handles = [
        Line2D([], [], color=INK, label="Section"),
        Line2D([], [], color=BLUE, linestyle="--", label="Lewis form"),
        Line2D([], [], color=RED, linestyle="--", label="Nearest form, where none fits"),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure


def _curves(axes: Axes, at_speed: xr.Dataset, x: FloatArray, values: FloatArray) -> None:
    """Draw one curve for each heading, dotted through its flagged points."""
    marks: dict[str, Any] = {"marker": "o", "markersize": 3} if x.size <= _FEW_POINTS else {}
    for colour, row, status in zip(COLOURS, values, at_speed.status.values, strict=False):
        if status.any():
            axes.plot(x, row, ":", color=colour, linewidth=1.0)
        axes.plot(x, np.where(status == Status.SOLVED, row, np.nan), color=colour, linewidth=1.2, **marks)


def _fit_to_trusted(axes: Axes, trusted: FloatArray) -> None:
    if trusted.size and np.ptp(np.r_[0.0, trusted]) > 0.0:
        axes.set_ylim(1.05 * min(trusted.min(), 0.0), 1.05 * max(trusted.max(), 0.0))


def _legend(figure: Figure, dataset: xr.Dataset, flags: bool = True) -> None:
    names = {0.0: " following", 90.0: " beam", 180.0: " head", 270.0: " beam"}
    handles = [
        Line2D([], [], color=colour, label=f"{heading:g}°{names.get(heading % 360.0, '')}")
        for colour, heading in zip(COLOURS, dataset.heading.values, strict=False)
    ]
    if flags and dataset.status.any():
        handles.append(Line2D([], [], color=GREY, linestyle=":", label="flagged"))
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))
