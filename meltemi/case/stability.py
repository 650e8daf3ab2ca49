"""The [hydrostatics], [stability] and [[opening]] tables: what `meltemi hull` and `meltemi stability` work out."""

from typing import Annotated, Self

from pydantic import Field, PositiveFloat, model_validator

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.table import Table, key, repeated


class HydrostaticsTable(Table):
    """Choices for `meltemi hull`."""

    waterlines: list[float] | None = key(
        None, "The z of each row of the table by draft.", "m", min_length=1, max_length=limits.AXIS_POINTS
    )
    heel: float = key(
        0.0,
        "Heel for the table by draft; its waterlines then cross the centreplane at z.",
        "deg",
        ge=-80.0,
        le=80.0,
    )
    trim: float = key(
        0.0, "Trim for the table by draft, bow down, about mid-length.", "deg", ge=-20.0, le=20.0
    )
    design_speed: float | None = key(
        None,
        "Her cruising speed, for the optimum Cp and the power that she needs; left out, Froude number 0.33.",
        "kn",
        gt=0.0,
    )
    exports: list[str] | None = key(
        None,
        "The hull files to write, of: offsets, xlsx, sections, dxf, 3dm, stl, obj, freeship, ghs, pdstrip. "
        "Left out, all of them.",
    )


class OpeningTable(Table):
    """A hatch, door or vent that may be open at sea: give its lowest, outermost corner. She is heeled to either
    side, so one of a pair is enough."""

    name: str = key("opening", "Its name in the report.", min_length=1, max_length=100)
    x: float = key(..., "Its x.", "m")
    y: float = key(0.0, "Its y, to port.", "m")
    z: float | None = key(None, "Its z; left out, that of the deck edge there.", "m")
    area: float | None = key(
        None,
        "Its clear area, for the UK codes; left out, it is large enough to flood her alone.",
        "m2",
        gt=0.0,
    )


class ConditionTable(Table):
    """A loading condition. What it leaves out is as in [mass]."""

    name: str = key(..., "Its name in the report.", min_length=1)
    displacement: float | None = key(None, "Mass.", "kg", gt=0.0)
    lcg: float | None = key(None, "x of G.", "m")
    vcg: float | None = key(None, "z of G.", "m")
    free_surface_moment: float = key(
        0.0, "Of slack tanks: each liquid's density times its surface's second moment.", "kg m", ge=0.0
    )


class StabilityTable(Table):
    """Choices for `meltemi stability`."""

    step: float = key(5.0, "Step of the GZ curve, which runs from 0 to 180 degrees.", "deg", ge=0.5, le=10.0)
    flooding_angle: float | None = key(
        None,
        "Heel at which water comes in, if known. An [[opening]] that goes under sooner takes its place.",
        "deg",
        gt=0.0,
        le=180.0,
    )
    area_category: int | None = key(
        None,
        "The UK codes' area of operation, from 0 (unrestricted) to 6, which sets the range asked under 24 m. "
        "Left out, 3: within 20 miles of a haven.",
        ge=0,
        le=6,
    )
    winds: list[Annotated[float, Field(gt=0.0, le=150.0)]] = key(
        [10.0, 20.0, 30.0],
        "Apparent winds for the heeling arm of her sails.",
        "kn",
        min_length=1,
        max_length=8,
    )
    displacements: list[PositiveFloat] | None = key(
        None,
        "Masses for the cross curves; left out, 70 to 130 % of hers.",
        "kg",
        min_length=1,
        max_length=100,
    )
    condition: list[ConditionTable] = key([], "Further loading conditions.", max_length=100)

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        if name := repeated(condition.name for condition in self.condition):
            raise InputError(f"Two loading conditions are called '{name}'.", "stability.condition")
        return self
