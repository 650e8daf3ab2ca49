"""A [certificate] spelt out into hull, mass, keel, rudder, rig and crew."""

from math import inf, sqrt
from typing import Any

from hullgen.errors import DesignError
from hullgen.hydrostatics import hydrostatics
from hullgen.long_keel import long_keel_thickness
from hullgen.usual import LONG_TAPER
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.appendages import KeelType
from meltemi.case.certificate import CertificateTable
from meltemi.case.root import Case
from meltemi.model.hull import build_hull
from meltemi.model.mass import design_waterline, given_mass
from meltemi.model.sheet import has_lines, question_figures, sheet_keys, with_figures_from_file
from vpp.estimates import certificate as typical
from vpp.estimates.outfit import CREW_ARM
from vpp.estimates.rated_boat import ESTIMATORS, EstimatorConstants, RatedBoat

_AREAS = ("wetted_area", "main", "jib", "spinnaker", "asymmetric")


class _Filling:
    """The keys that are being added to a case. One that the user gave is never touched."""

    def __init__(self, case: Case, notes: Notes) -> None:
        self.tables, self.notes = case.to_dict(), notes
        self.values: dict[str, Any] = {}

    def given(self, key: str) -> Any:
        table, name = key.split(".")
        return self.tables.get(table, {}).get(name)

    def fill(self, key: str, value: Any, reason: str | None = None, unless: tuple[str, ...] = ()) -> Any:
        """Return a key's value: the user's, or else this one, which is an estimate if it has a reason.

        `unless` names other keys of the same table that settle the same thing.
        """
        if (given := self.given(key)) is not None:
            return given
        if all(self.given(f"{key.split('.')[0]}.{name}") is None for name in unless):
            self.values[key] = self.notes.estimate(key, value, reason) if reason else value
        return value


def complete_case(case: Case, notes: Notes, constants: EstimatorConstants = ESTIMATORS) -> Case:
    """Return the case with every key that its certificate implies, and that the user has not given."""
    if case.certificate is None:
        return case
    case = with_figures_from_file(case, case.certificate, notes)
    table = case.certificate
    assert table is not None
    question_figures(case, table, notes)
    if keys := sheet_keys(case, table, notes):
        case = case.with_values(keys)
        table = case.certificate or table
    boat, filling = rated_boat(case, table, notes, constants), _Filling(case, notes)
    weighed, kind = bool(case.weight or case.weights), case.keel.kind if case.keel else None
    if not weighed:
        filling.fill("mass.displacement", boat.sailing_displacement)
    if has_lines(case):
        _keel_under_her_own_lines(case.with_values(filling.values), table, filling)
    else:
        _underbody(boat, kind, filling)
        if not weighed:
            _centre_of_gravity(boat, kind, filling)
            notes.warn(
                "Her hull and the height of G are estimated from a certificate. That is good enough for a polar, "
                "but not for judging her stability or safety."
            )
    _rig(case, boat, table, filling)
    if table.crew is not None:
        filling.fill("crew.mass", table.crew)
    else:
        filling.fill(
            "crew.mass",
            typical.usual_crew(boat.sailing_length, boat.displacement, boat.displacement),
            "usual for her length",
        )
    if case.sailing.style != "cruising":
        filling.fill("crew.arm", CREW_ARM * boat.beam, "on the windward rail")
    if filling.fill("propeller.type", "folding", "usual on a rated boat") == "folding":
        filling.fill(
            "propeller.diameter", boat.propeller_diameter, "for her size; next to none on a sportboat"
        )
    return case.with_values(filling.values)


