"""The certificates in a file. Only the chosen one has its numbers read, so a neighbour's fault stops nothing."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.numbers import readings
from meltemi.base.source import Source
from meltemi.formats.cells import Row
from meltemi.formats.numbers import is_blank
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.orc.rms import is_rms_heading, rms_sheet
from meltemi.formats.table import Sheet, read_table
from meltemi.formats.text import decode, guess_encoding
from meltemi.formats.workbook import is_workbook

# A key of [certificate], with its name in the JSON and in the tables.
FIGURES = {
    "loa": ("LOA", "LOA"),
    "sailing_length": ("IMSL", "IMSL"),
    "beam": ("MB", "BMAX"),
    "draft": ("Draft", "DRAFT"),
    "displacement": ("Dspl_Measurement", "DSPL"),
    "sailing_displacement": ("Dspl_Sailing", "DSPS"),
    "crew": ("CrewWT", "CREW"),
    "wetted_area": ("WSS", "WSS"),
    "main": ("Area_Main", "MAIN"),
    "jib": ("Area_Jib", "GENOA"),
    "spinnaker": ("Area_Sym", "SYM"),
    "asymmetric": ("Area_Asym", "ASYM"),
    "stability_index": ("Stability_Index", "INDEX"),
    "year": ("Age_Year", "YEAR"),
}
_LABELS = {
    "reference": ("RefNo", "REFERENCENO"),
    "sail_number": ("SailNo", "SAILNUMB"),
    "name": ("YachtName", "NAME"),
    "design": ("Class", "TYPE"),
    "family": ("Family", "C_TYPE"),
}
_TARGETS = {"UP": "Beat", "UA": "BeatAngle", "D": "Run", "DA": "GybeAngle"}
_ALLOWANCE_COLUMN = re.compile(r"(UP|UA|DA|D|R(?:52|60|75|90|110|120|135|150))(\d\d?)", re.ASCII)
# DW150 is left out: it differs slightly from R150, which is the printed certificate's.
_ALLOWANCE_LIST = re.compile(r"R(\d{2,3})|DW(165|180)", re.ASCII)
_JSON = re.compile(r'\s*[\[{].*?"(?:rms|IMSL|Allowances|RefNo)"\s*:', re.DOTALL)
_START = 200_000  # bytes, within which a file shows what it is
_LARGEST = 1e9

# By the JSON's name of a row, such as "R52" or "BeatAngle", and the wind in knots: seconds a mile, or degrees.
Allowances = dict[tuple[str, float], float]


@dataclass(frozen=True)
class Record:
    """One certificate."""

    reference: str
    sail_number: str
    name: str
    design: str
    family: str  # the kind of certificate, which tells two of one boat apart
    figure: Callable[[str], float | None]  # by the keys of `FIGURES`; None if it is blank
    allowances: Callable[[], Allowances]

    @property
    def title(self) -> str:
        return self.name or self.sail_number or self.design or self.reference or "Unnamed yacht"

    def __str__(self) -> str:
        family = "" if self.family == "ORC" else self.family
        parts = dict.fromkeys((self.sail_number, self.design, family, self.reference))
        details = ", ".join(part for part in parts if part and part != self.title)
        return f"{self.title} ({details})" if details else self.title


def is_orc(source: Source) -> bool:
    """Say whether a text file begins as ORC's do."""
    if is_workbook(source):
        return False
    start = source.data[:_START]
    text = start.decode(guess_encoding(start), "replace")
    heading = r"^(?=[^\n=]*\bIMSL\b)(?=[^\n=]*\bBMAX\b)(?![#!])"
    return bool(
        _JSON.match(text) or re.search(heading, text.replace("\r", "\n"), re.MULTILINE | re.IGNORECASE)
    )


def read_records(source: Source, keys: TableFile | None = None, table: str = "") -> list[Record]:
    """Return every certificate in a file. `table` is the case table that holds `keys`."""
    limits.check(len(source.data), limits.CERTIFICATE_BYTES, f"bytes in {source.name}")
    keys = keys or TableFile()
    text = "" if is_workbook(source) else decode(source, keys.encoding, f"{table}.encoding".lstrip("."))
    records: list[Record] | None
    if re.match(r"\s*(?:\{|\[\s*[{\]])", text):
        records = _json_records(text, source.name)
    elif is_rms_heading(text):
        limits.check(len(source.data), limits.TABLE_BYTES, f"bytes in {source.name}")
        records = records_in_sheet(replace(rms_sheet(text, source.name), table=table))
    else:
        records = records_in_sheet(read_table(source, keys, table))
    if records is None:
        raise InputError(
            f'{source.name} is not one of ORC\'s files of certificates: expected its JSON, with the list "rms", or '
            "its CSV or RMS, with headings such as LOA, IMSL and BMAX."
        )
    if not records:
        raise InputError(f"{source.name} holds no certificate.")
    return records


