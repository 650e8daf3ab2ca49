"""Find one boat among a file's certificates."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from meltemi.base.errors import InputError
from meltemi.formats.orc.records import Record
from meltemi.formats.text import fold

_LISTED = 8
_NEAR = 0.65  # of difflib's ratio: our assumption


def choose(records: Sequence[Record], boat: str | None, file: str, key: str) -> Record:
    """Return the certificate with this reference, sail number or name. A near match is listed, never taken."""
    wanted = _plain(boat or "")
    if not wanted:
        if len(records) == 1:
            return records[0]
        raise InputError(
            f"{file} holds {len(records)} certificates: choose hers by its reference, sail number or name. "
            f"It has {_listed(records)}.",
            key,
        )
    for label in ("reference", "sail_number", "name"):
        found = [record for record in records if _plain(getattr(record, label)) == wanted]
        if len({record.reference or id(record) for record in found}) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{file} has {len(found)} certificates for {boat!r}: choose one by its reference. {_listed(found)}.",
                key,
            )
    scores = [_likeness(wanted, record) for record in records]
    near = [
        records[at] for at in sorted(range(len(records)), key=lambda at: -scores[at]) if scores[at] >= _NEAR
    ]
    advice = f"Near matches: {_listed(near)}" if near else f"It has {_listed(records)}"
    raise InputError(f"{file} has no boat with the reference, sail number or name {boat!r}. {advice}.", key)


def _plain(label: str) -> str:
    return fold(label).replace(" ", "")


def _likeness(wanted: str, record: Record) -> float:
    labels = map(_plain, (record.reference, record.sail_number, record.name, record.design))
    return max(SequenceMatcher(None, label, wanted).ratio() + (wanted in label) for label in labels)


def _listed(records: Sequence[Record]) -> str:
    more = f"; and {len(records) - _LISTED} more" if len(records) > _LISTED else ""
    return "; ".join(map(str, records[:_LISTED])) + more
