"""DXF: the hull's lines as curves in space. Only the sections are read back."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.formats.hulls.assembly import PLANAR, check_size, hull_of_outlines
from meltemi.formats.hulls.attitude import check_way_up
from meltemi.formats.hulls.exported import (
    buttock_heights,
    close_sections,
    distinct_points,
    half_breadths,
    round_step,
)
from meltemi.formats.hulls.outline import Outline, half_outline
from meltemi.formats.hulls.reading import LENGTHS, Reading

SECTIONS = "SECTIONS"
_COLOURS = {SECTIONS: 7, "WATERLINES": 5, "BUTTOCKS": 3, "SHEER": 1, "PROFILE": 1}  # AutoCAD's index
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}  # by $INSUNITS
_CURVES = frozenset({"LINE", "POLYLINE", "LWPOLYLINE", "SPLINE", "ARC", "CIRCLE", "ELLIPSE", "POINT"})
# What ezdxf raises on a damaged file, besides its own errors.
_DAMAGE = (ValueError, LookupError, TypeError, ArithmeticError, AttributeError, RecursionError, StopIteration)
_DEEPEST_BLOCK = 8
# Our assumptions.
_FLATTENING = 3e-5  # of a curve's size
_SAME_PLANE = 2e-5  # of the length
_NUDGED = 0.01  # of the length: how far a point may have been dragged out of its section's plane
_ASTRAY = 0.01  # of the beam: a lengthwise curve this far from the sections was edited apart from them


def is_dxf(start: str) -> bool:
    """Say whether a text begins as a DXF does."""
    words = start[:2000].split()
    return "SECTION" in words and words[0] in ("0", "999")


def read_dxf(reading: Reading) -> Hull:
    """Read the curves on the layer SECTIONS or, if there is none, all that lie in transverse planes."""
    from ezdxf.document import Drawing
    from ezdxf.lldxf.const import DXFError

    limits.check(len(reading.source.data), limits.TABLE_BYTES, f"bytes in the drawing {reading.source.name}")
    try:
        if reading.source.data.startswith(b"AutoCAD Binary DXF"):
            from ezdxf.lldxf.tagger import binary_tags_loader

            drawing = Drawing.load(binary_tags_loader(reading.source.data))
            states_units = b"$INSUNITS" in reading.source.data
        elif not reading.text.rstrip().endswith("EOF"):
            raise reading.error("a DXF ends with EOF; is this one cut short?")
        else:
            # Not ezdxf.recover, which would turn a damaged number into another without a word.
            drawing = Drawing.read(io.StringIO("\n".join(map(str.strip, reading.text.lstrip().split("\n")))))
            states_units = "$INSUNITS" in reading.text
        found = list(_curves(reading, drawing.modelspace()))
    except InputError:
        raise
    except (DXFError, *_DAMAGE) as error:
        raise reading.error(f"this is not a readable DXF ({str(error)[:100]}).") from None
    if not found:
        raise reading.error("the drawing has no curves.")
    # ezdxf gives a drawing that has no header a default one, which says metres.
    stated = _UNITS.get(drawing.header.get("$INSUNITS", 0)) if states_units else None
    if stated and reading.keys.units not in (None, stated):
        # Scaling a drawing leaves its stated unit as it was, so here the case has the last word.
        reading.warn(
            f"the drawing says that it is in {stated}, but was read in {reading.keys.units}, as hull.units says."
        )
        stated = None
    layered = any(layer == SECTIONS for layer, _ in found)
    curves = [reading.placed(points) for layer, points in found if layer == SECTIONS or not layered]
    length = float(np.ptp(np.concatenate(curves)[:, 0]))
    scale = LENGTHS[reading.unit(stated, length)]
    transverse = [
        curve * scale for curve in curves if np.ptp(curve[:, 0]) <= (_NUDGED if layered else PLANAR) * length
    ]
    if layered and len(transverse) < len(curves):
        reading.warn(
            f"{len(curves) - len(transverse)} curves on the layer {SECTIONS} do not lie in transverse "
            "planes, and were not used."
        )
    hull = hull_of_outlines(reading, _outlines(reading, transverse, length * scale), knuckles=False)
    edited = [reading.placed(points) * scale for layer, points in found if layer in ("WATERLINES", "SHEER")]
    if layered and edited and _farthest(hull, np.concatenate(edited)) > _ASTRAY * hull.beam:
        reading.warn(
            f"the waterlines or the sheer no longer meet the sections. Only the layer {SECTIONS} is read."
        )
    return hull


def _curves(reading: Reading, entities: Iterable[Any]) -> Iterator[tuple[str, FloatArray]]:
    """Yield the layer and the points of every curve, opening blocks."""
    from ezdxf.path import make_path

    stack, total = [(iter(entities), "0")], 0
    while stack:
        if (entity := next(stack[-1][0], None)) is None:
            stack.pop()
            continue
        kind = entity.dxftype()
        check_size(reading, 0, total := total + 10)  # a few nested blocks can stand for millions of entities
        if kind not in _CURVES and kind != "INSERT":
            continue
        layer = stack[-1][1] if entity.dxf.layer == "0" else entity.dxf.layer.upper().rpartition("$")[2]
        if kind == "INSERT":
            if len(stack) > _DEEPEST_BLOCK:
                raise reading.error(f"blocks are nested more than {_DEEPEST_BLOCK} deep; explode them.")
            if (block := entity.block()) is not None and block.block.is_xref:
                reading.warn(
                    "the drawing refers to another, which was not opened. Bind it if it holds sections."
                )
            stack.append((entity.virtual_entities(), layer))
            continue
        if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            continue
        if kind == "POINT":
            points = [entity.dxf.location]
        elif kind == "SPLINE":
            spline = entity.construction_tool()
            points = list(spline.flattening(_FLATTENING * _size(spline.control_points), segments=2))
        elif kind == "POLYLINE" and entity.is_3d_polyline:
            # A spline-fitted polyline also keeps its control frame, which is not on the curve.
            points = [
                v.dxf.location for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT
            ]
            points += points[:1] if entity.is_closed else []
        else:
            path = make_path(entity)
            points = list(path.flattening(_FLATTENING * _size(path.control_vertices()))) if len(path) else []
        check_size(reading, 0, total := total + len(points))
        if points:
            yield layer, np.array([point.xyz for point in points])


def _size(points: Iterable[Any]) -> float:
    return max(float(np.ptp([point.xyz for point in points], axis=0).max()), 1e-9)


def _outlines(reading: Reading, curves: list[FloatArray], length: float) -> dict[float, Outline]:
    if not curves or not (breadth := 2.0 * max(np.abs(curve[:, 1]).max() for curve in curves)):
        raise reading.error(
            f"no sections were found. They should be curves in space, square to x, on a layer {SECTIONS}."
        )
    side = 1.0 if max(curve[:, 1].max() for curve in curves) > 0.25 * breadth else -1.0
    planes: dict[float, list[FloatArray]] = {}
    last = -np.inf
    for x, curve in sorted(((float(np.median(c[:, 0])), c) for c in curves), key=lambda pair: pair[0]):
        last = last if x - last <= _SAME_PLANE * length else x
        planes.setdefault(last, []).append(curve[:, 1:] * [side, 1.0])
    check_size(reading, len(planes), 0)
    check_way_up(reading, planes)
    outlines = {}
    for x, pieces in planes.items():
        outline = half_outline(pieces, breadth, reading.flat_deck)
        outlines[x] = outline or Outline.on_centreline(np.concatenate(pieces)[:, 1])
    return outlines


def _farthest(hull: Hull, points: FloatArray) -> float:
    """Return how far from her sections lie those of the points that are in a section's plane."""
    farthest = 0.0
    for section in hull.sections:
        near = points[np.abs(points[:, 0] - section.x) <= _SAME_PLANE * hull.loa]
        line = distinct_points(section) @ [1.0, 1j]
        if len(near) and line.size > 1:
            offset, chord = (np.abs(near[:, 1]) + 1j * near[:, 2])[:, None] - line[:-1], np.diff(line)
            farthest = max(
                farthest, float(np.abs(offset - (offset / chord).real.clip(0, 1) * chord).min(axis=1).max())
            )
    return farthest