def rated_boat(case: Case, table: CertificateTable, notes: Notes, constants: EstimatorConstants) -> RatedBoat:
    """Fill in the certificate's own missing figures, and refuse those that no yacht has."""

    def figure(name: str, usual: float, reason: str = "usual for her length") -> float:
        return float(notes.given_or(getattr(table, name), f"certificate.{name}", usual, reason))

    known = table.displacement or typical.LIGHT_SHARE * (
        table.sailing_displacement or given_mass(case) or 0.0
    )
    year = table.year or 2000.0
    share = typical.LENGTH_OVER_LOA
    if table.loa:
        share = typical.length_over_loa(table.loa, table.beam, known / case.water.density, year)
    if table.lwl:
        usual = typical.sailing_length_for(table.lwl, table.loa, year, constants)
        length = figure("sailing_length", usual, "from her waterline and overhangs")
    else:
        length = figure(
            "sailing_length", share * (table.loa or 0.0), "usual for her length, year and proportions"
        )
    loa = figure("loa", length / share)
    gear = typical.usual_gear(loa)
    laden = table.sailing_displacement or (None if table.displacement else given_mass(case))
    usual = typical.LIGHT_SHARE * laden if laden else typical.usual_displacement(length, case.water.density)
    crew = table.crew if table.crew is not None else case.crew.mass
    crew = typical.usual_crew(length, usual, table.displacement or usual) if crew is None else crew
    if laden and crew >= 0.7 * laden:
        raise InputError(
            f"found {crew:g} kg, but with them aboard she weighs only {laden:g} kg.", "certificate.crew"
        )
    if laden:
        light = figure(
            "displacement", max(laden - crew - gear, 0.25 * laden), "her sailing trim less crew and gear"
        )
    else:
        light = figure("displacement", usual)
    gear = min(gear, 0.25 * light)
    laden = figure("sailing_displacement", laden or light + gear + crew, "with crew, sails and gear")
    beam, draft = figure("beam", typical.usual_beam(length)), figure("draft", typical.usual_draft(length))
    volume = laden / case.water.density
    main = typical.usual_main(length, volume)
    main = table.main or (sqrt(main * table.jib / typical.JIB) if table.jib else main)
    kind, wetted = case.keel.kind if case.keel else None, table.wetted_area
    if wetted is None and kind != "long":  # the regression is for fin keels
        usual = typical.usual_wetted_area(length, beam, draft, volume)
        wetted = figure("wetted_area", usual, "usual for her proportions")
    boat = RatedBoat(
        loa=loa,
        sailing_length=length,
        beam=beam,
        draft=draft,
        displacement=light,
        sailing_displacement=laden,
        main=main,
        jib=typical.JIB * main if table.jib is None else table.jib,
        wetted_area=wetted,
        stability_index=table.stability_index,
        density=case.water.density,
        year=year,
        constants=constants,
        keel=kind,
    )
    _check_proportions(boat, table, notes)
    return boat


def _check_proportions(boat: RatedBoat, table: CertificateTable, notes: Notes) -> None:
    ratios = typical.proportions(boat, table.spinnaker or 0.0, table.asymmetric or 0.0)
    if table.wetted_area is None:
        del ratios["wetted_area"]
    for name, ratio in ratios.items():
        what, (least, most), (low, high) = typical.RANGES[name]
        if ratio and not least <= ratio <= most:
            raise _out_of_proportion(boat, table, name, is_large=ratio > most)
        if ratio and not low <= ratio <= high:
            notes.warn(
                f"Her {what} is {ratio:.3g}. The estimates were calibrated on boats with {low:g} to {high:g}, "
                "so they are less sure for her."
            )


def _out_of_proportion(boat: RatedBoat, table: CertificateTable, name: str, *, is_large: bool) -> InputError:
    if name == "sailing_length" and table.sailing_length is None:
        name = "lwl"
    elif name == "displacement" and table.displacement is None and table.sailing_displacement:
        name = "sailing_displacement"
    figure = getattr(table, name) or getattr(boat, name, 0.0)
    if name.endswith("displacement"):  # whose ratio falls as it grows
        unit, other, fault = "kg", "t" if is_large else "lb", "light" if is_large else "heavy"
    else:
        unit, other = ("m2", "sq ft") if name in _AREAS else ("m", "ft")
        fault = "large" if is_large else "small"
    advice = f'If it is in another unit, write that too, as in "{figure:g} {other}".'
    return InputError(
        f"{figure:g} {unit} is too {fault} for a yacht of {boat.loa:.4g} m. "
        + (advice if fault != "small" else "Check both figures: a bare length is in metres."),
        f"certificate.{name}",
    )


def _underbody(boat: RatedBoat, kind: KeelType | None, filling: _Filling) -> None:
    if boat.draft < typical.LEAST_KEEL * boat.canoe_draft:
        raise InputError(
            f"found {boat.draft:g} m, but a hull of her mass draws about {boat.canoe_draft:.2f} m without a keel. "
            "Give her draft with the keel or board down.",
            "certificate.draft",
        )
    by_area = "her wetted area" if filling.given("certificate.wetted_area") else "her size"
    filling.fill("hull.series", "fin-keel")
    filling.fill("hull.loa", boat.loa)
    filling.fill("hull.beam", boat.beam)
    filling.fill("hull.lwl", boat.lwl, "her sailing length, with some of her overhangs")
    filling.fill("hull.bwl", boat.bwl, f"from her beam and {by_area}", unless=("draft",))
    if filling.given("hull.bwl") is None or filling.given("hull.draft") is None:
        filling.fill("hull.volume", boat.volume, "what she displaces in sailing trim, less keel and rudder")
    filling.fill("hull.freeboard", boat.freeboard, "usual for her length")
    filling.fill("keel.draft", boat.draft, unless=("span",))
    filling.fill("keel.ballast", boat.ballast_ratio * boat.displacement, "usual for her length and mass")
    raised = filling.given("keel.raised_draft") or inf
    filling.fill(
        "rudder.span", min(boat.rudder_span, typical.RAISED_RUDDER * raised), "in proportion to her draft"
    )
    keel_chord = typical.FIN_SHARE.get(kind or "", 1.0) * boat.keel_chord
    keel_taper = LONG_TAPER if boat.long_keel else typical.KEEL_TAPER
    for name, chord, taper, reason in (
        ("keel", keel_chord, keel_taper, f"from {by_area}; it stands for any bulb too"),
        ("rudder", boat.rudder_chord, typical.RUDDER_TAPER, "usual for her length"),
    ):
        root = filling.fill(f"{name}.root_chord", 2.0 * chord / (1.0 + taper), reason)
        filling.fill(f"{name}.tip_chord", taper * root, f"a taper ratio of {taper}")
    if boat.long_keel:
        volume = boat.sailing_displacement / boat.density - boat.volume
        area, root = keel_chord * (boat.draft - boat.canoe_draft), 2.0 * keel_chord / (1.0 + keel_taper)
        thickness = min(long_keel_thickness(volume, area, root), typical.THICKEST_LONG_KEEL)
        filling.fill("keel.thickness", thickness, "for the usual share of her volume")


