"""Mean added resistance in regular waves, per amplitude squared."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from seakeeping.encounter import Encounter
from seakeeping.hull_forces import HullForces
from seakeeping.special import scaled_bessel
from seakeeping.strip_model import StripModel
from seakeeping.transfer import HEAVE, PITCH, ROLL


@dataclass(frozen=True, eq=False)
class AddedResistance:
    """The resistance that pays for the waves she radiates (Gerritsma & Beukelman 1972), and for reflection.

    Each strip spends (b33 - U da33/dx) |V|^2, with V its vertical velocity through the water.

    The method sends all of that energy out sideways, which holds when she meets the waves at speed. At
    rest and in following seas it runs on with the incident wave and takes its momentum along; left
    uncorrected, a shallow hull would meet many times the force of a wall of her beam. That momentum is
    the energy times the wavenumber of V along x, as in Maruo's (1960) far-field formula. We take it off
    in the share (k / k_e)^2, at most 1, with k_e the wavenumber at the encounter frequency. In short
    waves that share is gone as soon as she gathers way, so what is still sent sideways is also limited to
    the waves that she meets, and so is the resistance of those that she overtakes. The share and the limit are
    our assumptions; the "published" form has neither.
    """

    forces: HullForces

    @cached_property
    def _integrals(self) -> tuple[FloatArray, ComplexArray, FloatArray]:
        """Integrate the damping along x, times: two shapes of motion; a shape and the wave; the wave squared.

        The shapes, which are the first axes, are the rise of the strips in heave, pitch and roll. V is their sum, less
        the wave.
        """
        forces, model, waves = self.forces, self.forces.model, self.forces.waves
        strips, cells = model.strips, waves.frequency.shape
        mass = forces.at_encounter(model.density * model.table.complex_mass[:, :, 1, 1]).reshape(
            -1, strips.sections
        )
        at_edges = strips.to_edges.copy()
        at_edges[:, -1] = 0.0  # a blunt bow gives the water its whole added mass at once
        if not forces.transom_terms:
            at_edges[:, 0] = 0.0
        frequency, speed = (
            np.broadcast_to(each, cells).reshape(-1, 1) for each in (waves.frequency, waves.speed)
        )
        to_damping = np.vstack([-strips.width * strips.to_strips, -np.diff(at_edges)])
        damping = np.hstack([frequency * mass.imag, speed * mass.real]) @ to_damping
        shapes = np.column_stack(
            [np.ones_like(strips.x), -strips.x, _waterline_middles(model) @ strips.to_strips]
        )
        pairs = (shapes[:, :, None] * shapes[:, None]).reshape(-1, 9)
        bottom = 1j * waves.omega[:, None] * forces.sections.bottom_wave
        wave = (bottom.reshape(-1, strips.sections) @ strips.to_strips).reshape(
            forces.phase.shape
        ) * forces.phase
        index = waves.by_heading[1]
        real, imaginary, squared = (
            np.multiply(part[index].reshape(damping.shape), damping)
            for part in (wave.real.copy(), wave.imag.copy(), np.abs(wave) ** 2)
        )
        of_wave: ComplexArray = np.add(shapes.T @ real.T, 1j * (shapes.T @ imaginary.T))
        return (
            (pairs.T @ damping.T).reshape(3, 3, *cells),
            of_wave.reshape(3, *cells),
            squared.sum(axis=1).reshape(cells),
        )

    @cached_property
    def _reflected(self) -> FloatArray:
        return reflected_resistance(self.forces.model, self.forces.waves)

    @cached_property
    def _momentum_met(self) -> FloatArray:
        """The force of turning aside all the waves that she can reach, N/m2.

        Every strip sees the wave undiminished, so together they can scatter more than ever comes to her. That
        is the energy above her draft that crosses her waterline, taken as an ellipse, and the width of 1 / k
        from which any heaving body can draw, as a point absorber does.
        """
        model, waves = self.forces.model, self.forces.waves
        group = 0.5 * GRAVITY / waves.omega
        ahead, abeam = group * np.cos(waves.heading) - waves.speed, group * np.sin(waves.heading)
        crossing = np.hypot(model.yacht.hydrostatics.bwl * ahead, model.length * abeam)
        swept = -np.expm1(-2.0 * waves.wavenumber * model.yacht.canoe.draft) * crossing
        swept += np.hypot(ahead, abeam) / waves.wavenumber
        return 0.5 * model.density * GRAVITY * swept * np.abs(waves.along) / waves.omega

    def __call__(self, motions: ComplexArray) -> FloatArray:
        """Return the mean force, N/m2, for motions shaped (course, frequency, 6)."""
        waves, (of_shapes, of_wave, wave_squared) = self.forces.waves, self._integrals
        pitch = motions[..., PITCH]
        rise = 1j * waves.frequency * np.moveaxis(motions, -1, 0)[[HEAVE, PITCH, ROLL]]
        rise[0] += waves.speed * pitch
        force = (of_shapes * rise).sum(axis=1) - of_wave  # the damping times V, in each shape
        rise = rise.conj()
        work, per_work = (force * rise).real.sum(axis=0), -waves.along / (2.0 * waves.frequency)
        radiated = per_work * (work - (of_wave * rise).real.sum(axis=0) + wave_squared).clip(0.0)
        if self.forces.model.added_resistance == "corrected":
            net = per_work * work + (pitch * force[0].conj()).real / 2.0
            share = (waves.omega / np.maximum(waves.frequency, waves.omega)) ** 2
            radiated = net + (1.0 - share * share) * np.minimum(radiated - net, self._momentum_met)
            radiated = np.where(waves.frequency < 0.0, np.minimum(radiated, self._momentum_met), radiated)
        # Where the frequency is held, this passes through zero as she comes to keep pace with the wave.
        return radiated * waves.true_frequency / waves.frequency + self._reflected


def _waterline_middles(model: StripModel) -> FloatArray:
    """Return how far to port of G each section's bottom is centred."""
    bottom = np.maximum(-model.boundary.normals.imag, 0.0)
    across = model.boundary.points.real - model.centre.real
    return (across * bottom).sum(axis=1) / np.maximum(bottom.sum(axis=1), 1e-300)


