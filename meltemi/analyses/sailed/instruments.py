"""What was found of her instruments, and what to set on them, in an owner's words."""

import math

import xarray as xr

from meltemi.analyses.sailed.cautions import SURE_LOG, SURE_VANE
from meltemi.case.sailed import SailedTable
from meltemi.output.page import Table

_LEAVE = "Leave it."
_WORTH_SETTING = {"log": 0.015, "vane": 1.0}  # a share, and degrees; our assumptions


def instrument_table(dataset: xr.Dataset, keys: SailedTable) -> Table:
    rows = [
        ("Speed log", *_log(dataset, keys.log_factor is not None)),
        ("Vane", *_vane(dataset, keys.vane_offset is not None)),
        ("Wind angle", *_upwash(dataset, keys.upwash is not None)),
        ("Wind speed", "The logs cannot check it, and it is taken as read.", "–"),
    ]
    return Table(["Instrument", "What the logs show", "What to set"], rows, text_columns=3)


def _log(dataset: xr.Dataset, given: bool) -> tuple[str, str]:
    factor, error = float(dataset.log_factor), float(dataset.log_factor_error)
    if given:
        return f"Not checked: its speeds are multiplied by {factor:.3f}, as given.", "–"
    if math.isnan(error):
        return "Not checked: that takes steady minutes with both log and GPS.", "–"
    wrong = 100.0 * (1.0 / factor - 1.0)
    reads = f"{abs(wrong):.1f} % {'high' if wrong > 0.0 else 'low'}"
    found = (
        f"It reads {reads} against GPS, give or take {max(200.0 * error / factor**2, 0.5):.1f} %, "
        f"after allowing for about {float(dataset.current):.1f} kn of current."
    )
    if error > SURE_LOG:
        return found, "Nothing yet. Log some runs up and down one line first."
    if abs(factor - 1.0) < max(2.0 * error, _WORTH_SETTING["log"]):
        return found, _LEAVE
    return found, f"Calibrate it so that what now reads 6.00 kn reads {6.0 * factor:.2f}: {factor:.3f} times."


def _vane(dataset: xr.Dataset, given: bool) -> tuple[str, str]:
    offset, error = float(dataset.vane_offset), float(dataset.vane_offset_error)
    side, other = ("starboard", "port") if offset > 0.0 else ("port", "starboard")
    if given:
        return f"Not checked: it is taken to read {abs(offset):.1f}° too far to {side}, as given.", "–"
    if math.isnan(error):
        return "Not checked: that takes a beat on both tacks.", "–"
    found = (
        f"It reads {abs(offset):.1f}° too far to {side}, give or take {max(2.0 * error, 0.5):.1f}°, "
        "if she is sailed alike on both tacks."
    )
    if error > SURE_VANE:
        return found, "Nothing yet. Log a longer beat first."
    if abs(offset) < max(2.0 * error, _WORTH_SETTING["vane"]):
        return found, _LEAVE
    return found, f"Change its offset by {-offset:+.0f}°, so that every wind shows further to {other}."


def _upwash(dataset: xr.Dataset, given: bool) -> tuple[str, str]:
    upwash = float(dataset.upwash)
    wrong, mend = ("wide", "narrow") if upwash > 0.0 else ("narrow", "widen")
    if given:
        return (
            f"Not checked: close-hauled, it is taken to read {abs(upwash):.1f}° too {wrong}, as given.",
            "–",
        )
    if math.isnan(dataset.upwash_error):
        return "Not checked: that takes three tacks with a GPS course and steady sailing on both sides.", "–"
    found = (
        f"In {int(dataset.tacks)} tacks she turned through {float(dataset.tacking_angle):.0f}° by GPS, and "
        f"{float(dataset.vane_tacking_angle):.0f}° by her vane with leeway."
    )
    if abs(upwash) < _WORTH_SETTING["vane"]:
        return f"{found} That is no clear difference.", _LEAVE
    return (
        f"{found} Close-hauled, the apparent wind reads {abs(upwash):.1f}° too {wrong} on both tacks.",
        f"If the instruments have a table for upwash, {mend} the apparent angle by {abs(upwash):.0f}° on a beat.",
    )
