"""Whatever a case gives moves her polar or her stability the right way, or is named in a warning."""

import json
from functools import cache

import numpy as np
import pytest

import meltemi
from meltemi.base.notes import Notes
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht, prepare
from validation import CASES
from vpp.rig import SPINNAKERS, SailKind

WIND = {"speeds": [6.0, 18.0], "angles": [60.0, 150.0]}
CERTIFICATE = {"loa": 11.0, "beam": 3.6, "draft": 2.0, "displacement": 6000.0}

# Each figure is one that is better the higher it is.
FIGURES = {
    "light run": lambda polar: polar.boat_speed.values[0, 1],
    "light reach": lambda polar: polar.boat_speed.values[0, 0],
    "fresh run": lambda polar: polar.boat_speed.values[1, 1],
    "fresh beat": lambda polar: polar.beat_vmg.values[1],
    "upright": lambda polar: -polar.heel.values[0, 0],
    "grip": lambda polar: -polar.beat_leeway.values[0],
    "gm": lambda stability: stability.gm.item(),
    "low G": lambda stability: -stability.vcg.item(),
    "vanishing": lambda stability: stability.vanishing_angle.item(),
}
# The key, a worse and a better value for an 11 m yacht, the figure that must gain, and what else has to be given.
BALLASTED = {"keel.ballast": 1500.0, "keel.root_chord": 1.6}
CHANGES = [
    ("keel.ballast", 1200.0, 2600.0, "fresh beat", {}),
    ("keel.ballast", 1200.0, 2600.0, "gm", {}),
    ("keel.ballast_z", -0.9, -1.5, "gm", BALLASTED),
    ("keel.material", "iron", "lead", "gm", BALLASTED),
    ("keel.material", "iron", "lead", "gm", {}),
    ("keel.ballast_density", 7000.0, 11000.0, "upright", BALLASTED),
    ("keel.wall", 0.02, 0.005, "gm", BALLASTED),
    ("keel.draft", 1.7, 2.2, "fresh beat", {}),
    ("keel.draft", 1.7, 2.2, "gm", BALLASTED),
    ("keel.root_chord", 1.0, 1.8, "grip", {"keel.draft": 2.4}),
    ("keel.tip_chord", 0.7, 1.3, "grip", {"keel.root_chord": 1.5, "keel.draft": 2.4}),
    ("keel.thickness", 0.18, 0.09, "light run", {}),
    ("keel.sweep", 55.0, 0.0, "grip", {}),
    ("keel.bulb_diameter", 0.0, 0.4, "low G", BALLASTED),
    ("rudder.span", 1.7, 1.0, "light run", {}),
    ("mass.vcg", 0.15, -0.2, "fresh beat", {}),
    ("mass.vcg", 0.15, -0.2, "gm", {}),
    ("mass.displacement", 7400.0, 6400.0, "light run", {"rig.main_luff": 14.0}),
    ("crew.mass", 200.0, 700.0, "upright", {"certificate.sailing_displacement": 7000.0}),
    ("crew.arm", 0.5, 1.6, "fresh beat", {}),
    ("propeller.type", "fixed", "folding", "light run", {}),
    ("propeller.diameter", 0.5, 0.3, "light run", {}),
    ("propeller.blades", 4, 2, "light run", {}),
    ("propeller.count", 2, 1, "light run", {}),
    ("propeller.diameter", 0.5, 0.3, "light run", {"propeller.type": "none"}),
    ("resistance.roughness", 0.4, 0.0, "light run", {}),
    ("rig.main_luff", 12.0, 15.0, "light reach", {}),
    ("rig.main_foot", 4.0, 5.2, "light reach", {}),
    ("rig.main_area", 30.0, 42.0, "light reach", {}),
    ("rig.foretriangle_height", 12.5, 15.0, "light reach", {}),
    ("rig.foretriangle_base", 3.5, 4.5, "light reach", {}),
    ("rig.jib_area", 22.0, 34.0, "light reach", {}),
    ("rig.jib_perpendicular", 4.0, 5.6, "light reach", {}),
    ("rig.staysail_area", 4.0, 12.0, "light reach", {}),
    ("rig.spinnaker_area", 60.0, 100.0, "light run", {}),
    ("rig.asymmetric_area", 70.0, 120.0, "light run", {}),
    ("rig.spinnaker_max_wind", 15.0, 22.0, "fresh run", {}),
    ("rig.spinnaker_max_wind", 15.0, 22.0, "fresh run", {"rig.spinnaker_area": 0.0}),
    ("rig.mizzen_area", 6.0, 14.0, "light run", {"rig.main_luff": 13.0}),
    ("rig.mast_diameter", 0.3, 0.14, "fresh beat", {}),
    ("rig.main_furler", True, False, "light reach", {}),
    ("rig.jib_furler", True, False, "light reach", {}),
    ("rig.jib_furler", True, False, "light reach", {"sailing.sail_model": "hazen"}),
    ("rig.pole", False, True, "light run", {"rig.spinnaker_area": 0.0}),
    ("deckhouse.height", 1.6, 0.4, "fresh beat", {"deckhouse.length": 4.0}),
    ("sailing.heel_limit", 10.0, 25.0, "fresh beat", {}),
    ("sailing.full_sail_wind", 12.0, 27.0, "fresh run", {"rig.spinnaker_area": 0.0}),
    ("sailing.rating_sea", True, False, "fresh beat", {}),
    ("sailing.rating_residuary", True, False, "fresh run", {}),
    ("sailing.water_ballast", 50.0, 500.0, "fresh beat", {}),
    ("certificate.main", 30.0, 42.0, "light reach", {}),
    ("certificate.main", 30.0, 42.0, "light reach", {"rig.main_area": 35.0}),
    ("certificate.jib", 22.0, 34.0, "light reach", {"certificate.main": 35.0}),
    ("certificate.spinnaker", 60.0, 100.0, "light run", {}),
    ("certificate.wetted_area", 31.0, 27.0, "light run", {}),
    ("certificate.stability_index", 108.0, 128.0, "vanishing", {}),
    ("certificate.stability_index", 108.0, 128.0, "vanishing", {"mass.vcg": 0.0}),
    ("certificate.draft", 1.7, 2.2, "fresh beat", {}),
    ("certificate.sailing_length", 9.2, 10.2, "fresh run", {"certificate.main": 35.0}),
    ("certificate.beam", 3.3, 3.8, "gm", {"mass.vcg": 0.0}),
]


