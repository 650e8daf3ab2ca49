"""From a request to a checked case or an order. A submitted case can reach uploads and nothing else."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import LongFileName, Source
from meltemi.base.version import __version__
from meltemi.case.document import set_key
from meltemi.case.load import read_case
from meltemi.case.root import Case
from meltemi.service.records import CheckedCase, ComparisonRequest, JobRequest
from meltemi.service.refusals import Refusal
from meltemi.service.store import Store
from meltemi.service.store.jobs import Order


def open_case(
    store: Store,
    given: dict[str, Any] | str,
    files: Mapping[str, str],
    changes: Mapping[str, Any] | None = None,
    *,
    unread: bool = False,
) -> tuple[Case, CheckedCase]:
    """Check a case given as tables or as TOML, and note which upload stands behind each of its file names.

    With `unread` her logs are left empty, for a check that is made at every edit.
    """
    try:
        size = len(json.dumps([given, changes], ensure_ascii=False).encode())
    except (UnicodeError, RecursionError):
        raise InputError("The case has text that is not Unicode, or is nested too deeply.", "case") from None
    limits.check(size, limits.CASE_BYTES, "bytes in the case", "case")
    used: dict[str, str] = {}

    def fetch(name: str) -> Source:
        used[name] = files.get(name) or _upload_named(store, name)
        try:
            path = store.uploads.path(used[name])
            return Source(name, b"" if unread and isinstance(name, LongFileName) else path.read_bytes())
        except Refusal as missing:
            raise InputError(missing.message) from None

    if isinstance(given, str):
        try:
            case = read_case(Source("The case", given.encode()), fetch, changes)
        except InputError as error:
            raise InputError(error.message, error.key or "case") from None
    else:
        for dotted, value in (changes or {}).items():
            set_key(given, dotted, value)
        case = Case.parse(given, fetch)
    return case, CheckedCase(case=case.to_dict(), files=used)


def _upload_named(store: Store, name: str) -> str:
    found = store.uploads.find(name)
    if not found:
        raise InputError(
            f"No file named '{name}' has been uploaded. A case sent here can name only uploaded files."
        )
    if len(found) > 1:
        choices = ", ".join(f"{each.id} ({each.created})" for each in found[:5])
        raise InputError(f"{len(found)} uploads are named '{name}'. Say which one in `files`: {choices}.")
    return found[0].id


def analysis_order(store: Store, request: JobRequest) -> tuple[Order, str]:
    """Return the order for an analysis, and the job's name."""
    saved = store.yachts.get(request.yacht) if request.yacht else None
    given = saved.case if saved and request.case is None else request.case
    if given is None:
        raise InputError("Give a `case`, or the id of a saved `yacht`.", "case")
    case, checked = open_case(store, given, (saved.files if saved else {}) | request.files, request.set)
    # Not the case's fingerprint, which ignores the order of a study's axes and minds whether `format` is spelt out.
    digest = _digest(request.analysis, case.to_toml(), case.file_digests())
    return Order(request.analysis, checked.case, checked.files, request.report, digest), case.name


def comparison_order(store: Store, request: ComparisonRequest) -> tuple[Order, str]:
    """Return the order for a comparison, and the job's name. A job's polar is copied, so that job may be deleted."""
    from meltemi.formats.polars import PolarOptions

    polars, names = [], []
    for index, polar in enumerate(request.polars):
        field = f"polars.{index}"
        try:
            PolarOptions.model_validate(polar.options)
        except ValidationError as error:
            first = error.errors()[0]
            raise InputError(
                first["msg"], ".".join([field, "options", *map(str, first["loc"][:1])])
            ) from None
        if polar.job and not polar.upload:
            names.append(store.jobs.get(polar.job).name)
            result = polar_source(store, polar.job)
            upload = store.uploads.add(result.name, result.data)
        elif polar.upload and not polar.job:
            upload = store.uploads.get(polar.upload)
            names.append(upload.name)
        else:
            raise InputError("Give either a `job` or an `upload`.", field)
        polars.append({"upload": upload.id, "options": polar.options})
    uploads = {str(index): str(polar["upload"]) for index, polar in enumerate(polars)}
    return Order("compare", {"polars": polars}, uploads, True, _digest("compare", polars)), " / ".join(names)[
        :200
    ]


def polar_source(store: Store, job: str) -> Source:
    """Return the netCDF file of a job whose result is a polar."""
    analysis = store.jobs.get(job).analysis
    if analysis not in ("polar", "sailed"):
        raise Refusal(409, f"This needs a polar job, and '{job}' is a {analysis} job.", "job")
    return result_source(store, job)


def result_source(store: Store, job: str) -> Source:
    """Return a job's netCDF file."""
    name = f"{store.jobs.get(job).analysis}.nc"
    return Source(name, store.jobs.result_path(job, name).read_bytes())


def upload_source(store: Store, upload: str) -> Source:
    return Source(store.uploads.get(upload).name, store.uploads.path(upload).read_bytes())


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps([__version__, *parts]).encode()).hexdigest()
