"""From the curves found in one transverse plane to a half section.

A curve is an array of (y, z). Curves may run either way, lie on either side, stop short of each other,
or overlap, as the keel and the hull of a mesh do.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Section

# Our assumptions. Lengths are shares of the hull's breadth.
_ON_CENTRELINE = 2e-4
_CRACK = 4e-3  # ends closer than this belong together
_KEEL_OPENING = 0.04  # a curve that stops this near the centreline has only left out the keel's edge
_OPEN_ROOT = 0.4  # of a blade's depth
_BLADE = 0.3
_SPAR = 0.5  # of the section's breadth
_KNUCKLE = np.radians(30.0)
_DECK_SLOPE = np.radians(12.0)  # a top flatter than this is deck
_SHARP_DECK_SLOPE = np.radians(40.0)  # and so is one flatter than this, inboard of a knuckle
_ROUND_TOP = 0.3  # of the half-breadth; a body that turns flat only inside this has no deck edge
_SIDE_DECK = 0.85  # of the half-breadth: inside a bulwark, and outside a cockpit
_DECK_RELIEF = 0.05  # of the half-breadth: camber or sag beyond this is a house or a well
_HIGHEST_BULWARK = 0.35  # of the section's depth
_LEAST_DECK = 0.1  # of the half-breadth; a narrower ledge is a rubbing strake


@dataclass(frozen=True, eq=False)
class Outline:
    """A half section, and the areas (m2, one side) that could not be kept as they were drawn."""

    points: FloatArray  # (point, yz)
    above_deck: float = 0.0  # camber and deckhouse, less any cockpit
    bodies: tuple[FloatArray, ...] = ()  # loops clear of the centreline

    @property
    def outboard(self) -> float:
        """The area of the bodies that lie outside the section."""
        y, z = self.points.T
        return sum(
            abs(area(body))
            for body in self.bodies
            for across, up in [(body.min(axis=0) + body.max(axis=0)) / 2.0]
            if not z.min() < up < z.max() or across >= np.interp(up, np.maximum.accumulate(z), y)
        )

    @classmethod
    def on_centreline(cls, heights: FloatArray) -> Self:
        """Return a stem or sternpost: no breadth, from the least of the heights to the greatest."""
        return cls(np.array([[0.0, height] for height in np.unique([heights.min(), heights.max()])]))

    def section(self, x: float, knuckles: bool) -> Section:
        """Return the section, with its corners marked if the points are close enough to tell them."""
        sharp = np.flatnonzero(np.abs(_turns(self.points)) > _KNUCKLE) + 1 if knuckles else ()
        return Section(x, self.points[:, 0], self.points[:, 1], tuple(sharp))


def half_outline(
    curves: Sequence[FloatArray], breadth: float, flat_deck: bool = True, tolerance: float = 0.0
) -> Outline | None:
    """Return the port half of the curves as one line from keel to deck edge; None if they have no breadth.

    Points are dropped where that moves the line by less than ``tolerance`` (m).
    """
    near = _ON_CENTRELINE * breadth
    pieces = [
        piece for curve in curves for piece in _port_pieces(_centred(_distinct(curve), breadth), 1e-4 * near)
    ]
    pieces = [simplified(piece, tolerance) for piece in _joined(pieces, _CRACK * breadth, near)]
    if not pieces:
        return None
    loose = [_is_body(piece, breadth) for piece in pieces]
    bodies = tuple(np.vstack([piece, piece[:1]]) for piece, apart in zip(pieces, loose, strict=True) if apart)
    central = [
        _rising(p, near, _CRACK * breadth) for p, apart in zip(pieces, loose, strict=True) if not apart
    ]
    if not central:
        return Outline(np.array([[0.0, max(body[:, 1].max() for body in bodies)]]), bodies=bodies)
    main = max(central, key=lambda piece: piece[:, 0].max())
    central = [piece for piece in central if not _stands_on(piece, main, near, flat_deck)]
    central.sort(key=lambda piece: piece[:, 1].min())
    tops = np.maximum.accumulate([piece[:, 1].max() for piece in central])
    if any(piece[:, 1].min() < top - near for piece, top in zip(central[1:], tops, strict=False)):
        central = [simplified(_envelope(central), max(tolerance, 1e-4 * near))]
    for index in range(
        len(central) - 1
    ):  # open water between a bulb and the hull, though either is a little open
        gap = np.array([central[index][-1], central[index + 1][0]])
        if 0.0 < gap[:, 0].max() < _KEEL_OPENING * breadth < gap[1, 1] - gap[0, 1]:
            central[index] = np.vstack([central[index], gap * [0.0, 1.0]])
    whole = np.concatenate(central)
    points = whole
    if flat_deck:
        points = np.concatenate([*central[:-1], _below_deck(central[-1], near)])
    elif whole[-1, 0] <= near and len(whole) > 2 and abs(whole[-1, 1] - whole[-2, 1]) <= near:
        points = whole[:-1]
    lost = area(whole) - area(points) if whole[-1, 0] <= near else 0.0
    return Outline(_distinct(points), above_deck=lost, bodies=bodies)


def _centred(curve: FloatArray, breadth: float) -> FloatArray:
    """Move the closed section of a fin or a bulb onto the centreline, if it was drawn a little to one side."""
    low, high = curve[:, 0].min(), curve[:, 0].max()
    is_blade = len(curve) > 3 and (curve[0] == curve[-1]).all() and high - low < _BLADE * breadth
    is_half = min(abs(low), abs(high)) < 1e-4 * _ON_CENTRELINE * breadth
    if is_blade and not is_half and abs(low + high) < _KEEL_OPENING * breadth:
        return curve - [(low + high) / 2.0, 0.0]
    return curve


def _is_body(piece: FloatArray, breadth: float) -> bool:
    """Say whether a curve is a loop clear of the centreline. A blade's may be open at its root."""
    gap = np.hypot(*(piece[0] - piece[-1]))
    closed = gap <= max(_CRACK * breadth, _OPEN_ROOT * np.ptp(piece[:, 1]))
    return bool(closed and piece[:, 0].min() > _KEEL_OPENING * breadth)