@cache
def way_in(way):
    if way == "certificate":
        return Case.parse({"certificate": CERTIFICATE, "wind": WIND})
    if way == "series":
        hull = {"series": "fin-keel", "lwl": 9.8, "loa": 11.0, "beam": 3.6, "volume": 6.4}
        return Case.parse({"hull": hull, "keel": {"draft": 2.0}, "wind": WIND})
    hull = load_case(CASES / "gulet.toml")  # a file, scaled down to a yacht with a long keel
    tables = {
        "hull": hull.to_dict()["hull"] | {"transform": {"lwl": 9.8, "bwl": 2.9, "draft": 1.3}},
        "wind": WIND,
    }
    return Case.parse(tables | ({"certificate": CERTIFICATE} if way == "both" else {}), hull.source)


@pytest.mark.parametrize("way", ["certificate", "series", "file", "both"])
@pytest.mark.parametrize(("key", "worse", "better", "figure", "also"), CHANGES)
def test_a_key_moves_the_result_the_right_way_or_is_named(way, key, worse, better, figure, also):
    case = way_in(way)
    if key.startswith("certificate") and not case.certificate:
        return
    also = {
        name: value for name, value in also.items() if case.certificate or not name.startswith("certificate")
    }
    analysis = meltemi.stability if figure in ("gm", "low G", "vanishing") else meltemi.polar
    results = [
        analysis(case.with_values(also | {key: value, "resistance.band": False})) for value in (worse, better)
    ]
    before, after = (FIGURES[figure](each) for each in results)
    said = [text.partition(":")[0] for each in results for text in json.loads(each.attrs["warnings"])]
    if any(key in text and text.endswith("not used here") for text in said):
        assert after == pytest.approx(before, rel=1e-9)
    elif not any(key in text and text.endswith("overridden") for text in said):
        assert after - before > 1e-6 * abs(before)


def rig_of(**tables):
    case = prepare(Case.parse(tables), Notes())
    return build_rig(case, build_yacht(case, Notes(), sailing=True), Notes())


def test_guessed_sails_follow_the_foretriangle_and_giving_the_main_keeps_the_spinnaker():
    spars = {"main_luff": 12.0, "main_foot": 3.6, "foretriangle_height": 11.0, "foretriangle_base": 3.0}
    rig = rig_of(certificate=CERTIFICATE, rig=spars)
    assert 16.5 <= rig.of_kind(SailKind.JIB)[0].area <= 25.0
    assert 48.0 <= rig.of_kind(*SPINNAKERS)[0].area <= 57.0
    assert rig_of(
        hull={"series": "fin-keel", "lwl": 10.0}, rig={"main_luff": 14.0, "main_foot": 4.8}
    ).of_kind(*SPINNAKERS)


def test_any_three_changes_together_still_sail():
    random = np.random.default_rng(0)
    for way in ("certificate", "series"):
        rows = [
            row
            for row in CHANGES
            if not row[0].startswith(("certificate", "rig.main", "rig.jib", "deckhouse"))
        ]
        for chosen in random.choice(len(rows), (3, 3)):
            case = way_in(way).with_values({rows[index][0]: rows[index][2] for index in chosen})
            assert (meltemi.polar(case).status == 0).all()


@pytest.mark.parametrize(
    "rig", [{"type": "ketch"}, {"type": "schooner"}, {"gaff": True}, {"type": "yawl", "gaff": True}]
)
def test_the_kind_of_a_guessed_rig_does_not_change_its_area(rig):
    sloop, other = (rig_of(certificate=CERTIFICATE, rig=each).sail_sets[0].area for each in ({}, rig))
    assert other == pytest.approx(sloop, rel=0.12)
