"""Spectra in netCDF, as the wavespectra package and WAVEWATCH III write them."""

from datetime import datetime

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.netcdf import read_netcdf
from meltemi.formats.waves.record import Record, band_edges, check_frequencies, choose_record

_NEGATIVE_SHARE = 1e-3  # of the energy: more than rounding would leave


def read_netcdf_spectrum(
    source: Source, time: datetime | None = None, site: int | str | None = None
) -> Record:
    """Return the spectrum at a site and time, or that site's highest.

    The file's attributes say whether it counts by degree or radian, and whence or whither the waves go.
    Without them, `freq` and `dir` mean wavespectra's conventions; `frequency` and `direction`, WAVEWATCH's.
    """
    name, dataset = source.name, read_netcdf(source)
    frequency_name = next((each for each in ("freq", "frequency") if each in dataset.coords), None)
    if "efth" not in dataset or frequency_name not in dataset["efth"].dims:
        found = ", ".join(map(str, dataset.variables))[:200]
        raise InputError(f"{name} should have a variable `efth` over `freq` or `frequency`; it has {found}.")
    efth = dataset["efth"].sortby(frequency_name)
    direction_name = next((each for each in ("dir", "direction") if each in efth.dims), None)
    efth = _at_site(name, efth, {"time", frequency_name, direction_name}, site)
    if "time" not in efth.dims:
        efth = efth.expand_dims("time")
    if "rad" in _units(efth[frequency_name]):
        raise InputError(
            f"{name}: `{frequency_name}` is in {_units(efth[frequency_name])}; it should be in Hz."
        )
    frequency = _numbers(name, efth[frequency_name])
    check_frequencies(name, frequency)
    directions = None
    if direction_name is None:
        density = _numbers(name, efth.transpose("time", frequency_name))[..., None]
    else:
        directions, widths = _directions(name, efth, direction_name)
        density = _numbers(name, efth.transpose("time", frequency_name, direction_name)) * widths
    times = efth["time"].values if efth["time"].dtype.kind == "M" else None
    index = choose_record(name, times, density.sum(axis=2) @ np.diff(band_edges(frequency)), time)
    if -density[index].clip(max=0.0).sum() > _NEGATIVE_SHARE * np.abs(density[index]).sum():
        raise InputError(f"{name} has negative densities, down to {density[index].min():.3g}; `efth` cannot.")
    moment = None if times is None else times[index]
    return Record(frequency, density[index].clip(0.0), directions, moment, density.shape[0])


def _units(variable: xr.DataArray) -> str:
    return str(variable.attrs.get("units", "")).lower()


def _numbers(name: str, variable: xr.DataArray) -> FloatArray:
    if variable.dtype.kind not in "fiu":
        raise InputError(f"{name}: `{variable.name}` should hold numbers.")
    return variable.values.astype(float)


def _at_site(
    name: str, efth: xr.DataArray, spectral: set[str | None], site: int | str | None
) -> xr.DataArray:
    """Drop every dimension but time, frequency and direction."""
    others = [dim for dim in efth.dims if dim not in spectral]
    places = [dim for dim in others if efth.sizes[dim] != 1]
    if len(places) > 1 or 0 in efth.shape:
        raise InputError(f"{name} is empty or a map of spectra, sized {dict(efth.sizes)}; cut out one place.")
    chosen = dict.fromkeys(others, 0)
    if places:
        labels = [str(label) for label in efth[places[0]].values.astype(str)]
        if str(site) not in labels:
            listed = ", ".join(labels[:12]) + (", ..." if len(labels) > 12 else "")
            raise InputError(f"{name} has {len(labels)} sites; set `site` to one of {listed}.", "site")
        chosen[places[0]] = labels.index(str(site))
    return efth.isel(chosen)


def _directions(name: str, efth: xr.DataArray, dim: str) -> tuple[FloatArray | None, FloatArray]:
    """Return the compass directions that the waves come from, and each one's width in the density's unit."""
    if dim not in efth.coords or "rad" in _units(efth[dim]):
        raise InputError(f"{name}: `{dim}` should give the directions in degrees.")
    wavewatch = dim == "direction"
    meaning = str(efth[dim].attrs.get("standard_name", ""))
    going_to = "to_direction" in meaning or (wavewatch and "from_direction" not in meaning)
    per_radian = "rad" in _units(efth) or (wavewatch and "deg" not in _units(efth))
    directions = (_numbers(name, efth[dim]) + 180.0 * going_to) % 360.0
    if directions.size == 1:  # wavespectra's way to store a spectrum without direction
        return None, np.ones(1)
    order = np.argsort(directions)
    gaps = np.diff(directions[order], append=directions[order[0]] + 360.0)
    if not np.isfinite(gaps).all():
        raise InputError(f"{name}: `{dim}` has missing values.")
    if gaps.max() > 2.0 * np.sort(gaps)[-2]:  # the file covers only a sector
        gaps[np.argmax(gaps)] = np.sort(gaps)[-2]
    widths = np.empty(directions.size)
    widths[order] = 0.5 * (gaps + np.roll(gaps, 1))
    return directions, np.radians(widths) if per_radian else widths
