"""What the hull report says first: how she floats, what kind of yacht she is, and what deserves a look."""

import numpy as np
import xarray as xr

from hullgen.design_figures import fleet_ratios
from meltemi.output.figures import quantity
from meltemi.output.page import Block, Verdict

# The customary bands of the displacement/length ratio, by their upper ends.
_WEIGHT = {
    100.0: "very light",
    200.0: "light",
    275.0: "of moderate weight",
    350.0: "heavy",
    np.inf: "very heavy",
}
# Our assumptions.
_LEVEL = 0.25  # degrees of trim
_SAME_CP = 0.02
_LEAST_GULET, _NEAR_THE_FLEET = 14.0, 1.3  # m overall; a factor on the ends of the fleet's ratios
FAIR = 0.2e-3  # RMS departure from a batten, over her length
OFFSHORE_SCREEN = 2.0


def conclusion(hull: xr.Dataset, roughness: float) -> list[Block]:
    """Return the opening words. `roughness` is her RMS departure from a batten, in metres."""
    trim, ratio = float(hull.trim), float(hull.displacement_length_ratio)
    attitude = (
        "level" if abs(trim) < _LEVEL else f"{abs(trim):.1f}° down by the {'bow' if trim > 0.0 else 'stern'}"
    )
    lcb = 100.0 * float((hull.lcb - hull.waterline_aft) / hull.lwl) - 50.0
    place = f"{abs(lcb):.1f} % of LWL {'forward' if lcb > 0.0 else 'aft'} of" if abs(lcb) >= 0.05 else "at"
    weight = next(words for most, words in _WEIGHT.items() if ratio < most)
    blocks: list[Block] = [
        f"At {quantity(hull.displacement)} she floats {attitude} on a waterline of {float(hull.lwl):.2f} m, and draws "
        f"{float(hull.draft):.2f} m. She is {weight} for her length (D/L {ratio:.0f}). GM is {float(hull.gm):.2f} m, "
        f"and LCB lies {place} mid-waterline. {_prismatic(hull)}"
    ]
    if roughness > FAIR * float(hull.loa):
        blocks.append(Verdict("Her lines are less smooth than those of a faired hull: see Fairness.", None))
    return blocks


def _prismatic(hull: xr.Dataset) -> str:
    own = f"Her canoe body's Cp, {float(hull.canoe_cp):.3f},"
    if "optimum_cp" not in hull:
        return f"{own} has no known optimum to be judged by at her design speed."
    excess = float(hull.canoe_cp - hull.optimum_cp)
    speed, best = f"{float(hull.design_speed):.1f} kn", f"{float(hull.optimum_cp):.3f}"
    if abs(excess) <= _SAME_CP:
        return f"{own} suits {speed}, where {best} is best."
    return f"{own} suits a {'higher' if excess > 0.0 else 'lower'} speed than {speed}, where {best} is best."


def is_like_a_gulet(hull: xr.Dataset) -> bool:
    """Say whether Turan's fleet and his estimates have anything to say of her."""
    fleet = fleet_ratios()
    alike = (
        fleet[name].min() / _NEAR_THE_FLEET <= float(hull[name]) <= fleet[name].max() * _NEAR_THE_FLEET
        for name in ("displacement_length_ratio", "length_beam_ratio")
    )
    return (
        "long_keel_area" in hull and "keel_area" not in hull and float(hull.loa) > _LEAST_GULET and all(alike)
    )
