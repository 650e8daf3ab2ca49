import numpy as np
import pytest

from hullgen.fairness import fairness
from hullgen.hydrostatics import hydrostatics
from hullgen.series.fin_keel import fin_keel_hull
from meltemi.analyses.hull.fairness import fairness_figure
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.style import figure_bytes
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.model.hull import build_hull

# A file with its own origin: the waterline runs from x = 2 to 12 at z = 1.
PARENT = fin_keel_hull(10.0, bwl=3.0, draft=0.5, volume=6.0, cp=0.56, lcb=4.7)
ROWS = [f"{s.x + 2},{y},{z + 1}" for s in PARENT.sections for y, z in zip(s.y, s.z, strict=True)]
FILE = {"file": "hull.csv", "waterline": 1.0}


def build(hull, notes=None, **tables):
    case = Case.parse(
        {"hull": hull, **tables}, lambda name: Source(name, "\n".join(["x,y,z", *ROWS]).encode())
    )
    return build_hull(case, notes or Notes())


def measure(hull, **tables):
    lines = build(hull, **tables)
    return hydrostatics(lines, lines.waterline)


def test_what_a_series_is_not_given_is_listed_and_gives_the_same_hull_back():
    notes, given = Notes(), {"series": "fin-keel", "lwl": 10.0, "cp": 0.57, "lcb_percent": -3.0}
    first = hydrostatics(build(given, notes), 0.0)
    listed = {each.key.removeprefix("hull."): float(each.value) for each in notes.estimates}
    assert {"bwl", "draft", "volume", "freeboard", "loa"} <= {*listed}
    assert not {"lwl", "cp", "lcb"} & {*listed}
    assert first.lcb == pytest.approx(4.7, abs=1e-3)
    assert measure(given | listed).wetted_area == pytest.approx(first.wetted_area, rel=2e-3)


def test_a_series_takes_her_volume_from_her_mass_and_her_origin_from_the_waterline():
    afloat = measure({"series": "chine", "lwl": 20.0, "waterline": 1.5}, mass={"displacement": 30750.0})
    assert (afloat.volume, afloat.waterplane.level) == pytest.approx((30.0, 1.5), rel=1e-3)


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        ({"scale": 2.0}, {"lwl": 20.0, "volume": 48.0, "waterline_aft": 2.0}),
        (
            {"length_scale": 1.2, "beam_scale": 0.9, "depth_scale": 1.1},
            {"lwl": 12.0, "bwl": 2.7, "draft": 0.55},
        ),
        ({"lwl": 11.0, "bwl": 3.3, "volume": 8.0}, {"lwl": 11.0, "bwl": 3.3, "volume": 8.0}),
        ({"length_change": 0.21, "beam_draft_change": 0.21}, {"lwl": 12.1, "bwl": 3.0, "volume": 6.0}),
        (
            {"cp_change": 0.05, "lcb_change": -0.01, "keep_volume": True},
            {"cp": 0.588, "lcb": 6.6, "volume": 6.0},
        ),
        ({"cp": 0.6, "method": "one-minus-prismatic"}, {"cp": 0.6, "lcb": 6.7}),
        ({"lcb_percent": -1.0, "method": "swing"}, {"cp": 0.56, "lcb": 6.9}),
        ({"lcb": 6.8, "parallel_aft": 0.1, "move_middle": True}, {"cp": 0.56, "lcb": 6.8}),
        ({"lcf_percent": -6.0, "cwp": 0.72}, {"cp": 0.56, "lcb": 6.7, "lcf": 6.4, "cwp": 0.72}),
    ],
)
def test_a_files_hull_measures_what_the_transform_asks(transform, expected):
    afloat = measure({**FILE, "transform": transform})
    assert {name: getattr(afloat, name) for name in expected} == pytest.approx(expected, rel=1e-3)


def test_without_a_waterline_her_form_is_measured_at_her_mass():
    notes, hull = Notes(), {"file": "hull.csv", "transform": {"cp": 0.59, "keep_volume": True}}
    lines = build(hull, notes, mass={"displacement": 6150.0})
    afloat = hydrostatics(lines, 1.0)
    assert lines.waterline is None
    assert (afloat.cp, afloat.volume) == pytest.approx((0.59, 6.0), rel=1e-3)
    assert "hull.waterline" in [each.key for each in notes.estimates]


def test_a_series_is_fitted_to_a_files_hull():
    afloat = measure({**FILE, "series": "regression", "lwl": 14.0, "cp": 0.59})
    assert (afloat.waterline_aft, afloat.lwl, afloat.bwl, afloat.cp) == pytest.approx(
        (0, 14, 4.2, 0.59), abs=5e-3
    )


def test_fairing_is_asked_for_by_its_tolerance():
    moved = np.linalg.norm(build({**FILE, "fair": 0.001}).grid - build(FILE).grid, axis=-1)
    assert moved.max() == pytest.approx(0.001)


@pytest.mark.parametrize(
    ("hull", "key", "message"),
    [
        ({"bwl": 3.0}, "hull.file", "hull.series"),
        ({"units": "mm"}, "hull.units", "hull.file is not given"),
        ({"series": "wigley"}, "hull.lwl", "waterline length"),
        ({"series": "wigley", "lwl": 3, "cp": 0.6}, "hull.cp", "does not take"),
        ({"series": "wigley", "lwl": 3, "units": "ft"}, "hull.units", "does not take"),
        ({"series": "bodrum", "lwl": 20, "cp": 0.6, "body_cp": 0.76}, "hull.body_cp", "only one"),
        ({"series": "chine", "lwl": 20, "file": "hull.csv"}, "hull.series", "not both"),
        ({**FILE, "cp": 0.6}, "hull.cp", "hull.transform.cp"),
        ({**FILE, "transform": {"method": "swing", "cp": 0.6}}, "hull.transform.method", "keeps Cp"),
        ({**FILE, "transform": {"method": "lackenby", "cwp": 0.7}}, "hull.transform.cwp", "moor"),
        ({"file": "hull.csv", "transform": {"lwl": 12}}, "hull.waterline", "to measure her"),
        ({"file": "hull.csv", "series": "regression"}, "hull.waterline", "parent's design waterline"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(hull, key, message):
    with pytest.raises(InputError, match=message) as refusal:
        build(hull)
    assert refusal.value.key == key


@pytest.mark.parametrize(("name", "cp"), [("bodrum", 0.6), ("turkish", 0.64), ("ozum", 0.65)])
def test_the_worked_cases_measure_their_cp(cases, name, cp):
    assert hydrostatics(build_hull(load_case(cases / f"{name}.toml"), Notes()), 0.0).cp == pytest.approx(
        cp, abs=1e-3
    )


def test_the_fairness_figure_states_the_measure():
    measured = fairness(PARENT)
    figure = fairness_figure(measured, 0.0)
    assert f"{1e3 * measured.rms:.1f} mm rms" in figure.axes[0].get_title()
    assert figure_bytes(figure, dpi=40).startswith(b"\x89PNG")
