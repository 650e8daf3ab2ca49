"""What a yacht under sail meets and a bare model, towed upright in flat water, does not.

Two causes are worked out from her lines: her overhangs lengthen her at speed and under heel, and her sails press her
bow down. What ORC's rated speeds hold beyond those is the rating's residuary. The forms are our own, and the
constants are calibrated on rated yachts: see docs/methods/calibration.md.
"""

from dataclasses import dataclass, replace
from math import log

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.canoe import CanoeBody
from hullgen.hydrostatics import hydrostatics
from hullgen.solid import Waterplane
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from vpp.drags import Drag, Term, keel_drag
from vpp.resistance import HullResistance, delft
from vpp.resistance.curve import Curve
from vpp.resistance.methods import Underbody, fin_residuary
from vpp.resistance.tabulation import levelled
from vpp.rig import Rig
from vpp.state import Force, Forces, SailingState
from vpp.trim import logistic

# The middle of the rated fleets.
_USUAL_SLENDERNESS = 5.6  # waterline length over the cube root of the canoe body's volume
_USUAL_LENGTH = 10.0  # m
_USUAL_DRAFT, _USUAL_KEEL_CENTRE = 0.68, 0.45  # over the waterline beam, and over the keel's span
_USUAL_OVERHANG = 0.1  # `Trimming.overhang`
# Their range: slenderness, waterline length over beam, and waterline length in m.
_LEAST, _MOST = np.array([3.9, 2.2, 5.0]), np.array([9.5, 5.6, 32.0])

# Our assumptions.
_FADE = np.array([0.2, 0.25, 0.5])  # in the logarithm of each: this far outside the range, 61 % is left
_WAVE = 0.03  # of the waterline: how high her own waves climb her ends at speed
_CREW_SHIFT = 0.25  # of the waterline: how far aft the crew can move against the sails' moment
_PAST_THE_HUMP = (0.5, 0.04)  # the Froude number, and how gradually she gets there
_LONG_KEEL_WAVES = 0.5  # a long keel's residuary resistance over that of as much hull, which lies less deep
_COUNTED, _COUNTED_HEELED = (
    0.2,
    0.4,
)  # the share of those ends that counts as length, upright and at 20 degrees
_TRIM = np.radians(0.5)  # to find the slopes by trim


@dataclass(frozen=True)
class RatingConstants:
    """As `python -m validation.calibration` finds them."""

    sea: float = 0.818  # added resistance head-on, in thousandths of rho U^2 BWL^2
    sea_length_exponent: float = 0.351
    hump: float = 0.266  # added to the residuary resistance at the hump, as a share of it
    hump_froude: float = 0.434  # where that is greatest
    hump_width: float = 0.096  # its standard deviation, in the logarithm of the speed
    light_hump: float = (
        1.012  # the hump falls by this for each unit of the logarithm of an unusual slenderness
    )
    light_speed: float = 0.551  # and so does the residuary resistance beyond the hump


RATING = RatingConstants()


def beyond_the_fleets(canoe: CanoeBody) -> float:
    """Return how far a hull lies outside the rated fleets: 0 inside, and 1 where the correction has 61 % left."""
    own = np.array([_slenderness(canoe), canoe.lwl / canoe.bwl, canoe.lwl])
    return float(np.linalg.norm(np.log(own / own.clip(_LEAST, _MOST)) / _FADE))


def lightness(canoe: CanoeBody) -> float:
    """Return the logarithm of her slenderness over the usual: 0 for a heavier hull, and held at the fleets' edge."""
    return log(float(np.clip(_slenderness(canoe), _USUAL_SLENDERNESS, _MOST[0])) / _USUAL_SLENDERNESS)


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


def _sine_squared(heel: FloatArray) -> FloatArray:
    return np.sin(heel) ** 2


