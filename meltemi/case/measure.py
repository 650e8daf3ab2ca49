"""How `meltemi keel` and `meltemi study` judge a design: a course, and single figures taken from results."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key, repeated


class CourseKeys(Table):
    """The course and the winds behind `polar.seconds_a_mile` and `polar.passage_speed`."""

    course: Literal["windward-leeward", "circular", "upwind", "downwind"] = key(
        "windward-leeward", 'The course to time her on; "circular" has every bearing, like a passage.'
    )
    winds: list[Annotated[float, Field(ge=0.5, le=80.0)]] | None = key(
        None,
        "True wind speeds on the course; left out, 6 to 20 as far as [wind] reaches, with most weight on 12.",
        "kn",
        min_length=1,
        max_length=50,
    )
    shares: list[NonNegativeFloat] | None = key(
        None, "The share of the distance in each of `winds`; left out, they are equal.", max_length=50
    )

    @model_validator(mode="after")
    def _a_share_for_each_wind(self) -> Self:
        winds = self.winds or []
        if len(set(winds)) < len(winds):
            raise InputError("A speed appears twice in winds.")
        if self.shares is not None and (len(self.shares) != len(winds) or not any(self.shares)):
            raise InputError(f"shares needs a number for each of the {len(winds)} winds, and not all zero.")
        return self


class BoundsTable(Table):
    """The least and the greatest value, in the figure's own unit."""

    min: float | None = key(None, "The least that will do.")
    max: float | None = key(None, "The most that will do.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min is not None and self.max is not None and self.min > self.max:
            raise InputError(f"min, {self.min:g}, is greater than max, {self.max:g}.")
        return self

    def breach(self, value: float) -> str | None:
        """Say how a value lies outside the bounds, if it does."""
        if self.min is not None and not value >= self.min:
            return f"{value:.4g}, where the least is {self.min:g}"
        if self.max is not None and not value <= self.max:
            return f"{value:.4g}, where the most is {self.max:g}"
        return None


class MeasureTable(BoundsTable):
    """One figure of each design. With a `goal` it is the objective; with `min` or `max`, a constraint."""

    of: str = key(
        ...,
        'An analysis and a variable of its result, such as "polar.seconds_a_mile" or "seastate.utilisation".',
        pattern=r"^[a-z]+\.[a-z0-9_]+$",
    )
    name: str | None = key(
        None, "Its name in the result: letters, digits and _.", pattern=r"^[A-Za-z][A-Za-z0-9_]{0,59}$"
    )
    at: dict[str, float | str | Annotated[list[float], Field(min_length=1, max_length=1000)]] = key(
        {}, "Where to take it, such as { tws = 12, twa = [45, 60] }; between points it is interpolated."
    )
    reduce: Literal["mean", "max", "min"] = key(
        "mean", 'How the values that are left become one. Only "max" passes over points that were not solved.'
    )
    goal: Literal["least", "most"] | None = key(None, "Rank by it. The first measure with a goal decides.")
    tolerance: float | None = key(
        None,
        "In a study, designs that differ by no more than this, in the figure's own unit, are too close to call. "
        "Left out, what the analysis can resolve.",
        ge=0.0,
    )

    @property
    def analysis(self) -> str:
        return self.of.partition(".")[0]

    @property
    def variable(self) -> str:
        return self.of.partition(".")[2]

    @property
    def title(self) -> str:
        return self.name or self.variable


def require_distinct(measures: list[MeasureTable], where: str) -> None:
    if title := repeated(measure.title for measure in measures):
        raise InputError(f"Two measures are called '{title}': give each a name of its own.", where)
