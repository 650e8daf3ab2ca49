"""Strip theory against Capytaine's panel method on yachts at rest, upright and heeled. It takes some minutes."""

from dataclasses import replace

import numpy as np

from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.base.notes import Notes
from meltemi.base.style import COLOURS, figure_bytes, new_figure
from meltemi.case.load import load_case
from meltemi.model.yacht import build_yacht
from seakeeping.equations import motion_equations
from seakeeping.fins import PointForce
from seakeeping.natural_periods import natural_periods
from seakeeping.strip_model import strip_model
from seakeeping.transfer import HEAVE, PITCH, ROLL
from validation import CASES, PICTURES
from validation.panel_method import panel_motions, panel_resistance, panel_solution
from validation.reference_ships import per_wave_slope, rms, ship, sysser

RATIOS = np.array([0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0])
DRIFT_HEADINGS = (180, 135, 0)
ROLL_DAMPING = (0.0, 0.1)  # of critical, added to both programs: none, and what a keel or sails would give


def gulet() -> Yacht:
    """Return the gulet of the worked case, with the keel that is in her lines and no rudder."""
    return replace(build_yacht(load_case(CASES / "gulet.toml"), Notes()), rudders=())


def compare(yacht: Yacht, heel: float, headings: tuple[int, ...], **mesh: int) -> dict:
    """Return our amplitudes and Capytaine's for each roll damping, shaped (2, heading, wave length, 6)."""
    model = strip_model(yacht, np.radians(heel))
    wavenumber = 2.0 * np.pi / (RATIOS * model.length)
    omega, angles = np.sqrt(GRAVITY * wavenumber), np.radians(headings)
    equations = motion_equations(model, 0.0, angles, omega, viscous_damping=False)
    solved = panel_solution(model, angles, omega, **mesh)
    found = {"headings": headings, "panels": solved.panels}
    for share in ROLL_DAMPING:
        damping = np.zeros((6, 6))
        damping[ROLL, ROLL] = share * model.stiffness[ROLL, ROLL] * natural_periods(model)["roll"] / np.pi
        damper = PointForce(0.0, 1j * omega[:, None, None] * damping, np.zeros(6, dtype=complex))
        ours = replace(equations, others=(damper,)).solve().motions  # strips alone, without Haskind's damping
        theirs = panel_motions(solved, angles, omega, damping)
        found[share] = np.abs(per_wave_slope(np.array([ours, theirs]), wavenumber))
    peak = int(found[0.0][1, headings.index(90), :, ROLL].argmax())
    at_peak = solved.sel(omega=omega[peak], influenced_dof="Roll", radiating_dof="Roll")
    impedance = equations.hull.impedance[0, peak, ROLL, ROLL]
    corrected = (
        impedance
        + sum(np.broadcast_to(each.impedance, equations.hull.impedance.shape) for each in equations.others)[
            0, peak, ROLL, ROLL
        ]
    )
    whole = np.abs(per_wave_slope(equations.solve().motions, wavenumber))[headings.index(90), peak, ROLL]
    found["roll"] = {  # ours and Capytaine's, at the roll resonance in beam seas
        "stiffness, kN m": np.array([model.stiffness[ROLL, ROLL], float(at_peak.hydrostatic_stiffness)])
        / 1e3,
        "added inertia, t m2": np.array([-impedance.real / omega[peak] ** 2, float(at_peak.added_mass)])
        / 1e3,
        "wave damping, kN m s": np.array([impedance.imag / omega[peak], float(at_peak.radiation_damping)])
        / 1e3,
        "peak": found[0.0][:, headings.index(90), peak, ROLL],
        "wave damping by Haskind's relation": [corrected.imag / omega[peak] / 1e3],
        "peak with that damping": [whole],
    }
    return found


