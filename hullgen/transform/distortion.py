"""What the changes of form share: sections that slide and widen until the hull measures her targets.

A method offers a mode of distortion for each of its targets; if it offers more, the least of them is
used. The closed forms for their amounts are only first order, so the amounts are solved for, on the
curves that the hydrostatics integrate.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section, sound_section
from hullgen.hydrostatics import Hydrostatics
from hullgen.transform.scaling import at_design_waterline

FORM = ("Cp", "LCB", "Cwp", "LCF")  # the targets, in order; the centres are x in metres

# Our assumptions.
_PARALLEL = 1e-5  # sections this near the largest area belong to the parallel body
_LEAST_SPACING = 0.05  # of the parent's: sections may crowd this far, and never cross
_MOST_WIDENING = 0.7  # the logarithm of a section's change of breadth
_TOLERANCE = 1e-7
_MEASURED_TOLERANCE = 2e-4  # of Cp, or of the length


@dataclass(frozen=True, eq=False)
class Parent:
    """A hull's stations, as an aft and a fore body that each have their own copy of the middle section."""

    afloat: Hydrostatics
    x: FloatArray
    is_fore: BoolArray
    parallel: tuple[float, float]  # m, aft of and forward of the middle

    @classmethod
    def of(cls, hull: Hull) -> "Parent":
        afloat = at_design_waterline(hull)
        x, area, near = afloat.section_x, afloat.section_area, 1e-6 * afloat.lwl
        ends = np.array([afloat.waterline_aft, afloat.waterline_fore])
        peak, smaller = int(area.argmax()), np.flatnonzero(area < (1.0 - _PARALLEL) * area.max())
        first = max(x[smaller[smaller < peak].max(initial=-1) + 1], ends[0])
        last = min(x[smaller[smaller > peak].min(initial=x.size) - 1], ends[1])
        middle = (first + last) / 2.0
        x = np.sort(np.concatenate([x, [end for end in ends if np.abs(x - end).min() > near]]))
        aft, fore = x[x < middle - near], x[x > middle + near]
        stations = np.concatenate([aft, [middle, middle], fore])
        return cls(afloat, stations, np.arange(stations.size) > aft.size, (middle - first, last - middle))

    @cached_property
    def middle(self) -> float:
        return float(self.x[self.is_fore][0])

    @cached_property
    def half_length(self) -> FloatArray:
        """For each station, from the middle to its end of the waterline: negative aft."""
        ends = np.where(self.is_fore, self.afloat.waterline_fore, self.afloat.waterline_aft)
        length = ends - self.middle
        return np.where(self.is_fore, 1.0, -1.0) * np.maximum(np.abs(length), 1e-9 * self.afloat.lwl)

    @cached_property
    def outward(self) -> FloatArray:
        """Each station's place in its half body: 0 in the middle and 1 at the waterline's end."""
        return (self.x - self.middle) / self.half_length

    @cached_property
    def shoulder(self) -> FloatArray:
        """For each station, the `outward` place at which its half's parallel body ends."""
        return np.where(self.is_fore, self.parallel[1], self.parallel[0]) / np.abs(self.half_length)

    @cached_property
    def parallel_gaps(self) -> BoolArray:
        """Which gaps between stations lie in the parallel body, and so may shrink to nothing."""
        parallel = self.outward <= self.shoulder + 1e-9
        return parallel[:-1] & parallel[1:]

    @cached_property
    def area(self) -> FloatArray:
        return self._along(self.afloat.section_area)

    @cached_property
    def beam(self) -> FloatArray:
        return self._along(self.afloat.section_beam)

    def _along(self, curve: FloatArray) -> FloatArray:
        return np.interp(self.x, self.afloat.section_x, curve)

    def into_overhangs(self, shift: FloatArray) -> FloatArray:
        """Carry a shift that is zero at the waterline's ends on beyond them, without a kink or a change of LOA."""
        shift = np.where(self.outward < 1.0, shift, 0.0)
        for half, tip in ((~self.is_fore, 0), (self.is_fore, -1)):
            beyond, inside = half & (self.outward > 1.0 + 1e-5), half & (self.outward < 1.0 - 1e-5)
            if beyond.any() and inside.any():
                last = np.flatnonzero(inside)[self.outward[inside].argmax()]
                slope = shift[last] / (self.outward[last] - 1.0)
                past = self.outward[beyond] - 1.0
                shift[beyond] = slope * past * (1.0 - past / (self.outward[tip] - 1.0))
        return shift

    def by_half(self, values: FloatArray) -> FloatArray:
        """Split a distortion into two modes, one for each half body."""
        return np.array([values * ~self.is_fore, values * self.is_fore])


