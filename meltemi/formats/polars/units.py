"""Polars are in knots by custom, and few say so. Find the unit if one is named, and notice when it is wrong."""

import re

import numpy as np

from meltemi.base.units import KNOT
from meltemi.formats.polar_table import PolarTable
from meltemi.formats.table import Sheet
from meltemi.formats.units import UNITS, units_in_prose

_KNOWN = frozenset({*UNITS["speed"], "s/nm"})
_SUBJECT = re.compile(r"(tws|wind)|(bsp|stw|boat ?speed|allowance)")

# Our assumptions, set so that none of 488 ORC certificates is doubted in knots. A close reach is the test,
# because there a ballasted yacht soon reaches her hull speed and stays at it.
_CLOSE_REACH = 60.0  # deg
_LEAST_TOP_SPEED = 5.0  # kn, on that reach in a fresh breeze
_SLOWEST_BOAT = 4.2  # kn, likewise
_LEAST_FULL_BREEZE = 6.8  # kn of wind, at which she has nine tenths of that speed
_FRESH_BREEZE = 14.0  # kn


def units_named(sheet: Sheet) -> tuple[str | None, str | None]:
    """Return the units of wind and boat speed that the titles, the comments or the corner cell name.

    A unit belongs to the subject last named before it in its line. One with no subject is not used.
    """
    units: dict[bool, str] = {}
    first = next((row.line for row in sheet.rows if sheet.is_number(row[0])), 0)
    for row in (*sheet.comments[:20], *(row for row in sheet.rows[:20] if row.line < first)):
        text = " ".join(row.texts)[:500].lower()
        start = 0
        for unit in units_in_prose(text, _KNOWN):
            for subject in _SUBJECT.finditer(text, start, unit.start):
                units[bool(subject[1])] = unit.name
            start = unit.start + len(unit.word)
    return units.get(True), units.get(False)


def doubts_about_units(polar: PolarTable, *, wind: bool, speed: bool) -> list[str]:
    """Return warnings for a polar that looks like one in m/s; the flags say which units were assumed."""
    tws, reach = polar.tws, polar.speeds([_CLOSE_REACH])[:, 0]
    tws, reach = tws[reach > 0.0], reach[reach > 0.0]
    as_knots = polar.tws[polar.tws > 0.0] / KNOT
    converted = as_knots.size > 2 and np.abs(as_knots - np.round(as_knots)).max() < 0.11
    wind_doubted = bool(converted and (polar.tws % 0.5 != 0.0).any())
    if reach.size > 2:
        full_breeze = np.interp(0.9 * reach.max(), np.maximum.accumulate(reach), tws)
        wind_doubted |= bool(full_breeze < _LEAST_FULL_BREEZE)

    doubts = []
    if wind and wind_doubted:
        doubts.append(
            f"The wind speeds in {polar.name} were read as knots, but look like m/s. "
            "Settle it with --wind-unit m/s or --wind-unit kn, and check --speed-unit too."
        )
    # Few who give the wind in knots give her speed in m/s, so that takes more to believe.
    least = _LEAST_TOP_SPEED if wind_doubted or (polar.tws % 0.5 != 0.0).any() else _SLOWEST_BOAT
    if speed and reach.size and reach.max() < least and (wind_doubted or tws[-1] >= _FRESH_BREEZE):
        doubts.append(
            f"The boat speeds in {polar.name} were read as knots, but {reach.max():.1f} at most on a close reach "
            "looks like m/s. Settle it with --speed-unit m/s or --speed-unit kn."
        )
    return doubts
