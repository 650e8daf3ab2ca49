"""ORC's offset files, as text or XML. In both, x runs aft from the stem and z = 0 is only near the water."""

import re
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np

from hullgen.appendages import naca_thickness
from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from hullgen.parts import Part
from hullgen.section_cuts import underside
from meltemi.base import limits
from meltemi.formats.hulls.assembly import check_size, hull_of_outlines
from meltemi.formats.hulls.outline import Outline
from meltemi.formats.hulls.reading import LENGTHS, Reading

_SHEER = 1  # a point's code
_RUDDER = "2"  # an appendage's type
_UNITS = {"mm": 1e-3, "hundredths of a foot": 0.01 * LENGTHS["ft"]}
_SAME_LENGTH = 0.1  # how far the stations may fall short of the length that the heading gives
_NUMBER = r"[ \t]*[-+]?(?:\d+\.?\d*|\.\d+)[ \t]*"
_ROW = rf"{_NUMBER}(?:,{_NUMBER}){{3}}[, \t]*\n\s*"
_STRIPS = 48


@dataclass(frozen=True)
class _Station:
    x: float
    points: FloatArray  # (point, z y code)


def is_orc(start: str) -> bool:
    """Say whether a text begins as an offset file does: the time, and then three rows of four numbers."""
    timed = re.match(rf"\W*\d+:\s?\d+:\s?\d+\s*,.*\n\s*(?:{_ROW}){{3}}", start)
    return bool(timed or re.search(r"<ORC[\s>]", start))


def read_orc(reading: Reading) -> Hull:
    """Read her stations, turned end for end so that x = 0 is at her stern."""
    limits.check(len(reading.source.data), limits.TABLE_BYTES, f"bytes in {reading.source.name}", "hull.file")
    if re.match(r"\W*OFF\b", reading.text):
        raise reading.error("this .off file is a mesh, not ORC's offsets. Export it as STL or OBJ.", "file")
    root = _xml(reading) if reading.text.lstrip().startswith("<") else None
    stations, loa, pair = _of_text(reading) if root is None else (*_of_xml(reading, root), [])
    if len(stations) < 2:
        raise reading.error("an ORC offset file should have at least two stations.")
    stern = max(each.x for each in stations)
    scale = _scale(reading, stern, loa)
    fullest = {each.x: each for each in sorted(stations, key=lambda each: len(each.points))}  # of two sides
    outlines = {
        (stern - x) * scale: _outline(fullest[x].points, scale) for x in sorted(fullest, reverse=True)
    }
    reading.forward, reading.up, reading.length_unit = "+x", "+z", "m"
    for key in ("units", "forward", "up", "breadths"):
        if getattr(reading.keys, key):
            reading.warn(f"hull.{key} was not used: ORC's format settles it.")
    hull = hull_of_outlines(reading, outlines, knuckles=False)
    if root is not None:
        _read_appendages(reading, root, stern, scale)
    elif pair:
        _read_twin_rudders(reading, hull, pair, 1e3 * scale if scale == _UNITS["mm"] else LENGTHS["ft"])
    return hull


def _scale(reading: Reading, stern: float, loa: float) -> float:
    """Return metres per unit. The heading's length is in metres, or else in feet."""
    for scale, lengths in zip(_UNITS.values(), ([1.0], [1.0, LENGTHS["ft"]]), strict=True):
        if any(abs(stern * scale - loa * each) < _SAME_LENGTH * loa * each for each in lengths):
            if scale != _UNITS["mm"]:
                reading.warn(
                    f"the offsets were taken as hundredths of a foot, so she is {stern * scale:.4g} m long."
                )
            return scale
    reading.warn(f"the heading gives a length of {loa:g}, but the stations, taken in mm, end at {stern:g}.")
    return _UNITS["mm"]


def _outline(points: FloatArray, scale: float) -> Outline:
    sheer = np.flatnonzero(points[:, 2] == _SHEER)
    z, y, _ = points[: sheer[-1] + 1 if sheer.size else None].T
    line: list[tuple[float, float]] = []
    for index in range(z.size):
        if y[index] < 0.0 and 0 < index < z.size - 1:  # open water, from the point below to the one above
            line += [(0.0, z[index - 1]), (0.0, z[index + 1])]
        else:
            line.append((max(y[index], 0.0), z[index]))
    return Outline(np.array(line) * scale)


def _of_text(reading: Reading) -> tuple[list[_Station], float, list[float]]:
    rows = ((at, line) for at, line in enumerate(reading.text.splitlines(), 1) if line.strip(" ,\t\x1a"))

    def numbers(count: int, what: str) -> list[float]:
        at, line = next(rows, (0, ""))
        if not at:
            raise reading.error(f"the file ends where {what} should be; is it cut short?")
        cells = line.split(",")[:count]
        if len(cells) < count or not all(
            re.fullmatch(_NUMBER, cell[:40]) and len(cell) < 40 for cell in cells
        ):
            raise reading.error(f"found {line.strip()[:60]!r} where {what} should be.", line=at)
        return [float(cell) for cell in cells]

    for _ in range(3):
        next(rows, None)
    count, loa = numbers(2, "the number of stations and her length")
    stations, total = [], 0
    check_size(reading, int(count), 0)
    for _ in range(int(count)):
        x, size, _, _ = numbers(4, "a station's x, number of points, side and label")
        check_size(reading, 0, total := total + max(int(size), 0))
        if points := [numbers(3, "a point's z, y and code") for _ in range(int(size))]:
            stations.append(_Station(x, np.array(points)))
            reading.check_finite(np.append(stations[-1].points, x))
    rest = [line.rstrip(", \t").split(",") for _, line in rows]
    if len(rest) == 1 and len(rest[0]) == 8 and all(re.fullmatch(_NUMBER, cell[:40]) for cell in rest[0]):
        return stations, loa, [float(cell[:40]) for cell in rest[0]]
    if rest:
        reading.warn(f"{len(rest)} lines after the last of her {count:g} stations were not read.")
    return stations, loa, []


