"""The resistance curve that a case chooses."""

from functools import partial

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.water import Water
from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.resistance import ResistanceTable
from meltemi.case.root import Case
from meltemi.model.style import by_style
from vpp.resistance import (
    METHODS,
    HullResistance,
    MeasuredCurve,
    Method,
    hull_resistance,
    measured_resistance,
)
from vpp.resistance.methods import LIMITS
from vpp.resistance.ranges import DELFT_2008, HOLTROP, excesses
from vpp.viscous import appendage_drag

DEFAULT_METHOD: Method = "delft-2008"

_TANK_WATER = Water(999.1, 1.1386e-6)  # fresh, at 15 degrees C
# Our assumptions: how many times more or less than the regression a curve may be before it is doubted or refused.
_DOUBTFUL, _ABSURD = 1.6, 4.0
_FASTEST_CURVE = 2.0  # Froude number


def build_resistance(case: Case, yacht: Yacht, notes: Notes, method: Method | None = None) -> HullResistance:
    """Return the curve that the case chooses, or a named method with the case's surface.

    Range warnings depend on the speeds reached, so they are left to the caller: see `HullResistance.warnings`.
    """
    keys = case.resistance
    chosen = method or notes.given_or(keys.method, "resistance.method", DEFAULT_METHOD, _why_default(yacht))
    if not (method or keys.method or keys.file) and _is_ship(yacht):
        notes.warn(
            "She has the full midship section and the proportions of a ship, and lies within Holtrop's range. "
            'Delft 2008 was fitted to yachts: consider resistance.method = "holtrop-1984".'
        )
    given = keys.roughness if "roughness" in keys.model_fields_set else None
    roughness = by_style(case, given, "resistance.roughness", notes) or 0.0
    standard = hull_resistance(
        chosen, yacht, roughness / 1000.0, keys.correlation_allowance, keys.stern_shape
    )
    if method or keys.file is None:
        return standard
    if chosen == "delft-1992" and keys.holds != "appended":
        raise InputError(
            "Delft 1992 has no keel term of its own to add to a bare hull's curve: choose another method.",
            "resistance.method",
        )
    curve = _read_curve(case, keys.file, standard, notes)
    measured = measured_resistance(curve, standard, partial(appendage_drag, yacht))
    _check_size(measured, standard, curve.speed * np.sqrt(curve.scale), keys.file, notes)
    return measured


def band_methods(case: Case, yacht: Yacht) -> list[Method]:
    """Return the other methods whose polars make the band; none if there is to be no band."""
    keys = case.resistance
    chosen = keys.method or DEFAULT_METHOD
    if isinstance(keys.band, tuple):
        return [method for method in dict.fromkeys(keys.band) if method != chosen or keys.file]
    if keys.band is False:
        return []
    # The lines made for a certificate are a guess, and the methods' spread says little beside that.
    is_settled = keys.file or case.certificate or not excesses(yacht.canoe, LIMITS[chosen])
    if keys.band is None and is_settled:
        return []
    methods = [method for method in usable_methods(yacht) if method != chosen or keys.file]
    if yacht.canoe.lwl / yacht.canoe.bwl < HOLTROP["L/B"][0]:
        # On a beamy hull it is close to the 1982 method up to Fn 0.40, and known to be wrong above.
        return [method for method in methods if method != "holtrop-1984"]
    return methods


def usable_methods(yacht: Yacht) -> list[Method]:
    """Return the methods whose formulas have a value for this hull, inside their range or not."""
    usable = []
    for method in METHODS:
        try:
            hull_resistance(method, yacht)
        except DesignError:
            continue
        usable.append(method)
    return usable


def _is_ship(yacht: Yacht) -> bool:
    canoe = yacht.canoe
    is_full = any(each.name == "Cm" and each.value > each.high for each in excesses(canoe, DELFT_2008))
    return is_full and not excesses(canoe, HOLTROP)


def _why_default(yacht: Yacht) -> str:
    if not excesses(yacht.canoe, DELFT_2008):
        return "the closest to the Delft tank tests, and her hull is within its range"
    return (
        "her hull is outside its range, but it has no squared terms and so strays least there; "
        "Holtrop's methods were fitted to ships and miss the Delft tank tests by 7 to 35 %"
    )


def _read_curve(case: Case, name: str, standard: HullResistance, notes: Notes) -> MeasuredCurve:
    from meltemi.formats.resistance_curve import read_resistance_curve

    keys = case.resistance
    scale = keys.model_scale or 1.0
    critical_speed = 1.0 / float(standard.froude(1.0)) / np.sqrt(scale)
    points = read_resistance_curve(case.source(name), keys, critical_speed, notes)
    if points.speed[-1] > _FASTEST_CURVE * critical_speed:
        raise InputError(
            f"{name} reaches a Froude number of {points.speed[-1] / critical_speed:.1f}, where the most is "
            f"{_FASTEST_CURVE:g}: check resistance.speed_unit and resistance.model_scale."
        )
    likely = (
        ("residuary", "from the curve's heading")
        if points.is_residuary
        else ("hull", "keel and rudder are added")
    )
    holds = notes.given_or(keys.holds, "resistance.holds", *likely)
    water = _tank_water(keys, notes) if keys.model_scale else standard.friction.water
    return MeasuredCurve(
        points.speed, points.resistance, water, scale, holds != "residuary", holds == "appended"
    )


def _tank_water(keys: ResistanceTable, notes: Notes) -> Water:
    reason = "fresh water at 15 degrees C"
    return Water(
        notes.given_or(keys.tank_density, "resistance.tank_density", _TANK_WATER.density, reason),
        notes.given_or(keys.tank_viscosity, "resistance.tank_viscosity", _TANK_WATER.viscosity, reason),
    )


def _check_size(
    measured: HullResistance, standard: HullResistance, speed: FloatArray, name: str, notes: Notes
) -> None:
    """Catch a wrong unit or scale, which shows as a curve far from the regression's."""
    total = measured.total(speed)
    # Friction hides a wrong residuary at low speed, so the faster half of the points decides.
    ratio = float(np.median((total / standard.total(speed))[speed.size // 2 :]))
    message = (
        f"The curve in {name} gives {ratio:.2g} times the resistance of {standard.title}: check "
        "resistance.speed_unit, resistance.force_unit, resistance.model_scale and resistance.holds."
    )
    if not 1.0 / _ABSURD < ratio < _ABSURD or (total <= 0.0).any():
        raise InputError(message)
    if not 1.0 / _DOUBTFUL < ratio < _DOUBTFUL:
        notes.warn(message)
    if (falls := np.flatnonzero(np.diff(total) < 0.0)).size:
        notes.warn(
            f"The resistance in {name} falls as the speed rises to {speed[falls[0] + 1] / KNOT:.2f} kn (full size). "
            "Fair the curve, or she may have two speeds for one wind."
        )
