"""Özüm's (2009) two families in head seas: our trends beside those that he reports."""

import numpy as np
import xarray as xr

import meltemi
from hullgen.water import GRAVITY
from meltemi.analyses.study import plots as study
from meltemi.base import style
from meltemi.base.units import KNOT
from validation import CASES, PICTURES

LENGTH = 52.0  # m, of the parent
# Each key's range, and the sign that he reports for the change of heave and of pitch along it; 0 is "hardly any".
REPORTED = {
    "length_change": (0.1, +1, -1),
    "beam_draft_change": (0.25, -1, -1),
    "cp_change": (0.1, +1, None),
    "lcb_change": (0.035, +1, 0),
}
FAMILIES = {"ozum-dimensions": "dimensions", "ozum-form": "form"}
_LABELS = {
    "length_change": "Change of length, as a fraction",
    "beam_draft_change": "Change of B/T, as a fraction",
    "cp_change": "Change of Cp, as a fraction",
    "lcb_change": "Shift of LCB forward, over L",
}
_DISAGREEING = (("length_change", "heave"), ("cp_change", "heave"), ("lcb_change", "pitch"))
_VARIANTS = {
    "in the parent's wave": {"same_sea": True},
    "without transom terms": {"transom_terms": False},
    "by Lewis forms": {"method": "lewis"},
    "in a shorter wave": {"wavelength_ratios": [1.2]},
}


def trend(key: str, *, same_sea: bool = False, **keys: object) -> dict[str, float]:
    """Return the change in per cent from the low end of one key's range to the high end, with the others at zero.

    Each hull meets a wave twice her own length at Fn 0.5 or, with `same_sea`, the parent's wave at the parent's speed.
    `keys` are those of `[waves]`.
    """
    family = "ozum-dimensions" if key in ("length_change", "beam_draft_change") else "ozum-form"
    waves = {"waves.wavelength_ratios": [2.0]}
    if same_sea:
        waves = {
            "waves.wavelength_ratios": None,
            "waves.frequencies": [float(np.sqrt(np.pi * GRAVITY / LENGTH))],
        }
        waves |= {"waves.froude": None, "waves.speeds": [0.5 * float(np.sqrt(GRAVITY * LENGTH)) / KNOT]}
    waves |= {f"waves.{name}": value for name, value in keys.items()}
    case, reach = meltemi.load_case(CASES / f"{family}.toml", waves), REPORTED[key][0]
    low, high = (
        meltemi.rao(case.with_values({f"hull.transform.{key}": end})).squeeze() for end in (-reach, reach)
    )

    def change(measure) -> float:
        return 100.0 * float(measure(high) / measure(low) - 1.0)

    return {
        "heave": change(lambda each: each.heave_amplitude),
        "pitch": change(lambda each: each.pitch_amplitude),
        "pitch_over_slope": change(lambda each: each.pitch_amplitude / each.omega**2),
    }


def _draw(name: str, result: xr.Dataset) -> None:
    best = result.isel(result["rank"].argmin(...))
    figure = study.contours(
        result, list(result.status.dims), ["measure_heave", "measure_pitch"], best, star=True
    )
    across, up = (_LABELS[str(key).removeprefix("hull_transform_")] for key in result.status.dims)
    for axes, title in zip(figure.axes, ("Heave, m", "Pitch, deg"), strict=False):
        axes.set(xlabel=across, ylabel=up, title=f"{title} for each metre of wave")
    (PICTURES / f"ozum_{name}.png").write_bytes(style.figure_bytes(figure, dpi=80))


def main() -> None:
    trends = {key: trend(key) for key in REPORTED}
    print("Trends: of heave and pitch, per cent")
    for key, changes in trends.items():
        print(f"  {key}: {changes['heave']:+.2f}, {changes['pitch']:+.2f}")
    print(f"Pitch over the slope: {trends['length_change']['pitch_over_slope']:+.2f} % with length")
    print("Variants: heave with length, heave with Cp, and pitch with LCB, per cent")
    for name, keys in _VARIANTS.items():
        print(f"  {name}:", ", ".join(f"{trend(key, **keys)[motion]:+.2f}" for key, motion in _DISAGREEING))
    print("Families: hulls, those solved, and their least and greatest heave")
    for family, name in FAMILIES.items():
        result = meltemi.study(meltemi.load_case(CASES / f"{family}.toml"))
        heave, solved = result.measure_heave, int((result.status == 0).sum())
        print(
            f"  {family}: {result.status.size}, {solved}; {float(heave.min()):.3f} to {float(heave.max()):.3f}"
        )
        _draw(name, result)
