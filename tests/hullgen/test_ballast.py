import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from hullgen.appendages import Bulb, Foil
from hullgen.ballast import BallastSpace, pack, reach
from hullgen.canoe import split_keel
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.keel_structure import FinStructure
from hullgen.long_keel import deepened, long_keel_space
from hullgen.refit import KeelBody
from hullgen.weights import Weight, total

LEAD = 11_340.0


def box_space(length=2.0, height=1.0, count=40):
    x, z = (grid.ravel() for grid in np.meshgrid(*[(np.arange(count) + 0.5) / count] * 2))
    cell = np.full(x.size, 1.0 / count)
    return BallastSpace(length * x, height * z, length * cell, height * cell, length * height * cell**2)


def plank_keeled_hull():
    """A V-bottomed prism 10 m long, on a plank 0.2 m thick and 1 m deep. Her waterline is z = 0."""
    y, z = [0.0, 0.1, 0.1, 2.0, 2.0], [-2.0, -2.0, -0.95, 0.0, 1.0]
    return Hull(tuple(Section(x, y, z) for x in np.linspace(0.0, 10.0, 11)), 0.0)


def test_two_halves_of_a_box_have_the_gyradii_of_the_whole():
    whole = total(Weight.box(50.0, (x, 0.0, 1.0), (3.0, 2.0, 1.0)) for x in (1.5, 4.5))
    assert whole.centre == pytest.approx((3.0, 0.0, 1.0))
    assert whole.gyradii == pytest.approx(np.sqrt(np.array([4 + 1, 36 + 1, 36 + 4]) / 12))


@given(st.lists(st.tuples(st.floats(1, 1e3), *[st.floats(-9, 9)] * 3), min_size=2, max_size=6))
def test_an_item_put_on_and_taken_off_leaves_no_trace(rows):
    *rest, extra = (Weight.box(mass, place, (1.0, 2.0, 0.5)) for mass, *place in rows)
    before, after = total(rest), total([Weight.of(total([*rest, extra])), extra.removed()])
    assert np.r_[after.mass, after.centre, after.gyradii] == pytest.approx(
        np.r_[before.mass, before.centre, before.gyradii], abs=1e-6
    )


def test_ballast_shifted_in_a_box_forms_the_wedge_of_the_closed_form():
    # Half full under a slope s: the centre moves s L^2 / (12 h) along and s^2 L^2 / (24 h) up.
    weight = pack(box_space(), LEAD, LEAD, x=1.0 + 0.3 * 4 / 6).weight
    assert weight.mass == pytest.approx(LEAD)
    assert weight.centre == pytest.approx((1.2, 0.0, 0.25 + 0.09 * 4 / 12), abs=2e-4)
    assert reach(box_space(), LEAD, LEAD) == pytest.approx((0.5, 1.5))


@settings(max_examples=10)
@given(st.floats(0.15, 0.85), st.floats(0.1, 0.9))
def test_the_packing_lies_as_low_as_a_linear_programme_can_put_it(fullness, place):
    fin = Foil(5.0, 0.0, 1.8, 1.4, 0.9, sweep=0.3)
    space = KeelBody(Keel(fin, Bulb(5.0, -1.6, 2.2, 0.4)), FinStructure(), LEAD).space
    volume = fullness * space.room
    aft, fore = reach(space, volume, 1.0)
    x = aft + place * (fore - aft)
    equations = {"A_eq": [np.ones_like(space.x), space.x], "b_eq": [volume, volume * x]}
    lowest = linprog(space.z, bounds=np.c_[0 * space.volume, space.volume], **equations).fun / volume
    found_x, _, found_z = pack(space, volume, 1.0, x).weight.centre
    assert found_x == pytest.approx(x)
    assert lowest - 0.03 < found_z < lowest + 0.003  # the programme cannot settle ballast within a cell


def test_ballast_that_does_not_fit_lies_on_top_and_none_is_lost():
    weight = pack(box_space(), 3.0, 1.0).weight
    assert (weight.mass, weight.centre[2]) == pytest.approx((3.0, (2 * 0.5 + 1 * 1.0) / 3))


def test_section_moduli_agree_with_the_rules_for_a_solid_and_a_thin_walled_foil():
    fin, thickness = Foil(0.0, 0.0, 1.0, 2.0, 2.0, thickness_ratio=0.1), 0.2
    s = np.linspace(0.0, 1.0, 20001)
    half = 5 * thickness * (0.2969 * s**0.5 - 0.126 * s - 0.3516 * s**2 + 0.2843 * s**3 - 0.1015 * s**4)
    solid, skins = np.trapezoid(2 / 3 * half**3, 2 * s), np.trapezoid(2 * 1e-4 * half**2, 2 * s)
    assert FinStructure().section_modulus(fin) == pytest.approx(solid / 0.1, rel=1e-3)
    assert FinStructure(1e-4, 7850.0).section_modulus(fin) == pytest.approx(skins / 0.1, rel=3e-3)
    assert FinStructure(1e-4, 7850.0).walls(fin).mass == pytest.approx(7850 * 1e-4 * 2 * 2.0, rel=1e-3)


def test_a_deeper_plank_keel_adds_a_plank():
    hull = plank_keeled_hull()
    before, after = hydrostatics(hull, 0.0), hydrostatics(deepened(hull, 0.0, 0.4), 0.0)
    assert (after.draft, after.volume - before.volume) == pytest.approx((2.4, 0.4 * 0.2 * 10))
    assert long_keel_space(hull, 0.0, split_keel(hull, 0.0)[1]).room == pytest.approx(0.2 * 1.0 * 10)
    with pytest.raises(DesignError, match="cannot be cut"):
        deepened(hull, 0.0, -0.95)
