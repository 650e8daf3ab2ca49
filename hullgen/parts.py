"""Telling keel, rudders and gear from the hull, in the sections of a boat that was drawn whole.

Each section is cut where something hangs from it. Neighbouring cuts make a part, which is named by its
proportions and its place. The construction and all its thresholds are our own.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull, Section
from hullgen.section_cuts import Cut, centre_cut, crossings, side_cut, underside

Kind = Literal["keel", "rudder", "long keel", "skeg", "gear"]

_LEVELS = 200
_THIN_END = 0.1  # of the beam: an end section narrower than this may be no hull at all
_LEAST_SPAN = 0.025  # of the length, as are the next six
_LEAST_RUDDER_SPAN = 0.04
_LONGEST_FIN, _LONGEST_FIN_WITH_RUDDER = 0.3, 0.37  # the chord at mid-span
_LONGEST_PAIR = 0.45
_HINGE = 0.015  # the gap between a rudder and its skeg, at most
_LEAST_SPAR = 0.03  # how far a bowsprit or a boom must stand out
_NOTHING = 2e-5  # a thickness
_FIN_ASPECT, _FIN_ASPECT_WITH_RUDDER, _RUDDER_ASPECT = 0.35, 0.2, 0.7  # span over that chord, at least
_LEAST_KEEL_AREA = 0.003  # of the length squared: less is a propeller's leg or a log
_KEEL_PLACE, _RUDDER_PLACE = (0.24, 0.78), 0.24  # of the length, from the stern
_CORE, _FOOT = 0.35, 0.002  # of a part's span: its body hangs further than one, and it ends at the other
_UNEVEN = 0.015  # of its span: by how much a fairing may deepen again
_SPAR_DEPTH = 0.2  # of the hull's depth


@dataclass(frozen=True, eq=False)
class Part:
    """Something that hangs from the hull, as its thickness over its profile. Of a pair, the port one."""

    kind: Kind
    x: FloatArray  # (station,)
    z: FloatArray  # (level,): the middles of even layers
    thickness: FloatArray  # (station, level), athwartships; 0 in open water
    offset: FloatArray  # (station, level): the y of its middle

    @classmethod
    def of(cls, x: FloatArray, loops: Sequence[Sequence[FloatArray]], least: float = 0.0) -> Self:
        """Return the part whose sections, at each x, are these loops of (y, z)."""
        heights = np.concatenate([loop[:, 1] for each in loops for loop in each])
        z = heights.min() + np.ptp(heights) * (np.arange(_LEVELS) + 0.5) / _LEVELS
        sums = np.array([sum((crossings(loop, z) for loop in each), np.zeros((2, z.size))) for each in loops])
        thickness = np.where(sums[:, 0] > least, sums[:, 0], 0.0)
        offset = np.divide(sums[:, 1], thickness, out=np.zeros_like(thickness), where=thickness > 0.0)
        return cls("gear", x, z, thickness, np.where(offset > least, offset, 0.0))

    @property
    def layer(self) -> float:
        return float(self.z[1] - self.z[0])

    @cached_property
    def cells(self) -> FloatArray:
        """The profile area that each station and level stands for, m2."""
        edges = np.r_[self.x[0], (self.x[1:] + self.x[:-1]) / 2.0, self.x[-1]]
        return np.diff(edges)[:, None] * self.layer * (self.thickness > 0.0)

    @property
    def is_pair(self) -> bool:
        return bool(self.offset.any())

    @property
    def area(self) -> float:
        return float(self.cells.sum())

    @property
    def volume(self) -> float:
        return self.volume_below(np.inf)

    def volume_below(self, z: float) -> float:
        return float((self.cells * self.thickness)[:, self.z < z].sum())

    @property
    def centre_x(self) -> float:
        return float(self.cells.sum(axis=1) @ self.x) / self.area

    @property
    def tip_z(self) -> float:
        return float(self.z[self.thickness.any(axis=0)][0]) - self.layer / 2.0

    def chord_between(self, low: float, high: float) -> float:
        """Return the median chord between two heights."""
        chords = self.cells.sum(axis=0) / self.layer
        return float(np.median(np.interp(np.linspace(low, high, 9), self.z, chords)))

    def moved(self, factors: FloatArray, shift: FloatArray) -> "Part":
        """Return it with x, y and z multiplied by the factors, and then shifted."""
        x, z = self.x * factors[0] + shift[0], self.z * factors[2] + shift[2]
        return Part(self.kind, x, z, self.thickness * factors[1], self.offset * factors[1])


@dataclass(frozen=True, eq=False)
class Parted:
    """A boat taken apart. A long keel and a skeg are listed, but stay in the hull."""

    hull: Hull
    parts: tuple[Part, ...] = ()
    rudder_forward: bool = False  # something like a rudder hangs under what was taken for the bow
    gear: FloatArray = field(default_factory=lambda: np.empty((0, 3, 3)))  # triangles above the deck, to draw

    def part(self, kind: Kind) -> Part | None:
        return next((each for each in self.parts if each.kind == kind), None)


@dataclass(frozen=True, eq=False)
class _Candidate:
    part: Part
    rests: dict[int, Section | None]  # what is left of each section without it
    span: float  # m; 0 if it does not stand out from the profile
    chord: float  # m, at mid-span
    place: float  # of the length, from the stern

    @property
    def aspect(self) -> float:
        return self.span / max(self.chord, 1e-9)


def take_apart(
    hull: Hull, bodies: Mapping[float, Sequence[FloatArray]] | None = None, fin: bool | None = None
) -> Parted:
    """Return the hull without her fin, bulb, twin keels, rudders and spars, and those parts.

    `bodies` are the loops of (y, z) that lie clear of the centreline, by the x of their section. `fin`
    settles whether a keel on the centreline is a fin or a long keel.
    """
    sections: list[Section | None] = [*hull.sections]
    wide = np.flatnonzero([2.0 * each.y.max() > _THIN_END * hull.beam for each in hull.sections])
    if wide.size < 3:
        return Parted(hull)
    ends = hull.x[wide[[0, -1]]]
    length = float(np.ptp(ends))
    sides = [side_cut(each, (bodies or {}).get(each.x, ())) for each in hull.sections]
    pairs = [each for each in _candidates(hull, sides, ends) if each.chord < _LONGEST_PAIR * length]
    for pair in pairs:
        sections = [pair.rests.get(index, each) for index, each in enumerate(sections)]
    middles = [centre_cut(each) for each in sections if each]
    thin_ends = (range(wide[0]), range(wide[-1] + 1, hull.x.size))
    for end, inner in zip(thin_ends, wide[[0, -1]], strict=True):
        for index in end:
            middles[index] = Cut.whole(
                hull.sections[index], float(np.min((middles[inner].rest or hull.sections[inner]).z))
            )
    found = [*pairs, *_candidates(hull, middles, ends)]

    named = _with_skeg_joined(_named(found, length, fin), hull.x, middles, length)
    for each, kind in named.items():
        if kind in ("keel", "rudder", "gear") and not each.part.is_pair:
            gone = {index: None for end in thin_ends if {*end} & {*each.rests} for index in end}
            sections = [(each.rests | gone).get(index, kept) for index, kept in enumerate(sections)]
    kept = _without_spars([each for each in sections if each], hull.beam, length)
    unchanged = len(kept) == len(sections) and all(a is b for a, b in zip(kept, hull.sections, strict=True))
    return Parted(
        hull if unchanged else replace(hull, sections=tuple(kept)),
        tuple(replace(each.part, kind=kind) for each, kind in named.items()),
        "rudder" not in named.values()
        and any(_is_blade(each, length) and each.place > 1.0 - _RUDDER_PLACE for each in found),
    )


def _candidates(hull: Hull, cuts: Sequence[Cut], ends: FloatArray) -> Iterator[_Candidate]:
    """Yield each run of stations from which something hangs, the deepest first."""
    x, length, hang = hull.x, float(np.ptp(ends)), np.array([each.hang for each in cuts])
    while (span := float(hang.max())) > _LEAST_SPAN * length:
        peak = int(hang.argmax())
        first, last = _run(x, hang, peak)
        inside = range(first, last + 1)
        part = _part(x, cuts, inside, length)
        hang[first : last + 1] = 0.0
        if not part.area:
            continue
        tip = part.tip_z
        beside = [hull.profile[at] for at in (first - 1, last + 1) if 0 <= at < x.size]
        models = [model for at in (first - 1, last + 1) if 0 <= at < x.size and (model := cuts[at].rest)]
        stands_out = part.is_pair or min(beside, default=tip) - tip > _CORE * span
        yield _Candidate(
            part,
            {at: cuts[at].rest if part.is_pair else _rounded(cuts[at], models) for at in inside},
            span if stands_out else 0.0,
            part.chord_between(tip + 0.3 * span, tip + 0.7 * span),
            (part.centre_x - float(ends[0])) / length,
        )


def _part(x: FloatArray, cuts: Sequence[Cut], inside: range, length: float) -> Part:
    """Return what hangs from a run of stations, with an empty one at each end."""
    around = range(max(inside.start - 1, 0), min(inside.stop + 1, x.size))
    return Part.of(x[around], [cuts[at].loops if at in inside else () for at in around], _NOTHING * length)


def _rounded(cut: Cut, models: Sequence[Section]) -> Section | None:
    """Return the rest with its bottom raised by as much as the same tangent misses that of the sections beside it."""
    rest = cut.rest
    if rest is None or not models or not cut.hang or rest.y.size < 3 or not 0.0 < rest.y[1] < rest.y[2]:
        return rest
    inner, outer = rest.y[1:3]
    missed = [
        each.z[0] - (outer * underside(each, inner) - inner * underside(each, outer)) / (outer - inner)
        for each in models
    ]
    raised = max(float(np.interp(rest.x, [each.x for each in models], missed)), 0.0)
    return replace(rest, z=np.r_[min(rest.z[0] + raised, rest.z[1]), rest.z[1:]])


def _run(x: FloatArray, hang: FloatArray, peak: int) -> tuple[int, int]:
    """Return a part's first and last stations: its body, and then its fairings for as long as they fade."""
    span, ends = hang[peak], [peak, peak]
    for side, step in enumerate((-1, 1)):
        while 0 <= ends[side] + step < x.size and hang[ends[side] + step] > _CORE * span:
            ends[side] += step
    body = x[ends]
    for side, step in enumerate((-1, 1)):
        while 0 <= (at := ends[side] + step) < x.size and abs(x[at] - body[side]) <= max(np.ptp(body), span):
            if not _FOOT * span < hang[at] < hang[ends[side]] + _UNEVEN * span:
                break
            ends[side] = at
    return ends[0], ends[1]


