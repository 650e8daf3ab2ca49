"""Uploads, yachts, jobs and results, kept in one folder. docs/service.md describes its layout.

A file is on disk before the row that names it is written, and a row goes before its file does. So a crash can
leave only files that nothing names, as can an older database. Those are set aside when the store is next opened.
"""

from pathlib import Path

from meltemi.service.store.database import Database
from meltemi.service.store.jobs import StoredJobs
from meltemi.service.store.uploads import StoredUploads
from meltemi.service.store.yachts import StoredYachts


class Store:
    """Safe to call from any thread. Whatever is not there is a `Refusal` with status 404."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.folder = folder.resolve()
        self._database = Database(self.folder)
        self.uploads = StoredUploads(self._database, self.folder)
        self.yachts = StoredYachts(self._database)
        self.jobs = StoredJobs(self._database, self.folder)

    def close(self) -> None:
        self._database.close()
