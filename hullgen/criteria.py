"""Checks of intact stability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from hullgen.stability import GZCurve

_DELLENBAUGH = 279.7  # degrees times kg/m2: a wind pressure of 1 lb/ft2
_THIRTY, _FORTY = np.radians(30.0), np.radians(40.0)


@dataclass(frozen=True)
class Criterion:
    """A figure and the least that it may be. A figure that could not be found is NaN, and fails."""

    name: str
    description: str
    value: float
    least: float
    unit: str  # "m", "m rad" or "rad"

    @property
    def passed(self) -> bool:
        return bool(self.value >= self.least)

    @property
    def margin(self) -> float:
        """By how much it passes, as a share of the requirement; negative where it fails."""
        return self.value / self.least - 1.0


def arms_at(curve: GZCurve, heels: ArrayLike) -> FloatArray:
    """Return GZ between the curve's points; NaN past the first heel at which she has no equilibrium."""
    solved = int(np.cumprod(np.isfinite(curve.gz)).sum())
    if solved < 2:
        return np.full(np.shape(heels), np.nan)
    known, at = curve.heel[:solved], np.asarray(heels, dtype=float)
    return np.where((at >= known[0]) & (at <= known[-1]), Cubic.spline(known, curve.gz[:solved])(at), np.nan)


def imo_criteria(curve: GZCurve, gm: float, flooding_angle: float | None = None) -> tuple[Criterion, ...]:
    """Return the general criteria of the 2008 IS Code, part A, 2.2.

    The curve should reach 90 degrees in steps of 10 or less. Nothing past the flooding angle (rad) is credited.
    """
    flooding = np.inf if flooding_angle is None else flooding_angle
    end, to_thirty = min(_FORTY, flooding), min(_THIRTY, flooding)
    known = np.isfinite(curve.gz)
    last = min(flooding, float(curve.heel[-1]))
    heels = np.r_[_THIRTY, curve.heel[(curve.heel > _THIRTY) & (curve.heel < last)], last]
    peak_heel, peak = curve.peak
    past_thirty = np.nan
    if _THIRTY <= peak_heel <= last:
        past_thirty = peak
    elif last >= _THIRTY:
        past_thirty = float(np.interp(heels, curve.heel[known], curve.gz[known]).max())
    return (
        Criterion("area_30", "Area under GZ to 30°", curve.area(0.0, to_thirty), 0.055, "m rad"),
        Criterion("area_40", "Area to 40°, or to flooding", curve.area(0.0, end), 0.09, "m rad"),
        Criterion(
            "area_30_40", "Area from 30° to 40°, or to flooding", curve.area(to_thirty, end), 0.03, "m rad"
        ),
        Criterion("gz_30", "Greatest GZ at 30° or more", past_thirty, 0.20, "m"),
        Criterion("peak_heel", "Heel of the greatest GZ", min(peak_heel, flooding), np.radians(25.0), "rad"),
        Criterion("gm", "Initial GM", gm, 0.15, "m"),
    )


def dellenbaugh_angle(sail_area: float, arm: float, mass: float, gm: float) -> float:
    """Return the heel (rad) under a wind pressure of 1 lb/ft2, from initial stability alone.

    `arm` (m) runs from the centre of the sail area (m2) down to the centre of the lateral plane.
    """
    return float(np.radians(_DELLENBAUGH * sail_area * arm / (mass * gm)))
