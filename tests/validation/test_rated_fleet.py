"""The VPP against 488 ORC certificates and WinVPP's YD-41, and its answers to a designer's questions."""

import numpy as np
import pytest

from meltemi.base.notes import Notes
from meltemi.model.certificate import complete_case
from validation import calibration, fleet, winvpp


@pytest.fixture(scope="module")
def boats(shared):
    return fleet.read_fleet(shared)


def test_all_488_boats_are_solved_and_agree_with_their_certificates(boats):
    error = fleet.errors(boats, np.array(fleet.spread(fleet.predict, [boat.case() for boat in boats])))
    assert error.shape[0] == 488
    assert np.isfinite(error).all()
    score = fleet.mean_absolute(error[:, fleet.SCORED])
    assert score["boat_speed"] < 1.7  # a plain regression's
    assert score["beat_vmg"] < 3.0
    assert score["run_vmg"] < 3.0
    assert score["beat_angle"] < 2.0
    for group, bias in fleet.biases(boats, error).items():
        assert np.abs(bias).max() < 2.0, group


def test_the_yd41_is_within_four_per_cent_of_winvpp(shared):
    assert np.abs(winvpp.percent(winvpp.beside_winvpp(shared))).mean() < 4.0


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
    more_sail: np.s_[LIGHT, : fleet.BEAT_ANGLE],
    less_weight: np.s_[:, [fleet.ANGLES.index(135.0), fleet.ANGLES.index(150.0)]],
    more_draft: np.s_[:, fleet.BEAT_VMG],
    lower_g: np.s_[BREEZE, [0, 1, 2, fleet.BEAT_VMG]],
}


@pytest.fixture(scope="module")
def sample(boats):
    cases = [boat.case(WINDS) for boat in (*boats[::70], boats[-1])]
    return cases, np.array([fleet.predict(case) for case in cases])


@pytest.mark.parametrize("change", GAINS)
def test_a_change_moves_the_polar_the_right_way_and_smoothly(sample, change):
    which = GAINS[change]
    for case, before in zip(*sample, strict=True):
        once, twice = (fleet.predict(case.with_values(change(case, size)))[which] for size in (1, 2))
        first, second = once / before[which] - 1.0, twice / once - 1.0
        assert (first > 0.0).all(), case.name
        assert second == pytest.approx(first, rel=0.4, abs=5e-4), case.name


def test_the_calibrated_constants_are_few_and_within_their_physical_bounds():
    assert len(calibration.RANGES) <= 25
    assert ((calibration.LOW <= calibration.COMMITTED) & (calibration.COMMITTED <= calibration.HIGH)).all()


def test_the_calibration_uses_the_products_model_and_true_slopes(boats):
    boat = next(boat for boat in boats[200:] if "stability_index" in boat.certificate)
    figures, error, slopes = calibration.figures_and_slopes(boat, calibration.COMMITTED, slopes=True)
    assert figures == pytest.approx(fleet.predict(boat.case())[fleet.SCORED], rel=1e-6)
    step = (
        0.02
        * (calibration.HIGH - calibration.LOW)
        * np.random.default_rng(1).choice([-1, 1], len(calibration.RANGES))
    )
    change = calibration.figures_and_slopes(boat, calibration.COMMITTED + step, slopes=False)[1] - error
    assert np.abs(slopes @ step - change).mean() < 0.15 * np.abs(change).mean()
