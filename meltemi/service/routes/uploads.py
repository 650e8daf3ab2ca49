"""Hull, polar, spectrum and other files."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from starlette.requests import ClientDisconnect

from meltemi.base import limits
from meltemi.service import downloads
from meltemi.service.context import Running
from meltemi.service.guard import check_size, declared_size
from meltemi.service.records import Upload
from meltemi.service.refusals import Refusal

router = APIRouter(prefix="/uploads", tags=["uploads"])

_RAW_BODY = {
    "required": True,
    "content": {downloads.BINARY: {"schema": {"type": "string", "format": "binary"}}},
}
_Name = Annotated[
    str,
    Query(
        min_length=1, max_length=200, pattern=r"^[^\x00-\x1f\x7f]+$", description="How cases will name it."
    ),
]


@router.post("", status_code=201, openapi_extra={"requestBody": _RAW_BODY})
async def upload_file(name: _Name, request: Request, service: Running) -> Upload:
    """Keep the request's body as a file. Its name is only a label, and its content is read when a job needs it."""
    check_size(declared_size(request), limits.FILE_BYTES, "file")
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise Refusal(415, "Send the file itself as the body, not a form: curl --data-binary @FILE.", "body")
    with service.store.uploads.draft() as draft:
        try:
            async for chunk in request.stream():
                check_size(draft.size + len(chunk), limits.FILE_BYTES, "file")
                await asyncio.to_thread(draft.write, chunk)
        except ClientDisconnect:
            raise Refusal(400, "The upload was broken off.", "body") from None
        if not draft.size:
            raise Refusal(422, f"The file '{name}' is empty.", "body")
        return await asyncio.to_thread(service.store.uploads.keep, name, draft)


@router.get("")
def list_uploads(service: Running) -> list[Upload]:
    """List the uploads, the newest first."""
    return service.store.uploads.find()


@router.get("/{upload}", response_class=Response, responses=downloads.ANY_FILE)
def get_upload(upload: str, service: Running) -> Response:
    """Return the file as it was sent."""
    return downloads.uploaded_file(service.store.uploads.get(upload).name, service.store.uploads.path(upload))


@router.delete("/{upload}", status_code=204)
def delete_upload(upload: str, service: Running) -> None:
    """Delete an upload that no yacht or job uses."""
    service.store.uploads.delete(upload)
