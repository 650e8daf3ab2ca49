import gzip
from datetime import datetime

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.options.scatter import ScatterTable, SeaFile
from meltemi.formats.spreadsheet import write_xlsx
from meltemi.formats.waves.ndbc import maximum_entropy_spread, read_ndbc_spectra
from meltemi.formats.waves.read import read_seas, unpacked
from meltemi.formats.waves.scatter import read_scatter
from meltemi.model.sea import build_sea
from meltemi.output.netcdf import to_netcdf

HERTZ = np.array([0.1, 0.15, 0.2, 0.25])


def read_ndbc(source, time=None, files=None):
    return read_ndbc_spectra(unpacked(source)[0], files).record(time)


def read_netcdf_spectrum(source, time=None, site=None):
    return read_seas(source, SeaFile(site=site), "sea", Notes()).record(time)


def buoy(rows, layout="historical"):
    """Write an NDBC file with a record for each hour."""
    if layout == "real-time":
        header = "#YY MM DD hh mm Sep_Freq < spec_1 (freq_1) ... >"
        cells = ["00 0.2 " + " ".join(f"{v} ({f})" for v, f in zip(row, HERTZ, strict=True)) for row in rows]
    else:
        header = ("#YY MM DD hh mm " if layout == "historical" else "YY MM DD hh ") + " ".join(
            map(str, HERTZ)
        )
        cells = [("00 " if layout == "historical" else "") + " ".join(map(str, row)) for row in rows]
    year = "98" if layout == "old" else "1998"
    return "\n".join([header, *(f"{year} 01 02 {hour:02} {row}" for hour, row in enumerate(cells))]) + "\n"


def sea_of(files, **keys):
    case = Case.parse({"sea": [keys]}, lambda name: Source(name, files[name]))
    return build_sea(case, case.sea[0], Notes())


