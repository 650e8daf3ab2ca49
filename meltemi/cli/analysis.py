"""The commands that take a case file."""

import tomllib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.cli.process import load_xarray
from meltemi.cli.terminal import progress_bars, say, show_table, show_warnings
from meltemi.commands import run

if TYPE_CHECKING:
    import xarray as xr

    from meltemi.output.page import Report


def analysis_command(command: str) -> Callable[..., None]:
    def analyse(
        case_file: Annotated[Path, typer.Argument(metavar="CASE.toml", help="The case file.")],
        output: Annotated[
            Path | None,
            typer.Option("--output", "-o", metavar="DIR", help="Default: results/<case file's stem>."),
        ] = None,
        settings: Annotated[
            list[str] | None,
            typer.Option("--set", metavar="TABLE.KEY=VALUE", help="Change a key; may be repeated."),
        ] = None,
        workers: Annotated[int | None, typer.Option(metavar="N", help="Start a local Dask cluster.")] = None,
        scheduler: Annotated[
            str | None, typer.Option(metavar="ADDRESS", help="Use an existing cluster.")
        ] = None,
        pdf: Annotated[bool, typer.Option("--pdf", help="Write the report as an A4 PDF too.")] = False,
    ) -> None:
        from meltemi.case.load import load_case

        case = load_case(case_file, dict(map(_setting, settings or ())))
        folder = output or Path("results") / case_file.stem
        require_folder(folder)
        load_xarray()
        with ExitStack() as bars:

            def show(dataset: "xr.Dataset", report: "Report") -> None:
                bars.close()
                with suppress(
                    OSError, SystemExit
                ):  # a reader that has gone, as `head` does, must not cost the files
                    _show(dataset, report)

            compute = Compute(workers, scheduler, bars.enter_context(progress_bars()))
            made = run(command, case, folder, compute, pdf, show)

        names, shown = list(made.files), 4 if pdf else 3  # the result, its picture and the report
        listed = ", ".join(
            names if len(names) <= shown + 1 else [*names[:shown], f"and {len(names) - shown} more"]
        )
        say(f"Written to {folder}: {listed}")

    return analyse


def _show(dataset: "xr.Dataset", report: "Report") -> None:
    from meltemi.output.dataset import notes_of

    notes = notes_of(dataset)
    say(report.title)
    show_table(report.summary)
    show_warnings(notes.warnings)
    if notes.estimates:
        say(f"Values estimated: {len(notes.estimates)}. The report lists them.")


def require_folder(folder: Path) -> None:
    """Refuse, before any work is done, an output folder that cannot be made."""
    if any(place.is_file() for place in (folder, *folder.parents)):
        raise InputError(f"-o: {folder} cannot be a folder, because a file is in the way.")


def _setting(text: str) -> tuple[str, Any]:
    """Read `table.key=value`. The value is TOML, or else bare text; none at all removes the key."""
    dotted, equals, value = (part.strip() for part in text.partition("="))
    if not equals or not dotted:
        raise InputError(f"--set needs table.key=value, as in --set keel.span=2.1, not '{text}'.")
    try:
        return dotted, tomllib.loads(f"value = {value}")["value"] if value else None
    except tomllib.TOMLDecodeError:
        return dotted, value
