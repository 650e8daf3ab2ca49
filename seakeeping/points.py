"""Places aboard, and their motion in regular waves."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from seakeeping.encounter import wavenumber
from seakeeping.strip_model import StripModel
from seakeeping.transfer import TransferFunctions


class Kind(StrEnum):
    """What a place is used for, which decides the limits that apply there."""

    HELM = "helm"  # someone stands and steers
    DECK = "deck"  # someone stands and works, on deck or below
    BERTH = "berth"  # someone sits or lies
    BOW = "bow"  # the deck at the forward perpendicular: acceleration and green water
    EDGE = "edge"  # any other place that should stay dry
    RAIL = "rail"  # the deck edge under sail: its wettings are counted, but no limit applies
    BOTTOM = "bottom"  # a point on the hull that may slam


@dataclass(frozen=True)
class Point:
    """A place aboard, in the upright hull's axes."""

    name: str
    kind: Kind
    x: float
    y: float
    z: float


def _coordinates(points: Sequence[Point]) -> FloatArray:
    return np.array([[point.x, point.y, point.z] for point in points]).T


def heights(model: StripModel, points: Sequence[Point]) -> FloatArray:
    """Return the height of each point above the still water, at the model's heel, in m."""
    return np.asarray(model.waterplane.height(*_coordinates(points)))


def arms(model: StripModel, points: Sequence[Point]) -> FloatArray:
    """Return the points' places from G in level axes, shaped (xyz, point)."""
    return model.locate(*_coordinates(points))


def displacement(motions: ComplexArray, arms: FloatArray, axis: int) -> ComplexArray:
    """Return the points' motion forward (0), to port (1) or up (2), with the points in place of the six motions."""
    x, y, z = arms
    nil, one = np.zeros_like(x), np.ones_like(x)
    forward = [one, nil, nil, nil, z, -y]
    to_port = [nil, one, nil, -z, nil, x]
    up = [nil, nil, one, y, -x, nil]
    levers = np.array((forward, to_port, up)[axis], dtype=complex)
    return (motions.reshape(-1, 6) @ levers).reshape(*motions.shape[:-1], -1)


def wave_elevation(transfer: TransferFunctions, arms: FloatArray) -> ComplexArray:
    """Return the undisturbed wave at each point, shaped (..., frequency, point)."""
    headings, index = np.unique(transfer.heading, return_inverse=True)  # many courses share each
    wave_number = wavenumber(transfer.omega, transfer.depth)[:, None]
    downwave = np.outer(np.cos(headings), arms[0]) + np.outer(np.sin(headings), arms[1])
    return np.exp(-1j * wave_number * downwave[:, None])[index]
