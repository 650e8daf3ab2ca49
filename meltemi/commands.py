"""An analysis from case to files, the same for the command line and the service."""

import importlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from meltemi.analyses import workflow
from meltemi.base.catalogue import ANALYSES
from meltemi.base.compute import Compute
from meltemi.base.forks import meanwhile

if TYPE_CHECKING:
    import xarray as xr

    from meltemi.case.root import Case
    from meltemi.output.page import Outputs, Report

Show = Callable[["xr.Dataset", "Report"], None]

_NEARLY_ALWAYS = {"study": ["best.toml"]}  # further files, worth a look before hours of work


def outputs(
    command: str, dataset: "xr.Dataset", case: "Case", pdf: bool = False, show: Show | None = None
) -> "Outputs":
    """Make the netCDF file, the picture, the page and any further files of a result."""
    from meltemi.base.style import figure_bytes
    from meltemi.model.particulars import particulars
    from meltemi.output.documents import documents
    from meltemi.output.page import Outputs
    from meltemi.output.rendering import rendered

    report = _report_module(command).report(dataset, case)
    if show:
        show(dataset, report)
    report, netcdf = rendered(replace(report, particulars=report.particulars or particulars(case)), dataset)
    files = {
        f"{command}.nc": netcdf,
        f"{command}.png": figure_bytes(report.picture),
        **documents(command, report, dataset, case, pdf),
    }
    return Outputs(dataset, report, files | report.files)


def run(
    command: str,
    case: "Case",
    folder: Path | str,
    compute: Compute = Compute(),
    pdf: bool = False,
    show: Show | None = None,
) -> "Outputs":
    """Run an analysis and write its files into a folder, as the command line does.

    `show` is given the result and its report as soon as they are known, before anything is drawn or written.
    """
    from meltemi.output.folder import ResultFolder

    folder, analyse, entry = Path(folder), workflow(command), ANALYSES[command]
    results = ResultFolder(folder, command, partial(_is_input, case))
    kinds = ("nc", "png", "html", *(["pdf"] if pdf else []))
    results.try_out([*(f"{command}.{kind}" for kind in kinds), *_NEARLY_ALWAYS.get(command, ())])
    with meanwhile(partial(_report_module, command)):
        dataset = analyse(case, replace(compute, checkpoints=compute.checkpoints or folder / ".designs"))
    try:
        made = outputs(command, dataset, case, pdf, show)
    except Exception:  # the numbers may have taken hours, and a fault in a drawing must not lose them
        from meltemi.output.netcdf import to_netcdf

        ResultFolder(folder, f"{command}-unreported").write({f"{command}-unreported.nc": to_netcdf(dataset)})
        raise
    results.write(made.files, (*entry.occasional, f"{command}.pdf"))
    return made


def _report_module(command: str) -> ModuleType:
    return importlib.import_module(f"meltemi.analyses.{command}.report")


def _is_input(case: "Case", path: Path) -> bool:
    """Return whether a file is the case that is being run, or one that it names, such as her own offsets.csv."""
    from meltemi.case.load import was_loaded_from

    named = (source.path for source in map(case.source, case.file_digests()))
    return path.is_file() and (
        was_loaded_from(case, path) or any(each and each.exists() and each.samefile(path) for each in named)
    )
