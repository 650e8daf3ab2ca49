"""`meltemi sailed`: her polar as she is really sailed, from her instrument logs."""

import math

import numpy as np
import xarray as xr

from meltemi.analyses.sailed.cautions import cautions, require_sailing
from meltemi.analyses.sailed.dataset import sailed_dataset
from meltemi.analyses.sailed.prediction import predict
from meltemi.analyses.sailed.times import excluded_minutes
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.limits import MEGABYTE
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.formats.logs.read import read_logs
from meltemi.model.rig import build_rig
from meltemi.model.unused import unused_keys
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish
from meltemi.sailing.polar import sailing_polar
from vpp.logbook.reduction import reduce_logs

_ABOVE_THE_MAST = 0.5  # m, for the sensor's wand (our assumption)


def sailed(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return her predicted polar scaled to her logs, what she measured, and the errors of her instruments."""
    keys = case.sailed
    if keys is None:
        raise InputError(
            'Name her instrument logs, as in files = ["race1.nmea"] under [sailed].', "sailed.files"
        )
    notes = Notes()
    full = prepare(case, notes)
    yacht = build_yacht(full, notes, sailing=True)
    rig = build_rig(full, yacht, notes)
    notes.warn(*unused_keys(case, yacht, sailing=True))
    if case.wind.sea is not None:
        notes.warn(
            "wind.sea is not used: her logs hold the seas that she met, and are set against flat water."
        )

    def report(done: int, total: int) -> None:
        compute.report("Reading the logs, MB", math.ceil(done / MEGABYTE), math.ceil(total / MEGABYTE))

    minutes, tallies = read_logs([case.source(name) for name in dict.fromkeys(keys.files)], keys, report)
    masthead = max(yacht.above_water(mast.x, mast.top) for mast in rig.masts) + _ABOVE_THE_MAST
    sailing = reduce_logs(
        minutes,
        predict(full, yacht, rig, compute),
        notes.given_or(keys.vane_height, "sailed.vane_height", masthead, "just above her masthead"),
        excluded=excluded_minutes(minutes.time, keys.exclude, notes),
        log_factor=keys.log_factor,
        offset=None if keys.vane_offset is None else float(np.radians(keys.vane_offset)),
        upwash=None if keys.upwash is None else float(np.radians(keys.upwash)),
    )
    require_sailing(minutes, sailing)
    polar = sailing_polar(full, yacht, notes, compute, rig=rig, band=False)
    dataset = sailed_dataset(polar, minutes, sailing, tallies)
    notes.warn(*cautions(dataset, keys, minutes, sailing, tallies))
    return finish(dataset, "sailed", case, notes)
