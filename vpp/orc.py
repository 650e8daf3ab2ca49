"""The sails of every rig, after the ORC VPP Documentation (2023 and 2026, chapter 5).

Equation numbers are those of 2023. Reefing is the classic kind, which keeps the sail plan's shape. ORC's tables for
the mizzen, the gaff sail and the flying headsail were not obtained: docs/methods/sails.md says what stands for them.
"""

from typing import NamedTuple

import numpy as np

from hullgen.arrays import FloatArray
from vpp.constants import PUBLISHED, ForceConstants
from vpp.orc_tables import flat_drag, kheff, published
from vpp.rig import BOOMED, SPINNAKER_EFFORT, SPINNAKERS, Rig, Sail, SailKind, SailSet
from vpp.sails import ANGLES, Sails, SetTable, effort_x, on_angles
from vpp.trim import logistic

_DEGREES = np.degrees(ANGLES)
_TWIST = (0.406, 0.902)  # k1 and k2 of eq. 5.49
_REACHING_SPAN = 0.8  # kheff from 80 degrees on
_EASED_AREA = 1.064  # of a jib set downwind (2026, section 5.2.2)
_STAYSAIL_BLANKET = 1.16  # a mizzen staysail's on the main (2026, section 5.6.1)
_FLYING_GIRTHS = (
    0.5,
    0.85,
)  # half width over foot, of a flying sail that is all jib and of one all spinnaker
# The best effective span over the head's height, against the gap under the sail over the same (Trefftz plane).
_OPEN_FOOT = ([0.0, 0.01, 0.02, 0.05, 0.10, 0.20], [1.414, 1.15, 1.12, 1.04, 0.96, 0.83])

# Our assumptions.
_STEP = ((_DEGREES - 25.0) / 35.0).clip(0.0, 1.0)
_HEADED = 0.5 + 0.5 * _STEP**2 * (3.0 - 2.0 * _STEP)  # km: the lift left to a sail in another's downwash
_TWO_MASTED_FRACTIONALITY = (0.75, 1.0)
_USUAL_GIRTH = 0.65
_CLOSE_AND_BEAM = [45.0, 90.0]  # the apparent wind angles of a flying sail's two factors
_GAFF_ROACH = 0.2
_INNER_SHARE = 0.5  # of a staysail's area, which counts when it shares the jib's circulation
_HALF_EASED = (_DEGREES >= 48.0) & (_DEGREES <= 80.0)
_EASING = 0.04  # of the jib's area: the gain in drive over which a crew goes from sheeted to eased


class _Cloth(NamedTuple):
    """One sail at `ANGLES`."""

    cl: FloatArray
    cd: FloatArray
    kp: float
    flattens: float = 0.0  # the share of its parasitic drag that goes as flat


def orc_sails(rig: Rig, sheer: float, constants: ForceConstants = PUBLISHED) -> Sails:
    """Tabulate every sail set of a rig whose first mast stands on a deck `sheer` metres above the water."""
    sets = rig.sail_sets
    tables = [_best_sheeted(rig, sail_set, sheer, constants) for sail_set in sets]
    twist = _TWIST[0] + _TWIST[1] * (1.0 - min(_fractionality(rig, sets[0]), 1.0))
    return Sails.of(tables, sheer, flat_drag(), constants.twist * twist)


def effective_span(
    rig: Rig, sail_set: SailSet, sheer: float, constants: ForceConstants = PUBLISHED, eased: bool = False
) -> FloatArray:
    """Return heff at `ANGLES`, m. It is that of the tallest boomed sail that is set, with the headsail."""
    main, headsail, deck = _tallest(sail_set), sail_set.headsail, rig.masts[0].sheer
    boom, top = main.outline[1, 0] - deck, main.span_z - deck
    off_wind = np.full_like(
        ANGLES, 0.16 * (main.centre[1] - deck - boom) + 0.94 * (top - boom) + boom + sheer
    )  # 5.44
    if eased or (headsail and headsail.kind in SPINNAKERS):
        return off_wind
    roach = max(main.area / (main.hoist * main.foot / 2.0) - 1.0, 0.0) if main.gaff_z is None else _GAFF_ROACH
    if headsail is None:  # nothing seals the gap under the boom
        return np.full_like(ANGLES, (top + sheer) * np.interp((boom + sheer) / (top + sheer), *_OPEN_FOOT))
    overlap, fractionality = headsail.foot / rig.foretriangle_base, _fractionality(rig, sail_set)
    plan = (
        1.1 + 0.08 * (roach - 0.2) + 0.5 * (0.68 + 0.31 * fractionality + 0.075 * overlap - 1.1)
    )  # eq. 5.42
    factor = _REACHING_SPAN + constants.upwind_span_gain * (kheff() - _REACHING_SPAN)
    return plan * factor * ((top + max(top, headsail.hoist)) / 2.0 + sheer)