def reflected_resistance(model: StripModel, waves: Encounter) -> FloatArray:
    """Return the push of short waves that the waterline reflects, which strips do not feel.

    This is Faltinsen's (1980) asymptote, reduced by the share of the wave that passes under a wall of her
    draft (Ursell 1947; Fujii & Takahashi 1975). A metre of lit waterline gives
    c n (c + 2 w U n / g), with c the cosine between the waves' approach and its normal, and n that normal's
    forward part: the ITTC's form for all headings. Where the bracket is negative she outruns the waves' energy;
    abaft the beam we fade that part out, so that waves which cannot reach her stern do not hold her back.
    """
    lines = [
        (x, each.waterlines) for x, each in zip(model.strips.section_x, model.contours, strict=True) if each
    ]
    starboard = [complex(x, spans[0][0]) for x, spans in lines if spans]
    port = [complex(x, spans[-1][1]) for x, spans in lines if spans]
    edges = np.diff([*starboard, *port[::-1], starboard[0]])
    normals = -1j * edges[edges != 0.0]  # outward, times the length
    facing = np.maximum(-(normals * np.exp(-1j * waves.heading)).real, 0.0) / np.abs(normals)
    forward = normals.real / np.abs(normals)
    pace = 2.0 * waves.omega * waves.speed / GRAVITY
    bluntness = (facing**2 @ normals.real)[:, None] + pace * (facing @ (forward * normals.real))[:, None]
    astern = np.flatnonzero((np.cos(waves.heading[:, 0]) > 0.0) & (waves.speed[:, 0] > 0.0))
    run = forward < 0.0
    lit = facing[astern][:, run]
    outrun = np.minimum(lit[:, None] + pace[astern, :, None] * forward[run], 0.0)
    bluntness[astern] -= np.cos(waves.heading[astern]) ** 2 * np.vecdot(
        outrun, (lit * normals.real[run])[:, None]
    )

    depth = waves.wavenumber * model.yacht.canoe.draft
    i1, k1 = scaled_bessel(depth)
    reflected = 1.0 / (1.0 + (k1 / (np.pi * i1)) ** 2 * np.exp(-4.0 * depth))
    return 0.5 * model.density * GRAVITY * reflected * bluntness
