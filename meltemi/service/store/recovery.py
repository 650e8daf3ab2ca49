"""A new store from what is left of a damaged one, which is only read.

Rows are taken from the database as far as it can be read. The rest is made again from the files: each result
records its case, and the name and digest of every file that the case used.
"""

import hashlib
import json
import re
import secrets
import shutil
import sqlite3
import tempfile
import tomllib
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from meltemi.base.catalogue import ANALYSES
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.netcdf import open_netcdf
from meltemi.service.store.backup import new_folder
from meltemi.service.store.database import FILE, JSON_COLUMNS, Database, timestamp
from meltemi.service.store.folders import SET_ASIDE, contents, holds_work

_Row = dict[str, Any]

_ID = re.compile(r"[0-9a-f]{16}")
_COMMANDS = (*ANALYSES, "compare")


@dataclass(frozen=True)
class Recovered:
    read: dict[str, int]  # rows of each table that came from the database
    remade: dict[str, int]  # and that were made again from files
    left: list[Path]  # what is neither an upload nor a result


def recover(store: Path, target: Path) -> Recovered:
    if not (store / FILE).is_file() and not holds_work(store):
        raise InputError(f"--store: {store} is not a store: it has no database, upload or result.")
    with new_folder(target, store) as draft, closing(Database(draft)) as database:
        rows = _salvage(store, draft)
        read = {table: len(each) for table, each in rows.items()}
        uploads, jobs, left = _copy_files(store, draft)
        for identifier, path in uploads.items():
            rows["uploads"].setdefault(identifier, _upload(path))
        for identifier, path in jobs.items():
            if identifier not in rows["jobs"]:
                rows["jobs"][identifier] = _job(path, rows["uploads"])
        _give_yachts(rows)
        database.rows("BEGIN")
        for table, found in rows.items():
            for row in sorted(found.values(), key=lambda row: row["created"]):
                places = ", ".join("?" * len(row))
                database.rows(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({places})", *row.values())
        database.rows("COMMIT")
    return Recovered(read, {table: len(each) - read[table] for table, each in rows.items()}, left)


def _salvage(store: Path, draft: Path) -> dict[str, dict[str, _Row]]:
    """Return each table's rows by id, read from both ends up to any damage."""
    rows: dict[str, dict[str, _Row]] = {table: {} for table in JSON_COLUMNS}
    with tempfile.TemporaryDirectory(dir=draft) as scratch, closing(sqlite3.connect(draft / FILE)) as new:
        for path in store.glob(f"{FILE}*"):  # with any journal; even reading may write to them
            shutil.copyfile(path, Path(scratch) / path.name)
        with closing(sqlite3.connect(Path(scratch) / FILE)) as old:
            old.text_factory = lambda data: data.decode(errors="replace")
            with suppress(sqlite3.DatabaseError):
                old.execute("PRAGMA writable_schema = ON")  # or SQLite will not read a file that is cut off
            for table, found in rows.items():
                columns = new.execute(f"PRAGMA table_info({table})").fetchall()
                names = [column[1] for column in columns]
                for order in ("ASC", "DESC"):
                    with suppress(sqlite3.DatabaseError, UnicodeError):
                        # One at a time, since Python reads a row ahead and would lose the last good one.
                        query = (
                            f"SELECT {', '.join(names)} FROM {table} ORDER BY rowid {order} LIMIT 1 OFFSET ?"
                        )
                        offset = 0
                        while values := old.execute(query, (offset,)).fetchone():
                            offset += 1
                            if _is_sound(table, row := dict(zip(names, values, strict=True)), columns):
                                found[row["id"]] = row
                        break
    return rows


def _is_sound(table: str, row: _Row, columns: list[Any]) -> bool:
    for _, name, kind, required, *_ in columns:
        if not isinstance(row[name], int if kind == "INTEGER" else str) and (
            required or row[name] is not None
        ):
            return False
    try:
        for name in JSON_COLUMNS[table]:
            json.loads(row[name] or "null")
    except ValueError:
        return False
    return bool(_ID.fullmatch(row["id"] or ""))


def _copy_files(store: Path, draft: Path) -> tuple[dict[str, Path], dict[str, Path], list[Path]]:
    """Return the copies of the uploads and of the jobs' folders by id, and what is neither."""
    uploads: dict[str, Path] = {}
    jobs: dict[str, Path] = {}
    left = []
    for name, found in (("uploads", uploads), ("jobs", jobs)):
        (draft / name).mkdir()
        for path in (*contents(store / name), *contents(store / SET_ASIDE / name)):
            is_ours = path.is_file() if name == "uploads" else _command(path)
            if not (is_ours and _ID.fullmatch(path.name)) or path.name in found:
                left.append(path)
            else:
                found[path.name] = draft / name / path.name
                (shutil.copy2 if name == "uploads" else shutil.copytree)(path, found[path.name])
    return uploads, jobs, left


def _command(folder: Path) -> str | None:
    stems = {path.stem for path in contents(folder) if path.suffix in (".nc", ".html")}
    return next((command for command in _COMMANDS if command in stems), None)


def _changed(path: Path) -> str:
    return timestamp(datetime.fromtimestamp(path.stat().st_mtime, UTC))


def _upload(path: Path) -> _Row:
    with path.open("rb") as stream:
        digest = hashlib.file_digest(stream, "sha256").hexdigest()
    name, size = f"recovered-{path.name}", path.stat().st_size
    return {"id": path.name, "name": name, "size": size, "sha256": digest, "created": _changed(path)}


def _job(folder: Path, uploads: dict[str, _Row]) -> _Row:
    """Return the row of a finished job, and give back their names to the uploads that it used."""
    command = _command(folder)
    files = sorted(filter(Path.is_file, contents(folder)), key=lambda path: path.name != f"{command}.nc")
    tables, digests, warnings = {}, {}, []
    with suppress(ValueError), open_netcdf(Source.read(files[0])) as result:
        warnings = json.loads(result.attrs.get("warnings", "[]"))
        tables = tomllib.loads(result.attrs.get("case", ""))
        digests = json.loads(result.attrs.get("case_files", "{}"))
    used = {}
    for upload in uploads.values():
        for name in (name for name, digest in digests.items() if digest == upload["sha256"]):
            used[name] = upload["id"]
            if upload["name"] == f"recovered-{upload['id']}":
                upload["name"] = name
    return {
        "id": folder.name,
        "analysis": command,
        "name": tables.get("name", "Unnamed yacht"),
        "yacht": None,
        "tables": json.dumps(tables, default=str),
        "uploads": json.dumps(used),
        "report": (folder / f"{command}.html").exists(),
        "digest": f"recovered-{folder.name}",  # which no request has, so none is answered with this job
        "state": "done",
        "warnings": json.dumps(warnings),
        "files": json.dumps([path.name for path in files]),
        **dict.fromkeys(("created", "started", "finished"), _changed(files[0])),
    }


def _give_yachts(rows: dict[str, dict[str, _Row]]) -> None:
    """List each job that has lost its yacht with one of the same name, made from the newest such job if need be."""
    yachts = rows["yachts"]
    by_name = {yacht["name"]: identifier for identifier, yacht in yachts.items()}
    for job in sorted(rows["jobs"].values(), key=lambda job: job["created"], reverse=True):
        if job["yacht"] in yachts or (job["yacht"] is None and not job["digest"].startswith("recovered-")):
            continue
        if job["name"] not in by_name and job["analysis"] != "compare" and job["tables"] != "{}":
            identifier = by_name[job["name"]] = secrets.token_hex(8)
            yachts[identifier] = {name: job[name] for name in ("name", "tables", "uploads", "created")}
            yachts[identifier] |= {"id": identifier, "revision": 1, "updated": job["created"]}
        job["yacht"] = by_name.get(job["name"])
