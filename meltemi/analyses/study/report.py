"""The study report: the ranking, the charts, the body plans, and the designs that fell out."""

import io
import json
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from meltemi.analyses.study import plots
from meltemi.analyses.study.design import DesignJob
from meltemi.analyses.study.designs import Designs
from meltemi.analyses.study.sampling import coordinate_name
from meltemi.analyses.study.verdict import basis, is_a_draw, leaders, measure_label, study_verdict
from meltemi.base.notes import Notes, without_figures
from meltemi.base.style import new_figure
from meltemi.case.measure import MeasureTable
from meltemi.case.root import Case
from meltemi.case.study import FIGURES
from meltemi.designs.record import Status
from meltemi.formats.spreadsheet import write_csv
from meltemi.model.particulars import particulars
from meltemi.output.figures import quantity
from meltemi.output.labels import heading, in_words
from meltemi.output.page import Block, Picture, Report, Section, Table, number

_RANKED, _PRINTED = 15, 8  # rows in the page and in the terminal
_CHARTED, _COMPARED = 6, 8  # measures, and designs
_A_SHEET, _MOST_PLANS = 30, 600
_MOST_REASONS = 20


def report(dataset: xr.Dataset, case: Case) -> Report:
    assert case.study is not None
    title, keys = f"{case.name}: study", [coordinate_name(key) for key in case.study.vary]
    stated = [MeasureTable.model_validate(each) for each in json.loads(dataset.attrs["measures"])]
    found = [each for each in stated if f"measure_{each.title}" in dataset]
    measures, objective = (
        [f"measure_{each.title}" for each in found],
        next((each for each in stated if each.goal), None),
    )
    flat = Designs(dataset, keys)
    order = np.lexsort((flat["design"], flat["status"], np.nan_to_num(flat["rank"], nan=np.inf)))
    solved = order[flat["status"][order] == Status.SOLVED]
    verdict, level = study_verdict(flat, objective), leaders(flat, objective)
    blocks: list[Block] = [verdict, basis(flat, objective)]
    sections, files = [Section("The answer", blocks)], {"study.csv": _spreadsheet(flat, measures)}

    picture = new_figure(9.0, 1.5)
    if solved.size:
        blocks.append(_ranking(flat, found, solved[:_RANKED], level))
        charts = _charts(
            flat,
            [name for name in measures if np.isfinite(flat[name]).any()][:_CHARTED],
            solved,
            star=bool(level.size) and not is_a_draw(flat, objective),
        )
        picture = charts[0].figure if charts else picture
        sections.append(Section("Charts", charts))
        if "body_y" in dataset:
            sections.append(Section("Body plans", _body_plans(flat, solved, files)))
    else:
        picture.text(0.5, 0.5, "No design was solved.", ha="center")
    picture.suptitle(title)
    if solved.size < order.size:
        sections.append(Section("Designs that were dropped or failed", [_fallen(flat)]))
    if flat["rank"][order[0]] == 1:
        best = DesignJob.of(case, case.study, ()).changed(
            [float(flat[key][order[0]]) for key in keys], Notes()
        )
        files = best.bundle("best.toml") | files

    reused = dataset.encoding.get("reused", 0)
    caption = verdict.text + (
        f" {reused} of {order.size} designs were reused from an earlier run." if reused else ""
    )
    summary = (
        _ranking(flat, found[:3], solved[:_PRINTED], level, caption)
        if solved.size
        else _fallen(flat, caption)
    )
    return Report(
        title, sections, picture, summary, files, particulars(case, sailing="polar" in case.study.analyses)
    )


def _ranking(
    flat: Designs, measures: Sequence[MeasureTable], numbers: np.ndarray, level: np.ndarray, caption: str = ""
) -> Table:
    """List designs in order. Those that are `level` share the first place."""
    designs, names = flat.take(numbers), [f"measure_{each.title}" for each in measures]
    header = ["Rank", "Design", *(heading(designs[key].long_name, designs[key].units) for key in flat.keys)]
    header += [
        heading(measure_label(flat, each), designs[name].units)
        for each, name in zip(measures, names, strict=True)
    ]
    rows = [
        [
            "1=" if level.size > 1 and design in level else number(flat["rank"][design], 0),
            str(design),
            *(f"{flat[key][design]:.5g}" for key in flat.keys),
            *(quantity(designs[name][row], unit=False) for name in names),
        ]
        for row, design in enumerate(numbers)
    ]
    shown = f"The first {numbers.size}; study.csv has them all." if numbers.size < flat["rank"].size else ""
    return Table(header, rows, caption or shown, 0)


