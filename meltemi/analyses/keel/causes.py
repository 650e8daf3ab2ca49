"""Why a keel gains or loses time, and how sure that is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot
from typing import Self

import numpy as np

from hullgen.yacht import Yacht
from meltemi.analyses.keel.present import Present
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.designs.measures import course_fields
from meltemi.designs.record import Fields
from meltemi.model.sailing import Loading, build_loadings, force_constants
from meltemi.sailing.dataset import speeds_dataset
from vpp.estimates.rig import is_motor_sailer
from vpp.lifting_surfaces import lifting_forces
from vpp.sweep import Polar, Solutions, solve_chunk

# The forces that each cause stands for. Every other force follows her mass.
_FORCES = {
    "span": ("keel_lift", "rudder_lift", "hull_lift"),
    "wetted area": ("keel_viscous", "rudder_viscous", "keel_residuary"),
    "stiffness": ("stability", "canting_keel"),
}
CAUSES = (*_FORCES, "mass", "waves")

# Our judgement of how far each may be out. That of span is the allowance within which sister ships confirm it.
_DOUBT = np.array([0.25, 0.2, 0.2, 0.2, 0.5])
_LONG_KEEL_DOUBT = 2.0  # times as much, where no sister ships are like her
_LEAST_DOUBT = 5e-4  # of the time
_POOR_TIPS = 0.5  # `ForceConstants.arrangement_gain` at its worst


@dataclass(frozen=True, eq=False)
class Sailed:
    """One keel's forces and her time with them, in flat water or a rating's sea."""

    loadings: Sequence[Loading]
    time: float  # s a mile
    tips: float  # s a mile more, if bulb, wings or twin keels do their worst

    @classmethod
    def of(cls, present: Present, case: Case, yacht: Yacht) -> Self:
        loadings = build_loadings(case, yacht, present.rig, Notes())
        time, keel = _time(present, case, loadings), yacht.keel
        if keel is None or not (keel.bulb or keel.wing or len(keel.fins) > 1):
            return cls(loadings, time, 0.0)
        poor = lifting_forces(yacht, replace(force_constants(case), arrangement_gain=_POOR_TIPS))
        worst = [
            each if each.boards_up else replace(each, model=each.model.with_forces(**poor))
            for each in loadings
        ]
        return cls(loadings, time, _time(present, case, worst) - time)


@dataclass(frozen=True)
class Change:
    """Seconds a mile slower than the present keel."""

    by_cause: tuple[float, ...]  # in the order of `CAUSES`
    low: float
    high: float


def explained(present: Present, case: Case, old: Sailed, new: Sailed, change: float) -> Change:
    """Split a change of time by giving the present yacht the new keel's forces, one cause after another."""
    times, taken = [old.time], set[str]()
    for names in _FORCES.values():
        taken |= {*names}
        times.append(_time(present, case, [_mixed(old, each, taken) for each in new.loadings]))
    steps = np.diff([*times, new.time])
    by_cause = np.r_[steps, change - steps.sum() if case.wind.sea else 0.0]
    spread = hypot(*(_DOUBT * by_cause), _LEAST_DOUBT * old.time)
    spread *= _LONG_KEEL_DOUBT if is_motor_sailer(present.yacht) else 1.0
    tips = new.tips - old.tips
    return Change(
        tuple(by_cause.tolist()),
        change - hypot(spread, min(tips, 0.0)),
        change + hypot(spread, max(tips, 0.0)),
    )


def _mixed(old: Sailed, new: Loading, taken: set[str]) -> Loading:
    like = max(
        old.loadings,
        key=lambda each: (each.water_ballast == new.water_ballast, each.boards_up == new.boards_up),
    )
    forces = {name: force for name, force in like.model.forces.items() if name not in taken}
    forces |= {name: force for name, force in new.model.forces.items() if name in taken}
    return replace(new, model=replace(new.model if "stability" in taken else like.model, forces=forces))


def _time(present: Present, case: Case, loadings: Sequence[Loading]) -> float:
    return float(on_the_course(present, case, loadings)["seconds_a_mile"].values)


def on_the_course(
    present: Present, case: Case, loadings: Sequence[Loading], like: Solutions | None = None
) -> Fields:
    """Return her `course_fields` with these forces, and nothing else of the polar."""
    speeds, angles = np.array(case.wind.speeds) * KNOT, np.radians(case.wind.angles)
    polars = []
    for each in loadings:
        by_set, targets = solve_chunk(each.model, speeds, angles, with_targets=True, like=like)
        assert targets is not None
        polars.append(Polar(by_set, targets))
    return course_fields(speeds_dataset(case.wind, polars), case.redesign, present.winds)
