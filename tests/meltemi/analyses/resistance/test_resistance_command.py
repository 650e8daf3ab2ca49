import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import meltemi
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.units import KNOT
from meltemi.case.resistance import MethodName, ResistanceTable
from meltemi.formats.resistance_curve import read_resistance_curve
from meltemi.model.resistance import band_methods
from meltemi.model.yacht import build_yacht
from meltemi.output.dataset import notes_of
from vpp.resistance import Method

KNOTS, FORCES = [4.0, 6.0, 8.0, 9.0], [280.0, 700.0, 1700.0, 2700.0]


def with_curve(cases, folder, text, **keys):
    (folder / "tank.csv").write_text(text)
    (folder / "case.toml").write_bytes((cases / "yd41.toml").read_bytes())
    keys = {"file": "tank.csv", "speeds": KNOTS} | keys
    return meltemi.load_case(
        folder / "case.toml", {f"resistance.{key}": value for key, value in keys.items()}
    )


def curve_text(heading="Speed (kn),Rt (N)", forces=FORCES):
    return heading + "\n" + "".join(f"{speed},{force}\n" for speed, force in zip(KNOTS, forces, strict=True))


def read(text, **keys):
    return read_resistance_curve(
        Source("tank.csv", text.encode()), ResistanceTable(file="tank.csv", **keys), 10.0, Notes()
    )


def test_the_case_offers_every_method():
    assert MethodName == Method


def test_the_yd41_has_the_books_resistance_from_her_lines_and_marks_what_is_out_of_range(cases, tmp_path):
    speeds = [0.35 * np.sqrt(9.81 * 11.9) / KNOT, 14.0]
    case = meltemi.load_case(cases / "yd41.toml", {"resistance.speeds": speeds, "water.viscosity": 1e-6})
    made = meltemi.run("resistance", case, tmp_path)
    dataset = made.dataset.swap_dims(method="method_name")
    default = dataset.sel(method_name="delft-2008").isel(speed=0)
    assert float(default.hull_friction) == pytest.approx(512.7, rel=0.04)
    assert float(default.hull_residuary) == pytest.approx(394.9, rel=0.05)
    assert float(default.effective_power) == pytest.approx(
        float(default.resistance) * speeds[0] * KNOT / 1000.0
    )
    assert dataset["range"].sel(method_name=["delft-2008", "delft-1998", "holtrop-1984"]).values.tolist() == [
        [0, 0],
        [0, 2],
        [1, 3],
    ]
    assert "Holtrop 1984" in (tmp_path / "resistance.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("holds", "parts"), [("appended", ["resistance"]), ("hull", ["hull_friction", "hull_residuary"])]
)
def test_a_users_curve_comes_back_as_measured(cases, tmp_path, holds, parts):
    dataset = meltemi.resistance(with_curve(cases, tmp_path, curve_text(), holds=holds))
    assert dataset.attrs["method"] == dataset.method_name[0] == "measured"
    assert sum(dataset[part].values[0] for part in parts) == pytest.approx(FORCES)
    assert notes_of(dataset).warnings == []


def test_a_users_curve_drives_the_polar(cases, tmp_path):
    wind = {"wind.speeds": [10.0], "wind.angles": [150.0]}
    case = with_curve(cases, tmp_path, curve_text(), holds="hull")
    point = (
        meltemi.polar(case.with_values(wind)).swap_dims(component="component_name").squeeze(["tws", "twa"])
    )
    upright = meltemi.resistance(case.with_values({"resistance.speeds": [float(point.boat_speed)]}))
    assert float(point.drag.sel(component_name="hull_residuary")) == pytest.approx(
        upright.hull_residuary[0].item()
    )


def test_kilonewtons_taken_for_newtons_are_refused_by_the_key(cases, tmp_path):
    with pytest.raises(InputError, match=r"resistance\.force_unit"):
        meltemi.resistance(with_curve(cases, tmp_path, curve_text("V,R", [0.28, 0.7, 1.7, 2.7])))


