"""The calibration of the VPP's constants on 488 rated yachts.

`python -m validation.calibration [--workers N]` starts from the nominal values below, prints the constants that
it reaches beside those in the source, and cross-validates them. It takes some minutes.

The method is Gauss-Newton on the absolute errors, within bounds and with a weak pull towards the nominal values.
At the best trim a speed does not change with trim, nor a VMG with angle, so the slopes need no new solutions:
only the change of the forces at the solved states, times the multipliers of the balance.
"""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial, reduce
from operator import getitem
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.optimize import lsq_linear

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.certificate import complete_case, rated_boat
from meltemi.model.rig import build_rig
from meltemi.model.sailing import Loading, build_loadings
from meltemi.model.yacht import build_yacht
from validation import fleet
from vpp.constants import CALIBRATED, ForceConstants
from vpp.estimates.rated_boat import ESTIMATORS, EstimatorConstants
from vpp.lifting_surfaces import lifting_forces
from vpp.model import SailingModel
from vpp.newton import FLAT, HEEL, LEEWAY, REEF, SPEED, Conditions, imbalance
from vpp.orc import orc_sails
from vpp.rating import RATING, RatingConstants, RatingResiduary, RatingSea
from vpp.rig import Rig
from vpp.solver import solve
from vpp.state import Force, SailingState
from vpp.sweep import solve_polar
from vpp.viscous import viscous_drags


class Range(NamedTuple):
    low: float
    nominal: float
    high: float


RANGES = {
    "overhang_share": Range(0.0, 0.1, 0.3),
    "skin_share": Range(0.0, 0.5, 1.0),
    "keel_area": Range(0.35, 0.5, 0.7),
    "ballast_ratio": Range(0.25, 0.38, 0.5),
    "ballast_slenderness": Range(0.0, 1.5, 4.0),
    "ballast_beam": Range(0.0, 1.0, 3.0),
    "index_weight": Range(0.0, 0.5, 1.0),
    "luff_exponent": Range(0.3, 0.55, 0.8),
    "luff_year": Range(-0.1, 0.0, 0.1),
    "crew_arm": Range(0.3, 0.42, 0.48),
    "span_efficiency": Range(0.4, 0.7, 1.0),
    "hull_span_share": Range(0.0, 0.5, 1.0),
    "foil_friction": Range(0.65, 0.85, 1.0),
    "upwind_span_gain": Range(1.0, 1.3, 1.6),
    "upwind_lift": Range(0.9, 1.0, 1.1),
    "spinnaker_drag": Range(0.85, 1.0, 1.15),
    "windage": Range(0.7, 1.0, 1.3),
    "sea": Range(0.0, 0.3, 1.0),
    "sea_length_exponent": Range(-1.0, 0.0, 1.5),
    "hump": Range(0.0, 0.3, 0.6),
    "hump_froude": Range(0.38, 0.45, 0.52),
    "hump_width": Range(0.12, 0.18, 0.3),
    "hump_slenderness": Range(0.0, 2.0, 4.0),
    "heeled": Range(0.0, 1.0, 2.5),
}
LOW, NOMINAL, HIGH = np.array(list(RANGES.values())).T
COMMITTED = np.array([(asdict(ESTIMATORS) | asdict(CALIBRATED) | asdict(RATING))[name] for name in RANGES])

_WINDS = np.array(fleet.WINDS[fleet.SCORED])
_TURN = np.radians([-2.5, 2.5])  # from the best beat, to find how its angle moves
_STEP = 0.02  # of a constant's range, for slopes
# Of a boat's errors: for each wind the speeds, both VMGs and the beat angle; last, that of G in per cent of her length.
_WEIGHTS = np.r_[np.tile([*np.ones(len(fleet.ANGLES)), 2.0, 1.0, 0.7], _WINDS.size), 20.0]
_ROUNDING = 0.5  # per cent: the corner of the absolute value is rounded within this
_PULL = 400.0  # over the range squared
_STAGES = (8, 4, 1)  # each Gauss-Newton step takes one boat in so many
_FOLDS = 5
_Constants = TypeVar("_Constants", EstimatorConstants, ForceConstants, RatingConstants)


@dataclass(frozen=True, eq=False)
class _Built:
    """One boat under one set of constants."""

    yacht: Yacht
    rig: Rig
    loading: Loading

    @classmethod
    def of(cls, case: Case, yacht: Yacht | None = None, hull: Hull | None = None) -> "_Built":
        notes = Notes()
        yacht = yacht or build_yacht(case, notes, sailing=True, hull=hull)
        rig = build_rig(case, yacht, notes)
        return cls(yacht, rig, build_loadings(case, yacht, rig, notes)[0])

    def forces(self, values: Mapping[str, float], rating_only: bool = False) -> dict[str, Force]:
        """Return the forces that depend on the constants."""
        yacht, mast = self.yacht, self.rig.masts[0]
        force, rating = _with(CALIBRATED, values), _with(RATING, values)
        forces: dict[str, Force] = {
            "waves": RatingSea.of(yacht.canoe, yacht.water, rating),
            "rating_residuary": RatingResiduary.of(yacht.canoe, self.loading.resistance.residuary, rating),
        }
        if rating_only:
            return forces
        forces["sails"] = orc_sails(self.rig, yacht.above_water(mast.x, mast.sheer), force)
        forces["windage"] = replace(self.loading.model.forces["windage"], factor=force.windage)
        return forces | lifting_forces(yacht, force) | viscous_drags(yacht, 0.0, force.foil_friction)

    def model(self, values: Mapping[str, float]) -> SailingModel:
        return self.loading.model.with_forces(**self.forces(values))


