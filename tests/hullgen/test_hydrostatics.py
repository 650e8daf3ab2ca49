import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import dblquad

from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.series.bodrum import bodrum_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.solid import Waterplane


def test_a_box_has_its_closed_forms(box):
    found = hydrostatics(box, 1.0)
    expected = {
        "volume": 40,
        "waterplane_area": 40,
        "wetted_area": 40 + 20 + 8,
        "lwl": 10,
        "bwl": 4,
        "draft": 1,
        "lcb": 5,
        "lcf": 5,
        "vcb": 0.5,
        "bmt": 16 / 12,
        "bml": 100 / 12,
        "cp": 1,
        "cb": 1,
        "cwp": 1,
    }
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected)


def test_a_heeled_and_trimmed_box_follows_the_wall_sided_formulas(box):
    heel, trim = 0.2, 0.03
    found = hydrostatics(box, Waterplane(np.cos(heel), heel, trim, pivot=5.0))
    across, along = np.tan(heel), np.tan(trim) / np.cos(heel)  # slopes of the water over the bottom
    assert found.volume == pytest.approx(40)
    assert found.tcb == pytest.approx(-16 / 12 * across)
    assert found.lcb == pytest.approx(5 + 100 / 12 * along)
    assert found.vcb == pytest.approx(0.5 + (16 / 12 * across**2 + 100 / 12 * along**2) / 2, rel=1e-4)
    assert found.waterplane_area == pytest.approx(40 * np.sqrt(1 + across**2 + along**2))
    assert found.wetted_area == pytest.approx(68)


@pytest.mark.parametrize("half_angle", [0.6, np.pi / 2, 2.2])
@pytest.mark.parametrize("heel", [0.0, 1.0])
def test_a_cylinder_has_its_closed_forms_at_any_heel(cylinder, half_angle, heel):
    found = hydrostatics(cylinder, Waterplane(-np.cos(half_angle), heel))
    area, chord = half_angle - np.sin(2 * half_angle) / 2, 2 * np.sin(half_angle)
    assert found.volume == pytest.approx(10 * area, rel=5e-4)
    assert found.waterplane_area == pytest.approx(10 * chord, rel=5e-4)
    assert found.wetted_area == pytest.approx(20 * half_angle + 2 * area, rel=5e-4)
    assert np.hypot(found.vcb, found.tcb) == pytest.approx(chord**3 / (12 * area), rel=5e-4)
    assert found.bmt == pytest.approx(chord**3 / (12 * area), rel=5e-4)  # the metacentre is on the axis


def test_a_parabolic_wigley_hull_has_its_closed_forms():
    length, beam, draft = 10.0, 1.0, 0.625
    z = np.linspace(-draft, 0.0, 41)
    sections = [
        Section(x, beam / 2 * (1 - (2 * x / length) ** 2) * np.r_[1 - (z / draft) ** 2, 1.0], np.r_[z, 0.5])
        for x in np.linspace(-5.0, 5.0, 81)
    ]
    found = hydrostatics(Hull(tuple(sections)), 0.0)

    def surface(z, x):
        along = beam / 2 * 8 * x / length**2 * (1 - (z / draft) ** 2)
        up = beam * (1 - (2 * x / length) ** 2) * z / draft**2
        return 2 * np.sqrt(1 + along**2 + up**2)

    expected = {
        "volume": 4 / 9 * length * beam * draft,
        "waterplane_area": 2 / 3 * length * beam,
        "vcb": -3 / 8 * draft,
        "bmt": 3 / 35 * beam**2 / draft,
        "bml": 3 / 40 * length**2 / draft,
        "cp": 2 / 3,
        "lwl": length,
        "wetted_area": dblquad(surface, -5, 5, -draft, 0)[0],
    }
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected, rel=1e-3)


@given(st.floats(-0.1, 0.5), st.floats(0.0, 1.4), st.floats(-0.04, 0.04))
def test_the_waterplane_area_is_the_rate_at_which_volume_grows(level, heel, trim):
    hull = fin_keel_hull(10.0)
    below, at, above = (
        hydrostatics(hull, Waterplane(level + step, heel, trim, 5.0)) for step in (-1e-6, 0, 1e-6)
    )
    rise = 2e-6 * np.cos(trim)
    assert (above.volume - below.volume) / rise == pytest.approx(at.waterplane_area, rel=1e-3)
    mirrored = hydrostatics(hull, Waterplane(level, -heel, trim, 5.0))
    assert (mirrored.volume, -mirrored.tcb, mirrored.wetted_area) == pytest.approx(
        (at.volume, at.tcb, at.wetted_area)
    )


@pytest.mark.parametrize(("waterline", "words"), [(-0.1, "out of the water"), (3.1, "under water")])
def test_a_waterline_that_misses_the_hull_is_refused(box, waterline, words):
    with pytest.raises(DesignError, match=words):
        hydrostatics(box, waterline)


def test_sections_out_of_order_or_inside_out_are_refused():
    with pytest.raises(DesignError, match="from aft to fore"):
        Hull((Section(1.0, [0, 1], [0, 1]), Section(0.0, [0, 1], [0, 1])))
    with pytest.raises(DesignError, match="negative half-breadth"):
        Section(0.0, [0, -1], [0, 1])


def test_a_fin_in_the_lines_adds_its_own_sides_to_the_wetted_area():
    angle = np.linspace(0.02, np.pi / 2 + 0.3, 40)
    y, z = np.sin(angle), -np.cos(angle)
    places = np.union1d(np.linspace(0.0, 10.0, 41), [3.999, 5.001])
    finned = {x: Section(x, np.r_[0.02, y], np.r_[-3.0, z]) for x in places if 4.0 <= x <= 5.0}
    hull = Hull(tuple(finned.get(x) or Section(x, y, z) for x in places))
    assert hydrostatics(hull, 0.0).wetted_area == pytest.approx(
        11 * np.pi + 2 * 2.0 + 2 * 2.0 * 0.04, rel=0.01
    )


def test_a_flat_that_lies_on_the_waterline_does_not_hang_on_rounding():
    hull = bodrum_hull(26.25)
    areas = [hydrostatics(hull, level).waterplane_area for level in (-1e-10, 0.0, 1e-10)]
    assert areas == pytest.approx([areas[1]] * 3, rel=1e-7)
