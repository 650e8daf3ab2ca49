"""From the cells of an offset table to the lines of the plan, in metres."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.formats.cells import Cell
from meltemi.formats.hulls.offset_grid import Line
from meltemi.formats.hulls.offset_labels import DATUM_WORDS, Kind
from meltemi.formats.hulls.offset_sections import Curve
from meltemi.formats.hulls.offset_signs import with_signs
from meltemi.formats.hulls.reading import Reading
from meltemi.formats.numbers import looks_numeric

# The case key that places such lines, the coordinate that their cells hold, and the one that is fixed along them.
LEVELLED = {Kind.WATERLINE: ("waterline_heights", "y", "z"), Kind.BUTTOCK: ("buttock_offsets", "z", "y")}
_TOPS = (Kind.DECK, Kind.SHEER, Kind.GUNWALE)


@dataclass(frozen=True)
class Lengths:
    """Reads the table's cells in metres."""

    reading: Reading
    unit: str

    def of(self, line: Line, unit: str | None = None) -> FloatArray:
        unit = line.label.unit or unit or self.unit
        values = np.array([self._length(cell, unit) for cell in line.cells])
        return (
            -values
            if "sunk" in line.label.words and line.label.axis != "y" and not (values < 0.0).any()
            else values
        )

    def _length(self, cell: Cell, unit: str) -> float:
        first, both, second = cell.text.partition(" and ")
        if both and looks_numeric(first) and looks_numeric(second):
            self.reading.warn(
                f"line {cell.line} has two offsets in one cell, {cell.text!r}; the first was used."
            )
            cell = cell._replace(text=first)
        return self.reading.sheet.measure(cell, "length", unit, np.nan)


def read_curves(lengths: Lengths, lines: Sequence[Line]) -> list[Curve]:
    """Return the lines of the plan in metres. Their x is NaN wherever it is their station's."""
    reading, curves = lengths.reading, _levelled_curves(lengths, lines) + _named_curves(lengths, lines)
    if not any(np.nan_to_num(curve.y).any() for curve in curves):
        raise reading.error(
            "no half-breadths were found. "
            "Head the columns x, y and z, or each waterline with its height, as in 0.25 or WL 250 mm."
        )
    curves = with_signs(reading, curves)
    if reading.breadths == "full":
        curves = [c if c.kind is Kind.BUTTOCK else replace(c, y=c.y / 2.0) for c in curves]
    return curves


def _levelled_curves(lengths: Lengths, lines: Sequence[Line]) -> list[Curve]:
    """Return the waterlines and the buttocks."""
    reading, curves = lengths.reading, []
    for kind, (key, held, fixed) in LEVELLED.items():
        chosen = [line for line in lines if line.label.kind is kind and line.label.axis == held]
        levels = _levels(lengths, chosen, kind) if chosen else []
        names = ", ".join(line.heading.text for line in chosen)
        if levels is None and kind is Kind.WATERLINE:
            raise reading.error(
                f"the heights of the waterlines ({names}) are not given; list them in hull.{key}.", key
            )
        if levels is None:
            reading.warn(
                f"the buttocks ({names}) were not used; give their distances from the centreline in hull.{key}."
            )
            continue
        if len(set(levels)) < len(levels):
            twice = next(line for at, line in enumerate(chosen) if levels[at] in levels[:at])
            raise reading.sheet.error(
                twice.heading, f"the {kind.name.lower()} {twice.heading.text!r} is given twice"
            )
        if (
            kind is Kind.WATERLINE
            and min(levels, default=1.0) == 0.0
            and 0 < levels.index(0.0) < len(levels) - 1
        ):
            reading.warn(
                f"the waterlines ({names}) lie on both sides of 0: give those below it a minus sign."
            )
        for line, level in zip(chosen, levels, strict=True):
            values = {held: lengths.of(line), fixed: np.full(len(line.cells), level)}
            curves.append(Curve(kind, _own_x(lengths, lines, line), values["y"], values["z"], line.cells))

    return curves


