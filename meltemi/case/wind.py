"""The [wind] table."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from meltemi.base import limits
from meltemi.base.table import Table, key

_Speed = Annotated[float, Field(ge=0.5, le=80.0)]
_Angle = Annotated[float, Field(ge=0.0, le=180.0)]


class WindTable(Table):
    """The grid of the polar. The best beat and run are found whatever its angles."""

    speeds: tuple[_Speed, ...] = key(
        (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0),
        "True wind speeds, 10 m above the water.",
        "kn",
        min_length=1,
        max_length=limits.AXIS_POINTS,
    )
    angles: tuple[_Angle, ...] = key(
        tuple(map(float, range(30, 181, 5))),
        "True wind angles from her track, so that they include leeway.",
        "deg",
        min_length=1,
        max_length=limits.AXIS_POINTS,
    )
    sea: str | None = key(None, "The name of a [[sea]] to sail in; left out, the water is flat.")

    @field_validator("speeds", "angles")
    @classmethod
    def _rising(cls, values: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(set(values)))

    @model_validator(mode="after")
    def _within_the_limit(self) -> Self:
        limits.check(len(self.speeds) * len(self.angles), limits.POLAR_POINTS, "points in the polar", "wind")
        return self
