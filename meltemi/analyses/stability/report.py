"""The stability report."""

import numpy as np
import xarray as xr

from meltemi.analyses.stability.plots import cross_curves, righting_arms
from meltemi.analyses.stability.rules_report import rule_sections
from meltemi.analyses.stability.verdict import key_figures, stability_verdict, vanishing_angles, worst
from meltemi.case.root import Case
from meltemi.model.particulars import particulars
from meltemi.output.figures import figure_table, quantity
from meltemi.output.page import Block, Picture, Report, Section, Table, number, numbers

_FIGURES = (
    *("gm", "gz_max", "gz_max_heel", "vanishing_angle"),
    *("vanishing_angle_keel_to_windward", "vanishing_angle_keel_to_leeward"),
    *("deck_edge_angle", "positive_area", "negative_area", "dellenbaugh_angle"),
)
_CONDITION = {
    "condition_displacement": "Displacement",
    "condition_draft": "Draft",
    "condition_trim": "Trim, bow down",
    "condition_vcg": "VCG, with free surfaces",
    "imo_gm": "GM",
    "condition_vanishing_angle": "Vanishing angle",
    "condition_flooding_angle": "Flooding angle",
    "condition_steady_heel": "Steady heel",
    "condition_stix": "STIX",
    "condition_orc_index": "ORC's stability index",
}


def report(dataset: xr.Dataset, case: Case) -> Report:
    title, verdict = f"{case.name}: stability", stability_verdict(dataset)
    curve = righting_arms(dataset, title, worst(vanishing_angles(dataset)), case.stability.flooding_angle)
    caption = "Free to trim, with keel and rudders, under a flat deck: no deckhouse, cockpit or mast."
    if dataset.sizes["condition"] > 1:
        caption += " The angles and heeling arms are those of her worst condition."
    conditions = _conditions(dataset)
    designed: list[Block] = [figure_table(dataset, _FIGURES, columns=2)]
    if "dellenbaugh_angle" in dataset:
        designed.append(
            "The Dellenbaugh angle is her heel under 1 lb/ft² of wind: the smaller, the stiffer she is for her rig."
        )
    sections = [
        Section("The answer", [verdict, *key_figures(dataset, case), Picture(curve, caption), conditions]),
        *rule_sections(dataset, case),
        Section("Her curve as designed", [*designed, _arms(dataset)]),
        Section("Cross curves", _cross_curves(dataset)),
    ]
    summary = Table(conditions.header, conditions.rows, verdict.text)
    return Report(title, sections, curve, summary, particulars=particulars(case))


def _conditions(dataset: xr.Dataset) -> Table:
    rows = [
        [label, *(number(each, 1) if each.units == "1" else quantity(each) for each in dataset[name])]
        for name, label in _CONDITION.items()
        if name in dataset and np.isfinite(dataset[name]).any()
    ]
    return Table(["Condition", *map(str, dataset.condition_name.values)], rows)


def _cross_curves(dataset: xr.Dataset) -> list[Block]:
    rows = [
        [quantity(mass, unit=False), *numbers(arms, 3)]
        for mass, arms in zip(dataset.cross_displacement, dataset.kn.values, strict=True)
    ]
    caption = f"GZ = KN − KG sin(heel), with K at z = {float(dataset.kn_datum):.3f} m. Free to trim, at her own LCG."
    header = ["Displacement (kg)", *(f"{heel:g}°" for heel in dataset.cross_heel.values)]
    return [Picture(cross_curves(dataset), caption), Table(header, rows, "KN (m)", text_columns=0)]


def _arms(dataset: xr.Dataset) -> Table:
    """List the curve in two halves, side by side."""
    rows = [
        [f"{heel:.4g}", number(arm, 3), number(moment / 1000.0), number(trim)]
        for heel, arm, moment, trim in zip(
            *(dataset[name].values for name in ("heel", "gz", "righting_moment", "trim")), strict=True
        )
    ]
    half = -(-len(rows) // 2)
    folded = [left + right for left, right in zip(rows[:half], [*rows[half:], [""] * 4], strict=False)]
    return Table(["Heel (°)", "GZ (m)", "RM (kN m)", "Trim (°)"] * 2, folded, text_columns=0)
