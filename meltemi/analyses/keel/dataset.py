"""Keels side by side, and those that a search tried, as a dataset."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any

import numpy as np
import xarray as xr

from meltemi.analyses.keel.candidate import Candidate
from meltemi.analyses.keel.causes import CAUSES, Change
from meltemi.analyses.keel.search import Search
from meltemi.designs.record import with_missing_flag
from meltemi.output.dataset import flag_attributes

# A polar's names that this result uses otherwise.
_RENAMED = {"heel": "sailing_heel", "status": "polar_status"}
_KEY_UNITS = {
    "sweep": "degree",
    "thickness": "1",
    "splay": "degree",
    "cant": "degree",
    "ballast": "kg",
    "ballast_density": "kg m-3",
}
_SEARCH_FIGURES = ("draft", "displacement", "ballast", "seconds_a_mile")


class Status(IntEnum):
    SOLVED = 0
    CANNOT_BE_BUILT_OR_SAILED = 1


class Outcome(IntEnum):
    NOT_APPLICABLE = -1
    FAILS = 0
    PASSES = 1


def keel_dataset(candidates: Sequence[Candidate]) -> xr.Dataset:
    """Stack the candidates; the first is the present keel, which has every variable of the polar."""
    present = candidates[0]
    variables: dict[str, Any] = {
        "status": (
            "candidate",
            np.array([bool(each.reason) for each in candidates], np.int8),
            flag_attributes(Status),
        ),
        "reason": ("candidate", _texts([each.reason for each in candidates])),
        "accepted": ("candidate", np.array([each.accepted for each in candidates], np.int8)),
        "candidate_case": ("candidate", _texts([each.case for each in candidates])),
        "keel_type": ("candidate", _texts([each.kind for each in candidates])),
        "caveat": ("candidate", _texts([", and ".join(each.caveats) for each in candidates])),
        "gz": (("candidate", "heel"), _stacked([each.gz for each in candidates])),
    }
    for name in dict.fromkeys(name for each in candidates for name in each.figures):
        variables[name] = ("candidate", [each.figures.get(name, np.nan) for each in candidates])
    for row, name in enumerate(("profile_x", "profile_z")):
        outlines = [None if each.profile is None else each.profile[row] for each in candidates]
        variables[name] = (("candidate", "outline_point"), _stacked(outlines))
    for row, name in enumerate(("end_view_y", "end_view_z")):
        outlines = [None if each.end_view is None else each.end_view[row] for each in candidates]
        variables[name] = (("candidate", "end_view_point"), _stacked(outlines))
    for name, own in present.measures.items():
        values = [float(each.measures[name].values) if each.measures else np.nan for each in candidates]
        variables[f"measure_{name}"] = ("candidate", values, own.attrs)

    coordinates: dict[str, Any] = {"heel": present.heel}
    coordinates["candidate_name"] = ("candidate", _texts([each.request.name for each in candidates]))
    for name, own in present.polar.items():
        if own.is_coordinate:
            coordinates[name] = (own.dims, own.values, own.attrs)
        elif name not in variables and own.values.dtype.kind == "f":
            stacked = _stacked(
                [each.polar[name].values if name in each.polar else None for each in candidates]
            )
            variables[_RENAMED.get(name, name)] = (("candidate", *own.dims), stacked, own.attrs)
    flags = present.polar["status"]
    status = [
        each.polar["status"].values if each.polar else np.full_like(flags.values, -1) for each in candidates
    ]
    variables[_RENAMED["status"]] = (
        ("candidate", *flags.dims),
        np.array(status),
        with_missing_flag(flags.attrs, np.int8),
    )
    return xr.Dataset(variables, coordinates).merge(_checks(candidates)).merge(_changes(candidates))


def search_dataset(search: Search, objective: dict[str, str]) -> xr.Dataset:
    """List every keel that the search tried, in order. `objective` holds that figure's units and long name."""
    tried, front = list(search.tried.values()), {id(each) for each in search.front()}
    variables: dict[str, Any] = {
        f"trial_{name}": ("trial", [each.figures.get(name, np.nan) for each in tried])
        for name in _SEARCH_FIGURES
    }
    for name in search.table.vary:
        values = [(each.request.changes or {})[name] for each in tried]
        unit = _KEY_UNITS.get(name, "m")
        variables[f"trial_key_{name}"] = (
            "trial",
            values,
            {"units": unit, "long_name": f"{name} of a keel tried"},
        )
    stopped = [each.reason or "; ".join(check.label for check in each.failures) for each in tried]
    return xr.Dataset(
        variables
        | {
            "trial_objective": ("trial", [each.objective for each in tried], objective),
            "trial_accepted": ("trial", np.array([each.accepted for each in tried], np.int8)),
            "trial_on_front": ("trial", np.array([id(each) in front for each in tried], np.int8)),
            "trial_stopped_by": ("trial", _texts(stopped)),
        }
    )


def _changes(candidates: Sequence[Candidate]) -> xr.Dataset:
    unknown, none = (Change((each,) * len(CAUSES), each, each) for each in (np.nan, 0.0))
    changes = [none, *(each.change or unknown for each in candidates[1:])]
    return xr.Dataset(
        {
            "time_change": (("candidate", "cause"), [each.by_cause for each in changes]),
            "time_change_low": ("candidate", [each.low for each in changes]),
            "time_change_high": ("candidate", [each.high for each in changes]),
        },
        coords={"cause_name": ("cause", _texts(CAUSES))},
    )


def _checks(candidates: Sequence[Candidate]) -> xr.Dataset:
    kinds = {check.name: check for each in candidates for check in each.checks}
    names = sorted(kinds, key=lambda name: name.startswith("imo"))
    rows = [
        [next((check for check in each.checks if check.name == name), None) for name in names]
        for each in candidates
    ]
    both = ("candidate", "check")
    outcomes = [[check.passed if check else Outcome.NOT_APPLICABLE for check in row] for row in rows]
    return xr.Dataset(
        {
            "check_value": (both, [[check.value if check else np.nan for check in row] for row in rows]),
            "check_limit": (both, [[check.limit if check else np.nan for check in row] for row in rows]),
            "check_margin": (
                both,
                [[100.0 * check.margin if check else np.nan for check in row] for row in rows],
            ),
            "check_passed": (both, np.array(outcomes, np.int8), flag_attributes(Outcome)),
            "check_is_minimum": ("check", np.array([kinds[name].at_least for name in names], np.int8)),
        },
        coords={
            "check_name": ("check", _texts(names)),
            "check_label": ("check", _texts([kinds[name].label for name in names])),
            "check_unit": ("check", _texts([kinds[name].unit for name in names])),
        },
    )


def _texts(texts: Sequence[str]) -> np.ndarray:
    return np.array(texts, dtype=object)


def _stacked(arrays: Sequence[np.ndarray | None]) -> np.ndarray:
    """Stack arrays of one rank, with NaN for those that are missing or short."""
    shape = np.max([each.shape for each in arrays if each is not None], axis=0).astype(int)
    whole = np.full((len(arrays), *shape), np.nan)
    for index, each in enumerate(arrays):
        if each is not None:
            whole[index : index + 1][(slice(None), *map(slice, each.shape))] = each
    return whole
