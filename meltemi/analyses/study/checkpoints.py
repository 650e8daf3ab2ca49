"""Finished designs on disk, so that an interrupted study resumes.

A design's key is a digest of all that its result depends on. Nothing is ever looked up by name or number, so a
stale result cannot be found.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from meltemi.base.program import program_digest

_FILE = "designs.sqlite"


class Checkpoints:
    """Results by key. Without a database it keeps nothing."""

    def __init__(self, database: sqlite3.Connection | None) -> None:
        self._database, self._program = database, program_digest()

    @property
    def is_empty(self) -> bool:
        return (
            self._database is None or not self._database.execute("SELECT 1 FROM designs LIMIT 1").fetchone()
        )

    def get(self, key: str) -> bytes | None:
        if self._database is None:
            return None
        query = "SELECT result FROM designs WHERE key = ? AND program = ?"
        row = self._database.execute(query, (key, self._program)).fetchone()
        return row[0] if row else None

    def put(self, key: str, result: bytes) -> None:
        if self._database is not None:
            self._database.execute(
                "INSERT OR REPLACE INTO designs VALUES (?, ?, ?)", (key, self._program, result)
            )


@contextmanager
def open_checkpoints(folder: Path | None) -> Iterator[Checkpoints]:
    """Open the store in a folder, and clear it of other versions' results. A damaged one is started afresh."""
    if folder is None:
        yield Checkpoints(None)
        return
    folder.mkdir(parents=True, exist_ok=True)
    try:
        try:
            database = _opened(folder / _FILE)
        except sqlite3.OperationalError:
            raise
        except sqlite3.DatabaseError:
            for path in folder.glob(f"{_FILE}*"):
                path.unlink()
            database = _opened(folder / _FILE)
        with closing(database):
            yield Checkpoints(database)
    except sqlite3.Error as error:
        raise OSError(f"The finished designs cannot be kept in {folder}: {error}.") from error


def _opened(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=30.0, isolation_level=None)
    try:
        # Each design is committed alone. With a write-ahead log that survives a kill, and needs no wait for the disk.
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = NORMAL")
        database.execute(
            "CREATE TABLE IF NOT EXISTS designs (key TEXT PRIMARY KEY, program TEXT, result BLOB)"
        )
        database.execute("DELETE FROM designs WHERE program != ?", (program_digest(),))
    except sqlite3.Error:
        database.close()
        raise
    return database
