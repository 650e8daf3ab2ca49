"""A solved polar as a dataset, in knots and degrees."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.base.units import KNOT
from meltemi.case.wind import WindTable
from meltemi.model.sailing import Loading
from meltemi.output.dataset import flag_attributes
from vpp.model import SailingModel, sail_area
from vpp.sails import Sails
from vpp.solver import Status
from vpp.sweep import Polar, Solutions

_GRID = ("tws", "twa")
_COMPONENTS = {"drive": "drive", "drag": "drag", "side_force": "side", "heeling_moment": "heeling"}


def polar_dataset(
    wind: WindTable, loadings: Sequence[Loading], polars: Sequence[Polar], further: Mapping[str, Any] = {}
) -> xr.Dataset:
    """Return the fastest of the loadings' polars at each point, with every force that acts there.

    `further` variables join it here, since adding one later copies all the rest.
    """
    model = loadings[0].model
    components = list(dict.fromkeys(name for each in loadings for name in each.model.forces))
    by_set, _ = Solutions.fastest([polar.by_set for polar in polars])
    best, loading = Solutions.fastest([polar.best for polar in polars])
    targets, _ = Solutions.fastest([polar.targets for polar in polars], made_good=True)

    state = best.state
    ahead, abeam = state.apparent_wind()
    grid = _state_variables(best) | {
        "vmg": state.speed * np.cos(state.true_wind_angle) / KNOT,
        "aws": np.hypot(ahead, abeam) / KNOT,
        "awa": np.degrees(np.arctan2(abeam, ahead)),
        "sail_area": sail_area(model, state),
        "effort_height": np.full(best.status.shape, np.nan),
    }
    grid["boat_speed"] = grid.pop("speed")
    if model.yaw_balance:
        grid["rudder_angle"] = np.degrees(state.rudder)
    for name in ("water_ballast", "boards_up"):
        if (states := np.array([getattr(each, name) for each in loadings])).any():
            grid[name] = np.where(best.solved, states[loading], np.nan)

    names = _COMPONENTS | ({"yawing_moment": "yawing"} if model.yaw_balance else {})
    forces = np.zeros((len(names), len(components), *best.status.shape))
    forces[..., ~best.solved] = np.nan
    for index, each in enumerate(loadings):
        where = best.solved & (loading == index)
        _fill_forces(forces, components, list(names.values()), each.model, best, where)
        if isinstance(sails := each.model.forces["sails"], Sails):
            grid["effort_height"][where] = sails.effort_height(best[where].state)

    variables: dict[str, Any] = {name: (_GRID, values) for name, values in grid.items()}
    variables |= {name: (("component", *_GRID), values) for name, values in zip(names, forces, strict=True)}
    of_sets = _state_variables(by_set)
    variables |= {f"set_{name}": (("sails", *_GRID), of_sets[name]) for name in ("speed", "heel", "status")}
    for leg, prefix in enumerate(("beat", "run")):
        target = targets[:, leg]
        angle = target.state.true_wind_angle
        columns = {"angle": np.degrees(angle), "vmg": np.abs(target.state.speed * np.cos(angle)) / KNOT}
        variables |= {
            f"{prefix}_{name}": ("tws", values)
            for name, values in (columns | _state_variables(target)).items()
        }
    for name, (dims, values) in variables.items():
        if name.endswith("status"):
            variables[name] = (dims, values, flag_attributes(Status))
    coordinates = {
        "tws": np.array(wind.speeds, dtype=float),
        "twa": np.array(wind.angles, dtype=float),
        "sails": np.arange(len(model.sail_sets), dtype=np.int32),
        "sails_name": ("sails", np.array([each.name for each in model.sail_sets], dtype=object)),
        "component": np.arange(len(components), dtype=np.int32),
        "component_name": ("component", np.array(components, dtype=object)),
    }
    return xr.Dataset(variables | dict(further), coordinates)


def speeds_dataset(wind: WindTable, polars: Sequence[Polar]) -> xr.Dataset:
    """Return no more of that than a course's time needs, for a search that makes hundreds."""
    best, _ = Solutions.fastest([polar.best for polar in polars])
    targets = Solutions.fastest([polar.targets for polar in polars], made_good=True)[0].state
    angle, variables = targets.true_wind_angle, dict[str, Any]()
    variables |= {
        "boat_speed": (_GRID, best.state.speed / KNOT),
        "status": (_GRID, best.status, flag_attributes(Status)),
    }
    for name, values in (("angle", np.degrees(angle)), ("vmg", np.abs(targets.speed * np.cos(angle)) / KNOT)):
        variables |= {f"{leg}_{name}": ("tws", values[:, index]) for index, leg in enumerate(("beat", "run"))}
    return xr.Dataset(
        variables, {"tws": np.array(wind.speeds, dtype=float), "twa": np.array(wind.angles, dtype=float)}
    )


def _state_variables(solutions: Solutions) -> dict[str, np.ndarray]:
    state = solutions.state
    return {
        "speed": state.speed / KNOT,
        "heel": np.degrees(state.heel),
        "leeway": np.degrees(state.leeway),
        "flat": state.flat,
        "reef": state.reef,
        "sail_set": np.where(solutions.solved, state.sail_set, -1).astype(np.int16),
        "status": solutions.status,
    }


def _fill_forces(
    forces: FloatArray,
    order: list[str],
    parts: list[str],
    model: SailingModel,
    best: Solutions,
    where: np.ndarray,
) -> None:
    state = best[where].state
    for name, force in model.forces.items():
        acting = force(state)
        for row, part in enumerate(parts):
            forces[row, order.index(name)][where] = getattr(acting, part)
