"""The stability report."""

from math import isnan

import xarray as xr

from meltemi.analyses.stability.plots import cross_curves, righting_arms
from meltemi.case.root import Case
from meltemi.output.figures import figure_table, quantity
from meltemi.output.page import Block, Picture, Report, Section, Table, Verdict, number, numbers

_FIGURES = (
    *("displacement", "vcg", "gm", "gz_max", "gz_max_heel", "vanishing_angle"),
    *("vanishing_angle_keel_to_windward", "vanishing_angle_keel_to_leeward"),
    *("deck_edge_angle", "positive_area", "negative_area", "dellenbaugh_angle"),
)
_CONDITION = {
    "displacement": "Mass",
    "vcg": "z of G",
    "draft": "Draft",
    "trim": "Trim",
    "vanishing_angle": "Vanishing",
}


def report(dataset: xr.Dataset, case: Case) -> Report:
    title = f"{case.name}: stability"
    curve = righting_arms(dataset, title, case.stability.flooding_angle)
    verdict = _verdict(dataset)
    opening: list[Block] = [
        verdict,
        Picture(
            curve,
            "Free to trim, with keel and rudders, under a flat, watertight deck: no deckhouse, cockpit or mast.",
        ),
        figure_table(dataset, _FIGURES, columns=2),
    ]
    if "dellenbaugh_angle" in dataset:
        opening.append(
            "The heel under 1 lb/ft² is the Dellenbaugh angle: the smaller, the stiffer she is for her rig."
        )
    sections = [
        Section("Righting arms", opening),
        Section("Loading conditions and the IMO criteria", _conditions(dataset)),
        Section("Cross curves", _cross_curves(dataset)),
        Section("The curve in figures", [_arms(dataset)]),
    ]
    return Report(title, sections, curve, figure_table(dataset, _FIGURES, verdict.text))


def _verdict(dataset: xr.Dataset) -> Verdict:
    failing = dataset.condition_name.values[dataset.imo_passed.values == 0]
    vanishing = min(float(dataset[name]) for name in dataset if str(name).startswith("vanishing_angle"))
    reach = "any angle" if vanishing > 179.9 else f"up to {number(vanishing, 0)} degrees"
    rights = "Her vanishing angle was not found." if isnan(vanishing) else f"She rights herself from {reach}."
    if failing.size:
        return Verdict(f"{rights} She fails the IMO criteria in: {', '.join(failing)}.", False)
    return Verdict(f"{rights} She meets the IMO general criteria in every condition.", True)


def _conditions(dataset: xr.Dataset) -> list[Block]:
    names = [str(name) for name in dataset.condition_name.values]
    loading = [
        [name, *(quantity(dataset[f"condition_{figure}"][index]) for figure in _CONDITION)]
        for index, name in enumerate(names)
    ]
    criteria: list[list[str | Verdict]] = []
    for variable in dataset.data_vars.values():
        if least := variable.attrs.get("required_minimum"):
            cells = [
                Verdict(f"{quantity(value)}, {'passes' if value >= least else 'fails'}", bool(value >= least))
                for value in variable
            ]
            criteria.append([variable.long_name, f"{least:.3g}", *cells])
    return [
        Table(["Condition", *_CONDITION.values()], loading, "G includes its rise from free surfaces."),
        Table(["Criterion", "At least", *names], criteria, "2008 IS Code, part A, 2.2."),
        "These are the general criteria for ships. They are no substitute for the rules of a sailing vessel's "
        "flag or class, and the weather criterion is not checked.",
    ]


def _cross_curves(dataset: xr.Dataset) -> list[Block]:
    rows = [
        [quantity(mass, unit=False), *numbers(arms, 3)]
        for mass, arms in zip(dataset.cross_displacement, dataset.kn.values, strict=True)
    ]
    caption = f"GZ = KN − KG sin(heel), with K at z = {float(dataset.kn_datum):.3f} m. Free to trim, at her own LCG."
    header = ["Mass (kg)", *(f"{heel:g}°" for heel in dataset.cross_heel.values)]
    return [Picture(cross_curves(dataset), caption), Table(header, rows, "KN (m)", text_columns=0)]


def _arms(dataset: xr.Dataset) -> Table:
    columns = {
        "Heel (deg)": [f"{heel:.4g}" for heel in dataset.heel.values],
        "GZ (m)": numbers(dataset.gz.values, 3),
        "Moment (kN m)": numbers(dataset.righting_moment.values / 1000.0),
        "Trim (deg)": numbers(dataset.trim.values),
    }
    return Table.of_columns(columns, text_columns=0)