@given(
    st.lists(st.lists(st.floats(0.01, 50.0), min_size=4, max_size=4), min_size=1, max_size=5),
    st.sampled_from(["real-time", "historical", "old"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.booleans(),
)
def test_every_ndbc_layout_gives_the_record_asked_for_or_the_highest(rows, layout, encoding, zipped):
    data = buoy(rows, layout).replace("\n", "\r\n").encode(encoding)
    source = Source("buoy.txt", gzip.compress(data) if zipped else data)
    heights = 4.0 * np.sqrt(0.05 * np.sum(rows, axis=1))
    assert read_ndbc(source).hs == pytest.approx(heights.max())
    assert read_ndbc(source, datetime(1998, 1, 2, 0, 10)).hs == pytest.approx(heights[0])


def test_a_missing_value_is_not_taken_for_a_huge_wave():
    source = Source("buoy.txt", buoy([[1, 1, 1, 2], [1, 999.0, 1, 1]]).encode())
    assert read_ndbc(source).hs == pytest.approx(2.0)
    with pytest.raises(InputError, match="has missing values"):
        read_ndbc(source, datetime(1998, 1, 2, 1))
    with pytest.raises(InputError, match="no record near"):
        read_ndbc(source, datetime(1999, 1, 2, 1))


def test_a_direction_file_is_not_taken_for_a_spectrum():
    with pytest.raises(InputError, match="belongs under `alpha1`"):
        read_ndbc(Source("12345d1998.txt", buoy([[10, 20, 30, 40]]).encode()))


@given(st.floats(0.0, 360.0), st.floats(0.0, 0.85))
def test_the_spread_keeps_the_buoys_moments(direction, r1):
    c1 = np.array([r1 * np.exp(1j * np.radians(direction))])
    c2 = c1**2 * r1
    shares, angles = maximum_entropy_spread(c1, c2)[0], np.radians(np.arange(0.0, 360.0, 2.0))
    assert shares.min() >= 0.0
    assert [shares @ np.exp(1j * n * angles) for n in (1, 2)] == pytest.approx([c1[0], c2[0]], abs=1e-3)


def test_buoy_directions_are_placed_against_the_wind():
    rows = {"w": [1, 2, 1, 1], "d": [300] * 4, "i": [300] * 4, "j": [80] * 4, "k": [50] * 4}
    files = {name: buoy([row]).encode() for name, row in rows.items()}
    found = sea_of(files, file="w", alpha1="d", alpha2="i", r1="j", r2="k", wind_direction=270.0, tail=False)
    assert (found.sea.hs, np.degrees(found.off_wind)) == pytest.approx((2.0, 30.0))
    assert sea_of(files, file="w", hs=0.5).sea.hs == pytest.approx(0.5)


@given(st.permutations(range(0, 360, 30)), st.booleans())
def test_both_netcdf_conventions_give_the_same_sea(order, wavewatch):
    coming_from = np.array(order, dtype=float)
    efth = np.outer(np.ones(4), (coming_from == 60.0) + 0.25 * (coming_from == 150.0)) / 30.0
    if wavewatch:
        axes, efth = {"frequency": HERTZ, "direction": (coming_from + 180.0) % 360.0}, efth * 180.0 / np.pi
    else:
        axes = {"freq": HERTZ, "dir": coming_from}
    files = {"a.nc": to_netcdf(xr.Dataset({"efth": (list(axes), efth)}, axes))}
    found = sea_of(files, file="a.nc", wind_direction=0.0, tail=False)
    assert found.sea.hs == pytest.approx(2.0)
    assert np.degrees(found.off_wind) == pytest.approx(60.0 + np.degrees(np.arctan(0.25)))
    # The lesser waves come from further clockwise, which is a smaller wave heading.
    system = found.sea.systems[0]
    assert np.sin(system.directions[coming_from == 150.0]) < 0.0


def test_a_file_of_several_sites_asks_which():
    axes = {"site": ["north", "south"], "freq": HERTZ}
    source = Source("a.nc", to_netcdf(xr.Dataset({"efth": (list(axes), [[1.25] * 4, [5.0] * 4])}, axes)))
    assert read_netcdf_spectrum(source, site="south").hs == pytest.approx(4.0)
    with pytest.raises(InputError, match="one of north, south"):
        read_netcdf_spectrum(source)


def scatter(data, **keys):
    source = Source(
        "s.xlsx" if isinstance(data, bytes) else "s.csv", data if isinstance(data, bytes) else data.encode()
    )
    return read_scatter(source, ScatterTable(file=source.name, **keys), Notes())


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Hs\\Tp,5,7,9\n0.5,40,10,\n1.5,20,25,5\n", {}),
        (
            "Summer\n\nHs (m) / Tp (s);4-6;6-8;8-10;Total\n<1;40;10;-;50\n1,0-2,0;20;25;5;50\nTotal;60;35;5;100\n",
            {},
        ),
        ("Tp\\Hs\t0.5\t1.5\n9\t0\t5%\n7\t10%\t25%\n5\t40%\t20%\n", {}),
        ("Hs \\ Tp  5 7 9\n1+ .20 .25 .05\n0-1 .40 .10 0\n", {}),
        (",5,7,9\n0.5,40,10,0\n1.5,20,25,5\n", {"period": "tp"}),
        ("Hs\\Tp,Total,5,7,9\n0.5,50,40,10,0\n1.5,50,20,25,5\n", {}),
        ("Hs (cm)\\Tp,5,7,9\n50,40,10,0\n150,20,25,5\n", {}),
        ("Tp,Hs,count\n5,0.5,40\n7,0.5,10\n5,1.5,20\n7,1.5,25\n9,1.5,5\n", {}),
        (write_xlsx({"a": [["Hs\\Tp", 5.0, 7.0, 9.0], [0.5, 40.0, 10.0, None], [1.5, 20.0, 25.0, 5.0]]}), {}),
    ],
    ids=range(9),
)
def test_a_scatter_table_reads_the_same_however_it_is_laid_out(text, keys):
    found = scatter(text, **keys)
    assert found.heights == pytest.approx(np.array([[0.0, 1.0], [1.0, 2.0]]))
    assert found.periods == pytest.approx([5.0, 7.0, 9.0])
    assert found.shares == pytest.approx(np.array([[0.4, 0.1, 0.0], [0.2, 0.25, 0.05]]))


def test_zero_crossing_periods_become_peak_periods():
    assert scatter("Hs\\Tz,5,7\n0.5,1,1\n1.5,1,1\n").periods == pytest.approx(
        [5 / 0.710, 7 / 0.710], rel=1e-3
    )


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Hs\\T,5,7\n0.5,1,1\n1.5,1,1\n", "period"),
        ("Hs in m; the buoy lies in 120 ft\nHs\\Tp,5,7\n0.5,1,1\n1.5,1,1\n", "units"),
        ("Tp,7,9\n7,1,1\n8,1,1\n", "rows"),
        ("Tp\\Hs,5,7\n0.5,1,1\n1.5,1,1\n", "rows"),
    ],
)
def test_an_ambiguous_scatter_table_names_the_key_that_settles_it(text, key):
    with pytest.raises(InputError) as raised:
        scatter(text)
    assert raised.value.key == f"seastate.scatter.{key}"


@given(st.data(), st.sampled_from(["ndbc", "scatter"]))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(data, kind):
    text = buoy([[1, 2, 3, 4]] * 2, "real-time") if kind == "ndbc" else "Hs\\Tp,5,7\n0.5,4,1\n1-2,2,3\n"
    start = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:start]
        + data.draw(st.text("0123456789.,-<+ \n(e", max_size=4))
        + text[start + data.draw(st.integers(0, 6)) :]
    )
    try:
        total = (
            read_ndbc(Source("b", damaged.encode())).hs
            if kind == "ndbc"
            else scatter(damaged).operability(np.ones(1))
        )
    except InputError:
        return
    assert np.isfinite(total)
