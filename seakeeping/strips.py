"""Where the sections are solved, and how their results are integrated along the hull."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.cubics import Cubic
from hullgen.hydrostatics import Hydrostatics

# Our choices.
_END_CLUSTERING = 0.5  # the end sections lie half as far apart as evenly spaced ones would
_INSET = 0.001  # of the length: a pointed end has no section to solve
_LEAST_STRIPS = 100
_RUN = 10  # strips


@dataclass(frozen=True, eq=False)
class Strips:
    """Narrow, equal strips along the wet length. Here x is measured from G.

    What varies slowly is found at a few sections and splined to the strips; the phase of the wave, which
    can vary fast, is taken at each strip. So short waves do not alias with the spacing of the sections.
    """

    aft: float
    fore: float
    sections: int

    @cached_property
    def section_x(self) -> FloatArray:
        even = np.linspace(0.0, 1.0, self.sections)
        share = even - _END_CLUSTERING * np.sin(2.0 * np.pi * even) / (2.0 * np.pi)
        return self.aft + (self.fore - self.aft) * share.clip(_INSET, 1.0 - _INSET)

    @cached_property
    def edges(self) -> FloatArray:
        return np.linspace(self.aft, self.fore, max(_LEAST_STRIPS, 2 * self.sections) + 1)

    @property
    def x(self) -> FloatArray:
        return (self.edges[:-1] + self.edges[1:]) / 2.0

    @property
    def width(self) -> float:
        return float(self.edges[1] - self.edges[0])

    @cached_property
    def _spline(self) -> Cubic:
        return Cubic.spline(self.section_x, np.eye(self.sections), ("natural", "natural"))

    @cached_property
    def to_strips(self) -> FloatArray:
        """The matrix (section, strip) that carries sectional values to the middles of the strips."""
        return self._spline(self.x).T

    @cached_property
    def to_edges(self) -> FloatArray:
        """The matrix (section, edge); the two ends take the end sections' own values."""
        return self._spline(self.edges.clip(*self.section_x[[0, -1]])).T

    @cached_property
    def weights(self) -> FloatArray:
        """Shaped (3, section): the integrals of a sectional value times 1, x and x squared."""
        return self.width * self.x ** np.arange(3)[:, None] @ self.to_strips.T

    def wave_phase(self, along: FloatArray) -> ComplexArray:
        """Return each strip's mean of exp(-i k x cos(heading)), given k cos(heading); shaped (..., strip)."""
        # The strips are equal, so the phases of one short run and of the runs' starts make all the rest.
        along, x = along[..., None], self.x
        starts = np.exp(-1j * along * x[::_RUN]) * np.sinc(along * self.width / (2.0 * np.pi))
        phase: ComplexArray = starts[..., None] * np.exp(-1j * along * (x[:_RUN] - x[0]))[..., None, :]
        return phase.reshape(*along.shape[:-1], -1)[..., : x.size]


def wet_extent(afloat: Hydrostatics) -> tuple[float, float]:
    """Return the x of the ends of what is under water: the waterline, and a bulb that reaches beyond it."""
    x, wet = afloat.section_x, np.flatnonzero(afloat.section_area > 1e-9 * afloat.max_section_area)
    beyond = afloat.section_beam <= 1e-9 * afloat.bwl
    aft = x[max(wet[0] - 1, 0)] if beyond[wet[0]] else afloat.waterline_aft
    fore = x[min(wet[-1] + 1, x.size - 1)] if beyond[wet[-1]] else afloat.waterline_fore
    return float(aft), float(fore)
