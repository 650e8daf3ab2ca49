import numpy as np
import pytest
import xarray as xr

import meltemi
from meltemi.analyses.polar.report import report
from meltemi.analyses.polar.sail_plots import crossovers
from meltemi.base.source import Source
from meltemi.cli import main
from meltemi.formats.polars import read_polar
from meltemi.output.netcdf import to_netcdf
from meltemi.output.page import Table


@pytest.fixture(scope="module")
def case(cases):
    wind = {"wind.speeds": [6, 12, 20], "wind.angles": [10, 45, 60, 90, 120, 150, 180], "name": "<b>$Test$"}
    return meltemi.load_case(cases / "yd41.toml", wind | {"resistance.band": ["delft-1998"]})


@pytest.fixture(scope="module")
def folder(case, tmp_path_factory):
    folder = tmp_path_factory.mktemp("polar")
    meltemi.run("polar", case, folder)
    return folder


@pytest.fixture(scope="module")
def dataset(folder):
    return xr.load_dataset(folder / "polar.nc")


def command(*arguments):
    with pytest.raises(SystemExit) as stop:
        main([str(each) for each in arguments])
    return stop.value.code


def test_the_page_has_her_speeds_targets_band_and_reasons(folder, dataset):
    page = (folder / "polar.html").read_text(encoding="utf-8")
    for text in (
        "Best beat",
        "Crossovers",
        "This band spans",
        "likely within",
        "cannot sail this close",
        "&lt;b&gt;$Test$",
    ):
        assert text in page
    assert f">{float(dataset.boat_speed.sel(tws=12, twa=90)):.2f}<" in page


def test_a_point_that_failed_is_shown_as_failed(case, dataset):
    damaged = dataset.copy(deep=True)
    failed = damaged.status.flag_meanings.split().index("not_converged")
    for name, value in (("boat_speed", np.nan), ("status", failed), ("sail_set", -1)):
        damaged[name].loc[{"tws": 12, "twa": 90}] = value
    page = report(damaged, case)
    speeds, _, reasons = (block for block in page.sections[2].blocks if isinstance(block, Table))
    assert str(speeds.rows[3][2]) == "failed"
    assert ["12", "90°"] in [row[1:] for row in reasons.rows]
    assert page.sections[0].blocks[0].passed is None


@pytest.mark.parametrize("angle", [10, 120])
def test_a_polar_of_one_point_has_a_report(case, dataset, angle):
    assert len(report(dataset.sel(tws=[12], twa=[angle]), case).summary.rows) == 1


def test_a_crossover_lies_where_two_straight_lines_cross():
    speeds = [[[7.0, 6.0]], [[6.0, 9.0]]]
    dataset = xr.Dataset(
        {"set_speed": (("sails", "tws", "twa"), speeds), "sail_set": (("tws", "twa"), [[0, 1]])},
        {"twa": [80.0, 120.0]},
    )
    assert crossovers(dataset) == [[(90.0, 0, 1)]]


def test_an_export_has_her_speeds_and_compares_as_her_equal(folder, dataset, tmp_path):
    assert command("export", folder / "polar.nc", tmp_path / "boat.pol") == 0
    exported = read_polar(Source.read(tmp_path / "boat.pol")).speeds(dataset.twa)
    assert exported == pytest.approx(dataset.boat_speed.fillna(0.0).values, abs=6e-4)

    assert (
        command("compare", folder / "polar.nc", tmp_path / "boat.pol", "-o", tmp_path, "--winds", "6:1,12:3")
        == 0
    )
    compared = xr.load_dataset(tmp_path / "compare.nc")
    assert np.nanmax(np.abs(compared.speed_difference)) < 0.002
    assert (np.abs(compared.mean_time_difference / compared.mean_seconds_a_mile) < 0.005).all()
    assert compared.wind_share.values.tolist() == [0.25, 0.75]


def test_a_seaway_with_unequal_tacks_exports_their_mean_and_says_so(dataset, tmp_path, capsys):
    sided = ["boat_speed", "status", "beat_angle", "beat_vmg", "run_angle", "run_vmg"]
    seaway = dataset.assign({f"port_{name}": dataset[name] for name in sided})
    seaway["port_boat_speed"] = 0.9 * dataset.boat_speed
    (tmp_path / "sea.nc").write_bytes(to_netcdf(seaway))
    for options, share in (((), 0.95), (("--tack", "port"), 0.9)):
        assert command("export", tmp_path / "sea.nc", tmp_path / "sea.txt", *options) == 0
        assert ("two tacks differ" in capsys.readouterr().err) == (not options)
        speed = read_polar(Source.read(tmp_path / "sea.txt")).speeds([90.0]).ravel()
        assert speed == pytest.approx(share * dataset.boat_speed.sel(twa=90).values, abs=6e-4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["export", "a.csv", "b.pol"], "--decimal"),
        (["export", "a.csv", "a.csv", "--decimal", ","], "the file being read"),
        (["export", "a.csv", "b.pol", "--speed-unit", "furlongs"], "--speed-unit is 'furlongs'"),
        (["export", "a.csv", "b.csv", "--format", "ocr", "--decimal", ","], "Did you mean 'orc'"),
        (["compare", "a.csv", "--decimal", ","], "at least two"),
        (["compare", "a.csv", "a.csv", "--winds", "light"], "--winds needs"),
    ],
)
def test_bad_input_exits_2_and_names_the_option(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text("TWA;8;12\n90;6,125;7\n")
    assert command(*arguments) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]
