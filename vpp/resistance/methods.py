"""The published methods, each brought to the form of `HullResistance`.

Every method takes its heel and keel terms from Keuning & Sonnenberg 1998, since no other has any.
"""

from dataclasses import dataclass, replace
from math import sqrt
from typing import Literal, Self, get_args

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.canoe import CanoeBody
from hullgen.errors import DesignError
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from vpp.long_keel import fin_share
from vpp.resistance import delft, holtrop, ranges
from vpp.resistance.curve import Curve
from vpp.resistance.friction import HullFriction
from vpp.resistance.hull import HullResistance
from vpp.resistance.tabulation import FROUDE, always_rising, between_rows, continued, levelled

Method = Literal["delft-2008", "delft-1998", "delft-1992", "holtrop-1982", "holtrop-1984"]
METHODS: tuple[Method, ...] = get_args(Method)

LIMITS: dict[Method, ranges.Limits] = {
    "delft-2008": ranges.DELFT_2008,
    "delft-1998": ranges.DELFT_1998,
    "delft-1992": ranges.DELFT_1992,
    "holtrop-1982": ranges.HOLTROP,
    "holtrop-1984": ranges.HOLTROP,
}

# Our assumptions.
_GREATEST_HEEL_GAIN = 0.2  # heel of 20 degrees takes no more than this share off the residuary resistance
_LAST_KEEL_FROUDE = 0.6  # the keel's heel term, which goes as Fn^2, is held where the keel's table ends
_FASTEST_SHIP = 0.8  # Fn of a fast displacement ship, to which Holtrop 1984 is trusted


@dataclass(frozen=True)
class Underbody:
    """What the resistance methods need to know of a yacht."""

    canoe: CanoeBody
    water: Water
    draft: float = 0.0  # m, with the fin
    fin_volume: float = 0.0  # m3, with the bulb
    fin_centre_depth: float = 0.0  # m, below the waterline
    long_keel_volume: float = 0.0  # m3

    @classmethod
    def of(cls, yacht: Yacht) -> Self:
        fins, long_keel_volume = [], 0.0
        if yacht.keel:
            x, _, z = yacht.keel.centre
            fins.append((yacht.keel.volume, -yacht.above_water(x, z)))
        if keel := yacht.long_keel:
            fins.append((fin_share(yacht) * keel.volume, keel.centre_depth))
            long_keel_volume = (1.0 - fin_share(yacht)) * keel.volume
        volume = sum(part for part, _ in fins)
        depth = sum(part * centre for part, centre in fins) / volume if volume else 0.0
        return cls(yacht.canoe, yacht.water, yacht.draft, volume, depth, long_keel_volume)

    @property
    def weight(self) -> float:
        """Of the water that the canoe body displaces, N."""
        return self.water.density * GRAVITY * self.canoe.volume

    @property
    def speeds(self) -> FloatArray:
        """The speeds at which curves are tabulated, m/s."""
        return np.asarray(FROUDE * sqrt(GRAVITY * self.canoe.lwl), dtype=float)


def title(method: str) -> str:
    """Return a method's name as it is printed."""
    return method.replace("-", " ").capitalize()


def hull_resistance(
    method: Method,
    yacht: Yacht | Underbody,
    roughness: float = 0.0,
    correlation_allowance: float | None = None,
    stern_shape: float = 0.0,
) -> HullResistance:
    """Tabulate a method for a yacht, with a roughness in m of equivalent sand grain.

    The correlation allowance is added to the friction coefficient; left out, it is each method's own, which
    for Delft is none. `stern_shape` is Holtrop's. `DesignError` says why a method has no value for this hull.
    """
    if method not in METHODS:
        raise ValueError(f"Unknown resistance method {method!r}: choose from {', '.join(METHODS)}.")
    body = yacht if isinstance(yacht, Underbody) else Underbody.of(yacht)
    resistance = _delft(method, body) if method.startswith("delft") else _holtrop(method, body, stern_shape)
    allowance = resistance.friction.allowance if correlation_allowance is None else correlation_allowance
    return replace(
        resistance, friction=replace(resistance.friction, roughness=roughness, allowance=allowance)
    )


def ship_of(canoe: CanoeBody, stern_shape: float = 0.0) -> holtrop.Ship:
    """Return a canoe body in Holtrop's terms."""
    return holtrop.Ship(
        length=canoe.lwl,
        beam=canoe.bwl,
        draft=canoe.draft,
        volume=canoe.volume,
        lcb=canoe.lcb_percent,
        cm=canoe.cm,
        cwp=canoe.waterplane_area / (canoe.lwl * canoe.bwl),
        transom_area=canoe.transom_area,
        stern_shape=stern_shape,
    )


