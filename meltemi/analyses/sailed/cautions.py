"""What her logs cannot tell, or tell only doubtfully. The thresholds are our assumptions."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from meltemi.analyses.sailed.prediction import STRONGEST
from meltemi.base.errors import InputError
from meltemi.base.units import KNOT
from meltemi.case.sailed import SailedTable
from meltemi.formats.logs.rows import Tally
from vpp.logbook.factors import FEWEST, POINTS_OF_SAIL
from vpp.logbook.minutes import Minutes
from vpp.logbook.reduction import LEAST_WIND, Sailing, Use

USES = {
    Use.KEPT: "steady under sail",
    Use.EXCLUDED: "in the excluded times",
    Use.NO_READINGS: "without wind or speed",
    Use.STOPPED: "in harbour or stopped",
    Use.UNSTEADY: "turning or changing speed",
    Use.MOTORING: "under engine or head to wind",
    Use.WIND_OUT_OF_RANGE: f"in less than {LEAST_WIND / KNOT:.0f} or more than {STRONGEST:.0f} kn of wind",
    Use.SLOW: "far below her usual speed",
}
SURE_LOG = 0.025  # the standard errors up to which a correction is advised
SURE_VANE = 1.0  # deg
FEW_MINUTES = 30  # on a point of sail
_LIKELY_LOG = (0.75, 1.33)
_LIKELY_FACTOR = (0.6, 1.12)
_MANY_DAMAGED = 0.01  # of a file's lines
_LISTED = 6  # warnings about single files
_UNITS = "check the units, which sailed.wind_unit and sailed.speed_unit set for a table"


def require_sailing(minutes: Minutes, sailing: Sailing) -> None:
    """Refuse logs from which no polar can be made, and say why."""
    if np.isnan(sailing.speed).all():
        cause = "no boat speed, by log or by GPS"
    elif np.isnan(minutes.wind_speed).all():
        cause = "no wind. They need its angle from the bow and its speed, apparent or true"
    elif not (sailing.use == Use.KEPT).any():
        counts = np.bincount(sailing.use, minlength=len(Use))
        parts = ", ".join(f"{counts[use]:,} {text}" for use, text in USES.items() if counts[use])
        cause = f"no steady minute under sail. Their minutes are: {parts}"
    else:
        return
    raise InputError(f"The logs have {cause}.", "sailed.files")


def cautions(
    dataset: xr.Dataset, keys: SailedTable, minutes: Minutes, sailing: Sailing, tallies: Sequence[Tally]
) -> list[str]:
    of_files = list(dict.fromkeys(_of_files(tallies)))
    if len(of_files) > _LISTED:
        of_files[_LISTED - 1 :] = [
            f"There are {len(of_files) - _LISTED + 1} more such warnings about the logs."
        ]
    return [*_of_the_fit(dataset, minutes, sailing), *_of_instruments(dataset, keys, sailing), *of_files]


def _of_files(tallies: Sequence[Tally]) -> Iterator[str]:
    for each in tallies:
        yield from each.warnings
        if each.damaged > _MANY_DAMAGED * each.lines:
            yield (
                f"{each.name}: {each.damaged:,} of its {each.lines:,} lines are damaged and were passed over. "
                f"The first is line {each.first_damaged}."
            )


def _of_instruments(dataset: xr.Dataset, keys: SailedTable, sailing: Sailing) -> Iterator[str]:
    kept = sailing.use == Use.KEPT
    factor, error = float(dataset.log_factor), float(dataset.log_factor_error)
    if (by_gps := int(sailing.by_gps[kept].sum())) > 0.1 * kept.sum():
        yield (
            f"For {by_gps:,} of her {kept.sum():,} minutes her speed log gave nothing, so her GPS speed is "
            "used. Any current is then part of her speed."
        )
    if keys.log_factor is None and by_gps < kept.sum():
        if np.isnan(error):
            yield (
                "Her speed log could not be checked, for want of minutes with a GPS speed and course. Some read up "
                "to 16 % wrong, and all her speeds here share any such error."
            )
        elif error > SURE_LOG:
            yield (
                "Her speed log's error cannot be told well from current, so all her speeds here may be "
                f"{200 * error:.0f} % out. Runs up and down one line would settle it."
            )
        if not _LIKELY_LOG[0] < factor < _LIKELY_LOG[1]:
            yield f"Her true speed is {factor:.2f} times her log's, which is more than logs usually err: {_UNITS}."
    if keys.vane_offset is None and not sailing.offset.samples:
        yield "Her vane could not be checked, because the logs do not show her close-hauled on both tacks."
    elif dataset.vane_offset_error > SURE_VANE:
        yield (
            "Her vane's offset is doubtful: it changes from day to day, or she was not long close-hauled on both "
            "tacks. It matters little where she sailed both tacks alike."
        )


def _of_the_fit(dataset: xr.Dataset, minutes: Minutes, sailing: Sailing) -> Iterator[str]:
    counts = dataset.day_minutes.sum("day").values
    for point, count in zip(POINTS_OF_SAIL, counts, strict=True):
        if count == 0:
            yield f"The logs have no steady {point}, so her speeds there follow the other points of sail."
        elif count < FEW_MINUTES:
            yield f"Her speeds on a {point} rest on only {count} minute{'s' * int(count != 1)}."
    if np.isnan(dataset.left_out_error):
        yield (
            f"The fit could not be tested: that takes two days, each with {FEWEST} minutes on a point of sail. One "
            "day often differs from the next by 5 to 8 %."
        )
    if dataset.factor.min() < _LIKELY_FACTOR[0] or dataset.factor.max() > _LIKELY_FACTOR[1]:
        yield (
            "Her speeds are further from the prediction than sea, sails and crew usually explain. Make sure that the "
            f"logs are hers and free of motoring, and {_UNITS}."
        )
    if (sailing.use == Use.MOTORING).sum() > counts.sum():
        yield (
            "More of her steady minutes look like motoring than like sailing. If she was under sail, the prediction "
            f"is far too slow or the wind reads wrong: {_UNITS}."
        )
    if (outside := counts.sum() - int(dataset.minutes.sum())) > 0.2 * counts.sum():
        yield (
            f"{outside:,} of her minutes lie off the winds and angles of [wind]. They count in the fit, but not in "
            "the measured speeds."
        )
    if minutes.time.size > 1 and np.median(np.diff(minutes.time)) > 2:
        yield "The logs have a reading only every few minutes, so it is not known which were steady."
