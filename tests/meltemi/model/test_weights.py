import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import meltemi
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.options.weights import WeightsTable
from meltemi.formats.spreadsheet import write_xlsx
from meltemi.formats.weights import read_weights
from meltemi.model.yacht import build_yacht

HULL = {"series": "fin-keel", "lwl": 10.0, "volume": 4.7}
ITEMS = [
    {"name": "Hull", "group": "structure", "mass": 3000, "x": 4.5, "z": 0.5, "size": [9.0, 3.0, 1.5]},
    {"name": "Lead", "group": "ballast", "mass": 2000, "x": 5.0, "z": -1.5},
]
CLEAN = "group,name,mass,x,z\nHull,Shell,2000,4.5,0.25\nHull,Deck,1000,4.5,1\nBallast,Lead,2000,5,-1.5\n"


def floated(**tables):
    notes = Notes()
    return build_yacht(Case.parse({"hull": HULL, "weight": ITEMS} | tables), notes), notes


def read(data, **keys):
    notes, source = Notes(), Source("weights.csv", data.encode() if isinstance(data, str) else data)
    items = read_weights(source, WeightsTable(file="weights.csv", **keys), notes)
    return [
        (item.group, item.name, round(item.mass, 6), round(item.x, 6), round(item.z, 6)) for item in items
    ], notes


def test_weights_give_the_mass_centre_and_gyradii_worked_by_hand():
    mass = floated()[0].mass
    assert (mass.mass, *mass.centre) == pytest.approx((5000, 4.7, 0.0, -0.3))
    along, across = 0.6 * (81 / 12 + 0.2**2) + 0.4 * 0.3**2, 0.6 * 9 / 12
    up = 0.6 * (2.25 / 12 + 0.8**2) + 0.4 * 1.2**2
    assert mass.gyradii == pytest.approx(np.sqrt([across + up, along + up, along + across]))


@pytest.mark.parametrize(
    ("analysis", "variable"), [("stability", "gz"), ("polar", "boat_speed"), ("rao", "pitch_amplitude")]
)
def test_every_analysis_takes_weights_as_it_takes_their_sum(analysis, variable):
    rest = {"hull": HULL, "keel": {"span": 1.4}, "wind": {"speeds": [14], "angles": [50]}}
    rest["waves"] = {"froude": [0.2], "headings": [180], "wavelength_ratios": [1.5]}
    mass = floated()[0].mass
    summed = {"displacement": 5000, "lcg": 4.7, "vcg": -0.3, "gyradii": mass.gyradii}
    listed, given = (
        getattr(meltemi, analysis)(Case.parse(rest | each)) for each in ({"weight": ITEMS}, {"mass": summed})
    )
    assert np.isfinite(listed[variable]).all()
    np.testing.assert_allclose(listed[variable], given[variable], atol=1e-8)


@pytest.mark.parametrize(("key", "value"), [("displacement", 5100), ("lcg", 4.75), ("vcg", -0.25)])
def test_a_mass_table_that_contradicts_the_weights_is_refused(key, value):
    with pytest.raises(InputError, match=f"mass.{key}.*the weights give"):
        floated(mass={key: value})


def test_gyradii_that_override_the_weights_say_so():
    yacht, notes = floated(mass={"displacement": 5000, "gyradii": [1.5, 3.0, 3.0]})
    assert yacht.mass.gyradii == (1.5, 3.0, 3.0)
    assert any("in place of the gyradii of the weights" in text for text in notes.warnings)


def test_ballast_is_counted_once_wherever_it_is_given():
    keel = {"span": 1.4, "root_chord": 1.6, "ballast": 2000}
    assert floated(keel=keel)[0].mass.mass == 5000
    yacht, notes = floated(keel=keel, weight=ITEMS[:1])
    assert yacht.mass.mass == pytest.approx(5000)
    assert yacht.mass.centre[2] < 0.0
    assert any("list no ballast" in text for text in notes.warnings)
    with pytest.raises(InputError, match=r"keel\.ballast.*2000 kg of ballast"):
        floated(keel=keel | {"ballast": 2400})


def test_a_hull_given_as_one_point_is_spread_out_and_listed():
    yacht, notes = floated(weight=[{**ITEMS[0], "size": None}, ITEMS[1]])
    assert 0.18 < yacht.mass.gyradii[1] / 10.0 < 0.3
    assert "weight.size" in [each.key for each in notes.estimates]


def test_items_off_the_centreline_or_off_the_hull_are_pointed_out():
    assert any(
        "would list her" in text for text in floated(weight=[ITEMS[0] | {"y": 0.2}, ITEMS[1]])[1].warnings
    )
    with pytest.raises(InputError, match="'Hull' has x = 4500 m"):
        floated(weight=[ITEMS[0] | {"x": 4500}, ITEMS[1]])