def _named_curves(lengths: Lengths, lines: Sequence[Line]) -> list[Curve]:
    """Return the keel, chines and sheer, pairing the heights of each with its half-breadths."""
    reading, unknown = lengths.reading, np.full(len(lines[0].cells), np.nan)
    curves, unused = [], []
    named: dict[str, dict[str | None, Line]] = {}
    for line in lines:
        if line.label.kind not in (*LEVELLED, Kind.STATION, Kind.DIAGONAL) and line.label.axis != "x":
            halves = named.setdefault(line.label.name, {})
            if line.label.axis in halves and line.label.kind:
                raise reading.sheet.error(
                    line.heading,
                    f"{line.heading.text!r} is given twice; head one with y or half-breadth, and one with z or height",
                )
            halves[line.label.axis] = line
    tops = [
        name for name, halves in named.items() if all(each.label.kind in _TOPS for each in halves.values())
    ]
    if len(tops) == 2 and sorted(str(axis) for name in tops for axis in named[name]) in (
        ["None", "y"],
        ["y", "z"],
    ):
        named[tops[0]] |= named.pop(tops[1])  # the height of the sheer, and the half-breadth of the deck
    for halves in named.values():
        line = next(iter(halves.values()))
        if None in halves and len(halves) < 3:
            bottom = line.label.kind in (Kind.KEEL, Kind.RABBET)
            halves["y" if "z" in halves or not ("y" in halves or bottom) else "z"] = halves.pop(None)
        if "z" in halves and ("y" in halves or line.label.kind in (Kind.KEEL, Kind.RABBET)):
            y = lengths.of(halves["y"]) if "y" in halves else unknown
            cells = halves.get("y", line).cells
            curves.append(
                Curve(line.label.kind, _own_x(lengths, lines, line), y, lengths.of(halves["z"]), cells)
            )
        elif any(map(reading.sheet.is_number, line.cells)):
            unused.append(
                repr(line.heading.text)
                if line.heading.text
                else f"the one at line {line.heading.line}, column {line.heading.column}"
            )
    if unused:
        reading.warn(f"lines that lack a height or a half-breadth were not used: {', '.join(unused)}.")
    return curves


def _levels(lengths: Lengths, lines: Sequence[Line], kind: Kind) -> list[float] | None:
    """Return the heights of waterlines or the offsets of buttocks; None if they are only numbered."""
    reading, (key, _, _) = lengths.reading, LEVELLED[kind]
    given = getattr(reading.keys, key)
    if given is not None:
        if len(given) != len(lines):
            names = ", ".join(line.heading.text for line in lines)
            raise reading.error(f"hull.{key} has {len(given)} values for {len(lines)} lines ({names}).", key)
        serials = [line.label.number for line in lines if line.label.number and not line.label.measured]
        if len(serials) < len(lines):
            return list(given)
        ranks = np.argsort(np.argsort([abs(reading.sheet.number(cell)) for cell in serials], kind="stable"))
        return [given[rank] for rank in ranks]
    numbers = [line.label.number for line in lines if line.label.number]
    datum = [at for at, line in enumerate(lines) if not line.label.number and line.label.words & DATUM_WORDS]
    if len(datum) == 1 and any(cell.text[0] in "+-−" for cell in numbers):  # the rest are measured from it
        at = datum[0]
        zero = replace(
            lines[at].label, number=lines[at].heading._replace(text="0", stored=None), measured=True
        )
        return _levels(lengths, [*lines[:at], replace(lines[at], label=zero), *lines[at + 1 :]], kind)
    if len(numbers) < len(lines):
        return None
    whole = [
        int(cell.text)
        for cell in numbers
        if len(cell.text) < 4 and cell.text.isascii() and re.fullmatch(r"[-+]?\d+", cell.text)
    ]
    serial = len(whole) == len(lines) and set(np.abs(np.diff(whole))) <= {1}
    measured = all(line.label.measured for line in lines)
    if serial and not measured and lines:
        return None
    levels = [
        reading.sheet.measure(cell, "length", line.label.unit or lengths.unit)
        for cell, line in zip(numbers, lines, strict=True)
    ]
    if serial and len(lines) > 1 and not any(line.label.name for line in lines):
        reading.warn(
            f"the headings {whole[0]} to {whole[-1]} were taken as lengths; if they only count the lines, "
            f"set hull.{key}."
        )
    elif not measured:
        reading.estimate(key, levels, "the numbers in their headings")
    return levels


def _own_x(lengths: Lengths, lines: Sequence[Line], line: Line) -> FloatArray:
    """Return the x that a table gives for one line alone, as it does at a raked stem; NaN elsewhere."""

    def identity(each: Line) -> tuple[str, str]:
        return each.label.name, each.label.number.text if each.label.number else ""

    for other in lines:
        if (
            other.label.axis == "x"
            and identity(other) == identity(line)
            and line.label.kind is not Kind.BUTTOCK
        ):
            return lengths.of(other)
    return np.full(len(line.cells), np.nan)
