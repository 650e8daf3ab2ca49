"""Tables of single figures, labelled from the dataset's own descriptions."""

import math
from collections.abc import Sequence

import xarray as xr

from meltemi.output.labels import capital, with_unit
from meltemi.output.page import Table, number

_MOST_DECIMALS = {"m": 3, "degree": 1, "1": 3, "kg": 2}


def quantity(variable: xr.DataArray, *, unit: bool = True) -> str:
    """Return a scalar to four significant figures, or to what its unit deserves."""
    value, units = float(variable), variable.attrs["units"]
    magnitude = int(f"{value:e}".partition("e")[2] or 0)
    text = number(value, min(max(3 - magnitude, 0), _MOST_DECIMALS.get(units, 5)))
    return with_unit(text, units) if unit and text != number(math.nan) else text


def figure_table(dataset: xr.Dataset, names: Sequence[str], caption: str = "", columns: int = 1) -> Table:
    """List those of the named scalars that the dataset has, in one or more pairs of columns."""
    pairs = [[capital(dataset[name].long_name), quantity(dataset[name])] for name in names if name in dataset]
    height = -(-len(pairs) // columns)
    pairs += [["", ""]] * (height * columns - len(pairs))
    rows = [[cell for pair in pairs[row::height] for cell in pair] for row in range(height)]
    return Table(["Quantity", "Value"] * columns, rows, caption)
