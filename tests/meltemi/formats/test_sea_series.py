"""Series of seas: maps, GRIB, Open-Meteo and plain tables."""

import gzip
import io
import json
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.options.scatter import ScatterTable, SeaFile
from meltemi.formats.waves import table
from meltemi.formats.waves.place import choose_on_grid
from meltemi.formats.waves.read import read_seas
from meltemi.formats.waves.scatter import read_scatter
from meltemi.model.sea import build_sea
from meltemi.output.netcdf import to_netcdf

TIMES = np.array(["2024-07-13T06:00", "2024-07-13T18:00"], dtype="datetime64[s]")
GRID = {"latitude": [11.0, 10.0], "longitude": [179.0, -180.0, -179.0]}
HEIGHTS = np.array([[1.0, 2.0, 3.0], [4.0, np.nan, 6.0]])


def read(data, **keys):
    return read_seas(
        Source("seas", data.encode() if isinstance(data, str) else data), SeaFile(**keys), "sea", Notes()
    )


def sea_of(data, **keys):
    case, notes = Case.parse({"sea": [{"file": "f", **keys}]}, lambda name: Source(name, data)), Notes()
    return build_sea(case, case.sea[0], notes), notes


def maps(clock="valid_time", **values):
    dims = (clock, *GRID)
    variables = {name: (dims, np.broadcast_to(each, (2, 2, 3))) for name, each in values.items()}
    return xr.Dataset(variables, {clock: TIMES, **GRID})


@given(st.floats(-89.0, 89.0), st.floats(-180.0, 360.0), st.booleans())
def test_any_place_finds_its_cell_on_a_global_grid_counted_either_way(north, east, signed):
    latitudes, longitudes = np.arange(90.0, -91.0, -2.0), np.arange(0.0, 360.0, 2.0) - 180.0 * signed
    *_, cell = choose_on_grid("f", (north, east), latitudes, longitudes, lambda *_: True)
    assert abs(cell.latitude - north) < 1.02
    assert abs((cell.longitude - east + 180.0) % 360.0 - 180.0) < 1.0 + 1e-6


def test_a_land_cell_gives_way_to_the_nearest_water_and_says_so():
    dataset = maps(swh=HEIGHTS, mwp=8.57, tp=0.002)
    dataset["tp"].attrs["units"] = "m"  # rain
    data = to_netcdf(dataset)
    found, notes = sea_of(data, latitude=10.0, longitude=180.3)
    assert (found.sea.hs, found.sea.tp) == pytest.approx((6.0, 10.0), rel=5e-3)  # mwp is an energy period
    assert "for land" in notes.warnings[0]
    assert "10° N, 179° W" in found.place
    for keys, message in (
        ({}, "give the `latitude`"),
        ({"latitude": -10.0, "longitude": 180.0}, "km outside"),
    ):
        with pytest.raises(InputError, match=message):
            sea_of(data, **keys)


def test_era5s_archive_gives_waves_parts_and_wind():
    waves = maps(swh=2.5, pp1d=6.0, mwd=0.0, shww=2.0, mpww=5.142, mdww=300.0, shts=1.5, mpts=9.03, mdts=20.0)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("data_stream-oper.nc", to_netcdf(maps(u10=5.0, v10=0.0)))
        archive.writestr("data_stream-wave.nc", to_netcdf(waves))
    found, _ = sea_of(stream.getvalue(), latitude=11.0, longitude=179.0)
    wind_sea, swell = found.sea.systems
    assert [wind_sea.hs, wind_sea.tp, swell.hs, swell.tp] == pytest.approx([2.0, 6.0, 1.5, 10.0], rel=5e-3)
    assert np.degrees([found.off_wind, swell.mean_direction]) == pytest.approx([30.0, -80.0])


