"""The one list of analyses, from which the commands, the service's jobs and `meltemi.*` are made."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    """An analysis of a case. It lives in the folder of its name in `meltemi/analyses/`."""

    summary: str
    occasional: tuple[str, ...] = ()  # files that not every run writes
    bulky: tuple[str, ...] = ()  # dimensions that a study keeps only if asked
    many_designs: bool = False  # then it runs other analyses, and none runs it
    as_built: bool = False  # it is of the real yacht, so no study runs it on variants


ANALYSES = {
    "hull": Entry(
        "Hydrostatics, lines plan, design figures and CAD files.",
        occasional=("sail-plan.pdf", "sail-plan.png"),
        bulky=("station", "table_waterline"),
    ),
    "stability": Entry(
        "GZ curve to 180 degrees, cross curves, and the rules for sailing yachts and ships.",
        bulky=("cross_heel", "cross_displacement"),
    ),
    "resistance": Entry("Upright resistance and effective power by several methods."),
    "polar": Entry("Speed, heel and sails at every wind speed and angle.", bulky=("component", "sails")),
    "sailed": Entry("How she really sails, from her instrument logs.", as_built=True),
    "rao": Entry("Motions, loads and added resistance in regular waves.", bulky=("x", "section", "point")),
    "seastate": Entry("Motions and comfort in a real sea, checked against limits.", bulky=("x", "omega")),
    "keel": Entry(
        "Compare keels with the present one, or search for the best.", ("winner.toml",), many_designs=True
    ),
    "study": Entry(
        "Vary keys of the case and run analyses on every design.",
        ("best.toml", "study-body-plans.pdf"),
        many_designs=True,
    ),
}
OF_ONE_DESIGN = tuple(name for name, entry in ANALYSES.items() if not (entry.many_designs or entry.as_built))
