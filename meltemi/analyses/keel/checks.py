"""A keel's figures, and its checks against the limits. Degrees, per cent and MPa, as the reports give them."""

from dataclasses import dataclass, replace

import numpy as np

from hullgen.ballast import reach
from hullgen.criteria import dellenbaugh_angle, imo_criteria
from hullgen.keel_structure import ALLOWABLE_STRESSES, knockdown_moment, sailing_moment
from hullgen.lateral_plane import lateral_plane
from hullgen.refit import Refit, righting_moment
from hullgen.stability import GZCurve
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.analyses.keel.fitting import Fitted
from meltemi.analyses.keel.present import Present
from meltemi.base.notes import Notes
from meltemi.case.redesign import KeelLimitsTable
from vpp.rig import RigType

LEVEL = 0.01  # degrees of trim

# Karatas 1992: per cent of the waterline, of the lateral plane, and of the ballast's volume.
_LEADS = {
    RigType.SLOOP: (14.0, 19.0),
    RigType.CUTTER: (14.0, 19.0),
    RigType.KETCH: (18.0, 22.0),
    RigType.YAWL: (13.0, 16.0),
    RigType.SCHOONER: (4.0, 6.0),
}
_RUDDER_AREA, _BALLAST_MARGIN = 8.0, 20.0
# Our assumptions: how far a new keel may stray from a yacht that is known to sail.
_LEAD_CHANGE, _RUDDER_KEPT, _VANISHING_LOSS, _AMPLE_VANISHING = 2.0, 0.8, 5.0, 120.0
_SPILL = 0.01  # of the ballast
_ROUNDING = 1e-6  # of a limit
_MEGA = 1e6
_HEELS = np.radians(np.arange(0.0, 181.0, 10.0))


@dataclass(frozen=True)
class Check:
    name: str
    label: str
    value: float
    limit: float
    at_least: bool
    unit: str
    scale: float = 0.0  # what the margin is a share of, where the limit may be near zero

    @property
    def margin(self) -> float:
        """By how much it passes, as a share of the limit; negative where it fails."""
        excess = self.value - self.limit if self.at_least else self.limit - self.value
        return excess / (max(abs(self.limit), self.scale) or 1.0)

    @property
    def passed(self) -> bool:
        return bool(self.margin >= -_ROUNDING)

    def __str__(self) -> str:
        unit = "" if self.unit == "1" else f" {self.unit}"
        bound = "least" if self.at_least else "most"
        return f"{self.label}: {self.value:.4g}{unit}, where the {bound} is {self.limit:.4g}"


def unclosed_loop(present: Present, fitted: Fitted) -> str | None:
    """Say why this keel is no refit at all: she is out of trim, or more ballast is left over than with her own."""
    if (spilt := _spilt(fitted.refit)) > _spilt(present.refit) + _SPILL * fitted.ballast.mass:
        return f"{spilt:.0f} kg of the {fitted.ballast.mass:.0f} kg of ballast does not fit in this keel."
    if abs(trim := np.degrees(fitted.refit.yacht.waterplane.trim)) > LEVEL:
        return f"No place for the ballast in this keel floats her level: she trims {abs(trim):.2f} degrees."
    return None


def _spilt(refit: Refit) -> float:
    return float(refit.packing.masses[-1])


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
        "vanishing_angle": np.degrees(curve.vanishing_angle),
        "righting_moment": righting_moment(yacht, np.radians(present.case.redesign.heel)) / 1e3,
        "dellenbaugh_angle": np.degrees(dellenbaugh),
        "keel_extension": fitted.table.extension,
    }
    if yacht.keel is None:
        x, long_keel = ballast.centre[0], yacht.long_keel
        top = float(
            yacht.waterplane.level_at(x)
            - (np.interp(x, long_keel.x, long_keel.top_depth) if long_keel else 0.0)
        )
        return figures | {"root_moment": max(knockdown_moment(top, ballast), 0.0) / 1e3}

    fin, bulb = yacht.keel.fin, yacht.keel.bulb
    # A ballast whose place is given hangs there; one shared with a long keel hangs only in part.
    hanging = body.hanging(fitted.refit.packing) if body.long_keel else [body.walls, ballast]
    moment = max(
        knockdown_moment(fin.root_z, *hanging), sailing_moment(fin, mass * GRAVITY * curve.peak[1], arm)
    )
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


