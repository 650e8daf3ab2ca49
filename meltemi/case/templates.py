"""The worked cases, as templates for new ones."""

import tomllib
from pathlib import Path

from meltemi.base.errors import InputError
from meltemi.base.table import suggestion
from meltemi.case.load import load_case

_PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries the cases inside the package; a checkout keeps them beside it.
_FOLDER = _PACKAGE / "cases" if (_PACKAGE / "cases").is_dir() else _PACKAGE.parent / "cases"


def templates() -> dict[str, str]:
    """Return each template's name and the name of its yacht."""
    paths = sorted(_FOLDER.glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text(encoding="utf-8")).get("name", "") for path in paths}


def template_files(name: str) -> tuple[bytes, dict[str, bytes]]:
    """Return a template's case file, comments and all, and the files that it names."""
    known = templates()
    name = name.removesuffix(".toml")
    if name not in known:
        raise InputError(f"There is no template '{name}'. {suggestion(name, known)}")
    path = _FOLDER / f"{name}.toml"
    case = load_case(path)
    return path.read_bytes(), {file: case.source(file).data for file in case.file_digests()}
