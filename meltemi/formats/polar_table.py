"""A polar from any source: boat speed against true wind angle, at each wind speed. Knots and degrees.

Nothing is invented: there is no speed outside the angles and winds of the table, nor beside a point where she
cannot sail or that was not solved.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from hullgen.arrays import BoolArray, FloatArray
from hullgen.cubics import Cubic
from meltemi.base.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

Tack = Literal["mean", "starboard", "port"]
Leg = Literal["beat", "run"]
LEGS: tuple[Leg, ...] = ("beat", "run")

ORC_ANGLES = (52.0, 60.0, 75.0, 90.0, 110.0, 120.0, 135.0, 150.0)  # those of a certificate

_SAME = 1e-6  # deg or kn, within which two angles or wind speeds are one
_CLOSE_ANGLES = 0.1  # deg; the files hold no finer
# Our assumption: a target further than this beyond the table's angles is not joined to them. A certificate's best
# run can lie 30 degrees beyond its last angle.
_FURTHEST_TARGET = 35.0  # deg
_SEARCH = np.linspace(0.0, 180.0, 1801)
# Our assumption: a VMG that still gains this share a degree at the end of a table has its best beyond it.
_STILL_RISING = 0.003


class Target(NamedTuple):
    """The best angle to windward or to leeward, and the VMG there, which is positive. NaN if there is none."""

    angle: float
    vmg: float

    @property
    def speed(self) -> float:
        return float(self.vmg / abs(np.cos(np.radians(self.angle))))


NO_TARGET = Target(np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class WindCurve:
    """The polar at one wind speed. A speed of zero means that she cannot sail there, and NaN that it failed."""

    tws: float
    twa: FloatArray  # rising, from 0 to 180
    speed: FloatArray
    stated_beat: Target | None = None  # as the source gives it; otherwise it is found from the speeds
    stated_run: Target | None = None

    @cached_property
    def points(self) -> tuple[FloatArray, FloatArray]:
        """The angles and speeds, with the stated targets among them."""
        twa, speed = self.twa, self.speed
        for target in (self.stated_beat, self.stated_run):
            if target is None or not target.vmg > 0.0:
                continue
            near = np.abs(twa - target.angle) < _CLOSE_ANGLES
            if (speed[near] > 0.0).any():
                continue
            added = {target.angle: target.speed}
            edge = np.clip(target.angle, twa[0], twa[-1]) if twa.size else target.angle
            if abs(target.angle - edge) > _FURTHEST_TARGET:
                added[(target.angle + edge) / 2.0] = np.nan
            twa, speed = np.append(twa[~near], list(added)), np.append(speed[~near], list(added.values()))
            twa, speed = np.sort(twa), speed[np.argsort(twa)]
        return twa, speed

    def at(self, twa: ArrayLike) -> FloatArray:
        """Return the speed at any angles."""
        return interpolate_speed(*self.points, twa)

    def target(self, leg: Leg) -> Target:
        return self._targets[leg]

    @cached_property
    def _targets(self) -> dict[Leg, Target]:
        return {leg: self._best(leg) for leg in LEGS}

    def _best(self, leg: Leg) -> Target:
        stated = self.stated_beat if leg == "beat" else self.stated_run
        if stated is not None:
            return stated
        angles, vmg = self._vmg(leg)
        if not (vmg > 0.0).any():
            return NO_TARGET
        best = np.nanargmax(vmg)
        return Target(float(angles[best]), float(vmg[best]))

    def is_cut_short(self, leg: Leg) -> bool:
        """Say whether the speeds end while the VMG is still rising, so that her best is better than `target`."""
        target = self.target(leg)
        if target in (self.stated_beat, self.stated_run) or not target.vmg > 0.0 or target.angle == 180.0:
            return False
        outward = -1.0 if leg == "beat" else 1.0
        beyond, within = self.at([target.angle + outward * _CLOSE_ANGLES, target.angle - outward])
        before = within * abs(np.cos(np.radians(target.angle - outward)))
        return not beyond > 0.0 and bool(target.vmg > before * (1.0 + _STILL_RISING))

    def _vmg(self, leg: Leg) -> tuple[FloatArray, FloatArray]:
        angles = np.union1d(_SEARCH, self.twa)
        angles = angles[angles < 90.0] if leg == "beat" else angles[angles > 90.0]
        return angles, self.at(angles) * np.abs(np.cos(np.radians(angles)))


@dataclass(frozen=True, eq=False)
class PolarTable:
    """A named polar, whose curves come in order of wind speed."""

    name: str
    curves: tuple[WindCurve, ...]

    @classmethod
    def from_grid(cls, name: str, tws: Iterable[float], twa: ArrayLike, speed: ArrayLike) -> Self:
        """Make a polar from speeds with a row for each wind speed; both axes must rise."""
        angles, rows = np.asarray(twa, dtype=float), np.asarray(speed, dtype=float)
        return cls(
            name, tuple(WindCurve(float(wind), angles, row) for wind, row in zip(tws, rows, strict=True))
        )

    @classmethod
    def from_dataset(cls, dataset: "xr.Dataset", tack: Tack = "mean", name: str | None = None) -> Self:
        """Take the speeds and targets of a result of `meltemi polar`. `tack` matters only in a seaway."""
        sea = f" in {dataset.attrs['sea']}" if "sea" in dataset.attrs else ""
        name = name or str(dataset.attrs.get("title", "polar")).removesuffix(": polar") + sea
        if "boat_speed" not in dataset or set(dataset.boat_speed.dims) != {"tws", "twa"}:
            found = dataset.attrs.get("command", "another program")
            raise InputError(
                f"{name} is a result of {found}, not one polar; give a polar.nc of `meltemi polar`."
            )
        if not all(dataset.indexes[axis].is_monotonic_increasing for axis in ("tws", "twa")):
            dataset = dataset.sortby(["tws", "twa"])
        sides = {"mean": ["", "port_"], "starboard": [""], "port": ["port_"]}[tack]
        sides = sides if tacks_differ(dataset) else [""]
        speeds = np.array([_speeds(dataset, side) for side in sides])
        speed = np.where((speeds == 0.0).any(axis=0), 0.0, speeds.mean(axis=0))

        def targets(leg: Leg) -> Sequence[Target | None]:
            if f"{leg}_vmg" not in dataset:
                return [None] * len(speed)
            angle, vmg = (
                np.mean([dataset[f"{side}{leg}_{what}"].values for side in sides], axis=0)
                for what in ("angle", "vmg")
            )
            return list(map(Target, angle.tolist(), vmg.tolist()))

        twa = dataset.twa.values.astype(float)
        rows = zip(dataset.tws.values, speed, targets("beat"), targets("run"), strict=True)
        return cls(name, tuple(WindCurve(float(tws), twa, row, beat, run) for tws, row, beat, run in rows))

    @property
    def tws(self) -> FloatArray:
        return np.array([curve.tws for curve in self.curves])

    @property
    def twa(self) -> FloatArray:
        """Every angle that some curve has."""
        return np.unique(np.concatenate([curve.twa for curve in self.curves]))

    def speeds(self, twa: ArrayLike, tws: ArrayLike | None = None) -> FloatArray:
        """Return the speeds with a row for each wind speed: her own, or any between them."""
        grid = np.array([curve.at(twa) for curve in self.curves])
        if tws is None:
            return grid
        return np.array([interpolate_speed(self.tws, column, tws) for column in grid.T]).T

    def targets(self, leg: Leg, tws: ArrayLike | None = None) -> tuple[FloatArray, FloatArray]:
        """Return the best angle and its VMG at each wind speed: her own, or any between them."""
        angle, vmg = np.array([curve.target(leg) for curve in self.curves]).T
        if tws is None:
            return angle, vmg
        return interpolate_speed(self.tws, angle, tws), interpolate_speed(self.tws, vmg, tws)

    def short_targets(self, least_wind: float = 0.0, most_wind: float = np.inf) -> list[str]:
        """Return a warning for a best beat or run that lies beyond the table's angles."""
        curves = [curve for curve in self.curves if least_wind <= curve.tws <= most_wind]
        return [
            f"{self.name} ends at {short.target(leg).angle:.0f}° while her VMG is still rising, so her best "
            f"{leg} is better than shown and her course times are too slow."
            for leg in LEGS
            if (short := next((curve for curve in curves if curve.is_cut_short(leg)), None))
        ]

    def at_winds(self, tws: ArrayLike) -> "PolarTable":
        """Return the polar at other wind speeds, interpolated where they are not her own."""
        winds, twa = np.atleast_1d(np.asarray(tws, dtype=float)), self.twa
        if twa.size > max(curve.twa.size for curve in self.curves):  # each curve has angles of its own
            twa = np.unique(np.round(twa))
        own = [next((each for each in self.curves if abs(each.tws - wind) < _SAME), None) for wind in winds]
        if all(own):
            return PolarTable(self.name, tuple(filter(None, own)))
        beat, run = (map(Target, *self.targets(leg, winds)) for leg in LEGS)
        rows = zip(own, winds, self.speeds(twa, winds), beat, run, strict=True)
        curves = (curve or WindCurve(float(wind), twa, row, *best) for curve, wind, row, *best in rows)
        return PolarTable(self.name, tuple(curves))


