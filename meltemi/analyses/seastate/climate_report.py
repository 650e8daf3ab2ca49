"""The part of a sea-state report on a place and its season, or on a forecast."""

import calendar
from dataclasses import dataclass

import numpy as np
import xarray as xr

from meltemi.analyses.seastate.climate_plots import by_month, hour_by_hour, times_of
from meltemi.analyses.seastate.plots import operability_rose
from meltemi.analyses.seastate.words import at_pace, cabins_of, course_text, listed, pace_of, peak
from meltemi.output.page import Block, Picture, Section, Table, Verdict, number, numbers
from seakeeping.criteria import CRITERIA, MEASURES
from seakeeping.operability import GUEST_SICKNESS

_LEAST_DAYS = 20  # of records, for a series to be read as a season
_MONTHS_NAMED = 3
_MOST_HOURS = 32  # rows of the table
_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_FIGURES = (
    *("operability", "time_lost", "cabin_operability", "monthly_operability"),
    *("comfortable_days", "days_lost", "cabin_days", "hourly_use", "hourly_cabin_use"),
)


@dataclass(frozen=True, eq=False)
class _Way:
    """How she is used: at anchor head to wind, or at one pace on any of her headings."""

    label: str
    figures: xr.Dataset  # with the dimension `heading`


def _ways(dataset: xr.Dataset) -> list[_Way]:
    pace, names = pace_of(dataset), [name for name in _FIGURES if name in dataset]
    ways = []
    for index in range(dataset.sizes[pace]):
        if "anchor_operability" in dataset and dataset[pace][index] == 0.0:
            figures = xr.Dataset({name: dataset[f"anchor_{name}"] for name in names}).expand_dims("heading")
            ways.append(_Way("at anchor", figures))
        elif (sailed := dataset["operability"][index].notnull().values).any():
            ways.append(_Way(at_pace(dataset, index), dataset[names].isel({pace: index, "heading": sailed})))
    return ways


def _is_season(dataset: xr.Dataset) -> bool:
    return "month" in dataset.dims and (
        "time" not in dataset.dims or int(dataset["days_recorded"].sum()) >= _LEAST_DAYS
    )


def _best_cabin(dataset: xr.Dataset, ways: list[_Way]) -> int:
    """Return the cabin that is comfortable for longest; among equals, the one that moves least."""
    cabins = cabins_of(dataset)
    time = np.mean([way.figures["cabin_operability"].mean("heading").values[cabins] for way in ways], axis=0)
    felt = dataset["vertical_acceleration_rms"].values[..., cabins].reshape(-1, cabins.size)
    return int(cabins[np.lexsort([np.nanmean(felt, axis=0), -time.round(1)])[0]])


def _costliest(dataset: xr.Dataset, lost: xr.DataArray) -> str:
    """Name the limit that costs most, from losses by limit."""
    return (
        MEASURES[dataset["limit_name"].values[int(lost.values.argmax())]].label
        if lost.max() > 0.0
        else "nothing"
    )


