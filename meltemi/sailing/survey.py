"""How she sails in flat water under each set of sails: what a table of her motions has to cover.

The survey has angles of its own, so that a point of the polar in a sea does not depend on which others were
asked for.
"""

from dataclasses import dataclass

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from seakeeping.sail_damping import SAIL_PLAN_SPAN, Sails
from vpp import sails as aerodynamics
from vpp.model import SailingModel, sail_area
from vpp.rig import Rig
from vpp.sweep import solve_chunk

ANGLES = np.radians(np.arange(30.0, 180.1, 7.5))
_RIVAL = 0.93  # our assumption: a set with this share of the best speed may be the best in a sea


@dataclass(frozen=True, eq=False)
class SailSurvey:
    """Her states by (sail set, wind, angle); zero where she does not sail."""

    sails: Sails
    speed: FloatArray  # m/s
    heel: FloatArray  # rad

    @property
    def rivals(self) -> BoolArray:
        """Where a set is the fastest or nearly so."""
        return self.speed > _RIVAL * self.speed.max(axis=0)

    def rival_sails(self, rig: Rig) -> Sails:
        """Return those states as a list, or her working sails if there is none."""
        if self.rivals.any():
            return self.sails[self.rivals]
        return Sails(np.array([rig.nominal_area]), rig.nominal_centre[1], 1.0, np.pi / 4.0)

    def along_angles(self, values: FloatArray, angles: FloatArray) -> FloatArray:
        """Interpolate values by (sail set, wind, angle, member) to other angles, from each set's rival states.

        A set that is nowhere a rival in a wind takes the values of the fastest.
        """
        fastest = np.take_along_axis(values, self.speed.argmax(axis=0)[None, ..., None], axis=0)[0]
        rivals, found = self.rivals, np.empty((*values.shape[:2], angles.size, values.shape[-1]))
        for place in np.ndindex(values.shape[:2]):
            known, rows = rivals[place], values[place]
            if not known.any():
                known, rows = np.asarray(rivals[:, place[1]].any(axis=0)), fastest[place[1]]
            known = known if known.any() else ~known
            found[place] = np.transpose([np.interp(angles, ANGLES[known], each) for each in rows[known].T])
        return found


def survey_sails(model: SailingModel, winds: FloatArray) -> SailSurvey:
    """Solve every set of sails in these winds, in m/s."""
    solutions, _ = solve_chunk(model, winds, ANGLES, with_targets=False)
    state, solved = solutions.state, solutions.solved
    force, height = model.forces["sails"], np.zeros(solved.shape)
    assert isinstance(force, aerodynamics.Sails)
    height[solved] = force.effort_height(solutions[solved].state)
    ahead, abeam = state.apparent_wind()
    wind, angle = np.hypot(ahead, abeam), np.arctan2(abeam, ahead) - state.leeway
    sails = Sails(*np.nan_to_num([sail_area(model, state), height, wind, angle, SAIL_PLAN_SPAN * height]))
    return SailSurvey(sails, np.nan_to_num(state.speed), np.nan_to_num(state.heel))
