"""The likely band, in words and as a table."""

import json

import numpy as np
import xarray as xr

from meltemi.output.page import Table, numbers

_GUESSED = {"wetted_area": "wetted area", "stability": "the height of G", "sails": "sail areas"}
_ANGLES = (45.0, 60.0, 90.0, 120.0, 150.0, 180.0)


def sureness(dataset: xr.Dataset) -> list[str]:
    """Return a sentence on how sure her speeds are, and a paragraph on what that rests on."""
    if "likely_high" not in dataset or np.isnan(dataset.likely_high).all():
        return []
    width = f"{np.nanmedian(_half_widths(dataset)):.0f} %"
    outside, guessed = (json.loads(dataset.likely_high.attrs[name]) for name in ("outside", "guesses"))
    if outside:
        first = f"Her speeds are likely within {width}. That is a judgement: {'; '.join(outside)}."
        rest = "Rated yachts cannot vouch for her, so the band that they give has been widened."
        rest += " The speeds are those of well-cut sails, sheeted as closely as a racer's."
    else:
        first = f"Her speeds are likely within {width}."
        rest = (
            "The band holds four in five of the speeds at which ORC rates yachts like her, in a rating's sea."
        )
    rest += " The band measures agreement with ORC's predictions, and not with any boat on the water:"
    rest += " crews sail below both."
    if guessed:
        rest += f" Giving what was guessed would narrow it: {', '.join(_GUESSED.get(each, each) for each in guessed)}."
    return [first, rest]


def band_table(dataset: xr.Dataset) -> list[Table]:
    if "likely_high" not in dataset:
        return []
    shown = dataset.isel(twa=sorted({int(np.abs(dataset.twa.values - angle).argmin()) for angle in _ANGLES}))
    rows = [
        [f"{twa:g}°", *numbers(row, 1)]
        for twa, row in zip(shown.twa.values, _half_widths(shown).T, strict=True)
    ]
    return [
        Table(
            ["TWA", *(f"{tws:g} kn" for tws in dataset.tws.values)],
            rows,
            "The likely band: per cent, each way",
        )
    ]


def _half_widths(dataset: xr.Dataset) -> np.ndarray:
    return np.asarray(50.0 * (dataset.likely_high - dataset.likely_low) / dataset.boat_speed)
