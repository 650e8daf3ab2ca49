"""The regular waves that a yacht meets on a list of courses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray, IntArray
from hullgen.water import GRAVITY
from seakeeping.transfer import Status

# Nothing restores surge, sway and yaw, so they grow without bound as she comes to keep pace with the wave.
# Below this share of the wave's own frequency the equations are held, and her motions pass over into those of
# a yacht that sits still on the wave. The share is our assumption.
LEAST_ENCOUNTER = 0.25

# Surf-riding is a risk above this Froude number along the waves' travel, within this angle of the stern
# (IMO MSC.1/Circ.1228, 4.2.1). The range of wave length over waterline length is our assumption.
SURFING_FROUDE = 0.3
SURFING_ANGLE = np.radians(45.0)
SURFING_WAVES = (0.75, 3.0)


def wavenumber(omega: FloatArray, depth: float = np.inf) -> FloatArray:
    """Return k in rad/m from omega^2 = g k tanh(k depth), by Newton's method from Eckart's estimate."""
    deep = omega**2 / GRAVITY
    if np.isinf(depth):
        return deep
    k = deep / np.sqrt(np.tanh(deep * depth))
    for _ in range(4):
        tanh = np.tanh(k * depth)
        k = k - (k * tanh - deep) / (tanh + k * depth * (1.0 - tanh**2))
    return k


@dataclass(frozen=True, eq=False)
class Encounter:
    """Every wave on every course. Derived arrays are shaped (course, frequency) or broadcast to it."""

    speed: FloatArray  # (course, 1), m/s
    heading: FloatArray  # (course, 1), rad
    omega: FloatArray  # (frequency,), rad/s
    depth: float = np.inf  # m

    @cached_property
    def wavenumber(self) -> FloatArray:
        return wavenumber(self.omega, self.depth)

    @cached_property
    def orbit(self) -> FloatArray:
        """The water's level speed at the surface, per metre of amplitude: omega / tanh(k depth)."""
        return GRAVITY * self.wavenumber / self.omega

    def decay(self, height: FloatArray | float, block: slice = slice(None)) -> tuple[FloatArray, FloatArray]:
        """Return cosh and sinh of k (height + depth), over cosh(k depth), shaped (frequency, ...).

        The first is the wave's pressure and level velocity at (negative) heights, and the second its upward one.
        """
        k = self.wavenumber[block].reshape(-1, *[1] * np.ndim(height))
        direct = np.exp(k * height)
        if np.isinf(self.depth):
            return direct, direct
        image, scale = np.exp(-k * (height + 2.0 * self.depth)), 1.0 + np.exp(-2.0 * k * self.depth)
        return (direct + image) / scale, (direct - image) / scale

    @cached_property
    def along(self) -> FloatArray:
        """The wavenumber along x."""
        return self.wavenumber * np.cos(self.heading)

    @cached_property
    def across(self) -> FloatArray:
        """The wavenumber along y."""
        return self.wavenumber * np.sin(self.heading)

    @cached_property
    def by_heading(self) -> tuple["Encounter", IntArray]:
        """The same waves at rest, on each heading once, and which of those each course has."""
        headings, index = np.unique(self.heading[:, 0], return_inverse=True)
        return Encounter(np.zeros((headings.size, 1)), headings[:, None], self.omega, self.depth), index

    @cached_property
    def true_frequency(self) -> FloatArray:
        return self.omega - self.along * self.speed

    @cached_property
    def frequency(self) -> FloatArray:
        """The encounter frequency at which the equations are solved."""
        true = self.true_frequency
        return np.copysign(np.maximum(np.abs(true), LEAST_ENCOUNTER * self.omega), true)

    def orbital_velocity(self, x: FloatArray, y: FloatArray, height: FloatArray) -> ComplexArray:
        """Return the water's velocity at points with x and y from G and (negative) heights.

        It is shaped (course, frequency, point, xyz).
        """
        (level, upward), heading = self.decay(np.minimum(height, 0.0)), self.heading[..., None]
        parts = np.broadcast_arrays(level * np.cos(heading), level * np.sin(heading), 1j * upward)
        wave = self.orbit[:, None] * np.exp(-1j * (self.along[..., None] * x + self.across[..., None] * y))
        return wave[..., None] * np.stack(parts, axis=-1)

    def status(self, length: float) -> IntArray:
        ratio, following = 2.0 * np.pi / (self.wavenumber * length), np.cos(self.heading)
        surfing = (
            (self.speed * following > (SURFING_FROUDE + 1e-9) * np.sqrt(GRAVITY * length))
            & (following >= np.cos(SURFING_ANGLE) - 1e-12)
            & (ratio >= SURFING_WAVES[0])
            & (ratio <= SURFING_WAVES[1])
        )
        held = self.frequency != self.true_frequency
        return np.select([surfing, held], [Status.SURF_RIDING, Status.LOW_ENCOUNTER_FREQUENCY], Status.SOLVED)
