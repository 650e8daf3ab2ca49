"""The VPP against ORC's certificates, WinVPP, logs and the tank, and its answers to a designer's questions."""

import numpy as np
import pytest

import meltemi
from meltemi.base.notes import Notes
from meltemi.model.certificate import complete_case
from validation import calibration, certificates, fleet, keel_pairs, measured, rated_details, winvpp
from validation.certificates import ANGLES, BEAT_ANGLE, BEAT_VMG, SCORED, SPEEDS

# The greatest mean errors of speed and beat VMG in a sample of each fleet, which scatters more than the whole.
LIMITS = {
    "orc": (1.6, 2.6),
    "orc-special/long-keel": (2.6, 4.6),
    "orc-special/light-fast": (4.2, 4.2),
    "orc-printed/spinnaker": (2.0, 2.9),
    "orc-printed/white-sails": (2.3, 3.5),
    "orc-printed/flying-headsail": (3.0, 3.7),
    "orc-printed/two-masted": (3.3, 5.2),
}
SAMPLE = 20


@pytest.fixture(scope="module")
def boats(shared):
    return certificates.read_fleet(shared)


@pytest.mark.parametrize("name", LIMITS)
def test_a_fleet_is_solved_agrees_with_its_certificates_and_lies_in_its_band(shared, name):
    whole = certificates.read_fleet(shared, name)
    sample = whole[:: len(whole) // SAMPLE]
    polars = [meltemi.polar(boat.case(certificates.WINDS[SCORED])) for boat in sample]
    error = fleet.errors(sample, np.array([fleet.figures_of(polar) for polar in polars]))
    assert np.isnan(error).sum() <= (2 if "two-masted" in name else 0)  # the shoal ketch of the manual
    score = fleet.mean_absolute(error)
    assert score["boat_speed"] < LIMITS[name][0]
    assert score["beat_vmg"] < LIMITS[name][1]
    rated = np.array([boat.rated[SCORED, SPEEDS] for boat in sample])
    low, high = (np.array([polar[end] for polar in polars]) for end in ("likely_low", "likely_high"))
    assert 0.65 < ((low <= rated) & (rated <= high)).mean() < 0.95


def test_a_designs_certificates_share_a_fold(shared):
    boats = certificates.read_fleets(shared)
    by_name = {}
    for boat, fold in zip(boats, certificates.folds(boats, calibration.FOLDS), strict=True):
        assert by_name.setdefault(boat.name, fold) == fold


def test_the_yd41_is_within_five_per_cent_of_winvpp(shared):
    assert np.abs(winvpp.percent(winvpp.beside_winvpp(shared))).mean() < 5.0


def test_draft_is_worth_what_sister_ships_show(shared):
    time, _, run = keel_pairs.elasticities(
        [keel_pairs.cut_down(each, keep_volume=True) for each in keel_pairs.read_pairs(shared)[::12]]
    )
    assert time == pytest.approx(keel_pairs.RATED[0], rel=0.3)
    assert abs(run) < 0.015


def test_draft_is_worth_much_on_the_yd41_and_nothing_on_her_run():
    time, _, run = keel_pairs.of_the_yd41()
    assert time < -0.06
    assert abs(run) < 0.015


def test_the_sr33_heels_as_her_speed_guide_says(shared):
    _, _, theirs, ours = rated_details.sr33_heel(shared).T
    assert np.abs(ours - theirs).mean() < 3.5


def test_the_correction_brings_the_x332s_own_lines_nearer_her_rating(shared):
    bare, corrected = (np.abs(rated_details.x332_errors(shared, each)) for each in (False, True))
    assert corrected.mean() < min(bare.mean(), 2.5)


def test_the_dehler_sails_a_little_below_her_polar(shared):
    above = measured.above_the_logs(measured.beside_the_logs(shared))
    assert abs(above["off the wind, over her median"]) < 4.0
    assert above["beat VMG, over her median"] == pytest.approx(
        above["ORC's beat VMG, over her median"], abs=3.0
    )


def test_side_force_and_its_drag_are_near_the_tanks(shared):
    leeway, side, drag = measured.beside_sysser_1(shared).T
    assert side[leeway > 3.0] == pytest.approx(1.0, abs=0.25)
    assert (drag / side**2)[leeway > 3.0] == pytest.approx(1.0, abs=0.3)


WINDS = (6.0, 20.0)
LIGHT, BREEZE = 0, 1


def scaled(case, factor, *names):
    return {f"certificate.{name}": factor * getattr(case.certificate, name) for name in names}


def more_sail(case, size):
    return scaled(case, 1 + 0.05 * size, "main", "jib", "spinnaker", "asymmetric")


def less_weight(case, size):
    # She floats higher, and her wetted area goes as about the cube root of her mass.
    share = 1 - 0.04 * size
    return scaled(case, share, "displacement", "sailing_displacement") | scaled(
        case, share ** (1 / 3), "wetted_area"
    )


def more_draft(case, size):
    return scaled(case, 1 + 0.05 * size, "draft")


def lower_g(case, size):
    return {"mass.vcg": complete_case(case, Notes()).mass.vcg - 0.005 * size * case.certificate.loa}


# The figures that must gain by each change.
GAINS = {
    more_sail: np.s_[LIGHT, :BEAT_ANGLE],
    less_weight: np.s_[:, [ANGLES.index(135.0), ANGLES.index(150.0)]],
    more_draft: np.s_[:, BEAT_VMG],
    lower_g: np.s_[BREEZE, [0, 1, 2, BEAT_VMG]],
}


@pytest.fixture(scope="module")
def sample(boats):
    cases = [boat.case(WINDS) for boat in (*boats[::120], boats[-1])]
    return cases, np.array([fleet.predict(case) for case in cases])


@pytest.mark.parametrize("change", GAINS)
def test_a_change_moves_the_polar_the_right_way_and_smoothly(sample, change):
    which = GAINS[change]
    for case, before in zip(*sample, strict=True):
        once, twice = (fleet.predict(case.with_values(change(case, size)))[which] for size in (1, 2))
        first, second = once / before[which] - 1.0, twice / once - 1.0
        assert (first > 0.0).all(), case.name
        assert second == pytest.approx(first, rel=0.4, abs=5e-4), case.name


def test_no_calibrated_constant_is_on_a_bound():
    margin = 0.02 * (calibration.HIGH - calibration.LOW)
    assert (calibration.LOW + margin < calibration.COMMITTED).all()
    assert (calibration.HIGH - margin > calibration.COMMITTED).all()


def test_the_calibration_uses_the_products_model_and_true_slopes(boats):
    boat, constants = (
        next(boat for boat in boats[200:] if "stability_index" in boat.certificate),
        calibration.COMMITTED,
    )
    assert calibration.figures(boat, constants) == pytest.approx(fleet.predict(boat.case()), rel=1e-6)
    error, slopes = calibration.errors_and_slopes(boat, constants)
    step = (
        0.02 * (calibration.HIGH - calibration.LOW) * np.random.default_rng(1).choice([-1, 1], constants.size)
    )
    change = calibration.errors_and_slopes(boat, constants + step)[0] - error
    assert np.abs(slopes @ step - change).mean() < 0.15 * np.abs(change).mean()
