"""`meltemi sailed` on made-up logs, whose errors are known."""

from dataclasses import replace

import numpy as np
import pytest
import tomli_w

import meltemi
from meltemi.analyses.sailed.report import report
from meltemi.formats.polars import read_polar
from meltemi.output.dataset import notes_of
from validation import made_up_logs as made_up
from validation.made_up_logs import Day, as_table, case_with

DAY = Day(log_factor=0.88, vane_offset=4.0, upwash=3.0, current=0.4, tide=1.5, step=10.0)


@pytest.fixture(scope="module")
def her():
    return made_up.her_polar()


@pytest.fixture(scope="module")
def season(her, tmp_path_factory):
    """Four days in four formats, from a folder on disk to the files of a result."""
    folder = tmp_path_factory.mktemp("season")
    (folder / "logs").mkdir()
    for number, kind in enumerate(("nmea0183", "nmea2000", "table", "sparse")):
        day = replace(DAY, number=number, wind=9.0 + 2.0 * number)
        (folder / "logs" / kind).write_bytes(made_up.WRITERS[kind](day.readings(her)))
    keys = {"files": ["logs"], "vane_height": made_up.HEIGHT}
    (folder / "case.toml").write_text(tomli_w.dumps(made_up.YACHT | {"sailed": keys}))
    return meltemi.run("sailed", meltemi.load_case(folder / "case.toml"), folder / "out")


def used(result):
    return dict(zip(result.use_name.values, result.use_minutes.values, strict=True))


def warned(result):
    return " ".join(notes_of(result).warnings)


def test_the_errors_of_her_instruments_and_her_own_speeds_are_found_in_a_tideway(season):
    result = season.dataset
    assert float(result.log_factor) == pytest.approx(0.88, abs=0.015)
    assert (float(result.vane_offset), float(result.upwash)) == pytest.approx((4.0, 3.0), abs=1.0)
    assert float(result.tacking_angle) == pytest.approx(88.0, abs=2.0)
    assert result.factor.values == pytest.approx(DAY.factors, abs=0.015)
    assert result.left_out_error < 2.0 < 8.0 < result.predicted_error


@pytest.mark.parametrize(("factor", "offset"), [(1.15, -11.0), (1.0, 0.0)])
def test_one_race_is_enough_for_the_log_and_the_vane(her, factor, offset):
    day = replace(DAY, number=7, log_factor=factor, vane_offset=offset)
    result = meltemi.sailed(case_with({"log": as_table(day.readings(her))}))
    assert float(result.log_factor) == pytest.approx(factor, abs=0.015)
    assert float(result.vane_offset) == pytest.approx(offset, abs=1.0)
    assert "could not be tested" in warned(result)


def test_harbour_and_motoring_are_dropped(season):
    assert used(season.dataset)["stopped"] == pytest.approx(4 * 10, abs=4)
    assert used(season.dataset)["motoring"] == pytest.approx(4 * 9, abs=4)
    assert np.abs(season.dataset.minute_twa).min() > 35.0


def test_only_sailed_cells_are_measured_but_the_polar_is_whole(season, her):
    result = season.dataset
    assert (result.measured_speed.notnull() == (result.minutes > 0)).all()
    assert result.minutes.sum() == result.sizes["minute"]
    assert result.minutes.sel(twa=[70, 125]).sum() == 0
    cell = result.sel(tws=12, twa=45)
    assert float(cell.measured_speed) == pytest.approx(
        0.88 * float(her.boat_speed.sel(tws=12, twa=45)), rel=0.02
    )
    assert 0.05 < cell.measured_spread < 0.3
    assert (result.boat_speed.notnull() == result.predicted_speed.notnull()).all()


def test_the_result_reads_as_a_polar_with_her_own_targets(season, her):
    polar = read_polar(meltemi.Source("sailed.nc", season.files["sailed.nc"]))
    predicted = her.sel(tws=12)
    assert polar.speeds([95], [12]).item() == pytest.approx(
        0.95 * float(predicted.boat_speed.sel(twa=95)), rel=0.015
    )
    assert polar.targets("beat", [12])[1].item() == pytest.approx(0.88 * float(predicted.beat_vmg), rel=0.015)


def test_the_report_says_where_she_loses_and_what_to_set_and_holds_no_position(season):
    page = season.files["sailed.html"].decode()
    for words in ("She loses most on a beat", "what now reads 6.00 kn reads 5.2", "Change its offset by -4°"):
        assert words in page
    assert not any(made_up.LATITUDE.encode() in data for data in season.files.values())
    assert not [name for name in season.dataset.variables if name.startswith(("lat", "lon", "course"))]


def test_excluded_times_are_left_out_and_given_corrections_are_used(her):
    periods = [
        ["2024-07-16T12:30+02:00", "2024-07-16 11:00"],
        {"start": "12:00", "end": "12:10"},
        "2023-01-01",
    ]
    keys = {"exclude": periods, "log_factor": 0.9, "vane_offset": 3.0, "upwash": 0.0}
    result = meltemi.sailed(case_with({"log": as_table(DAY.readings(her))}, **keys))
    assert used(result)["excluded"] == 40
    assert [float(result[name]) for name in list(keys)[1:]] == pytest.approx([0.9, 3.0, 0.0])
    assert "nothing in the excluded time 2023-01-01" in warned(result)


def test_a_few_minutes_of_true_wind_give_a_polar_with_its_doubts():
    case = case_with(
        {"log.csv": b"time,TWS,TWA,BSP\n10:00,11.8,44,6.2\n10:01,12.1,46,6.4\n10:02,12.3,45,6.3\n"}
    )
    result = meltemi.sailed(case)
    assert float(result.boat_speed.sel(tws=12, twa=50)) == pytest.approx(6.3, abs=0.15)
    assert (float(result.log_factor), float(result.vane_offset)) == (1.0, 0.0)
    for words in ("speed log could not be checked", "vane could not be checked", "no steady run"):
        assert words in warned(result)
    assert "too little" in report(result, case).sections[0].blocks[0].text


@pytest.mark.parametrize(
    ("log", "message"),
    [
        (b"timestamp,sog_kts,cog\n2024-07-16T10:00:00,6,90\n", "have no wind"),
        (b"time,awa,aws,stw,rpm\n10:00,60,12,6,1800\n", "1 under engine"),
    ],
)
def test_logs_without_sailing_are_refused(log, message):
    with pytest.raises(meltemi.InputError, match=message):
        meltemi.sailed(case_with({"log": log}))


@pytest.mark.parametrize("period", [["noon", "13:00"], ["2024-07-16 13:00", "2024-07-16 12:00"], "13:00"])
def test_a_bad_excluded_time_is_refused_by_its_key(period):
    with pytest.raises(meltemi.InputError, match=r"sailed\.exclude\.0"):
        case_with({"log": b""}, exclude=[period])


def test_a_log_stays_on_disk_but_counts_in_the_fingerprint(tmp_path):
    (tmp_path / "case.toml").write_text('[sailed]\nfiles = ["race [1].csv"]\n')
    with pytest.raises(meltemi.InputError, match="no such file"):
        meltemi.load_case(tmp_path / "case.toml")
    cases = []
    for letter in b"ab":
        (tmp_path / "race [1].csv").write_bytes(bytes([letter]) * 100_000)
        cases.append(meltemi.load_case(tmp_path / "case.toml"))
    assert cases[0].fingerprint() != cases[1].fingerprint()
    assert len(cases[0].source("race [1].csv").data) < 1000
