"""A 37-angle GZ curve of Sysser 1, beside navaltoolbox on the mesh of the same sections."""

from dataclasses import replace

import numpy as np

import meltemi
from benchmarks.timing import Ratio, cpu_seconds, mean_seconds
from hullgen.stability import gz_curve
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.model.hull import build_hull
from validation import SHARED

_VOLUME, _CENTRE = 0.0376136, (0.7633, 0.0, 0.12704)
_HEELS = np.arange(0.0, 181.0, 5.0)


def measure() -> list[Ratio]:
    import navaltoolbox

    folder = SHARED / "reference" / "hulls"
    case = meltemi.Case.parse(
        {"hull": {"file": "sysser01_sections.csv"}}, lambda name: Source.read(folder / name)
    )
    hull = build_hull(case, Notes())
    # A fresh copy each time, so that nothing that the hull caches is left out of the timing.
    ours = mean_seconds(lambda: gz_curve(replace(hull), _VOLUME, _CENTRE, np.radians(_HEELS)))
    vessel = navaltoolbox.Vessel(navaltoolbox.Hull(str(folder / "sysser01_closed.stl")))
    peer = navaltoolbox.StabilityCalculator(vessel, 1025.0)
    theirs = cpu_seconds(lambda: peer.gz_curve(1025.0 * _VOLUME, _CENTRE, list(_HEELS)), repeats=1)
    detail = f"{theirs:.2f} s against {1000 * ours:.0f} ms"
    return [Ratio("GZ curve: navaltoolbox / Meltemi", theirs / ours, at_least=250, detail=detail)]
