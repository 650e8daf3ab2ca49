import contextlib
import io
import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.courses import seconds_a_mile
from meltemi.formats.polar_table import PolarTable, Target, WindCurve
from meltemi.formats.polars import FORMATS, PolarOptions, read_polar, write_polar
from meltemi.formats.polars.writing import format_of

TWS, TWA = (
    np.array([6.0, 10.0, 16.0]),
    np.array([40.0, 52.0, 60.0, 75.0, 90.0, 110.0, 120.0, 135.0, 150.0, 180.0]),
)
SPEED = np.round(np.outer([5.5, 7.4, 8.3], [0.7, 0.88, 0.94, 0.98, 1.0, 1.01, 0.98, 0.9, 0.78, 0.6]), 2)
POLAR = PolarTable.from_grid("Test", TWS, TWA, SPEED)


def read(text, notes=None, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return read_polar(Source("boat.pol", data), PolarOptions(**options), notes)


def grid_text(tws=TWS, twa=TWA, speed=SPEED, corner="TWA\\TWS", separator=";"):
    rows = [[corner, *(f"{wind:g}" for wind in tws)]]
    rows += [
        [f"{angle:g}", *(f"{each:.2f}" for each in row)] for angle, row in zip(twa, speed.T, strict=True)
    ]
    return "".join(separator.join(row) + "\n" for row in rows)


@st.composite
def polars(draw):
    tws = sorted(draw(st.sets(st.integers(2, 60), min_size=1, max_size=6)))
    twa = sorted(draw(st.sets(st.integers(20, 179), min_size=1, max_size=8)) | {180})
    speeds = st.lists(st.integers(10, 2500), min_size=len(twa), max_size=len(twa))
    return PolarTable.from_grid("Any", tws, twa, np.array([draw(speeds) for _ in tws]) / 100.0)


def assert_same(found, polar):
    assert found.tws == pytest.approx(polar.tws)
    assert found.speeds(polar.twa) == pytest.approx(polar.speeds(polar.twa), abs=6e-4)


@given(polars(), st.sampled_from(["pol", "csv", "expedition", "xlsx"]))
def test_what_we_write_we_read(polar, name):
    assert_same(read(write_polar(polar, name)), polar)


@settings(max_examples=40)
@given(
    polars(),
    st.sampled_from([(";", ","), ("\t", ","), (";", "."), ("\t", "."), (",", "."), (" ", ".")]),
    st.sampled_from(["TWA\\TWS", "twa/tws", "TWA", "", "0"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1254"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["", "Yelkenli hız çizelgesi\n\n"]),
    st.booleans(),
)
def test_a_grid_is_the_same_however_it_was_saved(polar, marks, corner, encoding, line_end, title, reverse):
    order = slice(None, None, -1 if reverse else 1)
    text = grid_text(polar.tws, polar.twa[order], polar.speeds(polar.twa)[:, order], corner, marks[0])
    assert_same(read((title + text.replace(".", marks[1])).replace("\n", line_end).encode(encoding)), polar)


@given(polars(), st.sampled_from(["transposed", "list", "json"]))
def test_the_other_layouts_give_the_same_polar(polar, layout):
    speed = polar.speeds(polar.twa)
    points = [(tws, twa, speed[i, j]) for j, twa in enumerate(polar.twa) for i, tws in enumerate(polar.tws)]
    record = {f"{twa:g}": list(row) for twa, row in zip(polar.twa, speed.T, strict=True)}
    texts = {
        "transposed": grid_text(polar.twa, polar.tws, speed.T, "TWS\\TWA"),
        "list": "tws_kn,twa_deg,Boat speed (kn)\n" + "".join(f"{a:g},{b:g},{c:.2f}\n" for a, b, c in points),
        "json": json.dumps({"vpp": {"speeds": list(polar.tws), "angles": list(polar.twa), **record}}),
    }
    assert_same(read(texts[layout]), polar)


@settings(max_examples=60)
@given(st.sampled_from(["csv", "expedition", "orc-extended", "json", "list"]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(layout, data):
    texts = {
        "json": b'{"speeds": [6, 8], "angles": [90], "90": [5, 6], "beat_angle": [42, 40], "beat_vmg": [3, 4]}',
        "list": b"tws,twa,speed\n6,90,5\n8,90,6\n8,120,6.5\n",
    }
    text = texts.get(layout) or write_polar(POLAR, layout)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        patch = data.draw(st.text('0189.,;-\t\n e"[]x', max_size=4)).encode()
        text = text[:start] + patch + text[start + data.draw(st.integers(0, 30)) :]
    with contextlib.suppress(InputError):
        polar = read(text)
        assert (np.diff(polar.tws) > 0.0).all()
        assert not (polar.speeds(polar.twa) < 0.0).any()
        assert not (seconds_a_mile(polar, "circular") <= 0.0).any()


def test_a_bare_zero_is_bridged_and_a_decimal_zero_is_not():
    notes = Notes()
    polar = read("twa/tws;6;8;10\n60;5;6;7\n90;0;0.0;NaN\n120;5;6;7\n", notes)
    np.testing.assert_equal(polar.speeds([90.0]).ravel(), [5.0, 0.0, np.nan])
    assert "line 3, column 2: a bare 0" in notes.warnings[0]
    assert np.isnan(polar.speeds([75.0], [8.0])).all()


def test_units_in_the_file_are_obeyed():
    metric = grid_text(TWS * 1852 / 3600, TWA, SPEED * 1852 / 3600)
    notes = Notes()
    polar = read("Boat speed in m/s, wind speed in m/s\n" + metric, notes)
    assert polar.tws == pytest.approx(TWS, abs=1e-4)
    assert polar.speeds(TWA) == pytest.approx(SPEED, abs=0.01)
    assert notes.warnings == []
    assert read("TWA;5 m/s;10 m/s\n90;7;8\n").tws == pytest.approx([9.719, 19.438], abs=1e-3)


def test_a_polar_in_metres_a_second_read_as_knots_gets_a_warning_that_an_option_silences():
    metric = grid_text(np.array([3.0, 5.0, 8.0]), TWA, SPEED * 1852 / 3600)
    doubted, settled = Notes(), Notes()
    read(metric, doubted)
    assert ["--wind-unit" in doubted.warnings[0], "--speed-unit" in doubted.warnings[1]] == [True, True]
    assert read(metric, settled, wind_unit="m/s", speed_unit="m/s").speeds(TWA) == pytest.approx(
        SPEED, abs=0.01
    )
    assert settled.warnings == []


def test_a_certificates_allowances_need_their_unit():
    text = "Wind velocity;6 kt;8 kt\nBeat angles;43°;41°\nBeat VMG;1200;900\n"
    text += "90°;600;500\nRun VMG;1000;800\nGybe angles;145;150\n"
    with pytest.raises(InputError, match="s/nm") as refusal:
        read(text)
    assert refusal.value.key == "speed_unit"
    polar = read(text, speed_unit="s/nm")
    assert polar.speeds([90.0]).ravel() == pytest.approx([6.0, 7.2])
    assert seconds_a_mile(polar, "windward-leeward") == pytest.approx([1100.0, 850.0])


def test_the_two_tacks_of_a_full_circle_are_averaged_with_a_warning():
    notes = Notes()
    polar = read("TWA;8;12\n60;5;6\n120;6;7\n240;6.4;7\n300;5;6\n", notes)
    assert polar.speeds([120.0]).ravel() == pytest.approx([6.2, 7.0])
    assert "two tacks" in notes.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("TWA;6;8\n60;5;six\n", "line 2, column 3: found 'six'"),
        ("TWA;6;8\n60;5;-6\n", "cannot be negative"),
        ("TWA;6;6\n60;5;6\n", "wind speed 6 stands twice"),
        ("TWA;6;8\n60;5;6\n60;5;7\n", "two speeds"),
        ("TWA;6;8\n60;5;6;7\n", "3 speeds under 2 headings"),
        ("TWA 6 8 10\n60 5.25 6.5\n90 5.125 6.75 7\n", "write - for none"),
        ("TWA;6;8\n400;5;6\n", "between 0 and 180"),
        ("TWA;6;8\n0.8;4;5\n1.6;5;6\n3.1;4;5\n", "in degrees"),
        ("52;5.1;6.2\n60;5.5;6.6\n90;5.9;7.1\n", "first row of wind speeds"),
        ("TWA;6;8\n60;5;6\nTWA;6;8\n60;4;5\n", "second table"),
        ("TWA;6;8;1O;12;14\n60;5;6;7;7.5;8\n90;5;6;7;7.5;8\n", "'1O' among the wind speeds"),
        ("6 45 4.1 90 5.5 180 3\n8 45 5.1 90 6.5 180\n", "no mate"),
        ("TWA;6;8\n60;0;0\n", "no boat speed above zero"),
        ('{"speeds": [6], "angles": [90], "90": [5, 6]}', "'90' should be a list"),
        ("A letter home.\n", "not a polar"),
    ],
)
def test_a_bad_file_is_refused_with_the_reason(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("name", ["pol", "csv", "expedition", "orc", "orc-extended", "xlsx"])
def test_a_failed_point_never_comes_back_as_a_speed(name):
    speed, notes = SPEED.copy(), Notes()
    speed[1, 4] = np.nan
    again = read(write_polar(PolarTable.from_grid("Test", TWS, TWA, speed), name, notes))
    assert not (again.speeds([80.0, 90.0, 100.0], [10.0]) > 0.0).any()
    assert again.speeds([75.0], [10.0]).item() == SPEED[1, 3]
    assert "10 kn at 90°" in notes.warnings[0]


@pytest.mark.parametrize(("name", "separator"), [("pol", "\t"), ("csv", ";")])
def test_a_grid_keeps_opencpns_and_qtvlms_rules(name, separator):
    text = write_polar(PolarTable.from_grid("Test", TWS, TWA[1:-1], SPEED[:, 1:-1]), name).decode("ascii")
    header, *rows = (line.split(separator) for line in text.removesuffix("\n").split("\n"))
    assert text.endswith("0\n")
    assert header == ["TWA\\TWS", "6", "10", "16"]
    assert [float(row[0]) for row in rows] == [0.0, *TWA[1:]]
    assert rows[0][1:] == rows[-1][1:] == ["0.0"] * 3
    assert all(len(row) == 4 and all("." in cell for cell in row[1:]) for row in rows)


@pytest.mark.parametrize("name", ["pol", "expedition", "orc-extended", "xlsx"])
def test_a_beat_closer_than_the_grid_is_not_lost(name):
    targets = [Target(44.04, 3.2), Target(40.51, 4.4), Target(38.27, 5.0)]
    curves = (
        WindCurve(tws, TWA[1:], row[1:], beat) for tws, row, beat in zip(TWS, SPEED, targets, strict=True)
    )
    again = read(write_polar(PolarTable("Test", tuple(curves)), name))
    assert again.targets("beat")[1] == pytest.approx([3.2, 4.4, 5.0], rel=0.01)


def test_orc_csv_is_interpolated_to_whole_knots():
    notes = Notes()
    text = write_polar(PolarTable.from_grid("Test", [5.6, 10.0, 16.7], TWA, SPEED), "orc", notes).decode()
    assert text.startswith("twa/tws;6;10;16\n0;0;0;0\n52;")
    assert "whole knots" in notes.warnings[0]


@pytest.mark.parametrize(("name", "layout"), [("pol", "array"), ("csv", "orc"), ("orc", "orc")])
def test_hrosailing_returns_our_speeds(tmp_path, name, layout):
    polardiagram = pytest.importorskip("hrosailing.polardiagram")
    (tmp_path / "boat").write_bytes(write_polar(POLAR, name))
    theirs = polardiagram.from_csv(tmp_path / "boat", fmt=layout)
    assert np.array([[theirs(tws, twa) for twa in TWA[1:-1]] for tws in TWS]) == pytest.approx(SPEED[:, 1:-1])


def test_weatherrouting_returns_our_speeds_and_none_head_to_wind():
    weatherrouting = pytest.importorskip("weatherrouting")
    theirs = weatherrouting.Polar("", io.StringIO(write_polar(POLAR, "pol").decode()))
    assert np.array(
        [[theirs.get_speed(tws, math.radians(twa)) for twa in TWA] for tws in TWS]
    ) == pytest.approx(SPEED)
    assert theirs.get_speed(10.0, 0.0) == 0.0


def test_a_name_stays_text_in_the_workbook_and_on_the_card():
    from openpyxl import load_workbook

    polar = PolarTable.from_grid("=1+$x$", TWS, TWA, SPEED)
    title = load_workbook(io.BytesIO(write_polar(polar, "xlsx")))["Polar"]["A1"]
    assert (title.value, title.data_type) == ("=1+$x$", "s")
    assert write_polar(polar, "card").startswith(b"%PDF")


def test_the_extension_chooses_the_format():
    assert [format_of(name) for name in ("a.POL", "a.csv", "a.txt", "a.pdf")] == [
        "pol",
        "csv",
        "expedition",
        "card",
    ]
    assert all(FORMATS[format_of(f"a{each.suffix}")].suffix == each.suffix for each in FORMATS.values())
    with pytest.raises(InputError, match="--format"):
        format_of("a.doc")
