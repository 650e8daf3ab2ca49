"""GHS geometry files (Creative Systems): in feet, with x aft and y to starboard."""

import re
from dataclasses import dataclass, field

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.base.units import FOOT
from meltemi.formats.hulls.assembly import check_size, hull_of_outlines
from meltemi.formats.hulls.exported import at_most_points, close_sections, distinct_points, telling_stations
from meltemi.formats.hulls.outline import Outline, area, half_outline
from meltemi.formats.hulls.reading import LENGTHS, Reading

_MOST = 255  # sections in a shape, and points in a section
_LEAST_GAP = 0.01  # ft between sections
_DISPLACER = 1  # the type of a part that is hull
_OPENING = re.compile(r"^\*[ \t]*\n.*\n[ \t]*\d+[ \t]*\n[ \t]*[-+.\d]+[ \t]*,", re.MULTILINE)

Shape = dict[float, FloatArray]  # polygons of (transverse, vertical) by location


def is_ghs(start: str) -> bool:
    """Say whether a text opens a shape."""
    return _OPENING.search(start) is not None


@dataclass
class _Block:
    """The lines from one row of stars to the next."""

    reading: Reading
    stars: str
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)
    taken: int = 0

    def text(self, what: str) -> str:
        if self.taken == len(self.rows):
            raise self.reading.error(f"{what} should follow; is the file cut short?", line=self.line)
        self.line, text = self.rows[self.taken]
        self.taken += 1
        return text

    def numbers(self, what: str, count: int = 1) -> list[float]:
        text = self.text(what)
        try:
            values = [float(word) for word in text.replace(",", " ").split()[:count]]
        except ValueError:
            values = []
        if len(values) < count or not np.all(np.abs(values) < 1e9):
            raise self.reading.error(f"found {text[:60]!r} where {what} should be.", line=self.line)
        return values


def read_ghs(reading: Reading) -> Hull:
    """Read the components of every displacing part, as one hull. Tanks and windage are left out."""
    limits.check(len(reading.source.data), limits.TABLE_BYTES, f"bytes in {reading.source.name}")
    bodies = _bodies(reading, _blocks(reading))
    unit = "m" if "generated with free!ship" in reading.text[:2000].lower() else "ft"
    if reading.keys.units not in (None, unit):
        reading.warn(
            f"a GHS file is in {unit}, but this one was read in {reading.keys.units}, as hull.units says."
        )
    scale = LENGTHS[reading.keys.units or unit]
    breadth = 2.0 * scale * max(np.abs(points[:, 0]).max() for body in bodies for points in body.values())
    if breadth == 0.0:
        raise reading.error("every transverse offset is zero.")
    flat = reading.flat_deck
    parts = [_outlines(reading, body, scale, breadth, flat and len(bodies) == 1) for body in bodies]
    return hull_of_outlines(reading, parts[0] if len(parts) == 1 else _united(reading, parts, breadth, flat))


def _blocks(reading: Reading) -> list[_Block]:
    blocks: list[_Block] = []
    for number, line in enumerate(reading.text.split("\n"), 1):
        text = line.strip()
        if text == "****":
            return blocks
        if text.startswith("*") and (number > 1 or text == "*"):
            blocks.append(_Block(reading, text, number))
        elif blocks and text and not text.startswith("\\"):
            blocks[-1].rows.append((number, text))
    raise reading.error("a GHS file ends with a line of four stars; is this one cut short?")


def _shape(block: _Block) -> Shape:
    shape: Shape = {}
    count, total = int(block.numbers("the number of sections")[0]), 0
    for _ in range(count):
        location, size = block.numbers("a section's location and number of points", 2)
        check_size(block.reading, count, total := total + int(size))
        if size < 1 or location in shape:
            raise block.reading.error("each section needs its own location, and a point.", line=block.line)
        shape[location] = np.array([block.numbers("a point's two offsets", 2) for _ in range(int(size))])
    if len(shape) < 2:
        raise block.reading.error("a shape needs at least two sections.", line=block.line)
    return shape


