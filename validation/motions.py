"""Sections and ship motions against Ursell, PDSTRIP, Capytaine's tables, VERES and towing tanks."""

from collections.abc import Iterable

import numpy as np

from hullgen.hull import Section
from hullgen.water import GRAVITY
from meltemi.base.style import BLUE, COLOURS, GREY, RED, figure_bytes, new_figure
from seakeeping.sections.contour import wetted_contour
from seakeeping.sections.frank import solve_frank
from seakeeping.sections.lewis_form import LewisForm
from seakeeping.sections.multipoles import solve_lewis
from seakeeping.transfer import HEAVE, MOTIONS, PITCH, SWAY
from validation import PICTURES
from validation.reference_ships import responses, rms, table

_ANGLE = np.linspace(0.0, np.pi / 2.0, 91)
SECTIONS = {  # of unit half-beam and draft
    "semicircle": (Section(0.0, np.sin(_ANGLE), -np.cos(_ANGLE)), np.pi / 2.0),
    "rectangle": (Section(0.0, [0.0, 1.0, 1.0], [-1.0, -1.0, 0.5]), 2.0),
}
_TITLES = {"heave_amp": "heave", "pitch_amp": "pitch", "sigma_aw": "added resistance"}
METHODS = ("frank", "lewis")
TANK_HULLS = ("wigley3", "wigley1", "wigley_kashiwagi")


def section_coefficients(name: str, w: np.ndarray, method: str = "frank") -> dict[str, np.ndarray]:
    """Return heave and sway coefficients and forces, made dimensionless as the reference tables are."""
    section, area = SECTIONS[name]
    if method == "frank":
        flow = solve_frank(wetted_contour(section, 0.0), w**2)
    else:
        flow = solve_lewis(LewisForm.fit(2.0, 1.0, area), w**2)
    mass, damping = flow.added_mass / area, flow.damping / (area * np.sqrt(GRAVITY))
    force = np.abs(flow.beam_sea_forces()) / GRAVITY
    return {
        **{"a22": mass[:, 0, 0], "b22": damping[:, 0, 0], "f2": force[:, 0] / (area * w**2)},
        **{"a33": mass[:, 1, 1], "b33": damping[:, 1, 1], "f3": force[:, 1] / 2.0},
    }


def semicircle_error(method: str) -> float:
    """Return the largest relative difference from Ursell in heave added mass and damping."""
    ursell = table("semicircle_ursell")
    ours = section_coefficients("semicircle", ursell["w"], method)
    return max(float(np.abs(ours[name] / ursell[name] - 1.0).max()) for name in ("a33", "b33"))


def rectangle_errors(point_by_point: bool = False) -> dict[str, float]:
    """Return the largest difference from PDSTRIP in each coefficient, over that coefficient's peak.

    Point by point it is over the coefficient itself, wherever that is above a tenth of its peak.
    """
    rows = table("sections_pdstrip")
    rows, errors = rows[rows["section"] != "semicircle"], {}
    for name, ours in section_coefficients("rectangle", rows["w"]).items():
        gap, peak = np.abs(ours - rows[name]), rows[name].max()
        errors[name] = float(
            np.max((gap / rows[name])[rows[name] > 0.1 * peak] if point_by_point else gap / peak)
        )
    return errors


def rows_of(name: str, froude: float, heading: float) -> np.ndarray:
    rows = table(name)
    ratio = rows["lambda_over_L"]
    return rows[(rows["Fn"] == froude) & (rows["heading_deg"] == heading) & (ratio >= 0.5) & (ratio <= 4.0)]


def gaps(hull: str, name: str, froude: float, heading: float, method: str = "frank") -> dict[str, float]:
    """Return the RMS differences from a table: of amplitude, and as `..._complex` with the phase included."""
    rows = rows_of(name, froude, heading)
    motions, _ = responses(hull, froude, heading, rows["lambda_over_L"], method)
    found = {}
    for mode, motion in enumerate(MOTIONS):
        if f"{motion}_amp" in rows.dtype.names:
            amplitude, phase = rows[f"{motion}_amp"], np.radians(np.nan_to_num(rows[f"{motion}_phase"]))
            found[motion] = rms(np.abs(motions[:, mode]) - amplitude)
            found[f"{motion}_complex"] = rms(motions[:, mode] - amplitude * np.exp(1j * phase))
    return found


