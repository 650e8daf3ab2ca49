"""`meltemi serve`."""

from pathlib import Path
from typing import Annotated

import typer

from meltemi.base.compute import Compute
from meltemi.cli.terminal import say

STORE = Path("meltemi-store")


def serve(
    host: Annotated[
        str, typer.Option(metavar="H", help="Any address but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8000,
    store: Annotated[Path, typer.Option(metavar="DIR", help="Where yachts and results are kept.")] = STORE,
    token: Annotated[
        str | None, typer.Option(envvar="MELTEMI_TOKEN", help="The secret that every client must give.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A further name of this server; may be repeated.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Jobs at once. Default: one a core.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use an existing cluster.")] = None,
) -> None:
    """Start the design page and the HTTP API."""
    from meltemi.service.guard import Access

    access, compute = Access(host, token, allow_host or ()), Compute(workers, scheduler)

    from meltemi.service import server

    def announce(address: str) -> None:
        say(f"Meltemi is at {address} and keeps its work in {store.resolve()}. Ctrl-C stops it.")

    server.serve(access, port, store, compute, announce)
