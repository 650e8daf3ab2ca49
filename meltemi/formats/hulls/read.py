"""Tell a hull file's format from its content, read it, and check that the result is likely."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from hullgen.lofting import MOST_CHINE_POINTS, free_points, is_dense, loft
from hullgen.misprints import suspect_offsets
from hullgen.parts import Parted, take_apart
from meltemi.base import limits
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.hulls.attitude import UpsideDownError
from meltemi.formats.hulls.cad import RHINO_MARK, is_iges, is_step, read_3dm, read_iges, read_step
from meltemi.formats.hulls.dxf import is_dxf, read_dxf
from meltemi.formats.hulls.freeship import is_freeship, read_freeship
from meltemi.formats.hulls.ghs import is_ghs, read_ghs
from meltemi.formats.hulls.likelihood import CLEARLY_BACKWARD, bow_evidence, check_waterline, warn_if_unlikely
from meltemi.formats.hulls.meshes import is_binary_stl, read_obj, read_stl
from meltemi.formats.hulls.offset_table import read_offsets
from meltemi.formats.hulls.orc import is_orc, read_orc
from meltemi.formats.hulls.pdstrip import is_pdstrip, read_pdstrip
from meltemi.formats.hulls.reading import Reading
from meltemi.formats.hulls.sections import holds_sections, read_sections
from meltemi.formats.options.hull_file import HullFile
from meltemi.formats.text import guess_encoding
from meltemi.formats.workbook import is_workbook

_READERS: dict[str, Callable[[Reading], Hull]] = {
    "sections": read_sections,
    "offsets": read_offsets,
    "stl": read_stl,
    "obj": read_obj,
    "dxf": read_dxf,
    "freeship": read_freeship,
    "ghs": read_ghs,
    "pdstrip": read_pdstrip,
    "orc": read_orc,
    "iges": read_iges,
    "step": read_step,
    "3dm": read_3dm,
}
_SUFFIXES = {".stl": "stl", ".obj": "obj", ".dxf": "dxf", ".gf": "ghs", ".gf1": "ghs", ".off": "orc"}
_SUFFIXES |= {".igs": "iges", ".iges": "iges", ".stp": "step", ".step": "step", ".3dm": "3dm"}
_UNREAD = {".dwg", ".fbm", ".ftm", ".msd", ".ply", ".3mf", ".pdf"}
# GHS and PDSTRIP define a hull by straight lines between its points, and a mesh is a surface already.
_LOFTED = {"sections", "offsets", "freeship", "dxf", "orc"}
_TYPED = {"sections", "offsets", "freeship"}
_TABLE_KEYS = {
    "layout": {"offsets"},
    "waterline_heights": {"offsets"},
    "buttock_offsets": {"offsets"},
    "keel_width": {"offsets"},
    "station_spacing": {"offsets", "sections"},
}
_TOPSIDES = 0.08  # of the length; our assumption, about a yacht's freeboard
_AWASH = 0.01  # of the depth: less freeboard than this is none
_DOUBTFUL_POINTS = range(4, 8)  # to a section: from two chines to five
_NOTABLE_BILGE = 0.02  # of the volume: about what any coarse table leaves open
_RUDDER = 0.8  # what a rudder adds to the evidence of which end is her bow: more than a usual shape gives
_ALIKE_ENDS = -0.01  # evidence that is only rounding
_START_BYTES = 8192


def read_hull(
    source: Source, keys: HullFile | None = None, notes: Notes | None = None, waterline: float | None = None
) -> Hull:
    """Return the lines in a file as they are drawn, in metres, with x forward and z up. Coarse offsets are lofted.

    ``keys`` settle what the file leaves open. Whatever had to be assumed is listed in ``notes``.
    ``waterline`` (m) replaces any that the file gives.
    """
    return read_boat(source, (keys or HullFile()).model_copy(update={"parts": "none"}), notes, waterline).hull


def read_boat(
    source: Source,
    keys: HullFile | None = None,
    notes: Notes | None = None,
    waterline: float | None = None,
    resized: bool = False,
) -> Parted:
    """Return the same with her fin, rudders and gear taken off the lines, as ``keys.parts`` says.

    If she is to be ``resized``, the size that she has in the file is not doubted.
    """
    limits.check(len(source.data), limits.FILE_BYTES, f"bytes in {source.name}", "hull.file")
    reading = Reading(source, keys or HullFile(), notes or Notes(), resized)
    name = reading.keys.file_format or _detect(reading)
    for key, formats in _TABLE_KEYS.items():
        if getattr(reading.keys, key) is not None and name not in formats:
            reading.warn(f"hull.{key} was not used: it applies only to a table of offsets.")
    try:
        hull = _upright(reading, _READERS[name])
        if not hull.solid.volume > 1e-9 * hull.loa * hull.beam**2:
            raise reading.error(
                "the sections enclose no volume; check the columns, hull.forward and hull.up."
            )
        parted = _parted(reading, hull)
        hull = parted.hull
        if name in _TYPED:
            for suspect in suspect_offsets(hull):
                reading.warn(str(suspect))
        if name in _LOFTED if reading.keys.loft is None else reading.keys.loft:
            hull = _lofted(reading, hull, waterline)
    except DesignError as error:
        raise reading.error(str(error), "file") from None
    hull = _with_topsides(reading, hull if waterline is None else replace(hull, waterline=waterline), name)
    warn_if_unlikely(reading, hull)
    if waterline is not None:
        check_waterline(reading, hull, waterline)
    return Parted(hull, parted.parts, gear=reading.gear)


def _upright(reading: Reading, reader: Callable[[Reading], Hull]) -> Hull:
    try:
        hull = reader(reading)
    except UpsideDownError:
        hull = reader(reading)
    if reading.turned_over:
        reading.warn(
            f'she lies keel up in the file, and was turned over as by hull.up = "{reading.up}", so her heights have '
            "changed sign. If she was the right way up, set hull.up."
        )
    return hull


def _parted(reading: Reading, hull: Hull) -> Parted:
    """Take her apart, after turning a mesh end for end if her shape and her rudder say so."""
    fin = {"fin": True, "replace": True, "long-keel": False}.get(reading.keys.parts or "")
    parted = take_apart(hull, reading.bodies, fin)
    evidence = bow_evidence(parted.hull) + _RUDDER * (bool(parted.part("rudder")) - parted.rudder_forward)
    if (axis := reading.bow_axis) and evidence < (CLEARLY_BACKWARD if axis == "x" else _ALIKE_ENDS):
        reading.forward, reading.gear = f"-{axis}", reading.gear * [-1.0, 1.0, 1.0]
        hull = Hull(tuple(replace(section, x=-section.x) for section in hull.sections[::-1]))
        parted = take_apart(hull, {-x: each for x, each in reading.bodies.items()}, fin)
    if axis and reading.forward:
        reading.warn(f"her bow was taken to lie toward {reading.forward}; if it does not, set hull.forward.")
    elif axis and evidence < -CLEARLY_BACKWARD:
        reading.estimate("forward", "+x", "her shape does not show which end is the bow")
    elif parted.rudder_forward and not reading.forward and evidence < 0.0:
        raise reading.error(
            'with x forward her rudder would hang under her bow. Set hull.forward = "-x" if x or the stations run '
            'from the bow, or "+x" if they do not.',
            "forward",
        )
    if reading.keys.parts == "none":
        if reading.bodies and any(part.is_pair for part in parted.parts):
            reading.warn(
                "bodies clear of the centreline, such as twin rudders or bilge keels, were left out; describe "
                "them in [rudder] or [keel]."
            )
        return Parted(hull)
    listed = (reading.rudder,) if reading.rudder and not parted.part("rudder") else ()
    return replace(parted, parts=parted.parts + listed)


def _lofted(reading: Reading, hull: Hull, waterline: float | None) -> Hull:
    """Loft her, and say so where her few points might as well be chines as lie on a round bilge."""
    always = bool(reading.keys.loft)
    if reading.bilge or is_dense(hull) or (points := free_points(hull)) not in _DOUBTFUL_POINTS:
        return loft(hull, always=always, chined=reading.bilge == "chine" if reading.bilge else None)
    chined = points <= MOST_CHINE_POINTS
    taken, other = (loft(hull, always=always, chined=each) for each in (chined, not chined))
    level = (hull.profile.min() + np.median(hull.sheer)) / 2.0 if waterline is None else waterline
    volume, otherwise = (each.solid.volume_below(level) for each in (taken, other))
    if abs(otherwise - volume) > _NOTABLE_BILGE * volume:
        read, unread = ("chine", "round") if chined else ("round", "chine")
        reading.warn(
            f"so few points to a section could be chines or lie on a round bilge. She was lofted as "
            f'hull.bilge = "{read}"; "{unread}" would change her volume by {otherwise / volume - 1.0:+.1%}.'
        )
    return taken


def _with_topsides(reading: Reading, hull: Hull, format_name: str) -> Hull:
    """Add upright sides to a hull that stops at her waterline: without freeboard she could not float."""
    height, top = reading.keys.topsides, float(np.median(hull.sheer))
    awash = hull.waterline is not None and abs(hull.waterline - top) <= _AWASH * (top - hull.profile.min())
    if height is None and (awash or format_name == "pdstrip"):
        height = reading.estimate("topsides", _TOPSIDES * hull.loa, "the file ends at the waterline")
        reading.warn(
            f"upright sides {height:.3g} m high were added above the waterline, so her stability at "
            "large heel is a guess."
        )
    if not height:
        return hull
    sections = (
        Section(s.x, np.r_[s.y, s.y[-1]], np.r_[s.z, s.z[-1] + height], (*s.knuckles, s.y.size - 1))
        for s in hull.sections
    )
    return Hull(tuple(sections), hull.waterline)


def _detect(reading: Reading) -> str:
    source = reading.source
    if not source.data or source.data.isspace():
        raise reading.error("the file is empty.", "file")
    if source.suffix in _UNREAD:
        raise reading.error(
            f"{source.suffix} files cannot be read. Export the hull as STEP, IGES, STL or OBJ, or as x,y,z sections.",
            "file",
        )
    if source.data.startswith(RHINO_MARK):
        return "3dm"
    if is_binary_stl(source.data):
        return "stl"
    if not is_workbook(source):
        head = source.data[:_START_BYTES]
        start = re.sub(r"\r+\n?", "\n", head.decode(guess_encoding(head), errors="replace"))
        tests = {
            "step": is_step(start),
            "iges": is_iges(start),
            "orc": is_orc(start),
            "stl": re.match(r"\s*solid.*\s+facet", start, re.IGNORECASE),
            "obj": re.search(r"^v(?:[ \t]+[-+.,\dEe]+){3}", start, re.MULTILINE),
            "dxf": is_dxf(start) or head.startswith(b"AutoCAD Binary DXF"),
            "ghs": is_ghs(start),
            "pdstrip": is_pdstrip(start),
            "freeship": is_freeship(start),
        }
        if name := next((name for name, found in tests.items() if found), _SUFFIXES.get(source.suffix)):
            return name
    return "sections" if holds_sections(reading.sheet) else "offsets"