@dataclass(frozen=True, eq=False)
class Trimming:
    """How a hull answers to her own waves and to a moment that presses her bow down."""

    overhang: float  # the logarithm of her waterline's growth when she is sunk by `_WAVE`
    resistance: FloatArray  # at `FROUDE`: the residuary's growth in N, for a moment of 1 N times her length

    @classmethod
    def of(cls, yacht: Yacht) -> "Trimming":
        """A moment moves her centres of buoyancy and flotation, to which Keuning & Katgert's regression answers."""
        hull, canoe = yacht.canoe_hull, yacht.canoe
        level = yacht.canoe_hydrostatics
        pressed = hydrostatics(hull, Waterplane(-level.lcf * np.sin(_TRIM), 0.0, _TRIM))
        buoyancy, flotation = (pressed.lcb - level.lcb) / canoe.lwl, (pressed.lcf - level.lcf) / canoe.lwl
        trimmed = replace(
            canoe,
            buoyancy_from_bow=canoe.buoyancy_from_bow - buoyancy,
            flotation_from_bow=canoe.flotation_from_bow - flotation,
        )
        before, after = delft.residuary_2008(canoe), delft.residuary_2008(trimmed)
        growth = levelled(delft.Rows(before.at, (after.value - before.value) / buoyancy))

        return cls(log(hydrostatics(hull, _WAVE * canoe.lwl).lwl / canoe.lwl), growth)


def rating_forces(
    yacht: Yacht,
    rig: Rig,
    resistance: HullResistance,
    crew: float = 0.0,
    constants: RatingConstants = RATING,
    trimming: Trimming | None = None,
) -> dict[str, Force]:
    """Return the forces that correct a regression. `crew` is the mass in kg of those who move to trim her."""
    canoe, body, trimming = yacht.canoe, Underbody.of(yacht), trimming or Trimming.of(yacht)
    speed, share = body.speeds, float(np.exp(-0.5 * beyond_the_fleets(canoe) ** 2))
    residuary = resistance.residuary(speed)

    def lengthened(counted: float) -> FloatArray:
        return (
            resistance.residuary(speed * np.exp(-0.5 * counted * (trimming.overhang - _USUAL_OVERHANG)))
            - residuary
        )

    upright = lengthened(_COUNTED)
    leaning = (lengthened(_COUNTED_HEELED) - upright) / np.sin(np.radians(20.0)) ** 2
    # In steady sailing the drive is her resistance, so the moment is known before she is solved.
    moment = resistance.total(speed) * yacht.above_water(*rig.nominal_centre) / canoe.lwl
    if held := crew * GRAVITY * _CREW_SHIFT:
        moment = moment - held * np.tanh(moment / held)
    light, froude = lightness(canoe), np.maximum(resistance.froude(speed), 1e-9)
    at_the_hump = np.exp(-0.5 * (np.log(froude / constants.hump_froude) / constants.hump_width) ** 2)
    beyond_it = logistic((froude - _PAST_THE_HUMP[0]) / _PAST_THE_HUMP[1])
    rest = (
        constants.hump - constants.light_hump * light
    ) * at_the_hump - constants.light_speed * light * beyond_it
    # Rounded, since a Gaussian's far tail would overflow the slopes.
    corrections = np.round(
        share * np.array([upright, leaning, trimming.resistance * moment, rest * residuary]), 9
    )
    level, heeled, pressed, remaining, *keel = Curve.each_through(
        speed, *corrections, *_at_the_usual_draft(resistance, body)
    )
    return {
        "keel_residuary": keel_drag(*keel),
        "sailing_length": Drag((Term(level), Term(heeled, _sine_squared))),
        "sail_trim": Drag.of(pressed),
        "rating_residuary": Drag.of(remaining),
    }


def _at_the_usual_draft(resistance: HullResistance, body: Underbody) -> tuple[FloatArray, FloatArray]:
    """Return a keel's residuary resistance as `fin_residuary` does, following its volume and not its depth.

    Delft's depth terms rest on four keels. They make a shoal keel faster on the run, which sister ships do not show.
    """
    draft = max(_USUAL_DRAFT * body.canoe.bwl, 1.5 * body.canoe.draft)
    centre = body.canoe.draft + _USUAL_KEEL_CENTRE * (draft - body.canoe.draft)
    upright, per_heel = fin_residuary(replace(body, draft=draft, fin_centre_depth=centre))
    whole = resistance.keel_upright(body.speeds)
    if whole.any():  # Delft 1992 has none of its own
        whole = (
            upright
            + _LONG_KEEL_WAVES * resistance.residuary(body.speeds) * body.long_keel_volume / body.canoe.volume
        )
    return whole, per_heel
