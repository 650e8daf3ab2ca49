"""The process that meshes a CAD file: its bytes come in, and NumPy's arrays go out."""

import io
import os
import sys
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray, IntArray
from meltemi.base import limits
from meltemi.formats.hulls.rhino_surfaces import RhinoModel

# Our assumptions, which keep the volume of a fair hull within about 0.1 %.
_SAG = 5e-5  # of her size
_TURN, _ROUGH_TURN = 0.3, 1.0  # rad, between triangles
_MILLIMETRE = 1e-3  # OpenCASCADE's own unit


@dataclass
class Meshing:
    patches: list[tuple[FloatArray, IntArray]] = field(default_factory=list)  # vertices and faces
    in_metres: bool = True
    warnings: list[str] = field(default_factory=list)


def _opencascade(data: bytes, kind: str) -> Meshing:
    """Mesh her roughly to learn her size, and then finely in proportion to it."""
    import trimesh

    def meshed(sag: float, turn: float) -> list[tuple[FloatArray, IntArray]]:
        glb = import_module("cascadio").load(data, kind, sag / _MILLIMETRE, turn, use_parallel=False)
        scene: Any = trimesh.load_scene(io.BytesIO(glb), "glb", process=False) if glb else trimesh.Scene()
        scale = _MILLIMETRE if kind == "iges" else 1.0
        patches, count = [], 0
        for node in scene.graph.nodes_geometry:
            placement, name = scene.graph[node]
            if isinstance(mesh := scene.geometry[name], trimesh.Trimesh):
                patches.append(
                    (trimesh.transform_points(mesh.vertices, placement) * scale, np.asarray(mesh.faces))
                )
                if (count := count + len(mesh.faces)) > limits.MESH_TRIANGLES:
                    break
        return patches

    rough = meshed(1.0, _ROUGH_TURN)
    if not rough or sum(len(faces) for _, faces in rough) > limits.MESH_TRIANGLES:
        return Meshing(rough)
    size = float(np.ptp(np.concatenate([vertices for vertices, _ in rough]), axis=0).max())
    return Meshing(meshed(_SAG * size, _TURN))


def main(kind: str) -> None:
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the kernels print
    data, refusal = sys.stdin.buffer.read(), ""
    if kind == "3dm":
        model = RhinoModel(data)
        meshing, refusal = Meshing(model.patches, model.in_metres, model.warnings), model.refusal
    else:
        meshing = _opencascade(data, kind)
    count = sum(len(faces) for _, faces in meshing.patches)
    if not count and not refusal:
        refusal = "no surfaces were found in it. Curves alone are not read: loft them, or export them as DXF."
    patches = (
        [(np.empty((0, 3)), np.empty((0, 3), int))]
        if refusal or count > limits.MESH_TRIANGLES
        else meshing.patches
    )
    starts = np.cumsum([0, *(len(vertices) for vertices, _ in patches[:-1])])
    packed = io.BytesIO()
    np.savez(
        packed,
        vertices=np.concatenate([vertices for vertices, _ in patches]),
        faces=np.concatenate([faces + start for (_, faces), start in zip(patches, starts, strict=True)]),
        count=count,
        in_metres=meshing.in_metres,
        refusal=refusal,
        warnings=np.array(meshing.warnings, dtype=str),
    )
    with out:
        out.write(packed.getvalue())


if __name__ == "__main__":
    main(sys.argv[1])