def _stands_on(piece: FloatArray, main: FloatArray, near: float, flat_deck: bool) -> bool:
    """Say whether a piece is a spar or a house on the main one. A deck kept as drawn keeps what touches it."""
    (_, foot), (width, head) = piece.min(axis=0), piece.max(axis=0)
    (_, bottom), (half_breadth, top) = main.min(axis=0), main.max(axis=0)
    if piece is main or piece[[0, -1], 0].max() > near or foot < bottom or head <= top:
        return False
    return bool(foot > top + near or (flat_deck and width < _SPAR * half_breadth))


def area(points: FloatArray) -> float:
    """Return the area between a curve and the centreline, positive if the curve rises."""
    return float(np.trapezoid(points[:, 0], points[:, 1]))


def distances_along(curve: FloatArray) -> FloatArray:
    """Return the length of a polyline from its start to each of its points."""
    return np.r_[0.0, np.linalg.norm(np.diff(curve, axis=0), axis=1).cumsum()]


def simplified(points: FloatArray, tolerance: float) -> FloatArray:
    """Drop points that lie within a tolerance of the line through the rest (Douglas & Peucker 1973)."""
    if tolerance <= 0.0 or len(points) < 3:
        return points
    place, index = points[:, 0] + 1j * points[:, 1], np.arange(len(points))
    keep = np.zeros(len(points), dtype=bool)
    keep[[0, -1]] = True
    while True:  # every span is split at once
        kept = np.flatnonzero(keep)
        span = np.minimum(np.searchsorted(kept, index, side="right") - 1, kept.size - 2)
        start, chord = place[kept[span]], np.diff(place[kept])[span]
        along = ((place - start) * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-300)
        off = np.abs(place - start - along.clip(0.0, 1.0) * chord)
        worst = np.flatnonzero((off == np.maximum.reduceat(off, kept[:-1])[span]) & (off > tolerance))
        if not worst.size:
            return points[keep]
        keep[worst[np.unique(span[worst], return_index=True)[1]]] = True


