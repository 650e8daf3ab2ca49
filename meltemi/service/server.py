"""Starting and stopping the service."""

import asyncio
import logging
import socket
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

import uvicorn

from meltemi.base.compute import Compute, usual_workers
from meltemi.base.errors import InputError
from meltemi.service.app import create_app
from meltemi.service.context import Service
from meltemi.service.guard import Access
from meltemi.service.jobs import Jobs
from meltemi.service.pool import Pool
from meltemi.service.store import Store

_LAST_ANSWERS_SECONDS = 3


def serve(access: Access, port: int, folder: Path, compute: Compute, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` is given the page's address when the workers are there."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    if any(place.is_file() for place in (folder, *folder.parents)):
        raise InputError(f"--store: {folder} cannot be a folder, because a file is in the way.")
    with _listen(access.host, port) as listener, closing(Store(folder)) as store:
        pool = Pool(compute.workers or usual_workers(), compute.scheduler)
        server = _Server(Service(access, store, pool, Jobs(store, pool)), announce)
        # Dask cannot work on Windows's own kind of loop. Elsewhere this kind is the usual one.
        with suppress(KeyboardInterrupt), asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(server.serve([listener]))


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server(
            ("127.0.0.1" if host.lower() == "localhost" else host, port), family=family
        )
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror or error}. Choose another with --host or --port."
        ) from None
    listener.setsockopt(
        socket.IPPROTO_TCP, socket.TCP_NODELAY, 1
    )  # asyncio sets it only on sockets of its own
    return listener


class _Server(uvicorn.Server):
    def __init__(self, service: Service, announce: Callable[[str], None]) -> None:
        config = uvicorn.Config(
            create_app(service),
            lifespan="off",
            ws="none",
            log_level="warning",
            server_header=False,
            timeout_graceful_shutdown=_LAST_ANSWERS_SECONDS,
        )
        super().__init__(config)
        self._service, self._announce = service, announce

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await self._service.pool.start()
        self._service.jobs.resume()
        await super().startup(sockets)
        for listener in sockets or ():
            host, port = listener.getsockname()[:2]
            host = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
            self._announce(f"http://{host}:{port}/")

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await self._service.jobs.stop()
        await super().shutdown(sockets)
        await self._service.pool.close()
