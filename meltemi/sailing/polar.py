"""The polar of a yacht that is already built: the step that `polar`, `keel` and `seastate` share."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.resistance import band_methods
from meltemi.model.rig import build_rig
from meltemi.model.sailing import Loading, build_loadings, with_resistance
from meltemi.sailing.dataset import polar_dataset
from meltemi.sailing.likely import likely_band
from vpp.rating import RatingSea
from vpp.rig import Rig, SailKind
from vpp.solver import Status
from vpp.sweep import Polar, Solutions, solve_polar, solved_again, targets_again

_DOUBTFUL_LEEWAY = 10.0  # deg: beyond the linear range in which the lift of keels was measured
_DOUBTFUL_HEEL = 35.0  # deg: where the Delft heel terms end


def sailing_polar(
    case: Case,
    yacht: Yacht,
    notes: Notes,
    compute: Compute = Compute(),
    *,
    rig: Rig | None = None,
    band: bool | None = None,
) -> xr.Dataset:
    """Return the polar of a prepared case, not yet described by `finish`.

    `band=False` leaves out what only a report needs: the likely band, the targets in a rating's sea, and her speeds by
    other resistance methods.
    """
    loadings = build_loadings(case, yacht, rig or build_rig(case, yacht, notes), notes)
    return polar_of_loadings(case, loadings, notes, compute, band)


def polar_of_loadings(
    case: Case, loadings: list[Loading], notes: Notes, compute: Compute, band: bool | None
) -> xr.Dataset:
    """Return the same from her models, which may have been given further forces."""
    yacht, rig = loadings[0].yacht, loadings[0].rig
    speeds, angles = np.array(case.wind.speeds) * KNOT, np.radians(case.wind.angles)
    with compute.client() as client:
        progress = partial(compute.report, "Polar")
        polars = [
            solve_polar(each.model, speeds, angles, client=client, progress=progress) for each in loadings
        ]
    further: dict[str, Any] = {}
    if band is not False:
        best = [polar.best for polar in polars]
        speed = np.fmax.reduce([each.state.speed for each in best]) / KNOT
        further = likely_band(speed, case, yacht, rig, notes) | _by_other_methods(case, loadings, best, speed)
        if "waves" not in loadings[0].model.forces:
            further |= _in_the_rating_sea(yacht, loadings, polars)
    dataset = polar_dataset(case.wind, loadings, polars, further)
    _warn(dataset, case, rig, loadings[0], notes)
    return dataset


def _by_other_methods(
    case: Case, loadings: list[Loading], best: list[Solutions], speed: FloatArray
) -> dict[str, Any]:
    others, speeds = band_methods(case, loadings[0].yacht), [speed]
    for method in others:
        again = map(solved_again, with_resistance(case, loadings, method), best)
        speeds.append(np.fmax.reduce([each.state.speed for each in again]) / KNOT)
    ends = {"boat_speed_low": np.fmin, "boat_speed_high": np.fmax} if others else {}
    return {
        name: (("tws", "twa"), end.reduce(speeds), {"methods": ", ".join(others)})
        for name, end in ends.items()
    }


def _in_the_rating_sea(yacht: Yacht, loadings: list[Loading], polars: list[Polar]) -> dict[str, Any]:
    sea = RatingSea.of(yacht.canoe, yacht.water)
    pairs = zip(loadings, polars, strict=True)
    rivals = [targets_again(each.model.with_forces(waves=sea), polar.targets) for each, polar in pairs]
    state = Solutions.fastest(rivals, made_good=True)[0].state
    columns = {
        "angle": np.where(np.isnan(state.speed), np.nan, np.degrees(state.true_wind_angle)),
        "speed": state.speed / KNOT,
        "vmg": np.abs(state.speed * np.cos(state.true_wind_angle)) / KNOT,
    }
    return {
        f"rating_sea_{leg}_{name}": ("tws", values[:, index])
        for index, leg in enumerate(("beat", "run"))
        for name, values in columns.items()
    }


def _warn(dataset: xr.Dataset, case: Case, rig: Rig, loading: Loading, notes: Notes) -> None:
    def greatest(*names: str) -> float:
        return max(float(np.nan_to_num(dataset[name].values).max()) for name in names)

    notes.warn(*loading.resistance.warnings(greatest("boat_speed", "run_speed") * KNOT))
    status = dataset["status"].values
    if not (status == Status.SOLVED).any():
        notes.warn("She sails at no point of this polar: see `status` for the reasons.")
    if failed := int((status == Status.NOT_CONVERGED).sum()):
        notes.warn(f"The solver found no balance at {failed} of the points, although there may be one.")
    if (leeway := greatest("beat_leeway")) > _DOUBTFUL_LEEWAY:
        notes.warn(
            f"On her best beat she makes up to {leeway:.0f} degrees of leeway. Above {_DOUBTFUL_LEEWAY:.0f} the lift "
            "and drag of keel and hull are rough estimates."
        )
    if (heel := greatest("heel", "beat_heel")) > _DOUBTFUL_HEEL:
        notes.warn(
            f"She heels up to {heel:.0f} degrees, and the resistance formulas end at {_DOUBTFUL_HEEL:.0f}. "
            "Set sailing.heel_limit to sail her as a crew would."
        )
    if case.sailing.sail_model == "hazen":
        notes.warn(
            "Her sails follow Hazen's table, which has only five wind angles and has not been checked against a "
            "real boat here. Hollows in the polar come from that table, and she may not point as high as shown."
        )
    if any(sail.coefficients is None for sail in rig.of_kind(SailKind.CODE_ZERO)):
        notes.warn(
            "A code zero's coefficients are blended from a jib's and an asymmetric's. Give your sailmaker's in "
            "[[rig.coefficients]] if you have them."
        )
    if case.sailing.yaw_balance:
        notes.warn(
            "The yaw balance, and so the rudder angle and its drag, has not been checked against measurements."
        )
        if guessed := sorted({"rig.mast_x", "keel.x"} & {each.key for each in notes.estimates}):
            notes.warn(f"The rudder angle hangs on {' and '.join(guessed)}, which had to be estimated.")