def veres_speeds() -> list[float]:
    return np.unique(table("s175_veres_rao")["Fn"]).tolist()


def tank_errors(hull: str) -> dict[str, tuple[float, float]]:
    """Return our RMS error and PDSTRIP's, for each motion that was measured."""
    rows = table("tank_motions")[table("tank_motions")["hull"] == hull]
    motions, _ = responses(hull, rows["Fn"][0], 180.0, rows["lambda_over_L"])
    return {
        name: (rms(np.abs(motions[:, mode]) - measured), rms(rows[f"pdstrip_{name}_amp"] - measured))
        for name, mode in (("heave", HEAVE), ("pitch", PITCH))
        if np.isfinite(measured := rows[f"{name}_amp"]).any()
    }


def added_resistance() -> dict[str, float]:
    """Return sigma_aw on Kashiwagi's hull. The measured peak is that of the two wave amplitudes' mean."""
    rows = table("tank_added_resistance")
    ratio, measured = rows["lambda_over_L"], rows["sigma_aw"]
    ours = responses("wigley_kashiwagi", 0.2, 180.0, ratio)[1]
    means = np.array([measured[ratio == each].mean() for each in ratio])
    return {
        "peak": float(ours.max()),
        "measured_peak": float(means.max()),
        "peak_wavelength": float(ratio[ours.argmax()]),
        "measured_peak_wavelength": float(ratio[means.argmax()]),
        "error": rms(ours - measured),
        "pdstrip_error": rms(rows["pdstrip_sigma_aw"] - measured),
        "short_waves": float(ours[ratio <= 0.6].mean()),
        "measured_short_waves": float(measured[ratio <= 0.6].mean()),
    }


def s175_resistance_peaks(froude: float) -> dict[str, float]:
    """Return the peak of sigma_aw in head seas by both our forms, and by VERES, which has the published one."""
    rows = rows_of("s175_veres_rao", froude, 180)
    ours = {
        form: float(responses("s175", froude, 180.0, rows["lambda_over_L"], form=form)[1].max())
        for form in ("corrected", "published")
    }
    return ours | {"veres": float(rows["sigma_aw"].max())}


def _draw_sections() -> None:
    figure = new_figure(9.0, 3.0)
    w, rows = np.linspace(0.15, 2.0, 120), table("sections_pdstrip")
    tank, ursell = table("semicircle_vugts_tank"), table("semicircle_ursell")
    heave, sway, box = figure.subplots(1, 3)
    frank, lewis = (section_coefficients("semicircle", w, method) for method in ("frank", "lewis"))
    for axes, names in ((heave, ("a33", "b33")), (sway, ("a22", "b22"))):
        for name, colour in zip(names, COLOURS, strict=False):
            axes.plot(w, frank[name], color=colour, label=f"{name}, Frank")
            axes.plot(w, lewis[name], ":", color="black", linewidth=1.0)
            axes.plot(
                *(tank[tank["quantity"] == name][key] for key in ("w", "value")),
                "x",
                color=colour,
                markersize=4,
            )
            if name in ursell.dtype.names:
                axes.plot(ursell["w"][::3], ursell[name][::3], "o", color=colour, markersize=3)
    rows, ours = rows[rows["section"] != "semicircle"], section_coefficients("rectangle", w)
    for name, colour in zip(("a33", "b33", "a22", "b22"), COLOURS, strict=False):
        box.plot(w, ours[name], color=colour, label=name)
        box.plot(rows["w"], rows[name], "o", color=colour, markersize=2.5)
    titles = ("Semicircle, heave", "Semicircle, sway", "Rectangle")
    for axes, title in zip((heave, sway, box), titles, strict=True):
        axes.set(title=title, xlabel="ω √(B/2g)", ylim=(0.0, 2.2))
        axes.legend()
    (PICTURES / "motions_sections.png").write_bytes(figure_bytes(figure, dpi=90))


