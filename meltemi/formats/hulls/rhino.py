"""A Rhino 3dm file with the hull as NURBS surfaces.

The control net is taken from the sections and corrected once. A spline that interpolated them exactly would
ripple beside a sternpost or the root of a keel.
"""

import base64
from importlib import import_module
from itertools import pairwise
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from meltemi.formats.hulls.exported import close_sections

_DEGREE = 3
_CREASE = np.radians(25.0)  # a sharper turn in the net stays sharp in the surface; our assumption
_LONG_EDGE = 0.02  # of a row's length: a turn between shorter edges is a tight curve, not a crease
_RHINO_VERSION = 6  # opens in Rhino 6 and later


def write_3dm(hull: Hull) -> bytes:
    """Return the two sides as cubic surfaces, creased at chines, with the deck and the ends, in metres."""
    rhino3dm: Any = import_module("rhino3dm")  # its type stubs lack every setter

    net, lengthwise = _spline_net(Hull(tuple(close_sections(hull))).grid)
    net, girthwise = _spline_net(net.swapaxes(0, 1))  # now shaped (girth, length, xyz)
    mirrored = net * [1.0, -1.0, 1.0]
    straight = np.repeat([0.0, 1.0], _DEGREE)
    surfaces = {
        "port side": (net, girthwise, lengthwise),
        "starboard side": (mirrored.swapaxes(0, 1), lengthwise, girthwise),
        "deck": (np.linspace(net[-1], mirrored[-1], _DEGREE + 1), straight, lengthwise),
        "transom": (np.linspace(net[:, 0], mirrored[:, 0], _DEGREE + 1), straight, girthwise),
        "bow": (np.linspace(mirrored[:, -1], net[:, -1], _DEGREE + 1), straight, girthwise),
    }
    model = rhino3dm.File3dm()
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Meters
    layer = rhino3dm.Layer()
    layer.Name = "Hull"
    model.Layers.Add(layer)
    for name, (points, along_u, along_v) in surfaces.items():
        if np.abs(points[..., 1]).max() < 1e-6 * hull.beam:
            continue  # a sharp end
        surface = rhino3dm.NurbsSurface.Create(3, False, _DEGREE + 1, _DEGREE + 1, *points.shape[:2])
        for knots, values in ((surface.KnotsU, along_u), (surface.KnotsV, along_v)):
            for index, value in enumerate(values.tolist()):
                knots[index] = value
        controls = surface.Points
        for place in np.ndindex(points.shape[:2]):
            controls[place] = rhino3dm.Point4d(*points[place].tolist(), 1.0)
        attributes = rhino3dm.ObjectAttributes()
        attributes.Name = name
        model.Objects.AddSurface(surface, attributes)
    options = rhino3dm.File3dmWriteOptions()
    options.Version = _RHINO_VERSION
    return base64.b64decode(model.Encode(options))


def _spline_net(net: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return the control points along the first axis, and their knots as openNURBS counts them.

    The knots are the rows' distances along the net, tripled at a crease. Each control point is the
    point of the net at the mean of its knots (Schoenberg's variation-diminishing spline), moved
    by as much as that spline misses the net.
    """
    steps = np.linalg.norm(np.diff(net, axis=0), axis=-1).mean(axis=1)
    net = net[np.r_[True, steps > 1e-9 * steps.sum()]]
    edges = np.diff(net, axis=0)
    lengths = np.linalg.norm(edges, axis=-1)
    along = np.r_[0.0, lengths.mean(axis=1).cumsum()]
    turned = np.sum(edges[1:] * edges[:-1], axis=-1) < np.cos(_CREASE) * lengths[1:] * lengths[:-1]
    long = np.maximum(lengths[1:], lengths[:-1]) > _LONG_EDGE * along[-1]
    creased = np.r_[True, (turned & long).any(axis=1), True]
    knots = np.repeat(along, np.where(creased, _DEGREE, 1))
    means = np.convolve(knots, np.ones(_DEGREE) / _DEGREE, "valid")
    place = np.interp(means, along, np.arange(along.size))
    before = np.minimum(place.astype(int), along.size - 2)
    controls = net[before] + (place - before)[:, None, None] * edges[before]
    missed = net - _points_at(along, knots, controls)
    controls += missed[before] + (place - before)[:, None, None] * np.diff(missed, axis=0)[before]
    return controls.clip([-np.inf, 0.0, -np.inf]), knots


def _points_at(places: FloatArray, knots: FloatArray, controls: FloatArray) -> FloatArray:
    """Return the spline's points by de Boor's rule. SciPy's would take longer to load than the file does to write."""
    first = (knots.searchsorted(places, "right") - _DEGREE).clip(0, len(controls) - _DEGREE - 1)
    points = [controls[first + step] for step in range(_DEGREE + 1)]
    for level in range(_DEGREE):
        spans = (
            (knots[first + level + step], knots[first + _DEGREE + step]) for step in range(_DEGREE - level)
        )
        shares = [((places - start) / (end - start))[:, None, None] for start, end in spans]
        points = [
            one + share * (other - one) for share, (one, other) in zip(shares, pairwise(points), strict=True)
        ]
    return points[0]
