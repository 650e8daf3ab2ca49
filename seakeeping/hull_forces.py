"""The forces of the water on the hull by the strip theory of Salvesen, Tuck & Faltinsen (1970).

Their coefficients, for all modes and for asymmetric sections alike, come from one statement. A strip
holds the fluid momentum m V - q, where m = a - i b / w is its complex added mass, V = (i w - U d/dx) of its
displacement, and q is the momentum of the diffracted wave. The force on it is -(i w - U d/dx)(m V - q).
Integrating by parts leaves the momentum that is shed at the aftmost section: the transom terms.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from seakeeping.encounter import Encounter
from seakeeping.section_waves import SectionWaves, section_waves
from seakeeping.sections.table import interpolate
from seakeeping.strip_model import AT_G, PER_METRE, StripModel
from seakeeping.transfer import SURGE


@dataclass(frozen=True, eq=False)
class HullForces:
    """Arrays are shaped (course, frequency, ...)."""

    model: StripModel
    waves: Encounter
    transom_terms: bool

    @cached_property
    def _weights(self) -> FloatArray:
        return self.model.table.weights(self.waves.frequency)

    def at_encounter(self, table: ComplexArray) -> ComplexArray:
        """Read values that are tabulated on the sections' frequency grid."""
        return interpolate(table, self._weights, self.waves.frequency)

    @cached_property
    def phase(self) -> ComplexArray:
        """The wave's phase at each strip, for the headings of `Encounter.by_heading`."""
        return self.model.strips.wave_phase(self.waves.by_heading[0].along)

    @cached_property
    def impedance(self) -> ComplexArray:
        """-w^2 A + i w B, shaped (course, frequency, 6, 6)."""
        model = self.model
        mass = model.density * model.table.complex_mass
        plain, first, second = np.einsum("ns,gsij->ngij", model.strips.weights, mass)
        at_rest = AT_G.T @ (plain @ AT_G + first @ PER_METRE)
        at_rest += PER_METRE.T @ (first @ AT_G + second @ PER_METRE)
        by_speed = PER_METRE.T @ plain @ AT_G - AT_G.T @ plain @ PER_METRE
        by_square = PER_METRE.T @ plain @ PER_METRE
        if self.transom_terms:
            aft = AT_G + model.strips.aft * PER_METRE
            by_speed = by_speed + aft.T @ mass[:, 0] @ aft
            by_square = by_square + aft.T @ mass[:, 0] @ PER_METRE
        rate, speed = 1j * self.waves.frequency[..., None, None], self.waves.speed[..., None, None]
        total = self.at_encounter(at_rest)
        total *= rate**2
        for table, factor in ((by_speed, rate * speed), (by_square, -(speed**2))) if speed.any() else ():
            term = self.at_encounter(table)
            term *= factor
            total += term
        return total

    @cached_property
    def _wave_weights(self) -> ComplexArray:
        """What integrates a sectional value along her in phase, and its moment: (heading, frequency, 2, section)."""
        strips = self.model.strips
        levers = strips.width * strips.x ** np.arange(2)[:, None]
        flat = self.phase.reshape(-1, strips.x.size)
        weights = flat @ (levers[:, None] * strips.to_strips).reshape(-1, strips.x.size).T
        return weights.reshape(*self.phase.shape[:2], 2, strips.sections)

    @cached_property
    def froude_krylov(self) -> ComplexArray:
        """The force and moment about G of the undisturbed wave's pressure."""
        pressure, moment = np.moveaxis(self._wave_weights @ self.sections.pressure, -2, 0)
        return (pressure + moment @ (AT_G.T @ PER_METRE))[self.waves.by_heading[1]]

    @cached_property
    def excitation(self) -> ComplexArray:
        """The force and moment of a unit wave about G."""
        strips, waves = self.model.strips, self.waves
        rate, speed = 1j * waves.frequency[..., None], waves.speed[..., None]
        weights = self._wave_weights[waves.by_heading[1]]
        momentum, momentum_moment = np.moveaxis(weights @ self.sections.diffraction, -2, 0)
        force, moment = rate * momentum, rate * momentum_moment + speed * momentum
        if self.transom_terms:
            shed = (
                speed * self.sections.diffraction[:, :, 0] * np.exp(-1j * waves.along * strips.aft)[..., None]
            )
            force, moment = force + shed, moment + strips.aft * shed
        diffracted = np.concatenate([force, moment], axis=-1).reshape(-1, 6) @ np.vstack([AT_G, PER_METRE])
        total = self.froude_krylov + diffracted.reshape(*waves.frequency.shape, 6)
        total[..., SURGE] *= 1.0 + self.model.surge_mass_ratio * waves.frequency / waves.omega
        return total

    @cached_property
    def sections(self) -> SectionWaves:
        return section_waves(self.model, self.waves, self._weights)
