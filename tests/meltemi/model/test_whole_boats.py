"""A boat that is drawn whole: her parts, her attitude in the file, and the tables that describe them."""

import tomllib
from functools import cache

import numpy as np
import pytest
import trimesh
import xarray as xr
from matplotlib.figure import Figure

import meltemi
from hullgen.hydrostatics import hydrostatics
from meltemi.analyses.hull import report
from meltemi.analyses.hull.conclusion import conclusion, is_like_a_gulet
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.hulls import HullFile, read_boat
from meltemi.output.page import Report, Section, Table
from meltemi.output.rendering import rendered
from validation import whole_boats

BARE = whole_boats.bare_boat(0)  # a fin and a spade rudder


@cache
def drawn():
    return meltemi.yacht_of(BARE)


@cache
def mesh():
    return whole_boats.shells(drawn(), mast=False)


def box(low, high):
    return trimesh.creation.box(bounds=[low, high])


def stl(*meshes, turn=None):
    whole = trimesh.util.concatenate(meshes)
    whole.vertices = whole.vertices @ (np.eye(3) if turn is None else turn)
    return whole.export(file_type="stl")


def case(data=None, **values):
    tables = {name: table for name, table in BARE.to_dict().items() if name not in ("keel", "rudder")}
    tables["hull"] = {"file": "boat", "units": "m", "waterline": 0.0}
    whole = Case.parse(tables, lambda name: Source(name, data or stl(mesh())))
    return whole.with_values({key.replace("__", "."): value for key, value in values.items()})


