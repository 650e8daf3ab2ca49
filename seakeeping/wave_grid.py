"""The regular waves in which a yacht is solved: enough of them to cover her seas and resolve her resonances."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from seakeeping.moments import Moments, not_negative
from seakeeping.sea import Sea
from seakeeping.transfer import HEAVE, YAW

_WATCHED = ("motion", "motion_rate", "doubtful_motion")  # for resonances

# Our choices.
_SHORTEST_WAVE = 0.08  # over her length: shorter waves leave her still, and are taken to act as this one
_SHORT_WAVE = 0.5  # over her length: in shorter waves the frequencies may lie further apart
_SHORTEST_IN_A_CHOP = 0.02  # the shortest, in a sea with much of its energy in such waves
_REFINEMENTS = 8  # halvings of a step of frequency
_NEGLIGIBLE = 1e-8  # a response's variance over the sea's, below which its resolution does not matter


def frequencies(
    seas: Sequence[Sea], length: float, step: float, short_wave: float = _SHORT_WAVE
) -> FloatArray:
    """Return wave frequencies in rad/s that cover the seas and the hull.

    They are `step` apart in their logarithm, and up to twice that among waves shorter than `short_wave` times
    her length, which move her little.
    """

    def of_wave(ratio: float) -> float:
        return float(np.sqrt(2.0 * np.pi * GRAVITY / (ratio * length)))

    choppiest = max(sea.frequency_below(0.98) for sea in seas)
    highest = float(np.clip(choppiest, of_wave(_SHORTEST_WAVE), of_wave(_SHORTEST_IN_A_CHOP)))
    omega = [min(*(sea.frequency_below(1e-3) for sea in seas), of_wave(1.0))]
    while omega[-1] < highest:
        stretch = np.clip(omega[-1] / of_wave(short_wave), 1.0, 2.0)
        omega.append(omega[-1] * np.exp(step * stretch))
    return np.array(omega)


@dataclass(frozen=True, eq=False)
class WaveGrid:
    """Integrands on a grid of regular waves, shaped (..., heading, frequency, member)."""

    headings: FloatArray
    omega: FloatArray
    integrands: Moments
    resolved: bool = True  # False if a resonance was too sharp for the finest step

    def moments(self, sea: Sea, main_headings: FloatArray) -> Moments:
        """Return the moments in a sea, shaped (..., main heading, member)."""
        sample = next(iter(self.integrands.values()))
        factors = sea.factors(self.omega, self.headings, main_headings)
        by_heading, by_frequency = (each.astype(sample.dtype) for each in factors)
        weights = by_heading.reshape(main_headings.size, -1)
        moments = {}
        for name, values in self.integrands.items():
            by_term = (by_frequency @ values).reshape(-1, weights.shape[1], values.shape[-1])
            totals = np.tensordot(weights, by_term, (1, 1)).swapaxes(0, 1)
            moments[name] = totals.reshape(*values.shape[:-3], *totals.shape[1:])
        return not_negative(moments)


def resolve(
    solve: Callable[[FloatArray], Moments],
    headings: FloatArray,
    omega: FloatArray,
    seas: Sequence[Sea],
    tolerance: float,
) -> WaveGrid:
    """Solve on a grid of frequencies, and halve its steps wherever a resonance stands between them.

    `solve` returns integrands for any frequencies. A step is halved while the bend of the heave, roll or
    pitch curve there is worth more than `tolerance` of that motion's variance, or its velocity's, in any of
    the seas from any heading.
    """
    parts, found = [solve(omega)], omega
    for left in range(_REFINEMENTS, -1, -1):
        omega = np.sort(found)
        coarse = _coarse_steps(_in_order(parts, found, _WATCHED), omega, seas, tolerance)
        if not (coarse.size and left):
            break
        middles = np.sqrt(omega[coarse] * omega[coarse + 1])
        parts, found = [*parts, solve(middles)], np.append(found, middles)
    return WaveGrid(headings, omega, _in_order(parts, found, parts[0]), not coarse.size)


def _in_order(parts: Sequence[Moments], omega: FloatArray, names: Iterable[str]) -> Moments:
    """Join some integrands, by rising frequency. `omega` holds the frequencies of each part in turn."""
    if len(parts) == 1:
        return parts[0]
    ends = np.cumsum([part["motion"].shape[-2] for part in parts])
    places, joined = np.split(omega.argsort().argsort(), ends[:-1]), {}
    for name in names:
        *shape, _, members = parts[0][name].shape
        joined[name] = np.empty((*shape, omega.size, members))
        for part, place in zip(parts, places, strict=True):
            joined[name][..., place, :] = part[name]
    return joined


def _coarse_steps(values: Moments, omega: FloatArray, seas: Sequence[Sea], tolerance: float) -> np.ndarray:
    """Return the indices of the steps on either side of each frequency at which a curve bends too much."""

    def by_frequency(each: FloatArray) -> FloatArray:
        return np.moveaxis(each[..., HEAVE:YAW], -2, -1).reshape(-1, omega.size)

    curves = np.concatenate([by_frequency(values["motion"]), by_frequency(values["motion_rate"])])
    share = (omega[1:-1] - omega[:-2]) / (omega[2:] - omega[:-2])
    bend = np.abs(curves[:, 1:-1] - (1.0 - share) * curves[:, :-2] - share * curves[:, 2:])
    # Where she keeps pace with the waves the curves are only bridged, and those courses are flagged.
    held = np.tile(by_frequency(values["doubtful_motion"]) > 0.0, (2, 1))
    bend[held[:, :-2] | held[:, 1:-1] | held[:, 2:]] = 0.0
    energy = np.array([sea.frequency_weights(omega) for sea in seas]).T
    allowed = tolerance * (curves @ energy + _NEGLIGIBLE * energy.sum(axis=0))
    sharp = np.zeros(omega.size - 2, dtype=bool)
    for shares, bound in zip(energy[1:-1].T, allowed.T, strict=True):
        sharp |= (bend * shares > bound[:, None]).any(axis=0)
    return np.flatnonzero(np.append(sharp, False) | np.insert(sharp, 0, False))
