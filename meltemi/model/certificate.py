"""A [certificate] spelt out into hull, mass, keel, rudder, rig and crew."""

from math import sqrt
from typing import Any

from hullgen.errors import DesignError
from hullgen.hydrostatics import hydrostatics
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.certificate import CertificateTable
from meltemi.case.root import Case
from meltemi.model.hull import build_hull
from meltemi.model.mass import design_waterline, given_mass
from vpp.estimates import certificate as typical
from vpp.estimates.rated_boat import ESTIMATORS, EstimatorConstants, RatedBoat
from vpp.estimates.rig import BOOM_HEIGHT
from vpp.rig import SPINNAKERS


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
    table = case.certificate
    if table is None:
        return case
    boat, filling = rated_boat(case, table, notes, constants), _Filling(case, notes)
    weighed = bool(case.weight or case.weights)
    if not weighed:
        filling.fill("mass.displacement", boat.sailing_displacement)
    if case.hull and (case.hull.file or case.hull.series not in (None, "fin-keel")):
        _keel_under_her_own_lines(case.with_values(filling.values), table, filling)
    else:
        _underbody(boat, filling)
        if case.hull is None and 0.0 < typical.skin_ratio(boat) < typical.RANGES["wetted_area"][2][0]:
            _require_a_hull(case.with_values(filling.values), boat)
        if not weighed:
            source = "her stability index and " if boat.stability_index else ""
            span = filling.given("keel.span")
            draft = boat.canoe_draft + span if span else filling.given("keel.draft") or boat.draft
            vcg = boat.vcg_with_draft(draft) + (filling.given("hull.waterline") or 0.0)
            filling.fill(
                "mass.vcg", vcg, f"from {source}a ballast ratio of {boat.ballast_ratio:.0%}, crew aboard"
            )
            notes.warn(
                "Her hull and the height of G are estimated from a certificate. That is good enough for a polar, "
                "but not for judging her stability or safety."
            )
    _rig(case, boat, table, filling)
    if table.crew is not None:
        filling.fill("crew.mass", table.crew)
    filling.fill("crew.arm", boat.crew_arm, "on the windward rail")
    if filling.fill("propeller.type", "folding", "usual on a rated boat") == "folding":
        filling.fill(
            "propeller.diameter", boat.propeller_diameter, "for her size; next to none on a sportboat"
        )
    return case.with_values(filling.values)


def rated_boat(case: Case, table: CertificateTable, notes: Notes, constants: EstimatorConstants) -> RatedBoat:
    """Fill in the certificate's own missing figures, and refuse those that no yacht has."""

    def figure(name: str, usual: float, reason: str = "usual for her length") -> float:
        return float(notes.given_or(getattr(table, name), f"certificate.{name}", usual, reason))

    length = figure("sailing_length", typical.LENGTH_OVER_LOA * (table.loa or 0.0))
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
            "displacement", (laden - crew) / (1.0 + typical.GEAR), "her sailing trim less crew and gear"
        )
    else:
        light = figure("displacement", usual)
    laden = figure(
        "sailing_displacement", laden or (1.0 + typical.GEAR) * light + crew, "with crew, sails and gear"
    )
    main = figure(
        "main", typical.usual_main(length, laden / case.water.density), "usual for her length and mass"
    )
    boat = RatedBoat(
        loa=figure("loa", length / typical.LENGTH_OVER_LOA),
        sailing_length=length,
        beam=figure("beam", typical.usual_beam(length)),
        draft=figure("draft", typical.usual_draft(length)),
        displacement=light,
        sailing_displacement=laden,
        main=main,
        jib=figure("jib", typical.JIB * main, "in proportion to the main"),
        wetted_area=table.wetted_area,
        stability_index=table.stability_index,
        density=case.water.density,
        year=table.year or 2000.0,
        constants=constants,
    )
    _check_proportions(boat, table, notes)
    return boat


