"""The keel report: should she change her keel, and to what?"""

import json
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from meltemi.analyses.keel import plots
from meltemi.analyses.keel.cases import case_files
from meltemi.analyses.keel.checks import LEVEL
from meltemi.analyses.keel.verdict import check_figure, keel_names, keel_verdict, standing, winner
from meltemi.analyses.stability.conditions import JUDGED
from meltemi.case.root import Case
from meltemi.model.particulars import particulars
from meltemi.output.dataset import notes_of
from meltemi.output.figures import quantity
from meltemi.output.labels import capital, key_label, key_unit, mid_sentence, with_unit
from meltemi.output.page import Block, Bullets, Picture, Report, Section, Table, Verdict, number, numbers

_LOOP = {
    "The keel": (
        "keel_x", "keel_span", "keel_root_chord", "keel_tip_chord", "keel_sweep", "keel_thickness", "keel_wall",
        "keel_bulb_length", "keel_bulb_diameter", "keel_bulb_offset", "keel_extension",
        "keel_volume", "fin_mass", "root_moment", "root_stress",
        "pounding_force", "grounding_force", "grounding_moment",
    ),
    "Ballast and flotation": (
        "ballast", "ballast_volume", "ballast_z",
        "ballast_x", "ballast_x_wanted", "ballast_x_aftmost", "ballast_x_foremost",
        "displacement", "buoyancy", "lcg", "vcg", "waterline", "trim", "draft", "sailing_draft", "wetted_area",
    ),
    "Balance and stability": (
        "lateral_area", "lateral_centre", "lead", "rudder_area", "rudder_share",
        "gm", "righting_moment", "gz_max", "vanishing_angle", "dellenbaugh_angle",
        "flooding_angle", "steady_heel", "stix", "orc_index",
    ),
}  # fmt: skip
_WORST = ("worst_gm", *(f"worst_{name}" for name in JUDGED))
_LONGEST_CELL = 25  # characters
_HOLDS = {
    "displacement": "her mass",
    "waterline": "the design waterline",
    "ballast": "the mass of her ballast",
    "righting_moment": "her righting moment",
}


def report(dataset: xr.Dataset, case: Case) -> Report:
    title, table = f"{case.name}: keel", case.redesign
    picture, verdict = plots.comparison(dataset, title), keel_verdict(dataset)
    summary, files = _summary(dataset), case_files(dataset, case, winner(dataset))
    shares = json.loads(dataset.attrs.get("course_winds", "[]")) or zip(
        dataset.tws.values, dataset.course_share.values, strict=True
    )
    winds = ", ".join(f"{share:.0%} in {wind:g} kn" for wind, share in shares if share)
    has_rating_sea = (
        case.certificate is not None if case.sailing.rating_sea is None else case.sailing.rating_sea
    )
    water = "in a rating's ordinary sea" if has_rating_sea else "in flat water"
    water = f"in the sea '{case.wind.sea}'" if case.wind.sea else water
    terms = (
        f"Times are for the {table.course} course {water}: {winds}. Unless it says otherwise, each keel keeps "
        f"{_HOLDS[table.hold]}. Hull, rig and crew stay as they are."
    )
    runnable = ", ".join(name for name in files if name.endswith(".toml"))
    sections = [
        Section(
            "The answer",
            [
                verdict,
                terms,
                *_with_footnotes(summary),
                Picture(
                    picture, "The keels to one scale, with what each does to her stability and her time."
                ),
            ],
        ),
        *([Section("The search", _search(dataset, case))] if "trial" in dataset.dims else []),
        *([Section("Where the time goes", _causes(dataset))] if "time_change" in dataset else []),
        Section("Checks", _checks(dataset, case)),
        Section("Under sail", _sailing(dataset)),
        Section(
            "The keels, figure by figure",
            [
                *(_figures(dataset, names, caption) for caption, names in _LOOP.items()),
                *(
                    [_figures(dataset, _WORST, "Her worst loading condition")]
                    if case.stability.condition and "worst_gm" in dataset
                    else []
                ),
                "Positions and heights are from the origin of her lines, forward and up. Steady heel, STIX and ORC's "
                "index are estimates after the rules, and award no category"
                + ("." if case.opening or case.stability.flooding_angle else "; she is taken as watertight."),
                f"Righting moments are at {table.heel:g} degrees. The root's load is the greater of a knockdown to 90 "
                "degrees and the side force at her greatest righting moment. Pounding and grounding follow "
                "ISO 12215-9 as recalled, not checked against its text. These loads compare keels, and are no "
                "scantling calculation: bolts, floors and fatigue are not checked.",
                f"These case files run as they are: {runnable}."
                if runnable
                else "No new keel could be built.",
            ],
        ),
    ]
    findings = [
        text for text in json.loads(dataset.attrs["findings"]) if text not in notes_of(dataset).warnings
    ]
    return Report(
        title,
        sections,
        picture,
        Table(summary.header, summary.rows, " ".join([verdict.text, *findings]), 2),
        files,
        particulars(case, sailing=True),
    )


