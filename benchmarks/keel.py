"""A keel candidate beside a bare polar, and the search beside a dense grid."""

import itertools

import numpy as np

import meltemi
from benchmarks.timing import Ratio, in_turn
from meltemi.analyses.keel.candidate import Request, Trials
from meltemi.designs.farm import Farm
from validation import CASES

_CANDIDATES = {
    "yd41": {"span": 1.5, "root_chord": 1.3, "bulb_length": 2.8},
    "gulet": {"extension": 0.4, "span": 2.4, "root_chord": 2.4, "centreboard": True},
}


def candidate_cost(name: str) -> Ratio:
    """The whole loop with the full polar, against `meltemi.polar` without the band of other methods."""
    case = meltemi.load_case(CASES / f"{name}.toml", {"resistance.band": False})
    trials, request = Trials.of(case), Request("Candidate", _CANDIDATES[name])
    assert not trials(request).reason
    polar, candidate = in_turn(lambda: meltemi.polar(case), lambda: trials(request), rounds=9)
    detail = f"{1e3 * candidate:.0f} ms against {1e3 * polar:.0f} ms"
    return Ratio(f"Keel candidate over bare polar, {name}", candidate / polar, at_most=2.0, detail=detail)


def search_against_grid(side: int = 10) -> Ratio:
    """The three-key search of the shoal-draft case, against the best keel that passes on a grid over its bounds."""
    case = meltemi.load_case(
        CASES / "yd41-shoal.toml", {"redesign.search.front": 0, "redesign.candidate": None}
    )
    search = case.redesign.search
    points = itertools.product(*(np.linspace(*ends, side).tolist() for ends in search.vary.values()))
    requests = [
        Request("", search.fixed.changes | dict(zip(search.vary, point, strict=True)), searching=True)
        for point in points
    ]
    with meltemi.Compute().cluster() as client:
        result = meltemi.keel(case, meltemi.Compute(scheduler=client.scheduler.address))
        best = min(
            each.objective
            for each in Farm(client, Trials.of(case)).map(requests, lambda: None)
            if each.accepted
        )
    winner = float(result.seconds_a_mile[-1]) if result.accepted[-1] else np.inf
    detail = (
        f"{winner:.2f} s a mile from {result.sizes['trial']} keels, against {best:.2f} from {len(requests)}"
    )
    return Ratio("Best time on a dense grid over the search's", best / winner, at_least=1.0, detail=detail)


def measure() -> list[Ratio]:
    return [*map(candidate_cost, _CANDIDATES), search_against_grid()]
