"""All sections of a hull, solved once on a grid of frequencies and interpolated from it ever after."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.cubics import Cubic, spline_weights
from hullgen.water import GRAVITY
from seakeeping.sections.contour import Contour
from seakeeping.sections.flow import Boundary, SectionFlow
from seakeeping.sections.frank import solve_frank
from seakeeping.sections.lewis_form import LewisForm
from seakeeping.sections.multipoles import solve_lewis
from seakeeping.sections.wave_source import SERIES_REACH

Method = Literal["frank", "lewis"]

# Wavenumbers times the reach of the largest section. At the low end the coefficients are straight against
# log k; above the series' reach only the smaller sections still change.
_GRID = np.r_[
    1e-5, 1e-4, 1e-3, 4e-3, 0.012, 0.028, 0.055, 0.095, np.geomspace(0.15, SERIES_REACH, 19), 28, 42, 70, 140, 400, 2000
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class SectionTable:
    """Radiation potentials about G. Short contours are padded with points that have no length."""

    boundary: Boundary  # (section, point)
    wavenumber: FloatArray  # (grid,)
    potentials: ComplexArray  # (grid, section, mode, point)
    complex_mass: ComplexArray  # (grid, section, force, motion), per unit density

    @cached_property
    def _spline(self) -> Cubic:
        return spline_weights(np.log(self.wavenumber))

    def weights(self, encounter: FloatArray) -> FloatArray:
        """Return the weight of each grid frequency, shaped (..., grid)."""
        return self._spline(np.log((encounter**2 / GRAVITY).clip(*self.wavenumber[[0, -1]])))

    @cached_property
    def _by_point(self) -> ComplexArray:
        sections, points = self.boundary.points.shape
        return np.ascontiguousarray(self.potentials.transpose(1, 3, 2, 0)).reshape(sections, points, -1)

    def integrate(self, flux: ComplexArray) -> ComplexArray:
        """Sum the potentials times a flux over each contour: (wave, section, point) to (wave, section, mode, grid)."""
        waves, sections, _ = flux.shape
        on_grid = np.empty((waves, sections, 3 * self.wavenumber.size), dtype=complex)
        np.matmul(flux.swapaxes(0, 1), self._by_point, out=on_grid.swapaxes(0, 1))
        return on_grid.reshape(waves, sections, 3, -1)


def read_integrals(on_grid: ComplexArray, weights: FloatArray) -> ComplexArray:
    """Return those integrals by (course, wave, section, mode), from weights shaped (course, wave, grid)."""
    waves, sections, modes, grid = on_grid.shape
    read = weights.swapaxes(0, 1).astype(complex, order="C") @ on_grid.reshape(waves, -1, grid).swapaxes(1, 2)
    return read.swapaxes(0, 1).reshape(-1, waves, sections, modes)


def interpolate(values: ComplexArray, weights: FloatArray, encounter: FloatArray) -> ComplexArray:
    """Read a table whose first axis is the grid. A negative frequency gives the complex conjugate."""
    flat = np.ascontiguousarray(values).reshape(values.shape[0], -1)
    read = (weights.reshape(-1, flat.shape[0]) @ flat.view(float)).view(complex)
    read = read.reshape(*encounter.shape, *values.shape[1:])
    overtaking = encounter < 0.0
    read[overtaking] = read[overtaking].conj()
    return read


def stack_boundaries(boundaries: Sequence[Boundary | None]) -> Boundary:
    """Put the contours of several sections in one array; None is a dry section."""
    shape = (len(boundaries), max(each.points.size for each in boundaries if each))
    points, normals = np.zeros(shape, dtype=complex), np.zeros(shape, dtype=complex)
    for row, each in enumerate(boundaries):
        if each:
            points[row, : each.points.size], normals[row, : each.points.size] = each.points, each.normals
    return Boundary(points, normals)


def solve_sections(contours: Sequence[Contour | None], centre: complex, method: Method) -> SectionTable:
    """Solve every wet section, and refer its roll to `centre`, the y + iz of G."""
    wavenumber = _GRID / max(contour.reach for contour in contours if contour)
    flows = [_solve(contour, wavenumber, method) if contour else None for contour in contours]
    boundary = stack_boundaries([flow.boundary if flow else None for flow in flows])
    potentials = np.zeros((wavenumber.size, len(flows), 3, boundary.points.shape[1]), dtype=complex)
    for row, flow in enumerate(flows):
        if flow:
            potentials[:, row, :, : flow.boundary.points.size] = _extended(flow, wavenumber)
    potentials[:, :, 2] += centre.imag * potentials[:, :, 0] - centre.real * potentials[:, :, 1]
    mass: ComplexArray = np.matmul(-boundary.modes(centre), potentials.swapaxes(-1, -2))
    return SectionTable(boundary, wavenumber, potentials, (mass + mass.swapaxes(-1, -2)) / 2.0)


def _solve(contour: Contour, wavenumber: FloatArray, method: Method) -> SectionFlow:
    def within(reach: float) -> FloatArray:
        return wavenumber[wavenumber * reach <= SERIES_REACH * (1.0 + 1e-9)]

    if method == "lewis" and contour.waterlines:  # a submerged section has nothing like a Lewis form
        form = LewisForm.fit(contour.beam, contour.draft, contour.area)
        return solve_lewis(form, within(form.reach), max(contour.start.size // 2, 8))
    return solve_frank(contour, within(contour.reach))


def _extended(flow: SectionFlow, wavenumber: FloatArray) -> ComplexArray:
    """Carry the potentials on to waves under a third of the section's size, which panels cannot resolve.

    The added mass has settled by then and is held; the part that makes waves falls as 1 / k^2, which is
    the law for a wall-sided section in sway and lies between those of a wall and a flat plate in heave.
    """
    last = flow.potentials[-1]
    decay = (flow.wavenumber[-1] / wavenumber[flow.wavenumber.size :, None, None]) ** 2
    return np.concatenate([flow.potentials, last.real + 1j * decay * last.imag])
