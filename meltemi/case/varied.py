"""The values that a study or a keel search gives to other keys, read in those keys' own units."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel

from meltemi.base.errors import InputError
from meltemi.base.typed import NumberKey

# Where such values stand, and the table whose keys they are for.
_PLACES = {("study", "vary"): "", ("redesign", "search", "vary"): "redesign.search.fixed."}
_DEEPEST = 8  # tables within tables


def with_varied_numbers(tables: Mapping[str, Any], root: type[BaseModel]) -> dict[str, Any]:
    """Return the tables with each such value that is typed as text made a number."""

    def within(here: Any, path: tuple[str, ...], place: tuple[str, ...]) -> Any:
        if not path:
            return read(here, "", place)
        if not isinstance(here, Mapping) or path[0] not in here:
            return here
        return {**here, path[0]: within(here[path[0]], path[1:], place)}

    def read(given: Any, dotted: str, place: tuple[str, ...], depth: int = 0) -> Any:
        key = _key(root, _PLACES[place] + dotted) if isinstance(given, str | list | Mapping) else None
        if key and isinstance(given, str):
            try:
                return key.read(given)
            except InputError as error:
                raise InputError(error.message, ".".join((*place, dotted))) from None
        if key and isinstance(given, list) and not depth:
            return [read(each, dotted, place, 1) for each in given]
        if key and isinstance(given, Mapping) and not depth:
            return {
                name: each if name == "count" else read(each, dotted, place, 1)
                for name, each in given.items()
            }
        if isinstance(given, Mapping) and not key and dotted.count(".") < _DEEPEST:
            return {name: read(each, f"{dotted}.{name}".lstrip("."), place) for name, each in given.items()}
        return given

    for place in _PLACES:
        tables = within(tables, place, place)
    return dict(tables)


def _key(root: type[BaseModel], dotted: str) -> NumberKey | None:
    """Return the key that a dotted name ends in, passing over the numbers and names of a list's entries."""
    table: type[BaseModel] | None = root
    key = None
    for part in dotted.split("."):
        if table and (field := table.model_fields.get(part)):
            table = next(_tables(field.annotation), None)
            key = None if table else NumberKey.of(part, field)
    return key


def _tables(annotation: Any) -> Iterator[type[BaseModel]]:
    for each in get_args(annotation):
        yield from _tables(each)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
