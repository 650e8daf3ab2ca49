"""The [rig] table, with its [[rig.sail]] and [[rig.coefficients]]."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key

_Width = Annotated[float, Field(ge=0.0, le=100.0)]
_Girths = tuple[_Width, _Width, _Width, _Width, _Width]
_MOST_SAILS = 20
_MOST_ROWS = 181


def _length(description: str) -> Any:
    return key(None, description, "m", gt=0.0, le=150.0)


def _area(description: str, **least: float) -> Any:
    return key(None, description, "m2", le=10_000.0, **(least or {"gt": 0.0}))


class SailTable(Table):
    """One more sail in the wardrobe, by its area or by the sailmaker's measurements."""

    name: str = key(..., "Its name on the crossover chart.", min_length=1, max_length=60)
    kind: Literal["jib", "code_zero", "symmetric", "asymmetric", "asymmetric_pole", "mizzen_staysail"] = key(
        ..., "`jib` is any headsail on the forestay. `asymmetric` is tacked on the centreline or a bowsprit."
    )
    area: float | None = _area("Its area, in place of the measurements.")
    luff: float | None = _length("HLU or SLU; a mizzen staysail's head to foot, YSD.")
    perpendicular: float | None = _length("Jib, code zero: from the clew square to the luff, HLP.")
    girths: _Girths | None = key(None, "Jib, code zero: the widths HQW, HHW, HTW, HUW and the head HHB.", "m")
    leech: float | None = _length("Spinnaker, code zero: SLE; left out, it is as long as the luff.")
    foot: float | None = _length("Spinnaker, code zero, mizzen staysail: SFL or YSF.")
    half_width: float | None = _length("Spinnaker, code zero, mizzen staysail: SHW or YSMG.")
    girth: float | None = key(
        None,
        "Code zero: its half width over its foot, from 0.5 like a jib to 0.85 like a spinnaker.",
        ge=0.3,
        le=1.2,
    )
    hoist: float | None = _length("Height of its halyard above the sheer, ISP.")
    tack: float | None = _length("Distance of its tack ahead of the mast: J, SPL or TPS.")
    max_wind: float | None = key(
        None, "It is not set in more true wind than this; left out, 25 for any but a jib.", "kn", gt=0.0
    )

    @model_validator(mode="after")
    def _measured_one_way(self) -> Self:
        if self.girth is not None and (self.kind != "code_zero" or self.half_width or self.girths):
            raise ValueError(
                f"'{self.name}' has a girth, which is only for a code zero whose widths are not given."
            )
        triangle, girthed = ["luff", "perpendicular"], ["luff", "foot", "half_width"]
        ways = {"jib": [triangle], "code_zero": [triangle, girthed]}.get(self.kind, [girthed])
        leech = set() if self.kind == "mizzen_staysail" else {"leech"}
        given = {name for name in (*triangle, *girthed, "girths", "leech") if getattr(self, name) is not None}
        if self.area is not None and given <= {"luff"}:
            return self
        needed = given - ({"girths"} if "perpendicular" in given else leech)
        if self.area is None and any(needed == {*way} for way in ways):
            return self
        wanted = ", or by ".join(" and ".join(way) for way in ways)
        found = ", ".join(sorted(given | ({"area"} if self.area else set()))) or "no size"
        raise ValueError(f"The {self.kind} '{self.name}' has {found}. Give it by its area, or by {wanted}.")


class CoefficientsTable(Table):
    """Your own coefficients for one sail, on its own area, at its best trim. Induced drag is added to them."""

    sail: str = key(..., "The sail's name: main, jib, mizzen, spinnaker, asymmetric, or one of [[rig.sail]].")
    angles: tuple[Annotated[float, Field(ge=0.0, le=180.0)], ...] = key(
        ..., "Apparent wind angles, rising to 180.", "deg", min_length=2, max_length=_MOST_ROWS
    )
    lift: tuple[Annotated[float, Field(ge=-2.0, le=5.0)], ...] = key(
        ..., "The greatest lift coefficient at each."
    )
    drag: tuple[Annotated[float, Field(ge=0.0, le=5.0)], ...] = key(
        ..., "The parasitic drag coefficient at each."
    )
    quadratic_drag: float = key(0.0, "Viscous drag over lift squared: ORC's kp.", ge=0.0, le=1.0)

    @model_validator(mode="after")
    def _rows_match(self) -> Self:
        if not len(self.angles) == len(self.lift) == len(self.drag):
            raise ValueError(
                f"'{self.sail}' has {len(self.angles)} angles, {len(self.lift)} values of lift and "
                f"{len(self.drag)} of drag: give one of each for every angle."
            )
        if any(second <= first for first, second in pairwise(self.angles)) or self.angles[-1] != 180.0:
            raise ValueError(f"The angles of '{self.sail}' must be in degrees, rise, and end at 180.")
        return self


