"""The [study] table: which keys to vary, what to run on each design, and how to rank them."""

import math
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from meltemi.base import limits
from meltemi.base.catalogue import OF_ONE_DESIGN
from meltemi.base.errors import InputError
from meltemi.base.table import Table, key, suggestion
from meltemi.case.measure import BoundsTable, CourseKeys, MeasureTable, require_distinct

if TYPE_CHECKING:
    Analysis = str
else:
    Analysis = Literal[OF_ONE_DESIGN]

# What is known of every design before any analysis; analyses/study/variables.csv describes them.
FIGURES = (
    "loa", "lwl", "beam", "bwl", "draft", "canoe_draft", "freeboard", "volume", "displacement", "wetted_area",
    "cp", "cb", "cm", "cwp", "lcb", "lcf", "lcb_percent", "length_beam_ratio", "beam_draft_ratio", "gm",
)  # fmt: skip
_Values = Annotated[list[float], Field(min_length=1, max_length=limits.DESIGNS)]
_MOST_KEYS = 24
_SOBOL_COUNT = 64


class RangeTable(Table):
    """Evenly spaced values, or the bounds of a Sobol sample."""

    min: float = key(..., "The first value.")
    max: float = key(..., "The last value.")
    count: int = key(5, "How many values, on a grid or in a list.", ge=2, le=limits.DESIGNS)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.min < self.max:
            raise InputError(f"min, {self.min:g}, should be less than max, {self.max:g}.")
        return self


class StudyTable(CourseKeys):
    """Choices for `meltemi study`. Each design is this case with some of its numbers changed."""

    analyses: list[Analysis] = key(
        ["hull"], "What to run on each design.", min_length=1, max_length=len(OF_ONE_DESIGN)
    )
    vary: dict[str, RangeTable | _Values] = key(
        ...,
        'The values of each key, such as { "keel.span" = [1.6, 1.9], "hull.cp" = { min = 0.5, max = 0.6 } }.',
        min_length=1,
        max_length=_MOST_KEYS,
    )
    sample: Literal["grid", "list", "sobol"] = key(
        "grid",
        "Every combination; the first values together, then the second; or a Sobol sample between the extremes.",
    )
    count: int | None = key(None, f"Designs in a Sobol sample; left out, {_SOBOL_COUNT}.", ge=1)
    seed: int = key(0, "The same seed gives the same Sobol sample.", ge=0, lt=2**32)
    limits: dict[str, BoundsTable] = key(
        {}, f"Drop designs outside these, such as {{ draft = {{ max = 2.2 }} }}. Of: {', '.join(FIGURES)}."
    )
    rebalance: bool = key(
        False, "Close the ballast loop for each keel as `meltemi keel` does, so that G follows the keel."
    )
    measure: list[MeasureTable] = key(
        [], "The figures to chart and rank by; left out, the main ones of each analysis.", max_length=12
    )
    keep: list[str] | None = key(
        None,
        'The variables to store, such as ["polar.boat_speed"]; left out, all but the bulky ones.',
        max_length=500,
    )

    def values_of(self, name: str) -> list[float]:
        given = self.vary[name]
        if isinstance(given, list):
            return given
        step = (given.max - given.min) / (given.count - 1)
        # Rounded so that a coordinate can be selected as it would be typed.
        digits = 10 - math.floor(math.log10(step))
        return [round(given.min + index * step, digits) + 0.0 for index in range(given.count)]

    @property
    def design_count(self) -> int:
        if self.sample == "sobol":
            return self.count or _SOBOL_COUNT
        return math.prod(self._lengths) if self.sample == "grid" else self._lengths[0]

    @property
    def _lengths(self) -> list[int]:
        return [len(given) if isinstance(given, list) else given.count for given in self.vary.values()]

    @field_validator("vary", mode="before")
    @classmethod
    def _join_dotted_keys(cls, given: Any) -> Any:
        """Take `keel.span = [...]` without quotes, which TOML reads as a table within a table."""
        return _flattened(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _sample_is_possible(self) -> Self:
        limits.check(self.design_count, limits.DESIGNS, "designs", "study.vary")
        if self.count is not None and self.sample != "sobol":
            raise InputError('A count is for sample = "sobol".', "study.count")
        if self.sample == "list" and len(set(self._lengths)) > 1:
            raise InputError(f"A list needs as many values for every key, not {self._lengths}.", "study.vary")
        for name in self.vary:
            values, where = self.values_of(name), f"study.vary.{name}"
            if name.partition(".")[0] in ("study", "format"):
                raise InputError("A study cannot vary this key.", where)
            if self.sample == "grid" and len(set(values)) < len(values):
                raise InputError("A value appears twice.", where)
            if self.sample == "sobol" and min(values) == max(values):
                raise InputError("A Sobol sample needs a least and a greatest value.", where)
        return self

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        for name in self.limits:
            if name not in FIGURES:
                raise InputError(f"unknown figure. {suggestion(name, FIGURES)}", f"study.limits.{name}")
        require_distinct(self.measure, "study.measure")
        named = {f"study.measure.{index}.of": measure.of for index, measure in enumerate(self.measure)}
        named |= {f"study.keep.{index}": name for index, name in enumerate(self.keep or ())}
        for where, name in named.items():
            if name.partition(".")[0] not in ("design", *self.analyses) or "." not in name:
                raise InputError(
                    f"'{name}' should be one of design, {', '.join(self.analyses)}, then a dot and a variable.",
                    where,
                )
        return self


def _flattened(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in table.items():
        is_range = isinstance(value, dict) and not all(
            isinstance(each, dict | list) for each in value.values()
        )
        if isinstance(value, dict) and value and not is_range:
            flat |= _flattened(value, f"{prefix}{name}.")
        else:
            flat[f"{prefix}{name}"] = value
    return flat
