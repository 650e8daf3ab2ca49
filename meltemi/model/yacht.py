"""The whole yacht, afloat."""

import numpy as np

from hullgen.appendages import Foil
from hullgen.canoe import split_keel
from hullgen.hull import Hull
from hullgen.hydrostatics import hydrostatics
from hullgen.water import Water
from hullgen.yacht import Yacht
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelTable, RudderTable
from meltemi.case.root import Case
from meltemi.model.appendages import build_rudders
from meltemi.model.certificate import complete_case
from meltemi.model.drawn_parts import with_drawn_parts
from meltemi.model.keel import build_keel, build_lines
from meltemi.model.mass import build_mass, design_waterline

_NOTABLE_TRIM = np.radians(1.0)
_DEEPEST_G = 0.15  # of her length, below the hull: deeper than a racing yacht's bulb can bring it


def prepare(case: Case, notes: Notes) -> Case:
    """Return the case with a certificate and her file's keel and rudders spelt out. Every workflow starts here."""
    for key, value in (
        ("mass.vcg", case.mass.vcg),
        ("keel.ballast", case.keel.ballast if case.keel else None),
    ):
        if key in case.guessed and value is not None:
            notes.estimate(key, value, "the case says that it is a guess")
            notes.warn(
                f"{key} is a guess, and her stability depends on it. Once it is known, take it out of `guessed`."
            )
    return with_drawn_parts(case, complete_case(case, notes) if case.certificate else case, notes)


def build_yacht(case: Case, notes: Notes, *, sailing: bool = False, hull: Hull | None = None) -> Yacht:
    """Float the yacht of a prepared case, and refuse one that sinks or lolls.

    She has the keel and rudders that the case gives. For `sailing` she needs both, so missing ones are
    estimated. Pass `hull` if her lines are already built.
    """
    hull = hull or build_lines(case, notes)
    keel_table, rudder_table, keel = case.keel, case.rudder, None
    rudders: tuple[Foil, ...] = ()
    if sailing or keel_table or rudder_table:
        bare = hydrostatics(hull, design_waterline(case, hull))
        long_keel = split_keel(hull, bare.waterplane.level)[1]
        if sailing and keel_table is None and long_keel is None:
            keel_table = KeelTable()
            notes.warn(
                "Her lines have no keel and the case gives none, so she sails with a guessed fin: add [keel]."
            )
        if sailing and rudder_table is None:
            rudder_table = RudderTable()
        if keel_table and keel_table.has_fin and keel_table.kind is None and long_keel:
            notes.warn(
                f"Her lines have a keel already, which draws {long_keel.draft:.3g} m, and [keel] hangs a fin under it. "
                'If [keel] is to describe the one in her lines, set keel.type = "long" or hull.parts = "fin".'
            )
        if keel_table and keel_table.kind in ("twin", "wing", "canting") and long_keel:
            notes.warn(f"The long keel in her lines stays, and the {keel_table.kind} keel is added to it.")
        if keel_table and (keel_table.has_fin or (long_keel is None and keel_table.kind != "long")):
            keel = build_keel(keel_table, bare, notes)
        if rudder_table:
            rudders = build_rudders(
                rudder_table, bare, long_keel, notes, keel_table.raised_draft if keel_table else None
            )
    mass = build_mass(case, hull, (keel, *rudders) if keel else rudders, notes)
    yacht = Yacht(hull, mass, Water(case.water.density, case.water.viscosity), keel, rudders)
    yacht.require_stable()
    if (below := hull.profile.min() - mass.centre[2]) > _DEEPEST_G * hull.loa:
        notes.warn(
            f"G lies {below:.3g} m below the bottom of her lines: check mass.vcg, which is a z in metres "
            "whatever the units of the hull file."
        )
    if abs(trim := yacht.waterplane.trim) > _NOTABLE_TRIM:
        end = "bow" if trim > 0.0 else "stern"
        notes.warn(f"She floats {np.degrees(abs(trim)):.1f} degrees down by the {end}: check mass.lcg.")
    return yacht
