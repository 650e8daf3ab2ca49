"""[hull.transform]: a change of form, then a change of size."""

from dataclasses import replace

import numpy as np

from hullgen.flotation import level_waterline
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics
from hullgen.transform.moor import moor
from hullgen.transform.scaling import at_design_waterline, constant_volume_factors, scale
from hullgen.transform.sliding import lackenby, one_minus_prismatic, swing
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.hull import TransformTable
from meltemi.case.root import Case
from meltemi.model.mass import given_mass

_FORM_KEYS = (
    "cp", "cp_change", "lcb", "lcb_percent", "lcb_change", "parallel_aft", "parallel_fore", "cwp", "lcf_percent",
)  # fmt: skip
_SIZE_TARGETS = ("lwl", "bwl", "draft", "volume")


def transform_hull(hull: Hull, table: TransformTable, case: Case, notes: Notes) -> Hull:
    """Return the hull that the table asks for. With no design waterline, her form is measured at her mass."""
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
        targets = ((table.lwl, afloat.lwl), (table.bwl, afloat.bwl), (table.draft, afloat.draft))
        factors = np.array(
            [want / has if want else kept for (want, has), kept in zip(targets, factors, strict=True)]
        )
        if table.volume or table.keep_volume:
            growth = (table.volume or parent.volume) / afloat.volume
    if growth:
        free = np.array([False, not table.bwl, not table.draft])
        factors[free] *= (growth / factors.prod()) ** (1.0 / free.sum())
    return replace(hull if (factors == 1.0).all() else scale(hull, *factors), waterline=waterline)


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
