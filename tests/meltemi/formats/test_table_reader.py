import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.columns import read_columns
from meltemi.formats.numbers import feet_and_inches, readings
from meltemi.formats.options.table_file import TableFile
from meltemi.formats.spreadsheet import write_csv, write_xlsx
from meltemi.formats.table import read_table
from meltemi.formats.text import decode
from meltemi.formats.units import split_unit

NAMES = {"name": ["item"], "mass": ["ağırlık"], "x": []}
CLEAN = "name,mass,x\nDireği,1250.5,-0.25\nŞamandıra,40,12\n"


def columns(data, **keys):
    data = data.encode() if isinstance(data, str) else data
    return read_columns(read_table(Source("list.csv", data), TableFile(**keys), "weights"), NAMES, ["mass"])


def masses(data, **keys):
    return columns(data, **keys)["mass"].measures("mass", "kg").tolist()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


AS_SAVED = {
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1254")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " "),
    "semicolons and commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces and commas": CLEAN.replace(",", "  ").replace(".", ","),
    "quoted commas": 'name,mass,x\nDireği,"1250,5","-0,25"\nŞamandıra,40,12\n',
    "thousands": "name;mass;x\nDireği;1.250,5;−0,25\nŞamandıra;40;12\n",
    "spaced thousands": "name;mass;x\nDireği;1\u00a0250,5;-0,25\nŞamandıra;40;12\n",
    "titles": "Weight list, rev. 3\n\n,,\n" + CLEAN.replace("\n", ",,\n\n") + "Checked by the yard\n",
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "margin": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "commented heading": "# " + CLEAN + "# the end\n",
    "units": "ITEM,AĞIRLIK (t),X [mm]\nDireği,1.2505,-250\nŞamandıra,0.04,12000\n",
    "row of units": "name,mass,x\n,t,cm\nDireği,1.2505,-25\nŞamandıra,0.04,1200\n",
    "units in cells": "name,mass,x\nDireği,1.2505 t,-250mm\nŞamandıra,40 kg,12 m\n",
    "padding tabs": "name\t\tmass\tx\nDireği\t\t1250.5\t-0.25\nŞamandıra\t40\t\t\t12\n",
    "xlsx": workbook(
        Notes=[["Read me"]],
        List=[["Weights"], [], ["name", "mass", "x"], ["Direği", 1250.5, "-0,25"], ["Şamandıra", 40, 12]],
    ),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_table_reads_the_same_however_it_was_saved(form):
    found = columns(AS_SAVED[form])
    assert found["name"].texts == ["Direği", "Şamandıra"]
    assert found["mass"].measures("mass", "kg") == pytest.approx([1250.5, 40.0])
    assert found["x"].measures("length", "m") == pytest.approx([-0.25, 12.0])


@pytest.mark.parametrize(
    ("text", "page"),
    [("Größe, mât 12°", "cp1252"), ("Çapa ağırlığı ½", "cp1254"), ("Мачта и такелаж судна", "cp1251")],
)
def test_windows_code_pages_are_told_apart(text, page):
    assert decode(Source("a", text.encode(page))) == text


def test_a_guessed_code_page_is_listed_and_can_be_overruled():
    notes, data = Notes(), "name,mass\nþorn,1\n".encode("cp1252")
    read_table(Source("a.csv", data), None, "weights", notes)
    assert [each.key for each in notes.estimates] == ["weights.encoding"]
    assert columns(data, encoding="cp1252")["name"].texts == ["þorn"]


@pytest.mark.parametrize(
    "text",
    [
        "name;mass\nkeel;1,250\n",
        'name,mass\nkeel,"1,250"\n',
        "name;mass\nkeel;1.250\n",
        "name\tmass\nkeel\t1.250\nmast\t180\n",
        "name;mass\nkeel;1,250\nmast;0.180\n",
    ],
)
def test_an_ambiguous_number_is_refused_with_the_key_that_settles_it(text):
    with pytest.raises(InputError, match=r"list\.csv, line 2, column 2.*weights\.decimal") as caught:
        masses(text)
    assert caught.value.key == "weights.decimal"
    first_line = "\n".join(text.splitlines()[:2])
    assert {masses(first_line, decimal=mark)[0] for mark in ".,"} == {1.25, 1250.0}


def test_other_numbers_in_the_file_settle_an_ambiguous_one():
    assert masses("name;mass;x\nkeel;1,250;3.5\n") == [1250.0]
    assert masses("name;mass;x\nkeel;1,250;3,5\n") == [1.25]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,mass\nkeel,12O\n", "line 2, column 2: found '12O'"),
        ("name,mass\nkeel,1,5\n", "3 cells under 2 headings"),
        ("name,mass (stone)\nkeel,1\n", "'stone'"),
        ("name,mass,Mass\nkeel,1,2\n", "both head"),
        ("name,wait\nkeel,1\n", "no row has the headings mass"),
        ('name,mass,x\n"keel,1,2\nmast,2,3\nboom,4,5\n', "quotation mark"),
        ("name,mass\nkeel,1e999\n", "1e999"),
        ("\n\n", "empty"),
        (b"\x89PNG\x00\x00\x01\x02" * 9 + b"a", "binary"),
        (b"PK\x03\x04 and no more", "not a readable xlsx"),
        (workbook(A=[["mass"], [datetime.date(2020, 1, 2)]]), "cell A2.*made it a date"),
        (workbook(A=[["name", "mass"], ["keel", "=2*3"]]), "formula with no saved result"),
    ],
    ids=lambda value: value if isinstance(value, str) else "bytes",
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        masses(text)


