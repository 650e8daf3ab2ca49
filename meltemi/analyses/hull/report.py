"""The hull report, with her drawings and CAD files."""

from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr

from hullgen.design_figures import TURAN_BEAM_OVER_DRAFT, fleet_ratios
from hullgen.fairness import Fairness, fairness
from hullgen.hull import Hull
from hullgen.weights import Weight
from meltemi.analyses.hull.conclusion import OFFSHORE_SCREEN, conclusion, is_like_a_gulet
from meltemi.analyses.hull.fairness import fairness_figure
from meltemi.analyses.hull.lines_plan import lines_plan
from meltemi.analyses.hull.parts import parts_blocks
from meltemi.analyses.hull.plots import among_the_fleet, curves_by_draft, section_area_curve
from meltemi.analyses.hull.yacht_views import perspective, sail_plan
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import suggestion
from meltemi.case.root import Case
from meltemi.formats.hulls import FORMATS, write_hull
from meltemi.model.hull import build_parted
from meltemi.model.rig import build_rig
from meltemi.model.sailing import build_deckhouse
from meltemi.model.weights import group_totals, weight_items
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.figures import figure_table, quantity
from meltemi.output.labels import capital
from meltemi.output.page import (
    Block,
    Drawing,
    Export,
    Picture,
    Report,
    Section,
    Table,
    number,
    numbers,
)

_SUMMARY = (
    *("displacement", "volume", "loa", "lwl", "bwl", "draft"),
    *("wetted_area", "waterplane_area", "lcb", "cp", "gm"),
)
_AFLOAT = (
    *("displacement", "volume", "loa", "lwl", "beam", "bwl", "draft", "freeboard", "waterline", "trim"),
    *("wetted_area", "waterplane_area", "immersion", "max_section_area", "lateral_area"),
    *("lcb", "vcb", "kb", "lcf", "lcg", "vcg", "bmt", "bml", "gm", "cp", "cb", "cm", "cwp"),
)
_PARTS = ("canoe_", "long_keel_", "keel_", "rudder_")
_COLUMNS = {
    "displacement": "Displacement (kg)",
    "volume": "Volume (m³)",
    "lwl": "LWL (m)",
    "bwl": "BWL (m)",
    "waterplane_area": "Waterplane (m²)",
    "wetted_area": "Wetted (m²)",
    "lcb": "LCB (m)",
    "lcf": "LCF (m)",
    "vcb": "VCB (m)",
    "bmt": "BMt (m)",
    "cp": "Cp",
}
_TITLE_BLOCK = {"LOA": "loa", "LWL": "lwl", "Beam": "beam", "BWL": "bwl", "Draft": "draft"}
_TITLE_BLOCK |= {"Displacement": "displacement", "Wetted area": "wetted_area", "Cp": "cp", "LCB": "lcb"}


def report(dataset: xr.Dataset, case: Case) -> Report:
    notes = Notes()  # the dataset has them already
    full = prepare(case, notes)
    yacht = build_yacht(full, notes)
    lines = lines_plan(yacht, case.name, title_block(dataset))
    view = perspective(yacht)
    files = {f"lines.{kind}": Drawing(lines, kind) for kind in ("pdf", "svg", "png")}
    files["view.png"] = Drawing(view, dpi=200)
    drawings: list[Block] = [Picture(lines, "Lines plan. lines.pdf prints it to scale on A3.")]
    if "sail_area" in dataset:
        sails = sail_plan(yacht, build_rig(full, yacht, notes), build_deckhouse(full, yacht, notes))
        drawings.append(
            Picture(
                sails, "Sail plan, as the VPP sees it. Dashed sails are set in place of the jib or as well."
            )
        )
        files |= {f"sail-plan.{kind}": Drawing(sails, kind) for kind in ("pdf", "png")}
    exports = _exports(replace(yacht.hull, waterline=float(dataset.waterline)), case)
    measured = fairness(yacht.hull)

    parts = [str(name) for name in dataset.data_vars if str(name).startswith(_PARTS)]
    afloat: list[Block] = [
        figure_table(
            dataset,
            _AFLOAT,
            "LCB, LCF and LCG are measured forward, and VCB and VCG up, from the origin of her lines.",
            columns=2,
        ),
        figure_table(
            dataset, parts, "The canoe body, which the Delft formulas take, and what is added to it.", 2
        ),
    ]
    sections = [
        Section("Conclusion", [*conclusion(dataset, measured.rms), Picture(view, "As she floats.")]),
        *([Section("Her parts", found)] if (found := parts_blocks(build_parted(full, notes), yacht)) else []),
        Section("Afloat", afloat),
        Section("Drawings", drawings),
        Section("Hydrostatics", _hydrostatics(dataset, case)),
        Section("Design figures", _ratios(dataset) + _speeds(dataset)),
        Section("Fairness", _fairness(measured, yacht.hull, float(dataset.waterline))),
    ]
    if items := weight_items(full, notes):
        sections.append(Section("Weights", [_weights(group_totals(items))]))
    return Report(
        f"{case.name}: hull",
        sections,
        lines,
        figure_table(dataset, _SUMMARY),
        drawings=files,
        exports=exports,
        about_exports="Written beside this page. They hold the lines, without a fin or rudder.",
    )


