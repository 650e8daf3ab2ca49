"""The store's SQLite database: its version, its lock, and transactions that outlast a full disk."""

import json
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
from meltemi.service.store.folders import FOLDERS, contents, holds_work

STORE_VERSION = 1
FILE = "store.sqlite"
JSON_COLUMNS: dict[str, tuple[str, ...]] = {
    "uploads": (),
    "yachts": ("tables", "uploads"),
    "jobs": ("tables", "uploads", "error", "warnings", "files"),
}
_APPLICATION_ID = int.from_bytes(b"MLTM")
_RESERVE_BYTES = 1_000_000  # our assumption: room to record some hundreds of failures and deletions
_LOCK_SECONDS = 2.0  # for a server that has just been stopped to let go


class Database:
    """One connection that threads take in turn. Only one process can have a folder open."""

    def __init__(self, folder: Path) -> None:
        path, self._reserve = folder / FILE, folder / "reserve"
        if not (path.exists() and path.stat().st_size):
            if holds_work(folder) or (path.exists() and self._reserve.exists()):  # it has been a store
                raise _damaged(folder, "is empty" if path.exists() else "is missing, or this is not a store")
            ours = (FILE, f"{FILE}-journal", "lock", "reserve", "lost+found", *FOLDERS)
            if any(each.name not in ours for each in contents(folder)):
                raise InputError(
                    f"--store: {folder} holds other files and is not a store. Choose a new or empty folder."
                )
        self._turn = threading.RLock()
        self._lock = _lock(folder)
        self._connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
        self._connection.row_factory = sqlite3.Row
        try:
            self._prepare(folder)
        except Exception:
            self.close()
            raise
        for half_written in folder.glob(".*.part"):
            half_written.unlink()
        self.restore_reserve()

    def _prepare(self, folder: Path) -> None:
        is_new = False
        with suppress(sqlite3.DatabaseError, UnicodeError):  # `require_sound` says what is wrong
            is_new = not self.rows("SELECT 1 FROM sqlite_master") and not holds_work(folder)
        if is_new:
            schema = (resources.files("meltemi.service.store") / "schema.sql").read_text(encoding="utf-8")
            stamp = f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {STORE_VERSION};"
            self._connection.executescript(f"BEGIN; {schema} {stamp} COMMIT;")
        require_sound(self._connection, folder)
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


def require_sound(connection: sqlite3.Connection, folder: Path) -> None:
    """Refuse a database that is not a whole store of this version."""

    def first(query: str) -> Any:
        with closing(connection.execute(query)) as cursor:
            return cursor.fetchone()[0]

    try:
        if not first("SELECT count(*) FROM sqlite_master"):
            raise _damaged(folder, "is empty")
        if first("PRAGMA application_id") != _APPLICATION_ID:
            raise InputError(f"--store: {folder / FILE} is another program's database.")
        if (version := first("PRAGMA user_version")) != STORE_VERSION:
            raise InputError(
                f"--store: {folder} is a store of version {version}, and Meltemi {__version__} reads version "
                f"{STORE_VERSION}. Upgrade Meltemi, or choose another folder."
            )
        if first("PRAGMA integrity_check(1)") != "ok":
            raise _damaged(folder, "is corrupt")
        for (
            table,
            columns,
        ) in JSON_COLUMNS.items():  # SQLite checks its own pages, but not what the cells hold
            for row in connection.execute(f"SELECT {', '.join((*columns, '*'))} FROM {table}"):
                for text in row[: len(columns)]:
                    json.loads(text or "null")
    except InputError:
        raise
    except (sqlite3.DatabaseError, ValueError, TypeError) as error:
        raise _damaged(folder, f"cannot be read ({str(error)[:100]})") from None


def _damaged(folder: Path, fault: str) -> InputError:
    return InputError(
        f"--store: {folder / FILE} {fault}. Nothing has been changed. Put back a backup of it, or save what is "
        f"left with: meltemi recover NEW_DIR --store {folder}"
    )


def now() -> str:
    return timestamp(datetime.now(UTC))


def timestamp(moment: datetime) -> str:
    """Return a time as the tables hold it."""
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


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
