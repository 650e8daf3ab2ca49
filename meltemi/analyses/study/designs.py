"""A study's result as a list of designs, with the keys that vary under their labels."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from meltemi.output.labels import key_label, mid_sentence, with_unit


class Designs:
    """The designs by number, whether or not they lie on a grid."""

    def __init__(self, dataset: xr.Dataset, keys: Sequence[str]) -> None:
        self.dataset, self.keys = dataset.copy(), list(keys)
        self._columns: dict[str, np.ndarray] = {}
        dotted = [str(dataset[key].long_name) for key in keys]
        self.varies_hull = any(each.startswith("hull.") for each in dotted)
        labels = [key_label(each) for each in dotted]
        for key, whole, label in zip(keys, dotted, labels, strict=True):
            owner = whole.rpartition(".")[0].replace(".", " ")
            self.dataset[key].attrs["long_name"] = label if labels.count(label) == 1 else f"{label}, {owner}"

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._columns:
            status = self.dataset.status
            self._columns[name] = self.dataset[name].variable.set_dims(dict(status.sizes)).values.ravel()
        return self._columns[name]

    def take(self, numbers: np.ndarray) -> xr.Dataset:
        """Return some designs along one dimension, `design`."""
        status = self.dataset.status
        places = zip(status.dims, np.unravel_index(numbers, status.shape), strict=True)
        return self.dataset.drop_vars("design").isel(
            {dim: xr.Variable("design", place) for dim, place in places}
        )

    def label(self, key: str) -> str:
        return mid_sentence(self.dataset[key].long_name)

    def values(self, number: int, separator: str = ", ") -> str:
        return separator.join(
            f"{self.label(key)} {with_unit(f'{self[key][number]:.5g}', self.dataset[key].units)}"
            for key in self.keys
        )
