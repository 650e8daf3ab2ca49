import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgen.appendages import Bulb, Foil, naca_thickness
from hullgen.canoe import split_keel
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.lateral_plane import lateral_plane
from hullgen.mass import MassProperties
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.series.wigley import wigley_hull
from hullgen.yacht import Yacht


def test_the_section_has_the_published_ordinates_of_the_naca_0012():
    half = 6.0 * naca_thickness(np.array([0.0125, 0.1, 0.3, 0.7, 1.0]))
    assert half == pytest.approx([1.894, 4.683, 6.002, 3.664, 0.126], abs=1e-3)


@given(st.floats(0.3, 1.2), st.floats(-0.2, 0.8), st.floats(0.0, 0.6))
def test_a_foil_has_the_volume_and_centre_of_a_brute_force_sum(taper, sweep, cant):
    foil = Foil(3.0, -0.5, 2.0, 1.0, taper, sweep, 0.1, root_y=0.4, cant=cant)
    s, c = np.meshgrid(*[(np.arange(400) + 0.5) / 400] * 2)
    chord = 1.0 + (taper - 1.0) * s
    mass = 0.1 * chord**2 * naca_thickness(c) * 2.0 / 400**2
    x = 2.75 - 2.0 * s * np.tan(sweep) + (0.25 - c) * chord
    centre = [
        np.average(each, weights=mass)
        for each in (x, 0.4 + 2 * s * np.sin(cant), -0.5 - 2 * s * np.cos(cant))
    ]
    assert (foil.volume, foil.solid.volume) == pytest.approx((mass.sum(), mass.sum()), rel=1e-3)
    assert foil.centre == pytest.approx(centre, abs=1e-3)


def test_a_bulb_is_a_solid_of_revolution_and_the_fin_inside_it_is_not_counted():
    bulb, along = Bulb(1.0, -2.0, 2.0, 0.4), np.linspace(0.0, 1.0, 4001)
    area = np.pi * (0.2 * naca_thickness(along)) ** 2
    assert (bulb.volume, bulb.solid.volume) == pytest.approx([np.trapezoid(area, 2 * along)] * 2, rel=1e-4)
    assert bulb.centre[0] == pytest.approx(1.0 - 2.0 * np.average(along, weights=area), abs=1e-3)
    fin = Foil(0.5, -0.2, 2.0, 1.0, 1.0)
    assert Keel(fin, bulb).volume == pytest.approx(bulb.volume + 0.8 * fin.volume)


def test_a_plank_under_a_vee_bottom_is_told_from_the_canoe_body(prism):
    hull = prism([0.0, 0.1, 0.1, 2.0, 2.0], [-2.0, -2.0, -0.95, 0.0, 1.0])
    canoe, keel = split_keel(hull, 0.0)
    assert hydrostatics(canoe, 0.0).volume == pytest.approx(20.0)
    assert (keel.draft, keel.span, keel.area) == pytest.approx((2.0, 1.0, 10.0))
    assert keel.volume == pytest.approx(10 * (0.2 * 1.05 - 0.1 * 0.05))


def test_hulls_without_a_keel_in_their_lines_are_left_whole(box, cylinder, prism):
    chine_flat = prism([0.0, 1.7, 2.0, 2.1], [-1.0, -0.3, -0.3, 1.0])
    for hull, waterline in [
        (box, 1),
        (cylinder, 0),
        (chine_flat, 0),
        (fin_keel_hull(10), 0),
        (wigley_hull(10), 0),
    ]:
        assert split_keel(hull, waterline) == (hull, None)


def test_the_lateral_plane_sums_hull_keel_and_the_wet_part_of_the_rudder(box):
    keel, rudder = Keel(Foil(6.0, 0.0, 2.0, 1.0, 1.0)), Foil(0.0, 1.5, 1.5, 0.5, 0.5)
    afloat = hydrostatics(box, 1.0, [keel, rudder])
    yacht = Yacht(
        box, MassProperties(1025 * afloat.volume, (afloat.lcb, 0, 1), (1, 1, 1)), keel=keel, rudders=(rudder,)
    )
    plane = lateral_plane(yacht)
    assert (plane.hull_area, plane.keel_area, plane.rudder_area, yacht.draft) == pytest.approx(
        (10, 2, 0.5, 3)
    )
    assert plane.centre_x == pytest.approx((10 * 5 + 2 * 5.5 - 0.5 * 0.25) / 12.5)
    assert plane.centre_depth == pytest.approx((10 * 0.5 + 2 * 2 + 0.5 * 0.5) / 12.5)
