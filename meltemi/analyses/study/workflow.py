"""`meltemi study`: a family of designs from one case, run on a Dask cluster."""

import json
import zlib
from collections import Counter
from typing import Any, get_args

import numpy as np
import xarray as xr
from pydantic import BaseModel

from hullgen.arrays import FloatArray
from meltemi.analyses.study.checkpoints import open_checkpoints
from meltemi.analyses.study.collection import Collection
from meltemi.analyses.study.design import DesignJob
from meltemi.analyses.study.sampling import coordinate_name, sample
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.program import program_digest
from meltemi.case.measure import MeasureTable
from meltemi.case.root import Case
from meltemi.case.study import StudyTable
from meltemi.designs.farm import WORKERS_DIED, Farm
from meltemi.designs.record import Record, Status
from meltemi.model.weights import unlisted_ballast, weight_items
from meltemi.output.dataset import finish

# With no [[study.measure]], those of each analysis that is run. The first ranks the designs.
_USUAL_MEASURES: dict[str, list[dict[str, Any]]] = {
    "polar": [{"of": "seconds_a_mile", "goal": "least"}, {"of": "beat_vmg"}, {"of": "run_vmg"}],
    "seastate": [{"of": "utilisation", "reduce": "max", "goal": "least"}],
    "resistance": [{"of": "total", "name": "resistance", "at": {"froude": 0.35}, "goal": "least"}],
    "rao": [
        {"of": "heave_amplitude", "reduce": "max", "goal": "least"},
        {"of": "pitch_amplitude", "reduce": "max"},
    ],
    "stability": [{"of": "gz_max", "goal": "most"}, {"of": "gm"}, {"of": "vanishing_angle"}],
    "hull": [{"of": "wetted_area", "goal": "least"}, {"of": "displacement"}],
}
_CF_UNITS = {
    "deg": "degree",
    "kn": "knot",
    "kg/m3": "kg m-3",
    "m2/s": "m2 s-1",
    "m/s": "m s-1",
    "rad/s": "rad s-1",
    "h": "hour",
}
_TRIED_FIRST = 200  # designs, of which one at least must make a case
_KEPT = (Status.SOLVED, Status.OUTSIDE_LIMITS, Status.IMPOSSIBLE)  # other failures may not happen twice


def study(case: Case, compute: Compute = Compute()) -> xr.Dataset:
    """Return the results of every design of [study], with the keys that vary as coordinates.

    It runs on `compute`'s cluster, or a new one on this machine; so a script must call it from under
    `if __name__ == "__main__":`. With `compute.checkpoints`, finished designs are kept there and used again.
    """
    table = case.study
    if table is None:
        raise InputError(
            'The case has no [study] table. Add one, such as vary = { "keel.span" = [1.6, 1.9] }.', "study"
        )
    notes, designs = Notes(), sample(table)
    measures = table.measure or usual_measures(table, notes)
    job = DesignJob.of(case, table, measures)
    _check_keys(job, designs, notes)
    collection = Collection(table, designs, measures)
    reused = run_designs(job, collection, compute, notes)
    _sum_up(collection, notes)

    dataset = collection.dataset()
    for key in table.vary:
        dataset[coordinate_name(key)].attrs = {"units": _unit_of(key), "long_name": key, "case_key": key}
    dataset.attrs["measures"] = json.dumps([each.model_dump(exclude_defaults=True) for each in measures])
    dataset.encoding["reused"] = reused  # for the report; the file is the same however it was arrived at
    return finish(dataset, "study", case, notes)


def usual_measures(table: StudyTable, notes: Notes) -> list[MeasureTable]:
    measures = [
        MeasureTable.model_validate(keys | {"of": f"{analysis}.{keys['of']}"})
        for analysis, usual in _USUAL_MEASURES.items()
        if analysis in table.analyses
        for keys in usual
    ]
    notes.estimate(
        "study.measure", [each.of for each in measures], "the main figures; the first ranks the designs"
    )
    return measures


