"""The [[weight]] items, and the [weights] table that names a spreadsheet of them."""

from typing import Literal, Self

from pydantic import NonNegativeFloat, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import FileName, Table, key
from meltemi.formats.options.table_file import TableFile

_Three = tuple[NonNegativeFloat, NonNegativeFloat, NonNegativeFloat]


class WeightTable(Table):
    """One item aboard. Together the items give her mass, G and gyradii, in place of [mass]."""

    name: str = key("", "What it is.", max_length=200)
    group: str = key(
        "other",
        "Any name, such as structure, decks, machinery, tanks, rig, furnishing, crew or margin. "
        '`meltemi keel` moves the items of the group "ballast".',
        max_length=200,
    )
    mass: float = key(..., "Its mass; negative for something taken off.", "kg", ge=-1e9, le=1e9)
    x: float = key(..., "x of its centre.", "m")
    y: float = key(0.0, "y of its centre, to port.", "m")
    z: float = key(..., "z of its centre.", "m")
    size: _Three | None = key(
        None, "Length, breadth and height of the box that it fills, for the gyradii.", "m"
    )
    gyradii: _Three | None = key(None, "Or its own radii of gyration: roll, pitch, yaw.", "m")

    @model_validator(mode="after")
    def _one_spread(self) -> Self:
        if self.size is not None and self.gyradii is not None:
            raise InputError("Give an item's size or its gyradii, not both.")
        return self


class WeightsTable(TableFile):
    """A spreadsheet of weights, which are added to any [[weight]] items."""

    file: FileName = key(
        ...,
        "A text table or xlsx with the columns mass, x and z, and perhaps name, group, quantity, y, length, "
        "breadth and height.",
    )
    mass_units: Literal["kg", "t", "lb"] | None = key(
        None, "Unit of masses whose heading gives none. Default: kg."
    )
    units: Literal["m", "cm", "mm", "ft", "in"] | None = key(
        None, "Unit of lengths whose heading gives none. Default: m."
    )
    mass_is: Literal["each", "total"] | None = key(
        None, "Whether a mass beside a quantity is that of one piece or of them all."
    )
    x_origin: float = key(0.0, "The x, in the hull's axes, from which the sheet measures.", "m")
    x_positive: Literal["forward", "aft"] | None = key(
        None, "The way that the sheet's x runs. Default: forward."
    )
    z_origin: float = key(0.0, "The z, in the hull's axes, from which the sheet measures upwards.", "m")
