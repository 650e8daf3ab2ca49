"""The [waves] table: the regular waves of `meltemi rao`, and how strip theory is done for every command."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, NonNegativeFloat, model_validator

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.table import Table, key

DEFAULT_FROUDE = (0.0, 0.15, 0.3)
DEFAULT_WAVES = 60
_AXIS: dict[str, Any] = {"min_length": 1, "max_length": limits.AXIS_POINTS}


class WavesTable(Table):
    """Regular waves for `meltemi rao`. The method and its options hold in a seaway too."""

    method: Literal["frank", "lewis"] = key(
        "frank",
        "How sections are solved: Frank's close fit on the real shape, or multipoles on a Lewis form.",
    )
    froude: list[Annotated[float, Field(ge=0.0, le=2.0)]] | None = key(
        None, "Speeds as Froude numbers on the waterline length; left out, 0, 0.15 and 0.3.", **_AXIS
    )
    speeds: list[NonNegativeFloat] | None = key(None, "Speeds, in place of `froude`.", "kn", **_AXIS)
    headings: list[Annotated[float, Field(ge=-360.0, le=360.0)]] | None = key(
        None,
        "Where the waves come from: 180 is ahead, 90 starboard, 270 port, 0 astern; left out, every 45.",
        "deg",
        **_AXIS,
    )
    wavelength_ratios: list[Annotated[float, Field(ge=0.01, le=1e4)]] | None = key(
        None, "Wave lengths over the waterline length; left out, 60 from 0.3 to 8.", **_AXIS
    )
    frequencies: list[Annotated[float, Field(ge=1e-3, le=100.0)]] | None = key(
        None, "Wave frequencies, in place of `wavelength_ratios`.", "rad/s", **_AXIS
    )
    heel: float = key(
        0.0,
        "Steady heel for `meltemi rao`, starboard side down. It needs Frank's method.",
        "deg",
        ge=-60.0,
        le=60.0,
    )
    viscous_damping: bool = key(True, "Add Ikeda's roll damping, and the drag of keel and rudder in roll.")
    amplitude: float | None = key(
        None,
        "Amplitude of the regular waves, on which viscous damping depends; left out, each wave is 1/50 as high "
        "as it is long.",
        "m",
        gt=0.0,
    )
    transom_terms: bool = key(True, "Add the terms for the flow that leaves the aftmost section at speed.")
    added_resistance: Literal["corrected", "published"] = key(
        "corrected",
        "Gerritsma and Beukelman's method: with our correction for slow speeds and following seas, or as published.",
    )
    sections: int = key(25, "Sections that are solved along the wet length.", ge=7, le=201)
    panels: int = key(16, "Panels on each side of a section.", ge=6, le=60)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for first, second in (("froude", "speeds"), ("wavelength_ratios", "frequencies")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(f"Give waves.{first} or waves.{second}, not both.", f"waves.{second}")
        if self.method == "lewis" and self.heel:
            raise InputError(
                'Lewis forms are symmetric: a heeled hull needs method = "frank".', "waves.method"
            )
        speeds = len(self.froude or self.speeds or DEFAULT_FROUDE)
        waves = len(self.wavelength_ratios or self.frequencies or range(DEFAULT_WAVES))
        points = speeds * len(self.headings or self.default_headings) * waves
        limits.check(points, limits.RAO_POINTS, "speeds times headings times frequencies", "waves")
        return self

    @property
    def default_headings(self) -> list[float]:
        """Upright, waves from port mirror those from starboard."""
        return [45.0 * step for step in range(8 if self.heel else 5)]
