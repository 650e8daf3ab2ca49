"""Instrument logs in every format, as loggers write them and as they get damaged."""

import gzip
import io
import tracemalloc
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meltemi import InputError, Source
from meltemi.base.source import OnDisk
from meltemi.base.units import KNOT
from meltemi.formats.logs import means
from meltemi.formats.logs.read import read_logs
from meltemi.formats.options.log_file import LogFile
from validation.made_up_logs import START, WRITERS, sentence

TIME = START + np.arange(0.0, 120.0, 10.0)
READINGS = {"time": TIME, "awa": np.tile([178.0, -172.0], 6)} | {
    name: np.full(12, value)
    for name, value in {"aws": 9.0, "stw": 6.0, "sog": 6.5, "cog": 350.0, "hdg": 5.0}.items()
}
FIX = sentence("GPRMC,100000,A,5412.3,N,01012.3,E,6.5,350,160724,,,A")


def read(data, **options):
    data = data.encode() if isinstance(data, str) else data
    minutes, (tally, *_) = read_logs([Source("log", data)], LogFile.model_validate(options))
    return minutes, tally


def first(minutes):
    """Return the first minute's wind angle, wind speed and log speed."""
    return np.degrees(minutes.wind_angle[0]), minutes.wind_speed[0] / KNOT, minutes.log_speed[0] / KNOT


def when(minutes):
    return [str(each) for each in minutes.time.astype("datetime64[m]")]


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_same_minutes_and_a_run_is_averaged_across_180(kind):
    minutes, tally = read(WRITERS[kind](READINGS))
    assert when(minutes) == ["2024-07-16T10:00", "2024-07-16T10:01"]
    assert first(minutes) == pytest.approx((-177.0, 9.0, 6.0), abs=0.02)
    assert (minutes.ground_speed[1] / KNOT, np.degrees(minutes.course[1])) == pytest.approx(
        (6.5, -10), abs=0.02
    )
    assert (tally.damaged, tally.warnings) == (0, [])


@pytest.mark.parametrize(
    "body",
    ["WIMWV,330,R,6.1733,M,A", "WIMWV,330,R,22.224,K,A", "IIVWR,030,L,12.0,N,,,,", "IIVWR,30,L,,,6.1733,M,,"],
)
def test_wind_sentences_in_any_unit(body):
    minutes, _ = read(FIX + sentence(body) + sentence("WIMWV,90,R,50,N,V") + sentence("WIMWV,300,T,8,N,A"))
    assert first(minutes)[:2] == pytest.approx((-30.0, 12.0), abs=0.001)


def test_damaged_sentences_are_counted_and_a_whole_one_after_rubbish_is_kept():
    good = sentence("IIVHW,,T,,M,6.25,N,,K")
    text = (
        FIX.encode()
        + b"\xff\xd3"
        + good.encode()
        + (good.replace("6.25", "9.25") + good[:16] + "\n\0x\n").encode()
    )
    minutes, tally = read(text)
    assert (first(minutes)[2], tally.damaged, tally.first_damaged) == (pytest.approx(6.25), 3, 3)


def test_a_log_without_dates_passes_midnight_and_two_such_are_different_days():
    text = "".join(
        sentence(f"GPZDA,{each},,,,00,") + sentence("IIMWV,30,R,9,N,A") for each in ("235930", "000030")
    )
    minutes, _ = read_logs([Source(name, text.encode()) for name in "ab"])
    assert (minutes.day.tolist(), np.diff(minutes.time)[0]) == ([0, 0, 1, 1], 1)


@pytest.mark.parametrize("prefix", ["1721124000\t", "1721124000123;N;", "2024-07-16T12:00:00+02:00 "])
def test_a_time_before_a_sentence_is_its_time(prefix):
    assert when(read(prefix + sentence("IIMWV,30,R,9,N,A"))[0]) == ["2024-07-16T10:00"]


