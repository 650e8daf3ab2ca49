"""Keys that a case gives and that her polar or her stability does not use, each with the reason."""

from collections.abc import Iterator, Sequence

from hullgen.yacht import Yacht
from meltemi.case.root import Case
from meltemi.model.sheet import SHEET_KEYS, has_lines, known_sails
from vpp.estimates.rig import is_motor_sailer

_Rule = tuple[object, Sequence[str], str]  # when, which keys, and why

_STOWAGE = ("keel.material", "keel.ballast_density", "keel.structure", "keel.wall", "keel.tip_room")
_OF_A_HULL = ("loa", "lwl", "sailing_length", "beam", "wetted_area", "stability_index")
# A certificate's figure, and the keys that take its place.
_OVERRIDDEN = {
    "beam": ("hull.beam",),
    "loa": ("hull.loa",),
    "sailing_length": ("hull.lwl", "certificate.lwl"),
    "lwl": ("hull.lwl",),
    "ballast": ("keel.ballast",),
    "draft": ("keel.draft", "keel.span"),
    "sailing_displacement": ("mass.displacement",),
    "stability_index": ("mass.vcg",),
}
_OVERRIDDEN_ALOFT = {
    "crew": ("crew.mass",),
    "main": ("rig.main_area", "rig.main_girths"),
    "jib": ("rig.jib_area", "rig.jib_perpendicular"),
    "spinnaker": ("rig.spinnaker_area",),
    "asymmetric": ("rig.asymmetric_area",),
    **{name: (SHEET_KEYS[name],) for name in "IJPE"},
}


def unused_keys(case: Case, yacht: Yacht, *, sailing: bool) -> list[str]:
    """Return a warning for each group of such keys. `case` is as the user gave it."""
    tables = {name: keys for name, keys in case.to_dict().items() if isinstance(keys, dict)}
    given = {
        f"{name}.{key}" for name, keys in tables.items() for key, value in keys.items() if value is not False
    }
    warnings = []
    for rules, verb in (
        (_afloat(case, yacht, given), "not used here"),
        (_aloft(case, yacht) if sailing else (), "not used here"),
        (_overridden(case, yacht, given, sailing) if case.certificate else (), "overridden"),
    ):
        for applies, keys, reason in rules:
            if applies and (idle := [key for key in keys if key in given]):
                warnings.append(not_used(idle, reason, verb))
                given -= {*idle}
    return warnings


def not_used(keys: Sequence[str], reason: str, verb: str = "not used here") -> str:
    return f"{', '.join(keys)} {'is' if len(keys) == 1 else 'are'} {verb}: {reason}."


def _afloat(case: Case, yacht: Yacht, given: set[str]) -> Iterator[_Rule]:
    keel, weighed, rated = yacht.keel, case.weight or case.weights, case.certificate and not has_lines(case)
    ballast, swings = (
        ("keel.ballast", "certificate.ballast", "keel.ballast_z", *_STOWAGE),
        keel and keel.swing,
    )
    yield (
        "mass.vcg" in given and not (weighed or swings),
        ballast,
        "mass.vcg gives G, so only `meltemi keel` needs her ballast",
    )
    yield not weighed, ("keel.ballast_x",), "mass.lcg gives her trim"
    yield (
        not (rated or swings or given & {"keel.ballast", "certificate.ballast"}),
        ballast,
        "G follows them only if keel.ballast is given",
    )
    is_guessed = rated or (keel and not (keel.bulb or keel.lifts or "keel.root_chord" in given))
    is_placed = (is_guessed or "keel.ballast_z" in given) and not (weighed or swings)
    yield is_placed, _STOWAGE, "the ballast's height is not worked out from them"
    yield (
        keel is None,
        ("keel.sweep", "keel.structure", "keel.wall", "keel.tip_room"),
        "her keel is part of her lines",
    )
    yield (
        keel is None and "keel.type" not in given,
        ("keel.thickness", "keel.x"),
        "her keel is part of her lines",
    )
    yield not (keel and keel.bulb), ("keel.bulb_offset",), "she has no bulb"
    if keel and keel.lifts and not weighed:
        yield True, ("keel.structure", "keel.wall", "keel.tip_room"), "her board holds no ballast"
    if keel and swings:
        yield (
            "mass.vcg" in given or is_guessed,
            ("keel.tip_room",),
            "the ballast's height is not worked out from it",
        )
        yield not keel.board, ("keel.board_span", "keel.board_chord"), "she has no board"
        yield len(keel.boards) < 2, ("keel.spacing", "keel.splay"), "she has no pair of boards"


def _overridden(case: Case, yacht: Yacht, given: set[str], sailing: bool) -> Iterator[_Rule]:
    """A certificate's figure that gives way may still guide the guess at something else."""
    index, weighed = "certificate.stability_index", case.weight or case.weights
    yield yacht.keel and yacht.keel.swing, (index,), "that of a canting keel says little of G"
    yield has_lines(case), [f"certificate.{name}" for name in _OF_A_HULL], "her own lines give the hull"
    yield weighed, ("certificate.sailing_displacement", index), "her weights give mass and G"
    yield (
        {"hull.bwl", "keel.root_chord"} <= given,
        ("certificate.wetted_area",),
        "hull.bwl and keel.root_chord settle it",
    )
    for name, keys in (_OVERRIDDEN | (_OVERRIDDEN_ALOFT if sailing else {})).items():
        if taken := sorted(given & {*keys}):
            yield True, (f"certificate.{name}",), f"{taken[0]} takes its place"


def _aloft(case: Case, yacht: Yacht) -> Iterator[_Rule]:
    rig, sailing = case.rig, case.sailing
    yield case.resistance.file, ("sailing.rating_residuary",), "nothing is added to her own resistance curve"
    yield True, ("water.depth",), "she sails in deep water"
    yield case.wind.sea, ("sailing.rating_sea",), "wind.sea takes its place"
    yield (
        case.propeller.type == "none",
        ("propeller.diameter", "propeller.blades", "propeller.count"),
        "she has no propeller",
    )
    yield (
        sailing.sail_model == "hazen",
        ("rig.pole", "rig.jib_furler", "rig.main_furler", "rig.stays"),
        "Hazen's table knows none",
    )
    yield rig.type == "cat" or rig.jib_area == 0.0, ("rig.jib_furler", "certificate.jib"), "she has no jib"
    yield (
        rig.type == "cat",
        ("rig.foretriangle_height", "rig.foretriangle_base", "certificate.I", "certificate.J"),
        "a cat has no foretriangle",
    )
    yield rig.gaff, ("rig.stays",), "a gaff sail takes ORC's coefficients for a mast that is not bent"
    table = case.certificate
    if table:
        yield (
            None not in known_sails(case, table),
            ("certificate.sail_area",),
            "her main and jib are given apart",
        )
    areas = [each for each in (rig.spinnaker_area, rig.asymmetric_area) if each is not None]
    areas = areas or [
        each for each in ((table.spinnaker, table.asymmetric) if table else ()) if each is not None
    ]
    is_white = not any(areas) and (areas or rig.type == "cat" or (is_motor_sailer(yacht) and not table))
    yield (
        is_white and rig.type == "cat" and not rig.sail,
        ("rig.pole",),
        "she has no sail to set on it",
    )
    yield (
        is_white,
        ("rig.spinnaker_max_wind", *(() if rig.sail else ("rig.spinnaker_hoist",))),
        "she has no spinnaker",
    )
