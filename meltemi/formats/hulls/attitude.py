"""Which way a boat lies in her file, and whether she has one hull. The thresholds are our own."""

from collections.abc import Mapping, Sequence

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.formats.hulls.outline import Outline, area
from meltemi.formats.hulls.reading import Reading

_LEVELS = 120
_BROAD = 0.72  # of a section's breadth: keel, coachroof and mast are narrower
_NARROW_END = 0.25  # of her beam: narrower sections may be a rudder or a bowsprit
_INVERTED = -0.035
_FLOATS = 0.06  # of a section's area, in bodies beside the middle one
_TUNNEL = 0.3  # of a section's depth, by which the centreline lies above its lowest point
_MOST_OF_HER = 0.45  # of her length


class UpsideDownError(Exception):
    """Raised by a reader that has turned `Reading.up` over, so that the file is read again."""


def check_way_up(reading: Reading, stations: Mapping[float, Sequence[FloatArray]]) -> None:
    """Turn her over if her sections, as curves of (y, z) by x, are clearly keel up and no key says otherwise."""
    if reading.keys.up or reading.turned_over or _uprightness(stations) > _INVERTED:
        return
    if 2 * sum(map(_is_open_on_top, stations.values())) > len(stations):
        return
    reading.up, reading.turned_over = f"-{reading.up_axis[1]}", True
    raise UpsideDownError


def _is_open_on_top(curves: Sequence[FloatArray]) -> bool:
    """Say whether a section ends at a sheer, with no deck."""
    if len(curves) != 1:
        return False
    y, z = np.abs(curves[0][:, 0]), curves[0][:, 1]
    is_open = (curves[0][0] != curves[0][-1]).any()
    return bool(is_open and any(z[end] == z.max() and y[end] > 0.5 * y.max() for end in (0, -1)))


def _uprightness(stations: Mapping[float, Sequence[FloatArray]]) -> float:
    """Return about 0.2 for a yacht, as much below 0 if she is keel up, and 0 for a box.

    A hull's ends lie higher than her middle, and her sections widen upward.
    """
    rows = [(x, *shape) for x, curves in sorted(stations.items()) if (shape := _broad_part(curves))]
    if len(rows) < 3:
        return 0.0
    table = np.array(rows)
    x, _, middle, depth, flare = table[table[:, 1] > _NARROW_END * table[:, 1].max()].T
    aft, centre, fore = (
        np.interp(x[0] + np.ptp(x) * np.array(shares), x, middle).mean()
        for shares in ([0.0, 0.1], [0.4, 0.5, 0.6], [0.9, 1.0])
    )
    return float(((aft + fore) / 2.0 - centre) / depth.max() / 2.0 + np.median(flare))


def _broad_part(curves: Sequence[FloatArray]) -> tuple[float, float, float, float] | None:
    """Return a section's half-breadth, and the mid-height, depth and top-heaviness of its broad part."""
    edges = np.concatenate([np.empty((0, 2, 2)), *(np.stack([c[:-1], c[1:]], axis=1) for c in curves)])
    if not len(edges) or not (widest := float(np.abs(edges[..., 0]).max())):
        return None
    heights = edges[np.abs(edges[..., 0]).max(axis=1) > _BROAD * widest][..., 1]
    levels = heights.min() + np.ptp(heights) * (np.arange(_LEVELS) + 0.5) / _LEVELS
    (y0, z0), (y1, z1) = edges.transpose(1, 2, 0)[..., None]
    y = np.abs(y0 + (y1 - y0) * (levels - z0) / np.where(z1 == z0, 1.0, z1 - z0))
    excess = (np.where((z0 <= levels) != (z1 <= levels), y, 0.0).max(axis=0) - _BROAD * widest).clip(0.0)
    if np.count_nonzero(excess) < 2:
        return None
    low, high = levels[excess > 0.0][[0, -1]]
    middle = (low + high) / 2.0
    return widest, middle, high - low, (excess @ levels / excess.sum() - middle) / (high - low)


def refuse_multihull(reading: Reading, outlines: Mapping[float, Outline]) -> None:
    """Refuse a boat with floats beside her, or with a tunnel between two hulls."""
    x = np.array([*outlines])
    middle = np.array([abs(area(each.points)) for each in outlines.values()])
    beside = np.array([each.outboard for each in outlines.values()])
    heights = [each.points[:, 1] for each in outlines.values()]
    tunnelled = np.array([z[0] - z.min() > _TUNNEL * np.ptp(z) for z in heights])
    floats = beside > _FLOATS * (middle + beside)
    if np.trapezoid((floats | tunnelled).astype(float), x) > _MOST_OF_HER * np.ptp(x):
        raise reading.error(
            "she is a multihull: a catamaran, a trimaran or a proa. Meltemi's resistance, stability and "
            "motions are those of a monohull. If she is one, check hull.forward and hull.up.",
            "file",
        )
