"""488 rated yachts, each from her certificate alone, against the speeds at which the ORC rates her.

`python -m validation.fleet [--workers N | --scheduler ADDRESS]` runs them all through Dask.
"""

import argparse
import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import Water
from meltemi.analyses.polar.workflow import polar
from meltemi.base.compute import Compute
from meltemi.case.root import Case
from meltemi.formats.polar_table import ORC_ANGLES
from validation import PICTURES, SHARED

WINDS = (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0)
SCORED = slice(1, -1)  # 6 to 20 kn
ANGLES = ORC_ANGLES
TARGETS = ("beat_vmg", "run_vmg", "beat_angle", "run_angle")
# A boat's figures are an array of (wind, column): her speed at each angle, then her targets.
SPEEDS = slice(0, len(ANGLES))
BEAT_VMG, RUN_VMG, BEAT_ANGLE, RUN_ANGLE = range(len(ANGLES), len(ANGLES) + 4)
SIZES = {"under 9 m": (0.0, 9.0), "9 to 15 m": (9.0, 15.0), "over 15 m": (15.0, np.inf)}

_COLUMNS = {
    "loa": "loa_m",
    "sailing_length": "sailing_length_m",
    "beam": "beam_m",
    "draft": "draft_m",
    "displacement": "disp_measurement_kg",
    "sailing_displacement": "disp_sailing_kg",
    "crew": "crew_kg",
    "wetted_area": "wetted_area_m2",
    "main": "main_m2",
    "jib": "jib_m2",
    "spinnaker": "spin_sym_m2",
    "asymmetric": "spin_asym_m2",
    "stability_index": "stability_index",
    "year": "year",
}
_Result = TypeVar("_Result")


@dataclass(frozen=True, eq=False)
class Boat:
    name: str
    certificate: dict[str, float]
    rated: FloatArray

    def case(self, winds: Sequence[float] = WINDS) -> Case:
        wind = {"speeds": list(winds), "angles": list(ANGLES)}
        return Case.parse({"name": self.name, "certificate": self.certificate, "wind": wind})

    @property
    def slenderness(self) -> float:
        volume = self.certificate["sailing_displacement"] / Water.density
        return self.certificate["sailing_length"] / volume ** (1 / 3)


def read_fleet(shared: Path = SHARED) -> list[Boat]:
    def rows(name: str) -> list[dict[str, str]]:
        return list(
            csv.DictReader((shared / "reference/orc" / name).read_text(encoding="utf-8").splitlines())
        )

    boats = rows("boats.csv")
    rated = {row["id"]: np.full((len(WINDS), RUN_ANGLE + 1), np.nan) for row in boats}
    for row in rows("polars.csv"):
        cell = WINDS.index(float(row["tws_kn"])), ANGLES.index(float(row["twa_deg"]))
        rated[row["id"]][cell] = row["speed_kn"]
    for row in rows("targets.csv"):
        rated[row["id"]][WINDS.index(float(row["tws_kn"])), BEAT_VMG:] = [row[name] for name in TARGETS]
    return [
        Boat(
            row["design"],
            {key: float(row[name]) for key, name in _COLUMNS.items() if row[name]},
            rated[row["id"]],
        )
        for row in boats
    ]


def predict(case: Case) -> FloatArray:
    """Return a boat's figures by the workflow of `meltemi polar`."""
    dataset = polar(case)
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
    return {"boat_speed": float(np.abs(error[..., SPEEDS]).mean())} | {
        name: float(np.abs(error[..., column]).mean()) for column, name in enumerate(TARGETS, BEAT_VMG)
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
    low, middle, high = np.percentile(error[..., SPEEDS], [10, 50, 90], axis=(0, 2))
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


def main(compute: Compute = Compute()) -> None:
    boats = read_fleet()
    error = errors(boats, np.array(spread(predict, [boat.case() for boat in boats], compute)))
    print(
        f"{len(boats)} boats; {int(np.isnan(error).sum())} figures unsolved. Mean absolute error, % or degrees:"
    )
    for label, rows in (("6 to 20 kn", SCORED), ("4 kn", 0), ("24 kn", -1)):
        print(
            f"  {label:11}",
            "  ".join(f"{name} {value:.2f}" for name, value in mean_absolute(error[:, rows]).items()),
        )
    print("Bias of speed, beat VMG and run VMG, %:")
    for name, bias in biases(boats, error).items():
        print(f"  {name:11}", "  ".join(f"{value:+.2f}" for value in bias))
    by_boat = np.abs(error[:, SCORED, SPEEDS]).mean(axis=(1, 2))
    print(f"Nine boats in ten are within {np.percentile(by_boat, 90):.1f} %. The worst:")
    for index in np.argsort(-by_boat)[:5]:
        print(f"  {boats[index].name}: {error[index, SCORED, SPEEDS].mean():+.1f} %")
    draw(boats, error)


if __name__ == "__main__":
    main(compute_from_arguments(argparse.ArgumentParser(description=__doc__))[0])
