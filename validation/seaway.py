"""The polar in a seaway: its tables against direct solutions, and added resistance against the Delft series."""

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from meltemi.base.notes import Notes
from meltemi.base.style import figure_bytes, graded_colours, new_figure
from meltemi.base.units import KNOT
from meltemi.case.load import load_case
from meltemi.model.motions import build_strip_model
from meltemi.model.yacht import build_yacht
from meltemi.sailing.seaway import sail_in_sea, sails_of, wave_headings
from seakeeping.added_resistance import reflected_resistance
from seakeeping.criteria import MEASURES
from seakeeping.encounter import Encounter
from seakeeping.irregular import Analysis, solve_course
from seakeeping.points import Kind, Point
from seakeeping.sail_damping import sail_damping
from seakeeping.sea import Sea, WaveSystem
from seakeeping.spectra import period_ratios
from seakeeping.strip_model import strip_model
from validation import CASES, PICTURES
from validation.reference_ships import rms, sysser
from vpp.coefficients import load_table

COMPARED = ("pitch", "roll", "vertical_acceleration", "bow_acceleration", "lateral_acceleration", "msi")


def tables_against_direct(case, sea, points=None):
    """Return (tabulated, direct) by the name of each figure, at the (tws, twa) points of a starboard-tack polar.

    Without `points`, they are all that she can sail. The points follow, and whether she may surf-ride at
    each. The direct solution cuts the sections at the point's own heel, and solves at its own speed with its own
    sails on a finer grid of waves.
    """
    notes = Notes()
    yacht = build_yacht(case, notes, sailing=True)
    polars = sail_in_sea(case, yacht, sea, notes, comfort=True)
    table, found = polars.table, {name: [] for name in ("added_resistance", *COMPARED)}
    status, flags = polars.starboard["status"], []
    points = points or [
        (case.wind.speeds[i], case.wind.angles[j]) for i, j in np.argwhere(status.values == 0)
    ]
    for tws, twa in points:
        point = polars.starboard.sel(tws=[tws], twa=[twa]).isel(tws=0)
        speed, heel = KNOT * point["boat_speed"].values, np.radians(point["heel"].values)
        mirrored, heading = wave_headings(polars.seas[case.wind.speeds.index(tws)], np.radians([twa]), True)
        sails = sails_of(point)
        in_sea, state = table.in_sea(mirrored, heading), (speed[None], heel[None])
        tabulated = in_sea.statistics(
            *state,
            sail_damping(table.models[0], sails)[None],
            in_sea.corrections(*state, sails[np.array([[0]])]),
        )
        model = build_strip_model(case, yacht, notes, heel.item())
        course = solve_course(
            model, speed.item(), [mirrored], table.analysis, sails=sails, first_heading=heading.item()
        )
        direct = course.response(mirrored, heading).statistics()
        used = point["drag"].values[list(point["component_name"].values).index("waves")].item()
        found["added_resistance"].append((used, direct.sailing_resistance.item()))
        for name in COMPARED:
            found[name].append([MEASURES[name].worst(each).item() for each in (tabulated, direct)])
        flags.append(direct.surf_riding.item())
    return {name: np.transpose(pairs) for name, pairs in found.items()}, np.array(points), np.array(flags)


def table_errors(found):
    """Return the size of the difference at each point in per cent, by figure.

    Added resistance falls to nothing abeam, so its differences are over its largest value.
    """
    return {
        name: 100.0 * np.abs(tabulated - direct) / (direct.max() if name == "added_resistance" else direct)
        for name, (tabulated, direct) in found.items()
    }


def yd41_in_a_chop():
    """Return the case of the benchmark: the YD-41's 9 by 31 polar in a short-crested sea of 1 m and 4.5 s."""
    values = {
        "wind.speeds": list(range(4, 21, 2)),
        "wind.sea": "chop",
        "sea": [{"name": "chop", "hs": 1.0, "tp": 4.5}],
    }
    return load_case(CASES / "yd41.toml", values)


