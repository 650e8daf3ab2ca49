"""The fit of `vpp.likely`'s tables to the cross-validated errors. `validation.calibration` runs it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

import vpp
from hullgen.arrays import FloatArray, IntArray
from hullgen.errors import DesignError
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht, prepare
from meltemi.sailing.likely import guesses
from validation import fleet
from validation.certificates import BEAT_ANGLE, FLEETS, SCORED, SPEEDS, WINDS, Boat
from vpp.likely import COURSES, GUESSES, traits

SHARE = 0.8
# The figures of a certificate whose absence makes each guess.
WITHHELD = {
    "length": ("sailing_length",),
    "beam": ("beam",),
    "draft": ("draft",),
    "mass": ("displacement", "sailing_displacement"),
    "wetted_area": ("wetted_area",),
    "stability": ("stability_index",),
    "sails": ("main", "jib"),
    "spinnaker": ("spinnaker", "asymmetric"),
}
_COURSE = np.array([1, 1, 1, 2, 2, 2, 2, 3, 0, 3])  # of each speed, and of the two VMGs
_SAMPLE = 4  # one in so many of the ordinary boats with a stability index
_CORNER = 0.05  # per cent: the loss is rounded within this


def without(boat: Boat, *names: str) -> Boat:
    kept = {key: value for key, value in boat.certificate.items() if key not in names}
    return replace(boat, tables=boat.tables | {"certificate": kept})


def _shifts(boat: Boat) -> FloatArray:
    """Return how far each guess moves her figures, in per cent."""
    known, shifts = fleet.predict(boat.case()), np.full((len(GUESSES), len(WINDS), BEAT_ANGLE), np.nan)
    for row, name in enumerate(GUESSES):
        try:
            shifts[row] = (
                100.0 * np.log(fleet.predict(without(boat, *WITHHELD[name]).case()) / known)[:, :BEAT_ANGLE]
            )
        except (InputError, DesignError):
            continue  # the guess does not suit her other figures, and she is refused
    return np.abs(shifts)


def _described(boat: Boat) -> tuple[dict[str, float], list[bool]]:
    notes = Notes()
    case = prepare(boat.case(), notes)
    yacht = build_yacht(case, notes, sailing=True)
    rig = build_rig(case, yacht, notes)
    return traits(yacht, rig), [name in guesses(case, rig, notes) for name in GUESSES]


def _half_widths(fit: FloatArray, sizes: FloatArray, guessed: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return them by (boat, wind, column), and the model's part. `fit` is the weights and the table's logarithm."""
    weights, table = np.split(fit, [sizes.shape[1]])
    model = np.exp((sizes @ weights)[:, None, None] + table.reshape(len(WINDS), -1)[:, _COURSE])
    return np.sqrt(model**2 + guessed), model


def _fitted(miss: FloatArray, sizes: FloatArray, guessed: FloatArray) -> FloatArray:
    """Quantile regression, with the band's width as a share of what it is for each boat."""
    known, miss = np.isfinite(miss), np.nan_to_num(miss)

    def loss(fit: FloatArray) -> tuple[float, FloatArray]:
        width, model = _half_widths(fit, sizes, guessed)
        over = np.log(np.hypot(miss, _CORNER) / width)
        slope = known * (1.0 - SHARE - expit(over / _CORNER)) * (model / width) ** 2
        by_cell = slope.sum(axis=0) @ (_COURSE[:, None] == np.arange(len(COURSES)))
        total = (known * (_CORNER * np.logaddexp(0.0, over / _CORNER) - (1.0 - SHARE) * over)).sum()
        return float(total), np.r_[slope.sum(axis=(1, 2)) @ sizes, by_cell.ravel()]

    start = np.r_[np.zeros(sizes.shape[1]), np.full(len(WINDS) * len(COURSES), np.log(2.0))]
    return np.asarray(minimize(loss, start, jac=True, method="L-BFGS-B").x)


def refit(boats: Sequence[Boat], error: FloatArray, fold: IntArray, compute: Compute) -> None:
    """Rewrite the two tables in `vpp/data`, and print the share of each fleet's speeds that an unseen band holds."""
    sample = [boat for boat in boats if boat.fleet == "orc" and "stability_index" in boat.certificate][
        ::_SAMPLE
    ]
    shifts = np.array(fleet.spread(_shifts, sample, compute))
    by_guess = np.stack(
        [np.nanquantile(shifts[..., each == _COURSE], SHARE, (0, 3)) for each in range(len(COURSES))], -1
    )
    unusual, made = zip(*fleet.spread(_described, boats, compute), strict=True)
    sizes = np.array([list(each.values()) for each in unusual])
    guessed = np.tensordot(np.array(made, dtype=float), by_guess[..., _COURSE] ** 2, 1)
    miss = 100.0 * np.abs(np.log1p(error[..., :BEAT_ANGLE] / 100.0))

    widths = np.empty_like(miss)
    for number in np.unique(fold):
        seen = fold != number
        widths[~seen] = _half_widths(_fitted(miss[seen], sizes[seen], guessed[seen]), sizes, guessed)[0][
            ~seen
        ]
    print("Band: the share of unseen speeds within it, and its mean half-width, in per cent")
    for name in (*FLEETS, ""):
        chosen = np.array([boat.fleet == name or not name for boat in boats])
        held = (miss <= widths)[chosen, SCORED, SPEEDS].mean()
        print(f"  {name or 'all'}: {100.0 * held:.1f}  {widths[chosen, SCORED, SPEEDS].mean():.2f}")

    weights, table = np.split(_fitted(miss, sizes, guessed), [sizes.shape[1]])
    sources = {"model": np.exp(table).reshape(len(WINDS), -1), **dict(zip(GUESSES, by_guess, strict=True))}
    rows = [
        ",".join([source, f"{wind:g}", *(f"{each:.2f}" for each in row)])
        for source, of_winds in sources.items()
        for wind, row in zip(WINDS, of_winds, strict=True)
    ]
    folder = Path(vpp.__file__).parent / "data"
    (folder / "likely_widths.csv").write_text(
        "\n".join([",".join(["source", "tws_kn", *COURSES]), *rows, ""])
    )
    (folder / "likely_traits.csv").write_text(
        f"{','.join(unusual[0])}\n{','.join(f'{each:.2f}' for each in weights)}\n"
    )
