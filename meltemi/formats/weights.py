"""A weight estimate as a spreadsheet: one item a row, among group headings and totals."""

import re

import numpy as np

from hullgen.arrays import BoolArray, FloatArray
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.columns import Column, find_heading, read_columns
from meltemi.formats.options.weights import WeightsTable, WeightTable
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import fold

_HEADINGS = {
    "name": ("item", "description", "component", "part", "ad", "adı", "kalem", "parça", "açıklama"),
    "group": ("category", "system", "weight group", "grup", "grubu"),
    "quantity": ("qty", "count", "pcs", "pieces", "adet", "miktar"),
    "mass": ("weight", "wt", "ağırlık", "kütle", "gewicht", "masse", "poids", "peso"),
    "each": ("unit weight", "unit mass", "weight each", "mass each", "unit wt", "birim ağırlık"),
    "total": ("total weight", "total mass", "total wt", "toplam ağırlık"),
    "x": ("lcg", "xg", "xcg", "cgx", "x cog", "longitudinal arm"),
    "y": ("tcg", "yg", "ycg", "cgy", "y cog", "transverse arm"),
    "z": ("vcg", "kg", "zg", "zcg", "cgz", "z cog", "vertical arm"),
    "length": ("boy",),
    "breadth": ("width", "en", "genişlik"),
    "height": ("yükseklik",),
}
_TOTAL = re.compile(r"\b(totals?|sub ?totals?|sum|toplami?|summe|gesamt|totaal|totale)\b")
_AFT = re.compile(r"\baft\b", re.IGNORECASE)
_FORWARD = re.compile(r"\b(fwd|forward)\b", re.IGNORECASE)
_ROUNDING = 0.002  # of a total: how far the sum of rounded items may be from it
_SAME_PLACE = 0.011  # m
_LONGEST_NAME = 200
_LARGEST = 1e9  # kg or m


def read_weights(source: Source, keys: WeightsTable, notes: Notes) -> list[WeightTable]:
    """Return the items in kg and in the hull's axes.

    A row with no numbers heads a group. Totals are left out, after they have been checked against their items.
    """
    sheet = read_table(source, keys, "weights", notes)
    limits.check(len(sheet.rows), limits.WEIGHT_ITEMS, f"rows in {sheet.name}", "weights.file")
    columns = _columns(sheet)
    mass_column, masses = _masses(sheet, columns, keys, notes)
    lengths = _lengths(sheet, columns, keys, notes)
    blank = [""] * masses.size
    names, groups = (columns[name].texts if name in columns else blank for name in ("name", "group"))
    places = np.column_stack([lengths["x"], lengths["z"]])

    items: list[WeightTable] = []
    counted: list[int] = []
    group = "other"
    for row, cell in enumerate(mass_column.cells):
        label = f"{groups[row]} {names[row]}".strip()
        is_total = _TOTAL.search(fold(label)) is not None
        if np.isnan(masses[row]):
            if np.isfinite(places[row]).any():
                raise sheet.error(cell, f"{label!r} has a place but no mass; give its mass, or 0")
            if groups[row] or (label and not is_total and "group" not in columns):
                group = groups[row] or label
            elif label and not is_total:
                notes.warn(f"{sheet.place(cell)}: {label!r} has no mass, and is left out.")
            continue
        if is_total:
            if not _adds_up(masses[row], masses[counted[::-1]]).any():
                notes.warn(
                    f"{sheet.place(cell)}: {label!r} is taken for a total and left out, but its {masses[row]:.6g} kg "
                    "is not the sum of the rows above it. If it is an item, rename it."
                )
            continue
        heads = _is_sum_of(row, list(range(row + 1, masses.size)), masses, places)
        if heads or _is_sum_of(row, counted[::-1], masses, places):
            if label:
                notes.warn(
                    f"{sheet.place(cell)}: {label!r} is the sum of the rows beside it, so it is left out."
                )
            group = (groups[row] or label or group) if heads else group
            continue
        group = groups[row] or group
        if masses[row] == 0.0:
            continue
        for name in ("x", "z"):
            if np.isnan(lengths[name][row]):
                raise sheet.error(columns[name].cells[row], f"{label!r} has a mass but no {name}")
        counted.append(row)
        size = [abs(float(np.nan_to_num(lengths[name][row]))) for name in ("length", "breadth", "height")]
        items.append(
            WeightTable(
                name=(names[row] or f"line {cell.line}")[:_LONGEST_NAME],
                group=group[:_LONGEST_NAME],
                mass=masses[row],
                x=keys.x_origin + lengths["x"][row] * (-1.0 if keys.x_positive == "aft" else 1.0),
                y=float(np.nan_to_num(lengths["y"][row])),
                z=keys.z_origin + lengths["z"][row],
                size=(size[0], size[1], size[2]) if any(size) else None,
            )
        )
    if not items:
        raise InputError(f"{sheet.name} has no item with a mass.", "weights.file")
    return items