def _is_blade(each: _Candidate, length: float) -> bool:
    return each.aspect > _RUDDER_ASPECT and each.span > _LEAST_RUDDER_SPAN * length


def _named(found: Sequence[_Candidate], length: float, fin: bool | None) -> dict[_Candidate, Kind]:
    """Name the parts. What gets no name, such as the flare of a bow or a sonar dome, is hull."""
    by_size = sorted(found, key=lambda each: -each.part.area * (1 + each.part.is_pair))
    named: dict[_Candidate, Kind] = {}
    if rudder := next((c for c in by_size if c.place < _RUDDER_PLACE and _is_blade(c, length)), None):
        named[rudder] = "rudder"
    longest, least = (
        (_LONGEST_FIN_WITH_RUDDER, _FIN_ASPECT_WITH_RUDDER) if rudder else (_LONGEST_FIN, _FIN_ASPECT)
    )
    for each in by_size:
        if each is rudder:
            continue
        amidships = _KEEL_PLACE[0] <= each.place <= _KEEL_PLACE[1]
        is_keel = amidships and each.part.area > _LEAST_KEEL_AREA * length**2 and "keel" not in named.values()
        is_fin = (each.aspect > least and each.chord < longest * length) if fin is None else fin
        if is_keel and (each.part.is_pair or is_fin):
            named[each] = "keel"
        elif is_keel and "long keel" not in named.values():
            named[each] = "long keel"
        elif each.part.is_pair or each.aspect > _RUDDER_ASPECT:
            named[each] = "gear"
        elif each.place < 0.5:
            named[each] = "skeg"
    return named


