"""Her loading conditions, each against every rule. `meltemi keel` judges its keels by these too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullgen import wind_heel
from hullgen.criteria import Criterion, arms_at, imo_criteria
from hullgen.errors import DesignError
from hullgen.lateral_plane import lateral_plane
from hullgen.stability import GZCurve
from hullgen.stability_indices import STIX_LENGTHS, Stix, StixBoat, orc_increments, stix
from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.case.root import Case
from meltemi.case.stability import ConditionTable
from meltemi.model.openings import Flooding, flooding
from vpp.rig import Rig

AS_DESIGNED = "As designed"
JUDGED = ("vanishing_angle", "flooding_angle", "steady_heel", "stix", "orc_index")  # of each, more is better


@dataclass(frozen=True, eq=False)
class Condition:
    """The yacht in one loading condition. Angles are in radians."""

    name: str
    case: Case
    yacht: Yacht
    curve: GZCurve  # from 0 to 180 degrees
    gm: float
    rig: Rig | None
    flooding: Flooding | None  # None: she is taken as watertight

    @property
    def flooding_angle(self) -> float | None:
        return self.flooding.first if self.flooding else None

    @property
    def critical_angle(self) -> float | None:
        """The flooding angle of the UK codes, which pass over the smallest openings."""
        return self.flooding.critical if self.flooding else None

    @cached_property
    def vanishing_angle(self) -> float:
        """With a canting keel on its worse side."""
        return float(np.min([each.vanishing_angle for each in self.yacht.canted(self.curve) or [self.curve]]))

    @cached_property
    def steady_heel(self) -> float:
        return wind_heel.steady_heel(self.curve, self.critical_angle) if self.gm > 0.0 else np.nan

    @cached_property
    def imo(self) -> tuple[Criterion, ...]:
        return imo_criteria(self.curve, self.gm, self.flooding_angle)

    @cached_property
    def uk(self) -> tuple[Criterion, ...]:
        reach = self.vanishing_angle if self.gm > 0.0 else 0.0  # a range must start from upright
        loa, category = self.yacht.hull.loa, self.case.stability.area_category
        return wind_heel.uk_criteria(self.steady_heel, reach, self.flooding_angle, loa, category)

    def stix(self, flooding_angle: float | None = None) -> Stix | None:
        """Return STIX, with her own flooding angle unless another is given; None if it is not for her."""
        yacht, rig, curve = self.yacht, self.rig, self.curve
        if rig is None or not STIX_LENGTHS[0] <= round(yacht.hull.loa, 2) <= STIX_LENGTHS[1]:
            return None
        if yacht.canted(curve):
            curve = min(yacht.canted(curve), key=lambda each: each.vanishing_angle)
        floods = flooding_angle or self.flooding_angle or np.pi
        gz_90, gz_flooding = arms_at(curve, [np.pi / 2.0, floods])
        boat = StixBoat(
            hull_length=yacht.hull.loa,
            waterline_length=yacht.hydrostatics.lwl,
            hull_beam=yacht.hull.beam,
            waterline_beam=yacht.hydrostatics.bwl,
            mass=yacht.mass.mass,
            sail_area=rig.nominal_area,
            effort_height=yacht.above_water(*rig.nominal_centre),
            lateral_depth=lateral_plane(yacht).centre_depth,
            vanishing_angle=self.vanishing_angle,
            flooding_angle=floods,
            gz_90=gz_90,
            gz_flooding=gz_flooding,
            positive_area=curve.area(0.0, self.vanishing_angle),
        )
        return stix(boat)

    @property
    def orc_increments(self) -> tuple[float, float]:
        rated = self.case.certificate.sailing_length if self.case.certificate else None
        yacht = self.yacht
        return orc_increments(yacht.mass.mass, yacht.hull.beam, rated or yacht.hydrostatics.lwl)

    @cached_property
    def wind_arm(self) -> wind_heel.WindArm | None:
        if self.rig is None:
            return None
        yacht, house, below = self.yacht, self.case.deckhouse, self.yacht.draft / 2.0
        sails = sum(sail.area * (yacht.above_water(*sail.centre) + below) for sail in self.rig.working_sails)
        level = yacht.level_hull
        top, bottom = level.sheer.clip(0.0) + below, level.profile.clip(0.0) + below
        profile = float(np.trapezoid((top**2 - bottom**2) / 2.0, level.x))
        if house:
            profile += house.length * house.height * (yacht.freeboard + house.height / 2.0 + below)
        return wind_heel.WindArm.of(yacht.mass.mass, sails, profile)

    @cached_property
    def figures(self) -> dict[str, float]:
        """The figures of `JUDGED`, with angles in degrees; NaN for one that she has not."""
        index, vanishing = self.stix(), float(np.degrees(self.vanishing_angle))
        return {
            "vanishing_angle": vanishing,
            "flooding_angle": np.degrees(self.flooding.first) if self.flooding else np.nan,
            "steady_heel": np.degrees(self.steady_heel),
            "stix": index.value if index else np.nan,
            "orc_index": vanishing + sum(self.orc_increments),
        }


def loading_conditions(
    case: Case, yacht: Yacht, curve: GZCurve, rig: Rig | None, rise: float = 0.0
) -> list[Condition]:
    """Return her as designed, and then in each further condition of a prepared case.

    `rise` (m) is how far a raised centreboard lifts G; her `curve` has it already.
    """
    found = [Condition(AS_DESIGNED, case, yacht, curve, yacht.gm - rise, rig, flooding(case, yacht, curve))]
    for index, table in enumerate(case.stability.condition):
        loaded = _loaded(yacht, table)
        try:
            arms, lifted = loaded.gz_curve(curve.heel), rise * yacht.mass.mass / loaded.mass.mass
            arms = replace(arms, gz=arms.gz - lifted * np.sin(arms.heel))
            found.append(
                Condition(
                    table.name, case, loaded, arms, loaded.gm - lifted, rig, flooding(case, loaded, arms)
                )
            )
        except DesignError as error:
            raise InputError(f"'{table.name}': {error}", f"stability.condition.{index}") from None
    return found


def worst_figures(conditions: Sequence[Condition]) -> dict[str, float]:
    """Return the least of each figure in any condition; NaN if one of them has none."""
    return {f"worst_{name}": float(np.min([each.figures[name] for each in conditions])) for name in JUDGED}


def in_degrees(criterion: Criterion) -> tuple[float, float, str]:
    """Return a criterion's value, its least value and their unit, as a result holds them."""
    scale, unit = (np.degrees(1.0), "degree") if criterion.unit == "rad" else (1.0, criterion.unit)
    return scale * criterion.value, scale * criterion.least, unit


def _loaded(yacht: Yacht, condition: ConditionTable) -> Yacht:
    """Return the yacht in a loading condition, with G raised by the free surfaces."""
    mass = condition.displacement or yacht.mass.mass
    lcg = yacht.mass.centre[0] if condition.lcg is None else condition.lcg
    vcg = yacht.mass.centre[2] if condition.vcg is None else condition.vcg
    centre = (lcg, 0.0, vcg + condition.free_surface_moment / mass)
    return replace(yacht, mass=replace(yacht.mass, mass=mass, centre=centre))
