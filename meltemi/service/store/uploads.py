"""The files that users have sent."""

import hashlib
import os
import secrets
from pathlib import Path
from typing import Self

from meltemi.service.records import Upload
from meltemi.service.refusals import Refusal
from meltemi.service.store.database import Database, now
from meltemi.service.store.folders import reconcile, remove, warn_of_missing


class Draft:
    """An upload on its way in. It is removed on leaving the block, unless the store has kept it."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / f".{secrets.token_hex(8)}.part"
        self.size, self.digest = 0, hashlib.sha256()
        self._stream = self.path.open("xb", buffering=0)

    def write(self, data: bytes) -> None:
        left = memoryview(data)
        while left:
            left = left[self._stream.write(left) :]
        self.size += len(data)
        self.digest.update(data)

    def move_to(self, path: Path) -> None:
        os.fsync(self._stream.fileno())
        self._stream.close()
        self.path.replace(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stream.close()
        self.path.unlink(missing_ok=True)


class StoredUploads:
    def __init__(self, database: Database, store: Path) -> None:
        self._database, self._folder = database, store / "uploads"
        warn_of_missing(len(reconcile(self._folder, database.rows("SELECT id FROM uploads"))), "uploads")

    def draft(self) -> Draft:
        return Draft(self._folder)

    def keep(self, name: str, draft: Draft) -> Upload:
        """Keep a file. The same bytes under the same name are the same upload."""
        digest = draft.digest.hexdigest()
        identifier = hashlib.sha256(f"{digest} {name}".encode()).hexdigest()[:16]
        draft.move_to(self._folder / identifier)
        values = (identifier, name, draft.size, digest, now())
        self._database.rows("INSERT OR IGNORE INTO uploads VALUES (?, ?, ?, ?, ?)", *values)
        return self.get(identifier)

    def add(self, name: str, data: bytes) -> Upload:
        with self.draft() as draft:
            draft.write(data)
            return self.keep(name, draft)

    def get(self, identifier: str) -> Upload:
        return Upload(**self._database.one("upload", identifier))

    def find(self, name: str | None = None) -> list[Upload]:
        """Return uploads, the newest first."""
        query = "SELECT * FROM uploads WHERE name = coalesce(?, name) ORDER BY rowid DESC"
        return [Upload(**row) for row in self._database.rows(query, name)]

    def path(self, identifier: str) -> Path:
        upload = self.get(identifier)
        if not (path := self._folder / upload.id).is_file():
            raise Refusal(404, f"'{upload.name}' has gone from the store. Upload it again.", "upload")
        return path

    def delete(self, identifier: str) -> None:
        with self._database.alone():
            path = self._folder / self.get(identifier).id
            for what in ("yacht", "job"):
                query = f"SELECT owner.id FROM {what}s AS owner, json_each(owner.uploads) WHERE value = ?"
                for (user,) in self._database.rows(f"{query} LIMIT 1", identifier):
                    raise Refusal(409, f"The {what} '{user}' uses this upload: delete that first.", "upload")
            self._database.insist("DELETE FROM uploads WHERE id = ?", identifier)
            remove(path)
        self._database.restore_reserve()
