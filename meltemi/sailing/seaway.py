"""Sailing in a seaway: the VPP is handed a table of the yacht's own added resistance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from hullgen.water import GRAVITY
from hullgen.yacht import Yacht
from meltemi.base.compute import Compute
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.sea import SeaTable
from meltemi.model.motions import build_strip_model, depth_at_rest, one_cluster
from meltemi.model.rig import build_rig
from meltemi.model.sailing import build_loadings
from meltemi.model.sea import NamedSea, build_sea
from meltemi.model.seastate import build_analysis, build_limits
from meltemi.sailing.dataset import polar_dataset
from meltemi.sailing.polar import polar_of_loadings
from meltemi.sailing.survey import SailSurvey, survey_sails
from seakeeping.criteria import needed_moments
from seakeeping.irregular import Analysis
from seakeeping.sail_damping import SAIL_PLAN_SPAN, Sails, sail_damping
from seakeeping.sea import Sea
from seakeeping.strip_model import StripModel
from seakeeping.under_sail import FINE, HEEL_REACH, USUAL, SailingTable, table_heels, tabulate
from seakeeping.validity import range_warnings
from vpp.resistance.waves import delft_added_resistance
from vpp.rig import Rig
from vpp.seaway import WaveResistance
from vpp.sweep import solve_polar

# The table that the VPP reads linearly is this much finer than the one that strip theory solves.
_ANGLES = np.radians(np.arange(0.0, 180.1, 2.5))
_HEELS, _SPEEDS = 18, 61


@dataclass(frozen=True, eq=False)
class SeawayPolars:
    """A yacht's polars in flat water and on either tack in a sea. The tacks are one object if they are alike."""

    flat: xr.Dataset
    starboard: xr.Dataset
    port: xr.Dataset
    seas: Sequence[NamedSea]  # one for each wind speed
    table: SailingTable | None  # of her motions; the Delft regression needs none
    resistance: WaveResistance  # on starboard tack


def sail_in_sea(
    case: Case,
    yacht: Yacht,
    sea: SeaTable,
    notes: Notes,
    compute: Compute = Compute(),
    *,
    comfort: bool = False,
    rig: Rig | None = None,
    band: bool | None = False,
    upright: StripModel | None = None,
) -> SeawayPolars:
    """Solve a prepared case in flat water, tabulate her motions over what she does there, and solve in the sea.

    Pass her `upright` sections if they are already cut.
    """
    with one_cluster(compute) as shared:
        return _sail_in_sea(case, yacht, sea, notes, shared, comfort, rig, band, upright)


def _sail_in_sea(
    case: Case,
    yacht: Yacht,
    sea: SeaTable,
    notes: Notes,
    compute: Compute,
    comfort: bool,
    rig: Rig | None,
    band: bool | None,
    upright: StripModel | None,
) -> SeawayPolars:
    winds = KNOT * np.array(case.wind.speeds)
    grows = sea.is_wind_driven and sea.wind_speed is None
    seas = (
        [build_sea(case, sea, notes, wind) for wind in winds]
        if grows
        else [build_sea(case, sea, notes)] * winds.size
    )
    distinct = list(dict.fromkeys(each.sea for each in seas))
    rig = rig or build_rig(case, yacht, notes)
    case = case.with_values({"sailing.rating_sea": False})  # the real sea takes the place of a rating's
    loadings, angles = build_loadings(case, yacht, rig, notes), np.radians(case.wind.angles)
    with compute.client() as client:
        solve = partial(solve_polar, client=client, progress=partial(compute.report, "Polar"))
        flat = polar_dataset(case.wind, loadings, [solve(each.model, winds, angles) for each in loadings])
    survey = survey_sails(loadings[0].model, winds)
    top_speed = max(survey.speed.max(), 0.1 * np.sqrt(GRAVITY * yacht.hydrostatics.lwl))
    depth_at_rest(case, yacht, np.array([top_speed]), notes)
    fineness = FINE if case.seaway.fine_table else USUAL
    heels = table_heels(survey.heel[survey.rivals].max(initial=0.0), fineness)
    table = None
    if comfort or case.seaway.method == "strip":
        compute.report("Motions", 0, 1)
        models = [
            upright if upright and not heel else build_strip_model(case, yacht, notes, heel) for heel in heels
        ]
        notes.warn(*range_warnings(models[-1], top_speed))
        analysis = _both_sides(build_analysis(case, yacht, notes if comfort else Notes()))
        analysis = analysis if comfort else replace(analysis, points=analysis.points[:1])
        names = needed_moments(build_limits(case, yacht, notes)) if comfort else []
        table = tabulate(models, top_speed, survey.rival_sails(rig), distinct, analysis, names, fineness)
        compute.report("Motions", 1, 1)

    def resistance(starboard: bool) -> WaveResistance:
        fine_heels, speeds = (
            np.linspace(0.0, HEEL_REACH * heels[-1], _HEELS),
            np.linspace(0.0, top_speed, _SPEEDS),
        )
        if table is not None and case.seaway.method == "strip":
            forces, by_heel, by_speed = _by_strip_theory(table, survey, seas, starboard, fine_heels, speeds)
        else:
            forces = _by_delft_series(yacht, seas, starboard, speeds, notes)
            forces = forces[None].repeat(len(survey.speed), axis=0)
            by_heel, by_speed = np.ones((2, 1)), np.eye(speeds.size)
        return WaveResistance(winds, forces.astype(np.float32), by_heel, by_speed, fine_heels[-1], top_speed)

    def sailed(force: WaveResistance, band: bool | None) -> xr.Dataset:
        in_waves = [replace(each, model=each.model.with_forces(waves=force)) for each in loadings]
        return polar_of_loadings(case, in_waves, notes, compute, band)

    force = resistance(starboard=True)
    starboard = port = sailed(force, band)
    if abs(np.sin(seas[0].off_wind)) > 1e-9 or not all(each.is_symmetric for each in distinct):
        port = sailed(resistance(starboard=False), band=False)
    return SeawayPolars(flat, starboard, port, seas, table, force)


