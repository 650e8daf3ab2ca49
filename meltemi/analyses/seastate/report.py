"""The sea-state report: the verdict for an owner first, then the figures behind it."""

import numpy as np
import xarray as xr

from hullgen.arrays import BoolArray, FloatArray
from hullgen.water import GRAVITY
from meltemi.analyses.seastate.plots import (
    against_heading,
    operability_rose,
    pace_label,
    pace_of,
    sea_figures,
    verdict_roses,
)
from meltemi.analyses.seastate.verdict import figure_text, judged_use, operability_verdict, peak, sea_verdict
from meltemi.base.style import evenly
from meltemi.case.root import Case
from meltemi.output.page import Block, Bullets, Picture, Report, Section, Table, Verdict, number, numbers
from seakeeping.criteria import MEASURES, PEOPLE, STANDING
from seakeeping.statistics import SeaStatus

_MOST_SEAS, _MOST_SPEEDS, _MOST_HEADINGS = 12, 6, 13  # on the page; seastate.nc has all


def report(dataset: xr.Dataset, case: Case) -> Report:
    pace = pace_of(dataset)
    seas = [dataset.isel(sea=index) for index in range(dataset.sizes["sea"])]
    shown = dataset.isel({"sea": slice(_MOST_SEAS), pace: evenly(dataset.sizes[pace], _MOST_SPEEDS)})
    title = f"{case.name}: motions and comfort at sea"
    roses, summary = verdict_roses(shown, title), _summary(shown)
    rings = "wind speed, under sail" if pace == "tws" else "boat speed, upright and without sails"
    opening: list[Block] = [
        *map(sea_verdict, seas),
        Picture(
            roses,
            f"Where the limits are exceeded. Her bow points up the page, the angle is where the waves "
            f"come from, and each ring is a {rings}.",
        ),
        summary,
    ]
    if shown["status"].size < dataset["status"].size:
        opening.append("The pictures and tables show some of the seas and speeds. All are in seastate.nc.")
    sections = [Section("Verdict", opening)]
    if "operability" in dataset:
        sections.append(_operability(shown))
    sections += [_details(shown.isel(sea=index)) for index in range(shown.sizes["sea"])]
    sections.append(_how_to_read(dataset))
    return Report(title, sections, roses, summary)


