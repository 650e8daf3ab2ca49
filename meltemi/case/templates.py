"""The worked cases, as templates for new ones."""

import tomllib
from pathlib import Path

from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.base.table import suggestion
from meltemi.case.load import load_case
from meltemi.case.orc import figures_of
from meltemi.case.root import Case
from meltemi.formats.orc import choose, read_records

_PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries the cases inside the package; a checkout keeps them beside it.
_FOLDER = _PACKAGE / "cases" if (_PACKAGE / "cases").is_dir() else _PACKAGE.parent / "cases"


def template_names() -> list[str]:
    return [path.stem for path in sorted(_FOLDER.glob("*.toml"))]


def templates() -> dict[str, str]:
    """Return each template's name and the name of its yacht."""
    paths = sorted(_FOLDER.glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")).get("name", "") for path in paths}


def template_files(name: str) -> tuple[bytes, dict[str, bytes]]:
    """Return a template's case file, comments and all, and the files that it names."""
    known = template_names()
    name = name.removesuffix(".toml")
    if name not in known:
        raise InputError(f"There is no template '{name}'. {suggestion(name, known)}")
    path = _FOLDER / f"{name}.toml"
    case = load_case(path)
    return path.read_bytes(), {file: case.source(file).data for file in case.file_digests()}


def case_from_orc(source: Source, boat: str | None) -> bytes:
    """Return a case file with the figures of one certificate in ORC's file typed out."""
    record = choose(read_records(source), boat, source.name, "--boat")
    figures = figures_of(record)
    tables = {"name": record.title, "notes": f"From the ORC certificate of {record}.", "certificate": figures}
    lead = "# In m, m2 and kg. The report lists what is estimated from these figures.\n"
    if "main" not in figures:
        lead += "# The file gives no mainsail, as for a gaff rig: add certificate.main, and [rig] type and gaff.\n"
    return (lead + Case.parse(tables).to_toml()).encode()