def test_only_a_hull_outside_the_range_has_a_band_unless_asked(cases):
    yd41, gulet = (meltemi.load_case(cases / f"{name}.toml") for name in ("yd41", "gulet"))
    yacht = build_yacht(yd41, Notes())
    assert band_methods(yd41, yacht) == []
    assert band_methods(yd41.with_values({"resistance.band": ["holtrop-1984"]}), yacht) == ["holtrop-1984"]
    assert band_methods(gulet, build_yacht(gulet, Notes())) == ["delft-1998", "delft-1992", "holtrop-1982"]


@given(
    st.lists(st.integers(1, 999), min_size=3, max_size=8, unique=True),
    st.sampled_from(
        [("Speed (kn)", KNOT), ("V [m/s]", 1.0), ("v_ms", 1.0), ("Fn", 10.0), ("Hız (knot)", KNOT)]
    ),
    st.sampled_from([("Rt (N)", 1.0), ("Drag, kN", 1000.0), ("rt_n", 1.0), ("Resistance (kgf)", 9.80665)]),
    st.sampled_from([(";", ","), ("\t", "."), (";", ".")]),
)
def test_a_curve_is_read_in_si_whatever_its_headings_and_order(values, speed, force, marks):
    rows = [f"{value / 100:.2f}{marks[0]}{value * 1.5:.1f}".replace(".", marks[1]) for value in values]
    points = read("\n".join(["Tank test", f"{speed[0]}{marks[0]}{force[0]}", *rows]))
    assert points.speed == pytest.approx(np.sort(values) / 100.0 * speed[1])
    assert points.resistance == pytest.approx(np.sort(values) * 1.5 * force[1])


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("V,R\n1,5\n2,-9\n3,20\n", {}, "line 3, column 2: found -9"),
        ("V,R\n0,0\n2,9\n3,20\n", {}, "2 speeds above zero"),
        ("V (kn),R\n1,5\n2,9\n3,20\n", {"speed_unit": "m/s"}, "disagrees"),
        ("V,Rr\n1,5\n2,9\n3,20\n", {"holds": "hull"}, "this is residuary"),
        ("V,heel\n1,5\n2,9\n3,20\n", {}, "no row has the headings"),
    ],
)
def test_a_bad_curve_is_refused_with_the_reason(text, keys, message):
    with pytest.raises(InputError, match=message):
        read(text, **keys)


@pytest.mark.parametrize(("table", "advised"), [("", True), ('resistance.method = "delft-2008"', False)])
def test_a_ship_that_is_left_to_the_yachts_method_is_pointed_to_holtrop(tmp_path, table, advised):
    half_beams = {0: 0.5, 30: 7.0, 65: 7.0, 100: 0.1}
    rows = [
        f"{x},{y * share},{z}"
        for x, y in half_beams.items()
        for share, z in ((0, 0), (0.9, 0), (1, 1), (1, 9))
    ]
    (tmp_path / "ship.csv").write_text("\n".join(["x,y,z", *rows]))
    (tmp_path / "ship.toml").write_text(f'hull.file = "ship.csv"\nhull.waterline = 5\nmass.vcg = 4\n{table}')
    result = meltemi.resistance(meltemi.load_case(tmp_path / "ship.toml"))
    assert any("holtrop-1984" in warning for warning in notes_of(result).warnings) == advised


def test_a_title_that_names_another_unit_than_the_usual_one_needs_the_key():
    curve = curve_text("Speed,Rt")
    assert read(f"Speeds in kn\n{curve}").resistance == pytest.approx(FORCES)
    for title, key in (("Forces in kN", "force_unit"), ("Speeds in m/s", "speed_unit")):
        with pytest.raises(InputError, match=f"set resistance.{key}"):
            read(f"{title}\n{curve}")