def _unbroken(text: str) -> str:
    """Keep a cell on one line when the page is printed."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _ranges(headings: FloatArray, chosen: BoolArray) -> str:
    """Return runs of neighbouring headings, such as 0–45°, 150–180°."""
    if chosen.all() or not chosen.any():
        return "all" if chosen.any() else "none"
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    return ", ".join(
        "–".join(dict.fromkeys(f"{headings[i]:g}" for i in (start, end - 1))) + "°" for start, end in edges
    )


def _summary(dataset: xr.Dataset) -> Table:
    pace, rows = pace_of(dataset), []
    for index in range(dataset.sizes["sea"]):
        sea = dataset.isel(sea=index)
        for ring, used in enumerate(judged_use(sea)):
            row, judged = sea.isel({pace: ring}), np.isfinite(used)
            passed = bool((used[judged] <= 1.0).all()) if judged.any() else None
            worst, lowest = "–", np.nan
            if judged.any():
                limit = int(row["limit_utilisation"].values[judged].max(axis=0).argmax())
                worst = MEASURES[row["limit_name"].values[limit]].label
                lowest = row["limiting_hs"].values[judged].min()
            within = Verdict(
                _ranges(sea["heading"].values, used <= 1.0),
                passed or (False if not (used <= 1.0).any() else None),
            )
            heights = numbers([row["hs"], lowest])
            rows.append([sea["sea_name"].item(), f"{float(row[pace]):g}", within, worst, *heights])
    header = [
        "Sea",
        "Wind kn" if pace == "tws" else "Speed kn",
        "Headings within limits",
        "Worst",
        "Hs m",
        "Limiting Hs m",
    ]
    return Table(
        header,
        rows,
        "The limiting height is that of the worst heading, at this sea's period.",
        text_columns=4,
    )


def _details(sea: xr.Dataset) -> Section:
    title, used = f"In “{sea['sea_name'].item()}”: {sea_figures(sea)}", judged_use(sea)
    blocks: list[Block] = []
    if np.isfinite(used).any():
        judged = sea.assign(
            {name: sea[name].where(sea["status"] < SeaStatus.SURF_RIDING) for name in _aboard(sea)}
        )
        blocks += [_limits(judged), _places(judged)]
    if sea["utilisation"].notnull().any():
        caption = (
            "Accelerations, seasickness and slams are those of the worst place; bending, of the worst cut."
        )
        blocks += [_courses(sea), Picture(against_heading(sea), caption)]
    return Section(title, blocks or ["She can sail none of the headings."])


def _aboard(sea: xr.Dataset) -> list[str]:
    return [str(name) for name, each in sea.data_vars.items() if {"point", "limit"} & set(each.dims)]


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
    columns = sailing | {
        "roll_significant": ("Roll sig.°", 1),
        "roll_greatest": ("Roll greatest°", 1),
        "pitch_significant": ("Pitch sig.°", 1),
        "heave_significant": ("Heave sig.\N{NO-BREAK SPACE}m", 2),
        "limiting_hs": ("Limiting Hs m", 2),
    }
    rows: list[list[str | Verdict]] = []
    for ring in range(sea.sizes[pace]):
        for index in chosen:
            course = sea.isel({pace: ring, "heading": index})
            if course["status"] != SeaStatus.CANNOT_SAIL:
                figures = [number(course[name], decimals) for name, (_, decimals) in columns.items()]
                if course["limiting_hs"] > 0.999 * course["steepest_hs"]:
                    figures[-1] = f">{figures[-1]}"
                rows.append([f"{float(course[pace]):g}", f"{headings[index]:g}°", _state(course), *figures])
    header = [
        "Wind kn" if pace == "tws" else "Speed kn",
        "Heading",
        "Exceeded",
        *(label for label, _ in columns.values()),
    ]
    caption = (
        "Amplitudes, to one side. * marks rough figures: she keeps pace with many of the waves. "
        "> marks the steepest sea of this period, in which no limit is yet reached."
    )
    return Table(header, rows, caption, text_columns=3)


def _state(course: xr.Dataset) -> Verdict:
    if course["status"] >= SeaStatus.SURF_RIDING:
        return Verdict("surfing" if course["status"] == SeaStatus.SURF_RIDING else "failed", None)
    mark = "*" if course["status"] == SeaStatus.KEEPS_PACE_WITH_WAVES else ""
    if course["utilisation"] <= 1.0:
        return Verdict(f"nothing{mark}", True)
    name = course["limit_name"].values[int(course["limit_utilisation"].values.argmax())]
    return Verdict(f"{MEASURES[name].label}{mark}", False)


def _operability(dataset: xr.Dataset) -> Section:
    shares = dataset["operability"].values
    if not np.isfinite(shares).any():
        return Section("Over the scatter table", ["She can sail none of the headings in the first sea."])
    caption = "Operability by course. Surf-riding is not counted against it."
    return Section(
        "Over the scatter table", [operability_verdict(dataset), Picture(operability_rose(dataset), caption)]
    )


def _how_to_read(dataset: xr.Dataset) -> Section:
    items = [
        "Hs is the significant wave height, about what an observer would call the height of the sea. Single waves "
        "reach nearly twice that. Tp is the period of the waves with most energy. Where a swell runs too, Hs "
        "includes it, but Tp and the headings are those of the main waves.",
        "RMS is the typical size of a motion. The significant amplitude is twice the RMS. The greatest is the "
        f"likeliest largest in {float(dataset['duration']):g} hours, and is exceeded about two times in three.",
        "The limits are about comfort and work aboard. They say nothing of capsizing or of the hull's strength.",
        "A slam is counted whenever the bottom comes out and meets the water faster than a threshold set for "
        "ships. On a small yacht most of these are light knocks. To judge the hard ones, set seastate.slamming_speed.",
        "Seasickness is for people who are not used to the sea. Those who live aboard fare much better.",
        "The theory is linear, for deep water and waves that do not break. Roll, slamming and water on deck are "
        "the least certain figures: use them to compare courses and designs.",
    ]
    if pace_of(dataset) == "tws":
        items.append(
            "Speed and heel are those of her polar in each sea, and are kept while the limiting height is sought."
        )
    return Section("How to read this", [Bullets(items)])
