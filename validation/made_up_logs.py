"""Logs of a yacht whose speeds, instruments' errors and current are known, in each format that is read.

The wind at her masthead is worked forward here with vectors, and shares no code with what works it back.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import reduce
from operator import xor

import numpy as np
import xarray as xr
from scipy.interpolate import RegularGridInterpolator

from hullgen.arrays import FloatArray
from meltemi.analyses.polar.workflow import polar
from meltemi.base.source import Source
from meltemi.case.root import Case

YACHT = {"name": "Made up", "hull": {"series": "fin-keel", "lwl": 10.0}}
HEIGHT = 16.0  # m, of her vane
LATITUDE = "5412.3456"
START = datetime(2024, 7, 16, 10, tzinfo=UTC).timestamp()
RACE = (44, -44, 44, -44, 155, -155, 95, -44, 44, -44, 44, -100, -150, 150)  # true wind angles of her legs
Readings = dict[str, FloatArray]  # in seconds, knots and degrees


def her_polar() -> xr.Dataset:
    return polar(
        Case.parse(YACHT | {"wind": {"speeds": list(range(4, 25, 2)), "angles": list(range(30, 181, 5))}})
    )


def case_with(files: dict[str, bytes], **keys: object) -> Case:
    tables = YACHT | {"sailed": {"files": list(files), "vane_height": HEIGHT, **keys}}
    return Case.parse(tables, lambda name: Source(name, files[name]))


@dataclass(frozen=True)
class Day:
    """She lies in harbour, motors out head to wind, and sails her legs."""

    number: int = 0
    log_factor: float = 1.0
    vane_offset: float = 0.0  # deg
    upwash: float = 0.0  # deg
    factors: tuple[float, float, float] = (
        0.88,
        0.95,
        0.92,
    )  # at 50 degrees or less, about 95, and 145 or more
    wind: float = 12.0  # kn
    current: float = 0.0  # kn, steady
    tide: float = 0.0  # kn, at its strongest
    legs: tuple[float, ...] = RACE
    leg_minutes: int = 9
    step: float = 5.0  # s between readings

    def readings(self, her: xr.Dataset) -> Readings:
        random = np.random.default_rng(self.number)
        time = np.arange(0.0, 60.0 * (20 + self.leg_minutes * len(self.legs)), self.step)
        minute = time / 60.0 - 20.0 + 0.4  # she tacks within a minute, not on it

        def wandering(size: float, period: float) -> FloatArray:
            knots = np.arange(minute[0], minute[-1] + period, period)
            return np.interp(minute, knots, random.normal(0.0, size, knots.size))

        def noisy(values: FloatArray, size: float) -> FloatArray:
            return values + random.normal(0.0, size, time.size)

        tws = self.wind * (1.0 + wandering(0.08, 6.0))
        wind_from = random.uniform(0.0, 360.0) + wandering(3.0, 10.0)
        leg = np.clip(minute // self.leg_minutes, 0, len(self.legs) - 1).astype(int)
        twa = np.array(self.legs)[leg] + wandering(1.5, 2.0)
        side = np.sign(twa)
        speed, heel, leeway = (
            RegularGridInterpolator((her.tws.values, her.twa.values), her[name].values, bounds_error=False)(
                np.column_stack([tws, np.minimum(np.abs(twa), 180.0)])
            )
            for name in ("boat_speed", "heel", "leeway")
        )
        speed *= np.interp(np.abs(twa), [55, 85, 105, 140], np.repeat(self.factors, [1, 2, 1]))
        speed *= 1.0 + wandering(0.02, 2.0)
        motoring, moored = minute < 0.0, minute < -10.0
        twa[motoring], speed[motoring], heel[motoring], leeway[motoring], speed[moored] = (
            8.0,
            6.0,
            0.0,
            0.0,
            0.0,
        )

        # Vectors are north + i east, so that their angles are bearings.
        track = np.radians(wind_from - twa)
        heading = track + np.radians(side * leeway)
        tide = self.tide * np.sin(2.0 * np.pi * minute / 745.0 + random.uniform(0.0, 7.0))
        sets = np.exp(1j * random.uniform(0.0, 7.0, 2))
        ground = np.where(moored, 0.0, speed * np.exp(1j * track) + self.current * sets[0] + tide * sets[1])
        aloft = tws * np.log(HEIGHT * np.cos(np.radians(heel)) / 0.005) / np.log(10.0 / 0.005)
        felt = (aloft * np.exp(1j * np.radians(wind_from)) + speed * np.exp(1j * track)) / np.exp(
            1j * heading
        )
        felt = felt.real + 1j * felt.imag * np.cos(np.radians(heel))
        awa = np.degrees(np.angle(felt))
        awa += self.vane_offset + side * self.upwash * np.maximum(np.cos(np.angle(felt)), 0.0) / 0.87
        return {
            "time": START + 86_400.0 * self.number + time,
            "awa": (noisy(awa, 3.0) + 180.0) % 360.0 - 180.0,
            "aws": np.abs(noisy(np.abs(felt), 0.6)),
            "stw": np.abs(noisy(speed / self.log_factor, 0.1)),
            "sog": np.abs(noisy(np.abs(ground), 0.15)),
            "cog": noisy(np.degrees(np.angle(ground)), 2.0) % 360.0,
            "hdg": noisy(np.degrees(heading) + 7.0, 1.5) % 360.0,
        }


def _rows(readings: Readings) -> Iterator[tuple]:
    for time, *values in zip(*(each.tolist() for each in readings.values()), strict=True):
        yield datetime.fromtimestamp(time, UTC), *values


def sentence(body: str) -> str:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def as_nmea0183(readings: Readings) -> bytes:
    return "".join(
        sentence(f"GPRMC,{time:%H%M%S},A,{LATITUDE},N,01012.3456,E,{sog:.2f},{cog:.1f},{time:%d%m%y},,,A")
        + sentence(f"IIMWV,{awa % 360.0:.1f},R,{aws:.1f},N,A")
        + sentence(f"IIVHW,,T,{hdg:.1f},M,{stw:.2f},N,,K")
        + sentence("IIDPT,12.3,0.0")
        for time, awa, aws, stw, sog, cog, hdg in _rows(readings)
    ).encode()


def as_nmea2000(readings: Readings) -> bytes:
    def speed(knots: float) -> bytes:
        return round(knots * 185_200 / 3600).to_bytes(2, "little")

    def angle(degrees: float) -> bytes:
        return round(degrees % 360.0 * 174.532925).to_bytes(2, "little")

    return "".join(
        f"{time:%Y-%m-%dT%H:%M:%S}.100Z,2,{pgn},7,255,8,{data.ljust(8, bytes([255])).hex(',')}\n"
        for time, awa, aws, stw, sog, cog, _ in _rows(readings)
        for pgn, data in (
            (130306, b"\0" + speed(aws) + angle(awa) + b"\xfa"),
            (128259, b"\0" + speed(stw)),
            (129026, b"\0\xfc" + angle(cog) + speed(sog)),
        )
    ).encode()


def as_table(readings: Readings) -> bytes:
    lines = (
        f"{time:%Y-%m-%d %H:%M:%S}," + ",".join(f"{each:.2f}" for each in values)
        for time, *values in _rows(readings)
    )
    return "\n".join([",".join(readings), *lines, ""]).encode()


def as_expedition(readings: Readings, sparse: bool = False) -> bytes:
    names, numbers = "Boat,Utc,Awa,Aws,Bsp,Sog,Cog,Hdg", (2, 3, 1, 51, 50, 13)
    lines = [f"!{names}", f"!boat,0,{','.join(map(str, numbers))}", "!v12.0.1"] if sparse else [names]
    for time, *values in _rows(readings):
        cells = (
            f"{number},{each:.2f}" if sparse else f"{each:.2f}"
            for number, each in zip(numbers, values, strict=True)
        )
        lines.append(f"0,{time.timestamp() / 86_400.0 + 25_569.0:.6f},{','.join(cells)}")
    return "\r\n".join(lines).encode()


WRITERS: dict[str, Callable[[Readings], bytes]] = {
    "nmea0183": as_nmea0183,
    "nmea2000": as_nmea2000,
    "table": as_table,
    "expedition": as_expedition,
    "sparse": lambda readings: as_expedition(readings, sparse=True),
}