def _delft(method: Method, body: Underbody) -> HullResistance:
    regression = {
        "delft-2008": delft.residuary_2008,
        "delft-1998": delft.residuary_1998,
        "delft-1992": delft.residuary_1992,
    }[method]
    rows = regression(body.canoe)
    if method == "delft-1992":
        rows = _trusted_1992(rows, body.canoe)
    per_weight = between_rows(rows)
    if rows.value[-1] <= 0.0:
        raise DesignError(
            f"{title(method)} gives this hull no residuary resistance: she is too far from its range."
        )
    # A power law is no guide across the hump, so a table that ends there follows the one that goes furthest.
    furthest = delft.residuary_2008(body.canoe)
    if rows.at[-1] < furthest.at[-1] and furthest.value[furthest.at == rows.at[-1]] > 0.0:
        per_weight = continued(per_weight, rows.at[-1], between_rows(furthest))
    resistance = _with_heel_and_keel(method, body, body.weight * per_weight, (rows.at[0], rows.at[-1]))
    if method == "delft-1992":
        return replace(resistance, keel_upright=Curve.constant(0.0))
    return resistance


def _trusted_1992(rows: delft.Rows, canoe: CanoeBody) -> delft.Rows:
    """Choose between the rows of the slow polynomial and those of the fast one, which need not meet."""
    kept = rows.at <= delft.LAST_SLOW_ROW_1992
    if not ranges.excesses(canoe, ranges.DELFT_1992_FAST):
        # The fast one was fitted to light hulls like this, on which the slow one's last row can overshoot it.
        overshoots = (rows.at == delft.LAST_SLOW_ROW_1992) & (rows.value > rows.value[~kept][0])
        kept = ~overshoots
    return delft.Rows(rows.at[kept], rows.value[kept])


def _holtrop(method: Method, body: Underbody, stern_shape: float) -> HullResistance:
    edition: holtrop.Edition = 1982 if method == "holtrop-1982" else 1984
    ship = ship_of(body.canoe, stern_shape)
    if reason := holtrop.why_undefined(ship, edition):
        raise DesignError(f"{title(method)} cannot be used: {reason}.")
    residuary = np.append(0.0, holtrop.residuary_resistance(ship, body.speeds[1:], body.water, edition))

    if edition == 1982:
        last, beyond = 0.45, "it reads high against the Delft tank tests, by a third at 0.60"
    elif ship.length / ship.beam < ranges.HOLTROP["L/B"][0]:
        last = 0.40
        beyond = "it reads 25 to 45 % low on hulls as beamy as this, and the yacht comes out too fast"
    else:
        last, beyond = _FASTEST_SHIP, "the curve is extrapolated"
    resistance = _with_heel_and_keel(method, body, residuary, (0.0, last))
    friction = replace(
        resistance.friction,
        length=ship.length,
        form_factor=holtrop.form_factor(ship, edition),
        allowance=holtrop.correlation_allowance(ship),
    )
    return replace(resistance, friction=friction, beyond=beyond)


def _with_heel_and_keel(
    method: Method, body: Underbody, residuary: FloatArray, froude_range: tuple[float, float]
) -> HullResistance:
    canoe, speeds = body.canoe, body.speeds
    # No change upright, with a level start; and none beyond the table's last angle.
    angles, areas = delft.heeled_wetted_area(canoe)
    wetted_area = Curve.through(
        [-angles[0], 0.0, *angles, np.pi], [areas[0], canoe.wetted_area, *areas, areas[-1]]
    )
    # There is no form factor: the Delft residuary resistance already holds the form drag.
    friction = HullFriction(delft.REYNOLDS_LENGTH * canoe.lwl, wetted_area, body.water)
    residuary = always_rising(residuary, friction(speeds))
    heel = np.maximum(body.weight * levelled(delft.heel_residuary(canoe)), -_GREATEST_HEEL_GAIN * residuary)

    # Our assumption: a long shallow keel makes waves as the same volume of hull would. The regression is for fins.
    keel = residuary * body.long_keel_volume / canoe.volume
    fin, per_heel = fin_residuary(body)
    upright, heeled, of_keel, of_heeled_keel = Curve.each_through(
        speeds, residuary, heel, keel + fin, per_heel
    )

    return HullResistance(
        title=title(method),
        waterline_length=canoe.lwl,
        friction=friction,
        residuary=upright,
        heel_at_20=heeled,
        keel_upright=of_keel,
        keel_per_heel=of_heeled_keel,
        froude_range=(float(froude_range[0]), float(froude_range[1])),
        excesses=ranges.excesses(canoe, LIMITS[method]),
    )


def fin_residuary(body: Underbody) -> tuple[FloatArray, FloatArray]:
    """Return a fin's residuary resistance at `body.speeds`: upright in N, and from heel in N/rad."""
    if body.fin_volume <= 0.0:
        return np.zeros_like(FROUDE), np.zeros_like(FROUDE)
    weight = body.weight * body.fin_volume / body.canoe.volume
    rows = delft.keel_residuary(body.canoe, body.draft, body.fin_volume, body.fin_centre_depth)
    ch = max(delft.keel_heel_coefficient(body.canoe, body.draft), 0.0)
    upright = weight * levelled(delft.Rows(rows.at, np.maximum(rows.value, 0.0)))
    return upright, weight * ch * np.minimum(FROUDE, _LAST_KEEL_FROUDE) ** 2
