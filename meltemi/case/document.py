"""A case as a document: checking it, changing its keys and writing it, with the files that it names."""

import hashlib
import json
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath
from typing import Any, Self

import tomli_w
from pydantic import PrivateAttr, ValidationError
from pydantic_core import ErrorDetails

from meltemi.base.errors import InputError
from meltemi.base.source import OnDisk, Source
from meltemi.base.table import Table
from meltemi.case.varied import with_varied_numbers

Fetch = Callable[[str], Source]


class Document(Table):
    """The behaviour of a `Case`, apart from its tables."""

    _sources: dict[str, Source] = PrivateAttr(default_factory=dict)

    @classmethod
    def parse(cls, tables: Mapping[str, Any], fetch: Fetch | None = None) -> Self:
        """Check a case given as nested dictionaries. Its files come from `fetch` and from nowhere else."""
        sources: dict[str, Source] = {}

        def keep(name: str) -> str:
            if fetch is None:
                raise InputError(f"The file '{name}' is not part of this case.")
            if name not in sources:
                sources[name] = fetch(name)
            return name

        try:
            case = cls.model_validate(with_varied_numbers(tables, cls), context={"fetch": keep})
        except ValidationError as error:
            raise _input_error(_most_telling(error.errors()), tables) from None
        case._sources = sources
        return case

    def source(self, name: str) -> Source:
        """Return a file that the case names."""
        if name not in self._sources:
            raise InputError(f"The file '{name}' is not part of this case.")
        return self._sources[name]

    def file_digests(self) -> dict[str, str]:
        """Return the SHA-256 of every file that the case names."""
        return {name: hashlib.sha256(source.data).hexdigest() for name, source in self._sources.items()}

    def to_dict(self) -> dict[str, Any]:
        """Return the keys that were given, as nested dictionaries."""
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)

    def to_toml(self) -> str:
        return tomli_w.dumps({"format": self.model_dump(include={"format"})["format"], **self.to_dict()})

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """Return a copy with dotted keys changed, such as `keel.span` or `sea.0.hs`. None removes a key."""
        tables = self.to_dict()
        for dotted, value in values.items():
            set_key(tables, dotted, value)
        return self.parse(tables, self.source)

    def fingerprint(self) -> str:
        """Return a digest that changes with any key and with any byte of a named file."""
        text = json.dumps([self.to_dict(), self.file_digests()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def bundle(self, name: str) -> dict[str, bytes]:
        """Return the case as a file of this name, and beside it the files that it needs to run in any folder."""
        if any(isinstance(each, OnDisk) for each in self._sources.values()):  # logs are too long to copy
            return self.with_values({"sailed": None}).bundle(name)
        stem = PurePosixPath(name).stem
        beside: dict[str, str] = {}
        for given in self._sources:
            plain = PurePosixPath(given.replace("\\", "/")).name
            taken = f"{stem}-{plain}" in beside.values()
            beside[given] = f"{stem}-{len(beside)}-{plain}" if taken else f"{stem}-{plain}"
        files = {beside[given]: source.data for given, source in self._sources.items()}
        moved = self.model_validate(self.to_dict(), context={"fetch": beside.get})
        return {name: moved.to_toml().encode(), **files}


def set_key(tables: dict[str, Any], dotted: str, value: Any) -> None:
    """Set one dotted key in nested dictionaries. An entry of a list goes by its number, from 0, or by its name."""
    *parents, last = dotted.split(".")
    here: Any = tables
    for part in parents:
        if isinstance(here, list):
            here = here[_position(here, part, dotted)]
        elif value is None and part not in here:
            return
        else:
            here = here.setdefault(part, {})
        if not isinstance(here, dict | list):
            raise InputError(f"'{part}' is a value, not a table.", dotted)
    if isinstance(here, list):
        here[_position(here, last, dotted)] = value
    elif value is None:
        here.pop(last, None)
    else:
        here[last] = value


def _position(entries: list[Any], part: str, dotted: str) -> int:
    for index, entry in enumerate(entries):
        if part == str(index) or (isinstance(entry, dict) and entry.get("name") == part):
            return index
    raise InputError(
        f"The list has no entry '{part}'; its {len(entries)} entries are numbered from 0.", dotted
    )


def _most_telling(findings: list[ErrorDetails]) -> ErrorDetails:
    """Return the first finding. Where a key takes a table or something else, judge what is no table as the latter."""
    first, *others = findings
    key = first["loc"][:-1]
    if first["type"] != "model_type" or not key:
        return first
    rivals = (each for each in others if each["loc"][: len(key)] == key and each["type"] != "model_type")
    return next(rivals, first)


def _input_error(details: ErrorDetails, tables: Mapping[str, Any]) -> InputError:
    """Put one of pydantic's findings into the case file's own terms."""
    context = details.get("ctx", {})
    path: list[str] = []
    here: Any = tables
    for part in details["loc"]:  # leave out the names that pydantic gives to the members of a union
        if (isinstance(here, Mapping) and part in here) or (
            isinstance(here, list) and part in range(len(here))
        ):
            here = here[part]  # type: ignore[index]
            path.append(str(part))
    kind, cause = details["type"], context.get("error")
    if isinstance(cause, InputError):
        return InputError(cause.message, cause.key or ".".join(path) or None)
    if kind == "unknown_key":
        return InputError(details["msg"], ".".join([*path, context["name"]]))
    if kind == "missing" and isinstance(here, Mapping):
        return InputError("this key must be given.", ".".join([*path, str(details["loc"][-1])]))
    if cause is not None:
        return InputError(str(cause), ".".join(path) or None)
    found = json.dumps(details["input"], default=str, ensure_ascii=False)
    found = found if len(found) <= 60 else found[:57] + "..."
    wanted = _PLAIN.get(kind) or details["msg"].removeprefix("Input ").replace(" after validation", "")
    return InputError(f"found {found}, but it {_lower_subject(wanted)}.", ".".join(path) or None)


def _lower_subject(sentence: str) -> str:
    _, should, rest = sentence.partition("should")
    return should + rest if should else f"is not accepted: {sentence}"


_PLAIN = {
    "missing": "should have more entries",
    "model_type": "should be a table of keys, headed like [this]",
    "list_type": "should be a list, written [like, this] or, for tables, headed like [[this]]",
    "tuple_type": "should be a list, written [like, this]",
}
