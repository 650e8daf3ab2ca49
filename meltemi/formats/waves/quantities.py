"""What the columns and variables of wave files mean, whoever named them."""

import re
from typing import NamedTuple

from meltemi.base.errors import InputError
from meltemi.base.units import UNITS, unit_name
from meltemi.formats.text import fold

TOTAL, WIND_SEA, SWELL, WIND = "total", "wind sea", "swell", "wind"
SWELLS = (
    "first swell",
    "second swell",
    "third swell",
)  # where a file has these, they take the place of SWELL
# In the order in which they are trusted. "mean" is a mean period of unstated kind, and "period" says even less.
PERIODS = ("tp", "te", "t1", "tz", "mean", "period")


class Quantity(NamedTuple):
    part: str
    figure: str  # hs, direction, or one of PERIODS; of the wind: u, v, speed or direction


HS = Quantity(TOTAL, "hs")

# ERA5, Copernicus Marine, Open-Meteo, NDBC, WAVEWATCH III, NORA3 and plain words. ERA5's mean periods are energy
# periods unless they name their moment.
_NAMES = {
    TOTAL: {
        "hs": "hs, hm0, hsig, swh, vhm0, wvht, htsgw, height, wave height, significant wave height, significant "
        "height, sig wave height, sign wave height, significant height of combined wind waves and swell",
        "tp": "pp1d, tp, vtpk, dpd, perpw, peak period, peak wave period, wave peak period, dominant period, "
        "dominant wave period",
        "te": "te, mwp, vtm10, tm10, t0m1, energy period, wave energy period",
        "t1": "t1, t01, tm01, tm1, mp1, vtm01",
        "tz": "tz, t02, tm02, tm2, mp2, vtm02, apd, zero crossing period, zero upcrossing period",
        "mean": "tm, mean period, mean wave period, average period",
        "period": "t, period, wave period",
        "direction": "dir, mwd, vmdr, dirpw, dm, dirm, mdir, thq, direction, wave direction, mean direction, "
        "mean wave direction, dp, dirp, pdir, peak direction, peak wave direction",
    },
    WIND_SEA: {
        "hs": "shww, vhm0 ww, wwh, hs sea, phs0, wind wave height, wind sea height",
        "tp": "vtpk ww, wwp, tp sea, ptp0, wind wave peak period, wind sea peak period",
        "te": "mpww",
        "t1": "p1ww, vtm01 ww",
        "tz": "p2ww",
        "mean": "wind wave period",
        "direction": "mdww, vmdr ww, wwd, thq sea, pdir0, wind wave direction, wind sea direction",
    },
    SWELL: {
        "hs": "shts, hs swell, swell height, swell wave height",
        "tp": "swp, tp swell, swell peak period, swell wave peak period",
        "te": "mpts",
        "t1": "p1ps",
        "tz": "p2ps",
        "mean": "swell period, swell wave period",
        "direction": "mdts, swd, thq swell, swell direction, swell wave direction",
    },
    **{
        part: {
            "hs": f"swh{n}, p{140118 + 3 * n}, vhm0 sw{n}, phs{n}, {word} swell wave height",
            "tp": f"vtpk sw{n}, ptp{n}, {word} swell wave peak period",
            "te": f"mwp{n}, p{140120 + 3 * n}",
            "t1": f"vtm01 sw{n}",
            "mean": f"{word} swell wave period",
            "direction": f"mwd{n}, p{140119 + 3 * n}, vmdr sw{n}, pdir{n}, {word} swell wave direction",
        }
        for n, (part, word) in enumerate(zip(SWELLS, ("primary", "secondary", "tertiary"), strict=True), 1)
    },
    WIND: {
        "u": "u10, uwnd, ugrd, eastward wind, u component of wind height above ground",
        "v": "v10, vwnd, vgrd, northward wind, v component of wind height above ground",
        "speed": "wspd, tws, wind speed, wind speed 10m",
        "direction": "wdir, twd, dwi, wind direction, wind dir, wind from direction, wind direction 10m",
    },
}
# CF's standard names, as sea_surface_<part>_<figure>.
_CF_PARTS = {
    "wave": TOTAL,
    "wind_wave": WIND_SEA,
    "swell_wave": SWELL,
    **{
        f"{word}_swell_wave": part
        for word, part in zip(("primary", "secondary", "tertiary"), SWELLS, strict=True)
    },
}
_MOMENT = "mean_period_from_variance_spectral_density_{}_frequency_moment"
_CF_FIGURES = {
    "significant_height": "hs",
    "period_at_variance_spectral_density_maximum": "tp",
    _MOMENT.format("inverse"): "te",
    _MOMENT.format("first"): "t1",
    _MOMENT.format("second"): "tz",
    "zero_upcrossing_period": "tz",
    "mean_period": "mean",
    "from_direction": "direction",
    "to_direction": "direction",
}
_CF = {
    f"sea_surface_{prefix}_{suffix}": Quantity(part, figure)
    for prefix, part in _CF_PARTS.items()
    for suffix, figure in _CF_FIGURES.items()
}
_SPELT_OTHERWISE = {
    "ms**-1": "m/s",
    "ms^-1": "m/s",
    "m.s-1": "m/s",
    "mp/h": "mph",
    "second": "s",
    "secs": "s",
}


def squeezed(label: str) -> str:
    return fold(label[:200]).replace(" ", "")


_BY_NAME = {
    squeezed(name): Quantity(part, figure)
    for part, figures in _NAMES.items()
    for figure, names in figures.items()
    for name in names.split(", ")
}
_RANKS = {name: rank for rank, name in enumerate(_BY_NAME)}


def quantity_of(name: str, standard_name: str = "") -> Quantity | None:
    """Return what a heading or a variable holds. Its own name comes first, being the more exact for periods."""
    named, standard = _BY_NAME.get(squeezed(name)), _CF.get(standard_name)
    if named and standard and (named.part != standard.part or named.figure in ("mean", "period")):
        return standard
    return named or standard or _CF.get(name)


def rank(name: str) -> int:
    """Order names of one quantity: a mean direction is taken before that of the peak."""
    return _RANKS.get(squeezed(name), len(_RANKS))


def unit_size(quantity: Quantity, unit: str | None, place: str) -> float:
    """Return the factor that brings a quantity to metres, seconds, degrees or metres a second."""
    name = unit_name(unit or "")
    name = _SPELT_OTHERWISE.get(name, name)
    if not name or name in ("undefined", "-"):
        return 1.0
    if quantity.figure == "direction":
        return 1.0 / UNITS["angle"]["deg"] if re.match("rad", name) else 1.0
    kind = "speed" if quantity.part == WIND else "length" if quantity.figure == "hs" else "time"
    if name not in UNITS[kind]:
        raise InputError(f"{place} is in {unit!r}, which is not a unit of {kind} that we know.")
    return UNITS[kind][name]
