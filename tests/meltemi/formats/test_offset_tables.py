"""One hull, tabulated in the ways that people tabulate. Her half-breadth is a product of two parabolas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgen.hydrostatics import hydrostatics
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.hulls import read_hull
from meltemi.formats.options.hull_file import HullFile
from meltemi.formats.spreadsheet import write_xlsx

STATIONS = np.array([0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9.5, 10])
X = 1.2 * STATIONS
Z = np.array([0.0, 0.25, 0.5, 0.75, 1.0, 1.5])
Y = (1.8 * (1 - ((X[:, None] - 4.8) / 7.2) ** 2) * (1 - (1 - Z / 1.5) ** 2)).round(3)
# Below z = 1, by integrating the two parabolas.
VOLUME = 3.6 * (12 - (7.2**3 + 4.8**3) / (3 * 7.2**2)) * (1 - 0.5 * (1 - (1 / 3) ** 3))
HALVES = ["0", "½", "1", "2", "3", "4", "5", "6", "7", "8", "9", "9 1/2", "10"]
NUMBERED = [f"WL{number}" for number in range(6)]


def text(rows, separator=","):
    return (
        "\n".join(separator.join(c if isinstance(c, str) else f"{c:.10g}" for c in row) for row in rows)
        + "\n"
    )


def table(corner="x", down=X, across=Z, body=Y):
    return [[corner, *across], *([first, *row] for first, row in zip(down, body, strict=True))]


def turned(rows):
    return list(zip(*rows, strict=True))


def points(heading=("x", "y", "z"), order=slice(None), scale=1.0):
    rows = [
        [x * scale, y * scale, z * scale]
        for x, row in zip(X, Y, strict=True)
        for y, z in zip(row, Z, strict=True)
    ]
    return [list(heading), *rows[order]]


def read(data, **keys):
    notes = Notes()
    data = data if isinstance(data, bytes) else (data if isinstance(data, str) else text(data)).encode()
    return read_hull(Source("hull.csv", data), HullFile(**keys), notes), notes


def eighths(metres):
    count = round(metres / 0.0254 * 8)
    return f"{count // 96}-{count // 8 % 12}-{count % 8}"


@pytest.fixture(scope="module")
def clean():
    return hydrostatics(read(table())[0], 1.0)


def test_a_coarse_table_is_lofted_to_its_closed_form(clean):
    assert clean.volume == pytest.approx(VOLUME, rel=0.003)
    assert hydrostatics(read(table(), loft=False)[0], 1.0).volume < 0.99 * VOLUME


WITH_X = [["Station", "x", *Z], *([s, x, *y] for s, x, y in zip(HALVES, X, Y, strict=True))]
BOTH_SIDES = [
    [x, side * y, z]
    for x, row in zip(X, Y, strict=True)
    for side in (-1, 1)
    for y, z in [*zip(row, Z, strict=True)][::side]
]
TABLES = {
    "stations in columns": (turned(table()), {}),
    "empty corner": (table(""), {"station_spacing": None}),
    "corner with both": (turned(table("z\\x")), {}),
    "listed from the bow": (table(down=X[::-1], body=Y[::-1]), {}),
    "waterlines from the top": (table(across=Z[::-1], body=Y[:, ::-1]), {}),
    "measured from the bow": (table(down=12 - X), {"forward": "-x"}),
    "numbered stations": (table("Station", HALVES), {"station_spacing": 1.2}),
    "numbered in columns": (turned(table("STATION", HALVES)), {"station_spacing": 1.2}),
    "numbered from the bow": (table("Stn", HALVES, body=Y[::-1]), {"station_spacing": 1.2, "forward": "-x"}),
    "prefixed stations": (turned(table("WL", [f"St {s}" for s in HALVES])), {"station_spacing": 1.2}),
    "perpendiculars": (table("St", ["FP", *HALVES[1:-1], "AP"], body=Y[::-1]), {"station_spacing": 1.2}),
    "spacing in a title": ([["Station spacing 1200 mm"], *table("Station", HALVES)], {}),
    "numbers and positions": (WITH_X, {}),
    "numbers and positions in columns": (turned(WITH_X), {}),
    "numbered waterlines": (table(across=NUMBERED), {"waterline_heights": list(Z)}),
    "columns reversed": ([row[::-1] for row in table(across=NUMBERED)], {"waterline_heights": list(Z)}),
    "heights in brackets": (table(across=[f"WL{at} (z={z:g} m)" for at, z in enumerate(Z)]), {}),
    "positions in headings": (turned(table("z", [f"x={x:g}" for x in X])), {}),
    "headed from the bow": (table("Distance from stem", 12 - X), {}),
    "heights in a second row": ([["x", *NUMBERED], *table("z")], {}),
    "heights in headings": (table(across=[f"WL {z:g}" for z in Z]), {}),
    "heights with units": (table("x (m)", across=[f"z={z:g} m" for z in Z]), {}),
    "millimetres by key": (table(down=X * 1000, across=Z * 1000, body=Y * 1000), {"units": "mm"}),
    "millimetres by heading": (table("X [MM]", X * 1000, Z * 1000, Y * 1000), {}),
    "millimetres by title": (
        [["A 12 m sloop"], ["All dimensions in mm"], *table("x", X * 1e3, Z * 1e3, Y * 1e3)],
        {},
    ),
    "full breadths by key": (table(body=2 * Y), {"breadths": "full"}),
    "full breadths by title": ([["Full breadths"], *table(body=2 * Y)], {}),
    "depths below a base": (table(across=-Z), {"up": "-z"}),
    "feet, inches and eighths": ([[c if c == "x" else eighths(c) for c in row] for row in table()], {}),
    "semicolons": (
        ("Lines\n\n" + text(table(), ";").replace(".", ",").replace("\n", ";;\r\n")).encode("utf-16"),
        {},
    ),
    "spaces": (text(WITH_X, " "), {}),
    "titles and notes": (
        [["Hull", "No. 12"], ["Drawn", "2019"], [], *table(), [], ["To outside of plank"]],
        {},
    ),
    "block heading": ([["", "", "Half-breadths"], *WITH_X], {}),
    "xlsx": (write_xlsx({"Lines": [["Offsets"], [], *turned(WITH_X)]}), {}),
    "Turkish": (
        text([["Yarı genişlikler"], *table("Posta", HALVES)], ";").encode("cp1254"),
        {"station_spacing": 1.2},
    ),
    "points": (points(), {}),
    "points backward": (points(order=slice(None, None, -1)), {}),
    "points by waterline": ([["x", "y", "z"], *sorted(points()[1:], key=lambda row: row[2])], {}),
    "points in other columns": (
        [[z, "note", x, y] for x, y, z in points(("X", "Half-breadth", "Height"))],
        {},
    ),
    "points in millimetres": (points(("x_mm", "y_mm", "z_mm"), scale=1000), {}),
    "points without headings": (points()[1:], {}),
    "points to starboard": ([["x", "y", "z"], *([x, -y, z] for x, y, z in points()[1:])], {}),
    "points on both sides": ([["x", "y", "z"], *BOTH_SIDES], {}),
    "points with y up": ([["x", "y", "z"], *([x, z, y] for x, y, z in points()[1:])], {"up": "+y"}),
    "points by station": (
        [["station", "y", "z"], *([round(x / 1.2, 1), y, z] for x, y, z in points()[1:])],
        {"station_spacing": 1.2},
    ),
}


@pytest.mark.parametrize("form", TABLES)
def test_every_form_of_the_table_gives_the_same_hull(form, clean):
    data, keys = TABLES[form]
    hull, notes = read(data, **keys)
    found = hydrostatics(hull, 1.0)
    assert (found.volume, found.lcb) == pytest.approx((clean.volume, clean.lcb), rel=2e-3)
    assert not notes.warnings or form == "points without headings"


@pytest.mark.parametrize("mark", ["", "-", "x", "–"])
def test_a_missing_offset_may_be_marked_in_any_way(mark):
    rows = [["x", "keel", 0.5, 1, 1.5], [0, 0.75, mark, 0.5, 1.5], [4, 0, 1, 2, 2], [8, 0.5, mark, 1, 1]]
    hull, _ = read(rows, loft=False)
    assert [(s.y.tolist(), s.z.tolist()) for s in hull.sections[::2]] == [
        ([0, 0.5, 1.5], [0.75, 1, 1.5]),
        ([0, 1, 1], [0.5, 1, 1.5]),
    ]


def test_without_a_keel_line_the_bottom_lies_above_the_last_empty_waterline():
    hull, _ = read(
        [["x", 0, 0.5, 1, 1.5], [0, "", "", 0.4, 1.4], [5, 0.5, 1, 2, 2], [9, 0, 0, 1, 1]], loft=False
    )
    assert hull.profile == pytest.approx([0.8, 0.0, 0.5])


CHINED = {"keel": ([0] * 5, [0] * 5), "chine": ([1] * 5, [0.5] * 5), "sheer": ([1.5] * 5, [1.5] * 5)}
PLACES = [0, 2.5, 5, 7.5, 10]


@pytest.mark.parametrize("layout", ["blocks", "two columns", "stacked", "downward"])
def test_named_lines_give_a_hull_with_sharp_chines(layout):
    widths, heights = ([[name, *line[axis]] for name, line in CHINED.items()] for axis in (0, 1))
    depths = [[name, *(-z for z in line)] for name, *line in heights]
    rows = {
        "blocks": [["x", *PLACES], ["Half-breadths"], *widths, ["Heights above base"], *heights],
        "two columns": [["", "x", *PLACES]]
        + [
            [block * (at == 0), *row]
            for block, part in (("y", widths), ("z", heights))
            for at, row in enumerate(part)
        ],
        "stacked": [
            ["Half-breadths"],
            *turned([["x", *PLACES], *widths]),
            ["Heights"],
            *turned([["x", *PLACES], *heights]),
        ],
        "downward": [["x", *PLACES], ["Half-breadths"], *widths, ["Heights"], *depths],
    }[layout]
    assert read(rows)[0].solid.volume == pytest.approx(10 * (0.5 + 2.5))


def test_a_raked_stem_takes_its_own_position_on_each_line():
    rows = [
        ["Station", "stem", 1, 2, "transom"],
        ["Position"], ["sheer", 0, 2, 5, 8], [0.5, 1, 2, 5, 8], [0, 2, 2, 5, 8],
        ["Heights"], ["sheer", 1, 1, 1, 1],
        ["Half-breadths"], ["sheer", 0, 1, 1, 1], [0.5, 0, 0.5, 0.5, 0.5], [0, 0, 0, 0, 0],
    ]  # fmt: skip
    hull, _ = read(rows, loft=False)
    assert (hull.x[-3:].tolist(), hull.profile[-3:].tolist()) == ([6, 7, 8], [0, 0.5, 1])


@pytest.mark.parametrize(
    ("rows", "key"),
    [
        (table("Station", HALVES), "station_spacing"),
        (table(across=NUMBERED), "waterline_heights"),
        (table(down=X * 1000, across=Z * 1000, body=Y * 1000), "units"),
        (points(scale=1000), "units"),
        (points(("x", "breadth", "z")), "breadths"),
        ([["", 1, 2, 3], [1, 1, 1, 1], [2, 1, 1, 1], [3, 1, 1, 1]], "layout"),
        ("x;y;z\n0;0;0\n0;1,250;1\n9;0;0\n9;1;1\n", "decimal"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_an_ambiguous_table_is_refused_with_the_key_that_settles_it(rows, key):
    with pytest.raises(InputError, match=rf"hull\.csv.*hull\.{key}") as caught:
        read(rows)
    assert caught.value.key == f"hull.{key}"


@pytest.mark.parametrize(
    ("rows", "keys", "key"),
    [
        (table(down=12 - X), {}, "forward"),
        (table(body=2 * Y), {}, "breadths"),
        (table(across=-Z), {}, "up"),
        (points(scale=1000), {"units": "m"}, "units"),
        (points(), {"units": "mm"}, "units"),
        (points(("x_m", "y_m", "z_m")), {"units": "ft"}, "units"),
        (table(across=range(1, 7)), {}, "waterline_heights"),
        (points(), {"keel_width": 0.2}, "keel_width"),
    ],
)
def test_an_unlikely_hull_gets_a_warning_that_names_the_key(rows, keys, key):
    assert any(f"hull.{key}" in warning for warning in read(rows, **keys)[1].warnings)


@pytest.mark.parametrize(
    ("rows", "place", "value", "message"),
    [
        (table, (3, 2), "O.4", "line 4, column 3: found 'O.4'"),
        (table, (3, 2), -0.4, "line 4, column 3.*negative"),
        (table, (3, 0), 0.6, "line 4, column 1: two stations"),
        (table, (0, 2), 0.5, "given twice"),
        (points, (9, 0), 0.7, "line 10.*mistyped"),
        (points, (9, 1), -0.4, "same side"),
    ],
)
def test_a_slip_is_refused_with_its_place(rows, place, value, message):
    rows = rows()
    rows[place[0]][place[1]] = value
    with pytest.raises(InputError, match=message):
        read(rows)


def test_a_short_row_between_spaces_is_refused_rather_than_shifted():
    rows = table()
    del rows[4][1]
    with pytest.raises(InputError, match=r"line 5.*write -"):
        read(text(rows, " "))


@given(
    st.booleans(),
    st.booleans(),
    st.booleans(),
    st.sampled_from([",.", ";,", "\t,", " ."]),
    st.sampled_from(["m", "mm", "ft"]),
)
def test_layout_order_marks_and_units_are_independent(in_columns, from_bow, from_top, marks, unit):
    scale = {"m": 1.0, "mm": 1000.0, "ft": 1 / 0.3048}[unit]
    along, up = (slice(None, None, -1 if flip else 1) for flip in (from_bow, from_top))
    rows = table(f"x ({unit})", X[along] * scale, Z[up] * scale, Y[along, up] * scale)
    hull, _ = read(text(turned(rows) if in_columns else rows, marks[0]).replace(".", marks[1]), loft=False)
    assert hull.x == pytest.approx(X)
    assert np.array([section.y for section in hull.sections]) == pytest.approx(Y)


SIGNED = """Station,x (m),z keel,WL -0.4,WL -0.2,WL 0,WL +0.3,WL +0.6,z sheer,y sheer
0,0,0,-,-,0,0.80,1.05,0.9,1.15
1,2,-0.38,-,0.70,1.05,1.30,1.42,0.9,1.48
2,4,-0.55,0.62,1.05,1.28,1.46,1.55,0.9,1.60
3,6,-0.42,0.10,0.55,0.80,1.00,1.12,0.95,1.20
4,8,0,-,-,0,0.10,0.20,1.05,0.35
"""


@pytest.mark.parametrize(
    "text",
    [
        SIGNED.replace("WL 0", "DWL"),
        SIGNED.replace("WL 0", "LWL").replace("WL -", "WL - ").replace("WL +", "WL + "),
        SIGNED.replace("WL -0.4,WL -0.2,WL 0,WL +0.3", "0.4 below DWL,0.2 below DWL,DWL,0.3 above DWL"),
        SIGNED.replace("y sheer\n", "y sheer\n-,m,-,,,-,-,-,-,-\n"),
        SIGNED.replace(",-0.", ",0.").replace("z keel", "Keel height below LWL"),
        SIGNED.replace(",-0.", ",0."),
    ],
    ids=["DWL", "spaced", "in words", "dashes for units", "depths", "no signs"],
)
def test_heights_about_the_load_waterline_may_be_written_in_any_usual_way(text):
    found, expected = (
        hydrostatics(read_hull(Source("a.csv", each.encode())), 0.0) for each in (text, SIGNED)
    )
    assert (found.volume, found.draft) == pytest.approx((expected.volume, 0.55))


def test_a_loftsmans_table_has_unsigned_feet_inches_and_eighths():
    text = """#,0,1,2,3
Sheer,2-0-0,2-0-0,2-0-0,2-0-0
B 1',0-6-0,0-6-0,0-6-0,0-6-0
Profile,1-0-0,1-0-0,1-0-0,1-0-0
1/2w Deck,6-0-0,6-0-0,6-0-0,6-0-0
WL + 1',4-0-0,4-0-0,4-0-0,4-0-0
LWL,2-0-0,2-0-0,2-0-0,2-0-0
WL - 0-9-0,0-6-0,0-6-0,0-6-0,0-6-0
"""
    hull = read_hull(Source("a.csv", text.encode()), HullFile(station_spacing=3.048))
    assert hydrostatics(hull, 0.0).volume == pytest.approx(30 * 2 * 0.3048**3, rel=1e-3)
