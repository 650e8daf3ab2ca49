"""Cubic curves through offsets that never overshoot them, and the corners at which they must break."""

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from hullgen.cubics import cut_back
from hullgen.hull import Section

# What counts as a corner in a section: our assumptions.
_ALWAYS_SHARP = np.radians(60.0)
_SHARP_HOLLOW = np.radians(40.0)  # a rabbet, or the root of a fin or a spray rail
_SHARP_KEEL_EDGE = np.radians(20.0)
_LEAST_CORNER = np.radians(5.0)  # a lesser turn than those is a corner only if it stands out:
_STANDS_OUT = 6.0  # its curvature over its neighbours'
_TURNS_MORE = 2.5  # and its turn over theirs
_PLAIN_CORNER = np.radians(20.0)  # below this, rounding can do as much,
_STRAIGHT_BESIDE = 15.0  # so it must turn this many times more than its neighbours
_SLIGHT_SEGMENT = 0.1  # of its neighbours: the direction of so short a segment is mostly rounding
_NARROW_KEEL = 0.2  # of the half-breadth
_GARBOARD_GAP = 1.5  # the gap above a keel's edge over the next, where a table skips the garboard


def slopes(t: FloatArray, values: FloatArray) -> FloatArray:
    """Return the slopes of a monotone cubic through values shaped (t, ...).

    They are those of the parabola through each point and its neighbours, cut back where the curve
    would leave the range of the two offsets either side (Hyman 1983).
    """
    gap = (t[1:] - t[:-1]).reshape(-1, *[1] * (values.ndim - 1))
    chord = (values[1:] - values[:-1]) / gap
    if len(chord) == 1:
        return np.concatenate([chord, chord])
    inner = (gap[1:] * chord[:-1] + gap[:-1] * chord[1:]) / (gap[1:] + gap[:-1])
    slope = np.concatenate([2.0 * chord[:1] - inner[:1], inner, 2.0 * chord[-1:] - inner[-1:]])
    before, after = np.concatenate([chord[:1], chord]), np.concatenate([chord, chord[-1:]])
    return cut_back(cut_back(slope, before), after)


def _hermite(
    start: FloatArray, end: FloatArray, leaving: FloatArray, arriving: FloatArray, s: FloatArray
) -> FloatArray:
    rise = end - start
    return start + s * (rise + (1.0 - s) * ((1.0 - s) * (leaving - rise) - s * (arriving - rise)))


def monotone_cubic(
    t: FloatArray, values: FloatArray, at: FloatArray, first_slope: float | None = None
) -> FloatArray:
    """Interpolate values shaped (t, ...) at the places `at`, holding the end values beyond the ends."""
    slope = slopes(t, values)
    if first_slope is not None:
        slope[0] = first_slope
    before, shape = t[1:-1].searchsorted(at, "right"), (-1, *[1] * (values.ndim - 1))
    after, start = before + 1, t[before]
    gap = (t[after] - start).reshape(shape)
    s = np.minimum(np.maximum((at - start).reshape(shape) / gap, 0.0), 1.0)
    return _hermite(values[before], values[after], gap * slope[before], gap * slope[after], s)


def stands_out(turn: FloatArray, curvature: FloatArray, sharp: BoolArray) -> BoolArray:
    """Return which of a curve's inner points turn far more tightly than their smooth neighbours."""

    def exceeds(size: FloatArray, factor: float) -> BoolArray:
        smooth = np.concatenate([[np.nan], np.where(sharp, np.nan, size), [np.nan]])
        return size > factor * np.fmax(smooth[:-2], smooth[2:])

    turn = np.abs(turn)
    plain = (turn > _PLAIN_CORNER) & exceeds(turn, _TURNS_MORE)
    slight = (turn > _LEAST_CORNER) & exceeds(turn, _STRAIGHT_BESIDE)
    return (plain | slight) & exceeds(np.abs(curvature), _STANDS_OUT)