def drift_force(yacht: Yacht, headings: tuple[int, ...]) -> np.ndarray:
    """Return sigma_aw at rest, corrected, as published and by Capytaine, shaped (3, heading, wave length)."""
    model = strip_model(yacht)
    omega, angles = np.sqrt(2.0 * np.pi * GRAVITY / (RATIOS[:11] * model.length)), np.radians(headings)
    ours = [
        motion_equations(each, 0.0, angles, omega, viscous_damping=False).solve().added_resistance
        for each in (model, replace(model, added_resistance="published"))
    ]
    theirs = panel_resistance(
        panel_solution(model, angles, omega, True, stations=37, points=11), angles, omega
    )
    return np.array([*ours, theirs]) * model.length / (model.density * GRAVITY * yacht.hydrostatics.bwl**2)


def _print_motions(cases: dict[str, dict]) -> None:
    panels = [found["panels"] for found in cases.values()]
    print(f"Panels: {min(panels)} to {max(panels)}")
    print("Strips alone: RMS differences in heave, pitch and roll, with roll damping added and without")
    for name, found in cases.items():
        for index, heading in enumerate(found["headings"]):
            differences = (np.subtract(*found[share][:, index]) for share in ROLL_DAMPING[::-1])
            gaps = (
                ", ".join(f"{rms(each[:, mode]):.4f}" for mode in (HEAVE, PITCH, ROLL))
                for each in differences
            )
            print(f"  {name}, heading {heading}:", "; ".join(gaps))
    print("Roll resonance: ours and Capytaine's for Sysser 1, upright and heeled")
    upright, heeled = (found["roll"] for name, found in cases.items() if name.startswith("Sysser"))
    for name in upright:
        print(
            f"  {name}:",
            "; ".join(", ".join(f"{value:.2f}" for value in each[name]) for each in (upright, heeled)),
        )


def main() -> None:
    cases = {
        "Sysser 1": compare(sysser(), 0.0, (180, 135, 90)),
        "Sysser 1, heeled 20°": compare(sysser(), 20.0, (180, 135, 90, 225, 270), points=17),
        "Gulet": compare(gulet(), 0.0, (180, 135, 90), points=19),
    }
    _print_motions(cases)
    figure = new_figure(9.0, 7.0)
    grid = figure.subplots(3, 3, sharex=True, sharey="row")
    for column, (name, found) in zip(grid.T, cases.items(), strict=True):
        for index, heading in enumerate(found["headings"]):
            ours, theirs = found[ROLL_DAMPING[-1]][:, index][..., [HEAVE, PITCH, ROLL]]
            for axes, line, dots in zip(column, ours.T, theirs.T, strict=True) if index < 3 else ():
                axes.plot(RATIOS, line, color=COLOURS[index], label=f"{heading}°")
                axes.plot(RATIOS, dots, "o", color=COLOURS[index], markersize=3)
        column[0].set_title(name)
        column[-1].set_xlabel("Wave length / L")
    for axes, label in zip(grid[:, 0], ("Heave / ζ", "Pitch / kζ", "Roll / kζ"), strict=True):
        axes.set_ylabel(label)
    grid[0, 0].legend(title="Lines: Meltemi\nDots: Capytaine")
    (PICTURES / "motions_yachts.png").write_bytes(figure_bytes(figure, dpi=90))

    print_drift_forces()


def print_drift_forces() -> None:
    print("Mean force: peaks (corrected, published, Capytaine), and the RMS differences of the first two")
    for name, yacht in {"Sysser 1": sysser(), "Gulet": gulet(), "Wigley III": ship("wigley3")}.items():
        for heading, *forms, theirs in zip(DRIFT_HEADINGS, *drift_force(yacht, DRIFT_HEADINGS), strict=True):
            peaks = ", ".join(f"{values[np.abs(values).argmax()]:.3f}" for values in (*forms, theirs))
            gaps = ", ".join(f"{rms(ours - theirs):.3f}" for ours in forms)
            print(f"  {name}, heading {heading}: {peaks}; {gaps}")
