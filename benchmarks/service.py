"""Twenty clients submit 200 different polars to a real server on loopback, while someone uses the page."""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.server_process import ServerProcess
from benchmarks.timing import Ratio
from meltemi.base.source import Source
from meltemi.case.load import load_case
from meltemi.formats.netcdf import read_result
from validation import CASES

CLIENTS, POLARS = 20, 200
_IDLE_LOOKS = 7


def measure() -> list[Ratio]:
    case = load_case(CASES / "yd41.toml").to_dict()
    masses = np.linspace(6000.0, 7000.0, POLARS)
    with tempfile.TemporaryDirectory() as folder, ServerProcess(Path(folder) / "store") as server:
        page = _Page(server, case)
        page.look()  # the first slider also works out her present keel
        idle = np.median([page.look() for _ in range(_IDLE_LOOKS)], axis=0)

        start = time.perf_counter()
        with ThreadPoolExecutor(CLIENTS) as clients:
            shares = [clients.submit(_client, server, case, share) for share in np.split(masses, CLIENTS)]
            looks = [page.look()]
            while not all(share.done() for share in shares):
                time.sleep(1.0)
                looks.append(page.look())
        seconds = time.perf_counter() - start
    lost = POLARS - sum(share.result() for share in shares)
    busy, worst = np.median(looks, axis=0), np.max(looks, axis=0)
    return [
        Ratio(
            f"Service: polars lost, of {POLARS} from {CLIENTS} clients",
            lost,
            at_most=0,
            detail=f"{POLARS / seconds:.1f} polars a second, without their reports",
        ),
        Ratio(
            "Service: seconds for the page and its list of yachts meanwhile, at worst",
            worst[0],
            at_most=2.0,
            detail=f"median {1000 * busy[0]:.0f} ms of {len(looks)}; idle {1000 * idle[0]:.0f} ms",
        ),
        Ratio(
            "Service: a keel slider's answer meanwhile, over its answer when idle",
            busy[1] / idle[1],
            at_most=4.0,
            detail=f"median {busy[1]:.2f} s, worst {worst[1]:.2f} s",
        ),
        Ratio("Service: seconds for a keel slider's answer when idle", idle[1], at_most=1.0),
    ]


def _client(server: ServerProcess, case: dict[str, Any], masses: np.ndarray) -> int:
    """Submit all of a client's polars at once, and return how many came back solved and as her own."""
    jobs = [
        server.submit("polar", case=case, set={"mass.displacement": mass}, report=False) for mass in masses
    ]
    right = 0
    for job, mass in zip(jobs, masses, strict=True):
        while (state := server.ended(job)["state"]) in ("queued", "running"):
            pass
        if state == "done":
            polar = read_result(
                Source("polar.nc", server.api.get(f"/jobs/{job['id']}/files/polar.nc").content)
            )
            right += f"displacement = {mass}\n" in polar.attrs["case"] and bool(polar.boat_speed.max() > 0.0)
    return right


class _Page:
    """What the page asks for when it opens and when a slider moves."""

    def __init__(self, server: ServerProcess, case: dict[str, Any]) -> None:
        self.server, self.case, self.span = server, case, 1.5

    def look(self) -> tuple[float, float]:
        api, url, start = self.server.api, self.server.url, time.perf_counter()
        for path in ("/", "/static/main.js", "/api/v1/yachts"):
            api.get(url + path).raise_for_status()
        opened = time.perf_counter()
        self.span += 0.001
        request = {"case": self.case, "keel": {"changes": {"span": self.span}}}
        if "variables" not in (answer := api.post(f"{url}/page/previews/keel", json=request).json()):
            raise RuntimeError(answer)
        return opened - start, time.perf_counter() - opened
