"""A keel's checks against the limits, and the doubts that stand beside a pass."""

from dataclasses import dataclass

import numpy as np

from hullgen.criteria import imo_criteria
from hullgen.keel_structure import ALLOWABLE_STRESSES
from hullgen.refit import Refit
from hullgen.stability import GZCurve
from hullgen.stability_indices import STIX_LENGTHS
from hullgen.wind_heel import uk_criteria
from meltemi.analyses.keel.fitting import Fitted
from meltemi.analyses.keel.present import Present
from meltemi.analyses.stability.conditions import in_degrees
from meltemi.base.errors import InputError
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


def settled_limits(present: Present, own: dict[str, float], notes: Notes) -> KeelLimitsTable:
    """Return the limits, with those that are left out taken from the rules of thumb and her `own` figures."""
    given, (least, most) = (
        present.case.redesign.limits,
        _LEADS.get(present.rig.type, (own["lead"], own["lead"])),
    )
    if given.flooding_angle is not None and np.isnan(own["flooding_angle"]):
        raise InputError(
            "she has no [[opening]], so there is no flooding angle to hold.", "redesign.limits.flooding_angle"
        )
    if (
        given.stix is not None
        and not STIX_LENGTHS[0] <= round(loa := present.yacht.hull.loa, 2) <= STIX_LENGTHS[1]
    ):
        raise InputError(
            f"STIX is for hulls of {STIX_LENGTHS[0]:g} to {STIX_LENGTHS[1]:g} m, and hers is {loa:.2f} m. "
            "Hold her steady_heel instead.",
            "redesign.limits.stix",
        )
    usual = {
        "lead": (
            (min(least, own["lead"] - _LEAD_CHANGE), max(most, own["lead"] + _LEAD_CHANGE)),
            f"within {_LEAD_CHANGE:g} of her own, or towards what is traditional for her rig",
        ),
        "rudder_area": (
            min(_RUDDER_AREA, _RUDDER_KEPT * own["rudder_share"]),
            f"{_RUDDER_AREA:g} % of the lateral plane, or a fifth under her own share",
        ),
        "vanishing_angle": (
            float(np.fmin(_AMPLE_VANISHING, own["worst_vanishing_angle"] - _VANISHING_LOSS)),
            f"{_AMPLE_VANISHING:g} degrees, or {_VANISHING_LOSS:g} under her own",
        ),
    }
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
    body, table = fitted.refit.body, fitted.table
    is_cast = body.keel is not None and body.structure.wall is None
    spare = (0.0 if is_cast else _BALLAST_MARGIN) if limits.ballast_margin is None else limits.ballast_margin
    # The walls take their share in any case.
    room = 100.0 * max(1.0 + spare / 100.0, body.volume / body.space.room)
    fit = 100.0 * body.volume / max(figures["ballast_volume"], 1e-9)
    least_lead, most_lead = limits.lead or (None, None)
    stiffness = 1e5 * figures["righting_moment"] / present.righting_moment
    rudder, vanishing = figures["rudder_share"], figures["worst_vanishing_angle"]
    dellenbaugh = figures["dellenbaugh_angle"]
    rows: list[tuple[str, str, float, float | None, bool, str]] = [
        ("trim", "Trim", abs(figures["trim"]), LEVEL, False, "deg"),
        ("draft", "Draft", figures["draft"], limits.draft, False, "m"),
        ("displacement", "Mass", figures["displacement"], limits.displacement, False, "kg"),
        ("ballast_fit", "Room for the ballast", fit, room, True, "%"),
        ("least_lead", "Lead, least", figures["lead"], least_lead, True, "%"),
        ("most_lead", "Lead, most", figures["lead"], most_lead, False, "%"),
        ("rudder_area", "Rudder's share of the lateral plane", rudder, limits.rudder_area, True, "%"),
        ("gm", "GM", figures["worst_gm"], limits.gm, True, "m"),
        ("righting_moment", "Righting moment over the present", stiffness, limits.righting_moment, True, "%"),
        ("vanishing_angle", "Angle of vanishing stability", vanishing, limits.vanishing_angle, True, "deg"),
        ("dellenbaugh_angle", "Dellenbaugh angle", dellenbaugh, limits.dellenbaugh_angle, False, "deg"),
        (
            "flooding_angle",
            "Flooding angle",
            figures["worst_flooding_angle"],
            limits.flooding_angle,
            True,
            "deg",
        ),
        ("steady_heel", "Steady heel", figures["worst_steady_heel"], limits.steady_heel, True, "deg"),
        ("stix", "STIX", figures["worst_stix"], limits.stix, True, "1"),
        ("orc_index", "ORC's stability index", figures["worst_orc_index"], limits.orc_index, True, "1"),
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
    rules = {"imo": imo_criteria(curve, figures["gm"]) if limits.imo else ()}
    if limits.uk:
        floods = (
            None if np.isnan(figures["worst_flooding_angle"]) else np.radians(figures["worst_flooding_angle"])
        )
        steady, reach = np.radians([figures["worst_steady_heel"], vanishing])
        rules["uk"] = uk_criteria(
            steady, reach, floods, present.yacht.hull.loa, present.case.stability.area_category
        )
    for rule, criteria in rules.items():
        for each in criteria:
            value, least, unit = in_degrees(each)
            value = figures[f"worst_{each.name}"] if rule == "imo" else value  # not only as designed
            unit = "deg" if unit == "degree" else unit
            rows.append(
                (f"{rule}_{each.name}", f"{rule.upper()}: {each.description}", value, least, True, unit)
            )
    return [
        Check(name, label, float(value), float(limit), at_least, unit, scale=10.0 if "lead" in name else 0.0)
        for name, label, value, limit, at_least, unit in rows
        if limit is not None
    ]


def caveats(present: Present, figures: dict[str, float]) -> list[str]:
    """Name each usual limit that this keel meets only because it was relaxed to fit her own, and each guess."""
    given, guessed = present.case.redesign.limits, {each.key for each in present.notes.estimates}
    vanishing, rudder, texts = figures["worst_vanishing_angle"], figures["rudder_share"], []
    if given.vanishing_angle is None and vanishing < _AMPLE_VANISHING:
        shown = min(vanishing, _AMPLE_VANISHING - 1.0)  # so that it is not rounded up to the limit
        texts.append(f"her vanishing angle is {shown:.0f}°, under the usual {_AMPLE_VANISHING:g}°")
    if given.rudder_area is None and rudder < _RUDDER_AREA:
        shown = min(rudder, _RUDDER_AREA - 0.1)
        texts.append(f"her rudder is {shown:.1f} % of her lateral plane, under the usual {_RUDDER_AREA:g} %")
    if np.isnan(figures["flooding_angle"]) and (given.uk or given.steady_heel or given.stix):
        texts.append("she is taken as watertight")
    if guesses := [
        name for key, name in (("mass.vcg", "G"), ("keel.ballast", "her ballast")) if key in guessed
    ]:
        texts.append(f"{' and '.join(guesses)} {'is a guess' if len(guesses) == 1 else 'are guesses'}")
    return texts
