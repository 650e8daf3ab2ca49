"""The sections that a sea adds to the report of `meltemi polar`."""

import numpy as np
import xarray as xr

from meltemi.analyses.polar.seaway_plots import against_flat_water, comfort_diagram, comfort_panels
from meltemi.analyses.seastate.verdict import unjudged_slams
from meltemi.analyses.seastate.words import figure_text
from meltemi.base.style import shown_winds
from meltemi.case.root import Case
from meltemi.formats.polar_table import tacks_differ
from meltemi.output.page import Block, Picture, Section, Table, Verdict, number
from seakeeping.criteria import MEASURES

_METHODS = {
    "strip": "strip theory, from her own motions at each speed and heel",
    "delft": "the Delft series' regression",
}
_MOST_WINDS, _MOST_ANGLES = 6, 16  # in the figures, and in the table of speeds


def sections(dataset: xr.Dataset, case: Case) -> list[Section]:
    tacks = {"": "starboard", "port_": "port"} if tacks_differ(dataset) else {"": "either"}
    listed = dataset.isel(tws=shown_winds(dataset["tws"].values, 12))
    drawn = dataset.isel(tws=shown_winds(dataset["tws"].values, _MOST_WINDS))
    direction = float(dataset["wave_direction"])
    source = f"come from {abs(direction):.0f}° to the {'right' if direction > 0.0 else 'left'} of the wind"
    found = [
        Section(
            f"In the sea “{dataset.attrs['sea']}”",
            [
                f"The main waves {source if abs(direction) >= 0.5 else 'come with the wind'}. The added resistance "
                f"is by {_METHODS[case.seaway.method]}. Seas from astern neither slow her nor speed her.",
                Picture(against_flat_water(drawn), "Her polar in this sea, against flat water."),
                _beat(listed, tacks),
            ],
        )
    ]
    for prefix, tack in tacks.items():
        if f"{prefix}utilisation" in dataset and dataset[f"{prefix}utilisation"].notnull().any():
            blocks: list[Block] = [
                _verdict(dataset, prefix),
                Picture(
                    comfort_diagram(drawn, prefix), "Where a curve is missing on the right, no speed will do."
                ),
                _speeds(listed, prefix),
                Picture(
                    comfort_panels(drawn, prefix),
                    "At full speed. The first four are for the worst place aboard; × may surf-ride.",
                ),
            ]
            found.append(Section("Comfort" if len(tacks) == 1 else f"Comfort on {tack} tack", blocks))
    return found


def _beat(dataset: xr.Dataset, tacks: dict[str, str]) -> Table:
    rows = []
    for index in range(dataset.sizes["tws"]):
        wind = dataset.isel(tws=index)
        for prefix, tack in tacks.items():
            angle, vmg = wind[f"{prefix}beat_angle"], wind[f"{prefix}beat_vmg"]
            rows.append(
                [
                    tack,
                    f"{float(wind['tws']):g}",
                    number(wind["hs"]),
                    number(wind["tp"], 1),
                    number(angle, 1),
                    number(angle - wind["flat_beat_angle"], 1, sign=True),
                    number(wind["flat_beat_vmg"]),
                    number(vmg),
                    number(100.0 * (1.0 - vmg / wind["flat_beat_vmg"]), 1),
                ]
            )
    header = ["Tack", "Wind kn", "Hs m", "Tp s", "Beat °", "Shift °", "Flat VMG kn", "VMG kn", "Lost %"]
    return Table(header, rows, "Her best beat in the sea, and how it differs from flat water.")


def _verdict(dataset: xr.Dataset, prefix: str) -> Verdict:
    used, surfing = dataset[f"{prefix}utilisation"].values, dataset[f"{prefix}surf_riding"].values == 1
    sailed, over = np.isfinite(used), used > 1.0
    within = int((used <= 1.0).sum())
    limits = ", ".join(
        f"{MEASURES[name].label} {figure_text(name, value)}"
        for name, value in zip(dataset["limit_name"].values, dataset["limit_value"].values, strict=True)
    )
    text = f"At full speed she is within the limits at {within} of {sailed.sum()} points."
    if over.any():
        commonest = np.bincount(dataset[f"{prefix}limit_utilisation"].values[over].argmax(axis=-1)).argmax()
        helped = int(np.isfinite(dataset[f"{prefix}comfort_speed"].values[over]).sum())
        cause = MEASURES[dataset["limit_name"].values[commonest]].label
        text += (
            f" At {over.sum()} she is over them, most often by {cause}; "
            f"slowing down is enough at {helped} of those."
        )
        if cause == "slamming":
            text += " Light knocks count as slams unless the slamming speed is raised."
    if surfing.any():
        text += f" At {surfing.sum()} points she may surf-ride, and is judged as if she did not."
    text += unjudged_slams(dataset, dataset[f"{prefix}slams"].values)
    return Verdict(
        f"{text} The limits are: {limits}.",
        True if within == sailed.sum() and not surfing.any() else None if within else False,
    )


def _speeds(dataset: xr.Dataset, prefix: str) -> Table:
    dataset = dataset.isel(twa=slice(None, None, -(-dataset.sizes["twa"] // _MOST_ANGLES)))
    names = ("boat_speed", "comfort_speed", "surf_riding")
    full, slowed, surfing = (dataset[f"{prefix}{name}"].values.T for name in names)

    def cell(speed: float, comfortable: float, surfs: int) -> str | Verdict:
        mark = " ×" if surfs else ""
        if np.isnan(speed):
            return "–"
        if np.isnan(comfortable):
            return Verdict(f"none{mark}", False)
        if comfortable > speed - 1e-6:
            return Verdict(f"{number(speed, 1)}{mark}", True)
        return Verdict(f"↓ {number(comfortable, 1)}{mark}", None)

    rows = [
        [f"{twa:g}°", *map(cell, *row)]
        for twa, *row in zip(dataset["twa"].values, full, slowed, surfing, strict=True)
    ]
    caption = (
        "Her greatest speed within the limits, kn. ↓: she must shorten sail to slow to this. None: no speed with "
        "steerage way will do. ×: at full speed she may surf-ride."
    )
    return Table(["TWA", *(f"{tws:g} kn" for tws in dataset["tws"].values)], rows, caption)
