"""The curve of righting arms, free to trim."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullgen.appendages import Appendage, Point
from hullgen.arrays import FloatArray
from hullgen.cubics import Cubic
from hullgen.flotation import equilibria
from hullgen.hull import Hull

_ROUNDING = 1e-9  # m: an arm this small is zero
_BATCH = 80_000  # points times heel angles clipped at once: more would leave the cache
_LEAST_BATCH = 4  # heel angles


@dataclass(frozen=True, eq=False)
class GZCurve:
    """Righting arms against heel; NaN at an angle with no equilibrium in trim."""

    heel: FloatArray  # rad, rising
    gz: FloatArray  # m
    trim: FloatArray  # rad, bow down
    level: FloatArray  # m: `Waterplane.level` with its pivot at the x of G

    @property
    def vanishing_angle(self) -> float:
        """The heel at which the arm first turns from righting to capsizing: pi if she rights from any angle."""
        righting = self.gz > _ROUNDING
        ends = np.flatnonzero(righting[:-1] & ~righting[1:])
        if not ends.size:
            return np.nan if righting.any() or np.isnan(self.gz).any() else 0.0
        (first, second), (before, after) = self.heel[ends[0] : ends[0] + 2], self.gz[ends[0] : ends[0] + 2]
        if np.isnan(after):
            return np.nan
        return float(first + (second - first) * min(before / (before - after), 1.0))

    @property
    def peak(self) -> tuple[float, float]:
        """The heel and size of the greatest arm, by a parabola through the three highest points."""
        top = int(np.nanargmax(self.gz))
        near = slice(top - 1, top + 2)
        if 0 < top < self.gz.size - 1 and np.isfinite(self.gz[near]).all():
            parabola = np.polyfit(self.heel[near], self.gz[near], 2)
            heel = -parabola[1] / (2.0 * parabola[0])
            return float(heel), float(np.polyval(parabola, heel))
        return float(self.heel[top]), float(self.gz[top])

    def area(self, start: float, end: float) -> float:
        """Return the area under the curve between two heel angles, m rad; NaN if an arm is missing."""
        known = np.isfinite(self.gz)
        needed = (self.heel >= start) & (self.heel <= end)
        if not np.isfinite(start + end) or not known[needed].all() or known.sum() < 2:
            return np.nan
        if start < self.heel[known][0] - _ROUNDING or end > self.heel[known][-1] + _ROUNDING:
            return np.nan
        return float(Cubic.spline(self.heel[known], self.gz[known]).integral(start, end))


def gz_curve(
    hull: Hull,
    volume: float,
    centre: Point,
    heels: FloatArray,
    appendages: Sequence[Appendage] = (),
    near: GZCurve | None = None,
) -> GZCurve:
    """Return the righting arms of a watertight hull that displaces `volume` (m3) with G at `centre`.

    The curve of a yacht that floats much as she does, `near`, shortens the search.
    """
    heels = np.array(heels, dtype=float, ndmin=1)
    size = max(_BATCH // hull.solid.y.size, _LEAST_BATCH)
    batches = np.array_split(heels, -(-heels.size // size))
    found = [
        equilibria(hull, volume, centre, batch, appendages, start=start_from(near, batch))
        for batch in batches
    ]
    g_across = centre[1] * np.cos(heels) - centre[2] * np.sin(heels)
    return GZCurve(
        heel=heels,
        gz=g_across - np.concatenate([batch.buoyancy_across for batch in found]),
        trim=np.concatenate([batch.trim for batch in found]),
        level=np.concatenate([batch.level for batch in found]),
    )


def start_from(curve: GZCurve | None, heels: FloatArray) -> tuple[FloatArray, FloatArray] | None:
    """Return a curve's levels and trims at these heels, if it is whole and spans them."""
    if curve is None or curve.heel.size < 2 or np.isnan(curve.level).any():
        return None
    if heels.min() < curve.heel[0] or heels.max() > curve.heel[-1]:
        return None
    level, trim = Cubic.monotone(curve.heel, np.transpose([curve.level, curve.trim]))(heels).T
    return level, trim
