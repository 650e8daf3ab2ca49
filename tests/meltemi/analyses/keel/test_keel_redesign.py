import itertools
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import meltemi
from meltemi.analyses.keel.candidate import Candidate, Request, Trials
from meltemi.analyses.keel.checks import Check
from meltemi.analyses.keel.figures import keel_figures, righting_arms
from meltemi.analyses.keel.fitting import fit_keel, fitted_case
from meltemi.analyses.keel.present import present_yacht
from meltemi.analyses.keel.search import Search
from meltemi.analyses.keel.verdict import keel_verdict
from meltemi.analyses.keel.workflow import keel_case, keel_sliders, try_keel
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.redesign import SearchTable
from meltemi.case.root import Case
from meltemi.model.yacht import build_yacht

SMALL_POLAR = {"wind.speeds": [12], "wind.angles": [45, 90, 150], "resistance.band": False}


@pytest.fixture(scope="module")
def yd41(cases):
    case = meltemi.load_case(cases / "yd41.toml", SMALL_POLAR)
    return case.with_values({"rig.sail": case.to_dict()["rig"]["sail"][:1]})


@pytest.fixture(scope="module")
def present(yd41):
    return present_yacht(yd41)


@pytest.fixture(scope="module")
def gulet(cases):
    return meltemi.load_case(cases / "gulet.toml", SMALL_POLAR)


def failed(dataset, candidate=1):
    return set(dataset.check_name.values[dataset.check_passed.values[candidate] == 0])


def test_a_keel_worked_by_hand():
    """A box 10 by 3 m at a draft of 0.4 m gets a rectangular cast-lead fin of NACA 0012, 1.5 m by 2 m."""
    offsets = "x,y,z\n" + "".join(f"{x},0,0\n{x},1.5,0\n{x},1.5,2\n" for x in range(11))
    rig = {
        "main_luff": 12,
        "main_foot": 4,
        "boom_height": 1,
        "foretriangle_height": 12,
        "foretriangle_base": 4,
        "mast_x": 6,
    }
    tables = {
        "hull": {"file": "box.csv", "units": "m", "waterline": 0.4},
        "weight": [{"group": "structure", "mass": 8000, "x": 4.9, "z": 1.0}],
        "keel": {
            "span": 1.2,
            "root_chord": 2.4,
            "tip_chord": 2.4,
            "sweep": 0,
            "thickness": 0.12,
            "structure": "cast",
        },
        "rudder": {"span": 1, "root_chord": 0.5, "tip_chord": 0.5, "sweep": 0, "thickness": 0.12, "x": 1},
        "rig": rig,
    }
    box = present_yacht(Case.parse(tables, lambda name: Source(name, offsets.encode())))
    fitted = fit_keel(box, {"span": 1.5, "root_chord": 2.0, "tip_chord": 2.0}, "waterline")
    figures = keel_figures(box, fitted, righting_arms(fitted))

    # The section has 0.6851 of its rectangle's area, and its centroid at 0.4204 of the chord.
    fin, rudder = 0.6851 * 0.12 * 2.0**2 * 1.5, 0.6851 * 0.12 * 0.5**2 * 1.0
    volume = 12.0 + fin + rudder
    mass = 1025 * volume
    ballast = mass - 8000
    ballast_z = -1.5 + 1.5 * ballast / (11_340 * fin) / 2
    ballast_x = (1025 * (12.0 * 5.0 + rudder * (1 - 0.4204 * 0.5)) - 8000 * 4.9) / (ballast - 1025 * fin)
    nose = ballast_x + 0.4204 * 2.0
    vcg = (8000 * 1.0 + ballast * ballast_z) / mass
    gm = (12.0 * 0.2 - fin * 0.75 - rudder * 0.5 + 10 * 3.0**3 / 12) / volume - vcg
    centre = (4.0 * 5.0 + 3.0 * (nose - 1.0) + 0.5 * 0.75) / 7.5
    depth = (4.0 * 0.2 + 3.0 * 1.15 + 0.5 * 0.9) / 7.5
    height = (24 * 6.0 + 24 * 7.0) / 48 - 0.4  # of the two triangles, whose centre is on the mast
    moment = ballast * 9.80665 * -ballast_z
    by_hand = {
        "keel_volume": fin,
        "displacement": mass,
        "ballast": ballast,
        "ballast_x": ballast_x,
        "ballast_z": ballast_z,
        "keel_x": nose,
        "draft": 1.9,
        "vcg": vcg,
        "gm": gm,
        "lateral_area": 7.5,
        "lead": 100 * (6.0 - centre) / 10,
        "rudder_share": 100 * 0.5 / 7.5,
        "dellenbaugh_angle": 279.7 * 48 * (height + depth) / (mass * gm),
        "root_moment": moment / 1e3,
        "root_stress": moment / (0.0788 * 2.0 * 0.24**2) / 1e6,
    }
    assert {name: figures[name] for name in by_hand} == pytest.approx(by_hand, rel=1e-3)


