"""What the cells of a polar table may hold, whatever its layout."""

import math
import re

from meltemi.base.units import KNOT
from meltemi.formats.cells import Cell
from meltemi.formats.numbers import is_blank
from meltemi.formats.polars.tidying import without_unit
from meltemi.formats.table import Sheet
from meltemi.formats.text import fold
from meltemi.formats.units import UNITS, unit_name

# The words that stand in our own workbooks where there is no speed.
CANNOT_SAIL, FAILED = "cannot sail", "failed"
POLAR_SHEET = "Polar"
# A table of wind speeds ends below this and one of wind angles above it, in every file that we have seen.
GREATEST_WIND = 75.0

_LABELLED = re.compile(
    r"(?:(?:tws|twa|wind) ?[=:]? ?)?([-+]?[\d.,]+) ?[(\[]?([^\d()\[\]]{0,8})[)\]]?", re.IGNORECASE
)


def heading_number(sheet: Sheet, cell: Cell) -> tuple[Cell, str | None] | None:
    """Return the number in a heading such as ``6``, ``52°``, ``TWS 6`` or ``6 kn``, and any unit of speed."""
    if sheet.is_number(cell):
        return cell, None
    match = _LABELLED.fullmatch(cell.text) if len(cell.text) < 30 else None
    if match and sheet.is_number(bare := cell._replace(text=match[1])):
        unit = unit_name(match[2])
        if unit in UNITS["speed"]:
            return bare, unit
        if not unit or UNITS["angle"].get(unit, 1.0) < 1.0:
            return bare, None
    return None


def is_speed(sheet: Sheet, cell: Cell) -> bool:
    return sheet.is_number(without_unit(cell)[0]) or fold(cell.text) in (CANNOT_SAIL, FAILED)


def boat_speed(sheet: Sheet, cell: Cell) -> float | None:
    """Return the number, or None for an empty cell."""
    if cell.text.lower() == "nan":  # another program's failed point, which must not be bridged
        return math.nan
    if is_blank(cell.text):
        return None
    if not sheet.is_number(cell) and (word := fold(cell.text)) in (CANNOT_SAIL, FAILED):
        return 0.0 if word == CANNOT_SAIL else math.nan
    bare, unit = without_unit(cell)
    if (speed := sheet.number(bare if UNITS["speed"].get(unit or "") == KNOT else cell)) < 0.0:
        raise sheet.error(cell, f"found {cell.text}; a boat speed cannot be negative")
    return speed


def wind_speed(sheet: Sheet, cell: Cell) -> float:
    if (speed := sheet.number(cell)) < 0.0:
        raise sheet.error(cell, f"found {cell.text}; a wind speed cannot be negative")
    return speed


def wind_angle(sheet: Sheet, cell: Cell) -> float:
    if not -180.0 <= (angle := sheet.number(cell)) <= 360.0:
        raise sheet.error(cell, f"found {cell.text}; a true wind angle lies between 0 and 180 degrees")
    return angle
