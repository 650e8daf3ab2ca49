"""The case files that `meltemi keel` writes."""

import re
import tomllib
from itertools import chain, count

import xarray as xr

from meltemi.analyses.keel.verdict import standing
from meltemi.case.root import Case
from meltemi.formats.text import fold

_HEADING = """\
# Written by `meltemi keel`. This keel {state}.
# What was estimated of her rig, rudder and crew is written out as if known: keel.html lists it.
"""


def case_files(dataset: xr.Dataset, case: Case, winner: int | None) -> dict[str, bytes]:
    """Return a case for each new keel, the winner's as winner.toml, and one copy of the files that they name."""
    cases: dict[str, bytes] = {}
    named: dict[str, bytes] = {}
    keels = zip(dataset.candidate_name.values, dataset.candidate_case.values, strict=True)
    for index, (name, text) in enumerate(keels):
        if not text:
            continue
        named = Case.parse(tomllib.loads(text), case.source).bundle("refit.toml")
        own = standing(dataset, index)
        state = own.text if own.passed is None else "passes every check" if own.passed else "FAILS a check"
        data = _HEADING.format(state=state).encode() + named.pop("refit.toml")
        stem = re.sub(r"[^a-z0-9]+", "-", fold(str(name))).strip("-")
        if index == winner:
            cases = {"winner.toml": data} | cases
        if index and not (index == winner and "trial" in dataset.dims):
            names = (f"keel-{each}.toml" for each in chain(filter(None, [stem]), count(index)))
            cases[next(each for each in names if each not in cases)] = data
    return cases | named
