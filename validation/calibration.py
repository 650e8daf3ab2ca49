"""The calibration of the VPP's constants on every fleet of rated yachts, and its cross-validation.

`python -m validation.calibration [--workers N]` starts from the nominal values below, and prints the constants that it
reaches beside those in the source. It then does the same without each fold of designs, scores that fold, and fits the
likely band to those errors. It is the slowest of the comparisons.

The method is Gauss-Newton on the absolute errors, within bounds and with a weak pull towards the nominal values.
"""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from hullgen.arrays import FloatArray
from meltemi.base.compute import Compute
from validation import fleet, likely_band
from validation.certificates import ANGLES, RUN_ANGLE, SCORED, WINDS, Boat, folds, read_fleets
from validation.sensitivity import Sailed
from vpp.constants import CALIBRATED
from vpp.estimates.rated_boat import ESTIMATORS
from vpp.rating import RATING


class Range(NamedTuple):
    low: float
    nominal: float
    high: float


RANGES = {
    "skin_share": Range(0.0, 0.5, 1.0),
    "ballast_ratio": Range(0.25, 0.38, 0.5),
    "ballast_beam": Range(0.0, 1.0, 4.0),
    "ballast_ends": Range(-1.0, 0.0, 4.0),
    "ballast_length": Range(-0.5, 0.0, 1.5),
    "ballast_long_keel": Range(0.7, 1.0, 2.5),
    "index_weight": Range(0.0, 0.5, 1.0),
    "length_age": Range(-0.05, 0.0, 0.05),
    "foil_friction": Range(0.5, 0.73, 1.0),
    "upwind_span_gain": Range(0.9, 1.0, 1.7),
    "upwind_lift": Range(0.9, 1.0, 1.1),
    "overlap_loss": Range(-0.1, 0.0, 0.4),
    "twist": Range(0.5, 1.0, 2.2),
    "eased_jib": Range(0.8, 1.0, 1.2),
    "main_furler_lift": Range(0.8, 0.92, 1.0),
    "flying_lift": Range(0.8, 1.0, 1.5),
    "flying_reach": Range(0.8, 1.0, 1.8),
    "spinnaker_lift": Range(0.8, 1.0, 1.2),
    "spinnaker_drag": Range(0.8, 1.0, 1.2),
    "windage": Range(0.2, 1.0, 1.3),
    "sea": Range(0.0, 0.3, 1.3),
    "sea_length_exponent": Range(-1.0, 0.0, 1.5),
    "hump": Range(0.0, 0.2, 0.6),
    "hump_froude": Range(0.38, 0.45, 0.52),
    "hump_width": Range(0.06, 0.15, 0.25),
    "light_hump": Range(-0.5, 0.0, 1.6),
    "light_speed": Range(-0.3, 0.0, 0.9),
}
LOW, NOMINAL, HIGH = np.array(list(RANGES.values())).T
COMMITTED = np.array([(asdict(ESTIMATORS) | asdict(CALIBRATED) | asdict(RATING))[name] for name in RANGES])
FOLDS = 4

_STEP = 0.02  # of a constant's range, for slopes
# Of a boat's errors: for each wind the speeds, both VMGs and the beat angle; last, that of G in per cent of her length.
_WEIGHTS = np.r_[np.tile([*np.ones(len(ANGLES)), 3.0, 1.0, 0.7], len(WINDS[SCORED])), 20.0]
_ROUNDING = 0.5  # per cent: the corner of the absolute value is rounded within this
_PULL = 400.0  # over the range squared
_STAGES = (8, 20, 112)  # each Gauss-Newton step takes about this many boats of each fleet
_USUAL_FLEET = 100  # a fleet counts as the root of its size, and each boat of one this large counts 1


def is_fitted(boat: Boat) -> bool:
    """Leave out those whose speeds hang on what the feed does not list: a mizzen's area, a cant, a tank or a foil."""
    unknown = boat.row.get("kind") in ("canting", "water-ballast", "foils")
    return not unknown and boat.fleet not in ("orc-special/two-masted", "orc-printed/gaff")


def errors_of(boat: Boat, constants: FloatArray) -> FloatArray:
    return _errors(boat, Sailed(boat, dict(zip(RANGES, constants, strict=True))))


