"""Our piecewise cubics are SciPy's."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

from hullgen.cubics import Cubic, ring_weights
from hullgen.errors import DesignError


def table(count, shape=()):
    rng = np.random.default_rng(count)
    x = rng.uniform(0.1, 1.0, count).cumsum()
    return (
        x,
        rng.normal(size=(count, *shape)).round(1),
        np.linspace(x[0] - 0.5, x[-1] + 0.5, 60).reshape(3, 20),
    )


@pytest.mark.parametrize("count", [2, 3, 4, 9, 40])
@pytest.mark.parametrize("shape", [(), (50,), (2, 3)])
def test_the_monotone_cubic_is_pchip(count, shape):
    x, y, at = table(count, shape)
    ours, theirs = Cubic.monotone(x, y), PchipInterpolator(x, y)
    assert ours(at) == pytest.approx(theirs(at), abs=1e-9)
    assert ours.slope(at) == pytest.approx(theirs(at, 1), abs=1e-9)
    assert ours(float(x[1])) == pytest.approx(y[1], abs=1e-9)


@pytest.mark.parametrize("count", [2, 3, 4, 9, 40])
@pytest.mark.parametrize("ends", [("not-a-knot",) * 2, ("natural",) * 2, ("natural", "not-a-knot")])
def test_the_spline_is_scipys(count, ends):
    x, y, at = table(count, (3,))
    ours, theirs = Cubic.spline(x, y, ends), CubicSpline(x, y, bc_type=ends)
    assert ours(at) == pytest.approx(theirs(at), abs=1e-9)
    for start, end in ((x[0], x[-1]), (at[2, 3], at[0, 0])):
        assert ours.integral(start, end) == pytest.approx(theirs.integrate(start, end), abs=1e-9)


@pytest.mark.parametrize("count", [1, 2, 3, 24])
def test_the_ring_is_a_periodic_spline(count):
    units, at = np.eye(count), np.linspace(-1.3, 2.0, 50)
    nodes = 0.3 + np.sort(np.random.default_rng(count).random(count))
    theirs = CubicSpline(np.r_[nodes, nodes[0] + 1.0], np.vstack([units, units[:1]]), bc_type="periodic")
    assert ring_weights(nodes, at) == pytest.approx(theirs(at), abs=1e-9)


@pytest.mark.parametrize(
    ("x", "y"), [([0.0], [1.0]), ([0, 1, 1], [0, 1, 2]), ([0, 1], [0, np.nan]), ([0, 1], [0, 1, 2])]
)
def test_a_table_that_makes_no_curve_is_refused(x, y):
    with pytest.raises(DesignError, match="rising places"):
        Cubic.monotone(x, y)


def test_no_place_gives_no_value():
    assert np.isnan(Cubic.monotone([0, 1, 2], [0, 1, 4])(np.nan))
