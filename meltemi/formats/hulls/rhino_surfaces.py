"""Triangles from a Rhino model. rhino3dm evaluates surfaces and curves, but has no mesher."""

from importlib import import_module
from itertools import pairwise
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from meltemi.base import limits
from meltemi.formats.hulls.slicing import grid_faces

Patch = tuple[FloatArray, IntArray]

# Our assumptions.
_STEPS = 80  # along each side of a surface, at least
_MOST_STEPS = 400
_EDGE_POINTS = 60
_ON_BORDER = 2e-3  # of a surface's size
_DEEPEST_BLOCK = 8


class RhinoModel:
    """The visible objects of a 3dm file as `patches`. Linked blocks and textures are not opened."""

    def __init__(self, data: bytes) -> None:
        self._rhino: Any = import_module("rhino3dm")
        self._model = self._rhino.File3dm.FromByteArray(data)
        self.patches: list[Patch] = []
        self.warnings: list[str] = []
        self.refusal, self._count = "", 0
        units = self._rhino.UnitSystem
        unit = self._model.Settings.ModelUnitSystem
        self.in_metres = unit.name not in ("None", "Unset", "CustomUnits")
        scale = units.UnitScale(unit, units.Meters) if self.in_metres else 1.0
        self._objects = {each.Attributes.Id: each for each in self._model.Objects}
        self._hidden = {layer.Index for layer in self._model.Layers if not layer.Visible}
        for each in self._objects.values():
            if not each.Attributes.IsInstanceDefinitionObject:
                self._add(each, np.diag([scale, scale, scale, 1.0]), 0)
        self.warnings = list(dict.fromkeys(self.warnings))

    def _add(self, item: Any, placement: FloatArray, depth: int) -> None:
        rhino, shape = self._rhino, item.Geometry
        if self._count > limits.MESH_TRIANGLES or self.refusal:
            return
        if not item.Attributes.Visible or item.Attributes.LayerIndex in self._hidden:
            self.warnings.append("hidden objects and layers were left out.")
        elif isinstance(shape, rhino.InstanceReference):
            block = self._model.InstanceDefinitions.FindId(shape.ParentIdefId)
            members = [
                self._objects[each]
                for each in (block.GetObjectIds() if block else ())
                if each in self._objects
            ]
            if not members or depth > _DEEPEST_BLOCK:
                self.refusal = (
                    "a block is linked to another file, which is never opened, or is nested too deep. "
                    "Embed or explode it."
                )
            matrix = np.array(
                [[getattr(shape.Xform, f"M{row}{column}") for column in range(4)] for row in range(4)]
            )
            for member in members:
                self._add(member, placement @ matrix, depth + 1)
        else:
            for vertices, faces in self._patches_of(shape):
                self.patches.append((vertices @ placement[:3, :3].T + placement[:3, 3], faces))
                self._count += len(faces)

    def _patches_of(self, shape: Any) -> list[Patch]:
        rhino = self._rhino
        if isinstance(shape, rhino.SubD):
            shape.Subdivide(3)
            shape = rhino.Mesh.CreateFromSubDControlNet(shape, False)
        if isinstance(shape, rhino.Extrusion):
            shape = shape.ToBrep(True)
        if isinstance(shape, rhino.Mesh):
            return [_of_mesh(shape)]
        if isinstance(shape, rhino.Brep):
            return [self._of_face(shape, face) for face in shape.Faces]
        return [_of_grid(_sampled(shape)[1])] if isinstance(shape, rhino.Surface) else []

    def _of_face(self, brep: Any, face: Any) -> Patch:
        surface = face.UnderlyingSurface()
        places, grid = _sampled(surface)
        loops = [
            np.concatenate(edges)
            for loop in face.Loops
            if (
                edges := [
                    _along(brep.Edges[t.EdgeIndex], t.IsReversed) for t in loop.Trims if t.EdgeIndex >= 0
                ]
            )
        ]
        if not loops or (len(loops) == 1 and _is_border(loops[0], grid)):
            return _of_grid(grid)
        if not (surface.IsClosed(0) or surface.IsClosed(1)):
            return _trimmed(places, grid, loops)
        if (saved := face.GetMesh(self._rhino.MeshType.Any)) is not None:
            return _of_mesh(saved)
        self.refusal = (
            "a closed surface is trimmed, and the model holds no mesh of it. Shade it and save it again without "
            '"Save small", or export it as STEP.'
        )
        return _of_grid(grid)


