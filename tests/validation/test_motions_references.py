import numpy as np
import pytest

from meltemi.analyses.rao.workflow import rao
from meltemi.case.load import load_case
from validation import motions, yacht_motions
from validation.reference_ships import particulars, rms

pytestmark = pytest.mark.usefixtures("shared")


@pytest.mark.parametrize("method", ["frank", "lewis"])
def test_the_semicircle_agrees_with_ursell(method):
    assert motions.semicircle_error(method) < 0.015


def test_the_rectangle_agrees_with_pdstrip():
    assert max(motions.rectangle_errors().values()) < 0.03


@pytest.mark.parametrize("method", ["frank", "lewis"])
@pytest.mark.parametrize("heading", [180, 135, 90])
def test_wigley_at_rest_agrees_with_capytaine(method, heading):
    gaps = motions.gaps("wigley3", "wigley3_capytaine_rao", 0, heading, method)
    limits = {"heave": 0.02, "pitch": 0.02, "sway": 0.05, "yaw": 0.02, "surge": 0.02, "roll": 0.12}
    limits |= {"heave_complex": 0.04, "pitch_complex": 0.04}
    assert {name: gaps[name] for name, limit in limits.items() if gaps[name] > limit} == {}


@pytest.mark.parametrize("heading", [180, 120])
def test_s175_agrees_with_veres_at_every_speed(heading):
    for froude in motions.veres_speeds():
        gaps = motions.gaps("s175", "s175_veres_rao", froude, heading)
        assert max(gaps["heave"], gaps["pitch"]) < 0.03


@pytest.mark.parametrize("hull", motions.TANK_HULLS)
def test_the_tank_is_matched_as_well_as_by_pdstrip(hull):
    for ours, pdstrip in motions.tank_errors(hull).values():
        assert ours < 1.1 * pdstrip


def test_added_resistance_agrees_with_kashiwagi():
    found = motions.added_resistance()
    assert found["peak"] == pytest.approx(found["measured_peak"], rel=0.2)
    assert found["error"] < found["pdstrip_error"]


def test_the_published_added_resistance_agrees_with_a_separate_calculation_of_the_s175():
    peaks = [motions.s175_resistance_peaks(froude)["published"] for froude in motions.veres_speeds()[::2]]
    assert peaks == pytest.approx([4.6, 13.1], rel=0.03)


@pytest.mark.parametrize(
    ("hull", "reference", "heading", "limit"),
    [
        ("wigley3", "wigley3_capytaine_rao", 135, 0.02),
        *(("s175", "s175_veres_rao", each, 0.03) for each in (180, 120)),
    ],
)
def test_a_case_file_reproduces_the_references(shared, tmp_path, hull, reference, heading, limit):
    ship = particulars(hull)
    for froude in motions.veres_speeds() if hull == "s175" else [0]:
        rows = motions.rows_of(reference, froude, heading)
        (tmp_path / "case.toml").write_text(
            f"""
            water.density = {ship["rho"]}
            hull.file = '{shared / "reference" / "seakeeping" / f"{hull}_offsets.csv"}'
            hull.waterline = {ship["T"]}
            mass.vcg = {ship["KG"]}
            mass.gyradii = [{ship["kxx"]}, {ship["kyy"]}, {ship["kzz"]}]
            [waves]
            speeds = [{froude * np.sqrt(9.81 * ship["L"]) * 3600 / 1852}]
            headings = [{heading}]
            frequencies = {rows["omega"].tolist()}
            viscous_damping = false
            transom_terms = false
            """
        )
        result = rao(load_case(tmp_path / "case.toml")).squeeze().sel(omega=rows["omega"])
        pitch = np.radians(result.pitch_amplitude.values) * 9.81 / rows["omega"] ** 2
        assert rms(result.heave_amplitude.values - rows["heave_amp"]) < limit
        assert rms(pitch - rows["pitch_amp"]) < limit


@pytest.mark.parametrize("heading", yacht_motions.HEADINGS)
def test_a_yachts_canoe_body_agrees_with_capytaine_even_at_her_undamped_roll_resonance(heading):
    gaps = {name: rms(ours - theirs) for name, (ours, theirs) in yacht_motions.amplitudes(heading)[1].items()}
    assert gaps["heave"] < 0.03
    assert gaps["pitch"] < 0.05
    assert gaps["roll"] < 0.06


def test_the_gulets_roll_at_rest_is_not_under_capytaines():
    beam, head = yacht_motions.roll_at_rest().T
    assert beam == pytest.approx(1.0, abs=0.1)
    assert np.all((head > 1.0) & (head < 1.13))