def write_dxf(hull: Hull) -> bytes:
    """Return the port side's sections, waterlines, buttocks, sheer and profile as 3-D polylines, in metres."""
    import ezdxf

    drawing = ezdxf.new("R2010", units=6)  # type: ignore[attr-defined]
    for name, colour in _COLOURS.items():
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()

    def draw(layer: str, *coordinates: FloatArray | float) -> None:
        points = np.column_stack(np.broadcast_arrays(*coordinates)).round(6)
        known = np.r_[False, np.isfinite(points).all(axis=1), False]
        for start, stop in np.flatnonzero(np.diff(known)).reshape(-1, 2):
            if stop - start > 1:
                space.add_polyline3d(points[start:stop].tolist(), dxfattribs={"layer": layer})
            elif layer == SECTIONS:
                space.add_point(points[start].tolist(), dxfattribs={"layer": layer})

    sections = close_sections(hull)
    x = np.array([section.x for section in sections])
    for section in sections:
        draw(SECTIONS, section.x, *distinct_points(section).T)
    bottom, top = float(hull.profile.min()), float(hull.sheer.max())
    datum, step = hull.waterline or 0.0, round_step(top - bottom, 8)
    heights = datum + step * np.arange(np.floor((bottom - datum) / step) + 1, np.ceil((top - datum) / step))
    for height, y in zip(heights, np.transpose([half_breadths(s, heights) for s in sections]), strict=True):
        draw("WATERLINES", x, y, height)
    offsets = hull.beam / 2.0 * np.arange(1, 5) / 5.0
    for offset, z in zip(offsets, np.transpose([buttock_heights(s, offsets) for s in sections]), strict=True):
        draw("BUTTOCKS", x, offset, z)
    draw("SHEER", x, np.array([s.y[-1] for s in sections]), np.array([s.z[-1] for s in sections]))
    draw("PROFILE", x, 0.0, np.array([section.z[0] for section in sections]))
    text = io.StringIO()
    drawing.write(text)
    return drawing.encode(text.getvalue())
