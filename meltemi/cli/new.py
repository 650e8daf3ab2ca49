"""`meltemi new`."""

from pathlib import Path
from typing import Annotated

import typer

from meltemi.base.atomic import write_together
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.cli.terminal import say


def new(
    template: Annotated[
        str | None, typer.Argument(help="Or ORC's JSON, CSV or RMS file. Leave out to list the templates.")
    ] = None,
    file: Annotated[Path | None, typer.Argument(metavar="FILE.toml", help="Default: TEMPLATE.toml.")] = None,
    boat: Annotated[
        str | None, typer.Option(metavar="NAME", help="In ORC's file: her reference, sail number or name.")
    ] = None,
) -> None:
    """Start a case file from a worked example, with comments that teach the format, or from ORC's file."""
    from meltemi.case.templates import case_from_orc, template_files, template_names, templates

    if template is None:
        say("\n".join(f"{name:20} {title}" for name, title in templates().items()))
        return
    is_template = template in template_names() or template.endswith(".toml")
    if boat is None and (is_template or not Path(template).is_file()):
        text, named = template_files(template)
    else:
        text, named = case_from_orc(Source.read(template), boat), {}
    file = file or Path(Path(template).name).with_suffix(".toml")
    files = {file: text} | {file.parent / name: data for name, data in named.items()}
    for path, data in files.items():
        if path.exists() and (path == file or not path.is_file() or path.read_bytes() != data):
            raise InputError(f"{path} already exists, and is left as it is. Choose another name or folder.")
    write_together(files)
    say(f"Written: {', '.join(map(str, files))}")
