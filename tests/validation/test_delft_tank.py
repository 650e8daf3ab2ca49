from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

from hullgen.water import GRAVITY, Water
from validation import resistance
from vpp.resistance import holtrop, hull_resistance
from vpp.resistance.methods import Underbody


@pytest.fixture(scope="module")
def table(shared):
    return resistance.summary(resistance.bare_hull_errors(shared), shared)


def test_the_packaged_tables_are_the_published_ones(shared):
    tables = [table for table in (files("vpp") / "data").iterdir() if table.name.endswith(".csv")]
    tables = [table for table in tables if not table.name.startswith("likely_")]  # our own fit
    assert len(tables) == 12
    for table in tables:
        assert table.read_text() == (shared / "methods" / "tables" / table.name).read_text()


def test_each_method_has_the_listed_errors_on_the_bare_hulls(table):
    assert len(table) == 62
    assert (table.hulls == table.n).all()
    assert table.rows_bias.to_numpy() == pytest.approx(table.bias_rt_pct.to_numpy(), abs=0.03)
    assert table.rows_rms.to_numpy() == pytest.approx(table.rms_rt_pct.to_numpy(), abs=0.03)


def test_the_vpps_curves_are_worse_only_where_a_regression_is_negative(table):
    excess = table.curve_rms - table.rms_rt_pct
    assert list(excess.index[excess > 0.03]) == [("delft-1998", 0.15)]
    assert excess.max() < 0.65


def test_delft_1992_has_the_listed_errors_on_the_appended_hulls(shared):
    errors = resistance.appended_errors(shared)
    assert errors.ours.to_numpy() == pytest.approx(errors.listed.to_numpy(), abs=0.01)


def test_runs_between_and_beyond_the_rows_are_predicted(shared):
    errors = resistance.interpolation_errors(shared)
    assert errors["ours"] < 2.0 < 10.0 < errors["straight lines"]
    assert resistance.fast_errors(shared).abs().max() < 10.0


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("delft-2008", [3.024, 19.221, 44.345]),
        ("delft-1998", [2.917, 19.096, 44.366]),
        ("delft-1992", [3.577, 20.648, 49.951]),
    ],
)
def test_sysser_1_has_her_check_values(shared, method, expected):
    body = Underbody(resistance.canoe_bodies(shared)[1], Water())
    speed = np.array([0.30, 0.40, 0.45]) * np.sqrt(GRAVITY * body.canoe.lwl)
    assert 1000.0 * hull_resistance(method, body).residuary(speed) / body.weight == pytest.approx(
        expected, abs=1e-3
    )


@pytest.mark.parametrize(("sysser", "expected"), [(1, [-0.6, -1.2, -1.8]), (44, [-0.4, -1.8, -3.2])])
def test_the_heeled_wetted_area_has_its_check_values(shared, sysser, expected):
    canoe = resistance.canoe_bodies(shared)[sysser]
    area = hull_resistance("delft-2008", Underbody(canoe, Water())).friction.wetted_area(
        np.radians([10.0, 20.0, 30.0])
    )
    assert 100.0 * (area / canoe.wetted_area - 1.0) == pytest.approx(expected, abs=0.06)


def test_holtrops_1982_example_reproduces_part_by_part(shared):
    listed = pd.read_csv(
        shared / "methods" / "tables" / "holtrop_1982_example.csv", index_col="quantity"
    ).recomputed
    ship = holtrop.Ship(
        205.0, 32.0, 10.0, 37500.0, -0.75, 0.98, 0.75, 16.0, 10.0, bulb_area=20.0, bulb_height=4.0
    )
    speed, water = np.array(25.0 * 1852.0 / 3600.0), Water()
    total = holtrop.total_resistance(ship, speed, water, 1982, 50.0, 1.5) / 1000.0
    ours = {
        "Fn": ship.froude(speed),
        "Cp": ship.cp,
        "LR": ship.run_length,
        "one_plus_k1": holtrop.form_factor(ship, 1982),
        "S": holtrop.wetted_area(ship),
        "iE": np.degrees(holtrop.half_entrance_angle(ship)),
        "RW": holtrop.wave_resistance(ship, speed, water, 1982) / 1000.0,
        "RB": holtrop.bulb_resistance(ship, speed, water) / 1000.0,
        "CA": holtrop.correlation_allowance(ship),
        "RT": total,
        "PE": total * speed,
    }
    assert ours == pytest.approx(listed[list(ours)].to_dict(), rel=2e-5)
