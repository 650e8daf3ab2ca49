"""One design of a study, as a worker runs it."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import xarray as xr

from hullgen.appendages import naca_thickness
from hullgen.errors import DesignError
from hullgen.yacht import Yacht
from meltemi.analyses import workflow
from meltemi.analyses.keel.checks import unclosed_loop
from meltemi.analyses.keel.fitting import fit_keel, fitted_case
from meltemi.analyses.keel.present import present_yacht
from meltemi.base.catalogue import ANALYSES
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.program import program_digest
from meltemi.case.measure import MeasureTable
from meltemi.case.redesign import ChangeTable
from meltemi.case.root import Case
from meltemi.case.study import StudyTable
from meltemi.designs.measures import course_fields, course_winds
from meltemi.designs.record import Field, Fields, Record, Status, fields_of
from meltemi.model.yacht import build_yacht, prepare
from meltemi.output.dataset import notes_of, variable_table

_BODY_STATIONS, _BODY_POINTS = 11, 20
_LONGEST_REASON = 500
_IDLE_KEEL_KEYS = re.compile(r"keel\.[\w., ]+ not used here: ")


@dataclass(frozen=True, eq=False)
class DesignJob:
    """Call it with the values of the keys that vary. It returns a `Record`'s bytes and the digest of the program."""

    case: Case  # without [study]
    table: StudyTable
    needed: frozenset[str]  # with `study.keep`, the variables to store, as "analysis.variable"

    @classmethod
    def of(cls, case: Case, table: StudyTable, measures: Sequence[MeasureTable]) -> Self:
        # The values are sent one design at a time, so the job carries only the keys.
        keys_only = table.model_copy(update={"vary": {key: [] for key in table.vary}, "measure": []})
        needed = frozenset([*(each.of for each in measures), *table.keep] if table.keep is not None else ())
        return cls(case.with_values({"study": None}), keys_only, needed)

    def key(self, values: Sequence[float]) -> str:
        """Return a digest of all that a design's result depends on, but for the program."""
        return hashlib.sha256(f"{self._context} {[*map(float, values)]}".encode()).hexdigest()

    @cached_property
    def _context(self) -> str:
        # How the designs were sampled and how they are ranked change no result.
        choices = self.table.model_dump(mode="json", exclude={"sample", "count", "seed", "vary"})
        parts = [self.case.fingerprint(), list(self.table.vary), choices, sorted(self.needed)]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()

    def changed(self, values: Sequence[float], notes: Notes) -> Case:
        """Return the case of one design."""
        given = dict(zip(self.table.vary, values, strict=True))
        if not self.table.rebalance:
            return self.case.with_values(given)
        keys = {key: key.removeprefix("keel.").replace("rudder.", "rudder_") for key in given}
        changes = {
            name: given.pop(key)
            for key, name in keys.items()
            if name in ChangeTable.model_fields and name != key
        }
        case = self.case.with_values(given | {"redesign.candidate": [{"name": "Design", **changes}]})
        present = present_yacht(case)
        notes.extend(present.notes)  # the new case has these estimates written out
        fitted = fit_keel(present, changes)
        if fault := unclosed_loop(present, fitted):
            raise DesignError(fault)
        return fitted_case(present, fitted)

    def __call__(self, values: Sequence[float]) -> tuple[bytes, str]:
        record = Record()
        try:
            case = self.changed(values, record.notes)
            record.results["design"] = geometry = _geometry(
                build_yacht(prepare(case, record.notes), record.notes)
            )
            breaches = {
                name: bounds.breach(float(geometry[name].values))
                for name, bounds in self.table.limits.items()
            }
            if reasons := [f"{name} is {breach}" for name, breach in breaches.items() if breach]:
                record.status, record.reason = Status.OUTSIDE_LIMITS, "; ".join(reasons)
                record.notes = Notes()
                return record.to_bytes(), program_digest()
        except Exception as error:  # whatever goes wrong with one design, the rest go on
            _note_failure(record, "", error)
            return record.to_bytes(), program_digest()
        for step in dict.fromkeys(self.table.analyses):
            try:
                dataset = workflow(step)(case)
                record.notes.extend(self._of_her_own(notes_of(dataset)))
                record.results[step] = self._kept(step, fields_of(dataset) | self._derived(step, dataset))
            except Exception as error:
                _note_failure(record, step, error)
        return record.to_bytes(), program_digest()

    def _of_her_own(self, notes: Notes) -> Notes:
        """A rebalanced design has her keel written out in full, and those keys have had their use."""
        if self.table.rebalance:
            notes.warnings = [text for text in notes.warnings if not _IDLE_KEEL_KEYS.match(text)]
        return notes

    def _derived(self, analysis: str, dataset: xr.Dataset) -> Fields:
        if analysis == "polar":
            return course_fields(dataset, self.table, course_winds(self.table, dataset.tws.values.tolist()))
        if analysis == "resistance":
            chosen = list(dataset.method_name.values).index(dataset.attrs["method"])
            attrs = {"units": "N", "long_name": "Resistance by the chosen method"}
            return {"total": Field(("speed",), dataset.resistance.values[chosen], attrs)}
        return {}

    def _kept(self, analysis: str, fields: Fields) -> Fields:
        """Return the variables to store, with the coordinates along their axes."""
        bulky = set(ANALYSES[analysis].bulky)

        def wanted(name: str, field: Field) -> bool:
            return f"{analysis}.{name}" in self.needed or (
                self.table.keep is None and not bulky & {*field.dims}
            )

        kept = {name: each for name, each in fields.items() if not each.is_coordinate and wanted(name, each)}
        dims = {dim for each in kept.values() for dim in each.dims}
        return kept | {
            name: each
            for name, each in fields.items()
            if (each.is_coordinate or name == "status") and {*each.dims} <= dims
        }


