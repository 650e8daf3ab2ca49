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
from hullgen.stability_indices import orc_increments
from hullgen.usual import BALLAST_DEPTH, BULB_DEPTH, CANOE_SHARE, LONG_CANOE_SHARE, unballasted_height

# Our assumptions.
_CP, _CM, _LCB = 0.555, 0.70, 0.465  # as the fin-keel series has them
_USUAL_BEAM = 0.34  # over the sailing length
_USUAL_LENGTH = 10.0  # m
_KEEL_AREA = 0.55  # over the volume to the two thirds, with a bulb's; the X-332's lines have 0.62
_USUAL_ENDS = 1.13  # length overall over sailing length
_LEAST_FLARE, _WALL_SIDED = 0.9, 0.95  # the most of the usual waterline beam over the beam, and of any
_NARROW_FLARE = 0.15  # her waterline beam over her beam falls as this power of beam over length
_CANTING_BALLAST = 0.45  # of her mass
_SKIN = 1.06  # the generated hulls' wetted area over the Delft estimate
_FLARE, _FLARE_REACH = 0.81, 0.12  # the usual waterline beam over the beam, and how far from that it can be
_RUDDER_SPAN, _RUDDER_CHORD = 0.6, 0.035  # over the draft, and over the length
_KEEL_SPREAD = 0.9  # the wetted area changes the keel's by a factor of at most e to this power
_LONG_CHORD, _LONGEST_CHORD = 0.54, 0.66  # a long keel's mean chord over the waterline: usual, and at most
_LONG_RUDDER_SPAN = 0.8  # over the draft, on the sternpost
_CREW_HEIGHT = 0.9  # of the freeboard: the centre of crew, sails and gear
_WATERPLANE_INERTIA = 0.042  # over lwl bwl^3
_BUOYANCY_DEPTH = 0.4  # of the canoe draft
_LEAST_GM, _GM_BLEND = 0.15, 0.03  # over the beam: the floor, and how gradually it is reached
_LAST_VANISHING_ANGLE = 150.0  # deg: beyond it the angle says little about G
_OVERHANG_SHARE = 0.1  # of her length overall beyond her sailing length, which her waterline has
_FULLEST_TOPSIDES = 0.3  # a section's half-breadth grows at most as this power of the height
_OUTBOARD_MASS = 1500.0  # kg: about here boats give up an inboard engine


@dataclass(frozen=True)
class EstimatorConstants:
    """As `python -m validation.calibration` finds them."""

    skin_share: float = 0.845  # of an unusual wetted area, put down to waterline beam and not keel
    ballast_ratio: float = 0.277  # on a boat of usual proportions
    ballast_beam: float = 2.618  # its odds fall as this power of beam over length
    ballast_ends: float = 1.060  # and grow as this power of her length overall over her sailing length
    ballast_length: float = 0.61  # and fall as this power of her length
    ballast_long_keel: float = 1.539  # and are so many times greater with a long keel
    index_weight: float = 0.443  # of the G that the stability index implies, beside that of the weights
    length_age: float = 0.02  # the logarithm of her waterline grows by this for each unit of `newness`


ESTIMATORS = EstimatorConstants()