@pytest.mark.parametrize(
    "data",
    [
        "Weight estimate\n\nItem;Weight (t);LCG (mm);VCG (mm);Moment\n"
        "Hull\nShell;2,0;4500;250;9\nDeck;1,0;4500;1000;4,5\n"
        "Subtotal;3,0;4500;500\nBallast\nLead;2,0;5000;-1500;10\nTOTAL;5,0;4700;-300\n",
        "Item,Mass,X,Z\nHull,3000,4.5,0.5\nShell,2000,4.5,0.25\nDeck,1000,4.5,1\n"
        "Ballast\nLead,2000,5,-1.5\n,5000,4.7,-0.3\n",
        "Group,Item,Qty,Unit weight,LCG,KG\nHull,Shell,1,2000,4.5,0.25\n,Deck,4,250,4.5,1\nBallast,Lead,80,25,5,-1.5\n",
        "Grup\tAdı\tAğırlık\tX\tZ\n".encode("cp1254") + CLEAN.partition("\n")[2].replace(",", "\t").encode(),
        write_xlsx({"Weights": [row.split(",") for row in CLEAN.splitlines()]}),
    ],
    ids=["headings-and-totals", "unlabelled-sums", "quantities", "turkish", "xlsx"],
)
def test_spreadsheets_as_designers_keep_them_read_as_the_clean_one(data):
    assert read(data)[0] == read(CLEAN)[0]


def test_a_sheet_with_its_own_origin_is_moved_to_the_hulls_axes():
    sheet = "name,mass,LCG (m aft of stem),z\nEngine,300,7,0.5\n"
    assert read(sheet, x_origin=10.0, x_positive="aft", z_origin=-0.4)[0] == [
        ("other", "Engine", 300, 3.0, 0.1)
    ]
    with pytest.raises(InputError, match=r"weights\.x_positive"):
        read(sheet)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ("name,qty,mass,x,z\nBattery,4,30,3,0\n", r"line 2.*weights\.mass_is"),
        ("name,mass,x,z\nEngine,300,,0.1\n", "line 2.*'Engine' has a mass but no x"),
        ("name,mass,x,z\nEngine,,3,0.1\n", "line 2.*no mass"),
        ("name,mass,x,z\nEngine,heavy,3,0.1\n", "line 2.*'heavy'"),
        ("name,mass,x\nEngine,300,3\n", "no row has the headings"),
    ],
)
def test_a_doubtful_sheet_is_refused_at_its_place(sheet, message):
    with pytest.raises(InputError, match=message):
        read(sheet)


def test_a_total_that_does_not_add_up_is_reported():
    items, notes = read(CLEAN + ",Total,5400,4.7,-0.3\n")
    assert len(items) == 3
    assert "not the sum" in notes.warnings[0]


@given(
    st.lists(
        st.tuples(st.integers(1, 900), st.integers(0, 99), st.integers(-20, 99)), min_size=1, max_size=20
    )
)
def test_any_items_survive_a_sheet_with_their_total(rows):
    lines = [f"Item {index},{mass},{x / 10},{z / 10}" for index, (mass, x, z) in enumerate(rows)]
    items, notes = read("\n".join(["name,mass (kg),x,z", *lines, f"Total,{sum(row[0] for row in rows)},,"]))
    assert notes.warnings or [item[2:] for item in items] == [(mass, x / 10, z / 10) for mass, x, z in rows]


@pytest.mark.parametrize(
    "text",
    [
        "name,mass,x,z,remark\nHull,2000,4,0.2,weighed\nEngine,350 kg,2 m,0 m,\nDrawn by A,checked by B\n",
        "name mass x z remark\nHull 2000 4 0.2 weighed\nEngine 350 2 0 to be weighed\nIssued 12 March 2024 by A\n",
    ],
)
def test_the_last_item_is_not_taken_for_a_remark(text):
    assert read(text)[0] == [("other", "Hull", 2000, 4, 0.2), ("other", "Engine", 350, 2, 0)]


def test_a_last_item_with_words_for_numbers_is_refused():
    with pytest.raises(InputError, match="line 3, column 2: found 'tbd'"):
        read("name,mass,x,z,remark\nHull,2000,4,0.2,weighed\nEngine,tbd,tbd,tbd,\n")


@pytest.mark.parametrize(
    ("title", "key", "unit"), [("Weights in lbs", "mass_units", "lb"), ("# arms in feet", "units", "ft")]
)
def test_a_unit_that_only_the_title_names_is_not_overlooked(title, key, unit):
    with pytest.raises(InputError, match=f"line 1.*set weights.{key}"):
        read(f"{title}\n{CLEAN}")
    assert read(f"{title}\n{CLEAN}", **{key: unit})[0] == read(CLEAN, **{key: unit})[0]


def test_a_title_that_describes_the_boat_or_names_the_usual_units_is_passed_over():
    assert read(f"A 40 ft sloop in kg and metres\n{CLEAN}")[0] == read(CLEAN)[0]
