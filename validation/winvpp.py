"""The YD-41's polar against WinVPP's."""

from pathlib import Path

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.analyses.polar.workflow import polar
from meltemi.base.units import KNOT
from meltemi.case.load import load_case
from validation import CASES, PICTURES, SHARED

# The sails of python-vpp's example.
ONE_KITE = {"rig.sail": [], "rig.asymmetric_area": 150.0}


def beside_winvpp(shared: Path = SHARED, changes: dict[str, object] | None = None) -> FloatArray:
    """Return rows of wind speed, angle, WinVPP's speed and ours, in knots and degrees, solved at its own points."""
    table = np.genfromtxt(shared / "reference/yd41/polar_winvpp.csv", delimiter=",", names=True)
    winds, angles = table["tws_ms"] / KNOT, table["twa_deg"]
    case = load_case(CASES / "yd41.toml").with_values({"resistance.band": False} | (changes or {}))
    ours = np.empty(winds.size)
    for wind in np.unique(winds):
        row = winds == wind
        dataset = polar(case.with_values({"wind.speeds": [wind], "wind.angles": list(angles[row])}))
        ours[row] = dataset["boat_speed"].sel(twa=angles[row]).values[0]
    return np.column_stack([winds, angles, table["speed_kn"], ours])


def percent(rows: FloatArray) -> FloatArray:
    return 100.0 * (rows[:, 3] / rows[:, 2] - 1.0)


def main() -> None:
    from meltemi.base.style import graded_colours, new_figure

    variants = {
        "cases/yd41.toml": {},
        "without the rating's residuary": {"sailing.rating_residuary": False},
        "published coefficients": {"sailing.coefficients": "published"},
        "jib and one asymmetric": ONE_KITE,
    }
    solved = {label: beside_winvpp(changes=changes) for label, changes in variants.items()}
    rows = solved["cases/yd41.toml"]
    winds = np.unique(rows[:, 0])
    shown = [winds[np.abs(winds - each).argmin()] for each in (6.0, 12.0, 20.0)]
    print("Errors: mean absolute, worst, and the mean in", ", ".join(f"{wind:.1f}" for wind in shown), "kn")
    for label, error in zip(solved, map(percent, solved.values()), strict=True):
        biases = ", ".join(f"{error[rows[:, 0] == wind].mean():+.2f} %" for wind in shown)
        print(f"  {label}: {np.abs(error).mean():.2f} %, {np.abs(error).max():.1f} %; {biases}")
    figure = new_figure(7.0, 3.6)
    axes = figure.subplots()
    for wind, colour in zip(winds, graded_colours(winds.size), strict=True):
        _, angle, theirs, ours = rows[rows[:, 0] == wind].T
        axes.plot(angle, ours, color=colour, label=f"{wind:.1f} kn")
        axes.plot(angle, theirs, ".", color=colour, markersize=4)
    axes.set(
        xlabel="True wind angle, deg",
        ylabel="Boat speed, kn",
        title="YD-41: Meltemi (lines) and WinVPP (dots)",
    )
    axes.legend(loc="center left", bbox_to_anchor=(1.0, 0.5), reverse=True)
    figure.savefig(PICTURES / "polars_yd41.png", dpi=90)