def _best_sheeted(rig: Rig, sail_set: SailSet, sheer: float, constants: ForceConstants) -> SetTable:
    """Return the set with its jib sheeted in or eased, whichever drives harder at each angle.

    ORC solves the two as separate sets. One table costs half as much, and leaves no notch where they cross.
    """
    sheeted, jib = set_table(rig, sail_set, sheer, constants), sail_set.headsail
    if jib is None or jib.kind is not SailKind.JIB or jib.coefficients:
        return sheeted
    eased = set_table(rig, sail_set, sheer, constants, eased=True)
    share = logistic((eased.drive - sheeted.drive) / (_EASING * jib.area)) * ((_DEGREES - 40.0) / 15.0).clip(
        0.0, 1.0
    )
    table = SetTable(
        *(first + share * (second - first) for first, second in zip(sheeted, eased, strict=True))
    )
    # Half eased, it drives harder than either way: as hard as the least concave curve over the two.
    drive, lift = table.drive[_HALF_EASED], table.lift.copy()
    lift[_HALF_EASED] += (_concave_over(drive) - drive) / np.sin(ANGLES[_HALF_EASED])
    return table._replace(lift=lift)


def _concave_over(values: FloatArray) -> FloatArray:
    """Return the least concave curve over evenly spaced values: a string drawn tight across them."""
    tops: list[tuple[int, float]] = []
    for place, value in enumerate(values.tolist()):
        while len(tops) > 1:
            (first, low), (middle, between) = tops[-2:]
            if (between - low) * (place - first) > (value - low) * (middle - first):
                break
            tops.pop()
        tops.append((place, value))
    places, heights = zip(*tops, strict=True)
    return np.interp(np.arange(values.size), places, heights)


def set_table(
    rig: Rig, sail_set: SailSet, sheer: float, constants: ForceConstants, eased: bool = False
) -> SetTable:
    lift, fixed_drag, jib_drag, viscous, weight, height, x = np.zeros((7, ANGLES.size))
    for sail in sail_set.sails:
        if eased and sail.kind is SailKind.JIB:
            cloth, drawing = _asymmetric(rig.pole), np.array(_EASED_AREA * constants.eased_jib)
        else:
            cloth, drawing = _cloth(rig, sail_set, sail, constants), _drawing(rig, sail_set, sail)
        area = sail.area * drawing
        lift += cloth.cl * area
        jib_drag += cloth.flattens * cloth.cd * area
        fixed_drag += (1.0 - cloth.flattens) * cloth.cd * area
        viscous += cloth.kp * cloth.cl**2 * area  # eq. 5.41
        force = area * np.hypot(cloth.cl, cloth.cd)
        weight += force
        rise = _fullness(sail) * (SPINNAKER_EFFORT - 1.0 / 3.0) * sail.hoist
        height += force * (sail.effort_z + rise - rig.masts[0].sheer)
        x += force * effort_x(sail)
    induced = lift**2 / (np.pi * effective_span(rig, sail_set, sheer, constants, eased) ** 2)  # eq. 5.46
    resultant = np.maximum(np.hypot(lift, fixed_drag + jib_drag), 1e-9)
    height /= resultant  # eq. 5.38
    return SetTable(lift, fixed_drag, jib_drag, viscous + induced, height, x / np.maximum(weight, 1e-9))


