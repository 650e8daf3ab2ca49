"""The fin as a cantilever: the mass of its walls, and the bending at its root.

This ranks keels against each other. It is no scantling calculation: bolts, floors, welds and fatigue are
left to ISO 12215-9 or the rules of a class.
"""

from dataclasses import dataclass

import numpy as np

from hullgen.appendages import SECTION_CENTRE, Foil, naca_thickness
from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from hullgen.weights import Weight

WALL_DENSITIES = {"steel": 7_850.0, "laminate": 1_700.0}  # kg/m3

# Pa, in bending under the loads below. Our assumptions: a third of the yield stress of S355 steel, and about a
# quarter of the strength of glass laminate, grey iron and antimonial lead. Concrete carries no tension.
ALLOWABLE_STRESSES = {"steel": 118e6, "laminate": 50e6, "iron": 60e6, "lead": 10e6}

# ISO 12215-9, load cases 2 to 4, as recalled: they have not been checked against the standard.
_DYNAMIC, _GROUNDING, _LONGEST_LEVER = 1.4, 1.2, 0.2

# The square roots of places along the chord, which suit the round nose.
_ROOTS = (np.arange(100) + 0.5) / 100.0
_THICKNESS, _STEP = naca_thickness(_ROOTS**2), 2.0 * _ROOTS / _ROOTS.size
_ALONG = (np.arange(24) + 0.5) / 24.0  # of the span


@dataclass(frozen=True)
class FinStructure:
    """Walls of even thickness, or a solid casting of the ballast itself."""

    wall: float | None = None  # m; None for a casting
    density: float = 0.0  # kg/m3, of the walls

    def hollow_share(self, fin: Foil, span_fraction: FloatArray) -> FloatArray:
        """Return the share of the section's area that is free for ballast."""
        if self.wall is None:
            return np.ones_like(span_fraction)
        outside = (fin.thickness_ratio * fin.chord(span_fraction))[:, None] * _THICKNESS
        return (outside - 2.0 * self.wall).clip(0.0) @ _STEP / (outside @ _STEP)

    def walls(self, fin: Foil) -> Weight:
        """Return the weight of the fin without ballast."""
        sections = fin.chord(_ALONG) ** 2
        solid = self.density * fin.volume * sections / sections.sum()
        masses = solid * (1.0 - self.hollow_share(fin, _ALONG))
        x, _, z = fin.point(_ALONG, SECTION_CENTRE)
        return Weight.of_points(masses, x, z)

    def section_modulus(self, fin: Foil) -> float:
        """Return that of the root section for bending sideways, m3."""
        thickness = fin.thickness_ratio * fin.root_chord
        outside = thickness * _THICKNESS
        inside = 0.0 if self.wall is None else (outside - 2.0 * self.wall).clip(0.0)
        return float(fin.root_chord * (outside**3 - inside**3) @ _STEP / 12.0 / (thickness / 2.0))


def knockdown_moment(root_z: float, *weights: Weight) -> float:
    """Return the moment (N m) at the root with the yacht on her side and the keel out of the water."""
    return GRAVITY * sum(weight.mass * (root_z - weight.centre[2]) for weight in weights)


def sailing_moment(fin: Foil, righting_moment: float, heeling_arm: float) -> float:
    """Return the moment (N m) at the root if the fin alone takes the side force that heels her this hard.

    This is what loads a centreboard, which has no ballast to speak of.
    """
    return righting_moment / heeling_arm * (fin.root_z - fin.area_centre[2])


def canted_moment(knockdown: float, cant: float) -> float:
    """Return the moment at a canting keel's pin, sailing at 30 degrees in a seaway, from its `knockdown_moment`."""
    return _DYNAMIC * knockdown * float(np.sin(min(np.radians(30.0) + cant, np.pi / 2.0)))


def impact_loads(mass: float, keel_mass: float, height: float, lwl: float) -> tuple[float, float, float]:
    """Return the upward force of pounding, the force aft at the tip in running aground, and its moment: N and N m."""
    pounding = GRAVITY * (mass - keel_mass)
    return pounding, _GROUNDING * pounding, _GROUNDING * pounding * min(height, _LONGEST_LEVER * lwl)
