"""When each set of sails is hoisted, and how far it is shortened."""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from vpp.rig import SPINNAKERS, Sail, SailKind, SailSet

_KNOT = 1852.0 / 3600.0  # m/s

# The least flat is ORC's: 0.42 since 2023, and 0.53 under spinnaker since 2024. So is a code zero's least reef.
_LEAST_FLAT, _LEAST_SPINNAKER_FLAT, _LEAST_CODE_ZERO_REEF = 0.42, 0.53, 0.91
# ORC's limits under spinnaker in 2026, as python-vpp 1.0 quotes them.
_LEAST_SPINNAKER_REEF, _GREATEST_SPINNAKER_HEEL = 0.85, np.radians(21.5)

# Our assumptions. Winds and angles are true.
_LEAST_REEF = 0.3  # a tenth of the area: storm canvas
_CLOSEST_CODE_ZERO, _CLOSEST_SPINNAKER = np.radians([40.0, 60.0])
FLYING_WIND = 25.0 * _KNOT  # in more, no sail is set flying; ratings end at 24 kn, with the spinnaker up
FULL_SAIL_WIND = 27.0 * _KNOT  # the top of force 6: in more, she is shortened on every course
_BLOW = 18.0 * _KNOT  # in less, no boomed sail is furled
FLYING = SPINNAKERS | {SailKind.CODE_ZERO, SailKind.MIZZEN_STAYSAIL}


@dataclass(frozen=True)
class SetLimits:
    """When one sail set may be hoisted, and how far it can be depowered."""

    name: str
    area: float  # m2
    least_flat: float = _LEAST_FLAT
    least_reef: float = _LEAST_REEF
    closest_angle: float = 0.0  # rad, true
    greatest_wind: float = np.inf  # m/s, true
    greatest_heel: float = np.inf  # rad
    least_wind: float = 0.0  # m/s, true
    full_sail_wind: float = np.inf  # m/s, true: above it the area falls as the wind's pressure rises

    @classmethod
    def of(
        cls, sail_set: SailSet, working_area: float, full_sail_wind: float = FULL_SAIL_WIND
    ) -> "SetLimits":
        """`full_sail_wind` is that of her working sails, of this area. A smaller set stands up to more."""
        kinds = {sail.kind for sail in sail_set.sails}
        limits = cls(sail_set.name, sail_set.area, greatest_wind=min(map(_greatest_wind, sail_set.sails)))
        if kinds & SPINNAKERS:
            return replace(
                limits,
                least_flat=_LEAST_SPINNAKER_FLAT,
                least_reef=_LEAST_SPINNAKER_REEF,
                closest_angle=_CLOSEST_SPINNAKER,
                greatest_heel=_GREATEST_SPINNAKER_HEEL,
            )
        if SailKind.MIZZEN_STAYSAIL in kinds:
            return replace(limits, least_reef=_LEAST_SPINNAKER_REEF, closest_angle=_CLOSEST_SPINNAKER)
        if SailKind.CODE_ZERO in kinds:
            return replace(limits, least_reef=_LEAST_CODE_ZERO_REEF, closest_angle=_CLOSEST_CODE_ZERO)
        return replace(
            limits,
            least_wind=min(_BLOW, full_sail_wind) if sail_set.for_a_blow else 0.0,
            full_sail_wind=full_sail_wind * sqrt(working_area / sail_set.area),
        )


def _greatest_wind(sail: Sail) -> float:
    return FLYING_WIND if sail.kind in FLYING and np.isinf(sail.greatest_wind) else sail.greatest_wind
