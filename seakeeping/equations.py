"""The coupled equations of all six motions, and their solution."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from hullgen.arrays import BoolArray, ComplexArray, FloatArray, IntArray
from hullgen.errors import DesignError
from seakeeping.added_resistance import AddedResistance
from seakeeping.elimination import eliminate
from seakeeping.encounter import Encounter
from seakeeping.fins import PointForce, appendage_forces
from seakeeping.haskind import damping_correction
from seakeeping.hull_forces import HullForces
from seakeeping.roll_damping import Damper, RollDamping
from seakeeping.sail_damping import Sails, sail_force
from seakeeping.strip_model import StripModel
from seakeeping.transfer import HEAVE, PITCH, ROLL, SURGE, SWAY, YAW, Status, TransferFunctions, WaveLoads
from seakeeping.wave_loads import wave_loads

_BLOCK = 1600  # systems that are solved at once: about what the processor's cache holds
_ROLL_ITERATIONS = 40  # each at least halves the error in the logarithm of the amplitude
_ROLL_TOLERANCE = 1e-6
_ROLL_DAMPING: WeakKeyDictionary[StripModel, RollDamping] = WeakKeyDictionary()  # found once for each model


@dataclass(frozen=True, eq=False)
class MotionEquations:
    """The equations for some courses and waves.

    Viscous damping changes one coefficient, so they are factorised once without it and corrected for
    any amplitude of roll by the Sherman-Morrison formula.

    A roll amplitude (rad) and frequency (rad/s) broadcast to (..., frequency). Without a frequency,
    each wave's own encounter frequency is used.
    """

    shape: tuple[int, ...]  # of the courses
    hull: HullForces
    others: tuple[PointForce, ...]
    viscous: Damper | None
    resistance: AddedResistance

    @cached_property
    def _system(self) -> tuple[ComplexArray, ComplexArray]:
        """Return the impedance without viscous damping, and the wave's force, by (course, frequency)."""
        model, frequency = self.hull.model, self.hull.waves.frequency
        impedance = self.hull.impedance.copy()
        impedance.real += model.stiffness - frequency[..., None, None] ** 2 * model.rigid_mass
        force = self.hull.excitation.astype(complex)
        for other in self.others:
            if other.impedance.ndim > 2 or other.impedance.any():
                impedance += other.impedance
            force += other.excitation
        return impedance, force

    @cached_property
    def _inviscid(self) -> ComplexArray:
        """The motions caused by the wave, and by a unit rolling moment: (course, frequency, 6, 2)."""
        impedance, force = self._system
        forces = np.zeros((*force.shape, 2), dtype=complex)
        forces[..., 0], forces[..., ROLL, 1] = force, 1.0
        return np.linalg.solve(impedance, forces).astype(complex, copy=False)

    @cached_property
    def _rows(self) -> NDArray[np.complex64]:
        """The same as rows of impedance and force, shaped (6, 7, course, frequency).

        They serve tables of many sails, for which single precision is ample.
        """
        impedance, force = self._system
        rows = np.empty((6, 7, *force.shape[:2]), dtype=np.complex64)
        rows[:, :6], rows[:, 6] = impedance.transpose(2, 3, 0, 1), force.transpose(2, 0, 1)
        return rows

    def _viscous_damping(self, courses: IntArray, roll_amplitude: FloatArray | float) -> FloatArray:
        waves = self.hull.waves
        if self.viscous is None:
            return np.zeros((courses.size, 1))
        return self.viscous(
            waves.speed[courses], np.abs(waves.frequency[courses]), np.asarray(roll_amplitude)
        )

    def _damped(self, courses: IntArray, damping: FloatArray, viscous: FloatArray) -> ComplexArray:
        """Return the motions on flattened courses, with further damping by (course, 6, 6) and in roll."""
        frequency, further = self.hull.waves.frequency[courses].astype(np.float32), damping.astype(np.float32)
        motions, step = np.empty((*frequency.shape, 6), dtype=complex), max(_BLOCK // frequency.shape[1], 1)
        for first in range(0, courses.size, step):
            block = slice(first, first + step)
            rows = self._rows.take(courses[block], axis=2)
            rows.imag[:, :6] += further[block].transpose(1, 2, 0)[..., None] * frequency[block]
            rows.imag[ROLL, ROLL] += viscous[block] * frequency[block]
            motions[block] = eliminate(rows.reshape(6, 7, -1)).T.reshape(*rows.shape[2:], 6)
        return motions

    def solve_with_each(self, dampings: FloatArray, roll_amplitude: float) -> Iterator[TransferFunctions]:
        """Yield the responses on all courses with each of some further 6 by 6 damping matrices in turn."""
        courses = np.arange(self.hull.waves.speed.size)
        viscous = self._viscous_damping(courses, roll_amplitude)
        for damping in dampings:
            yield self._responses(
                self._damped(courses, np.broadcast_to(damping, (courses.size, 6, 6)), viscous)
            )

    def solve_some(
        self, courses: IntArray, damping: FloatArray, roll_amplitude: FloatArray
    ) -> TransferFunctions:
        """Return the motions on a list of the flattened courses, each with a further damping matrix.

        A course may appear many times. The added resistance is not worked out.
        """
        waves, viscous = self.hull.waves, self._viscous_damping(courses, roll_amplitude[:, None])
        motions = self._bridged(self._damped(courses, damping, viscous), courses)
        failed = _failed(motions)
        return TransferFunctions(
            speed=waves.speed[courses, 0],
            heading=waves.heading[courses, 0],
            omega=waves.omega,
            encounter=waves.true_frequency[courses],
            motions=motions,
            added_resistance=np.full(failed.shape, np.nan),
            status=np.where(failed, Status.FAILED, self._status[courses]),
            depth=waves.depth,
        )

    @cached_property
    def _on_still_wave(self) -> tuple[FloatArray, ComplexArray]:
        """Return the share of the solved motions, and what is added to it as she comes to keep pace with the wave.

        The equations are held at one frequency for waves that overtake her and at another for those that she
        overtakes, so their solutions do not meet. Both are led to the one state between them: her buoyancy
        balances the pressure of a wave that stands still. Surge, sway and yaw keep the held frequency.
        """
        model, waves, force = self.hull.model, self.hull.waves, self.hull.froude_krylov
        restored, free = [HEAVE, ROLL, PITCH], [SURGE, SWAY, YAW]
        still = np.empty_like(force)
        still[..., restored] = force[..., restored] @ np.linalg.inv(model.stiffness[restored][:, restored]).T
        still[..., free] = -force[..., free] / (waves.frequency[..., None] ** 2 * model.inertia[free, free])
        share = (waves.true_frequency / waves.frequency)[..., None]
        return share, (1.0 - share) * still

    def _bridged(self, motions: ComplexArray, courses: IntArray | slice = slice(None)) -> ComplexArray:
        share, rest = self._on_still_wave
        bridged: ComplexArray = share[courses] * motions
        bridged += rest[courses]
        return bridged

    @cached_property
    def _status(self) -> IntArray:
        return self.hull.waves.status(self.hull.model.length)

    def _flat(self, values: FloatArray | float) -> FloatArray:
        count = self.hull.waves.omega.size
        return np.broadcast_to(values, (*self.shape, count)).reshape(-1, count)

    def _shaped(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(*self.shape, *values.shape[1:])

    def _viscous_moment(
        self, amplitude: FloatArray | float, frequency: FloatArray | float | None
    ) -> ComplexArray:
        waves = self.hull.waves
        if self.viscous is None:
            return np.zeros(waves.frequency.shape, dtype=complex)
        rolling = np.abs(waves.frequency) if frequency is None else self._flat(frequency)
        impedance = 1j * waves.frequency * self.viscous(waves.speed, rolling, self._flat(amplitude))
        free, compliance = self._inviscid[..., ROLL, 0], self._inviscid[..., ROLL, 1]
        return -impedance * free / (1.0 + impedance * compliance)

    def roll(
        self, roll_amplitude: FloatArray | float = 0.0, roll_frequency: FloatArray | float | None = None
    ) -> ComplexArray:
        """Return the transfer function of roll alone, rad/m, which is cheap enough to iterate on."""
        moment = self._viscous_moment(roll_amplitude, roll_frequency)
        return self._shaped(self._inviscid[..., ROLL, 0] + moment * self._inviscid[..., ROLL, 1])

    def regular_roll_amplitude(self, wave_amplitude: FloatArray | float) -> FloatArray:
        """Return the roll, rad, at which damping and response agree in regular waves of this amplitude (m)."""
        amplitude = wave_amplitude * np.abs(self.roll())
        for _ in range(_ROLL_ITERATIONS if self.viscous else 0):
            last, amplitude = amplitude, np.sqrt(amplitude * wave_amplitude * np.abs(self.roll(amplitude)))
            if not np.any(np.abs(amplitude - last) > _ROLL_TOLERANCE * last + 1e-12):
                break
        return amplitude

    def solve(
        self,
        roll_amplitude: FloatArray | float = 0.0,
        roll_frequency: FloatArray | float | None = None,
        loads: bool = False,
    ) -> TransferFunctions:
        """Return all responses; `loads` adds shear and bending."""
        moment = self._viscous_moment(roll_amplitude, roll_frequency)
        return self._responses(self._inviscid[..., 0] + moment[..., None] * self._inviscid[..., 1], loads)

    def _responses(self, motions: ComplexArray, loads: bool = False) -> TransferFunctions:
        waves = self.hull.waves
        failed = _failed(motions)
        motions[failed] = np.nan
        cuts = None
        if loads:
            flat = wave_loads(self.hull, self.others, motions)
            cuts = WaveLoads(flat.x, self._shaped(flat.shear), self._shaped(flat.bending))
        return TransferFunctions(
            speed=waves.speed.reshape(self.shape),
            heading=waves.heading.reshape(self.shape),
            omega=waves.omega,
            encounter=self._shaped(waves.true_frequency),
            motions=self._shaped(self._bridged(motions)),
            added_resistance=self._shaped(self.resistance(motions)),
            status=self._shaped(np.where(failed, Status.FAILED, self._status)),
            loads=cuts,
            depth=waves.depth,
        )


def _failed(motions: ComplexArray) -> BoolArray:
    return ~np.isfinite(motions.view(float) @ np.ones(12))


def motion_equations(
    model: StripModel,
    speed: FloatArray | float,
    heading: FloatArray | float,
    omega: FloatArray,
    *,
    transom_terms: bool = True,
    viscous_damping: bool = True,
    sails: Sails | None = None,
    depth: float = np.inf,
) -> MotionEquations:
    """Set up the equations for waves of frequency `omega` (rad/s) on some courses.

    Speed (m/s) and heading (rad; pi is head seas) broadcast together to the shape of the courses. A finite
    `depth` (m) is for a yacht at rest: it shapes the wave that comes to her, but not those that she makes.
    """
    speeds, headings = np.broadcast_arrays(np.asarray(speed, dtype=float), np.asarray(heading, dtype=float))
    omega = np.array(omega, dtype=float, ndmin=1)
    if not np.all(np.isfinite(headings) & np.isfinite(speeds) & (speeds >= 0.0)):
        raise DesignError("Speeds and headings must be finite, and no speed may be negative.")
    if omega.ndim != 1 or not np.all(np.isfinite(omega) & (omega > 0.0)):
        raise DesignError("The wave frequencies must be a list of positive numbers.")
    if depth != np.inf and (speeds.any() or not depth > model.yacht.draft):
        raise DesignError(
            f"A depth is for a yacht at rest, and must be more than her draft of {model.yacht.draft:.2f} m."
        )
    waves = Encounter(speeds.reshape(-1, 1), headings.reshape(-1, 1), omega, depth)
    hull = HullForces(model, waves, transom_terms)
    others = appendage_forces(model, waves, transom_terms) + damping_correction(hull)
    if sails is not None:
        others.append(sail_force(model, waves, sails, speeds.shape))
    if viscous_damping and model not in _ROLL_DAMPING:
        _ROLL_DAMPING[model] = RollDamping.of(model)
    viscous = _ROLL_DAMPING[model] if viscous_damping else None
    return MotionEquations(speeds.shape, hull, tuple(others), viscous, AddedResistance(hull))
