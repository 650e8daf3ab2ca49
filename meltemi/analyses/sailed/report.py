"""The report of how she sails: the answer, her instruments, where she loses, and what it all rests on."""

from itertools import pairwise

import numpy as np
import xarray as xr

from meltemi.analyses.sailed.cautions import FEW_MINUTES, USES
from meltemi.analyses.sailed.instruments import instrument_table
from meltemi.analyses.sailed.plots import minutes_figure, share_figure
from meltemi.base.style import shown_winds
from meltemi.case.root import Case
from meltemi.formats.polar_table import LEGS, ORC_ANGLES, PolarTable
from meltemi.output.page import Block, Picture, Report, Section, Table, Verdict, number, numbers
from vpp.logbook.factors import POINTS_OF_SAIL, point_of_sail

_WINDS = {"under 8 kn": 8.0, "8 to 12 kn": 12.0, "12 to 16 kn": 16.0, "over 16 kn": np.inf}
_FEWEST = 10  # minutes, for a point of sail in a band of wind to be shown
_NO_LOSS = 0.03  # of her speed: less is within what logs can tell (our assumption)
_HEADINGS = [each.capitalize() for each in POINTS_OF_SAIL]


def report(dataset: xr.Dataset, case: Case) -> Report:
    assert case.sailed is not None
    picture, losses = minutes_figure(dataset, case.name), _losses(dataset)
    answer: list[Block] = [
        Verdict(" ".join(filter(None, [_answer(dataset), _greatest_loss(losses), _sureness(dataset)])), None),
        Picture(
            picture, "Boat speed against true wind angle. Each dot is a steady minute near that wind speed."
        ),
    ]
    instruments: list[Block] = [
        "The speeds and angles in this report are already corrected for these errors.",
        instrument_table(dataset, case.sailed),
    ]
    loses: list[Block] = [
        "The prediction is her best speed in flat water, well sailed, so most yachts fall short of it. The logs "
        "cannot say why: sea, sails, bottom, crew and any error in the prediction itself all look alike in them.",
        *([_loss_table(losses)] if np.isfinite(losses).any() else []),
        *_pointing(dataset),
        Picture(share_figure(dataset), "Her steady minutes as a share of the prediction."),
    ]
    sections = [
        Section("How she sails", answer),
        Section("Her instruments", instruments),
        Section("Where she loses", loses),
        Section("Her polar as sailed", _polar(dataset)),
        Section("Day by day", _days(dataset)),
        Section("The logs", _logs(dataset)),
    ]
    return Report(f"{case.name}: as sailed", sections, picture, _summary(dataset))


