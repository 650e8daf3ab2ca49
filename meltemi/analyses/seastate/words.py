"""Courses, headings and figures in a sailor's words."""

import numpy as np
import xarray as xr

from hullgen.arrays import BoolArray, FloatArray
from seakeeping.criteria import MEASURES

_SECTORS = ("from astern", "on the quarter", "on the beam", "on the bow", "from ahead")
_MOST_PACES = 4  # that a sentence lists


def pace_of(dataset: xr.Dataset) -> str:
    """Return the dimension that sets her speed."""
    return "tws" if "tws" in dataset.coords else "speed"


def pace_label(dataset: xr.Dataset, value: float) -> str:
    return f"{value:g} kn of wind" if pace_of(dataset) == "tws" else f"{value:g} kn"


def at_pace(dataset: xr.Dataset, index: int) -> str:
    pace = pace_of(dataset)
    value = float(dataset[pace][index])
    return f"{'in' if pace == 'tws' else 'at'} {pace_label(dataset, value)}" if value else "at rest"


def waves_from(heading: float) -> str:
    return _SECTORS[round(abs((heading + 180.0) % 360.0 - 180.0) / 45.0)]


def course_text(dataset: xr.Dataset, place: tuple[int, ...]) -> str:
    """Name the course at the indices of a pace and a heading."""
    heading = float(dataset["heading"][place[1]])
    return f"{at_pace(dataset, place[0])} with the waves {waves_from(heading)} ({heading:g}°)"


def ranges(headings: FloatArray, chosen: BoolArray) -> str:
    """Return runs of neighbouring headings, such as 0–45°, 150–180°."""
    if (chosen.all() and chosen.size > 1) or not chosen.any():
        return "all" if chosen.any() else "none"
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    return ", ".join(
        "–".join(dict.fromkeys(f"{headings[i]:g}" for i in (start, end - 1))) + "°" for start, end in edges
    )


def courses_text(dataset: xr.Dataset, chosen: BoolArray) -> str:
    """Name the courses that are chosen by (pace, heading). Paces with the same headings are named together."""
    headings, by_headings = dataset["heading"].values, dict[str, list[str]]()
    rows = np.flatnonzero(chosen.any(axis=1))
    for index in rows[:_MOST_PACES]:
        runs = ranges(headings, chosen[index])
        sectors = [each for each in _SECTORS if each in map(waves_from, headings[chosen[index]])]
        if runs == "all":
            text = "on every heading"
        else:
            text = (
                f"with the waves {listed(sectors, 'or')} ({runs})"
                if len(sectors) < 3
                else f"on headings {runs}"
            )
        by_headings.setdefault(text, []).append(at_pace(dataset, int(index)))
    more = ["and at higher speeds"] if rows.size > _MOST_PACES else []
    return "; ".join([*(f"{listed(paces)} {text}" for text, paces in by_headings.items()), *more])


def listed(items: list[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def figure_text(name: str, value: float) -> str:
    """Return the value of a limited measure with its unit."""
    unit = MEASURES[name].unit
    if unit == "of waves":
        return f"{100.0 * value:.1f} % of waves"
    if unit == "g":
        return f"{value:.3f} g"
    return f"{value:.1f}°" if unit == "deg" else f"{value:.{0 if value >= 10.0 else 1}f} {unit}"


def peak(values: FloatArray) -> tuple[int, ...]:
    """Return the indices of the greatest value."""
    return tuple(map(int, np.unravel_index(np.nanargmax(values), values.shape)))


def cabins_of(dataset: xr.Dataset) -> np.ndarray:
    """Return the indices of the berths, or if there are none, of all places where people are."""
    kinds = dataset["point_kind"].values
    return np.flatnonzero(kinds == "berth" if "berth" in kinds else np.isin(kinds, ["helm", "deck"]))
