"""The web application: routes, error answers and the guard before them."""

import logging
import mimetypes
import sqlite3
from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from hullgen.errors import DesignError
from meltemi.base.errors import InputError
from meltemi.base.version import __version__
from meltemi.service.context import Service
from meltemi.service.guard import Guard
from meltemi.service.records import Problem
from meltemi.service.refusals import Refusal, refusal_for
from meltemi.service.routes import about, cases, exports, jobs, page, uploads, yachts

_PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Problem, "description": "The request was refused."},
    "5XX": {"model": Problem, "description": "No worker (503), a full disk (507) or a fault."},
}
_DESCRIPTION = (
    "Hull, stability, polar and motions of sailing yachts. "
    "A server that was started with a token needs `Authorization: Bearer TOKEN`."
)

_log = logging.getLogger("meltemi.service")


def create_app(service: Service) -> ASGIApp:
    app = FastAPI(
        title="Meltemi",
        version=__version__,
        description=_DESCRIPTION,
        openapi_url="/api/v1/openapi.json",
        docs_url=None,  # FastAPI's two viewers load their scripts from a CDN
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service = service
    app.include_router(api_router())
    app.include_router(page.router)
    app.add_api_route("/health", about.health, methods=["GET", "HEAD"], include_in_schema=False)
    mimetypes.add_type(
        "text/javascript", ".js"
    )  # Windows may say otherwise, and a browser then refuses a module
    app.mount("/static", StaticFiles(directory=page.FOLDER))
    expected = (
        Refusal,
        InputError,
        DesignError,
        OSError,
        sqlite3.Error,
        RequestValidationError,
        HTTPException,
    )
    for kind in (*expected, Exception):
        app.add_exception_handler(kind, _answer)
    return Guard(app, service.access)


def api_router() -> APIRouter:
    api = APIRouter(prefix="/api/v1", responses=_PROBLEMS)
    for module in (about, cases, uploads, yachts, jobs, exports):
        api.include_router(module.router)
    return api


async def _answer(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return Refusal(error.status_code, f"{error.detail}.").response(error.headers)
    refusal = _invalid_request(error) if isinstance(error, RequestValidationError) else refusal_for(error)
    if refusal.trace:
        _log.error("%s %r failed.\n%s", request.method, request.url.path, refusal.trace)
    return refusal.response({"Retry-After": "5"} if refusal.status in (429, 503) else None)


def _invalid_request(error: RequestValidationError) -> Refusal:
    first = error.errors()[0]
    place, *path = map(str, first["loc"])
    if first["type"] == "json_invalid":
        return Refusal(
            422, f"The body is not valid JSON: {first['ctx']['error']} at character {path[0]}.", "body"
        )
    if place == "body" and not path:
        return Refusal(
            422, "The body must be a JSON object, sent with 'Content-Type: application/json'.", "body"
        )
    if path[0] == "case" and first["type"] != "missing":  # pydantic has a finding for each of its two forms
        return Refusal(422, "case: it should be an object of tables, or the text of a TOML file.", "case")
    field = ".".join(path)
    return Refusal(422, f"{field}: {first['msg']}.", field)
