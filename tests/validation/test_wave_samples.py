"""Real buoy and wave-model files give the heights that wavespectra 4.9.0 finds in them."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from meltemi.base.source import Source
from meltemi.formats.waves.ndbc import DIRECTION_FILES, read_ndbc
from meltemi.formats.waves.netcdf import read_netcdf_spectrum

REAL_TIME = [f"41010.{suffix}" for suffix in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]
HISTORICAL = [f"41010{letter}2019.txt" for letter in "wdijk"]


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
