"""The one figure by which the page lists a finished job."""

import json
from collections.abc import Callable

import numpy as np
import xarray as xr

from meltemi.analyses.keel.verdict import keel_names, standing, winner
from meltemi.analyses.polar.plots import water_of
from meltemi.analyses.stability.verdict import vanishing_angles
from meltemi.case.measure import MeasureTable
from meltemi.output.figures import quantity
from meltemi.output.labels import capital, with_unit
from meltemi.output.page import number

_BREEZE, _REACH = 12.0, 90.0  # kn and degrees: the point of a polar that is quoted


def headline(analysis: str, dataset: xr.Dataset) -> dict[str, str]:
    """Return a result's `figure`, and the `water` that it is for, if that matters."""
    water = water_of(dataset) if analysis == "polar" else _seas(dataset) if analysis == "seastate" else ""
    return {"figure": _FIGURES[analysis](dataset) if analysis in _FIGURES else "", "water": water}


def _seas(dataset: xr.Dataset) -> str:
    if "operability" in dataset:  # the figure is then that of her climate, which the case names
        return ""
    seas = (dataset.isel(sea=index) for index in range(dataset.sizes.get("sea", 0)))
    return "; ".join(
        f"{sea.sea_name.item()} (Hs {_spread(sea.hs, 1)} m, Tp {_spread(sea.tp, 1)} s)" for sea in seas
    )


def _sailed(dataset: xr.Dataset) -> str:
    shares = _spread(100.0 * dataset.factor, 0)
    return f"{shares} % of her predicted speed, from {int(dataset.day_minutes.sum())} minutes"


def _spread(values: xr.DataArray, decimals: int) -> str:
    return " to ".join(dict.fromkeys(number(each, decimals) for each in (values.min(), values.max())))


def _pace(change: float) -> str:
    return f"{abs(change):.1f} s a mile {'slower' if change > 0.0 else 'faster'}"


def _hull(dataset: xr.Dataset) -> str:
    return f"{quantity(dataset.displacement)} on a waterline of {float(dataset.lwl):.2f} m"


def _stability(dataset: xr.Dataset) -> str:
    angles = vanishing_angles(dataset)
    if np.isnan(angles).any():
        return "No vanishing angle was found"
    return f"Vanishing angle {angles.min():.0f}°" + (" at worst" if angles.size > 1 else "")


def _resistance(dataset: xr.Dataset) -> str:
    if "cruising_power" not in dataset:  # a result of release 1.0
        return ""
    return f"Effective power {quantity(dataset.cruising_power)} at {float(dataset.cruising_speed):g} kn"


def _polar(dataset: xr.Dataset) -> str:
    nearest = {"tws": np.abs(dataset.tws.values - _BREEZE), "twa": np.abs(dataset.twa.values - _REACH)}
    speed = dataset.boat_speed.isel({axis: int(distance.argmin()) for axis, distance in nearest.items()})
    figure = "No speed" if np.isnan(speed) else f"{float(speed):.2f} kn"
    return f"{figure} at {float(speed.twa):g}° in {float(speed.tws):g} kn of wind"


def _rao(dataset: xr.Dataset) -> str:
    periods = {name: float(dataset[f"{name}_period"].values.flat[0]) for name in ("roll", "pitch")}
    return "Natural periods: " + ", ".join(
        f"{name} {period:.1f} s" for name, period in periods.items() if np.isfinite(period)
    )


def _seastate(dataset: xr.Dataset) -> str:
    if "operability" in dataset:
        return f"Within the limits {float(dataset.operability.mean()):.0f} % of the time"
    if "vomiting" not in dataset or dataset.vomiting.isnull().all():
        return ""
    return f"Seasick: {_spread(dataset.vomiting, 0)} %, by place and course"


def _keel(dataset: xr.Dataset) -> str:
    if (best := winner(dataset)) is None:
        return "No keel passes"
    change = float(dataset.seconds_a_mile[best] - dataset.seconds_a_mile[0])
    text = f"{keel_names(dataset)[best]}: {_pace(change)}" if best else "Her present keel does best"
    return text + ("" if standing(dataset, best).passed else ", with a caveat")


def _study(dataset: xr.Dataset) -> str:
    """Give the range, and no winner: whether there is one is for the report to say."""
    tally = f"{int((dataset.accepted == 1).sum())} of {dataset.accepted.size} designs accepted"
    stated = (MeasureTable.model_validate(each) for each in json.loads(dataset.attrs["measures"]))
    name = next((f"measure_{each.title}" for each in stated if each.goal), "")
    if name not in dataset or dataset["rank"].isnull().all():
        return tally
    values = dataset[name].where(dataset["rank"].notnull())
    spread = " to ".join(dict.fromkeys(f"{float(each):.4g}" for each in (values.min(), values.max())))
    return f"{capital(dataset[name].long_name)}: {with_unit(spread, dataset[name].units)}; {tally}"


def _compare(dataset: xr.Dataset) -> str:
    changes = zip(dataset.polar_name.values[1:], dataset.mean_time_difference.values[1:, 0], strict=True)
    timed = [f"{name}: {_pace(change)}" for name, change in changes if np.isfinite(change)]
    return f"{'; '.join(timed)}, {dataset.course_name.values[0]}" if timed else ""


_FIGURES: dict[str, Callable[[xr.Dataset], str]] = {
    "hull": _hull,
    "stability": _stability,
    "resistance": _resistance,
    "polar": _polar,
    "sailed": _sailed,
    "rao": _rao,
    "seastate": _seastate,
    "keel": _keel,
    "study": _study,
    "compare": _compare,
}
