"""netCDF files are read from their own bytes alone, and written without a disk."""

import gc
import io
import tempfile

import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr

from meltemi import InputError, Source
from meltemi.formats.netcdf import load, open_netcdf, read_netcdf
from meltemi.output.netcdf import to_netcdf

PRIVATE = np.array([3.0, 1.0, 4.0, 1.5])


def external_storage(group, folder):
    PRIVATE.tofile(folder / "private.bin")
    group.create_dataset("speed", (4,), "f8", external=[(str(folder / "private.bin"), 0, 32)])


def external_link(group, folder):
    group["speed"] = h5py.ExternalLink(str(folder / "private.h5"), "values")


def virtual_dataset(group, folder):
    layout = h5py.VirtualLayout((4,), "f8")
    layout[:] = h5py.VirtualSource(str(folder / "private.h5"), "values", (4,))
    group.create_virtual_dataset("speed", layout)


@pytest.mark.parametrize("way", [external_storage, external_link, virtual_dataset])
@pytest.mark.parametrize("place", ["/", "deep/down"])
def test_a_file_that_names_another_is_refused(way, place, tmp_path):
    with h5py.File(tmp_path / "private.h5", "w") as private:
        private["values"] = PRIVATE
    with h5py.File(tmp_path / "upload.nc", "w") as file:
        way(file.require_group(place), tmp_path)
    with h5py.File(tmp_path / "upload.nc") as file:
        assert file[place]["speed"][:].tolist() == PRIVATE.tolist()  # unguarded, it does leak
    with pytest.raises(InputError, match=r"speed` .*another file"):
        read_netcdf(Source.read(tmp_path / "upload.nc"))

    hidden = bytes(512) + (tmp_path / "upload.nc").read_bytes()  # HDF5 also looks for its start further on
    with pytest.raises(InputError):
        read_netcdf(Source("hidden.nc", hidden))
    assert not read_netcdf(Source("hidden.nc", b"CDF\x01" + hidden[4:])).variables


@pytest.mark.parametrize("link", [lambda file: file["inner"], lambda file: h5py.SoftLink("/inner")])
def test_a_loop_of_groups_is_refused(link):
    with h5py.File(data := io.BytesIO(), "w") as file:
        inner = file.create_group("inner")
        inner["again"] = link(file)
    with pytest.raises(InputError, match="again` is a"):
        read_netcdf(Source("loop.nc", data.getvalue()))


@pytest.mark.parametrize(("place", "bytes_"), [(16, bytes(16)), (16, b"\x7f"), (24, b"\xff" * 8)])
def test_a_damaged_heap_neither_hangs_the_library_nor_crashes_it_later(place, bytes_):
    data = bytearray(to_netcdf(xr.Dataset({"speed": ("wind", [5.0])}, {"wind": [6.0]}, {"title": "Özüm"})))
    start = data.index(b"GCOL") + place
    data[start : start + len(bytes_)] = bytes_
    with pytest.raises(InputError, match="not a netCDF file that can be read"):
        read_netcdf(Source("damaged.nc", bytes(data)))
    gc.collect()


def test_one_cell_can_be_read_of_a_file_too_large_to_load(tmp_path):
    with netCDF4.Dataset(tmp_path / "map.nc", "w") as file:
        for name, size in {"time": 1000, "y": 1000, "x": 1000}.items():
            file.createDimension(name, size)
        file.createVariable("hs", "f4", ("time", "y", "x"), chunksizes=(1000, 2, 2))[:, 7, 9] = 2.5
    source = Source.read(tmp_path / "map.nc")
    with open_netcdf(source) as dataset:
        cell = load(dataset["hs"].isel(y=7, x=9), source)
    assert cell.values.tolist() == [2.5] * 1000
    with pytest.raises(InputError, match="Too many bytes of data"):
        read_netcdf(source)


def test_a_result_needs_no_temporary_folder_and_is_ordinary_netcdf(tmp_path, monkeypatch):
    dataset = xr.Dataset(
        {"speed": ("wind", [5.0, np.nan], {"units": "knot"}), "heel": ("wind", [9.0, 20.0])},
        {"wind": [6.0, 12.0], "sails": ("wind", ["flok", "şaşkın"])},
        {"title": "Özüm ışığı", "history": "plain", "notes": ""},
    )
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Çağrı" / "missing"))
    (tmp_path / "result.nc").write_bytes(to_netcdf(dataset))
    xr.testing.assert_identical(read_netcdf(Source.read(tmp_path / "result.nc")), dataset)
    with netCDF4.Dataset(tmp_path / "result.nc", "a") as file:
        assert list(file.variables) == list(dataset.variables)
        file.reviewed = "yes"
