"""Strip theory beside Capytaine's panel method on Wigley III, and how its time grows with the job."""

import logging
from functools import partial

import numpy as np

from benchmarks.timing import Ratio, cpu_seconds, in_turn, mean_seconds
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.mass import MassProperties
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from meltemi.base.compute import one_blas_thread
from seakeeping.equations import motion_equations
from seakeeping.strip_model import strip_model

LENGTH, BEAM, DRAFT, KG = 3.0, 0.3, 0.1875, 0.1
SECTIONS, POINTS, FREQUENCIES, HEADINGS = 21, 11, 30, 7
FROUDE = np.array([0.0, 0.2, 0.3])
GROWTH = 10


def _offsets(stations: int, points: int) -> np.ndarray:
    """Return x, y and z of the port side below the water, shaped (3, station, point)."""
    xi, zeta = np.meshgrid(np.linspace(-1.0, 1.0, stations), np.linspace(1.0, 0.0, points), indexing="ij")
    y = BEAM / 2.0 * (1.0 - zeta**2) * (1.0 - xi**2) * (1.0 + 0.2 * xi**2)
    return np.array([xi * LENGTH / 2.0, y, -DRAFT * zeta])


def _waves(frequencies: int, headings: int) -> tuple[np.ndarray, np.ndarray]:
    omega = np.sqrt(2.0 * np.pi * GRAVITY / (LENGTH * np.geomspace(4.0, 0.5, frequencies)))
    return omega, np.linspace(0.0, np.pi, headings)


def strip_theory(sections: int = SECTIONS, frequencies: int = FREQUENCIES, headings: int = HEADINGS) -> None:
    """Go from offsets to motions and added resistance at three speeds, with viscous roll damping iterated."""
    x, y, z = _offsets(SECTIONS, POINTS)
    hull = Hull(tuple(Section(x[i, 0], np.r_[y[i], y[i, -1]], np.r_[z[i], DRAFT]) for i in range(SECTIONS)))
    mass = MassProperties(
        1000.0 * hydrostatics(hull, 0.0).volume, (0.0, 0.0, KG - DRAFT), (0.105, 0.75, 0.75)
    )
    model = strip_model(Yacht(hull, mass, Water(1000.0)), sections=sections, panels=POINTS - 1)
    omega, heading = _waves(frequencies, headings)
    equations = motion_equations(model, FROUDE[:, None] * np.sqrt(GRAVITY * LENGTH), heading, omega)
    equations.solve(equations.regular_roll_amplitude(0.01))


def panel_method(frequencies: int = FREQUENCIES) -> None:
    """Solve six motions and seven headings at rest on 1440 panels, using the hull's symmetry."""
    import capytaine
    import xarray as xr

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    points = np.moveaxis(_offsets(61, 13), 0, -1)
    index = np.arange(61 * 13).reshape(61, 13)
    faces = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1)
    half = capytaine.Mesh(points.reshape(-1, 3), faces.reshape(-1, 4))
    mesh = capytaine.ReflectionSymmetricMesh(half, plane="xOz")
    body = capytaine.FloatingBody(mesh, capytaine.rigid_body_dofs(rotation_center=(0.0, 0.0, KG - DRAFT)))
    omega, heading = _waves(frequencies, HEADINGS)
    grid = {"omega": omega, "wave_direction": heading, "radiating_dof": list(body.dofs), "rho": 1000.0}
    capytaine.BEMSolver().fill_dataset(xr.Dataset(coords=grid), body, hydrostatics=False, progress_bar=False)


def measure() -> list[Ratio]:
    panel_method(frequencies=1)  # Capytaine tabulates its Green function on first use
    with one_blas_thread():
        ours, peer = mean_seconds(strip_theory), cpu_seconds(panel_method, 1)
        detail = f"{ours * 1e3:.0f} ms at three speeds against {peer:.1f} s at rest"
        ratios = [Ratio("Motions: times faster than Capytaine", peer / ours, at_least=320.0, detail=detail)]
        for name, usual in (("sections", SECTIONS), ("frequencies", FREQUENCIES), ("headings", HEADINGS)):
            ours, larger = in_turn(strip_theory, partial(strip_theory, **{name: GROWTH * usual}))
            title = f"Motions: time for {GROWTH} times the {name}"
            ratios.append(Ratio(title, larger / ours, at_most=GROWTH, detail=f"{larger * 1e3:.0f} ms"))
    return ratios