def _summary(dataset: xr.Dataset) -> Table:
    time, objective = dataset.seconds_a_mile.values, dataset.attrs["objective"]
    columns: dict[str, Sequence[str | Verdict]] = {
        "Keel": keel_names(dataset),
        "Checks": [standing(dataset, index) for index in range(time.size)],
        "Draft (m)": numbers(dataset.draft.values),
        "Ballast (kg)": numbers(dataset.ballast.values, 0),
        "Mass (kg)": numbers(dataset.displacement.values, 0),
        "RM (kNm)": numbers(dataset.righting_moment.values, 1),
        "Vanishing (°)": numbers(dataset.get("worst_vanishing_angle", dataset.vanishing_angle), 0),
        "Time (s a mile)": numbers(time, 1),
        "Change": numbers(time - time[0], 1, sign=True),
    }
    if "time_change" in dataset:
        columns["Likely"] = _likely(dataset)
    if objective != "seconds_a_mile":
        title = objective.removeprefix("measure_")  # the user's own, which may be one of those above
        columns[objective if title in columns else title] = list(map(quantity, dataset[objective]))
    return Table.of_columns(columns, text_columns=2)


def _with_footnotes(summary: Table) -> list[Block]:
    """Move what is too long for a cell to a list below the table."""
    rows, below = [], []
    for name, checks, *figures in summary.rows:
        if isinstance(checks, Verdict) and len(checks.text) > _LONGEST_CELL:
            below.append(f"{name}: {checks.text.rstrip('.')}.")
            checks = Verdict("fails" if checks.passed is False else "passes, with doubts", checks.passed)
        rows.append([name, checks, *figures])
    return [replace(summary, rows=rows), *([Bullets(below)] if below else [])]


def _likely(dataset: xr.Dataset) -> list[str]:
    ends = zip(dataset.time_change_low.values, dataset.time_change_high.values, strict=True)
    return [
        f"{number(low, 1, sign=True)} to {number(high, 1, sign=True)}" if low < high else "–"
        for low, high in ends
    ]


def _causes(dataset: xr.Dataset) -> list[Block]:
    new, time = dataset.isel(candidate=slice(1, None)), dataset.seconds_a_mile.values
    columns = {"Keel": keel_names(new), "Type": [str(each) or "–" for each in new.keel_type.values]}
    for cause, seconds in zip(dataset.cause_name.values, new.time_change.values.T, strict=True):
        if cause != "waves" or np.nan_to_num(seconds).any():
            columns[str(cause).capitalize()] = numbers(seconds, 1, sign=True)
    columns |= {"In all": numbers(time[1:] - time[0], 1, sign=True), "Likely": _likely(new)}
    return [
        Table.of_columns(columns, "Seconds a mile slower than her present keel", 2),
        "Span is the drag of making side force, and wetted area the friction and waves of keel and rudder. The likely "
        "range is our judgement: a quarter of what span does, which is how closely rated sister ships confirm it, "
        "and a fifth of the rest. It also allows for wings or twin keels giving half of what theory promises, and "
        "for a bulb shortening the fin.",
    ]


