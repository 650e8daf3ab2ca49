"""What a yacht under sail meets and a bare model, towed upright in flat water, does not.

Two causes are worked out from her lines: her overhangs lengthen her at speed, and her sails press her bow down. What
ORC's rated speeds hold beyond those is the rating's residuary. The forms are our own, and the constants are calibrated
on rated yachts: see docs/methods/calibration.md.
"""

from dataclasses import dataclass, replace
from math import log, sqrt

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.canoe import CanoeBody
from hullgen.hydrostatics import hydrostatics
from hullgen.solid import Waterplane
from hullgen.water import Water
from hullgen.yacht import Yacht
from vpp.resistance import HullResistance, delft
from vpp.resistance.curve import Curve
from vpp.resistance.methods import Underbody, fin_residuary
from vpp.resistance.tabulation import levelled
from vpp.state import Drag, Force, Forces, SailingState, UprightDrag

# The middle of the rated fleets.
_USUAL_SLENDERNESS = 5.6  # waterline length over the cube root of the canoe body's volume
_USUAL_LENGTH = 10.0  # m
_USUAL_DRAFT, _USUAL_KEEL_CENTRE = 0.2, 0.45  # over the waterline length, and over the keel's span
_USUAL_OVERHANG = 0.1  # `Trimming.overhang`
# Their range: slenderness, waterline length over beam, and waterline length in m.
_LEAST, _MOST = np.array([3.9, 2.2, 5.0]), np.array([9.5, 5.6, 32.0])

# Our assumptions.
_FADE = np.array([0.2, 0.25, 0.5])  # in the logarithm of each: this far outside the range, 61 % is left
_WAVE = 0.03  # of the waterline: how high her own waves climb her ends at speed
_TRIM = np.radians(0.5)  # to find the slopes by trim


@dataclass(frozen=True)
class RatingConstants:
    """As `python -m validation.calibration` finds them."""

    sea: float = 0.8  # added resistance head-on, in thousandths of rho U^2 BWL^2
    sea_length_exponent: float = 0.5
    hump: float = 0.2  # added to the residuary resistance at the hump, as a share of it
    hump_froude: float = 0.43  # where that is greatest
    hump_width: float = 0.13  # its standard deviation, in the logarithm of the speed
    hump_slenderness: float = 2.8  # it falls as this power of the slenderness
    heeled: float = 0.3  # added to the residuary resistance, as a share of it, over sin(heel)^2
    overhang: float = 0.35  # the share of her ends under her own waves that counts as length
    long_keel_waves: float = 0.5  # a long keel's residuary resistance, over that of the same volume of hull
    crew_shift: float = 0.2  # how far aft the crew can move against the sails' moment, over the waterline
    trim: float = 1.0
    hump_light: float = 0.0
    fast: float = 0.0
    fast_light: float = 0.0


RATING = RatingConstants()


def beyond_the_fleets(canoe: CanoeBody) -> float:
    """Return how far a hull lies outside the rated fleets: 0 inside, and 1 where the correction has 61 % left."""
    own = np.array([_slenderness(canoe), canoe.lwl / canoe.bwl, canoe.lwl])
    return float(np.linalg.norm(np.log(own / own.clip(_LEAST, _MOST)) / _FADE))


def _slenderness(canoe: CanoeBody) -> float:
    return float(canoe.lwl / canoe.volume ** (1.0 / 3.0))


@dataclass(frozen=True)
class RatingSea:
    """Added resistance in a small wind sea.

    The energy of a fetch-limited sea goes as the wind speed squared times the fetch, and added resistance as
    that energy times BWL^2/LWL. The fetch is taken to be in proportion to the yacht.
    """

    head_on: float  # N over the true wind speed squared

    @classmethod
    def of(cls, canoe: CanoeBody, water: Water, constants: RatingConstants = RATING) -> "RatingSea":
        size = (canoe.lwl / _USUAL_LENGTH) ** constants.sea_length_exponent
        return cls(1e-3 * constants.sea * size * water.density * canoe.bwl**2)

    def __call__(self, state: SailingState) -> Forces:
        ahead = (1.0 + np.cos(state.true_wind_angle)) / 2.0
        return Forces(drag=self.head_on * (state.true_wind_speed * ahead) ** 2)


@dataclass(frozen=True)
class RatingResiduary:
    """The wave-making, at the hump and under heel, for which we have found no cause."""

    upright: Curve  # N against m/s
    heeled: Curve  # the same, over sin(heel)^2

    def __call__(self, state: SailingState) -> Forces:
        return Forces(drag=self.upright(state.speed) + self.heeled(state.speed) * state.sin_heel**2)


