"""The units that people put in column headings."""

import re
from collections.abc import Container
from typing import NamedTuple

from meltemi.base.units import UNITS, unit_name

__all__ = ["UNITS", "is_unit", "length_units", "plain_length", "split_unit", "unit_name", "units_in_prose"]

_KNOWN = frozenset(name for sizes in UNITS.values() for name in sizes) - {"-"}
_BRACKETS = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]](.*)", re.DOTALL)
_WORD = re.compile(
    r"(\d[ -]?)?([^\W\d_]+(?:/(?:[sh]|nm)\b)?)", re.IGNORECASE
)  # with the end of any number before it
_INTRODUCED = re.compile(r"(?:[(\[]|\bin |\bunits?\W{1,3})$", re.IGNORECASE)
_LONGEST_HEADING = 200  # characters


def is_unit(text: str) -> bool:
    """Say whether a text is a unit that we know, and nothing else."""
    return unit_name(text) in _KNOWN


class NamedUnit(NamedTuple):
    word: str  # as written
    name: str  # as `UNITS` spells it
    start: int  # in the text


def units_in_prose(text: str, known: Container[str], *, loosely: bool = False) -> list[NamedUnit]:
    """Return the words of a title or a comment that are among the `known` units.

    A "40 ft sloop" says nothing of the table, and a single letter counts only in brackets or after "in" or
    "units"; `loosely` lets both count. "in" must be so introduced, with no word after it.
    """
    other_kn = "kn" if "kgf" in known else "kN"
    found = []
    for match in _WORD.finditer(text):
        word, start, name = match[2], match.start(2), unit_name(match[2])
        if name not in known or word == other_kn:
            continue
        introduced = _INTRODUCED.search(text, max(start - 10, 0), start) is not None
        if name == "in":
            counts = introduced and not re.match(r" \w", text[match.end() : match.end() + 2])
        else:
            counts = loosely or (not match[1] and (len(name) > 1 or introduced))
        if counts:
            found.append(NamedUnit(word, name, start))
    return found


def length_units(text: str, *, loosely: bool = False) -> list[str]:
    """Return the different units of length that a title names, as m, cm, mm, ft or in."""
    named = units_in_prose(text, UNITS["length"], loosely=loosely)
    return list(dict.fromkeys(plain_length(each.name) for each in named))


def plain_length(unit: str) -> str:
    """Return the short name of a unit of length."""
    return next(name for name, size in UNITS["length"].items() if size == UNITS["length"][unit])


def split_unit(heading: str) -> tuple[str, str | None]:
    """Return the name and the unit of a heading: ``Mass (kg)``, ``x [mm]``, ``x_m``, ``V in m/s``.

    Whatever stands in brackets is returned as the unit, known or not, so that none is overlooked.
    """
    heading = heading.strip()
    if len(heading) > _LONGEST_HEADING:
        return heading, None
    if match := _BRACKETS.fullmatch(heading):
        name, inner = f"{match[1].strip()} {match[3].strip()}".strip(), match[2]
        if is_unit(inner):
            return name, unit_name(inner)
        words = [word for word in re.split(r"[ ,;]+", inner) if is_unit(word)]
        if len(words) > 1:
            words = [word for word in words if word.lower() != "in"]
        return name, unit_name(words[0]) if words else split_unit(name)[1] or unit_name(inner) or None
    for gap in re.finditer(r"(?: in |[ _,/]+)", heading, re.IGNORECASE):
        unit = heading[gap.end() :].replace("_", "/")
        if gap.start() and is_unit(unit):
            return heading[: gap.start()], unit_name(unit)
    return heading, None
