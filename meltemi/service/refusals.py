"""Refusals and failures, each as a message and the field at fault."""

import errno
import json
import sqlite3
import traceback
from collections.abc import Mapping

from starlette.responses import Response

from hullgen.errors import DesignError
from meltemi.base.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Refusal(Exception):
    """Something that cannot be done, with its HTTP status. It pickles, so a worker can send one back."""

    def __init__(self, status: int, message: str, field: str | None = None, trace: str = "") -> None:
        super().__init__(status, message, field, trace)
        self.status, self.message, self.field = status, message, field
        self.trace = trace  # of a fault of ours: for the log, never for the client

    def response(self, headers: Mapping[str, str] | None = None) -> Response:
        body = json.dumps({"message": self.message, "field": self.field})
        return Response(body, self.status, headers, "application/json")


def refusal_for(error: Exception) -> Refusal:
    """Say what any exception means to the user. No path on the server is given away."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, InputError):
        return Refusal(422, str(error), error.key)
    if isinstance(error, DesignError):
        return Refusal(422, str(error))
    if is_disk_fault(error):
        cause = getattr(error, "strerror", None) or error
        advice = "Free some space, or delete old jobs, and try again."
        return Refusal(507, f"The server could not write to its disk, which may be full ({cause}). {advice}")
    if isinstance(error, MemoryError):
        return Refusal(503, "The server ran out of memory. Try a smaller grid.")
    message = f"Meltemi failed unexpectedly ({type(error).__name__}). The server's log has the details."
    return Refusal(500, message, trace="".join(traceback.format_exception(error)))


def is_disk_fault(error: Exception) -> bool:
    if isinstance(error, sqlite3.OperationalError):
        primary = error.sqlite_errorcode & 0xFF
        return primary in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)
    return isinstance(error, OSError) and error.errno in _NO_ROOM
