"""`meltemi polar`: her speed at every wind speed and angle, in flat water or in a seaway."""

import xarray as xr

from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.model.unused import unused_keys
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import finish
from meltemi.sailing.polar import sailing_polar
from vpp.rig import Rig


def polar(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return the polar of a case: speed, heel, leeway, trim and every force, with the best beat and run.

    With `wind.sea` these are her figures in that sea, and flat water and her comfort stand beside them.
    """
    notes = Notes()
    full = prepare(case, notes)
    yacht = build_yacht(full, notes, sailing=True)
    notes.warn(*unused_keys(case, yacht, sailing=True))
    return finish(polar_of(full, yacht, notes, compute), "polar", case, notes)


def polar_of(
    case: Case,
    yacht: Yacht,
    notes: Notes,
    compute: Compute = Compute(),
    *,
    rig: Rig | None = None,
    band: bool | None = None,
) -> xr.Dataset:
    """Return the polar of a yacht that is already built, in the water that her prepared case chooses."""
    if case.wind.sea is None:
        return sailing_polar(case, yacht, notes, compute, rig=rig, band=band)
    # Imported here so that a flat-water polar does not wait for the strip theory to load.
    from meltemi.analyses.polar.seaway import seaway_polar
    from meltemi.model.sea import find_sea

    return seaway_polar(case, yacht, find_sea(case, case.wind.sea), notes, compute, rig=rig, band=band)
