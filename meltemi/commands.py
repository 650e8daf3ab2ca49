"""An analysis from case to files, the same for the command line and the service."""

import importlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from meltemi.analyses import workflow
from meltemi.base.atomic import write_atomic, write_together
from meltemi.base.catalogue import ANALYSES
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

    from meltemi.case.root import Case
    from meltemi.output.page import Outputs


def outputs(command: str, dataset: "xr.Dataset", case: "Case", pdf: bool = False) -> "Outputs":
    """Make the netCDF file, the picture, the page and any further files of a result."""
    from meltemi.base.style import figure_bytes
    from meltemi.output.documents import documents
    from meltemi.output.netcdf import to_netcdf
    from meltemi.output.page import Outputs

    report = importlib.import_module(f"meltemi.analyses.{command}.report").report(dataset, case)
    files = {
        f"{command}.nc": to_netcdf(dataset),
        f"{command}.png": figure_bytes(report.picture),
        **documents(command, report, dataset, case, pdf),
    }
    return Outputs(dataset, report, files | report.files)


def run(
    command: str, case: "Case", folder: Path | str, compute: Compute = Compute(), pdf: bool = False
) -> "Outputs":
    """Run an analysis and write its files into a folder, as the command line does."""
    from meltemi.output.netcdf import to_netcdf

    folder = Path(folder)
    dataset = workflow(command)(
        case, replace(compute, checkpoints=compute.checkpoints or folder / ".designs")
    )
    try:
        made = outputs(command, dataset, case, pdf)
    except Exception:  # the numbers may have taken hours, and a fault in a drawing must not lose them
        write_atomic(folder / f"{command}-unreported.nc", to_netcdf(dataset))
        raise
    files = {folder / name: data for name, data in made.files.items()}
    _refuse_to_replace_inputs(case, files)
    write_together(files)
    for name in ANALYSES[command].occasional:
        stale = folder / name
        if name not in made.files and stale.is_file() and not _holds(stale, case):
            stale.replace(folder / f"earlier-{name}")  # or it would be taken for this run's
    return made


def _refuse_to_replace_inputs(case: "Case", files: Mapping[Path, bytes]) -> None:
    """Her own offsets.csv may lie in the folder where `meltemi hull` would write one."""
    for source in map(case.source, case.file_digests()):
        if source.path and source.path.exists():
            for path, data in files.items():
                if path.exists() and path.samefile(source.path) and data != source.data:
                    raise InputError(
                        f"The case reads {path}, and a result would replace it. "
                        "Rename that file, or write the results to another folder."
                    )


def _holds(path: Path, case: "Case") -> bool:
    """Return whether a file is the very case that is being run."""
    from meltemi.case.load import load_case

    try:
        return path.suffix == ".toml" and load_case(path).fingerprint() == case.fingerprint()
    except InputError:
        return False