def _xyz(points: Any) -> FloatArray:
    return np.array([(point.X, point.Y, point.Z) for point in points], dtype=float).reshape(-1, 3)


def _of_mesh(mesh: Any) -> Patch:
    quads = np.array([mesh.Faces[index] for index in range(len(mesh.Faces))], dtype=np.int64).reshape(-1, 4)
    return _xyz(mesh.Vertices), np.concatenate(
        [quads[:, :3], quads[quads[:, 2] != quads[:, 3]][:, [0, 2, 3]]]
    )


def _sampled(surface: Any) -> tuple[FloatArray, FloatArray]:
    """Return a grid's indices and its points. It has a line on every knot, so that creases stay sharp."""
    sides = []
    for direction in (0, 1):
        knots = np.array(surface.GetSpanVector(direction))
        knots = knots[np.unique(np.linspace(0, knots.size - 1, _MOST_STEPS).astype(int))]
        steps = 1 if surface.IsPlanar() and surface.Degree(direction) == 1 else _STEPS
        counts = np.ceil(steps * np.maximum(np.diff(knots) / np.ptp(knots), 1.0 / knots.size) - 1e-9).astype(
            int
        )
        spans = (
            np.linspace(*ends, count, endpoint=False)
            for ends, count in zip(pairwise(knots), counts, strict=True)
        )
        sides.append(np.concatenate([*spans, knots[-1:]]).tolist())
    grid = _xyz(surface.PointAt(u, v) for u in sides[0] for v in sides[1]).reshape(len(sides[0]), -1, 3)
    return np.moveaxis(np.indices(grid.shape[:2]), 0, -1).astype(float), grid


def _of_grid(grid: FloatArray) -> Patch:
    return grid.reshape(-1, 3), grid_faces(*grid.shape[:2])


def _along(edge: Any, backward: bool) -> FloatArray:
    places = np.linspace(edge.Domain.T0, edge.Domain.T1, _EDGE_POINTS + 1)
    return _xyz(map(edge.PointAt, (places[::-1] if backward else places)[:-1].tolist()))


def _is_border(loop: FloatArray, grid: FloatArray) -> bool:
    border = np.concatenate([grid[0], grid[:, -1], grid[-1, ::-1], grid[::-1, 0]])
    offset, chord = loop[:, None] - border[:-1], np.diff(border, axis=0)
    share = ((offset * chord).sum(axis=-1) / (chord**2).sum(axis=-1).clip(1e-300)).clip(0.0, 1.0)
    gaps = np.linalg.norm(offset - share[..., None] * chord, axis=-1).min(axis=1)
    return bool(gaps.max() < _ON_BORDER * np.ptp(grid.reshape(-1, 3), axis=0).max())


def _trimmed(places: FloatArray, grid: FloatArray, loops: list[FloatArray]) -> Patch:
    """Triangulate the edges' points and the grid's within them, in the plane of the grid's indices."""
    from matplotlib.path import Path
    from scipy.spatial import Delaunay, KDTree

    points, places = grid.reshape(-1, 3), places.reshape(-1, 2)
    slopes = np.stack([np.gradient(grid, axis=axis) for axis in (0, 1)], axis=-1).reshape(-1, 3, 2)
    outlines = []
    for loop in loops:
        near = KDTree(points).query(loop)[1]
        outlines.append(
            places[near] + (np.linalg.pinv(slopes[near]) @ (loop - points[near])[..., None])[..., 0]
        )

    def within(spots: FloatArray) -> Any:
        return np.logical_xor.reduce([Path(outline).contains_points(spots) for outline in outlines])

    kept = within(places) & (KDTree(np.concatenate(outlines)).query(places)[0] > 0.5)
    flat = np.concatenate([*outlines, places[kept]])
    faces = Delaunay(flat).simplices.astype(np.int64)
    return np.concatenate([*loops, points[kept]]), faces[within(flat[faces].mean(axis=1))]