def _check_proportions(boat: RatedBoat, table: CertificateTable, notes: Notes) -> None:
    ratios = typical.proportions(boat, table.spinnaker or 0.0, table.asymmetric or 0.0)
    for name, ratio in ratios.items():
        what, (least, most), (low, high) = typical.RANGES[name]
        if ratio and not least <= ratio <= most:
            raise InputError(
                f"it makes her {what} {ratio:.3g}, where a yacht's is {least:g} to {most:g}. "
                "The certificate's figures are in m, m2 and kg.",
                f"certificate.{name}",
            )
        if ratio and not low <= ratio <= high:
            notes.warn(
                f"Her {what} is {ratio:.3g}. The estimates were calibrated on boats with {low:g} to {high:g}, "
                "so they are less sure for her."
            )


def _require_a_hull(case: Case, boat: RatedBoat) -> None:
    """Name the certificate's own figure where too small a wetted area leaves no hull that can be drawn."""
    try:
        build_hull(case, Notes())
    except DesignError:
        raise InputError(
            f"found {boat.wetted_area:g} m2, which is too little for any hull of her length, beam and mass. "
            "It should include keel and rudder; leave it out to have it estimated.",
            "certificate.wetted_area",
        ) from None


def _underbody(boat: RatedBoat, filling: _Filling) -> None:
    if boat.draft < typical.LEAST_KEEL * boat.canoe_draft:
        raise InputError(
            f"found {boat.draft:g} m, but a hull of her mass draws about {boat.canoe_draft:.2f} m without a keel. "
            "Give her draft with the keel or board down.",
            "certificate.draft",
        )
    by_area = "her wetted area" if boat.wetted_area else "her size"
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
    filling.fill("rudder.span", boat.rudder_span, "in proportion to her draft")
    for name, chord, taper, reason in (
        ("keel", boat.keel_chord, typical.KEEL_TAPER, f"from {by_area}; the fin stands for any bulb too"),
        ("rudder", boat.rudder_chord, typical.RUDDER_TAPER, "usual for her length"),
    ):
        root = filling.fill(f"{name}.root_chord", 2.0 * chord / (1.0 + taper), reason)
        filling.fill(f"{name}.tip_chord", taper * root, f"a taper ratio of {taper}")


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


def _rig(case: Case, boat: RatedBoat, table: CertificateTable, filling: _Filling) -> None:
    rig = case.rig
    if not (rig.has("mizzen") or rig.has("foresail") or rig.staysail_area):
        filling.fill("rig.type", "sloop", "a certificate's figures do not show a mizzen")
    boom = filling.fill("rig.boom_height", BOOM_HEIGHT * sqrt(boat.sailing_length), "usual for her length")
    luff = boat.main_luff
    # The rig's own builder fits the luff to any of these.
    if not (rig.main_foot or rig.mast_height or rig.foretriangle_height) or rig.main_luff:
        luff = filling.fill("rig.main_luff", luff, "from her sail area and length")
        filling.fill("rig.main_foot", boat.main_foot(luff), "from the mainsail's area, with its roach")
        height = filling.fill(
            "rig.foretriangle_height", boat.foretriangle_height(boom + luff), "from jib and main"
        )
        filling.fill("rig.foretriangle_base", boat.foretriangle_base(height), "from her length and jib")
    if table.main is not None or not rig.has("main"):
        filling.fill("rig.main_area", boat.main, unless=("main_girths",))
    filling.fill("rig.jib_area", boat.jib, unless=("jib_perpendicular",))

    areas = {"rig.spinnaker_area": table.spinnaker, "rig.asymmetric_area": table.asymmetric}
    for key, area in areas.items():
        if area is not None:
            filling.fill(key, area)
    listed = any(sail.kind in SPINNAKERS for sail in rig.sail)
    if not listed and all(area is None and filling.given(key) is None for key, area in areas.items()):
        key = "rig.asymmetric_area" if (table.year or 0) >= typical.FIRST_ASYMMETRIC else "rig.spinnaker_area"
        filling.fill(
            key, typical.SPINNAKER * (boat.main + boat.jib), "usual beside main and jib; give 0 for none"
        )
