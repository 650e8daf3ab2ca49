"""A key's number typed as text, with a unit or a decimal comma: "36 ft 4 in", "13,500 lb", "11,92"."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from types import UnionType
from typing import Annotated, Any, Self, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from meltemi.base.errors import InputError
from meltemi.base.numbers import feet_and_inches, readings, split_measure
from meltemi.base.units import MEASURES, unit_name

_LONGEST = 80  # characters
_TWICE = re.compile(r"(.+?)(?: / (.+)| ?\((.+)\))")  # "36.3 ft / 11.06 m", as builders print it
_SAME = 0.02  # by which the two may differ, for their rounding
# Whoever writes these units writes a decimal point, and groups thousands with commas.
_ENGLISH = re.compile(r"lb|pound|ft|feet|foot|^in|^sf$|psi|^['\"]")
# Our assumptions: no key of a yacht is larger, which settles a number such as 1,850. A water's depth may be.
_LARGEST = {"m": 500.0, "kg": 1e6, "kn": 200.0, "deg": 360.0, "s": 100.0, "mm": 100.0}
_SHOWN = {
    "length": "m, cm, mm, ft or in",
    "mass": "kg, t or lb",
    "area": "m2 or sq ft",
    "speed": "kn, m/s, km/h or mph",
}


@dataclass(frozen=True)
class NumberKey:
    """What a key says of its numbers."""

    name: str
    unit: str = ""
    least: float = -math.inf
    most: float = math.inf
    whole_kilograms: bool = False

    @classmethod
    def of(cls, name: str, field: FieldInfo, whole_kilograms: bool = False) -> Self:
        extra = field.json_schema_extra
        unit = str(extra.get("unit", "")) if isinstance(extra, dict) else ""
        return cls(name, unit, whole_kilograms=whole_kilograms).within(field.metadata)

    def within(self, constraints: Iterable[Any]) -> Self:
        for each in constraints:
            self = self.within(getattr(each, "metadata", ()))
            if (least := getattr(each, "ge", getattr(each, "gt", None))) is not None:
                self = replace(self, least=least)
            if (most := getattr(each, "le", getattr(each, "lt", None))) is not None:
                self = replace(self, most=most)
        return self

    def read(self, text: str) -> float:
        """Return the number in the key's own unit."""
        text = " ".join(text.split())
        if len(text) > _LONGEST:
            raise InputError(f"found {text[:40]!r}..., but it should be a number.")
        both = [each for each in twice.groups() if each] if (twice := _TWICE.fullmatch(text)) else []
        if both and all(split_measure(each) or feet_and_inches(each) for each in both):
            first, second = map(self.read, both)
            if not math.isclose(first, second, rel_tol=_SAME):
                raise InputError(
                    f"found {text!r}, which is both {first:g} and {second:g} {self.unit}: keep one."
                )
            return first
        if self.unit in MEASURES["length"] and (length := feet_and_inches(text)) is not None:
            return _rounded(length / MEASURES["length"][self.unit])
        number, unit = split_measure(text) or (text, "")
        point, comma = readings(number)
        if point is None and comma is None:
            example = f', such as 2.5 or "2,5 {self.unit}"' if self.unit else ""
            raise InputError(f"found {text!r}, but it should be a number{example}.")
        size = self._size(unit, text)
        if point is None or comma is None or point == comma:
            value = comma or 0.0 if point is None else point
        else:
            value = self._settle(text, unit, size, point, comma)
        return value if size == 1.0 else _rounded(value * size)

    def _size(self, unit: str, text: str) -> float:
        """Return the size of a unit in the key's own."""
        own = unit_name(self.unit)
        if unit in ("", own) or (unit == "%" and own.startswith("%")):
            return 1.0
        if unit == "%" and not own and self.most <= 1.0:
            return 0.01
        # In the order of the table "kn" is a knot before it is a kilonewton, but "g" is no gram in a key.
        quantity = "acceleration" if own == "g" else next((q for q in MEASURES if own in MEASURES[q]), None)
        sizes = MEASURES[quantity] if quantity else {}
        if unit in sizes:
            return sizes[unit] / sizes[own]
        if quantity == "mass" and unit in ("ton", "tons"):
            raise InputError(
                f'found {text!r}, but there are three tons: write "t", "long tons" or "short tons".'
            )
        wanted = (
            f"be in {_SHOWN.get(quantity or '', self.unit)}" if self.unit else "be a number without a unit"
        )
        raise InputError(f"found {text!r}, but it should {wanted}.")

    def _settle(self, text: str, unit: str, size: float, point: float, comma: float) -> float:
        """Choose between the readings of a number such as 1,250, or refuse it."""
        if _ENGLISH.search(unit):
            return point
        small, large = sorted((point, comma), key=abs)
        if self.unit == "m" and unit == "mm":
            return large
        has_point, in_kilograms = point == small, self.unit == "kg" and size == 1.0
        if has_point and not in_kilograms and not self.least > small * size > 0.0:
            return point  # the case file's own decimal mark
        largest = math.inf if self.name == "depth" else _LARGEST.get(self.unit, math.inf)
        if abs(large * size) >= largest or not self.least <= large * size <= self.most:
            return small
        # Only an item of a weight estimate, which is a `mass`, is written to the gram with a comma.
        is_heavy = in_kilograms and (self.whole_kilograms or not (has_point or self.name == "mass"))
        if is_heavy or small * size < self.least:
            return large
        plain = (
            f"{small:.4f}" if has_point else f"{small:g}".replace(".", ",") + "0" * (round(small, 2) != small)
        )
        raise InputError(
            f"found {text!r}, which is {small:g} if the {'point' if has_point else 'comma'} is a decimal mark and "
            f"{large:g} if it groups thousands: write {plain} or {large:g}."
        )


def with_numbers(given: Any, annotation: Any, key: NumberKey) -> Any:
    """Return a key's value with each text read as a number where the key takes a number and no text."""
    if not isinstance(given, str | list | tuple | dict):
        return given
    forms = _forms(annotation, key)
    if isinstance(given, str):
        number = next((bounded for form, bounded in forms if form in (float, int)), None)
        is_word = any(form is str or given in get_args(form) for form, _ in forms)
        return given if number is None or is_word else _number(given, number)
    for form, _ in forms:
        origin, inner = get_origin(form), get_args(form)
        if origin is dict and isinstance(given, dict):
            return {name: with_numbers(each, inner[1], key) for name, each in given.items()}
        if origin in (list, tuple) and not isinstance(given, dict):
            kinds = inner[:1] * len(given) if origin is list or inner[-1] is ... else inner
            if len(kinds) == len(given):
                return [with_numbers(each, kind, key) for each, kind in zip(given, kinds, strict=True)]
    return given


def _number(text: str, key: NumberKey) -> float:
    value = key.read(re.sub(r"(?<=\d)_(?=\d)", "", text))  # TOML's own grouping
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _forms(annotation: Any, key: NumberKey) -> list[tuple[Any, NumberKey]]:
    """Return the types that a key may take, each with its bounds."""
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _forms(inner[0], key.within(inner[1:]))
    if origin in (Union, UnionType):
        return [form for each in inner for form in _forms(each, key)]
    return [(annotation, key)]


def _rounded(value: float) -> float:
    """Drop the noise of a conversion, so that a saved case shows 10.9728 and not 10.972800000000001."""
    return float(f"{value:.12g}")
