"""The user's own upright resistance curve, from a towing tank or CFD, in place of a regression."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from hullgen.water import Water
from vpp.resistance.curve import Curve
from vpp.resistance.hull import HullResistance
from vpp.resistance.tabulation import FADE_POWER, FROUDE, SPLINE_POWER


@dataclass(frozen=True)
class MeasuredCurve:
    """Upright resistance at rising speeds above zero, of the yacht or of a model of her."""

    speed: FloatArray  # m/s
    resistance: FloatArray  # N
    water: Water  # in which it was measured
    scale: float = 1.0  # the yacht's length over the model's
    with_friction: bool = True  # False for residuary resistance alone
    with_appendages: bool = False  # keel and rudders were on


def measured_resistance(
    curve: MeasuredCurve,
    standard: HullResistance,
    appendage_drag: Callable[[FloatArray, Water], FloatArray] | None = None,
) -> HullResistance:
    """Return `standard` with its upright residuary resistance taken from the curve, by Froude's method.

    Whatever the VPP will add again is first taken out: the hull's friction and, if they were on, the viscous
    drag of the appendages (`appendage_drag`, in N at full size, against speed and water: usually
    `partial(vpp.appendage_drag, yacht)`). So a curve of the yacht herself comes back unchanged. Outside its
    speeds the standard's shape is scaled to meet it.
    """
    water = standard.friction.water
    speed = curve.speed * np.sqrt(curve.scale)
    residuary = curve.resistance * curve.scale**3 * water.density / curve.water.density
    if curve.with_friction:
        # At full size and the same Froude number, this water gives the model's Reynolds number.
        similar = Water(water.density, curve.water.viscosity * curve.scale**1.5)
        residuary = residuary - replace(standard.friction, water=similar, roughness=0.0, allowance=0.0)(speed)
        if curve.with_appendages:
            if appendage_drag is None:
                raise ValueError(
                    "A curve with appendages needs `appendage_drag`, or theirs is counted twice."
                )
            residuary = residuary - appendage_drag(speed, similar)

    grid = FROUDE / standard.froude(1.0)
    apart = np.abs(grid[:, None] - speed).min(axis=1) > 0.25 * grid[1]
    grid = np.union1d(np.append(grid[apart], 0.0), speed)
    inside = np.clip(grid, speed[0], speed[-1])
    values = Cubic.monotone(speed, residuary / speed**SPLINE_POWER)(inside) * inside**SPLINE_POWER
    slow, fast = grid < speed[0], grid > speed[-1]
    values[slow] *= (grid[slow] / speed[0]) ** FADE_POWER
    # The standard's increase, scaled to the curve's level. A short curve that ends among the noise of low
    # speeds says little of that level, so the scale is kept within a factor of two (our assumption).
    end = float(standard.residuary(speed[-1]))
    level = np.clip(residuary[-1] / end, 0.5, 2.0) if end > 0.0 else 1.0
    values[fast] += level * (standard.residuary(grid[fast]) - end)

    first, last = standard.froude(speed[[0, -1]])
    return replace(
        standard,
        title="the measured curve",
        residuary=Curve.through(grid, values),
        keel_upright=Curve.constant(0.0) if curve.with_appendages else standard.keel_upright,
        froude_range=(float(first), float(last)),
        excesses=(),
        measured=True,
        measured_with_appendages=curve.with_friction and curve.with_appendages,
        beyond=f"it is carried on in the shape of {standard.title}",
    )