def _xml(reading: Reading) -> Element:
    """Parse without a document type, which alone can define an entity or name another file."""

    def refuse(*_: object) -> None:
        raise reading.error("this XML has a DOCTYPE, which may name other files. ORC's has none: remove it.")

    limits.check(
        reading.text.count("<"), 2 * limits.HULL_POINTS, f"points in {reading.source.name}", "hull.file"
    )
    parser, builder = expat.ParserCreate("utf-8"), TreeBuilder()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    try:
        parser.Parse(reading.text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise reading.error(
            f"this is not readable XML: {expat.ErrorString(error.code)}.", line=error.lineno
        ) from None
    return builder.close()


def _values(reading: Reading, element: Element | None, *names: str) -> list[float]:
    if element is None:
        raise reading.error("an <offset>, or an appendage's anchor, rotation, lead or chord, is missing.")
    try:
        values = [float(element.get(name, "0" if name == "code" else "").replace(",", ".")) for name in names]
    except ValueError:
        found = " ".join(f'{name}="{element.get(name, "")[:20]}"' for name in names)
        raise reading.error(f"found <{element.tag} {found}>, where each should be a number.") from None
    reading.check_finite(np.array(values))
    return values


def _of_xml(reading: Reading, root: Element) -> tuple[list[_Station], float]:
    found = [(each, each.findall("point")) for each in root.iter("station")]
    check_size(reading, len(found), sum(len(points) for _, points in found))
    stations = [
        _Station(
            _values(reading, each, "x")[0], np.array([_values(reading, p, "z", "y", "code") for p in points])
        )
        for each, points in found
        if points
    ]
    return stations, _values(reading, next(root.iter("offset"), None), "loa")[0]


def _read_appendages(reading: Reading, root: Element, stern: float, scale: float) -> None:
    for each in root.iter("appendage"):
        strips = each.findall("strip")
        if each.get("apptype") != _RUDDER or len(strips) < 2:
            reading.warn(
                f"an appendage of type {each.get('apptype', '')[:10]} is listed apart from her stations, and was left "
                "out. If it is a keel or a board, describe it in [keel]."
            )
            continue
        x, y, z = _values(reading, each.find("parentanchor"), "x", "y", "z")
        table = [
            [
                *_values(reading, s.find("lead"), "z", "x"),
                *_values(reading, s.find("chord"), "x"),
                *_values(reading, s, "thickness"),
            ]
            for s in strips
        ]
        cant = _values(reading, each.find("rotation"), "x")[0]
        anchor = np.array([stern - x, abs(y), z]) * scale
        reading.rudder = _blade(reading, anchor, abs(cant), np.array(table) * [-scale, scale, scale, scale])


def _read_twin_rudders(reading: Reading, hull: Hull, pair: list[float], scale: float) -> None:
    y, x, span, root, tip, root_thickness, tip_thickness = (scale * each for each in pair[:7])
    if min(y, span, root) <= 0.0:
        return
    reading.warn(
        f"the line after her stations was taken for twin rudders, {span:g} m deep and {y:g} m from the centreline. "
        "If that is wrong, describe hers in [rudder]."
    )
    x = hull.x[-1] - x + root / 2.0
    strips = np.array([[0.0, 0.0, root, root_thickness], [span, (root - tip) / 2.0, tip, tip_thickness]])
    reading.rudder = _blade(reading, np.array([x, y, underside(hull.section_at(x), y)]), pair[7], strips)


def _blade(reading: Reading, anchor: FloatArray, cant: float, strips: FloatArray) -> Part:
    """Return a rudder from strips: each one's reach from the anchor, leading edge aft of it, chord and thickness."""
    reach, *sizes = strips[np.argsort(strips[:, 0])].T
    if not (
        np.ptp(reach) > 0.0
        and strips[:, 2:].min() >= 0.0
        and strips[:, 2:].prod(axis=1).any()
        and abs(cant) < 60.0
    ):
        raise reading.error("her rudder should have a span, a chord and a thickness, and hang downward.")
    along = reach[-1] - np.ptp(reach) * (np.arange(_STRIPS) + 0.5) / _STRIPS
    lead, chord, thickness = (np.interp(along, reach, each) for each in sizes)
    aft = np.linspace((lead + chord).max(), lead.min(), 2 * _STRIPS)
    share = (aft[:, None] - lead) / chord.clip(1e-9)
    sin, cos = np.sin(np.radians(cant)), np.cos(np.radians(cant))
    widths = np.where(
        (share > 0.0) & (share < 1.0), thickness * naca_thickness(share.clip(0.0, 1.0)) / cos, 0.0
    )
    part = Part("rudder", anchor[0] - aft, anchor[2] - along * cos, widths, np.zeros_like(widths))
    return replace(part, offset=(widths > 0.0) * (anchor[1] + along * sin)) if anchor[1] else part
