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
from meltemi.service.context import Running
from meltemi.service.guard import COOKIE
from meltemi.service.records import CaseRequest
from meltemi.service.refusals import refusal_for
from meltemi.service.submissions import open_case
from meltemi.service.tasks import Tell

router = APIRouter(include_in_schema=False)

FOLDER = Path(__file__).resolve().parent.parent / "page"
Kind = Literal["hull", "lines", "stability", "polar", "sliders", "keel", "refit"]


class KeelChange(BaseModel):
    changes: dict[str, float] = {}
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
    options = request.keel.model_dump() if kind in ("keel", "refit") else {}
    try:
        case, _ = await asyncio.to_thread(open_case, service.store, request.case, request.files)
        shown = await service.pool.quickly(partial(_preview, kind, case, options))
    except Exception as error:
        return _as_answer(error)
    return Response(shown, media_type="application/json")


@router.post("/page/check")
def check(request: CaseRequest, service: Running) -> Response:
    try:
        return JSONResponse(open_case(service.store, request.case, request.files)[1].model_dump())
    except Exception as error:
        return _as_answer(error)


def _as_answer(error: Exception) -> Response:
    """Answer bad input with status 200. A half-typed number is an everyday state of a form, not a failed request."""
    refusal = refusal_for(error)
    if refusal.status != 422:
        raise error
    return JSONResponse({"problem": {"message": refusal.message, "field": refusal.field}})


def _preview(kind: str, case: Case, options: dict[str, Any], tell: Tell) -> bytes:
    from meltemi.service.previews import preview

    return preview(kind, case, options)
