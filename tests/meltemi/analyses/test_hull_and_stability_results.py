import json

import numpy as np
import pytest

import meltemi
from meltemi.base.source import Source

BOX = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x in (0, 5, 10) for y, z in ((0, 0), (2, 0), (2, 3)))


def box(**tables):
    tables = {"hull": {"file": "box.csv", "waterline": 1.0}, "mass": {"vcg": 1.2}} | tables
    return meltemi.Case.parse(tables, lambda name: Source(name, BOX.encode()))


def test_a_box_from_a_file_has_its_closed_forms_afloat_and_by_draft():
    result = meltemi.hull(box(hydrostatics={"waterlines": [0.5, 2.0, 7.0]}))
    expected = {
        "volume": 40,
        "wetted_area": 68,
        "lcb": 5,
        "vcb": 0.5,
        "bmt": 4 / 3,
        "immersion": 410,
        "gm": 19 / 30,
    }
    assert {name: float(result[name]) for name in expected} == pytest.approx(expected)
    assert result.table_volume.values == pytest.approx([20, 80, np.nan], nan_ok=True)
    assert list(result.table_status.values) == [0, 0, 1]


def test_a_mass_that_the_waterline_does_not_carry_wins_with_a_warning():
    result = meltemi.hull(box(mass={"displacement": 61_500.0, "vcg": 1.0}))
    assert float(result.waterline) == pytest.approx(1.5)
    assert "floated at her mass" in result.attrs["warnings"]


def test_a_guessed_g_is_listed_and_warned_of():
    result = meltemi.stability(box(mass={}))
    assert "mass.vcg" in [estimate["key"] for estimate in json.loads(result.attrs["estimates"])]
    assert "give mass.vcg" in result.attrs["warnings"]


def test_conditions_and_cross_curves_of_a_box_follow_the_wall_sided_formula():
    conditions = [{"name": "slack", "free_surface_moment": 4100.0}, {"name": "top-heavy", "vcg": 1.9}]
    result = meltemi.stability(
        box(stability={"condition": conditions, "displacements": [41_000.0, 200_000.0]})
    )
    heel = np.radians(20.0)
    kn = np.sin(heel) * (0.5 + 4 / 3 * (1 + np.tan(heel) ** 2 / 2))
    assert result.kn.sel(cross_heel=20).values == pytest.approx([kn, np.nan], nan_ok=True)
    assert list(result.kn_status.sel(cross_heel=20).values) == [0, 2]
    assert result.condition_gz.sel(heel=20).values == pytest.approx(
        kn - np.sin(heel) * np.array([1.2, 1.3, 1.9])
    )
    assert list(result.imo_passed.values) == [1, 1, 0]
    assert "'top-heavy' her GM is negative" in result.attrs["warnings"]


def test_the_deck_edge_of_a_half_sunk_box_goes_under_on_its_diagonal():
    result = meltemi.stability(box(hull={"file": "box.csv", "waterline": 1.5}))
    assert float(result.deck_edge_angle) == pytest.approx(np.degrees(np.arctan(1.5 / 2)), abs=0.05)


def test_the_yd41_measures_her_published_particulars(cases):
    result = meltemi.hull(meltemi.load_case(cases / "yd41.toml"))
    published = {"lwl": 11.9, "bwl": 3.18, "draft": 2.3, "canoe_volume": 6.05, "canoe_wetted_area": 28.2}
    published |= {"keel_volume": 0.275, "sail_area": 88.1, "ballast_ratio": 2300 / 6500}
    assert {name: float(result[name]) for name in published} == pytest.approx(published, rel=0.015)