def records_in_sheet(sheet: Sheet) -> list[Record] | None:
    """Return the certificates under ORC's headings, or None if the table has other headings."""
    heading = next((row for row in sheet.rows[:20] if {"IMSL", "BMAX"} <= {*map(str.upper, row.texts)}), None)
    if heading is None:
        return None
    columns = {text.upper(): index for index, text in enumerate(heading.texts)}
    return [
        Record(
            **{
                label: _label(row.cell(columns[name]).text if name in columns else None)
                for label, (_, name) in _LABELS.items()
            },
            figure=partial(_table_figure, sheet, columns, row),
            allowances=partial(_table_allowances, sheet, columns, row),
        )
        for row in sheet.rows
        if row.line > heading.line and len(row) > columns["IMSL"] // 2 and any(map(sheet.is_number, row))
    ]


def _label(value: object) -> str:
    return " ".join(str(value).split())[:80] if isinstance(value, str | int) else ""


def _table_numbers(
    sheet: Sheet, columns: dict[str, int], row: Row, names: list[str]
) -> Iterator[float | None]:
    if len(row) > max(columns.values()) + 1:
        raise sheet.error(
            row[-1], "this row has more cells than there are headings, so its figures may have moved"
        )
    if len(row) <= columns.get("GENOA", columns["BMAX"]) and len(row) <= columns.get("MAIN", len(row)):
        raise sheet.error(row[-1], "this row is cut short")
    alone = replace(sheet, rows=[row])  # her own row tells its decimal mark
    for name in names:
        cell = row.cell(columns.get(name, len(row)))
        if (value := None if is_blank(cell.text) else alone.number(cell)) and not 0.0 < value < _LARGEST:
            raise sheet.error(cell, f"found {cell.text} for {name}, which is negative or too large")
        yield value


def _table_figure(sheet: Sheet, columns: dict[str, int], row: Row, key: str) -> float | None:
    return next(_table_numbers(sheet, columns, row, [FIGURES[key][1]]))


def _table_allowances(sheet: Sheet, columns: dict[str, int], row: Row) -> Allowances:
    found = [match for name in columns if (match := _ALLOWANCE_COLUMN.fullmatch(name))]
    values = _table_numbers(sheet, columns, row, [match[0] for match in found])
    return {
        (_TARGETS.get(match[1], match[1]), float(match[2])): value
        for match, value in zip(found, values, strict=True)
        if value
    }


def _json_records(text: str, name: str) -> list[Record] | None:
    try:
        whole = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} begins like JSON but is not: {error}") from None
    entries = whole.get("rms", [whole]) if isinstance(whole, dict) else whole
    if not isinstance(entries, list):
        return None
    records = [
        Record(
            **{label: _label(entry.get(field)) for label, (field, _) in _LABELS.items()},
            figure=partial(_json_figure, entry, f"{name}, certificate {number}"),
            allowances=partial(_json_allowances, entry, f"{name}, certificate {number}"),
        )
        for number, entry in enumerate(entries, 1)
        if isinstance(entry, dict) and entry.keys() & {"LOA", "IMSL", "Allowances"}
    ]
    return records if records or not entries else None


def _json_number(value: Any, field: str, place: str) -> float | None:
    if value is None or value == "":
        return None
    number = readings(value)[0] if isinstance(value, str) and "," not in value else value
    if type(number) not in (int, float) or not 0.0 <= (number or 0.0) < _LARGEST:
        raise InputError(f"{place}: found {str(value)[:40]!r} for {field}, where a number should be.")
    return float(number or 0.0)


def _json_figure(entry: dict[str, Any], place: str, key: str) -> float | None:
    field = FIGURES[key][0]
    return _json_number(entry.get(field), field, place)


def _json_allowances(entry: dict[str, Any], place: str) -> Allowances:
    block = entry.get("Allowances")
    if not isinstance(block, dict) or not isinstance(winds := block.get("WindSpeeds"), list):
        return {}
    limits.check(len(winds), limits.AXIS_POINTS, f"wind speeds in {place}")
    allowances = {}
    for field, values in block.items():
        match = _ALLOWANCE_LIST.fullmatch(field)
        if values is None or not (match or field in _TARGETS.values()):
            continue
        if not isinstance(values, list) or len(values) != len(winds):
            raise InputError(
                f"{place}: {field} should have a number for each of the {len(winds)} wind speeds."
            )
        for wind, value in zip(winds, values, strict=True):
            if (tws := _json_number(wind, "WindSpeeds", place)) and (
                found := _json_number(value, field, place)
            ):
                allowances[f"R{match[1] or match[2]}" if match else field, tws] = found
    return allowances
