"""Keys of a case in the words of a report: what each is called, and its unit."""

import csv
import re
from collections.abc import Sequence
from functools import cache
from importlib import resources
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from meltemi.base.notes import Estimate
from meltemi.case.root import Case

_SUBJECTS = {
    "certificate": "Particulars",
    "hydrostatics": "Hull",
    "redesign": "Keel trials",
    "seastate": "Sea state",
    "point": "Place",
    "weights": "Mass",
}
_UNITS = {
    "1": "",
    "m m-1": "m/m",
    "deg": "°",
    "degree": "°",
    "knot": "kn",
    "percent": "%",
    "m2": "m²",
    "m3": "m³",
    "m4": "m⁴",
    "kg cm-1": "kg/cm",
    "kg m-3": "kg/m³",
    "kg/m3": "kg/m³",
    "m2/s": "m²/s",
    "m s-1": "m/s",
    "rad s-1": "rad/s",
    "hour-1": "an hour",
    "9.81 m s-2": "g",
    "% of lwl": "% of LWL",
}
_DOTTED = re.compile(r"(?<![\w./'\[-])[a-z]+(?:\.[a-z0-9_]+)+\b(?! ?=|\.\w)")
_HERS = ("rig", "keel", "rudder", "mass", "deckhouse", "propeller")
# Where a warning says into which table of the case to type something.
_TABLES_IN_WORDS = {
    " in [[rig.coefficients]]": "",
    " in [seastate.limits]": " as your own limits",
}
_SUFFIXES = r"csv|txt|xlsx?|stl|obj|dxf|3dm|ige?s|ste?p|off|gf|nc|json|toml"  # hull.stl is a file's name
_ADVICE = re.compile(r"; (?:true|false) for .*")  # on what to type, which is of no use to a reader


def printed_unit(unit: str) -> str:
    """Return a unit of a case or of a dataset as it is printed."""
    return _UNITS.get(unit, unit)


def with_unit(figure: str, unit: str) -> str:
    printed = printed_unit(unit)
    return f"{figure}{'' if printed in ('', '°') else ' '}{printed}"


def heading(name: str, unit: str) -> str:
    """Return the title of a column or an axis."""
    printed = printed_unit(unit)
    return capital(name) + (f" ({printed})" if printed else "")


def capital(text: str) -> str:
    """Begin with a capital, unless the first word is a coordinate."""
    return text if re.match(r"[xyz]\b", text) else text[:1].upper() + text[1:]


def mid_sentence(label: str) -> str:
    """Return a label without its capital, unless it begins with an abbreviation or a name."""
    is_name = label[1:2].isupper() or re.match(r"Dellenbaugh|Cw?p\b", label)
    return label if is_name else label[:1].lower() + label[1:]


def listed_with_and(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def key_label(key: str) -> str:
    """Return what a dotted key is called. One that `labels.csv` does not list is spelt out."""
    parts, known = key.split("."), _labels()
    label = known.get(key) or known.get(parts[-1]) or capital(parts[-1].replace("_", " "))
    if len(parts) > 2 and parts[-2].isdigit():  # an entry of a list
        return f"{label}, {parts[-3]} {int(parts[-2]) + 1}"
    if len(parts) > 2 and get_origin(getattr(Case.model_fields.get(parts[0]), "annotation", None)) is list:
        return f"{label}, {' '.join(parts[1:-1])}"  # one that goes by its name
    return label


def key_unit(key: str) -> str:
    """Return the unit of a dotted key, as the case file's reference spells it."""
    tables: list[Any] = [Case]
    unit = ""
    for part in key.split("."):
        for field in [table.model_fields[part] for table in tables if part in table.model_fields]:
            extra = field.json_schema_extra
            unit = str(extra.get("unit", "")) if isinstance(extra, dict) else ""
            tables = _tables_in(field.annotation)
    return unit


def estimate_row(estimate: Estimate) -> tuple[str, str, str, str]:
    """Return an estimate's subject, label, value and basis."""
    key, bracket, whose = estimate.key.partition(" (")
    table = key.partition(".")[0] if "." in key else "files"
    value = {"true": "yes", "false": "no"}.get(estimate.value, estimate.value.strip("[]"))
    if figures := re.fullmatch(r"((?:[-+\d.e, ]|to)*\d)\]?( \(.*\))?", value):
        value = with_unit(figures[1], "m" if table == "point" else key_unit(key)) + (figures[2] or "")
    return (
        _SUBJECTS.get(table, capital(table)),
        key_label(key) + bracket + whose,
        in_words(value),
        capital(in_words(_ADVICE.sub("", estimate.reason))),
    )


def in_words(text: str) -> str:
    """Return a message with labels in place of its dotted keys and tables. A setting to type stays as it is."""
    for table, words in _TABLES_IN_WORDS.items():
        text = text.replace(table, words)
    text = re.sub(
        r"(?<!\[)\[([a-z]+)\]", lambda found: f"her {found[1]}" if found[1] in _HERS else found[0], text
    )
    text = re.sub(r"`meltemi ([a-z]+)`", r"the \1 analysis", text)
    return _DOTTED.sub(_key_in_words, text)


def _key_in_words(found: re.Match[str]) -> str:
    table, *_, last = found[0].split(".")
    is_key = (table in Case.model_fields or table in ("polar", "rao")) and not re.fullmatch(_SUFFIXES, last)
    if not is_key:
        return found[0]
    return key_label(found[0]) if found.start() == 0 else mid_sentence(key_label(found[0]))


@cache
def _labels() -> dict[str, str]:
    text = (resources.files("meltemi.output") / "labels.csv").read_text(encoding="utf-8")
    return {row["key"]: row["label"] for row in csv.DictReader(text.splitlines())}


def _tables_in(annotation: Any) -> list[Any]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]
