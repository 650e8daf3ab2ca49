"""The comfort polar: what each point of a polar in a seaway is like aboard."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.seastate.dataset import limit_coordinates, point_coordinates
from meltemi.base.units import KNOT
from meltemi.model.sea import NamedSea
from meltemi.sailing.seaway import sails_of, wave_headings
from seakeeping.criteria import MEASURES, Limits, utilisations
from seakeeping.sail_damping import sail_damping
from seakeeping.statistics import Statistics
from seakeeping.under_sail import SailingTable

_WORST_ABOARD = {
    "roll_rms": "roll",
    "pitch_rms": "pitch",
    "acceleration_rms": "vertical_acceleration",
    "seasickness": "msi",
    "slams": "slams",
    "wettings": "wettings",
}


def comfort_polar(
    polar: xr.Dataset, table: SailingTable, seas: Sequence[NamedSea], limits: Limits, starboard: bool
) -> xr.Dataset:
    """Return the motions, the use of each limit and the speed to slow to, on one tack."""
    angles, filled = np.radians(polar["twa"].values), polar.fillna(0.0)
    speeds, heels = KNOT * filled["boat_speed"].values, np.radians(np.abs(filled["heel"].values))
    sails = sails_of(filled)
    dampings = sail_damping(table.models[0], sails)
    parts = []
    for sea in dict.fromkeys(seas):
        winds = np.array([each is sea for each in seas])
        in_sea = table.in_sea(*wave_headings(sea, angles, starboard))
        corrections = in_sea.corrections(speeds[winds], heels[winds], sails[winds])
        state = (speeds[winds], heels[winds], dampings[winds], corrections)
        parts.append(_figures(in_sea.statistics(*state), in_sea.comfortable_speed(*state, limits), limits))
    dataset = xr.Dataset(
        {
            name: (("tws", "twa", *members), np.concatenate([part[name][1] for part in parts]))
            for name, (members, _) in parts[0].items()
        },
        point_coordinates(table.analysis.points) | limit_coordinates(limits),
    )
    return dataset.drop_vars("computed").where((polar["status"] == 0) & dataset["computed"])


def _figures(
    statistics: Statistics, comfortable: FloatArray, limits: Limits
) -> dict[str, tuple[tuple[str, ...], np.ndarray]]:
    used = utilisations(statistics, limits)
    return {
        **{name: ((), MEASURES[measure].worst(statistics)) for name, measure in _WORST_ABOARD.items()},
        "point_acceleration_rms": (("point",), MEASURES["vertical_acceleration"].figure(statistics)),
        "point_seasickness": (("point",), statistics.sickness_incidence),
        "limit_utilisation": (("limit",), used),
        "utilisation": ((), used.max(axis=-1)),
        "comfort_speed": ((), comfortable / KNOT),
        "computed": ((), ~statistics.failed),
    }
