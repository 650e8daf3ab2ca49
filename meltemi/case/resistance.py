"""The [resistance] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.table import key
from meltemi.formats.options.curve_file import CurveFile

MethodName = Literal["delft-2008", "delft-1998", "delft-1992", "holtrop-1982", "holtrop-1984"]
_Speed = Annotated[float, Field(gt=0.0, le=100.0)]
_CURVE_KEYS = ("holds", "speed_unit", "force_unit", "model_scale", "tank_density", "tank_viscosity")


class ResistanceTable(CurveFile):
    """How the hull's calm-water resistance is found, for `meltemi resistance` and for the polar."""

    method: MethodName | None = key(
        None, "The regression that drives the polar. With `file`, it fills in the rest."
    )
    band: bool | tuple[MethodName, ...] | None = key(
        None,
        "Draw the spread between methods on the polar: true, false, or the other methods to run. "
        "Left out, it is drawn for a hull outside the range of `method`.",
    )
    roughness: float = key(
        0.0, "Equivalent sand grain of hull and appendages; 0 is smooth.", "mm", ge=0.0, le=20.0
    )
    correlation_allowance: float | None = key(
        None,
        "Added to the hull's friction coefficient. Left out, it is Holtrop's own for his methods and 0 for Delft.",
        ge=-0.001,
        le=0.005,
    )
    stern_shape: float = key(
        0.0, "Holtrop's afterbody: -10 for V sections, 0 for normal, 10 for U.", ge=-25.0, le=10.0
    )
    speeds: tuple[_Speed, ...] | None = key(
        None, "Speeds for `meltemi resistance`.", "kn", min_length=1, max_length=limits.AXIS_POINTS
    )

    @model_validator(mode="after")
    def _keys_have_a_subject(self) -> Self:
        for name in _CURVE_KEYS:
            needed = "model_scale" if name.startswith("tank") else "file"
            if getattr(self, name) is not None and getattr(self, needed) is None:
                raise InputError(
                    f"resistance.{name} has no effect without resistance.{needed}.", f"resistance.{name}"
                )
        return self
