"""The designs of a study."""

import re
import warnings

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.case.study import StudyTable


def sample(table: StudyTable) -> FloatArray:
    """Return a row for each design and a column for each key. On a grid, the last key runs fastest."""
    axes = [table.values_of(name) for name in table.vary]
    if table.sample == "grid":
        return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
    if table.sample == "list":
        return np.array(axes).T
    from scipy.stats import qmc

    # A count that is no power of two is a little less even, and no worse than that.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties of Sobol")
        points = qmc.Sobol(len(axes), rng=table.seed).random(table.design_count)
    return qmc.scale(points, [min(axis) for axis in axes], [max(axis) for axis in axes])


def coordinate_name(key: str) -> str:
    """Return a case key as CF would have a name: `keel.span` is `keel_span`."""
    return re.sub(r"\W+", "_", key, flags=re.ASCII)
