"""The forces on a yacht under sail, as her case chooses them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.resistance import build_resistance
from meltemi.model.sheet import crew_question
from meltemi.model.style import by_style
from vpp.constants import CALIBRATED, PUBLISHED, ForceConstants
from vpp.estimates.outfit import (
    CREW_ARM,
    DECKHOUSE_WIDTH,
    LIGHTEST_CREW,
    TANK_ARM,
    usual_crew_mass,
    usual_propeller_diameter,
)
from vpp.estimates.rig import is_motor_sailer
from vpp.long_keel import runs_aft
from vpp.model import SailingModel, hull_forces, sailing_model
from vpp.rating import RatingSea, rating_forces
from vpp.resistance import HullResistance, Method
from vpp.rig import Rig
from vpp.righting import CrewWeight, WaterBallast
from vpp.seamanship import FULL_SAIL_WIND
from vpp.viscous import PropellerType, propeller_drag_area
from vpp.windage import Deckhouse


@dataclass(frozen=True, eq=False)
class Loading:
    """The yacht with her ballast tank empty or full, and her boards down or up."""

    model: SailingModel
    resistance: HullResistance
    water_ballast: float  # kg
    boards_up: bool
    yacht: Yacht
    rig: Rig

    @property
    def moving_crew(self) -> float:
        """The mass of those who move to trim her, kg."""
        crew = self.model.forces.get("crew")
        return crew.mass if isinstance(crew, CrewWeight) else 0.0


def force_constants(case: Case) -> ForceConstants:
    return CALIBRATED if case.sailing.coefficients == "calibrated" else PUBLISHED


def build_loadings(case: Case, yacht: Yacht, rig: Rig, notes: Notes) -> list[Loading]:
    """Return her model, and others with the windward tank full and the boards up, if she has those."""
    table = case.sailing
    constants = force_constants(case)
    crew, propeller = _crew(case, yacht, notes), _propeller(case, yacht, notes)
    heel_limit = by_style(case, table.heel_limit, "sailing.heel_limit", notes)
    if table.yaw_balance and not yacht.rudders:
        raise InputError("A yaw balance needs a rudder: add [rudder].", "sailing.yaw_balance")

    rating_sea, deckhouse = table.rating_sea, build_deckhouse(case, yacht, notes)
    if rating_sea is None and case.certificate is not None:
        reason = "rated speeds allow for small waves; false for flat water"
        rating_sea = notes.estimate("sailing.rating_sea", True, reason)
    if table.rating_residuary is None and constants is CALIBRATED and not case.resistance.file:
        notes.estimate(
            "sailing.rating_residuary", True, "to agree with rated yachts; false for the bare tank regression"
        )

    def loading(afloat: Yacht, tank: WaterBallast | None, boards_up: bool = False) -> Loading:
        resistance = build_resistance(case, afloat, notes)
        model = sailing_model(
            afloat,
            rig,
            resistance,
            crew=crew,
            propeller_drag_area=propeller,
            sail_model=table.sail_model,
            heel_limit=np.radians(heel_limit) if heel_limit else np.inf,
            yaw_balance=table.yaw_balance,
            constants=constants,
            rating_residuary=table.rating_residuary,
            deckhouse=deckhouse,
            full_sail_wind=table.full_sail_wind * KNOT if table.full_sail_wind else FULL_SAIL_WIND,
        )
        if rating_sea:
            model = model.with_forces(waves=RatingSea.of(afloat.canoe, afloat.water))
        if tank:
            model = model.with_forces(water_ballast=tank)
        return Loading(model, resistance, tank.mass if tank else 0.0, boards_up, afloat, rig)

    laden = [(yacht, None), *([_with_tank_full(case, yacht, notes)] if table.water_ballast else [])]
    loadings = [loading(afloat, tank) for afloat, tank in laden]
    # With the tank full she is pressed, and needs her board.
    return [*loadings, loading(raised, None, True)] if (raised := yacht.with_boards_up) else loadings


def with_resistance(case: Case, loadings: Sequence[Loading], method: Method) -> list[SailingModel]:
    """Return the models with another method's resistance."""
    models = []
    for each in loadings:
        resistance = build_resistance(case, each.yacht, Notes(), method)
        forces = hull_forces(resistance)
        if "rating_residuary" in each.model.forces:
            forces |= rating_forces(each.yacht, each.rig, resistance, each.moving_crew)
        models.append(each.model.with_forces(**forces))
    return models


def build_deckhouse(case: Case, yacht: Yacht, notes: Notes) -> Deckhouse | None:
    table, hull = case.deckhouse, yacht.hull
    if table is None:
        return None
    width = notes.given_or(table.width, "deckhouse.width", DECKHOUSE_WIDTH * hull.beam, "between side decks")
    x = notes.given_or(table.x, "deckhouse.x", float(hull.x[[0, -1]].mean()), "amidships")
    if table.length > hull.loa:
        raise InputError(
            f"found {table.length:g} m, but she is only {hull.loa:.4g} m long.", "deckhouse.length"
        )
    return Deckhouse(table.length, width, table.height, x)


def _crew(case: Case, yacht: Yacht, notes: Notes) -> CrewWeight:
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
    if table.mass and table.mass < LIGHTEST_CREW < usual:
        notes.warn(f"crew.mass: {crew_question(table.mass)}")
    hiking = (
        (CREW_ARM * beam, "on the windward rail")
        if not is_motor_sailer(yacht)
        else (0.0, "a cruising crew stays put")
    )
    arm = notes.given_or(by_style(case, table.arm, "crew.arm", notes), "crew.arm", *hiking)
    if arm > beam / 2.0 + 2.0:
        raise InputError(f"found {arm:g} m, but her half-beam is only {beam / 2.0:.3g} m.", "crew.arm")
    return CrewWeight(mass, arm)


def _propeller(case: Case, yacht: Yacht, notes: Notes) -> float:
    """Return the drag area of her propellers, m2."""
    table, lwl = case.propeller, yacht.hydrostatics.lwl
    in_an_aperture = runs_aft(yacht) > 0.5
    usual: PropellerType = "freewheeling" if in_an_aperture else "folding"
    reason = f"usual with a {'long' if in_an_aperture else 'fin'} keel"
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