def _with(constants: _Constants, values: Mapping[str, float]) -> _Constants:
    return replace(
        constants, **{name: float(value) for name, value in values.items() if hasattr(constants, name)}
    )


def _particulars(given: Case, values: Mapping[str, float]) -> FloatArray:
    """Return all that the estimators' constants decide, and last the error of G by weights, in % of her length."""
    assert given.certificate is not None
    boat = rated_boat(given, given.certificate, Notes(), _with(ESTIMATORS, values))
    by_index = boat.vcg_by_weights if boat.vcg_by_index is None else boat.vcg_by_index
    mismatch = 100.0 * (boat.vcg_by_weights - by_index) / boat.sailing_length
    return np.array(
        [*np.log([boat.lwl, boat.bwl, boat.keel_chord, boat.main_luff, boat.crew_arm]), boat.vcg, mismatch]
    )


def _by_particulars(
    case: Case, built: _Built, values: Mapping[str, float], state: SailingState
) -> FloatArray:
    """Return the slopes of the net forces by each of `_particulars` but the last."""
    tables, step = case.to_dict(), 0.01

    def scaled(*keys: str, shrunk: str | None = None) -> Case:
        factors = dict.fromkeys(keys, np.exp(-step)) | ({shrunk: np.exp(step)} if shrunk else {})
        return case.with_values(
            {key: factor * reduce(getitem, key.split("."), tables) for key, factor in factors.items()}
        )

    variants = (
        _Built.of(scaled("hull.lwl")),
        _Built.of(scaled("hull.bwl")),
        _Built.of(scaled("keel.root_chord", "keel.tip_chord"), hull=built.yacht.hull),
        _Built.of(scaled("rig.main_luff", "rig.foretriangle_height", shrunk="rig.main_foot"), built.yacht),
    )
    model = built.model(values)
    net = imbalance(model, state)[0]
    slopes = [(net - imbalance(variant.model(values), state)[0]) / step for variant in variants]
    moments = model.forces["crew"](state).heeling, built.yacht.mass.mass * GRAVITY * state.sin_heel
    return np.array(slopes + [np.multiply.outer([0.0, 0.0, 1.0], moment) for moment in moments])


def figures_and_slopes(boat: fleet.Boat, constants: FloatArray, slopes: bool) -> tuple[FloatArray, ...]:
    """Return a boat's figures, her errors as one row, and the slopes of those by each constant."""
    values, given = dict(zip(RANGES, constants, strict=True)), boat.case(_WINDS)
    case = complete_case(given, Notes(), _with(ESTIMATORS, values))
    built, particulars = _Built.of(case), _particulars(given, values)
    model = built.model(values)
    polar = solve_polar(model, _WINDS * KNOT, np.radians(fleet.ANGLES))
    grid, targets = polar.best.state, polar.targets.state
    made_good = np.abs(targets.speed * np.cos(targets.true_wind_angle))
    figures = np.c_[grid.speed / KNOT, made_good / KNOT, np.degrees(targets.true_wind_angle)]
    error = np.r_[fleet.errors([boat], figures[None])[0, :, : fleet.RUN_ANGLE].ravel(), particulars[-1]]
    table = np.zeros((error.size, len(RANGES)))
    if not slopes:
        return figures, error, table

    beside, sets = targets.true_wind_angle[:, :1] + _TURN, targets.sail_set[:, [0, 0]]
    start = _unknowns(targets)[..., [0, 0]]
    turned = solve(
        model, Conditions((_WINDS * KNOT).repeat(2), beside.ravel(), sets.ravel()), start.reshape(6, -1)
    )[0]
    x = np.concatenate([_unknowns(grid), _unknowns(targets), turned.reshape(start.shape)], axis=2)
    angles = np.c_[grid.true_wind_angle, targets.true_wind_angle, beside]
    conditions = Conditions(_WINDS[:, None] * KNOT, angles, np.c_[grid.sail_set, targets.sail_set, sets])
    state = conditions.state(x)
    net, multipliers = imbalance(model, state)[0], _multipliers(model, conditions, x)
    by_particulars = _by_particulars(case, built, values, state)
    level = np.log(np.abs(x[SPEED] * np.cos(angles)))
    curvature = (level[:, -2] + level[:, -1] - 2.0 * level[:, fleet.BEAT_VMG]) / _TURN[1] ** 2
    for column, (name, (low, _, high)) in enumerate(RANGES.items()):
        step = _STEP * (high - low)
        nudged = values | {name: values[name] + step}
        if hasattr(ESTIMATORS, name):
            *moved, mismatch = _particulars(given, nudged) - particulars
            change = np.tensordot(moved, by_particulars, 1)
        else:
            other = model.with_forces(**built.forces(nudged, rating_only=hasattr(RATING, name)))
            change, mismatch = imbalance(other, state)[0] - net, 0.0
        gain = (multipliers * change).sum(axis=0)
        turn = np.degrees((gain[:, -2] - gain[:, -1]) / (2.0 * _TURN[1] * curvature))
        table[:, column] = np.r_[np.c_[100.0 * gain[:, :-2], turn].ravel(), mismatch] / step
    return figures, error, np.nan_to_num(table)