def _note_failure(record: Record, step: str, error: Exception) -> None:
    refused = isinstance(error, InputError | DesignError)
    text = str(error) if refused else f"{type(error).__name__}: {error}"
    record.status = max(record.status, Status.IMPOSSIBLE if refused else Status.FAILED)
    record.reason = record.reason or f"{step}{': ' if step else ''}{text}"[:_LONGEST_REASON]


def _geometry(yacht: Yacht) -> Fields:
    """Return the figures that limits may be set on, and her body plan."""
    afloat = yacht.hydrostatics
    figures: dict[str, Any] = {
        name: getattr(afloat, name)
        for name in ("lwl", "bwl", "volume", "wetted_area", "cp", "cb", "cm", "cwp", "lcb", "lcf")
    }
    figures |= {
        "loa": yacht.hull.loa,
        "beam": yacht.hull.beam,
        "draft": yacht.draft,
        "canoe_draft": yacht.canoe.draft,
        "freeboard": yacht.freeboard,
        "displacement": yacht.mass.mass,
        "lcb_percent": 100.0 * ((afloat.lcb - afloat.waterline_aft) / afloat.lwl - 0.5),
        "length_beam_ratio": afloat.lwl / afloat.bwl,
        "beam_draft_ratio": afloat.bwl / yacht.canoe.draft,
        "gm": yacht.gm,
    }
    described = variable_table("study")
    fields = {
        name: Field((), np.array(value, dtype=float), described[name]) for name, value in figures.items()
    }
    y, z = _body_plan(yacht).astype(np.float32)
    dims = ("body_station", "body_point")
    return fields | {
        "body_y": Field(dims, y, described["body_y"]),
        "body_z": Field(dims, z, described["body_z"]),
    }


def _body_plan(yacht: Yacht) -> np.ndarray:
    """Return y and z of even stations, those of the afterbody at negative y, and last the keel seen from ahead."""
    afloat, fractions = yacht.hydrostatics, np.linspace(0.0, 1.0, _BODY_POINTS)
    stations = np.linspace(afloat.waterline_aft, afloat.waterline_fore, _BODY_STATIONS)
    plan = np.full((2, _BODY_STATIONS + 1, _BODY_POINTS), np.nan)
    for index, x in enumerate(stations):
        section, places = yacht.level_hull.section_at(x), fractions.copy()
        for knuckle in section.girth_fractions[list(section.knuckles)]:  # keep chines sharp
            places[np.clip(np.abs(fractions - knuckle).argmin(), 1, _BODY_POINTS - 2)] = knuckle
        y, z = section.points_at(np.sort(places))
        plan[:, index] = y * (1.0 if index > _BODY_STATIONS // 2 else -1.0), z
    if keel := yacht.keel:
        fin, radius = keel.exposed_fin, keel.bulb.diameter / 2.0 if keel.bulb else 0.0
        around = np.linspace(0.0, np.pi, _BODY_POINTS // 2 - 1)
        half = fin.thickness_ratio * float(naca_thickness(np.array(0.3))) / 2.0
        y = np.r_[
            half * fin.root_chord,
            np.maximum(radius * np.sin(around), half * fin.tip_chord * (around < np.pi / 2.0)),
        ]
        water = yacht.waterplane.level_at(fin.root_x)
        z = np.r_[fin.root_z, fin.tip_z - radius * (1.0 - np.cos(around))] - water
        plan[:, -1] = np.r_[y, -y[::-1]], np.r_[z, z[::-1]]
    return plan
