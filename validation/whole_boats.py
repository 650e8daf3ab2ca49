"""Generated boats, each given whole in a file that is turned and scaled, and as a bare hull with tables."""

from dataclasses import replace
from typing import Any

import numpy as np
import trimesh

from hullgen.appendages import Foil
from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.analyses.hull.yacht_views import skin
from meltemi.analyses.polar.workflow import polar_of
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.formats.hulls import read_hull, write_hull
from meltemi.formats.hulls.mesh_writer import closed_mesh
from meltemi.formats.hulls.reading import LENGTHS
from meltemi.formats.hulls.slicing import grid_faces
from meltemi.formats.options.hull_file import HullFile
from meltemi.model.objects import yacht_of
from meltemi.model.yacht import build_yacht, prepare

KEELS, RUDDERS = ("fin", "bulb", "twin", "wing"), ("spade", "transom", "twin")
FIGURES = ("canoe draft", "waterline", "volume", "speed")
_BURIED = 0.08  # of its span: how far a blade's shell runs on into the hull
_BOATS = 48


def bare_boat(seed: int) -> Case:
    """Return a boat from the fin-keel series. Twelve seeds in a row have every keel with every rudder."""
    between = np.random.default_rng(seed).uniform
    lwl, kind, hung = between(6.0, 18.0), KEELS[seed % 4], RUDDERS[seed % 3]
    chord, blade = lwl * between(*((0.07, 0.1) if kind == "bulb" else (0.12, 0.2))), lwl * between(0.04, 0.06)
    keel: dict[str, Any] = {"type": "fin" if kind == "bulb" else kind, "sweep": between(0.0, 30.0)}
    keel |= {"root_chord": chord, "tip_chord": chord * between(0.55, 1.0), "thickness": between(0.09, 0.15)}
    if kind == "bulb":
        keel |= {"bulb_length": lwl * between(0.17, 0.25), "bulb_diameter": lwl * between(0.03, 0.04)}
    rudder = {"root_chord": blade, "span": lwl * between(0.1, 0.14), "sweep": between(0.0, 10.0)}
    hull = {
        "series": "fin-keel",
        "lwl": lwl,
        "bwl": lwl * between(0.25, 0.32),
        "loa": lwl * between(1.06, 1.22),
    }
    case = Case.parse(
        {
            "hull": hull | {"draft": lwl * between(0.04, 0.06)},
            "keel": keel,
            "rudder": rudder | {"count": 2 if hung == "twin" else 1},
            "mass": {"vcg": -0.01 * lwl},
            "rig": {"main_luff": 1.3 * lwl, "main_foot": 0.43 * lwl, "mast_x": 0.58 * lwl},
            "wind": {"speeds": [7.0, 16.0], "angles": [50.0, 90.0, 140.0]},
        }
    )
    if hung != "transom":
        return case
    return case.with_values({"rudder.x": float(yacht_of(case).hull.x[0]) - 0.002 * lwl, "rudder.z": 0.0})


def shells(yacht: Yacht, mast: bool = True) -> trimesh.Trimesh:
    """Return hull, keel, rudders, mast and boom as shells that run into one another."""
    hull = yacht.hull
    meshes = [trimesh.Trimesh(*closed_mesh(hull), process=False)]
    for part in (*(yacht.keel.parts if yacht.keel else ()), *yacht.rudders):
        grid = skin(part)
        if isinstance(part, Foil) and abs(part.cant) < 1.0:
            if yacht.keel and yacht.keel.bulb and part not in yacht.rudders:
                grid = skin(replace(part, span=part.span + yacht.keel.bulb.diameter / 2.0))
            top = grid[:1] + (grid[0] - grid[-1]) * _BURIED
            if part.root_x < hull.x[0]:  # a head, up to the deck
                top = grid[:1] + np.array([0.0, 0.0, hull.sheer[0]])
            grid = np.concatenate([top, grid])
        if isinstance(part, Foil):
            grid = grid[np.unique([0, 1, len(grid) - 1])]
            grid = np.concatenate(
                [(grid[:1] + grid[:1, ::-1]) / 2.0, grid, (grid[-1:] + grid[-1:, ::-1]) / 2.0]
            )
        meshes.append(trimesh.Trimesh(grid.reshape(-1, 3), grid_faces(*grid.shape[:2]), process=False))
    if mast:
        x, deck, size = float(hull.x[0] + 0.58 * hull.loa), float(np.median(hull.sheer)), hull.loa
        for ends in (
            [[x, 0, deck - 0.02 * size], [x, 0, 1.4 * size]],
            [[x, 0, deck + 0.1 * size], [0.1 * x, 0, deck + 0.1 * size]],
        ):
            meshes.append(trimesh.creation.cylinder(0.007 * size, segment=ends, sections=8))
    whole: trimesh.Trimesh = trimesh.util.concatenate(meshes)
    return whole


def whole_boat(bare: Case, seed: int) -> Case:
    """Return the same boat in one file: a mesh in any axes and unit or, now and then, joined sections."""
    random, yacht = np.random.default_rng([seed, 1]), yacht_of(bare)
    mesh, unit = shells(yacht), str(random.choice(["m", "mm", "ft", "in"]))
    if seed % 5 == 0 and not any(
        each.root_y for each in (*yacht.rudders, *(yacht.keel.fins if yacht.keel else ()))
    ):
        drawn = read_hull(Source("boat.stl", mesh.export(file_type="stl")), HullFile(units="m"))
        name, data, unit = "boat.csv", write_hull(drawn, "sections"), "m"
    else:
        turn = np.eye(3)[random.permutation(3)] * random.choice([-1.0, 1.0], 3)
        mesh.vertices = mesh.vertices @ turn / LENGTHS[unit]
        name, data = "boat.stl", mesh.export(file_type="stl")
    tables = {key: table for key, table in bare.to_dict().items() if key not in ("keel", "rudder")}
    hull = {"file": name, "units": unit, "waterline": 0.0}
    return Case.parse(tables | {"hull": hull}, lambda _: Source(name, data))


def differences(seed: int) -> FloatArray:
    """Return `FIGURES` of the whole boat over those of the bare one, less one. That of speed is the greatest."""
    bare, rows = bare_boat(seed), []
    for case in (whole_boat(bare, seed), bare):
        notes = Notes()
        full = prepare(case, notes)
        yacht = build_yacht(full, notes, sailing=True)
        speeds = polar_of(full, yacht, notes, band=False).boat_speed.values.ravel()
        rows.append(np.r_[yacht.canoe.draft, yacht.canoe.lwl, yacht.volume, speeds])
    change = rows[0] / rows[1] - 1.0
    return np.r_[change[:3], change[3:][np.abs(change[3:]).argmax()]]


def main() -> None:
    found = 100.0 * np.abs([differences(seed) for seed in range(_BOATS)])
    print(f"Differences: median and greatest, over {_BOATS} boats")
    for name, column in zip(FIGURES, found.T, strict=True):
        print(f"  {name}: {np.median(column):.3f} %, {column.max():.3f} %")
