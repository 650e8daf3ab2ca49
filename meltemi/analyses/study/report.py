"""The study report: the ranking, the charts, the body plans, and the designs that fell out."""

import io
import json
from collections import Counter
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from meltemi.analyses.study import plots
from meltemi.analyses.study.design import DesignJob
from meltemi.analyses.study.sampling import coordinate_name
from meltemi.base.notes import Notes, without_figures
from meltemi.base.style import new_figure
from meltemi.case.measure import MeasureTable
from meltemi.case.root import Case
from meltemi.case.study import FIGURES
from meltemi.designs.record import Status
from meltemi.formats.spreadsheet import write_csv
from meltemi.output.figures import quantity
from meltemi.output.page import Block, Picture, Report, Section, Table, Verdict

_RANKED, _PRINTED = 15, 8  # rows in the page and in the terminal
_CHARTED, _COMPARED = 6, 8  # measures, and designs
_A_SHEET, _MOST_PLANS = 30, 600
_MOST_REASONS = 20


def report(dataset: xr.Dataset, case: Case) -> Report:
    assert case.study is not None
    title, keys = f"{case.name}: study", [coordinate_name(key) for key in case.study.vary]
    stated = [MeasureTable.model_validate(each) for each in json.loads(dataset.attrs["measures"])]
    measures = [name for each in stated if (name := f"measure_{each.title}") in dataset]
    flat = _Designs(dataset, keys)
    order = np.lexsort((flat["design"], flat["status"], np.nan_to_num(flat["rank"], nan=np.inf)))
    solved = order[flat["status"][order] == Status.SOLVED]
    verdict = _verdict(flat, stated, order[0])
    blocks: list[Block] = [verdict]
    sections, files = [Section("Ranking", blocks)], {"study.csv": _spreadsheet(flat, measures)}

    picture = new_figure(9.0, 1.5)
    if solved.size:
        blocks.append(_ranking(flat, measures, solved[:_RANKED]))
        charts = _charts(
            flat, [name for name in measures if np.isfinite(flat[name]).any()][:_CHARTED], solved
        )
        picture = charts[0].figure if charts else picture
        sections += [Section("Charts", charts), Section("Body plans", _body_plans(flat, solved, files))]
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
        _ranking(flat, measures[:3], solved[:_PRINTED], caption) if solved.size else _fallen(flat, caption)
    )
    return Report(title, sections, picture, summary, files)


class _Designs:
    """The designs by number, whether or not they lie on a grid."""

    def __init__(self, dataset: xr.Dataset, keys: Sequence[str]) -> None:
        self.dataset, self.keys = dataset, list(keys)
        self._columns: dict[str, np.ndarray] = {}

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._columns:
            status = self.dataset.status
            self._columns[name] = self.dataset[name].variable.set_dims(dict(status.sizes)).values.ravel()
        return self._columns[name]

    def take(self, numbers: np.ndarray) -> xr.Dataset:
        """Return some designs along one dimension, `design`."""
        status = self.dataset.status
        places = zip(status.dims, np.unravel_index(numbers, status.shape), strict=True)
        return self.dataset.drop_vars("design").isel(
            {dim: xr.Variable("design", place) for dim, place in places}
        )

    def values(self, number: int, separator: str = ", ", *, short: bool = False) -> str:
        names = (str(self.dataset[key].long_name) for key in self.keys)
        pairs = zip(names, self.keys, strict=True)
        return separator.join(
            f"{name.rpartition('.')[2] if short else name} = {self[key][number]:.4g}" for name, key in pairs
        )


