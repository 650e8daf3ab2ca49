"""What a sea is like aboard, in an owner's words."""

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.seastate.plots import pace_label, pace_of, sea_figures
from meltemi.output.page import Verdict
from seakeeping.criteria import CRITERIA, MEASURES
from seakeeping.statistics import SeaStatus

_SECTORS = ("from astern", "on the quarter", "on the beam", "on the bow", "from ahead")
_FEW_SLAMS = CRITERIA["stanag"]["slams"]  # an hour


def sea_verdict(sea: xr.Dataset) -> Verdict:
    used, status = judged_use(sea), sea["status"].values
    within, judged = int((used <= 1.0).sum()), int(np.isfinite(used).sum())
    text = f"In “{sea['sea_name'].item()}” ({sea_figures(sea)}) "
    if not judged:
        text += "none of her courses can be judged."
    else:
        worst = peak(used)
        limit = sea.isel(limit=int(np.argmax(sea["limit_utilisation"].values[worst])))
        name, allowed = limit["limit_name"].item(), float(limit["limit_value"])
        finding = (
            f"{MEASURES[name].label} {_course(sea, worst)}: {figure_text(name, used[worst] * allowed)}, "
            f"against a limit of {figure_text(name, allowed)}"
        )
        if within == judged:
            text += f"she is within the limits on every course judged. Nearest to its limit is {finding}."
        else:
            share = f"on {within} of {judged} courses" if within else "on no course"
            text += f"she is within the limits {share}. The worst is {finding}. "
            text += f"She is easiest {_course(sea, peak(-used))}."
        if (lowest := np.nanmin(sea["limiting_hs"].values[np.isfinite(used)])) > 0.0:
            text += f" Every course is within the limits in such waves up to {lowest:.2f} m."
        text += unjudged_slams(sea, sea["slams"].values[np.isfinite(used)])
    if (sea["hs"] > 0.999 * sea["steepest_hs"]).any():
        text += " This sea is too steep for the theory, so the figures are a rough guide only."
    if surfing := int((status == SeaStatus.SURF_RIDING).sum()):
        text += f" Running before the waves she may surf, so {surfing} of the courses cannot be judged."
    if failed := int((status == SeaStatus.FAILED).sum()):
        text += f" The calculation failed on {failed} courses."
    clean = judged > 0 and within == judged and not surfing and not failed
    return Verdict(text, True if clean else False if judged and not within else None)


def operability_verdict(dataset: xr.Dataset) -> Verdict:
    shares = dataset["operability"].values
    best, worst = peak(shares), peak(-shares)
    text = (
        f"Over the seas of the scatter table she is within all limits {np.nanmean(shares):.0f} % of the time, on the "
        f"average of her courses: {shares[best]:.0f} % {_course(dataset, best)}, and {shares[worst]:.0f} % "
        f"{_course(dataset, worst)}."
    )
    return Verdict(text, None)


def unjudged_slams(dataset: xr.Dataset, slams: FloatArray) -> str:
    """Return a sentence on slamming, if she slams and no limit would say so."""
    most = np.nanmax(slams, initial=0.0)
    if most < _FEW_SLAMS or dataset["limit_name"].isin(["slams", "slamming_probability"]).any():
        return ""
    return f" Slamming is not judged: at worst she slams {most:.0f} times an hour, light knocks included."


def figure_text(name: str, value: float) -> str:
    """Return the value of a limited measure with its unit."""
    unit = MEASURES[name].unit
    if unit == "of waves":
        return f"{100.0 * value:.1f} % of waves"
    if unit == "g":
        return f"{value:.3f} g"
    return f"{value:.1f}°" if unit == "deg" else f"{value:.{0 if value >= 10.0 else 1}f} {unit}"


def judged_use(sea: xr.Dataset) -> FloatArray:
    """Return the use of the limits, NaN where the figures are missing or void."""
    return sea["utilisation"].where(sea["status"] < SeaStatus.SURF_RIDING).values


def peak(values: FloatArray) -> tuple[int, ...]:
    """Return the indices of the greatest value."""
    return tuple(map(int, np.unravel_index(np.nanargmax(values), values.shape)))


def _course(sea: xr.Dataset, place: tuple[int, ...]) -> str:
    pace, heading = pace_of(sea), float(sea["heading"][place[1]])
    word = "in" if pace == "tws" else "at"
    return (
        f"{word} {pace_label(sea, float(sea[pace][place[0]]))} with the waves {_from(heading)} ({heading:g}°)"
    )


def _from(heading: float) -> str:
    """Return where the waves come from, in a sailor's words."""
    return _SECTORS[round(abs((heading + 180.0) % 360.0 - 180.0) / 45.0)]
