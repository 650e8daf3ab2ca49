"""The wave damping of sway, roll and yaw in three dimensions, by Haskind's relation (Newman 1962).

Strips radiate as parts of an endless cylinder. A yacht rolls in waves as long as she is, so they overstate her
damping by up to twice. Their wave forces are nearly right, and at rest in deep water these give the damping:

    B_jk = k w / (4 pi rho g^2) * integral of Re(F_j conj(F_k)) over all headings

Heave and pitch keep the strips' damping, with which they agree better with a panel method.
"""

from weakref import WeakKeyDictionary

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from seakeeping.encounter import Encounter
from seakeeping.fins import PointForce
from seakeeping.hull_forces import HullForces
from seakeeping.strip_model import StripModel
from seakeeping.transfer import HEAVE, PITCH, ROLL, SWAY, YAW

# Our assumptions. The relation holds at rest; under way the lift of her keel soon outweighs the difference.
LAST_FROUDE = 0.2
_SHORT_WAVES = (0.4, 0.7)  # over her length: it fades out here, where strips come as near a panel method
_HEADINGS = np.radians(np.arange(11.25, 360.0, 22.5))  # enough for a wave of 0.4 L
_LATERAL, _VERTICAL = np.array([SWAY, ROLL, YAW]), np.array([HEAVE, PITCH])
_TABLES: WeakKeyDictionary[StripModel, ComplexArray] = WeakKeyDictionary()


def haskind_damping(model: StripModel, omega: FloatArray) -> FloatArray:
    """Return the hull's damping at rest, shaped (frequency, 6, 6), from her wave forces."""
    # Upright, the waves from port mirror those from starboard, and part the lateral motions from the rest.
    headings = _HEADINGS if model.heel else _HEADINGS[: _HEADINGS.size // 2]
    waves = Encounter(np.zeros((headings.size, 1)), headings[:, None], omega)
    force = HullForces(model, waves, transom_terms=False).excitation
    mean = np.einsum("hfj,hfk->fjk", force, force.conj()).real / headings.size
    if not model.heel:
        is_lateral = np.isin(np.arange(6), _LATERAL)
        mean *= is_lateral[:, None] == is_lateral
    return (waves.wavenumber * omega / (2.0 * model.density * GRAVITY**2))[:, None, None] * mean


def damping_correction(hull: HullForces) -> list[PointForce]:
    """Return the force that turns the strips' lateral damping into Haskind's, fading out with speed."""
    model, waves = hull.model, hull.waves
    froude = waves.speed / np.sqrt(GRAVITY * model.length)
    if froude.min() >= LAST_FROUDE:
        return []
    if model not in _TABLES:
        _TABLES[model] = _mass_correction(model)
    share = np.cos(0.5 * np.pi * np.minimum(froude / LAST_FROUDE, 1.0)) ** 2
    impedance = np.zeros((*waves.frequency.shape, 6, 6), dtype=complex)
    mass = hull.at_encounter(_TABLES[model])
    impedance[..., _LATERAL[:, None], _LATERAL] = -(share * waves.frequency**2)[..., None, None] * mass
    return [PointForce(0.0, impedance, np.zeros(6, dtype=complex))]


def _mass_correction(model: StripModel) -> ComplexArray:
    """Return the change of the complex added mass of sway, roll and yaw, on the sections' frequency grid."""
    wavenumber = model.table.wavenumber
    share = np.interp(2.0 * np.pi / (wavenumber * model.length), _SHORT_WAVES, [0.0, 1.0])
    omega = np.sqrt(GRAVITY * wavenumber[share > 0.0])
    at_rest = Encounter(np.zeros((1, 1)), np.zeros((1, 1)), omega)
    strips = HullForces(model, at_rest, transom_terms=False).impedance[0].imag / omega[:, None, None]
    change = _lateral_part(haskind_damping(model, omega)) - _lateral_part(strips)
    table = np.zeros((wavenumber.size, 3, 3), dtype=complex)
    table[share > 0.0] = -1j * (share[share > 0.0] / omega)[:, None, None] * change
    return table


def _lateral_part(damping: FloatArray) -> FloatArray:
    """Return the damping of sway, roll and yaw that no heave or pitch can cancel: the Schur complement.

    A heeled hull also rises as she rolls. Changing only this part keeps the damping of every motion positive.
    """
    coupling = damping[:, _LATERAL[:, None], _VERTICAL]
    vertical = np.linalg.pinv(damping[:, _VERTICAL[:, None], _VERTICAL], hermitian=True)
    return damping[:, _LATERAL[:, None], _LATERAL] - coupling @ vertical @ coupling.swapaxes(1, 2)
