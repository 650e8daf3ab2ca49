"""A certificate spelt out into a yacht: she measures what it says, and every estimate can be overridden."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meltemi.analyses.polar.workflow import polar
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.model.certificate import complete_case, rated_boat
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht
from meltemi.output.dataset import notes_of
from vpp.estimates.rated_boat import ESTIMATORS
from vpp.solver import Status

GRID = {"wind.speeds": [6, 16], "wind.angles": [52, 90, 150]}


@pytest.fixture(scope="module")
def case(cases):
    return load_case(cases / "certificate.toml").with_values(GRID)


@pytest.fixture(scope="module")
def base(case):
    return polar(case)


def test_the_yacht_measures_what_her_certificate_says(case):
    table, full = case.certificate, complete_case(case, Notes())
    yacht = build_yacht(full, Notes(), sailing=True)
    assert (yacht.hull.loa, yacht.hull.beam) == pytest.approx((table.loa, table.beam))
    assert yacht.mass.mass == table.sailing_displacement
    assert yacht.draft == pytest.approx(table.draft, abs=0.02)
    assert yacht.hydrostatics.wetted_area == pytest.approx(table.wetted_area, rel=0.03)
    areas = {sail.name: sail.area for sail in build_rig(full, yacht, Notes()).sails}
    assert areas == pytest.approx({"main": table.main, "jib": table.jib, "asymmetric": table.asymmetric})


def test_the_g_that_the_stability_index_implies_gives_its_vanishing_angle(case):
    boat = rated_boat(case, case.certificate, Notes(), ESTIMATORS)
    light = {"mass.displacement": boat.displacement, "mass.vcg": boat.vcg_by_index}
    yacht = build_yacht(complete_case(case.with_values(light), Notes()), Notes(), sailing=True)
    # For 6200 kg, 3.7 m of beam and 10.5 m of length the rule's increments are -0.6 and 1.8 degrees.
    vanishing = yacht.gz_curve(np.radians([110.0, 115.0, 120.0, 125.0, 130.0])).vanishing_angle
    assert np.degrees(vanishing) == pytest.approx(120 + 0.6 - 1.8, abs=5.0)


def test_every_estimate_can_be_overridden_and_is_then_no_longer_listed(case, base):
    estimates = notes_of(base).estimates
    assert {"hull.bwl", "mass.vcg", "keel.root_chord", "rig.main_luff"} <= {each.key for each in estimates}
    words = {"true": True, "false": False}
    values = {}
    for each in estimates:
        if not each.value.startswith("["):
            values[each.key] = words.get(
                each.value,
                float(each.value)
                if each.value[-1].isdigit() and each.key != "resistance.method"
                else each.value,
            )
    for key, value in values.items():
        notes = Notes()
        table, name = key.split(".")
        assert complete_case(case.with_values({key: value}), notes).to_dict()[table][name] == value
        assert key not in {each.key for each in notes.estimates}
    spelt_out = polar(case.with_values(values))
    assert spelt_out.boat_speed.values == pytest.approx(base.boat_speed.values, rel=2e-3)
    assert not values.keys() & {each.key for each in notes_of(spelt_out).estimates}


def test_a_deeper_keel_takes_the_ballast_down_and_leaves_the_hull_alone(case, base):
    plain, deeper = (complete_case(each, Notes()) for each in (case, case.with_values({"keel.span": 2.2})))
    assert deeper.keel.draft is None
    assert deeper.mass.vcg < plain.mass.vcg - 0.05
    assert (deeper.hull, deeper.keel.root_chord) == (plain.hull, plain.keel.root_chord)
    assert polar(case.with_values({"keel.span": 2.2})).beat_vmg[1] > base.beat_vmg[1]


def test_completing_twice_changes_nothing(case):
    once = complete_case(case, Notes())
    assert complete_case(once, Notes()).to_dict() == once.to_dict()


def test_the_ratings_allowances_are_separate_forces_that_can_be_left_out(case, base):
    assert {"waves", "rating_residuary"} <= set(base.component_name.values)
    flat = polar(case.with_values({"sailing.rating_sea": False, "sailing.coefficients": "published"}))
    assert not {"waves", "rating_residuary"} & set(flat.component_name.values)
    assert flat.beat_vmg[1] > base.beat_vmg[1]


def test_her_own_lines_take_the_place_of_the_estimated_hull(cases):
    gulet = load_case(cases / "gulet.toml")
    tables = {key: gulet.to_dict()[key] for key in ("hull", "mass")}
    certificate = {"loa": 33.0, "sailing_length": 27.0, "draft": 3.24, "main": 150.0, "jib": 140.0}
    full = complete_case(Case.parse(tables | {"certificate": certificate}, gulet.source), Notes())
    assert (full.hull, full.mass, full.keel) == (gulet.hull, gulet.mass, None)
    assert full.rig.main_area == 150.0


def test_a_boat_without_jib_or_spinnaker_sails_under_her_main(case, base):
    cat = polar(case.with_values({"certificate.jib": 0, "certificate.asymmetric": 0}))
    assert list(cat.sails_name.values) == ["main"]
    assert (cat.boat_speed < base.boat_speed).all()


@settings(max_examples=12)
@given(
    st.floats(5.5, 35.0),
    st.sets(
        st.sampled_from(
            [
                "beam",
                "draft",
                "displacement",
                "sailing_displacement",
                "crew",
                "wetted_area",
                "main",
                "jib",
                "asymmetric",
                "stability_index",
                "sailing_length",
            ]
        )
    ),
)
def test_any_part_of_a_certificate_of_any_size_gives_a_polar(case, loa, kept):
    scale = loa / 11.5
    powers = {
        "displacement": 2.7,
        "sailing_displacement": 2.7,
        "crew": 1.3,
        "stability_index": 0,
        "beam": 0.7,
    }
    powers |= {"draft": 0.85, "sailing_length": 1, "wetted_area": 1.85}
    figures = {name: getattr(case.certificate, name) * scale ** powers.get(name, 1.9) for name in kept}
    dataset = polar(Case.parse({"certificate": figures | {"loa": loa}}).with_values(GRID))
    assert (dataset.status == Status.SOLVED).all()
    assert 0.3 < dataset.boat_speed.sel(tws=16, twa=90) * 0.5144 / np.sqrt(9.81 * 0.9 * loa) < 0.55


@pytest.mark.parametrize(
    ("change", "key"),
    [
        (
            {"certificate.displacement": 6.2, "certificate.sailing_displacement": 7.2},
            "certificate.displacement",
        ),
        ({"certificate.displacement": 6.2}, "certificate.displacement"),
        ({"certificate.sailing_displacement": 6000}, "certificate.sailing_displacement"),
        ({"certificate.loa": 37.7}, "certificate.loa"),
        ({"certificate.beam": 12.1}, "certificate.beam"),
        ({"certificate.draft": 0.5}, "certificate.draft"),
        ({"certificate.main": 484}, "certificate.main"),
        ({"certificate.jib": 398}, "certificate.jib"),
        ({"certificate.asymmetric": 1290}, "certificate.asymmetric"),
        ({"certificate.wetted_area": 328}, "certificate.wetted_area"),
        ({"certificate.loa": None, "certificate.sailing_length": None}, "certificate.loa"),
    ],
)
def test_figures_in_tonnes_or_feet_are_refused_by_name(case, change, key):
    with pytest.raises(InputError) as refusal:
        complete_case(case.with_values(change), Notes())
    assert refusal.value.key == key


def test_a_bare_length_warns_only_that_hull_and_spinnaker_are_estimates():
    warnings = notes_of(polar(Case.parse({"certificate": {"loa": 9.1}}).with_values(GRID))).warnings
    assert len(warnings) == 2
    assert "guessed spinnaker" in warnings[1]
    assert "estimated from a certificate" in warnings[0]
