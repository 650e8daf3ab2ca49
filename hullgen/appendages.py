"""Fins, bulbs and rudders with symmetric NACA four-digit sections."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.solid import Solid

Point = tuple[float, float, float]


class Appendage(Protocol):
    """Whatever is added to the lines and displaces water."""

    @property
    def solid(self) -> Solid: ...
    @property
    def wetted_area(self) -> float: ...


def naca_thickness(chord_fraction: FloatArray) -> FloatArray:
    """Return the thickness of a NACA 00xx section over its greatest (Jacobs, Ward & Pinkerton 1933)."""
    s = chord_fraction
    return 10.0 * (0.2969 * np.sqrt(s) - 0.1260 * s - 0.3516 * s**2 + 0.2843 * s**3 - 0.1015 * s**4)


def _chord_quadrature(count: int) -> tuple[FloatArray, FloatArray]:
    """Return Gauss points and weights along the chord, spaced to take the round nose exactly."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    root = (nodes + 1.0) / 2.0
    return root**2, root * weights


_CHORD, _WEIGHT = _chord_quadrature(10)
_THICKNESS = naca_thickness(_CHORD)
_OUTLINE = np.linspace(0.0, 1.0, 41) ** 2
_STRIPS = 12  # along a foil's span
_SIDES = 12  # of the polygon that stands for a bulb's section

SECTION_AREA = float(_THICKNESS @ _WEIGHT)  # over chord times thickness
SECTION_CENTRE = float(_THICKNESS * _CHORD @ _WEIGHT) / SECTION_AREA  # over the chord, from the nose
BULB_FULLNESS = float(_THICKNESS**2 @ _WEIGHT)  # a bulb's prismatic coefficient
BULB_CENTRE = float(_THICKNESS**2 * _CHORD @ _WEIGHT) / BULB_FULLNESS


@dataclass(frozen=True)
class Foil:
    """A trapezoidal fin or rudder blade, hanging from its root."""

    root_x: float  # m, leading edge
    root_z: float  # m
    span: float  # m
    root_chord: float  # m
    tip_chord: float  # m
    sweep: float = 0.0  # rad, of the quarter-chord line, tip aft
    thickness_ratio: float = 0.12
    root_y: float = 0.0  # m
    cant: float = 0.0  # rad, tip to port

    def __post_init__(self) -> None:
        if min(self.span, self.root_chord, self.thickness_ratio) <= 0.0 or self.tip_chord < 0.0:
            raise DesignError("A foil's span, chords and thickness must be positive.")

    @property
    def mean_chord(self) -> float:
        return (self.root_chord + self.tip_chord) / 2.0

    @property
    def area(self) -> float:
        """The plan area, one side, m2."""
        return self.span * self.mean_chord

    @property
    def wetted_area(self) -> float:
        """Twice the plan area, which is what the form factors of foils refer to."""
        return 2.0 * self.area

    @property
    def tip_z(self) -> float:
        return float(self.root_z - self.span * np.cos(self.cant))

    @property
    def mirrored(self) -> "Foil":
        """Its fellow on the other side."""
        return replace(self, root_y=-self.root_y, cant=-self.cant)

    def chord(self, span_fraction: FloatArray | float) -> FloatArray:
        return np.asarray(self.root_chord + (self.tip_chord - self.root_chord) * span_fraction)

    def point(self, span_fraction: FloatArray | float, chord_fraction: FloatArray | float) -> FloatArray:
        """Return x, y and z, along the first axis, of points on the foil's middle plane."""
        reach = self.span * span_fraction
        quarter_chord = self.root_x - self.root_chord / 4.0 - reach * np.tan(self.sweep)
        x = quarter_chord + (0.25 - chord_fraction) * self.chord(span_fraction)
        y, z = self.root_y + reach * np.sin(self.cant), self.root_z - reach * np.cos(self.cant)
        return np.array(np.broadcast_arrays(x, y, z))

    @property
    def volume(self) -> float:
        root, tip = self.root_chord, self.tip_chord
        return SECTION_AREA * self.thickness_ratio * self.span * (root**2 + root * tip + tip**2) / 3.0

    @property
    def centre(self) -> Point:
        """The centre of the volume."""
        return self._centroid(SECTION_CENTRE, chord_power=2)

    @property
    def area_centre(self) -> Point:
        return self._centroid(0.5, chord_power=1)

    def _centroid(self, chord_fraction: float, chord_power: int) -> Point:
        along = np.array([0.0, 0.5, 1.0])
        simpson = np.array([1.0, 4.0, 1.0]) * self.chord(along) ** chord_power
        x, y, z = self.point(along, chord_fraction) @ simpson / simpson.sum()
        return float(x), float(y), float(z)

    @property
    def outline(self) -> FloatArray:
        """The closed profile: rows x and z."""
        return self.point(np.array([0.0, 1.0, 1.0, 0.0, 0.0]), np.array([0.0, 0.0, 1.0, 1.0, 0.0]))[::2]

    @cached_property
    def solid(self) -> Solid:
        middle = (np.arange(_STRIPS)[:, None] + 0.5) / _STRIPS
        x, y, z = self.point(middle, _CHORD).reshape(3, -1)
        length = (self.chord(middle) * _WEIGHT).ravel()
        thickness = (self.chord(middle) * _THICKNESS).ravel()
        step = self.span / _STRIPS
        thickness *= self.volume / (step * (length @ thickness))
        across = thickness[:, None] * np.array([-0.5, 0.5, 0.5, -0.5])
        up = step * np.array([-0.5, -0.5, 0.5, 0.5])
        sin, cos = np.sin(self.cant), np.cos(self.cant)
        return Solid.of_prisms(
            x, length, y[:, None] + across * cos - up * sin, z[:, None] + across * sin + up * cos
        )


