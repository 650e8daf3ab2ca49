"""`meltemi resistance`: upright resistance and effective power by every method, side by side."""

from enum import IntEnum

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.resistance import DEFAULT_METHOD, build_resistance
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish, flag_attributes
from vpp.resistance import METHODS, HullResistance
from vpp.resistance.ranges import form_ratios
from vpp.viscous import appendage_drag

MEASURED = "measured"

_SLOWEST, _CRUISING = 0.1, 0.33  # Froude numbers; the second is our assumption
# Our assumption: only a hull with a greater L/volume^(1/3) than this sails far past the hump.
_LIGHT, _FASTEST_HEAVY, _FASTEST_LIGHT = 6.0, 0.6, 0.75
_STEPS = (0.02, 0.05, 0.1, 0.25, 0.5, 1.0)  # kn
_MOST_SPEEDS = 60


class Status(IntEnum):
    SOLVED = 0
    METHOD_UNDEFINED_FOR_THIS_HULL = 1


class Range(IntEnum):
    WITHIN = 0
    HULL_OUTSIDE = 1
    SPEED_OUTSIDE = 2
    HULL_AND_SPEED_OUTSIDE = 3


def resistance(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return her upright resistance in calm water, without leeway or propeller, by each method and her own curve."""
    notes = Notes()
    full = prepare(case, notes)
    yacht, keys = build_yacht(full, notes), full.resistance
    knots = np.unique(keys.speeds) if keys.speeds else _usual_speeds(yacht, notes)
    speed = knots * KNOT

    chosen = build_resistance(full, yacht, notes)
    curves: dict[str, HullResistance | None] = {MEASURED: chosen} if keys.file else {}
    for name in METHODS:
        try:
            curves[name] = build_resistance(full, yacht, notes, name)
        except DesignError as error:
            curves[name] = None
            notes.warn(str(error))
    notes.warn(*chosen.warnings(speed[-1]))

    nothing = np.full((4, speed.size), np.nan)
    friction, residuary, keel, outside = np.stack(
        [_parts(curve, speed) if curve else nothing for curve in curves.values()], axis=1
    )
    appendages = appendage_drag(yacht, speed, yacht.water, chosen.friction.roughness)
    total = friction + residuary + keel + appendages
    usual = _CRUISING * np.sqrt(GRAVITY * yacht.canoe.lwl) / KNOT
    cruising = notes.given_or(
        full.hydrostatics.design_speed,
        "hydrostatics.design_speed",
        float(f"{usual:.2g}"),
        f"about Froude number {_CRUISING}",
    )
    at = np.array([cruising * KNOT])
    drag = appendage_drag(yacht, at, yacht.water, chosen.friction.roughness)[0]
    forces = np.array([_parts(curve, at)[:3].sum() + drag if curve else np.nan for curve in curves.values()])
    method = MEASURED if keys.file else keys.method or DEFAULT_METHOD
    own = forces[list(curves).index(method)]
    ratios, both = form_ratios(yacht.canoe), ("method", "speed")
    dataset = xr.Dataset(
        {
            "resistance": (both, total),
            "effective_power": (both, total * speed / 1000.0),
            "hull_friction": (both, friction),
            "hull_residuary": (both, residuary),
            "keel_residuary": (both, keel),
            "appendage_viscous": ("speed", appendages),
            "status": (both, np.isnan(total).astype(np.int8), flag_attributes(Status)),
            "range": (
                both,
                np.nan_to_num(outside, nan=Range.HULL_OUTSIDE).astype(np.int8),
                flag_attributes(Range),
            ),
            "least_froude": (
                "method",
                [curve.froude_range[0] if curve else np.nan for curve in curves.values()],
            ),
            "greatest_froude": (
                "method",
                [curve.froude_range[1] if curve else np.nan for curve in curves.values()],
            ),
            "cruising_speed": cruising,
            "cruising_resistance": own,
            "cruising_power": own * at[0] / 1000.0,
            "cruising_power_by_method": ("method", forces * at[0] / 1000.0),
            "form_ratio": ("ratio", list(ratios.values())),
            "displacement": yacht.mass.mass,
            "lwl": yacht.canoe.lwl,
            "canoe_volume": yacht.canoe.volume,
            "canoe_wetted_area": yacht.canoe.wetted_area,
        },
        coords={
            "speed": knots,
            "froude": ("speed", chosen.froude(speed)),
            "method_name": ("method", list(curves)),
            "ratio_name": ("ratio", list(ratios)),
        },
        attrs={"method": method},
    )
    return finish(dataset, "resistance", case, notes)


def _parts(curve: HullResistance, speed: FloatArray) -> FloatArray:
    froude, (low, high) = curve.froude(speed), curve.froude_range
    beyond = (froude < low - 1e-6) | (froude > high + 1e-6)
    outside = Range.HULL_OUTSIDE * bool(curve.excesses) + Range.SPEED_OUTSIDE * beyond
    return np.array([curve.friction(speed), curve.residuary(speed), curve.keel_residuary(speed), outside])


def _usual_speeds(yacht: Yacht, notes: Notes) -> FloatArray:
    """Return round speeds in knots, over the range in which she may sail."""
    canoe = yacht.canoe
    fastest = _FASTEST_LIGHT if canoe.lwl / np.cbrt(canoe.volume) > _LIGHT else _FASTEST_HEAVY
    low, high = np.array([_SLOWEST, fastest]) * np.sqrt(GRAVITY * canoe.lwl) / KNOT
    step = next((step for step in _STEPS if high - low <= _MOST_SPEEDS * step), _STEPS[-1])
    knots = np.round(step * np.arange(np.ceil(low / step), np.floor(high / step) + 1.0), 2)
    notes.estimate(
        "resistance.speeds", f"{knots[0]:g} to {knots[-1]:g}", f"Froude numbers {_SLOWEST} to {fastest}"
    )
    return knots
