"""The report of `meltemi compare`."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from meltemi.analyses.compare.plots import comparison_figure
from meltemi.base.style import shown_winds
from meltemi.formats.polar_table import PolarTable
from meltemi.output.page import Picture, Report, Section, Table, number, numbers

_MOST_WINDS = 16  # in a table; the netCDF file holds them all
_COURSES = ("windward-leeward", "circular")


def report(dataset: xr.Dataset, polars: Sequence[PolarTable]) -> Report:
    picture, summary = comparison_figure(dataset, polars), _summary(dataset)
    shares = zip(dataset.wind.values, dataset.wind_share.values, strict=True)
    explanation = (
        f"Differences are from {polars[0].name}. Windward-leeward is half dead upwind and half dead downwind; the "
        "circular course has equal distances on every bearing. The shares of the distance in each wind are: "
        f"{', '.join(f'{100.0 * share:.0f} % in {wind:g} kn' for wind, share in shares)}."
    )
    listed = dataset.isel(tws=shown_winds(dataset.tws.values, _MOST_WINDS))
    caption = "The polars in three winds, with their best angles, and the differences from the first."
    sections = [
        Section("Overview", [summary, explanation, Picture(picture, caption)]),
        Section("Courses", [_course(listed, course) for course in _COURSES]),
        Section("Targets", [_targets(listed, "beat"), _targets(listed, "run")]),
        Section("Speeds", [_differences(listed, index) for index in range(1, len(polars))]),
    ]
    return Report("Comparison of polars", sections, picture, summary)


def _summary(dataset: xr.Dataset) -> Table:
    rows = []
    for index, name in enumerate(dataset.polar_name.values):
        polar = dataset.isel(polar=index)
        differences = polar.speed_difference.values[~np.isnan(polar.speed_difference.values)]
        row = [str(name), number(differences.mean(), sign=True) if index and differences.size else ""]
        for course in (_of_course(polar, course) for course in _COURSES):
            row += [
                number(course.mean_seconds_a_mile, 1),
                number(course.mean_time_difference, 1, sign=True) if index else "",
            ]
        rows.append(row)
    header = [
        "Polar",
        "Mean speed difference (kn)",
        "Windward-leeward (s/mile)",
        "Difference",
        "Circular (s/mile)",
        "Difference",
    ]
    return Table(header, rows)


def _course(dataset: xr.Dataset, course: str) -> Table:
    dataset = _of_course(dataset, course)
    rows = []
    for index, name in enumerate(dataset.polar_name.values):
        rows.append([str(name), *numbers(dataset.seconds_a_mile.values[index], 1)])
        if index:
            rows.append(["difference", *numbers(dataset.time_difference.values[index], 1, sign=True)])
    return Table(["Polar", *_winds(dataset)], rows, f"{course.capitalize()} course, seconds a mile")


def _targets(dataset: xr.Dataset, leg: str) -> Table:
    rows = []
    for name, angles, vmgs in zip(
        dataset.polar_name.values, dataset[f"{leg}_angle"].values, dataset[f"{leg}_vmg"].values, strict=True
    ):
        cells = (
            f"{vmg:.2f} at {angle:.0f}°" if vmg > 0.0 else "–"
            for angle, vmg in zip(angles, vmgs, strict=True)
        )
        rows.append([str(name), *cells])
    return Table(["Polar", *_winds(dataset)], rows, f"Best {leg}: VMG in knots, and the true wind angle")


def _differences(dataset: xr.Dataset, index: int) -> Table:
    names = dataset.polar_name.values
    rows = [
        [f"{twa:g}°", *numbers(row, sign=True)]
        for twa, row in zip(dataset.twa.values, dataset.speed_difference.values[index].T, strict=True)
    ]
    return Table(
        ["TWA", *_winds(dataset)], rows, f"Boat speed of {names[index]} less that of {names[0]}, in knots"
    )


def _of_course(dataset: xr.Dataset, course: str) -> xr.Dataset:
    return dataset.isel(course=list(dataset.course_name.values).index(course))


def _winds(dataset: xr.Dataset) -> list[str]:
    return [f"{tws:.3g} kn" for tws in dataset.tws.values]
