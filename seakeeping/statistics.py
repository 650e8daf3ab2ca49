"""From spectral moments to the figures that a sea-state report quotes."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from hullgen.arrays import BoolArray, FloatArray, IntArray
from hullgen.water import GRAVITY
from seakeeping.events import crossing_rate, exceedance, likely_greatest, slamming_probability
from seakeeping.moments import Moments
from seakeeping.people import TIPPING_COEFFICIENT, VOMITING_PER_DOSE, sickness_dose, sickness_incidence
from seakeeping.points import Kind, Point
from seakeeping.transfer import HEAVE, PITCH, ROLL

# Our assumptions.
DOUBTFUL_SHARE = 0.2  # of a motion's variance, from waves with which she keeps pace
_FAILED_SHARE = 1e-3  # of the sea's energy
_STILL = 1e-8  # a motion's variance over the sea's


class SeaStatus(IntEnum):
    """How far the statistics of a course can be trusted. The last two come with NaN."""

    SOLVED = 0
    ROUGH_SURGE_SWAY_YAW = 1  # nothing restores these, so the few waves with which she keeps pace rule them
    KEEPS_PACE_WITH_WAVES = 2  # with so many that all her figures are rough
    SURF_RIDING = 3  # a caution: a wave may carry her along, and the figures hold only while none does
    FAILED = 4
    CANNOT_SAIL = 5


@dataclass(frozen=True, eq=False)
class Statistics:
    """A yacht's responses in a sea, in SI units and radians, shaped (..., member) like the moments."""

    moments: Moments
    points: Sequence[Point]
    heights: FloatArray  # m above the still water, (..., point)
    slamming_speed: float  # m/s, of re-entry
    duration: float  # s, of the exposure
    surf_riding: BoolArray  # (...)

    def rms(self, name: str) -> FloatArray:
        """Return a response's RMS. Its significant amplitude is twice that."""
        return np.sqrt(self.moments[name])

    def greatest(self, name: str) -> FloatArray:
        """Return a response's most probable largest amplitude during the exposure."""
        return likely_greatest(self.moments[name], self.moments[f"{name}_rate"], self.duration)

    def rate(self, name: str) -> FloatArray:
        """Return a response's cycles in a second."""
        return crossing_rate(self.moments[name], self.moments[f"{name}_rate"])

    def is_kind(self, *kinds: Kind) -> BoolArray:
        return np.array([point.kind in kinds for point in self.points])

    @property
    def added_resistance(self) -> FloatArray:
        return self.moments["added_resistance"][..., 0]

    @property
    def sailing_resistance(self) -> FloatArray:
        """The added resistance that a polar counts, in N: seas from astern neither slow her nor speed her.

        Among waves that she overtakes strip theory is at its weakest, and it knows nothing of surfing.
        """
        return self.moments["added_resistance"][..., 1].clip(0.0)

    @property
    def wetness_probability(self) -> FloatArray:
        return exceedance(self.heights, self.moments["relative"])

    @property
    def slamming_probability(self) -> FloatArray:
        moments = self.moments
        return slamming_probability(
            -self.heights, self.slamming_speed, moments["relative"], moments["relative_rate"]
        )

    @property
    def sickness_dose(self) -> FloatArray:
        return sickness_dose(self.rms("sickness"), self.duration)

    @property
    def vomiting(self) -> FloatArray:
        """The per cent of unadapted adults who vomit during the exposure, by ISO 2631-1."""
        return np.minimum(VOMITING_PER_DOSE * self.sickness_dose, 100.0)

    @property
    def sickness_incidence(self) -> FloatArray:
        """The per cent who vomit in two hours, at the mean frequency sqrt(m4/m2) of the vertical motion."""
        cycles = crossing_rate(self.moments["vertical_rate"], self.moments["vertical_acceleration"])
        return sickness_incidence(self.rms("vertical_acceleration"), 2.0 * np.pi * cycles)

    @property
    def interruptions(self) -> FloatArray:
        """How often in a second a standing person must take a step or a hold, to either side."""
        starboard, port = (
            self.rate(side) * exceedance(GRAVITY * TIPPING_COEFFICIENT, self.moments[side])
            for side in ("tipping_to_starboard", "tipping_to_port")
        )
        return starboard + port

    @property
    def doubtful_share(self) -> FloatArray:
        """The share of each motion's variance that comes from waves with which she keeps pace."""
        variance = self.moments["motion"] + _STILL * self.moments["waves"] + 1e-300
        return self.moments["doubtful_motion"] / variance

    @property
    def failed(self) -> BoolArray:
        """Whether waves that could not be solved hold a share of the sea that matters."""
        return ~(self.moments["failed_waves"] <= _FAILED_SHARE * self.moments["waves"])[..., 0]

    @property
    def status(self) -> IntArray:
        doubtful = self.doubtful_share > DOUBTFUL_SHARE
        flags = {
            SeaStatus.FAILED: self.failed,
            SeaStatus.SURF_RIDING: self.surf_riding,
            SeaStatus.KEEPS_PACE_WITH_WAVES: doubtful[..., [HEAVE, ROLL, PITCH]].any(axis=-1),
            SeaStatus.ROUGH_SURGE_SWAY_YAW: doubtful.any(axis=-1),
        }
        return np.select(list(flags.values()), list(flags), SeaStatus.SOLVED)
