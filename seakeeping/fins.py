"""Keel and rudders as lifting fins with added mass, after PDSTRIP (Soeding & Bertram 2009).

The lift is quasi-steady, and the hull does not disturb the flow at a fin.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullgen.appendages import Foil
from hullgen.arrays import ComplexArray, FloatArray
from hullgen.canoe import LongKeel
from seakeeping.encounter import Encounter
from seakeeping.strip_model import StripModel
from seakeeping.transfer import PITCH, YAW

_BANDS = 8  # along the span
_MIDDLES = (np.arange(_BANDS) + 0.5) / _BANDS
_FULL_HEIGHT = 0.9  # of a long keel's greatest: our measure of where it is last as high as it gets


@dataclass(frozen=True, eq=False)
class PointForce:
    """Something that acts on the hull at one x. Its force and moment about G are excitation - impedance @ motions."""

    x: float  # m from G
    impedance: ComplexArray  # (course, frequency, 6, 6), or broadcasts to it
    excitation: ComplexArray  # (course, frequency, 6), likewise


@dataclass(frozen=True, eq=False)
class Fin:
    """The wet part of a fin, in bands along its span. Positions are from G, in the level axes."""

    middle: FloatArray  # (3, band): of each band's chord
    chord: FloatArray  # (band,)
    area: FloatArray  # (band,)
    normal: FloatArray  # (3,)
    aspect_ratio: float  # with its image in the hull
    span: float
    in_lines: bool = False  # the sections already hold its added mass

    @property
    def lift_slope(self) -> float:
        """Per radian; it meets both slender-wing theory and the flat plate of infinite span."""
        ratio = self.aspect_ratio
        return 2.0 * np.pi * ratio * (ratio + 0.7) / (ratio + 1.7) ** 2

    def modes(self, chord_fraction: float = 0.5) -> FloatArray:
        """Return each band's displacement along the normal for unit motions, shaped (band, 6)."""
        points = self.middle.T + np.outer((0.5 - chord_fraction) * self.chord, [1.0, 0.0, 0.0])
        return np.column_stack([np.tile(self.normal, (self.chord.size, 1)), np.cross(points, self.normal)])


def wet_fins(model: StripModel) -> list[Fin]:
    """Return the keel, a keel in the lines, and the rudders, but for what heel has lifted clear."""
    yacht = model.yacht
    foils: list[Foil | None] = []
    if keel := yacht.keel:  # a canting keel is taken on the centreline, and a board as down
        foils += [*keel.fins, *keel.wings, keel.leeward_board]
    fins = [_foil(model, foil) for foil in (*foils, *yacht.rudders) if foil]
    if yacht.long_keel:
        fins.append(_long_keel(model, yacht.long_keel))
    return [fin for fin in fins if fin]


def _foil(model: StripModel, foil: Foil) -> Fin | None:
    root, tip = (float(model.waterplane.height(*foil.point(end, 0.5))) for end in (0.0, 1.0))
    if min(root, tip) >= 0.0:
        return None
    crossing = root / (root - tip) if root * tip < 0.0 else float(root <= 0.0)
    first, last = (crossing, 1.0) if root > 0.0 else (0.0, crossing if tip > 0.0 else 1.0)
    along, span = first + (last - first) * _MIDDLES, (last - first) * foil.span
    chord, tilt = foil.chord(along), foil.cant + model.heel
    return Fin(
        middle=model.locate(*foil.point(along, 0.5)),
        chord=chord,
        area=chord * span / _BANDS,
        normal=np.array([0.0, np.cos(tilt), np.sin(tilt)]),
        aspect_ratio=2.0 * span / float(chord.mean()),
        span=span,
    )


def _long_keel(model: StripModel, keel: LongKeel) -> Fin:
    """Cut the keel into bands that follow the canoe body's bottom."""
    height = keel.bottom_depth - keel.top_depth
    area = np.trapezoid(height, keel.x)
    depths = np.trapezoid(height * (keel.top_depth + np.outer(_MIDDLES, height)), keel.x) / area
    span = float(height.max())
    # A slender keel's lift acts where its section is shed: where it is last as high as it gets (Jones 1946).
    x = float(keel.x[np.flatnonzero(height >= _FULL_HEIGHT * span)[0]])
    chord = np.full(_BANDS, area / span)
    return Fin(
        middle=model.locate(x, 0.0, model.yacht.waterplane.level_at(x) - depths),
        chord=chord,
        area=chord * span / _BANDS,
        normal=np.array([0.0, np.cos(model.heel), np.sin(model.heel)]),
        aspect_ratio=2.0 * span**2 / float(area),
        span=span,
        in_lines=True,
    )


