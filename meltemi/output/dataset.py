"""What every result dataset carries besides its numbers."""

import csv
import json
from dataclasses import asdict
from enum import IntEnum
from functools import cache
from importlib import resources
from typing import Any

import numpy as np
import xarray as xr

from meltemi.base.notes import Estimate, Notes
from meltemi.base.version import __version__
from meltemi.case.root import Case
from meltemi.formats.netcdf import RESULT_FORMAT


@cache
def variable_table(command: str) -> dict[str, dict[str, str]]:
    """Return the units and long name of each variable of a command's result."""
    table = resources.files("meltemi") / "analyses" / command / "variables.csv"
    return {row.pop("name"): row for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines())}


def flag_attributes(flags: type[IntEnum]) -> dict[str, Any]:
    """Return the CF attributes of an int8 variable that holds these flags."""
    return {
        "flag_values": np.array([flag.value for flag in flags], dtype=np.int8),
        "flag_meanings": " ".join(flag.name.lower() for flag in flags),
    }


def describe(dataset: xr.Dataset, command: str, title: str, notes: Notes) -> xr.Dataset:
    """Describe every variable, and record the versions and the warnings.

    A variable that is not in the analysis's `variables.csv` must bring its own `units` and `long_name`.
    """
    table = variable_table(command)
    for name, variable in dataset.variables.items():
        variable.attrs = table.get(str(name), {}) | variable.attrs
        if not {"units", "long_name"} <= variable.attrs.keys():
            raise KeyError(f"{name} is not described in analyses/{command}/variables.csv")
    dataset.attrs |= {
        "Conventions": "CF-1.11",
        "title": title,
        "source": f"Meltemi {__version__}",
        "history": f"meltemi {command}",
        "command": command,
        "format_version": np.int32(RESULT_FORMAT),
        "program_version": __version__,
        "warnings": json.dumps(notes.warnings, ensure_ascii=False),
    }
    return dataset


def finish(dataset: xr.Dataset, command: str, case: Case, notes: Notes) -> xr.Dataset:
    """Describe the result of a case, and record the case as the user gave it and what was estimated."""
    describe(dataset, command, f"{case.name}: {command}", notes).attrs |= {
        "case": case.to_toml(),
        "case_files": json.dumps(case.file_digests()),
        "estimates": json.dumps([asdict(estimate) for estimate in notes.estimates], ensure_ascii=False),
    }
    return dataset


def notes_of(dataset: xr.Dataset) -> Notes:
    """Return the estimates and warnings that a result records."""
    estimates = [Estimate(**each) for each in json.loads(dataset.attrs.get("estimates", "[]"))]
    return Notes(estimates, json.loads(dataset.attrs.get("warnings", "[]")))
