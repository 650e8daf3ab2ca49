"""[hull.transform]: a change of form, then a change of size."""

from dataclasses import replace

import numpy as np

from hullgen.flotation import level_waterline
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics
from hullgen.parts import Parted
from hullgen.transform.moor import moor
from hullgen.transform.scaling import at_design_waterline, constant_volume_factors, scale
from hullgen.transform.sliding import lackenby, one_minus_prismatic, swing
from hullgen.usual import LIKELY_LENGTH
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.hull import TransformTable
from meltemi.case.root import Case
from meltemi.model.mass import given_mass

_FORM_KEYS = (
    "cp", "cp_change", "lcb", "lcb_percent", "lcb_change", "parallel_aft", "parallel_fore", "cwp", "lcf_percent",
)  # fmt: skip
_SIZE_TARGETS = ("lwl", "bwl", "draft", "volume")


def transform_boat(boat: Parted, table: TransformTable, case: Case, notes: Notes) -> Parted:
    """Return the boat that the table asks for. With no design waterline, her form is measured at her mass.

    Keel and rudders that were found in her file are scaled with her, and count in her draft and volume.
    """
    hull, hung = boat.hull, [part for part in boat.parts if part.kind in ("keel", "rudder")]
    factors = np.array([table.length_scale or 1.0, table.beam_scale or 1.0, table.depth_scale or 1.0])
    factors *= table.scale or 1.0
    factors *= constant_volume_factors(table.length_change or 0.0, table.beam_draft_change or 0.0)
    changes_form = any(getattr(table, name) is not None for name in _FORM_KEYS)
    has_size_target = any(getattr(table, name) for name in _SIZE_TARGETS)
    waterline, mass = hull.waterline, given_mass(case)
    if waterline is None and (changes_form or has_size_target):
        if mass is None or has_size_target:
            raise InputError(
                "Give the z of the waterline at which [hull.transform] is to measure her.", "hull.waterline"
            )
        level = level_waterline(
            hull, mass / case.water.density / (1.0 if table.keep_volume else factors.prod())
        )
        hull = replace(
            hull, waterline=notes.estimate("hull.waterline", level, "where the parent floats at her mass")
        )

    growth = 1.0 if table.keep_volume else None  # of the volume, by the scaling
    if changes_form or has_size_target:
        parent = afloat = at_design_waterline(hull)
        if changes_form:
            hull = _change_form(parent, table)
            afloat = at_design_waterline(hull)
        level = afloat.waterplane.level
        draft = max([afloat.draft, *(level - part.tip_z for part in hung if part.kind == "keel")])
        added = sum(part.volume_below(level) * (1 + part.is_pair) for part in hung)
        targets = ((table.lwl, afloat.lwl), (table.bwl, afloat.bwl), (table.draft, draft))
        factors = np.array(
            [want / has if want else kept for (want, has), kept in zip(targets, factors, strict=True)]
        )
        if table.volume or table.keep_volume:
            growth = (table.volume or parent.volume + added) / (afloat.volume + added)
    if growth:
        free = np.array([False, not table.bwl, not table.draft])
        factors[free] *= (growth / factors.prod()) ** (1.0 / free.sum())
    scaled = hull if (factors == 1.0).all() else scale(hull, *factors)
    shift = np.array(
        [scaled.x[0] - factors[0] * hull.x[0], 0.0, scaled.sheer[0] - factors[2] * hull.sheer[0]]
    )
    if table_file := case.hull and case.hull.file:
        _note_size(str(table_file), boat.hull, scaled, float(factors[2]), notes)
    parts = tuple(part.moved(factors, shift) for part in boat.parts)
    return Parted(replace(scaled, waterline=waterline), parts, gear=boat.gear * factors + shift)


def _note_size(name: str, drawn: Hull, scaled: Hull, depth_factor: float, notes: Notes) -> None:
    """Doubt the length that she ends with, and say which of her two sizes each height is in."""
    if not LIKELY_LENGTH[0] <= scaled.loa <= LIKELY_LENGTH[1]:
        notes.warn(
            f"{name}: a length of {scaled.loa:.4g} m is unlikely for a yacht; check hull.units and [hull.transform]."
        )
    if depth_factor != 1.0:
        about = (
            "z = 0"
            if drawn.waterline is None
            else f"the waterline, which stays at z = {drawn.waterline:.4g} m"
        )
        notes.estimate(
            "hull.transform",
            f"heights times {depth_factor:.4g}",
            f"about {about}. hull.waterline is a height in the file, {drawn.loa:.4g} m long; mass.vcg and all other "
            f"heights are those of the scaled yacht, {scaled.loa:.4g} m long",
        )


def _change_form(parent: Hydrostatics, table: TransformTable) -> Hull:
    def x_at(percent: float | None) -> float | None:
        return None if percent is None else parent.waterline_aft + parent.lwl * (0.5 + percent / 100.0)

    hull = parent.hull
    cp = table.cp or parent.cp * (1.0 + (table.cp_change or 0.0))
    given = (table.lcb, x_at(table.lcb_percent), parent.lcb + (table.lcb_change or 0.0) * parent.lwl)
    lcb = next(value for value in given if value is not None)
    match table.chosen_method:
        case "one-minus-prismatic":
            return one_minus_prismatic(hull, cp, lcb)
        case "swing":
            return swing(hull, lcb)
        case "moor":
            return moor(hull, cp, lcb, table.cwp, x_at(table.lcf_percent))
    return lackenby(hull, cp, lcb, table.parallel_aft, table.parallel_fore, bool(table.move_middle))
