"""Drag of the appendages without lift: skin and form of keel, bulb and rudders, and the propeller."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from hullgen.appendages import Bulb, Foil
from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from vpp.constants import PUBLISHED, ForceConstants
from vpp.drags import Drag
from vpp.resistance.curve import Curve
from vpp.resistance.friction import friction_coefficient

PropellerType = Literal["fixed", "freewheeling", "feathering", "folding"]

# Our assumptions. The coefficients are on the projected blade area: a locked blade is a flat plate, and
# MacKenzie & Forrester 2008, "Sailboat propeller drag", found that freewheeling can halve its drag.
_BLADE_DRAG: dict[PropellerType, float] = {
    "fixed": 1.2,
    "freewheeling": 0.6,
    "feathering": 0.1,
    "folding": 0.06,
}
_BLADE_AREA = 0.14  # of the disc, for each blade
_WAKE = 0.85  # the water's speed at the blades over the yacht's
_SHAFT_AND_STRUT = 0.01  # drag area over the diameter squared; a saildrive's leg is much the same
_THICKEST_KEEL = 0.25  # thickness over chord of a keel in the lines, beyond which its form factor is held
_USUAL_FROUDE = 0.35  # at which a foil's laminar flow is judged
_MOST_LAMINAR = 0.4  # NeuralFoil's least, for a laminar section in quiet water
_TRIPPING = 1e-4  # m: a sand grain this size leaves no laminar flow
_HEELS = np.radians(np.arange(0.0, 91.0, 10.0))


def foil_form_factor(thickness_ratio: float) -> float:
    """Return 1 + k of a foil (Hoerner, as used by Keuning & Sonnenberg 1998)."""
    return 1.0 + 2.0 * thickness_ratio + 60.0 * thickness_ratio**4


def bulb_form_factor(diameter_ratio: float) -> float:
    """Return 1 + k of a body of revolution (Hoerner)."""
    return float(1.0 + 1.5 * diameter_ratio**1.5 + 7.0 * diameter_ratio**3)


def laminar_share(constants: ForceConstants, reynolds: float, roughness: float) -> float:
    """Return a foil's drag over a fully turbulent one's. A short, smooth chord keeps more laminar flow."""
    smooth = constants.foil_friction + constants.laminar_slope * np.log(reynolds / 3e6)
    return float(np.interp(roughness, [0.0, _TRIPPING], [np.clip(smooth, _MOST_LAMINAR, 1.0), 1.0]))


@dataclass(frozen=True)
class ViscousDrag:
    """Friction times a form factor, on each of some surfaces: N against speed in m/s."""

    surfaces: tuple[tuple[float, float], ...]  # wetted area times form factor, m2; Reynolds length, m
    water: Water
    roughness: float = 0.0  # m, equivalent sand grain

    def __call__(self, speed: FloatArray) -> FloatArray:
        area = sum(
            area * friction_coefficient(speed * (length / self.water.viscosity), self.roughness / length)
            for area, length in self.surfaces
        )
        return 0.5 * self.water.density * speed**2 * area


def viscous_drags(
    yacht: Yacht, roughness: float = 0.0, constants: ForceConstants = PUBLISHED
) -> dict[str, Drag]:
    """Return the drag of her keels and of her rudders, whichever she has."""
    upright = _upright_drags(yacht, roughness, constants)
    return {
        name: Drag.of(drag, wet_rudders(yacht)[1] if name == "rudder_viscous" else None)
        for name, drag in upright.items()
    }


def _upright_drags(yacht: Yacht, roughness: float, constants: ForceConstants) -> dict[str, ViscousDrag]:
    reynolds = _USUAL_FROUDE * np.sqrt(GRAVITY * yacht.canoe.lwl) / yacht.water.viscosity  # for each metre

    def surface(part: Foil | Bulb) -> tuple[float, float]:
        if isinstance(part, Bulb):
            return part.wetted_area * bulb_form_factor(part.diameter / part.length), part.length
        smooth = laminar_share(constants, reynolds * part.mean_chord, roughness)
        return smooth * part.wetted_area * foil_form_factor(part.thickness_ratio), part.mean_chord

    keel = [surface(part) for part in (*yacht.keel.parts, *yacht.keel.boards[:1])] if yacht.keel else []
    if long := yacht.long_keel:
        form_factor = foil_form_factor(min(long.thickness / long.mean_chord, _THICKEST_KEEL))
        keel.append((long.wetted_area * form_factor, long.mean_chord))
    drags = {"keel_viscous": ViscousDrag(tuple(keel), yacht.water, roughness)} if keel else {}
    if yacht.rudders:
        area, chord = surface(yacht.rudders[0])
        drags["rudder_viscous"] = ViscousDrag(
            ((area * wet_rudders(yacht)[0], chord),), yacht.water, roughness
        )
    return drags


def appendage_drag(yacht: Yacht, speed: FloatArray, water: Water, roughness: float = 0.0) -> FloatArray:
    """Return the viscous drag of keel, bulb and rudders in N, upright, at speeds in m/s through this water."""
    drags = (replace(drag, water=water) for drag in _upright_drags(yacht, roughness, PUBLISHED).values())
    return sum((drag(speed) for drag in drags), np.zeros_like(speed))


@lru_cache(maxsize=1)  # her drag and her lift both ask
def wet_rudders(yacht: Yacht) -> tuple[float, Curve | None]:
    """Return how many blades' worth is under water upright and, for a pair, how heel changes that."""
    along = np.linspace(0.0, 1.0, 41)
    wet = np.zeros_like(_HEELS)
    for blade in yacht.rudders:
        x, y, z = blade.point(along, 0.5)
        depth = -yacht.waterplane.height(x, 0.0, z) * np.cos(_HEELS[:, None]) + y * np.sin(_HEELS[:, None])
        under = (depth / (blade.span * along[1]) + 1.0).clip(0.0, 1.0)
        wet += np.average(under, axis=1, weights=blade.chord(along))
    if len(yacht.rudders) == 1 or wet[0] == 0.0:
        return float(wet[0]), None
    return float(wet[0]), Curve.through(np.r_[-_HEELS[1], _HEELS], np.r_[wet[1], wet] / wet[0])


def propeller_drag_area(kind: PropellerType, diameter: float, blades: int) -> float:
    """Return the drag over the dynamic pressure of one propeller with its shaft and strut, m2."""
    of_blades = _BLADE_DRAG[kind] * _WAKE**2 * _BLADE_AREA * blades * np.pi / 4.0
    return (of_blades + _SHAFT_AND_STRUT) * diameter**2


@dataclass(frozen=True)
class PropellerDrag:
    drag_area: float  # m2
    water: Water

    def __call__(self, speed: FloatArray) -> FloatArray:
        return 0.5 * self.water.density * self.drag_area * speed**2
