"""Piecewise cubics through tabulated values: splines, and Fritsch & Butland's (1984) monotone cubic.

They are SciPy's `CubicSpline` and `PchipInterpolator`, to which the tests hold them. Loading `scipy.interpolate`
takes longer than a polar does, and building one of its curves takes five times as long as here.
"""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError

End = Literal["not-a-knot", "natural"]


@dataclass(frozen=True, eq=False)
class Cubic:
    """Values shaped (knot, ...) give results shaped (*places, ...). Beyond the knots the end pieces run on."""

    knots: FloatArray
    terms: FloatArray  # (power, piece, ...), of the distance from the piece's first knot

    @classmethod
    def monotone(cls, x: ArrayLike, y: ArrayLike) -> Self:
        """Return the curve that never overshoots its points."""
        knots, values, gap, chord = _chords(x, y)
        return cls._hermite(knots, values, gap, chord, _monotone_slopes(gap, chord))

    @classmethod
    def spline(cls, x: ArrayLike, y: ArrayLike, ends: tuple[End, End] = ("not-a-knot", "not-a-knot")) -> Self:
        """Return the curve whose curvature is continuous."""
        knots, values, gap, chord = _chords(x, y)
        return cls._hermite(knots, values, gap, chord, _spline_slopes(gap, chord, ends))

    @classmethod
    def _hermite(
        cls, knots: FloatArray, values: FloatArray, gap: FloatArray, chord: FloatArray, slope: FloatArray
    ) -> Self:
        twist = (slope[:-1] + slope[1:] - 2.0 * chord) / gap
        return cls(
            knots, np.array([values[:-1], slope[:-1], (chord - slope[:-1]) / gap - twist, twist / gap])
        )

    def __call__(self, x: FloatArray | float) -> FloatArray:
        (value, slope, bend, twist), past = self._pieces(x)
        return value + past * (slope + past * (bend + past * twist))

    def slope(self, x: FloatArray | float) -> FloatArray:
        (_, slope, bend, twist), past = self._pieces(x)
        return slope + past * (2.0 * bend + 3.0 * past * twist)

    def integral(self, start: float, end: float) -> FloatArray:
        edges = np.clip([-np.inf, *self.knots[1:-1], np.inf], min(start, end), max(start, end))
        simpson = self(edges[:-1]) + 4.0 * self((edges[:-1] + edges[1:]) / 2.0) + self(edges[1:])
        return np.sign(end - start) * np.tensordot(np.diff(edges), simpson, 1) / 6.0

    def _pieces(self, x: FloatArray | float) -> tuple[FloatArray, FloatArray]:
        piece = self.knots[1:-1].searchsorted(x, "right")
        past = x - self.knots.take(piece)
        if self.terms.ndim > 2:
            past = np.reshape(past, np.shape(past) + (1,) * (self.terms.ndim - 2))
        return self.terms.take(piece, axis=1), past


def spline_weights(nodes: FloatArray) -> Cubic:
    """Return the weight that a spline gives to the value at each node, with the nodes as the last axis."""
    return Cubic.spline(nodes, np.eye(nodes.size))


def ring_weights(nodes: FloatArray, places: FloatArray) -> FloatArray:
    """Return the same at some places, for nodes that rise round a circle. All are in turns."""
    units, closed = np.eye(nodes.size), np.arange(nodes.size + 1) % nodes.size
    knots, values, gap, chord = _chords(np.append(nodes, nodes[0] + 1.0), units[closed])
    behind = np.roll(gap, 1, axis=0)
    matrix = (
        gap * np.roll(units, 1, axis=0) + 2.0 * (behind + gap) * units + behind * np.roll(units, -1, axis=0)
    )
    slope = np.linalg.solve(matrix, 3.0 * (gap * np.roll(chord, 1, axis=0) + behind * chord)).astype(float)
    return Cubic._hermite(knots, values, gap, chord, slope[closed])(nodes[0] + (places - nodes[0]) % 1.0)


def cut_back(slope: FloatArray, chord: FloatArray) -> FloatArray:
    """Return the nearest slope with which a cubic over this chord cannot overshoot its ends."""
    steepest = 3.0 * chord
    return np.minimum(np.maximum(slope, np.minimum(steepest, 0.0)), np.maximum(steepest, 0.0))


def _chords(x: ArrayLike, y: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    knots, values = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    gap = knots[1:] - knots[:-1]
    if not (
        gap.size and len(values) == knots.size and gap.min() > 0.0 and np.isfinite(values.sum() + gap.sum())
    ):
        raise DesignError("A curve needs a finite value at each of two or more rising places.")
    gap = gap.reshape(-1, *[1] * (values.ndim - 1))
    return knots, values, gap, (values[1:] - values[:-1]) / gap


def _monotone_slopes(gap: FloatArray, chord: FloatArray) -> FloatArray:
    if len(chord) == 1:
        return np.concatenate([chord, chord])
    before, after = chord[:-1], chord[1:]
    first, second = 2.0 * gap[1:] + gap[:-1], gap[1:] + 2.0 * gap[:-1]
    slope, product = np.zeros((len(chord) + 1, *chord.shape[1:])), before * after
    np.divide((first + second) * product, first * after + second * before, slope[1:-1], where=product > 0.0)
    # At either end it is the parabola's, cut back where that would overshoot.
    ends, inner = [0, -1], [1, -2]
    own, share = chord[ends], gap[ends] / (gap[ends] + gap[inner])
    parabola = own + share * (own - chord[inner])
    slope[ends] = cut_back(parabola, own)
    return slope


def _spline_slopes(gap: FloatArray, chord: FloatArray, ends: tuple[End, End]) -> FloatArray:
    count, step = len(chord) + 1, gap.ravel()
    if count == 2:
        return np.concatenate([chord, chord])
    matrix, known = np.zeros((count, count)), np.empty((count, *chord.shape[1:]))
    inner = np.arange(1, count - 1)
    matrix[inner, inner - 1], matrix[inner, inner + 1] = step[1:], step[:-1]
    matrix[inner, inner] = 2.0 * (step[:-1] + step[1:])
    known[1:-1] = 3.0 * (gap[1:] * chord[:-1] + gap[:-1] * chord[1:])
    for end, (own, beside) in zip(ends, ((0, 1), (-1, -2)), strict=True):
        near, far = step[own], step[beside]
        if end == "natural":
            row, known[own] = (2.0, 1.0), 3.0 * chord[own]
        elif count == 3 and "natural" not in ends:  # one parabola
            row, known[own] = (1.0, 1.0), 2.0 * chord[own]
        else:
            row = far, near + far
            known[own] = ((3.0 * near + 2.0 * far) * far * chord[own] + near**2 * chord[beside]) / (
                near + far
            )
        matrix[own, own], matrix[own, beside] = row
    return np.linalg.solve(matrix, known.reshape(count, -1)).reshape(known.shape).astype(float, copy=False)