def title_block(dataset: xr.Dataset) -> list[tuple[str, str]]:
    return [(label, quantity(dataset[name])) for label, name in _TITLE_BLOCK.items()]


def _exports(hull: Hull, case: Case) -> dict[str, Export]:
    wanted = case.hydrostatics.exports
    for name in wanted or ():
        if name not in FORMATS:
            raise InputError(
                f"There is no format '{name}'. {suggestion(name, FORMATS)}", "hydrostatics.exports"
            )
    return {
        FORMATS[name].file_name: Export(FORMATS[name].description, partial(write_hull, hull, name))
        for name in (FORMATS if wanted is None else wanted)
    }


def _hydrostatics(dataset: xr.Dataset, case: Case) -> list[Block]:
    columns = [dataset.table_waterline, *(dataset[f"table_{name}"] for name in _COLUMNS)]
    rows = [[quantity(column[row], unit=False) for column in columns] for row in range(columns[0].size)]
    attitude = f"heel {case.hydrostatics.heel:g}° and trim {case.hydrostatics.trim:g}°"
    return [
        Picture(partial(section_area_curve, dataset), "The section-area curve of her lines, as she floats."),
        Picture(
            partial(curves_by_draft, dataset),
            f"Curves by draft, at {attitude}. She floats on the dashed line.",
        ),
        Table(["Waterline z (m)", *_COLUMNS.values()], rows, f"By draft, at {attitude}.", text_columns=0),
    ]


def _ratios(dataset: xr.Dataset) -> list[Block]:
    fleet, is_gulet = fleet_ratios(), is_like_a_gulet(dataset)
    rows = []
    for name in (*fleet, "sail_area_displacement_ratio", "ballast_ratio"):
        if name in dataset:
            spread = np.percentile(fleet[name], [0, 50, 100]) if name in fleet else np.full(3, np.nan)
            values = (dataset[name], *spread) if is_gulet else (dataset[name],)
            rows.append(
                [capital(dataset[name].long_name), *numbers(values, 0 if name.startswith("displ") else 2)]
            )
    caption = (
        "The ratios have their standard definitions, in feet, pounds and long tons. A capsize screen under "
        f"{OFFSHORE_SCREEN:g} is usually asked of an offshore yacht."
    )
    if not is_gulet:
        return [Table(["Ratio", "Hers"], rows, caption)]
    return [
        Table(["Ratio", "Hers", "Least of 35 gulets", "Median", "Greatest"], rows, caption),
        Picture(
            partial(among_the_fleet, dataset),
            "She is the red mark; the dots are 35 Turkish gulets (Turan 2009).",
        ),
        *_quick_estimates(dataset),
    ]


def _quick_estimates(dataset: xr.Dataset) -> list[Block]:
    rows = []
    for label, name in (("KB", "kb"), ("Immersion", "immersion"), ("Wetted area", "wetted_area")):
        if f"turan_{name}" in dataset:
            estimate = dataset[f"turan_{name}"]
            off = f"{float(estimate / dataset[name]) - 1.0:+.0%}"
            rows.append([label, quantity(dataset[name]), quantity(estimate), off])
        else:
            low, high = TURAN_BEAM_OVER_DRAFT
            rows.append([label, quantity(dataset[name]), f"only for BWL/draft {low} to {high}", "–"])
    caption = "Turan's quick estimates were fitted to gulets, for a first sketch."
    return [Table(["", "Computed", "Turan's estimate", "Difference"], rows, caption)]


def _fairness(measured: Fairness, hull: Hull, waterline: float) -> list[Block]:
    worst, x, z = measured.worst
    return [
        f"Her surface lies {1000 * measured.rms:.1f} mm RMS from a batten sprung along it, which is "
        f"{1000 * measured.rms / hull.loa:.2f} mm for each metre of her length; fair hulls measure 0.02 to 0.2. "
        f"The most is {1000 * abs(worst):.0f} mm, at x = {x:.2f} m and z = {z:.2f} m.",
        Picture(
            partial(fairness_figure, measured, waterline),
            "Red is a bump and blue a hollow. Corners that are meant, such as a forefoot or a heel, show too.",
        ),
    ]


def _weights(groups: dict[str, Weight]) -> Table:
    rows = [[name, number(each.mass, 0), *numbers(each.centre, 3)] for name, each in groups.items()]
    return Table(["Group", "Mass (kg)", "x (m)", "y (m)", "z (m)"], rows)


def _speeds(dataset: xr.Dataset) -> list[Block]:
    speed = f"At {float(dataset.design_speed):.1f} kn (Froude number {float(dataset.design_froude):.3f})"
    best = (
        f"the optimum Cp is {float(dataset.optimum_cp):.3f}"
        if "optimum_cp" in dataset
        else "no optimum Cp is known"
    )
    rows = [
        [name, *(number(value, 1) for value in dataset[f"{name.lower()[:-1]}_speed"].values[::-1])]
        for name in ("Humps", "Hollows")
    ]
    orders = [f"k = {order}" for order in range(dataset.sizes["wave_order"], 0, -1)]
    return [
        f"{speed} {best}; her canoe body has {float(dataset.canoe_cp):.3f}.",
        Table(
            ["", *orders], rows, "Speeds (kn) at which her bow and stern waves add and cancel, by P-theory."
        ),
    ]
