"""The answer of the keel report, in words: which keel is best, and what the others fail on."""

import numpy as np
import xarray as xr

from meltemi.output.figures import quantity
from meltemi.output.labels import mid_sentence
from meltemi.output.page import Verdict, number

_SLIGHT = 0.003  # of the objective. Our assumption: the VPP cannot tell two keels apart by less


def keel_names(dataset: xr.Dataset) -> list[str]:
    return [str(name) for name in dataset.candidate_name.values]


def _best(dataset: xr.Dataset) -> int | None:
    """Return the best of the keels that pass every check."""
    cost = dataset[dataset.attrs["objective"]].values * (1.0 if dataset.attrs["goal"] == "least" else -1.0)
    accepted = np.flatnonzero(dataset.accepted.values)
    return int(accepted[cost[accepted].argmin()]) if accepted.size else None


def winner(dataset: xr.Dataset) -> int | None:
    """Return the winner of the search or, without one, the best keel that passes."""
    if "trial" not in dataset.dims:
        return _best(dataset)
    return dataset.sizes["candidate"] - 1 if dataset.accepted[-1] else None


def standing(dataset: xr.Dataset, index: int) -> Verdict:
    """Say whether one keel passes, and on what terms."""
    keel = dataset.isel(candidate=index)
    if not keel.accepted:
        failed = ", ".join(map(mid_sentence, keel.check_label.values[keel.check_passed.values == 0]))
        return Verdict(keel.reason.item() or f"fails: {failed}", False)
    caveat = keel.caveat.item() if "caveat" in keel else ""
    return Verdict(f"passes, but {caveat}", None) if caveat else Verdict("passes", True)


def keel_verdict(dataset: xr.Dataset) -> Verdict:
    best, names, objective = _best(dataset), keel_names(dataset), dataset[dataset.attrs["objective"]]
    stopped = [f"{name}: {_failing(dataset, index)}." for index, name in enumerate(names[:4])]
    if best is None:
        return Verdict(f"No keel passes every check. {' '.join(stopped)}", False)
    own = standing(dataset, best)
    passes = "passes every check" if own.passed else own.text
    if not dataset.accepted[1:].any():
        return Verdict(f"Her keel {passes}. No new one passes. {' '.join(stopped[1:])}", None)
    if best == 0:
        return Verdict(f"Keep her keel: none of the others that pass does better. It {passes}.", own.passed)
    old, new = objective.values[[0, best]]
    gained = (old - new) * (1.0 if dataset.attrs["goal"] == "least" else -1.0)
    failures = dataset.check_name.values[dataset.check_passed.values[0] == 0].tolist()
    if failures == ["trim"] and gained < _SLIGHT * abs(old):
        return Verdict(
            f"Keep her keel: none that passes does clearly better. She fails only on {_failing(dataset, 0)}, "
            "which is mended by moving weight.",
            None,
        )
    is_slight = abs(new - old) < _SLIGHT * abs(old)
    if objective.name == "seconds_a_mile":
        gain = f"{abs(new - old):.1f} s a mile ({abs(new / old - 1.0):.1%}) {'faster' if new < old else 'slower'}"
        if "time_change" in dataset and np.isfinite(dataset.time_change_low[best]):
            low, high = (float(dataset[f"time_change_{end}"][best]) for end in ("low", "high"))
            is_slight |= low < 0.0 < high
            gain += f", give or take {max(high - new + old, new - old - low):.1f} s"
    else:
        figures = f"{quantity(objective[best])} against her present {quantity(objective[0])}"
        gain = f"{mid_sentence(objective.long_name)} {figures}"
    drafts = dataset.draft.values[[0, best]]
    name = (
        "The winner of the search"
        if "trial" in dataset.dims and best == len(names) - 1
        else f"'{names[best]}'"
    )
    text = f"{name} is the best keel that passes{' every check' if own.passed else ''}: {gain}, "
    text += f"at a draft of {drafts[1]:.2f} m against her present {drafts[0]:.2f} m."
    close = (dataset.accepted.values == 1) & (np.abs(objective.values - new) < _SLIGHT * abs(old))
    if rivals := [f"'{names[index]}'" for index in np.flatnonzero(close) if index not in (0, best)]:
        text += f" It is too close to call against {' and '.join(rivals)}."
    text += "" if own.passed else f" It {own.text}."
    if not dataset.accepted[0]:
        return Verdict(f"{text} The present keel fails on {_failing(dataset, 0)}.", own.passed)
    if is_slight:
        return Verdict(
            f"There is no reason to change her keel: the gain is too little to rely on. {text}", None
        )
    return Verdict(text, own.passed)


def _failing(dataset: xr.Dataset, index: int) -> str:
    if reason := dataset.reason.values[index]:
        return str(reason).rstrip(".")
    keel = dataset.isel(candidate=index)
    return "; ".join(
        _failure(keel, check) for check in np.flatnonzero(keel.check_passed.values == 0).tolist()
    )


def _failure(keel: xr.Dataset, check: int) -> str:
    if keel.check_name.values[check] == "ballast_fit":
        return f"room for the ballast, as the keel is {np.ceil(-float(keel.check_margin[check])):.0f} % too small"
    label, bound = keel.check_label.values[check], "least" if keel.check_is_minimum[check] else "most"
    value, limit = (check_figure(keel, check, name) for name in ("check_value", "check_limit"))
    return f"{mid_sentence(label)}, {value} where the {bound} is {limit}"


def check_figure(keel: xr.Dataset, check: int, name: str) -> str:
    """Return the `check_value` or the `check_limit` of one keel, with its unit."""
    value, unit = float(keel[name][check]), keel.check_unit.values[check]
    text = number(value, 0) if abs(value) >= 1000.0 else "–" if np.isnan(value) else f"{round(value, 4):.4g}"
    return text + {"1": "", "deg": "°"}.get(unit, f" {unit}")
