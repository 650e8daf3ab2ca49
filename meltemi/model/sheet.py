"""A [certificate] as its owner gives it: from a file or a builder's sheet, and perhaps in the wrong units."""

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.units import FOOT, POUND
from meltemi.case.certificate import CertificateTable
from meltemi.case.root import Case
from meltemi.formats.options.table_file import TableFile
from vpp.estimates import certificate as typical
from vpp.estimates.outfit import LIGHTEST_CREW, PERSON
from vpp.estimates.rig import PLANS, ROACH
from vpp.rig import RigType

# The figures of a builder's sheet that are keys of other tables.
SHEET_KEYS = {
    "lwl": "hull.lwl",
    "ballast": "keel.ballast",
    "I": "rig.foretriangle_height",
    "J": "rig.foretriangle_base",
    "P": "rig.main_luff",
    "E": "rig.main_foot",
}
_TONNE = 1000.0  # kg


def has_lines(case: Case) -> bool:
    """Say whether her hull is her own, and not one that is drawn for her certificate."""
    return bool(case.hull and (case.hull.file or case.hull.series not in (None, "fin-keel")))


def with_figures_from_file(case: Case, table: CertificateTable, notes: Notes) -> Case:
    """Return the case with those figures of her record that are not typed."""
    if table.file is None:
        return case
    from meltemi.case.orc import figures_of, find_certificate

    keys = TableFile(**table.model_dump(include=set(TableFile.model_fields)))
    record = find_certificate(case.source(table.file), table.boat, keys)
    figures = {name: value for name, value in figures_of(record).items() if getattr(table, name) is None}
    if table.boat is None:
        notes.estimate(
            "certificate.boat", record.reference or record.title, f"the only one in the file: {record}"
        )
    if not (table.main or "main" in figures or table.P or table.sail_area or case.rig.has("main_")):
        notes.warn(
            f"{table.file} gives no mainsail for {record.title}, as for a gaff rig, so hers is a guess: give "
            "certificate.main, and rig.type and rig.gaff if they apply."
        )
    try:
        full = case.with_values({f"certificate.{name}": value for name, value in figures.items()})
    except InputError as error:
        raise InputError(f"{table.file}, {record}: {error.message}", error.key) from None
    if not (figures.keys() & {"loa", "sailing_length"} or table.loa or table.lwl or table.sailing_length):
        raise InputError(f"{table.file} gives no length for {record}.", "certificate.loa")
    return full


def sheet_keys(case: Case, table: CertificateTable, notes: Notes) -> dict[str, float]:
    """Return what the sheet says of other tables' keys, where those tables do not."""
    figures = {name: getattr(table, name) for name in SHEET_KEYS}
    if has_lines(case):
        del figures["lwl"]
    elif table.lwl and table.loa:
        figures["lwl"] = min(table.lwl, typical.LONGEST_WATERLINE * table.loa)
    if case.rig.type == "cat":
        del figures["I"], figures["J"]
    tables, values = case.to_dict(), {}
    for name, figure in figures.items():
        within, _, key = SHEET_KEYS[name].partition(".")
        if figure is not None and key not in tables.get(within, {}):
            values[SHEET_KEYS[name]] = figure
    return values | _shared_sail_area(case, table, notes)


def known_sails(case: Case, table: CertificateTable) -> tuple[float | None, float | None]:
    """Return the areas of main and jib as far as they are given, or follow from the spars."""
    rig = case.rig
    luff, foot = rig.main_luff or table.P, rig.main_foot or table.E
    height, base = rig.foretriangle_height or table.I, rig.foretriangle_base or table.J
    main = rig.main_area or table.main or (luff and foot and (1.0 + ROACH) * luff * foot / 2.0)
    jibs = (
        0.0 if rig.type == "cat" else None,
        rig.jib_area,
        table.jib,
        height and base and height * base / 2.0,
    )
    return main, next((area for area in jibs if area is not None), None)