def _unknowns(state: SailingState) -> FloatArray:
    return np.array([state.speed, state.leeway, state.heel, state.rudder, state.flat, state.reef])


def _multipliers(model: SailingModel, conditions: Conditions, x: FloatArray) -> FloatArray:
    """Return the change in the logarithm of the speed for each unit of net drive, side force and moment."""
    # On a heel limit it is the trim that gives way, not the heel.
    limited = x[HEEL] > model.heel_limits[conditions.sail_set] - 1e-3
    least_reef = np.array([each.least_reef for each in model.sail_sets])[conditions.sail_set]
    third = np.where(limited, np.where((x[REEF] > least_reef + 1e-6) & (x[REEF] < 1.0), REEF, FLAT), HEEL)
    rows = np.arange(6)[:, None, None]
    net = imbalance(model, conditions.state(x))[0]
    moves = (x[SPEED] * (rows == SPEED), rows == LEEWAY, rows == third)
    slopes = np.array(
        [(net - imbalance(model, conditions.state(x - 1e-6 * move))[0]) / 1e-6 for move in moves]
    )
    return -np.moveaxis(np.linalg.inv(slopes.transpose(2, 3, 1, 0))[..., 0, :], -1, 0)


def improved(constants: FloatArray, error: FloatArray, slopes: FloatArray) -> FloatArray:
    """Return the constants that make the linearised errors least, by reweighted least squares."""
    weights = (_WEIGHTS * np.isfinite(error)).ravel()
    pull = _PULL / (HIGH - LOW) ** 2
    error, slopes = np.nan_to_num(error).ravel(), slopes.reshape(-1, constants.size)
    step = np.zeros_like(constants)
    for _ in range(15):
        weighted = slopes.T * (weights / np.hypot(error + slopes @ step, _ROUNDING))
        root = np.linalg.cholesky(weighted @ slopes + np.diag(pull))
        wanted = np.linalg.solve(root, pull * (NOMINAL - constants) - weighted @ error)
        step = lsq_linear(root.T, wanted, bounds=(LOW - constants, HIGH - constants), method="bvls").x
    return constants + step


def run(
    boats: Sequence[fleet.Boat], constants: FloatArray, compute: Compute = Compute(), slopes: bool = True
) -> tuple[FloatArray, ...]:
    """Return `figures_and_slopes` for every boat, stacked."""
    results = fleet.spread(partial(figures_and_slopes, constants=constants, slopes=slopes), boats, compute)
    return tuple(np.array(part) for part in zip(*results, strict=True))


def _score(label: str, boats: Sequence[fleet.Boat], figures: FloatArray) -> None:
    scores = fleet.mean_absolute(fleet.errors(boats, figures))
    print(f"{label:32}", "  ".join(f"{name} {value:.2f}" for name, value in scores.items()), flush=True)


def calibrate(compute: Compute) -> None:
    boats, constants = fleet.read_fleet(), NOMINAL
    for stage, every in enumerate(_STAGES, 1):
        figures, error, slopes = run(boats[::every], constants, compute)
        _score(f"before step {stage}, {len(figures)} boats", boats[::every], figures)
        constants = improved(constants, error, slopes)
    # The slopes hardly change any more, so the last step needs only the errors.
    figures, error, _ = run(boats, constants, compute, slopes=False)
    _score("before the last step", boats, figures)
    last, constants = constants, improved(constants, error, slopes)
    for name, value, committed in zip(RANGES, constants, COMMITTED, strict=True):
        print(f"{name:22} {value:8.3f}   in the source: {committed:g}")

    # Each fold takes the last step without its own boats, which are then solved anew with what the others give.
    fold = np.random.default_rng(0).permutation(len(boats)) % _FOLDS
    for number in range(_FOLDS):
        theirs = improved(last, error[fold != number], slopes[fold != number])
        held_out = [boat for boat, its in zip(boats, fold, strict=True) if its == number]
        figures[fold == number] = run(held_out, theirs, compute, slopes=False)[0]
    _score(f"{_FOLDS}-fold cross-validation", boats, figures)


if __name__ == "__main__":
    calibrate(fleet.compute_from_arguments(argparse.ArgumentParser(description=__doc__))[0])