def test_era5s_provisional_months_join_the_final_ones():
    both = np.full((2, 2, 2, 3), np.nan)
    both[0, 0], both[1, 1] = 1.0, 2.0
    dataset = maps("time").assign(swh=(("time", "expver", *GRID), both))
    assert read(to_netcdf(dataset), latitude=11.0, longitude=179.0).hs.tolist() == [1.0, 2.0]


def grib(number, values, centre=98, version=140):
    """Write an edition 1 message of 2 by 2 points, from 10 N 179 E, in hundredths."""
    product = [
        0,
        0,
        28,
        version,
        centre,
        1,
        255,
        128,
        number,
        102,
        0,
        0,
        24,
        7,
        13,
        6,
        0,
        1,
        0,
        0,
        0,
        0,
        0,
        0,
        21,
        0,
        0,
        2,
    ]
    corners = [each.to_bytes(3) for each in (10_000, 179_000, 11_000, 180_000)]
    grid = bytes([0, 0, 32, 0, 255, 0, 0, 2, 0, 2]) + b"".join([*corners[:2], b"\x80", *corners[2:]])
    grid += (1000).to_bytes(2) * 2 + bytes([64, 0, 0, 0, 0])
    data = (
        bytes([0, 0, 20, 8, 0, 0, 0, 0, 0, 0, 16]) + (100 * np.array(values)).astype(">u2").tobytes() + b"\0"
    )
    body = bytes(product) + grid + data + b"7777"
    return b"GRIB" + (len(body) + 8).to_bytes(3) + b"\x01" + body


def test_ecmwfs_own_grib_numbers_are_known_and_a_cut_file_is_refused():
    data = grib(229, [1.0, 2.0, 3.0, 4.0]) + grib(232, [8.0] * 4) + grib(7, [0.0] * 4)
    series = read(gzip.compress(data), latitude=11.0, longitude=-179.9)
    assert (series.hs[0], series.get("total", "te")[0], series.times[0]) == (4.0, 8.0, TIMES[0])
    with pytest.raises(InputError, match="cut short"):
        read(data[:-9], latitude=11.0, longitude=179.0)


def test_open_meteo_in_local_time_in_feet_and_for_several_places():
    def place(north, times):
        hourly = {
            "time": times,
            "wave_height": [north, None],
            "wave_period": [5, 5],
            "wave_peak_period": [None] * 2,
        }
        units = {"wave_height": "ft", "wave_peak_period": "undefined"}
        return {
            "latitude": north,
            "longitude": 3,
            "utc_offset_seconds": 7200,
            "hourly": hourly,
            "hourly_units": units,
        }

    text = json.dumps(
        [place(5, ["2024-07-13T08:00", "2024-07-13T09:00"]), place(6, TIMES.astype(int).tolist())]
    )
    for north in (5, 6):
        series = read(text, latitude=north, longitude=3)
        assert (series.hs.tolist(), series.times[0]) == (pytest.approx([0.3048 * north]), TIMES[0])


TABLES = [
    "time,Hs,Tp\n2024-07-13T06:00,1.5,6\n2024-07-13T18:00,2.5,7\n",
    "Buoy 7\nDate;Time;Hm0 [cm];Peak period (s)\n13.07.2024;18:00;250;7,0\n13.07.2024;06:00;150;6,0\n",
    "date,swh,pp1d\n7/13/2024 6:00 AM,1.5,6\n7/13/2024 6:00 PM,2.5,7\n7/14/2024 6:00 AM,-999,-999\n",
    "time hs tp\n2024-07-13 06:00 1.5 6\n2024-07-13 18:00 2.5 7\n",
    "time\tHs\tTp\n2024-07-13T09:00+03:00\t1.5\t6\n2024-07-13T18:00Z\t2.5\t7\n",
    "time,Hs,Tp\n2024071306,1.5,6\n2024071318,2.5,7\n",
    "year,month,day,hour,Hs,Tp\n2024,7,13,6,1.5,6\n2024,7,13,18,2.5,7\n",
    "#YY MM DD hh mm WVHT DPD\n#yr mo dy hr mn m sec\n2024 07 13 06 00 1.5 MM\n2024 07 13 06 10 99.00 6\n"
    "2024 07 13 18 00 2.5 7\n",
    "latitude,longitude,utc_offset_seconds\n5,3,3600\n\ntime,wave_height (m),wave_peak_period (s)\n"
    "2024-07-13T07:00,1.5,6\n2024-07-13T19:00,2.5,7\n\ntime,wave_height_max (m),wave_period_max (s)\n2024-07-14,9,9\n",
]


