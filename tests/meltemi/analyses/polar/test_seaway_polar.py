import numpy as np
import pytest

import meltemi
from meltemi.analyses.polar import seaway_report as seaway
from meltemi.analyses.polar.workflow import polar
from meltemi.base.errors import InputError
from meltemi.commands import outputs
from seakeeping.statistics import SeaStatus
from vpp.solver import Status

CHOP = {"name": "chop", "hs": 0.8, "tp": 3.8}


@pytest.fixture(scope="module")
def case(cases):
    values = {"wind.speeds": [14], "wind.angles": [45, 60, 90, 150], "wind.sea": "chop", "sea": [CHOP]}
    return meltemi.load_case(cases / "seaway.toml", values | {"waves.sections": 11, "waves.panels": 8})


def in_sea(case, values=(), **keys):
    return polar(case.with_values({"sea": [CHOP | keys], "seaway.comfort": False, **dict(values)}))


@pytest.fixture(scope="module")
def chop(case):
    return polar(case.with_values({"seastate.limits.vertical_acceleration": 0.18}))


@pytest.fixture(scope="module")
def veered(case):
    return polar(case.with_values({"sea.0.direction": 25.0, "point.0.y": 1.0}))


@pytest.mark.parametrize("hs", [0.0, 0.001])
def test_the_flat_water_polar_returns_as_the_sea_dies(case, hs):
    flat, calm = polar(case.with_values({"wind.sea": None})), polar(case.with_values({"sea.0.hs": hs}))
    for name in ("boat_speed", "heel", "beat_vmg", "run_vmg"):
        assert calm[name].values == pytest.approx(flat[name].values, rel=1e-5)
    assert calm["comfort_speed"].values == pytest.approx(flat["boat_speed"].values, rel=1e-5)


def test_a_chop_slows_her_upwind_and_widens_her_beat(chop):
    loss = chop["speed_loss"].values[0]
    assert loss[0] > loss[1] > 0.05
    assert loss[-1] == pytest.approx(0.0, abs=0.01)
    assert chop["beat_angle"] > chop["flat_beat_angle"] + 1.0
    assert "port_boat_speed" not in chop


def test_a_ratings_allowance_for_waves_is_not_counted_as_well(case, chop):
    rated = in_sea(case, {"sailing.rating_sea": True})
    for name in ("boat_speed", "flat_boat_speed"):
        assert rated[name].values == pytest.approx(chop[name].values, rel=1e-5)


def test_weight_in_the_ends_costs_speed_upwind(case, chop):
    heavy = in_sea(case, {"mass.gyradii": [1.9, 3.6, 3.6]})
    assert heavy["flat_beat_vmg"] == pytest.approx(chop["flat_beat_vmg"].item())
    assert heavy["beat_vmg"] < chop["beat_vmg"] - 0.03


def test_waves_from_the_right_of_the_wind_head_her_on_port_tack_and_the_tacks_mirror(case, veered):
    backed = in_sea(case, direction=-25.0)
    assert veered["port_beat_vmg"] < veered["beat_vmg"] - 0.05
    assert backed["boat_speed"].values == pytest.approx(veered["port_boat_speed"].values, rel=1e-5)


def test_a_sea_grows_with_the_wind_over_its_fetch(case):
    found = polar(
        case.with_values(
            {
                "sea": [{"name": "chop", "fetch": 20.0}],
                "wind.speeds": [8, 16],
                "seaway.method": "delft",
                "seaway.comfort": False,
            }
        )
    )
    assert found["hs"][1] / found["hs"][0] == pytest.approx(2.0, rel=0.2)
    assert found["added_resistance"][1, 0] > found["added_resistance"][0, 0] > 0.0


def test_the_delft_regression_is_used_as_published(case):
    # Its row for T1 sqrt(g/L) = 2, heading 115 degrees and Fn 0.35 is a = 0.202, b = 0.7105.
    values = {"seaway.method": "delft", "wind.angles": [65], "wind.speeds": [8]}
    found = in_sea(case, values, hs=0.3, tp=None, t1=2.0 * np.sqrt(11.9 / 9.81), long_crested=True)
    assert found["boat_speed"].item() * 0.5144 / np.sqrt(9.81 * 11.9) == pytest.approx(0.35, abs=0.03)
    published = (
        0.202 * (100.0 * 6.05 ** (1 / 3) * 3.0 / 11.9**2) ** 0.7105 / 100.0 * 1025.0 * 9.81 * 11.9 * 0.3**2
    )
    assert found["added_resistance"].item() == pytest.approx(published, rel=0.03)


def test_she_slows_only_where_a_limit_says_so_and_surf_riding_is_a_caution(chop):
    full, slowed = chop["boat_speed"].values[0], chop["comfort_speed"].values[0]
    assert (chop["utilisation"].values[0] > 1.0).tolist() == [True, True, False, False]
    assert chop["surf_riding"].values[0].tolist() == [0, 0, 0, 1]
    assert (slowed[:2] < full[:2] - 0.3).all()
    assert slowed[2:] == pytest.approx(full[2:])


def test_the_sea_state_report_under_sail_agrees_with_the_comfort_polar_on_both_tacks(case, veered):
    sailing = case.with_values(
        {"sea.0.direction": 25.0, "seastate.tws": [14], "seastate.headings": [95, 155, 215]}
    )
    result = meltemi.seastate(sailing)
    found, expected = result.isel(sea=0, tws=0), veered.sel(tws=14, twa=60)
    assert found["twa"].values.tolist() == [60.0, 0.0, -60.0]
    assert (found["status"] == SeaStatus.CANNOT_SAIL).values.tolist() == [False, True, False]
    assert np.isnan(found["roll_rms"][1])
    for index, prefix in ((0, ""), (2, "port_")):
        assert found["boat_speed"][index] == pytest.approx(expected[f"{prefix}boat_speed"].item(), rel=2e-3)
        assert found["pitch_rms"][index] == pytest.approx(expected[f"{prefix}pitch_rms"].item(), rel=0.02)
        assert found["roll_rms"][index] == pytest.approx(expected[f"{prefix}roll_rms"].item(), rel=0.05)
    assert outputs("seastate", result, sailing).report.summary.rows[0][1] == "14"


def test_her_best_beat_does_not_depend_on_the_angles_asked_for(case, chop):
    running = in_sea(case, {"wind.angles": [150]})
    assert running["beat_vmg"].item() == pytest.approx(chop["beat_vmg"].item(), rel=1e-5)


def test_she_is_solved_where_a_sea_heels_her_further_than_flat_water(cases):
    values = {
        "wind.speeds": [16, 20, 24],
        "wind.angles": [35, 40, 45, 55],
        "waves.sections": 11,
        "waves.panels": 8,
    }
    found = in_sea(
        meltemi.load_case(cases / "certificate.toml", values), {"wind.sea": "chop"}, hs=1.88, tp=5.0
    )
    assert found["heel"].max() > found["flat_heel"].max()
    assert not (found["status"] == Status.NOT_CONVERGED).any()


def test_the_report_shows_the_comfort_of_each_tack(case, veered):
    titles = [section.title for section in seaway.sections(veered, case)]
    assert titles == ["In the sea “chop”", "Comfort on starboard tack", "Comfort on port tack"]


def test_a_misspelt_sea_is_refused(case):
    with pytest.raises(InputError, match="Did you mean 'chop'"):
        polar(case.with_values({"wind.sea": "chopp"}))
