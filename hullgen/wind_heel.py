"""Heel under sail as the UK codes judge it: the Wolfson Unit's method (MGN 280 11.8; LY3 11.2.2.1)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hullgen.arrays import FloatArray
from hullgen.criteria import Criterion, arms_at
from hullgen.stability import GZCurve
from hullgen.water import GRAVITY

LEAST_STEADY_HEEL, LEAST_FLOODING_ANGLE, LEAST_RANGE = np.radians([15.0, 40.0, 90.0])
SMALL_VESSEL = 24.0  # m: below it MGN 280 applies, and asks for a greater range
NEAR_SHORE = 3  # the area category from which it asks the least

_POWER = 1.3  # a heeling arm falls as the cosine of heel to this power
_GREATEST_HEEL = np.radians(60.0)  # that a gust may lay her over to
_GUST = 2.0  # its pressure over that of the mean wind
_AIR_DENSITY, _SAIL_FORCE, _HULL_FORCE = 1.22, 1.75, 1.0  # Passenger Yacht Code 14.6: kg/m3, and coefficients
_RANGE_DIVISORS = (17.0, 17.0, 20.0, 25.0)  # by area category: MGN 280 table 11.9.5, as recalled
_HEELS = np.radians(np.linspace(0.0, 90.0, 901))[:-1]


def heeling_arm(upright: ArrayLike, heel: ArrayLike) -> FloatArray:
    """Return the wind's arm (m) at a heel, from its upright value. Past 90 degrees there is none."""
    return np.asarray(upright) * np.clip(np.cos(heel), 0.0, None) ** _POWER


def heel_under(curve: GZCurve, upright: ArrayLike) -> FloatArray:
    """Return the first heel at which she balances each of these upright arms; NaN where one capsizes her."""
    withstood = np.maximum.accumulate(_withstood(curve))
    known, arms = np.isfinite(withstood), np.asarray(upright, dtype=float)
    if known.sum() < 2:
        return np.full(arms.shape, np.nan)
    withstood, heels = withstood[known], _HEELS[known]
    after = np.searchsorted(withstood, arms).clip(1, heels.size - 1)
    share = (arms - withstood[after - 1]) / np.maximum(withstood[after] - withstood[after - 1], 1e-30)
    return np.where(arms <= withstood[-1], heels[after - 1] + share.clip(0.0, 1.0) * _HEELS[1], np.nan)


def capsizing_arm(curve: GZCurve) -> float:
    """Return the upright arm that just touches her curve; NaN unless her range is under 90 degrees."""
    return float(_withstood(curve).max()) if 0.0 < curve.vanishing_angle < LEAST_RANGE else np.nan


def _withstood(curve: GZCurve) -> FloatArray:
    """Return the upright arm that balances her at each of `_HEELS`."""
    return arms_at(curve, _HEELS) / heeling_arm(1.0, _HEELS)


def flooding_arm(curve: GZCurve, flooding_angle: float | None) -> float:
    """Return WLO, the upright arm that heels her to flooding or to 60 degrees; NaN if she has no GZ there."""
    heel = _GREATEST_HEEL if flooding_angle is None else np.minimum(flooding_angle, _GREATEST_HEEL)
    arm = float(arms_at(curve, heel) / heeling_arm(1.0, heel))
    return arm if arm > 0.0 else np.nan


def steady_arm(curve: GZCurve, flooding_angle: float | None) -> float:
    """Return the upright value of the codes' derived wind heeling lever."""
    return flooding_arm(curve, flooding_angle) / _GUST


def steady_heel(curve: GZCurve, flooding_angle: float | None) -> float:
    """Return the greatest heel to sail at, if a gust of twice the pressure is not to flood her."""
    return float(heel_under(curve, steady_arm(curve, flooding_angle)))


def squall_heel(curve: GZCurve, flooding_angle: float | None, wind_over_squall: ArrayLike) -> FloatArray:
    """Return the greatest heel to sail at in a mean wind, if a squall is not to flood her under the same sail."""
    pressure = np.minimum(np.square(wind_over_squall), 1.0 / _GUST)
    return heel_under(curve, flooding_arm(curve, flooding_angle) * pressure)


def least_range(loa: float, area_category: int) -> float:
    """Return the range of stability (rad) asked of a vessel of this length (m)."""
    divisor = _RANGE_DIVISORS[min(area_category, len(_RANGE_DIVISORS) - 1)]
    return float(LEAST_RANGE + np.radians(60.0 * max(SMALL_VESSEL - loa, 0.0) / divisor))


def uk_criteria(
    steady: float,
    vanishing_angle: float,
    flooding_angle: float | None,
    loa: float,
    area_category: int | None = None,
) -> tuple[Criterion, ...]:
    """Hold her angles (rad) against the codes. That of flooding is left out if she is taken as watertight."""
    needed = least_range(loa, NEAR_SHORE if area_category is None else area_category)
    rows = [
        ("steady_heel", "Steady heel", steady, LEAST_STEADY_HEEL),
        ("range", "Range of stability", vanishing_angle, needed),
    ]
    if flooding_angle is not None:
        rows.append(("flooding", "Flooding angle", flooding_angle, LEAST_FLOODING_ANGLE))
    return tuple(Criterion(*row, "rad") for row in rows)


@dataclass(frozen=True)
class WindArm:
    """Her upright heeling arm under full sail, sheeted flat with the wind abeam."""

    at_unit_speed: float  # m, in 1 m/s

    @classmethod
    def of(cls, mass: float, sail_moment: float, hull_moment: float) -> Self:
        """The moments (m3) are those of the sails' area and of her profile above water, about half her draft."""
        moment = 0.5 * _AIR_DENSITY * (_SAIL_FORCE * sail_moment + _HULL_FORCE * hull_moment)
        return cls(moment / (mass * GRAVITY))

    def __call__(self, wind_speed: ArrayLike) -> FloatArray:
        return self.at_unit_speed * np.square(wind_speed)

    def wind_for(self, arm: float) -> float:
        """Return the apparent wind (m/s) that gives this upright arm."""
        return float(np.sqrt(arm / self.at_unit_speed))