def test_a_workbook_with_two_tables_needs_its_sheet_named():
    data = workbook(Light=[["mass"], [1], [2], [3]], Laden=[["mass"], [4], [5], [6]])
    with pytest.raises(InputError, match=r"'Light', 'Laden'.*weights\.sheet"):
        masses(data)
    assert masses(data, sheet="laden") == [4, 5, 6]


def test_names_keep_their_spaces_and_empty_cells_their_columns():
    assert columns("name mass x\nMain mast 120 3\n#1 jib 9 4\n")["name"].texts == ["Main mast", "#1 jib"]
    sheet = read_table(Source("a", b" x     a     b\n 1           5\n 2   0.5     6\n"))
    assert [row.texts for row in sheet.rows[1:]] == [["1", "", "5"], ["2", "0.5", "6"]]


@pytest.mark.parametrize(
    ("text", "value"),
    [("½", 0.5), ("9 1/2", 9.5), ("9½", 9.5), ("-1 1/4", -1.25), ("52°", 52.0), ("1e+003", 1000.0)],
)
def test_fractions_and_signs(text, value):
    assert readings(text)[0] == value


@pytest.mark.parametrize(
    ("text", "inches"),
    [("1-7-4", 19.5), ("0-54-0", 54.0), ("1-7-4+", 19.5625), ("1' 7 1/2\"", 19.5), ("2'", 24.0)],
)
def test_feet_and_inches(text, inches):
    assert feet_and_inches(text) == pytest.approx(inches * 0.0254)


@pytest.mark.parametrize("heading", ["V (m/s)", "V [M/S]", "V_m_s", "V, m/s", "V in m/s"])
def test_units_are_found_in_headings(heading):
    assert split_unit(heading) == ("V", "m/s")


@given(
    st.lists(st.tuples(st.integers(0, 10**7), st.integers(-(10**5), 10**5)), min_size=1, max_size=8),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    st.sampled_from(["utf-8", "utf-16", "cp1254"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
)
def test_numbers_survive_any_separator_mark_and_encoding(hundredths, marks, encoding, end):
    values = np.array(hundredths) / 100
    rows = [["mass", "x"], *([f"{value:.2f}".replace(".", marks[1]) for value in row] for row in values)]
    found = columns(end.join(marks[0].join(row) for row in rows).encode(encoding))
    assert np.array_equal(np.column_stack([found["mass"].numbers(), found["x"].numbers()]), values)


@settings(max_examples=150)
@given(st.one_of(st.binary(max_size=60), st.text("0123.,;\t\n \"'-/½#e()kg", max_size=60).map(str.encode)))
def test_any_bytes_give_finite_numbers_or_an_input_error(data):
    try:
        assert np.isfinite(masses(b"name;mass\n" + data)).all()
    except InputError as error:
        assert "list.csv" in str(error)  # noqa: PT017


@settings(max_examples=10)
@given(st.text(st.sampled_from('=+-@a1(),"ş '), min_size=1, max_size=12).map(str.strip).filter(bool))
def test_written_text_is_never_a_formula_and_reads_back(name):
    rows = [["name", "mass"], [name, -2.5]]
    assert not write_csv(rows).decode("utf-8-sig").splitlines()[1].removeprefix('"').startswith(tuple("=+-@"))
    cell = openpyxl.load_workbook(io.BytesIO(write_xlsx({"a/b": rows}))).active["A2"]
    assert (cell.value, cell.data_type) == (name, "s")
    assert masses(write_csv(rows)) == masses(write_xlsx({"a": rows})) == [-2.5]


def test_tables_past_the_limits_are_refused(monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (limits.TABLE_BYTES + 1))
    for data in (packed.getvalue(), b"1" * (limits.TABLE_BYTES + 1)):
        with pytest.raises(InputError, match="Too many bytes"):
            masses(data)
    monkeypatch.setattr(limits, "TABLE_CELLS", 20)
    for data in ("1,2,3\n" * 10, "1 2 3\n" * 10, workbook(A=[[1, 2, 3]] * 10)):
        with pytest.raises(InputError, match="more than 20 cells"):
            masses(data)


def test_a_stray_byte_does_not_garble_the_rest_of_a_utf8_file():
    assert columns(b"\xff\n" + CLEAN.encode())["name"].texts == ["Direği", "Şamandıra"]