def _checks(dataset: xr.Dataset, case: Case) -> list[Block]:
    keels = [dataset.isel(candidate=index) for index in range(dataset.sizes["candidate"])]
    rows: list[list[str | Verdict]] = []
    for check, label in enumerate(dataset.check_label.values):
        applies = [keel for keel in keels if keel.check_passed[check] >= 0]
        limits = " / ".join(dict.fromkeys(check_figure(keel, check, "check_limit") for keel in applies))
        row: list[str | Verdict] = [label, f"{'≥' if dataset.check_is_minimum[check] else '≤'} {limits}"]
        for keel in keels:
            passed, margin = int(keel.check_passed[check]), float(keel.check_margin[check])
            text = check_figure(keel, check, "check_value")
            if not passed:
                text += (
                    f", fails by {number(-margin, 0 if margin < -10.0 else 1)} %"
                    if margin > -100.0
                    else ", fails"
                )
            row.append("–" if passed < 0 else Verdict(text, bool(passed)))
        rows.append(row)
    caption = "Each passes unless it says otherwise."
    if case.stability.condition and "worst_gm" in dataset:
        caption += " Stability is that of her worst loading condition."
    blocks: list[Block] = [Table(["Check", "Limit", *keel_names(dataset)], rows, caption, 2)]
    for name, keel in zip(keel_names(dataset), keels, strict=True):
        if abs(float(keel.trim)) > LEVEL and keel is not keels[0]:
            blocks.append(
                f"{name} floats level only with the ballast at x = {float(keel.ballast_x_wanted):.3f} m, and its keel "
                f"allows {float(keel.ballast_x_aftmost):.3f} to {float(keel.ballast_x_foremost):.3f} m. Leave x out to "
                "have the keel moved."
            )
    return blocks


def _sailing(dataset: xr.Dataset) -> list[Block]:
    header = ["True wind (kn)", *(f"{wind:g}" for wind in dataset.tws.values)]

    def by_wind(name: str, decimals: int, caption: str) -> Table:
        pairs = zip(keel_names(dataset), dataset[name].values, strict=True)
        return Table(header, [[keel, *numbers(row, decimals)] for keel, row in pairs], caption)

    return [
        Picture(
            plots.polars(dataset), "Boat speed against true wind angle, and the changes in her best VMG."
        ),
        by_wind("course_time", 1, "Seconds a mile on the course"),
        by_wind("beat_vmg", 2, "VMG to windward (kn)"),
        by_wind("beat_leeway", 1, "Leeway on that beat (°)"),
        by_wind("run_vmg", 2, "VMG to leeward (kn)"),
    ]


def _figures(dataset: xr.Dataset, names: Sequence[str], caption: str) -> Table:
    shown = [
        dataset[name]
        for name in names
        if name in dataset and (name == "trim" or np.nan_to_num(dataset[name].values).any())
    ]
    if np.array_equal(dataset.draft, dataset.sailing_draft, equal_nan=True):
        shown = [each for each in shown if each.name != "sailing_draft"]
    rows = [
        [each.long_name, *(quantity(value) if np.isfinite(value) else "–" for value in each)]
        for each in shown
    ]
    return Table(["", *keel_names(dataset)], rows, caption)


def _search(dataset: xr.Dataset, case: Case) -> list[Block]:
    assert case.redesign.search is not None
    bounds = ", ".join(
        f"{mid_sentence(key_label(f'keel.{name}'))} from {low:g} to {with_unit(f'{high:g}', _unit(name))}"
        for name, (low, high) in case.redesign.search.vary.items()
    )
    blocks: list[Block] = [f"{dataset.sizes['trial']} keels were tried, with {bounds}."]
    if findings := json.loads(dataset.attrs["findings"]):
        blocks.append(Bullets(findings))
    blocks.append(
        Picture(
            plots.front(dataset, case.redesign.limits.draft),
            "Each point is a keel that went through the loop.",
        )
    )
    best = dataset.isel(trial=np.flatnonzero(dataset.trial_on_front.values)).sortby("trial_draft")
    if best.sizes["trial"]:
        keys = [name for name in case.redesign.search.vary if name != "draft"]
        columns = [
            best.trial_draft,
            best.trial_objective,
            best.trial_ballast,
            *(best[f"trial_key_{name}"] for name in keys),
        ]
        cells = [[quantity(column[row]) for column in columns] for row in range(best.sizes["trial"])]
        header = ["Draft", capital(best.trial_objective.long_name), "Ballast"]
        header += [key_label(f"keel.{name}") for name in keys]
        blocks.append(Table(header, cells, "The best keels by draft", 0))
    return blocks


def _unit(name: str) -> str:
    return key_unit(f"redesign.candidate.{name}")
