"""What an oblique wave does to each section. The wave's phase along x is left out."""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from seakeeping.encounter import Encounter
from seakeeping.sections.flow import Boundary
from seakeeping.sections.table import read_integrals
from seakeeping.strip_model import StripModel
from seakeeping.transfer import PITCH, ROLL, SURGE, YAW

_MIRROR = np.array([-1.0, 1.0, -1.0])  # of sway, heave and roll
_BLOCK = 50_000  # panels times frequencies that are worked on at once: about what the processor's cache holds


@dataclass(frozen=True, eq=False)
class SectionWaves:
    """Per metre of length and of wave amplitude, shaped (course, frequency, section, ...).

    Her speed changes only the diffraction, so the others are given for the headings of `Encounter.by_heading`.
    """

    pressure: ComplexArray  # (..., 6): Froude-Krylov force and moment, about the section's point abreast of G
    diffraction: ComplexArray  # (..., 3): the diffracted wave's momentum in sway, heave and roll
    bottom_wave: ComplexArray  # the elevation, decayed to the section's bottom and averaged across it


def section_waves(model: StripModel, waves: Encounter, weights: FloatArray) -> SectionWaves:
    """Integrate the wave over every section. `weights` read the sections' table at the encounter frequency.

    Diffraction follows from the radiation potentials by Green's theorem. Courses on which the wave crosses the
    section alike share the integrals, at every frequency of the table. A wave from the other side is the complex
    conjugate, and on an upright hull its integrals are the mirror image too.
    """
    sines, index = np.unique(np.sin(waves.heading[:, 0]).round(14), return_inverse=True)
    real, solved, sections = model.boundary, model.table.boundary, model.strips.sections
    is_symmetric = not (model.heel or model.centre.real)
    integrals = np.empty((sines.size, waves.omega.size, sections, 7), dtype=complex)
    diffraction = np.empty((*waves.frequency.shape, sections, 3), dtype=complex)
    step = max(_BLOCK // real.points.size, 1)
    for first in range(0, waves.omega.size, step):
        block = slice(first, first + step)
        k = waves.wavenumber[block]
        kernels = _pressure_kernels(real, model.centre, waves, block)
        level, upward = waves.decay(solved.points.imag, block)
        level, upward = level * solved.normals.real, upward * solved.normals.imag
        for sine in np.unique(np.abs(sines)):
            phase = _phase_across(real, model.centre, k * sine)
            parts = phase.view(float).reshape(*phase.shape, 2)  # real kernels need no complex product
            pressed = (kernels @ parts).view(complex)[..., 0]
            integrals[sines == -sine, block], integrals[sines == sine, block] = pressed.conj(), pressed
            if model.method != "frank":
                phase = _phase_across(solved, model.centre, k * sine)
            flux = phase * (upward - 1j * sine * level)
            courses = np.abs(sines[index]) == sine
            # Where she overtakes the wave, the potentials are the complex conjugates.
            shares, overtaking = weights[courses, block], waves.frequency[courses, block] < 0.0
            turned = overtaking != (sines[index[courses], None] < 0.0)
            found = read_integrals(model.table.integrate(flux), shares)
            if is_symmetric:
                found[turned] *= _MIRROR
            elif sine and turned.any():
                some = turned.any(axis=1)
                found[turned] = read_integrals(model.table.integrate(flux.conj()), shares[some])[turned[some]]
            found[overtaking] = found[overtaking].conj()
            diffraction[courses, block] = found
    diffraction *= -1j * model.density * waves.orbit[:, None, None]

    pressure: ComplexArray = np.multiply(model.density * GRAVITY, integrals[..., :6])
    # The wave's slope acts on the part of the roll stiffness that the panels miss, too.
    missed = model.roll_stiffness_correction / (model.strips.weights[0] @ real.area)
    pressure[..., ROLL] -= 1j * missed * np.outer(sines, waves.wavenumber)[..., None] * integrals[..., SURGE]
    at_rest = waves.by_heading[0]
    index = np.searchsorted(sines, np.sin(at_rest.heading[:, 0]).round(14))
    pressure = pressure[index]
    pressure *= np.where(np.isin(np.arange(6), (SURGE, PITCH, YAW)), 1j * at_rest.along[..., None, None], 1.0)
    return SectionWaves(pressure, diffraction, integrals[index, :, :, 6])


def _phase_across(boundary: Boundary, centre: complex, across: FloatArray) -> ComplexArray:
    angle = across[:, None, None] * (centre.real - boundary.points.real)
    phase = np.empty(angle.shape, dtype=complex)
    np.cos(angle, out=phase.real)
    np.sin(angle, out=phase.imag)
    return phase


def _pressure_kernels(boundary: Boundary, centre: complex, waves: Encounter, block: slice) -> FloatArray:
    """Return what multiplies the wave's phase at each panel, shaped (frequency, section, 7, panel).

    The first six give the Froude-Krylov force and moment. Surge, and its share of pitch and yaw, is the
    gradient of pressure along x integrated over the section's area. The seventh gives the mean over the bottom.
    """
    k, z, upward = waves.wavenumber[block, None, None], boundary.points.imag, boundary.normals.imag
    (decay, rising), at_surface = waves.decay(z, block), np.tanh(k * waves.depth)
    column = (rising - at_surface) / k  # the integral of the decay, from the surface down to the panel
    area = column * upward
    height = ((z * rising - (decay - 1.0) / k) / k - centre.imag * column) * upward
    bottom = np.maximum(-upward, 0.0)
    bottom /= np.maximum(bottom.sum(axis=1, keepdims=True), 1e-300)
    sway, heave, roll = -np.moveaxis(boundary.modes(centre), -2, 0)[:, None] * decay
    across = boundary.points.real - centre.real
    return np.stack([area, sway, heave, roll, height, -across * area, bottom * rising / at_surface], axis=-2)