def test_of_two_nmea_2000_devices_one_is_followed_and_all_ones_is_no_reading():
    lines = ["9,255,8,00,ff,ff", "7,255,8,00,2c,01", "8,255,8,00,90,01"]
    minutes, _ = read("".join(f"2024-07-16-10:00:00.100,2,128259,{each},ff,ff,ff,ff,ff\n" for each in lines))
    assert minutes.log_speed == pytest.approx([3.0])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Race 1\nDate;Time;AWA;AWS;Boat speed\n16.07.2024;10:00:05;330,0;12,0;6,0\n", {}),
        ("time,awa,aws,tack,speed\n2024-07-16 12:00:05+02:00,30,12,-1.0,6\n", {}),
        ("time\tAWA (rad)\tAWS [m/s]\tstw_kmh\n1721124005\t-0.5236\t6.1733\t11.112\n", {}),
        ("time,awa,aws,stw\ns,deg,m/s,kn\n1721124005000,-30,6.1733,6\n", {}),
        ('"DATE/TIME(UTC)", AWA, AWS, Speed Through Water\n"07/16/2024 10:00:05.80 am",-30,12,6\n', {}),
        ("time awa aws stw\n2024-07-16 10:00:05 -30 12 6\n", {}),
        ("Utc,Awa,Aws,Bsp\n45489.416725,-30,6.1733,6\n45489.416736,-30,-999,6\n", {"wind_unit": "m/s"}),
        (
            "Zeit,Winkel,Wind,stw\n16 Jul 2024 10:00,-30,12,6\n",
            {"columns": {"time": "Zeit", "awa": "Winkel", "aws": "Wind"}},
        ),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables_as_people_save_them(text, options, encoding):
    minutes, tally = read(text.encode(encoding), **options)
    assert (when(minutes), tally.damaged) == (["2024-07-16T10:00"], 0)
    assert first(minutes) == pytest.approx((-30.0, 12.0, 6.0), abs=0.001)


def test_a_date_that_reads_two_ways_is_settled_by_a_later_one_or_else_questioned():
    text = "time,awa,aws\n07/08/24 10:00,30,9\n"
    assert "day_first" in read(text)[1].warnings[0]
    assert when(read(text, day_first=False)[0]) == ["2024-07-08T10:00"]
    minutes, tally = read(text + "07/13/24 10:00,30,9\n")
    assert (when(minutes)[0], tally.warnings) == ("2024-07-08T10:00", [])


def test_a_row_that_was_cut_or_run_into_the_next_is_damaged():
    minutes, tally = read(
        WRITERS["table"](READINGS) + b"2024-07-16 10:02:00,17\n2024-07-16 10:03:00" + b",1" * 9
    )
    assert (minutes.time.size, tally.damaged) == (2, 2)


def test_the_instruments_true_wind_is_turned_back_into_the_apparent():
    minutes, tally = read("time,TWS,TWA,BSP\n10:00,8,-90,6\n")
    assert first(minutes) == pytest.approx((-53.13, 10.0, 6.0), abs=0.01)
    assert "only the instruments' true wind" in tally.warnings[0]


def test_packed_logs_are_read_a_repeated_minute_counts_once_and_a_stray_file_is_passed_over():
    data, packed = WRITERS["nmea0183"](READINGS), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("july/race.nmea", data)
        archive.writestr("notes.txt", "A good day.")
    minutes, tallies = read_logs([Source("a.zip", packed.getvalue()), Source("b.gz", gzip.compress(data))])
    assert (minutes.time.size, [each.minutes for each in tallies]) == (2, [2, 0, 2])
    assert "a.zip/notes.txt is not NMEA" in tallies[1].warnings[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "log is empty"),
        (b"twa/tws;6;8\n52;5.1;6.0\n", r"name them in \[sailed.columns\]"),
        (sentence("IIMWV,30,R,9,N,A").encode(), "needs RMC"),
        (b"time,awa,aws (Bft)\n10:00,30,4\n", "'bft' in the heading"),
        (b"time,awa,aws\n134517,30,4\n", "line 2: '134517' under 'time' is no time"),
        (gzip.compress(FIX.encode() * 99)[:-20], "cannot be unpacked"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else None,  # a gzip file holds the time
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize("kind", WRITERS)
@given(place=st.floats(0.0, 1.0), lost=st.integers(0, 30), rubbish=st.binary(max_size=6))
def test_damage_anywhere_ends_in_minutes_or_a_refusal(kind, place, lost, rubbish):
    data = WRITERS[kind](READINGS)
    at = int(place * len(data))
    with suppress(InputError):
        assert read(data[:at] + rubbish + data[at + lost :])[0].time.size > 0


def test_logs_on_disk_are_streamed_with_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(means, "_BATCH", 200)
    row = f"2024-07-16 10:00:00,30,9,{'x' * 3000}\n"
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("time,awa,aws,remark\n" + row * 1500)
    told = []
    tracemalloc.start()
    _, tallies = read_logs([OnDisk.find(tmp_path, "*.csv")], progress=lambda *now: told.append(now))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    size = (tmp_path / "a.csv").stat().st_size
    assert ([each.lines for each in tallies], told[-1], told == sorted(told)) == (
        [1501] * 2,
        (2 * size,) * 2,
        True,
    )
    assert peak < size / 2
