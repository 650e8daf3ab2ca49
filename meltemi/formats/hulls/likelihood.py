"""Warnings for a hull that was read without fault but is unlikely to be the one meant."""

import numpy as np

from hullgen.hull import Hull
from hullgen.usual import LIKELY_LENGTH
from meltemi.formats.hulls.exported import half_breadths, height_range
from meltemi.formats.hulls.reading import LENGTHS, Reading

# Our assumptions: from a catboat to a rowing shell.
_LENGTH_OVER_BEAM = (1.9, 20.0)
_LENGTH_OVER_DEPTH = (1.5, 40.0)
_DRAFT_OVER_DEPTH = (0.1, 0.5)  # of a hull without a long keel
CLEARLY_BACKWARD = -0.2


def warn_if_unlikely(reading: Reading, hull: Hull) -> None:
    """Warn of a size, proportions or attitude that suggest wrong units, breadths or axes."""
    bottom, top = height_range(hull)
    depth = top - bottom
    if not reading.resized and not LIKELY_LENGTH[0] <= hull.loa <= LIKELY_LENGTH[1]:
        reading.warn(f"a length of {hull.loa:.4g} m is unlikely for a yacht; check hull.units.")
    slenderness = hull.loa / hull.beam
    if not _LENGTH_OVER_BEAM[0] <= slenderness <= _LENGTH_OVER_BEAM[1]:
        wide = _LENGTH_OVER_BEAM[0] / 2.0 < slenderness < _LENGTH_OVER_BEAM[0] and not reading.breadths
        advice = (
            'if these are full breadths, set hull.breadths = "full"'
            if wide
            else "check hull.units and the stations"
        )
        reading.warn(f"a beam of {hull.beam:.4g} m is unlikely on a length of {hull.loa:.4g} m; {advice}.")
    elif not _LENGTH_OVER_DEPTH[0] <= hull.loa / depth <= _LENGTH_OVER_DEPTH[1]:
        reading.warn(
            f"a depth of {depth:.4g} m is unlikely on a length of {hull.loa:.4g} m; "
            "check hull.units and the heights."
        )
    if not reading.forward and bow_evidence(hull) < CLEARLY_BACKWARD:
        reading.warn(
            "she was read with x forward, but her shape says that the bow is at the other end. "
            'Set hull.forward = "-x" if x or the stations run from the bow, or "+x" if they do not.'
        )
    widest = max(hull.sections, key=lambda section: section.y.max())
    low, high = np.nan_to_num(
        half_breadths(widest, widest.z.min() + np.ptp(widest.z) * np.array([0.15, 0.85]))
    )
    if not reading.up and low > 1.25 * high and low > 0.8 * widest.y.max():
        reading.warn('she is wider at the bottom than at the top. If she is upside down, set hull.up = "-z".')


def check_waterline(reading: Reading, hull: Hull, waterline: float) -> None:
    """Refuse a hull.waterline that misses her, and doubt one that may be in the file's unit."""
    bottom, top = height_range(hull)
    converted = waterline * LENGTHS[reading.length_unit or "m"]
    advice = ""
    if converted != waterline and bottom < converted < top:
        advice = (
            f" Lengths in a case, those of [mass] too, are metres whatever the file's unit: "
            f"{waterline:g} {reading.length_unit} is {converted:.4g} m."
        )
    if not bottom < waterline < top:
        raise reading.error(
            f"hull.waterline, z = {waterline:g} m, lies {'below her' if waterline <= bottom else 'above her deck'}"
            f": her lines run from z = {bottom:.4g} to {top:.4g} m.{advice}",
            "waterline",
        )
    share, converted_share = (np.array([waterline, converted]) - bottom) / (np.median(hull.sheer) - bottom)
    low, high = _DRAFT_OVER_DEPTH
    if advice and low < converted_share < high and not low < share < high:
        reading.warn(f"hull.waterline, z = {waterline:g} m, immerses {share:.0%} of her depth.{advice}")


def bow_evidence(hull: Hull) -> float:
    """Return how much the end at greater x looks like the bow: about 0.5 for a yacht, 0 if the ends are alike.

    A bow is narrower than a stern, and its sheer is higher.
    """
    places = hull.x[0] + hull.loa * np.array([[0.03, 0.1, 0.2], [0.97, 0.9, 0.8]])
    breadths = np.interp(places, hull.x, [section.y.max() for section in hull.sections]).mean(axis=1)
    sheer = np.interp(places, hull.x, hull.sheer).mean(axis=1)
    return float((2.0 * (breadths[0] - breadths[1]) + 2.0 * (sheer[1] - sheer[0])) / hull.beam)
