"""The command line. Its modules import the numerical libraries only when a command runs."""

import os
import sys
from typing import Annotated

import typer

from meltemi.base.catalogue import ANALYSES
from meltemi.base.errors import InputError
from meltemi.base.version import __version__
from meltemi.cli.analysis import analysis_command
from meltemi.cli.new import new
from meltemi.cli.polars import compare, export
from meltemi.cli.process import take_over
from meltemi.cli.serve import serve
from meltemi.cli.store import backup, recover
from meltemi.cli.terminal import complain, say, terminal

_INTERRUPTED = 130  # the status that Typer gives to Ctrl-C

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)


@app.callback(invoke_without_command=True)
def _meltemi(version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False) -> None:
    """Hull, stability, polar and motions of a sailing yacht, from one case file."""
    if version:
        say(f"Meltemi {__version__}")
        raise typer.Exit


app.command()(new)
for _command, _entry in ANALYSES.items():
    app.command(_command, help=_entry.summary)(analysis_command(_command))
for _function in (export, compare, serve, backup, recover):
    app.command()(_function)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with 0 when it is done, 2 for bad input and 1 for anything else."""
    # The matrices here are small, and the cores are Dask's to share out.
    for threads in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(threads, "1")
    if arguments is None and sys.argv[1:2] != [
        "serve"
    ]:  # run as a program that will end, and not called by one
        take_over()
    with terminal():
        _run(arguments)


def _run(arguments: list[str] | None) -> None:
    try:
        app(arguments, prog_name="meltemi")
    except SystemExit as ended:
        if ended.code != _INTERRUPTED:
            raise
        complain("Interrupted. Earlier results are as they were.")
        sys.exit(1)
    except ValueError as error:
        from hullgen.errors import DesignError

        if not isinstance(error, InputError | DesignError):
            raise
        complain(f"Error: {error}")
        sys.exit(2)
    except OSError as error:
        complain(f"Error: {error}")
        sys.exit(1)