def _verdict(flat: _Designs, measures: Sequence[MeasureTable], first: int) -> Verdict:
    counts, count = Counter(flat["status"].tolist()), flat["status"].size
    failed = count - counts[Status.SOLVED] - counts[Status.OUTSIDE_LIMITS]
    tally = {
        "solved": counts[Status.SOLVED],
        "of those outside a constraint": counts[Status.SOLVED] - int(flat["accepted"].sum()),
        "dropped by the limits": counts[Status.OUTSIDE_LIMITS],
        "failed": failed,
    }
    tallied = ", ".join(f"{number} {what}" for what, number in tally.items() if number)
    text = f"{count} design{'s' * (count > 1)}: {tallied}."
    objective = next((each for each in measures if each.goal), None)
    if objective is None:
        return Verdict(f"{text} No measure has a goal, so they are not ranked.", None)
    if flat["rank"][first] != 1:
        return Verdict(
            f"{text} None can be ranked: none both meets the constraints and has a value of {objective.of}.",
            False,
        )
    edges = [
        flat.dataset[key].long_name
        for key in flat.keys
        if np.unique(flat[key]).size > 2 and flat[key][first] in (flat[key].min(), flat[key].max())
    ]
    best = quantity(flat.take(np.array([first]))[f"measure_{objective.title}"][0])
    text += f" No. {first}, with {flat.values(first)}, has the {objective.goal} {objective.title}: {best}."
    return Verdict(
        text + (f" It lies at the end of the range of {' and '.join(edges)}." if edges else ""),
        None if failed else True,
    )


def _ranking(flat: _Designs, measures: Sequence[str], numbers: np.ndarray, caption: str = "") -> Table:
    designs = flat.take(numbers)
    header = ["Rank", "No.", *(designs[key].long_name for key in flat.keys)]
    header += [
        name.removeprefix("measure_") + ("" if designs[name].units == "1" else f" ({designs[name].units})")
        for name in measures
    ]
    rows = [
        [
            f"{rank:.0f}" if np.isfinite(rank := flat["rank"][number]) else "–",
            str(number),
            *(f"{flat[key][number]:.5g}" for key in flat.keys),
            *(quantity(designs[name][row], unit=False) for name in measures),
        ]
        for row, number in enumerate(numbers)
    ]
    return Table(header, rows, caption or f"The first {numbers.size}; study.csv has them all.", 0)


def _charts(flat: _Designs, measures: Sequence[str], solved: np.ndarray) -> list[Picture]:
    dataset, best = flat.dataset, flat.take(solved[:1]).isel(design=0)
    keys = [key for key in flat.keys if np.ptp(flat[key]) > 0.0] or flat.keys[:1]
    on_grid, charts = keys[0] in dataset.dims, []
    rest = " The other keys have its values." if on_grid and len(keys) > 2 else ""
    if measures and len(keys) > 1:
        caption = f"The star ranks first.{rest} Crosses were dropped, failed or break a constraint."
        charts.append(Picture(plots.contours(dataset, keys, measures, best), caption))
    if measures:
        charts.append(Picture(plots.curves(dataset, keys, measures, best), f"The star ranks first.{rest}"))
    extremes = _extremes(flat, solved, keys)
    names = [f"No. {number}: {flat.values(number, short=True)}" for number in extremes]
    if figure := plots.responses(flat.take(extremes), names):
        charts.append(
            Picture(figure, "The first of the ranking, and the designs nearest the corners of the study.")
        )
    return charts


def _extremes(flat: _Designs, solved: np.ndarray, keys: Sequence[str]) -> np.ndarray:
    """Return the best design, those nearest the corners of the first two keys, and the one nearest the middle."""
    unit = np.array(
        [(flat[key][solved] - flat[key].min()) / (np.ptp(flat[key]) or 1.0) for key in keys[:2]]
    ).T
    corners = [(0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0), (0.5, 0.5)]
    nearest = [solved[np.square(unit - corner[: unit.shape[1]]).sum(axis=1).argmin()] for corner in corners]
    return np.array(list(dict.fromkeys([solved[0], *nearest]))[:_COMPARED])


def _body_plans(flat: _Designs, solved: np.ndarray, files: dict[str, bytes]) -> list[Block]:
    def sheet(numbers: np.ndarray) -> Figure:
        line = "\n"
        return plots.body_plans(
            flat.take(numbers), [f"No. {each}{line}{flat.values(each, line, short=True)}" for each in numbers]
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


def _fallen(flat: _Designs, caption: str = "") -> Table:
    """List the reasons, taking those that differ only in their figures as one."""
    groups: dict[str, list[int]] = {}
    for number in np.flatnonzero(flat["status"]).tolist():
        groups.setdefault(without_figures(flat["reason"][number]), []).append(number)
    rows = [
        [
            Status(flat["status"][first]).name.lower().replace("_", " "),
            f"No. {first}: {flat.values(first)}",
            flat["reason"][first],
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


def _spreadsheet(flat: _Designs, measures: Sequence[str]) -> bytes:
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
