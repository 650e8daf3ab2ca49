"""One keel through the whole loop: fitted, checked and sailed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.profiles import appendage_outlines, hull_outline
from hullgen.yacht import Yacht
from meltemi.analyses import workflow
from meltemi.analyses.keel.checks import (
    LEVEL,
    Check,
    keel_checks,
    keel_figures,
    righting_arms,
    settled_limits,
)
from meltemi.analyses.keel.fitting import Fitted, as_she_is, fit_keel, fitted_case
from meltemi.analyses.keel.present import Present, present_yacht
from meltemi.analyses.polar.workflow import polar_of
from meltemi.base.notes import Notes
from meltemi.case.measure import MeasureTable
from meltemi.case.redesign import Hold, KeelLimitsTable
from meltemi.case.root import Case
from meltemi.designs.measures import COURSE_VARIABLES, course_fields, described, measured
from meltemi.designs.record import Field, Fields, fields_of
from meltemi.output.dataset import notes_of, variable_table

TIME = MeasureTable(of="polar.seconds_a_mile", goal="least")

# Our assumptions: outside these the formulas for lift and drag were not meant to be used.
_LEAST_ASPECT, _MOST_SWEEP, _THICKNESSES, _LEAST_SLENDERNESS = 1.0, 45.0, (0.06, 0.18), 3.0
_CLOSE_HAULED, _MOST_ON_RUDDERS = 60.0, 1.0 / 3.0  # degrees; of the side force
_UNUSED_DIMS = {"component", "sails"}


@dataclass(frozen=True)
class Request:
    """A keel to try. `changes` are the keys of a `ChangeTable`, or None for the present keel."""

    name: str
    changes: Mapping[str, Any] | None
    hold: Hold | None = None
    searching: bool = False  # work out no more than the search needs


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

    @classmethod
    def of(cls, case: Case) -> Self:
        present = present_yacht(case)
        notes, own = Notes(), as_she_is(present)
        notes.extend(present.notes)
        figures = keel_figures(present, own, righting_arms(own))
        limits = settled_limits(present, figures, notes)
        notes.warn(*_limits_of_comparison(present.case, figures["trim"]))
        keys = present.case.redesign
        less: dict[str, Any] = {}
        if all(each.variable in COURSE_VARIABLES[1:] for each in keys.measure if each.analysis == "polar"):
            less["wind.speeds"] = list(present.winds)
            if keys.course != "circular":
                less["wind.angles"] = [90.0]
            if present.case.wind.sea:
                less["seaway.comfort"] = False
        return cls(present, limits, notes, present.case.with_values(less))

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
            curve = righting_arms(fitted)
            candidate.figures = keel_figures(present, fitted, curve)
            candidate.checks = keel_checks(present, fitted, curve, candidate.figures, self.limits)
            if not request.searching:
                candidate.heel, candidate.gz = np.degrees(curve.heel).round(9), curve.gz
                candidate.profile = _profile(fitted.refit.yacht)
                candidate.case = fitted_case(present, fitted).to_toml()
                candidate.notes.extend(fitted.notes)
                candidate.notes.warn(*_out_of_range(fitted))
            fitted.refit.yacht.require_stable()
            results = self._analyses(fitted, candidate)
        except (ValueError, ArithmeticError) as error:  # it cannot be, or is too odd for the formulas
            if request.changes is None:
                raise
            candidate.reason = str(error)
            return candidate
        self._judge(candidate, results)
        return candidate

    def _analyses(self, fitted: Fitted, candidate: Candidate) -> dict[str, Fields]:
        present, keys = self.present, self.present.case.redesign
        case = self.course_only if candidate.request.searching else present.case
        polar = polar_of(case, fitted.refit.yacht, candidate.notes, rig=present.rig, band=False)
        sailed = {
            name: each._replace(attrs=variable_table("polar").get(name, {}) | each.attrs)
            for name, each in fields_of(polar).items()
        }
        sailed |= course_fields(polar, keys, present.winds)
        if not candidate.request.searching:
            candidate.notes.warn(*_leaning_on_rudders(case, sailed))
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


def _profile(yacht: Yacht) -> FloatArray:
    """Return her profile, keel and rudder as closed outlines."""
    gap = np.full((2, 1), np.nan)
    appendages = (piece for outline in appendage_outlines(yacht) for piece in (gap, outline))
    return np.hstack([hull_outline(yacht.hull), *appendages])


def _limits_of_comparison(case: Case, trim: float) -> list[str]:
    texts = []
    if abs(trim) > LEVEL:
        texts.append(
            f"As she is she trims {abs(trim):.2f} degrees by the {'bow' if trim > 0.0 else 'stern'}. Every new keel "
            "is placed to float her level, so its place and its gain hold that change too. Check the x of G."
        )
    if case.stability.condition:
        texts.append(
            "The checks leave out her other loading conditions. Run `meltemi stability` on the chosen keel's case."
        )
    if case.sailing.coefficients == "published":
        texts.append(
            "The published coefficients leave out the induced drag between keel and rudder, which flatters a shoal "
            'keel. Compare keels with sailing.coefficients = "calibrated".'
        )
    return texts


def _leaning_on_rudders(case: Case, polar: Fields) -> list[str]:
    """Without a yaw balance the rudders take whatever side force the keel does not, as no helmsman could let them."""
    names = list(polar["component_name"].values)
    if case.sailing.yaw_balance or "rudder_lift" not in names:
        return []
    close_hauled = polar["twa"].values <= _CLOSE_HAULED
    side = np.nan_to_num(polar["side_force"].values[..., close_hauled]).sum(axis=(1, 2))
    lift = sum(force for name, force in zip(names, side, strict=True) if name.endswith("_lift"))
    share = side[names.index("rudder_lift")] / lift if lift else 0.0
    text = (
        f"To windward her rudders carry {share:.0%} of the side force, which flatters so small a keel. "
        "Try it with sailing.yaw_balance = true."
    )
    return [text] if share > _MOST_ON_RUDDERS else []


def _out_of_range(fitted: Fitted) -> list[str]:
    keel = fitted.refit.yacht.keel
    texts: list[str] = []
    if keel is None:
        return texts
    fin, bulb = keel.fin, keel.bulb
    if (aspect := 2.0 * fin.span / fin.mean_chord) < _LEAST_ASPECT:
        texts.append(
            f"The fin's effective aspect ratio is {aspect:.2f}; its lift formula needs {_LEAST_ASPECT:g} or more."
        )
    if np.degrees(fin.sweep) > _MOST_SWEEP:
        texts.append(
            f"The fin is swept more than {_MOST_SWEEP:g} degrees, past the range of its lift formula."
        )
    if not _THICKNESSES[0] <= fin.thickness_ratio <= _THICKNESSES[1]:
        texts.append(
            f"The fin is {fin.thickness_ratio:.1%} thick. Outside {_THICKNESSES[0]:.0%} to {_THICKNESSES[1]:.0%} it "
            "stalls or drags more than the model knows."
        )
    if bulb and bulb.length < _LEAST_SLENDERNESS * bulb.diameter:
        texts.append(
            f"The bulb is under {_LEAST_SLENDERNESS:g} diameters long, and its drag is underestimated."
        )
    if fitted.refit.body.centreboard:
        texts.append(
            "The centreboard is down on every course, and up for draft and GZ. The drag of its slot and the room "
            "for its case are not counted."
        )
    return texts