def appendage_forces(model: StripModel, waves: Encounter, transom_terms: bool) -> list[PointForce]:
    """Return the lift and added mass of the fins, and the wave's pressure on every appendage."""
    forces = [_fin_force(model, waves, fin, transom_terms) for fin in wet_fins(model)]
    for volume, centre in model.appendage_volumes:
        forces.append(_volume_force(model, waves, centre, volume, 0.0))
    keel = model.yacht.keel
    for bulb in keel.bulbs if keel else ():  # a slender body of revolution carries its own volume of water
        forces.append(_volume_force(model, waves, model.locate(*bulb.centre), 0.0, bulb.volume))
    return forces


def _fin_force(model: StripModel, waves: Encounter, fin: Fin, transom_terms: bool) -> PointForce:
    """Thin-aerofoil theory: incidence at three quarters of the chord, lift at one quarter."""
    rate, speed = 1j * waves.frequency, np.broadcast_to(waves.speed, waves.frequency.shape)
    slope = np.zeros(6)  # of the displacement along x
    slope[[PITCH, YAW]] = -fin.normal[2], fin.normal[1]

    at_rest, index = waves.by_heading

    def inflow(chord_fraction: float) -> ComplexArray:
        """The water's own velocity across each strip, which her speed does not change."""
        x = fin.middle[0] + (0.5 - chord_fraction) * fin.chord
        return at_rest.orbital_velocity(x, fin.middle[1], fin.middle[2] + model.centre.imag) @ fin.normal

    x = float(fin.middle[0] @ fin.area / fin.area.sum())
    lift = 0.5 * model.density * fin.lift_slope * fin.area
    # Each term: what it goes as, its size on each band, and where along the chord it acts and senses the flow.
    terms: list[tuple[NDArray[np.inexact], FloatArray, float, float]]
    if fin.in_lines:
        terms = [(speed, lift * _unshed_share(model, fin, transom_terms), 0.5, 0.5)]
    else:  # the factor joins a plate of infinite span to a slender one on a wall
        mass = np.pi / 4.0 * model.density * fin.chord * fin.area / np.hypot(1.0, 1.0 / fin.aspect_ratio)
        terms = [(speed, lift, 0.25, 0.75), (rate, mass, 0.5, 0.5)]
    factors, matrices, excitation = [], [], np.zeros((*rate.shape, 6), dtype=complex)
    for factor, size, acts, senses in terms:
        levers = size[:, None] * fin.modes(acts)
        factors += [factor * rate, -factor * speed]
        matrices += [levers.T @ fin.modes(senses), np.outer(levers.sum(axis=0), slope)]
        excitation += factor[..., None] * (inflow(senses) @ levers)[index]
    impedance = np.stack(factors, axis=-1).reshape(rate.size, -1) @ np.reshape(matrices, (-1, 36))
    return PointForce(x, impedance.reshape(*rate.shape, 6, 6), excitation)


def _unshed_share(model: StripModel, fin: Fin, transom_terms: bool) -> float:
    """Where a long keel reaches the aftmost section, the transom terms already give that part of its lift."""
    keel = model.yacht.long_keel
    if keel is None or not transom_terms:
        return 1.0
    x = model.strips.section_x[0] + model.yacht.mass.centre[0]
    return float(1.0 - (np.interp(x, keel.x, keel.bottom_depth - keel.top_depth) / fin.span) ** 2)


def _volume_force(
    model: StripModel, waves: Encounter, centre: FloatArray, displaced: float, carried: float
) -> PointForce:
    """A small body that displaces one volume of water and carries another with it when it moves across x."""
    modes = np.column_stack([np.eye(3), np.cross(centre, np.eye(3))])
    x, y, z = centre[:, None]
    at_rest, index = waves.by_heading
    velocity = at_rest.orbital_velocity(x, y, z + model.centre.imag)[index, :, 0]
    rate, across = 1j * waves.frequency[..., None], np.array([0.0, carried, carried])
    force = model.density * velocity * (1j * waves.omega[:, None] * displaced + rate * across)
    impedance = np.zeros((6, 6), complex)
    if carried:
        impedance = rate[..., None] ** 2 * (model.density * modes.T * across @ modes)
    return PointForce(
        float(centre[0]), impedance, (force.reshape(-1, 3) @ modes).reshape(*force.shape[:2], 6)
    )
