"""The search for the best keel, and for the best at each draft.

Differential evolution (Storn & Price 1997) explores the bounds, and SLSQP (Kraft 1988) then walks the best keel
along the constraints, where the optimum nearly always lies. Both ask for keels in batches, which a cluster can
share. Every keel tried is kept, and the winner is simply the best of them that passes every check.
"""

import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.analyses.keel.candidate import Candidate, Request
from meltemi.case.redesign import SearchTable

_Point = tuple[float, ...]
Evaluate = Callable[[Sequence[Request]], list[Candidate]]

_STEP = 1e-3  # of the bounds, for differences
_CLEAR = 2e-4  # of a limit: the margin aimed for, so that the last step lands inside
_ITERATIONS, _FRONT_ITERATIONS = 25, 10
_MOST_BACKWARD = 4  # where no keel passes, a walk that finds no step in so many points is given up
_TOLERANCE = 1e-3  # per cent of the objective
_REJECTED, _UNBUILT = 1e3, 1e6  # costs, beside about 100 for a keel that passes
_ON_BOUND = 5e-3  # of the bounds
_ON_LIMIT = 5e-3  # of a limit
_SAME_DRAFT = 1e-3  # of the draft


@dataclass
class Search:
    """The keels tried so far, by their place in the unit cube of the bounds."""

    table: SearchTable
    evaluate: Evaluate
    unit: float  # the objective that costs 100; negative if more is better
    draft_limit: float | None = None
    stage: Callable[[int, int], None] = lambda done, total: None
    tried: dict[_Point, Candidate] = field(default_factory=dict)
    _drafts: list[float] = field(default_factory=list)

    def run(self, start: dict[str, float]) -> None:
        """Search. `start` holds the present keel's values, which join the first round as far as the bounds allow."""
        from scipy.optimize import differential_evolution

        table, size = self.table, len(self.table.vary)
        stages = 2 + table.front
        self.stage(0, stages)
        first = [
            (start.get(name, (low + high) / 2.0) - low) / (high - low)
            for name, (low, high) in table.vary.items()
        ]
        differential_evolution(
            lambda points: [self._cost(each, self.draft_limit) for each in self._at(points.T)],
            [(0.0, 1.0)] * size,
            x0=np.clip(first, 0.0, 1.0),
            popsize=table.population,
            maxiter=table.generations,
            strategy="randtobest1bin",
            recombination=0.9,
            tol=0.0,
            rng=table.seed,
            polish=False,
            vectorized=True,
            updating="deferred",
        )
        self.stage(1, stages)
        self._refine([self.draft_limit], _ITERATIONS, lambda left: None)
        self._drafts = self._front_drafts()
        self._refine(self._drafts, _FRONT_ITERATIONS, lambda left: self.stage(stages - left, stages))
        self.stage(stages, stages)

    @property
    def best(self) -> Candidate:
        """The winner or, if no keel passes, the one that comes nearest."""
        return self.tried[self._best_point(self.draft_limit)]

    def front(self) -> list[Candidate]:
        """Return the best keel at each draft that was refined, from the shallowest, unless a shallower matches it.

        The case's limit on draft is set aside.
        """
        front: list[Candidate] = []
        best = [self.tried[self._best_point(draft)] for draft in (*self._drafts, self.draft_limit, None)]
        sound = [each for each in best if self._cost(each, None) < _REJECTED]
        for each in sorted(sound, key=lambda each: (each.figures["draft"], self._cost(each, None))):
            if not front or self._cost(each, None) < self._cost(front[-1], None):
                if front and each.figures["draft"] < (1.0 + _SAME_DRAFT) * front[-1].figures["draft"]:
                    front.pop()
                front.append(each)
        return front

    def binding_limits(self) -> list[str]:
        """Say which limits hold the winner back."""
        best = self.best
        binding = [str(check) for check in best.checks if best.accepted and check.margin < _ON_LIMIT]
        return [f"These limits hold the winner back. {'. '.join(binding)}."] if binding else []

    def cautions(self) -> list[str]:
        """Say where the winner sits on a bound or, if there is none, what stops every keel."""
        best = self.best
        if best.accepted:
            return [
                f"The winner sits on the {side} bound of {name}, {bound:g}: a better keel may lie beyond it."
                for (name, bounds), place in zip(
                    self.table.vary.items(), self._best_point(self.draft_limit), strict=True
                )
                for side, bound, end in zip(("lower", "upper"), bounds, (0.0, 1.0), strict=True)
                if abs(place - end) < _ON_BOUND
            ]
        count = len(self.tried)
        failing = Counter(check.label for each in self.tried.values() for check in each.failures)
        failing.update("Cannot be built or sailed" for each in self.tried.values() if each.reason)
        tally = "; ".join(f"{label}, {number}" for label, number in failing.most_common(5))
        nearest = "; ".join([*filter(None, [best.reason.rstrip(".")]), *map(str, best.failures)])
        return [
            f"None of the {count} keels tried meets every limit. The nearest fails on: {nearest}.",
            f"Keels stopped by each limit, of {count}: {tally}.",
        ]

    def _at(self, points: FloatArray) -> list[Candidate]:
        keys = _keys(points)
        new = [key for key in dict.fromkeys(keys) if key not in self.tried]
        self.tried.update(zip(new, self.evaluate([self._request(key) for key in new]), strict=True))
        return [self.tried[key] for key in keys]

    def _request(self, point: _Point) -> Request:
        values = {
            name: min(low + share * (high - low), high)
            for (name, (low, high)), share in zip(self.table.vary.items(), point, strict=True)
        }
        return Request("", self.table.fixed.changes | values, searching=True)

    def _margins(self, candidate: Candidate, draft: float | None) -> dict[str, float]:
        """Return each check's margin, with this draft in place of the case's limit."""
        margins = {check.name: check.margin for check in candidate.checks if check.name != "draft"}
        if draft is not None and candidate.figures:
            margins["draft"] = 1.0 - candidate.figures["draft"] / draft
        return {name: margin if np.isfinite(margin) else -1.0 for name, margin in margins.items()}

    def _cost(self, candidate: Candidate, draft: float | None) -> float:
        """Rank any keel that passes before any that fails, and those that fail by how much."""
        if candidate.reason:
            return _UNBUILT
        shortfall = sum(
            np.log1p(-margin) for margin in self._margins(candidate, draft).values() if margin < -1e-6
        )
        return (
            _REJECTED * (1.0 + shortfall)
            if shortfall
            else min(100.0 * candidate.objective / self.unit, _REJECTED - 1.0)
        )

    def _best_point(self, draft: float | None) -> _Point:
        return min(self.tried, key=lambda point: self._cost(self.tried[point], draft))

    def _sound(self) -> list[Candidate]:
        return [each for each in self.tried.values() if self._cost(each, None) < _REJECTED]

    def _front_drafts(self) -> list[float]:
        """Return drafts from the deepest built to under the shallowest that passes; none if they hardly differ."""
        drafts = [each.figures["draft"] for each in self.tried.values() if not each.reason]
        if (
            not self._sound()
            or not {"span", "draft", "extension"} & {*self.table.vary}
            or np.ptp(drafts) < 0.02 * max(drafts)
        ):
            return []
        shallowest = min(each.figures["draft"] for each in self._sound())
        return np.linspace(max(drafts), (min(drafts) + shallowest) / 2.0, self.table.front).tolist()

    def _refine(self, drafts: Sequence[float | None], iterations: int, report: Callable[[int], None]) -> None:
        """Walk from the best keel at each draft. The walks go side by side, so that their keels share batches."""
        starts = [(draft, self._best_point(draft)) for draft in drafts]
        walks = [
            self._walk(draft, start, iterations) for draft, start in starts if not self.tried[start].reason
        ]
        while wanted := {walk: points for walk in walks if (points := walk())}:
            walks = list(wanted)
            report(len(walks))
            self._at(np.array([point for points in wanted.values() for point in points]))

    def _walk(self, draft: float | None, start: _Point, iterations: int) -> Callable[[], list[_Point]]:
        """Return a function that runs SLSQP as far as the keels tried will take it, and names those it needs next.

        SciPy's cannot be paused. But it takes the same steps each time, and they cost little beside a keel.
        """
        from scipy.optimize import minimize

        names = list(self._margins(self.tried[start], draft))

        backward: set[_Point] = set()  # where it stands, and the ever shorter steps tried from there

        @cache
        def terms(point: _Point) -> FloatArray:
            """Return the objective, and then each margin."""
            if (candidate := self.tried[point]).reason:
                return np.r_[_REJECTED, -np.ones(len(names))]
            margins = self._margins(candidate, draft)
            return np.r_[
                100.0 * candidate.objective / self.unit, [margins.get(name, 1.0) - _CLEAR for name in names]
            ]

        def values(points: FloatArray) -> FloatArray:
            keys = _keys(points)
            if untried := [key for key in keys if key not in self.tried]:
                raise _UntriedError(untried)
            return np.array([terms(key) for key in keys])

        def cost(point: FloatArray) -> float:
            backward.update(_keys(point[None]))
            if (
                len(backward) > _MOST_BACKWARD
                and self._cost(self.tried[self._best_point(draft)], draft) >= _REJECTED
            ):
                raise _UntriedError([])
            return float(values(point[None])[0, 0])

        def slopes(point: FloatArray) -> FloatArray:
            backward.clear()
            steps = np.where(point + _STEP > 1.0, -_STEP, _STEP)
            return ((values(point + np.diag(steps)) - values(point[None])) / steps[:, None]).T

        def walk() -> list[_Point]:
            backward.clear()
            try:
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", "Values in x were outside bounds")
                    minimize(
                        cost,
                        np.array(start),
                        jac=lambda point: slopes(point)[0].copy(),
                        method="SLSQP",
                        bounds=[(0.0, 1.0)] * len(start),
                        constraints={
                            "type": "ineq",
                            "fun": lambda point: values(point[None])[0, 1:],
                            "jac": lambda point: slopes(point)[1:],
                        },
                        options={"maxiter": iterations, "ftol": _TOLERANCE},
                    )
            except _UntriedError as stopped:
                return stopped.args[0]
            return []

        return walk


class _UntriedError(Exception):
    """Stops a walk, and holds the points that it needs next."""


def _keys(points: FloatArray) -> list[_Point]:
    return [tuple(point) for point in np.clip(points, 0.0, 1.0).round(12).tolist()]