def _shared_sail_area(case: Case, table: CertificateTable, notes: Notes) -> dict[str, float]:
    main, jib = known_sails(case, table)
    if table.sail_area is None or (main and jib is not None):
        return {}
    rig = case.rig
    plan = PLANS[RigType(rig.type or ("ketch" if rig.has("mizzen") else "sloop"))]
    others = (rig.mizzen_area or rig.foresail_area or 0.0, rig.staysail_area or 0.0)
    second = 0.0 if others[0] else plan.second_luff * plan.second_foot  # over the main
    left = table.sail_area - sum(others) - (jib or 0.0) - (main or 0.0) * (1.0 + second)
    if left <= typical.LEAST_SAIL * table.sail_area:
        raise InputError(
            f"found {table.sail_area:.4g} m2, but that leaves nothing for her {'jib' if main else 'main'}.",
            "certificate.sail_area",
        )
    if main:
        areas = {"jib": left}
    elif jib is None:
        main = left / (1.0 + second + typical.JIB)
        areas = {"main": main, "jib": typical.JIB * main}
    else:
        areas = {"main": left / (1.0 + second)}
    reason = "its usual share of her sail area"
    return {
        f"certificate.{name}": notes.estimate(f"certificate.{name}", area, reason)
        for name, area in areas.items()
    }


def question_figures(case: Case, table: CertificateTable, notes: Notes) -> None:
    """Refuse what is more likely another unit, or another kind of boat, and ask."""
    name = next(name for name in ("loa", "sailing_length", "lwl") if getattr(table, name))
    length = getattr(table, name)
    loa = table.loa or length / typical.LENGTH_OVER_LOA
    masses = {
        each: mass for each in ("displacement", "sailing_displacement") if (mass := getattr(table, each))
    }
    for each, mass in masses.items():
        if typical.is_in_tonnes(loa, mass / case.water.density):
            raise InputError(
                f"{mass:g} kg is too light for a yacht of {length:.4g} m. Did you mean {_TONNE * mass:g} kg?",
                f"certificate.{each}",
            )
    mass = min(masses.values(), default=None)
    if table.beam and typical.is_multihull(loa, table.beam):
        raise InputError(
            f"A beam of {table.beam:.4g} m on a length of {length:.4g} m is a catamaran's or a trimaran's, and "
            "multihulls are not modelled. If she is a monohull, check the figure and its unit.",
            "certificate.beam",
        )
    if typical.is_in_feet(loa, table.beam, mass and mass / case.water.density):
        found, example = (
            (f"weighs {mass:g} kg", f' and "{mass:g} lb"') if mass else (f"is {table.beam:g} m wide", "")
        )
        then = f" and {mass * POUND:.0f} kg" if mass else ""
        raise InputError(
            f"No yacht of {length:g} m {found}. Are these feet and pounds? "
            f"She would then be {length * FOOT:.2f} m{then}. "
            f'Write each figure with its unit, in quotes: "{length:g} ft"{example}, and "sq ft" for her sails.',
            f"certificate.{name}",
        )
    if mass is None and loa > typical.LARGE_YACHT and not (case.mass.displacement or case.hull or table.file):
        notes.warn(f'She is taken to be {length:g} metres long. If that is feet, write "{length:g} ft".')
    if table.crew and table.crew < LIGHTEST_CREW:
        raise InputError(crew_question(table.crew), "certificate.crew")
    _question_ballast(table.ballast, mass)
    for spar, most in typical.LONGEST_SPARS.items():
        overhangs = spar == "E" and (case.rig.gaff or case.rig.type == "cat")
        if (size := getattr(table, spar)) and size > most * loa * (typical.LONG_BOOM if overhangs else 1.0):
            raise InputError(
                f'{size:g} m is too long for a yacht of {length:.4g} m. If that is feet, write "{size:g} ft".',
                f"certificate.{spar}",
            )


def crew_question(mass: float) -> str:
    return (
        f"A crew of {mass:g} kg is less than one person. Is that their number? Give their mass: {mass:g} people "
        f"weigh about {PERSON * mass:g} kg."
    )


def _question_ballast(ballast: float | None, mass: float | None) -> None:
    if ballast and mass and ballast > typical.MOST_BALLAST * mass:
        raise InputError(
            f'found {ballast:g} kg, but her whole mass is {mass:.5g} kg. If that is pounds, write "{ballast:g} lb".',
            "certificate.ballast",
        )
    if ballast and ballast < (typical.LEAST_BALLAST * mass if mass else LIGHTEST_CREW):
        raise InputError(
            f"{ballast:g} kg is too little to be her ballast. Is it in tonnes, or a percentage? Give it in kg, or "
            "with its unit.",
            "certificate.ballast",
        )
