"""Reading a case file."""

import logging
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import LongFileName, OnDisk, Source
from meltemi.case.document import Fetch, set_key
from meltemi.case.orc import case_source
from meltemi.case.root import Case
from meltemi.formats.text import decode, guess_encoding

_SHOWN = 80  # characters of a line, in a message
_BACKSLASH = (
    "Between double quotes a backslash starts an escape. Write a path with forward slashes, "
    "or between single quotes, as in 'C:\\boats\\hull.stl'."
)
_LOADED: WeakValueDictionary[Path, Case] = WeakValueDictionary()

_log = logging.getLogger("meltemi")


def load_case(path: Path | str, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case file and the files that it names, which are relative to it.

    `overrides` changes dotted keys, as `--set` does: `{"keel.span": 2.1}`.
    """
    path = Path(path)

    def fetch(name: str) -> Source:
        if re.search(r"[\x00-\x1f]", name):  # as from "lines\table.csv", which is valid TOML
            raise InputError(f"The file name {str(name)!r} has a control character. {_BACKSLASH}")
        if isinstance(name, LongFileName):
            return OnDisk.find(path.parent, name)
        return Source.read(path.parent / name.replace("\\", "/"), name)

    case = _LOADED[path.resolve()] = read_case(case_source(path, overrides), fetch, overrides)
    return case


def was_loaded_from(case: Case, path: Path) -> bool:
    """Return whether `load_case` made this very case from a file, with or without overrides."""
    return any(
        each is case and place.exists() and place.samefile(path) for place, each in list(_LOADED.items())
    )


def read_case(source: Source, fetch: Fetch | None = None, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a case from the bytes of its TOML file."""
    limits.check(len(source.data), limits.CASE_BYTES, f"bytes in {source.name}")
    text = decode(source)
    _warn_of_a_code_page(source, text)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{source.name} is not valid TOML: {error}.{_cause(text, str(error))}") from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{source.name} is not valid TOML: a value is too long or nested too deeply."
        ) from None
    try:
        for dotted, value in (overrides or {}).items():
            set_key(tables, dotted, value)
        return Case.parse(tables, fetch)
    except InputError as error:
        raise InputError(f"{source.name}: {error}", error.key) from None


def _warn_of_a_code_page(source: Source, text: str) -> None:
    """A few letters cannot prove a code page, so show the user how they were read."""
    encoding = guess_encoding(source.data)
    if encoding.startswith("utf") and ("\ufffd" not in text or "\ufffd".encode() in source.data):
        return
    lines = [line.strip() for line in text.splitlines() if not line.isascii()]
    doubtful = min(lines, key=lambda line: (line.startswith("#"), "\ufffd" not in line), default="")
    _log.warning(
        "%s is not valid UTF-8, and was read as %s: %s. If that is garbled, save the file as UTF-8.",
        *(source.name, encoding, doubtful[:_SHOWN]),
    )


def _cause(text: str, message: str) -> str:
    """Explain the faults that TOML's own message hides: those of Windows paths, and of text pasted from a page."""
    lines = text.split("\n")
    place = re.search(r"line (\d+), column (\d+)\)$", message)
    line = lines[int(place[1]) - 1] if place else lines[-1]
    column = int(place[2]) - 1 if place else len(line)
    if "\\" in line and re.search("hex|[Ee]scape", message):
        return f" {_BACKSLASH}"
    # TOML reports a bad value, such as 1 200 in an array, at or soon after its start.
    sign = re.match(r"[\w.+-]*?([^\x00-\x7f])", line[column:])
    if sign and not sign[1].isalpha():
        name = unicodedata.name(sign[1], "control character").lower()
        is_blank = sign[1].isspace() or not sign[1].isprintable()
        advice = (
            "Delete it, or type a plain space."
            if is_blank
            else "Outside quotes, type the keyboard's plain signs."
        )
        return f" There is a {name} (U+{ord(sign[1]):04X}) there, as in text pasted from a page. {advice}"
    return f" The line is: {line.strip()[:_SHOWN]}" if line.strip() else ""
