"""The particulars of a rated boat that her certificate omits, estimated from those that it gives.

The estimators are our own. Their constants are either calibrated on rated yachts (`EstimatorConstants`) or
assumed, as typical of cruiser-racers.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import exp, log, radians, sin, sqrt, tanh

import numpy as np

from hullgen.series.fin_keel import fin_keel_hull
from hullgen.stability import gz_curve
from hullgen.usual import CANOE_SHARE

_FOOT, _POUND = 0.3048, 0.45359237  # m, kg: the units of ORC's stability index

# Our assumptions.
_CP, _CM, _LCB = 0.555, 0.70, 0.465  # as the fin-keel series has them
_USUAL_SLENDERNESS, _USUAL_BEAM = 5.6, 0.34  # sailing length over volume^(1/3), and beam over sailing length
_SKIN = 1.06  # the generated hulls' wetted area over the Delft estimate
_FLARE, _FLARE_REACH = 0.81, 0.12  # the usual waterline beam over the beam, and how far from that it can be
_RUDDER_SPAN, _RUDDER_CHORD = 0.6, 0.035  # over the draft, and over the length
_KEEL_SPREAD = 0.9  # the wetted area changes the keel's by a factor of at most e to this power
_UNBALLASTED_HEIGHT = 0.72  # of the freeboard: the centre of hull, deck, fittings and rig
_BALLAST_DEPTH = 0.7  # of the keel's span
_CREW_HEIGHT = 0.9  # of the freeboard: the centre of crew, sails and gear
_WATERPLANE_INERTIA = 0.042  # over lwl bwl^3
_BUOYANCY_DEPTH = 0.4  # of the canoe draft
_LEAST_GM, _GM_BLEND = 0.15, 0.03  # over the beam: the floor, and how gradually it is reached
_LAST_VANISHING_ANGLE = 150.0  # deg: beyond it the angle says little about G
_LUFF = 1.25  # over the length overall, with the usual sail area
_ROACH = 0.15
_JIB_SHARE = 0.3  # how much a jib's area says of the mast's height, beside the main's
_USUAL_MAIN = 0.34  # over the length overall squared, with a jib of 0.85 of it
_USUAL_JIB = 0.85
_FORETRIANGLE_BASE = 0.35  # of the length overall
_OUTBOARD_MASS = 1500.0  # kg: about here boats give up an inboard engine


@dataclass(frozen=True)
class EstimatorConstants:
    """As `python -m validation.calibration` finds them."""

    overhang_share: float = 0.224  # of the length beyond the sailing length, taken as waterline
    skin_share: float = 0.881  # of an unusual wetted area, put down to waterline beam and not keel
    keel_area: float = 0.377  # usual, over the volume to the two thirds
    ballast_ratio: float = 0.301  # on a boat of usual proportions
    ballast_slenderness: float = 0.169  # its odds grow as this power of the slenderness
    ballast_beam: float = 2.569  # and fall as this power of beam over length
    index_weight: float = 0.523  # of the G that the stability index implies, beside that of the weights
    luff_exponent: float = 0.618  # the mainsail's luff grows as this power of the sail area
    luff_year: float = 0.087  # and is up to this share longer on new boats than on one of 2000
    crew_arm: float = 0.48  # over the beam


ESTIMATORS = EstimatorConstants()


@dataclass(frozen=True)
class RatedBoat:
    """A certificate with every figure filled in, in metres and kilograms. Heights are above the water."""

    loa: float
    sailing_length: float
    beam: float
    draft: float
    displacement: float
    sailing_displacement: float
    main: float
    jib: float
    wetted_area: float | None
    stability_index: float | None
    density: float
    year: float = 2000.0
    constants: EstimatorConstants = ESTIMATORS

    @property
    def volume(self) -> float:
        """Of the canoe body, in sailing trim."""
        return CANOE_SHARE * self.sailing_displacement / self.density

    @property
    def slenderness(self) -> float:
        return self.sailing_length / (self.sailing_displacement / self.density) ** (1.0 / 3.0)

    @property
    def lwl(self) -> float:
        overhang = self.constants.overhang_share * (self.loa - self.sailing_length)
        return min(self.sailing_length + overhang, 0.998 * self.loa)

    @property
    def freeboard(self) -> float:
        return 0.35 + 0.072 * self.loa / (1.0 + self.loa / 150.0)

    @cached_property
    def bwl(self) -> float:
        """A wetted area above the usual means a wider waterline or a larger keel; this takes its share."""
        if not self.wetted_area:
            return _FLARE * self.beam
        skin = self._skin(_FLARE * self.beam)
        growth = 100.0 * (self._skin((_FLARE + 0.01) * self.beam) - skin)  # for each unit of the ratio
        excess = (
            self.wetted_area - skin - 2.0 * (self._usual_keel_area + self.rudder_span * self.rudder_chord)
        )
        return self.beam * (
            _FLARE + _FLARE_REACH * tanh(self.constants.skin_share * excess / growth / _FLARE_REACH)
        )

    @property
    def canoe_draft(self) -> float:
        return self.volume / (_CP * _CM * self.lwl * self.bwl)

    def _skin(self, bwl: float) -> float:
        """Return the canoe body's wetted area, by the formula of Keuning & Sonnenberg 1998."""
        beam_over_draft = bwl**2 * _CP * _CM * self.lwl / self.volume
        return (
            _SKIN
            * (1.97 + 0.171 * beam_over_draft)
            * (0.65 / _CM) ** (1.0 / 3.0)
            * sqrt(self.volume * self.lwl)
        )

    @property
    def rudder_span(self) -> float:
        return _RUDDER_SPAN * self.draft

    @property
    def rudder_chord(self) -> float:
        return _RUDDER_CHORD * self.sailing_length

    @property
    def _usual_keel_area(self) -> float:
        return self.constants.keel_area * self.volume ** (2.0 / 3.0)

    @property
    def keel_chord(self) -> float:
        """The mean chord of a fin that has what is left of the wetted area; it stands for a bulb's too."""
        area = self._usual_keel_area
        if self.wetted_area:
            left = (self.wetted_area - self._skin(self.bwl)) / 2.0 - self.rudder_span * self.rudder_chord
            area *= exp(_KEEL_SPREAD * tanh(log(max(left / area, 1e-3)) / _KEEL_SPREAD))
        return min(area / (self.draft - self.canoe_draft), 0.5 * self.lwl)

    @property
    def ballast_ratio(self) -> float:
        constants = self.constants
        odds = constants.ballast_ratio / (1.0 - constants.ballast_ratio)
        odds *= (self.slenderness / _USUAL_SLENDERNESS) ** constants.ballast_slenderness
        odds *= (_USUAL_BEAM * self.sailing_length / self.beam) ** constants.ballast_beam
        return odds / (1.0 + odds)

    @property
    def vcg_by_weights(self) -> float:
        """G in measurement trim, from the ballast and the rest of her."""
        depth = self.canoe_draft + _BALLAST_DEPTH * (self.draft - self.canoe_draft)
        return (1.0 - self.ballast_ratio) * _UNBALLASTED_HEIGHT * self.freeboard - self.ballast_ratio * depth

    @cached_property
    def vcg_by_index(self) -> float | None:
        """G in measurement trim at which her hull's stability vanishes where the index says (ORC rule 106.1)."""
        if self.stability_index is None:
            return None
        size = (self.displacement / _POUND / 64.0) ** (1.0 / 3.0)  # ft
        capsize_increment = float(np.clip(18.75 * (2.0 - self.beam / _FOOT / size), -5.0, 5.0))
        size_increment = min(((12.0 * size + self.sailing_length / _FOOT) / 3.0 - 30.0) / 3.0, 10.0)
        angle = radians(min(self.stability_index - capsize_increment - size_increment, _LAST_VANISHING_ANGLE))
        hull = self.lwl, self.loa, self.beam, self.bwl, self.volume, self.freeboard
        return _vcg_for_vanishing(*hull, self.displacement / self.density, angle)

    @property
    def vcg(self) -> float:
        """G in sailing trim."""
        light = self.vcg_by_weights
        if self.vcg_by_index is not None:
            light += self.constants.index_weight * (self.vcg_by_index - light)
        share = self.displacement / self.sailing_displacement
        laden = share * light + (1.0 - share) * _CREW_HEIGHT * self.freeboard
        # Whatever these estimates say of an unusual boat, she does stand up to her sails.
        metacentre = (
            _WATERPLANE_INERTIA * self.lwl * self.bwl**3 / self.volume - _BUOYANCY_DEPTH * self.canoe_draft
        )
        highest, blend = metacentre - _LEAST_GM * self.beam, _GM_BLEND * self.beam
        return -blend * float(np.logaddexp(-laden / blend, -highest / blend))

    def vcg_with_draft(self, draft: float) -> float:
        """Return G in sailing trim with her ballast in a keel of another depth."""
        ballast = self.ballast_ratio * self.displacement / self.sailing_displacement
        return self.vcg - ballast * _BALLAST_DEPTH * (draft - self.draft)

    @property
    def main_luff(self) -> float:
        area = (self.main + _JIB_SHARE * self.jib) / (
            _USUAL_MAIN * (1.0 + _JIB_SHARE * _USUAL_JIB) * self.loa**2
        )
        age = exp(self.constants.luff_year * tanh((self.year - 2000.0) / 25.0))
        return _LUFF * self.loa * area**self.constants.luff_exponent * age

    def main_foot(self, luff: float) -> float:
        return 2.0 * self.main / (luff * (1.0 + _ROACH))

    def foretriangle_height(self, head: float) -> float:
        """Return I for the height of the main's head: a large jib goes with a masthead rig."""
        return head * (0.86 + 0.14 * tanh((self.jib / self.main - 0.5) / 0.7))

    def foretriangle_base(self, height: float) -> float:
        usual = _FORETRIANGLE_BASE * self.loa
        return min(usual, 2.0 * self.jib / (0.95 * height)) if self.jib else usual / 2.0

    @property
    def crew_arm(self) -> float:
        return self.constants.crew_arm * self.beam

    @property
    def propeller_diameter(self) -> float:
        """It fades away towards the sportboats, which have outboards, so that no speed jumps with her mass."""
        return 0.125 * sqrt(self.sailing_length / (1.0 + (_OUTBOARD_MASS / self.displacement) ** 4))


@lru_cache(maxsize=16)  # a study or a calibration asks again for the same hull
def _vcg_for_vanishing(
    lwl: float,
    loa: float,
    beam: float,
    bwl: float,
    volume: float,
    freeboard: float,
    displaced: float,
    angle: float,
) -> float | None:
    hull = fin_keel_hull(lwl, loa=loa, beam=beam, bwl=bwl, volume=volume, freeboard=freeboard)
    arm = gz_curve(hull, displaced, (_LCB * lwl, 0.0, 0.0), np.array([angle])).gz[0]
    return float(arm) / sin(angle) if np.isfinite(arm) else None
