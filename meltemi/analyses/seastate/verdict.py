"""What a sea is like aboard, in an owner's words."""

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.seastate.plots import sea_figures
from meltemi.analyses.seastate.words import (
    cabins_of,
    course_text,
    courses_text,
    figure_text,
    peak,
)
from meltemi.output.page import Verdict
from seakeeping.criteria import CRITERIA, MEASURES
from seakeeping.statistics import SeaStatus

_FEW_SLAMS = CRITERIA["stanag"]["slams"]  # an hour


def sea_verdict(sea: xr.Dataset) -> Verdict:
    used, status = sea["utilisation"].values, sea["status"].values
    within, judged = int((used <= 1.0).sum()), int(np.isfinite(used).sum())
    text = f"In “{sea['sea_name'].item()}” ({sea_figures(sea)}) "
    if not judged:
        text += "none of her courses can be judged."
    else:
        worst = peak(used)
        limit = sea.isel(limit=int(np.argmax(sea["limit_utilisation"].values[worst])))
        name, allowed = limit["limit_name"].item(), float(limit["limit_value"])
        finding = (
            f"{MEASURES[name].label} {course_text(sea, worst)}: {figure_text(name, used[worst] * allowed)}, "
            f"against a limit of {figure_text(name, allowed)}"
        )
        if within == judged:
            text += f"she is within the limits on every course judged. Nearest to its limit is {finding}."
        elif 0 < 2 * within < judged:
            text += f"she is within the limits only {courses_text(sea, used <= 1.0)}; avoid the rest. "
            text += f"The worst is {finding}."
        elif within:
            text += f"she is within the limits except {courses_text(sea, used > 1.0)}: avoid those. "
            text += f"The worst is {finding}."
        else:
            text += f"she is within the limits on no course, and easiest {course_text(sea, peak(-used))}. "
            text += f"The worst is {finding}."
        text += _guests(sea) + unjudged_slams(sea, sea["slams"].values[np.isfinite(used)])
    if (sea["hs"] > 0.999 * sea["steepest_hs"]).any():
        text += " This sea is too steep for the theory, so the figures are a rough guide only."
    if (surfing := status == SeaStatus.SURF_RIDING).any():
        text += f" Take care {courses_text(sea, surfing)}: she may surf."
    if (cannot := status == SeaStatus.CANNOT_SAIL).any():
        text += f" Not judged, since she cannot sail there: {courses_text(sea, cannot)}."
    if (failed := status == SeaStatus.FAILED).any():
        text += f" Not judged, since the calculation failed: {courses_text(sea, failed)}."
    clean = judged > 0 and within == judged and not surfing.any() and not failed.any() and not _is_awash(sea)
    return Verdict(text, True if clean else False if judged and not within else None)


def _is_awash(sea: xr.Dataset) -> bool:
    """Say whether she rolls as far as her openings, or when upright, as far as her deck edge."""
    inclined = (sea["roll_greatest"] + (abs(sea["heel"]) if "heel" in sea else 0.0)).max()
    angles = ["flooding_angle"] + ["deck_edge_angle"] * ("heel" not in sea)
    return any(inclined > sea[angle] for angle in angles if angle in sea)


def _guests(sea: xr.Dataset) -> str:
    """Return a sentence on the best cabin, which is the one with least seasickness over all her courses."""
    cabins = sea.isel(point=cabins_of(sea))
    if not cabins.sizes["point"]:
        return ""
    sick, felt = (
        cabins[name].values.reshape(-1, cabins.sizes["point"])
        for name in ("msi", "vertical_acceleration_rms")
    )
    order = np.lexsort([np.nanmean(felt, axis=0), np.nanmean(sick, axis=0).round(1)])
    best, worst = (cabins["point_name"].values[order[end]] for end in (0, -1))
    low, high = (extreme(sick[:, order[0]]) for extreme in (np.nanmin, np.nanmax))
    share = "under 1" if high < 1.0 else " to ".join(dict.fromkeys(f"{each:.0f}" for each in (low, high)))
    if order.size == 1:
        return f" In “{best}”, {share} % of guests are seasick within two hours."
    text = f" The best cabin is “{best}”, where {share} % of guests are seasick within two hours"
    most = np.nanmax(sick[:, order[-1]])
    return f"{text}; in “{worst}”, up to {most:.0f} %." if most >= 1.0 else f"{text}."


def unjudged_slams(dataset: xr.Dataset, slams: FloatArray) -> str:
    """Return a sentence on slamming, if she slams and no limit would say so."""
    most = np.nanmax(slams, initial=0.0)
    if most < _FEW_SLAMS or dataset["limit_name"].isin(["slams", "slamming_probability"]).any():
        return ""
    return f" Slamming is not judged: at worst she slams {most:.0f} times an hour, light knocks included."
