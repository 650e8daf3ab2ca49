"""Every fleet of rated yachts, each boat from her certificate alone, against the speeds at which the ORC rates her.

`python -m validation.fleet [--workers N | --scheduler ADDRESS]` runs them all through Dask, with the constants of the
source. `validation.calibration` gives the cross-validated figures.
"""

import argparse
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.polar.workflow import polar_of
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.model.yacht import build_yacht, prepare
from validation import PICTURES
from validation.certificates import (
    ANGLES,
    BEAT_ANGLE,
    BEAT_VMG,
    FLEETS,
    RUN_VMG,
    SCORED,
    SPEEDS,
    TARGETS,
    WINDS,
    Boat,
    read_fleets,
)

SIZES = {"under 9 m": (0.0, 9.0), "9 to 15 m": (9.0, 15.0), "over 15 m": (15.0, np.inf)}

_Result = TypeVar("_Result")


def predict(case: Case) -> FloatArray:
    """Return a boat's figures by the workflow of `meltemi polar`."""
    notes = Notes()
    full = prepare(case, notes)
    return figures_of(polar_of(full, build_yacht(full, notes, sailing=True), notes, band=False))


def figures_of(dataset: xr.Dataset) -> FloatArray:
    return np.column_stack([dataset["boat_speed"].values, *(dataset[name].values for name in TARGETS)])


def spread(
    job: Callable[..., _Result], items: Sequence[object], compute: Compute = Compute()
) -> list[_Result]:
    """Run a job for each item on Dask: on the cluster that was asked for, or else in this process."""
    import dask

    with compute.client() as client:
        tasks = [dask.delayed(job)(dask.delayed(item, traverse=False)) for item in items]
        return list(dask.compute(*tasks, scheduler=client or "synchronous"))


def errors(boats: Sequence[Boat], predicted: FloatArray) -> FloatArray:
    """Return predicted less rated, as (boat, wind, column): speeds in per cent, angles in degrees."""
    rated = np.array([boat.rated for boat in boats])
    if predicted.shape[1] != len(WINDS):
        rated = rated[:, SCORED]
    return np.concatenate(
        [100.0 * (predicted / rated - 1.0)[..., :BEAT_ANGLE], (predicted - rated)[..., BEAT_ANGLE:]], 2
    )


def mean_absolute(error: FloatArray) -> dict[str, float]:
    return {"boat_speed": float(np.nanmean(np.abs(error[..., SPEEDS])))} | {
        name: float(np.nanmean(np.abs(error[..., column]))) for column, name in enumerate(TARGETS, BEAT_VMG)
    }


def biases(boats: Sequence[Boat], error: FloatArray) -> dict[str, FloatArray]:
    """Return the mean errors of speed, beat VMG and run VMG for each size class and each scored wind."""
    loa = np.array([boat.certificate["loa"] for boat in boats])
    groups = {name: error[(loa >= low) & (loa < high), SCORED] for name, (low, high) in SIZES.items()}
    groups |= {f"{wind:g} kn": error[:, WINDS.index(wind)] for wind in WINDS[SCORED]}
    return {
        name: np.array([part[..., column].mean() for column in (SPEEDS, BEAT_VMG, RUN_VMG)])
        for name, part in groups.items()
    }


def draw(boats: Sequence[Boat], error: FloatArray) -> None:
    from meltemi.base.style import BLUE, INK, graded_colours, new_figure

    figure = new_figure(9.0, 3.2)
    by_angle, by_wind, by_weight = figure.subplots(1, 3, sharey=True)
    for row, colour in zip(range(len(WINDS))[SCORED], graded_colours(len(WINDS) - 2), strict=True):
        by_angle.plot(ANGLES, error[:, row, SPEEDS].mean(axis=0), color=colour, label=f"{WINDS[row]:g} kn")
    by_angle.set(
        xlabel="True wind angle, deg", ylabel="Predicted less rated speed, %", title="Mean of the fleet"
    )
    by_angle.legend(ncols=3, loc="upper center", columnspacing=0.8, handlelength=1.0)
    low, middle, high = np.nanpercentile(error[..., SPEEDS], [10, 50, 90], axis=(0, 2))
    by_wind.fill_between(WINDS, low, high, color=BLUE, alpha=0.2, linewidth=0.0)
    by_wind.plot(WINDS, middle, color=BLUE)
    by_wind.set(xlabel="True wind speed, kn", title="Median, and 80 % of the points")
    by_weight.plot(
        [boat.slenderness for boat in boats],
        error[:, SCORED, SPEEDS].mean(axis=(1, 2)).clip(-7.8, 7.8),
        ".",
        markersize=3,
    )
    by_weight.set(xlabel="Length / volume^(1/3)", title="Each boat; outliers at the edge", ylim=(-8.0, 8.0))
    for axes in (by_angle, by_wind, by_weight):
        axes.axhline(0.0, color=INK, linewidth=0.6)
    figure.savefig(PICTURES / "polars_fleet.png", dpi=90)


def compute_from_arguments(parser: argparse.ArgumentParser) -> tuple[Compute, argparse.Namespace]:
    parser.add_argument(
        "--workers", type=int, default=None, help="start a local cluster of this many processes"
    )
    parser.add_argument("--scheduler", help="or use the Dask scheduler at this address")
    arguments = parser.parse_args()
    return Compute(arguments.workers, arguments.scheduler), arguments


def print_scores(boats: Sequence[Boat], error: FloatArray) -> None:
    print("Errors: boats; mean absolute error of speed, beat VMG and run VMG in per cent, and of beat angle")
    groups = {name: [boat.fleet == name for boat in boats] for name in FLEETS}
    groups["both two-masted"] = [boat.fleet.endswith("two-masted") for boat in boats]
    for name, chosen in groups.items():
        scores = mean_absolute(error[np.array(chosen)][:, SCORED])
        shown = (f"{scores[each]:.2f}" for each in ("boat_speed", "beat_vmg", "run_vmg", "beat_angle"))
        print(f"  {name}: {sum(chosen)}", *shown, sep="  ")
    unsolved = np.isnan(error[:, SCORED]).sum(axis=(1, 2))
    print(f"Unsolved: {unsolved.sum()} figures, on {np.count_nonzero(unsolved)} of {len(boats)} boats")


def main(compute: Compute = Compute()) -> None:
    boats = read_fleets()
    error = errors(boats, np.array(spread(predict, [boat.case() for boat in boats], compute)))
    print_scores(boats, error)
    ordinary = np.array([boat.fleet == "orc" for boat in boats])
    boats, error = [boat for boat in boats if boat.fleet == "orc"], error[ordinary]
    print("In `orc`, the bias of speed, beat VMG and run VMG, %:")
    for name, bias in biases(boats, error).items():
        print(f"  {name:11}", "  ".join(f"{value:+.2f}" for value in bias))
    draw(boats, error)


if __name__ == "__main__":
    main(compute_from_arguments(argparse.ArgumentParser(description=__doc__))[0])