@dataclass(frozen=True)
class Bulb:
    """A NACA section turned about its chord, which lies fore and aft."""

    nose_x: float  # m
    axis_z: float  # m
    length: float  # m
    diameter: float  # m
    axis_y: float = 0.0  # m

    def __post_init__(self) -> None:
        if min(self.length, self.diameter) <= 0.0:
            raise DesignError("A bulb's length and diameter must be positive.")

    @property
    def volume(self) -> float:
        return BULB_FULLNESS * np.pi / 4.0 * self.diameter**2 * self.length

    @property
    def centre(self) -> Point:
        return self.nose_x - BULB_CENTRE * self.length, self.axis_y, self.axis_z

    @property
    def lateral_area(self) -> float:
        return SECTION_AREA * self.diameter * self.length

    @cached_property
    def wetted_area(self) -> float:
        radius = self.diameter / 2.0 * naca_thickness(_OUTLINE)
        slant = np.hypot(np.diff(_OUTLINE) * self.length, np.diff(radius))
        return float(np.pi * (radius[:-1] + radius[1:]) @ slant)

    @property
    def outline(self) -> FloatArray:
        """The closed profile: rows x and z."""
        x, radius = self.nose_x - self.length * _OUTLINE, self.diameter / 2.0 * naca_thickness(_OUTLINE)
        return np.array([np.r_[x, x[::-1]], self.axis_z + np.r_[radius, -radius[::-1]]])

    @cached_property
    def solid(self) -> Solid:
        step = 2.0 * np.pi / _SIDES
        angle = step * np.arange(_SIDES)
        radius = self.diameter / 2.0 * _THICKNESS[:, None] * np.sqrt(step / np.sin(step))  # keeps the area
        x = self.nose_x - self.length * _CHORD
        return Solid.of_prisms(
            x,
            self.length * _WEIGHT,
            self.axis_y + radius * np.cos(angle),
            self.axis_z + radius * np.sin(angle),
        )
