"""A yacht as the solver sees her: named forces, and the limits within which she is sailed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from vpp.constants import CALIBRATED, PUBLISHED, ForceConstants
from vpp.drags import AllDrags, Drag, PlainDrag, keel_drag
from vpp.hazen import hazen_sails
from vpp.lifting_surfaces import lifting_forces
from vpp.orc import orc_sails
from vpp.rating import rating_forces
from vpp.resistance import HullResistance
from vpp.resistance.delft import heel_factor
from vpp.resistance.friction import HullFriction
from vpp.rig import Rig
from vpp.righting import CantingKeel, CrewWeight, HullStability
from vpp.seamanship import FULL_SAIL_WIND, SetLimits
from vpp.state import Force, SailingState
from vpp.viscous import PropellerDrag, viscous_drags
from vpp.windage import Deckhouse, hazen_windage, orc_windage

SailModel = Literal["orc", "hazen"]


@dataclass(frozen=True, eq=False)
class SailingModel:
    """The solver sums the forces and knows none of them by name."""

    forces: Mapping[str, Force]
    sail_sets: tuple[SetLimits, ...]
    length: float  # m, of the waterline: it only sets the speed from which the solver starts
    heel_limit: float  # rad
    yaw_balance: bool = False  # solve for the rudder angle too; otherwise the rudder stays amidships

    @property
    def wave_speed(self) -> float:
        """The speed at a Froude number of one, m/s."""
        return float(np.sqrt(GRAVITY * self.length))

    @cached_property
    def heel_limits(self) -> FloatArray:
        """The greatest heel under each sail set, rad."""
        return np.array([min(each.greatest_heel, self.heel_limit) for each in self.sail_sets])

    @property
    def quick_forces(self) -> list[Force]:
        """Forces with the same sum, in which all the drags are one."""
        drags = tuple(each for each in self.forces.values() if isinstance(each, Drag))
        others = [each for each in self.forces.values() if not isinstance(each, Drag)]
        return [*others, AllDrags.of(drags)] if drags else others

    def with_forces(self, **forces: Force) -> "SailingModel":
        """Return the model with these forces added, or put in the place of those with the same names."""
        return replace(self, forces={**self.forces, **forces})


def hull_forces(resistance: HullResistance) -> dict[str, Force]:
    """Return the parts of a resistance method as forces."""
    if (
        type(resistance) is not HullResistance or type(resistance.friction) is not HullFriction
    ):  # the user's own
        return {
            "hull_friction": PlainDrag(resistance.friction),
            "hull_residuary": Drag.of(resistance.residuary),
            "heel_residuary": PlainDrag(resistance.heel_residuary),
            "keel_residuary": PlainDrag(resistance.keel_residuary),
        }
    return {
        "hull_friction": Drag.of(resistance.friction.per_area, resistance.friction.wetted_area),
        "hull_residuary": Drag.of(resistance.residuary),
        "heel_residuary": Drag.of(resistance.heel_at_20, heel_factor),
        "keel_residuary": keel_drag(resistance.keel_upright, resistance.keel_per_heel),
    }


def sail_area(model: SailingModel, state: SailingState) -> FloatArray:
    """Return the area of the sails that are set, as reefed, m2."""
    return np.array([each.area for each in model.sail_sets])[state.sail_set] * state.reef**2


def sailing_model(
    yacht: Yacht,
    rig: Rig,
    resistance: HullResistance,
    *,
    crew: CrewWeight | None = None,
    propeller_drag_area: float = 0.0,
    sail_model: SailModel | None = None,
    heel_limit: float = np.inf,
    yaw_balance: bool = False,
    constants: ForceConstants = CALIBRATED,
    rating_residuary: bool | None = None,
    deckhouse: Deckhouse | None = None,
    full_sail_wind: float = FULL_SAIL_WIND,
) -> SailingModel:
    """Assemble the usual forces of a yacht. The propeller's drag area is in m2 and the heel limit in rad.

    `rating_residuary` corrects a regression for sailing, as `vpp.rating` says. Left out, it does so unless the
    constants are the published ones. A measured curve is never corrected.
    """
    if sail_model not in (None, *get_args(SailModel)):
        raise ValueError(f"Unknown sail model {sail_model!r}: choose from {', '.join(get_args(SailModel))}.")
    sheer = yacht.above_water(rig.masts[0].x, rig.masts[0].sheer)
    forces: dict[str, Force]
    if sail_model != "hazen":
        windage = orc_windage(yacht, rig, crew.mass if crew else 0.0, constants.windage, deckhouse)
        forces = {"sails": orc_sails(rig, sheer, constants), "windage": windage}
    else:
        forces = {"sails": hazen_sails(rig, sheer), "windage": hazen_windage(yacht, rig, deckhouse)}
    corrected = constants != PUBLISHED if rating_residuary is None else rating_residuary
    forces |= hull_forces(resistance)
    if corrected and not resistance.measured:
        forces |= rating_forces(yacht, rig, resistance, crew.mass if crew and crew.arm else 0.0)
    # What was taken out of a measured curve must be put back whole.
    finish = PUBLISHED if resistance.measured_with_appendages else constants
    forces |= viscous_drags(yacht, resistance.friction.roughness, finish)
    forces |= lifting_forces(yacht, constants)
    if propeller_drag_area > 0.0:
        forces["propeller"] = Drag.of(PropellerDrag(propeller_drag_area, yacht.water))
    forces["stability"] = stability = HullStability.of(yacht)
    if yacht.keel and yacht.keel.swing:
        forces["canting_keel"] = CantingKeel(yacht.keel.swing)
    if crew and crew.mass * crew.arm > 0.0:
        forces["crew"] = crew
    sets = rig.sail_sets
    limits = tuple(SetLimits.of(sail_set, sets[0].area, full_sail_wind) for sail_set in sets)
    return SailingModel(
        forces, limits, yacht.canoe.lwl, min(heel_limit, stability.greatest_heel), yaw_balance
    )
