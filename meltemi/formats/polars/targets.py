"""The best beat and run from a grid's labelled rows. A label is a hint; where it is unknown, the numbers decide."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from meltemi.base.notes import Notes
from meltemi.formats.cells import Cell, Row
from meltemi.formats.polar_table import LEGS, Leg, Target, interpolate_speed
from meltemi.formats.polars.points import Points
from meltemi.formats.table import Sheet
from meltemi.formats.text import fold

Kind = Literal["other", "vmg", "angle", "speed"]

# Tried in this order, on a label in lower case with its words apart.
_KINDS: dict[Kind, str] = {
    "other": r"aw[as]\b|\b(?:ba|va|aw)\b|app|schein|skenbar|tws|\bwind ?(?:sp|ve)"
    r"|heel|krang|gite|leeway|drift|derive|reef|flat",
    "vmg": r"[vw]mg|made good",
    "angle": r"ang|twa|[vw]inkel|hoek|kulma|\bbt\b|\baci",
    "speed": r"speed|bsp|btv|stw|\b(?:bs|vs|vb|v)\b|fart|vitesse|veloc|geschw|snelheid|\bhiz",
}
_LEGS: dict[Leg, str] = {
    "run": r"run|\bdn|down|gybe|jibe|lan[sz]|lens|vorwind|portant|poppa|popa|pupa",
    "beat": r"beat|\bup|kry[sd]s|kreuz|kruis|\bpres\b|bolina|cenida|orsa",
}
# Our assumptions.
_CLOSEST_BEAT = 30.0  # deg; a row of smaller angles is of the apparent wind, or of heel
_PINCHING = 0.009  # of her speed, lost for each degree above the table's closest angle
_AGREEMENT = 0.2  # within which a row with an unknown label must continue the table's speeds


@dataclass(frozen=True)
class LabelledRow:
    row: Row
    label: str
    cells: list[Cell]  # under the winds
    values: list[float]  # NaN where there is none


def kind_of(label: str) -> Kind | None:
    words = _words(label)
    return next((kind for kind, pattern in _KINDS.items() if re.search(pattern, words)), None)


def leg_of(label: str) -> Leg | None:
    words = _words(label)
    return next((leg for leg, pattern in _LEGS.items() if re.search(pattern, words)), None)


def _words(label: str) -> str:
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", label[:100]))


def read_targets(
    sheet: Sheet, rows: Sequence[LabelledRow], winds: Sequence[float], points: Points, notes: Notes
) -> None:
    """Add the targets to the points of a grid, and name the rows that are left out."""
    angles = {leg: found for leg in LEGS if (found := _angle_row(rows, leg))}
    used = {each.row.line for each in angles.values()}
    for leg, angle in angles.items():
        for cell, twa in zip(angle.cells, angle.values, strict=True):
            if (
                twa
                and not math.isnan(twa)
                and not (0.0 < twa < 90.0 if leg == "beat" else 90.0 < twa <= 180.0)
            ):
                raise sheet.error(cell, f"found {cell.text}, which is no angle for a {leg}")
        cosines = np.abs(np.cos(np.radians(angle.values)))
        expected, is_inside = np.array(
            [_speed_at(points, *at) for at in zip(winds, angle.values, strict=True)]
        ).T
        free = [each for each in rows if each.row.line not in used and _belongs(each, leg, angles)]
        readings = [(each, kind) for each in free if (kind := _speed_kind(each, expected, cosines))]
        used |= {each.row.line for each, _ in readings}
        if readings:
            best, kind = min(
                readings, key=lambda pair: (pair[1] != "vmg", abs(pair[0].row.line - angle.row.line))
            )
            values = np.abs(best.values)
        else:  # only the angle is given, and the table has her speed there
            kind, values = "speed", np.where(is_inside > 0.0, expected, np.nan)
            if np.isnan(values).all():
                used.remove(angle.row.line)
        for tws, twa, value in zip(winds, angle.values, values.tolist(), strict=True):
            if twa > 0.0 and value > 0.0:
                points.targets[tws, leg] = Target(twa, value)
                if kind == "speed":
                    points.target_speeds.add((tws, leg))
    for each in rows:
        if each.row.line not in used:
            lack = "speed to go with it" if each in angles.values() else "angle"
            notes.warn(
                f"{sheet.place(each.row[0])}: the row {each.label[:40]!r} has no {lack}, and is left out."
            )


def _angle_row(rows: Sequence[LabelledRow], leg: Leg) -> LabelledRow | None:
    def fits(each: LabelledRow) -> bool:
        values, kind = [value for value in each.values if value > 0.0], kind_of(each.label)
        if not values or (np.median(values) < 90.0) != (leg == "beat"):
            return False
        return kind == "angle" or (kind is None and min(values) >= _CLOSEST_BEAT and max(values) <= 180.0)

    # A row that says what it is goes before one that only looks like it.
    return min(filter(fits, rows), key=lambda each: kind_of(each.label) is None, default=None)


def _belongs(each: LabelledRow, leg: Leg, angles: dict[Leg, LabelledRow]) -> bool:
    """Say whether a row is of this leg: by its label, or else by the row of angles that it stands nearest."""
    if named := leg_of(each.label):
        return named == leg
    # Between the two it goes with the beat, whose row of angles is the one above it.
    nearest = min(angles, key=lambda other: abs(angles[other].row.line - each.row.line))
    return nearest == leg and abs(angles[leg].row.line - each.row.line) <= 2


def _speed_kind(each: LabelledRow, expected: np.ndarray, cosines: np.ndarray) -> Kind | None:
    """Return whether a row holds her VMG or her speed, if it holds either."""
    if (kind := kind_of(each.label)) is not None:
        return kind if kind in ("vmg", "speed") else None
    ratios = np.abs(each.values) / expected
    known = ratios > 0.0
    if not known.any():
        return None
    misses: dict[Kind, float] = {
        "vmg": abs(float(np.median(ratios[known] / cosines[known])) - 1.0),
        "speed": abs(float(np.median(ratios[known])) - 1.0),
    }
    likelier = min(misses, key=misses.__getitem__)
    return likelier if misses[likelier] < _AGREEMENT else None


def _speed_at(points: Points, tws: float, twa: float) -> tuple[float, bool]:
    """Return the table's speed at an angle, roughly if it is beyond the table, and whether it is within."""
    curve = sorted(
        {angle: speed for wind, angle, speed in points.speeds if wind == tws and speed > 0.0}.items()
    )
    if not curve or math.isnan(twa):
        return math.nan, False
    angles, speeds = np.array(curve).T
    speed = float(interpolate_speed(angles, speeds, np.clip(twa, angles[0], angles[-1]))[0])
    return speed * max(1.0 - _PINCHING * max(angles[0] - twa, 0.0), 0.1), angles[0] <= twa <= angles[-1]
