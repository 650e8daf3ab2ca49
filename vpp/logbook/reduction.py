"""From minutes of readings to minutes of sailing: check the instruments, work out the wind, and sift."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from hullgen.arrays import BoolArray, FloatArray, IntArray
from vpp.logbook.current import LogCheck, check_log, over_the_ground
from vpp.logbook.minutes import UNDER_WAY, Minutes
from vpp.logbook.vane import FEWEST_TACKS, UNKNOWN, WIDEST_BEAT, Mean, Tacks, likeness, lopsidedness, middle
from vpp.logbook.wind import Prediction, Vane, true_wind

LEAST_WIND = 2.0  # m/s; in less, the cups and the vane cannot be believed
FASTEST, SLOWEST = 1.4, 0.6  # of her predicted speed, and of her own usual share of it
_CLOSEST_BEAT = np.radians(40.0)  # few crews hold a closer one, whatever is predicted
_PINCHING = np.radians(12.0)  # closer than her usual beat, beyond which she is not sailing
_IDLING = 5.0  # revolutions a second
_HEELED, _UPRIGHT = np.radians(12.0), np.radians(3.0)  # she is not the second where she should be the first
_NEIGHBOURS = 5  # minutes either side; if most of them are under engine, so is this one
_STALLED = 0.4  # of what the GPS says: a log that reads less is fouled, or out of the water
_SURE = 2.0  # standard errors, which upwash must reach to be taken out
_OFFSETS = np.radians([0, 3, -3, 6, -6, 9, -9, 12, -12, 15, -15])
_BETWEEN = np.radians([0.0, 1.0, -1.0])
_LIKELY_OFFSET = np.radians(8.0)  # at which one is half as likely as none
_RIVAL, _ANOTHER = 0.6, np.radians(3.5)  # an offset so nearly as good, and so far off, casts doubt
_ROUNDS = 5
_TRUE_PER_APPARENT = 1.45  # what the true angle changes with the apparent, close-hauled; only a first guess

# Her minutes to windward: how much wider than a usual beat, whether on starboard, and which of all they are
_ToWindward = tuple[FloatArray, BoolArray, BoolArray]


class Use(IntEnum):
    """What became of a minute: the first of these reasons that holds."""

    KEPT = 0
    EXCLUDED = 1
    NO_READINGS = 2
    STOPPED = 3
    UNSTEADY = 4
    MOTORING = 5
    WIND_OUT_OF_RANGE = 6
    SLOW = 7


@dataclass(frozen=True, eq=False)
class Sailing:
    """Every minute of the logs, corrected, and what was found of the instruments."""

    use: IntArray
    speed: FloatArray  # through the water
    by_gps: BoolArray  # where that had to be her speed over the ground
    wind_speed: FloatArray
    wind_angle: FloatArray  # positive from starboard
    predicted: FloatArray
    beating: BoolArray
    log: LogCheck
    vane: Vane  # with the corrections that were made
    offset: Mean = UNKNOWN  # as found; unknown if it was given
    upwash: Mean = UNKNOWN  # likewise
    tacks: int = 0
    half_tack: tuple[float, float] = (np.nan, np.nan)  # by GPS, and by the vane with its upwash left in
    best_beat: float = np.nan  # her predicted angle, in the winds in which she beat


def reduce_logs(
    minutes: Minutes,
    prediction: Prediction,
    vane_height: float,
    *,
    excluded: BoolArray | None = None,
    log_factor: float | None = None,
    offset: float | None = None,
    upwash: float | None = None,
) -> Sailing:
    """Return her minutes as a polar would state them. Of the three corrections, those not given are found."""
    excluded = np.zeros(minutes.time.shape, dtype=bool) if excluded is None else excluded
    stalled = minutes.log_speed < _STALLED * minutes.ground_speed
    log = check_log(minutes, minutes.straight & ~excluded & ~stalled, log_factor)
    by_gps = stalled | np.isnan(minutes.log_speed)
    factor = 1.0 if np.isnan(log.factor) else log.factor
    speed = np.where(by_gps, minutes.ground_speed, factor * minutes.log_speed)
    track = np.angle(over_the_ground(minutes) - np.nan_to_num(log.current))
    if not np.nanmax(minutes.heel, initial=0.0) > _UPRIGHT:  # a channel with no sensor behind it
        minutes = replace(minutes, heel=np.full(speed.shape, np.nan))

    def sailing_with(vane: Vane) -> Sailing:
        wind_speed, wind_angle = true_wind(minutes, speed, vane, prediction)
        predicted = prediction.at(prediction.speed, wind_speed, wind_angle)
        use = _sifted(minutes, excluded, speed, wind_speed, wind_angle, predicted, prediction)
        beating = (use == Use.KEPT) & (np.abs(wind_angle) < _usual_beat(prediction, wind_speed) + WIDEST_BEAT)
        return Sailing(use, speed, by_gps, wind_speed, wind_angle, predicted, beating, log, vane)

    def to_windward(trial: float) -> _ToWindward:
        now = sailing_with(Vane(vane_height, trial, upwash or 0.0))
        wide = np.abs(now.wind_angle) - _usual_beat(prediction, now.wind_speed)
        return wide[now.beating], now.wind_angle[now.beating] > 0.0, now.beating

    found_offset = _offset(minutes, to_windward) if offset is None else UNKNOWN
    found_upwash = UNKNOWN
    if found_offset.samples:  # a doubtful one is drawn towards none
        offset = found_offset.value / (1.0 + (found_offset.error / _LIKELY_OFFSET) ** 2)
    vane = Vane(vane_height, offset or 0.0, upwash or 0.0)

    now = sailing_with(replace(vane, upwash=0.0))
    tacks = Tacks.among(minutes.time, now.wind_angle, now.beating & np.isfinite(track))
    by_track, by_vane = tacks.half_angles(track, now.wind_angle)
    if upwash is None and by_track.size >= FEWEST_TACKS:
        found_upwash = _upwash(minutes, speed, track, tacks, vane, prediction)
        if abs(found_upwash.value) > _SURE * found_upwash.error:
            vane = replace(vane, upwash=found_upwash.value)
    sailing = replace(sailing_with(vane), offset=found_offset, upwash=found_upwash, tacks=by_track.size)
    if not by_track.size:
        return sailing
    return replace(
        sailing,
        half_tack=(float(np.median(by_track)), float(np.median(by_vane))),
        best_beat=float(np.median(prediction.best_beat(now.wind_speed[now.beating]))),
    )


def _usual_beat(prediction: Prediction, wind_speed: FloatArray) -> FloatArray:
    return np.maximum(prediction.best_beat(wind_speed), _CLOSEST_BEAT)


def _offset(minutes: Minutes, to_windward: Callable[[float], _ToWindward]) -> Mean:
    """Return the offset that makes her two tacks alike.

    A large one makes one tack look like motoring and the other like a fetch, so a range is tried before the best is
    refined. If another serves nearly as well, the error says so.
    """
    alike = np.zeros((_OFFSETS.size, _BETWEEN.size))
    for row, trial in zip(alike, _OFFSETS, strict=True):
        wide, starboard, rows = to_windward(trial)
        side = np.where(starboard, _TRUE_PER_APPARENT, -_TRUE_PER_APPARENT)
        row[:] = [likeness(wide - side * step, starboard, minutes.time[rows]) for step in _BETWEEN]
    trials = _OFFSETS[:, None] + _BETWEEN
    alike /= 1.0 + (trials / _LIKELY_OFFSET) ** 2

    found = Mean(trials.flat[alike.argmax()], np.nan, 0)
    for _ in range(_ROUNDS):
        wide, starboard, rows = to_windward(found.value)
        step = _apparent(lopsidedness(wide, starboard, minutes.day[rows]))
        if not step.samples:
            return UNKNOWN
        found = step._replace(value=found.value + step.value)
    furthest = np.abs(trials[alike >= _RIVAL * alike.max()] - found.value).max()
    return found._replace(error=max(found.error, furthest / 2.0)) if furthest > _ANOTHER else found


def _apparent(true: Mean) -> Mean:
    return Mean(true.value / _TRUE_PER_APPARENT, true.error / _TRUE_PER_APPARENT, true.samples)


def _upwash(
    minutes: Minutes, speed: FloatArray, track: FloatArray, tacks: Tacks, vane: Vane, prediction: Prediction
) -> Mean:
    """Return the upwash with which the vane tacks through the same angle as her track."""
    found = UNKNOWN
    for _ in range(_ROUNDS):
        by_track, by_vane = tacks.half_angles(track, true_wind(minutes, speed, vane, prediction)[1])
        step = _apparent(middle(by_vane - by_track))
        if step.samples < FEWEST_TACKS:
            break
        found = step._replace(value=vane.upwash + step.value)
        vane = replace(vane, upwash=found.value)
    return found


def _sifted(
    minutes: Minutes,
    excluded: BoolArray,
    speed: FloatArray,
    wind_speed: FloatArray,
    wind_angle: FloatArray,
    predicted: FloatArray,
    prediction: Prediction,
) -> IntArray:
    share = speed / predicted
    before = [excluded, np.isnan(wind_speed), ~minutes.under_way | (speed < UNDER_WAY), ~minutes.steady]
    judged = ~np.any(before, axis=0)
    strong = wind_speed > prediction.wind_speeds[-1]
    motoring = (
        (minutes.engine > _IDLING)
        | ((share > FASTEST) & ~strong)
        | (np.abs(wind_angle) < _usual_beat(prediction, wind_speed) - _PINCHING)
        | ((minutes.heel < _UPRIGHT) & (prediction.at(prediction.heel, wind_speed, wind_angle) > _HEELED))
    )
    motoring |= 2 * _nearby(minutes.time, motoring & judged) > _nearby(minutes.time, judged)
    out_of_range = (wind_speed < LEAST_WIND) | strong | np.isnan(predicted)
    sailing = judged & ~motoring & ~out_of_range
    usual = min(float(np.median(share[sailing])), 1.0) if sailing.any() else 1.0
    return np.select([*before, motoring, out_of_range, share < SLOWEST * usual], list(Use)[1:], Use.KEPT)


def _nearby(time: IntArray, chosen: BoolArray) -> IntArray:
    """Count the chosen minutes around each one."""
    times = time[chosen]
    return np.searchsorted(times, time + _NEIGHBOURS, "right") - np.searchsorted(times, time - _NEIGHBOURS)
