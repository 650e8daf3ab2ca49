"""The polar in a seaway, with flat water, the other tack and comfort beside it."""

import numpy as np
import xarray as xr

from hullgen.yacht import Yacht
from meltemi.analyses.polar.comfort import comfort_polar
from meltemi.base.compute import Compute, one_blas_thread
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.sea import SeaTable
from meltemi.model.seastate import build_limits
from meltemi.output.dataset import variable_table
from meltemi.sailing.seaway import SeawayPolars, sail_in_sea, wave_headings
from seakeeping.encounter import SURFING_FROUDE
from seakeeping.events import surfing_speed
from vpp.rig import Rig

_BESIDE = ("boat_speed", "vmg", "heel", "status", "beat_angle", "beat_vmg", "run_angle", "run_vmg")


@one_blas_thread()
def seaway_polar(
    case: Case,
    yacht: Yacht,
    sea: SeaTable,
    notes: Notes,
    compute: Compute = Compute(),
    *,
    rig: Rig | None = None,
    band: bool | None = None,
) -> xr.Dataset:
    """Return the polar on starboard tack in a sea, with flat water, the other tack and comfort beside it."""
    polars = sail_in_sea(case, yacht, sea, notes, compute, comfort=case.seaway.comfort, rig=rig, band=band)
    tacks = {"": (polars.starboard, True)}
    if polars.port is not polars.starboard:
        tacks["port_"] = (polars.port, False)
    dataset = polars.starboard.copy()
    for prefix, (polar, starboard) in tacks.items():
        results = polar[list(_BESIDE)].assign(_sea_effects(polar, polars, yacht, starboard))
        if case.seaway.comfort and polars.table is not None:
            limits = build_limits(case, yacht, notes)
            results = results.merge(comfort_polar(polar, polars.table, polars.seas, limits, starboard))
        dataset = dataset.assign(_labelled(results, prefix, "on port tack"))
        if results["surf_riding"].any():
            notes.warn(
                f"On some courses downwind she may surf-ride: she makes over Froude number {SURFING_FROUDE:g} along "
                "waves of her own size (IMO MSC.1/Circ.1228). Her speed counts neither gain nor loss from them, and "
                "her motions are those that she has while none carries her."
            )
    dataset = dataset.assign(_labelled(polars.flat[list(_BESIDE)], "flat_", "in flat water"))
    dataset["hs"] = ("tws", [each.sea.hs for each in polars.seas])
    dataset["tp"] = ("tws", [each.sea.tp for each in polars.seas])
    dataset["wave_direction"] = np.degrees(polars.seas[0].off_wind)
    return dataset.assign_attrs(sea=sea.name, added_resistance_method=case.seaway.method)


def _sea_effects(
    polar: xr.Dataset, polars: SeawayPolars, yacht: Yacht, starboard: bool
) -> dict[str, xr.DataArray]:
    angles, speeds = np.radians(polar["twa"].values), KNOT * polar["boat_speed"].values
    surfing = []
    for named, speed in zip(polars.seas, speeds, strict=True):
        sea, headings = wave_headings(named, angles, starboard)
        surfing.append(speed > surfing_speed(sea, headings, yacht.hydrostatics.lwl))
    waves = polar["drag"].isel(component=list(polar["component_name"].values).index("waves"), drop=True)
    return {
        "added_resistance": waves,
        "speed_loss": polars.flat["boat_speed"] - polar["boat_speed"],
        "surf_riding": xr.DataArray(np.array(surfing, dtype=np.int8), dims=("tws", "twa")),
    }


def _labelled(results: xr.Dataset, prefix: str, where: str) -> dict[str, xr.DataArray]:
    """Return variables under a prefix, described as their namesakes are."""
    if not prefix:
        return {str(name): each for name, each in results.data_vars.items()}
    table = variable_table("polar")
    return {
        f"{prefix}{name}": each.assign_attrs(
            units=table[str(name)]["units"], long_name=f"{table[str(name)]['long_name']}, {where}"
        )
        for name, each in results.data_vars.items()
    }
