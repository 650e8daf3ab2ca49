"""At anchor: she lies to the wind, whichever way the waves come. And what would steady her."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from hullgen.yacht import Yacht
from meltemi.analyses.seastate.solving import Job, Result
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.model.sea import NamedSea
from seakeeping.criteria import Limits, utilisations
from seakeeping.irregular import SeaResponse
from seakeeping.roll_damping import Damper
from seakeeping.stabilisers import BilgeKeels, SteadyingSail
from seakeeping.transfer import ROLL

FITTINGS = ("as she is", "with bilge keels", "with a steadying sail")
_DIRECTIONS = 24  # of regular waves: at rest her motions change slowly with heading
_SWINGS = np.array([0.0, -1.0, -0.5, 0.5, 1.0])  # shares of her swing; head to wind comes first
# Our assumptions for what is not given: shares of her waterline's length, its beam, and its length squared.
_KEEL_LENGTH, _KEEL_HEIGHT, _SAIL_AREA, _SAIL_HEIGHT = 0.3, 0.04, 0.05, 0.3
_BREEZE = 12.0  # kn


def anchor_jobs(
    case: Case, at_rest: Job, seas: Sequence[NamedSea], notes: Notes
) -> tuple[list[Job], xr.Dataset]:
    """Return a job for each of `FITTINGS`, and their sizes."""
    swing = np.radians(case.seastate.anchor.swing) * _SWINGS
    plain = replace(
        at_rest,
        analysis=replace(at_rest.analysis, loads=False),
        headings=[np.pi - each.off_wind + swing for each in seas],
        directions=_DIRECTIONS,
        climate=(),
    )
    stabilisers, sizes = _stabilisers(case, at_rest.model.yacht, notes)
    sizes["anchor_heading"] = ("sea", [np.degrees(np.pi - each.off_wind) % 360.0 for each in seas])
    sizes["anchor_swing"] = case.seastate.anchor.swing
    return [plain, *(replace(plain, stabiliser=each) for each in stabilisers)], sizes


def _stabilisers(case: Case, yacht: Yacht, notes: Notes) -> tuple[list[Damper], xr.Dataset]:
    keys, length = case.seastate.anchor, yacht.hydrostatics.lwl
    usual = {
        "bilge_keel_length": (_KEEL_LENGTH * length, "three tenths of her waterline"),
        "bilge_keel_height": (_KEEL_HEIGHT * yacht.hydrostatics.bwl, "a twenty-fifth of her beam"),
        "sail_area": (_SAIL_AREA * length**2, "about a mizzen or a trysail"),
        "sail_height": (_SAIL_HEIGHT * length, "three tenths of her waterline"),
        "wind_speed": (_BREEZE, "a moderate breeze"),
    }
    size = {
        name: notes.given_or(getattr(keys, name), f"seastate.anchor.{name}", *usual[name]) for name in usual
    }
    lever = size["sail_height"] - yacht.above_water(yacht.mass.centre[0], yacht.mass.centre[2])
    stabilisers: list[Damper] = [
        BilgeKeels.fitted(yacht, size["bilge_keel_length"], size["bilge_keel_height"]),
        SteadyingSail(size["sail_area"], lever, KNOT * size["wind_speed"]),
    ]
    return stabilisers, xr.Dataset({f"anchor_{name}": value for name, value in size.items()})


def describe_anchor(results: Sequence[Result], limits: Limits) -> xr.Dataset:
    """Return her figures head to wind, and her worst as she swings, by (sea, fitting)."""
    statistics = SeaResponse.joined([each for result in results for each in result.responses]).statistics()

    def laid_out(values: np.ndarray) -> np.ndarray:
        values = np.where(statistics.failed.reshape(-1, *[1] * (values.ndim - 1)), np.nan, values)
        return values.reshape(len(results), -1, _SWINGS.size, *values.shape[1:]).swapaxes(0, 1)

    roll, greatest = (
        laid_out(np.degrees(each[:, ROLL]))
        for each in (statistics.rms("motion"), statistics.greatest("motion"))
    )
    dims = ("sea", "fitting")
    return xr.Dataset(
        {
            "anchor_roll_rms": (dims, roll[..., 0]),
            "anchor_roll_greatest": (dims, greatest[..., 0]),
            "anchor_roll_swinging": (dims, roll.max(axis=-1)),
            "anchor_msi": ((*dims, "point"), laid_out(statistics.sickness_incidence)[:, :, 0]),
            "anchor_limit_utilisation": (
                (*dims, "limit"),
                laid_out(utilisations(statistics, limits))[:, :, 0],
            ),
        },
        {"fitting": np.arange(len(FITTINGS), dtype=np.int32), "fitting_name": ("fitting", list(FITTINGS))},
    )
