"""Three smooth factors on a predicted polar, and how well they foretell a day that they have not seen."""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray, IntArray

POINTS_OF_SAIL = ("beat", "reach", "run")
# The beat's factor is whole up to the first angle, the reach's at the second, and the run's from the third.
WHOLE_AT = np.radians([50.0, 95.0, 145.0])
FEWEST = 5  # minutes of one day on one point of sail, to be scored
_ONE_DAY = 20.0  # minutes: a day's sea and sails are all alike, so that further minutes add less and less
_LIKE_THE_REST = 0.5  # minutes' worth of belief that a factor equals the others
_OUTLIER = 0.08  # of her speed, beyond which a minute pulls no harder (Huber's loss)
_ROUNDS = 8


def shares(wind_angle: FloatArray) -> FloatArray:
    """Return how far each angle belongs to each point of sail, along a new last axis. They add up to one."""
    place = np.interp(np.abs(wind_angle), WHOLE_AT, [0.0, 1.0, 2.0])
    return np.cos(0.5 * np.pi * np.minimum(np.abs(place[..., None] - np.arange(3)), 1.0)) ** 2


def point_of_sail(wind_angle: FloatArray) -> IntArray:
    return shares(wind_angle).argmax(axis=-1)


def fit_factors(wind_angle: FloatArray, ratio: FloatArray, day: IntArray) -> FloatArray:
    """Fit her speed over the predicted. A point of sail that she has not sailed takes the mean of the others."""
    design = shares(wind_angle)
    group = 3 * day + design.argmax(axis=-1)
    worth = 1.0 / (1.0 + np.bincount(group)[group] / _ONE_DAY)
    alike = _LIKE_THE_REST * (np.eye(3) - 1.0 / 3.0)
    factors = np.full(3, np.median(ratio))
    for _ in range(_ROUNDS):
        weight = worth * _OUTLIER / np.maximum(np.abs(ratio - design @ factors), _OUTLIER)
        factors = np.linalg.solve(design.T @ (weight[:, None] * design) + alike, design.T @ (weight * ratio))
    return factors


@dataclass(frozen=True, eq=False)
class Score:
    """Her median speed over a polar's, by (day, point of sail); NaN with too few minutes."""

    predicted: FloatArray
    left_out: FloatArray  # over the polar that was fitted to all the other days

    @property
    def errors(self) -> tuple[float, float]:
        """The root mean square error of the prediction and of the fit, as shares of her speed."""
        before, after = (1.0 / each[np.isfinite(each)] - 1.0 for each in (self.predicted, self.left_out))
        return _rms(before), _rms(after)


def score(wind_angle: FloatArray, ratio: FloatArray, day: IntArray) -> Score:
    """Leave out each day in turn. The days are numbered from 0."""
    point = point_of_sail(wind_angle)
    predicted, left_out = np.full((2, day.max() + 1, 3), np.nan)
    for number in np.unique(day):
        out = day == number
        factors = np.full(3, np.nan)
        if (~out).sum() >= FEWEST:
            factors = fit_factors(wind_angle[~out], ratio[~out], day[~out])
        for index in range(3):
            if (rows := out & (point == index)).sum() >= FEWEST:
                predicted[number, index] = np.median(ratio[rows])
                left_out[number, index] = np.median(ratio[rows] / (shares(wind_angle[rows]) @ factors))
    return Score(predicted, left_out)


def _rms(values: FloatArray) -> float:
    return float(np.sqrt(np.mean(values**2))) if values.size else np.nan
