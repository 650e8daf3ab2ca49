"""Two or more polars side by side: what `meltemi compare` does, for the command line and the service alike."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.compare.report import report
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.style import figure_bytes
from meltemi.base.units import KNOT
from meltemi.formats.courses import COURSES, mean_seconds_a_mile, seconds_a_mile, standard_winds
from meltemi.formats.polar_table import LEGS, PolarTable
from meltemi.formats.polars import PolarOptions, read_polar
from meltemi.output.dataset import describe
from meltemi.output.netcdf import to_netcdf
from meltemi.output.page import Outputs, render

_SAME_WIND = 1e-6  # kn
# Our assumption: speeds in this ratio, give or take a fifth, are more likely a wrong unit than another yacht.
_UNIT_RATIO, _UNIT_MARGIN = 1.0 / KNOT, 1.2


def compare_files(
    sources: Sequence[Source],
    options: PolarOptions | Sequence[PolarOptions] | None = None,
    winds: Mapping[float, float] | None = None,
) -> Outputs:
    """Read polars in any format, and return their comparison with the first as netCDF, a picture and a page.

    `options` are for all the files, or one for each. `winds` gives each wind speed in knots its share of a course.
    """
    limits.check(len(sources), limits.COMPARED_POLARS, "polars to compare")
    notes = Notes()
    each = options if isinstance(options, Sequence) else [options or PolarOptions()] * len(sources)
    polars = _named(
        [read_polar(source, own, notes) for source, own in zip(sources, each, strict=True)], sources
    )
    dataset = compare(polars, winds, notes)
    page = report(dataset, polars)
    files = {"compare.nc": to_netcdf(dataset), "compare.png": figure_bytes(page.picture)}
    return Outputs(dataset, page, files | {"compare.html": render(page, notes)})


def compare(
    polars: Sequence[PolarTable], winds: Mapping[float, float] | None = None, notes: Notes | None = None
) -> xr.Dataset:
    """Return the polars on one grid, with their differences from the first. Nothing is extrapolated."""
    if len(polars) < 2:
        raise InputError("Give at least two polars to compare.")
    notes = notes or Notes()
    tws, twa = _shared_winds(polars), _shared_angles(polars)
    speed = np.array([polar.speeds(twa, tws) for polar in polars])
    speed = np.where(speed > 0.0, speed, np.nan)
    shares = _shares(polars, winds, tws)
    times = np.array([[seconds_a_mile(polar, course, tws) for course in COURSES] for polar in polars])
    means = np.array([[mean_seconds_a_mile(polar, course, shares) for course in COURSES] for polar in polars])

    variables = {
        "boat_speed": (("polar", "tws", "twa"), speed),
        "speed_difference": (("polar", "tws", "twa"), speed - speed[0]),
        "seconds_a_mile": (("polar", "course", "tws"), times),
        "time_difference": (("polar", "course", "tws"), times - times[0]),
        "mean_seconds_a_mile": (("polar", "course"), means),
        "mean_time_difference": (("polar", "course"), means - means[0]),
        "wind_share": (("wind",), np.array(list(shares.values())) / sum(shares.values())),
    }
    for leg in LEGS:
        angle, vmg = np.array([polar.targets(leg, tws) for polar in polars]).transpose(1, 0, 2)
        variables |= {f"{leg}_angle": (("polar", "tws"), angle), f"{leg}_vmg": (("polar", "tws"), vmg)}
    names = {
        "polar_name": ("polar", [polar.name for polar in polars]),
        "course_name": ("course", list(COURSES)),
    }
    dataset = xr.Dataset(
        variables, {"tws": tws, "twa": twa, "wind": np.array(list(shares), dtype=float), **names}
    )
    _warn(polars, dataset, notes)

    return describe(dataset, "compare", "Comparison of polars", notes)


def _named(polars: Sequence[PolarTable], sources: Sequence[Source]) -> list[PolarTable]:
    """Give each polar the shortest name that tells it from the others: her own, or her file's."""
    paths = [PurePath(source.name) for source in sources]
    choices = (
        [
            path.name if polar.name.startswith(source.name) else polar.name
            for polar, source, path in zip(polars, sources, paths, strict=True)
        ],
        [path.name for path in paths],
        ["/".join(path.parts[-2:]) for path in paths],
        [f"{number}: {path.name}" for number, path in enumerate(paths, 1)],
    )
    names = next(names for names in choices if len(set(names)) == len(names))
    return [replace(polar, name=name) for polar, name in zip(polars, names, strict=True)]


