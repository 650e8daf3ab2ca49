import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgen.appendages import Bulb, Foil
from hullgen.criteria import dellenbaugh_angle, imo_criteria
from hullgen.errors import DesignError
from hullgen.flotation import float_at
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.mass import MassProperties
from hullgen.series.bodrum import bodrum_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.solid import Waterplane
from hullgen.stability import GZCurve, gz_curve
from hullgen.yacht import Yacht

HEELS = np.radians(np.arange(0.0, 181.0, 5.0))


def test_a_box_follows_the_wall_sided_formula(box):
    heel = np.radians([0.0, 5.0, 15.0, 25.0])
    bm, gm = 16 / 12, 0.5 + 16 / 12 - 1.2
    assert gz_curve(box, 40.0, (5, 0, 1.2), heel).gz == pytest.approx(
        np.sin(heel) * (gm + bm * np.tan(heel) ** 2 / 2)
    )


def test_a_cylinder_has_a_sine_for_its_curve_and_rights_from_any_angle(cylinder):
    curve = gz_curve(cylinder, 9.0, (5.0, 0.0, -0.3), HEELS)
    assert curve.gz == pytest.approx(0.3 * np.sin(HEELS), abs=1e-5)
    assert curve.vanishing_angle == pytest.approx(np.pi)
    assert curve.peak == pytest.approx((np.pi / 2, 0.3), rel=1e-4)
    assert curve.area(0.0, np.pi) == pytest.approx(0.6, rel=1e-4)


def test_a_keel_that_is_under_water_adds_its_buoyancy_to_the_arm(cylinder):
    keel = Keel(Foil(5.5, -1.0, 1.0, 1.0, 1.0), Bulb(5.8, -1.85, 1.6, 0.3))
    heel = np.radians([10.0, 40.0])
    lcb = (20.0 * 5.0 + keel.volume * keel.centre[0]) / (20.0 + keel.volume)
    metacentre = keel.volume * keel.centre[2] / (20.0 + keel.volume)
    curve = gz_curve(cylinder, 20.0 + keel.volume, (lcb, 0.0, -0.3), heel, [keel])
    assert curve.gz == pytest.approx((metacentre + 0.3) * np.sin(heel), abs=2e-5)


def test_a_box_trims_by_the_longitudinal_wall_sided_formula(box):
    slope = np.tan(float_at(box, 40.0, (5.4, 0.0, 1.2)).trim)
    bml = 100 / 12
    assert slope * (0.5 + bml - 1.2 + bml * slope**2 / 2) == pytest.approx(0.4, rel=1e-4)


@given(st.floats(0.3, 4.0), st.floats(-0.6, 0.6), st.floats(-0.5, 0.3), st.floats(10.2, 13.0))
def test_every_angle_balances_and_the_area_under_gz_is_the_rise_of_g_over_b(load, shift, vcg, loa):
    hull, keel = fin_keel_hull(10.0, loa=loa), Keel(Foil(5.5, -0.4, 1.5, 1.4, 1.0))
    volume, centre = load * hydrostatics(hull, 0.0).volume, (4.6 + shift, 0.0, vcg)
    curve = gz_curve(hull, volume, centre, HEELS, [keel])

    def height_of_g_over_b(index):
        heel, trim = curve.heel[index], curve.trim[index]
        found = hydrostatics(hull, Waterplane(curve.level[index], heel, trim, centre[0]), [keel])
        assert found.volume == pytest.approx(volume)
        up = np.array([-np.sin(trim), np.sin(heel) * np.cos(trim), np.cos(heel) * np.cos(trim)])
        return (np.array(centre) - [found.lcb, found.tcb, found.vcb]) @ up

    assert np.isfinite(curve.gz).all()
    work = GZCurve(HEELS, curve.gz * np.cos(curve.trim), curve.trim, curve.level)
    for index in (8, 18, 36):
        assert work.area(0.0, HEELS[index]) == pytest.approx(
            height_of_g_over_b(index) - height_of_g_over_b(0), abs=5e-3
        )


def test_a_hull_that_sinks_or_lolls_or_stands_on_end_is_refused(box):
    with pytest.raises(DesignError, match="sinks"):
        float_at(box, 121.0, (5.0, 0.0, 1.0))
    with pytest.raises(DesignError, match="no trim"):
        float_at(box, 40.0, (15.0, 0.0, 1.0))
    with pytest.raises(DesignError, match=r"GM is negative \(-0.167 m\)"):
        Yacht(box, MassProperties(41_000.0, (5.0, 0.0, 2.0), (1, 1, 1))).require_stable()


@pytest.mark.parametrize("flooding", [None, 35.0])
def test_the_imo_figures_of_a_sine_curve_are_its_integrals(flooding):
    curve = GZCurve(HEELS, 0.21 * np.sin(2 * HEELS), 0 * HEELS, 0 * HEELS)
    end = np.radians(flooding or 40.0)
    found = {each.name: each for each in imo_criteria(curve, 0.42, flooding and end)}
    assert found["area_30"].value == pytest.approx(0.21 / 4, rel=1e-4)
    assert found["area_30_40"].value == pytest.approx(0.105 * (0.5 - np.cos(2 * end)), rel=1e-4)
    assert found["gz_30"].value == pytest.approx(0.21 * (np.sin(2 * end) if flooding else 1.0))
    assert [name for name, each in found.items() if each.passed] == (
        ["peak_heel", "gm"] if flooding else ["area_30_40", "gz_30", "peak_heel", "gm"]
    )


def test_the_dellenbaugh_angle_is_the_heel_under_a_pound_a_square_foot():
    pressure = 0.45359237 / 0.3048**2  # kg/m2
    assert dellenbaugh_angle(88.0, 9.0, 6500.0, 2.3) == pytest.approx(
        pressure * 88 * 9 / (6500 * 2.3), rel=1e-3
    )


def test_no_area_is_made_up_beyond_either_end_of_the_curve(cylinder):
    curve = gz_curve(cylinder, 9.0, (5.0, 0.0, -0.3), np.array([0.4, 0.6, 0.8]))
    assert curve.area(0.4, 0.8) == pytest.approx(0.3 * (np.cos(0.4) - np.cos(0.8)), rel=1e-3)
    assert np.isnan([curve.area(0.0, 0.8), curve.area(0.4, 1.0)]).all()


def test_the_curve_is_the_same_wherever_the_search_starts():
    hull, rng = bodrum_hull(26.25), np.random.default_rng(0)
    afloat = hydrostatics(hull, 0.0)
    floating = hull, afloat.volume, (afloat.lcb, 0.0, 0.3), HEELS
    curve = gz_curve(*floating)
    for _ in range(10):
        level, trim = rng.normal(0.0, [[0.1], [3e-4]], (2, HEELS.size))
        near = GZCurve(HEELS, curve.gz, curve.trim + trim, curve.level + level)
        assert gz_curve(*floating, near=near).gz == pytest.approx(curve.gz, abs=1e-7)