@dataclass(frozen=True, eq=False)
class Trimming:
    """How a hull answers to her own waves and to a moment that presses her bow down."""

    overhang: float  # the logarithm of her waterline's growth when she is sunk by `_WAVE`
    resistance: FloatArray  # at `FROUDE`: the residuary's growth in N, for a moment of 1 N times her length

    @classmethod
    def of(cls, yacht: Yacht) -> "Trimming":
        """A moment moves her centres of buoyancy and flotation, to which Keuning & Katgert's regression answers."""
        hull, canoe = yacht.canoe_hull, yacht.canoe
        lcf = hydrostatics(hull, 0.0).lcf
        level, pressed = (
            hydrostatics(hull, Waterplane(-lcf * np.sin(trim), 0.0, trim)) for trim in (0.0, _TRIM)
        )
        buoyancy, flotation = (pressed.lcb - level.lcb) / canoe.lwl, (pressed.lcf - level.lcf) / canoe.lwl
        trimmed = replace(
            canoe,
            buoyancy_from_bow=canoe.buoyancy_from_bow - buoyancy,
            flotation_from_bow=canoe.flotation_from_bow - flotation,
        )
        before, after = delft.residuary_2008(canoe), delft.residuary_2008(trimmed)
        growth = levelled(delft.Rows(before.at, (after.value - before.value) / buoyancy))

        leaning = hydrostatics(
            hull, float_at(hull, canoe.volume, (level.lcb, 0.0, 0.0), (), np.radians(20.0))
        )
        return cls(
            log(hydrostatics(hull, _WAVE * canoe.lwl).lwl / canoe.lwl), growth, log(leaning.lwl / canoe.lwl)
        )


def rating_forces(
    yacht: Yacht,
    effort_height: float,
    resistance: HullResistance,
    crew: float = 0.0,
    constants: RatingConstants = RATING,
    trimming: Trimming | None = None,
) -> dict[str, Force]:
    """Return the forces that correct a regression, for sails that drive her this many metres above the water.

    `crew` is the mass in kg of those who move to trim her.
    """
    canoe, body, trimming = yacht.canoe, Underbody.of(yacht), trimming or Trimming.of(yacht)
    speed, share = body.speeds, float(np.exp(-0.5 * beyond_the_fleets(canoe) ** 2))
    residuary = resistance.residuary(speed)

    def curve(drag: FloatArray) -> Curve:
        return Curve.through(speed, share * drag)

    longer = np.exp(constants.overhang * (trimming.overhang - _USUAL_OVERHANG))
    # In steady sailing the drive is her resistance, so the moment is known before she is solved.
    moment = resistance.total(speed) * effort_height / canoe.lwl
    if held := crew * GRAVITY * constants.crew_shift:
        moment = moment - held * np.tanh(moment / held)
    moment = moment * constants.trim
    slenderness = float(np.clip(_slenderness(canoe), _LEAST[0], _MOST[0]))
    froude = np.maximum(resistance.froude(speed), 1e-9)
    hump = constants.hump * (_USUAL_SLENDERNESS / slenderness) ** constants.hump_slenderness
    light = max(log(slenderness / _USUAL_SLENDERNESS), 0.0)
    hump += constants.hump_light * light
    hump = hump * np.exp(-0.5 * (np.log(froude / constants.hump_froude) / constants.hump_width) ** 2)
    hump = hump + (constants.fast + constants.fast_light * light) / (1.0 + np.exp(-(froude - 0.5) / 0.04))
    return {
        "keel_residuary": Drag(
            _at_the_usual_draft(resistance, body, constants.long_keel_waves).keel_residuary
        ),
        "sailing_length": UprightDrag(curve(resistance.residuary(speed / sqrt(longer)) - residuary)),
        "sail_trim": UprightDrag(curve(trimming.resistance * moment)),
        "rating_residuary": RatingResiduary(curve(hump * residuary), curve(constants.heeled * residuary)),
    }


def _at_the_usual_draft(resistance: HullResistance, body: Underbody, long_keel: float) -> HullResistance:
    """Let a fin's residuary resistance follow its volume and not its depth.

    Delft's depth terms rest on four keels. They make a shoal keel faster on the run, which sister ships do not show.
    """
    draft = max(_USUAL_DRAFT * body.canoe.lwl, 1.5 * body.canoe.draft)
    centre = body.canoe.draft + _USUAL_KEEL_CENTRE * (draft - body.canoe.draft)
    upright, per_heel = fin_residuary(replace(body, draft=draft, fin_centre_depth=centre))
    whole = resistance.keel_upright(body.speeds)
    if whole.any():  # Delft 1992 has none of its own
        whole = (
            upright
            + long_keel * resistance.residuary(body.speeds) * body.long_keel_volume / body.canoe.volume
        )
    return replace(
        resistance,
        keel_upright=Curve.through(body.speeds, whole),
        keel_per_heel=Curve.through(body.speeds, per_heel),
    )
