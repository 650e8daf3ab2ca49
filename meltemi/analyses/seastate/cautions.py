"""What a sea-state report rests on, and where it must warn."""

import numpy as np
import xarray as xr

from hullgen.errors import DesignError
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.analyses.seastate.words import courses_text
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.openings import flooding_angle
from meltemi.model.resistance import build_resistance
from seakeeping.encounter import SURFING_ANGLE, SURFING_FROUDE, SURFING_WAVES
from seakeeping.events import SURFING_HEIGHT
from seakeeping.natural_periods import natural_periods
from seakeeping.statistics import SeaStatus
from seakeeping.strip_model import StripModel
from seakeeping.validity import LINEAR_ROLL, deck_edge
from vpp.viscous import appendage_drag

_FASTEST = 1.0  # Froude number up to which her calm-water power is tabulated


def particulars(case: Case, upright: StripModel) -> xr.Dataset:
    """Return the mass, stiffness and angles that her motions rest on."""
    yacht = upright.yacht
    figures = {
        "lwl": upright.length,
        "draft": yacht.draft,
        "displacement": yacht.mass.mass,
        "gm": upright.metacentric_height,
        **{
            f"{name}_gyradius": value
            for name, value in zip(("roll", "pitch", "yaw"), yacht.mass.gyradii, strict=True)
        },
        **{f"{name}_period": period for name, period in natural_periods(upright).items()},
        "deck_edge_angle": np.degrees(deck_edge(yacht)[0]),
    }
    if (flooding := flooding_angle(case, yacht)) is not None:
        figures["flooding_angle"] = np.degrees(flooding)
    if case.water.depth is not None:
        figures["water_depth"] = case.water.depth
    return xr.Dataset(figures)


def under_engine(case: Case, yacht: Yacht, waves: xr.DataArray, notes: Notes) -> dict[str, xr.DataArray]:
    """Return the power that the waves take, and how much faster the whole power would drive her in flat water.

    `waves` is their resistance in N. The propeller's efficiency is taken not to change, and wind is left out.
    """
    speed = KNOT * waves["speed"]
    try:
        hull = build_resistance(case, yacht, Notes())
    except DesignError as error:
        notes.warn(f"The speed lost under engine is not given. {error}")
        return {"added_power": waves * speed / 1000.0}
    speeds = np.linspace(0.0, _FASTEST, 401)[1:] * np.sqrt(GRAVITY * yacht.hydrostatics.lwl)
    drag = hull.total(speeds) + appendage_drag(yacht, speeds, yacht.water, hull.friction.roughness)
    speeds, power = np.append(0.0, speeds), np.append(0.0, np.maximum.accumulate(drag * speeds))
    whole = waves * speed + speed.copy(data=np.interp(speed, speeds, power))
    calm = whole.copy(data=np.interp(whole, power, speeds, right=np.nan))
    if hull.warnings(float(speed.max())):
        notes.warn(
            "The speed lost under engine rests on a resistance method that is outside its range for her."
        )
    return {"added_power": waves * speed / 1000.0, "speed_loss": (calm - speed).clip(0.0) / KNOT}


def warn_of_courses(dataset: xr.Dataset, notes: Notes) -> None:
    """Warn of rolls past her deck edge or her openings, of surf-riding, and of courses that failed."""
    for sea in (dataset.isel(sea=index) for index in range(dataset.sizes["sea"])):
        name, status = f"In “{sea['sea_name'].item()}”", sea["status"].values
        _warn_of_roll(sea, name, notes)
        if (surfing := status == SeaStatus.SURF_RIDING).any():
            length = float(sea["lwl"])
            speed = SURFING_FROUDE * np.sqrt(GRAVITY * length) / KNOT
            notes.warn(
                f"{name} she may surf-ride or broach {courses_text(sea, surfing)}. She makes over {speed:.1f} kn along "
                f"waves from within {np.degrees(SURFING_ANGLE):.0f}° of astern (IMO MSC.1/Circ.1228), and those "
                f"{SURFING_WAVES[0] * length:.0f} to {SURFING_WAVES[1] * length:.0f} m long are over "
                f"{SURFING_HEIGHT * length:.2f} m high. These courses are judged as if she did not."
            )
        if (failed := status == SeaStatus.FAILED).any():
            notes.warn(f"{name} the calculation failed {courses_text(sea, failed)}, so that is not judged.")


def _warn_of_roll(sea: xr.Dataset, name: str, notes: Notes) -> None:
    roll = np.nan_to_num(sea["roll_greatest"].values)
    inclined = roll + np.nan_to_num(np.abs(sea["heel"].values)) if "heel" in sea else roll
    passed = [
        f"{what} at {float(sea[angle]):.0f}°"
        for angle, what in (
            ("deck_edge_angle", "her deck edge"),
            ("flooding_angle", "the flooding of her openings"),
        )
        if angle in sea and inclined.max() > sea[angle]
    ]
    if not passed and roll.max() <= np.degrees(LINEAR_ROLL):
        return
    least = min(float(sea.get(angle, 180.0)) for angle in ("deck_edge_angle", "flooding_angle"))
    where = inclined > least if passed else roll > np.degrees(LINEAR_ROLL)
    text = f"{name} she {'heels and rolls' if 'heel' in sea else 'rolls'} to {inclined.max():.0f}°"
    text += f", past {' and '.join(passed)}" if passed else ""
    text += f". That is {courses_text(sea, where)}. "
    wettings = sea["wettings"].values[..., sea["point_kind"].isin(["edge", "rail"]).values]
    if (most := np.nanmax(wettings, initial=0.0)) >= 1.0:
        text += f"Water comes over the side deck up to {most:.0f} times an hour. "
    notes.warn(
        f"{text}At such angles her righting arm is not linear, as the theory takes it to be: she may roll further."
    )