def _columns(sheet: Sheet) -> dict[str, Column]:
    for mass in ("total", "mass", "each"):
        if find_heading(sheet, _HEADINGS, (mass, "x", "z")):
            return read_columns(sheet, _HEADINGS, (mass, "x", "z"))
    return read_columns(sheet, _HEADINGS, ("mass", "x", "z"))  # which says what it found instead


def _masses(
    sheet: Sheet, columns: dict[str, Column], keys: WeightsTable, notes: Notes
) -> tuple[Column, FloatArray]:
    kind = next(name for name in ("total", "mass", "each") if name in columns)
    column = columns[kind]
    masses = _measures(sheet, column, "mass", keys.mass_units, "mass_units", notes)
    if kind == "total" or "quantity" not in columns or (kind == "mass" and "each" in columns):
        return column, masses
    quantities = columns["quantity"].numbers(blank=1.0)
    meaning = "each" if kind == "each" else keys.mass_is
    several = np.flatnonzero((quantities != 1.0) & np.isfinite(masses))
    if meaning is None and several.size:
        raise sheet.error(
            column.cells[several[0]],
            f'this may be the mass of one piece or of all {quantities[several[0]]:g}; set weights.mass_is = "each" '
            'or "total"',
            "mass_is",
        )
    return column, _bounded(sheet, column, masses * quantities if meaning == "each" else masses)


def _lengths(
    sheet: Sheet, columns: dict[str, Column], keys: WeightsTable, notes: Notes
) -> dict[str, FloatArray]:
    heading = columns["x"].heading
    if keys.x_positive is None and _AFT.search(heading.text) and not _FORWARD.search(heading.text):
        raise sheet.error(
            heading,
            f"{heading.text!r} may run aft; set weights.x_positive, and weights.x_origin",
            "x_positive",
        )
    blank = np.full(len(columns["x"].cells), np.nan)
    stated = {columns[name].unit for name in ("x", "y", "z") if name in columns} - {None}
    usual = keys.units or (stated.pop() if len(stated) == 1 else None)
    return {
        name: _measures(
            sheet, columns[name], "length", keys.units if columns[name].unit else usual, "units", notes
        )
        if name in columns
        else blank
        for name in ("x", "y", "z", "length", "breadth", "height")
    }


def _measures(
    sheet: Sheet, column: Column, quantity: str, unit: str | None, key: str, notes: Notes
) -> FloatArray:
    """Read a column in SI. The heading's unit holds; `unit` is the case's, for a heading that gives none."""
    if unit is None and column.unit is None:
        usual = "kg" if quantity == "mass" else "m"
        column.refuse_other_unit_in_title(quantity, usual, key)
        unit = notes.estimate(sheet.key(key), usual, f"{sheet.name} names no unit")
    return _bounded(sheet, column, column.measures(quantity, unit or "", blank=np.nan))


def _bounded(sheet: Sheet, column: Column, values: FloatArray) -> FloatArray:
    for row in np.flatnonzero(np.abs(values) > _LARGEST)[:1]:
        raise sheet.error(column.cells[row], f"{column.cells[row].text!r} is far too large for a yacht")
    return values


def _adds_up(whole: float, parts: FloatArray) -> BoolArray:
    """Say where the parts so far add up to the whole."""
    return np.abs(parts.cumsum() - whole) <= _ROUNDING * abs(whole)


def _is_sum_of(row: int, others: list[int], masses: FloatArray, places: FloatArray) -> bool:
    """Say whether a row has the mass of the first two or more of the others, and their centre or none."""
    if not masses[row]:
        return False
    for last in np.flatnonzero(_adds_up(masses[row], masses[others])[1:]):
        rows = others[: last + 2]
        centre = masses[rows] @ places[rows] / masses[rows].sum()
        scattered = np.ptp(places[rows], axis=0).max() > _SAME_PLACE  # like items in one place prove nothing
        if np.isnan(places[row]).all() or (scattered and (np.abs(centre - places[row]) < _SAME_PLACE).all()):
            return True
    return False
