"""Real buoy and wave-model files give the seas that other programs find in them."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.options.scatter import ScatterTable, SeaFile
from meltemi.formats.waves.ndbc import DIRECTION_FILES, read_ndbc_spectra
from meltemi.formats.waves.read import as_series, read_seas, unpacked
from meltemi.formats.waves.scatter import read_scatter
from meltemi.model.sea_file import read_sea

REAL_TIME = [f"41010.{suffix}" for suffix in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]
HISTORICAL = [f"41010{letter}2019.txt" for letter in "wdijk"]


def read_ndbc(source, time=None, files=None):
    return read_ndbc_spectra(unpacked(source)[0], files).record(time)


def read_netcdf_spectrum(source, time=None, site=None):
    return read_seas(source, SeaFile(site=site), "sea", Notes()).record(time)


def ndbc(shared, names, time):
    spectrum, *others = (Source.read(shared / "formats" / "wave_ndbc" / name) for name in names)
    return read_ndbc(spectrum, time, dict(zip(DIRECTION_FILES, others, strict=False)))


def mean_direction(density, directions):
    return np.degrees(np.angle(density @ np.exp(1j * np.radians(directions)))) % 360.0


@pytest.mark.parametrize(
    ("names", "first", "heights"),
    [
        (REAL_TIME, datetime(2020, 6, 7, 22, 50), [1.187, 1.262, 1.151, 1.102, 1.137, 1.119]),
        (HISTORICAL, datetime(2019, 2, 6, 0, 40), [1.902, 1.985, 1.741]),
        (["44004w2000.txt"], datetime(2000, 1, 1), [1.289, 1.755, 1.726]),
    ],
)
def test_every_buoy_record_has_its_stated_height(shared, names, first, heights):
    for files in (names, names[:1]):
        found = [ndbc(shared, files, first + timedelta(hours=hour)).hs for hour in range(len(heights))]
        assert found == pytest.approx(heights, abs=6e-4)


def test_the_peak_comes_from_the_direction_in_ndbcs_summary(shared):
    record = ndbc(shared, REAL_TIME, datetime(2020, 6, 8, 3, 50))
    peak = record.density[record.density.sum(axis=1).argmax()]
    assert mean_direction(peak, record.directions) == pytest.approx(196.0, abs=1.0)


@pytest.mark.parametrize(("site", "hs"), [(1, 0.755), (2, 0.801)])
def test_both_netcdf_files_hold_the_same_stated_sea(shared, site, hs):
    directions = []
    for name in ("wavespectra.nc", "ww3_points.nc"):
        record = read_netcdf_spectrum(
            Source.read(shared / "formats" / "wave_netcdf" / name), datetime(2014, 12, 1), site
        )
        tail = record.density[-1].sum() * record.frequency[-1] / 4.0  # as wavespectra adds it
        assert np.sqrt(record.hs**2 + 16.0 * tail) == pytest.approx(hs, abs=6e-4)
        directions.append(mean_direction(record.density.sum(axis=0), record.directions))
    assert directions[0] == pytest.approx(directions[1], abs=0.01)


def filed(shared, name, place=None, **keys):
    keys |= dict(zip(("latitude", "longitude"), place or (), strict=False))
    case = Case.parse({"sea": [{"file": name, "tail": False, **keys}]}, lambda name: sample(shared, name))
    notes = Notes()
    return read_sea(case, case.sea[0], notes), notes


def sample(shared, name):
    return Source.read(shared / "formats" / f"wave_{name}", name)


ERA5, GFS = "era5/ERA5_DutchCoast.nc", "grib/gfswave.t18z.atlocn.0p16.f001.grib2"


@pytest.mark.parametrize(
    ("name", "place", "time", "hs", "tp", "direction"),
    [
        (ERA5, (53.0, 3.5), "2017-10-27T00:00", 1.430, 5.549, 317.75),
        (ERA5, (53.1, 3.6), None, 4.892, 10.246, 339.6),
        ("era5/era5_2d_spectra.nc", (-36.0, 0.0), None, 2.500, 7.63, 290.6),
        ("era5/era5_2d_spectra.nc", (0.0, -144.0), None, 2.129, 13.51, 66.9),
        ("copernicus/CMEMS_DutchCoast_2017-10-28.nc", (53.0, 3.6), "2017-10-28T00:00", 1.89, 6.75, 315.44),
        ("copernicus/baltic_cmems_gfs.nc", (54.743, 13.743), "2023-07-20T10:00", 0.592, 3.604, 283.3),
        ("open_meteo/marine_north_sea.json", None, "2026-10-02T22:00", 0.76, 3.55, 208.0),
        ("open_meteo/open-meteo-54.54N10.21E0m.csv", None, "2025-09-18T12:00", 0.66, 3.1 / 0.772, 263.0),
        ("ndbc_stdmet/46097h201908qc.txt", None, None, 3.31, 13.3, 255.0),
        ("ndbc_netcdf/42098w9999.nc", None, None, 1.684, 5.26, None),
    ],
)
def test_every_kind_of_file_gives_its_stated_sea(shared, name, place, time, hs, tp, direction):
    found, _ = filed(shared, name, place, time=time)
    assert np.hypot.reduce([each.hs for each in found.systems]) == pytest.approx(hs, abs=2e-3)
    assert found.systems[0].tp == pytest.approx(tp, rel=0.01)
    assert direction is None or found.coming_from == pytest.approx(direction, abs=0.06)


def test_gfs_keeps_its_wind_sea_swells_and_wind_apart(shared):
    found, _ = filed(shared, GFS, (35.0, -70.0))
    stated = np.array([[2.27, 7.52, 25.46], [0.20, 11.69, 61.63], [0.14, 10.47, 133.97]])
    ours = [[each.hs, each.tp, found.coming_from - np.degrees(each.mean_direction)] for each in found.systems]
    assert np.array(ours[:3]) == pytest.approx(stated, rel=0.01)
    assert found.wind_from == pytest.approx(37.76, abs=0.01)


def test_a_grid_across_the_date_line_without_periods_says_so(shared):
    found, notes = filed(shared, "grib/saildocs_2009.grb", (31.0, -140.0), time="2009-02-25T18:00")
    assert found.systems[0].hs == pytest.approx(3.03, abs=0.006)
    assert found.wind_from == pytest.approx(np.degrees(np.arctan2(-3.96, 1.20)) % 360.0, abs=0.2)
    assert "no wave period" in notes.warnings[0]


def test_a_file_of_wind_alone_is_refused_as_such(shared):
    with pytest.raises(InputError, match="wind but no waves"):
        filed(shared, "era5/era5_wind_valid_time.nc", (20.0, 90.0))


@pytest.mark.parametrize(
    ("name", "keys", "count", "mean"),
    [
        (ERA5, {"latitude": 53.0, "longitude": 3.5}, 67, 2.858),
        ("ndbc_stdmet/46097h201908qc.txt", {}, 744, 1.195),
        ("ndbc_stdmet/46097_realtime.txt", {}, 165, None),
        ("open_meteo/open-meteo-54.54N10.21E0m.csv", {}, 168, 0.303),
        ("ndbc/41010.spec", {}, 6, 7.1 / 6),
        ("ndbc_netcdf/42098w9999.nc", {}, 100, None),
    ],
)
def test_a_series_has_all_its_records_and_a_period_for_each(shared, name, keys, count, mean):
    series = as_series(name, read_seas(sample(shared, name), SeaFile(**keys), "sea", Notes()))
    assert series.hs.size == count
    assert mean is None or series.hs.mean() == pytest.approx(mean, abs=6e-4)
    assert np.isfinite(series.peak_period("total", 1.0)).mean() > 0.99


def test_a_scatter_table_with_totals_in_its_headings(shared):
    source = sample(shared, "scatter/Hs_Tp_scatter.csv")
    assert read_seas(source, SeaFile(), "sea", Notes()) is None
    scatter = read_scatter(source, ScatterTable(file=source.name), Notes())
    assert 99.92 * scatter.shares.sum(axis=1)[:2] == pytest.approx([11.86, 35.39])
