"""Real instrument logs, against what is known of them."""

import numpy as np
import pytest

from meltemi import Source, sailed
from meltemi.formats.logs.read import read_logs
from validation.sailed import case_of
from vpp.logbook.current import check_log


def sample(shared, name):
    minutes, (tally,) = read_logs([Source.read(shared / "formats/instrument_logs" / name)])
    return minutes, tally


def test_the_dehler_is_foretold_on_races_left_out(shared):
    result = sailed(case_of("dehler33", shared))
    assert result.sizes["day"] == 14
    assert result.left_out_error <= 5.5 < result.predicted_error
    assert float(result.log_factor) == pytest.approx(1.0, abs=0.02)
    assert abs(result.vane_offset) < 2.0
    assert float(result.upwash) == pytest.approx(3.5, abs=1.0)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("nmea0183_vwr_j105.nmea", 0.84, 0.91),
        ("nmea0183_mwv_psaros33.nmea", 1.06, 1.09),
        ("table_dehler33.csv", 0.98, 1.02),
    ],
)
def test_a_log_reads_as_wrong_as_it_is_known_to(shared, name, low, high):
    minutes, _ = sample(shared, name)
    assert low < check_log(minutes, minutes.straight).factor < high


@pytest.mark.parametrize(
    ("name", "start", "damaged"),
    [
        ("astra_esa.log", "2017-07-08T12:39", 0),
        ("expedition_dense_cal30.csv", "2018-07-16T20:09", 0),
        ("nmea0183_damaged.nmea", "2022-02-12T19:36", 5),
        ("nmea0183_epoch_prefix.tsv", "2026-06-06T11:17", 0),
        ("nmea0183_no_date.nmea", "T09:55", 0),
        ("nmea0183_xdr_heel.nmea", "2014-04-16T19:57", 0),
        ("nmea2000_canboat_arcona34.txt", "2014-08-15T19:00", 0),
        ("table_12_hour_clock.csv", "2015-09-21T13:13", 0),
    ],
)
def test_a_sample_gives_its_time_wind_and_speed(shared, name, start, damaged):
    minutes, tally = sample(shared, name)
    assert str(minutes.time[0].astype("datetime64[m]")).endswith(start)
    assert tally.damaged == damaged
    assert np.isfinite(minutes.wind_speed + minutes.ground_speed).mean() > 0.75
