"""The answer of the stability report, from her worst loading condition, and what it rests on."""

import numpy as np
import xarray as xr

from hullgen.wind_heel import LEAST_RANGE, SMALL_VESSEL
from meltemi.case.root import Case
from meltemi.output.dataset import notes_of
from meltemi.output.labels import mid_sentence
from meltemi.output.page import Verdict, number

USUAL_VANISHING = 120.0  # degrees: what is commonly asked of a small yacht offshore

_RULES = {"uk": "the UK stability criteria for commercial sailing vessels", "imo": "the IMO general criteria"}


def worst(values: xr.DataArray | np.ndarray) -> int:
    """Return the condition in which a figure is least, or is missing."""
    return int(np.argmin(np.asarray(values)))


def vanishing_angles(dataset: xr.Dataset) -> np.ndarray:
    """Return one for each condition. A result of release 1.0 holds those of a canted keel apart."""
    angles = dataset.condition_vanishing_angle.values.copy()
    angles[0] = np.min([dataset[name] for name in dataset if str(name).startswith("vanishing_angle")])
    return angles


def is_watertight(dataset: xr.Dataset) -> bool:
    return any(each.key == "stability.flooding_angle" for each in notes_of(dataset).estimates)


def criteria(dataset: xr.Dataset, rule: str) -> list[xr.DataArray]:
    return [
        variable
        for name, variable in dataset.data_vars.items()
        if str(name).startswith(f"{rule}_") and "required_minimum" in variable.attrs
    ]


def stability_verdict(dataset: xr.Dataset) -> Verdict:
    angles, names = vanishing_angles(dataset), dataset.condition_name.values
    index = worst(angles)
    least, lolling = angles[index], names[dataset.imo_gm.values <= 0.0]
    where = f"In her worst condition, '{names[index]}', she" if names.size > 1 else "She"
    if lolling.size:
        text = f"She will not float upright in the condition '{lolling[0]}'."
    elif np.isnan(least):
        text = f"Her vanishing angle was not found in the condition '{names[index]}'."
    else:
        text = f"{where} rights herself from {'any angle' if least > 179.9 else f'up to {least:.0f}°'}."
        if (floods := float(dataset.get("worst_flooding_angle", np.nan))) < least:
            wettest = worst(dataset.condition_flooding_angle)
            other = "" if wettest == index else f" in '{names[wettest]}'"
            text += f" Water comes in from {floods:.0f}°{other}."

    failures = {rule: _failures(dataset, rule) for rule in _RULES if f"{rule}_passed" in dataset}
    for rule, failed in failures.items():
        text += f" She falls short of {_RULES[rule]}: {_listed(failed, names)}." if failed else ""
    if met := [_RULES[rule] for rule, failed in failures.items() if not failed]:
        every = " in every condition" if names.size > 1 else ""
        text += f" By our estimate she meets {' and '.join(met)}{every}."
    doubts = _doubts(dataset, least, bool(failures.get("uk")))
    text += "".join(f" {doubt}" for doubt in doubts)

    # A range over 90 degrees is asked only of small commercial vessels, and by a table that we have not read.
    failed = [each for listed in failures.values() for each in listed]
    if any(each.name != "uk_range" or not each.values.min() >= np.degrees(LEAST_RANGE) for each in failed):
        return Verdict(text, False)
    return Verdict(text, None if failed or doubts or np.isnan(least) else True)


def _failures(dataset: xr.Dataset, rule: str) -> list[xr.DataArray]:
    return [each for each in criteria(dataset, rule) if not (each >= each.required_minimum).all()]


def _listed(failed: list[xr.DataArray], names: np.ndarray) -> str:
    first, index = failed[0], worst(failed[0])
    value, least = float(first[index]), first.required_minimum
    decimals, unit = (0, "°") if first.units == "degree" else (3, f" {first.units}")
    decimals += number(value, decimals) == number(least, decimals)
    label = mid_sentence(first.long_name)
    text = f"she has no {label}" if np.isnan(value) else f"her {label} is {number(value, decimals)}{unit}"
    text += f" in '{names[index]}'" if names.size > 1 else ""
    more = f", and she fails {len(failed) - 1} more" if len(failed) > 1 else ""
    return f"{text}, where {number(least, decimals)}{unit} is asked{more}"


def _doubts(dataset: xr.Dataset, vanishing: float, fails_codes: bool) -> list[str]:
    doubts, is_small = [], float(dataset.get("loa", np.nan)) < SMALL_VESSEL
    if is_small and np.round(vanishing) < USUAL_VANISHING and not fails_codes:
        doubts.append(f"Her range is under the {USUAL_VANISHING:g}° that is usual offshore.")
    if is_watertight(dataset):
        doubts.append("She was taken as watertight, as no opening was given.")
    if any(each.key == "mass.vcg" for each in notes_of(dataset).estimates):
        doubts.append("The height of G is a guess.")
    return doubts


def key_figures(dataset: xr.Dataset, case: Case) -> list[str]:
    """Return a paragraph on her figures under sail; none for a result of release 1.0."""
    if "worst_steady_heel" not in dataset:
        return []
    heel, stix, orc = (float(dataset[f"worst_{name}"]) for name in ("steady_heel", "stix", "orc_index"))
    text = "She has no heel at which she is safe from a gust."
    if np.isfinite(heel):
        text = f"To be safe from a gust she should sail at no more than {np.floor(heel + 0.05):.0f}° of heel"
        wind = float(dataset.steady_heel_wind.min()) if "steady_heel_wind" in dataset else np.nan
        text += f", which full sail can give in {wind:.0f} kn of apparent wind." if np.isfinite(wind) else "."
    if "stix_flooding_at_90" in dataset:
        less = float(dataset.stix_flooding_at_90.min())
        text += f" STIX is {stix:.0f} if watertight, and {less:.0f} if she floods at 90°."
    elif np.isfinite(stix):
        text += f" STIX is {stix:.0f}."
    text += f" ORC's stability index is {orc:.0f}." if np.isfinite(orc) else ""
    if case.certificate and case.certificate.stability_index:
        text += f" Her certificate's, measured without crew, is {case.certificate.stability_index:g}."
    each = " Each is the least of any loading condition." if dataset.sizes["condition"] > 1 else ""
    return [
        f"{text}{each} These are estimates after the rules, and award no category or certificate. All of them rest "
        "on the height of G, which only an inclining test can confirm."
    ]
