"""The design page and the routes that only it uses. They are not part of the API and may change with it."""

import asyncio
from functools import partial
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse, JSONResponse
from pydantic import BaseModel

from meltemi.case.hull import SERIES_KEYS
from meltemi.case.redesign import Hold
from meltemi.case.root import Case
from meltemi.formats.options.hull_file import HullFile
from meltemi.service import tasks
from meltemi.service.context import Running
from meltemi.service.guard import COOKIE
from meltemi.service.records import CaseRequest, JobRequest
from meltemi.service.refusals import Refusal, refusal_for
from meltemi.service.submissions import analysis_order, open_case, result_source

router = APIRouter(include_in_schema=False)

FOLDER = Path(__file__).resolve().parent.parent / "page"
_JOBS_SEARCHED = 200
Kind = Literal["shape", "hull", "lines", "stability", "polar", "sliders", "keel", "refit"]


class KeelChange(BaseModel):
    changes: dict[str, float | bool | str] = {}
    hold: Hold | None = None


class PreviewRequest(CaseRequest):
    keel: KeelChange = KeelChange()


@router.get("/")
async def page() -> Response:
    return FileResponse(FOLDER / "index.html")


@router.get("/page/session")
async def session(request: Request, service: Running) -> dict[str, bool]:
    """Say whether this browser is let in."""
    return {"admitted": service.access.admits(request)}


@router.get("/page/hull-keys")
async def hull_keys() -> dict[str, Any]:
    """Give the keys that each series takes and those that describe a file, so that the form offers no others."""
    return {"series": SERIES_KEYS, "file": [name for name in HullFile.model_fields if name != "file"]}


@router.post("/page/sign-in", status_code=204)
async def sign_in(request: Request, response: Response, service: Running) -> None:
    """Trade the token, which the guard has checked, for a cookie that links and frames carry too."""
    secure = request.headers.get("origin", "").startswith("https:")
    response.set_cookie(COOKIE, service.access.session, httponly=True, samesite="strict", secure=secure)


@router.post("/page/previews/{kind}")
async def preview(kind: Kind, request: PreviewRequest, service: Running) -> Response:
    """Compute what a view shows, at once, without a report and without keeping it."""
    options = request.keel.model_dump() if kind in ("sliders", "keel", "refit") else {}
    try:
        case, _ = await asyncio.to_thread(open_case, service.store, request.case, request.files)
        shown = await service.pool.quickly(partial(_preview, kind, case, options))
    except Exception as error:
        return _as_answer(error)
    return Response(shown, media_type="application/json")


@router.post("/page/check")
def check(request: CaseRequest, service: Running) -> Response:
    try:
        return JSONResponse(
            open_case(service.store, request.case, request.files, unread=True)[1].model_dump()
        )
    except Exception as error:
        return _as_answer(error)


@router.post("/page/jobs/like")
def job_like(request: JobRequest, service: Running) -> Response:
    """Find the job that answers a request or, failing that, her latest of that analysis in the same seas."""
    try:
        wanted, _ = analysis_order(service.store, request)
    except Exception as error:
        return _as_answer(error)
    jobs, earlier = service.store.jobs, None
    hers = jobs.find(request.yacht, limit=_JOBS_SEARCHED) if request.yacht else []
    loose = [job for job in jobs.find(limit=_JOBS_SEARCHED) if job.yacht is None]  # run before she was saved
    for job in (*hers, *loose):
        if job.analysis != request.analysis or job.state == "cancelled":
            continue
        order = jobs.order(job.id)
        if order.report and order.digest == wanted.digest:
            return JSONResponse({"job": job.model_dump(), "current": True})
        is_alike = request.analysis != "seastate" or _seas(order.tables) == _seas(wanted.tables)
        if order.report and is_alike and job.yacht:  # a job with no yacht may be any other's
            earlier = earlier or job.model_dump()
    return JSONResponse({"job": earlier, "current": False})


@router.get("/page/jobs/{job}/summary")
async def job_summary(job: str, service: Running) -> dict[str, Any]:
    """Give the seas that a job was run in and, once it is done, its headline."""
    found, order = await service.jobs.get(job), await asyncio.to_thread(service.store.jobs.order, job)
    summary = {"seas": _seas(order.tables) if found.analysis == "seastate" else []}
    if found.state != "done":
        return summary
    try:
        result = await asyncio.to_thread(result_source, service.store, job)
        return summary | await service.pool.quickly(partial(tasks.headline, found.analysis, result))
    except Refusal as refusal:  # the row stands without its figure
        if refusal.trace:
            raise
        return summary


def _seas(tables: dict[str, Any]) -> list[dict[str, Any]]:
    climate = tables.get("seastate", {}).get("scatter")
    return [*tables.get("sea", []), *([{"name": "Climate", "file": climate.get("file")}] if climate else [])]


def _as_answer(error: Exception) -> Response:
    """Answer bad input with status 200. A half-typed number is an everyday state of a form, not a failed request."""
    refusal = refusal_for(error)
    if refusal.status != 422:
        raise error
    return JSONResponse({"problem": {"message": refusal.message, "field": refusal.field}})


def _preview(kind: str, case: Case, options: dict[str, Any], tell: tasks.Tell) -> bytes:
    from meltemi.service.previews import preview

    return preview(kind, case, options)