def form_of(afloat: Hydrostatics) -> FloatArray:
    return np.array([afloat.cp, afloat.lcb, afloat.cwp, afloat.lcf])


@dataclass(frozen=True, eq=False)
class Distortion:
    """A method of changing a parent's form. Its modes are shaped (mode, station)."""

    name: str
    parent: Parent
    shifts: FloatArray  # m, forward
    widenings: FloatArray | None = None  # logarithms of the factor on breadths
    fixed_shift: FloatArray | float = 0.0
    advice: str = ""  # what to try when a target is out of reach

    def stations(self, amounts: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return each section's new x, and the factor on its breadths, for amounts shaped (..., mode)."""
        x = self.parent.x + self.fixed_shift + amounts @ self.shifts
        return x, np.ones_like(x) if self.widenings is None else np.exp(amounts @ self.widenings)

    def measure(self, amounts: FloatArray) -> FloatArray:
        """Return Cp and LCB, and for a method that widens sections the rest of `FORM`."""
        x, factor = self.stations(amounts)
        gap, aft, fore = np.diff(x), x[..., :-1], x[..., 1:]
        form = []
        for curve in (self.parent.area * factor, self.parent.beam * factor)[: len(self.shifts) // 2]:
            first, second = curve[..., :-1], curve[..., 1:]
            size = (gap * (first + second)).sum(axis=-1) / 2.0
            moment = (gap * (first * (2.0 * aft + fore) + second * (aft + 2.0 * fore))).sum(axis=-1) / 6.0
            form += [size / (curve.max(axis=-1) * self.parent.afloat.lwl), moment / size]
        return np.stack(form, axis=-1)

    @cached_property
    def _units(self) -> FloatArray:
        return np.tile([1.0, self.parent.afloat.lwl], len(self.shifts) // 2)

    def solve(self, targets: FloatArray) -> FloatArray | None:
        """Return the amounts that measure the targets, by Newton's method; None if sections would cross."""
        amounts, step = np.zeros(len(self.shifts)), 1e-6
        nudges = np.vstack([amounts, step * np.eye(amounts.size)])
        for _ in range(20):
            miss = (targets - self.measure(amounts + nudges)) / self._units
            if np.abs(miss[0]).max() < _TOLERANCE:
                return amounts if self._is_sound(amounts) else None
            change = np.linalg.lstsq((miss[0] - miss[1:]).T / step, miss[0], rcond=1e-7)[0]
            amounts = amounts + change / max(1.0, float(np.abs(change).max()))
            if np.abs(amounts).max() > 8.0:
                break
        return None

    def _is_sound(self, amounts: FloatArray) -> bool:
        parent, (x, factor) = self.parent, self.stations(amounts)
        least = np.where(parent.parallel_gaps, -1e-6 * parent.afloat.lwl, _LEAST_SPACING * np.diff(parent.x))
        return bool((np.diff(x) >= least).all() and np.abs(np.log(factor)).max() <= _MOST_WIDENING)

    def reach(self, targets: FloatArray, index: int) -> tuple[float, float] | None:
        """Return the range of one target while the others are met; None if they cannot be."""

        def works(value: float) -> bool:
            return self.solve(np.where(np.arange(targets.size) == index, value, targets)) is not None

        own, unit = form_of(self.parent.afloat)[index], self._units[index]
        offsets = 0.3 * np.linspace(0.0, 1.0, 16)[1:] ** 2
        tried = own + unit * np.r_[0.0, np.column_stack([offsets, -offsets]).ravel()]
        start = next((value for value in tried if works(value)), None)
        if start is None:
            return None
        ends = []
        for outer in (start - 0.5 * unit, start + 0.5 * unit):
            inner = start
            for _ in range(14):
                middle = (inner + outer) / 2.0
                inner, outer = (middle, outer) if works(middle) else (inner, middle)
            ends.append(float(inner))
        return ends[0], ends[1]

    def to(self, *wanted: float | None) -> Hull:
        """Return the hull that measures these of `FORM`; None keeps the parent's."""
        own = form_of(self.parent.afloat)[: len(wanted)]
        targets = np.array(
            [kept if value is None else value for value, kept in zip(wanted, own, strict=True)]
        )
        aim = targets
        for _ in range(4):  # where sections have drawn far apart, the hull between them is not quite linear
            amounts = self.solve(aim)
            if amounts is None:
                break
            hull = self._hull(amounts)
            miss = targets - form_of(at_design_waterline(hull))[: targets.size]
            if np.abs(miss / self._units).max() < _MEASURED_TOLERANCE:
                return hull
            aim = aim + miss
        raise DesignError(self._refusal(targets, own))

    def _hull(self, amounts: FloatArray) -> Hull:
        parent = self.parent.afloat.hull
        x, factor = self.stations(amounts)
        own = dict(zip(parent.x, parent.sections, strict=True))
        gaps = np.diff(np.maximum.accumulate(x))
        closed = self.parent.parallel_gaps & (gaps < 2e-6 * self.parent.afloat.lwl)
        apart = np.r_[True, ~closed]
        sections = []
        for index in np.flatnonzero(apart):
            old = self.parent.x[index]
            section = own.get(old) or parent.section_at(old)
            if factor[index] == 1.0:
                sections.append(sound_section(x[index], section.y, section.z, section.knuckles))
                continue
            y = _widened(
                section, factor[index], self.parent.beam[index] / 2.0, self.parent.afloat.waterplane.level
            )
            sections.append(Section(x[index], y, section.z, section.knuckles))
        return Hull(tuple(sections), parent.waterline)

    def _refusal(self, targets: FloatArray, own: FloatArray) -> str:
        """Name the target that is furthest from the parent's, and its range."""
        order = np.argsort(-np.abs(targets - own) / self._units * np.tile([1.0, 2.5], own.size // 2))
        order = order[: max(1, np.count_nonzero(targets != own))]
        for others in (targets, own):
            for index in order:
                ends = self.reach(others, int(index))
                if ends is not None and not ends[0] < targets[index] < ends[1]:
                    held = ", ".join(
                        f"{FORM[i]} {self._text(i, others[i])}" for i in range(own.size) if i != index
                    )
                    low, high = np.ceil(ends[0] * 1e3) / 1e3, np.floor(ends[1] * 1e3) / 1e3
                    low, high = (low, high) if low <= high else ends
                    return (
                        f"{FORM[index]} {self._text(index, targets[index])} is out of reach by {self.name}: with "
                        f"{held}, it can go from {self._text(index, low)} to {self._text(index, high)}. {self.advice}"
                    ).strip()
        asked = ", ".join(f"{FORM[i]} {self._text(i, value)}" for i, value in enumerate(targets))
        has = ", ".join(self._text(i, value) for i, value in enumerate(own))
        return (
            f"{asked} are out of reach together by {self.name}; the parent has {has}. {self.advice}".strip()
        )

    def _text(self, index: int, value: float) -> str:
        if index % 2 == 0:
            return f"{value:.3f}"
        afloat = self.parent.afloat
        return f"x = {value:.3f} m ({100.0 * (value - afloat.waterline_aft) / afloat.lwl - 50.0:+.2f} %)"


def _widened(section: Section, factor: float, waterline_breadth: float, level: float) -> FloatArray:
    """Scale the breadths under water; flared topsides lead smoothly back to nearly the same deck edge."""
    flare = float(section.y.max()) - waterline_breadth
    if flare <= 1e-9 * waterline_breadth:
        return factor * section.y
    squeeze = np.exp(-np.tanh((factor - 1.0) * waterline_breadth / flare))
    out, start = ((section.y - waterline_breadth) / flare).clip(0.0), factor / squeeze
    topsides = factor * waterline_breadth + squeeze * flare * start * out / (1.0 + (start - 1.0) * out)
    return np.where((section.z > level) & (out > 0.0), topsides, factor * section.y)