@pytest.mark.parametrize("is_long", [False, True])
@pytest.mark.parametrize("text", TABLES)
def test_every_way_to_write_a_table_gives_the_same_series(text, is_long, monkeypatch):
    if is_long:
        monkeypatch.setattr(table, "_LONG", len(text) - 1)
    series = read(text)
    assert series.times.tolist() == TIMES.tolist()
    assert [*series.hs, *series.get("total", "tp")] == pytest.approx([1.5, 2.5, 6.0, 7.0])


def test_era5s_rain_is_not_taken_for_a_peak_period():
    series = read("valid_time,tp,swh,mwp\n2024-07-13 06:00:00,0.002,1.5,8.57\n")
    assert series.peak_period("total", 1.0) == pytest.approx([10.0], rel=1e-3)


def test_a_workbook_keeps_the_hours_of_its_dates():
    book = openpyxl.Workbook()
    for row in (
        ["time", "Hs", "Tp"],
        [datetime(2024, 7, 13, 6), 1.5, 6],
        [datetime(2024, 7, 13, 18), 2.5, 7],
    ):
        book.active.append(row)
    book.save(stream := io.BytesIO())
    assert read(stream.getvalue()).times.tolist() == TIMES.tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,Hs,Tp\n01/02/2024,1,6\n01/03/2024,1,6\n", "day or the month first"),
        ("time,Hs,period\n2024-01-02,1,6\n", "which period"),
        ("time,Hs,Tp\n2024-01-02,150,6\n", "no sea has"),
        ("time,Hs,Tp\n2024-01-02,1,6\n2024-13-45,1,6\n", "line 3"),
        ("time,Hs,Tp\n2024-01-02,1,6\n2024-01-03,1.2.3,6\n", "line 3, column 2"),
        ("time,Hs,Tp\n2024-01-02,1,6\n2024-01-02,2,6\n", "rows of one place"),
        ('{"hourly": {"time": ["2024-01-02"], "wave_height": [1, 2]}}', "Open-Meteo"),
    ],
)
def test_what_is_ambiguous_or_impossible_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@settings(max_examples=40)
@given(st.sampled_from([*(each.encode() for each in TABLES), grib(229, [1.0] * 4)]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(data, draw):
    at = draw.draw(st.integers(0, len(data) - 1))
    try:
        series = read(
            data[:at] + draw.draw(st.binary(max_size=2)) + data[at + 1 :], latitude=10.0, longitude=179.0
        )
    except InputError:
        return
    assert series is None or np.isfinite(series.hs).all()


def test_totals_in_a_scatter_tables_headings_are_passed_over():
    source = Source("s.csv", b"Hs/Tp,4-6 | 75.0%,6-8 | 25.0%\n1-2 | 40.0%,20,20\n0-1 | 60.0%,55,5\n")
    assert read(source.data) is None
    scatter = read_scatter(source, ScatterTable(file="s.csv"), Notes())
    assert scatter.shares.tolist() == [[0.55, 0.05], [0.2, 0.2]]


def test_a_row_of_counts_is_not_taken_for_headings_that_cannot_be_read():
    source = Source("s.csv", b"Hs/Tp,short,long\n1-2,20,5\n0-1,55,5\n")
    with pytest.raises(InputError, match="row of counts"):
        read_scatter(source, ScatterTable(file="s.csv"), Notes())