def _with_skeg_joined(
    named: dict[_Candidate, Kind], x: FloatArray, cuts: Sequence[Cut], length: float
) -> dict[_Candidate, Kind]:
    """Make one foil of a rudder and the deep skeg on which it hangs."""
    rudder = next((each for each, kind in named.items() if kind == "rudder" and not each.part.is_pair), None)
    for skeg in (each for each, kind in named.items() if kind == "gear" and not each.part.is_pair):
        if rudder and np.abs(x[[*skeg.rests]][:, None] - x[[*rudder.rests]]).min() < _HINGE * length:
            rests = rudder.rests | skeg.rests
            both = replace(
                rudder, part=_part(x, cuts, range(min(rests), max(rests) + 1), length), rests=rests
            )
            others = {each: kind for each, kind in named.items() if each not in (rudder, skeg)}
            return {both: "rudder", **others}
    return named


def _without_spars(sections: list[Section], beam: float, length: float) -> list[Section]:
    """Leave out the end stations that cut nothing but a bowsprit, a pulpit or a boom."""
    depth = float(np.median([np.ptp(each.z) for each in sections]))
    for _ in range(2):
        sections = sections[::-1]
        slight = [2.0 * s.y.max() < _THIN_END * beam and np.ptp(s.z) < _SPAR_DEPTH * depth for s in sections]
        count = slight.index(False) if False in slight else 0
        depths = np.array([np.ptp(each.z) for each in sections[:count]])
        even = np.flatnonzero(depths <= 1.3 * np.median(depths)) if count else [0]  # then the stem begins
        inner = int(even[-1])
        if abs(sections[inner].x - sections[0].x) > _LEAST_SPAR * length:
            sections = sections[inner:]
    return sections
