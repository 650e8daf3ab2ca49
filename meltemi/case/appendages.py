"""The [keel] and [rudder] tables."""

from typing import Literal, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key

KeelType = Literal["fin", "long", "twin", "wing", "centreboard", "canting"]
KEYS_OF_TYPES: dict[str, tuple[KeelType, ...]] = {
    "raised_draft": ("centreboard",),
    **dict.fromkeys(("spacing", "splay"), ("twin", "canting")),
    **dict.fromkeys(("wing_span", "wing_chord"), ("wing",)),
    **dict.fromkeys(("cant", "boards", "board_span", "board_chord"), ("canting",)),
}


class FoilTable(Table):
    span: float | None = key(None, "Depth from the root to the very tip, through any bulb.", "m", gt=0.0)
    root_chord: float | None = key(None, "Chord at the hull.", "m", gt=0.0)
    tip_chord: float | None = key(None, "Chord at the tip.", "m", gt=0.0)
    sweep: float | None = key(None, "Sweep of the quarter-chord line, tip aft.", "deg", ge=-30.0, le=70.0)
    thickness: float | None = key(None, "Thickness over chord: 0.12 is a NACA 0012.", ge=0.005, le=0.3)
    x: float | None = key(None, "x of the root's leading edge.", "m")


class KeelChoices(FoilTable):
    """What [keel] and a candidate of `meltemi keel` have in common."""

    type: KeelType | None = key(
        None, "Left out, it is a fin, or the long keel in her lines. Sizes are those of each of twin keels."
    )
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
    centreboard: bool = key(False, 'The same as type = "centreboard".')
    raised_draft: float | None = key(
        None,
        "Centreboard: her draft with it up. Left out, it is that of her lines, and no stub is added.",
        "m",
        gt=0.0,
    )
    spacing: float | None = key(
        None, "Twin keels or daggerboards: the distance between their roots.", "m", gt=0.0
    )
    splay: float | None = key(
        None, "Twin keels or daggerboards: each one's outward slant.", "deg", ge=-20.0, le=40.0
    )
    wing_span: float | None = key(None, "Wing keel: from the tip of one wing to the other's.", "m", gt=0.0)
    wing_chord: float | None = key(None, "Wing keel: the wings' mean chord.", "m", gt=0.0)
    cant: float | None = key(None, "Canting keel: how far it swings each way.", "deg", gt=0.0, le=60.0)
    boards: int | None = key(
        None, "Canting keel: 2 for daggerboards, 1 for a canard, 0 for neither.", ge=0, le=2
    )
    board_span: float | None = key(None, "Canting keel: how far a board reaches below the hull.", "m", gt=0.0)
    board_chord: float | None = key(None, "Canting keel: a board's chord.", "m", gt=0.0)

    @property
    def kind(self) -> KeelType | None:
        """The type, whichever key gives it."""
        return "centreboard" if self.centreboard else self.type

    @property
    def has_fin(self) -> bool:
        """False if the table speaks only of a keel that is part of the lines."""
        sizes = (self.span, self.draft, self.root_chord, self.tip_chord, self.bulb_length, self.bulb_diameter)
        return self.type != "long" if self.type else any(sizes)

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.span is not None and self.draft is not None:
            raise InputError("Give the keel's span or its draft, not both.")
        if self.centreboard and self.type not in (None, "centreboard"):
            raise InputError(f"A {self.type} keel is no centreboard: remove one of the two keys.")
        return self


class KeelTable(KeelChoices):
    """Her keel, added below the lines. One that is drawn in her file needs no table; a key then changes it."""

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

    @model_validator(mode="after")
    def _keys_suit_the_type(self) -> Self:
        for name, types in KEYS_OF_TYPES.items():
            if getattr(self, name) is not None and self.kind not in types:
                wanted = " or ".join(f'"{each}"' for each in types)
                raise InputError(f"this key is only for a keel of type = {wanted}.", f"keel.{name}")
        if self.type in ("long", "centreboard") and (self.bulb_diameter or self.bulb_length):
            raise InputError(f'A keel of type = "{self.type}" has no bulb.', "keel.bulb_diameter")
        if self.draft and self.raised_draft and self.raised_draft >= self.draft:
            raise InputError(
                f"found {self.raised_draft:g} m, but with the board down she draws only {self.draft:g} m.",
                "keel.raised_draft",
            )
        return self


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
