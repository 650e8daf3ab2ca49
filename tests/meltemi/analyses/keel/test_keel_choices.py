"""Keels of different types side by side, why they gain or lose, and the honesty of the verdict."""

import tomllib

import numpy as np
import pytest

import meltemi
from meltemi.analyses.compare.workflow import compare
from meltemi.analyses.keel.report import report
from meltemi.analyses.keel.verdict import standing
from meltemi.analyses.keel.workflow import keel_case, try_keel
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.formats.polar_table import PolarTable

QUICK = {"wind.speeds": [8.0, 16.0], "wind.angles": [60.0, 120.0]}


@pytest.fixture(scope="module")
def cruiser(cases):
    return load_case(cases / "keel-types.toml").with_values(QUICK)


@pytest.fixture(scope="module")
def keels(cruiser):
    more = [{"name": "Long", "type": "long", "draft": 1.5}, {"name": "Canting", "type": "canting"}]
    return meltemi.keel(
        cruiser.with_values({"redesign.candidate": cruiser.to_dict()["redesign"]["candidate"] + more})
    )


def test_every_type_is_ballasted_and_floats_level_at_its_draft(keels):
    assert keels.keel_type.values.tolist() == [
        "fin",
        "fin",
        "fin",
        "wing",
        "twin",
        "centreboard",
        "long",
        "canting",
    ]
    assert not keels.status.any(), keels.reason.values
    assert keels.displacement.values == pytest.approx(7300.0)
    assert keels.buoyancy.values == pytest.approx(7300.0, rel=1e-6)
    assert np.abs(keels.trim).max() < 0.01
    assert keels.sailing_draft.values[1:7] == pytest.approx([1.5, 1.5, 1.5, 1.5, 2.3, 1.5], abs=1e-3)
    assert keels.righting_moment[-1] > 1.2 * keels.righting_moment[0]


@pytest.mark.parametrize("index", range(3, 8))
def test_a_candidates_case_is_the_same_yacht(keels, index):
    case = Case.parse(tomllib.loads(keels.candidate_case.values[index]))
    assert meltemi.polar(case).boat_speed.values == pytest.approx(keels.boat_speed.values[index], rel=1e-4)


def test_the_causes_add_up_and_each_has_its_sign(keels):
    change = (keels.seconds_a_mile - keels.seconds_a_mile[0]).values
    assert keels.time_change.sum("cause").values == pytest.approx(change, abs=1e-6)
    assert ((keels.time_change_low[1:] < change[1:]) & (change[1:] < keels.time_change_high[1:])).all()
    shoal, _, wings = (
        dict(zip(keels.cause_name.values, row, strict=True)) for row in keels.time_change.values[1:4]
    )
    assert shoal["span"] > 0.0
    assert shoal["stiffness"] > 0.0
    assert abs(shoal["mass"]) < 0.1 * shoal["span"]
    assert wings["span"] < shoal["span"]
    assert wings["wetted area"] > shoal["wetted area"]


def test_keep_area_keeps_it(keels):
    area = (keels.keel_span * (keels.keel_root_chord + keels.keel_tip_chord)).values
    assert area[1] == pytest.approx(area[0], rel=1e-3)


def test_a_relaxed_limit_or_a_guessed_g_makes_the_verdict_amber(cruiser):
    free = cruiser.with_values({"redesign": None, "rudder.span": 1.5})
    assert standing(try_keel(free, {"sweep": 10.0}), 1).passed is True
    for changes, words in (({"mass.vcg": 0.2}, "under the usual 120°"), ({"mass.vcg": None}, "G is a guess")):
        case = free.with_values(changes)
        dataset = try_keel(case, {"sweep": 10.0})
        page = report(dataset, case)
        verdict = page.sections[0].blocks[0]
        assert verdict.passed is None
        assert words in verdict.text
        assert words in page.summary.caption
        assert "lead is" not in dataset.attrs["warnings"]
    own_limit = free.with_values({"mass.vcg": 0.2, "redesign.limits.vanishing_angle": 100.0})
    assert standing(try_keel(own_limit, {"sweep": 10.0}), 1).passed is True


def test_one_course_is_one_time_in_keel_compare_and_study(cruiser):
    case = cruiser.with_values({"redesign": None, "wind.speeds": [5.0, 9.0, 13.0, 22.0]})
    in_keel = try_keel(case, {"sweep": 10.0}).seconds_a_mile[0].item()
    table = PolarTable.from_dataset(meltemi.polar(case))
    assert compare([table, table]).mean_seconds_a_mile[0, 0].item() == pytest.approx(in_keel, rel=1e-9)
    study = meltemi.study(
        case.with_values({"study": {"analyses": ["polar"], "vary": {"keel.draft": [2.05]}}})
    )
    assert study.polar_seconds_a_mile.values[0] == pytest.approx(in_keel, rel=1e-6)


def test_a_study_varies_the_keys_of_a_type(cruiser):
    study = {"analyses": ["polar"], "vary": {"keel.wing_span": [0.5, 1.4]}, "rebalance": True}
    result = meltemi.study(cruiser.with_values({"redesign": None, "keel.type": "wing", "study": study}))
    assert result.polar_beat_leeway.values[1, -1] < result.polar_beat_leeway.values[0, -1]


def test_a_guessed_g_is_still_a_guess_in_the_case_that_is_written(cruiser):
    written = keel_case(cruiser.with_values({"redesign": None, "mass.vcg": None}), {"draft": 2.2})
    assert written.mass.vcg is not None
    assert "G is a guess" in try_keel(written, {}).caveat[1].item()


def test_a_long_keel_and_a_fin_can_each_take_the_others_place(cruiser):
    free = cruiser.with_values({"redesign": None})
    long = keel_case(free, {"type": "long", "draft": 1.6})
    assert long.keel.ballast > 0.85 * free.keel.ballast
    back = try_keel(long, {"type": "fin"})
    assert back.ballast[1].item() == pytest.approx(free.keel.ballast, rel=0.1)
    assert back.check_passed.values[1, list(back.check_name.values).index("ballast_fit")] == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"type": "twin", "spacing": 0.1}, "come within"),
        ({"type": "centreboard", "bulb_diameter": 0.3}, "has no bulb."),
    ],
)
def test_a_keel_that_cannot_be_is_refused_in_plain_words(cruiser, changes, words):
    reason = try_keel(cruiser, changes).reason[1].item()
    assert words in reason
    assert "pydantic" not in reason
