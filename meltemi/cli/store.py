"""`meltemi backup` and `meltemi recover`."""

from pathlib import Path
from typing import Annotated

import typer

from meltemi.cli.serve import STORE
from meltemi.cli.terminal import say, show_warnings

_Target = Annotated[Path, typer.Argument(metavar="NEW_DIR", help="The store to make.")]
_Store = Annotated[Path, typer.Option(metavar="DIR", help="The store to read, which is left as it is.")]


def backup(target: _Target, store: _Store = STORE) -> None:
    """Copy the service's store, even while it is being served."""
    from meltemi.service.store.backup import back_up

    missing = back_up(store, target)
    show_warnings([f"{name} is missing from the store, and so from the copy." for name in missing])
    say(f"Copied to {target}. To use the copy: meltemi serve --store {target}")


def recover(target: _Target, store: _Store = STORE) -> None:
    """Make a new store of all that can be saved from a damaged one."""
    from meltemi.service.store import recovery

    found = recovery.recover(store, target)
    for table, read in found.read.items():
        say(
            f"{table.capitalize()}: {read} read from the database, {found.remade[table]} made again from files."
        )
    warnings = [f"{path} is not an upload or a result, and was not copied." for path in found.left]
    if found.remade["yachts"]:
        warnings.append(
            "A yacht that was made again has the case of her newest job, which may be a variant. Check her."
        )
    show_warnings(warnings)
    say(f"To use the new store: meltemi serve --store {target}")