def _charts(flat: Designs, measures: Sequence[str], solved: np.ndarray, *, star: bool) -> list[Picture]:
    dataset, best = flat.dataset, flat.take(solved[:1]).isel(design=0)
    keys = [key for key in flat.keys if np.ptp(flat[key]) > 0.0] or flat.keys[:1]
    on_grid, charts = keys[0] in dataset.dims, []
    first = "The star ranks first." if star else "No design stands out."
    if on_grid and len(keys) > 2:
        first += f" What is not shown is as in design {solved[0]}."
    if measures and len(keys) > 1:
        caption = f"{first} Crosses were dropped, failed or break a constraint."
        charts.append(Picture(plots.contours(dataset, keys, measures, best, star=star), caption))
    if measures:
        charts.append(Picture(plots.curves(dataset, keys, measures, best, star=star), first))
    extremes = _extremes(flat, solved, keys)
    names = [f"Design {each}: {flat.values(each)}" for each in extremes]
    if figure := plots.responses(flat.take(extremes), names):
        charts.append(
            Picture(figure, "The first of the ranking, and the designs nearest the corners of the study.")
        )
    return charts


def _extremes(flat: Designs, solved: np.ndarray, keys: Sequence[str]) -> np.ndarray:
    """Return the best design, those nearest the corners of the first two keys, and the one nearest the middle."""
    unit = np.array(
        [(flat[key][solved] - flat[key].min()) / (np.ptp(flat[key]) or 1.0) for key in keys[:2]]
    ).T
    corners = [(0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0), (0.5, 0.5)]
    nearest = [solved[np.square(unit - corner[: unit.shape[1]]).sum(axis=1).argmin()] for corner in corners]
    return np.array(list(dict.fromkeys([solved[0], *nearest]))[:_COMPARED])


def _body_plans(flat: Designs, solved: np.ndarray, files: dict[str, bytes]) -> list[Block]:
    def sheet(numbers: np.ndarray) -> Figure:
        line = "\n"
        return plots.body_plans(
            flat.take(numbers), [f"Design {each}{line}{flat.values(each, line)}" for each in numbers]
        )

    caption = "To one scale, with the afterbody on the left."
    if solved.size <= _A_SHEET:
        return [Picture(sheet(np.sort(solved)), caption)]
    drawn, stream = np.sort(solved[:_MOST_PLANS]), io.BytesIO()
    with PdfPages(stream, metadata={"CreationDate": None}) as pages:
        for first in range(0, drawn.size, _A_SHEET):
            pages.savefig(sheet(drawn[first : first + _A_SHEET]))
    files["study-body-plans.pdf"] = stream.getvalue()
    which = "them all" if drawn.size == solved.size else f"the first {drawn.size} of the ranking"
    return [
        Picture(sheet(_extremes(flat, solved, flat.keys)), f"{caption} study-body-plans.pdf has {which}.")
    ]


def _fallen(flat: Designs, caption: str = "") -> Table:
    """List the reasons, taking those that differ only in their figures as one."""
    groups: dict[str, list[int]] = {}
    for design in np.flatnonzero(flat["status"]).tolist():
        groups.setdefault(without_figures(flat["reason"][design]), []).append(design)
    rows = [
        [
            Status(flat["status"][first]).name.lower().replace("_", " "),
            f"Design {first}: {flat.values(first)}",
            in_words(flat["reason"][first]),
            str(1 + len(rest)),
        ]
        for first, *rest in sorted(groups.values(), key=len, reverse=True)[:_MOST_REASONS]
    ]
    return Table(
        ["What", "For example", "Reason", "Designs"],
        rows,
        caption or "study.csv gives each design's own reason.",
        3,
    )


def _spreadsheet(flat: Designs, measures: Sequence[str]) -> bytes:
    names = [
        "rank",
        *flat.keys,
        *measures,
        *(name for name in FIGURES if name in flat.dataset and name not in flat.keys),
    ]
    units = [flat.dataset[name].units for name in names]
    header = [
        "design",
        "status",
        *(name if unit == "1" else f"{name} ({unit})" for name, unit in zip(names, units, strict=True)),
    ]
    columns = [
        flat["design"].tolist(),
        [Status(each).name.lower() for each in flat["status"]],
        *(flat[name].tolist() for name in names),
    ]
    return write_csv([[*header, "reason"], *zip(*columns, flat["reason"].tolist(), strict=True)])
