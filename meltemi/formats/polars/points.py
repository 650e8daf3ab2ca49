"""The points of a polar as a file gives them, in any order and unit, and their assembly into a table."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import HOUR
from meltemi.formats.polar_table import Leg, PolarTable, Target, WindCurve

_LEAST_SPEED = 0.05  # kn; OpenCPN saves "cannot sail" as 0.01
_SAME_SPEED = 0.011  # kn; two points at one angle may differ by their rounding


@dataclass
class Points:
    """What a layout's reader finds. The units are those that the file names, if it does."""

    name: str
    speeds: list[tuple[float, float, float]] = field(default_factory=list)  # tws, twa, boat speed
    targets: dict[tuple[float, Leg], Target] = field(default_factory=dict)  # by tws
    wind_unit: str | None = None
    speed_unit: str | None = None


def assemble(points: Points, wind_size: float, speed_size: float | None, notes: Notes) -> PolarTable:
    """Sort the points into curves. The sizes are of the file's units in knots; None is seconds a mile."""
    limits.check(len(points.speeds), 2 * limits.POLAR_POINTS, f"points in {points.name}")

    def knots(value: float) -> float:
        if speed_size is None:
            return HOUR / value if value else 0.0
        return 0.0 if value * speed_size < _LEAST_SPEED else value * speed_size

    by_wind: dict[float, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    seen: dict[tuple[float, float], float] = {}
    for tws, twa, value in points.speeds:
        speed = knots(value)
        if abs(seen.setdefault((tws, twa), speed) - speed) > _SAME_SPEED:
            raise InputError(
                f"{points.name} gives two speeds, {seen[tws, twa]:g} and {speed:g} kn, at {twa:g} degrees in a "
                f"wind of {tws:g}; keep one."
            )
        by_wind[tws][round(180.0 - abs(180.0 - abs(twa)), 6)].append(speed)
    limits.check(len(by_wind), limits.AXIS_POINTS, f"wind speeds in {points.name}")
    limits.check(len(set().union(*by_wind.values())), 2 * limits.AXIS_POINTS, f"angles in {points.name}")
    if any(max(both) - min(both) > _SAME_SPEED for curve in by_wind.values() for both in curve.values()):
        notes.warn(f"{points.name} has different speeds on the two tacks: their mean is used.")

    curves = []
    for tws, curve in sorted(by_wind.items()):
        angles = sorted(curve)
        speeds = [0.0 if 0.0 in curve[twa] else math.fsum(curve[twa]) / len(curve[twa]) for twa in angles]
        stated = (points.targets.get((tws, "beat")), points.targets.get((tws, "run")))
        beat, run = (target and Target(target.angle, knots(target.vmg)) for target in stated)
        beat, run = (target if target and target.vmg > 0.0 else None for target in (beat, run))
        curves.append(WindCurve(tws * wind_size, np.array(angles), np.array(speeds), beat, run))
    if not any((curve.speed > 0.0).any() for curve in curves):
        raise InputError(f"{points.name} has no boat speed above zero.")
    return PolarTable(points.name, tuple(curves))
