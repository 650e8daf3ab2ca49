"""Rows of cells from an xlsx workbook."""

import datetime
import io
import math
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any
from xml.parsers import expat

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.cells import Cell, Row, trimmed
from meltemi.formats.delimited import too_many_cells
from meltemi.formats.numbers import looks_numeric
from meltemi.formats.text import fold

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XML_BLOCK = 16_384  # bytes
_FEWEST_NUMBERS = 3  # a sheet with fewer is a cover or a page of notes
# What zipfile, the XML parsers and openpyxl raise on a damaged file.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, SyntaxError, TypeError, ValueError)


def is_workbook(source: Source) -> bool:
    """Say whether a file is a spreadsheet's own, whatever its name."""
    return source.data.startswith((_ZIP, _OLD_EXCEL))


def workbook_rows(source: Source, sheet: str | None, key: str) -> tuple[list[Row], str]:
    """Return the rows and the name of a sheet: the one named, or else the only one with a table."""
    if source.data.startswith(_OLD_EXCEL):
        raise InputError(f"{source.name} is an old or encrypted Excel file; save it as .xlsx or .csv")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which do not concern us
            sheets = _sheets(source, sheet, key)
    except InputError:
        raise
    except (*_DAMAGE, AttributeError, RuntimeError):
        raise InputError(f"{source.name} is not a readable xlsx workbook; save it as .xlsx or .csv") from None
    tables = [
        name
        for name, rows in sheets.items()
        if sum(looks_numeric(cell.text) for row in rows[:200] for cell in row) >= _FEWEST_NUMBERS
    ]
    if len(tables) > 1:
        raise InputError(
            f"{source.name} has tables on the sheets {', '.join(map(repr, tables))}; name one with {key}",
            key=key,
        )
    name = tables[0] if tables else max(sheets, key=lambda name: len(sheets[name]), default="")
    return sheets.get(name, []), name


def _sheets(source: Source, wanted: str | None, key: str) -> dict[str, list[Row]]:
    from openpyxl import load_workbook

    has_formulas = _check_size(source)
    values = load_workbook(io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False)
    formulas = (
        load_workbook(io.BytesIO(source.data), read_only=True, keep_links=False) if has_formulas else None
    )
    names = [page.title for page in values.worksheets if wanted is not None or page.sheet_state == "visible"]
    if wanted is not None:
        matches = [name for name in names if name == wanted] or [n for n in names if fold(n) == fold(wanted)]
        if not matches:
            raise InputError(
                f"{source.name} has no sheet {wanted!r}; its sheets are {', '.join(map(repr, names))}",
                key=key,
            )
        names = matches[:1]
    return {name: list(_rows(values[name], formulas and formulas[name], source.name)) for name in names}


def _check_size(source: Source) -> bool:
    """Refuse a workbook that unpacks to too much, without holding it; say whether it has formulas."""
    cells, has_formulas = 0, False
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        # zipfile never unpacks more than the size that an entry declares.
        entries = archive.infolist()
        sheets = [entry for entry in entries if "worksheets/" in entry.filename]
        size = sum(entry.file_size for entry in entries)
        limits.check(size, limits.UNPACKED_BYTES, f"bytes in {source.name} when unpacked")
        # Sheets are read as a stream, but texts and styles are held whole.
        held = sum(entry.file_size for entry in set(entries) - set(sheets) if entry.filename.endswith(".xml"))
        limits.check(held, limits.TABLE_BYTES, f"bytes of text and styles in {source.name}")
        for entry in entries:
            with archive.open(entry) as part:
                _refuse_entities(part, source.name)
        for entry in sheets:
            with archive.open(entry) as part:
                tail = b""
                while block := part.read(limits.MEGABYTE):
                    block, tail = tail + block, block[-2:]
                    cells += block.count(b"<c ") + block.count(b"<c>")
                    has_formulas = has_formulas or any(tag in block for tag in (b"<f>", b"<f ", b":f>"))
                    if cells > limits.TABLE_CELLS:
                        raise too_many_cells(source.name)
    return has_formulas


def _refuse_entities(part: IO[bytes], name: str) -> None:
    """Refuse XML with a document type, which could name another file or address. No spreadsheet writes one."""
    roots: list[str] = []

    def refuse(*_: object) -> None:
        raise InputError(
            f"{name} declares XML entities, which could name other files; save it again as .xlsx or .csv"
        )

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda tag, _: roots.append(tag)
    with suppress(expat.ExpatError):  # a picture, or damage that the reader will find
        while not roots and (block := part.read(_XML_BLOCK)):
            parser.Parse(block)


def _rows(values: Any, formulas: Any, name: str) -> Iterator[Row]:
    values.reset_dimensions()  # the stated ones are often wrong
    written = None
    if formulas is not None:
        formulas.reset_dimensions()
        written = formulas.iter_rows(values_only=True)
    count = 0
    for line, row in enumerate(values.iter_rows(), 1):
        count += max(len(row), 1)
        if count > limits.TABLE_CELLS:
            raise too_many_cells(name)
        typed = next(written) if written else [None] * len(row)
        cells = [_cell(*pair, line, column) for column, pair in enumerate(zip(row, typed, strict=True), 1)]
        if kept := trimmed(cells):
            yield kept


def _cell(cell: Any, typed: object, line: int, column: int) -> Cell:
    value = cell.value
    if value is None:
        # A formula that no spreadsheet has yet worked out must not pass for an empty cell.
        uncomputed = typed is not None and cell.data_type not in ("s", "str")
        return Cell(f"{typed} (a formula with no saved result)" if uncomputed else "", line, column)
    if isinstance(value, datetime.date):
        return Cell(f"{value:%d %b %Y} (the spreadsheet made it a date)", line, column)
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return Cell(f"{value:.15g}", line, column, float(value))
    return Cell(str(value).strip(), line, column)
