"""Jobs: what was ordered, how it stands, and the files that it has made."""

import json
import re
import secrets
import sqlite3
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from meltemi.base import limits
from meltemi.base.atomic import write_together
from meltemi.service.records import Job, Problem, State
from meltemi.service.refusals import Refusal
from meltemi.service.store.database import Database, now
from meltemi.service.store.folders import reconcile, remove, warn_of_missing

_NAME_BYTES = 250
_UNFINISHED = "state IN ('queued', 'running')"
_JOB = "id, analysis, name, yacht, state, error, warnings, files, created, started, finished"


@dataclass(frozen=True)
class Order:
    """All that is needed to run a job."""

    analysis: str
    tables: dict[str, Any]
    uploads: dict[str, str]  # the upload's id for each file name
    report: bool
    digest: str


class StoredJobs:
    def __init__(self, database: Database, store: Path) -> None:
        self._database, self._results, self._designs = database, store / "jobs", store / "designs"
        absent = reconcile(self._results, database.rows("SELECT id FROM jobs"))
        with_files = {row["id"] for row in database.rows("SELECT id FROM jobs WHERE files != '[]'")}
        warn_of_missing(len(absent & with_files), "jobs")
        reconcile(self._designs, database.rows("SELECT digest FROM jobs WHERE state != 'done'"))

    def accept(self, order: Order, name: str, yacht: str | None) -> tuple[Job, bool]:
        """Return the job that answers an order, and whether it is new. A failed or cancelled one answers none."""
        with self._database.alone():
            query = (
                "SELECT id FROM jobs WHERE digest = ? AND yacht IS ? AND report >= ?"
                f" AND (state = 'done' OR {_UNFINISHED}) ORDER BY state != 'done'"
            )
            if same := self._database.rows(query, order.digest, yacht, order.report):
                return self.get(same[0]["id"]), False
            if sum(self.unfinished_counts()) >= (most := limits.QUEUED_JOBS):
                raise Refusal(429, f"The queue is full: its limit is {most:,} jobs. Wait, or cancel some.")
            if yacht is not None:
                self._database.one("yacht", yacht, "id")
            identifier = secrets.token_hex(8)
            tables, uploads = json.dumps(order.tables), json.dumps(order.uploads)
            self._database.rows(
                "INSERT INTO jobs (id, analysis, name, yacht, tables, uploads, report, digest, state, created)"
                " VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'queued', ?)",
                *(
                    identifier,
                    order.analysis,
                    name,
                    yacht,
                    tables,
                    uploads,
                    order.report,
                    order.digest,
                    now(),
                ),
            )
            return self.get(identifier), True

    def get(self, identifier: str) -> Job:
        return _job(self._database.one("job", identifier, _JOB))

    def find(
        self, yacht: str | None = None, state: State | None = None, limit: int = -1, offset: int = 0
    ) -> list[Job]:
        """Return jobs, the newest first."""
        query = (
            f"SELECT {_JOB} FROM jobs WHERE yacht IS coalesce(?, yacht) AND state = coalesce(?, state)"
            " ORDER BY rowid DESC LIMIT ? OFFSET ?"
        )
        return [_job(row) for row in self._database.rows(query, yacht, state, limit, offset)]

    def order(self, identifier: str) -> Order:
        row = self._database.one("job", identifier)
        tables, uploads = json.loads(row["tables"]), json.loads(row["uploads"])
        return Order(row["analysis"], tables, uploads, bool(row["report"]), row["digest"])

    def unfinished_counts(self) -> tuple[int, int]:
        """Return how many jobs are queued and how many are running."""
        rows = self._database.rows(f"SELECT state FROM jobs WHERE {_UNFINISHED}")
        counts = Counter(row["state"] for row in rows)
        return counts["queued"], counts["running"]

    def requeue(self) -> list[str]:
        """Put interrupted jobs back in the queue, and return all that wait, the oldest first."""
        self._database.insist("UPDATE jobs SET state = 'queued', started = NULL WHERE state = 'running'")
        waiting = self._database.rows("SELECT id FROM jobs WHERE state = 'queued' ORDER BY rowid")
        return [row["id"] for row in waiting]

    def mark_running(self, identifier: str) -> None:
        self._database.rows("UPDATE jobs SET state = 'running', started = ? WHERE id = ?", now(), identifier)

    def add_results(self, identifier: str, files: Mapping[str, bytes], warnings: Sequence[str]) -> None:
        """Keep some of a job's files: all of these or, if the disk fails, none."""
        job = self.get(identifier)
        named = {_file_name(name): data for name, data in files.items()}
        write_together({self._results / job.id / name: data for name, data in named.items()})
        merged = (
            json.dumps(list(dict.fromkeys(each)))
            for each in ([*job.files, *named], [*job.warnings, *warnings])
        )
        self._database.rows("UPDATE jobs SET files = ?, warnings = ? WHERE id = ?", *merged, identifier)

    def finish(self, identifier: str, state: State, error: Problem | None = None) -> None:
        """End a job, unless it has ended already."""
        self._database.insist(
            f"UPDATE jobs SET state = ?, error = ?, finished = ? WHERE id = ? AND {_UNFINISHED}",
            *(state, error and error.model_dump_json(), now(), identifier),
        )
        if state == "done":
            self._drop_designs(self._database.one("job", identifier, "digest")["digest"])

    def result_path(self, identifier: str, name: str) -> Path:
        job = self.get(identifier)
        if name in job.files:
            if not (path := self._results / job.id / name).is_file():
                message = f"'{name}' has gone from the store. Delete the job, and submit it again."
                raise Refusal(404, message, "name")
            return path
        if job.state in ("queued", "running"):
            raise Refusal(409, f"The job is {job.state} and has no file '{name}' yet.", "name")
        raise Refusal(404, f"The job has no file '{name}'. It has: {', '.join(job.files) or 'none'}.", "name")

    def designs_folder(self, digest: str) -> Path:
        """Where a study keeps its finished designs, so that the same study resumes even as a new job."""
        return self._designs / digest

    def _drop_designs(self, digest: str) -> None:
        if not self._database.rows(f"SELECT 1 FROM jobs WHERE digest = ? AND {_UNFINISHED}", digest):
            remove(self.designs_folder(digest))

    def delete(self, identifier: str) -> None:
        row = self._database.one("job", identifier, "id, digest")
        delete_row = partial(self._database.insist, "DELETE FROM jobs WHERE id = ?", identifier)
        try:
            delete_row()
        except sqlite3.OperationalError:  # even the reserve is used up, so for once the files go first
            remove(self._results / row["id"])
            delete_row()
        remove(self._results / row["id"])
        self._drop_designs(row["digest"])
        self._database.restore_reserve()


def _job(row: sqlite3.Row) -> Job:
    decoded = {name: json.loads(row[name] or "null") for name in ("error", "warnings", "files")}
    return Job(**dict(row) | decoded)


def _file_name(name: str) -> str:
    """A report may name a file after a user's text. Change only what no file can be called, for a case may name it."""
    return re.sub(r'^\.|[\\/:*?"<>|\x00-\x1f]', "_", name.encode()[-_NAME_BYTES:].decode(errors="ignore"))
