"""Every type of keel, from a certificate, a series and a file."""

import numpy as np
import pytest

import meltemi
from hullgen.keel import Swing
from hullgen.keel_structure import impact_loads
from meltemi import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.model.yacht import build_yacht, prepare
from vpp.keel_span import arrangement

TYPES = ("fin", "long", "twin", "wing", "centreboard", "canting")
WIND = {"speeds": [12.0], "angles": [45.0, 90.0, 170.0]}
SERIES = {"series": "fin-keel", "lwl": 10.0, "bwl": 3.0, "volume": 6.0, "loa": 11.2}
CERTIFICATE = {"loa": 11.2, "beam": 3.6, "draft": 1.7, "displacement": 6000.0, "main": 35.0, "jib": 30.0}


def afloat(case):
    return build_yacht(prepare(case, Notes()), Notes(), sailing=True)


def designed(**keel):
    mass = {"displacement": 6600.0, "vcg": 0.0}
    return Case.parse({"hull": SERIES, "mass": mass, "keel": {"draft": 1.7} | keel, "wind": WIND})


@pytest.fixture(scope="module")
def ways_in():
    sections = afloat(designed()).hull.sections[::2]
    rows = (f"{each.x:.5f},{y:.5f},{z:.5f}" for each in sections for y, z in zip(each.y, each.z, strict=True))
    offsets = "\n".join(["x,y,z", *rows]).encode()
    tables = designed().to_dict() | {"hull": {"file": "hull.csv", "waterline": 0.0}}
    return {
        "certificate": Case.parse({"certificate": CERTIFICATE, "wind": WIND}),
        "series": designed(),
        "file": Case.parse(tables, lambda name: Source(name, offsets)),
    }


@pytest.mark.parametrize("way", ["certificate", "series", "file"])
@pytest.mark.parametrize("kind", TYPES)
def test_she_floats_at_her_draft_and_sails(ways_in, way, kind):
    case = ways_in[way].with_values({"keel.type": kind, "mass.displacement": None})
    yacht, polar = afloat(case), meltemi.polar(case)
    assert yacht.draft == pytest.approx(1.7, abs=0.06)
    assert yacht.hydrostatics.volume == pytest.approx(yacht.volume, rel=1e-6)
    assert (yacht.long_keel is not None) == (kind == "long")
    assert (polar.status == 0).all()
    assert 4.0 < polar.beat_vmg.item() < 5.8


def test_twin_keels_and_wings_count_both_sides():
    fin = {"root_chord": 1.2, "tip_chord": 1.2, "thickness": 0.1}
    twin = afloat(designed(type="twin", splay=0.0, spacing=1.2, **fin)).keel
    assert twin.volume == pytest.approx(
        2 * 0.685 * 0.1 * 1.2**2 * twin.fin.span, rel=2e-3
    )  # a NACA section's area
    assert twin.centre[1] == 0.0
    winged, plain = (
        afloat(designed(**fin, **keys)).keel
        for keys in ({"type": "wing", "wing_span": 1.12, "wing_chord": 0.5}, {})
    )
    assert winged.wetted_area - plain.wetted_area == pytest.approx(2 * (1.12 - 0.12) * 0.5)


def test_the_ratios_of_her_own_keel_are_those_of_the_trefftz_plane():
    winged = afloat(designed(type="wing", wing_span=0.6))
    assert arrangement(winged, wake=1.5).depth(0.0) == pytest.approx(1.176, abs=2e-3)
    assert arrangement(winged, wake=1.5, gain=0.5).depth(0.0) == pytest.approx(1.088, abs=2e-3)
    twin = afloat(designed(type="twin", spacing=1.5, splay=0.0))
    assert arrangement(twin, wake=1.5).depth(0.0) == pytest.approx(1.275, abs=2e-3)
    canting = afloat(designed(type="canting", boards=0, cant=40.0, ballast=2000.0))
    assert arrangement(canting, wake=1.5).depth(np.radians(20.0)) == pytest.approx(0.585 / 0.951, abs=0.01)
    assert arrangement(afloat(designed()), wake=1.5) is None


def test_a_canting_keel_has_the_worked_moment_and_a_curve_for_each_side():
    swing = Swing(np.radians(40.0), 2300.0 * 1.8)
    assert 9.81 * swing.righting(np.radians(20.0), swing.angle) == pytest.approx(21.3e3, rel=2e-3)
    result = meltemi.stability(designed(type="canting", ballast=2300.0, ballast_z=-1.5))
    lever = afloat(designed()).keel.fin.root_z + 1.5
    arm = 2300.0 * (1 - 1025 / 11340) * lever * np.sin(np.radians(40.0)) / 6600.0
    assert result.gz_keel_to_windward[0] == pytest.approx(arm, rel=2e-3)
    assert result.gz_keel_to_leeward[0] == pytest.approx(-arm, rel=2e-3)
    assert result.vanishing_angle_keel_to_windward < result.vanishing_angle


@pytest.mark.parametrize(
    "keys", [{"type": "centreboard", "raised_draft": 1.0}, {"type": "canting", "ballast": 2000.0}]
)
def test_a_board_is_down_on_the_beat_and_up_on_the_run(keys):
    polar = meltemi.polar(designed(**keys))
    assert polar.boards_up.values[0, [0, -1]].tolist() == [0.0, 1.0]
    assert np.abs(polar.drive.sum("component") - polar.drag.sum("component")).max() < 1e-2


def test_the_type_reaches_her_rolling():
    waves = {"waves.speeds": [6.0], "waves.headings": [90.0]}
    shapes = {kind: designed(type=kind).with_values(waves) for kind in ("fin", "twin", "long")}
    peak = {kind: float(meltemi.rao(case).roll_amplitude.max()) for kind, case in shapes.items()}
    assert peak["twin"] < peak["fin"]  # twice the area, at much the same depth
    assert peak["long"] != pytest.approx(peak["fin"], rel=0.02)


def test_a_key_of_another_type_is_refused_by_name():
    with pytest.raises(InputError, match='only for a keel of type = "wing"') as caught:
        designed(type="twin", wing_span=1.0)
    assert caught.value.key == "keel.wing_span"
    with pytest.raises(InputError, match="half-breadth") as caught:
        afloat(designed(type="twin", spacing=9.0))
    assert caught.value.key == "keel.spacing"


def test_the_worked_loads_of_pounding_and_grounding():
    assert impact_loads(6500.0, 2550.0, 1.9, 11.9) == pytest.approx((38.7e3, 46.5e3, 88.3e3), rel=2e-3)


def test_a_deeper_long_keel_makes_less_leeway_and_hardly_more_waves():
    case = Case.parse({"certificate": CERTIFICATE, "wind": WIND, "keel": {"type": "long"}})
    shoal, deep = (meltemi.polar(case.with_values({"keel.extension": each})) for each in (-0.3, 0.3))
    assert deep.beat_leeway < 0.7 * shoal.beat_leeway
    drag = dict(zip(deep.component_name.values, deep.drag.values[:, 0, 0], strict=True))
    assert drag["keel_residuary"] < 0.2 * drag["hull_residuary"]


def test_a_stub_makes_no_step_in_her_leeway():
    cases = (
        designed(type="centreboard", draft=2.2, raised_draft=each) for each in np.arange(0.55, 0.81, 0.05)
    )
    leeway = [
        meltemi.polar(each.with_values({"propeller.type": "none"})).beat_leeway.item() for each in cases
    ]
    assert np.abs(np.diff(np.log(leeway))).max() < 0.15
