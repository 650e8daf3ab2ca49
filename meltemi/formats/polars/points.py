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
_CALM, _STORM = 3.0, 45.0  # kn of wind: beyond these, routers' polars often have no speed on purpose
_SAME_SPEED = 0.011  # kn; two points at one angle may differ by their rounding


@dataclass
class Points:
    """What a layout's reader finds. The units are those that the file names, if it does."""

    name: str
    speeds: list[tuple[float, float, float]] = field(default_factory=list)  # tws, twa, boat speed
    targets: dict[tuple[float, Leg], Target] = field(default_factory=dict)  # by tws
    target_speeds: set[tuple[float, Leg]] = field(default_factory=set)  # those given by speed, not by VMG
    wind_unit: str | None = None
    speed_unit: str | None = None
    is_rated: bool = False  # from one of ORC's own files


def assemble(points: Points, wind_size: float, speed_size: float | None, notes: Notes) -> PolarTable:
    """Sort the points into curves. The sizes are of the file's units in knots; None is seconds a mile."""
    limits.check(len(points.speeds), 2 * limits.POLAR_POINTS, f"points in {points.name}")

    def knots(value: float) -> float:
        if speed_size is None:
            return HOUR / value if value else 0.0
        return 0.0 if value * speed_size < _LEAST_SPEED else value * speed_size

    def target(tws: float, leg: Leg) -> Target | None:
        angle, value = points.targets.get((tws, leg), (0.0, 0.0))
        vmg = knots(value) * (
            abs(math.cos(math.radians(angle))) if (tws, leg) in points.target_speeds else 1.0
        )
        return Target(angle, vmg) if vmg > 0.0 else None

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
        beat, run = target(tws, "beat"), target(tws, "run")
        curves.append(WindCurve(tws * wind_size, np.array(angles), np.array(speeds), beat, run))
    if not any((curve.speed > 0.0).any() for curve in curves):
        raise InputError(f"{points.name} has no boat speed above zero.")
    return PolarTable(points.name, _without_empty_winds(curves, points.name, notes))


def _without_empty_winds(curves: list[WindCurve], name: str, notes: Notes) -> tuple[WindCurve, ...]:
    """Drop a wind of nothing but zeros between two in which she sails: it was never filled in."""
    sailing = [curve.tws for curve in curves if (curve.speed > 0.0).any()]
    empty = [curve for curve in curves if not curve.points[1].any()]
    between = [curve for curve in empty if sailing[0] < curve.tws < sailing[-1]]
    for chosen, reading in (
        (between, "That is read as no data, and interpolated from the winds on either side"),
        (
            [curve for curve in empty if curve not in between and _CALM < curve.tws < _STORM],
            "That is read as: she cannot sail in such a wind",
        ),
    ):
        if chosen:
            winds = ", ".join(f"{curve.tws:.4g}" for curve in chosen[:8])
            notes.warn(f"{name} has only zeros in {winds} kn of wind. {reading}.")
    return tuple(curve for curve in curves if curve not in between)
