"""Aerodynamic damping: as the rig moves, the apparent wind and the force of the sails change.

The flow is quasi-steady and the sheets are fixed. The coefficients are our assumptions for soft sails;
damping depends chiefly on the lift slope, which is that of a wing with an aspect ratio near five.
"""

from dataclasses import dataclass, fields

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import AIR_DENSITY
from seakeeping.encounter import Encounter
from seakeeping.fins import PointForce
from seakeeping.strip_model import StripModel

SAIL_PLAN_SPAN = 2.0  # over the height of its centre of effort: our assumption, usual for a sloop


# Against the apparent wind angle: attached flow up to a close reach, wholly stalled abaft the beam.
_ANGLES = np.radians([0.0, 15.0, 25.0, 60.0, 100.0, 140.0, 180.0])
_LIFT = np.array([0.0, 0.6, 1.2, 1.4, 1.1, 0.6, 0.0])
_DRAG = np.array([0.05, 0.08, 0.15, 0.3, 0.6, 0.9, 1.0])
_LIFT_SLOPE = np.array([0.0, 4.0, 4.0, 3.0, 0.0, 0.0, 0.0])  # per radian
_TRIANGLE_SPREAD = 1.0 / np.sqrt(18.0)  # the standard deviation of a triangle's area along its height


@dataclass(frozen=True, eq=False)
class Sails:
    """The sails that are set. Each value broadcasts to the shape of the courses."""

    area: FloatArray | float  # m2
    height: FloatArray | float  # m: the centre of effort above the water, when upright
    apparent_speed: FloatArray | float  # m/s
    apparent_angle: FloatArray | float  # rad from the bow, positive with the wind from port
    span: FloatArray | float = 0.0  # m, foot to head; 0 puts all the area at the centre of effort

    def __getitem__(self, which: np.ndarray) -> "Sails":
        columns = np.broadcast_arrays(*(getattr(self, field.name) for field in fields(self)))
        return Sails(*(column[which] for column in columns))


def sail_force(model: StripModel, waves: Encounter, sails: Sails, shape: tuple[int, ...]) -> PointForce:
    """Return the sails' damping, taken to act above G. `shape` is that of the courses before flattening."""
    damping = _damping(model, sails, shape)
    return PointForce(0.0, 1j * waves.frequency[..., None, None] * damping[:, None], np.zeros(6, complex))


def sail_damping(model: StripModel, sails: Sails) -> FloatArray:
    """Return the damping matrices of sails, shaped (..., 6, 6) where their area is shaped (...)."""
    shape = np.shape(sails.area)
    return _damping(model, sails, shape).reshape(*shape, 6, 6)


def _damping(model: StripModel, sails: Sails, shape: tuple[int, ...]) -> FloatArray:
    area, height, wind, angle, span = (
        np.broadcast_to(value, shape).ravel()
        for value in (sails.area, sails.height, sails.apparent_speed, sails.apparent_angle, sails.span)
    )
    angle = np.angle(np.exp(1j * angle))
    lift, drag, slope = (np.interp(np.abs(angle), _ANGLES, values) for values in (_LIFT, _DRAG, _LIFT_SLOPE))
    lift = lift * np.sign(angle)

    # Both directions lie square to the mast.
    ahead, port = np.eye(3)[0], np.array([0.0, np.cos(model.heel), np.sin(model.heel)])
    downwind = -np.outer(np.cos(angle), ahead) - np.outer(np.sin(angle), port)
    lifting = np.outer(np.sin(angle), ahead) - np.outer(np.cos(angle), port)
    directions = np.stack([downwind, lifting], axis=1)
    # Rows: the loss of drag and of lift; columns: for a velocity downwind and along the lift.
    rates = np.moveaxis(np.array([[2.0 * drag, -lift], [2.0 * lift, slope + drag]]), -1, 0)
    rates *= (0.5 * AIR_DENSITY * area * wind)[:, None, None]

    lcg = model.yacht.mass.centre[0]
    damping = np.zeros((area.size, 6, 6))
    for offset in (-_TRIANGLE_SPREAD, _TRIANGLE_SPREAD):
        centre = model.locate(lcg, 0.0, model.yacht.waterplane.level_at(lcg) + height + offset * span).T
        modes = np.concatenate([directions, np.cross(centre[:, None], directions)], axis=-1)
        damping += modes.swapaxes(1, 2) @ rates @ modes / 2.0
    return damping
