"""A certificate in one of ORC's files, as the keys of a case."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import tomli_w

from meltemi.base import limits
from meltemi.base.source import Source
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.orc import Record, choose, is_orc, read_records
from meltemi.formats.orc.records import FIGURES

_SUFFIXES = (".json", ".csv", ".rms", ".txt")
_SAILS = (
    "jib",
    "spinnaker",
    "asymmetric",
)  # a blank means that she has none; elsewhere, that it is not known


@lru_cache(maxsize=2)  # a study asks again for each design
def find_certificate(source: Source, boat: str | None, keys: TableFile | None = None) -> Record:
    return choose(read_records(source, keys, "certificate"), boat, source.name, "certificate.boat")


def figures_of(record: Record) -> dict[str, float]:
    """Return the keys of [certificate] that a record gives."""
    figures = {name: record.figure(name) or 0.0 for name in FIGURES}
    if not (figures["main"] or figures["jib"]):
        del figures["jib"]  # her sails are missing, and she is no catboat
    return {
        name: int(value) if value.is_integer() else value
        for name, value in figures.items()
        if value or name in _SAILS
    }


def case_source(path: Path, overrides: Mapping[str, Any] | None = None) -> Source:
    """Read a case file. One of ORC's files in its place stands for a case that names it and nothing else."""
    if path.suffix.lower() not in _SUFFIXES or not is_orc(source := Source.read(path)):
        return Source.read(path, limit=limits.CASE_BYTES)
    boat = (overrides or {}).get("certificate.boat")
    record = find_certificate(
        replace(source, name=path.name), None if boat is None else str(boat), TableFile()
    )
    return replace(
        source, data=tomli_w.dumps({"name": record.title, "certificate": {"file": path.name}}).encode()
    )
