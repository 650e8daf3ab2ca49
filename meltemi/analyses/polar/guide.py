"""The speed guide: for each wind, what to steer and set, and what the instruments should then show."""

from typing import Any

import numpy as np
import xarray as xr

from meltemi.formats.polar_table import apparent_wind
from meltemi.output.labels import capital
from meltemi.output.page import Block, Section, Table, number

_ANGLES = (52.0, 60.0, 75.0, 90.0, 110.0, 120.0, 135.0, 150.0, 165.0, 180.0)  # the nearest of hers are shown
_HEADER = ("Course", "Sails", "Reef", "TWA (°)", "AWA (°)", "AWS (kn)", "Speed (kn)", "VMG (kn)", "Heel (°)")
_STATE = ("sail_set", "reef", "flat", "heel")
_FULL, _FLATTENED = 0.995, 0.9  # of the sails' area, and of their greatest lift
_APART = 2.0  # degrees: an angle closer than this to her best beat or run is not listed beside it


def speed_guide(dataset: xr.Dataset) -> Section:
    blocks: list[Block] = [
        "TWA is the true wind angle; AWA and AWS are the apparent wind, level and at 10 m. Angles are from her "
        "track, so they include leeway. The headsail that is named is set with her other working sails, and a reef "
        "is given as the share of their area that is left."
    ]
    twa, names = dataset.twa.values, dataset.sails_name.values
    shown = np.unique(np.abs(twa[:, None] - _ANGLES).argmin(axis=0))
    for wind in (dataset.isel(tws=index) for index in range(dataset.sizes["tws"])):
        best: list[tuple[Any, ...]] = [
            (f"Best {leg}", *(float(wind[f"{leg}_{name}"]) for name in ("angle", "speed", *_STATE)))
            for leg in ("beat", "run")
        ]
        columns = [wind[name].values for name in ("boat_speed", *_STATE)]
        points: list[tuple[Any, ...]] = [
            (_point_of_sail(twa[at]), twa[at], *(column[at] for column in columns))
            for at in shown
            if not (twa[at] < best[0][1] + _APART or abs(twa[at] - best[1][1]) < _APART)
        ]
        rows = []
        for course, angle, speed, sails, reef, flat, heel in sorted(
            (each for each in (*best, *points) if np.isfinite(each[2])), key=lambda each: each[1]
        ):
            aws, awa = apparent_wind(wind.tws.values, np.array(angle), np.array(speed))
            vmg = abs(speed * np.cos(np.radians(angle)))
            figures = ((angle, 0), (awa, 0), (aws, 1), (speed, 2), (vmg, 2), (heel, 0))
            setting = [course, capital(str(names[int(sails)])), _reefing(reef, flat)]
            rows.append([*setting, *(number(*each) for each in figures)])
        if rows:
            blocks.append(Table(_HEADER, rows, f"In {float(wind.tws):g} kn of true wind", 3))
    return Section("Speed guide", blocks)


def _point_of_sail(twa: float) -> str:
    for below, name in (
        (55.0, "Close-hauled"),
        (80.0, "Close reach"),
        (105.0, "Beam reach"),
        (160.0, "Broad reach"),
    ):
        if twa < below:
            return name
    return "Run"


def _reefing(reef: float, flat: float) -> str:
    if reef**2 < _FULL:
        return f"Reefed to {100.0 * reef**2:.0f} %"
    return "Full, flattened" if flat < _FLATTENED else "Full"
