"""STIX, after ISO 12217-2, and ORC's stability index. Neither rule's own text was read.

Both are written in degrees, so angles are turned into degrees here.
"""

from dataclasses import dataclass
from math import cos, degrees, isnan, nan, prod, sqrt

import numpy as np

STIX_LENGTHS = (6.0, 24.0)  # m: the hull lengths that the standard covers

_FOOT, _POUND = 0.3048, 0.45359237
_DYNAMIC_POWER = 0.3  # the editions from 2013; that of 2002 has 1
_KNOCKDOWN_SLOPE = 0.0833  # at which its two branches meet; some transcriptions have 0.0883


@dataclass(frozen=True)
class StixBoat:
    """What STIX is made from, in metres, kilograms and radians."""

    hull_length: float
    waterline_length: float
    hull_beam: float
    waterline_beam: float
    mass: float
    sail_area: float
    effort_height: float  # of the sails' centre, above the water
    lateral_depth: float  # of the lateral plane's centre, below it
    vanishing_angle: float
    flooding_angle: float
    gz_90: float
    gz_flooding: float
    positive_area: float  # m rad, under GZ up to the vanishing angle


@dataclass(frozen=True)
class Stix:
    base_length: float  # m
    factors: dict[str, float]  # by the standard's names

    @property
    def value(self) -> float:
        return (7.0 + 2.25 * self.base_length) * sqrt(prod(self.factors.values()))


def stix(boat: StixBoat, power: float = _DYNAMIC_POWER, slope: float = _KNOCKDOWN_SLOPE) -> Stix:
    """Return the stability index with its seven factors. It means something only within `STIX_LENGTHS`."""
    m, lh, bh, bwl = boat.mass, boat.hull_length, boat.hull_beam, boat.waterline_beam
    vanishing, flooding = degrees(boat.vanishing_angle), degrees(boat.flooding_angle)
    lbs = (lh + 2.0 * boat.waterline_length) / 3.0

    fds = (np.maximum(degrees(boat.positive_area), 0.0) / (15.81 * sqrt(lh))) ** power
    fir = vanishing / (125.0 - m / 1600.0 if m < 40_000.0 else 100.0)
    fr = boat.gz_90 * m / (2.0 * boat.sail_area * boat.effort_height)
    fkr = 0.5 if vanishing < 90.0 else 0.875 + slope * fr if fr >= 1.5 else 0.5 + 0.333 * fr
    fdl = sqrt(0.6 + 15.0 * m * (lbs / 11.0) ** 0.2 / (lbs**3 * (333.0 - 8.0 * lbs)))
    fb = 3.3 * bh / (0.03 * m) ** (1.0 / 3.0)
    if fb > 2.2:
        fbd = sqrt(13.31 * bwl / (bh * fb**3))
    elif fb < 1.45:
        fbd = sqrt(bwl * fb**2 / (1.682 * bh))
    else:
        fbd = 1.118 * sqrt(bwl / bh)
    fwm = nan if isnan(flooding) else 1.0
    if flooding < 90.0:
        moment = boat.sail_area * (boat.effort_height + boat.lateral_depth) * cos(boat.flooding_angle) ** 1.3
        fwm = sqrt(13.0 * m * np.maximum(boat.gz_flooding, 0.0) / moment) / 17.0

    kept_within = {
        "FDS": (fds, 0.5, 1.5),
        "FIR": (fir, 0.4, 1.5),
        "FKR": (fkr, 0.5, 1.5),
        "FDL": (fdl, 0.75, 1.25),
        "FBD": (fbd, 0.75, 1.25),
        "FWM": (fwm, 0.5, 1.0),
        "FDF": (flooding / 90.0, 0.5, 1.25),
    }
    return Stix(lbs, {name: float(np.clip(*each)) for name, each in kept_within.items()})


def orc_increments(mass: float, beam: float, length: float) -> tuple[float, float]:
    """Return what ORC's index (rule 106.1) adds to the vanishing angle in degrees: for capsize, and for size.

    `beam` is the greatest and `length` the sailing length, m. Both increments are as recalled.
    """
    size = (mass / _POUND / 64.0) ** (1.0 / 3.0)  # ft
    capsize = float(np.clip(18.75 * (2.0 - beam / _FOOT / size), -5.0, 5.0))
    return capsize, min(((12.0 * size + length / _FOOT) / 3.0 - 30.0) / 3.0, 10.0)
