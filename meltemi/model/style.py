"""What `sailing.style = "cruising"` takes for the keys that a case leaves out."""

from meltemi.base.notes import Notes
from meltemi.case.root import Case
from vpp.estimates.outfit import CRUISING_FLYING_WIND, CRUISING_HEEL, CRUISING_ROUGHNESS

_CRUISING = {
    "arm": (0.0, "cruising: nobody sits on the rail"),
    "heel_limit": (CRUISING_HEEL, "cruising: she is reefed for comfort"),
    "roughness": (CRUISING_ROUGHNESS, "cruising: clean antifouling, not burnished"),
    **dict.fromkeys(
        ("spinnaker_max_wind", "max_wind"), (CRUISING_FLYING_WIND, "cruising: flying sails come down early")
    ),
}


def by_style(case: Case, given: float | None, key: str, notes: Notes) -> float | None:
    """Return what is given, or else what her style takes for a key, which is then listed. None if neither says."""
    if given is None and case.sailing.style == "cruising":
        return notes.estimate(key, *_CRUISING[key.rpartition(".")[2]])
    return given
