"""Bringing the store's folders into step with the database, without deleting anything of value."""

import logging
import shutil
import sqlite3
from collections.abc import Iterable
from itertools import count
from pathlib import Path

FOLDERS = ("uploads", "jobs", "designs")
SET_ASIDE = "set-aside"

_log = logging.getLogger("meltemi.service")


def reconcile(folder: Path, named: Iterable[sqlite3.Row]) -> set[str]:
    """Set aside what the rows' first column does not name, and fetch back what it does. Return what is missing."""
    folder.mkdir(exist_ok=True)
    aside, kept = folder.parent / SET_ASIDE / folder.name, {row[0] for row in named}
    for draft in (
        *folder.glob(".*.part"),
        *(each for name in kept for each in (folder / name).glob(".*.part")),
    ):
        remove(draft)
    strays = [path for path in contents(folder) if path.name not in kept]
    for path in strays:
        aside.mkdir(parents=True, exist_ok=True)
        places = (aside / (f"{path.name}~{number}" if number else path.name) for number in count())
        path.rename(next(place for place in places if not place.exists()))
    if strays:
        _log.warning(
            "The database does not name %d of the things in %s; it may be older than they are. They are now in %s. "
            "`meltemi recover` makes a store that has them.",
            *(len(strays), folder, aside),
        )
    for path in contents(aside):
        if path.name in kept and not (folder / path.name).exists():  # the newer database is back
            path.rename(folder / path.name)
    return kept - {path.name for path in contents(folder)}


def warn_of_missing(count: int, what: str) -> None:
    if count:
        _log.warning(
            "The files of %d %s are missing from the store. Restore them from a backup.", count, what
        )


def contents(folder: Path) -> list[Path]:
    """Return what a folder holds, but for hidden files: our drafts, and such as Finder leaves."""
    return sorted(path for path in folder.glob("*") if not path.name.startswith("."))


def holds_work(store: Path) -> bool:
    return any(contents(place / name) for place in (store, store / SET_ASIDE) for name in FOLDERS)


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)
