"""The part of a sea-state report on lying at anchor."""

import numpy as np
import xarray as xr

from meltemi.analyses.seastate.words import cabins_of, waves_from
from meltemi.output.page import Block, Section, Table, Verdict, number
from seakeeping.criteria import MEASURES


def anchor_verdict(dataset: xr.Dataset) -> Verdict:
    """Say how she lies in the sea that rolls her most, and what would help."""
    sea = dataset.isel(sea=int(np.nan_to_num(dataset["anchor_roll_rms"].values[:, 0]).argmax()))
    roll = sea["anchor_roll_rms"].values
    keels, sail = 100.0 * (1.0 - roll[1:] / max(roll[0], 1e-9))
    text = (
        f"At anchor, head to wind in “{sea['sea_name'].item()}”, she has the main waves "
        f"{waves_from(float(sea['anchor_heading']))} and rolls up to {float(sea['anchor_roll_greatest'][0]):.0f}°."
    )
    if roll[0] >= 0.05:
        text += f" Bilge keels would take {keels:.0f} % off her roll, and a steadying sail {sail:.0f} %."
    return Verdict(text, bool(sea["anchor_limit_utilisation"][0].max() <= 1.0) or None)


def anchor_section(dataset: xr.Dataset) -> Section:
    rows: list[list[str | Verdict]] = []
    for index, fitting in np.ndindex(dataset.sizes["sea"], dataset.sizes["fitting"]):
        sea = dataset.isel(sea=index)
        case = sea.isel(fitting=fitting)
        used = case["anchor_limit_utilisation"].values
        worst = MEASURES[case["limit_name"].values[int(np.nan_to_num(used).argmax())]].label
        gain = 100.0 * (1.0 - float(case["anchor_roll_rms"]) / max(float(sea["anchor_roll_rms"][0]), 1e-9))
        rows.append(
            [
                "" if fitting else sea["sea_name"].item(),
                case["fitting_name"].item(),
                Verdict("nothing", True) if used.max() <= 1.0 else Verdict(worst, False),
                *(number(case[f"anchor_roll_{name}"], 1) for name in ("rms", "swinging", "greatest")),
                number(gain, 0) if fitting and sea["anchor_roll_rms"][0] >= 0.05 else "",
                number(case["anchor_msi"].values[cabins_of(sea)].min(), 0),
            ]
        )
    header = ["Sea", "Fitted", "Exceeded", "Roll RMS°", "Swinging°", "Greatest°", "Roll saved %", "Seasick %"]
    caption = (
        f"Head to wind. Swinging is her worst RMS roll within {float(dataset['anchor_swing']):g}° of that. "
        "Seasickness is in two hours, in the best cabin."
    )
    size = {
        name: float(dataset[f"anchor_{name}"])
        for name in ("bilge_keel_length", "bilge_keel_height", "sail_area", "sail_height", "wind_speed")
    }
    blocks: list[Block] = [
        Table(header, rows, caption, text_columns=3),
        f"The bilge keels are a pair, {size['bilge_keel_length']:.1f} m long and {size['bilge_keel_height']:.2f} m "
        f"deep. The sail is {size['sail_area']:.0f} m², sheeted flat amidships with its centre "
        f"{size['sail_height']:.1f} m above the water, in {size['wind_speed']:g} kn of wind; in a calm it does "
        "nothing. Both gains are estimates, to show which is worth a closer look. Her cable is taken not to "
        "restrain her.",
    ]
    if "water_depth" in dataset:
        blocks.append(
            f"The water is {float(dataset['water_depth']):g} m deep. That makes the waves shorter and steeper, and "
            "flattens the water's orbits. The sea is taken as it is at the anchorage: shoaling, refraction and "
            "shelter are not worked out, and nor is the bottom's effect on her own added mass and damping."
        )
    return Section("At anchor", blocks)
