"""Hull files: other people's samples, a mesh with published hydrostatics, and our own exports read back."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.hydrostatics import hydrostatics
from hullgen.series.bodrum import bodrum_hull
from hullgen.series.chine import chine_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.series.turkish import turkish_hull
from hullgen.series.wigley import wigley_hull
from hullgen.stability import gz_curve
from meltemi.base.source import Source
from meltemi.base.style import figure_bytes, new_figure
from meltemi.formats.hulls import FORMATS, read_hull, write_hull
from meltemi.formats.options.hull_file import HullFile
from validation import CASES, PICTURES, SHARED

GULET_KEYS = HullFile(
    waterline_heights=[2.25, 2.75, 3.25, 3.75, 4.25], buttock_offsets=[1.3, 2.6], keel_width=0.33
)
HULLS: dict[str, Callable[[], Hull]] = {
    "gulet": lambda: replace(read_hull(Source.read(CASES / "gulet_offsets.csv"), GULET_KEYS), waterline=3.25),
    "fin-keel": lambda: fin_keel_hull(11.9),
    "bodrum": lambda: bodrum_hull(20.0),
    "turkish": lambda: turkish_hull(20.0),
    "chine": lambda: chine_hull(52.0),
    "wigley": lambda: wigley_hull(3.0),
}
# Each file's keys, waterline (None for the whole body), and the volume that its source gives, m3.
VOLUMES = {
    "reference/hulls/dtmb5415.stl": (HullFile(units="m"), 6.15, 8386.465),
    "reference/hulls/sysser01_closed.stl": (HullFile(units="m"), 0.12704, 0.037564),
    "formats/hull_mesh/sysser01_mm_ascii.stl": (HullFile(units="mm"), 0.0, 0.037511),
    "reference/hulls/sysser01_surface.igs": (HullFile(), 0.12704, 0.0376136),
    "formats/hull_whole_boats/sysser01.stp": (HullFile(), 0.0, 0.0376136),
    "formats/hull_whole_boats/twin_keel_sections.csv": (HullFile(), 0.0, 5.128),
    "formats/hull_whole_boats/long_keel_sections.csv": (HullFile(), 2.286, 18.986),
    "reference/orc-printed/with-lines/X332.off": (HullFile(), -0.0603, 4.432),
    "formats/hull_orc_off/HH42-DEN5.off": (HullFile(), -0.0277, 4.166),
    "formats/hull_mesh/cube_10m.stl": (HullFile(units="m"), None, 1000.0),
    "formats/hull_pdstrip/geomet.out": (HullFile(), 0.9652, 24.78),
    "reference/hulls/sysser44_offsets.csv": (HullFile(), 0.681, 0.0404367 * 5.848**3),
    "reference/gulet/parent_offsets.csv": (GULET_KEYS, 3.25, 119.89),
}
# The formats, by how they resample a hull. The rest hold her sections as they are.
_RESAMPLED = (("offsets", "xlsx"), ("stl", "obj"), ("3dm",), ("pdstrip",))
_ALIKE = (*_RESAMPLED, tuple(name for name in FORMATS if not any(name in names for names in _RESAMPLED)))
_DTMB_VOLUME, _DTMB_CENTRE = 8635.0 / 1.025, (70.28, 0.0, 7.555)


def volume_error(shared: Path, name: str) -> float:
    """Return the relative difference between the volume that we read and the one its source gives."""
    keys, waterline, expected = VOLUMES[name]
    hull = read_hull(Source.read(shared / name), keys)
    return (hull.solid.volume if waterline is None else hydrostatics(hull, waterline).volume) / expected - 1.0


def dtmb_arms(shared: Path, deck: str = "flat") -> tuple[FloatArray, pd.DataFrame]:
    """Return GZ of DTMB 5415 read from her STL, and the table from clipping that mesh exactly."""
    folder = shared / "reference" / "hulls"
    hull = read_hull(Source.read(folder / "dtmb5415.stl"), HullFile(units="m", deck=deck))
    theirs = pd.read_csv(folder / "dtmb5415_gz_computed.csv")
    return gz_curve(hull, _DTMB_VOLUME, _DTMB_CENTRE, np.radians(theirs.heel_deg)).gz, theirs


def round_trip_error(hull: Hull, name: str) -> float:
    """Return the relative change of displaced volume when a hull is written and read back with no keys."""
    back = read_hull(Source(FORMATS[name].file_name, write_hull(hull, name)))
    return hydrostatics(back, hull.waterline).volume / hydrostatics(hull, hull.waterline).volume - 1.0


def main() -> None:
    print("Volumes: over those that the files' sources give, less one")
    for name in VOLUMES:
        if "gulet" not in name:  # `hull_generation` prints hers
            print(f"  {name}: {volume_error(SHARED, name):+.4%}")
    print("Exports: the greatest change of volume in", "; ".join(map(", ".join, _ALIKE)))
    for title, make in HULLS.items():
        hull = make()
        worst = (max((round_trip_error(hull, name) for name in names), key=abs) for names in _ALIKE)
        print(f"  {title}:", ", ".join(f"{each:+.3%}" for each in worst))
    print("Arms: the greatest difference of DTMB 5415's GZ")
    figure = new_figure(7.0, 3.2)
    axes = figure.subplots()
    for deck, style in (("flat", "-"), ("as-drawn", "--")):
        ours, theirs = dtmb_arms(SHARED, deck)
        print(f"  deck {deck}: {np.abs(ours - theirs.gz_m).max():.5f} m")
        axes.plot(theirs.heel_deg, ours, style, label=f"Meltemi, deck {deck}")
    axes.plot(theirs.heel_deg, theirs.gz_m, "o", markersize=3.5, label="Clipped triangles of the mesh")
    axes.set(xlabel="Heel (deg)", ylabel="GZ (m)", title="DTMB 5415 from her STL, free to trim")
    axes.legend()
    (PICTURES / "hull-files.png").write_bytes(figure_bytes(figure, dpi=100))
