"""The store's SQLite database: its version, its lock, and transactions that outlast a full disk."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from importlib import resources
from pathlib import Path
from typing import Any

from meltemi.base.atomic import write_atomic
from meltemi.base.errors import InputError
from meltemi.base.version import __version__
from meltemi.service.refusals import Refusal, is_disk_fault

STORE_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"MLTM")
_RESERVE_BYTES = 1_000_000  # our assumption: room to record some hundreds of failures and deletions
_LOCK_SECONDS = 2.0  # for a server that has just been stopped to let go


class Database:
    """One connection that threads take in turn. Only one process can have a folder open."""

    def __init__(self, folder: Path) -> None:
        path = folder / "store.sqlite"
        if not path.exists() and any(
            not each.name.startswith((".", "lock", "lost+found")) for each in folder.iterdir()
        ):
            raise InputError(
                f"--store: {folder} holds other files and is not a store. Choose a new or empty folder."
            )
        self._reserve = folder / "reserve"
        self._turn = threading.RLock()
        self._lock = _lock(folder)
        self._connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
        self._connection.row_factory = sqlite3.Row
        try:
            self._prepare(path)
        except Exception:
            self.close()
            raise
        for half_written in folder.glob(".*.part"):
            half_written.unlink()
        self.restore_reserve()

    def _prepare(self, path: Path) -> None:
        try:
            (application,), (version,), (tables,) = (
                self.rows(query)[0]
                for query in (
                    "PRAGMA application_id",
                    "PRAGMA user_version",
                    "SELECT count(*) FROM sqlite_master",
                )
            )
        except sqlite3.DatabaseError as error:
            raise InputError(f"--store: {path} cannot be read ({error}).") from None
        if not tables:
            schema = (resources.files("meltemi.service.store") / "schema.sql").read_text(encoding="utf-8")
            stamp = f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {STORE_VERSION};"
            self._connection.executescript(f"BEGIN; {schema} {stamp} COMMIT;")
        elif application != _APPLICATION_ID:
            raise InputError(f"--store: {path} is another program's database.")
        elif version != STORE_VERSION:
            raise InputError(
                f"--store: {path.parent} is a store of version {version}, and Meltemi {__version__} reads version "
                f"{STORE_VERSION}. Upgrade Meltemi, or choose another folder."
            )
        self._connection.execute("PRAGMA foreign_keys = ON")

    def close(self) -> None:
        with self._turn:
            self._connection.close()
            self._lock.close()

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        with self._turn, closing(self._connection.execute(query, values)) as cursor:
            return cursor.fetchall()

    def one(self, what: str, identifier: str, columns: str = "*") -> sqlite3.Row:
        """Return the row of an "upload", a "yacht" or a "job"."""
        if not (rows := self.rows(f"SELECT {columns} FROM {what}s WHERE id = ?", identifier)):
            raise Refusal(404, f"There is no {what} '{identifier}'.", what)
        return rows[0]

    def insist(self, statement: str, *values: Any) -> None:
        """Run one statement that must succeed even on a full disk, giving up the reserve for it if need be."""
        try:
            self.rows(statement, *values)
        except sqlite3.OperationalError as error:
            if not is_disk_fault(error):
                raise
            self._reserve.unlink(missing_ok=True)
            self.rows(statement, *values)

    def restore_reserve(self) -> None:
        if not self._reserve.exists():
            with suppress(OSError):
                write_atomic(self._reserve, bytes(_RESERVE_BYTES))

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Keep other threads out, between a look at the rows and the one statement that changes them."""
        with self._turn:
            yield


def now() -> str:
    """Return the time as the tables hold it."""
    return datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _lock(folder: Path) -> sqlite3.Connection:
    """Take a lock that works on every system and that goes with the process, however it ends."""
    (folder / "lock").touch()  # says plainly if the folder cannot be written
    lock = sqlite3.connect(
        folder / "lock", timeout=_LOCK_SECONDS, isolation_level=None, check_same_thread=False
    )
    try:
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.OperationalError:
        lock.close()
        raise InputError(
            f"--store: another server is using {folder}. Stop it, or choose another folder."
        ) from None
    return lock
