"""The sea-state report: the verdict for an owner first, then the figures behind it."""

from collections import defaultdict
from dataclasses import replace
from functools import partial

import numpy as np
import xarray as xr

from hullgen.water import GRAVITY
from meltemi.analyses.seastate.anchor_report import anchor_section, anchor_verdict
from meltemi.analyses.seastate.climate_report import climate_answer, climate_sections
from meltemi.analyses.seastate.plots import against_heading, sea_figures, verdict_roses
from meltemi.analyses.seastate.verdict import sea_verdict
from meltemi.analyses.seastate.words import figure_text, pace_label, pace_of, peak, ranges
from meltemi.base.style import evenly
from meltemi.case.root import Case
from meltemi.output.figures import figure_table
from meltemi.output.page import Block, Bullets, Picture, Report, Section, Table, Verdict, number, numbers
from seakeeping.criteria import MEASURES, PEOPLE, STANDING
from seakeeping.statistics import SeaStatus

_MOST_SEAS, _MOST_SPEEDS, _MOST_HEADINGS = 12, 6, 13  # on the page; seastate.nc has all
_RESTS_ON = (
    *("displacement", "gm", "roll_gyradius", "pitch_gyradius", "yaw_gyradius", "water_depth"),
    *("roll_period", "pitch_period", "heave_period", "deck_edge_angle", "flooding_angle"),
)


def report(dataset: xr.Dataset, case: Case) -> Report:
    pace = pace_of(dataset)
    seas = [dataset.isel(sea=index) for index in range(dataset.sizes["sea"])]
    shown = dataset.isel({"sea": slice(_MOST_SEAS), pace: evenly(dataset.sizes[pace], _MOST_SPEEDS)})
    title = f"{case.name}: motions and comfort at sea"
    roses, summary = verdict_roses(shown, title), _summary(shown)
    rings = "wind speed, under sail" if pace == "tws" else "boat speed, upright and without sails"
    caption = (
        "Where the limits are exceeded. Her bow points up the page, the angle is where the waves come from, and "
        f"each ring is a {rings}."
    )
    in_seas: list[Block] = [*map(sea_verdict, seas)]
    if "fitting" in dataset.dims:
        in_seas.append(anchor_verdict(dataset))
    in_seas += [Picture(roses, caption), summary]
    if shown["status"].size < dataset["status"].size:
        in_seas.append("The pictures and tables show some of the seas and speeds. All are in seastate.nc.")
    sections = [Section("Verdict", in_seas)]
    if "operability" in dataset:
        answer, beside = climate_answer(shown)
        sections = [
            Section("Verdict", [answer, *beside]),
            *climate_sections(shown),
            Section("In single seas", in_seas),
        ]
        summary = replace(summary, caption=f"{answer}\n{summary.caption}")
    if "fitting" in dataset.dims:
        sections.append(anchor_section(shown))
    if "gm" in dataset:
        caption = "The natural periods are undamped, upright and at rest."
        caption += (
            "" if "flooding_angle" in dataset else " No openings are given, so she is taken as watertight."
        )
        sections.append(Section("What this rests on", [figure_table(dataset, _RESTS_ON, caption, columns=2)]))
    sections += [_details(shown.isel(sea=index)) for index in range(shown.sizes["sea"])]
    sections.append(_how_to_read(dataset))
    return Report(title, sections, roses, summary)