def _bodies(reading: Reading, blocks: list[_Block]) -> list[Shape]:
    """Return the shapes of the displacing components, each shifted into place and put to starboard."""
    shapes: dict[str, Shape] = {}
    components: dict[str, tuple[float, list[float], str]] = {}
    chosen: list[tuple[str, tuple[float, list[float], str]]] = []
    for block in blocks:
        if block.stars == "*":
            name = block.text("the shape's name")
            shapes[name.upper()] = _shape(block)
        elif block.stars == "**":
            name = block.text("the component's name").upper()
            block.numbers("the side")
            (share,) = block.numbers("the effectiveness")
            components[name] = (
                share,
                block.numbers("the origin's shift", 3),
                block.text("a shape's name").upper(),
            )
        elif block.stars == "***":
            block.text("the part's name"), block.text("the fluid")
            if block.numbers("the part's type")[0] == _DISPLACER:
                block.numbers("the specific gravity"), block.text("the reference point")
                for _ in range(int(block.numbers("the number of components")[0])):
                    name = block.text("a component's name").upper()
                    if name not in components or components[name][2] not in shapes:
                        raise reading.error(
                            f"the component {name!r}, or its shape, is not defined above.", line=block.line
                        )
                    chosen.append((name, components[name]))
    bodies = {}
    for name, (share, (aft, across, up), shape_name) in chosen:
        if share != 1.0:
            fate = "counted in full" if share > 0.0 else "not deducted"
            reading.warn(f"the component {name} has an effectiveness of {share:g}, but was {fate}.")
        if share > 0.0:
            shape = {x + aft: points + np.array([across, up]) for x, points in shapes[shape_name].items()}
            offsets = np.concatenate([points[:, 0] for points in shape.values()])
            side = np.array([-1.0 if offsets.max() < -0.5 * offsets.min() else 1.0, 1.0])
            # A mirrored copy adds nothing: the hull is symmetric anyway.
            bodies[shape_name, aft, abs(across), up] = {x: points * side for x, points in shape.items()}
            check_size(reading, sum(map(len, bodies.values())), 0)
    if not bodies:
        raise reading.error("there is no part of type 1 (a displacer), so there is no hull.")
    return list(bodies.values())


def _outlines(
    reading: Reading, body: Shape, scale: float, breadth: float, flat: bool
) -> dict[float, Outline]:
    outlines = {}
    for location, polygon in body.items():
        if polygon[:, 0].min() >= 0.0 and polygon[0, 0] == 0.0:  # the port half is left out
            polygon = np.vstack([polygon, [0.0, polygon[-1, 1]]])
        points = reading.placed(np.insert(np.vstack([polygon, polygon[0]]), 0, -location, axis=1)) * scale
        outline = half_outline([points[:, 1:]], breadth, flat)
        outlines[float(points[0, 0])] = outline or Outline.on_centreline(points[:, 2])
    return dict(sorted(outlines.items()))


def _united(
    reading: Reading, parts: list[dict[float, Outline]], breadth: float, flat: bool
) -> dict[float, Outline]:
    """Return the outside of several components, with a step where each begins and ends."""
    hulls = [Hull(tuple(outline.section(x, False) for x, outline in part.items())) for part in parts]
    steps = [
        end + side * _LEAST_GAP * FOOT
        for hull in hulls
        for end, side in zip(hull.x[[0, -1]], (-1, 1), strict=True)
    ]
    places = np.unique(np.concatenate([steps, *(hull.solid.x for hull in hulls)]))[1:-1]
    outlines = {}
    for x in places.tolist():
        curves = []
        for hull, part in zip(hulls, parts, strict=True):
            if hull.x[0] <= x <= hull.x[-1]:
                points = distinct_points(hull.section_at(x))
                nearest = part[float(hull.x[np.abs(hull.x - x).argmin()])]
                curves += [np.vstack([points, [0.0, points[-1, 1]]]), *nearest.bodies]
        height = curves[0][-1:, 1] if curves and len(curves[0]) else hulls[0].sheer[:1]
        outline = half_outline([curve for curve in curves if len(curve) > 1], breadth, flat)
        outlines[x] = outline or Outline.on_centreline(height)
    return outlines


def write_ghs(hull: Hull) -> bytes:
    """Return one shape, component and part, in feet."""
    sections = close_sections(hull)
    x = np.array([section.x for section in sections])
    areas = np.array([[area(distinct_points(section))] for section in sections])
    chosen = telling_stations(x, areas, _MOST, 1.02 * _LEAST_GAP * FOOT)
    lines = ["Meltemi hull", f"L:{hull.loa / FOOT:.4f}", f"W:{hull.beam / FOOT:.4f}", "P:M", "N:1"]
    lines += ["*", "HULL", str(len(chosen))]
    for index in chosen[::-1]:
        points = at_most_points(distinct_points(sections[index]), _MOST - 1)
        if points[-1, 0] > 0.0:
            points = np.vstack([points, [0.0, points[-1, 1]]])
        lines += [
            f"{0.0 - x[index] / FOOT:.5f},{len(points)}",
            *(f"{y:.5f},{z:.5f}" for y, z in points / FOOT),
        ]
    lines += ["0,0,0", "**", "HULL.C", "0", "1", "0,0,0", "HULL"]
    lines += ["***", "HULL", "SEA WATER", "1", "1.025", "0,0,0", "1", "HULL.C", "****", ""]
    return "\r\n".join(lines).encode()
