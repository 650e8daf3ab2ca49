"""Vertical shear and bending along the hull (Salvesen, Tuck & Faltinsen 1970).

The loads on a cut are the sum of all forces on the part forward of it, inertia included. Nothing forces
them to vanish at the aft end: that they do is a check on the equations of motion.
"""

from collections.abc import Sequence

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from seakeeping.fins import PointForce
from seakeeping.hull_forces import HullForces
from seakeeping.strip_model import AT_G, PER_METRE
from seakeeping.transfer import HEAVE, PITCH, ROLL, YAW, WaveLoads

CUTS = 41
_MASS_POINTS = 200
_MOST_STEPS, _SETTLED = 100, 1e-10


def mass_distribution(yacht: Yacht) -> tuple[FloatArray, FloatArray]:
    """Return x from G and the mass at each x: the least contrived spread with her mass, G and pitch gyradius.

    It is the girth of the hull times the exponential of a parabola, which has the greatest entropy.
    """
    hull, lcg = yacht.hull, yacht.mass.centre[0]
    x = hull.x[0] + hull.loa * (np.arange(_MASS_POINTS) + 0.5) / _MASS_POINTS
    girths = [np.hypot(np.diff(each.y), np.diff(each.z)).sum() + each.y[-1] for each in hull.sections]
    prior = np.log(np.interp(x, hull.x, girths) + 1e-3 * max(girths))
    x = x - lcg
    # No spread along the length can have a gyradius that reaches the ends.
    variance = np.clip(yacht.mass.gyradii[1] ** 2, (0.02 * hull.loa) ** 2, -0.8 * x[0] * x[-1])
    features = np.array([x / np.sqrt(variance), x**2 / variance - 1.0])

    def dual(multipliers: FloatArray) -> float:
        return float(np.logaddexp.reduce(prior + multipliers @ features))

    # The multipliers minimise that convex function, whose slopes and curvatures are the features' moments.
    multipliers = np.zeros(2)
    for _ in range(_MOST_STEPS):
        level = dual(multipliers)
        shares = np.exp(prior + multipliers @ features - level)
        mean = features @ shares
        if np.abs(mean).max() < _SETTLED:
            break
        step = np.linalg.lstsq((features * shares) @ features.T - np.outer(mean, mean), mean)[0]
        while dual(multipliers - step) > level + _SETTLED:
            step /= 2.0
        multipliers = multipliers - step
    return x, yacht.mass.mass * shares


def wave_loads(forces: HullForces, others: Sequence[PointForce], motions: ComplexArray) -> WaveLoads:
    """Return the loads on evenly spaced cuts. Moments are about a level axis at the height of G."""
    model, waves = forces.model, forces.waves
    yacht, strips = model.yacht, model.strips
    stations = np.linspace(yacht.hull.x[0], yacht.hull.x[-1], CUTS)
    cuts = stations - yacht.mass.centre[0]
    rate, speed = 1j * waves.frequency[..., None], waves.speed[..., None]
    pitch, yaw = motions[..., PITCH, None], motions[..., YAW, None]

    # The hull's strips, each with the share of it that lies forward of each cut.
    forward = ((strips.edges[1:, None] - cuts) / strips.width).clip(0.0, 1.0)
    arm = strips.x[:, None] + (1.0 - forward) * strips.width / 2.0 - cuts
    length = strips.width * forward
    mass = forces.at_encounter(model.density * model.table.complex_mass[:, :, 1])
    swayed = np.stack(
        [rate * motions @ AT_G.T - speed * motions @ PER_METRE.T, rate * motions @ PER_METRE.T], axis=-1
    )
    plain, by_x = np.moveaxis(
        mass @ swayed, -1, 0
    )  # the momentum of a strip is the first plus x times the second
    diffracted = forces.sections.diffraction[..., 1]

    def along(values: ComplexArray, matrix: FloatArray) -> ComplexArray:
        return (values.reshape(-1, len(matrix)) @ matrix).reshape(*values.shape[:-1], -1)

    def momentum(matrix: FloatArray, by_x_matrix: FloatArray) -> ComplexArray:
        return along(plain, matrix) + along(by_x, by_x_matrix)

    # Her own motion varies slowly along her, so each of its terms goes from the sections straight to the cuts.
    spread, lever = strips.to_strips, length * arm
    carried, turning = (momentum(spread @ each, spread * strips.x @ each) for each in (length, lever))
    stiffness = np.tensordot(spread.T, model.section_stiffness, 1)
    heaving = stiffness[:, HEAVE, HEAVE]
    buoyancy = np.array([heaving, stiffness[:, HEAVE, ROLL], -strips.x * heaving])
    vertical = motions[..., [HEAVE, ROLL, PITCH]]
    shear = -rate * carried - along(vertical, buoyancy @ length)
    bending = speed * carried + rate * turning + along(vertical, buoyancy @ lever)
    bending -= pitch * (stiffness[:, PITCH, PITCH] @ length)

    # The wave's terms take its phase at each strip.
    index = waves.by_heading[1]
    lifting, pitching = (forces.sections.pressure[index, ..., mode] for mode in (HEAVE, PITCH))
    phase = forces.phase[index]
    lift = along(lifting + rate * diffracted, spread)
    couple = along(pitching - speed * diffracted, spread)
    lift *= phase
    couple *= phase
    shear += along(lift, length)
    bending += along(couple, length) - along(lift, lever)

    # The momentum that the stream carries through the cut, or sheds at the transom.
    where = cuts.clip(strips.aft, strips.fore)
    matrix = np.array([np.interp(where, strips.edges, row) for row in strips.to_edges])
    passing = np.zeros((), dtype=complex)
    if speed.any():
        shed = along(diffracted, matrix) * np.exp(-1j * waves.along[..., None] * where)
        passing = speed * (momentum(matrix, matrix * where) - shed)
    margin = 1e-9 * yacht.hull.loa
    passing = passing * (
        (cuts < strips.fore - margin) & (forces.transom_terms | (cuts > strips.aft + margin))
    )
    shear -= passing
    bending += passing * (where - cuts)

    # Her own inertia. What the spread along x leaves of the moment of inertia is shared out with the mass.
    x, masses = mass_distribution(yacht)
    ahead = masses[:, None] * (x[:, None] > cuts)
    inertia, shapes = -(rate**2) * motions[..., [HEAVE, PITCH]], np.array([np.ones_like(x), -x])
    spin = (model.inertia[PITCH, PITCH] - masses @ x**2) * pitch + model.inertia[PITCH, YAW] * yaw
    shear += along(inertia, shapes @ ahead)
    bending -= along(inertia, shapes @ (ahead * (x[:, None] - cuts)))
    bending -= rate**2 * spin * (ahead.sum(axis=0) / masses.sum())

    def share(at: float) -> FloatArray:
        """A rudder hung abaft the hull loads her aft end, and the last cut lies abaft that."""
        return ((at > cuts) & (cuts < cuts[-1])) | (cuts == cuts[0])

    for other in others:
        force = other.excitation - (other.impedance @ motions[..., None])[..., 0]
        shear += force[..., HEAVE, None] * share(other.x)
        bending += along(force[..., [HEAVE, PITCH]], np.array([cuts, np.ones_like(cuts)]) * share(other.x))
    for volume, centre in model.appendage_volumes:
        bending -= pitch * (model.density * GRAVITY * volume * centre[2] * share(centre[0]))
    return WaveLoads(stations, shear, bending)
