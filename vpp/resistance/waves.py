"""Mean added resistance in irregular waves by the Delft series' regression.

Attributed to Gerritsma, Keuning & Versluis 1993. The table rests on one transcription, and the regression
knows only the displacement and the pitch gyradius: use it for orders of magnitude, and strip theory for a design.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY, Water
from vpp.coefficients import load_table

if TYPE_CHECKING:
    from scipy.interpolate import RegularGridInterpolator

# Our assumption: nothing is added with the waves abeam or further aft. The table ends at 100 degrees, by
# which it has fallen to a few per cent of its value at 145.
_BEAM_SEAS = np.radians(90.0)


@dataclass(frozen=True)
class DelftAddedResistance:
    """Added resistance of one yacht, with a wave heading of pi for head seas.

    The result is interpolated linearly between the table's rows, and held at its edge beyond them.
    """

    length: float  # m, waterline
    water: Water
    coefficient: "RegularGridInterpolator"  # Raw/(rho g L Hs^2) against T1 sqrt(g/L), heading in rad and Fn

    def __call__(
        self, speed: FloatArray, heading: FloatArray, height: FloatArray | float, period: FloatArray | float
    ) -> FloatArray:
        """Return the force in N, for a speed in m/s, a significant height in m and a mean period in s."""
        off_stern = np.arccos(np.cos(heading))
        axes = (period * np.sqrt(GRAVITY / self.length), off_stern, speed / np.sqrt(GRAVITY * self.length))
        held = [np.clip(x, grid[0], grid[-1]) for x, grid in zip(axes, self.coefficient.grid, strict=True)]
        scale = self.water.density * GRAVITY * self.length * np.square(height)
        return scale * self.coefficient(tuple(held))

    def warnings(self, period: float) -> list[str]:
        """Say whether a mean period in s is outside the table."""
        low, high = self.coefficient.grid[0][[0, -1]] * np.sqrt(self.length / GRAVITY)
        if low <= period <= high:
            return []
        return [
            f"The Delft added resistance covers mean periods of {low:.1f} to {high:.1f} s for this length; "
            f"the nearest was used for {period:.1f} s."
        ]


def delft_added_resistance(
    length: float, volume: float, pitch_gyradius: float, water: Water
) -> DelftAddedResistance:
    """Tabulate the regression for a waterline length and gyradius in m and a canoe-body volume in m3."""
    from scipy.interpolate import RegularGridInterpolator

    table = load_table("dsyhs_added_resistance")
    inertia = 100.0 * np.cbrt(volume) / length * pitch_gyradius / length
    axes, places = zip(
        *(np.unique(table[name], return_inverse=True) for name in ("t1_nd", "heading_deg", "fn")), strict=True
    )
    periods, headings, froude = axes
    values = np.full((periods.size, headings.size + 1, froude.size), np.nan)
    values[:, 0] = 0.0
    values[places[0], places[1] + 1, places[2]] = table["a"] * inertia ** table["b"] / 100.0
    # The shortest period lacks its highest speeds: hold the last that it has.
    for column in range(1, froude.size):
        values[..., column] = np.where(
            np.isnan(values[..., column]), values[..., column - 1], values[..., column]
        )
    grid = (periods, np.append(_BEAM_SEAS, np.radians(headings)), froude)
    interpolator = RegularGridInterpolator(grid, values, bounds_error=False)
    return DelftAddedResistance(length, water, interpolator)
