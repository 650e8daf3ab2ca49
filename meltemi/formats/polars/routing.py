"""A polar made fit for a router: whole from calm to gale and from 0 to 180 degrees, scaled, and with an engine.

Every rule here is our assumption, and errs on the slow side. A speed that the polar has is never changed by filling.
"""

from dataclasses import replace

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.formats.polar_table import PolarTable, Target, WindCurve
from meltemi.formats.polars.writing import grid_angles

_ANGLES = np.arange(0.0, 181.0, 5.0)
_LIGHT_WINDS, _STRONG_WINDS = (
    (0.0, 2.0, 4.0),
    (12.0, 16.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 60.0),
)  # kn
_NEW_WIND = 0.5  # kn, at least, from the polar's own
_STEERAGE = 0.1  # kn: the least speed in any wind, since routers take zero for a wall
_DEEP_ENOUGH = 120.0  # deg: a curve that ends sooner says nothing of her run
_DEEP_LOSS, _DEEP_SPAN = (
    0.12,
    40.0,
)  # of her VMG, lost so many degrees beyond the last angle; it grows as the square
_PRESSED, _GALE_LOSS, _LEAST_IN_A_GALE = (
    20.0,
    0.02,
    0.3,
)  # from this wind she loses this share a knot, down to this
_CLOSE_HAULED, _FREE = 45.0, 90.0  # deg: all of that loss, and none of it


def scaled(polar: PolarTable, percent: float, notes: Notes) -> PolarTable:
    share = percent / 100.0

    def less(target: Target | None) -> Target | None:
        return target and Target(target.angle, share * target.vmg)

    notes.warn(f"Her speeds under sail are {percent:g} % of those of {polar.name}.")
    curves = (
        WindCurve(each.tws, each.twa, share * each.speed, less(each.stated_beat), less(each.stated_run))
        for each in polar.curves
    )
    return replace(polar, curves=tuple(curves))


def filled(polar: PolarTable, notes: Notes) -> PolarTable:
    """Return the polar with a speed at every angle in every wind, and say which of them are her own."""
    angles = np.union1d(np.round(grid_angles(polar), 3), _ANGLES)
    whole = [
        curve
        for curve in polar.curves
        if curve.tws > 0.0 and _sailing(curve)[0].max(initial=0.0) >= _DEEP_ENOUGH
    ]
    if not whole:
        raise InputError(
            f"{polar.name} has no speed at {_DEEP_ENOUGH:g}° or more off the wind, so there is too little to fill from."
        )
    known, rows = (
        np.array([curve.tws for curve in whole]),
        np.array([_whole(curve, angles) for curve in whole]),
    )
    own = {curve.tws: curve for curve in polar.curves if curve.tws > 0.0}
    added = [tws for tws in _LIGHT_WINDS if tws == 0.0 or tws < min(own) - _NEW_WIND]
    added += [tws for tws in _STRONG_WINDS if tws > max(own) + _NEW_WIND]
    curves, given = [], 0
    for tws in sorted({*own, *added}):
        speed = np.array([np.interp(tws, [0.0, *known], [0.0, *column]) for column in rows.T])
        if tws > known[-1]:
            speed *= _in_a_gale(angles, tws - max(known[-1], _PRESSED))
        curve = WindCurve(tws, angles, np.maximum(speed, _STEERAGE if tws else 0.0))
        if source := own.get(tws):
            hers = source.at(angles)
            given += int((hers > 0.0).sum())
            curve = replace(source, twa=angles, speed=np.where(hers > 0.0, hers, curve.speed))
        curves.append(curve)
    notes.warn(_account(whole, given, len(curves) * angles.size, curves[-1].tws), *polar.short_targets())
    return replace(polar, curves=tuple(curves))


def with_engine(polar: PolarTable, speed: float, below: float, notes: Notes) -> PolarTable:
    """Return a filled polar in which she motors wherever she would sail at less than `below`."""
    curves = [
        WindCurve(each.tws, each.twa, np.where(each.speed < min(below, speed), speed, each.speed))
        for each in polar.curves
    ]
    notes.warn(
        f"She motors at {speed:g} kn wherever she would sail at under {min(below, speed):g} kn. That includes head to "
        "wind in a gale, where no engine holds its speed: give the router a wind limit."
    )
    return replace(polar, curves=tuple(curves))


def _sailing(curve: WindCurve) -> tuple[FloatArray, FloatArray]:
    twa, speed = curve.points
    return twa[speed > 0.0], speed[speed > 0.0]


def _whole(curve: WindCurve, angles: FloatArray) -> FloatArray:
    """Return one wind's speeds at all angles. None that is filled beats her best VMG, so she still tacks and gybes."""
    twa, known = _sailing(curve)
    cosine = np.maximum(np.abs(np.cos(np.radians(angles))), 1e-9)
    speed = np.interp(angles, twa, known)
    closer, deeper = angles < twa[0], angles > twa[-1]
    speed[closer] *= (angles[closer] / twa[0]) ** 2
    loss = _DEEP_LOSS * ((angles[deeper] - twa[-1]) / _DEEP_SPAN) ** 2
    speed[deeper] *= abs(np.cos(np.radians(twa[-1]))) * (1.0 - loss) / cosine[deeper]
    beat, run = np.nan_to_num([curve.target("beat").vmg, curve.target("run").vmg])
    speed = np.minimum(speed, np.where(angles < 90.0, beat, run or np.inf) / cosine)
    hers = curve.at(angles)
    return np.where(hers > 0.0, hers, speed)


def _in_a_gale(angles: FloatArray, excess: float) -> FloatArray:
    """Return the share of her last speeds that she keeps in so many knots more."""
    close_hauled = np.clip(1.0 - _GALE_LOSS * excess, _LEAST_IN_A_GALE, 1.0)
    return np.interp(angles, [_CLOSE_HAULED, _FREE], [close_hauled, 1.0])


def _account(whole: list[WindCurve], given: int, cells: int, strongest: float) -> str:
    def span(values: list[float], unit: str) -> str:
        low, high = f"{min(values):.3g}", f"{max(values):.3g}"
        return f"{low}{unit}" if low == high else f"{low} to {high}{unit}"

    closest, deepest = ([_sailing(curve)[0][end] for curve in whole] for end in (0, -1))
    parts = [f"winds under {whole[0].tws:.3g} kn, in proportion to the wind"]
    if whole[-1].tws < strongest:
        parts.append(
            f"winds over {whole[-1].tws:.3g} kn and up to {strongest:g}, no faster, and slower to windward"
        )
    if max(closest) > 0.0:
        parts.append(f"angles closer than {span(closest, '°')}, fading to {_STEERAGE:g} kn")
    if min(deepest) < 180.0:
        parts.append(f"angles deeper than {span(deepest, '°')}, at less than her run's VMG")
    inside = (
        curve.speed[(curve.twa > low) & (curve.twa < high)]
        for curve, low, high in zip(whole, closest, deepest, strict=True)
    )
    if holes := sum(int((~(speeds > 0.0)).sum()) for speeds in inside):
        parts.append(f"{holes} points between speeds, in a straight line")
    return (
        f"Solved or given: winds of {span([curve.tws for curve in whole], ' kn')}, which makes {given} of the {cells} "
        f"speeds. Filled by rule, not solved: {'; '.join(parts)}."
    )
