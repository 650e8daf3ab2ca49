"""The cell of a map, or the station of a list, that stands for a place."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError

_EARTH_RADIUS = 6371.0  # km
# Our choices.
_REACH = 3.0  # cells from the place, within which water is sought
_NEAR = 30.0  # km: always near enough
_FAR = 100.0  # km: never near enough, without a warning
_AROUND = 4  # rows and columns on each side that are looked at

Position = tuple[float, float]  # latitude and longitude, degrees north and east


@dataclass(frozen=True)
class Cell:
    """Where a file's values were taken."""

    latitude: float
    longitude: float
    distance: float = 0.0  # km from the place that was asked for
    doubt: str = ""  # why it may not stand for that place

    def __str__(self) -> str:
        return position_text((self.latitude, self.longitude))


def position_text(position: Position) -> str:
    north, east = round(position[0], 3), round((position[1] + 180.0) % 360.0 - 180.0, 3)
    return f"{abs(north):g}° {'NS'[north < 0]}, {abs(east):g}° {'EW'[east < 0]}"


def distances(position: Position, latitude: FloatArray, longitude: FloatArray) -> FloatArray:
    """Return the great-circle distances in km, which know no date line."""
    north, lat = np.radians(position[0]), np.radians(latitude)
    east = np.radians(longitude - position[1])
    half_chord = np.sin((lat - north) / 2.0) ** 2 + np.cos(north) * np.cos(lat) * np.sin(east / 2.0) ** 2
    return 2.0 * _EARTH_RADIUS * np.arcsin(np.sqrt(half_chord.clip(0.0, 1.0)))


def choose_on_grid(
    name: str,
    wanted: Position | None,
    latitude: FloatArray,
    longitude: FloatArray,
    is_sea: Callable[[int, int], bool],
) -> tuple[int, int, Cell]:
    """Return the row, the column and the place of the nearest cell with waves, on a grid with these two axes."""
    _require_place(name, wanted, latitude, longitude)
    north, east = wanted or (latitude[0], longitude[0])
    rows, columns = (
        each.ravel()
        for each in np.meshgrid(
            np.argsort(np.abs(latitude - north))[: 2 * _AROUND + 1],
            np.argsort(np.abs((longitude - east + 180.0) % 360.0 - 180.0))[: 2 * _AROUND + 1],
        )
    )
    index, cell = choose_place(
        name,
        wanted,
        latitude[rows],
        longitude[columns],
        lambda index: is_sea(int(rows[index]), int(columns[index])),
        _extent(latitude, longitude),
    )
    return int(rows[index]), int(columns[index]), cell


def choose_place(
    name: str,
    wanted: Position | None,
    latitude: FloatArray,
    longitude: FloatArray,
    is_sea: Callable[[int], bool] = lambda _: True,
    extent: str = "",
) -> tuple[int, Cell]:
    """Return the index and the place of the nearest of a list of cells that has waves."""
    _require_place(name, wanted, latitude, longitude)
    if wanted is None:
        return 0, Cell(float(latitude[0]), float(longitude[0]))
    away = np.nan_to_num(distances(wanted, latitude, longitude), nan=np.inf)
    order = np.argsort(away, kind="stable")[: (2 * _AROUND + 1) ** 2]
    neighbours = np.sort(
        distances((latitude[order[0]], longitude[order[0]]), latitude[order], longitude[order])
    )
    spacing = neighbours[min(3, order.size - 1)] if order.size > 1 else _FAR
    if not away[order[0]] <= max(spacing, _NEAR):
        raise InputError(
            f"{position_text(wanted)} is {away[order[0]]:.0f} km outside {name}, which covers "
            f"{extent or _extent(latitude, longitude)}. South and west are negative.",
            "latitude",
        )
    reach = max(_REACH * spacing, _NEAR)
    index = next((int(each) for each in order if away[each] <= reach and is_sea(int(each))), None)
    if index is None:
        raise InputError(
            f"{name} has no waves at {position_text(wanted)} or in the cells around it: it takes that for land. "
            "South and west are negative.",
            "latitude",
        )
    found, doubt = (float(latitude[index]), float(longitude[index])), ""
    if away[index] > away[order[0]] + 1e-3 or away[index] > _FAR:
        cause = f"takes {position_text(wanted)} for land" if index != order[0] else "has nothing nearer"
        doubt = (
            f"{name} {cause}, so the waves are those {away[index]:.0f} km away, at {position_text(found)}. "
            "Check that this is the same water; it knows nothing of the shelter nearer the shore."
        )
    return index, Cell(*found, float(away[index]), doubt)


def _require_place(name: str, wanted: Position | None, latitude: FloatArray, longitude: FloatArray) -> None:
    if not (np.isfinite(latitude).any() and np.isfinite(longitude).any()):
        raise InputError(f"{name} has no positions for its cells.")
    if wanted is None and max(latitude.size, longitude.size) > 1:
        raise InputError(
            f"{name} covers {_extent(latitude, longitude)}; give the `latitude` and `longitude` of the place.",
            "latitude",
        )


def _extent(latitude: FloatArray, longitude: FloatArray) -> str:
    east = np.unique(longitude[np.isfinite(longitude)] % 360.0)
    gaps = np.diff(east, append=east[0] + 360.0)
    last = east.size - 1 - int(gaps[::-1].round(3).argmax())
    corners = (np.nanmin(latitude), east[(last + 1) % east.size]), (np.nanmax(latitude), east[last])
    return " to ".join(dict.fromkeys(position_text((float(north), float(east))) for north, east in corners))