def _cloth(rig: Rig, sail_set: SailSet, sail: Sail, constants: ForceConstants) -> _Cloth:
    on_a_stay = float(sail.kind in (SailKind.JIB, SailKind.STAYSAIL))
    if sail.coefficients:
        return _Cloth(*on_angles(sail.coefficients), sail.coefficients.quadratic_drag, on_a_stay)
    if sail.kind is SailKind.MIZZEN_STAYSAIL:
        return _asymmetric(pole=False)
    if sail.kind in SPINNAKERS:
        if sail.kind is SailKind.SYMMETRIC:
            full = _Cloth(*published("2026", "sym", "single"))
        else:
            full = _asymmetric(rig.pole or sail.kind is SailKind.ASYMMETRIC_POLE)
        return full._replace(cl=constants.spinnaker_lift * full.cl, cd=constants.spinnaker_drag * full.cd)
    if sail.kind is SailKind.CODE_ZERO:
        share, flat, full = _fullness(sail), _working("jib", 0.0), _asymmetric(pole=False)
        cl, cd = flat.cl + share * (full.cl - flat.cl), flat.cd + share * (full.cd - flat.cd)
        return _Cloth(
            np.interp(_DEGREES, _CLOSE_AND_BEAM, [constants.flying_lift, constants.flying_reach]) * cl,
            cd,
            flat.kp + share * (full.kp - flat.kp),
            1.0 - share,
        )

    row = "jib" if on_a_stay else "main"
    # A backstay bends a fractional mast, which helps the main, or tightens a masthead forestay, for the jib.
    bend = np.sqrt(np.sin(np.pi / 0.6 * np.clip(1.0 / _fractionality(rig, sail_set) - 1.0, 0.0, 0.3)))
    high = {"fixed": 0.0, "runners": 1.0, "backstay": 1.0 - bend if on_a_stay else bend / 2.0}[rig.stays]
    tuned = sail.kind in (SailKind.MAIN, SailKind.JIB) and sail.gaff_z is None
    cloth = _working(row, high if tuned else 0.0)
    cl = constants.upwind_lift * cloth.cl
    if sail.kind is SailKind.JIB:
        cl = (
            1.0 - constants.overlap_loss * float(np.clip(sail.foot / rig.foretriangle_base - 1.0, 0.0, 1.0))
        ) * cl
    if sail.kind is SailKind.JIB and rig.jib_furler:
        cl = constants.jib_furler_lift * cl
    if sail.kind is SailKind.MAIN and rig.main_furler:
        cl = constants.main_furler_lift * cl
    if sail.kind in BOOMED and sail is not max(_boomed(sail_set), key=lambda each: each.area):
        cl = _HEADED * cl
    return _Cloth(cl, cloth.cd, cloth.kp, on_a_stay)


def _working(row: str, high: float) -> _Cloth:
    """Return a main or a jib, this share of the way from ORC's `low` table to its `high` one."""
    cl_low, cd_low, kp = published("2023-2026", row, "low")
    cl_high, cd_high, _ = published("2023-2026", row, "high")
    return _Cloth(cl_low + high * (cl_high - cl_low), cd_low + high * (cd_high - cd_low), kp)


def _asymmetric(pole: bool) -> _Cloth:
    return _Cloth(*published("2026", "asym_pole" if pole else "asym_centre", "single"))


def _fullness(sail: Sail) -> float:
    """Return how far a headsail set flying is from a jib, 0, towards an asymmetric spinnaker, 1."""
    if sail.kind is not SailKind.CODE_ZERO:
        return 0.0
    return float(np.interp(sail.girth or _USUAL_GIRTH, _FLYING_GIRTHS, [0.0, 1.0]))


def _drawing(rig: Rig, sail_set: SailSet, sail: Sail) -> FloatArray:
    """Return the share of a sail that the others leave to draw."""
    foretriangle, jib = rig.foretriangle_height * rig.foretriangle_base / 2.0, sail_set.headsail
    if sail.kind is SailKind.JIB:  # on a run the main hides its overlap
        return 1.0 - max(1.0 - foretriangle / sail.area, 0.0) * ((_DEGREES - 135.0) / 45.0).clip(0.0)
    if sail.kind is SailKind.STAYSAIL and jib:  # it counts whole where a small yankee leaves room
        return np.array(np.clip((foretriangle - jib.area) / sail.area, _INNER_SHARE, 1.0))
    if sail.kind is SailKind.MAIN:
        aft = sum(each.area for each in sail_set.sails if each.kind is SailKind.MIZZEN_STAYSAIL)
        hidden = min(0.5 * _STAYSAIL_BLANKET * aft / sail.area, 1.0)
        return 1.0 - hidden * (1.0 - np.abs(_DEGREES - 135.0) / 45.0).clip(0.0)
    return np.array(1.0)


def _boomed(sail_set: SailSet) -> list[Sail]:
    return [sail for sail in sail_set.sails if sail.kind in BOOMED]


def _tallest(sail_set: SailSet) -> Sail:
    return max(_boomed(sail_set), key=lambda sail: sail.span_z)


def _fractionality(rig: Rig, sail_set: SailSet) -> float:
    if not rig.of_kind(SailKind.JIB):
        return 1.0
    ratio = rig.foretriangle_height / (_tallest(sail_set).span_z - rig.masts[0].sheer)
    return ratio if len(rig.masts) == 1 else float(np.clip(ratio, *_TWO_MASTED_FRACTIONALITY))