def _keel_under_her_own_lines(case: Case, table: CertificateTable, filling: _Filling) -> None:
    """Give her a fin to the certificate's draft, unless her lines already reach it."""
    if table.draft is None:
        return
    try:
        hull = build_hull(case, Notes())
        bare = hydrostatics(hull, design_waterline(case, hull)).draft
    except DesignError:
        return  # building the yacht will say why
    if table.draft > typical.LEAST_KEEL * bare:
        filling.fill("keel.draft", table.draft, unless=("span",))


def _centre_of_gravity(boat: RatedBoat, kind: KeelType | None, filling: _Filling) -> None:
    """Place G by her ballast and her keel, as far as they are given."""
    span, waterline = filling.given("keel.span"), filling.given("hull.waterline") or 0.0
    draft = boat.canoe_draft + span if span else filling.given("keel.draft") or boat.draft
    draft += filling.given("keel.extension") or 0.0
    ballast, z = filling.given("keel.ballast"), filling.given("keel.ballast_z")
    if ballast is not None and ballast > typical.MOST_BALLAST * boat.displacement:
        raise InputError(
            f"found {ballast:g} kg, but her whole mass is {boat.displacement:.5g} kg.", "keel.ballast"
        )
    ratio = boat.ballast_ratio if ballast is None else ballast / boat.displacement
    has_bulb = bool(filling.given("keel.bulb_diameter") or filling.given("keel.bulb_length"))
    if kind == "centreboard":  # her ballast is in the stub, or else in the bilge
        draft = filling.given("keel.raised_draft") or typical.BILGE_BALLAST * boat.canoe_draft
    depth = boat.ballast_depth(draft, has_bulb or kind in ("wing", "canting")) if z is None else waterline - z
    source = "her stability index and " if boat.vcg_by_index is not None else ""
    reason = f"from {source}a ballast ratio of {ratio:.0%}, crew aboard"
    filling.fill("mass.vcg", waterline + boat.vcg(ratio, depth), reason)


def _rig(case: Case, boat: RatedBoat, table: CertificateTable, filling: _Filling) -> None:
    """Hand on the rated areas. Where [rig] has no size of its own, add those of a usual rated rig."""
    rig, is_cat = case.rig, case.rig.type == "cat"
    if not (rig.has("mizzen") or rig.has("foresail") or rig.staysail_area):
        filling.fill("rig.type", "sloop", "a certificate's figures do not show a mizzen")
    areas = {"main": table.main, "spinnaker": table.spinnaker, "asymmetric": table.asymmetric}
    for name, area in (areas | ({} if is_cat else {"jib": table.jib})).items():
        if area is not None:
            others = {"main": ("main_girths",), "jib": ("jib_perpendicular",)}.get(name, ())
            filling.fill(f"rig.{name}_area", area, unless=others)
    filling.fill("rig.boom_height", boat.boom_height, "usual for her length")
    sized = any(rig.has(prefix) for prefix in ("main_", "mast_height", "foretriangle_height"))
    if sized or rig.gaff or rig.type in ("cat", "schooner"):
        return
    if table.main is None and (rig.has("mizzen") or rig.type in ("ketch", "yawl")):
        return
    if table.main is None:
        filling.fill("rig.main_area", boat.main, "usual for her length and mass")
    luff = filling.fill("rig.main_luff", boat.main_luff, "from her sail area and length")
    filling.fill("rig.main_foot", boat.main_foot(luff), "from the mainsail's area, with its roach")
    head = (rig.boom_height or boat.boom_height) + luff
    height = filling.fill("rig.foretriangle_height", boat.foretriangle_height(head), "from jib and main")
    filling.fill("rig.foretriangle_base", boat.foretriangle_base(height), "from her length and jib")
    if table.jib is None and rig.foretriangle_base is None:
        filling.fill("rig.jib_area", boat.jib, "in proportion to the main", unless=("jib_perpendicular",))