def apparent_wind(tws: FloatArray, twa: FloatArray, speed: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return its speed and its angle from the track: level, and at the height of the true wind."""
    wind = tws * np.exp(1j * np.radians(twa)) + speed
    return np.abs(wind), np.degrees(np.angle(wind))


def tacks_differ(dataset: "xr.Dataset") -> bool:
    return "port_boat_speed" in dataset


def interpolate_speed(known: FloatArray, speed: FloatArray, wanted: ArrayLike) -> FloatArray:
    """Interpolate by a monotone cubic within each stretch of positive speeds. Between two zeros it is zero."""
    at = np.atleast_1d(np.asarray(wanted, dtype=float))
    result = np.full(at.shape, np.nan)
    for stretch in (*_stretches(speed == 0.0), *_stretches(speed > 0.0)):
        x, y = known[stretch], speed[stretch]
        inside = (at >= x[0] - _SAME) & (at <= x[-1] + _SAME)
        is_curved = x.size > 2 and y[0] > 0.0 and not np.isin(at[inside], x).all()
        result[inside] = Cubic.monotone(x, y)(at[inside]) if is_curved else np.interp(at[inside], x, y)
    return result


def _stretches(chosen: BoolArray) -> list[slice]:
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
    return [slice(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]


def _speeds(dataset: "xr.Dataset", side: str) -> FloatArray:
    speed = dataset[f"{side}boat_speed"].transpose("tws", "twa").values.astype(float)
    if f"{side}status" not in dataset:
        return speed
    status = dataset[f"{side}status"].transpose("tws", "twa")
    flags = zip(
        status.attrs.get("flag_values", ()), status.attrs.get("flag_meanings", "").split(), strict=False
    )
    # Every other flag is a finding that she cannot sail there.
    findings = [value for value, meaning in flags if meaning not in ("solved", "not_converged")]
    return np.where(status.values == 0, speed, np.where(np.isin(status.values, findings), 0.0, np.nan))
