"""`meltemi new`."""

from pathlib import Path
from typing import Annotated

import typer

from meltemi.base.atomic import write_together
from meltemi.base.errors import InputError
from meltemi.cli.terminal import say


def new(
    template: Annotated[str | None, typer.Argument(help="Leave out to list the templates.")] = None,
    file: Annotated[Path | None, typer.Argument(metavar="FILE.toml", help="Default: TEMPLATE.toml.")] = None,
) -> None:
    """Start a case file from a worked example, with comments that teach the format."""
    from meltemi.case.templates import template_files, templates

    if template is None:
        say("\n".join(f"{name:20} {title}" for name, title in templates().items()))
        return
    text, named = template_files(template)
    file = file or Path(template).with_suffix(".toml")
    files = {file: text} | {file.parent / name: data for name, data in named.items()}
    for path, data in files.items():
        if path.exists() and (path == file or not path.is_file() or path.read_bytes() != data):
            raise InputError(f"{path} already exists, and is left as it is. Choose another name or folder.")
    write_together(files)
    say(f"Written: {', '.join(map(str, files))}")
