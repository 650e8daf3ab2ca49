"""Reading a case file."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import LongFileName, OnDisk, Source
from meltemi.case.document import Fetch, set_key
from meltemi.case.root import Case
from meltemi.formats.text import decode


def load_case(path: Path | str, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case file and the files that it names, which are relative to it.

    `overrides` changes dotted keys, as `--set` does: `{"keel.span": 2.1}`.
    """
    path = Path(path)

    def fetch(name: str) -> Source:
        if isinstance(name, LongFileName):
            return OnDisk.find(path.parent, name)
        return Source.read(path.parent / name.replace("\\", "/"), name)

    return read_case(Source.read(path, limit=limits.CASE_BYTES), fetch, overrides)


def read_case(source: Source, fetch: Fetch | None = None, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case from the bytes of its TOML file."""
    limits.check(len(source.data), limits.CASE_BYTES, f"bytes in {source.name}")
    try:
        tables = tomllib.loads(decode(source))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source.name} is not valid TOML: {error}.") from None
    except (RecursionError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(
            f"{source.name} is not valid TOML: a value is too long or nested too deeply."
        ) from None
    try:
        for dotted, value in (overrides or {}).items():
            set_key(tables, dotted, value)
        return Case.parse(tables, fetch)
    except InputError as error:
        raise InputError(f"{source.name}: {error}", error.key) from None