def settled_limits(present: Present, own: dict[str, float], notes: Notes) -> KeelLimitsTable:
    """Return the limits, with those that are left out taken from the rules of thumb and her `own` figures."""
    given, (least, most) = present.case.redesign.limits, _LEADS[present.rig.type]
    usual = {
        "lead": (
            (min(least, own["lead"] - _LEAD_CHANGE), max(most, own["lead"] + _LEAD_CHANGE)),
            f"{least:g} to {most:g} % suits a {present.rig.type}; within {_LEAD_CHANGE:g} of her own is allowed too",
        ),
        "rudder_area": (
            min(_RUDDER_AREA, _RUDDER_KEPT * own["rudder_share"]),
            f"{_RUDDER_AREA:g} % of the lateral plane, or a fifth under her own share",
        ),
        "vanishing_angle": (
            float(np.fmin(_AMPLE_VANISHING, own["vanishing_angle"] - _VANISHING_LOSS)),
            f"{_AMPLE_VANISHING:g} degrees, or {_VANISHING_LOSS:g} under her own",
        ),
    }
    if not least <= own["lead"] <= most:
        notes.warn(
            f"Her present lead is {own['lead']:.1f} % of the waterline, and {least:g} to {most:g} is usual for a "
            f"{present.rig.type}. Check the places of her masts and keel."
        )
    return given.model_copy(
        update={
            name: notes.given_or(getattr(given, name), f"redesign.limits.{name}", *each)
            for name, each in usual.items()
        }
    )


def keel_checks(
    present: Present, fitted: Fitted, curve: GZCurve, figures: dict[str, float], limits: KeelLimitsTable
) -> list[Check]:
    """Return the checks that apply to this keel."""
    body, table, flooding = fitted.refit.body, fitted.table, present.case.stability.flooding_angle
    is_cast = body.keel is not None and body.structure.wall is None
    spare = (0.0 if is_cast else _BALLAST_MARGIN) if limits.ballast_margin is None else limits.ballast_margin
    # The walls take their share in any case.
    room = 100.0 * max(1.0 + spare / 100.0, body.volume / body.space.room)
    fit = 100.0 * body.volume / max(figures["ballast_volume"], 1e-9)
    least_lead, most_lead = limits.lead or (None, None)
    stiffness = 1e5 * figures["righting_moment"] / present.righting_moment
    rudder, vanishing = figures["rudder_share"], figures["vanishing_angle"]
    dellenbaugh = figures["dellenbaugh_angle"]
    rows: list[tuple[str, str, float, float | None, bool, str]] = [
        ("trim", "Trim", abs(figures["trim"]), LEVEL, False, "deg"),
        ("draft", "Draft", figures["draft"], limits.draft, False, "m"),
        ("displacement", "Mass", figures["displacement"], limits.displacement, False, "kg"),
        ("ballast_fit", "Keel's volume over ballast's", fit, room, True, "%"),
        ("least_lead", "Lead, least", figures["lead"], least_lead, True, "%"),
        ("most_lead", "Lead, most", figures["lead"], most_lead, False, "%"),
        ("rudder_area", "Rudder's share of the lateral plane", rudder, limits.rudder_area, True, "%"),
        ("gm", "GM", figures["gm"], limits.gm, True, "m"),
        ("righting_moment", "Righting moment over the present", stiffness, limits.righting_moment, True, "%"),
        ("vanishing_angle", "Angle of vanishing stability", vanishing, limits.vanishing_angle, True, "deg"),
        ("dellenbaugh_angle", "Dellenbaugh angle", dellenbaugh, limits.dellenbaugh_angle, False, "deg"),
    ]
    if body.keel:
        metal = "iron" if table.material == "iron" else "steel" if table.material == "steel" else "lead"
        allowed = (
            limits.root_stress or ALLOWABLE_STRESSES[metal if is_cast else table.structure or "steel"] / _MEGA
        )
        rows.append(("root_stress", "Stress at the root", figures["root_stress"], allowed, False, "MPa"))
        if bulb := body.keel.bulb:
            overhang = 100.0 * bulb.length / body.keel.fin.tip_chord
            rows.append(("bulb_length", "Bulb's length over the tip chord", overhang, 100.0, True, "%"))
    if limits.imo:
        for each in imo_criteria(curve, figures["gm"], None if flooding is None else np.radians(flooding)):
            scale, unit = (np.degrees(1.0), "deg") if each.unit == "rad" else (1.0, each.unit)
            value, least = scale * each.value, scale * each.least
            rows.append((f"imo_{each.name}", f"IMO: {each.description}", value, least, True, unit))
    return [
        Check(name, label, float(value), float(limit), at_least, unit, scale=10.0 if "lead" in name else 0.0)
        for name, label, value, limit, at_least, unit in rows
        if limit is not None
    ]
