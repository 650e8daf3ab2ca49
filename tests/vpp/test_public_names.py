"""A polar through nothing but the names that `hullgen`, `vpp` and `vpp.resistance` publish."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import hullgen
import vpp
from vpp.resistance import MeasuredCurve, measured_resistance

MAST = vpp.Mast(x=6.0, sheer=1.1, height=15.0, diameter=0.17)


@pytest.fixture(scope="module")
def yacht():
    hull, keel = hullgen.fin_keel_hull(10.0, draft=0.5), hullgen.Keel(hullgen.Foil(5.6, -0.5, 1.5, 1.3, 0.9))
    rudders = (hullgen.Foil(0.7, -0.1, 1.3, 0.5, 0.3),)
    level = hullgen.hydrostatics(hull, 0.0, (keel, *rudders))
    mass = hullgen.MassProperties(1025.0 * level.volume, (level.lcb, 0.0, -0.1), (1.5, 2.6, 2.6))
    return hullgen.Yacht(hull, mass, keel=keel, rudders=rudders)


def sloop(main=vpp.SailKind.MAIN, jib=vpp.SailKind.JIB):
    sails = (
        vpp.boomed_sail("main", main, MAST, 13.0, 1.5, vpp.girths_for_area(13.0, 4.6, 35.0)),
        vpp.stayed_sail("jib", jib, MAST, 13.5, 4.0, 29.0),
    )
    return vpp.Rig(vpp.RigType.SLOOP, (MAST,), sails, 13.5, 4.0)


def model_of(yacht, rig=None, **keys):
    return vpp.sailing_model(yacht, rig or sloop(), vpp.hull_resistance("delft-2008", yacht), **keys)


def test_she_sails_against_the_appended_curve_that_was_measured(yacht):
    speed, force = np.array([1.5, 2.5, 3.5, 4.5]), np.array([150.0, 430.0, 1150.0, 3800.0])
    curve = MeasuredCurve(speed, force, yacht.water, with_appendages=True)
    standard = vpp.hull_resistance("delft-2008", yacht)
    measured = measured_resistance(curve, standard, partial(vpp.appendage_drag, yacht))
    forces = vpp.sailing_model(yacht, sloop(), measured).forces
    nil, one = np.zeros(4), np.ones(4)
    towed = vpp.SailingState(nil, nil, np.zeros(4, dtype=int), speed, nil, nil, one, one, nil)
    assert sum(each(towed).drag for each in forces.values()) == pytest.approx(force)
    with pytest.raises(ValueError, match="counted twice"):
        measured_resistance(curve, standard)


def test_a_kind_of_sail_given_as_text_is_that_kind(yacht):
    by_name, by_text = (
        vpp.solve_polar(model_of(yacht, rig), [5.0], np.radians([45.0, 120.0])).best
        for rig in (sloop(), sloop("main", "jib"))
    )
    assert (by_name.status == vpp.Status.SOLVED).all()
    assert by_text.state.speed == pytest.approx(by_name.state.speed)


@pytest.mark.parametrize(
    ("speeds", "angles"), [([5.0], [45.0]), ([5.0], [-1.0]), ([5.0], []), ([-5.0], [1.0]), ([np.nan], [1.0])]
)
def test_angles_in_degrees_and_winds_that_cannot_be_are_refused(yacht, speeds, angles):
    with pytest.raises(hullgen.DesignError, match="The wind"):
        vpp.solve_polar(model_of(yacht), speeds, angles)


def test_a_misspelt_sail_model_is_refused(yacht):
    with pytest.raises(ValueError, match="orc, hazen"):
        model_of(yacht, sail_model="ORC")


def reaching(model):
    return float(vpp.solve_polar(model, [5.0], [np.pi / 2.0]).best.state.speed[0, 0])


def test_a_force_that_is_put_into_a_solved_model_counts(yacht):
    def towing(state):
        return vpp.Forces(drag=50.0 * state.speed**2)

    model = model_of(yacht)
    free, towed = reaching(model), reaching(model.with_forces(tow=towing))
    model.forces["tow"] = towing
    assert reaching(model) == pytest.approx(towed)
    assert towed < 0.95 * free


def test_a_resistance_with_a_users_own_formula_is_sailed_by_it(yacht):
    standard = vpp.hull_resistance("delft-2008", yacht)

    class Fouled(type(standard.friction)):
        def __call__(self, speed, heel=0.0):
            return 2.0 * super().__call__(speed, heel)

    own = replace(standard, friction=Fouled(**vars(standard.friction)))
    doubled = replace(standard, friction=replace(standard.friction, form_factor=2.0))
    assert reaching(vpp.sailing_model(yacht, sloop(), own)) == pytest.approx(
        reaching(vpp.sailing_model(yacht, sloop(), doubled)), rel=1e-5
    )
