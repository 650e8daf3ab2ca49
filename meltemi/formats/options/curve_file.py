"""The keys of [resistance] that name a measured curve."""

from typing import Literal

from meltemi.base.table import FileName, key
from meltemi.formats.options.table_file import TableFile


class CurveFile(TableFile):
    """A curve of resistance against speed, from a tank or CFD."""

    file: FileName | None = key(
        None, "Your own upright curve, from a tank or CFD: columns of speed and resistance."
    )
    holds: Literal["hull", "appended", "residuary"] | None = key(
        None,
        "What the curve is: the total resistance of the `hull` alone, that of the hull `appended` with keel and "
        "rudder, or the hull's `residuary` resistance.",
    )
    speed_unit: Literal["kn", "m/s", "ft/s", "km/h", "froude"] | None = key(
        None, "Unit of the curve's speeds, if its heading does not say."
    )
    force_unit: Literal["N", "kN", "kgf", "lbf"] | None = key(
        None, "Unit of the curve's resistance, if its heading does not say."
    )
    model_scale: float | None = key(
        None, "The yacht's length over the model's, if the curve is the model's own.", ge=1.0, le=200.0
    )
    tank_density: float | None = key(
        None, "Density of the water in the model's tank.", "kg/m3", ge=900.0, le=1100.0
    )
    tank_viscosity: float | None = key(None, "Its kinematic viscosity.", "m2/s", ge=5e-7, le=2e-6)
