"""What is checked of a cluster before its numbers are believed. Every cluster here is the test's own."""

import asyncio
import logging
import os
import subprocess
import sys
import threading
from contextlib import contextmanager

import httpx
import pytest
from distributed import Client, LocalCluster
from distributed.security import Security
from distributed.system import MEMORY_LIMIT

import meltemi
from meltemi import Case, Compute, InputError
from meltemi.base import compute, program
from meltemi.base.compute import foreign_workers, local_options
from meltemi.service.pool import Pool

CASE = {"hull": {"series": "fin-keel", "lwl": 10.0}, "wind": {"speeds": [10.0], "angles": [90.0]}}
LOCAL = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0", "processes": False}


@pytest.fixture
def empty_cluster():
    with LocalCluster(n_workers=0, threads_per_worker=1, silence_logs=False, **LOCAL) as cluster:
        yield cluster


@pytest.fixture
def other_version(monkeypatch):
    """Workers in this process answer on their event loop's thread, and there they are of another build."""
    asked = threading.get_ident()

    def digest():
        here = threading.get_ident() == asked or threading.current_thread().name == "meltemi-roll-call"
        return "ours" if here else "theirs"

    monkeypatch.setattr(program, "_source_digest", digest)


@pytest.mark.parametrize("analysis", ["polar", "seastate", "study"])
def test_a_worker_of_another_version_is_refused_on_every_path(analysis, scheduler, other_version):
    tables = {"sea": [{"hs": 1.0, "tp": 6.0}], "study": {"analyses": ["hull"], "vary": {"hull.lwl": [9, 10]}}}
    with pytest.raises(InputError, match=r"another version of Meltemi, .*theirs.*; this is .*ours"):
        getattr(meltemi, analysis)(Case.parse(CASE | tables), Compute(scheduler=scheduler))


def test_a_worker_of_another_version_that_joins_later_is_refused_too(empty_cluster, other_version):
    with (  # noqa: PT012
        pytest.raises(InputError, match="another version"),
        Compute(scheduler=empty_cluster.scheduler_address).cluster() as client,
    ):
        empty_cluster.scale(1)
        assert client.submit(abs, -1).result() == 1


def test_the_service_lends_no_worker_of_another_version(empty_cluster, other_version, caplog, monkeypatch):
    monkeypatch.setattr("meltemi.service.pool.process_context", lambda modules: None)
    caplog.set_level(logging.WARNING, "meltemi")

    async def serve():
        pool = Pool(1, empty_cluster.scheduler_address)
        await pool.start()
        assert "has no worker" in caplog.text
        empty_cluster.scale(1)
        async with asyncio.timeout(120):
            while "It is given no work" not in caplog.text:
                await asyncio.sleep(0.05)
        assert pool.present == 0
        await pool.close()
        with pytest.raises(InputError, match="another version"):
            await Pool(1, empty_cluster.scheduler_address).start()

    asyncio.run(serve())


def test_a_worker_without_meltemi_is_named_and_one_that_has_gone_is_not():
    answers = {"a": program.release(), "b": ConnectionError()}
    assert foreign_workers(answers) is None
    assert "worker c has no Meltemi" in foreign_workers(answers | {"c": ModuleNotFoundError("meltemi")})


def test_a_run_says_that_it_waits_for_a_worker_and_goes_on_when_one_comes(empty_cluster, caplog):
    caplog.set_level(logging.WARNING, "meltemi")
    with Compute(scheduler=empty_cluster.scheduler_address).cluster() as client:
        assert f"`dask worker {empty_cluster.scheduler_address}`" in caplog.text
        answer = client.submit(abs, -1)
        empty_cluster.scale(1)
        assert answer.result() == 1
    assert caplog.text.count("has no worker") == 1


@contextmanager
def scheduler_without_meltemi(folder):
    script = """
import asyncio, sys
sys.modules["meltemi"] = None
from distributed import Scheduler
async def main():
    async with Scheduler(host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0") as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(main())
"""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], cwd=folder, text=True, **streams) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


def test_a_scheduler_without_meltemi_is_refused_in_a_sentence(tmp_path):
    with scheduler_without_meltemi(tmp_path) as address, pytest.raises(InputError, match="has no Meltemi"):
        meltemi.polar(Case.parse(CASE), Compute(scheduler=address))


def test_a_local_cluster_takes_work_only_from_the_process_that_started_it():
    with Compute(workers=1).cluster() as client:
        address = client.scheduler.address
        (worker,) = client.scheduler_info()["workers"].values()
        assert all(
            each.startswith("tls://127.0.0.1:") for each in (address, worker["nanny"], *client.nthreads())
        )
        pages = f"http://127.0.0.1:{client.cluster.scheduler.http_server.port}"
        assert httpx.get(f"{pages}/json/identity.json", trust_env=False).status_code == 404
        with pytest.raises(OSError, match="certificate"):
            Client(address, security=Security.temporary(), timeout=1, set_as_default=False)
        with Compute(scheduler=address).cluster() as again:
            assert again.submit(os.getpid).result() != os.getpid()
    assert not compute._KEYS


def test_any_one_of_many_workers_may_use_all_the_memory(monkeypatch):
    with local_options(16) as options:
        assert options["memory_limit"] == MEMORY_LIMIT
    monkeypatch.setattr("dask.system.CPU_COUNT", 16)
    monkeypatch.setattr("distributed.system.MEMORY_LIMIT", 4_000_000_000)
    assert compute.usual_workers() == 8


def test_a_run_without_a_cluster_does_not_load_its_library():
    script = (
        f"import sys, meltemi; from meltemi.output.netcdf import to_netcdf; case = meltemi.Case.parse({CASE});"
        "to_netcdf(meltemi.polar(case)); print('distributed' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
