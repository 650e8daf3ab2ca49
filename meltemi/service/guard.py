"""Who may speak to the service, and how much they may say."""

import hashlib
import hmac
import ipaddress
import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.service.refusals import Refusal

COOKIE = "meltemi-session"
_SHORTEST_TOKEN = 16
_HOST = re.compile(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")
_OPEN_PATHS = re.compile(
    r"/|/health|/api/v1/health|/page/session|/static/.*"
)  # they tell nothing of anyone's yachts

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
        "frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


@dataclass(frozen=True)
class Access:
    """Where the service listens, and to whom. One that others could reach without a token cannot be made."""

    host: str = "127.0.0.1"
    token: str | None = None
    names: Sequence[str] = ()  # further names by which it is reached, such as a proxy's

    def __post_init__(self) -> None:
        advice = "Give one with --token or in MELTEMI_TOKEN"
        if self.token is None and not _is_loopback(self.host):
            raise InputError(f"--host {self.host} is not a loopback address, so it needs a token. {advice}.")
        if self.token is None and self.names:
            raise InputError(f"--allow-host lets other machines in, so it needs a token. {advice}.")
        if self.token is not None and not re.fullmatch(rf"[!-~]{{{_SHORTEST_TOKEN},}}", self.token):
            raise InputError(f"--token must have {_SHORTEST_TOKEN} or more ASCII characters, and no spaces.")

    @property
    def session(self) -> str:
        """What a browser's cookie holds in place of the token."""
        return hmac.new((self.token or "").encode(), b"meltemi session", hashlib.sha256).hexdigest()

    def knows_host(self, header: str) -> bool:
        """Say whether a Host header is ours. A foreign name that was pointed at this machine is not."""
        if not (found := _HOST.fullmatch(header.lower())):
            return False
        host = found["address"] or found["name"]
        if _is_loopback(host) or host in map(str.lower, self.names):
            return True
        own = socket.gethostname().lower()
        return not _is_loopback(self.host) and (
            host in (self.host.lower(), own, f"{own}.local") or _address(host) is not None
        )

    def admits(self, request: Request) -> bool:
        if self.token is None:
            return True
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return hmac.compare_digest(given.strip().encode(), self.token.encode())
        return hmac.compare_digest(request.cookies.get(COOKIE, "").encode(), self.session.encode())


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


class Guard:
    """Middleware that checks Host, Origin, token and size before any route runs, and adds protective headers."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self.app, self.access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return

        async def send_protected(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope, receive)
        try:
            self._check(request)
            if scope["path"] != "/api/v1/uploads":  # which streams to disk, against its own limit
                receive = await _read_ahead(request)
        except Refusal as refusal:
            challenge = {"WWW-Authenticate": "Bearer"} if refusal.status == 401 else None
            await refusal.response(challenge)(scope, receive, send_protected)
            return
        await self.app(scope, receive, send_protected)

    def _check(self, request: Request) -> None:
        headers = request.headers
        host = headers.get("host", "")
        if not self.access.knows_host(host):
            raise Refusal(403, "This server does not answer to that name. Add it with --allow-host.", "Host")
        own_origins = [f"{scheme}://{host}".lower() for scheme in ("http", "https")]
        foreign = headers.get("origin", own_origins[0]).lower() not in own_origins
        # A browser sends no Origin with a plain GET. Following a link from elsewhere is harmless; embedding is not.
        is_link = request.method == "GET" and headers.get("sec-fetch-dest") == "document"
        if foreign or (headers.get("sec-fetch-site") in ("cross-site", "same-site") and not is_link):
            raise Refusal(403, "Another site's page may not use this server.", "Origin")
        if not _OPEN_PATHS.fullmatch(request.scope["path"]) and not self.access.admits(request):
            raise Refusal(
                401, "This server needs its token: send 'Authorization: Bearer TOKEN'.", "Authorization"
            )


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise Refusal(413, f"This {what} is too large: the limit is {limit / limits.MEGABYTE:g} MB.", "body")


def declared_size(request: Request) -> int:
    return int(request.headers.get("content-length", 0))  # the HTTP server has checked that it is a number


async def _read_ahead(request: Request) -> Receive:
    """Read a body of bounded size, and return a channel that gives it again."""
    check_size(declared_size(request), limits.REQUEST_BYTES, "request")
    body = bytearray()
    more = True
    while more:
        message = await request.receive()
        if message["type"] != "http.request":
            raise Refusal(400, "The request was broken off.", "body")
        body += message.get("body", b"")
        check_size(len(body), limits.REQUEST_BYTES, "request")
        more = message.get("more_body", False)
    unread = [{"type": "http.request", "body": bytes(body), "more_body": False}]

    async def again() -> Message:
        return unread.pop() if unread else await request.receive()

    return again
