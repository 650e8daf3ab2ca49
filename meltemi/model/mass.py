"""Mass, G and gyradii from the case, with what is missing taken from how the hull floats."""

from collections.abc import Sequence

import numpy as np

from hullgen import usual
from hullgen.appendages import Appendage
from hullgen.canoe import split_keel
from hullgen.flotation import level_waterline
from hullgen.hull import Hull
from hullgen.hydrostatics import Hydrostatics, hydrostatics
from hullgen.keel import Keel
from hullgen.mass import MassProperties
from hullgen.weights import total
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.formats.options.weights import WeightTable
from meltemi.model.ballast import stowed_ballast
from meltemi.model.weights import spread_weights, unlisted_ballast, weight_items
from vpp.estimates.certificate import MOST_BALLAST

_MISMATCH = 0.03  # between the mass and the design waterline's displacement: worth a warning
_LEAST_PITCH_GYRADIUS = 0.15  # of the waterline length: less than this is worth a warning
# Of her mass and of her length: [mass] may round the weights' sum by this much.
_SAME_MASS, _SAME_PLACE = 0.002, 0.0005
_NOTABLE_LIST = 0.5  # degrees


def given_mass(case: Case) -> float | None:
    """Return the mass that the case states or that its weights add up to, kg."""
    items = weight_items(case, Notes())
    if not items:
        return case.mass.displacement
    mass = sum(item.mass for item in items) + unlisted_ballast(case, items)
    if mass <= 0.0:
        raise InputError(f"The weights add up to {mass:g} kg; their sum must be positive.", "weight")
    return mass


def design_waterline(case: Case, hull: Hull) -> float:
    """Return the z of the waterline that the case gives, or else of the bare hull carrying her mass."""
    if hull.waterline is not None:
        return hull.waterline
    mass = given_mass(case)
    if mass is None:
        raise InputError(
            "Give hull.waterline or mass.displacement, so that she can be floated.", "hull.waterline"
        )
    return level_waterline(hull, mass / case.water.density)


def build_mass(case: Case, hull: Hull, appendages: Sequence[Appendage], notes: Notes) -> MassProperties:
    table, density, mass = case.mass, case.water.density, given_mass(case)
    if mass is None:
        level = hydrostatics(hull, design_waterline(case, hull), appendages)
        mass = notes.estimate(
            "mass.displacement", density * level.volume, "what she displaces at the waterline"
        )
    else:
        level = hydrostatics(hull, level_waterline(hull, mass / density, appendages), appendages)
        if hull.waterline is not None and case.certificate is None:  # a certificate has no designed one
            designed = density * hydrostatics(hull, hull.waterline, appendages).volume
            if abs(mass / designed - 1.0) > _MISMATCH:
                notes.warn(
                    f"Her mass is {mass:.5g} kg, but at the design waterline, z = {hull.waterline:.3f} m, she "
                    f"displaces {designed:.5g} kg. She is floated at her mass, at z = {level.waterplane.level:.3f} m."
                )
    if items := weight_items(case, notes):
        return _from_weights(case, items, level, notes)
    lcg = notes.given_or(table.lcg, "mass.lcg", level.lcb, "above the centre of buoyancy")
    vcg = table.vcg
    if vcg is None:
        vcg = _guessed_vcg(case, level, mass, notes)
    gyradii = notes.given_or(
        table.gyradii,
        "mass.gyradii",
        usual.gyradii(level),
        f"{usual.ROLL_GYRADIUS} of the beam and {usual.PITCH_GYRADIUS} of the waterline; only motions use them",
    )
    return MassProperties(mass, (lcg, 0.0, vcg), gyradii)


