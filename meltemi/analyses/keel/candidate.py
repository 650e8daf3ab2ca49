"""One keel through the whole loop: fitted, checked and sailed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.profiles import appendage_outlines, end_view, hull_outline
from hullgen.stability import GZCurve
from meltemi.analyses import workflow
from meltemi.analyses.keel.causes import Change, Sailed, explained, on_the_course
from meltemi.analyses.keel.cautions import leaning_on_rudders, limits_of_comparison, out_of_range
from meltemi.analyses.keel.checks import (
    Check,
    caveats,
    keel_checks,
    settled_limits,
)
from meltemi.analyses.keel.figures import keel_figures, righting_arms
from meltemi.analyses.keel.fitting import Fitted, as_she_is, fit_keel, fitted_case
from meltemi.analyses.keel.present import Present, present_yacht
from meltemi.analyses.polar.workflow import polar_of
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.measure import MeasureTable
from meltemi.case.redesign import Hold, KeelLimitsTable
from meltemi.case.root import Case
from meltemi.designs.measures import COURSE_VARIABLES, course_fields, described, measured
from meltemi.designs.record import Field, Fields, fields_of
from meltemi.model.sailing import build_loadings
from meltemi.output.dataset import notes_of, variable_table
from vpp.sweep import Solutions, starts_for

TIME = MeasureTable(of="polar.seconds_a_mile", goal="least")

_UNUSED_DIMS = {"component", "sails"}


@dataclass(frozen=True)
class Request:
    """A keel to try. `changes` are the keys of a `ChangeTable`, or None for the present keel."""

    name: str
    changes: Mapping[str, Any] | None
    hold: Hold | None = None
    searching: bool = False  # work out no more than the search needs
    against: float | None = (
        None  # the present keel's time, s a mile, if the change from it is to be explained
    )


@dataclass
class Candidate:
    request: Request
    reason: str = ""  # why it cannot be built or sailed
    figures: dict[str, float] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    objective: float = np.nan
    measures: Fields = field(default_factory=dict)
    heel: FloatArray | None = None  # degrees
    gz: FloatArray | None = None
    profile: FloatArray | None = None  # rows x and z, with NaN between the parts
    end_view: FloatArray | None = None  # likewise, rows y and z
    kind: str = ""
    caveats: list[str] = field(default_factory=list)
    change: Change | None = None
    polar: Fields = field(default_factory=dict)
    case: str = ""  # TOML
    notes: Notes = field(default_factory=Notes)

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.passed]

    @property
    def accepted(self) -> bool:
        return not self.reason and not self.failures


@dataclass(frozen=True, eq=False)
class Trials:
    """The present yacht and the terms on which keels are tried on her. Call it with a `Request`."""

    present: Present
    limits: KeelLimitsTable
    notes: Notes
    course_only: Case  # her case with no more of the polar than the objective and constraints need
    timed: Case  # and with no more than the time on the course needs
    sailed: Sailed  # with the present keel
    # Also hers: every other keel's searches start from these, so none depends on the order of the keels.
    arms: GZCurve
    states: Solutions

    @classmethod
    def of(cls, case: Case) -> Self:
        present = present_yacht(case)
        notes, own = Notes(), as_she_is(present)
        notes.extend(present.notes)
        figures = keel_figures(present, own, arms := righting_arms(own))
        limits = settled_limits(present, figures, notes)
        notes.warn(*limits_of_comparison(present.case, figures["trim"]))
        keys = present.case.redesign
        less: dict[str, Any] = {"wind.speeds": list(present.winds)} if keys.winds else {}
        if keys.course != "circular":
            less["wind.angles"] = [90.0]
        if present.case.wind.sea:
            less["seaway.comfort"] = False
        timed = present.case.with_values(less)
        only_timed = all(
            each.variable in COURSE_VARIABLES[1:] for each in keys.measure if each.analysis == "polar"
        )
        course_only = timed if only_timed else present.case
        sailed = Sailed.of(present, timed, present.yacht)
        grid = np.array(timed.wind.speeds) * KNOT, np.radians(timed.wind.angles)
        states = starts_for(sailed.loadings[0].model, *grid)
        return cls(present, limits, notes, course_only, timed, sailed, arms, states)

    @property
    def objective(self) -> MeasureTable:
        return next((each for each in self.present.case.redesign.measure if each.goal), TIME)

    def __call__(self, request: Request) -> Candidate:
        candidate, present = Candidate(request), self.present
        try:
            fitted = (
                as_she_is(present)
                if request.changes is None
                else fit_keel(present, request.changes, request.hold)
            )
            if request.changes is not None:
                yacht = replace(fitted.refit.yacht, near=self.arms)
                fitted = replace(fitted, refit=replace(fitted.refit, yacht=yacht))
            curve = righting_arms(fitted)
            candidate.figures = keel_figures(present, fitted, curve)
            candidate.checks = keel_checks(present, fitted, curve, candidate.figures, self.limits)
            if not request.searching:
                candidate.heel, candidate.gz = np.degrees(curve.heel).round(9), curve.gz
                yacht = fitted.refit.yacht
                candidate.profile = _joined([hull_outline(yacht.hull), *appendage_outlines(yacht)])
                candidate.end_view = _joined(end_view(yacht))
                candidate.kind = fitted.table.kind or ("fin" if yacht.keel else "long")
                candidate.caveats = caveats(present, candidate.figures)
                candidate.case = fitted_case(present, fitted).to_toml()
                candidate.notes.extend(fitted.notes)
                candidate.notes.warn(*out_of_range(fitted))
            fitted.refit.yacht.require_stable()
            results = self._analyses(fitted, candidate)
        except (ValueError, ArithmeticError) as error:  # it cannot be, or is too odd for the formulas
            if request.changes is None:
                raise
            candidate.reason = str(error)
            return candidate
        self._judge(candidate, results)
        if request.against is not None and not candidate.reason:
            new = Sailed.of(present, self.timed, fitted.refit.yacht)
            change = candidate.figures["seconds_a_mile"] - request.against
            candidate.change = explained(present, self.timed, self.sailed, new, change)
        return candidate

    def _analyses(self, fitted: Fitted, candidate: Candidate) -> dict[str, Fields]:
        present, keys = self.present, self.present.case.redesign
        case = self.course_only if candidate.request.searching else present.case
        if case is self.timed and candidate.request.searching and not case.wind.sea:
            loadings = build_loadings(case, fitted.refit.yacht, present.rig, candidate.notes)
            sailed = on_the_course(present, case, loadings, self.states)
        else:
            polar = polar_of(case, fitted.refit.yacht, candidate.notes, rig=present.rig, band=False)
            sailed = {
                name: each._replace(attrs=variable_table("polar").get(name, {}) | each.attrs)
                for name, each in fields_of(polar).items()
            }
            sailed |= course_fields(polar, keys, present.winds)
        if not candidate.request.searching:
            candidate.notes.warn(*leaning_on_rudders(case, sailed))
            candidate.polar = {name: each for name, each in sailed.items() if not _UNUSED_DIMS & {*each.dims}}
        described_as = variable_table("keel")
        own = {
            name: Field((), np.array(value), described_as[name]) for name, value in candidate.figures.items()
        }
        results = {"polar": sailed, "keel": own}
        for analysis in {each.analysis for each in keys.measure} - results.keys():
            dataset = workflow(analysis)(fitted_case(present, fitted))
            candidate.notes.warn(*notes_of(dataset).warnings)
            results[analysis] = fields_of(dataset)
        candidate.figures |= {name: float(sailed[name].values) for name in COURSE_VARIABLES[1:]}
        return results

    def _judge(self, candidate: Candidate, results: dict[str, Fields]) -> None:
        candidate.objective = candidate.figures["seconds_a_mile"]
        for index, measure in enumerate(self.present.case.redesign.measure):
            fields = results[measure.analysis]
            lacking = variable_table("keel").keys() - fields.keys()  # such as a fin's span, on a long keel
            if measure.analysis == "keel" and measure.variable in lacking:
                missing = Field((), np.array(np.nan), variable_table("keel")[measure.variable])
                fields = {measure.variable: missing}
            value, attrs = measured(measure, fields, f"redesign.measure.{index}"), described(measure, fields)
            candidate.measures[measure.title] = Field((), np.array(value), attrs)
            for side, limit in (("least", measure.min), ("most", measure.max)):
                if limit is not None:
                    name = f"{side}_{measure.title}_measure"
                    candidate.checks.append(
                        Check(name, attrs["long_name"], value, limit, side == "least", attrs["units"])
                    )
            if measure == self.objective:
                candidate.objective = value
        if np.isnan(candidate.objective):
            what = (
                "She cannot finish the course in every wind"
                if self.objective is TIME
                else f"{self.objective.of} has no value"
            )
            candidate.reason = f"{what}."


def _joined(outlines: Sequence[FloatArray]) -> FloatArray:
    gap = np.full((2, 1), np.nan)
    return np.hstack([piece for outline in outlines for piece in (gap, outline)][1:])
