"""Spectra in netCDF, as the wavespectra package, WAVEWATCH III, ERA5 and NDBC write them."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.netcdf import load
from meltemi.formats.waves.maps import locate, merged_versions, time_of
from meltemi.formats.waves.ndbc import buoy_spectra
from meltemi.formats.waves.place import Position
from meltemi.formats.waves.record import Spectra, band_edges, check_frequencies

if TYPE_CHECKING:
    import xarray as xr

_ERA5, _NDBC = "d2fd", "spectral_wave_density"
_SPECTRA = ("efth", _ERA5, _NDBC)
_FREQUENCY, _DIRECTION = ("freq", "frequency", "frequencyNumber"), ("dir", "direction", "directionNumber")
_NDBC_MOMENTS = ("mean_wave_dir", "principal_wave_dir", "wave_spectrum_r1", "wave_spectrum_r2")
# ERA5 numbers its bins from 1: Hz and their ratio, and the degrees of each direction, which waves go to.
_ERA5_FIRST, _ERA5_RATIO, _ERA5_SECTOR = 0.03453, 1.1, 15.0
_NEGATIVE_SHARE = 1e-3  # of the energy: more than rounding would leave


def has_spectra(dataset: "xr.Dataset") -> bool:
    return any(name in dataset for name in _SPECTRA)


def read_spectra(
    source: Source, dataset: "xr.Dataset", position: Position | None = None, site: int | str | None = None
) -> Spectra:
    """Return the spectra of an open file at one place.

    The attributes of `efth` say whether it counts by degree or radian, and whence or whither the waves go.
    Without them, `freq` and `dir` mean wavespectra's conventions; `frequency` and `direction`, WAVEWATCH's.
    """
    name, kind = source.name, next(each for each in _SPECTRA if each in dataset)
    along, around = (
        next((dim for dim in names if dim in dataset[kind].dims), None) for names in (_FREQUENCY, _DIRECTION)
    )
    if along not in dataset.coords:
        raise InputError(f"{name}: `{kind}` should lie over `freq` or `frequency`, with their values.")
    if "rad" in _units(dataset[along]):
        raise InputError(f"{name}: `{along}` is in {_units(dataset[along])}; it should be in Hz.")
    spectral = [dim for dim in (along, around) if dim]
    _numbers(name, dataset[kind].isel(dict.fromkeys(dataset[kind].dims, slice(0))))
    chosen, cell = locate(source, dataset, dataset[kind], position, site, spectral)
    here = dataset.isel(chosen)
    clock, order = time_of(source, here), np.argsort(_numbers(name, here[along]))

    def read(variable: str) -> FloatArray:
        values = merged_versions(load(here[variable], source))
        values = values if clock is None else values.broadcast_like(clock)
        values = values.transpose(*(clock.dims if clock is not None else (...,)), *spectral)
        return _numbers(name, values).reshape(-1, *values.shape[-len(spectral) :])[:, order]

    times = None if clock is None else clock.values.ravel().astype("datetime64[s]")
    frequency, density = _numbers(name, here[along])[order], read(kind)
    if kind == _ERA5 and frequency[0] >= 1.0:
        frequency = _ERA5_FIRST * _ERA5_RATIO ** (frequency - 1.0)
    check_frequencies(name, frequency)
    if around is None:
        moments = [read(each) for each in _NDBC_MOMENTS] if {*_NDBC_MOMENTS} <= {*here} else []
        moments = [np.where(each < 999.0, each, np.nan) for each in moments]
        density = _not_negative(name, np.where(density == 999.0, np.nan, density))
        return replace(buoy_spectra(name, times, frequency, density, moments), cell=cell)
    if kind == _ERA5:  # the logarithm of the density, which is missing where it is nil
        bins = _numbers(name, here[around])
        going_to = _ERA5_SECTOR * (bins - 0.5) if bins.max() <= 360.0 / _ERA5_SECTOR else bins
        directions, is_gap = (going_to + 180.0) % 360.0, np.isnan(density).all(axis=(1, 2), keepdims=True)
        density = np.where(is_gap, np.nan, np.nan_to_num(10.0**density)) * 2.0 * np.pi / bins.size
        return replace(_directional(name, times, frequency, density, directions), cell=cell)
    found, widths = _directions(name, here[kind], around)
    density = _not_negative(name, density * widths)
    if found is None:
        return replace(buoy_spectra(name, times, frequency, density[..., 0]), cell=cell)
    return replace(_directional(name, times, frequency, density, found), cell=cell)


def _directional(
    name: str, times: np.ndarray | None, frequency: FloatArray, density: FloatArray, directions: FloatArray
) -> Spectra:
    def mean_directions() -> FloatArray:
        by_direction = np.diff(band_edges(frequency)) @ density
        return np.angle(by_direction @ np.exp(1j * np.radians(directions)), deg=True) % 360.0

    return Spectra(
        name,
        times,
        frequency,
        density.sum(axis=2),
        lambda index: (density[index], directions),
        mean_directions,
    )


def _not_negative(name: str, density: FloatArray) -> FloatArray:
    if -np.nansum(density.clip(max=0.0)) > _NEGATIVE_SHARE * np.nansum(np.abs(density)):
        raise InputError(
            f"{name} has negative densities, down to {np.nanmin(density):.3g}; a spectrum cannot."
        )
    return density.clip(0.0)


def _units(variable: "xr.DataArray") -> str:
    return str(variable.attrs.get("units", "")).lower()


def _numbers(name: str, variable: "xr.DataArray") -> FloatArray:
    if variable.dtype.kind not in "fiu":
        raise InputError(f"{name}: `{variable.name}` should hold numbers.")
    return variable.values.astype(float)


def _directions(name: str, efth: "xr.DataArray", dim: str) -> tuple[FloatArray | None, FloatArray]:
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
