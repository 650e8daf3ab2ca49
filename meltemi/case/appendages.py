"""The [keel] and [rudder] tables."""

from typing import Literal, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key


class FoilTable(Table):
    span: float | None = key(None, "Depth from the root to the very tip, through any bulb.", "m", gt=0.0)
    root_chord: float | None = key(None, "Chord at the hull.", "m", gt=0.0)
    tip_chord: float | None = key(None, "Chord at the tip.", "m", gt=0.0)
    sweep: float | None = key(None, "Sweep of the quarter-chord line, tip aft.", "deg", ge=-30.0, le=70.0)
    thickness: float | None = key(None, "Thickness over chord: 0.12 is a NACA 0012.", ge=0.005, le=0.3)
    x: float | None = key(None, "x of the root's leading edge.", "m")


class KeelChoices(FoilTable):
    """What [keel] and a candidate of `meltemi keel` have in common."""

    draft: float | None = key(
        None, "Depth of the tip below the design waterline, in place of `span`.", "m", gt=0.0
    )
    bulb_length: float | None = key(None, "Length of the bulb.", "m", gt=0.0)
    bulb_diameter: float | None = key(None, "Greatest diameter of the bulb; 0 for none.", "m", ge=0.0)
    bulb_offset: float = key(0.0, "How far the bulb's centre lies ahead of the middle of the tip chord.", "m")
    ballast: float | None = key(None, "Mass of the ballast, in this keel or in a long keel.", "kg", ge=0.0)
    material: Literal["lead", "iron", "steel", "concrete"] | None = key(
        None, 'What the ballast is; "concrete" is loaded with scrap steel. Default: lead.'
    )
    ballast_density: float | None = key(
        None, "In place of the material's own.", "kg/m3", ge=1500.0, le=20_000.0
    )
    structure: Literal["steel", "laminate", "cast"] | None = key(
        None, 'The fin\'s walls, or "cast" for a solid casting of the ballast. Default: steel.'
    )
    wall: float | None = key(None, "Thickness of the fin's walls.", "m", gt=0.0, le=0.5)
    extension: float = key(0.0, "Deepens a long keel that is part of the lines; negative cuts it down.", "m")
    centreboard: bool = key(False, "The fin carries no ballast and is raised into a long keel in harbour.")

    @property
    def has_fin(self) -> bool:
        """False if the table only gives the ballast of a keel that is part of the lines."""
        sizes = (self.span, self.draft, self.root_chord, self.tip_chord, self.bulb_length, self.bulb_diameter)
        return any(sizes)

    @model_validator(mode="after")
    def _one_depth(self) -> Self:
        if self.span is not None and self.draft is not None:
            raise InputError("Give the keel's span or its draft, not both.")
        return self


class KeelTable(KeelChoices):
    """A fin, with or without a bulb, added below the lines. A long keel that is part of the lines needs no table."""

    tip_room: float | None = key(
        None,
        "Room for ballast in a bulb whose shape is unknown, and whose drag the fin stands for.",
        "m3",
        ge=0.0,
    )
    ballast_x: float | None = key(None, "x of the ballast's centre; left out, it follows from the keel.", "m")
    ballast_z: float | None = key(
        None, "z of the ballast's centre; left out, it lies as low as it will go.", "m"
    )


class RudderTable(FoilTable):
    """One rudder on the centreline, or a pair."""

    count: int = key(1, "Number of blades.", ge=1, le=2)
    y: float | None = key(None, "Distance of each root of a pair from the centreline.", "m", gt=0.0)
    z: float | None = key(None, "z of the root; left out, it lies on the hull.", "m")
    cant: float | None = key(None, "Outward slant of each blade of a pair.", "deg", ge=0.0, le=45.0)

    @model_validator(mode="after")
    def _pair_only(self) -> Self:
        for name in ("y", "cant"):
            if self.count == 1 and getattr(self, name) is not None:
                raise InputError(f"rudder.{name} is for a pair of rudders: add count = 2.", f"rudder.{name}")
        return self
