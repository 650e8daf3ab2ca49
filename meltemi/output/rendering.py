"""Turning a report's figures and exports into bytes, side by side: it takes longer than most analyses."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from hullgen.errors import DesignError
from meltemi.base.errors import InputError
from meltemi.base.forks import meanwhile, side_by_side
from meltemi.base.style import figure_bytes, renderings
from meltemi.output.page import Drawing, Picture, Report, Section, Table, Verdict, page_template

_UNWRITTEN = (InputError, DesignError, ValueError, ArithmeticError, LookupError, ImportError)


def rendered(report: Report, dataset: xr.Dataset) -> tuple[Report, bytes]:
    """Return the report with all its files made, and the netCDF file. Its pictures are then ready for the page."""
    pictures = [
        block for section in report.sections for block in section.blocks if isinstance(block, Picture)
    ]
    on_page = [Drawing(each.source, "svg") for each in pictures if isinstance(each.source, Figure)]
    unmade = [each for each in pictures if not isinstance(each.source, Figure)]
    forms: dict[Figure, list[Drawing]] = {}
    for drawing in dict.fromkeys([Drawing(report.picture), *report.drawings.values(), *on_page]):
        forms.setdefault(drawing.figure, []).append(drawing)
    jobs: list[Callable[[], Any]] = [partial(_netcdf, dataset)]
    jobs += [partial(getattr, each, "drawn") for each in unmade]
    jobs += [partial(_drawn, each) for each in forms.values()]
    jobs += [partial(_exported, each.write) for each in report.exports.values()]
    with meanwhile(page_template):
        made = iter(list(side_by_side(jobs)))

    netcdf = next(made)
    for picture in unmade:
        picture.drawn = next(made)
    for figure in forms:
        renderings(figure).update(next(made))
    exports: dict[str, bytes | str] = {name: next(made) for name in report.exports}
    files = report.files | {name: figure_bytes(*each) for name, each in report.drawings.items()}
    files |= {name: data for name, data in exports.items() if isinstance(data, bytes)}
    return replace(
        report, sections=_with_exports(report, exports), files=files, drawings={}, exports={}
    ), netcdf


def _netcdf(dataset: xr.Dataset) -> bytes:
    from meltemi.output.netcdf import to_netcdf

    return to_netcdf(dataset)


def _drawn(drawings: Sequence[Drawing]) -> dict[tuple[str, int], bytes]:
    return {(each.kind, each.dpi): figure_bytes(*each) for each in drawings}


def _exported(write: Callable[[], bytes]) -> bytes | str:
    """Return the file, or why it cannot be written."""
    try:
        return write()
    except _UNWRITTEN as error:
        return str(error)


def _with_exports(report: Report, exports: dict[str, bytes | str]) -> Sequence[Section]:
    """Say at the start which exports failed, and list the others at the end."""
    if not exports:
        return report.sections
    first, *rest = report.sections
    failed = [
        Verdict(f"{name} could not be written. {why}", None)
        for name, why in exports.items()
        if isinstance(why, str)
    ]
    written = [
        [name, report.exports[name].description] for name, data in exports.items() if isinstance(data, bytes)
    ]
    listed = Section("Files for other programs", [Table(["File", "What"], written, report.about_exports, 2)])
    return [Section(first.title, [*first.blocks, *failed]), *rest, *([listed] if written else [])]
