"""Hulls made from closed forms, as users type them, through the hull and stability commands."""

import json

import numpy as np
import pytest

import meltemi
from meltemi.analyses.hull.lines_plan import lines_plan
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.hulls import read_hull, write_hull
from meltemi.model.yacht import build_yacht

BOX = [(0, 0), (2, 0), (2, 3)]
LEVELS = np.array([0.0, 0.27, 0.53, 0.8])
WIGLEY_VOLUME = 4 / 9 * 10 * 3 * 0.8


def case(text, vcg=0.0, **keys):
    tables = {"hull": {"file": "hull.csv", "waterline": 1.0} | keys, "mass": {"vcg": vcg}}
    return meltemi.Case.parse(tables, lambda name: Source(name, text.encode()))


def points(section, stations=(0, 10)):
    return "x,y,z\n" + "".join(f"{x:.5f},{y:.5f},{z:.5f}\n" for x in stations for y, z in section(x))


def wigley_table(zero="0", heading="{}", scale=1.0, margin=""):
    rows = [["x (m)" if scale != 1.0 else "x", *map(heading.format, LEVELS)]]
    for x in range(11):
        breadths = 1.5 * scale * (1 - (x / 5 - 1) ** 2) * (1 - (LEVELS / 0.8 - 1) ** 2)
        rows.append([str(x), *(f"{y:.4f}" if y else zero for y in breadths)])
    return "".join(margin + ",".join(row) + "\n" for row in rows)


def test_a_case_without_a_rig_gets_no_figures_for_a_guessed_one():
    box = case(points(lambda x: BOX))
    for result in (meltemi.hull(box), meltemi.stability(box)):
        assert not {"sail_area", "dellenbaugh_angle"} & set(result)
        assert "rig" not in result.attrs["warnings"] + result.attrs["estimates"]


def test_a_section_may_begin_at_the_bilge_and_end_on_the_centreline():
    result = meltemi.stability(case(points(lambda x: [(2, 0), (2, 3), (0, 3)]), waterline=1.5))
    assert float(result.deck_edge_angle) == pytest.approx(np.degrees(np.arctan(1.5 / 2)), abs=0.1)


def test_a_whole_cylinder_has_a_sine_for_gz_and_no_deck_edge():
    angle = np.linspace(0, np.pi, 49)
    result = meltemi.stability(case(points(lambda x: np.c_[np.sin(angle), 1 - np.cos(angle)]), vcg=0.5))
    assert result.gz.values == pytest.approx(0.5 * np.sin(np.radians(result.heel.values)), abs=1e-3)
    assert "deck_edge_angle" not in result


def test_a_reverse_transom_and_a_bulb_are_not_deck():
    def section(x):
        return [(0, 0), (2, 0), (2, np.interp(x, [0, 1, 10, 10.01], [1.6, 3, 3, 0.5]))]

    boat = case(points(section, (0, 1, 10, 10.01, 11)), waterline=1.5, loft=False)
    assert float(meltemi.hull(boat).freeboard) == pytest.approx(1.5)
    assert float(meltemi.stability(boat).deck_edge_angle) > 30.0


def test_the_waterplane_of_a_barge_ends_square_on_her_rakes():
    def section(x):
        bottom = max(0.0, 0.6 * (abs(x - 5) - 3))
        return [(0, bottom), (2, bottom), (2, 2)]

    result, length = meltemi.hull(case(points(section, (0, 2, 8, 10)), waterline=0.8)), 6 + 2 * 0.8 / 0.6
    found = [result.waterplane_area, result.transverse_inertia, result.longitudinal_inertia, result.cwp]
    assert np.array(found) == pytest.approx([4 * length, 64 * length / 12, length**3 / 3, 1.0], rel=4e-3)


