"""Where water would come in, and the heel at which it does."""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.openings import immersion_angles
from hullgen.stability import GZCurve
from hullgen.yacht import Yacht
from meltemi.base.errors import InputError
from meltemi.case.root import Case

_HEELS = np.radians(np.arange(0.0, 181.0, 5.0))
_OUTBOARD = 0.1  # our assumption: the share of her length or beam by which an opening may lie off her lines
_HIGHEST = 0.5  # our assumption: of her length, above the sheer
_TONNES_A_SQUARE_METRE = 1500.0  # the UK codes' critical area of openings is her displacement over this


@dataclass(frozen=True, eq=False)
class Flooding:
    """Angles in radians; pi for an opening that never goes under."""

    angles: FloatArray  # of each [[opening]]
    first: float  # at which any water comes in
    critical: float  # at which the immersed openings have the area that the UK codes count


def flooding_angle(case: Case, yacht: Yacht) -> float | None:
    """Return the heel (rad) at which water first comes in, or None if she is taken as watertight."""
    found = flooding(case, yacht)
    return None if found is None else found.first


def flooding(case: Case, yacht: Yacht, curve: GZCurve | None = None) -> Flooding | None:
    """Return when her openings go under, or None if the case gives neither them nor a flooding angle.

    Pass her `curve` from 0 to 180 degrees if it is at hand.
    """
    given = case.stability.flooding_angle
    limit = np.pi if given is None else float(np.radians(given))
    if not case.opening:
        return None if given is None else Flooding(np.empty(0), limit, limit)
    points = opening_points(case, yacht)
    for opening, (x, _, z) in zip(case.opening, points, strict=True):
        if (height := yacht.above_water(x, z)) <= 0.0:
            raise DesignError(
                f"The opening '{opening.name}' is {-height:.2f} m under water when she is upright. "
                f"Its z is {z:.4g} m, and the water there is at z = {z - height:.3f} m."
            )
    angles = immersion_angles(curve or yacht.gz_curve(_HEELS), yacht.mass.centre[0], points).clip(max=np.pi)
    order = np.argsort(angles)  # NaN comes last
    areas = np.cumsum([case.opening[index].area or np.inf for index in order])
    enough = angles[order][areas >= yacht.mass.mass / 1000.0 / _TONNES_A_SQUARE_METRE]
    first, critical = np.minimum([angles[order[0]], enough[0] if enough.size else np.pi], limit)
    return Flooding(angles, float(first), float(critical))


def opening_points(case: Case, yacht: Yacht) -> FloatArray:
    """Return the x, y and z of each opening, and refuse one that is not aboard."""
    hull = yacht.hull
    half_beam = max(float(section.y.max()) for section in hull.sections)
    points = []
    for index, opening in enumerate(case.opening):
        sheer = float(np.interp(opening.x, hull.x[hull.deck], hull.sheer[hull.deck]))
        point = (opening.x, opening.y, sheer if opening.z is None else opening.z)
        for axis, value, low, high, room in (
            ("x", point[0], hull.x[0], hull.x[-1], _OUTBOARD * hull.loa),
            ("y", point[1], -half_beam, half_beam, _OUTBOARD * 2.0 * half_beam),
            ("z", point[2], hull.profile.min(), hull.sheer.max(), _HIGHEST * hull.loa),
        ):
            if not low - room <= value <= high + room:
                raise InputError(
                    f"'{opening.name}' is at {axis} = {value:g} m, which is not aboard: her hull runs from "
                    f"{axis} = {low:.2f} to {high:.2f} m.",
                    f"opening.{index}.{axis}",
                )
        points.append(point)
    return np.reshape(points, (-1, 3))
