"""Openings, the worst condition, and the rules as limits and measures."""

import tomllib

import numpy as np
import pytest

import meltemi
from meltemi.analyses.stability.report import report
from meltemi.analyses.stability.verdict import stability_verdict
from meltemi.model.openings import flooding_angle

BOX = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x in (0, 5, 10) for y, z in ((0, 0), (2, 0), (2, 3)))
HATCH = {"name": "hatch", "x": 1.0, "y": -1.2, "z": 1.2}
LIGHT = {"name": "light", "displacement": 6100.0, "vcg": -0.1}


def box(*openings, **stability):
    tables = {"hull": {"file": "box.csv", "waterline": 1.5}, "mass": {"vcg": 1.2}, "stability": stability}
    return meltemi.Case.parse(tables | {"opening": openings}, lambda name: meltemi.Source(name, BOX.encode()))


@pytest.fixture(scope="module")
def yd41(cases):
    return meltemi.load_case(cases / "yd41.toml").with_values({"redesign": None})


@pytest.mark.parametrize("y", [2.0, -2.0])
def test_a_port_in_a_box_goes_under_where_the_wall_sided_waterline_reaches_it(y):
    port = {"x": 3.0, "y": y, "z": 2.5}
    found = meltemi.stability(
        box(port, {"x": 3.0, "y": 1.0}, condition=[{"name": "deep", "displacement": 82e3}])
    )
    assert found.condition_flooding_angle.values == pytest.approx(
        np.degrees(np.arctan([0.5, 0.25])), abs=0.02
    )
    assert found.worst_flooding_angle == found.condition_flooding_angle[1]
    assert found.uk_passed.values.tolist() == [0, 0]
    assert stability_verdict(found).passed is False
    assert meltemi.stability(box(port, flooding_angle=20.0)).flooding_angle == pytest.approx(20.0)


def test_a_small_vent_floods_her_first_but_does_not_set_her_steady_heel():
    vent, door = {"x": 3.0, "y": 2.0, "z": 2.0, "area": 0.03}, {"x": 3.0, "y": 2.0, "z": 2.5, "area": 0.03}
    found = meltemi.stability(box(vent, door))  # 61.5 t floods through 0.041 m2
    angles = [float(found.flooding_angle), float(found.critical_flooding_angle[0])]
    assert angles == pytest.approx(np.degrees(np.arctan([0.25, 0.5])), abs=0.02)
    assert found.steady_heel == pytest.approx(meltemi.stability(box(door | {"area": 1.0})).steady_heel)


def test_at_her_flooding_angle_a_trimming_yacht_has_the_opening_at_the_water(yd41):
    yacht = meltemi.yacht_of(yd41)
    assert flooding_angle(yd41, yacht) is None
    water = yacht.waterplane_at(flooding_angle(yd41.with_values({"opening": [HATCH]}), yacht))
    assert np.degrees(water.trim) > 3.0
    assert water.height(HATCH["x"], HATCH["y"], HATCH["z"]) == pytest.approx(0.0, abs=0.002)


@pytest.mark.parametrize(
    ("opening", "message"),
    [({"x": 3200.0}, "x = 3200 m, which is not aboard"), ({"x": 3.0, "z": 1.0}, "0.50 m under water")],
)
def test_an_impossible_opening_is_refused(opening, message):
    with pytest.raises((meltemi.InputError, meltemi.DesignError), match=message):
        meltemi.stability(box(opening))


def test_the_gulets_headline_is_her_worst_condition_and_says_that_she_is_watertight(cases):
    found = meltemi.stability(meltemi.load_case(cases / "gulet.toml", {"opening": None}))
    verdict = stability_verdict(found)
    assert "'Tanks low, guests on deck', she rights herself from up to 102°" in verdict.text
    assert "watertight" in verdict.text
    assert verdict.passed is None
    assert np.isnan([found.stix, found.flooding_angle]).all()


def test_the_yd41_has_about_the_stix_that_is_ascribed_to_her(yd41):
    found = meltemi.stability(yd41)
    assert found.stix == pytest.approx(42.0, rel=0.06)
    assert found.stix / found.stix_flooding_at_90[0] == pytest.approx(1.118, abs=1e-3)


def test_a_condition_that_lolls_is_the_headline(yd41):
    case = yd41.with_values({"stability.condition": [{"name": "hoisted", "vcg": 3.0}]})
    verdict = report(meltemi.stability(case), case).sections[0].blocks[0]
    assert verdict.text.startswith("She will not float upright in the condition 'hoisted'")
    assert verdict.passed is False


def test_the_keel_loop_holds_each_rule_in_her_worst_condition(yd41):
    case = yd41.with_values({"opening": [HATCH], "stability.condition": [LIGHT], "wind.speeds": [12.0]})
    own = meltemi.stability(case)
    names = ["vanishing_angle", "flooding_angle", "steady_heel", "stix", "orc_index"]
    limits = {name: float(own[f"worst_{name}"]) - 0.3 for name in names} | {"uk": True}
    shoal = {"name": "Shoal", "draft": 1.6}
    keels = meltemi.keel(case.with_values({"redesign": {"limits": limits, "candidate": [shoal]}}))
    checks = keels.swap_dims(check="check_name").sel(check_name=names)
    again = meltemi.stability(meltemi.Case.parse(tomllib.loads(keels.candidate_case.values[1])))
    for values, result in zip(checks.check_value.values, (own, again), strict=True):
        assert values == pytest.approx([float(result[f"worst_{name}"]) for name in names], abs=0.25)
    assert checks.check_passed[0].all()
    assert not checks.check_passed.sel(check_name=["vanishing_angle", "stix", "orc_index"])[1].any()
    assert {"uk_steady_heel", "uk_range", "uk_flooding"} <= set(keels.check_name.values)


def test_a_limit_on_flooding_needs_an_opening(yd41):
    with pytest.raises(meltemi.InputError, match="no flooding angle to hold"):
        meltemi.keel(yd41.with_values({"redesign.limits.flooding_angle": 90.0}))


def test_a_study_ranks_by_stix_and_constrains_by_flooding(yd41, scheduler):
    measures = [
        {"of": "stability.worst_stix", "goal": "most"},
        {"of": "stability.flooding_angle", "min": 90.0},
    ]
    study = {"analyses": ["stability"], "vary": {"opening.hatch.y": [0.0, 1.9]}, "measure": measures}
    case = yd41.with_values({"opening": [HATCH], "study": study})
    found = meltemi.study(case, meltemi.Compute(scheduler=scheduler))
    assert found.accepted.values.tolist() == [1, 0]
    assert found.measure_worst_stix[0] > found.measure_worst_stix[1]
