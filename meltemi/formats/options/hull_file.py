"""The keys of [hull] that name a hull file and settle what it leaves open."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import FileName, key
from meltemi.formats.options.table_file import TableFile

FileFormat = Literal[
    "sections", "offsets", "stl", "obj", "dxf", "freeship", "ghs", "pdstrip", "orc", "iges", "step", "3dm"
]
Axis = Literal["+x", "-x", "+y", "-y", "+z", "-z"]


class HullFile(TableFile):
    """A hull read from a file. Lengths in these keys are metres, whatever the file's units."""

    file: FileName | None = key(
        None,
        "The hull file: x,y,z sections, an offset table, STL, OBJ, IGES, STEP, 3dm, DXF, ORC offsets, "
        "FREE!ship, GHS or PDSTRIP.",
    )
    units: Literal["m", "cm", "mm", "ft", "in"] | None = key(
        None, "The unit of the file's lengths, where it does not state one. Default: metres."
    )
    file_format: FileFormat | None = key(None, "The file's format. Default: from its content.")
    forward: Axis | None = key(
        None,
        'The file\'s axis that points to the bow: "-x" if stations are counted from the bow. Default: "+x".',
    )
    up: Axis | None = key(
        None, 'The file\'s axis that points up: "-z" for depths below a base line. Default: "+z".'
    )
    parts: Literal["find", "fin", "long-keel", "replace", "none"] | None = key(
        None,
        'What to make of a keel and rudders in the file. "find" measures them; "fin" and "long-keel" also say which '
        'her keel is; "replace" takes them off, for [keel] and [rudder] alone to describe; "none" takes all for '
        'hull. Default: "find".',
    )
    breadths: Literal["half", "full"] | None = key(
        None, "Whether the offsets are half-breadths or full breadths. Default: half."
    )
    layout: Literal["stations-in-rows", "stations-in-columns"] | None = key(
        None, "Which way an offset table runs. Default: from its headings and its shape."
    )
    station_spacing: float | None = key(
        None, "The distance between whole station numbers, where the file gives no positions.", "m", gt=0.0
    )
    waterline_heights: list[float] | None = key(
        None,
        "The z of an offset table's waterlines, in the order of their numbers, where it gives none.",
        "m",
    )
    buttock_offsets: list[Annotated[float, Field(ge=0.0)]] | None = key(
        None, "The y of an offset table's buttocks, in the order of their numbers, where it gives none.", "m"
    )
    keel_width: float | None = key(
        None,
        "The full width of the keel and stem, where an offset table gives only their heights.",
        "m",
        ge=0.0,
    )
    loft: bool | None = key(
        None, "Whether to pass smooth curves through the offsets. Default: only if they are coarse."
    )
    bilge: Literal["round", "chine"] | None = key(
        None,
        "Whether a coarse section is a curve through its points, or straight panels with a chine at each. "
        "Default: chines if there are at most four points, and they are not waterlines.",
    )
    deck: Literal["flat", "as-drawn"] | None = key(
        None, 'Whether a deck in the file gives way to a flat one at the sheer, or is kept. Default: "flat".'
    )
    topsides: float | None = key(
        None,
        "The height of upright sides to add above a hull that is given only up to her waterline. "
        "Default: 0.08 of the length for such a hull.",
        "m",
        ge=0.0,
    )

    @model_validator(mode="after")
    def _axes_differ(self) -> Self:
        if self.forward and self.up and self.forward[1] == self.up[1]:
            raise InputError(f"hull.forward and hull.up both name the {self.up[1]} axis.", "hull.up")
        return self
