"""`meltemi hull`: hydrostatics as she floats and by draft, and her design figures."""

from enum import IntEnum
from typing import Any

import numpy as np
import xarray as xr

from hullgen import design_figures
from hullgen.errors import DesignError
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.lateral_plane import lateral_plane
from hullgen.solid import Waterplane
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.analyses.hull.parts import parts_found
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
from meltemi.model.hull import build_parted
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish, flag_attributes, variable_table

_DESIGN_FROUDE = 0.33  # a usual sailing speed, inside the table of optimum Cp
_DRAFTS = np.linspace(0.2, 1.4, 13)  # shares of her own, for the table by draft


class RowStatus(IntEnum):
    SOLVED = 0
    WATERLINE_MISSES_THE_HULL = 1


def hull(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return her hydrostatics at the floating waterline and by draft, her section areas and design figures."""
    notes = Notes()
    full = prepare(case, notes)
    yacht = build_yacht(full, notes)
    upright = yacht.hydrostatics
    dataset = xr.Dataset(
        _particulars(upright, yacht.water.density)
        | _yacht_figures(yacht)
        | _design_figures(full, yacht, notes),
        coords={"station": upright.section_x},
    )
    dataset["section_area"] = ("station", upright.section_area)
    dataset["section_beam"] = ("station", upright.section_beam)
    dataset["section_draft"] = ("station", upright.section_draft)
    if full.hull and full.hull.file:
        dataset = dataset.merge(parts_found(build_parted(full, notes)))
    return finish(dataset.merge(_by_draft(full, yacht, notes)), "hull", case, notes)


def _particulars(measured: Hydrostatics, density: float) -> dict[str, float]:
    names = (
        *("volume", "waterplane_area", "wetted_area", "lwl", "bwl", "lcb", "vcb", "lcf", "bmt", "bml"),
        *("cp", "cb", "cm", "cwp", "max_section_area", "transverse_inertia", "longitudinal_inertia"),
    )
    return {name: getattr(measured, name) for name in names} | {
        "displacement": density * measured.volume,
        "immersion": density * measured.waterplane_area / 100.0,
        "metacentre": measured.vcb + measured.bmt * np.cos(measured.waterplane.heel),
    }


def _yacht_figures(yacht: Yacht) -> dict[str, float]:
    upright, canoe, plane = yacht.hydrostatics, yacht.canoe, lateral_plane(yacht)
    middle = (upright.waterline_aft + upright.waterline_fore) / 2.0
    figures = {
        "loa": yacht.hull.loa,
        "beam": yacht.hull.beam,
        "draft": yacht.draft,
        "freeboard": yacht.freeboard,
        "waterline": float(yacht.waterplane.level_at(middle)),
        "waterline_aft": upright.waterline_aft,
        "trim": np.degrees(yacht.waterplane.trim),
        "lcg": yacht.mass.centre[0],
        "vcg": yacht.mass.centre[2],
        "gm": yacht.gm,
        "hull_volume": upright.hull_volume,
        "lateral_area": plane.area,
        "lateral_centre": plane.centre_x,
        "lateral_centre_depth": plane.centre_depth,
    }
    figures |= {
        f"canoe_{name}": getattr(canoe, name) for name in ("volume", "draft", "wetted_area", "cp", "cm")
    }
    if yacht.long_keel:
        figures |= {"long_keel_volume": yacht.long_keel.volume, "long_keel_area": yacht.long_keel.area}
    if yacht.keel:
        x, _, z = yacht.keel.centre
        figures |= {
            "keel_volume": yacht.keel.volume,
            "keel_area": plane.keel_area,
            "keel_lcb": x,
            "keel_vcb": z,
        }
    if yacht.rudders:
        x, _, z = yacht.rudders[0].centre
        volume = sum(blade.volume for blade in yacht.rudders)
        figures |= {
            "rudder_volume": volume,
            "rudder_area": plane.rudder_area,
            "rudder_lcb": x,
            "rudder_vcb": z,
        }
    return figures


def _design_figures(case: Case, yacht: Yacht, notes: Notes) -> dict[str, Any]:
    upright, mass = yacht.hydrostatics, yacht.mass.mass
    figures: dict[str, Any] = dict(
        design_figures.design_ratios(yacht.hull.loa, upright.lwl, yacht.hull.beam, mass)
    )
    if case.rig != RigTable():
        area = build_rig(case, yacht, notes).nominal_area
        figures["sail_area"] = area
        figures["sail_area_displacement_ratio"] = design_figures.sail_area_displacement_ratio(area, mass)
    if case.keel and case.keel.ballast is not None:
        figures["ballast_ratio"] = case.keel.ballast / mass

    quick = design_figures.turan_estimates(upright.lwl, upright.bwl, yacht.draft, upright.cp)
    figures["kb"] = yacht.draft + yacht.above_water(upright.lcb, upright.vcb)
    figures |= {"turan_immersion": quick.immersion / 100.0, "turan_wetted_area": quick.wetted_area}
    if np.isfinite(quick.buoyancy_above_keel):
        figures["turan_kb"] = quick.buoyancy_above_keel

    knots = np.sqrt(GRAVITY * upright.lwl) / KNOT  # at a Froude number of one
    speed = notes.given_or(
        case.hydrostatics.design_speed,
        "hydrostatics.design_speed",
        _DESIGN_FROUDE * knots,
        f"Froude number {_DESIGN_FROUDE}",
    )
    figures |= {"design_speed": speed, "design_froude": speed / knots}
    if np.isfinite(best := design_figures.optimum_cp(speed / knots)):
        figures["optimum_cp"] = best
    else:
        notes.warn(
            f"No optimum Cp is given: Froude number {speed / knots:.3f} is outside its table, 0.298 to 0.417."
        )
    for name, values in (("hump_speed", design_figures.HUMPS), ("hollow_speed", design_figures.HOLLOWS)):
        figures[name] = ("wave_order", knots * design_figures.froude_at(values, yacht.canoe.cp))
    return figures


def _by_draft(case: Case, yacht: Yacht, notes: Notes) -> xr.Dataset:
    table, lines = case.hydrostatics, yacht.hull
    heel, trim, middle = np.radians(table.heel), np.radians(table.trim), float(lines.x[[0, -1]].mean())
    if table.waterlines is None:
        bottom = lines.profile.min()
        heights = bottom + (yacht.waterplane.level_at(middle) - bottom) * _DRAFTS
        heights = heights[heights <= max(lines.sheer[1:-1].min(initial=lines.sheer.max()), heights[0]) + 1e-9]
    else:
        heights = np.unique(table.waterlines)

    blank = dict.fromkeys(_particulars(yacht.hydrostatics, 1.0), np.nan)
    rows = []
    for z in heights:
        try:
            measured = hydrostatics(lines, Waterplane(z * np.cos(heel), heel, trim, middle), yacht.appendages)
            rows.append(_particulars(measured, yacht.water.density))
        except DesignError:
            notes.warn(f"The waterline z = {z:.4g} m of the table by draft does not cut the hull.")
            rows.append(blank)

    described = variable_table("hull")
    result = xr.Dataset(coords={"table_waterline": heights})
    for name in blank:
        attributes = described[name] | {"long_name": f"{described[name]['long_name']}, by draft"}
        result[f"table_{name}"] = ("table_waterline", [row[name] for row in rows], attributes)
    status = np.array([row is blank for row in rows], dtype=np.int8)
    result["table_status"] = ("table_waterline", status, flag_attributes(RowStatus))
    return result
