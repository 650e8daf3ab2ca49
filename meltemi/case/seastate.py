"""The [seastate] and [[point]] tables: courses, places aboard and limits."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key
from meltemi.formats.options.scatter import ScatterTable

Criteria = Literal[
    "yacht",
    "nordforsk-small-craft",
    "nordforsk-merchant",
    "nordforsk-naval",
    "nordforsk-light-work",
    "nordforsk-heavy-work",
    "nordforsk-intellectual-work",
    "nordforsk-passengers",
    "nordforsk-cruise",
    "stanag",
    "none",
]


class PointTable(Table):
    """A place aboard. Left out, a helm, two berths, bow, forefoot and side decks are placed from the hull."""

    name: str = key(..., "Its name in the report.", min_length=1, max_length=100)
    kind: Literal["helm", "deck", "berth", "bow", "edge", "bottom"] = key(
        "deck",
        "People stand at `helm` and `deck` and rest at `berth`; `bow` and `edge` should stay dry; "
        "`bottom` may slam.",
    )
    x: float = key(..., "Its x.", "m")
    y: float = key(0.0, "Its y, to port.", "m")
    z: float | None = key(
        None, "Its z, where the feet are; left out, the deck, the waterline for a berth, or the bottom.", "m"
    )


class LimitsTable(Table):
    """Your own limits. Each replaces that of `criteria` or adds to them; motions and accelerations are RMS."""

    roll: float | None = key(None, "Roll.", "deg", gt=0.0)
    pitch: float | None = key(None, "Pitch.", "deg", gt=0.0)
    vertical_acceleration: float | None = key(None, "Vertical acceleration where people are.", "g", gt=0.0)
    bow_acceleration: float | None = key(None, "Vertical acceleration at the bow.", "g", gt=0.0)
    lateral_acceleration: float | None = key(None, "Sideways acceleration where people are.", "g", gt=0.0)
    slamming_probability: float | None = key(None, "Share of the waves that slam.", gt=0.0, le=1.0)
    wetness_probability: float | None = key(None, "Share of the waves that reach the deck.", gt=0.0, le=1.0)
    slams: float | None = key(None, "Slams.", "1/h", gt=0.0)
    wettings: float | None = key(None, "Waves that reach the deck.", "1/h", gt=0.0)
    msi: float | None = key(
        None, "People seasick in two hours, after O'Hanlon and McCauley.", "%", gt=0.0, le=100.0
    )
    vomiting: float | None = key(
        None, "People seasick within `duration`, by ISO 2631-1.", "%", gt=0.0, le=100.0
    )
    interruptions: float | None = key(None, "Losses of footing where people stand.", "1/min", gt=0.0)


class AnchorTable(Table):
    """Lying to the wind, which is reported whenever one of the speeds is 0, and two remedies for her roll."""

    swing: float = key(30.0, "How far she sheers to each side of the wind.", "deg", ge=0.0, le=180.0)
    bilge_keel_length: float | None = key(
        None, "Length of each of a pair of bilge keels.", "m", gt=0.0, le=300.0
    )
    bilge_keel_height: float | None = key(None, "How far they stand out from the hull.", "m", gt=0.0, le=3.0)
    sail_area: float | None = key(None, "Area of a steadying sail.", "m2", gt=0.0, le=5000.0)
    sail_height: float | None = key(None, "Height of its centre above the water.", "m", gt=0.0, le=100.0)
    wind_speed: float | None = key(None, "The wind in that sail; left out, 12.", "kn", ge=0.0, le=100.0)


class SeastateTable(Table):
    """Choices for `meltemi seastate`. The comfort polar takes its limits and duration from here too."""

    speeds: list[Annotated[float, Field(ge=0.0, le=100.0)]] | None = key(
        None,
        "Speeds, upright and without sails; left out, Froude numbers 0, 0.15 and 0.3.",
        "kn",
        min_length=1,
        max_length=50,
    )
    tws: list[Annotated[float, Field(ge=1.0, le=100.0)]] | None = key(
        None,
        "In place of `speeds`: sail in these winds, at the polar's speed and heel.",
        "kn",
        min_length=1,
        max_length=50,
    )
    headings: list[Annotated[float, Field(ge=0.0, le=360.0)]] | None = key(
        None,
        "Wave headings: 180 is head seas, 90 from starboard. Left out, every 15 degrees.",
        "deg",
        min_length=1,
        max_length=361,
    )
    duration: float = key(
        2.0, "Exposure, for the greatest motions and the seasickness dose.", "h", ge=0.05, le=240.0
    )
    criteria: Criteria | None = key(
        None,
        "The limits to check; left out, `yacht`, or NORDFORSK's for merchant ships on a waterline over 60 m.",
    )
    slamming_speed: float | None = key(
        None,
        "The least speed of re-entry that counts as a slam. With it, `yacht` judges slamming too.",
        "m/s",
        gt=0.0,
        le=30.0,
    )
    limits: LimitsTable = LimitsTable()
    anchor: AnchorTable = AnchorTable()
    scatter: ScatterTable | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.speeds is not None and self.tws is not None:
            raise InputError("Give `speeds` to motor or `tws` to sail, not both.", "seastate.tws")
        if self.criteria == "none" and not self.limits.model_dump(exclude_none=True):
            raise InputError(
                'With criteria = "none", give at least one limit of your own.', "seastate.limits"
            )
        return self
