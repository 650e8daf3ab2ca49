"""The report on motions in regular waves."""

import io

import numpy as np
import xarray as xr

from meltemi.analyses.rao.plots import (
    against_frequency,
    against_wave_length,
    lewis_fits,
    load_envelopes,
    speed_label,
)
from meltemi.case.root import Case
from meltemi.output.figures import figure_table, quantity
from meltemi.output.page import Block, Picture, Report, Section, Table, Verdict, number
from seakeeping.encounter import wavenumber
from seakeeping.sections.lewis_form import LewisRegion
from seakeeping.transfer import MOTIONS, Status

_FIGURES = (
    *("lwl", "bwl", "displacement", "vcg", "gm", "heel", "roll_gyradius", "pitch_gyradius"),
    *("heave_period", "roll_period", "pitch_period", "water_depth"),
)
_NIL = 0.005  # a response under this prints as zero
_MOST_SPEEDS, _MOST_HEADINGS = 3, 8  # that are drawn and tabulated
_METHODS = {"frank": "Frank's close-fit method", "lewis": "multipoles on Lewis forms"}
_RESISTANCE_FORMS = {
    "corrected": "with Meltemi's own correction for slow speeds and following seas",
    "published": "as published",
}


def report(dataset: xr.Dataset, case: Case) -> Report:
    heeled = f", heeled {case.waves.heel:g}°" if case.waves.heel else ""
    title = f"{case.name}: motions in regular waves{heeled}"
    shown = dataset.isel(
        speed=_spread(dataset, "speed", _MOST_SPEEDS), heading=_spread(dataset, "heading", _MOST_HEADINGS)
    )
    speeds = [shown.isel(speed=index) for index in range(shown.sizes["speed"])]
    overview, peaks = against_wave_length(shown, case.water.density, title), _peaks(speeds)
    opening: list[Block] = [
        _conclusion(dataset),
        Picture(overview, "ζ is the wave's amplitude and kζ its slope; L and B are those of the waterline."),
        figure_table(dataset, _FIGURES, "The natural periods are undamped, and at rest.", columns=2),
        _method(case),
    ]
    if "water_depth" in dataset:
        opening.append(
            "At rest the depth makes each wave shorter and steeper, and flattens its orbits; her added mass and "
            "damping are those of deep water. Wave lengths on this page are those of the same period in deep water."
        )
    if shown.status.size < dataset.status.size:
        opening.append("This page shows some of the speeds and headings. All are in rao.nc and rao.csv.")
    fastest = shown.isel(speed=int(shown.speed.argmax("speed")))
    loads = f"Per metre of wave amplitude, at {speed_label(fastest)}: the worst wave for each cut."
    sections = [
        Section("Conclusion", opening),
        Section("Greatest responses", [peaks]),
        Section(
            "Against frequency",
            [
                Picture(against_frequency(each), f"At {speed_label(each)}, per metre of wave amplitude.")
                for each in speeds
            ],
        ),
        Section(
            "Wave loads",
            [
                Picture(load_envelopes(fastest), loads),
                "Her mass is spread smoothly along the hull, to match G and the pitch gyradius. The loads of still "
                "water, of the rig and of slamming are not included.",
            ],
        ),
        Section("Sections and their Lewis forms", _sections(dataset, case)),
    ]
    return Report(title, sections, overview, _peaks([fastest]), {"rao.csv": _csv(dataset)})


def _conclusion(dataset: xr.Dataset) -> Verdict:
    """Say which waves move her most, among those that linear theory describes."""
    trusted = dataset.status.values == Status.SOLVED

    def greatest(name: str) -> tuple[float, float, str]:
        values = np.where(trusted, dataset[name].values, -np.inf)
        at = dataset.isel(
            dict(zip(dataset.status.dims, np.unravel_index(values.argmax(), values.shape), strict=True))
        )
        pace = f"at {float(at.speed):.1f} kn" if at.speed else "at rest"
        waves = f"waves of {2.0 * np.pi / float(at.omega):.1f} s ({float(at.wavelength_ratio * at.lwl):.3g} m long)"
        depth = np.inf if at.speed else float(dataset.get("water_depth", np.inf))
        slope = np.degrees(float(wavenumber(at.omega.values, depth)))
        return (
            float(values.max()),
            float(values.max() / slope),
            f"{pace} in {waves} at a heading of {float(at.heading):g}°",
        )

    if not trusted.any():
        return Verdict(
            "She keeps pace with all of these waves or may surf on them, so the figures are rough.", None
        )
    text = (
        f"Left to herself she rolls with a period of {number(dataset.roll_period, 1)} s and pitches with one of "
        f"{number(dataset.pitch_period, 1)} s: waves that she meets at about those intervals move her most."
    )
    for name, sentence in (
        ("roll_amplitude", " She rolls most {where}: {ratio:.1f} times the wave's slope."),
        ("pitch_amplitude", " She pitches most {where}: {ratio:.1f} times the slope."),
        ("added_resistance", " She is held back most {where}."),
    ):
        value, ratio, where = greatest(name)
        text += sentence.format(ratio=ratio, where=where) if value >= _NIL else ""
    return Verdict(f"{text} A heading of 180° is from ahead, and 90° is on the beam.", None)


