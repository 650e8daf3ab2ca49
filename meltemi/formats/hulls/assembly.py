"""From what a file holds (stations, a mesh, or curves that span a surface) to the sections of a hull."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.formats.hulls.attitude import check_way_up, refuse_multihull
from meltemi.formats.hulls.outline import Outline, area, distances_along, half_outline
from meltemi.formats.hulls.reading import Reading
from meltemi.formats.hulls.slicing import Mesh, grid_faces, slice_mesh

# Our assumptions.
PLANAR = 2e-3  # of the length: a station whose x varies by less lies in one plane
_WORTH_A_WARNING = 2e-3  # of the hull's whole volume
_ROUNDING = 2e-3  # of the breadth: a half-breadth this far below zero is zero
_ZIGZAG = 1.5  # times the girth of the same points in order of height
_RULINGS = 81


def check_size(reading: Reading, stations: int, points: int) -> None:
    """Refuse a hull with too many stations or points."""
    limits.check(stations, limits.STATIONS, f"stations in {reading.source.name}", "hull.file")
    limits.check(points, limits.HULL_POINTS, f"points in {reading.source.name}", "hull.file")


def hull_of_stations(reading: Reading, stations: Sequence[FloatArray], lines: Sequence[int]) -> Hull:
    """Return the hull through stations of (point, xyz) in the boat's axes, each begun on a line of the file.

    A station may run up or down, and may cover either side or both.
    """
    check_size(reading, len(stations), sum(map(len, stations)))
    every = np.concatenate(stations)
    length, breadth = np.ptp(every[:, 0]), 2.0 * np.abs(every[:, 1]).max()
    if len(stations) < 2 or length == 0.0:
        raise reading.error("there is only one station; a hull needs at least two.")
    if breadth == 0.0:
        raise reading.error("every half-breadth is zero.")
    side = -1.0 if every[:, 1].max() < 0.25 * breadth else 1.0  # a starboard half serves as well
    both_sides = (side * every[:, 1]).min() < -0.25 * breadth
    check_way_up(reading, {float(station[0, 0]): [station[:, 1:]] for station in stations})
    outlines = []
    for station, line in zip(stations, lines, strict=True):
        points = station[:, 1:] * [side, 1.0]
        if not both_sides and points[:, 0].min() < -_ROUNDING * breadth:
            raise reading.error(
                f"the station that begins here has a half-breadth of {side * points[:, 0].min():g} m; "
                "all should be on the same side of the centreline.",
                line=line,
            )
        outlines.append(_station_outline(reading, points, breadth, both_sides, line))
    x = np.array([station[:, 0].mean() if np.ptp(station[:, 0]) else station[0, 0] for station in stations])
    order = np.argsort(x, kind="stable")
    for first, second in pairwise(order):
        if x[first] == x[second]:
            raise reading.error(
                f"the station at x = {x[second]:g} m is also on line {lines[first]}; "
                "for a step in the hull, put the two a millimetre apart.",
                line=lines[second],
            )
    if any(np.ptp(station[:, 0]) > PLANAR * length for station in stations):
        reading.warn("some stations are raked or curved, so sections were cut from the surface between them.")
        halves = [station * [1.0, side, 1.0] for station in (stations[index] for index in order)]
        halves = [half[half[:, 1] >= -_ROUNDING * breadth] for half in halves]
        return hull_of_curves(reading, [h if h[0, 2] <= h[-1, 2] else h[::-1] for h in halves if len(h)])
    return hull_of_outlines(reading, {float(x[index]): outlines[index] for index in order}, knuckles=False)


def _station_outline(reading: Reading, points: FloatArray, breadth: float, both: bool, line: int) -> Outline:
    y, z = points.T
    by_height = points[np.lexsort((y, z))]
    if not both and _girth(points) > _ZIGZAG * _girth(by_height) and _reversals(z) > 2:
        reading.warn("the points of some stations are out of order, and were sorted by height.")
        points = by_height
    elif not both and _reversals(z) == 2 and _girth(points) > 1.2 * _girth(by_height) and y[-1] > 0.0:
        reading.warn(f"the station that begins on line {line} doubles back on itself: check its heights.")
    closed = len(points) > 3 and (points[0] == points[-1]).all()
    rising = points[::-1] if tuple(points[0, ::-1]) > tuple(points[-1, ::-1]) else points
    decked = rising[-1, 0] <= _ROUNDING * breadth < points[:, 0].max()
    if decked and not both and rising[0, 0] > _ROUNDING * breadth:  # a flat of bottom, given by its edge
        points = np.vstack([[0.0, rising[0, 1]], rising])
    if both or closed or decked:
        outline = half_outline([points], breadth, reading.flat_deck)
        if outline is not None:
            return outline
    return Outline(rising.clip([0.0, -np.inf]))


def _girth(points: FloatArray) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def _reversals(values: FloatArray) -> int:
    steps = np.sign(np.diff(values))
    return int(np.count_nonzero(np.diff(steps[steps != 0.0])))


def hull_of_curves(reading: Reading, curves: Sequence[FloatArray]) -> Hull:
    """Return the hull whose port side is ruled between each curve (point, xyz) and the next."""
    shares = np.linspace(0.0, 1.0, _RULINGS)
    grid = np.array([_resampled(curve, shares) for curve in curves])
    faces = grid_faces(len(grid), _RULINGS)
    return hull_of_outlines(reading, slice_mesh(Mesh(grid.reshape(-1, 3), faces), flat_deck=False))


def _resampled(curve: FloatArray, shares: FloatArray) -> FloatArray:
    along = distances_along(curve)
    return np.column_stack([np.interp(shares * along[-1], along, values) for values in curve.T])


def hull_of_outlines(reading: Reading, outlines: Mapping[float, Outline], knuckles: bool = True) -> Hull:
    """Return the hull of outlines by rising x, and warn of whatever they could not keep."""
    x = list(outlines)
    shares = [(area(each.points), each.above_deck) for each in outlines.values()]
    if len(x) < 2:
        raise reading.error("no hull was found: there are fewer than two sections with any breadth.")
    refuse_multihull(reading, outlines)
    reading.bodies = {at: each.bodies for at, each in outlines.items() if each.bodies}
    whole, above = (2.0 * float(np.trapezoid(each, x)) for each in np.transpose(shares))
    if abs(above) > _WORTH_A_WARNING * whole:
        change = "leaves out" if above > 0.0 else "fills in"
        reading.warn(
            f"a flat deck at the sheer {change} {abs(above):.3g} m3 ({abs(above) / whole:.1%} of the hull), "
            'which matters only once the deck is under water. hull.deck = "as-drawn" keeps the deck of the file.'
        )
    return Hull(tuple(outline.section(at, knuckles) for at, outline in outlines.items()))
