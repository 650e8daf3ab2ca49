"""The one figure by which the page lists a finished job."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from meltemi.analyses.keel.verdict import keel_names, standing, winner
from meltemi.analyses.polar.plots import water_of
from meltemi.analyses.seastate.plots import sea_figures
from meltemi.output.figures import quantity

_BREEZE, _REACH = 12.0, 90.0  # kn and degrees: the point of a polar that is quoted
_CRUISING_FROUDE = 0.3  # our assumption


def headline(analysis: str, dataset: xr.Dataset) -> dict[str, str]:
    """Return a result's `figure`, and the `water` that it is for, if that matters."""
    water = water_of(dataset) if analysis == "polar" else _seas(dataset) if analysis == "seastate" else ""
    return {"figure": _FIGURES[analysis](dataset) if analysis in _FIGURES else "", "water": water}


def _seas(dataset: xr.Dataset) -> str:
    seas = (dataset.isel(sea=index) for index in range(dataset.sizes.get("sea", 0)))
    return "; ".join(f"{sea.sea_name.item()} ({sea_figures(sea)})" for sea in seas)


def _sailed(dataset: xr.Dataset) -> str:
    low, high = 100.0 * float(dataset.factor.min()), 100.0 * float(dataset.factor.max())
    return f"{_spread(low, high, 0)} % of her predicted speed, from {int(dataset.day_minutes.sum())} minutes"


def _spread(low: float, high: float, decimals: int) -> str:
    return " to ".join(dict.fromkeys(f"{each:.{decimals}f}" for each in (low, high)))


def _hull(dataset: xr.Dataset) -> str:
    return f"{quantity(dataset.displacement)} on a waterline of {float(dataset.lwl):.2f} m"


def _stability(dataset: xr.Dataset) -> str:
    angles = dataset.condition_vanishing_angle
    return f"Vanishing angle {float(angles.min()):.0f}°" + (" at worst" if angles.size > 1 else "")


def _resistance(dataset: xr.Dataset) -> str:
    point = dataset.isel(speed=int(np.abs(dataset.froude.values - _CRUISING_FROUDE).argmin()))
    powers = point.effective_power.values[np.isfinite(point.effective_power.values)]
    if not powers.size:
        return ""
    spread = _spread(powers.min(), powers.max(), 1)
    return f"Effective power {spread} kW at {float(point.speed):.1f} kn"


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
    least, most = float(dataset.vomiting.min()), float(dataset.vomiting.max())
    return f"Seasick: {_spread(least, most, 0)} %, by place and course"


def _keel(dataset: xr.Dataset) -> str:
    if (best := winner(dataset)) is None:
        return "No keel passes"
    change = float(dataset.seconds_a_mile[best] - dataset.seconds_a_mile[0])
    pace = f"{abs(change):.1f} s a mile {'slower' if change > 0.0 else 'faster'}"
    text = f"{keel_names(dataset)[best]}: {pace}" if best else "Her present keel does best"
    return text + ("" if standing(dataset, best).passed else ", with a caveat")


def _study(dataset: xr.Dataset) -> str:
    return f"{int((dataset.accepted == 1).sum())} of {dataset.accepted.size} designs accepted"


def _compare(dataset: xr.Dataset) -> str:
    changes = zip(dataset.polar_name.values[1:], dataset.mean_time_difference.values[1:, 0], strict=True)
    timed = [f"{name}: {change:+.1f} s a mile" for name, change in changes if np.isfinite(change)]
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