def climate_answer(dataset: xr.Dataset) -> tuple[Verdict, list[Block]]:
    """Return the answer for the place, and the table or picture that goes with it on the first page."""
    if not (ways := _ways(dataset)):
        return Verdict(
            "She can sail none of the headings in the first sea, so the place is not judged.", None
        ), []
    if "cabin_operability" not in dataset:
        return _operability_verdict(dataset), []
    cabin = _best_cabin(dataset, ways)
    name = f"“{dataset['point_name'].values[cabin]}”"
    name += ", the best cabin," if cabins_of(dataset).size > 1 else ""
    means = [way.figures.mean("heading") for way in ways]
    blocks: list[Block] = []
    if _is_season(dataset):
        days = np.array([each["cabin_days"].values[:, cabin] for each in means])
        order = np.argsort(-days.mean(axis=0), kind="stable")
        shown = sorted(order) if order.size <= _MONTHS_NAMED else [order[0], order[-1]]
        asides = ["", "", ""] if order.size <= _MONTHS_NAMED else [", the best month,", ", the worst,"]
        text = ""
        for index, aside in zip(shown, asides, strict=False):
            counts = listed(
                [f"{count:.0f} {way.label}" for count, way in zip(days[:, index], ways, strict=True)]
            )
            counts = counts.replace(" ", " day " if round(days[0, index]) == 1 else " days ", 1)
            subject = "" if text else f" guests in {name} are comfortable all day"
            text += f"In {calendar.month_name[int(dataset['month'][index])]}{aside}{subject} on {counts}. "
        lost = sum(each["days_lost"].sum("month") for each in means)
        blocks.append(_months(dataset, ways, cabin))
    else:
        shares = [
            f"{float(each['cabin_operability'][cabin]):.0f} % {way.label}"
            for each, way in zip(means, ways, strict=True)
        ]
        span = "these hours" if "time" in dataset.dims else "the time"
        text = f"Guests in {name} are comfortable for {listed(shares).replace('%', f'% of {span}', 1)}. "
        lost = sum(each["time_lost"] for each in means)
        if "time" in dataset.dims:
            text += _spells(dataset, ways[0], cabin)
            blocks.append(_hourly_picture(dataset))
    assert isinstance(lost, xr.DataArray)
    if (cause := _costliest(dataset, lost)) != "nothing":
        text += f"The limit that costs most {'days' if _is_season(dataset) else 'time'} is {cause}. "
    if any(way.figures.sizes["heading"] > 1 for way in ways):
        text += "Figures are the mean of her headings" + (
            ", but at anchor she lies to the wind. " if ways[0].label == "at anchor" else ". "
        )
    limits = dict(zip(dataset["limit_name"].values, dataset["limit_value"].values, strict=True))
    if limits == CRITERIA["yacht"]:
        text += "The limits are those of a crew at work; guests may want less motion than that. "
    return Verdict(text.strip(), None), blocks


def _spells(dataset: xr.Dataset, way: _Way, cabin: int) -> str:
    use, times = way.figures["hourly_cabin_use"].isel(point=cabin).mean("heading").values, times_of(dataset)
    easiest, hardest = _hour(times[use.argmin()]), _hour(times[use.argmax()])
    if use.size < 2:
        return ""
    return f"The easiest hour {way.label} is {easiest} UTC, and the hardest {hardest}. "


def _hour(time: np.datetime64) -> str:
    moment = time.astype("datetime64[s]").item()
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def _months(dataset: xr.Dataset, ways: list[_Way], cabin: int) -> Table:
    columns = {"Month": [calendar.month_name[month] for month in dataset["month"].values]}
    lost = sum(way.figures["days_lost"].mean("heading") for way in ways)
    assert isinstance(lost, xr.DataArray)
    columns["Costs most days"] = [_costliest(dataset, each) for each in lost]
    columns["Mean Hs m"] = numbers(dataset["monthly_hs"].values)
    for way in ways:
        days = way.figures["cabin_days"].isel(point=cabin).transpose("month", "heading").values
        columns[f"Days {way.label}"] = [
            f"{each.mean():.0f}" + (f" ({each.min():.0f}–{each.max():.0f})" if np.ptp(each.round()) else "")
            for each in days
        ]
    columns["Days on record"] = numbers(dataset["days_recorded"].values, 0)
    caption = (
        f"Days on which guests in “{dataset['point_name'].values[cabin]}” are comfortable from midnight to midnight. "
        "In brackets: on her worst and her best heading."
    )
    return Table.of_columns(columns, caption, 2)


def _hourly_picture(dataset: xr.Dataset) -> Picture:
    return Picture(
        hour_by_hour(dataset), "Hour by hour: the sea's height over that at which she reaches a limit."
    )


def _operability_verdict(dataset: xr.Dataset) -> Verdict:
    shares = dataset["operability"].values
    best, worst = peak(shares), peak(-shares)
    text = (
        f"She is within all limits {np.nanmean(shares):.0f} % of the time, on the average of her courses: "
        f"{shares[best]:.0f} % {course_text(dataset, best)}, and {shares[worst]:.0f} % {course_text(dataset, worst)}."
    )
    return Verdict(text, None)


