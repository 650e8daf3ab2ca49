"""Copying a store, even while a server uses it."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from meltemi.base.atomic import draft_beside
from meltemi.base.errors import InputError
from meltemi.service.store.database import FILE, require_sound
from meltemi.service.store.folders import SET_ASIDE, remove


def back_up(store: Path, target: Path) -> list[str]:
    """Make `target` a store that holds all that `store` does now. Return the files that were not there to copy."""
    if not (store / FILE).is_file():
        raise InputError(f"--store: {store} is not a store, or has lost its {FILE}.")
    with new_folder(target, store) as draft, closing(sqlite3.connect(draft / FILE)) as copy:
        with closing(sqlite3.connect(store / FILE)) as original:
            require_sound(original, store)
            original.backup(copy)
        # A file is on disk before its row, and is then never changed.
        named = "SELECT 'uploads/' || id FROM uploads UNION ALL "
        named += "SELECT 'jobs/' || jobs.id || '/' || value FROM jobs, json_each(files)"
        missing = []
        for (name,) in copy.execute(named):
            if not (draft / name).resolve().is_relative_to(draft.resolve()) or not (store / name).is_file():
                missing.append(name)
            else:
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(store / name, draft / name)
        if (store / SET_ASIDE).is_dir():
            shutil.copytree(store / SET_ASIDE, draft / SET_ASIDE)
    return missing


@contextmanager
def new_folder(target: Path, store: Path) -> Iterator[Path]:
    """Yield an empty folder that becomes `target` once the block has filled it."""
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} already exists, and is left as it is. Choose a new folder.")
    target = target.resolve()
    if target.is_relative_to(store.resolve()):
        raise InputError(f"{target} is inside the store. Choose a folder outside it.")
    draft = draft_beside(target)
    draft.mkdir(mode=0o700, parents=True)
    try:
        yield draft
        if target.exists():
            target.rmdir()
        draft.rename(target)
    finally:
        remove(draft)
