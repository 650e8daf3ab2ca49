"""A yacht's principal particulars, for the title block of her reports."""

from hullgen.errors import DesignError
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.rig import RigTable
from meltemi.case.root import Case
from meltemi.model.rig import build_rig
from meltemi.model.yacht import build_yacht, prepare


def particulars(case: Case, *, sailing: bool = False) -> dict[str, str]:
    """Return her figures as text, by label; none if the case alone makes no yacht, as a study's may not.

    For `sailing` she has the keel and the rig that a polar would give her.
    """
    notes = Notes()
    try:
        full = prepare(case, notes)
        yacht = build_yacht(full, notes, sailing=sailing)
        rig = build_rig(full, yacht, notes) if sailing or full.rig != RigTable() else None
    except (InputError, DesignError):
        return {}
    figures = {
        "LOA": f"{yacht.hull.loa:.2f} m",
        "LWL": f"{yacht.hydrostatics.lwl:.2f} m",
        "Beam": f"{yacht.hull.beam:.2f} m",
        "Draft": f"{yacht.draft:.2f} m",
        "Displacement": f"{yacht.mass.mass:,.{0 if yacht.mass.mass >= 100.0 else 2}f} kg",
    }
    if case.keel and case.keel.ballast:
        figures["Ballast"] = f"{case.keel.ballast:,.0f} kg"
    if rig:
        figures["Rig"] = rig.type.value.capitalize()
        figures["Working sails"] = f"{sum(sail.area for sail in rig.working_sails):.1f} m²"
    return figures
