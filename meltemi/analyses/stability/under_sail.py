"""The part of the result that judges her as a sailing yacht: openings, the UK codes, STIX and ORC's index."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from hullgen import wind_heel
from meltemi.analyses.stability.conditions import JUDGED, Condition, worst_figures
from meltemi.base.units import KNOT
from meltemi.model.openings import opening_points

_SQUALLS = np.array([30.0, 45.0, 60.0])  # kn, as in a stability booklet (recalled)
_MEAN_WINDS = np.arange(0.0, 51.0)  # kn


def under_sail(conditions: Sequence[Condition]) -> xr.Dataset:
    """Return each figure as designed, in every condition, and at its worst."""
    first = conditions[0]
    variables: dict[str, Any] = {"loa": first.yacht.hull.loa, **worst_figures(conditions)}
    for name in JUDGED:
        variables[f"condition_{name}"] = ("condition", [each.figures[name] for each in conditions])
    variables |= {name: first.figures[name] for name in JUDGED if name != "vanishing_angle"}
    capsize, size = np.transpose([each.orc_increments for each in conditions])
    ratios = _MEAN_WINDS / _SQUALLS[:, None]
    squalls = [wind_heel.squall_heel(each.curve, each.critical_angle, ratios) for each in conditions]
    stands = np.isfinite([each.steady_heel for each in conditions])[:, None, None]
    variables |= {
        "orc_capsize_increment": ("condition", capsize),
        "orc_size_increment": ("condition", size),
        "flooding_arm": (
            "condition",
            [wind_heel.flooding_arm(each.curve, each.critical_angle) for each in conditions],
        ),
        "squall_heel": (("condition", "squall", "mean_wind"), np.where(stands, np.degrees(squalls), np.nan)),
    }
    parts = [xr.Dataset(variables, {"squall": _SQUALLS, "mean_wind": _MEAN_WINDS})]
    parts += [part(conditions) for part in (_openings, _own_sails, _stix)]
    return xr.merge(parts, compat="no_conflicts", join="exact")


def _openings(conditions: Sequence[Condition]) -> xr.Dataset:
    case, floods = conditions[0].case, [each.flooding for each in conditions if each.flooding]
    if not case.opening:
        return xr.Dataset()
    points = opening_points(case, conditions[0].yacht)
    variables: dict[str, Any] = {
        f"opening_{axis}": ("opening", points[:, at]) for at, axis in enumerate("xyz")
    }
    variables["opening_angle"] = (("condition", "opening"), np.degrees([each.angles for each in floods]))
    variables["critical_flooding_angle"] = ("condition", np.degrees([each.critical for each in floods]))
    return xr.Dataset(variables, {"opening_name": ("opening", [each.name for each in case.opening])})


def _own_sails(conditions: Sequence[Condition]) -> xr.Dataset:
    pairs = [(each, each.wind_arm) for each in conditions if each.wind_arm]
    if not pairs:
        return xr.Dataset()
    winds = np.unique(conditions[0].case.stability.winds)
    heels = [wind_heel.heel_under(each.curve, arm(winds * KNOT)) for each, arm in pairs]
    steady = [arm.wind_for(wind_heel.steady_arm(each.curve, each.critical_angle)) for each, arm in pairs]
    capsizing = [arm.wind_for(wind_heel.capsizing_arm(each.curve)) for each, arm in pairs]
    both = ("condition", "sail_wind")
    dataset = xr.Dataset(
        {
            "sail_heeling_arm": (both, [arm(winds * KNOT) for _, arm in pairs]),
            "sail_heel": (both, np.degrees(heels)),
            "steady_heel_wind": ("condition", np.array(steady) / KNOT),
        },
        {"sail_wind": winds},
    )
    if np.isfinite(capsizing).any():
        dataset["capsizing_wind"] = ("condition", np.array(capsizing) / KNOT)
    return dataset


def _stix(conditions: Sequence[Condition]) -> xr.Dataset:
    indices = [index for each in conditions if (index := each.stix())]
    if not indices:
        return xr.Dataset()
    variables = {"stix_base_length": [each.base_length for each in indices]}
    variables |= {
        f"stix_{name.lower()}": [each.factors[name] for each in indices] for name in indices[0].factors
    }
    if conditions[0].flooding is None:
        variables["stix_flooding_at_90"] = [
            index.value for each in conditions if (index := each.stix(np.pi / 2.0))
        ]
    return xr.Dataset({name: ("condition", values) for name, values in variables.items()})