def _spread(dataset: xr.Dataset, axis: str, most: int) -> np.ndarray:
    size = dataset.sizes[axis]
    stride = -(-(size - 1) // (most - 1)) or 1
    return np.unique(np.r_[np.arange(0, size, stride), size - 1])


def _method(case: Case) -> str:
    table = case.waves
    waves = f"of amplitude {table.amplitude:g} m" if table.amplitude else "1/50 as high as they are long"
    viscous = f"Viscous roll damping follows Ikeda, in waves {waves}"
    viscous = viscous if table.viscous_damping else "There is no viscous damping"
    return (
        f"Strip theory of Salvesen, Tuck and Faltinsen, {'with' if table.transom_terms else 'without'} transom terms, "
        f"on {table.sections} sections solved by {_METHODS[table.method]}. {viscous}. No sails are set. Surge is "
        "driven by the pressure of the undisturbed wave, with the added mass of a spheroid and no damping. Added "
        f"resistance is that of Gerritsma and Beukelman, {_RESISTANCE_FORMS[table.added_resistance]}, plus the "
        "reflection of short waves. It can be out by a factor of two in waves under half her length."
    )


def _peaks(speeds: list[xr.Dataset]) -> Table:
    rows = []
    for at_speed in speeds:
        trusted = at_speed.status.values == Status.SOLVED
        columns = [at_speed[f"{motion}_amplitude"].values for motion in ("heave", "roll", "pitch")]
        columns.append(at_speed.added_resistance.values / 1000.0)
        for index, heading in enumerate(at_speed.heading.values):
            ratios = at_speed.wavelength_ratio.values[trusted[index]]
            cells = [_peak(values[index, trusted[index]], ratios) for values in columns]
            rows.append([number(at_speed.speed, 1), f"{heading:g}", *cells])
    header = [
        "Speed (kn)",
        "Heading (deg)",
        "Heave (m/m)",
        "Roll (deg/m)",
        "Pitch (deg/m)",
        "Added res. (kN/m²)",
    ]
    caption = "The greatest response per metre of wave amplitude, and in brackets its wave length over L."
    return Table(header, rows, caption + " Flagged points are left out.", text_columns=0)


def _peak(values: np.ndarray, ratios: np.ndarray) -> str:
    if not values.size:
        return number(np.nan)
    index = int(np.abs(values).argmax())
    return f"{number(values[index])} ({ratios[index]:.2g})" if abs(values[index]) >= _NIL else number(0.0)


def _sections(dataset: xr.Dataset, case: Case) -> list[Block]:
    rows: list[list[str | Verdict]] = []
    for index in range(dataset.sizes["section"]):
        section = dataset.isel(section=index)
        region = LewisRegion(int(section.lewis_region))
        figures = [
            quantity(section[f"section_{name}"], unit=False) for name in ("x", "beam", "draft", "area")
        ]
        rows.append([*figures, region.label if region.fits else Verdict(region.label, None)])
    caption = "Every second section, upright."
    if case.waves.method == "frank":
        caption += " The motions were solved on the real sections, so a poor fit does not affect them."
    header = ["x (m)", "Beam (m)", "Draft (m)", "Area (m²)", "Lewis region"]
    return [Picture(lewis_fits(dataset), caption), Table(header, rows, text_columns=0)]


def _csv(dataset: xr.Dataset) -> bytes:
    """Return one row for each speed, heading and frequency, with the units in the header."""
    names = [
        *("speed", "froude", "heading", "omega", "wavelength_ratio", "encounter_frequency"),
        *(f"{motion}_{part}" for motion in MOTIONS for part in ("amplitude", "phase")),
        *("added_resistance", "status"),
    ]
    columns = {
        name if dataset[name].units == "1" else f"{name} ({dataset[name].units})": (
            dataset[name].broadcast_like(dataset.status).values.ravel()
        )
        for name in names
    }
    stream = io.BytesIO()
    np.savetxt(
        stream, np.column_stack(list(columns.values())), "%.6g", ",", header=",".join(columns), comments=""
    )
    return stream.getvalue()
