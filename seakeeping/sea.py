"""An irregular sea as wave energy by frequency and direction, and its weights on a grid of regular waves."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.cubics import ring_weights
from seakeeping.spectra import steepness, wave_spectrum

STEEPEST_SEA = 1.0 / 15.0  # Hs over the peak wave's length; DNV-RP-C205's limit for short periods


# Band edges of a standard spectrum over its peak frequency: 1 % apart, and all but 1e-6 of the energy.
_STANDARD_EDGES = np.exp(0.01 * np.arange(-91.5, 370.0))
_FAN_STEP = np.radians(2.5)  # between the directions of a short-crested sea
_TAIL_EDGES = np.geomspace(1.0, 30.0, 120)  # over the last measured edge
_ROUNDING = 1e-12  # of the largest term of a spectrum


@dataclass(frozen=True, eq=False)
class WaveSystem:
    """A wind sea, a swell or a measured spectrum.

    Directions are those in which the waves travel, anticlockwise from the main direction of the sea, so
    that they add to a wave heading. Within a band the density is constant.
    """

    edges: FloatArray  # rad/s, rising; one more than there are bands
    directions: FloatArray  # rad
    energy: FloatArray  # m2, variance of the surface by (band, direction)

    @classmethod
    def standard(
        cls, hs: float, tp: float, gamma: float = 1.0, spreading: float | None = None
    ) -> "WaveSystem":
        """Return a JONSWAP or Bretschneider sea, long-crested or spread as cos^`spreading`."""
        edges = _STANDARD_EDGES * 2.0 * np.pi / tp
        bands = wave_spectrum(np.sqrt(edges[1:] * edges[:-1]), hs, tp, gamma) * np.diff(edges)
        return cls.spread(edges, bands, spreading)

    @classmethod
    def spread(cls, edges: FloatArray, bands: FloatArray, spreading: float | None) -> "WaveSystem":
        """Return band energies in m2 spread as cos^`spreading` over 90 degrees each way, or long-crested."""
        if spreading is None:
            return cls(edges, np.zeros(1), bands[:, None])
        directions = _FAN_STEP * np.arange(-35, 36)
        shares = np.cos(directions) ** spreading
        return cls(edges, directions, np.outer(bands, shares / shares.sum()))

    @property
    def omega(self) -> FloatArray:
        """The middle of each band, in rad/s."""
        return 0.5 * (self.edges[1:] + self.edges[:-1])

    @property
    def hs(self) -> float:
        return 4.0 * float(np.sqrt(self.energy.sum()))

    @property
    def tp(self) -> float:
        """The period of the highest density, in s."""
        return 2.0 * np.pi / float(self.omega[np.argmax(self.energy.sum(axis=1) / np.diff(self.edges))])

    @property
    def mean_period(self) -> float:
        """T1 = 2 pi m0/m1, in s."""
        return 2.0 * np.pi * float(self.energy.sum() / (self.omega @ self.energy.sum(axis=1)))

    @property
    def mean_direction(self) -> float:
        return float(np.angle(self.energy.sum(axis=0) @ np.exp(1j * self.directions)))

    def turned(self, angle: float) -> "WaveSystem":
        return replace(self, directions=self.directions + angle)

    def with_tail(self) -> "WaveSystem":
        """Continue the last band as omega^-5.

        Buoys and wave models stop near 0.4 Hz, which is where a small yacht pitches most.
        """
        edges = self.edges[-1] * _TAIL_EDGES
        density = self.energy[-1] / (self.edges[-1] - self.edges[-2])
        tail = np.outer(-np.diff(edges**-4) * self.omega[-1] ** 5 / 4.0, density)
        return replace(self, edges=np.append(self.edges, edges[1:]), energy=np.vstack([self.energy, tail]))

    def frequency_weights(self, omega: FloatArray) -> FloatArray:
        """Return the energy that falls to each of the rising frequencies, by (frequency, direction).

        Each takes all the energy up to half-way to its neighbours, so a peak narrower than the grid loses
        nothing. Energy beyond either end falls to that end.
        """
        cumulative = np.vstack([np.zeros(self.directions.size), np.cumsum(self.energy, axis=0)])
        bounds = np.concatenate([[0.0], np.sqrt(omega[1:] * omega[:-1]), [np.inf]])
        places = np.interp(bounds, self.edges, np.arange(self.edges.size))
        band = np.minimum(places.astype(int), self.edges.size - 2)
        below = cumulative[band] + (places - band)[:, None] * self.energy[band]
        return np.diff(below, axis=0)


@dataclass(frozen=True, eq=False)
class Sea:
    """One or more wave systems, whose energies add."""

    systems: tuple[WaveSystem, ...]

    @cached_property
    def hs(self) -> float:
        """The significant height, 4 sqrt(m0), in m."""
        return float(np.sqrt(sum(system.hs**2 for system in self.systems)))

    @property
    def tp(self) -> float:
        """The peak period of the main waves, which are the first system, in s."""
        return self.systems[0].tp

    @property
    def steepness(self) -> float:
        """The significant height over the peak wave's length, in the steepest system."""
        return max(steepness(system.hs, system.tp) for system in self.systems)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether the sea is its own mirror image about its main direction."""
        harmonics = np.arange(1, 5)
        return all(
            np.abs(system.energy @ np.sin(np.outer(system.directions, harmonics))).sum()
            <= 1e-9 * system.energy.sum()
            for system in self.systems
        )

    def mirrored(self) -> "Sea":
        """Return the sea as the other tack meets it."""
        return Sea(tuple(replace(system, directions=-system.directions) for system in self.systems))

    def density(self, omega: FloatArray) -> FloatArray:
        """Return the spectrum of all directions together, in m2 s/rad."""
        total = np.zeros(np.shape(omega))
        for system in self.systems:
            bands = np.pad(system.energy.sum(axis=1) / np.diff(system.edges), 1)
            total += bands[np.searchsorted(system.edges, omega)]
        return total

    def frequency_below(self, share: float) -> float:
        """Return the frequency in rad/s below which this share of the energy lies."""
        edges = np.concatenate([system.edges[1:] for system in self.systems])
        order = np.argsort(edges)
        cumulative = np.cumsum(np.concatenate([system.energy.sum(axis=1) for system in self.systems])[order])
        return float(edges[order][np.searchsorted(cumulative, share * cumulative[-1])])

    def frequency_weights(self, omega: FloatArray) -> FloatArray:
        """Return the variance in m2 that falls to each of the rising frequencies, from all directions."""
        return np.sum([system.frequency_weights(omega).sum(axis=1) for system in self.systems], axis=0)

    def weights(self, omega: FloatArray, headings: FloatArray, main_headings: FloatArray) -> FloatArray:
        """Return the wave variance in m2 by (main heading, heading, frequency) of a grid of regular waves.

        `headings` rise round the whole circle. The sum of these weights times a squared
        transfer function is the variance of the response when the sea's main direction has each heading.
        """
        by_heading, by_frequency = self.factors(omega, headings, main_headings)
        return by_heading @ by_frequency

    def factors(
        self, omega: FloatArray, headings: FloatArray, main_headings: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Return arrays by (main heading, heading, term) and (term, frequency) whose product is `weights`.

        A system that is spread alike at all frequencies needs one term, so sums over it are short.
        """
        by_heading, by_frequency = [], []
        for system in self.systems:
            shares = ring_weights(
                headings / (2.0 * np.pi), (main_headings[:, None] + system.directions) / (2.0 * np.pi)
            )
            energy = system.frequency_weights(omega).T
            fans, sizes, _ = np.linalg.svd(energy, full_matrices=False)
            fans = fans[:, sizes >= _ROUNDING * sizes[0]]
            by_heading.append(shares.swapaxes(1, 2) @ fans)
            by_frequency.append(fans.T @ energy)
        return np.concatenate(by_heading, axis=-1), np.concatenate(by_frequency)


def steepest_scale(sea: Sea) -> float:
    """Return the factor on a sea's height that makes it as steep as seas get, or 1 if it is steeper."""
    return max(STEEPEST_SEA / sea.steepness, 1.0)