def _unbroken(text: str) -> str:
    """Keep a cell on one line when the page is printed."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _summary(dataset: xr.Dataset) -> Table:
    pace, headings = pace_of(dataset), dataset["heading"].values
    columns: dict[str, list[str | Verdict]] = defaultdict(list)
    figures: dict[str, list[str | Verdict]] = defaultdict(list)
    for index, ring in np.ndindex(dataset.sizes["sea"], dataset.sizes[pace]):
        row = dataset.isel({"sea": index, pace: ring})
        used, status = row["utilisation"].values, row["status"].values
        judged, worst, lowest = np.isfinite(used), "–", np.nan
        if judged.any():
            limit = int(row["limit_utilisation"].values[judged].max(axis=0).argmax())
            worst, lowest = (
                MEASURES[row["limit_name"].values[limit]].label,
                row["limiting_hs"].values[judged].min(),
            )
        passed = (used[judged] <= 1.0).all() or None if (used <= 1.0).any() else False
        columns["Sea"].append(row["sea_name"].item())
        columns["Wind kn" if pace == "tws" else "Speed kn"].append(f"{float(row[pace]):g}")
        columns["Headings within limits"].append(Verdict(ranges(headings, used <= 1.0), passed and True))
        columns["Avoid"].append(ranges(headings, used > 1.0))
        columns["Worst"].append(worst)
        if (dataset["status"] == SeaStatus.SURF_RIDING).any():
            columns["May surf"].append(ranges(headings, status == SeaStatus.SURF_RIDING))
        if dataset["utilisation"].isnull().any():
            columns["Not judged"].append(ranges(headings, ~judged))
        for label, figure in zip(("Hs m", "Limiting Hs m"), numbers([row["hs"], lowest]), strict=True):
            figures[label].append(figure)
        if "speed_loss" in row:
            figures["Most lost kn"].append(number(row["speed_loss"].max(), 1))
    caption = "Headings are the waves': 180° is from ahead. The limiting height is that of the worst, at this period."
    return Table.of_columns(columns | figures, caption, len(columns))


def _details(sea: xr.Dataset) -> Section:
    title = f"In “{sea['sea_name'].item()}”: {sea_figures(sea)}"
    if sea["utilisation"].isnull().all():
        return Section(title, ["She can sail none of the headings."])
    source = (
        [f"From {sea['sea_source'].item()}."]
        if "sea_source" in sea.coords and sea["sea_source"].item()
        else []
    )
    caption = "Accelerations, seasickness and slams are those of the worst place; bending, of the worst cut."
    return Section(
        title,
        [*source, _limits(sea), _places(sea), _courses(sea), Picture(partial(against_heading, sea), caption)],
    )


def _limits(sea: xr.Dataset) -> Table:
    rows: list[list[str | Verdict]] = []
    limits = zip(sea["limit_name"].values, sea["limit_value"].values, strict=True)
    for index, (name, allowed) in enumerate(limits):
        used = sea["limit_utilisation"].values[..., index]
        worst, count = peak(used), int((used > 1.0).sum())
        verdict = Verdict(f"over on {count} of {np.isfinite(used).sum()}" if count else "within", not count)
        where = f"{pace_label(sea, float(sea[pace_of(sea)][worst[0]]))}, {float(sea['heading'][worst[1]]):g}°"
        figures = [_unbroken(figure_text(name, value)) for value in (allowed, used[worst] * allowed)]
        rows.append([MEASURES[name].label.capitalize().replace("iso", "ISO"), where, *figures, verdict])
    return Table(
        ["Limit on", "Worst course", "Limit", "Worst figure", "Courses"],
        rows,
        "Motions and accelerations are RMS.",
        2,
    )


def _places(sea: xr.Dataset) -> Table:
    hours = f"{float(sea['duration']):g} h"
    people, standing = sea["point_kind"].isin(PEOPLE), sea["point_kind"].isin(STANDING)
    columns = {
        "Vertical RMS g": (sea["vertical_acceleration_rms"] / GRAVITY, 3),
        f"Greatest in {hours} g": (sea["vertical_acceleration_greatest"] / GRAVITY, 2),
        "Sideways RMS g": (sea["lateral_acceleration_rms"] / GRAVITY, 3),
        "Seasick in 2 h %": (sea["msi"].where(people), 0),
        f"ISO 2631, {hours} %": (sea["vomiting"].where(people), 0),
        "Footing lost a minute": (sea["interruptions"].where(standing), 1),
        "Wettings an hour": (sea["wettings"], 0),
        "Slams an hour": (sea["slams"], 0),
    }
    worst = [
        (values.max([pace_of(sea), "heading"]).values, decimals) for values, decimals in columns.values()
    ]
    rows = [
        [name, *(number(values[index], decimals) for values, decimals in worst)]
        for index, name in enumerate(sea["point_name"].values)
    ]
    return Table(["Place", *columns], rows, "At each place aboard, on the worst of the courses judged.")


def _courses(sea: xr.Dataset) -> Table:
    pace = pace_of(sea)
    headings = sea["heading"].values
    round_ones = np.flatnonzero(headings % 45.0 == 0.0)
    chosen = round_ones if round_ones.size >= 5 else evenly(headings.size, _MOST_HEADINGS)
    sailing = (
        {"twa": ("TWA°", 0), "boat_speed": ("Speed kn", 1), "heel": ("Heel°", 0)} if pace == "tws" else {}
    )
    engine = {"speed_loss": ("Speed lost kn", 1)} if "speed_loss" in sea else {}
    columns = (
        sailing
        | engine
        | {
            "roll_significant": ("Roll sig.°", 1),
            "roll_greatest": ("Roll greatest°", 1),
            "pitch_significant": ("Pitch sig.°", 1),
            "heave_significant": ("Heave sig.\N{NO-BREAK SPACE}m", 2),
            "limiting_hs": ("Limiting Hs m", 2),
        }
    )
    rows: list[list[str | Verdict]] = []
    names = (*columns, "status", "steepest_hs", "utilisation", "limit_utilisation")
    grids = {
        name: sea[name].broadcast_like(sea["status"]).transpose(pace, "heading", ...).values for name in names
    }
    for ring, speed in enumerate(sea[pace].values):
        for index in chosen:
            course = {name: values[ring, index] for name, values in grids.items()}
            if course["status"] != SeaStatus.CANNOT_SAIL:
                figures = [number(course[name], decimals) for name, (_, decimals) in columns.items()]
                if course["limiting_hs"] > 0.999 * course["steepest_hs"]:
                    figures[-1] = f">{figures[-1]}"
                rows.append(
                    [
                        f"{speed:g}",
                        f"{headings[index]:g}°",
                        _state(course, sea["limit_name"].values),
                        *figures,
                    ]
                )
    header = [
        "Wind kn" if pace == "tws" else "Speed kn",
        "Heading",
        "Exceeded",
        *(label for label, _ in columns.values()),
    ]
    caption = (
        "Amplitudes, to one side. * marks rough figures: she keeps pace with many of the waves. "
        "× marks where she may surf. > marks the steepest sea of this period, in which no limit is yet reached."
    )
    if engine:
        caption += (
            " Speed lost is how much faster the same power would drive her in flat water, wind left out."
        )
    return Table(header, rows, caption, text_columns=3)


def _state(course: dict[str, np.ndarray], limits: np.ndarray) -> Verdict:
    if course["status"] == SeaStatus.FAILED:
        return Verdict("failed", None)
    marks: dict[int, str] = {SeaStatus.KEEPS_PACE_WITH_WAVES: "*", SeaStatus.SURF_RIDING: " ×"}
    mark = marks.get(int(course["status"]), "")
    if course["utilisation"] <= 1.0:
        return Verdict(f"nothing{mark}", True)
    name = limits[course["limit_utilisation"].argmax()]
    return Verdict(_unbroken(f"{MEASURES[name].label}{mark}"), False)


def _how_to_read(dataset: xr.Dataset) -> Section:
    items = [
        "Hs is the significant wave height, about what an observer would call the height of the sea. Single waves "
        "reach nearly twice that. Tp is the period of the waves with most energy. Where a swell runs too, Hs "
        "includes it, but Tp and the headings are those of the main waves.",
        "RMS is the typical size of a motion. The significant amplitude is twice the RMS. The greatest is the "
        f"likeliest largest in {float(dataset['duration']):g} hours, and is exceeded about two times in three.",
        "The limits are about comfort and work aboard. They say nothing of capsizing or of the hull's strength.",
        "A slam is counted whenever the bottom comes out and meets the water faster than a threshold set for "
        "ships. On a small yacht most of these are light knocks. A higher slamming speed counts only the hard ones.",
        "Seasickness is for people who are not used to the sea. Those who live aboard fare much better.",
        "The theory is linear, for waves that do not break and, under way, for deep water. Roll, slamming and "
        "water on deck are the least certain figures: use them to compare courses and designs.",
    ]
    if pace_of(dataset) == "tws":
        items.append(
            "Speed and heel are those of her polar in each sea, and are kept while the limiting height is sought."
        )
    return Section("How to read this", [Bullets(items)])
