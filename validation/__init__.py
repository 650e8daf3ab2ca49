"""Comparisons with outside results. `python -m validation` prints the figures and redraws the plots."""

from pathlib import Path

_PROJECT = Path(__file__).resolve().parent.parent

SHARED = _PROJECT.parent / "shared"  # other people's data, kept beside the checkout
PICTURES = _PROJECT / "docs" / "validation"
CASES = _PROJECT / "cases"


def topics() -> list[str]:
    """Return the names of the modules that have a `main`, without importing them."""
    modules = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    return [module.stem for module in modules if "\ndef main(" in module.read_text(encoding="utf-8")]
