"""`meltemi polar` as a designer uses it: what the result holds, and how it answers a change."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meltemi.analyses.polar.workflow import polar
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.load import load_case
from meltemi.case.root import Case
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht
from meltemi.output.dataset import notes_of
from vpp.coefficients import load_table
from vpp.solver import Status

GRID = {"wind.speeds": [6, 12, 20], "wind.angles": [10, 45, 70, 90, 120, 150, 180]}


@pytest.fixture(scope="module")
def yd41(cases):
    return load_case(cases / "yd41.toml").with_values(GRID | {"rig.sail": [], "rig.asymmetric_area": 150.0})


@pytest.fixture(scope="module")
def gulet(cases):
    return load_case(cases / "gulet.toml").with_values(GRID)


@pytest.fixture(scope="module")
def base(yd41):
    return polar(yd41)


def component(dataset, variable, name):
    return dataset[variable].isel(component=list(dataset.component_name.values).index(name))


def sailed(dataset):
    return dataset.boat_speed.sel(twa=slice(45, None))


def test_the_result_keeps_every_force_and_they_balance(base):
    solved = base.status.values == Status.SOLVED
    assert not solved[:, 0].any()
    assert solved[:, 1:].all()
    for name in ("boat_speed", "vmg", "heel", "aws", "flat", "drag"):
        assert np.isnan(base[name].values[..., ~solved]).all()
    assert (base.sail_set.values[~solved] == -1).all()
    for shares in (base.drive - base.drag, base.side_force, base.heeling_moment):
        shares = shares.values[:, solved]
        assert (np.abs(shares.sum(axis=0)) <= 1e-6 * np.abs(shares).max(axis=0)).all()
    assert {"sails", "windage", "hull_friction", "keel_lift", "propeller", "crew"} <= set(
        base.component_name.values
    )
    assert "waves" not in base.component_name.values


def test_the_apparent_wind_closes_the_triangle(base):
    true, apparent = (
        base.tws * np.exp(1j * np.radians(base.twa)),
        base.aws * np.exp(1j * np.radians(base.awa)),
    )
    assert np.nanmax(np.abs(true + base.boat_speed - apparent)) < 1e-9
    assert base.beat_vmg.values == pytest.approx(base.beat_speed * np.cos(np.radians(base.beat_angle)))
    assert (base.run_vmg >= -base.vmg.min("twa") - 1e-9).all()


@pytest.mark.parametrize(("name", "higher"), [("yd41", 0.1), ("gulet", 3.8)])
def test_raising_g_costs_upwind_speed_in_a_breeze(request, name, higher):
    case = request.getfixturevalue(name).with_values({"resistance.band": False})
    ratio = polar(case.with_values({"mass.vcg": higher})).beat_vmg / polar(case).beat_vmg
    assert ratio.sel(tws=20) < 0.99
    assert ratio.sel(tws=6) > 0.99


@pytest.mark.parametrize(
    "change",
    [
        {"propeller.type": "fixed"},
        {"resistance.roughness": 0.5},
        {"keel.thickness": 0.2},
        {"rig.mast_diameter": 0.5},
    ],
)
def test_more_drag_costs_speed_to_windward(yd41, base, change):
    assert (polar(yd41.with_values(change)).beat_vmg < 0.997 * base.beat_vmg).all()


def test_the_crew_on_the_rail_pays_in_a_breeze(yd41, base):
    assert polar(yd41.with_values({"crew.arm": 0})).beat_vmg.sel(tws=20) < 0.99 * base.beat_vmg.sel(tws=20)


def test_a_heel_limit_is_kept_and_costs_speed(yd41, base):
    limited = polar(yd41.with_values({"sailing.heel_limit": 12}))
    assert limited.heel.max() == pytest.approx(12.0, abs=0.01)
    assert limited.heel.max() <= 12.0
    assert (sailed(limited) <= sailed(base) + 1e-4).all()
    assert limited.beat_vmg.sel(tws=20) < 0.985 * base.beat_vmg.sel(tws=20)


def test_water_ballast_is_taken_on_only_where_it_pays(yd41, base):
    wet = polar(yd41.with_values({"sailing.water_ballast": 600}))
    assert wet.water_ballast.sel(tws=20, twa=45) == 600
    assert (wet.water_ballast.sel(twa=180) == 0).all()
    assert (sailed(wet) >= sailed(base) - 1e-9).all()
    assert wet.beat_vmg.sel(tws=20) > 1.015 * base.beat_vmg.sel(tws=20)
    point = wet.sel(tws=20, twa=45)
    by_hand = -600 * 9.81 * 0.4 * 4.2 * np.cos(np.radians(point.heel))
    assert component(point, "heeling_moment", "water_ballast") == pytest.approx(by_hand.item())


def test_moving_the_mast_aft_gives_weather_helm(yd41):
    balanced = yd41.with_values({"sailing.yaw_balance": True})
    forward, aft = (polar(balanced.with_values({"rig.mast_x": x})) for x in (6.6, 5.6))
    helm = [each.rudder_angle.sel(tws=12, twa=45).item() for each in (forward, aft)]
    assert -5.0 < helm[0] < helm[1] - 1.0 < 12.0
    assert np.nanmax(np.abs(aft.yawing_moment.sum("component"))) < 1e-2
    assert component(aft, "drag", "rudder_lift")[1, 1] > component(forward, "drag", "rudder_lift")[1, 1]
    assert any("not been checked against measurements" in text for text in notes_of(aft).warnings)


def test_each_sail_has_a_polar_and_the_fastest_is_chosen(yd41, base):
    wardrobe = [
        {"name": "No. 4", "kind": "jib", "luff": 14.0, "perpendicular": 3.6},
        {"name": "Zero", "kind": "code_zero", "area": 95.0, "max_wind": 14},
        {"name": "S2", "kind": "symmetric", "luff": 17.0, "foot": 9.5, "half_width": 9.5},
    ]
    dataset = polar(
        yd41.with_values({"rig.sail": wardrobe, "rig.pole": False, "wind.speeds": [6, 12, 20, 35]})
    )
    names = list(dataset.sails_name.values)
    assert names == ["jib", "No. 4", "asymmetric", "Zero", "S2"]
    assert sailed(dataset).values == pytest.approx(dataset.set_speed.max("sails").values[:, 1:])
    assert dataset.set_speed.values[0, :3, 1:] == pytest.approx(base.set_speed.values[0, :, 1:])
    chosen = {
        point: names[dataset.sail_set.sel(tws=point[0], twa=point[1]).item()]
        for point in [(20, 45), (6, 70), (12, 180)]
    }
    assert chosen == {(20, 45): "jib", (6, 70): "Zero", (12, 180): "S2"}
    assert (dataset.set_status.sel(sails=3, tws=20, twa=slice(70, None)) == Status.OVERPOWERED).all()
    assert (dataset.set_status.sel(sails=4, twa=45) == Status.SAILS_DO_NOT_DRAW).all()


def test_a_mizzen_staysail_helps_a_ketch_on_a_reach_and_her_polar_has_a_band(gulet):
    staysail = {"name": "mule", "kind": "mizzen_staysail", "luff": 17.0, "foot": 9.0, "half_width": 4.5}
    dataset = polar(gulet.with_values({"rig.sail": [staysail]}))
    assert list(dataset.sails_name.values) == ["jib", "jib + mule", "no mizzen", "no main"]
    assert dataset.sail_set.sel(tws=12, twa=[45, 120]).values.tolist() == [0, 1]
    low, own, high = (dataset[f"boat_speed{end}"].values[:, 1:] for end in ("_low", "", "_high"))
    assert ((low <= own) & (own <= high) & (low < high)).all()


def test_own_coefficients_equal_to_the_published_ones_give_the_same_polar(yd41):
    rows = load_table("orc_sail_coefficients", edition="2026", sail="asym_centre", set="single")
    own = {
        "sail": "asymmetric",
        "angles": list(rows["awa_deg"]),
        "drag": list(rows["cd0"]),
        "quadratic_drag": 0.02648,
    }
    published = yd41.with_values({"sailing.coefficients": "published"})
    same, better = (
        polar(published.with_values({"rig.coefficients": [own | {"lift": list(gain * rows["cl"])}]}))
        for gain in (1, 1.2)
    )
    assert sailed(same).values == pytest.approx(sailed(polar(published)).values)
    assert better.boat_speed.sel(tws=6, twa=120) > 1.02 * same.boat_speed.sel(tws=6, twa=120)


def test_the_band_of_methods_holds_each_methods_own_polar(cases):
    gulet = load_case(cases / "gulet.toml", {"wind.speeds": [6, 8, 12], "wind.angles": [30, 35, 90]})
    banded = polar(gulet)
    methods = banded.boat_speed_low.attrs["methods"].split(", ")
    each = [polar(gulet.with_values({"resistance.method": name})).boat_speed for name in methods]
    assert banded.boat_speed_low.values == pytest.approx(np.fmin.reduce([banded.boat_speed, *each]), rel=1e-3)


def test_a_real_sea_takes_the_place_of_the_ratings(yd41, base):
    rated = yd41.with_values({"sailing.rating_sea": True})
    assert (polar(rated).beat_vmg < base.beat_vmg).all()
    calm = {"sea": [{"name": "calm", "hs": 0.001, "tp": 3.0}], "wind.sea": "calm"}
    sailed = polar(rated.with_values(calm | {"seaway": {"method": "delft", "comfort": False}}))
    assert sailed.beat_vmg.values == pytest.approx(base.beat_vmg.values, rel=1e-4)


@settings(max_examples=10)
@given(
    st.floats(5.0, 40.0),
    st.floats(4.6, 7.5),
    st.sampled_from(["sloop", "cutter", "ketch", "yawl", "schooner"]),
)
def test_a_yacht_given_by_length_and_mass_alone_is_rigged_and_sails(lwl, slenderness, kind):
    tables = {
        "hull": {"series": "fin-keel", "lwl": lwl},
        "mass": {"displacement": 1025 * (lwl / slenderness) ** 3},
    }
    dataset = polar(
        Case.parse(tables | {"rig": {"type": kind}}).with_values(GRID | {"resistance.band": False})
    )
    assert (dataset.status.sel(twa=slice(70, None)) == Status.SOLVED).all()
    assert (dataset.set_status != Status.NOT_CONVERGED).all()
    assert ((dataset.beat_angle > 30) & (dataset.beat_angle < 60)).all()
    assert 0.2 < dataset.boat_speed.sel(tws=12, twa=90) * 0.5144 / np.sqrt(9.81 * lwl) < 0.55
    assert {"rig.main_luff", "rig.mast_x", "crew.mass"} <= {each.key for each in notes_of(dataset).estimates}


@pytest.mark.parametrize(
    ("change", "key", "words"),
    [
        ({"rig.mast_x": 30}, "rig.mast_x", "off the hull"),
        ({"rig.mast_height": 10}, "rig.mast_height", "sails reach"),
        ({"rig.main_area": 200}, "rig.main_area", "between"),
        ({"rig.jib_area": 40}, "rig.jib_perpendicular", "not both"),
        ({"rig.mizzen_luff": 8}, "rig.type", "no mizzen"),
        ({"rig.type": "ketch", "rig.mizzen_x": 11}, "rig.mizzen_x", "abaft the mainmast"),
        ({"rig.sail": [{"name": "A2", "kind": "asymmetric", "luff": 18}]}, "rig.sail.0", "by its area"),
        ({"rig.sail": [{"name": "jib", "kind": "jib", "area": 20}]}, "rig.sail.0.name", "already"),
        (
            {"rig.sail": [{"name": "M", "kind": "mizzen_staysail", "area": 20}]},
            "rig.sail.0.kind",
            "second mast",
        ),
        (
            {"rig.coefficients": [{"sail": "jibb", "angles": [20, 180], "lift": [1, 0], "drag": [0, 1]}]},
            "rig.coefficients.0.sail",
            "Did you mean 'jib'",
        ),
        (
            {"rig.coefficients": [{"sail": "jib", "angles": [0.3, 3.14], "lift": [1, 0], "drag": [0, 1]}]},
            "rig.coefficients.0",
            "degrees",
        ),
        ({"crew.mass": 7000}, "crew.mass", "whole displacement"),
        ({"sailing.water_ballast_arm": 1}, "sailing.water_ballast_arm", "no effect"),
        ({"wind.angles": [200]}, "wind.angles.0", "180"),
    ],
)
def test_a_wrong_key_is_named(yd41, change, key, words):
    with pytest.raises(InputError, match=words) as refusal:
        polar(yd41.with_values(change))
    assert refusal.value.key == key


def test_a_schooners_foretriangle_is_on_her_foremast(gulet):
    case = Case.parse({**gulet.to_dict(), "rig": {"type": "schooner"}}, gulet.source)
    yacht = build_yacht(case, Notes(), sailing=True)
    rig = build_rig(case, yacht, Notes())
    fore, main = rig.masts
    assert fore.x > main.x
    assert fore.height < main.height
    assert rig.foretriangle[0].max() == pytest.approx(yacht.hull.x[-1])
    assert [sail.name for sail in rig.working_sails] == ["main", "foresail", "jib"]