def sections(rows):
    return ("x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, points in rows for y, z in points)).encode()


@pytest.mark.parametrize("seed", [1, 2, 3, 45])
def test_a_whole_boat_agrees_with_her_bare_hull_and_tables(seed):
    assert np.all(np.abs(whole_boats.differences(seed)) < [0.01, 0.01, 0.01, 0.02])


def test_a_table_describes_the_drawn_part_and_adds_no_other():
    fin, blade = drawn().keel.fin, drawn().rudders[0]
    yacht = meltemi.yacht_of(case(keel__span=fin.span + 0.5, rudder__span=1.0))
    assert yacht.hull.profile.min() == pytest.approx(drawn().hull.profile.min(), rel=0.01)
    assert yacht.keel.fin.tip_z == pytest.approx(fin.tip_z - 0.5, abs=0.01)
    assert yacht.keel.fin.root_chord == pytest.approx(fin.root_chord, rel=0.02)
    assert [(each.span, each.root_x) for each in yacht.rudders] == [
        (1.0, pytest.approx(blade.root_x, abs=0.02))
    ]


def test_one_key_overrides_what_was_found():
    assert meltemi.yacht_of(case(hull__parts="replace")).appendages == ()
    notes = Notes()
    yacht = meltemi.yacht_of(case(hull__parts="long-keel", keel__span=1.0), notes)
    assert yacht.long_keel.draft == pytest.approx(drawn().draft, rel=0.01)
    assert "hangs a fin under it" in " ".join(notes.warnings)


def test_the_drawn_fin_can_be_redesigned():
    candidate = [{"name": "deep", "draft": 3.0}]
    boat = case(keel__ballast=5000.0, redesign={"candidate": candidate}, wind={"speeds": [12.0]})
    refitted = Case.parse(tomllib.loads(str(meltemi.keel(boat).candidate_case.values[1])), boat.source)
    yacht = meltemi.yacht_of(refitted)
    assert (yacht.draft, yacht.long_keel, len(yacht.rudders)) == (pytest.approx(3.0, abs=0.005), None, 1)


def test_her_parts_are_scaled_with_her_and_the_case_says_which_size_a_height_is_in():
    notes, model = Notes(), stl(mesh(), turn=np.eye(3) / 20.0)
    yacht = meltemi.yacht_of(case(model, hull__transform={"scale": 20.0}), notes)
    assert (yacht.draft, yacht.keel.volume) == pytest.approx((drawn().draft, drawn().keel.volume), rel=0.02)
    assert "unlikely" not in " ".join(notes.warnings)
    assert "of the scaled yacht" in {each.key: each.reason for each in notes.estimates}["hull.transform"]


def test_sails_spars_and_gear_are_no_hull_and_a_skeg_joins_its_rudder():
    deck, bow, blade = float(np.median(drawn().hull.sheer)), drawn().hull.x[-1], drawn().rudders[0]
    sail = trimesh.Trimesh([[8, 0, deck + 1], [3, 3, deck + 1], [8, 0, 19]], [[0, 1, 2]])
    sprit = box([bow - 1, -0.05, drawn().hull.sheer[-1] - 0.1], [bow + 2, 0.05, drawn().hull.sheer[-1]])
    skeg, leg = (
        box([blade.root_x + 0.03, -0.04, -1.4], [1.3, 0.04, 0]),
        box([3.6, -0.03, -1.2], [3.8, 0.03, 0]),
    )
    data = stl(
        mesh(),
        sail,
        sprit,
        skeg,
        leg,
        box([4, -1.3, deck - 0.2], [9, 1.3, deck + 0.7]),
        turn=np.diag([-1, 1, -1]),
    )
    boat = read_boat(Source("boat", data), HullFile(units="m"))
    assert sorted(part.kind for part in boat.parts) == ["gear", "keel", "rudder"]
    assert boat.part("rudder").area > blade.area + 0.4
    assert (boat.hull.loa, boat.hull.solid.volume) == pytest.approx(
        (drawn().hull.loa, drawn().hull.solid.volume), rel=0.01
    )


def test_twin_keels_in_sections_are_no_canoe_body():
    plain = [(0, -0.5), (0.7, -0.45), (0.9, -0.4), (1.5, 0), (1.6, 1)]
    keeled = [*plain[:2], (0.75, -1.3), (0.85, -1.3), *plain[2:]]
    rows = [(x, keeled if 4 <= x <= 6 else plain) for x in (0, 3.999, 4, 5, 6, 6.001, 10)]
    yacht = meltemi.yacht_of(case(sections(rows), hull__loft=False))
    assert (yacht.canoe.draft, yacht.draft, yacht.keel.fin.root_y) == pytest.approx((0.5, 1.3, 0.8), rel=0.01)
    assert yacht.keel.volume == pytest.approx(2 * 2.0 * 0.15 * 0.875, rel=0.02)


def test_sections_that_are_keel_up_are_turned_over_unless_a_key_says_not():
    rows = [(x, [(0, 1 - 0.02 * (x - 5) ** 2), (1, 0.4), (1.3, 0)]) for x in range(11)]
    notes = Notes()
    hull = read_boat(Source("boat", sections(rows)), HullFile(loft=False), notes).hull
    assert hydrostatics(hull, -0.4).draft == pytest.approx(0.6)
    assert 'hull.up = "-z"' in notes.warnings[0]
    assert read_boat(Source("boat", sections(rows)), HullFile(up="+z")).hull.profile.min() == 0.0


@pytest.mark.parametrize("kind", ["bridge deck", "trimaran", "tunnel"])
def test_a_multihull_is_refused_by_name(kind):
    floats = [box([1, side * 3 - 0.4, -0.3], [9, side * 3 + 0.4, 0.8]) for side in (1, -1)]
    tunnel = [(0, 0.7), (1.8, 0.7), (2, 0), (2.4, -0.4), (2.8, 0), (3, 1.5)]
    data = {
        "bridge deck": stl(*floats, box([2, -3, 0.7], [8, 3, 1.5])),
        "trimaran": stl(*floats, box([0, -1, -0.5], [11, 1, 1.2])),
        "tunnel": sections((x, tunnel) for x in range(11)),
    }
    with pytest.raises(InputError, match="she is a multihull"):
        meltemi.yacht_of(case(data[kind]))


def test_the_result_lists_her_parts_and_concludes_without_gulets(cases):
    result = meltemi.hull(case())
    assert sorted(result.part_name.values) == ["fin", "rudder"]
    assert f"draws {drawn().draft:.2f} m" in conclusion(result, 0.0)[0]
    assert not is_like_a_gulet(result)
    assert is_like_a_gulet(meltemi.hull(meltemi.load_case(cases / "gulet.toml")))


def test_an_export_that_fails_does_not_stop_the_others(monkeypatch):
    def write(hull, name):
        if name == "pdstrip":
            raise InputError("She is out of the water.")
        return b"lines"

    monkeypatch.setattr(report, "write_hull", write)
    exports = report._exports(drawn().hull, BARE)
    page = Report("Hull", [Section("Conclusion", [])], Figure(), Table([], []), exports=exports)
    page, _ = rendered(page, xr.Dataset())
    (failed,), (listed,) = (section.blocks for section in page.sections)
    assert page.files["hull.stl"] == b"lines"
    assert [name for name, _ in listed.rows] == list(page.files)
    assert failed.text == "geomet.out could not be written. She is out of the water."
