"""The likely band of a polar, from what was guessed of her and how far she lies from the rated fleets."""

import json
from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from vpp.estimates.rig import is_motor_sailer
from vpp.likely import Doubt, traits
from vpp.rating import beyond_the_fleets
from vpp.rig import SPINNAKERS, Rig, RigType

_UNTRIED = 0.5  # our judgement: `Doubt.judgement` for a usual hull with something that the fleets do not try


def likely_band(speed: FloatArray, case: Case, yacht: Yacht, rig: Rig, notes: Notes) -> dict[str, Any]:
    """Return `likely_low` and `likely_high` about her speeds, with attributes that say what they rest on."""
    outside = _outside_the_fleets(case, yacht, rig)
    doubt = Doubt(traits(yacht, rig), guesses(case, rig, notes), max(outside.values(), default=0.0))
    factor = np.exp(doubt.half_width(KNOT * np.array(case.wind.speeds), np.radians(case.wind.angles)))
    attributes = {
        "basis": "judgement" if outside else "rated fleets",
        "outside": json.dumps(list(outside)),
        "guesses": json.dumps(list(doubt.guesses)),
    }
    grid = ("tws", "twa")
    return {
        "likely_low": (grid, speed / factor, attributes),
        "likely_high": (grid, speed * factor, attributes),
    }


def guesses(case: Case, rig: Rig, notes: Notes) -> list[str]:
    """Return those of `vpp.likely.GUESSES` that were made for a prepared case."""
    keys, rated = {each.key for each in notes.estimates}, case.certificate
    made = {
        "length": {"certificate.sailing_length", "hull.lwl"} <= keys,
        "beam": {"certificate.beam", "hull.bwl"} <= keys
        or (rated is None and {"hull.beam", "hull.bwl"} <= keys),
        "draft": {"certificate.draft", "hull.bwl"} <= keys or bool({"keel.span", "keel.draft"} & keys),
        "mass": {"certificate.displacement", "certificate.sailing_displacement"} <= keys
        or {"mass.displacement", "hull.volume"} <= keys,
        "wetted_area": "keel.root_chord" in keys and not (rated and rated.wetted_area),
        "stability": "mass.vcg" in keys and not (rated and rated.stability_index),
        "sails": {"rig.main_area", "rig.main_luff", "rig.main_foot", "rig.foretriangle_height"} <= keys,
        "spinnaker": bool(rig.of_kind(*SPINNAKERS) and {"rig.spinnaker_area", "rig.asymmetric_area"} & keys),
    }
    return [name for name, guessed in made.items() if guessed]


def _outside_the_fleets(case: Case, yacht: Yacht, rig: Rig) -> dict[str, float]:
    """Return each way in which no rated boat vouches for her, with its weight."""
    sailing, kind = case.sailing, case.keel.kind if case.keel else None
    is_bare = sailing.coefficients == "published" or sailing.rating_residuary is False
    weights = {
        "no rated yacht is a large motor sailer with a long, shallow keel": float(
            is_motor_sailer(yacht) and not case.certificate
        ),
        "her length or proportions lie outside those of rated yachts": min(
            2.0 * beyond_the_fleets(yacht.canoe), 1.0
        ),
        f"no rated yacht is known to have a {kind} keel": _UNTRIED
        * (kind in ("twin", "wing", "centreboard")),
        f"no rated yacht is known to have a {rig.type}'s rig": _UNTRIED
        * (rig.type in (RigType.CAT, RigType.SCHOONER)),
        "only two rated yachts have a gaff": _UNTRIED * case.rig.gaff,
        "her sails follow Hazen's table": _UNTRIED * (sailing.sail_model == "hazen"),
        "she sails without the calibration on rated yachts": _UNTRIED
        * (is_bare and not case.resistance.file),
        "she has a resistance curve of her own": _UNTRIED * bool(case.resistance.file),
        "no rating is for a cruising crew": _UNTRIED * (sailing.style == "cruising"),
        "no rating is for her sea": _UNTRIED * bool(case.wind.sea),
    }
    return {reason: weight for reason, weight in weights.items() if weight > 0.0}