def _both_sides(analysis: Analysis) -> Analysis:
    """A place off the centreline is to windward on one tack and to leeward on the other: judge both."""
    mirrored = [
        replace(point, name=f"{point.name}, mirrored", y=-point.y) for point in analysis.points if point.y
    ]
    return replace(analysis, points=[*analysis.points, *mirrored])


def _by_strip_theory(
    table: SailingTable,
    survey: SailSurvey,
    seas: Sequence[NamedSea],
    starboard: bool,
    heels: FloatArray,
    speeds: FloatArray,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Return the force by (sail set, wind, angle, heel, speed) at the table's nodes, and those nodes' weights.

    Each set is trimmed as in flat water.
    """
    by_heel, by_rig, by_speed = table.weights(heels, sail_damping(table.models[0], survey.sails), speeds)
    at_angles = survey.along_angles(by_rig, _ANGLES)
    integrated = cache(lambda sea: table.added_resistance(*wave_headings(sea, _ANGLES, starboard)))
    rows = [
        np.einsum("hrsa,nar->nahs", integrated(sea), at_angles[:, wind], optimize=True)
        for wind, sea in enumerate(seas)
    ]
    return np.stack(rows, axis=1), by_heel, by_speed


def _by_delft_series(
    yacht: Yacht, seas: Sequence[NamedSea], starboard: bool, speeds: FloatArray, notes: Notes
) -> FloatArray:
    """Return the force by (wind, angle, 1, speed). The regression is for long crests, so each direction adds."""
    canoe = yacht.canoe
    regression = delft_added_resistance(canoe.lwl, canoe.volume, yacht.mass.gyradii[1], yacht.water)
    circle = np.radians(np.arange(0.0, 360.0, 2.5))

    @cache
    def in_sea(named: NamedSea) -> FloatArray:
        sea, headings = wave_headings(named, _ANGLES, starboard)
        total = np.zeros((_ANGLES.size, speeds.size))
        for system in sea.systems:
            period = system.mean_period
            per_metre = regression(speeds, circle[:, None], 1.0, period)
            met = np.round((headings[:, None] + system.directions) / circle[1]).astype(int) % circle.size
            total += 16.0 * np.einsum("ads,d->as", per_metre[met], system.energy.sum(axis=0))
        return total[:, None]

    periods = [system.mean_period for each in seas for system in each.sea.systems]
    notes.warn(*regression.warnings(min(periods)), *regression.warnings(max(periods)))
    return np.array([in_sea(sea) for sea in seas])


def wave_headings(named: NamedSea, twa: FloatArray, starboard: bool) -> tuple[Sea, FloatArray]:
    """Return a sea and its headings at true wind angles in rad, as they are on port tack or mirrored to it."""
    if starboard:
        return named.sea.mirrored(), np.pi + twa + named.off_wind
    return named.sea, np.pi + twa - named.off_wind


def sails_of(polar: xr.Dataset, side: float = 1.0) -> Sails:
    """Return the sails that are set at points of a polar; `side` is 1 on port tack and -1 on starboard."""
    height = polar["effort_height"].values
    from_bow = np.radians(polar["awa"].values - polar["leeway"].values)
    return Sails(
        polar["sail_area"].values,
        height,
        KNOT * polar["aws"].values,
        side * from_bow,
        SAIL_PLAN_SPAN * height,
    )
