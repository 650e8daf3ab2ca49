"""Whether a cell of a table holds a number, or a mark for none."""

from meltemi.base.numbers import PLAIN, SIGNS, feet_and_inches, readings

__all__ = ["feet_and_inches", "is_blank", "looks_numeric", "readings"]

_BLANKS = frozenset({"", "-", "--", "---", "x", "n/a", "na", "nan", "null", "none", ".", "...", "…"})


def is_blank(text: str) -> bool:
    """Say whether a cell is empty or holds a mark for "no value", such as ``-`` or ``x``."""
    return len(text) < 5 and text.translate(SIGNS).lower() in _BLANKS


def looks_numeric(text: str) -> bool:
    """Say whether a text is a number in any notation that we read."""
    return (
        PLAIN.fullmatch(text) is not None
        or readings(text) != (None, None)
        or feet_and_inches(text) is not None
    )
