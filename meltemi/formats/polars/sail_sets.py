"""The polar under each set of sails, for a router that chooses the sails itself."""

from typing import TYPE_CHECKING

from meltemi.base.errors import InputError
from meltemi.base.table import suggestion

if TYPE_CHECKING:
    import xarray as xr


def sail_sets(dataset: "xr.Dataset", file: str) -> list[str]:
    """Return the names of the sets under which she sails anywhere."""
    if "set_speed" not in dataset or set(dataset.set_speed.dims) != {"sails", "tws", "twa"}:
        raise InputError(f"{file} has no speeds for each sail set: give a polar.nc of `meltemi polar`.")
    is_used = (dataset.set_speed > 0.0).any(["tws", "twa"]).values
    return [str(name) for name in dataset.sails_name.values[is_used]]


def one_sail_set(dataset: "xr.Dataset", name: str, file: str) -> "xr.Dataset":
    """Return a result whose speeds are those under one set. Its targets are left to be found from them."""
    if name not in (names := sail_sets(dataset, file)):
        raise InputError(f"{file} has no sail set {name!r}. {suggestion(name, names)}", "sails")
    chosen = dataset.isel(sails=list(dataset.sails_name.values).index(name))
    renamed = {
        f"{side}set_{own}": f"{side}{whole}"
        for side in ("", "port_")
        for own, whole in (("speed", "boat_speed"), ("status", "status"))
        if f"{side}set_{own}" in dataset
    }
    return chosen[list(renamed)].rename(renamed)
