"""Frank's (1967) close-fit method: wave sources on straight panels along the real section.

We solve Green's identity for the potential itself, which converges faster than Frank's source strengths
with the same panel integrals. The identity must also give zero at points of the waterplane inside the
body; asking for that as well, by least squares, removes the irregular frequencies (Schenck 1968).
"""

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from seakeeping.sections.contour import Contour
from seakeeping.sections.flow import SectionFlow
from seakeeping.sections.wave_source import wave_terms

# Shares of the half-breadth, uneven so that no inner standing wave has a node at all of them.
_INNER_POINTS = np.array([0.13, 0.41, 0.66, 0.87])


def solve_frank(contour: Contour, wavenumber: FloatArray) -> SectionFlow:
    """Return the radiation potentials of any section at the given wavenumbers (rad/m)."""
    boundary = contour.boundary
    velocity = boundary.modes().T / np.abs(boundary.normals)[:, None]
    inner = np.array(
        [
            (low + high + side * (high - low) * _INNER_POINTS) / 2.0
            for low, high in contour.waterlines
            for side in (-1.0, 1.0)
        ]
    ).ravel()
    count = boundary.points.size // 2 if contour.symmetric else boundary.points.size
    field = np.concatenate([boundary.points[:count], inner[inner > 0.0] if contour.symmetric else inner])
    known, dipole = _influence(contour, field, count, wavenumber, velocity)

    if contour.symmetric:
        own, mirrored = dipole[..., :count], dipole[..., count:]
        port = np.empty((wavenumber.size, count, 3), dtype=complex)
        port[..., 1:2] = _least_squares(own + mirrored, known[..., 1:2])
        port[..., ::2] = _least_squares(own - mirrored, known[..., ::2])
        potentials = np.concatenate([port, port * [-1.0, 1.0, -1.0]], axis=1)
    else:
        potentials = _least_squares(dipole, known)
    return SectionFlow(boundary, wavenumber, potentials.swapaxes(1, 2))


def _least_squares(matrix: ComplexArray, known: ComplexArray) -> ComplexArray:
    """Solve a stack of well-conditioned, overdetermined systems by their normal equations."""
    adjoint = matrix.conj().swapaxes(-1, -2)
    return np.linalg.solve(adjoint @ matrix, adjoint @ known).astype(complex, copy=False)


def _influence(
    contour: Contour, field: ComplexArray, on_panels: int, wavenumber: FloatArray, velocity: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """Integrate the source times each mode's normal velocity, and its normal derivative over each panel.

    They are shaped (frequency, field, mode) and (frequency, field, panel). The first `on_panels` field points are the
    middles of the first panels.
    """
    tangent = (contour.end - contour.start) / np.abs(contour.end - contour.start)
    first, last = ((ends - field[:, None]) / tangent for ends in (contour.start, contour.end))
    subtended = np.angle(last / first)
    rankine = last.real * np.log(np.abs(last)) - first.real * np.log(np.abs(first))
    rankine -= (last - first).real + first.imag * subtended
    subtended[np.arange(on_panels), np.arange(on_panels)] = np.pi

    nodes, index = np.unique(np.concatenate([contour.start, contour.end]), return_inverse=True)
    starts, ends = index.reshape(2, -1)

    # What changes a value at the nodes from each panel's start to its end.
    change, panels = np.zeros((nodes.size, starts.size)), np.arange(starts.size)
    change[ends, panels] += 1.0
    change[starts, panels] -= 1.0

    # For f analytic in w, Re f integrates along a panel to Re(i change(integral of f) / tangent),
    # and its normal derivative to Im change(f).
    w = 1j * (field.conj()[:, None] - nodes)
    along, logarithm = 1j / tangent, np.log(-w)
    rankine -= (w * (logarithm - 1.0) @ change * along).real
    weighted = change @ (along[:, None] * velocity)
    # One real product does both, for values whose real and imaginary parts alternate.
    matrix = np.zeros((nodes.size, 2, 3 + starts.size))
    matrix[:, 0, :3], matrix[:, 1, :3], matrix[:, 1, 3:] = weighted.real, -weighted.imag, change

    def integrated(values: ComplexArray) -> FloatArray:
        flat = values.view(float).reshape(-1, 2 * nodes.size) @ matrix.reshape(2 * nodes.size, -1)
        return flat.reshape(*values.shape[:-1], -1)

    integral, wave = map(integrated, wave_terms(wavenumber, w))
    image, k = integrated(logarithm), wavenumber[:, None, None]
    known, dipole = (np.empty(each.shape, dtype=complex) for each in (wave[..., :3], wave[..., 3:]))
    known.real = rankine @ velocity - (integral[..., :3] + image[:, :3]) * (2.0 / k)
    known.imag = wave[..., :3] * (2.0 * np.pi / k)
    dipole.real = subtended - image[:, 3:] - 2.0 * integral[..., 3:]
    dipole.imag = 2.0 * np.pi * wave[..., 3:]
    return known, dipole
