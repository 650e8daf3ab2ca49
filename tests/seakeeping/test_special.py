"""Our special functions are SciPy's."""

import numpy as np
import pytest
from scipy.special import i1e, k1e, ndtr

from seakeeping.special import normal_share, scaled_bessel


def test_the_bessel_functions_hold_from_the_longest_wave_to_the_shortest():
    x = np.geomspace(1e-7, 1e4, 200)
    assert np.array(scaled_bessel(x)) == pytest.approx(np.array([i1e(x), k1e(x)]), rel=1e-9)


def test_the_normal_distribution_holds_in_both_tails():
    x = np.r_[-np.inf, np.linspace(-20.0, 8.0, 50), np.inf, np.nan]
    assert normal_share(x) == pytest.approx(ndtr(x), rel=1e-11, abs=0.0, nan_ok=True)
