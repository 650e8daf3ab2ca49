"""The forces on a yacht under sail, as her case chooses them."""

from dataclasses import dataclass, replace

import numpy as np

from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.model.resistance import DEFAULT_METHOD, build_resistance
from vpp.constants import CALIBRATED, PUBLISHED
from vpp.estimates.outfit import CREW_ARM, TANK_ARM, usual_crew_mass, usual_propeller_diameter
from vpp.model import SailingModel, sailing_model, usual_sail_model
from vpp.rating import RatingResiduary, RatingSea
from vpp.resistance import HullResistance, Method
from vpp.rig import Rig
from vpp.righting import CrewWeight, WaterBallast
from vpp.state import Force
from vpp.viscous import PropellerType, propeller_drag_area


@dataclass(frozen=True, eq=False)
class Loading:
    """The yacht with her ballast tank empty or full."""

    model: SailingModel
    resistance: HullResistance
    water_ballast: float  # kg


def build_loadings(
    case: Case,
    yacht: Yacht,
    rig: Rig,
    notes: Notes,
    *,
    waves: Force | None = None,
    method: Method | None = None,
) -> list[Loading]:
    """Return her model, and a second with the windward tank full if she has one."""
    table = case.sailing
    constants = CALIBRATED if table.coefficients == "calibrated" else PUBLISHED
    crew, propeller = _crew(case, yacht, rig, notes), _propeller(case, yacht, notes)
    sail_model = notes.given_or(
        table.sail_model, "sailing.sail_model", usual_sail_model(rig), f"for a {rig.type}"
    )
    if table.yaw_balance and not yacht.rudders:
        raise InputError("A yaw balance needs a rudder: add [rudder].", "sailing.yaw_balance")

    rating_sea, rating_residuary = _rating_allowances(case, waves is not None, notes)

    def loading(afloat: Yacht, water: float) -> Loading:
        resistance = build_resistance(case, afloat, notes, method)
        model = sailing_model(
            afloat,
            rig,
            resistance,
            crew=crew,
            propeller_drag_area=propeller,
            sail_model=sail_model,
            heel_limit=np.radians(table.heel_limit) if table.heel_limit else np.inf,
            yaw_balance=table.yaw_balance,
            constants=constants,
        )
        if rating_residuary and method is None:
            model = model.with_forces(rating_residuary=RatingResiduary.of(afloat.canoe, resistance.residuary))
        if sea := waves or (RatingSea.of(afloat.canoe, afloat.water) if rating_sea else None):
            model = model.with_forces(waves=sea)
        return Loading(model, resistance, water)

    loadings = [loading(yacht, 0.0)]
    if table.water_ballast:
        ballasted, tank = _with_tank_full(case, yacht, notes)
        full = loading(ballasted, tank.mass)
        loadings.append(replace(full, model=full.model.with_forces(water_ballast=tank)))
    return loadings


def _rating_allowances(case: Case, real_sea: bool, notes: Notes) -> tuple[bool, bool]:
    """Return whether she sails in the rating's sea, and with its residuary resistance."""
    sea, residuary = case.sailing.rating_sea, case.sailing.rating_residuary
    if case.certificate is not None:
        if sea is None and not real_sea:
            sea = notes.estimate(
                "sailing.rating_sea", True, "rated speeds allow for small waves; false for flat water"
            )
        own_lines = case.hull is not None and case.hull.series != "fin-keel"
        own_curve = case.resistance.file or case.resistance.method not in (None, DEFAULT_METHOD)
        if residuary is None and case.sailing.coefficients == "calibrated" and not (own_lines or own_curve):
            residuary = notes.estimate(
                "sailing.rating_residuary", True, "to agree with the ORC's rated speeds"
            )
    return bool(sea), bool(residuary)


def _crew(case: Case, yacht: Yacht, rig: Rig, notes: Notes) -> CrewWeight:
    table, displacement, beam = case.crew, yacht.mass.mass, yacht.hull.beam
    usual = usual_crew_mass(yacht.hydrostatics.lwl, displacement)
    mass = notes.given_or(
        table.mass, "crew.mass", usual, "ORC's crew for her length; part of her displacement"
    )
    if mass >= displacement:
        raise InputError(
            f"found {mass:g} kg, but her whole displacement, which includes the crew, is {displacement:.5g} kg.",
            "crew.mass",
        )
    hiking = (
        (CREW_ARM * beam, "on the windward rail")
        if len(rig.masts) == 1
        else (0.0, "a cruising crew stays put")
    )
    arm = notes.given_or(table.arm, "crew.arm", *hiking)
    if arm > beam / 2.0 + 2.0:
        raise InputError(f"found {arm:g} m, but her half-beam is only {beam / 2.0:.3g} m.", "crew.arm")
    return CrewWeight(mass, arm)


def _propeller(case: Case, yacht: Yacht, notes: Notes) -> float:
    """Return the drag area of her propellers, m2."""
    table, lwl = case.propeller, yacht.hydrostatics.lwl
    usual: PropellerType = "freewheeling" if yacht.long_keel else "folding"
    reason = f"usual with a {'long' if yacht.long_keel else 'fin'} keel"
    kind = table.type if table.type else notes.estimate("propeller.type", usual, reason)
    if kind == "none":
        return 0.0
    size = usual_propeller_diameter(lwl)
    diameter = notes.given_or(table.diameter, "propeller.diameter", size, "usual for her length")
    blades = notes.given_or(
        table.blades, "propeller.blades", 2 if kind == "folding" else 3, "usual for the type"
    )
    return table.count * propeller_drag_area(kind, diameter, blades)


def _with_tank_full(case: Case, yacht: Yacht, notes: Notes) -> tuple[Yacht, WaterBallast]:
    table, half_beam = case.sailing, yacht.hull.beam / 2.0
    arm = notes.given_or(
        table.water_ballast_arm, "sailing.water_ballast_arm", 2.0 * TANK_ARM * half_beam, "in her side"
    )
    if arm > half_beam:
        raise InputError(
            f"found {arm:g} m, but her half-beam is only {half_beam:.3g} m.", "sailing.water_ballast_arm"
        )
    x, y, z = yacht.mass.centre
    usual = float(yacht.waterplane.level_at(np.array(x))) + yacht.freeboard / 2.0
    tank_z = notes.given_or(
        table.water_ballast_z, "sailing.water_ballast_z", usual, "half way up her topsides"
    )
    mass = yacht.mass.mass + table.water_ballast
    centre = (x, y, z + (tank_z - z) * table.water_ballast / mass)
    ballasted = replace(yacht, mass=replace(yacht.mass, mass=mass, centre=centre))
    ballasted.require_stable()
    return ballasted, WaterBallast(table.water_ballast, arm)