@settings(max_examples=8)
@given(
    st.fixed_dictionaries(
        {"span": st.floats(1.2, 2.6)},
        optional={
            "root_chord": st.floats(0.9, 2.0),
            "sweep": st.floats(0, 30),
            "bulb_diameter": st.floats(0.3, 0.55),
        },
    ),
    st.sampled_from(["displacement", "waterline", "ballast", "righting_moment"]),
)
def test_any_keel_floats_level_with_mass_equal_to_buoyancy_and_holds_what_was_asked(present, changes, hold):
    fitted = fit_keel(present, changes, hold)
    yacht = build_yacht(fitted_case(present, fitted), Notes(), sailing=True, hull=present.yacht.hull)
    assert abs(np.degrees(yacht.waterplane.trim)) < 0.001
    assert 1025 * yacht.hydrostatics.volume == pytest.approx(yacht.mass.mass, rel=1e-8)
    moment = yacht.mass.mass * 9.80665 * yacht.gz_curve(np.radians([20.0])).gz[0]
    reached, wanted = {
        "displacement": (yacht.mass.mass, 6500),
        "waterline": (yacht.waterplane.level, 0.0),
        "ballast": (fitted.ballast.mass, 2300),
        "righting_moment": (moment, present.righting_moment),
    }[hold]
    assert reached == pytest.approx(wanted, rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("yacht", ["yd41", "gulet"])
def test_a_keel_that_changes_nothing_gives_the_present_yacht(request, yacht):
    case = request.getfixturevalue(yacht)
    result = try_keel(case, {name: slider.value for name, slider in keel_sliders(case).items()})
    for name in ("gz", "boat_speed", "lcg", "vcg", "ballast", "lead"):
        np.testing.assert_allclose(result[name][1], result[name][0], atol=1e-5)
    np.testing.assert_allclose(result.boat_speed[0], meltemi.polar(case).boat_speed)


def test_the_failing_check_is_named_with_its_margin(yd41):
    thin = try_keel(
        yd41.with_values({"redesign.limits.draft": 2.5}),
        {"draft": 2.75, "thickness": 0.07, "material": "iron"},
    )
    assert failed(thin) == {"draft", "ballast_fit", "root_stress"}
    assert thin.check_margin.values[1, list(thin.check_name).index("draft")] == pytest.approx(-10.0, abs=1e-3)
    assert thin.accepted.values.tolist() == [1, 0]


def test_a_keel_in_a_given_place_is_trimmed_by_its_bulb_until_that_runs_out(yd41):
    x = keel_sliders(yd41)["x"].value
    near, far = (try_keel(yd41, {"x": x + shift}) for shift in (0.2, 1.2))
    assert not failed(near)
    assert near.keel_bulb_offset[1] == pytest.approx(-0.2, abs=0.04)
    assert "trim" in failed(far)
    assert far.trim[1] > 0.1


def test_less_draft_costs_clearly_to_windward_and_the_model_that_flatters_it_says_so(yd41):
    """A fifth less draft is half as much induced drag again, which is a sixth of all her drag on a beat."""
    result = try_keel(yd41, {"span": 1.45})
    assert 0.015 < 1.0 - result.beat_vmg[1, 0] / result.beat_vmg[0, 0] < 0.05
    assert result.seconds_a_mile[1] > result.seconds_a_mile[0] + 4.0
    assert "flatters" not in result.attrs["warnings"]
    published = Trials.of(yd41.with_values({"sailing.coefficients": "published"}))
    assert any("flatters a shoal keel" in text for text in published.notes.warnings)


def test_a_yacht_a_little_out_of_trim_is_not_told_to_fit_a_slower_keel(yd41, present):
    lcg = present.yacht.mass.centre[0] - 0.05
    result = try_keel(yd41.with_values({"mass.lcg": lcg}), {"span": 1.6, "bulb_length": 2.8})
    assert (failed(result, 0), failed(result, 1)) == ({"trim"}, set())
    assert keel_verdict(result).text.startswith("Keep her keel")
    assert "degrees by the stern" in result.attrs["warnings"]


def test_a_run_with_no_winner_moves_an_earlier_one_aside_unless_it_is_the_case(yd41, tmp_path, monkeypatch):
    hopeless = yd41.with_values({"redesign": {"limits": {"draft": 1.0}, "candidate": [{"name": "Same"}]}})
    (tmp_path / "winner.toml").write_text(yd41.to_toml())
    made = meltemi.run("keel", hopeless, tmp_path)
    assert made.report.summary.caption.startswith("No keel passes")
    assert not (tmp_path / "winner.toml").exists()
    assert (tmp_path / "earlier-winner.toml").read_text() == yd41.to_toml()

    monkeypatch.setattr("meltemi.commands.outputs", lambda *_: made)
    (tmp_path / "winner.toml").write_text(hopeless.to_toml())
    meltemi.run("keel", meltemi.load_case(tmp_path / "winner.toml"), tmp_path)
    assert (tmp_path / "winner.toml").exists()


def test_a_keel_so_small_that_the_rudders_do_its_work_gets_a_warning(yd41):
    warnings = json.loads(try_keel(yd41, {"span": 0.8}).attrs["warnings"])
    assert any(text.startswith("Changed: To windward her rudders carry") for text in warnings)


def test_a_keel_that_cannot_be_built_is_flagged_and_a_wrong_key_refused(yd41):
    result = try_keel(yd41, {"span": 0.3})
    assert result.status.values.tolist() == [0, 1]
    assert "does not fit" in result.reason.values[1]
    assert np.isnan(result.boat_speed[1]).all()
    assert "No new one passes. Changed: The bulb" in keel_verdict(result).text
    with pytest.raises(InputError, match="Did you mean 'span'"):
        try_keel(yd41, {"spam": 2.0})


def test_a_gulet_with_no_redesign_table_gets_three_keels_that_cut_her_leeway(gulet, tmp_path):
    made = meltemi.run("keel", gulet, tmp_path)
    result = made.dataset
    assert list(result.candidate_name.values) == ["Present", "Deeper long keel", "Added fin", "Centreboard"]
    assert (result.beat_leeway[1:] < result.beat_leeway[0]).all()
    assert np.abs(result.trim).max() < 0.01
    assert (result.worst_vanishing_angle < result.vanishing_angle - 3.0).all()  # with her tanks low
    assert abs(result.draft[3] - result.draft[0]) < 0.01
    assert result.sailing_draft[3] > result.draft[0] + 1.5
    for index, name in ((1, "keel-deeper-long-keel.toml"), (3, "keel-centreboard.toml")):
        again = meltemi.polar(meltemi.load_case(tmp_path / name))
        np.testing.assert_allclose(again.boat_speed, result.boat_speed[index], rtol=1e-7)


@pytest.mark.parametrize(
    "tables",
    [
        {"hull": {"series": "fin-keel", "lwl": 9.0}, "mass": {"displacement": 4500}},
        {
            "certificate": {
                "loa": 10.6,
                "beam": 3.5,
                "draft": 2.0,
                "displacement": 5200,
                "main": 34,
                "jib": 29,
            }
        },
        {
            "hull": {"series": "fin-keel", "lwl": 9.0},
            "keel": {"span": 1.4, "root_chord": 1.6},
            "weight": [
                {"mass": 2900, "x": 4.1, "z": 0.4},
                {"name": "Ballast", "mass": 1600, "x": 4.6, "z": -1.3},
            ],
        },
        {
            "hull": {"series": "fin-keel", "lwl": 9.0, "volume": 4.2},
            "keel": {"span": 1.4, "root_chord": 1.6},
            "weight": [{"group": "hull", "mass": 2900, "x": 4.1, "z": 0.4}],
        },
    ],
    ids=["all-estimated", "certificate", "weights", "weights-without-ballast"],
)
def test_the_written_case_keeps_hull_and_rig_although_her_mass_changes(tables):
    case = Case.parse(tables).with_values(SMALL_POLAR)
    changes = {"span": 1.7, "ballast": 600}
    result, refitted = try_keel(case, changes), keel_case(case, changes)
    assert abs(result.displacement[1] - result.displacement[0]) > 100
    np.testing.assert_allclose(meltemi.polar(refitted).boat_speed, result.boat_speed[1], rtol=1e-7)
    again = try_keel(refitted, {})
    assert again.vcg.values == pytest.approx([float(result.vcg[1])] * 2, abs=1e-5)


def test_a_certificates_fin_is_given_room_for_her_ballast_so_that_g_follows_its_tip(cases):
    case = meltemi.load_case(cases / "certificate.toml", SMALL_POLAR)
    result = try_keel(case, {"span": keel_sliders(case)["span"].value - 0.4})
    assert "ballast_fit" not in failed(result, 0)
    rise = 0.4 * float(result.ballast[0] / result.displacement[0])
    assert 0.8 * rise < result.vcg[1] - result.vcg[0] < 1.15 * rise


def test_comfort_and_speed_in_a_seaway_serve_as_objective_and_constraint(yd41):
    measures = [
        {"of": "polar.beat_vmg", "goal": "most"},
        {"of": "polar.acceleration_rms", "reduce": "max", "max": 1e-4},
        {"of": "seastate.utilisation", "reduce": "max", "max": 1e3},
    ]
    sea = {"wind.sea": "chop", "seastate": {"speeds": [5], "headings": [150]}, "redesign.measure": measures}
    result, flat = try_keel(yd41.with_values(sea), {"span": 2.0}), try_keel(yd41, {"span": 2.0})
    assert result.attrs["objective"] == "measure_beat_vmg"
    assert (result.measure_beat_vmg < flat.beat_vmg[:, 0]).all()
    assert failed(result) == {"most_acceleration_rms_measure"}
    assert (result.measure_utilisation > 0).all()


def paper_keel(span, chord, bulb):
    """A keel of formulas, with a second and worse optimum at a small bulb."""
    time = 600 + 9 / span + 4 * chord + 30 * (bulb - 0.45) ** 2 - np.exp(-(((bulb - 0.1) / 0.05) ** 2))
    return time, span**2 * bulb / chord**2


def paper_search(seed=0, stress=1.5):
    def evaluate(requests):
        for request in requests:
            span, chord, bulb = request.changes.values()
            time, load = paper_keel(span, chord, bulb)
            checks = [
                Check("draft", "Draft", span, 1.93, False, "m"),
                Check("stress", "Stress", load, stress, False, "1"),
            ]
            yield Candidate(request, figures={"draft": span}, checks=checks, objective=time)

    table = SearchTable(
        vary={"span": (1.0, 2.5), "root_chord": (0.5, 2.0), "bulb_diameter": (0.05, 0.6)}, seed=seed
    )
    search = Search(table, lambda requests: list(evaluate(requests)), 600.0, 1.93)
    search.run({})
    return search


@pytest.mark.parametrize("seed", range(4))
def test_the_search_beats_a_grid_of_a_million_on_a_problem_in_formulas(seed):
    span, chord, bulb = np.meshgrid(*(np.linspace(*ends, 100) for ends in ((1, 2.5), (0.5, 2), (0.05, 0.6))))
    time, load = paper_keel(span, chord, bulb)
    search = paper_search(seed)
    assert search.best.accepted
    assert search.best.objective <= time[(span <= 1.93) & (load <= 1.5)].min()
    front = [(each.figures["draft"], each.objective) for each in search.front()]
    assert len(front) >= 5
    assert all(deep[0] > 1.001 * shoal[0] and deep[1] < shoal[1] for shoal, deep in itertools.pairwise(front))
    assert "Draft" in search.binding_limits()[0]


def test_a_search_is_repeatable_and_names_the_limit_that_stops_every_keel():
    assert list(paper_search(3).tried) == list(paper_search(3).tried) != list(paper_search(4).tried)
    hopeless = paper_search(stress=0.001)
    assert not hopeless.best.accepted
    assert "The nearest fails on: Stress" in hopeless.cautions()[0]


def test_the_winner_beats_a_grid_and_its_case_file_gives_the_reported_polar(yd41, scheduler, tmp_path):
    bounds = {"span": [1.2, 1.8], "root_chord": [0.9, 1.3], "bulb_diameter": [0.4, 0.5]}
    search = {"vary": bounds, "generations": 1, "population": 5, "front": 0}
    case = yd41.with_values({"redesign": {"limits": {"draft": 1.9}, "search": search}})
    result = meltemi.run("keel", case, tmp_path, Compute(scheduler=scheduler)).dataset
    winner = result.isel(candidate=-1)
    assert (winner.candidate_name, winner.accepted) == ("Winner", 1)
    assert any(
        "sits on the lower bound of root_chord" in text for text in json.loads(result.attrs["warnings"])
    )

    # The denser grid is in benchmarks/keel.py. These are its keels that the limit on draft leaves, near the best.
    trials = Trials.of(case)
    grid = itertools.product([1.3, 1.4, 1.49], [0.9, 0.95, 1.0], [0.42, 0.435, 0.45])
    tried = [trials(Request("", dict(zip(bounds, point, strict=True)), searching=True)) for point in grid]
    assert winner.seconds_a_mile <= min(each.objective for each in tried if each.accepted)

    again = meltemi.polar(meltemi.load_case(tmp_path / "winner.toml"))
    for name in ("boat_speed", "beat_vmg", "run_vmg"):
        np.testing.assert_allclose(again[name], winner[name], rtol=1e-7)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"search": {"vary": {"spam": [1, 2]}}}, "Did you mean 'span'"),
        ({"search": {"vary": {"span": [2, 1]}}}, "least value should come first"),
        ({"search": {"vary": {"thickness": [0.1, 12]}}}, "found 12"),
        ({"candidate": [{"name": "A"}, {"name": "A"}]}, "is taken"),
        ({"winds": [8, 12], "shares": [1]}, "a number for each"),
    ],
)
def test_a_wrong_redesign_table_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        Case.parse({"redesign": table})


def test_the_search_walks_into_a_corner_such_as_a_change_of_sails_makes():
    def evaluate(requests):
        spans = [each.changes["span"] for each in requests]
        return [
            Candidate(each, figures={"draft": 1.0}, objective=600.0 + 300.0 * abs(span - 1.637))
            for each, span in zip(requests, spans, strict=True)
        ]

    search = Search(SearchTable(vary={"span": (1.0, 2.5)}, generations=0), evaluate, 600.0)
    search.run({})
    assert search.best.objective == pytest.approx(600.0, abs=0.3)
