"""A builder's sheet: its figures reach the yacht, wrong units are asked about, and she can be cruised."""

import pytest

from meltemi.analyses.polar.workflow import polar
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.model.certificate import complete_case, rated_boat
from meltemi.output.dataset import notes_of
from vpp.estimates.rated_boat import ESTIMATORS

SLOOP = {"loa": 11.9, "beam": 3.9, "draft": 1.9, "displacement": 6900}


def completed(figures, notes=None, **tables):
    return complete_case(Case.parse({"certificate": figures, **tables}), notes or Notes())


def test_the_sheets_figures_are_hers_and_another_table_still_wins():
    notes, sheet = Notes(), SLOOP | {"lwl": 10.1, "ballast": 2300, "I": 15.0, "J": 4.3, "P": 14.0, "E": 4.9}
    full = completed(sheet, notes, rig={"main_foot": 5.1})
    rig = full.rig
    assert (full.hull.lwl, full.keel.ballast) == (10.1, 2300)
    assert (rig.foretriangle_height, rig.foretriangle_base, rig.main_luff, rig.main_foot) == (
        15.0,
        4.3,
        14.0,
        5.1,
    )
    assert not {"hull.lwl", "keel.ballast", "rig.main_luff"} & {each.key for each in notes.estimates}
    assert completed(sheet | {"ballast": 3000}).mass.vcg < full.mass.vcg


@pytest.mark.parametrize("figures", [SLOOP | {"lwl": 9.0, "year": 1970}, {"lwl": 9.0}])
def test_the_other_estimates_are_for_her_own_waterline(figures):
    case = Case.parse({"certificate": figures})
    assert rated_boat(case, case.certificate, Notes(), ESTIMATORS).lwl == pytest.approx(9.0)


@pytest.mark.parametrize("more", [{}, {"main": 30.0}, {"jib": 40.0}])
def test_a_total_sail_area_is_shared_between_main_and_jib(more):
    rig = completed(SLOOP | {"sail_area": 72.0} | more).rig
    assert rig.main_area + rig.jib_area == pytest.approx(72.0)


@pytest.mark.parametrize(
    ("figures", "key", "question"),
    [
        (
            {"loa": 36, "beam": 12, "displacement": 13500},
            "loa",
            "feet and pounds. She would then be 10.97 m and 6123",
        ),
        ({"loa": 20, "displacement": 5500}, "loa", "feet and pounds"),
        ({"loa": 36, "beam": 12, "draft": 5.8}, "loa", "feet and pounds"),
        (SLOOP | {"displacement": 6.9}, "displacement", "Did you mean 6900 kg"),
        (SLOOP | {"crew": 8}, "crew", "8 people weigh about 640 kg"),
        (SLOOP | {"ballast": 2.3}, "ballast", "in tonnes"),
        (SLOOP | {"ballast": 6800}, "ballast", '"6800 lb"'),
        (SLOOP | {"J": 14}, "J", '"14 ft"'),
        (SLOOP | {"main": 380}, "main", '"380 sq ft"'),
        ({"loa": 12.6, "beam": 7.5, "displacement": 12000}, "beam", "multihulls are not modelled"),
        ({"loa": 11.3, "beam": 4.95}, "beam", "catamaran"),
    ],
)
def test_what_no_monohull_has_is_asked_about(figures, key, question):
    with pytest.raises(InputError, match=question) as caught:
        completed(figures)
    assert caught.value.key == f"certificate.{key}"


@pytest.mark.parametrize(("loa", "beam", "mass"), [(6.5, 3.0, 950), (30.5, 5.2, 28000), (6.7, 3.1, 2570)])
def test_a_mini_a_maxi_and_a_catboat_are_monohulls_in_metres(loa, beam, mass):
    assert completed({"loa": loa, "beam": beam, "displacement": mass}).hull.loa == loa


def test_cruising_is_racing_with_the_keys_that_the_report_lists(cases):
    more = {"certificate.asymmetric": 80, "wind.speeds": [8, 18], "wind.angles": [50, 140]}
    case = load_case(cases / "sheet.toml", more)
    cruised = polar(case)
    listed = {
        each.key: float(each.value) for each in notes_of(cruised).estimates if "cruising" in each.reason
    }
    assert listed.keys() == {
        "crew.arm",
        "sailing.heel_limit",
        "rig.spinnaker_max_wind",
        "resistance.roughness",
    }
    raced = case.with_values({"sailing.style": "racing"})
    assert polar(raced.with_values(listed)).boat_speed.values == pytest.approx(cruised.boat_speed.values)
    assert cruised.heel.max() < 20.01
    own = polar(
        case.with_values({"sailing.heel_limit": 30, "resistance.roughness": 0, "rig.spinnaker_max_wind": 25})
    )
    assert (own.boat_speed > cruised.boat_speed).all()