class RigTable(Table):
    """Her masts and sails. The capitals are the rating rules' names; heights are above the sheer."""

    type: Literal["sloop", "cutter", "ketch", "yawl", "schooner", "cat"] | None = key(
        None, "The kind of rig. A cat has one mast and no jib."
    )
    gaff: bool = key(False, "Her boomed sails have gaffs, and each luff then ends at the throat.")
    pole: bool | None = key(
        None,
        "She has a spinnaker or whisker pole, for her jib or an asymmetric. Left out, she has one with a symmetric "
        "spinnaker.",
    )
    jib_furler: bool = key(False, "Her jib rolls round the forestay.")
    main_furler: bool = key(False, "Her mainsail rolls into the mast.")
    stays: Literal["fixed", "backstay", "runners"] = key(
        "backstay", "What can be adjusted under way. It chooses among ORC's coefficients for main and jib."
    )
    mast_x: float | None = key(None, "x of the mainmast.", "m")
    mast_height: float | None = _length("Height of the mainmast, EHM.")
    mast_diameter: float | None = key(None, "Its mean diameter.", "m", gt=0.0, le=3.0)

    main_luff: float | None = _length("P.")
    main_foot: float | None = _length("E.")
    boom_height: float | None = _length("Height of the main boom, BAS.")
    main_area: float | None = _area("The mainsail's area with its roach.")
    main_girths: _Girths | None = key(None, "Or its widths MQW, MHW, MTW, MUW and the head MHB.", "m")

    foretriangle_height: float | None = _length("I.")
    foretriangle_base: float | None = _length("J.")
    jib_perpendicular: float | None = _length("LPG of the first jib.")
    jib_area: float | None = _area("Or its area; 0 for none.", ge=0.0)
    staysail_area: float | None = _area(
        "A staysail set inside the jib, as a cutter's is; 0 for none.", ge=0.0
    )

    spinnaker_area: float | None = _area("A symmetric spinnaker; 0 for none.", ge=0.0)
    asymmetric_area: float | None = _area(
        "An asymmetric spinnaker, tacked on the centreline; 0 for none.", ge=0.0
    )
    spinnaker_hoist: float | None = _length("Height of their halyard, ISP.")
    spinnaker_max_wind: float | None = key(
        None, "They are not set in more true wind than this; left out, 25.", "kn", gt=0.0
    )

    mizzen_x: float | None = key(None, "Ketch, yawl: x of the mizzen mast.", "m")
    mizzen_luff: float | None = _length("Ketch, yawl: PY.")
    mizzen_foot: float | None = _length("Ketch, yawl: EY.")
    mizzen_boom_height: float | None = _length("Ketch, yawl: BASY.")
    mizzen_area: float | None = _area("Ketch, yawl: the mizzen's area, if it is not a triangle.")

    foresail_x: float | None = key(None, "Schooner: x of the foremast.", "m")
    foresail_luff: float | None = _length("Schooner: height of the foresail, from its boom to its head.")
    foresail_foot: float | None = _length("Schooner: the foresail's foot.")
    foresail_boom_height: float | None = _length("Schooner: height of its boom.")
    foresail_area: float | None = _area("Schooner: the foresail's area, if it is not a triangle.")

    sail: tuple[SailTable, ...] = key((), "More sails.", max_length=_MOST_SAILS)
    coefficients: tuple[CoefficientsTable, ...] = key(
        (), "Your own sail coefficients.", max_length=2 * _MOST_SAILS
    )

    def has(self, prefix: str) -> bool:
        """Say whether any size whose key starts so is given."""
        return any(
            name.startswith(prefix) and not isinstance(getattr(self, name), bool | None)
            for name in self.model_fields_set
        )

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        for first, second in (("main_area", "main_girths"), ("jib_area", "jib_perpendicular")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(f"Give rig.{first} or rig.{second}, not both.", f"rig.{second}")
        if self.gaff and self.main_girths:
            raise InputError("Girths describe a three-sided sail: give rig.main_area.", "rig.main_girths")
        if self.type == "cat" and (self.jib_area or self.jib_perpendicular or self.staysail_area):
            raise InputError("A cat has no headsail: remove its keys, or make her a sloop.", "rig.type")
        if self.has("mizzen") and self.has("foresail"):
            raise InputError("She can have a mizzen or a schooner's foresail, not both.", "rig.type")
        for sail, types in (("mizzen", ("ketch", "yawl")), ("foresail", ("schooner",))):
            if self.has(sail) and self.type not in (None, *types):
                raise InputError(
                    f"A {self.type} has no {sail}: remove its keys, or make her a {' or '.join(types)}.",
                    "rig.type",
                )
        return self


class DeckhouseTable(Table):
    """All that stands above the sheer and catches the wind, as one box: deckhouse, awning, dinghy and stowed sails."""

    length: float = key(..., "Its length.", "m", gt=0.0, le=150.0)
    height: float = key(..., "Its mean height above the sheer.", "m", gt=0.0, le=20.0)
    width: float | None = key(None, "Its width.", "m", gt=0.0, le=30.0)
    x: float | None = key(None, "x of its middle.", "m")
