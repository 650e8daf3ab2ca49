"""Read polars that are not grids: rows of pairs, a column each of wind, angle and speed, and ORC's records."""

import json
import math
from itertools import pairwise
from typing import Any

from meltemi.base.errors import InputError
from meltemi.formats.cells import Row
from meltemi.formats.columns import find_heading, read_columns
from meltemi.formats.orc import Record
from meltemi.formats.polar_table import LEGS, Leg, Target
from meltemi.formats.polars.cells import GREATEST_WIND, boat_speed, wind_angle, wind_speed
from meltemi.formats.polars.points import Points
from meltemi.formats.table import Sheet
from meltemi.formats.text import fold

_TARGET_LABELS: dict[str, Leg] = {"twaup": "beat", "twadn": "run"}
_RATED_TARGETS: dict[Leg, tuple[str, str]] = {"beat": ("Beat", "BeatAngle"), "run": ("Run", "GybeAngle")}
_COLUMNS = {
    "tws": ["true wind speed", "wind speed", "wind"],
    "twa": ["true wind angle", "wind angle", "angle"],
    "speed": ["boat speed", "bsp", "stw", "bs", "v", "vb", "vs"],
}


def angle_place(sheet: Sheet) -> int | None:
    """Return 1 if most rows are a wind speed and then pairs of angle and speed, and 2 if of speed and angle."""

    def has_pairs(row: Row, place: int) -> bool:
        if not all(map(sheet.is_number, row)):
            return False
        angles, speeds = ([sheet.number(cell) for cell in row[start::2]] for start in (place, 3 - place))
        rising = all(low <= high for low, high in pairwise(angles))
        is_wide = min(len(angles), len(speeds)) > 1 and angles[-1] > GREATEST_WIND
        return is_wide and rising and max(speeds) < angles[-1] / 2.0

    rows = _numbered(sheet)[:20]
    return next(
        (place for place in (1, 2) if 2 * sum(has_pairs(row, place) for row in rows) >= len(rows) > 0), None
    )


def read_pairs(sheet: Sheet, place: int) -> Points:
    """Return the points of Expedition's rows, or of Deckman's and Nexus's, which have each speed before its angle."""
    points = Points(sheet.name)
    winds, labelled = set(), _target_columns(sheet)
    for row in _numbered(sheet):
        if len(row) % 2 == 0:
            raise sheet.error(
                row[-1], "after the wind speed come pairs of angle and speed, and this has no mate"
            )
        if (tws := wind_speed(sheet, row[0])) in winds:
            raise sheet.error(row[0], f"the wind speed {row[0].text} stands twice; keep one")
        winds.add(tws)
        last = -math.inf
        for angle, cell in zip(row[place::2], row[3 - place :: 2], strict=True):
            if (speed := boat_speed(sheet, cell)) is None:
                continue
            if (twa := wind_angle(sheet, angle)) < last and speed == 0.0 == twa:
                continue  # padding at the end of a short row
            last = twa
            points.speeds.append((tws, twa, speed))
            if leg := labelled.get(angle.column - row[0].column):
                vmg = speed * math.cos(math.radians(twa)) * (1.0 if leg == "beat" else -1.0)
                points.targets[tws, leg] = Target(twa, vmg)
    return points


def _target_columns(sheet: Sheet) -> dict[int, Leg]:
    """Return the places of the best angles, if a row of labels such as ``Twa0 Bsp0 TwaUp BspUp`` gives them."""
    for row in (*sheet.comments[:20], *sheet.rows[:20]):
        labels = [fold(text).replace(" ", "") for text in row.texts if fold(text).startswith(("twa", "bsp"))]
        found = {
            place: _TARGET_LABELS[label] for place, label in enumerate(labels, 1) if label in _TARGET_LABELS
        }
        if found and all(len(each) == len(labels) + 1 for each in _numbered(sheet)):
            return found
    return {}


def is_list(sheet: Sheet) -> bool:
    return find_heading(sheet, _COLUMNS, _COLUMNS) is not None


def read_list(sheet: Sheet) -> Points:
    """Return the points of a table with one a row."""
    columns = read_columns(sheet, _COLUMNS, _COLUMNS)
    points = Points(sheet.name, wind_unit=columns["tws"].unit, speed_unit=columns["speed"].unit)
    for tws, twa, cell in zip(*(columns[name].cells for name in _COLUMNS), strict=True):
        if (speed := boat_speed(sheet, cell)) is not None:
            points.speeds.append((wind_speed(sheet, tws), wind_angle(sheet, twa), speed))
    return points


def read_orc_json(text: str, name: str) -> Points:
    """Return the speeds of a certificate as jieter/orc-data keeps it: the whole record, or its `vpp` block."""
    try:
        block = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} begins like JSON but is not: {error}") from None
    block = block.get("vpp", block)

    def numbers(key: str, count: int | None = None, greatest: float = math.inf) -> list[float]:
        values: Any = block.get(key) if isinstance(block, dict) else None
        if not (
            isinstance(values, list)
            and len(values) == (count or len(values))
            and all(type(value) in (int, float) and 0 <= value <= min(greatest, 1e6) for value in values)
        ):
            size = (
                f"one for each of the {count} wind speeds" if count else "as in an ORC certificate's speeds"
            )
            raise InputError(
                f"{name}: {key!r} should be a list of numbers, none negative or too large: {size}."
            )
        return [float(value) for value in values]

    winds = numbers("speeds")
    points = Points(name)
    for twa in numbers("angles", greatest=180.0):
        speeds = numbers(f"{twa:g}", len(winds))
        points.speeds += [(tws, twa, speed) for tws, speed in zip(winds, speeds, strict=False)]
    for leg in LEGS:
        if f"{leg}_vmg" in block:
            angles = numbers(f"{leg}_angle", len(winds), 89.0 if leg == "beat" else 180.0)
            targets = map(Target, angles, numbers(f"{leg}_vmg", len(winds)))
            points.targets |= {(tws, leg): target for tws, target in zip(winds, targets, strict=False)}
    return points


def read_record(record: Record, file: str) -> Points:
    """Return the rated speeds of a certificate in one of ORC's own files."""
    allowances, points = record.allowances(), Points(file, wind_unit="kn", speed_unit="s/nm", is_rated=True)
    for (row, tws), value in allowances.items():
        if row[1:].isdigit() and int(row[1:]) <= 180:
            points.speeds.append((tws, float(row[1:]), value))
        for leg, (vmg, angles) in _RATED_TARGETS.items():
            if row == vmg and (angle := allowances.get((angles, tws))):
                if not (angle < 90.0 if leg == "beat" else 90.0 < angle <= 180.0):
                    raise InputError(f"{file}, {record}: {angle:g} is no angle for a {leg}.")
                points.targets[tws, leg] = Target(angle, value)
    if not points.speeds:
        raise InputError(f"{file} has no speeds for {record}. Use it as a case: see `meltemi new --help`.")
    return points


def _numbered(sheet: Sheet) -> list[Row]:
    return [row for row in sheet.rows if len(row) > 1 and any(map(sheet.is_number, row[:1] + row[2:]))]
