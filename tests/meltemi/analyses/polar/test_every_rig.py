"""Every rig under one sail model, from calm to gale, and the band that says how sure it is."""

import json

import numpy as np
import pytest

import meltemi
from meltemi.analyses.polar.report import report
from meltemi.case.load import load_case
from meltemi.case.root import Case

CERTIFICATE = {
    "loa": 11.0,
    "beam": 3.6,
    "draft": 1.9,
    "displacement": 6500.0,
    "main": 30.0,
    "jib": 32.0,
    "spinnaker": 0.0,
}
ANGLES = [45.0, 60.0, 75.0, 90.0, 105.0, 120.0, 135.0, 150.0, 165.0, 180.0]


def cruiser(winds=(12.0,), **changes):
    case = Case.parse({"certificate": CERTIFICATE, "wind": {"speeds": list(winds), "angles": ANGLES}})
    return case.with_values({key.replace("__", "."): value for key, value in changes.items()})


def half_width(polar):
    return np.log(polar.likely_high / polar.likely_low).values / 2.0


@pytest.fixture(scope="module")
def gulet(cases):
    case = load_case(cases / "gulet.toml").with_values({"wind.speeds": [6.0, 8.0, 12.0, 16.0, 20.0]})
    return case, meltemi.polar(case)


def test_a_mizzen_makes_her_no_slower_off_the_wind():
    sloop, ketch = (meltemi.polar(each).boat_speed[0] for each in (cruiser(), cruiser(rig__mizzen_area=14.0)))
    assert (ketch >= sloop).sel(twa=slice(75, 180)).all()
    assert 75.0 <= ketch.idxmax() <= 105.0


@pytest.mark.parametrize(
    "rig",
    [{"type": kind} for kind in ("cutter", "ketch", "yawl", "schooner", "cat")]
    + [{"type": "cutter", "gaff": True}],
)
def test_every_rig_has_a_polar_with_one_peak(rig):
    wind = {"speeds": [10.0], "angles": ANGLES}
    case = Case.parse(
        {"hull": {"series": "fin-keel", "lwl": 12.0}, "rig": rig | {"spinnaker_area": 0.0}, "wind": wind}
    )
    speed = meltemi.polar(case).boat_speed.values[0]
    peak = speed.argmax()
    assert 60.0 <= ANGLES[peak] <= 105.0
    assert (np.diff(speed[: peak + 1]) > 0.0).all()
    assert (np.diff(speed[peak:]) < 0.0).all()


def test_the_gulet_is_fastest_on_a_reach_and_has_no_hollow(gulet):
    for speed in gulet[1].boat_speed.sel(twa=slice(50, 180)):
        peak = float(speed.idxmax())
        assert peak >= 75.0
        assert (speed.sel(twa=slice(0, peak)).diff("twa") > -0.01).all()
        assert (speed.sel(twa=slice(peak, 180)).diff("twa") < 0.01).all()


def test_in_a_gale_the_spinnaker_is_down_and_she_reefs_on():
    polar = meltemi.polar(cruiser((20.0, 30.0, 40.0, 50.0), certificate__spinnaker=85.0)).sel(twa=150.0)
    assert polar.sails_name.values[polar.sail_set.values].tolist() == ["spinnaker", "jib", "jib", "jib"]
    assert (np.diff(polar.sail_area) < 0.0).all()
    assert (polar.boat_speed[1:] > 8.5).all()
    assert (polar.boat_speed < 12.0).all()  # published polars of 36-footers reach 10.2 to 12.0 kn


def test_her_forces_do_not_depend_on_how_she_came_in():
    from meltemi.base.notes import Notes
    from meltemi.model.yacht import prepare

    spelt_out = prepare(cruiser(), Notes()).with_values({"certificate": None, "sailing.rating_sea": True})
    assert meltemi.polar(spelt_out).boat_speed.values == pytest.approx(
        meltemi.polar(cruiser()).boat_speed.values
    )


def test_the_correction_fades_outside_the_fleets_and_can_be_turned_off():
    def share(lwl, **sailing):
        hull = {"series": "fin-keel", "lwl": lwl, "bwl": 0.27 * lwl, "volume": (lwl / 5.5) ** 3}
        wind = {"speeds": [5.0 * lwl**0.5], "angles": [120.0]}
        polar = meltemi.polar(
            Case.parse(
                {
                    "hull": hull,
                    "wind": wind,
                    "sailing": sailing | {"full_sail_wind": 80.0},
                    "rig": {"spinnaker_area": 0.0},
                }
            )
        )
        drag = dict(zip(polar.component_name.values, polar.drag.values.ravel(), strict=True))
        return drag.get("rating_residuary", 0.0) / drag["hull_residuary"]

    assert share(12.0) > share(55.0) > share(110.0) > 0.0
    assert share(110.0) < 0.1 * share(12.0)
    assert share(12.0, rating_residuary=False) == 0.0


def test_the_band_is_wider_in_light_air_and_where_less_is_given():
    full = meltemi.polar(cruiser((4.0, 12.0), certificate__sailing_length=9.8, certificate__wetted_area=29.0))
    bare = meltemi.polar(cruiser((4.0, 12.0), certificate={"loa": 11.0}))
    assert ((full.likely_low < full.boat_speed) & (full.boat_speed < full.likely_high)).all()
    assert (half_width(full)[0] > half_width(full)[1]).all()
    assert (half_width(bare) > 1.5 * half_width(full)).all()
    assert full.likely_low.basis == "rated fleets"
    assert "mass" in json.loads(bare.likely_low.guesses)


def test_the_gulets_band_is_a_judgement_and_her_report_names_her_water(gulet):
    case, polar = gulet
    assert polar.likely_low.basis == "judgement"
    assert np.nanmin(half_width(polar)) > 0.05
    page = report(polar, case)
    assert page.title.endswith("in flat water")
    assert "judgement" in page.summary.caption


def test_a_flat_water_polar_gives_the_targets_that_she_has_in_a_ratings_sea():
    winds = (6.0, 14.0, 24.0)
    flat, rated = meltemi.polar(cruiser(winds, sailing__rating_sea=False)), meltemi.polar(cruiser(winds))
    assert flat.rating_sea_beat_vmg.values == pytest.approx(rated.beat_vmg.values, rel=1e-3)
    assert flat.rating_sea_beat_angle.values == pytest.approx(rated.beat_angle.values, abs=0.8)
    assert (flat.rating_sea_beat_vmg < flat.beat_vmg).all()
    assert "rating_sea_beat_vmg" not in rated
