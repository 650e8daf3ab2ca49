"""`meltemi keel`: candidates beside the present keel, and the search for the best."""

import json
import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from meltemi.analyses.keel.candidate import TIME, Candidate, Request, Trials
from meltemi.analyses.keel.dataset import keel_dataset, search_dataset
from meltemi.analyses.keel.fitting import fit_keel, fitted_case
from meltemi.analyses.keel.search import Search
from meltemi.analyses.keel.variations import Slider, sliders, variations
from meltemi.base.compute import Compute
from meltemi.base.forks import forked, forks
from meltemi.base.notes import Notes, without_figures
from meltemi.case.redesign import PRESENT, WINNER, Hold
from meltemi.case.root import Case
from meltemi.designs.farm import WORKERS_DIED, Farm
from meltemi.output.dataset import finish

NEAREST = "Nearest to the limits"  # takes the winner's place when no keel passes

_REMEMBERED = 8  # yachts, for `try_keel`
_yachts: dict[str, tuple[Trials, Candidate]] = {}
_yachts_lock = threading.Lock()


def keel(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return the present keel, the candidates of [redesign] and the winner of its search, each through the whole loop.

    Unless `compute` names workers or a scheduler, the command line shares the keels between copies of its process.
    Where it cannot, and from Python, a search starts a local cluster and candidates alone run here.
    """
    trials, table = Trials.of(case), case.redesign
    present = trials(Request(PRESENT, None))
    requests = [Request(each.name, each.changes, each.hold) for each in table.candidate]
    if not requests and table.search is None:
        requests = variations(trials.present)
    against = present.figures["seconds_a_mile"]
    requests, search = [replace(each, against=against) for each in requests], None
    with (
        compute.cluster() if table.search and not forks() else compute.client() as client,
        forked(trials) as here,
    ):
        farm = Farm(client, trials, here)
        candidates = [present, *_evaluate(farm, requests, compute, "Keels")]
        if table.search:
            search = _search(trials, present, farm, compute)
            best = replace(
                search.best.request,
                name=WINNER if search.best.accepted else NEAREST,
                searching=False,
                against=against,
            )
            candidates += _evaluate(farm, [best], compute, "The winner")
    return _result(case, trials, candidates, search)


def try_keel(case: Case, changes: Mapping[str, Any], hold: Hold | None = None) -> xr.Dataset:
    """Return one changed keel beside the present one, which is remembered from call to call. No cluster is used."""
    trials, present = _remembered(case)
    request = replace(_request(case, changes, hold), against=present.figures["seconds_a_mile"])
    return _result(case, trials, [present, trials(request)], None)


def keel_sliders(case: Case) -> dict[str, Slider]:
    """Return the keys that suit her keel, each with its present value and a useful range."""
    return sliders(_remembered(case)[0].present)


def keel_case(case: Case, changes: Mapping[str, Any], hold: Hold | None = None) -> Case:
    """Return the case of the yacht with a changed keel, ballasted and trimmed."""
    present, request = _remembered(case)[0].present, _request(case, changes, hold)
    return fitted_case(present, fit_keel(present, request.changes or {}, request.hold))


def _request(case: Case, changes: Mapping[str, Any], hold: Hold | None) -> Request:
    table = {"name": "Changed", **changes} | ({"hold": hold} if hold else {})
    (checked,) = case.with_values({"redesign.candidate": [table]}).redesign.candidate
    return Request(checked.name, checked.changes, checked.hold)


def _remembered(case: Case) -> tuple[Trials, Candidate]:
    fingerprint = case.fingerprint()
    with _yachts_lock:
        found = _yachts.pop(fingerprint, None)
    if found is None:
        trials = Trials.of(case)
        found = trials, trials(Request(PRESENT, None))
    with _yachts_lock:
        _yachts[fingerprint] = found
        for old in list(_yachts)[:-_REMEMBERED]:
            del _yachts[old]
    return found


def _evaluate(
    farm: Farm[Request, Candidate], requests: Sequence[Request], compute: Compute, label: str
) -> list[Candidate]:
    done: dict[int, Candidate] = {}
    for index, result in farm.run(requests, lambda: compute.report(label, len(done), len(requests))):
        done[index] = result or Candidate(requests[index], WORKERS_DIED)
    return [done[index] for index in range(len(requests))]


def _search(trials: Trials, present: Candidate, farm: Farm[Request, Candidate], compute: Compute) -> Search:
    table, stage = trials.present.case.redesign.search, [0, 1]
    assert table is not None

    def report(*place: int) -> None:
        stage[:] = place or stage
        compute.report("Stages of the search", *stage)

    def evaluate(requests: Sequence[Request]) -> list[Candidate]:
        results = zip(requests, farm.map(requests, report), strict=True)
        return [result or Candidate(request, WORKERS_DIED) for request, result in results]

    unit = float(np.nan_to_num(abs(present.objective))) or 1.0
    search = Search(
        table, evaluate, unit if trials.objective.goal == "least" else -unit, trials.limits.draft, report
    )
    start = {
        name.removeprefix("keel_"): value for name, value in present.figures.items() if np.isfinite(value)
    }
    search.run(start)
    return search


def _result(case: Case, trials: Trials, candidates: list[Candidate], search: Search | None) -> xr.Dataset:
    dataset, notes, objective = keel_dataset(candidates), Notes(), trials.objective
    notes.extend(trials.notes)
    notes.extend(candidates[0].notes)
    known = {without_figures(text) for text in notes.warnings}
    for each in candidates[1:]:
        name = each.request.name
        notes.warn(*(f"{name}: {text}" for text in each.notes.warnings if without_figures(text) not in known))
        for estimate in each.notes.estimates:
            if estimate.key.startswith("keel."):
                notes.estimate(f"{estimate.key} ({name})", estimate.value, estimate.reason)
    variable = "seconds_a_mile" if objective is TIME else f"measure_{objective.title}"
    findings = []
    if search:
        described = (
            candidates[0].measures.get(objective.title) if objective is not TIME else None
        ) or candidates[0].polar["seconds_a_mile"]
        dataset = dataset.merge(search_dataset(search, described.attrs))
        findings = [*search.cautions(), *search.binding_limits()]
        notes.warn(*search.cautions())
    dataset["design_waterline"] = trials.present.bare.waterplane.level
    dataset["course_share"] = ("tws", _shares(trials.present.winds, dataset.tws.values))
    dataset.attrs |= {
        "objective": variable,
        "goal": objective.goal,
        "course_winds": json.dumps(list(trials.present.winds.items())),
        "findings": json.dumps(findings, ensure_ascii=False),
    }
    return finish(dataset, "keel", case, notes)


def _shares(winds: Mapping[float, float], speeds: np.ndarray) -> list[float]:
    """Return the share of each of the polar's speeds; a wind between two of them is shared between those."""
    order = np.sort(speeds)
    return [
        float(np.interp(list(winds), order, 1.0 * (order == each)) @ list(winds.values())) for each in speeds
    ]
