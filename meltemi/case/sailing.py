"""The [sailing], [crew] and [propeller] tables."""

from typing import Literal, Self

from pydantic import model_validator

from meltemi.base.errors import InputError
from meltemi.base.table import Table, key


class SailingTable(Table):
    """How she is sailed, and which models give the forces."""

    style: Literal["racing", "cruising"] | None = key(
        None,
        "`cruising` keeps the crew off the rail, limits her heel, takes flying sails down early and gives her an "
        "antifouled bottom. The report lists each as a key, which you may set. Left out, she is raced.",
    )
    heel_limit: float | None = key(None, "Flatten and reef so as to heel no further.", "deg", ge=2.0, le=50.0)
    full_sail_wind: float | None = key(
        None,
        "In more true wind than this she is shortened on every course; left out, 27.",
        "kn",
        ge=5.0,
        le=80.0,
    )
    sail_model: Literal["orc", "hazen"] | None = key(None, "Left out, it is ORC's for every rig.")
    coefficients: Literal["calibrated", "published"] = key(
        "calibrated", "The force models with the constants calibrated on rated yachts, or just as published."
    )
    rating_sea: bool | None = key(
        None,
        "Allow for the small waves that a rating assumes. Left out, only a [certificate] has them. "
        "`wind.sea` takes their place.",
    )
    rating_residuary: bool | None = key(
        None,
        "Correct the tank regression for sailing, to agree with rated yachts. Left out, every yacht has it unless the "
        "coefficients are the published ones. It is never added to `resistance.file`.",
    )
    yaw_balance: bool = key(
        False,
        "Solve for the rudder angle that holds her course. It has not been checked against measurements.",
    )
    water_ballast: float = key(
        0.0,
        "Water in the windward tank, on top of her displacement. It is taken on where it pays.",
        "kg",
        ge=0.0,
    )
    water_ballast_arm: float | None = key(None, "The tank's distance from the centreline.", "m", gt=0.0)
    water_ballast_z: float | None = key(None, "z of the tank's centre.", "m")

    @model_validator(mode="after")
    def _tank_has_water(self) -> Self:
        for name in ("water_ballast_arm", "water_ballast_z"):
            if getattr(self, name) is not None and "water_ballast" not in self.model_fields_set:
                raise InputError(
                    f"sailing.{name} has no effect without sailing.water_ballast.", f"sailing.{name}"
                )
        return self


class CrewTable(Table):
    """The crew's weight on the rail. Her displacement already includes them."""

    mass: float | None = key(None, "All of the crew together.", "kg", ge=0.0)
    arm: float | None = key(
        None, "How far to windward of the centreline their centre can move; 0 if they do not.", "m", ge=0.0
    )


class PropellerTable(Table):
    """The propeller that she drags under sail."""

    type: Literal["none", "folding", "feathering", "fixed", "freewheeling"] | None = key(
        None, "`fixed` is a fixed-blade propeller, locked; `freewheeling` is the same left to turn."
    )
    diameter: float | None = key(None, "Diameter.", "m", gt=0.0, le=5.0)
    blades: int | None = key(None, "Number of blades.", ge=2, le=7)
    count: int = key(1, "Number of propellers.", ge=1, le=4)