def _draw_ships() -> None:
    figure = new_figure(9.0, 7.0)
    grid, ratios = figure.subplots(3, 3), np.geomspace(0.3, 4.0, 100)
    for axes, mode in zip(grid[0], (HEAVE, PITCH, SWAY), strict=True):
        for heading, colour in zip((180, 135, 90), COLOURS, strict=False):
            rows = rows_of("wigley3_capytaine_rao", 0, heading)
            axes.plot(
                ratios,
                np.abs(responses("wigley3", 0.0, heading, ratios)[0][:, mode]),
                color=colour,
                label=f"{heading}°",
            )
            axes.plot(rows["lambda_over_L"], rows[f"{MOTIONS[mode]}_amp"], "o", color=colour, markersize=3)
        axes.set_title(f"Wigley III {MOTIONS[mode]}: Capytaine")
    for froude, colour in zip(veres_speeds(), COLOURS, strict=False):
        rows = rows_of("s175_veres_rao", froude, 180)
        motions, sigma = responses("s175", froude, 180.0, ratios)
        curves = {
            "heave_amp": np.abs(motions[:, HEAVE]),
            "pitch_amp": np.abs(motions[:, PITCH]),
            "sigma_aw": sigma,
        }
        for axes, (name, values) in zip(grid[1], curves.items(), strict=True):
            axes.plot(ratios, values, color=colour, label=f"Fn {froude:.2f}")
            axes.plot(rows["lambda_over_L"], rows[name], "o", color=colour, markersize=3)
            axes.set_title(f"S175 {_TITLES[name]}: VERES")
    motions, sigma = responses("wigley_kashiwagi", 0.2, 180.0, ratios)
    tank = table("tank_motions")[table("tank_motions")["hull"] == "wigley_kashiwagi"]
    measured = (
        (tank, "heave_amp", np.abs(motions[:, HEAVE])),
        (tank, "pitch_amp", np.abs(motions[:, PITCH])),
        (table("tank_added_resistance"), "sigma_aw", sigma),
    )
    for axes, (rows, name, values) in zip(grid[2], measured, strict=True):
        axes.plot(ratios, values, color=BLUE, label="Meltemi")
        axes.plot(rows["lambda_over_L"], rows[name], "o", color=RED, markersize=3, label="tank")
        axes.plot(rows["lambda_over_L"], rows[f"pdstrip_{name}"], "+", color=GREY, label="PDSTRIP")
        axes.set(title=f"Kashiwagi's {_TITLES[name]}", xlabel="Wave length / L", xlim=(0.0, 2.2))
    for axes in grid[:, 0]:
        axes.legend()
    (PICTURES / "motions_ships.png").write_bytes(figure_bytes(figure, dpi=90))


def _line(figures: Iterable[float]) -> str:
    return ", ".join(f"{value:.4f}" for value in figures)


def main() -> None:
    print("Sections: the largest difference")
    for method in METHODS:
        print(f"  semicircle, {method}: {semicircle_error(method):.3%}")
    for motion, digit in (("heave", "3"), ("sway", "2")):
        worst = max(error for name, error in rectangle_errors().items() if name.endswith(digit))
        print(f"  rectangle in {motion}, over the peak: {worst:.2%}")
    local = rectangle_errors(point_by_point=True)
    print(f"  point by point, sway added mass: {local.pop('a22'):.2%}")
    print(f"  point by point, the rest: {max(local.values()):.2%}")

    print("Wigley: against Capytaine at the worst heading, by Frank and by Lewis")
    found = [
        [gaps("wigley3", "wigley3_capytaine_rao", 0, at, each) for at in (180, 135, 90)] for each in METHODS
    ]
    for name in ("heave", "pitch", "sway", "yaw", "surge", "roll", "heave_complex", "pitch_complex"):
        print(f"  {name}:", _line(max(each[name] for each in headings) for headings in found))
    print("S175: against VERES in heave and pitch, at 180 and at 120 deg")
    for froude in veres_speeds():
        both = [gaps("s175", "s175_veres_rao", froude, heading) for heading in (180, 120)]
        print(f"  Fn {froude}:", _line(each[name] for each in both for name in ("heave", "pitch")))

    print("Tanks: our error and PDSTRIP's")
    for hull in TANK_HULLS:
        for name, errors in tank_errors(hull).items():
            print(f"  {hull} {name}:", _line(errors))
    added = added_resistance()
    print("  added resistance:", _line((added["error"], added["pdstrip_error"])))
    print("Added resistance: of Kashiwagi's hull, ours and the tank's")
    for name in ("peak", "peak_wavelength", "short_waves"):
        print(f"  {name}:", _line((added[name], added[f"measured_{name}"])))
    print("Peaks: of the S175's added resistance, corrected, as published and by VERES")
    for froude in veres_speeds():
        print(f"  Fn {froude}:", _line(s175_resistance_peaks(froude).values()))
    _draw_sections()
    _draw_ships()
