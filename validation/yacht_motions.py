"""Strip theory against stored results of Capytaine for yacht shapes at rest: the YD-41's canoe body, and the gulet."""

from dataclasses import replace

import numpy as np

from meltemi.base.style import COLOURS, figure_bytes, new_figure
from seakeeping.equations import motion_equations
from seakeeping.irregular import Analysis, solve_course
from seakeeping.points import Kind, Point
from seakeeping.sea import Sea, WaveSystem
from seakeeping.strip_model import strip_model
from seakeeping.transfer import MOTIONS, ROLL
from validation import PICTURES
from validation.motions_3d import gulet
from validation.reference_ships import responses, rms, ship, table

FOLDER = "yacht-motions"
HEADINGS, COMPARED = (180, 135, 90), ("heave", "pitch", "roll")
# Capytaine's RMS roll of the gulet in degrees, in beam and head seas, by Hs and Tp: Bretschneider, spread as cos^2,
# with our viscous damping. They come with the reference data.
PANEL_ROLL = {
    (0.3, 4.5): (2.84, 1.61),
    (0.5, 3.5): (2.86, 1.59),
    (0.5, 6.0): (3.99, 2.30),
    (1.6, 5.7): (9.72, 6.51),
}


def hull(name: str):
    return gulet() if name == "gulet" else ship(name)


def amplitudes(heading: int):
    """Return wave lengths from 0.5 to 4 L, and by motion the YD-41's amplitudes: ours and Capytaine's."""
    rows = table("yd41_capytaine_rao", FOLDER)
    rows = rows[(rows["heading_deg"] == heading) & (np.abs(rows["lambda_over_L"] - 2.25) <= 1.75)]
    ours = np.abs(responses("yd41", 0.0, heading, rows["lambda_over_L"])[0])
    return rows["lambda_over_L"], {
        name: (ours[:, MOTIONS.index(name)], rows[f"{name}_amp"]) for name in COMPARED
    }


def roll_damping(name: str):
    """Return wave lengths over L, and the wave damping of roll by strips, as we use it, and by Capytaine."""
    rows = table(f"{name}_capytaine_coefficients", FOLDER)
    equations = motion_equations(strip_model(replace(hull(name), rudders=())), 0.0, 0.0, rows["omega"])
    strips = equations.hull.impedance
    used = strips + sum(each.impedance for each in equations.others)
    return (
        rows["lambda_over_L"],
        *(each[0, :, ROLL, ROLL].imag / rows["omega"] for each in (strips, used)),
        rows["B44"],
    )


def roll_at_rest() -> np.ndarray:
    """Return the gulet's RMS roll over Capytaine's, by (sea, heading)."""
    yacht, seas = gulet(), [Sea((WaveSystem.standard(*each, spreading=2.0),)) for each in PANEL_ROLL]
    analysis = Analysis([Point("G", Kind.DECK, *yacht.mass.centre)])
    course = solve_course(strip_model(yacht), 0.0, seas, analysis, directions=24)
    roll = [
        course.response(sea, np.radians([90.0, 180.0])).statistics().rms("motion")[:, ROLL] for sea in seas
    ]
    return np.degrees(roll) / list(PANEL_ROLL.values())


def main() -> None:
    figure = new_figure(9.0, 5.4)
    grid = figure.subplots(2, 3).ravel()
    print("YD-41: RMS differences from Capytaine")
    for heading, colour in zip(HEADINGS, COLOURS, strict=False):
        ratios, found = amplitudes(heading)
        gaps = ", ".join(f"{name} {rms(ours - theirs):.4f}" for name, (ours, theirs) in found.items())
        print(f"  heading {heading}: {gaps}")
        for axes, (name, (ours, theirs)) in zip(grid, found.items(), strict=False):
            axes.plot(ratios, ours, color=colour, label=f"{heading}°")
            axes.plot(ratios, theirs, "o", color=colour, markersize=3)
            axes.set(title=f"YD-41: {name} / {'ζ' if name == 'heave' else 'kζ'}", xlabel="Wave length / L")
    grid[0].legend()
    for axes, name, title in zip(grid[3:], ("yd41", "gulet"), ("YD-41", "Gulet"), strict=False):
        ratios, strips, used, theirs = roll_damping(name)
        axes.plot(ratios, strips / 1e3, "--", color=COLOURS[1], label="strips alone")
        axes.plot(ratios, used / 1e3, color=COLOURS[0], label="as used")
        axes.plot(ratios, theirs / 1e3, "o", color=COLOURS[0], markersize=3, label="Capytaine")
        axes.set(title=f"{title}: roll damping (kN m s)", xlabel="Wave length / L", xlim=(0.0, 4.0))
    print("Gulet: RMS roll at rest over Capytaine's, less one")
    for sea, (beam, head) in zip(PANEL_ROLL, 100.0 * (roll_at_rest() - 1.0), strict=True):
        print(f"  Hs, Tp = {sea}: beam seas {beam:+.2f} %, head seas {head:+.2f} %")
    grid[-1].set_axis_off()
    grid[-1].legend(*grid[3].get_legend_handles_labels(), loc="center left")
    (PICTURES / "motions_yacht_shapes.png").write_bytes(figure_bytes(figure, dpi=90))