def against_delft(yacht, reflection=True):
    """Return the regression's axes, and strip theory and the regression on them, as 100 Raw/(rho g L Hs^2).

    She is upright and without sails in a long-crested Bretschneider sea, at every row of the regression.
    Without `reflection` our short-wave term is left out.
    """
    table, length = load_table("dsyhs_added_resistance"), yacht.canoe.lwl
    axes = periods, headings, froudes = [np.unique(table[name]) for name in ("t1_nd", "heading_deg", "fn")]
    seas = [
        Sea((WaveSystem.standard(1.0, each * np.sqrt(length / GRAVITY) / period_ratios(1.0)[0]),))
        for each in periods
    ]
    model, analysis = strip_model(yacht), Analysis([Point("G", Kind.DECK, *yacht.mass.centre)])
    ours, theirs = np.full((2, periods.size, headings.size, froudes.size), np.nan)
    for k, froude in enumerate(froudes):
        course = solve_course(model, froude * np.sqrt(GRAVITY * length), seas, analysis)
        for i, sea in enumerate(seas):
            ours[i, :, k] = course.response(sea, np.radians(headings)).statistics().added_resistance
            if not reflection:
                omega = course.grid.omega
                waves = Encounter(
                    np.full((headings.size, 1), course.speed), np.radians(headings)[:, None], omega
                )
                ours[i, :, k] -= 2.0 * reflected_resistance(model, waves) @ sea.frequency_weights(omega)
    inertia = 100.0 * np.cbrt(yacht.canoe.volume) * yacht.mass.gyradii[1] / length**2
    rows = tuple(
        np.searchsorted(axis, table[name])
        for axis, name in zip(axes, ("t1_nd", "heading_deg", "fn"), strict=True)
    )
    theirs[rows] = table["a"] * inertia ** table["b"]
    return axes, 100.0 * ours / (yacht.water.density * GRAVITY * length), theirs


def yd41():
    return build_yacht(load_case(CASES / "yd41.toml"), Notes())


def _ratios(
    axes: list[FloatArray], ours: FloatArray, plain: FloatArray, theirs: FloatArray
) -> dict[str, str]:
    """Return the figures of one yacht, from `against_delft` with reflection and without."""
    (_, headings, froudes), ratio = axes, ours / theirs
    figures = {"median": f"{np.nanmedian(ratio):.3f}"}
    for heading in (145, 115, 100):
        spread = np.nanpercentile(ratio[:, headings == heading], [50, 0, 100])
        figures[f"{heading} deg"] = "{:.3f} ({:.3f} to {:.3f})".format(*spread)
    by_speed = np.nanmedian(ratio[:, 1:], axis=(0, 1))[np.isin(froudes, (0.15, 0.35, 0.6))]
    beyond = (ratio > 2.0) | (ratio < 0.5)
    return figures | {
        "Fn 0.15, 0.35 and 0.6, without 100 deg": ", ".join(f"{each:.3f}" for each in by_speed),
        "within a factor of two": f"{1.0 - beyond.sum() / np.isfinite(ratio).sum():.1%}",
        "rows beyond it, without 100 deg or Fn 0.45 and over": str(beyond[:, 1:, froudes < 0.45].sum()),
        "largest gap at 100 deg, over the peak": f"{np.nanmax(np.abs(ours - theirs)[:, 0]) / np.nanmax(theirs):.1%}",
        "median without reflection": f"{np.nanmedian(plain / theirs):.3f}",
    }


def main() -> None:
    figure, columns = new_figure(9.0, 5.6), []
    for row, (name, yacht) in zip(
        figure.subplots(2, 3, sharex=True), {"YD-41": yd41(), "Sysser 1": sysser()}.items(), strict=True
    ):
        grid, ours, theirs = against_delft(yacht)
        periods, headings, froudes = grid
        columns.append(_ratios(grid, ours, against_delft(yacht, reflection=False)[1], theirs))
        for axes, j in zip(row, (-1, 1, 0), strict=True):
            for k, colour in enumerate(graded_colours(froudes.size)):
                axes.plot(periods, ours[:, j, k], color=colour, label=f"Fn {froudes[k]:g}")
                axes.plot(periods, theirs[:, j, k], "o", color=colour, markersize=3)
            axes.set_title(f"{name}, heading {headings[j]:g}°")
        row[0].set_ylabel("100 Raw / (ρ g L Hs²)")
    figure.supxlabel("T1 √(g/L). Lines: strip theory; dots: the Delft regression.", size=9)
    row[0].legend()
    (PICTURES / "seaway-delft.png").write_bytes(figure_bytes(figure, dpi=80))

    print("Delft: strip theory over the regression, for the YD-41 and Sysser 1")
    for name in columns[0]:
        print(f"  {name}:", " | ".join(column[name] for column in columns))
    _print_table_errors()


def _print_table_errors() -> None:
    errors = []
    for fine in (False, True):
        case = yd41_in_a_chop().with_values({"seaway.fine_table": fine})
        found, points, _ = tables_against_direct(case, case.sea[0])
        errors.append(table_errors(found))
    print(f"Tables: RMS and worst difference in per cent at {len(points)} points, usual and fine")
    for name in errors[0]:
        print(f"  {name}:", " | ".join(f"{rms(each[name]):.2f}, {each[name].max():.2f}" for each in errors))
    over = np.any([each > 2.0 for each in errors[0].values()], axis=0)
    print(f"Over the limit: {over.sum()} of {over.size} points")