def climate_sections(dataset: xr.Dataset) -> list[Section]:
    if not (ways := _ways(dataset)):
        return []
    blocks: list[Block] = []
    if "climate" in dataset.attrs:
        sick = (
            ""
            if "msi" in dataset["limit_name"]
            else f", and no more than {GUEST_SICKNESS:.0f} % of them are seasick in two hours"
        )
        blocks.append(
            f"The seas are those of {dataset.attrs['climate']}. Guests are taken as comfortable when her roll and the "
            f"motion in their cabin are within the limits{sick}. Operability is the share of the time that she is "
            "within all the limits, everywhere aboard."
        )
    caption = "Operability by heading. Surf-riding is not counted against it."
    blocks += [_operability_verdict(dataset), Picture(operability_rose(dataset), caption)]
    if "cabin_operability" in dataset:
        blocks.append(_shares(dataset, ways))
    if _is_season(dataset) and dataset.sizes["month"] > 1:
        blocks.append(Picture(by_month(dataset), "Operability by month and heading, %."))
    if "course_operability" in dataset:
        rows = [
            [at_pace(dataset, index), *numbers(row, 0)]
            for index, row in enumerate(dataset["course_operability"].values)
            if np.isfinite(row).any()
        ]
        blocks.append(Table(["Steering", *_POINTS], rows, "Operability by compass course, %."))
    sections = [Section("At this place", blocks)]
    if "time" in dataset.dims:
        pictures = [_hourly_picture(dataset)] if _is_season(dataset) else []
        sections.append(Section("Hour by hour", [*pictures, _hours(dataset, ways)]))
    return sections


def _shares(dataset: xr.Dataset, ways: list[_Way]) -> Table:
    means = [way.figures.mean("heading") for way in ways]
    rows = [["Within all limits", *(number(each["operability"], 0) for each in means)]]
    for index in cabins_of(dataset):
        label = f"Comfortable in “{dataset['point_name'].values[index]}”"
        rows.append([label, *(number(each["cabin_operability"][index], 0) for each in means)])
    for index, name in enumerate(dataset["limit_name"].values):
        rows.append(
            [
                f"Over the limit on {MEASURES[name].label}",
                *(number(each["time_lost"][index], 0) for each in means),
            ]
        )
    return Table(
        ["Share of the time, %", *(way.label.capitalize() for way in ways)], rows, "The mean of her headings."
    )


def _hours(dataset: xr.Dataset, ways: list[_Way]) -> Table:
    """Tabulate the forecast; where a row stands for several records, by the highest sea among them."""
    times, heights = times_of(dataset), dataset["hourly_hs"].values
    step = -(-times.size // _MOST_HOURS)
    uses = [way.figures["hourly_use"].transpose("time", "heading", "limit").values for way in ways]
    rows: list[list[str | Verdict]] = []
    for start in range(0, times.size, step):
        index = start + int(heights[start : start + step].argmax())
        cells: list[str | Verdict] = []
        for use in (each[index] for each in uses):
            within = use.max(axis=1) <= 1.0
            cause = MEASURES[dataset["limit_name"].values[int(use.max(axis=0).argmax())]].label
            some = f"{cause}, on {(~within).sum()} of {within.size} headings"
            cells.append(
                Verdict("within", True)
                if within.all()
                else Verdict(some, None)
                if within.any()
                else Verdict(cause, False)
            )
        rows.append(
            [_hour(times[index]), *cells, number(heights[index]), number(dataset["hourly_tp"][index], 1)]
        )
    caption = "Whether she is within the limits, or what passes them."
    caption += f" Each row is the highest sea of {step} records." if step > 1 else ""
    return Table(
        ["UTC", *(way.label.capitalize() for way in ways), "Hs m", "Tp s"], rows, caption, 1 + len(ways)
    )
