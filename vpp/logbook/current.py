"""The log against GPS, allowing for current.

Her speed through the water is that over the ground less the current: |ground - current| = factor * log. The compass
is not needed, which is as well, since its deviation and her leeway would both pass for an error of the log. The
current is a steady part and a part that changes over an hour or so. How strong each is likely to be is not known
beforehand, so the fit is made for several strengths, and they are weighed by how well they explain the readings.

A paddle wheel is not quite proportional to speed, and on one course that would pass for a current. So the slope about
her mean speed is fitted apart, and the factor is the one at that speed.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from hullgen.arrays import BoolArray, ComplexArray, FloatArray, IntArray
from vpp.logbook.minutes import UNDER_WAY, Minutes

_SPELL = 360  # minutes that share one steady current, at most
_CHANGE = 45.0  # minutes: the width and spacing of the bells that make up the changing part
_STRENGTHS = tuple(product((0.05, 0.15, 0.5), (0.01, 0.05, 0.15, 0.5)))  # m/s: steady, changing
_LIKELY_ERROR = 0.3  # of a log, before it is checked
_LIKELY_BEND = 0.2  # how far its slope may differ from its factor
_LEAST_ERROR = 0.004  # of a factor, since a paddle wheel reads differently with heel and leeway
_ALIKE = 3.0  # successive minutes that share their errors, and so count as one
_LEAST_SCATTER = 0.02  # m/s
_OUTLIER = 3.0  # standard deviations, at which a minute counts half
_FEWEST = 5  # minutes
_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class LogCheck:
    factor: float  # true speed over the log's; NaN if it cannot be checked
    error: float  # its standard error
    current: ComplexArray  # north + i east, at every minute; NaN where the log and GPS do not both work


def over_the_ground(minutes: Minutes) -> ComplexArray:
    return minutes.ground_speed * np.exp(1j * minutes.course)


def check_log(minutes: Minutes, usable: BoolArray, factor: float | None = None) -> LogCheck:
    """Fit the log's factor, unless it is given, and the current. Minutes under engine serve as well as any."""
    current = np.full(minutes.time.shape, np.nan, dtype=complex)
    both = usable & (minutes.log_speed > UNDER_WAY) & (minutes.ground_speed > UNDER_WAY)
    both &= np.isfinite(minutes.course)
    if both.sum() < _FEWEST:
        return LogCheck(np.nan if factor is None else factor, np.nan, current)
    time, log, ground = minutes.time[both], minutes.log_speed[both], over_the_ground(minutes)[both]
    spells = [_Spell(rows, _bells(time[rows])) for rows in _spells(time, minutes.day[both])]

    guess = float(np.median(np.abs(ground) / log)) if factor is None else factor
    doubts = np.array([_LIKELY_ERROR * guess if factor is None else 1e-6, _LIKELY_BEND])
    terms = np.column_stack([log, log - log.mean()])
    fit = _Fit(np.zeros(2), np.nan, np.zeros_like(ground))
    for done in range(_ROUNDS):
        water = ground - fit.current
        miss = np.abs(water) - guess * log - terms @ fit.slopes
        scatter = max(1.4826 * float(np.median(np.abs(miss))), _LEAST_SCATTER)
        weight = np.full(miss.shape, 1.0 / (_ALIKE * scatter**2))
        if done:  # before any current is fitted, her few minutes on another course would all be outliers
            weight /= 1.0 + (miss / (_OUTLIER * scatter)) ** 4
        track = np.exp(1j * np.angle(water))
        excess = (ground / track).real - guess * log
        fit = _fitted(spells, track, np.column_stack([terms, excess]), weight, doubts)
    current[both] = fit.current
    if factor is not None:
        return LogCheck(factor, np.nan, current)
    return LogCheck(guess + float(fit.slopes[0]), float(np.hypot(fit.error, _LEAST_ERROR)), current)


@dataclass(frozen=True, eq=False)
class _Spell:
    rows: IntArray
    shapes: FloatArray  # (minute, shape): a constant, and then the bells


@dataclass(frozen=True, eq=False)
class _Fit:
    slopes: FloatArray
    error: float  # of the first
    current: ComplexArray


def _spells(time: IntArray, day: IntArray) -> list[IntArray]:
    spells = []
    for rows in np.split(np.arange(time.size), np.flatnonzero(np.diff(day)) + 1):
        spells += np.array_split(rows, min(int(np.ptp(time[rows])) // _SPELL + 1, rows.size))
    return spells


def _bells(time: IntArray) -> FloatArray:
    centres = np.arange(time[0] - _CHANGE, time[-1] + 2.0 * _CHANGE, _CHANGE)
    bells = np.exp(-0.5 * ((time[:, None] - centres) / _CHANGE) ** 2) / np.pi**0.25
    return np.column_stack([np.ones(time.size), bells])


def _fitted(
    spells: list[_Spell], track: ComplexArray, columns: FloatArray, weight: FloatArray, doubts: FloatArray
) -> _Fit:
    """Fit the last column by the other two and the current along the track: least squares with Gaussian priors."""
    strengths = np.array(_STRENGTHS)
    # For each strength: the weighted products of the columns that the current leaves unexplained.
    left, complexity = np.zeros((len(strengths), 3, 3)), np.zeros(len(strengths))
    responses = []
    for spell in spells:
        rows, count = spell.rows, spell.shapes.shape[1]
        design = np.hstack([spell.shapes * part[rows, None] for part in (track.real, track.imag)])
        prior = np.tile(np.repeat(strengths, [1, count - 1], axis=1), 2) ** 2
        normal = design.T @ (weight[rows, None] * design) + np.eye(2 * count) / prior[:, None, :]
        weighted = weight[rows, None] * columns[rows]
        moments = design.T @ weighted
        responses.append(np.linalg.solve(normal, moments[None]))
        left += columns[rows].T @ weighted - moments.T @ responses[-1]
        complexity += np.linalg.slogdet(normal)[1] + np.log(prior).sum(axis=1)

    covariance = np.linalg.inv(left[:, :2, :2] + np.diag(doubts**-2))
    slopes = (covariance @ left[:, :2, 2:])[..., 0]
    misfit = (
        left[:, 2, 2] - (slopes * left[:, :2, 2]).sum(axis=1) + complexity - np.linalg.slogdet(covariance)[1]
    )
    belief = np.exp(-0.5 * (misfit - misfit.min()))
    belief /= belief.sum()
    current = np.zeros_like(track)
    for spell, response in zip(spells, responses, strict=True):
        north, east = np.split(
            belief @ (response[..., 2] - (response[..., :2] @ slopes[..., None])[..., 0]), 2
        )
        current[spell.rows] = spell.shapes @ (north + 1j * east)
    mean = belief @ slopes
    return _Fit(mean, float(np.sqrt(belief @ (covariance[:, 0, 0] + (slopes[:, 0] - mean[0]) ** 2))), current)
