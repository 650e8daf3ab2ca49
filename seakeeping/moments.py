"""Spectral moments of every response in an irregular sea, by linear superposition (St Denis & Pierson 1953).

The integrals run over the wave's own frequency, so following seas need no Jacobian and have no singularity.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cache

import numpy as np

from hullgen.arrays import ComplexArray, FloatArray
from hullgen.water import GRAVITY
from seakeeping.encounter import LEAST_ENCOUNTER
from seakeeping.people import BODY_CENTRE_HEIGHT, sickness_weighting, tipping_accelerations
from seakeeping.points import displacement, wave_elevation
from seakeeping.transfer import PITCH, ROLL, Status, TransferFunctions, WaveLoads

# Variances by name; `_rate` marks that of a response's rate of change. The last axis runs over the six
# motions, the points or the cuts. `added_resistance` is a mean force instead, but it scales as they do;
# its second member is that in which waves from the quarter and astern never hold her back.
Moments = dict[str, FloatArray]

_QUARTER = np.radians(45.0)  # abaft the beam, over which their resistance fades out; our assumption


def squared(values: ComplexArray) -> FloatArray:
    parts = np.square(np.ascontiguousarray(values).view(float))
    return parts[..., ::2] + parts[..., 1::2]


def stacked(parts: Sequence[Moments]) -> Moments:
    return {name: np.stack([part[name] for part in parts]) for name in parts[0]}


def not_negative(moments: Moments) -> Moments:
    """Return interpolated moments without the dip below zero that a spline makes beside a nil response."""
    return {name: each if name == "added_resistance" else each.clip(0.0) for name, each in moments.items()}


def integrands(
    transfer: TransferFunctions, arms: FloatArray, names: Collection[str] | None = None
) -> Moments:
    """Return what a wave of unit variance adds to each moment, shaped (..., frequency, member).

    `arms` places the points from G. Accelerations across and along her include the part of gravity that
    roll and pitch bring into the deck's plane, since people feel both. `names` chooses some of the moments.
    """
    failed = (transfer.status == Status.FAILED)[..., None]
    motions = np.where(failed, 0.0, transfer.motions) if failed.any() else transfer.motions
    rate = transfer.encounter[..., None] ** 2
    roll, pitch = motions[..., ROLL, None], motions[..., PITCH, None]
    moved = cache(lambda axis: displacement(motions, arms, axis))

    @cache
    def lateral() -> ComplexArray:
        sideways: ComplexArray = moved(1) * -rate.astype(complex)
        sideways += GRAVITY * roll
        return sideways

    @cache
    def tipping() -> tuple[ComplexArray, ComplexArray]:
        at_waist = lateral() + rate * BODY_CENTRE_HEIGHT * roll
        return tipping_accelerations(at_waist, -rate * moved(2), np.multiply(-rate, roll))

    def resistance() -> FloatArray:
        force = 2.0 * np.where(failed, 0.0, transfer.added_resistance[..., None])
        abaft = np.arcsin(np.cos(transfer.heading).clip(0.0, 1.0))[..., None, None]
        counted = np.cos(0.5 * np.pi * np.minimum(abaft / _QUARTER, 1.0)) ** 2
        return np.concatenate([force, np.minimum(force, counted * force)], axis=-1)

    responses: dict[str, Callable[[], FloatArray]] = {
        "motion": lambda: squared(motions),
        "vertical": lambda: squared(moved(2)),
        "relative": lambda: squared(moved(2) - wave_elevation(transfer, arms)),
        "vertical_acceleration": lambda: rate**2 * moment("vertical"),
        "lateral_acceleration": lambda: squared(lateral()),
        "longitudinal_acceleration": lambda: squared(GRAVITY * pitch + rate * moved(0)),
        "tipping_to_starboard": lambda: squared(tipping()[0]),
        "tipping_to_port": lambda: squared(tipping()[1]),
    }
    held = np.abs(transfer.encounter) < LEAST_ENCOUNTER * transfer.omega
    formulas = responses | {
        "sickness": lambda: (
            sickness_weighting(transfer.encounter)[..., None] ** 2 * moment("vertical_acceleration")
        ),
        "added_resistance": resistance,
        "doubtful_motion": lambda: held[..., None] * moment("motion"),
        "waves": lambda: np.ones(failed.shape),
        "failed_waves": lambda: 1.0 * failed,
    }

    @cache
    def moment(name: str) -> FloatArray:
        return formulas[name]() if name in formulas else rate * moment(name.removesuffix("_rate"))

    every = [*formulas, *(f"{name}_rate" for name in responses)]
    found = {name: moment(name) for name in (every if names is None else names)}
    moment.cache_clear()  # it refers to itself, so the arrays would otherwise wait for the garbage collector
    formulas.clear()
    return found


def load_integrands(loads: WaveLoads, encounter: FloatArray) -> Moments:
    """Return the same for shear and bending, whose members are the cuts."""
    moments = {"shear": np.nan_to_num(squared(loads.shear)), "bending": np.nan_to_num(squared(loads.bending))}
    return moments | {f"{name}_rate": encounter[..., None] ** 2 * values for name, values in moments.items()}