def _check_keys(job: DesignJob, designs: FloatArray, notes: Notes) -> None:
    """Refuse, before a cluster is started, keys that make no case at all, and warn of those that mislead."""
    case, table, errors = job.case, job.table, []
    for values in designs[np.unique(np.linspace(0, len(designs) - 1, _TRIED_FIRST).astype(int))].tolist():
        try:
            case.with_values(dict(zip(table.vary, values, strict=True)))
            break
        except InputError as error:
            errors.append(error)
    else:
        raise InputError(f"no design makes a valid case. {errors[0]}", "study.vary")
    if len({coordinate_name(key) for key in table.vary}) < len(table.vary):
        raise InputError("Two of these keys would have the same name in the result.", "study.vary")
    speeds = case.wind.speeds
    if "polar" in table.analyses and any(not speeds[0] <= wind <= speeds[-1] for wind in table.winds or ()):
        raise InputError(
            f"These must lie within wind.speeds, {speeds[0]:g} to {speeds[-1]:g} kn.", "study.winds"
        )
    if any(key.startswith("keel.") for key in table.vary) and not _g_follows(case, table):
        notes.warn(
            "The keel changes, but her mass and G do not follow it. Set study.rebalance = true to move the ballast "
            "with the keel."
        )


def _g_follows(case: Case, table: StudyTable) -> bool:
    """Return whether the height of G changes with the keel, or is varied beside it."""
    if table.rebalance or any(key == "mass.vcg" or key.startswith("weight.") for key in table.vary):
        return True
    if items := weight_items(case, Notes()):
        return bool(case.keel and case.keel.ballast_z is None and unlisted_ballast(case, items))
    return case.certificate is not None and case.mass.vcg is None


def run_designs(job: DesignJob, collection: Collection, compute: Compute, notes: Notes) -> int:
    """Fill the collection, and return how many designs were found finished."""
    designs, todo = collection.designs.tolist(), []
    with open_checkpoints(compute.checkpoints) as checkpoints:
        done, ours = 0, program_digest()

        def report() -> None:
            compute.report("Designs", done, len(designs))

        resuming = not checkpoints.is_empty
        for index, values in enumerate(designs):
            if resuming and (record := _readable(checkpoints.get(job.key(values)))):
                collection.add(index, record)
                done += 1
            else:
                todo.append(index)
        reused = done
        report()
        if not todo:
            return reused
        with compute.cluster() as client:
            for place, result in Farm(client, job).run([designs[index] for index in todo], report):
                index, record = todo[place], Record(Status.WORKER_DIED, WORKERS_DIED)
                if result is not None:
                    data, program = result
                    record = Record.from_bytes(data)
                    if program != ours:
                        notes.warn(
                            "Some workers run another version of Meltemi, NumPy or SciPy. "
                            "Their designs are not kept for a rerun."
                        )
                    elif record.status in _KEPT:
                        checkpoints.put(job.key(designs[index]), data)
                collection.add(index, record)
                done += 1
            report()
    return reused


def _readable(data: bytes | None) -> Record | None:
    try:
        return Record.from_bytes(data) if data else None
    except (zlib.error, ValueError, TypeError):  # damaged on disk: it is worked out again
        return None


def _sum_up(collection: Collection, notes: Notes) -> None:
    counts = Counter(collection.status.tolist())
    failed = collection.status > Status.OUTSIDE_LIMITS
    if counts[Status.IMPOSSIBLE] == failed.size:
        raise InputError(f"No design could be run. The first: {collection.reasons[0]}")
    if failed.any():
        first = int(failed.argmax())
        notes.warn(
            f"{failed.sum()} of {failed.size} designs failed, such as no. {first}: {collection.reasons[first]}"
        )
    for key in collection.idle_keys():
        notes.warn(
            f"No measure changes with {key}, so its value in the ranking means nothing. These analyses may not use it."
        )
    notes.extend(collection.notes())


def _unit_of(key: str) -> str:
    """Return a case key's unit as UDUNITS spells it."""
    tables: list[Any] = [Case]
    unit = ""
    for part in key.split("."):
        for field in (table.model_fields[part] for table in list(tables) if part in table.model_fields):
            extra = field.json_schema_extra
            unit = str(extra.get("unit", "")) if isinstance(extra, dict) else ""
            tables = _tables_in(field.annotation)
    return "percent" if unit.startswith("%") else _CF_UNITS.get(unit, unit or "1")


def _tables_in(annotation: Any) -> list[Any]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]
