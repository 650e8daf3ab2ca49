import numpy as np
import pytest

from hullgen.hydrostatics import hydrostatics
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.hulls import FORMATS, read_boat, read_hull
from validation import hull_files, rated_details

# Length and beam in metres, worked out from each file's extreme numbers and its format's unit.
FOOT, INCH = 0.3048, 0.0254
SAMPLES = {
    "formats/hull_freeship/chines.txt": ((14.471 + 0.771) * FOOT, 2 * 1.672 * FOOT),
    "formats/hull_freeship/round_hull_surface.txt": (12.9921 + 2.3622, 3.835),
    "formats/hull_ghs/ship_30_sections.gf": (328.083 * FOOT, 20.0),
    "formats/hull_offset_table/round_bilge_30ft.csv": (29 * FOOT + 9.25 * INCH, 2 * 56.5 * INCH),
    "formats/hull_offset_table/sharpie_14ft.csv": (168 * INCH, 2 * 29.125 * INCH),
    "reference/delft-tank/offsets_sysser01.csv": (10.0474, 3.673),
    "reference/seakeeping/s175_offsets.csv": (176.6625, 25.4),
    "reference/seakeeping/wigley3_offsets.csv": (3.0, 0.3),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_loads_at_its_true_size_with_no_keys(shared, name):
    hull = read_hull(Source.read(shared / name))
    assert (hull.loa, hull.beam) == pytest.approx(SAMPLES[name], rel=0.005)


@pytest.mark.parametrize("name", hull_files.VOLUMES)
def test_a_sample_has_the_volume_that_its_source_gives(shared, name):
    assert abs(hull_files.volume_error(shared, name)) < (0.02 if "gulet" in name else 0.003)


def test_dtmb_5415_has_the_arms_of_her_clipped_mesh_to_180_degrees(shared):
    ours, theirs = hull_files.dtmb_arms(shared)
    assert theirs.heel_deg.max() == 180
    assert np.abs(ours - theirs.gz_m).max() < 0.02


@pytest.mark.parametrize("title", hull_files.HULLS)
def test_every_export_comes_back_with_its_volume(title):
    hull = hull_files.HULLS[title]()
    # Only these three resample a hull. The rest hold her sections as they are, or the same table or mesh.
    names = [name for name in FORMATS if name != "3dm"] if title == "gulet" else ["offsets", "stl", "pdstrip"]
    errors = {name: hull_files.round_trip_error(hull, name) for name in names}
    assert errors == pytest.approx(dict.fromkeys(names, 0.0), abs=0.003)


@pytest.mark.parametrize(
    ("name", "waterline", "parts", "figure", "expected"),
    [
        ("rs750_hull_foils.stl", -0.1, ["keel", "rudder"], "lwl", 2.357),
        ("yup_hull_with_foils.stl", -0.25, ["keel", "rudder"], "volume", 0.4190),
        ("twin_keel_sections.csv", 0.0, ["keel"], "draft", 0.532),
        ("long_keel_sections.csv", 2.286, ["long keel"], "volume", 18.986),
    ],
)
def test_a_whole_boat_leaves_her_bare_hull(shared, name, waterline, parts, figure, expected):
    boat = read_boat(Source.read(shared / "formats/hull_whole_boats" / name))
    assert sorted(part.kind for part in boat.parts) == parts
    assert getattr(hydrostatics(boat.hull, waterline), figure) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("name", ["hull_whole_boats/wamv_catamaran.stl", "hull_ghs/skegs.gf"])
def test_two_bodies_side_by_side_are_refused(shared, name):
    with pytest.raises(InputError, match="multihull"):
        read_hull(Source.read(shared / "formats" / name))


@pytest.mark.parametrize("name", rated_details.WITH_LINES)
def test_a_rated_boats_own_lines_give_her_draft_and_her_speed(shared, name):
    assert abs(rated_details.draft_error(name, shared)) < 2.0
    assert np.abs(rated_details.speed_errors(name, shared)).mean() < 3.0
