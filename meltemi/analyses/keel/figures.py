"""A keel's figures, in degrees, per cent, kN and MPa, as the reports give them."""

from dataclasses import replace

import numpy as np

from hullgen.ballast import reach
from hullgen.criteria import dellenbaugh_angle
from hullgen.keel_structure import canted_moment, impact_loads, knockdown_moment, sailing_moment
from hullgen.lateral_plane import lateral_plane
from hullgen.refit import righting_moment
from hullgen.stability import GZCurve
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.analyses.keel.fitting import Fitted, fitted_case
from meltemi.analyses.keel.present import Present
from meltemi.analyses.stability.conditions import in_degrees, loading_conditions, worst_figures

_MEGA = 1e6
_HEELS = np.radians(np.arange(0.0, 181.0, 10.0))


def righting_arms(fitted: Fitted) -> GZCurve:
    """Return her GZ curve, with any centreboard up."""
    curve = fitted.refit.yacht.gz_curve(_HEELS)
    return replace(curve, gz=curve.gz - _board_rise(fitted) * np.sin(curve.heel))


def _board_rise(fitted: Fitted) -> float:
    """Return how far G rises when the centreboard is lifted by its span."""
    body = fitted.refit.body
    if not (body.keel and body.centreboard):
        return 0.0
    return body.walls.mass * body.keel.fin.span / fitted.refit.yacht.mass.mass


def _drafts(yacht: Yacht, centreboard: bool) -> dict[str, float]:
    rudders = [-yacht.above_water(*blade.point(1.0, 0.5)[::2]) for blade in yacht.rudders]
    keel = yacht.hydrostatics.draft if centreboard else yacht.draft
    return {"draft": max(keel, *rudders), "sailing_draft": max(yacht.draft, *rudders)}


def keel_figures(present: Present, fitted: Fitted, curve: GZCurve) -> dict[str, float]:
    """Return everything that the loop settles, by its name in the result."""
    yacht, body, ballast, rig = fitted.refit.yacht, fitted.refit.body, fitted.ballast, present.rig
    mass, plane, gm = yacht.mass.mass, lateral_plane(yacht), yacht.gm - _board_rise(fitted)
    arm = yacht.above_water(*rig.nominal_centre) + plane.centre_depth
    dellenbaugh = dellenbaugh_angle(rig.nominal_area, arm, mass, gm) if gm > 0.0 else np.nan
    aft, fore = reach(body.space, ballast.mass, body.density)
    figures = _drafts(yacht, body.centreboard) | {
        "displacement": mass,
        "buoyancy": yacht.water.density * yacht.hydrostatics.volume,
        "waterline": float(yacht.waterplane.level_at(present.bare.lcf)),
        "trim": np.degrees(yacht.waterplane.trim),
        "lcg": yacht.mass.centre[0],
        "vcg": yacht.mass.centre[2],
        "wetted_area": yacht.hydrostatics.wetted_area,
        "keel_volume": body.volume,
        "fin_mass": body.walls.mass,
        "ballast": ballast.mass,
        "ballast_volume": ballast.mass / body.density,
        "ballast_x": ballast.centre[0],
        "ballast_z": ballast.centre[2],
        "ballast_x_wanted": fitted.refit.wanted_x,
        "ballast_x_aftmost": aft,
        "ballast_x_foremost": fore,
        "lateral_area": plane.area,
        "lateral_centre": plane.centre_x,
        "lead": 100.0 * (rig.geometric_centre[0] - plane.centre_x) / yacht.hydrostatics.lwl,
        "rudder_area": plane.rudder_area,
        "rudder_share": 100.0 * plane.rudder_area / plane.area,
        "gm": gm,
        "gz_max": curve.peak[1],
        "righting_moment": righting_moment(yacht, np.radians(present.case.redesign.heel)) / 1e3,
        "dellenbaugh_angle": np.degrees(dellenbaugh),
        "keel_extension": fitted.table.extension,
    }
    figures |= _stability(present, fitted, curve)
    if yacht.keel is None:
        x, long_keel = ballast.centre[0], yacht.long_keel
        top = float(
            yacht.waterplane.level_at(x)
            - (np.interp(x, long_keel.x, long_keel.top_depth) if long_keel else 0.0)
        )
        figures |= _impacts(yacht, ballast.mass, long_keel.span) if long_keel else {}
        return figures | {"root_moment": max(knockdown_moment(top, ballast), 0.0) / 1e3}

    fin, bulb = yacht.keel.fin, yacht.keel.bulb
    # A ballast whose place is given hangs there; one shared with a long keel hangs only in part.
    hanging = body.hanging(fitted.refit.packing) if body.long_keel else [body.walls, ballast]
    moment = max(
        knockdown_moment(fin.root_z, *hanging), sailing_moment(fin, mass * GRAVITY * curve.peak[1], arm)
    )
    if swing := yacht.keel.swing:
        moment = max(moment, canted_moment(knockdown_moment(fin.root_z, *hanging), swing.angle))
    if len(yacht.keel.fins) > 1:  # each carries half of the weight, but the lee one all of the side force
        moment = max(
            knockdown_moment(fin.root_z, *hanging) / 2.0,
            sailing_moment(fin, mass * GRAVITY * curve.peak[1], arm),
        )
    if not body.centreboard:
        figures |= _impacts(yacht, sum(each.mass for each in hanging), fin.root_z - fin.tip_z)
    return figures | {
        "root_moment": moment / 1e3,
        "root_stress": moment / body.structure.section_modulus(fin) / _MEGA,
        "keel_x": fin.root_x,
        "keel_span": fin.span,
        "keel_root_chord": fin.root_chord,
        "keel_tip_chord": fin.tip_chord,
        "keel_sweep": np.degrees(fin.sweep),
        "keel_thickness": fin.thickness_ratio,
        "keel_wall": body.structure.wall or np.nan,
        "keel_bulb_length": bulb.length if bulb else 0.0,
        "keel_bulb_diameter": bulb.diameter if bulb else 0.0,
        "keel_bulb_offset": fitted.table.bulb_offset if bulb else 0.0,
    }


def _stability(present: Present, fitted: Fitted, curve: GZCurve) -> dict[str, float]:
    """Return her figures as designed and at their worst. Each loading condition takes the keel's change of weight."""
    case = fitted_case(present, fitted) if present.case.stability.condition else present.case
    conditions = loading_conditions(case, fitted.refit.yacht, curve, present.rig, _board_rise(fitted))
    figures = conditions[0].figures | worst_figures(conditions)
    for across in zip(*(each.imo for each in conditions), strict=True):
        figures[f"worst_{across[0].name}"] = float(np.min([in_degrees(each)[0] for each in across]))
    return figures


def _impacts(yacht: Yacht, keel_mass: float, height: float) -> dict[str, float]:
    loads = impact_loads(yacht.mass.mass, keel_mass, height, yacht.hydrostatics.lwl)
    return {
        name: load / 1e3
        for name, load in zip(("pounding_force", "grounding_force", "grounding_moment"), loads, strict=True)
    }
