"""`meltemi stability`: the GZ curve, cross curves, loading conditions and criteria."""

from dataclasses import replace
from enum import IntEnum
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.criteria import dellenbaugh_angle, imo_criteria
from hullgen.errors import DesignError
from hullgen.lateral_plane import lateral_plane
from hullgen.stability import GZCurve
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
from meltemi.case.stability import ConditionTable
from meltemi.model.rig import build_rig
from meltemi.model.unused import unused_keys
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish, flag_attributes

_AWASH = 2.0  # degrees: a deck edge that goes under so soon is worth a warning
_CROSS_HEELS = np.arange(10.0, 91.0, 10.0)  # degrees
_CROSS_MASSES = np.array([0.7, 0.85, 1.0, 1.15, 1.3])  # shares of her own


class Status(IntEnum):
    SOLVED = 0
    NO_EQUILIBRIUM_IN_TRIM = 1
    SINKS = 2


def stability(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return her free-trim righting arms from 0 to 180 degrees, with cross curves and the IMO criteria."""
    notes = Notes()
    full = prepare(case, notes)
    yacht, table = build_yacht(full, notes), full.stability
    notes.warn(*unused_keys(case, yacht, sailing=False))
    heels = np.linspace(0.0, 180.0, int(np.ceil(180.0 / table.step - 1e-9)) + 1)
    curve = yacht.gz_curve(np.radians(heels))
    deck_edge = _deck_edge_angle(yacht, curve)
    if np.isnan(curve.gz).any():
        notes.warn(
            f"She finds no equilibrium in trim at {np.isnan(curve.gz).sum()} heel angles; they are flagged."
        )
    if deck_edge < _AWASH:
        notes.warn(
            "Her deck edge is at or near the water when she is upright: check her mass and G, and that her "
            "lines include the topsides."
        )
    if table.flooding_angle is None:
        notes.estimate("stability.flooding_angle", "none", "she is taken as watertight at every heel")

    peak_heel, peak = curve.peak
    vanishing = curve.vanishing_angle
    dataset = xr.Dataset(
        {
            "gz": ("heel", curve.gz),
            "trim": ("heel", np.degrees(curve.trim)),
            "righting_moment": ("heel", yacht.mass.mass * GRAVITY * curve.gz),
            "status": ("heel", np.isnan(curve.gz).astype(np.int8), flag_attributes(Status)),
            "gm": yacht.gm,
            "vanishing_angle": np.degrees(vanishing),
            "gz_max": peak,
            "gz_max_heel": np.degrees(peak_heel),
            "positive_area": curve.area(0.0, vanishing),
            "negative_area": -curve.area(vanishing, np.pi),
            "displacement": yacht.mass.mass,
            "lcg": yacht.mass.centre[0],
            "vcg": yacht.mass.centre[2],
        },
        coords={"heel": heels},
    )
    for side, canted in zip(("windward", "leeward"), yacht.canted(curve), strict=False):
        dataset[f"gz_keel_to_{side}"] = ("heel", canted.gz)
        dataset[f"vanishing_angle_keel_to_{side}"] = np.degrees(canted.vanishing_angle)
    if yacht.keel and yacht.keel.swing:
        notes.warn("The criteria and loading conditions are for her keel on the centreline.")
    if yacht.keel and yacht.keel.lifts:
        notes.warn(
            "Her centreboard is down. With it up G lies higher: add that as a [[stability.condition]]."
        )
    if np.isfinite(deck_edge):
        dataset["deck_edge_angle"] = deck_edge
    if full.rig != RigTable():
        rig = build_rig(full, yacht, notes)
        arm = yacht.above_water(*rig.nominal_centre) + lateral_plane(yacht).centre_depth
        dataset["dellenbaugh_angle"] = np.degrees(
            dellenbaugh_angle(rig.nominal_area, arm, yacht.mass.mass, yacht.gm)
        )
    parts = [dataset, _conditions(full, yacht, curve, notes), _cross_curves(full, yacht, notes)]
    return finish(xr.merge(parts, compat="no_conflicts", join="exact"), "stability", case, notes)


def _deck_edge_angle(yacht: Yacht, curve: GZCurve) -> float:
    """Return the heel, in degrees, at which the deck edge first touches the water; NaN if there is none."""
    lines, heel = yacht.hull, curve.heel[:, None]
    edge = [(each.x, each.y[-1], each.z[-1]) for each in lines.sections[lines.deck] if each.y[-1] > 0.0]
    x, y, z = np.reshape(edge, (-1, 3)).T
    water = curve.level[:, None] + (x - yacht.mass.centre[0]) * np.tan(curve.trim[:, None])
    clear = (z * np.cos(heel) - y * np.sin(heel) - water).min(axis=1, initial=np.inf)
    if not (clear <= 0.0).any():
        return np.nan
    first = int(np.argmax(clear <= 0.0))
    pair = [first, max(first - 1, 0)]
    return float(np.degrees(np.interp(0.0, clear[pair], curve.heel[pair])))


def _loaded(yacht: Yacht, condition: ConditionTable) -> Yacht:
    """Return the yacht in a loading condition, with G raised by the free surfaces."""
    mass = condition.displacement or yacht.mass.mass
    lcg = yacht.mass.centre[0] if condition.lcg is None else condition.lcg
    vcg = yacht.mass.centre[2] if condition.vcg is None else condition.vcg
    centre = (lcg, 0.0, vcg + condition.free_surface_moment / mass)
    return replace(yacht, mass=replace(yacht.mass, mass=mass, centre=centre))


def _conditions(case: Case, yacht: Yacht, curve: GZCurve, notes: Notes) -> xr.Dataset:
    """Return every loading condition against the criteria; the first is the one of [mass]."""
    table = case.stability
    flooding = None if table.flooding_angle is None else float(np.radians(table.flooding_angle))
    loaded = [(yacht, curve)]
    for index, condition in enumerate(table.condition):
        variant = _loaded(yacht, condition)
        try:
            if variant.gm <= 0.0:
                notes.warn(
                    f"In the condition '{condition.name}' her GM is negative: she will not float upright."
                )
            loaded.append((variant, variant.gz_curve(curve.heel)))
        except DesignError as error:
            raise InputError(f"'{condition.name}': {error}", f"stability.condition.{index}") from None

    checks = [imo_criteria(arms, each.gm, flooding) for each, arms in loaded]
    variables: dict[str, Any] = {
        "condition_gz": (("condition", "heel"), [arms.gz for _, arms in loaded]),
        "condition_displacement": ("condition", [each.mass.mass for each, _ in loaded]),
        "condition_vcg": ("condition", [each.mass.centre[2] for each, _ in loaded]),
        "condition_draft": ("condition", [each.draft for each, _ in loaded]),
        "condition_trim": ("condition", np.degrees([each.waterplane.trim for each, _ in loaded])),
        "condition_vanishing_angle": ("condition", np.degrees([arms.vanishing_angle for _, arms in loaded])),
        "imo_passed": (
            "condition",
            np.array([all(one.passed for one in row) for row in checks], dtype=np.int8),
        ),
    }
    for across in zip(*checks, strict=True):
        first = across[0]
        scale, unit = (np.degrees(1.0), "degree") if first.unit == "rad" else (1.0, first.unit)
        attributes = {"units": unit, "long_name": first.description, "required_minimum": scale * first.least}
        variables[f"imo_{first.name}"] = ("condition", [scale * one.value for one in across], attributes)
    names = ["As designed", *(condition.name for condition in table.condition)]
    return xr.Dataset(variables, coords={"condition_name": ("condition", names)})


def _cross_curves(case: Case, yacht: Yacht, notes: Notes) -> xr.Dataset:
    """Return KN, the arm that she would have with G at the lowest point of her lines."""
    given = case.stability.displacements
    masses: FloatArray = np.unique(given) if given else yacht.mass.mass * _CROSS_MASSES
    heels, datum = np.radians(_CROSS_HEELS), float(yacht.hull.profile.min())
    arms = np.full((masses.size, heels.size), np.nan)
    status = np.full(arms.shape, Status.SINKS, dtype=np.int8)
    for row, mass in enumerate(masses):
        try:
            curve = replace(yacht, mass=replace(yacht.mass, mass=float(mass))).gz_curve(heels)
        except DesignError:
            notes.warn(f"There is no cross curve at {mass:.5g} kg, at which she sinks.")
            continue
        arms[row] = curve.gz + (yacht.mass.centre[2] - datum) * np.sin(heels)
        status[row] = np.isnan(curve.gz)
    dimensions = ("cross_displacement", "cross_heel")
    return xr.Dataset(
        {
            "kn": (dimensions, arms),
            "kn_status": (dimensions, status, flag_attributes(Status)),
            "kn_datum": datum,
        },
        coords={"cross_displacement": masses, "cross_heel": _CROSS_HEELS},
    )