def _count(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def _answer(dataset: xr.Dataset) -> str:
    counts = dataset.day_minutes.sum("day").values
    *others, last = (
        f"{100.0 * factor:.0f} %{{}} on a {point}"
        + (f" (from only {count} min)" if count < FEW_MINUTES else "")
        for point, factor, count in zip(POINTS_OF_SAIL, dataset.factor.values, counts, strict=True)
        if count
    )
    listed = " and ".join(filter(None, [", ".join(others), last])).format(" of her predicted speed", "", "")
    return f"She sails at {listed}."


def _losses(dataset: xr.Dataset) -> np.ndarray:
    """Return her median share of the prediction, knots lost and minutes, by (point of sail, band of wind)."""
    speed, predicted, tws = (dataset[f"minute_{name}"].values for name in ("speed", "predicted", "tws"))
    point = point_of_sail(np.radians(dataset.minute_twa.values))
    losses = np.full((len(POINTS_OF_SAIL), len(_WINDS), 3), np.nan)
    for row in range(len(POINTS_OF_SAIL)):
        for column, (low, high) in enumerate(pairwise((0.0, *_WINDS.values()))):
            if (count := (chosen := (point == row) & (tws >= low) & (tws < high)).sum()) >= _FEWEST:
                ours, best = speed[chosen], predicted[chosen]
                losses[row, column] = np.median(ours / best), np.median(best - ours), count
    return losses


def _greatest_loss(losses: np.ndarray) -> str:
    shares = losses[..., 0]
    if np.isfinite(shares).sum() < 2:
        return ""
    if (well_known := losses[..., 2] >= FEW_MINUTES).any():
        shares = np.where(well_known, shares, np.nan)
    row, column = np.unravel_index(np.nanargmin(shares), shares.shape)
    share, knots, _ = losses[row, column]
    if share > 1.0 - _NO_LOSS:
        return "She is nowhere clearly slower than predicted."
    if np.nanmax(losses[..., 0]) - share < _NO_LOSS:
        return "She loses about as much in every wind and on every point of sail in the logs."
    alike = np.flatnonzero(shares[row] < share + _NO_LOSS)
    if alike.size > 1:  # then no wind stands out
        share, knots = np.average(losses[row, alike, :2], axis=0, weights=losses[row, alike, 2])
    winds = f" in winds of {list(_WINDS)[column]}" if alike.size == 1 else ""
    return (
        f"She loses most on a {POINTS_OF_SAIL[row]}{winds}: {knots:.1f} kn, or {100.0 * (1.0 - share):.0f} %."
    )


def _sureness(dataset: xr.Dataset) -> str:
    basis = f"{_count(dataset.sizes['minute'], 'steady minute')} on {_count(dataset.sizes['day'], 'day')}"
    if dataset.sizes["minute"] < FEW_MINUTES:
        return f"This rests on only {basis}, too little to plan a passage on."
    if np.isnan(dataset.left_out_error):
        return f"This rests on {basis}, too little to say how well it holds on another day."
    error = max(float(dataset.left_out_error), 1.0)
    return f"This rests on {basis}; expect another day to differ by about {error:.0f} %."


def _loss_table(losses: np.ndarray) -> Table:
    rows = [
        [point]
        + [
            "–"
            if np.isnan(share)
            else f"{100.0 * share:.0f} %, {number(-knots, 1, sign=True)} kn ({count:,.0f} min)"
            for share, knots, count in row
        ]
        for point, row in zip(_HEADINGS, losses, strict=True)
    ]
    caption = f"Her speed against the prediction, where she has {_FEWEST} minutes or more"
    return Table(["True wind", *(each.capitalize() for each in _WINDS)], rows, caption)


def _pointing(dataset: xr.Dataset) -> list[str]:
    if np.isnan(dataset.upwash_error):
        return []
    hers, best = float(dataset.tacking_angle), float(dataset.predicted_tacking_angle)
    return [
        f"She tacks through {hers:.0f}°, leeway included, where her predicted best is {best:.0f}°. Her speed on a "
        "beat is judged at the angle that she sailed, so any loss from pointing lower comes on top."
    ]


def _polar(dataset: xr.Dataset) -> list[Block]:
    dataset = dataset.isel(tws=shown_winds(dataset.tws.values))
    table = PolarTable.from_dataset(dataset)
    beat, run = (
        [
            [f"Best {leg}: angle, °", *numbers(dataset[f"{leg}_angle"].values, 0)],
            [f"Best {leg}: speed made good", *numbers(dataset[f"{leg}_vmg"].values)],
        ]
        for leg in LEGS
    )
    speeds = zip(ORC_ANGLES, table.speeds(ORC_ANGLES).T, strict=True)
    rows = [*beat, *([f"{twa:.0f}°", *numbers(row)] for twa, row in speeds), *run]
    rows.append(["Minutes that she sailed", *(f"{count:,}" for count in dataset.minutes.sum("twa").values)])
    low, high = np.quantile(dataset.minute_tws.values, [0.05, 0.95])
    return [
        "This is her predicted polar, scaled to her logs by one factor each for beat, reach and run, with smooth "
        f"steps between. Nine of her minutes in ten were in {low:.0f} to {high:.0f} kn of wind; in other winds the "
        "factors are assumed to hold.",
        Table(["True wind, kn", *(f"{tws:g}" for tws in table.tws)], rows, "Boat speed, kn"),
    ]


def _days(dataset: xr.Dataset) -> list[Block]:
    winds = [
        np.median(dataset.minute_tws.values[dataset.minute_day.values == day]) for day in dataset.day.values
    ]
    columns = {
        "Day (UTC, or the log's clock)": dataset.day_name.values,
        "Minutes": [f"{count:,}" for count in dataset.day_minutes.sum("point_of_sail").values],
        "Wind, kn": numbers(winds, 0),
    }
    for point, ratios in zip(_HEADINGS, dataset.day_ratio.values.T, strict=True):
        columns[f"{point}, %"] = numbers(100.0 * ratios, 0)
    blocks: list[Block] = [Table.of_columns(columns, "Her speed as a share of the prediction")]
    if np.isfinite(dataset.left_out_error):
        before, after = float(dataset.predicted_error), float(dataset.left_out_error)
        worth = "" if after < before else " So her logs do not improve on the prediction."
        test = (
            "Each day was left out in turn, and her speed on each point of sail foretold from the other days. The "
            f"typical error is {after:.1f} %, against {before:.1f} % for the prediction alone.{worth}"
        )
        blocks.insert(0, test)
    return blocks


def _logs(dataset: xr.Dataset) -> list[Block]:
    uses = [[text.capitalize(), f"{dataset.use_minutes.values[use]:,}"] for use, text in USES.items()]
    files = {"File": dataset.file_name.values, "Format": dataset.file_format.values}
    for title, name in (("Lines", "lines"), ("Damaged lines", "damaged"), ("Minutes", "minutes")):
        files[title] = [f"{count:,}" for count in dataset[f"file_{name}"].values]
    return [
        f"The true wind was worked out afresh from her wind sensor, {float(dataset.vane_height):.1f} m above the "
        "water, and is given at 10 m and from her track. Only steady minutes under sail count. Motor-sailing at a "
        "speed that she could have sailed cannot be seen, and has to be excluded by its times.",
        Table(["She was", "Minutes"], [row for row in uses if row[1] != "0"]),
        Table.of_columns(files, text_columns=2),
    ]


def _summary(dataset: xr.Dataset) -> Table:
    counts = dataset.day_minutes.sum("day").values
    rows = [
        [f"{point}: her speed over the predicted", f"{100.0 * factor:.0f} % ({_count(int(count), 'minute')})"]
        for point, factor, count in zip(_HEADINGS, dataset.factor.values, counts, strict=True)
    ]
    for title, name, form in (
        ("Her true speed over the log's", "log_factor", "{:.3f}"),
        ("Vane reads too far to starboard", "vane_offset", "{:+.1f}°"),
        ("Vane reads too wide on a beat", "upwash", "{:+.1f}°"),
    ):
        checked = " (not checked)" * bool(np.isnan(dataset[f"{name}_error"]))
        rows.append([title, form.format(float(dataset[name])) + checked])
    if np.isfinite(dataset.left_out_error):
        errors = (
            f"{float(dataset.left_out_error):.1f} % (prediction alone {float(dataset.predicted_error):.1f} %)"
        )
        rows.append(["Error on a day left out", errors])
    rows.append(["Damaged lines passed over", f"{int(dataset.file_damaged.sum()):,}"])
    return Table(["Quantity", "Value"], rows)
