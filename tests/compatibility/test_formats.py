"""Files written by the first release open whole, and today's results hold all that those did.

The files in `format-1/` were written from its `case.toml`. They are never made again.
"""

import tomllib
from functools import cache
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr
from compliance_checker.base import BaseCheck
from compliance_checker.cf import util as cf_util
from compliance_checker.suite import CheckSuite

import meltemi
from meltemi.analyses.compare.workflow import compare
from meltemi.base.catalogue import ANALYSES
from meltemi.formats import hulls, polars
from meltemi.formats.netcdf import read_result
from meltemi.output.dataset import notes_of
from meltemi.output.netcdf import to_netcdf

FOLDER = Path(__file__).with_name("format-1")


def source(name):
    return meltemi.Source.read(FOLDER / name, name)


def files_in(folder):
    return [f"{folder}/{path.name}" for path in sorted((FOLDER / folder).iterdir())]


@pytest.fixture(scope="module", params=[*ANALYSES, "seaway", "compare"])
def results(request, scheduler):
    """A result as it was written then, and the same one written now."""
    old = read_result(source(f"{request.param}.nc"))
    if request.param == "compare":
        return old, compare([polars.read_polar(source(name)) for name in ("polar.nc", "seaway.nc")])
    case = meltemi.Case.parse(tomllib.loads(old.attrs["case"]), source)
    compute = meltemi.Compute(scheduler=scheduler if request.param == "study" else None)
    return old, getattr(meltemi, old.attrs["command"])(case, compute)


def test_the_case_file_opens_with_every_key():
    written = tomllib.loads((FOLDER / "case.toml").read_text())
    assert meltemi.load_case(FOLDER / "case.toml").to_dict() == written


def test_a_result_still_has_every_variable_with_its_dimensions_units_and_flags(results):
    old, new = results
    assert notes_of(old).estimates or old.attrs["command"] == "compare"
    assert old.attrs.keys() <= new.attrs.keys()
    for name, variable in old.variables.items():
        assert (new[name].dims, new[name].attrs["units"]) == (variable.dims, variable.attrs["units"]), name
        if "flag_meanings" in variable.attrs:
            assert flags(variable).items() <= flags(new[name]).items(), name


def flags(variable):
    return dict(
        zip(
            np.atleast_1d(variable.attrs["flag_values"]), variable.attrs["flag_meanings"].split(), strict=True
        )
    )


@pytest.fixture(scope="module")
def cf_checker():
    suite = CheckSuite()
    suite.load_all_available_checkers()
    with pytest.MonkeyPatch.context() as patch:
        # The checker searches the whole file for these again at every variable, which takes most of its time.
        for name in ("get_auxiliary_coordinate_variables", "get_axis_variables", "get_time_variable"):
            patch.setattr(cf_util, name, cache(getattr(cf_util, name)))
        yield suite


def test_a_result_passes_the_cf_checker(results, cf_checker, tmp_path):
    path = tmp_path / "result.nc"
    path.write_bytes(to_netcdf(results[1]))
    with netCDF4.Dataset(path) as dataset:
        checks, crashes = cf_checker.run_all(dataset, ["cf:1.11"])["cf:1.11"]
    failed = [
        check for check in checks if check.weight >= BaseCheck.MEDIUM and check.value[0] < check.value[1]
    ]
    assert ([message for check in failed for message in check.msgs], crashes) == ([], {})


@pytest.mark.parametrize("name", [name for name in files_in("hulls") if not name.endswith(".3dm")])
def test_an_exported_hull_reads_with_her_volume(name):
    volume = float(xr.load_dataset(FOLDER / "hull.nc").hull_volume)
    case = meltemi.Case.parse({"hull": {"file": name}, "mass": {"displacement": 1025.0 * volume}}, source)
    afloat = meltemi.yacht_of(case).hydrostatics
    assert afloat.waterplane_area == pytest.approx(
        float(xr.load_dataset(FOLDER / "hull.nc").waterplane_area), rel=0.02
    )


def test_an_exported_surface_opens():
    import rhino3dm

    (name,) = [name for name in files_in("hulls") if name.endswith(".3dm")]
    assert len(rhino3dm.File3dm.Read(str(FOLDER / name)).Objects) > 0


@pytest.mark.parametrize("name", [name for name in files_in("polars") if not name.endswith((".pdf", ".png"))])
def test_an_exported_polar_reads_with_her_speeds(name):
    written = xr.load_dataset(FOLDER / "polar.nc").boat_speed.sel(twa=[90, 135])
    read = polars.read_polar(source(name)).speeds(written.twa.values, written.tws.values)
    assert read == pytest.approx(written.values, abs=0.006)


def test_there_is_a_file_of_every_format_that_is_written():
    assert {Path(name).name for name in files_in("hulls")} == {
        each.file_name for each in hulls.FORMATS.values()
    }
    assert {Path(name).stem for name in files_in("polars")} == set(polars.FORMATS)


def test_a_result_of_a_later_format_is_refused():
    later = read_result(source("polar.nc")).assign_attrs(format_version=2)
    with pytest.raises(meltemi.InputError, match="format 2"):
        read_result(meltemi.Source("polar.nc", to_netcdf(later)))
