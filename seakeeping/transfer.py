"""Transfer functions: a yacht's response to regular waves of unit amplitude."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray, IntArray

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)


class Status(IntEnum):
    """How far a response can be trusted. Only `FAILED` comes with NaN."""

    SOLVED = 0
    LOW_ENCOUNTER_FREQUENCY = 1  # she keeps pace with the wave; the response is bridged with bounded values
    SURF_RIDING = 2  # the wave can carry her along, which linear theory does not describe
    FAILED = 3


@dataclass(frozen=True, eq=False)
class WaveLoads:
    """Vertical loads on cuts along the hull, shaped (..., frequency, cut), per metre of wave amplitude."""

    x: FloatArray  # m, in the hull's axes, from her aft end to her fore end
    shear: ComplexArray  # N/m: the net upward force on the part forward of the cut
    bending: ComplexArray  # N m/m, hogging positive


@dataclass(frozen=True, eq=False)
class TransferFunctions:
    """Responses per metre of wave amplitude, shaped (..., frequency); `...` is the shape of the courses.

    The axes are level and move with her mean speed: x forward, y to port, z up. A response is
    Re(value * exp(i * encounter * t)) when the wave's elevation at G is cos(encounter * t).
    """

    speed: FloatArray  # (...), m/s
    heading: FloatArray  # (...), rad: pi is head seas, pi/2 is from starboard
    omega: FloatArray  # (frequency,), rad/s, of the wave
    encounter: FloatArray  # rad/s; negative where she overtakes the wave
    motions: ComplexArray  # (..., frequency, 6), of G, in the order of MOTIONS: m/m and rad/m
    added_resistance: FloatArray  # N/m2
    status: IntArray  # of Status
    loads: WaveLoads | None = None
    depth: float = np.inf  # m, of the water
