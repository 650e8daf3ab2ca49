"""The report of `meltemi polar`."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from meltemi.analyses.polar.detail_plots import band_figure, breakdown_figure, trim_figure
from meltemi.analyses.polar.guide import speed_guide
from meltemi.analyses.polar.plots import polar_figure, water_of
from meltemi.analyses.polar.sail_plots import crossovers, sail_sets_figure
from meltemi.analyses.polar.sureness import band_table, sureness
from meltemi.base.style import shown_winds
from meltemi.case.root import Case
from meltemi.formats.courses import seconds_a_mile
from meltemi.formats.polar_table import LEGS, Leg, PolarTable, apparent_wind
from meltemi.model.particulars import particulars
from meltemi.output.labels import listed_with_and
from meltemi.output.page import Block, Picture, Report, Section, Table, Verdict, number, numbers

_MOST_WINDS, _MOST_ANGLES = 16, 61  # in a table; the netCDF file holds them all
_BREEZE = 12.0  # kn
_CAPTION = (
    "Her polar and her best angles. Where the likely bands of two winds would overlap, one is left out."
)
_REASONS = {
    "cannot_sail_this_close": "She cannot sail this close to the wind",
    "overpowered": "She is overpowered, even reefed",
    "sails_do_not_draw": "None of her sails draws",
    "rudder_cannot_hold_her": "The rudder cannot hold her",
    "not_converged": "The solver found no balance, though there may be one",
}


def report(dataset: xr.Dataset, case: Case) -> Report:
    whole, dataset = dataset, dataset.sortby(["tws", "twa"])
    polar = PolarTable.from_dataset(dataset, "starboard", case.name)
    picture = polar_figure(dataset, polar)
    listed = dataset.isel(tws=shown_winds(polar.tws, _MOST_WINDS))
    sections = [
        Section("The answer", [_verdict(dataset), *sureness(dataset), Picture(picture, _CAPTION)]),
        Section(
            "Targets",
            [
                _targets(listed, "beat"),
                _targets(listed, "run"),
                *_in_the_rating_sea(listed),
                _courses(polar.at_winds(listed.tws)),
            ],
        ),
        Section("Speeds", [_speeds(listed), *band_table(listed), *_flagged(dataset)]),
    ]
    if (dataset.status == 0).any():
        sections += [
            speed_guide(listed),
            _trim(dataset),
            *_sails(dataset, listed, polar),
            _resistance(dataset),
        ]
    if "flat_boat_speed" in dataset:
        from meltemi.analyses.polar import seaway_report as seaway

        sections += seaway.sections(whole, case)
    return Report(
        f"{case.name}: polar {water_of(dataset)}",
        sections,
        picture,
        _summary(dataset.isel(tws=shown_winds(polar.tws))),
        particulars=particulars(case, sailing=True),
    )


def _verdict(dataset: xr.Dataset) -> Verdict:
    solved, total = int((dataset.status == 0).sum()), dataset.status.size
    if not solved:
        return Verdict("She cannot sail at any of these points. The reasons are listed under Speeds.", False)
    best = dataset.isel(dataset.boat_speed.argmax(...))
    speed, twa, tws = float(best.boat_speed), float(best.twa), float(best.tws)
    text = f"{_in_a_breeze(dataset)}Her best speed is {speed:.1f} kn, at {twa:g}° in {tws:g} kn of wind."
    if solved == total:
        return Verdict(text, True)
    failed = _meanings(dataset.status) == "not_converged"
    text += f" Of {total} points, {total - solved} have no speed; the reasons are listed under Speeds."
    return Verdict(text, None if failed.any() else True)


def _in_a_breeze(dataset: xr.Dataset) -> str:
    """Return a sentence on her beat, reach and run in the wind that is nearest a moderate one."""
    wind = dataset.isel(tws=int(np.abs(dataset.tws.values - _BREEZE).argmin()))
    reach = wind.isel(twa=int(np.abs(wind.twa.values - 90.0).argmin()))
    legs = [
        f"{float(speed):.1f} kn {name} at {float(angle):.0f}°"
        for name, speed, angle in (
            ("beating", wind.beat_speed, wind.beat_angle),
            ("reaching", reach.boat_speed.where(abs(reach.twa - 90.0) <= 30.0), reach.twa),
            ("running", wind.run_speed, wind.run_angle),
        )
        if np.isfinite(speed)
    ]
    return f"In {float(wind.tws):g} kn of wind she makes {listed_with_and(legs)}. " if legs else ""


def _summary(dataset: xr.Dataset) -> Table:
    fastest = dataset.boat_speed.max("twa").values
    angle = dataset.twa.values[dataset.boat_speed.fillna(0.0).values.argmax(axis=1)]
    columns = {
        "Wind kn": _winds(dataset),
        "Beat °": numbers(dataset.beat_angle.values, 1),
        "Beat kn": numbers(dataset.beat_speed.values),
        "VMG up": numbers(dataset.beat_vmg.values),
        "Heel °": numbers(dataset.beat_heel.values, 1),
        "Run °": numbers(dataset.run_angle.values, 1),
        "VMG down": numbers(dataset.run_vmg.values),
        "Best kn": numbers(fastest),
        "at °": numbers(np.where(np.isnan(fastest), np.nan, angle), 0),
    }
    return Table.of_columns(columns, " ".join(sureness(dataset)[:1]), text_columns=0)


def _targets(dataset: xr.Dataset, leg: Leg) -> Table:
    angle, speed = dataset[f"{leg}_angle"].values, dataset[f"{leg}_speed"].values
    aws, awa = apparent_wind(dataset.tws.values, angle, speed)
    names = dataset.sails_name.values
    columns = {
        "Wind (kn)": _winds(dataset),
        "Sails": [
            str(names[int(index)]) if index >= 0 else "–" for index in dataset[f"{leg}_sail_set"].values
        ],
        "TWA (°)": numbers(angle, 1),
        "Speed (kn)": numbers(speed),
        "VMG (kn)": numbers(dataset[f"{leg}_vmg"].values),
        "AWA (°)": numbers(awa, 0),
        "AWS (kn)": numbers(aws, 1),
        "Heel (°)": numbers(dataset[f"{leg}_heel"].values, 1),
        "Leeway (°)": numbers(dataset[f"{leg}_leeway"].values, 1),
        "Flat": numbers(dataset[f"{leg}_flat"].values),
        "Reef": numbers(dataset[f"{leg}_reef"].values),
    }
    return Table.of_columns(
        columns, f"Best {leg}. Apparent wind is level, at 10 m, and measured from the track.", 2
    )


def _in_the_rating_sea(dataset: xr.Dataset) -> list[Table]:
    if "rating_sea_beat_vmg" not in dataset:
        return []
    columns = {"Wind (kn)": _winds(dataset)}
    for leg in LEGS:
        for name, title, decimals in (
            ("angle", "TWA (°)", 0),
            ("speed", "speed (kn)", 2),
            ("vmg", "VMG (kn)", 2),
        ):
            columns[f"{leg.capitalize()} {title}"] = numbers(
                dataset[f"rating_sea_{leg}_{name}"].values, decimals
            )
    caption = "Her targets in the ordinary sea that a rating assumes: small waves that grow with the wind."
    return [Table.of_columns(columns, caption, 0)]


def _courses(polar: PolarTable) -> Table:
    rows = [
        ["Windward-leeward", *numbers(seconds_a_mile(polar, "windward-leeward"), 0)],
        ["Circular", *numbers(seconds_a_mile(polar, "circular"), 0)],
    ]
    return Table(["Course", *(f"{tws:g} kn" for tws in polar.tws)], rows, "Seconds a mile")


def _speeds(dataset: xr.Dataset) -> Table:
    dataset = dataset.isel(twa=slice(None, None, -(-dataset.sizes["twa"] // _MOST_ANGLES)))
    rows: list[Sequence[str | Verdict]] = []
    for twa, speeds, flags in zip(
        dataset.twa.values, dataset.boat_speed.values.T, _meanings(dataset.status).T, strict=True
    ):
        cells = zip(numbers(speeds), flags, strict=True)
        texts = (Verdict("failed", False) if flag == "not_converged" else text for text, flag in cells)
        rows.append([f"{twa:g}°", *texts])
    return Table(
        ["TWA", *(f"{tws} kn" for tws in _winds(dataset))],
        rows,
        "Boat speed in knots, with the fastest sails",
    )


def _flagged(dataset: xr.Dataset) -> list[Block]:
    meanings, twa = _meanings(dataset.status), dataset.twa.values
    rows = []
    for meaning in np.unique(meanings[dataset.status.values != 0]):
        winds_by_angles: dict[str, list[str]] = {}
        for tws, flags in zip(_winds(dataset), meanings, strict=True):
            if (found := np.flatnonzero(flags == meaning)).size:
                runs = np.split(found, np.flatnonzero(np.diff(found) > 1) + 1)
                spans = (
                    f"{twa[run[0]]:g}°" + (f" to {twa[run[-1]]:g}°" if run.size > 1 else "") for run in runs
                )
                winds_by_angles.setdefault(", ".join(spans), []).append(tws)
        reason = _REASONS.get(meaning, meaning.replace("_", " ").capitalize())
        rows += [[reason, ", ".join(winds), angles] for angles, winds in winds_by_angles.items()]
    return [Table(["Why", "Wind (kn)", "Angles"], rows, "Points without a speed", 3)] if rows else []


def _trim(dataset: xr.Dataset) -> Section:
    caption = (
        "Her state at the best speed. Flat is the share of the sails' greatest lift that is used. Reef scales their "
        "height, so the area goes as its square. Steps are changes of sails."
    )
    return Section("Heel and trim", [Picture(partial(trim_figure, dataset), caption)])


def _sails(dataset: xr.Dataset, listed: xr.Dataset, polar: PolarTable) -> list[Section]:
    if dataset.sizes["sails"] < 2:
        return []
    names = dataset.sails_name.values
    changes: dict[tuple[int, int], dict[int, list[str]]] = {}
    for wind, row in enumerate(crossovers(listed)):
        for each in row:
            changes.setdefault((each.before, each.after), {}).setdefault(wind, []).append(f"{each.twa:.0f}°")
    rows = [
        [
            str(names[before]),
            str(names[after]),
            *(", ".join(at.get(wind, "–")) for wind in range(listed.tws.size)),
        ]
        for (before, after), at in sorted(changes.items())
    ]
    blocks: list[Block] = [
        Picture(partial(sail_sets_figure, dataset, polar), "Her polar with each set of sails alone.")
    ]
    if rows:
        header = ["From", "To", *(f"{tws} kn" for tws in _winds(listed))]
        blocks.append(
            Table(header, rows, "Crossovers: the true wind angle at which to change as she bears away", 2)
        )
    return [Section("Sails", blocks)]


def _resistance(dataset: xr.Dataset) -> Section:
    caption = "Where the resistance comes from. Above each bar is her speed in knots."
    blocks: list[Block] = [Picture(partial(breakdown_figure, dataset), caption)]
    if "boat_speed_low" in dataset:
        low, high = (
            100.0 * float((dataset[f"boat_speed_{end}"] / dataset.boat_speed - 1.0).mean())
            for end in ("low", "high")
        )
        methods = dataset.boat_speed_low.attrs.get("methods", "").replace("-", " ").title()
        blocks += [
            f"This band spans her speeds by these resistance methods: {methods}. "
            f"On average it runs from {number(low, 1, sign=True)} % to {number(high, 1, sign=True)} % of her speed. "
            "It shows how far the methods disagree, and is not a bound on the error: all of them share one model of "
            "the sails.",
            Picture(partial(band_figure, dataset), "Her speed, within the spread of the resistance methods."),
        ]
    return Section("Resistance", blocks)


def _meanings(status: xr.DataArray) -> NDArray[np.str_]:
    values = np.atleast_1d(status.attrs["flag_values"])
    words = np.array(status.attrs["flag_meanings"].split())
    return words[(status.values[..., None] == values).argmax(axis=-1)]


def _winds(dataset: xr.Dataset) -> list[str]:
    return [f"{tws:g}" for tws in dataset.tws.values]