def _distinct(points: FloatArray) -> FloatArray:
    return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]


def _turns(points: FloatArray) -> FloatArray:
    """Return the change of direction at each inner point, rad."""
    steps = np.diff(points[:, 0] + 1j * points[:, 1])
    return np.angle(steps[1:] * steps[:-1].conj())


def _port_pieces(curve: FloatArray, zero: float) -> list[FloatArray]:
    """Return the runs of a curve that lie to port, each carried on to the centreline where it crosses."""
    port = np.r_[False, curve[:, 0] > zero, False]
    pieces = []
    for start, stop in np.flatnonzero(np.diff(port)).reshape(-1, 2):
        piece = curve[max(start - 1, 0) : stop + 1].copy()
        for end, inner in ((0, 1), (-1, -2)):
            if piece[end, 0] <= zero:
                share = min(piece[inner, 0] / (piece[inner, 0] - piece[end, 0]), 1.0)
                piece[end] = 0.0, piece[inner, 1] + share * (piece[end, 1] - piece[inner, 1])
        if len(piece) > 1:
            pieces.append(piece)
    return pieces


def _joined(pieces: list[FloatArray], crack: float, near: float) -> list[FloatArray]:
    """Join pieces whose ends meet off the centreline, nearest ends first."""
    if len(pieces) < 2:
        return pieces
    from scipy.spatial import KDTree

    ends = np.array([piece[[0, -1]] for piece in pieces]).reshape(-1, 2)  # end 2 i + 1 closes piece i
    distances, others = KDTree(ends).query(ends, k=4, distance_upper_bound=crack)
    partner: dict[int, int] = {}
    for flat in np.argsort(distances, axis=None)[: np.isfinite(distances).sum()]:
        end, other = int(flat // 4), int(others.flat[flat])
        free = end != other and end not in partner and other not in partner
        touching = distances.flat[flat] <= 1e-4 * near
        if free and end // 2 != other // 2 and min(ends[[end, other], 0]) > (0.0 if touching else near):
            partner[end], partner[other] = other, end
    joined, used = [], set()
    for first in sorted(range(len(ends)), key=partner.__contains__):  # loose ends, then closed loops
        chain, entry = [], first
        while entry >= 0 and entry // 2 not in used:
            used.add(entry // 2)
            chain.append(pieces[entry // 2][:: -1 if entry % 2 else 1])
            entry = partner.get(entry ^ 1, -1)
        if chain:
            joined.append(_distinct(np.concatenate(chain)))
    return [piece for piece in joined if len(piece) > 1]


def _rising(piece: FloatArray, near: float, crack: float) -> FloatArray:
    """Return a piece so that it starts at the keel."""
    if len(piece) > 3 and np.hypot(*(piece[0] - piece[-1])) <= near < piece[0, 0]:
        # A loop that just misses the centreline: open it at the foot of its inner side.
        piece = piece[:-1] if area(piece) > 0.0 else piece[:0:-1]
        inner = np.flatnonzero(piece[:, 0] <= piece[:, 0].min() + crack)
        foot, head = inner[piece[inner, 1].argmin()], inner[piece[inner, 1].argmax()]
        return np.roll(piece, -foot, axis=0)[: (head - foot - 1) % len(piece) + 2]
    rise = piece[-1, 1] - piece[0, 1]
    falling = rise < 0.0 if abs(rise) > near else area(piece) < 0.0 or piece[0, 0] > piece[-1, 0] + near
    return piece[::-1] if falling else piece


def _envelope(pieces: Sequence[FloatArray]) -> FloatArray:
    """Return the greatest half-breadth at every height: the outside of overlapping shells."""
    ends = np.concatenate([np.stack([piece[:-1], piece[1:]], axis=1) for piece in pieces])
    ends = ends[ends[:, 0, 1] != ends[:, 1, 1]]
    if not len(ends):
        return pieces[0]
    levels = np.unique(ends[..., 1])
    first, last = np.sort(np.searchsorted(levels, ends[..., 1]), axis=1).T
    # In each band, the line that is widest at its foot and the one that is widest at its head.
    widest = np.zeros((2, levels.size - 1, 2))
    for ((y0, z0), (y1, z1)), low, high in zip(ends, first, last, strict=True):
        y = y0 + (y1 - y0) * (levels[low : high + 1] - z0) / (z1 - z0)
        line = np.column_stack([y[:-1], y[1:]])
        for end, best in enumerate(widest[:, low:high]):
            np.copyto(best, line, where=(line[:, end] > best[:, end])[:, None])
    (foot, falls_to), (rises_from, head) = widest.transpose(0, 2, 1)
    share = (foot - rises_from) / np.maximum(foot - rises_from + head - falls_to, 1e-300)  # where they cross
    y = np.column_stack([foot, foot + share * (falls_to - foot), head])
    z = np.column_stack([levels[:-1], levels[:-1] + share * np.diff(levels), levels[1:]])
    points = np.column_stack([y.ravel(), z.ravel()])
    return _distinct(np.vstack([[0.0, levels[0]], points, [0.0, levels[-1]]]))


def _below_deck(points: FloatArray, near: float) -> FloatArray:
    """Return a rising curve up to its deck edge, or up to the deck's level if that lies below a bulwark."""
    edge = _deck_edge(points)
    side, deck = points[: edge + 1], points[edge:]
    half_breadth = deck[0, 0]
    if len(deck) < 2 or deck[-1, 0] > near:
        return side
    heights = np.interp(
        -half_breadth * np.linspace(0.025, 0.975, 20), -np.minimum.accumulate(deck[:, 0]), deck[:, 1]
    )
    # A cockpit or a coachroof does not move the level far from that of the side deck.
    side_deck, reach = heights[round(20 * _SIDE_DECK)], _DECK_RELIEF * half_breadth
    level = float(heights.clip(side_deck - reach, side_deck + reach).mean())
    under = np.flatnonzero(side[:, 1] < level)
    # An open boat's inner skin is no deck. A keel is no part of her depth.
    bilge = np.flatnonzero(side[: side[:, 0].argmax() + 1, 0] <= _BLADE * side[:, 0].max() / 2.0)
    depth = np.ptp(side[bilge[-1] if bilge.size else 0 :, 1])
    if level > side[-1, 1] - near or not under.size or side[-1, 1] - level > _HIGHEST_BULWARK * depth:
        return side
    below, above = side[under[-1] : under[-1] + 2]
    return np.vstack(
        [side[: under[-1] + 1], below + (above - below) * (level - below[1]) / (above[1] - below[1])]
    )


def _deck_edge(points: FloatArray) -> int:
    """Return the index at which a rising curve turns in across the deck, or its last if it never does."""
    y = points[:, 0]
    inward, up = -np.diff(y), np.diff(points[:, 1])
    slope = np.arctan2(up, inward)  # 0 is level and inboard; pi/2 is straight up
    sharp = np.r_[False, np.abs(_turns(points)) > _KNUCKLE]
    flat = (slope < np.where(sharp, _SHARP_DECK_SLOPE, _DECK_SLOPE)) & (slope > -0.75 * np.pi)
    for index in np.flatnonzero(flat):
        if index < y.argmax() or (not sharp[index] and y[index] < _ROUND_TOP * y.max()):
            continue
        rest = np.flatnonzero(slope[index:] >= _SHARP_DECK_SLOPE)
        stop = index + rest[0] if rest.size else y.size - 1
        widens_again = y[stop:].max() > y[stop] + _LEAST_DECK * y.max()  # this was the top of a bulb
        if not widens_again and (stop == y.size - 1 or y[index] - y[stop] > _LEAST_DECK * y[index]):
            return int(index)
    return y.size - 1
