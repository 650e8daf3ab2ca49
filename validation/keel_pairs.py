"""What draft is worth in `meltemi keel`, against 85 pairs of rated sister ships with deep and shoal keels."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from hullgen.arrays import FloatArray
from meltemi import yacht_of
from meltemi.analyses.keel.workflow import keel_case, try_keel
from meltemi.base.compute import Compute
from meltemi.case.load import load_case
from meltemi.case.root import Case
from validation import CASES, SHARED
from validation.certificates import read_fleet, read_rows
from validation.fleet import compute_from_arguments, spread

# The powers of the draft that 114 such pairs give, in ORC's ratings: time round the course, beat VMG and run VMG.
RATED = np.array([-0.091, 0.16, 0.0])
_TERMS = {"wind.speeds": [8.0, 12.0, 16.0], "wind.angles": [90.0], "redesign": {"winds": [8.0, 12.0, 16.0]}}


def read_pairs(shared: Path = SHARED) -> list[tuple[Case, float]]:
    """Return each deep boat's case, and her shoal sister's draft."""
    boats = {boat.row["id"]: boat for boat in read_fleet(shared, "orc-special/keel-pairs")}
    rows = read_rows(shared / "reference/orc-special/keel-pairs/pairs.csv")
    return [(boats[row["deep_id"]].case(), boats[row["shoal_id"]].certificate["draft"]) for row in rows]


def cut_down(pair: tuple[Case, float], keep_area: bool = True, keep_volume: bool = False) -> FloatArray:
    """Return the logarithm of the change in draft, in time round the course, and in both VMGs in 12 kn.

    A fin that keeps its area and its section grows thicker. With `keep_volume` it does not.
    """
    case, changes = pair[0].with_values(_TERMS), {"draft": pair[1], "keep_area": keep_area}
    if keep_volume:
        old, new = (yacht_of(each).keel for each in (case, keel_case(case, changes)))
        assert old
        assert new
        changes["thickness"] = old.fin.thickness_ratio * new.fin.span / old.fin.span
    keels = try_keel(case, changes).sel(tws=12.0)
    depth = keels.keel_span - keels.keel_span[0]  # her rudder may be deeper than the new keel
    figures = np.log([keels.draft[0] + depth, keels.seconds_a_mile, keels.beat_vmg, keels.run_vmg])
    return np.asarray(figures[:, 1] - figures[:, 0])


def elasticities(changes: Sequence[FloatArray]) -> FloatArray:
    """Return the powers of the draft that fit these changes best, in the order of `RATED`."""
    draft, *others = np.transpose(changes)
    return np.array(others) @ draft / (draft @ draft)


def of_the_yd41(keep_area: bool = True) -> FloatArray:
    return elasticities([cut_down((load_case(CASES / "yd41-shoal.toml"), 1.85), keep_area)])


def main(compute: Compute = Compute()) -> None:
    rows = {
        "Sister ships, area held": elasticities(spread(cut_down, read_pairs(), compute)),
        "Sister ships, area and volume held": elasticities(
            spread(partial(cut_down, keep_volume=True), read_pairs(), compute)
        ),
        "YD-41 at 1.85 m, area held": of_the_yd41(),
        "YD-41 at 1.85 m, cut down": of_the_yd41(keep_area=False),
    }
    print(f"Powers of the draft: time round the course, beat VMG and run VMG. ORC's are {RATED}")
    for name, powers in rows.items():
        print(f"  {name}:", "  ".join(f"{power:+.4f}" for power in powers))


if __name__ == "__main__":
    main(compute_from_arguments(argparse.ArgumentParser(description=__doc__))[0])
