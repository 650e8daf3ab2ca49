"""How far a yacht's rated speeds are likely to lie from ours: the band that holds four in five.

The widths are fitted to cross-validated errors by `python -m validation.calibration`. They measure agreement with
ORC's ratings, which are predictions too.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from vpp.coefficients import load_table
from vpp.rating import lightness
from vpp.rig import Rig, SailKind

COURSES = {"beat": 42.0, "close_reach": 62.0, "broad_reach": 113.0, "run": 160.0}  # deg: the table's columns
GUESSES = ("length", "beam", "draft", "mass", "wetted_area", "stability", "sails", "spinnaker")

# Our judgement, in per cent on each course, of what is added for a yacht unlike any rated one.
_JUDGEMENT = np.array([11.0, 8.0, 6.0, 6.0])
_KNOT = 1852.0 / 3600.0  # m/s


def traits(yacht: Yacht, rig: Rig) -> dict[str, float]:
    """Return the ways in which she is unusual, each 0 for an ordinary sloop."""
    return {
        "light": lightness(yacht.canoe),
        "long_ends": max(float(np.log(yacht.hull.loa / yacht.canoe.lwl)) - 0.15, 0.0),
        "two_masts": float(len(rig.masts) > 1),
        "flying_headsail": float(bool(rig.of_kind(SailKind.CODE_ZERO))),
        "canting_keel": float(bool(yacht.keel and yacht.keel.swing)),
    }


@dataclass(frozen=True)
class Doubt:
    """What the band of one yacht rests on."""

    traits: Mapping[str, float] = field(default_factory=dict)
    guesses: Collection[str] = ()  # of `GUESSES`
    judgement: float = 0.0  # from 0 for a yacht within the rated fleets to 1 for one far outside them

    def half_width(self, wind: FloatArray, angle: FloatArray) -> FloatArray:
        """Return it as a logarithm of the speed, by true wind speed in m/s and then true wind angle in rad."""
        weights = load_table("likely_traits")
        unusual = np.exp(sum(float(weights[name][0]) * size for name, size in self.traits.items()))
        squares = (unusual * _widths("model")) ** 2 + (self.judgement * _JUDGEMENT) ** 2
        squares = squares + sum(_widths(name) ** 2 for name in self.guesses)
        winds = _KNOT * load_table("likely_widths", source="model")["tws_kn"]
        by_wind = np.array([np.interp(wind, winds, column) for column in np.sqrt(squares).T])
        # No rating reaches beyond these winds. That the band goes on widening there is our assumption.
        by_wind *= np.sqrt(
            np.maximum(wind / winds[-1], 1.0) * np.clip(winds[0] / np.maximum(wind, 1e-9), 1.0, 4.0)
        )
        return (
            np.array([np.interp(np.degrees(angle), list(COURSES.values()), row) for row in by_wind.T]) / 100.0
        )


def _widths(source: str) -> FloatArray:
    table = load_table("likely_widths", source=source)
    return np.column_stack([table[name] for name in COURSES])
