"""The regressions that stand in for a certificate's missing figures, against boats whose figures are known."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from meltemi.base.notes import Notes
from meltemi.model.certificate import rated_boat
from validation import SHARED
from validation.certificates import FLEETS, read_fleets
from validation.likely_band import without
from vpp.estimates.rated_boat import ESTIMATORS


def proportion_errors(shared: Path = SHARED) -> dict[str, list[float]]:
    """Return each estimate over the true figure, less one, for every sloop that gives it."""
    errors = defaultdict(list)
    for boat in read_fleets(shared, [name for name in FLEETS if not name.endswith(("two-masted", "gaff"))]):
        case, own, rig = (
            without(boat, "sailing_length", "wetted_area").case(),
            boat.certificate,
            boat.tables.get("rig", {}),
        )
        assert case.certificate is not None
        guess = rated_boat(case, case.certificate, Notes(), ESTIMATORS)
        pairs = {name: (getattr(guess, name), own.get(name)) for name in ("sailing_length", "wetted_area")}
        if {"main_luff", "boom_height", "foretriangle_height"} <= rig.keys():
            luff, height = rig["main_luff"], rig["foretriangle_height"]
            pairs |= {
                "P": (guess.main_luff, luff),
                "E, from P": (guess.main_foot(luff), rig.get("main_foot")),
                "I, from P": (guess.foretriangle_height(luff + rig["boom_height"]), height),
                "J, from I": (guess.foretriangle_base(height), rig.get("foretriangle_base")),
            }
        for name, (estimate, true) in pairs.items():
            if true and estimate:  # no wetted area is estimated for a long keel
                errors[name].append(estimate / true - 1.0)
    return errors


def main() -> None:
    print("Estimates: the mean absolute error of each, on the boats to which it was fitted")
    for name, error in proportion_errors().items():
        print(f"  {name}: {100.0 * np.abs(error).mean():.2f} % on {len(error)} certificates")
