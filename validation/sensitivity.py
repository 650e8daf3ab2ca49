"""How a rated boat's speeds change with the calibrated constants.

At the best trim a speed does not change with trim, nor a VMG with angle, so the slopes need no new solutions: only the
change of the forces at the solved states, times the multipliers of the balance.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import getitem
from typing import TypeVar

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.water import GRAVITY
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.certificate import complete_case, rated_boat
from meltemi.model.rig import build_rig
from meltemi.model.sailing import Loading, build_loadings
from meltemi.model.yacht import build_yacht
from validation.certificates import ANGLES, BEAT_VMG, SCORED, WINDS, Boat
from vpp.constants import CALIBRATED, ForceConstants
from vpp.estimates.rated_boat import ESTIMATORS, EstimatorConstants
from vpp.model import SailingModel
from vpp.newton import FLAT, HEEL, LEEWAY, REEF, SPEED, Conditions, imbalance
from vpp.orc import orc_sails
from vpp.rating import RATING, RatingConstants, RatingSea, Trimming, rating_forces
from vpp.solver import solve
from vpp.state import Force, SailingState
from vpp.sweep import Polar, Solutions, solve_chunk
from vpp.viscous import viscous_drags

Values = Mapping[str, float]
_Constants = TypeVar("_Constants", EstimatorConstants, ForceConstants, RatingConstants)
_TURN = np.radians([-2.5, 2.5])  # from the best beat, to find how its angle moves


def _with(constants: _Constants, values: Values) -> _Constants:
    return replace(
        constants, **{name: float(value) for name, value in values.items() if hasattr(constants, name)}
    )


def _loadings(case: Case, hull: Hull | None = None) -> list[Loading]:
    yacht = build_yacht(case, Notes(), sailing=True, hull=hull)
    return build_loadings(case, yacht, build_rig(case, yacht, Notes()), Notes())


class _Built:
    """One loading of a boat, whose forces can be had under any constants."""

    def __init__(self, loading: Loading) -> None:
        self.loading, self.yacht, self.trimming = loading, loading.yacht, Trimming.of(loading.yacht)

    def forces(self, values: Values, name: str | None = None) -> dict[str, Force]:
        """Return the forces that depend on the constants, or only those that depend on the one named."""
        yacht, loading, rig = self.yacht, self.loading, self.loading.rig
        force, rating = _with(CALIBRATED, values), _with(RATING, values)
        forces: dict[str, Force] = {}
        if name is None or hasattr(rating, name):
            forces["waves"] = RatingSea.of(yacht.canoe, yacht.water, rating)
            forces |= rating_forces(
                yacht, rig, loading.resistance, loading.moving_crew, rating, self.trimming
            )
        if name in (None, "foil_friction"):
            forces |= viscous_drags(yacht, 0.0, force)
        if name in (None, "windage"):
            forces["windage"] = replace(loading.model.forces["windage"], factor=force.windage)
        if name is None or not forces:
            forces["sails"] = orc_sails(rig, yacht.above_water(rig.masts[0].x, rig.masts[0].sheer), force)
        return forces

    def model(self, values: Values) -> SailingModel:
        return self.loading.model.with_forces(**self.forces(values))


class Sailed:
    """A boat solved under one set of constants. Slopes are those of her first loading."""

    def __init__(self, boat: Boat, values: Values, winds: Sequence[float] = WINDS[SCORED]) -> None:
        self.values, self.winds, self.given = dict(values), np.array(winds), boat.case(winds)
        self.case = complete_case(self.given, Notes(), _with(ESTIMATORS, values))
        self.built, *self._others = map(_Built, _loadings(self.case))
        self.model = self.built.model(values)
        self.grid, self.targets = self._sailed(self.model)

    def _sailed(self, model: SailingModel) -> tuple[Solutions, Solutions]:
        by_set, targets = solve_chunk(model, self.winds * KNOT, np.radians(ANGLES), with_targets=True)
        assert targets is not None
        return Polar(by_set, targets).best, targets

    @property
    def figures(self) -> FloatArray:
        others = (self._sailed(each.model(self.values)) for each in self._others)
        grids, all_targets = zip((self.grid, self.targets), *others, strict=True)
        grid, targets = (
            Solutions.fastest(grids)[0].state,
            Solutions.fastest(all_targets, made_good=True)[0].state,
        )
        made_good = np.abs(targets.speed * np.cos(targets.true_wind_angle))
        return np.c_[grid.speed / KNOT, made_good / KNOT, np.degrees(targets.true_wind_angle)]

    def particulars(self, values: Values) -> FloatArray:
        """Return all that the estimators' constants decide, and last the error of G by weights, in % of her length."""
        assert self.given.certificate is not None
        boat = rated_boat(self.given, self.given.certificate, Notes(), _with(ESTIMATORS, values))
        ballast = boat.ballast_ratio, boat.ballast_depth(boat.draft)
        mismatch = 0.0 if boat.vcg_by_index is None else boat.vcg_by_weights(*ballast) - boat.vcg_by_index
        return np.array(
            [
                *np.log([boat.lwl, boat.bwl, boat.keel_chord]),
                boat.vcg(*ballast),
                100.0 * mismatch / boat.sailing_length,
            ]
        )

    def slopes(self, steps: Values) -> FloatArray:
        """Return (error, constant): speeds and VMGs in per cent and the beat angle in degrees, by wind; then G's."""
        particulars, columns = self.particulars(self.values), []
        for name, step in steps.items():
            nudged = self.values | {name: self.values[name] + step}
            if hasattr(ESTIMATORS, name):
                *moved, mismatch = self.particulars(nudged) - particulars
                change = np.tensordot(moved, self._by_particulars, 1)
            else:
                forces, mismatch = self.built.forces(nudged, name), 0.0
                change = self.net(forces) - self.net({each: self.model.forces[each] for each in forces})
            columns.append(np.r_[self.effect(change), mismatch] / step)
        return np.nan_to_num(np.transpose(columns))

    def net(self, forces: Mapping[str, Force]) -> FloatArray:
        """Return the net drive, side force and moment of some forces at the solved states."""
        return imbalance(replace(self.model, forces=forces), self.state)[0]

    def effect(self, change: FloatArray) -> FloatArray:
        """Return what a change of `net` does to the figures, as one row."""
        gain = (self._multipliers * change).sum(axis=0)
        level = np.log(np.abs(self.state.speed * np.cos(self.state.true_wind_angle)))
        curvature = (level[:, -2] + level[:, -1] - 2.0 * level[:, BEAT_VMG]) / _TURN[1] ** 2
        turn = np.degrees((gain[:, -2] - gain[:, -1]) / (2.0 * _TURN[1] * np.minimum(curvature, -0.5)))
        return np.c_[100.0 * gain[:, :-2], turn].ravel()

    @cached_property
    def _solved(self) -> tuple[Conditions, FloatArray]:
        """The grid, the two targets, and a course on either side of the best beat."""
        grid, targets, winds = self.grid.state, self.targets.state, self.winds * KNOT
        beside, sets = targets.true_wind_angle[:, :1] + _TURN, targets.sail_set[:, [0, 0]]
        start = self.targets.unknowns[..., [0, 0]]
        turned = solve(
            self.model, Conditions(winds.repeat(2), beside.ravel(), sets.ravel()), start.reshape(6, -1)
        )[0]
        x = np.concatenate([self.grid.unknowns, self.targets.unknowns, turned.reshape(start.shape)], axis=2)
        angles = np.c_[grid.true_wind_angle, targets.true_wind_angle, beside]
        return Conditions(winds[:, None], angles, np.c_[grid.sail_set, targets.sail_set, sets]), x

    @cached_property
    def state(self) -> SailingState:
        conditions, x = self._solved
        return conditions.state(
            np.nan_to_num(x, nan=0.5)
        )  # a point that failed has no error, and so no weight

    @cached_property
    def _multipliers(self) -> FloatArray:
        """The change in the logarithm of the speed for each unit of net drive, side force and moment."""
        conditions, x = self._solved[0], np.nan_to_num(self._solved[1], nan=0.5)
        # On a heel limit it is the trim that gives way, not the heel.
        limited = x[HEEL] > self.model.heel_limits[conditions.sail_set] - 1e-3
        least_reef = np.array([each.least_reef for each in self.model.sail_sets])[conditions.sail_set]
        third = np.where(limited, np.where((x[REEF] > least_reef + 1e-6) & (x[REEF] < 1.0), REEF, FLAT), HEEL)
        rows = np.arange(6)[:, None, None]
        moves = (x[SPEED] * (rows == SPEED), rows == LEEWAY, rows == third)
        net, *moved = (imbalance(self.model, conditions.state(x - 1e-6 * move))[0] for move in (0.0, *moves))
        slopes = (net - np.array(moved)) / 1e-6
        return -np.moveaxis(np.linalg.inv(slopes.transpose(2, 3, 1, 0))[..., 0, :], -1, 0)

    @cached_property
    def _by_particulars(self) -> FloatArray:
        """The slopes of the net forces by each of `particulars` but the last."""
        tables, step = self.case.to_dict(), 0.01

        def scaled(*keys: str) -> Case:
            return self.case.with_values(
                {key: np.exp(-step) * reduce(getitem, key.split("."), tables) for key in keys}
            )

        lines = None if self.built.yacht.long_keel else self.built.yacht.hull
        changed = (
            _loadings(scaled("hull.lwl")),
            _loadings(scaled("hull.bwl")),
            _loadings(scaled("keel.root_chord", "keel.tip_chord"), lines),
        )
        variants = [_Built(each[0]) for each in changed]
        net = self.net(self.model.forces)
        slopes = [(net - self.net(variant.model(self.values).forces)) / step for variant in variants]
        moment = self.built.yacht.mass.mass * GRAVITY * self.state.sin_heel
        return np.array(
            [
                *slopes,
                np.multiply.outer([0.0, 0.0, 1.0], moment),
            ]
        )
