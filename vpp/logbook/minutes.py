"""Instrument readings as one-minute means, and which minutes are steady."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from hullgen.arrays import BoolArray, FloatArray, IntArray

MINUTES_A_DAY = 1440
_NIGHT = 360  # minutes without a reading, after which a new day begins

# The most that a steady minute varies within itself, as standard deviations
_COURSE_SPREAD = np.radians(8.0)
_WIND_ANGLE_SPREAD = np.radians(15.0)  # twice this on a run, where the wind is faint and the mast rolls
_SPEED_SPREAD = 0.25  # of the mean
# The most that it differs from the minute before
_COURSE_CHANGE = np.radians(15.0)
_WIND_ANGLE_CHANGE = np.radians(30.0)
_SPEED_CHANGE = 0.12

UNDER_WAY = 0.75  # m/s; slower, a paddle wheel sticks and a GPS course wanders


def wrapped(angle: FloatArray) -> FloatArray:
    """Return angles between -pi and pi."""
    return (angle + np.pi) % (2.0 * np.pi) - np.pi


@dataclass(frozen=True, eq=False)
class Minutes:
    """What the instruments read, uncorrected and in order of time. NaN is no reading."""

    time: IntArray  # minutes since 1970
    wind_angle: FloatArray  # apparent, from the bow, positive from starboard
    wind_speed: FloatArray  # apparent
    log_speed: FloatArray
    ground_speed: FloatArray
    course: FloatArray  # over the ground, clockwise from north
    heading: FloatArray
    heel: FloatArray  # its size
    engine: FloatArray  # revolutions a second
    wind_angle_spread: FloatArray
    course_spread: FloatArray  # of the heading, where there is no course
    speed_spread: FloatArray  # over the mean

    def __getitem__(self, chosen: BoolArray | IntArray) -> Self:
        return type(self)(*(getattr(self, each.name)[chosen] for each in fields(self)))

    @cached_property
    def day(self) -> IntArray:
        """The number of each minute's day of sailing, which ends with a night's gap or after 24 hours."""
        after_gap = np.diff(self.time, prepend=self.time[:1] - _NIGHT) >= _NIGHT
        start = self.time[after_gap][np.cumsum(after_gap) - 1]
        turned = np.diff((self.time - start) // MINUTES_A_DAY, prepend=0) > 0
        return np.cumsum(after_gap | turned) - 1

    @cached_property
    def under_way(self) -> BoolArray:
        """False in harbour, and at anchor in a stream that turns her log."""
        return np.where(np.isnan(self.ground_speed), self.log_speed, self.ground_speed) > UNDER_WAY

    @cached_property
    def straight(self) -> BoolArray:
        """Whether she holds a course well enough to compare log and GPS, which asks less than a polar does."""
        return ~((self.course_spread > 2.0 * _COURSE_SPREAD) | (self.speed_spread > _SPEED_SPREAD))

    @cached_property
    def steady(self) -> BoolArray:
        """Whether she is neither turning nor gathering way. What was not recorded cannot count against her."""
        speed = np.where(self.log_speed > UNDER_WAY, self.log_speed, self.ground_speed)
        turn = np.abs(wrapped(_change(self.course)))
        turn = np.where(np.isnan(turn), np.abs(wrapped(_change(self.heading))), turn)
        changed = (
            (turn > _COURSE_CHANGE)
            | (np.abs(wrapped(_change(self.wind_angle))) > _WIND_ANGLE_CHANGE)
            | (np.abs(_change(speed)) > _SPEED_CHANGE * speed)
        )
        varied = (
            (self.course_spread > _COURSE_SPREAD)
            | (self.wind_angle_spread > _WIND_ANGLE_SPREAD * np.maximum(1.0 - np.cos(self.wind_angle), 1.0))
            | (self.speed_spread > _SPEED_SPREAD)
        )
        return ~(varied | (changed & (_change(self.time.astype(float)) == 1.0)))


def _change(values: FloatArray) -> FloatArray:
    return np.diff(values, prepend=np.nan)