def _guessed_vcg(case: Case, level: Hydrostatics, mass: float, notes: Notes) -> float:
    """Return the z of G: from her ballast if that is given, and otherwise on the waterline."""
    hull, waterline, table = level.hull, level.waterplane.level, case.keel
    vcg, reason = waterline, "on the waterline"
    if table and table.ballast is not None:
        if (ratio := table.ballast / mass) > MOST_BALLAST:
            raise InputError(
                f"found {table.ballast:g} kg, but her whole mass is {mass:.5g} kg.", "keel.ballast"
            )
        keel = next((each for each in level.appendages if isinstance(each, Keel)), None)
        if keel and not (keel.lifts or keel.bulb or table.root_chord or table.ballast_z is not None):
            z = keel.fin.root_z - usual.BALLAST_DEPTH * keel.fin.span  # a guessed fin need not hold it all
        else:
            z = (
                stowed_ballast(case, hull, waterline, keel, level.lcb, notes).centre[2]
                if ratio
                else waterline
            )
        freeboard = float(np.median(hull.sheer)) - waterline
        rest = usual.unballasted_height(
            freeboard, waterline - float(split_keel(hull, waterline)[0].profile.min())
        )
        vcg, reason = (1.0 - ratio) * (waterline + rest) + ratio * z, f"from a ballast ratio of {ratio:.0%}"
    if vcg > (highest := usual.highest_vcg(level)):
        vcg, reason = highest, f"for a GM of {usual.LEAST_GM:.0%} of the waterline beam"
        if table and table.ballast is not None:
            notes.warn("By keel.ballast she would hardly float upright, so G is put lower than it says.")
    notes.warn("The height of G is a guess, and stability, heel and roll depend on it: give mass.vcg.")
    return notes.estimate("mass.vcg", vcg, reason)


def _from_weights(
    case: Case, items: Sequence[WeightTable], level: Hydrostatics, notes: Notes
) -> MassProperties:
    """Add up the weights, and refuse a [mass] that says otherwise."""
    hull, weights = level.hull, spread_weights(items, level.hull, notes)
    if ballast := unlisted_ballast(case, items):
        keel = next((each for each in level.appendages if isinstance(each, Keel)), None)
        wanted = level.lcb + sum(each.mass * (level.lcb - each.centre[0]) for each in weights) / ballast
        weights.append(stowed_ballast(case, hull, design_waterline(case, hull), keel, wanted, notes))
        notes.warn(f"The weights list no ballast, so the {ballast:g} kg of keel.ballast is added to them.")
    whole, table = total(weights), case.mass
    x, y, z = whole.centre
    near = _SAME_PLACE * hull.loa
    for name, given, summed, tolerance, unit in (
        ("displacement", table.displacement, whole.mass, _SAME_MASS * whole.mass, "kg"),
        ("lcg", table.lcg, x, near, "m"),
        ("vcg", table.vcg, z, near, "m"),
    ):
        if given is not None and abs(given - summed) > tolerance:
            raise InputError(
                f"found {given:g} {unit}, but the weights give {summed:.6g} {unit}. Leave this key out, or add an "
                "item for the difference.",
                f"mass.{name}",
            )
    gm = level.vcb + level.bmt - z
    if gm > 0.0 and (angle := np.degrees(np.arctan(abs(y) / gm))) > _NOTABLE_LIST:
        notes.warn(
            f"The weights put G {abs(y):.3f} m to {'port' if y > 0.0 else 'starboard'}, which would list her "
            f"{angle:.1f} degrees. She is treated as if G were on the centreline."
        )
    if table.gyradii and not np.allclose(table.gyradii, whole.gyradii, rtol=_SAME_MASS):
        summed_radii = ", ".join(f"{radius:.3g}" for radius in whole.gyradii)
        notes.warn(f"mass.gyradii is used in place of the gyradii of the weights, [{summed_radii}] m.")
    elif not table.gyradii and whole.gyradii[1] < _LEAST_PITCH_GYRADIUS * level.lwl:
        notes.warn(
            f"The weights give a pitch gyradius of only {whole.gyradii[1] / level.lwl:.0%} of her waterline, where "
            "yachts have about 25%. For her motions, give the large items a size."
        )
    return MassProperties(whole.mass, (x, 0.0, z), table.gyradii or whole.gyradii)
