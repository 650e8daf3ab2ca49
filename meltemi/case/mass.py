"""The [water] and [mass] tables."""

from pydantic import PositiveFloat

from hullgen.water import Water
from meltemi.base.table import Table, key


class WaterTable(Table):
    """The water she floats in."""

    density: float = key(Water.density, "Density; fresh water is about 1000.", "kg/m3", ge=900.0, le=1300.0)
    viscosity: float = key(Water.viscosity, "Kinematic viscosity.", "m2/s", ge=3e-7, le=3e-6)
    depth: float | None = key(
        None,
        "Depth, for her motions at rest; left out, deep. Under way it is always deep.",
        "m",
        gt=0.0,
        le=12e3,
    )


class MassTable(Table):
    """Her mass and its centre G, in the hull's axes."""

    displacement: float | None = key(None, "Mass; left out, it is taken from `hull.waterline`.", "kg", gt=0.0)
    lcg: float | None = key(None, "x of G; left out, G lies above the centre of buoyancy.", "m")
    vcg: float | None = key(None, "z of G. Stability, heel and roll all depend on it.", "m")
    gyradii: tuple[PositiveFloat, PositiveFloat, PositiveFloat] | None = key(
        None, "Radii of gyration about G: roll, pitch, yaw.", "m"
    )
