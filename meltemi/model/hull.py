"""Her lines: read or generated, then faired and transformed."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hullgen.errors import DesignError
from hullgen.fairness import fair
from hullgen.hull import Hull
from hullgen.hydrostatics import hydrostatics
from hullgen.parts import Parted
from hullgen.series.bodrum import CLEAN_BODY_CP, bodrum_hull
from hullgen.series.chine import chine_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.series.regression import fit_series
from hullgen.series.turkish import turkish_hull
from hullgen.series.wigley import wigley_hull
from hullgen.usual import CANOE_SHARE
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.hull import SERIES_KEYS, HullTable
from meltemi.case.root import Case
from meltemi.formats.options.hull_file import HullFile
from meltemi.model.mass import given_mass
from meltemi.model.transform import transform_boat

_SERIES: dict[str, Callable[..., Hull]] = {
    "fin-keel": fin_keel_hull,
    "bodrum": bodrum_hull,
    "turkish": turkish_hull,
    "chine": chine_hull,
    "wigley": wigley_hull,
}
_REASONS = {
    "bodrum": "as in Kınacı's series",
    "turkish": "from Turan's two boats nearest in Cp; it varies from one Cp to the next",
    "wigley": "as in Journée's models",
    "regression": "in the parent's proportion",
}


def build_hull(case: Case, notes: Notes) -> Hull:
    """Return the lines that [hull] describes, with their design waterline if that is known."""
    return build_parted(case, notes).hull


def build_parted(case: Case, notes: Notes) -> Parted:
    """Return those lines, and the parts that were found in her file, which are scaled with them."""
    table = case.hull
    if table is None:
        raise InputError("The case has no [hull] table, nor a [certificate] to make one from.", "hull")
    boat = Parted(_generate(case, table, notes)) if table.file is None else _read(case, table, notes)
    if table.fair is not None:
        boat = replace(boat, hull=fair(boat.hull, table.fair))
    if table.series == "regression":
        boat = Parted(_regress(boat.hull, table, notes))
    return boat if table.transform is None else transform_boat(boat, table.transform, case, notes)


def parts_rule(case: Case) -> str:
    """Return `hull.parts`. Left out, her keel is a long one if [keel] treats it so."""
    keel = case.keel
    is_long = keel and (keel.kind == "long" or keel.extension or keel.raised_draft)
    return (case.hull and case.hull.parts) or ("long-keel" if is_long else "find")


def _read(case: Case, table: HullTable, notes: Notes) -> Parted:
    keys = table.model_dump(include={*HullFile.model_fields}) | {"parts": parts_rule(case)}
    boat, noted = _read_once(
        case.source(str(table.file)), json.dumps(keys), table.waterline, bool(table.transform)
    )
    notes.extend(noted)
    return boat


@lru_cache(maxsize=2)  # an analysis builds her several times, and a study for every design
def _read_once(source: Source, keys: str, waterline: float | None, resized: bool) -> tuple[Parted, Notes]:
    from meltemi.formats.hulls import read_boat

    notes = Notes()
    return read_boat(source, HullFile.model_validate_json(keys), notes, waterline, resized), notes


def _regress(parent: Hull, table: HullTable, notes: Notes) -> Hull:
    if parent.waterline is None:
        raise InputError(
            "A series by regression needs the z of its parent's design waterline.", "hull.waterline"
        )
    hull = fit_series(parent).hull(table.cp, table.lwl, table.bwl, table.draft)
    _list_estimates(hull, table, {name for name in SERIES_KEYS["regression"] if getattr(table, name)}, notes)
    return _raised(hull, parent.waterline)


def _raised(hull: Hull, waterline: float | None) -> Hull:
    if not waterline:
        return hull
    return Hull(tuple(each.raised(waterline) for each in hull.sections), waterline)


def _generate(case: Case, table: HullTable, notes: Notes) -> Hull:
    series, lwl = table.series, table.lwl
    if series is None:
        raise InputError('Give hull.file, or a hull.series such as "fin-keel" with its lwl.', "hull.file")
    if lwl is None:
        raise InputError(f"The {series} series needs her waterline length.", "hull.lwl")
    given = {name: value for name in SERIES_KEYS[series] if (value := getattr(table, name)) is not None}
    for centre in ("lcb", "lcf"):
        if f"{centre}_percent" in given:
            given[centre] = lwl * (0.5 + given.pop(f"{centre}_percent") / 100.0)
    if series == "wigley" and "beam" in given:
        given["bwl"] = given.pop("beam")
    hull, mass = None, given_mass(case)
    if mass and "volume" in SERIES_KEYS[series] and "volume" not in given:
        share = CANOE_SHARE if series == "fin-keel" else 1.0
        volume = share * mass / case.water.density
        with suppress(DesignError):  # her dimensions may not hold that much: she then floats off her marks
            hull = _SERIES[series](**given, volume=volume)
            reason = "what her mass displaces" + (", less a typical keel and rudder" if share < 1.0 else "")
            notes.estimate("hull.volume", volume, reason)
    hull = hull or _SERIES[series](**given)
    _list_estimates(hull, table, {*given}, notes)
    if table.body_cp and not CLEAN_BODY_CP[0] <= table.body_cp <= CLEAN_BODY_CP[1]:
        notes.warn(
            f"Kınacı's cubics are clean only for hull.body_cp from {CLEAN_BODY_CP[0]} to {CLEAN_BODY_CP[1]}. At "
            f"{table.body_cp:g} some offsets are clipped, and the lines may be unfair: consider hull.cp."
        )
    return _raised(hull, table.waterline)


def _list_estimates(hull: Hull, table: HullTable, given: set[str], notes: Notes) -> None:
    """Note what the generated hull measures for each particular that was left to the series."""
    series = str(table.series)
    settled = {"bwl": {"beam"}, "beam": {"bwl"}} if series in ("wigley", "turkish") else {}
    settled |= {"cp": {"body_cp"}, "draft": {"depth"}}
    afloat = hydrostatics(hull, 0.0)
    measured = {
        "lwl": afloat.lwl,
        "loa": hull.loa,
        "bwl": afloat.bwl,
        "beam": hull.beam,
        "draft": afloat.draft,
        "volume": afloat.volume,
        "cp": afloat.cp,
        "lcb": afloat.lcb,
        "waterplane_area": afloat.waterplane_area,
        "lcf": afloat.lcf,
        "freeboard": np.trapezoid(hull.sheer, hull.x) / hull.loa,
        "bow_overhang": hull.x[-1] - afloat.waterline_fore,
        "transom_beam": 2.0 * hull.sections[0].y[-1],
        "transom_area_ratio": afloat.transom_area / afloat.max_section_area,
        "keel_width": 2.0 * hull.section_at(afloat.lcb).y[1],
    }
    for name, value in measured.items():
        if name in SERIES_KEYS[series] and not given & {name, *settled.get(name, ())}:
            notes.estimate(
                f"hull.{name}", float(value), _REASONS.get(series, f"typical of the {series} series")
            )
