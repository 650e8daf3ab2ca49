"""Rated boats of which more is known: the SR33's heel, and two boats from their measured lines."""

from pathlib import Path

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.analyses.polar.workflow import polar
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.model.objects import yacht_of
from validation import SHARED
from validation.certificates import SCORED, SPEEDS, WINDS, Boat, read_fleet, read_rows, tables_of
from validation.fleet import errors, predict

WITH_LINES = ("X-332", "SEASCAPE 27")


def sr33_heel(shared: Path = SHARED) -> FloatArray:
    """Return rows of wind, angle, ORC's heel and ours, for her best sails in 6 to 20 kn."""
    folder = shared / "reference/orc-special/speed-guide"
    case = Case.parse(tables_of(read_rows(folder / "boats.csv")[0]))
    rows = [row for row in read_rows(folder / "sr33.csv") if row["sail"] == "best"]
    guide = np.array([[row[name] for name in ("tws_kn", "twa_deg", "heel_deg")] for row in rows], dtype=float)
    guide = guide[np.isin(guide[:, 0], WINDS[SCORED])]
    wind = {"speeds": list(WINDS[SCORED]), "angles": np.unique(guide[:, 1]).tolist()}
    heel = polar(case.with_values({"wind": wind})).heel
    return np.column_stack([guide, [float(heel.sel(tws=tws, twa=twa)) for tws, twa, _ in guide]])


def with_lines(name: str, shared: Path = SHARED) -> tuple[Boat, Case]:
    """Return a rated boat, and the case of her certificate with ORC's file of her offsets."""
    (boat,) = (each for each in read_fleet(shared, "orc-printed/with-lines") if each.name == name)
    offsets = Source.read(shared / "reference/orc-printed/with-lines" / boat.row["offsets"])
    return boat, Case.parse(boat.case().to_dict() | {"hull": {"file": "lines.off"}}, lambda _: offsets)


def speed_errors(name: str, shared: Path = SHARED, rating_residuary: bool = True) -> FloatArray:
    """Return her errors of speed in per cent, by wind and angle, with the keel and rudder of her offsets."""
    boat, case = with_lines(name, shared)
    case = case.with_values({"sailing.rating_residuary": rating_residuary})
    return errors([boat], predict(case)[None])[0, SCORED, SPEEDS]


def x332_errors(shared: Path = SHARED, rating_residuary: bool = True) -> FloatArray:
    return speed_errors("X-332", shared, rating_residuary)


def draft_error(name: str, shared: Path = SHARED) -> float:
    """Return that of her draft in per cent, floating level at the mass at which she was measured."""
    boat, case = with_lines(name, shared)
    measured = {"hull": case.to_dict()["hull"], "mass": {"displacement": boat.certificate["displacement"]}}
    return 100.0 * (yacht_of(Case.parse(measured, case.source)).draft / boat.certificate["draft"] - 1.0)


def main() -> None:
    wind, angle, theirs, ours = sr33_heel().T
    print(f"Heel: the SR33's mean absolute error is {np.abs(ours - theirs).mean():.2f} deg")
    print("Close-hauled: ORC's heel and ours")
    for each in np.unique(wind):
        closest = np.flatnonzero(wind == each)[angle[wind == each].argmin()]
        print(f"  {each:g} kn: {theirs[closest]:.2f} {ours[closest]:.2f}")
    print("Own lines: errors in per cent")
    for name in WITH_LINES:
        error, bare = (speed_errors(name, rating_residuary=each) for each in (True, False))
        print(
            f"  {name}: draft {draft_error(name):+.2f}; speed {np.abs(error).mean():.2f}, "
            f"from {error.min():+.2f} to {error.max():+.2f}; without the rating's residuary {np.abs(bare).mean():.2f}"
        )