def errors_and_slopes(boat: Boat, constants: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return a boat's errors as one row, and the slopes of those by each constant."""
    sailed = Sailed(boat, dict(zip(RANGES, constants, strict=True)))
    return _errors(boat, sailed), sailed.slopes(dict(zip(RANGES, _STEP * (HIGH - LOW), strict=True)))


def _errors(boat: Boat, sailed: Sailed) -> FloatArray:
    error = fleet.errors([boat], sailed.figures[None])[0, :, :RUN_ANGLE]
    return np.r_[error.ravel(), sailed.particulars(sailed.values)[-1]]


def figures(boat: Boat, constants: FloatArray) -> FloatArray:
    return Sailed(boat, dict(zip(RANGES, constants, strict=True)), WINDS).figures


def improved(constants: FloatArray, error: FloatArray, slopes: FloatArray, counts: FloatArray) -> FloatArray:
    """Return the constants that make the linearised errors least, by reweighted least squares."""
    weights = (counts[:, None] * _WEIGHTS * np.isfinite(error)).ravel()
    pull = _PULL / (HIGH - LOW) ** 2
    error, slopes = np.nan_to_num(error).ravel(), slopes.reshape(-1, constants.size)
    step = np.zeros_like(constants)
    for _ in range(15):
        weighted = slopes.T * (weights / np.hypot(error + slopes @ step, _ROUNDING))
        root = np.linalg.cholesky(weighted @ slopes + np.diag(pull))
        wanted = np.linalg.solve(root, pull * (NOMINAL - constants) - weighted @ error)
        step = lsq_linear(root.T, wanted, bounds=(LOW - constants, HIGH - constants), method="bvls").x
    return constants + step


def fitted(boats: Sequence[Boat], compute: Compute) -> FloatArray:
    """Return the constants that these boats lead to from the nominal values."""
    boats, constants = [boat for boat in boats if is_fitted(boat)], NOMINAL
    sizes, random = Counter(boat.fleet for boat in boats), np.random.default_rng(0)
    for each in _STAGES:
        sample = [
            boat for boat in boats if random.random() * sizes[boat.fleet] < each * _share(sizes[boat.fleet])
        ]
        taken = Counter(boat.fleet for boat in sample)
        counts = np.array([np.sqrt(_USUAL_FLEET * sizes[boat.fleet]) / taken[boat.fleet] for boat in sample])
        found = fleet.spread(partial(errors_and_slopes, constants=constants), sample, compute)
        error, slopes = (np.array(part) for part in zip(*found, strict=True))
        constants = improved(constants, error, slopes, counts)
    # The slopes hardly change any more, so the last step needs only the errors.
    error = np.array(fleet.spread(partial(errors_of, constants=constants), sample, compute))
    return improved(constants, error, slopes, counts)


def _share(size: int) -> float:
    return float(np.sqrt(size / _USUAL_FLEET))


def calibrate(boats: Sequence[Boat], compute: Compute) -> FloatArray:
    """Print the constants and their spread between folds. Return each boat's figures, from a fit that never saw her."""
    fold, by_fold = folds(boats, FOLDS), []
    predicted = np.empty((len(boats), *boats[0].rated.shape))
    constants = fitted(boats, compute)
    for number in range(FOLDS):
        by_fold.append(
            fitted([boat for boat, its in zip(boats, fold, strict=True) if its != number], compute)
        )
        held_out = [boat for boat, its in zip(boats, fold, strict=True) if its == number]
        predicted[fold == number] = fleet.spread(partial(figures, constants=by_fold[-1]), held_out, compute)
    print("Constants: in the source, and the range over the folds")
    for name, value, committed, its in zip(RANGES, constants, COMMITTED, np.transpose(by_fold), strict=True):
        print(f"  {name} (refitted {value:.3f}): {committed:.3f}, {its.min():.2f} to {its.max():.2f}")
    gap = 100.0 * np.max(np.abs(constants - COMMITTED) / (HIGH - LOW))
    print(f"Refit: at most {np.ceil(gap):.0f} % of a constant's bounds from the source")
    return predicted


def cross_validate(compute: Compute) -> None:
    boats = read_fleets()
    unseen = fleet.errors(boats, calibrate(boats, compute))
    fleet.print_scores(boats, unseen)
    likely_band.refit(boats, unseen, folds(boats, FOLDS), compute)


def main() -> None:
    with Compute().cluster() as client:
        cross_validate(Compute(scheduler=client.scheduler.address))


if __name__ == "__main__":
    cross_validate(fleet.compute_from_arguments(argparse.ArgumentParser(description=__doc__))[0])
