"""What the workers do. Tasks take and return plain data, so a worker needs no disk in common with the server."""

import json
import pickle
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from meltemi import commands
from meltemi.analyses import workflow
from meltemi.base.catalogue import ANALYSES
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case

if TYPE_CHECKING:
    import xarray as xr

    from meltemi.output.page import Outputs

Tell = Callable[[str, int, int], None]  # told what is being done, the parts finished, and of all

WARM_MODULES = (
    *(f"meltemi.analyses.{name}.{part}" for name in ANALYSES for part in ("workflow", "report")),
    *("meltemi.service.pool", "meltemi.service.previews", "meltemi.output.netcdf", "netCDF4", "dask.array"),
)
_WARM_CASE = {"hull": {"series": "fin-keel", "lwl": 10.0}, "wind": {"speeds": [10.0], "angles": [90.0]}}


@dataclass(frozen=True)
class Results:
    files: dict[str, bytes]
    warnings: Sequence[str] = ()


def warm_up(tell: Tell) -> None:
    """Pay for imports and tables now, and not when someone is waiting."""
    for name in WARM_MODULES:
        import_module(name)
    workflow("polar")(Case.parse(_WARM_CASE))


def analyse(analysis: str, case: Case, tell: Tell, compute: Compute | None = None) -> tuple[Results, bytes]:
    """Return the netCDF file, and the dataset itself for `draw`, pickled so that the server need not load it."""
    from meltemi.output.dataset import notes_of
    from meltemi.output.netcdf import to_netcdf

    tell("Computing", 0, 1)
    dataset = workflow(analysis)(case, compute or Compute(progress=tell))
    return Results({f"{analysis}.nc": to_netcdf(dataset)}, notes_of(dataset).warnings), pickle.dumps(dataset)


def draw(analysis: str, case: Case, dataset: bytes, tell: Tell) -> Results:
    """Return every other file that the command writes."""
    tell("Drawing the report", 0, 1)
    files = commands.outputs(analysis, pickle.loads(dataset), case).files
    return Results({name: data for name, data in files.items() if name != f"{analysis}.nc"})


def typeset(analysis: str, case: Case, result: Source, tell: Tell) -> bytes:
    """Return the report of a stored result as a PDF."""
    from meltemi.formats.netcdf import read_result

    return commands.outputs(analysis, read_result(result), case, pdf=True).files[f"{analysis}.pdf"]


def typeset_comparison(polars: Sequence[tuple[Source, dict[str, Any]]], tell: Tell) -> bytes:
    from meltemi.output.documents import documents

    made = _compared(polars)
    return documents("compare", made.report, made.dataset, None, pdf=True)["compare.pdf"]


def headline(analysis: str, result: Source, tell: Tell) -> dict[str, str]:
    from meltemi.formats.netcdf import read_result
    from meltemi.service import headlines

    return headlines.headline(analysis, read_result(result))


def export(source: Source, format_name: str, options: dict[str, Any], tell: Tell) -> tuple[bytes, list[str]]:
    from meltemi.formats.polars import PolarOptions, read_polar, write_polar

    notes = Notes()
    data = write_polar(read_polar(source, PolarOptions(**options), notes), format_name, notes)
    return data, notes.warnings


def compare(polars: Sequence[tuple[Source, dict[str, Any]]], tell: Tell) -> Results:
    from meltemi.output.dataset import notes_of

    made = _compared(polars)
    return Results(made.files, notes_of(made.dataset).warnings)


def _compared(polars: Sequence[tuple[Source, dict[str, Any]]]) -> "Outputs":
    from meltemi.analyses.compare.workflow import compare_files
    from meltemi.formats.polars import PolarOptions

    return compare_files([source for source, _ in polars], [PolarOptions(**options) for _, options in polars])


def result_values(source: Source, tell: Tell) -> bytes:
    from meltemi.formats.netcdf import read_result

    return to_json(plain_dataset(read_result(source)))


def plain_dataset(dataset: "xr.Dataset") -> dict[str, Any]:
    """Return a result's variables, with their dimensions and attributes, and its estimates and warnings."""
    variables = {
        str(name): {"dims": variable.dims, "values": variable.values, **variable.attrs}
        for name, variable in dataset.variables.items()
    }
    return {
        "variables": variables,
        **{name: json.loads(dataset.attrs.get(name, "[]")) for name in ("estimates", "warnings")},
    }


def plain_notes(notes: Notes) -> dict[str, Any]:
    return {"estimates": [asdict(each) for each in notes.estimates], "warnings": notes.warnings}


def to_json(value: Any) -> bytes:
    """Return JSON in which what was not computed is null."""
    from pydantic_core import to_json as encode

    return encode(value, inf_nan_mode="null", fallback=lambda array: array.tolist())
