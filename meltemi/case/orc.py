"""A certificate in one of ORC's files, as the keys of a case."""

from functools import lru_cache
from pathlib import PurePath
from typing import Any

from meltemi.base.source import Source
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.orc import Record, choose, read_records
from meltemi.formats.orc.records import FIGURES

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


def tables_of_orc_file(source: Source, boat: object = None) -> dict[str, Any]:
    """Return the case that one of ORC's files stands for, when it is given in place of a case file."""
    chosen = None if boat is None else str(boat)
    record = find_certificate(source, chosen)
    certificate = {"file": PurePath(source.name).name} | ({"boat": chosen} if chosen else {})
    return {"name": record.title, "certificate": certificate}
