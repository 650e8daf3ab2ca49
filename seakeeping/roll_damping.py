"""Viscous roll damping by components (Ikeda, Himeno & Tanaka 1978; Himeno 1981).

Friction, eddies and lift are those of the upright canoe body. The drag of keel and rudders as they
move broadside through the water is added to them; their lift is in `fins`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.hydrostatics import hydrostatics
from seakeeping.fins import wet_fins
from seakeeping.sections.lewis_form import LewisForm
from seakeeping.strip_model import StripModel
from seakeeping.transfer import ROLL

Damper = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]  # as `RollDamping` is called

# The regular roll, over the RMS of a Gaussian one, that quadratic damping robs of the same share of energy.
EQUIVALENT_AMPLITUDE = float(3.0 * np.pi / 8.0 * np.sqrt(8.0 / np.pi))
_FIN_DRAG = 1.0  # the cross-flow coefficient of PDSTRIP
_LEAST_RADIUS = 0.1  # of the draft, for friction: the formula goes negative with a low G. The limit is ours


@dataclass(frozen=True)
class RollDamping:
    """The parts of the equivalent linear damping that do not depend on speed, frequency or amplitude."""

    length: float  # m
    viscosity: float  # m2/s
    friction_radius: float  # m
    friction: float  # rho S r^2
    lift: float  # damping over speed
    eddy: float  # damping over frequency times amplitude, at rest
    fin_drag: float  # likewise, for a drag coefficient of one
    keel_drag: float = 0.0  # likewise, of a keel in the lines
    keel_reach: float = 0.0  # that keel's lever over its depth
    keel_sharpness: float = 1.0  # its drag coefficient over that of a thin plate

    @classmethod
    def of(cls, model: StripModel) -> Self:
        yacht, density = model.yacht, model.density
        body = hydrostatics(yacht.canoe_hull, 0.0)
        length, beam, draft = body.lwl, body.bwl, body.draft
        og = -yacht.above_water(yacht.mass.centre[0], yacht.mass.centre[2])  # G's depth below the water
        wetted = yacht.canoe.wetted_area
        radius = max(((0.887 + 0.145 * body.cb) * wetted / length - 2.0 * og) / np.pi, _LEAST_RADIUS * draft)

        kappa = 0.0 if body.cm <= 0.92 else 0.1 if body.cm <= 0.97 else 0.3
        slope = 2.0 * np.pi * draft / length + kappa * (4.1 * beam / length - 0.045)
        l0, lr = 0.3 * draft, 0.5 * draft
        lift = 0.5 * density * length * draft * slope * (l0 * lr - 1.4 * og * l0 + 0.7 * og**2)

        sections = zip(body.section_beam, body.section_draft, body.section_area, strict=True)
        eddies = [eddy_coefficient(*section, og) for section in sections]
        fin_drag = keel_drag = keel_reach = 0.0
        keel_sharpness = 1.0
        for fin in wet_fins(model):
            lever = np.abs(fin.modes()[:, ROLL])
            drag = 4.0 / (3.0 * np.pi) * density * float(fin.area @ lever**3)
            if fin.in_lines and yacht.long_keel:
                keel_drag, keel_reach = drag, float(lever.mean()) / fin.span
                # A thick skeg sheds weaker eddies (ITTC 7.5-02-07-04.5).
                keel_sharpness = float(np.exp(-0.38 * yacht.long_keel.thickness / fin.span))
            else:
                fin_drag += drag
        return cls(
            length=length,
            viscosity=yacht.water.viscosity,
            friction_radius=radius,
            friction=density * wetted * radius**2,
            lift=lift,
            eddy=density * float(np.trapezoid(eddies, body.section_x)),
            fin_drag=fin_drag,
            keel_drag=keel_drag,
            keel_reach=keel_reach,
            keel_sharpness=keel_sharpness,
        )

    def __call__(self, speed: FloatArray, frequency: FloatArray, amplitude: FloatArray) -> FloatArray:
        """Return the damping, N m s, at a speed (m/s) and a roll of this frequency (rad/s) and amplitude (rad)."""
        frequency = np.maximum(frequency, 1e-9)
        reynolds = (self.friction_radius * amplitude) ** 2 * frequency / self.viscosity
        turbulence = 1.0 + 0.00814 * reynolds**0.386
        friction = 0.787 * self.friction * np.sqrt(frequency * self.viscosity) * turbulence
        friction = friction * (1.0 + 4.1 * speed / (frequency * self.length))
        eddy = self.eddy / (1.0 + (speed / (0.04 * frequency * self.length)) ** 2)
        # A skeg's drag coefficient against its Keulegan-Carpenter number (ITTC 7.5-02-07-04.5).
        ke = np.pi * self.keel_reach * amplitude
        plate = np.minimum(2.425 * ke, 5.45 - 0.3 * ke)
        keel = self.keel_drag * np.maximum(self.keel_sharpness * plate, _FIN_DRAG)
        quadratic = eddy + _FIN_DRAG * self.fin_drag + keel
        return friction + self.lift * speed + quadratic * frequency * amplitude


def eddy_coefficient(beam: float, draft: float, area: float, og: float) -> float:
    """Return a section's eddy damping per length, density, frequency and amplitude. G lies `og` below the water."""
    if min(beam, draft, area) <= 1e-9:
        return 0.0
    form = LewisForm.fit(beam, draft, area)
    m, a1, a3 = form.scale, form.a1, form.a3
    h0, s = beam / (2.0 * draft), min(area / (beam * draft), 1.0)
    depth = min(og / draft, 0.9 * s)  # the formula fails where G lies below the section; the limit is ours

    def radius(u: float) -> float:
        return float(abs(form.points(np.array(u))))

    bilge = 0.5 * np.arccos(np.clip(a1 * (1.0 + a3) / (4.0 * a3), -1.0, 1.0)) if a3 else 0.0
    u = max(0.0, bilge, key=radius)
    rm = radius(u)
    h = 1.0 + a1**2 + 9.0 * a3**2 + 2.0 * a1 * (1.0 - 3.0 * a3) * np.cos(2.0 * u) - 6.0 * a3 * np.cos(4.0 * u)
    common = -2.0 * a3 * np.exp(5j * u) + a1 * (1.0 - a3) * np.exp(3j * u)
    p = common.real + ((6.0 - 3.0 * a1) * a3**2 + (a1**2 - 3.0 * a1) * a3 + a1**2) * np.cos(u)
    q = common.imag + ((6.0 + 3.0 * a1) * a3**2 + (a1**2 + 3.0 * a1) * a3 + a1**2) * np.sin(u)

    f1 = 0.5 * (1.0 + np.tanh(20.0 * (s - 0.7)))
    f2 = 0.5 * (1.0 - np.cos(np.pi * s)) - 1.5 * (1.0 - np.exp(-5.0 * (1.0 - s))) * np.sin(np.pi * s) ** 2
    f3 = 1.0 + 4.0 * np.exp(-1.65e5 * (1.0 - s) ** 2)
    reach = rm + 2.0 * m / h * np.hypot(p, q)
    gamma = np.sqrt(np.pi) * f3 * reach / (2.0 * draft * np.sqrt(h0 * (s - depth)))
    pressure = 0.5 * (0.87 * np.exp(-gamma) - 4.0 * np.exp(-0.187 * gamma) + 3.0)
    bilge_radius = f1 * min(2.0 * np.sqrt(h0 * (s - 1.0) / (np.pi - 4.0)), 1.0, h0)  # over the draft
    shape = (1.0 - bilge_radius) * (1.0 - depth - bilge_radius) + f2 * (h0 - bilge_radius) ** 2
    return float(4.0 / (3.0 * np.pi) * draft**2 * rm**2 * max(pressure, 0.0) * max(shape, 0.0))
