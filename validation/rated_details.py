"""Two rated boats of which more is known: the SR33's heel, and the X-332 from her measured lines."""

from pathlib import Path

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.analyses.polar.workflow import polar
from meltemi.base.source import Source
from meltemi.case.root import Case
from validation import SHARED
from validation.certificates import SCORED, SPEEDS, WINDS, read_fleet, read_rows, tables_of
from validation.fleet import errors, predict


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


def _offsets(path: Path) -> str:
    """Return the sections of an ORC offset file as a table of points, in metres, without her rudder."""
    lines, points = [line.split(",") for line in path.read_text().splitlines()[4:] if line.strip()], {}
    while lines:
        (x, count, *_), *lines = lines
        section, lines = (
            np.array([line[:2] for line in lines[: int(count)]], dtype=float),
            lines[int(count) :],
        )
        points[-float(x)] = section.clip([-np.inf, 0.0])
    rows = (f"{x / 1e3},{y / 1e3},{z / 1e3}" for x in sorted(points) for z, y in points[x])
    return "\n".join(["x,y,z", *rows])


def x332_errors(shared: Path = SHARED, rating_residuary: bool = True) -> FloatArray:
    """Return her errors of speed, by wind and angle, with keel and rudder as they are in her lines."""
    (boat,) = (each for each in read_fleet(shared, "orc-printed/with-lines") if each.name == "X-332")
    offsets = _offsets(shared / "reference/orc-printed/with-lines" / boat.row["offsets"])
    tables = boat.case().to_dict() | {
        "hull": {"file": "x332.csv"},
        "sailing": {"rating_residuary": rating_residuary},
    }
    case = Case.parse(tables, lambda name: Source(name, offsets.encode()))
    return errors([boat], predict(case)[None])[0, SCORED, SPEEDS]


def main() -> None:
    wind, angle, theirs, ours = sr33_heel().T
    print(
        f"SR33: mean absolute error of heel {np.abs(ours - theirs).mean():.1f} degrees. Close-hauled, ORC's and ours:"
    )
    for each in np.unique(wind):
        closest = np.flatnonzero(wind == each)[angle[wind == each].argmin()]
        print(f"  {each:g} kn: {theirs[closest]:.1f} {ours[closest]:.1f}")
    for corrected in (False, True):
        error = x332_errors(rating_residuary=corrected)
        print(
            f"X-332 from her lines, {'with' if corrected else 'without'} the rating's residuary: mean absolute "
            f"{np.abs(error).mean():.1f} %; in 20 kn {error[-1].min():+.1f} to {error[-1].max():+.1f} %"
        )
