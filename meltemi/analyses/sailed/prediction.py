"""Her predicted polar, in the form in which the logs are set against it."""

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.errors import DesignError
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.wind import WindTable
from meltemi.formats.polar_table import PolarTable
from meltemi.sailing.polar import sailing_polar
from vpp.logbook.wind import Prediction
from vpp.rig import Rig

STRONGEST = 35.0  # kn: in more wind she is sailed to be safe, not to be fast (our assumption)
_SOLVED = WindTable(
    speeds=(2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 17.0, 20.0, 24.0, 29.0, STRONGEST),
    angles=tuple(map(float, (*range(25, 60, 5), *range(60, 181, 10)))),
)
_WINDS, _ANGLES = np.arange(2.0, STRONGEST + 0.1, 0.5), np.arange(25.0, 180.1, 1.0)


def predict(case: Case, yacht: Yacht, rig: Rig, compute: Compute = Compute()) -> Prediction:
    """Solve her polar over all that a log may hold, whatever grid the case asks for."""
    polar = sailing_polar(
        case.model_copy(update={"wind": _SOLVED}), yacht, Notes(), compute, rig=rig, band=False
    )
    table = PolarTable.from_dataset(polar)
    beat_angle = table.targets("beat", _WINDS)[0]
    if np.isnan(beat_angle).all():
        raise DesignError("She is not predicted to sail to windward in any wind. See `meltemi polar` first.")
    speed = table.speeds(_ANGLES, _WINDS)
    return Prediction(
        _WINDS * KNOT,
        np.radians(_ANGLES),
        np.where(speed > 0.0, speed * KNOT, np.nan),
        _everywhere(polar.heel),
        _everywhere(polar.leeway.where(polar.twa >= polar.beat_angle - 5.0)),  # it soars as she stops
        np.radians(beat_angle),
    )


def _everywhere(angles: xr.DataArray) -> FloatArray:
    """Interpolate to the fine grid, in radians. Where she cannot sail, the nearest value holds."""
    rows = {
        tws: np.interp(_ANGLES, angles.twa.values[np.isfinite(row)], row[np.isfinite(row)])
        for tws, row in zip(angles.tws.values, angles.values, strict=True)
        if np.isfinite(row).any()
    }
    columns = np.array(list(rows.values())).T
    return np.radians([np.interp(_WINDS, list(rows), column) for column in columns]).T