class SectionCurve:
    """The curve through a section's offsets. Points that all but coincide count as one."""

    def __init__(self, section: Section) -> None:
        self.section = section
        points = section.y + 1j * section.z
        steps = np.diff(points)
        length = np.abs(steps)
        beside = np.concatenate([[0.0], length, [0.0]])
        slight = np.minimum(_SLIGHT_SEGMENT * np.minimum(beside[:-2], beside[2:]), 0.01 * length.sum())
        self._real = np.flatnonzero(length > slight + 1e-9 * length.sum())  # the segments with a direction
        self._repeats = tuple(np.flatnonzero(length == 0.0).tolist())
        self._steps = steps[self._real]
        self._length = np.abs(self._steps)
        self._turn = np.angle(self._steps[1:] * self._steps[:-1].conj())  # positive where convex
        self._curvature = 2.0 * self._turn / (self._length[1:] + self._length[:-1])

    @property
    def turns(self) -> FloatArray:
        """The change of direction at each of the section's points, rad; positive where it is convex."""
        turns = np.zeros(self.section.y.size)
        turns[self._real[1:]] = self._turn
        return turns

    @property
    def _has_keel_edge(self) -> bool:
        y, first = self.section.y, self._steps[0]
        return bool(
            first.imag == 0.0 and first.real < _NARROW_KEEL * y.max() and self._turn[0] > _SHARP_KEEL_EDGE
        )

    @property
    def _skips_garboard(self) -> bool:
        """Whether the offsets leap from the keel's edge, across a hollow, to the planking."""
        if self._turn.size < 3 or not self._has_keel_edge:
            return False
        return bool(self._turn[1] < 0.0 and self._length[1] > _GARBOARD_GAP * self._length[2:4].mean())

    def _is_among(self, knuckles: tuple[int, ...]) -> BoolArray:
        """Return which inner corners are among these points, whichever of its repeats is named."""
        sharp = np.zeros(self._real.size + 1, dtype=bool)
        sharp[np.searchsorted(self._real, np.array(knuckles, dtype=int))] = True
        return sharp[1:-1]

    def corners(self) -> tuple[int, ...]:
        """Return the points that are sharp: those marked, those given twice, and those that look it."""
        y, turn, inner = self.section.y, self._turn, self._real[1:]
        if not turn.size:
            return ()
        sharp = self._is_among(self.section.knuckles)
        sharp |= self._is_among(self._repeats) & (np.abs(turn) > _LEAST_CORNER)
        sharp |= (np.abs(turn) > _ALWAYS_SHARP) | (turn < -_SHARP_HOLLOW)
        sharp |= (y[inner] == 0.0) & (turn != 0.0)  # where it leaves the centreplane
        sharp[0] |= self._has_keel_edge
        may_be = np.arange(turn.size) != 1 if self._skips_garboard else True
        for _ in range(2):  # a corner beside another shows only once that one is known
            sharp |= may_be & stands_out(turn, self._curvature, sharp)
        return tuple(int(index) for index in inner[sharp])

    def refined(self, knuckles: tuple[int, ...], parts: int) -> tuple[FloatArray, FloatArray]:
        """Return points on the curve, shaped (segment, parts + 1), as y and z.

        Points on a circle give that circle, and three in line give a straight line. Between two offsets
        the curve stays within the rectangle that they span.
        """
        leaving = np.diff(self.section.y + 1j * self.section.z)
        arriving = leaving.copy()
        if self._real.size:
            sharp = self._is_among(knuckles)
            start, end = self._deviations(sharp)
            stretch = np.tile(1.0 / np.cos((start + end) / 4.0) ** 2, (2, 1))  # which makes a cubic an arc
            if self._skips_garboard and not sharp[1]:
                start[1], end[1], start[2] = self._garboard(end[2])
                if max(start[1], end[1]) < 0.0:  # both tangents run on to where they meet, at the rabbet
                    stretch[:, 1] = 3.0 * np.sin([end[1], start[1]]) / np.sin(start[1] + end[1])
            leaving[self._real] = self._steps * stretch[0] * np.exp(-1j * start)
            arriving[self._real] = self._steps * stretch[1] * np.exp(1j * end)
        s = np.linspace(0.0, 1.0, parts + 1)

        def along(values: FloatArray, first: FloatArray, last: FloatArray) -> FloatArray:
            rise = np.diff(values)
            ends = (values[:-1], values[1:], cut_back(first, rise), cut_back(last, rise))
            a, b, c, d = (each[:, None] for each in ends)
            return _hermite(a, b, c, d, s)

        y, z = self.section.y, self.section.z
        return along(y, leaving.real, arriving.real).clip(0.0), along(z, leaving.imag, arriving.imag)

    def _deviations(self, sharp: BoolArray) -> tuple[FloatArray, FloatArray]:
        """Return the angles between each chord and the curve, at its start and its end.

        A point's turn is shared between the two chords that meet there by how much each one bends.
        """
        known = np.r_[np.nan, np.where(sharp, np.nan, np.abs(self._curvature)), np.nan]
        first, last = known[:-1], known[1:]
        both = np.where(np.isnan(first), last, first) * np.where(np.isnan(last), first, last)
        bend = self._length * np.sqrt(np.nan_to_num(both))
        bend += 1e-9 * self._length / self._length.sum()
        before = np.where(sharp, np.nan, self._turn * bend[:-1] / (bend[:-1] + bend[1:]))
        start, end = np.r_[np.nan, self._turn - before], np.r_[before, np.nan]
        start, end = np.where(np.isnan(start), end, start), np.where(np.isnan(end), start, end)
        return np.nan_to_num(start), np.nan_to_num(end)

    def _garboard(self, planking: float) -> tuple[float, float, float]:
        """Return the deviations at both ends of a skipped garboard, and at the start of the planking above.

        The whole hollow lies in the gap: the curve runs up the keel's side and out along the planking.
        """
        above = max(planking, self._turn[1] / 2.0)
        upright = min(self._turn[0] - np.pi / 2.0, 0.0)
        return max(upright, 2.0 * self._turn[1]), self._turn[1] - above, above