def newness(year: float) -> float:
    """Return the style of a year: -1 for the oldest yachts, 0 in 1995 and 1 for the newest."""
    return tanh((year - 1995.0) / 25.0)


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
    keel: str | None = None  # its type

    @property
    def long_keel(self) -> bool:
        return self.keel == "long"

    @property
    def _flare(self) -> float:
        """The waterline beam over the beam, on a usual boat of her proportions."""
        narrow = _USUAL_BEAM * self.sailing_length / self.beam
        return min(_FLARE * float(narrow**_NARROW_FLARE), _LEAST_FLARE)

    @property
    def volume(self) -> float:
        """Of the canoe body, in sailing trim."""
        return (
            (LONG_CANOE_SHARE if self.long_keel else CANOE_SHARE) * self.sailing_displacement / self.density
        )

    @property
    def lwl(self) -> float:
        overhang = _OVERHANG_SHARE * (self.loa - self.sailing_length)
        return min(
            (self.sailing_length + overhang) * exp(self.constants.length_age * (newness(self.year) - 0.5)),
            0.998 * self.loa,
        )

    @property
    def freeboard(self) -> float:
        return 0.35 + 0.072 * self.loa / (1.0 + self.loa / 150.0)

    @cached_property
    def bwl(self) -> float:
        """A wetted area above the usual means a wider waterline or a larger keel; this takes its share."""
        depth = self._canoe_draft(self._flare * self.beam)
        # A deep hull has little height left in which to flare.
        return max(
            min(self._flared_bwl, _WALL_SIDED * self.beam),
            self.beam * (depth / (depth + self.freeboard)) ** _FULLEST_TOPSIDES,
        )

    @property
    def _flared_bwl(self) -> float:
        if not self.wetted_area:
            return self._flare * self.beam
        skin = self._skin(self._flare * self.beam)
        growth = 100.0 * (self._skin((self._flare + 0.01) * self.beam) - skin)  # for each unit of the ratio
        excess = (
            self.wetted_area - skin - 2.0 * (self._usual_keel_area + self.rudder_span * self.rudder_chord)
        )
        return self.beam * (
            self._flare + _FLARE_REACH * tanh(self.constants.skin_share * excess / growth / _FLARE_REACH)
        )

    @property
    def canoe_draft(self) -> float:
        return self._canoe_draft(self.bwl)

    def _canoe_draft(self, bwl: float) -> float:
        return self.volume / (_CP * _CM * self.lwl * bwl)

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
        return (_LONG_RUDDER_SPAN if self.long_keel else _RUDDER_SPAN) * self.draft

    @property
    def rudder_chord(self) -> float:
        return _RUDDER_CHORD * self.sailing_length

    @property
    def _usual_keel_area(self) -> float:
        if self.long_keel:
            return (
                _LONG_CHORD
                * self.lwl
                * max(self.draft - self._canoe_draft(self._flare * self.beam), 0.1 * self.draft)
            )
        return _KEEL_AREA * self.volume ** (2.0 / 3.0)

    @property
    def keel_chord(self) -> float:
        """The mean chord of a fin that has what is left of the wetted area; it stands for a bulb's too."""
        area = self._usual_keel_area
        if self.wetted_area:
            left = (self.wetted_area - self._skin(self.bwl)) / 2.0 - self.rudder_span * self.rudder_chord
            area *= exp(_KEEL_SPREAD * tanh(log(max(left / area, 1e-3)) / _KEEL_SPREAD))
        return min(
            area / (self.draft - self.canoe_draft), (_LONGEST_CHORD if self.long_keel else 0.5) * self.lwl
        )

    @property
    def ballast_ratio(self) -> float:
        constants = self.constants
        odds = constants.ballast_ratio / (1.0 - constants.ballast_ratio)
        odds *= (_USUAL_BEAM * self.sailing_length / self.beam) ** constants.ballast_beam
        odds *= (self.loa / self.sailing_length / _USUAL_ENDS) ** constants.ballast_ends
        odds *= (_USUAL_LENGTH / self.sailing_length) ** constants.ballast_length
        odds *= constants.ballast_long_keel if self.long_keel else 1.0
        return _CANTING_BALLAST if self.keel == "canting" else odds / (1.0 + odds)

    def ballast_depth(self, draft: float, has_bulb: bool = False) -> float:
        """Return the depth of the ballast's centre in a keel of this draft."""
        return self.canoe_draft + (BULB_DEPTH if has_bulb else BALLAST_DEPTH) * (draft - self.canoe_draft)

    def vcg_by_weights(self, ratio: float, depth: float) -> float:
        """Return G in measurement trim, from the ballast ratio and the ballast's depth."""
        return (1.0 - ratio) * unballasted_height(self.freeboard, self.canoe_draft) - ratio * depth

    @cached_property
    def vcg_by_index(self) -> float | None:
        """G in measurement trim at which her hull's stability vanishes where the index says (ORC rule 106.1)."""
        if self.stability_index is None or self.keel == "canting":  # whose index is not for a keel amidships
            return None
        increments = orc_increments(self.displacement, self.beam, self.sailing_length)
        angle = radians(min(self.stability_index - sum(increments), _LAST_VANISHING_ANGLE))
        hull = self.lwl, self.loa, self.beam, self.bwl, self.volume, self.freeboard
        return _vcg_for_vanishing(*hull, self.displacement / self.density, angle)

    def vcg(self, ratio: float, depth: float) -> float:
        """Return G in sailing trim. The stability index speaks of the rated keel, so another moves G in full."""
        light = self.vcg_by_weights(ratio, depth)
        if self.vcg_by_index is not None:
            as_rated = self.vcg_by_weights(ratio, self.ballast_depth(self.draft))
            light += self.constants.index_weight * (self.vcg_by_index - as_rated)
        share = self.displacement / self.sailing_displacement
        laden = share * light + (1.0 - share) * _CREW_HEIGHT * self.freeboard
        # Whatever these estimates say of an unusual boat, she does stand up to her sails.
        metacentre = (
            _WATERPLANE_INERTIA * self.lwl * self.bwl**3 / self.volume - _BUOYANCY_DEPTH * self.canoe_draft
        )
        highest, blend = metacentre - _LEAST_GM * self.beam, _GM_BLEND * self.beam
        return -blend * float(np.logaddexp(-laden / blend, -highest / blend))

    # The rig's proportions are regressions on 592 printed certificates: see `validation.proportions`.
    @property
    def _jib_size(self) -> float:
        return max(self.jib, 0.3 * self.main) / (0.27 * self.loa**2)

    @property
    def main_luff(self) -> float:
        sails = (self.main / (0.3 * self.loa**2)) ** 0.291 * self._jib_size**0.052
        return float(1.209 * self.loa * sails * (self.loa / 11.0) ** 0.045 * exp(0.023 * newness(self.year)))

    def main_foot(self, luff: float) -> float:
        return 2.0 * self.main / (1.206 * luff)

    @property
    def boom_height(self) -> float:
        return float(1.55 * (self.loa / 11.0) ** 0.674)

    def foretriangle_height(self, head: float) -> float:
        """Return I for the height of the main's head: a large jib goes with a masthead rig."""
        ratio = self._jib_size * 0.3 * self.loa**2 / self.main
        return head * min(0.921 * ratio**0.19 * exp(0.04 * newness(self.year)), 1.01)

    def foretriangle_base(self, height: float) -> float:
        usual = 0.37 * self.loa * self._jib_size**0.232 * exp(0.047 * newness(self.year))
        return float(min(usual, 2.0 * self.jib / (0.9 * height)) if self.jib else usual / 2.0)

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
