"""The [[sea]] tables: the seas that `meltemi seastate` reports on and that `wind.sea` can name."""

from datetime import datetime
from typing import Any, Literal, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import FileName, Table, key
from meltemi.formats.options.scatter import SeaFile

_HIGHEST = 30.0  # m; above any significant height on record
_PERIOD = {"ge": 0.1, "le": 40.0}  # s
_ANGLE = {"ge": -360.0, "le": 360.0}
_SPREADING: dict[str, Any] = {"ge": 1.0, "le": 200.0}


class SwellTable(Table):
    """A swell that runs under the wind sea."""

    hs: float = key(..., "Its significant height.", "m", gt=0.0, le=_HIGHEST)
    tp: float = key(..., "Its peak period.", "s", **_PERIOD)
    direction: float = key(0.0, "Where it comes from, clockwise from where the wind does.", "deg", **_ANGLE)
    gamma: float = key(3.3, "Its JONSWAP peakedness.", ge=1.0, le=20.0)
    spreading: float = key(10.0, "The power n of its cos^n spread of directions.", **_SPREADING)


class SeaTable(SeaFile):
    """A sea, given by height and period, by sea-state number, by wind and fetch, or by a file."""

    name: str = key("sea", "Its name, in reports and for `wind.sea`.", min_length=1, max_length=100)
    hs: float | None = key(
        None, "Significant height; with `file`, the spectrum is scaled to it.", "m", ge=0.0, le=_HIGHEST
    )
    tp: float | None = key(None, "Peak period; left out, that of a fully developed sea.", "s", **_PERIOD)
    tz: float | None = key(None, "Zero-crossing period, in place of `tp`.", "s", **_PERIOD)
    t1: float | None = key(None, "Mean period, in place of `tp`.", "s", **_PERIOD)
    state: int | None = key(
        None, "NATO sea state, which gives the height and period that are left out.", ge=2, le=8
    )
    fetch: float | None = key(
        None, "Open water to windward. The sea then grows with the wind.", "km", ge=0.01
    )
    wind_speed: float | None = key(
        None, "The wind that raises the sea; left out, the wind that she sails in.", "kn", ge=1.0, le=100.0
    )
    spectrum: Literal["bretschneider", "ittc", "pierson-moskowitz", "jonswap"] | None = key(
        None, "Left out, Bretschneider (the same as ITTC); JONSWAP with `fetch` or `gamma`."
    )
    gamma: float | None = key(None, "JONSWAP peakedness; left out, 3.3.", ge=1.0, le=20.0)
    long_crested: bool = key(False, "Whether all the waves come from one direction.")
    spreading: float | None = key(
        None, "The power n of a cos^n spread of directions; left out, 2.", **_SPREADING
    )
    direction: float | None = key(
        None,
        "Where the waves come from, clockwise from where the wind does; left out, with the wind.",
        "deg",
        **_ANGLE,
    )
    swell: SwellTable | None = None

    file: FileName | None = key(
        None, "A hindcast, a forecast or a buoy's record: netCDF, GRIB, Open-Meteo, NDBC or a table."
    )
    time: datetime | None = key(None, "The record to take, in UTC; left out, the one with the highest sea.")
    alpha1: FileName | None = key(None, "NDBC's mean directions: `.swdir`, or `d` in the name.")
    alpha2: FileName | None = key(None, "NDBC's principal directions: `.swdir2`, or `i` in the name.")
    r1: FileName | None = key(None, "NDBC's first spreading coefficient: `.swr1`, or `j` in the name.")
    r2: FileName | None = key(None, "NDBC's second spreading coefficient: `.swr2`, or `k` in the name.")
    tail: bool = key(True, "Whether to continue a measured spectrum beyond its last frequency, as f^-5.")
    wind_direction: float | None = key(
        None,
        "Compass direction of the wind, to place a file's waves; left out, the file's.",
        "deg",
        **_ANGLE,
    )

    @property
    def is_wind_driven(self) -> bool:
        """Whether its height comes from a wind speed."""
        return self.hs is None and self.state is None and self.file is None

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def _refuse(self, names: list[str], reason: str) -> None:
        if names:
            raise InputError(f"The sea '{self.name}' has {' and '.join(f'`{n}`' for n in names)}, {reason}.")

    @model_validator(mode="after")
    def _one_description(self) -> Self:
        periods = self._given("tp", "tz", "t1")
        buoy = self._given("alpha1", "alpha2", "r1", "r2")
        if len(periods) > 1:
            self._refuse(periods, "but one period is enough")
        if self.long_crested:
            self._refuse(self._given("spreading"), "but it is long-crested")
        if self.file is not None:
            self._refuse(
                self._given("state", "fetch", "wind_speed", "spectrum"), "but its waves come from `file`"
            )
            if len(buoy) not in (0, 4):
                self._refuse(buoy, "but directions need all of `alpha1`, `alpha2`, `r1` and `r2`")
            if self.direction is not None:
                self._refuse(self._given("wind_direction"), "and `direction` says the same: give one")
            return self
        self._refuse(buoy + self._given("time", "wind_direction", *SeaFile.model_fields), "but no `file`")
        if self.spectrum not in (None, "jonswap"):
            self._refuse(self._given("gamma"), 'which needs spectrum = "jonswap"')
        if self.spectrum == "pierson-moskowitz":
            unused = periods + self._given("fetch")
            self._refuse(unused, 'but a Pierson-Moskowitz sea is fully developed: use "bretschneider"')
        if not self.is_wind_driven:
            self._refuse(self._given("fetch", "wind_speed"), "but its height is already given")
        elif self._given("fetch", "wind_speed") or self.spectrum == "pierson-moskowitz":
            self._refuse(periods, "but its period comes from the wind")
        else:
            raise InputError(
                f"The sea '{self.name}' needs one of `hs`, `state`, `fetch`, `wind_speed` or `file`."
            )
        return self
