"""Cases that are not saved: their schema, the templates, checking one and writing it as TOML."""

import tomllib
from functools import cache
from typing import Any

from fastapi import APIRouter, Response

from meltemi.base.table import suggestion
from meltemi.case.root import Case
from meltemi.case.templates import template_files, templates
from meltemi.service import downloads
from meltemi.service.context import Running
from meltemi.service.records import CaseRequest, CheckedCase
from meltemi.service.refusals import Refusal
from meltemi.service.submissions import open_case

router = APIRouter(tags=["cases"])
_schema = cache(Case.model_json_schema)


@router.get("/cases/schema")
def case_schema() -> dict[str, Any]:
    """Give the JSON Schema of a case. Keys have a `description` and a `unit`; those of format "file" name uploads."""
    return _schema()


@router.post("/cases/check")
def check_case(request: CaseRequest, service: Running) -> CheckedCase:
    """Check a case without running it, and return its tables."""
    return open_case(service.store, request.case, request.files)[1]


@router.post("/cases/toml", response_class=Response, responses=downloads.ANY_FILE)
def write_case(request: CaseRequest, service: Running) -> Response:
    """Return a case as a TOML file."""
    case, _ = open_case(service.store, request.case, request.files)
    return downloads.attachment(f"{downloads.file_stem(case.name)}.toml", case.to_toml().encode())


@router.get("/templates")
def list_templates() -> dict[str, str]:
    """List the worked cases of `meltemi new`, each with the name of its yacht."""
    return templates()


@router.post("/templates/{name}")
def copy_template(name: str, service: Running) -> CheckedCase:
    """Return a template's case, having put the files that it names among the uploads."""
    if name not in (known := templates()):
        raise Refusal(404, f"There is no template '{name}'. {suggestion(name, known)}", "name")
    text, files = template_files(name)
    uploads = {file: service.store.uploads.add(file, data).id for file, data in files.items()}
    return open_case(service.store, tomllib.loads(text.decode()), uploads)[1]
