"""`meltemi stability`: the GZ curve, cross curves, loading conditions and criteria."""

from dataclasses import replace
from enum import IntEnum
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.criteria import dellenbaugh_angle
from hullgen.errors import DesignError
from hullgen.lateral_plane import lateral_plane
from hullgen.openings import immersion_angles
from hullgen.stability import GZCurve
from hullgen.water import GRAVITY
from hullgen.wind_heel import NEAR_SHORE, SMALL_VESSEL
from hullgen.yacht import Yacht
from meltemi.analyses.stability.conditions import Condition, in_degrees, loading_conditions
from meltemi.analyses.stability.under_sail import under_sail
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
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
    """Return her free-trim righting arms from 0 to 180 degrees, with cross curves, held against the rules."""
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
    rig = build_rig(full, yacht, notes) if full.rig != RigTable() else None
    conditions = loading_conditions(full, yacht, curve, rig)
    for each in conditions:
        if each.gm <= 0.0:
            notes.warn(f"In the condition '{each.name}' her GM is negative: she will not float upright.")
    if conditions[0].flooding is None:
        notes.estimate("stability.flooding_angle", "none", "she is taken as watertight at every heel")
    if table.area_category is None and yacht.hull.loa < SMALL_VESSEL:
        notes.estimate("stability.area_category", NEAR_SHORE, "near a haven, where the least range is asked")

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
        notes.warn(
            "Her vanishing angle, STIX and ORC's index are for her keel canted to the worse side. The other criteria "
            "are for her keel on the centreline."
        )
    if yacht.keel and yacht.keel.lifts:
        notes.warn("Her centreboard is down. With it up G lies higher: add that as a loading condition.")
    if np.isfinite(deck_edge):
        dataset["deck_edge_angle"] = deck_edge
    if rig:
        arm = yacht.above_water(*rig.nominal_centre) + lateral_plane(yacht).centre_depth
        dataset["dellenbaugh_angle"] = np.degrees(
            dellenbaugh_angle(rig.nominal_area, arm, yacht.mass.mass, yacht.gm)
        )
    parts = [dataset, _conditions(conditions), under_sail(conditions), _cross_curves(full, yacht, notes)]
    return finish(xr.merge(parts, compat="no_conflicts", join="exact"), "stability", case, notes)


def _deck_edge_angle(yacht: Yacht, curve: GZCurve) -> float:
    """Return the heel, in degrees, at which the deck edge first touches the water; NaN if there is none."""
    lines = yacht.hull
    edge = [(each.x, each.y[-1], each.z[-1]) for each in lines.sections[lines.deck] if each.y[-1] > 0.0]
    first = np.fmin.reduce(immersion_angles(curve, yacht.mass.centre[0], np.array(edge)), initial=np.inf)
    return float(np.degrees(first)) if np.isfinite(first) else np.nan


def _conditions(conditions: list[Condition]) -> xr.Dataset:
    """Return every loading condition against the criteria; the first is the one of [mass]."""
    yachts = [each.yacht for each in conditions]
    variables: dict[str, Any] = {
        "condition_gz": (("condition", "heel"), [each.curve.gz for each in conditions]),
        "condition_displacement": ("condition", [each.mass.mass for each in yachts]),
        "condition_vcg": ("condition", [each.mass.centre[2] for each in yachts]),
        "condition_draft": ("condition", [each.draft for each in yachts]),
        "condition_trim": ("condition", np.degrees([each.waterplane.trim for each in yachts])),
    }
    for rule, checks in (
        ("imo", [each.imo for each in conditions]),
        ("uk", [each.uk for each in conditions]),
    ):
        passed = [all(one.passed for one in row) for row in checks]
        variables[f"{rule}_passed"] = ("condition", np.array(passed, dtype=np.int8))
        for across in zip(*checks, strict=True):
            _, least, unit = in_degrees(across[0])
            attributes = {"units": unit, "long_name": across[0].description, "required_minimum": least}
            values = [in_degrees(one)[0] for one in across]
            variables[f"{rule}_{across[0].name}"] = ("condition", values, attributes)
    return xr.Dataset(variables, coords={"condition_name": ("condition", [each.name for each in conditions])})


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
