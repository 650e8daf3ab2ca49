"""The answer of a study: which design is best, or that none is clearly so."""

import re
from collections import Counter

import numpy as np

from meltemi.analyses.study.designs import Designs
from meltemi.case.measure import MeasureTable
from meltemi.designs.record import Status
from meltemi.output.figures import quantity
from meltemi.output.labels import capital, listed_with_and, mid_sentence, with_unit
from meltemi.output.page import Verdict

# Our assumptions: the share of a figure by which each analysis cannot tell two designs apart.
_RESOLUTION = {"polar": 0.005, "resistance": 0.01, "rao": 0.02, "seastate": 0.02, "stability": 0.002}
_OF_GEOMETRY = 0.001
_BETWEEN_HULLS = 2.0  # times as much for speed and resistance, which then rest on the slopes of a regression
_NAMED = 5  # designs that are too close to call


def measure_label(flat: Designs, measure: MeasureTable) -> str:
    """Return the user's own name for a measure, or else its description."""
    own = measure.name and measure.name.replace("_", " ")
    described = flat.dataset[f"measure_{measure.title}"].long_name
    return own or mid_sentence(re.sub(r", ([\w-]+ course)", r" on the \1", described))


def tolerance(flat: Designs, measure: MeasureTable, value: float) -> float:
    """Return the least difference in a measure that is worth anything."""
    usual = _RESOLUTION.get(measure.analysis, _OF_GEOMETRY) * abs(value)
    if measure.analysis in ("polar", "resistance") and flat.varies_hull:
        usual *= _BETWEEN_HULLS
    return usual if measure.tolerance is None else measure.tolerance


def leaders(flat: Designs, objective: MeasureTable | None) -> np.ndarray:
    """Return the first design of the ranking and, in order, those that cannot be told from it."""
    ranked = np.argsort(flat["rank"])[: np.isfinite(flat["rank"]).sum()]
    if objective is None or not ranked.size:
        return ranked[:0]
    values = flat[f"measure_{objective.title}"][ranked]
    return ranked[np.abs(values - values[0]) <= tolerance(flat, objective, values[0])]


def is_a_draw(flat: Designs, objective: MeasureTable | None) -> bool:
    return 1 < leaders(flat, objective).size == np.isfinite(flat["rank"]).sum()


def study_verdict(flat: Designs, objective: MeasureTable | None) -> Verdict:
    counts, count = Counter(flat["status"].tolist()), flat["status"].size
    failed = count - counts[Status.SOLVED] - counts[Status.OUTSIDE_LIMITS]
    fallen = {
        "outside a constraint": counts[Status.SOLVED] - int(flat["accepted"].sum()),
        "dropped by the limits": counts[Status.OUTSIDE_LIMITS],
        "failed": failed,
    }
    lost = ", ".join(f"{number} {what}" for what, number in fallen.items() if number)
    tally = f" Of {count} design{'s' * (count > 1)}: {lost}." if lost else ""
    if objective is None:
        return Verdict(f"No measure has a goal, so the designs are not ranked.{tally}", None)
    close = leaders(flat, objective)
    if not close.size:
        return Verdict(
            f"None can be ranked: none meets the constraints and has a value to rank by.{tally}",
            False,
        )

    name, first, ranked = f"measure_{objective.title}", close[0], np.isfinite(flat["rank"])
    what, unit = measure_label(flat, objective), flat.dataset[name].units
    best, spread = quantity(flat.take(close[:1])[name][0]), float(np.ptp(flat[name][ranked]))
    if is_a_draw(flat, objective):
        varied = [flat.label(key) for key in flat.keys if np.ptp(flat[key][ranked]) > 0.0] or ["the change"]
        within = f"within {with_unit(_rounded_up(spread), unit)} of each other" if spread else "the same"
        return Verdict(
            f"{capital(listed_with_and(varied))} make{'s' * (len(varied) == 1)} no real difference here: "
            f"the {close.size} designs{' that pass' if lost else ''} are {within} in {what}, "
            f"at about {best}.{tally}",
            None,
        )
    most = "greatest" if objective.goal == "most" else "least"
    leader = f"{first}, with {flat.values(first)}, has the {most} {what}: {best}"
    leader += f", {with_unit(_rounded(spread), unit)} better than the last." if spread else "."
    text = f"Design {leader}"
    if close.size > 1:
        which = (
            f"designs {listed_with_and([*map(str, close)])}"
            if close.size <= _NAMED
            else f"{close.size} designs"
        )
        text = f"No one design is clearly best: {which} are too close to call. On paper, design {leader}"
    if edges := [
        flat.label(key)
        for key in flat.keys
        if np.unique(flat[key]).size > 2 and flat[key][first] in (flat[key].min(), flat[key].max())
    ]:
        text += (
            f" It lies at the end of the range of {listed_with_and(edges)}, so a better one may lie beyond."
        )
    return Verdict(text + tally, None if failed or close.size > 1 else True)


def basis(flat: Designs, objective: MeasureTable | None) -> str:
    """Say what was varied, and how small a difference counts."""
    ranges = [
        f"{flat.label(key)} from {flat[key].min():.5g} "
        f"to {with_unit(f'{flat[key].max():.5g}', flat.dataset[key].units)}"
        for key in flat.keys
    ]
    text = f"The study varies {listed_with_and(ranges)}. The particulars above are those of the parent."
    close = leaders(flat, objective)
    if objective and close.size:
        name = f"measure_{objective.title}"
        least = with_unit(
            _rounded(tolerance(flat, objective, flat[name][close[0]])), flat.dataset[name].units
        )
        why = (
            "was not to count"
            if objective.tolerance is not None
            else "is, in our judgement, too small to rely on"
        )
        text += f" A difference of less than {least} {why}."
    return text


def _rounded(value: float) -> str:
    return np.format_float_positional(value, precision=2, fractional=False, trim="-")


def _rounded_up(value: float) -> str:
    step = 10.0 ** np.floor(np.log10(value))
    return _rounded(np.ceil(value / step) * step)
