"""Warnings about a keel, or about the terms on which keels are compared."""

import numpy as np

from meltemi.analyses.keel.checks import LEVEL
from meltemi.analyses.keel.fitting import Fitted
from meltemi.case.root import Case
from meltemi.designs.record import Fields

# Our assumptions: outside these the formulas for lift and drag were not meant to be used.
_LEAST_ASPECT, _MOST_SWEEP, _THICKNESSES, _LEAST_SLENDERNESS = 1.0, 45.0, (0.06, 0.18), 3.0
_CLOSE_HAULED, _MOST_ON_RUDDERS = 60.0, 1.0 / 3.0  # degrees; of the side force


def limits_of_comparison(case: Case, trim: float) -> list[str]:
    texts = []
    if abs(trim) > LEVEL:
        texts.append(
            f"As she is she trims {abs(trim):.2f} degrees by the {'bow' if trim > 0.0 else 'stern'}. Every new keel "
            "is placed to float her level, so its place and its gain hold that change too. Check the x of G."
        )
    if case.sailing.coefficients == "published":
        texts.append(
            "The published coefficients leave out the induced drag between keel and rudder, which flatters a shoal "
            'keel. Compare keels with sailing.coefficients = "calibrated".'
        )
    elif case.sailing.rating_residuary is False or case.resistance.file:
        texts.append(
            "Her keel's wave resistance is Delft's bare regression, which makes a shoal keel faster on the run. "
            "Rated sister ships show no such gain."
        )
    return texts


def leaning_on_rudders(case: Case, polar: Fields) -> list[str]:
    """Without a yaw balance the rudders take whatever side force the keel does not, as no helmsman could let them."""
    names = list(polar["component_name"].values)
    if case.sailing.yaw_balance or "rudder_lift" not in names:
        return []
    close_hauled = polar["twa"].values <= _CLOSE_HAULED
    side = np.nan_to_num(polar["side_force"].values[..., close_hauled]).sum(axis=(1, 2))
    lift = sum(force for name, force in zip(names, side, strict=True) if name.endswith("_lift"))
    share = side[names.index("rudder_lift")] / lift if lift else 0.0
    text = (
        f"To windward her rudders carry {share:.0%} of the side force, which flatters so small a keel. "
        "Try it with sailing.yaw_balance = true."
    )
    return [text] if share > _MOST_ON_RUDDERS else []


def out_of_range(fitted: Fitted) -> list[str]:
    keel = fitted.refit.yacht.keel
    texts: list[str] = []
    if keel is None:
        return texts
    fin, bulb = keel.fin, keel.bulb
    if (aspect := 2.0 * fin.span / fin.mean_chord) < _LEAST_ASPECT:
        texts.append(
            f"The fin's effective aspect ratio is {aspect:.2f}; its lift formula needs {_LEAST_ASPECT:g} or more."
        )
    if np.degrees(fin.sweep) > _MOST_SWEEP:
        texts.append(
            f"The fin is swept more than {_MOST_SWEEP:g} degrees, past the range of its lift formula."
        )
    if not _THICKNESSES[0] <= fin.thickness_ratio <= _THICKNESSES[1]:
        texts.append(
            f"The fin is {fin.thickness_ratio:.1%} thick. Outside {_THICKNESSES[0]:.0%} to {_THICKNESSES[1]:.0%} it "
            "stalls or drags more than the model knows."
        )
    if bulb and bulb.length < _LEAST_SLENDERNESS * bulb.diameter:
        texts.append(
            f"The bulb is under {_LEAST_SLENDERNESS:g} diameters long, and its drag is underestimated."
        )
    if fitted.refit.body.centreboard:
        texts.append(
            "The centreboard is raised where that is faster, and is up for draft and GZ. The drag of its slot "
            "and the room for its case are not counted."
        )
    return texts
