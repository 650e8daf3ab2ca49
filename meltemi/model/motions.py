"""The strip model of a yacht, as [waves] asks for it."""

from hullgen.yacht import Yacht
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from seakeeping.strip_model import StripModel, strip_model


def build_strip_model(case: Case, yacht: Yacht, notes: Notes, heel: float = 0.0) -> StripModel:
    """Cut the yacht into sections at a heel in radians, starboard side down."""
    table, method = case.waves, case.waves.method
    if heel and method == "lewis":
        method = "frank"
        notes.warn("Lewis forms are symmetric, so her heeled sections are solved by Frank's method.")
    return strip_model(yacht, heel, method, table.sections, table.panels, table.added_resistance)
