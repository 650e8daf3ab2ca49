"""The Trefftz plane and the depth of a keel's wake, against closed forms and values computed apart."""

import numpy as np
import pytest

from hullgen.canoe import CanoeBody
from vpp.keel_span import wake_depth
from vpp.trefftz import CONSTANT_PRESSURE, NO_SURFACE, SOLID_MIRROR, effective_depth, heeled

FIN = [(0j, -1j)]


@pytest.mark.parametrize(
    ("image", "depth"), [(SOLID_MIRROR, 1.0), (NO_SURFACE, 0.5**0.5), (CONSTANT_PRESSURE, 2.0 / np.pi)]
)
def test_a_plain_fin_has_the_closed_forms(image, depth):
    assert effective_depth(FIN, image) == pytest.approx(depth, abs=1e-4)


@pytest.mark.parametrize(
    ("image", "depths"), [(SOLID_MIRROR, [0.988, 0.951, 0.891]), (CONSTANT_PRESSURE, [0.626, 0.596, 0.546])]
)
def test_a_heeled_fin(image, depths):
    found = [effective_depth(heeled(FIN, heel), image) for heel in np.radians([10, 20, 30])]
    assert found == pytest.approx(depths, abs=1e-3)


@pytest.mark.parametrize(
    ("width", "heel", "depth"),
    [(0.1, 0, 1.048), (0.4, 0, 1.176), (0.8, 0, 1.317), (0.2, 20, 1.041), (0.6, 20, 1.196)],
)
def test_wings(width, heel, depth):
    lines = [*FIN, (-1j, -1j + width / 2), (-1j, -1j - width / 2)]
    assert effective_depth(heeled(lines, np.radians(heel))) == pytest.approx(depth, abs=1e-3)


@pytest.mark.parametrize(("spacing", "depth"), [(0.25, 1.120), (1.0, 1.275), (4.0, 1.394), (1e3, 2**0.5)])
def test_twin_keels(spacing, depth):
    assert effective_depth([(y + 0j, y - 1j) for y in (-spacing / 2, spacing / 2)]) == pytest.approx(
        depth, abs=1e-3
    )


@pytest.mark.parametrize(("cant", "depth"), [(20, 0.809), (40, 0.585)])
def test_a_canting_keel(cant, depth):
    assert effective_depth(heeled(FIN, np.radians(20 + cant))) == pytest.approx(depth, abs=2e-3)


def test_the_depth_scales_with_the_foils_and_no_foil_added_makes_it_less():
    random = np.random.default_rng(0)
    for y, slant, length in random.uniform([0.2, 0.0, 0.2], [1.5, 0.6, 1.2], (10, 3)):
        lines = [*FIN, (y + 0j, y - 1j * length * np.exp(1j * slant))]
        assert effective_depth(lines) > 1.0
        assert effective_depth([(3 * a, 3 * b) for a, b in lines]) == pytest.approx(
            3 * effective_depth(lines)
        )


def canoe(beam, draft):
    return CanoeBody(11.9, beam, draft, 6.05, 28.2, 26.75, 0.9, 0.54, 0.57)


def test_the_wake_contracts_behind_the_hull():
    assert wake_depth(canoe(3.18, 0.40), 2.30, 0.0) == pytest.approx(2.076, abs=1e-3)
    assert wake_depth(canoe(3.18, 0.40), 1.85, 0.0) == pytest.approx(1.567, abs=1e-3)
    assert wake_depth(canoe(2.0, 1.0), 2.0, 0.0) == pytest.approx(3**0.5)  # a round hull
    assert wake_depth(canoe(3.18, 0.40), 0.7, 0.3) == pytest.approx(0.3, rel=0.01)  # never less than its span
