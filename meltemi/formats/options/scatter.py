"""The keys of a file of seas, and the [seastate.scatter] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import FileName, key
from meltemi.formats.options.table_file import TableFile


class SeaFile(TableFile):
    """Where in a file of seas to look, and what it leaves open."""

    latitude: float | None = key(
        None, "The place, in a file of many; south is negative.", "deg", ge=-90.0, le=90.0
    )
    longitude: float | None = key(
        None, "Its longitude; west is negative, or over 180.", "deg", ge=-180.0, le=360.0
    )
    site: int | str | None = key(None, "The site or station, as the file labels it, if it has several.")
    period: Literal["tp", "tz", "t1", "te"] | None = key(
        None, "Which period a table gives, if it does not say."
    )
    units: Literal["m", "cm", "ft"] | None = key(
        None, "Unit of a table's heights, if it does not say; left out, metres."
    )
    dates: Literal["dmy", "mdy"] | None = key(
        None,
        "Whether a date such as 01/02/2024 has the day or the month first, if the others do not show it.",
    )

    @property
    def position(self) -> tuple[float, float] | None:
        return None if self.latitude is None or self.longitude is None else (self.latitude, self.longitude)

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise InputError("Give both `latitude` and `longitude`, or neither.")
        return self


class ScatterTable(SeaFile):
    """The seas of a place, for the share of the time that she is within the limits there."""

    file: FileName = key(
        ..., "A hindcast, a forecast or a buoy's record; or a table of heights against periods."
    )
    months: list[Annotated[int, Field(ge=1, le=12)]] | None = key(
        None,
        "The season, as months from 1 to 12; left out, all that the file has.",
        min_length=1,
        max_length=12,
    )
    rows: Literal["hs", "period"] | None = key(
        None, "What runs down a scatter table's first column, if it does not say."
    )
    gamma: float = key(1.0, "JONSWAP peakedness of its seas; 1 is Bretschneider.", ge=1.0, le=20.0)
    spreading: float = key(2.0, "The power n of their cos^n spread of directions.", ge=1.0, le=200.0)