def test_deadwood_that_reaches_the_waterline_is_keel_and_her_rabbet_is_no_misprint():
    def section(x):
        keel = np.interp(x, [0, 6, 10], [-1.7, -1.5, 0])
        rabbet, share = max(-0.8 * (1 - ((x - 5) / 4.6) ** 2), keel + 0.01), np.linspace(0, 1, 12)
        y = 0.08 + 1.6 * (1 - ((x - 4.8) / 5.6) ** 2) * np.sin(1.4 * share)
        return [(0, keel), (0.08, keel), *np.c_[y, rabbet + (1.2 - rabbet) * (0.3 * share + 0.7 * share**2)]]

    result = meltemi.hull(case(points(section, np.linspace(0, 10, 41)), vcg=-0.3, waterline=0.0))
    assert float(result.canoe_draft) == pytest.approx(0.8 + 0.08 * 0.6 / (1.6 * 1.4), abs=0.02)
    assert "typing error" not in result.attrs["warnings"]


@pytest.mark.parametrize(("count", "bilge"), [(4, "round"), (5, "chine")])
def test_few_points_may_be_chines_or_a_round_bilge_and_a_key_says_which(count, bilge):
    angle = np.linspace(0, np.pi / 2, count)
    text = points(lambda x: np.c_[np.sin(angle), 1 - np.cos(angle)])
    assert f'"{bilge}" would change her volume' in json.loads(meltemi.hull(case(text)).attrs["warnings"])[0]
    settled = meltemi.hull(case(text, bilge=bilge))
    area = np.pi / 2 if bilge == "round" else (count - 1) * np.sin(angle[1])
    assert float(settled.volume) == pytest.approx(10 * area, rel=1e-3)
    assert "hull.bilge" not in settled.attrs["warnings"]


@pytest.mark.parametrize(
    "text",
    [
        wigley_table(),
        wigley_table(zero="-"),
        wigley_table(zero=""),
        "My boat\n" + wigley_table(margin=","),
        "Half-breadths in mm\n" + wigley_table(heading="WL {} m", scale=1000.0),
        "Offsets in mm\n" + wigley_table(heading="WL {} m", scale=1000.0),
    ],
    ids=["four waterlines", "dashes", "blanks", "title in the margin", "block in mm", "title in mm"],
)
def test_a_small_table_gives_the_wigley_hull(text):
    result = meltemi.hull(case(text, waterline=0.8))
    assert [float(result.volume), float(result.lwl)] == pytest.approx([WIGLEY_VOLUME, 10.0], rel=0.01)


def test_a_waterline_or_g_typed_in_the_unit_of_the_file_does_not_pass_unremarked():
    feet = points(lambda x: np.array(BOX) / 0.3048, (0, 40))
    assert "2.5 ft is 0.762 m" in meltemi.hull(case(feet, units="ft", waterline=2.5)).attrs["warnings"]
    assert "metres" not in meltemi.hull(case(feet, units="ft", waterline=0.762)).attrs["warnings"]
    with pytest.raises(InputError, match=r"above her deck.*4 ft is 1\.219 m"):
        meltemi.hull(case(feet, units="ft", waterline=4.0))
    assert "check mass.vcg" in meltemi.hull(case(feet, vcg=-8.0, units="ft")).attrs["warnings"]


def test_a_mesh_exported_far_from_the_origin_keeps_its_volume():
    text = points(lambda x: [(0, 0), (0.3, 1), (0.3, 2)], (100_000, 100_010))
    hull = read_hull(Source("hull.csv", text.encode()))
    assert read_hull(Source("hull.obj", write_hull(hull, "obj"))).solid.volume == pytest.approx(9.0, rel=1e-3)


def test_a_chine_is_drawn_in_the_profile():
    boat = case(points(lambda x: [(0, 0), (1.5, 0.3 + 0.04 * x), (2, 2)]))
    profile = lines_plan(build_yacht(boat, Notes()), "", []).axes[0]
    drawn = [line.tolist() for each in profile.collections for line in each.get_segments()]
    assert [[0.0, 0.3], [10.0, 0.7]] in drawn