def _sailing_winds(polar: PolarTable) -> FloatArray:
    return np.array([curve.tws for curve in polar.curves if (curve.points[1] > 0.0).any()])


def _shared_winds(polars: Sequence[PolarTable]) -> FloatArray:
    """Return the first polar's wind speeds that all cover, or failing those the others'."""
    winds = [_sailing_winds(polar) for polar in polars]
    for polar, own in zip(polars, winds, strict=True):
        if not own.size:
            raise InputError(f"{polar.name} has no solved point to compare.")
    low, high = max(own[0] for own in winds), min(own[-1] for own in winds)
    if low > high + _SAME_WIND:
        spans = "; ".join(
            f"{polar.name} {own[0]:g} to {own[-1]:g} kn" for polar, own in zip(polars, winds, strict=True)
        )
        raise InputError(f"The polars have no wind speed in common: {spans}.")
    within = [own[(own >= low - _SAME_WIND) & (own <= high + _SAME_WIND)] for own in winds]
    return within[0] if within[0].size > 1 else np.unique(np.round(np.concatenate(within), 6))


def _shared_angles(polars: Sequence[PolarTable]) -> FloatArray:
    """Return the angles of the coarsest polar, so that the finer ones are interpolated and not the other way."""
    grids = []
    for polar in polars:
        counts = Counter(twa for curve in polar.curves for twa in curve.twa[curve.speed > 0.0].tolist())
        most = max(counts.values(), default=0)
        grids.append(sorted(twa for twa, count in counts.items() if 2 * count > most))
    return np.array(min(grids, key=len), dtype=float)


def _shares(
    polars: Sequence[PolarTable], winds: Mapping[float, float] | None, tws: FloatArray
) -> dict[float, float]:
    low = max(_sailing_winds(polar)[0] for polar in polars)
    high = min(_sailing_winds(polar)[-1] for polar in polars)
    if winds is None:
        return standard_winds(sorted({float(low), float(high), *tws.tolist()}))
    for wind, share in winds.items():
        if share != 0.0 and not low - _SAME_WIND <= wind <= high + _SAME_WIND:
            raise InputError(
                f"A wind of {wind:g} kn has a share, but the polars all cover only {low:g} to {high:g} kn."
            )
    return dict(sorted(winds.items()))


def _warn(polars: Sequence[PolarTable], dataset: xr.Dataset, notes: Notes) -> None:
    first, last = dataset.tws.values[[0, -1]]
    speeds = dataset.boat_speed.values
    for polar, speed, times in zip(polars, speeds, dataset.mean_seconds_a_mile.values, strict=True):
        notes.warn(*polar.short_targets(first, last))
        if np.isnan(times).any():
            notes.warn(f"{polar.name} lacks some of the speeds that a course needs, so it has no time there.")
        if (both := ~np.isnan(speed * speeds[0])).any():
            ratio = float(np.median(speed[both] / speeds[0][both]))
            if abs(abs(np.log(ratio)) - np.log(_UNIT_RATIO)) < np.log(_UNIT_MARGIN):
                notes.warn(
                    f"The speeds of {polar.name} are {ratio:.2f} times those of {polars[0].name}. "
                    "If one of them is in m/s, say so with --speed-unit."
                )
