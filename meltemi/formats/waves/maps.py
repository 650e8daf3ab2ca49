"""Wave parameters in netCDF: ERA5, Copernicus Marine and any file with CF's names. One cell is read."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.netcdf import load
from meltemi.formats.waves.place import Cell, Position, choose_on_grid, choose_place
from meltemi.formats.waves.quantities import WIND, Quantity, quantity_of, rank, unit_size
from meltemi.formats.waves.record import Times
from meltemi.formats.waves.series import Fields

if TYPE_CHECKING:
    import xarray as xr

_SAMPLES = 12  # times at which a cell is tried for water, since ice comes and goes
_WIND_HEIGHT = 10.0  # m
_LATITUDE, _LONGITUDE = ("latitude", "lat", "nav_lat"), ("longitude", "lon", "long", "nav_lon")
_TIME = ("valid_time", "time")


def known_variables(dataset: "xr.Dataset") -> dict[Quantity, str]:
    """Return the name of the variable that holds each quantity."""
    found: dict[Quantity, str] = {}
    for name in sorted(map(str, dataset.data_vars), key=rank):
        quantity = quantity_of(name, str(dataset[name].attrs.get("standard_name", "")))
        if name == "tp" and dataset[name].attrs.get("units") == "m":
            continue  # ERA5's total precipitation
        if quantity and quantity.figure != "period" and dataset[name].dtype.kind in "fiu":
            found.setdefault(quantity, name)
    return found


def read_cell(
    source: Source, dataset: "xr.Dataset", position: Position | None, site: int | str | None
) -> tuple[Times | None, Fields, Cell | None]:
    """Return the times and the known variables of an open file, at the nearest cell that has values."""
    names = known_variables(dataset)
    main = next((name for (_, figure), name in names.items() if figure == "hs"), next(iter(names.values())))
    chosen, cell = locate(source, dataset, dataset[main], position, site)
    here = dataset.isel(chosen)
    clock = time_of(source, here)
    fields = {}
    for quantity, name in names.items():
        values = _along_time(source, here[name], clock, quantity)
        if values is not None:
            values = values * unit_size(
                quantity, str(here[name].attrs.get("units", "")), f"{source.name}: `{name}`"
            )
            going_to = "to_direction" in str(here[name].attrs.get("standard_name", ""))
            fields[quantity] = (values + 180.0) % 360.0 if going_to else values
    return None if clock is None else clock.values.ravel().astype("datetime64[s]"), fields, cell


def time_of(source: Source, dataset: "xr.Dataset") -> "xr.DataArray | None":
    """Return the variable that says for when the values hold."""
    named = [name for name in dataset.variables if str(name).lower() in _TIME]
    dated = [name for name, each in dataset.coords.items() if each.dtype.kind == "M"]
    name = next(iter(sorted(named, key=lambda name: _TIME.index(str(name).lower())) + dated), None)
    if name is not None and dataset[name].dtype.kind == "O":
        raise InputError(f"{source.name} counts time in a model's calendar; convert it to the standard one.")
    return load(dataset[name], source) if name is not None and dataset[name].dtype.kind == "M" else None


def locate(
    source: Source,
    dataset: "xr.Dataset",
    variable: "xr.DataArray",
    position: Position | None,
    site: int | str | None,
    own: Sequence[Hashable] = (),
) -> tuple[dict[Hashable, int], Cell | None]:
    """Return the indices of a place in a variable. `own` are dimensions that are neither time nor place."""
    clock = time_of(source, dataset)
    along = clock.dims if clock is not None else ("time",)
    others = [dim for dim in variable.dims if dim not in (*along, *own, "expver")]
    if 0 in variable.shape:
        raise InputError(f"{source.name} is empty, sized {dict(variable.sizes)}.")
    samples = {
        dim: np.unique(np.linspace(0, variable.sizes[dim] - 1, _SAMPLES).astype(int))
        for dim in along
        if dim in variable.dims
    }

    def is_sea(chosen: dict[Hashable, int]) -> bool:
        return bool(np.isfinite(load(variable.isel(chosen).isel(samples), source).values).any())

    axes = [_axis(source, dataset, names, along) for names in (_LATITUDE, _LONGITUDE)]
    north, east = axes
    chosen: dict[Hashable, int] = {}
    cell = None
    if north is None or east is None or not {*north.dims, *east.dims} <= {*others}:
        if position is not None and any(variable.sizes[dim] > 1 for dim in others):
            raise InputError(f"{source.name} gives no latitude and longitude; choose by `site`.", "site")
    elif north.dims != east.dims and north.ndim == east.ndim == 1:
        dims = (*north.dims, *east.dims)
        *indices, cell = choose_on_grid(
            source.name,
            position,
            north.values.astype(float),
            east.values.astype(float),
            lambda *indices: is_sea(dict(zip(dims, indices, strict=True))),
        )
        chosen = dict(zip(dims, indices, strict=True))
    elif position is not None or north.size * east.size == 1 or north.ndim > 1:
        north, east = north.broadcast_like(east), east.broadcast_like(north)
        shape, dims = north.shape, north.dims

        def at(index: int) -> dict[Hashable, int]:
            return dict(zip(dims, map(int, np.unravel_index(index, shape)), strict=True))

        flat = (each.transpose(*dims).values.ravel().astype(float) for each in (north, east))
        index, cell = choose_place(
            source.name, position, next(flat), next(flat), lambda index: is_sea(at(index))
        )
        chosen = at(index)
    return chosen | _site(source.name, variable, [dim for dim in others if dim not in chosen], site), cell


def _axis(
    source: Source, dataset: "xr.Dataset", names: Sequence[str], along: Sequence[Hashable]
) -> "xr.DataArray | None":
    for name, each in dataset.variables.items():
        if (
            str(name).lower() in names or each.attrs.get("standard_name") == names[0]
        ) and each.dtype.kind in "fiu":
            return load(dataset[name].isel({dim: 0 for dim in along if dim in each.dims}), source)
    return None


def _site(
    name: str, variable: "xr.DataArray", dims: list[Hashable], site: int | str | None
) -> dict[Hashable, int]:
    """Return the indices along dimensions that no position settles."""
    places = [dim for dim in dims if variable.sizes[dim] != 1]
    if len(places) > 1:
        raise InputError(
            f"{name} is a map without positions, sized {dict(variable.sizes)}; cut out one place."
        )
    chosen = dict.fromkeys(dims, 0)
    if places:
        labels = [str(label) for label in variable[places[0]].values.astype(str)]
        if str(site) not in labels:
            listed = ", ".join(labels[:12]) + (", ..." if len(labels) > 12 else "")
            raise InputError(
                f"{name} has {len(labels)} of `{places[0]}`; set `site` to one of {listed}.", "site"
            )
        chosen[places[0]] = labels.index(str(site))
    return chosen


def merged_versions(variable: "xr.DataArray") -> "xr.DataArray":
    """ERA5 once kept its last months, which are provisional, at another index of `expver`."""
    return (
        variable.reduce(np.fmax.reduce, "expver", keep_attrs=True) if "expver" in variable.dims else variable
    )


def _along_time(
    source: Source, variable: "xr.DataArray", clock: "xr.DataArray | None", quantity: Quantity
) -> np.ndarray | None:
    """Return a variable's values at the times of the clock, or None if it runs along something else."""
    along = clock.dims if clock is not None else ("time",)
    for dim in (dim for dim in variable.dims if dim not in (*along, "expver")):
        if quantity.part == WIND and "height" in str(dim) and dim in variable.coords:
            variable = variable.isel({dim: int(np.abs(variable[dim].values - _WIND_HEIGHT).argmin())})
        elif variable.sizes[dim] == 1:
            variable = variable.isel({dim: 0})
        else:
            return None
    variable = merged_versions(load(variable, source))
    if clock is not None:
        variable = variable.broadcast_like(clock).transpose(*clock.dims)
    return variable.values.ravel().astype(float)
