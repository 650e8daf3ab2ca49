"""Limits on motion, the sea in which they are reached, and the share of the time that they hold."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from seakeeping.points import Kind
from seakeeping.statistics import Statistics
from seakeeping.transfer import PITCH, ROLL

HOUR = 3600.0  # s
PEOPLE = (Kind.HELM, Kind.DECK, Kind.BERTH)
STANDING = (Kind.HELM, Kind.DECK)
DRY = (Kind.BOW, Kind.EDGE)
_BISECTIONS = 20

Limits = Mapping[str, float]  # by the name of a measure, in its unit


@dataclass(frozen=True)
class Measure:
    """A figure that can be limited, in the unit in which standards state it."""

    label: str
    unit: str
    figure: Callable[[Statistics], FloatArray]  # by point, or of the whole yacht
    kinds: tuple[Kind, ...] = ()  # the places where it applies; none for the whole yacht

    def worst(self, statistics: Statistics) -> FloatArray:
        """Return the figure at the worst of the places where it applies."""
        values = self.figure(statistics)
        return values[..., statistics.is_kind(*self.kinds)].max(axis=-1) if self.kinds else values


MEASURES = {
    "roll": Measure("roll", "deg", lambda s: np.degrees(s.rms("motion")[..., ROLL])),
    "pitch": Measure("pitch", "deg", lambda s: np.degrees(s.rms("motion")[..., PITCH])),
    "vertical_acceleration": Measure(
        "vertical acceleration", "g", lambda s: s.rms("vertical_acceleration") / GRAVITY, PEOPLE
    ),
    "bow_acceleration": Measure(
        "acceleration at the bow", "g", lambda s: s.rms("vertical_acceleration") / GRAVITY, (Kind.BOW,)
    ),
    "lateral_acceleration": Measure(
        "sideways acceleration", "g", lambda s: s.rms("lateral_acceleration") / GRAVITY, PEOPLE
    ),
    "slamming_probability": Measure("slamming", "of waves", lambda s: s.slamming_probability, (Kind.BOTTOM,)),
    "wetness_probability": Measure("water on deck", "of waves", lambda s: s.wetness_probability, DRY),
    "slams": Measure(
        "slamming", "an hour", lambda s: HOUR * s.rate("relative") * s.slamming_probability, (Kind.BOTTOM,)
    ),
    "wettings": Measure(
        "water on deck", "an hour", lambda s: HOUR * s.rate("relative") * s.wetness_probability, DRY
    ),
    "msi": Measure("seasickness", "% in 2 h", lambda s: s.sickness_incidence, PEOPLE),
    "vomiting": Measure("seasickness by ISO 2631", "%", lambda s: s.vomiting, PEOPLE),
    "interruptions": Measure("losing one's footing", "a minute", lambda s: 60.0 * s.interruptions, STANDING),
}


def _activity(vertical: float, lateral: float, roll: float) -> dict[str, float]:
    return {"vertical_acceleration": vertical, "lateral_acceleration": lateral, "roll": roll}


def _ship(bow: float, vertical: float, lateral: float, roll: float) -> dict[str, float]:
    events = {"slamming_probability": 0.03, "wetness_probability": 0.05}
    return _activity(vertical, lateral, roll) | {"bow_acceleration": bow} | events


_SMALL_CRAFT = _ship(0.65, 0.275, 0.10, 4.0)
_STANAG_EXTRAS = {"pitch": 1.5, "slams": 20.0, "wettings": 30.0, "msi": 20.0, "interruptions": 1.0}

# NORDFORSK (1987), for merchant ships up to 100 m, and STANAG 4154. Motions and accelerations are RMS.
CRITERIA: dict[str, Limits] = {
    # Ours: the next without slamming, whose threshold on a yacht counts every light knock of a day's sail.
    "yacht": {name: limit for name, limit in _SMALL_CRAFT.items() if name != "slamming_probability"},
    "nordforsk-small-craft": _SMALL_CRAFT,
    "nordforsk-merchant": _ship(0.275, 0.15, 0.12, 6.0),
    "nordforsk-naval": _ship(0.275, 0.20, 0.10, 4.0),
    "nordforsk-light-work": _activity(0.20, 0.10, 6.0),
    "nordforsk-heavy-work": _activity(0.15, 0.07, 4.0),
    "nordforsk-intellectual-work": _activity(0.10, 0.05, 3.0),
    "nordforsk-passengers": _activity(0.05, 0.04, 2.5),
    "nordforsk-cruise": _activity(0.02, 0.03, 2.0),
    "stanag": _activity(0.2, 0.1, 4.0) | _STANAG_EXTRAS,
}
# Some of the limits in these sets could not be checked against any source; docs/methods/sea-state.md says which.
UNCHECKED_CRITERIA = frozenset(CRITERIA) - {"yacht", "nordforsk-small-craft", "nordforsk-naval"}
MERCHANT_LENGTHS, _MERCHANT_SLAMMING = (100.0, 300.0), (0.03, 0.01)  # m; the limit falls between them


def standard_limits(name: str, length: float) -> Limits:
    """Return the limits of a set for a hull of this length in m."""
    if name != "nordforsk-merchant":
        return CRITERIA[name]
    slamming = float(np.interp(length, MERCHANT_LENGTHS, _MERCHANT_SLAMMING))
    return {**CRITERIA[name], "slamming_probability": slamming}


def utilisations(statistics: Statistics, limits: Limits) -> FloatArray:
    """Return each figure over its limit, with the limits as the last axis. Up to 1 passes."""
    return np.stack([MEASURES[name].worst(statistics) / limit for name, limit in limits.items()], axis=-1)


def limiting_scale(
    statistics_at: Callable[[FloatArray], Statistics], limits: Limits, greatest: FloatArray
) -> FloatArray:
    """Return the factor on a sea's height, up to `greatest`, at which the first limit is reached.

    `statistics_at` takes such a factor for each course, and `greatest` has the courses' shape.
    """
    low, high = np.zeros_like(greatest), greatest
    for _ in range(_BISECTIONS):
        middle = 0.5 * (low + high)
        within = utilisations(statistics_at(middle), limits).max(axis=-1) <= 1.0
        low, high = np.where(within, middle, low), np.where(within, high, middle)
    return high


@dataclass(frozen=True, eq=False)
class Scatter:
    """How often each sea occurs."""

    heights: FloatArray  # m, (class, 2): the lower and upper significant height of each class
    periods: FloatArray  # s, peak periods
    shares: FloatArray  # (class, period), adding up to 1

    def operability(self, limiting_hs: FloatArray) -> FloatArray:
        """Return the share of the time that the sea is under a limiting height given by (..., period).

        Within a class the heights are taken as evenly spread.
        """
        lower, upper = self.heights.T[:, :, None]
        within = np.clip((limiting_hs[..., None, :] - lower) / (upper - lower), 0.0, 1.0)
        return (within * self.shares).sum(axis=(-2, -1))


def needed_moments(limits: Limits) -> list[str]:
    """Return the moments behind the usual figures of comfort and these limits."""
    names = ["motion", "vertical_rate", "vertical_acceleration", "relative", "relative_rate"]
    tipping = [f"tipping_to_{side}{rate}" for side in ("port", "starboard") for rate in ("", "_rate")]
    further = {
        "lateral_acceleration": ["lateral_acceleration"],
        "vomiting": ["sickness"],
        "interruptions": tipping,
    }
    return names + [name for limit in limits for name in further.get(limit, [])]
