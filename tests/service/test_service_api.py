import io
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xarray as xr
from distributed import LocalCluster

import meltemi
from benchmarks.server_process import ServerProcess, until
from meltemi.base.catalogue import ANALYSES
from meltemi.base.source import Source
from meltemi.formats.netcdf import read_result

POLAR_FILE = b"TWA\\TWS\t8\t14\n45\t5.0\t6.5\n90\t6.5\t8.0\n135\t5.5\t7.5\n"


def box(half_breadth):
    points = [(x, y, z) for x in (0, 5, 10) for y, z in ((0, 0), (half_breadth, 0), (half_breadth, 2))]
    return "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in points)


def upload(server, name, content):
    return server.api.post("/uploads", params={"name": name}, content=content).raise_for_status().json()


def values(server, job):
    assert server.ended(job)["state"] == "done", server.job(job)
    found = server.api.get(f"/jobs/{job['id']}/values").json()["variables"]
    return {name: variable["values"] for name, variable in found.items()}


def test_the_api_offers_every_analysis_of_the_command_line(server):
    schemas = server.api.get("/openapi.json").json()["components"]["schemas"]
    assert schemas["JobRequest"]["properties"]["analysis"]["enum"] == list(ANALYSES)


@pytest.mark.parametrize("analysis", ["polar", "resistance", "rao"])
def test_a_job_gives_the_dataset_that_python_gives(server, small_case, analysis):
    small_case["waves"] = {"froude": [0.2], "headings": [180], "wavelength_ratios": [1, 2]}
    job = server.ended(server.submit(analysis, case=small_case, report=False))
    assert job["files"] == [f"{analysis}.nc"]
    served = read_result(Source("served", server.api.get(f"/jobs/{job['id']}/files/{analysis}.nc").content))
    xr.testing.assert_allclose(served, getattr(meltemi, analysis)(meltemi.Case.parse(small_case)))


def test_an_identical_request_is_answered_from_the_store_until_it_is_deleted(server, small_case):
    request = {"analysis": "hull", "case": small_case, "report": False}
    first = server.api.post("/jobs", json=request)
    done = server.ended(first.json())
    again = server.api.post("/jobs", json=request | {"case": meltemi.Case.parse(small_case).to_toml()})
    assert (first.status_code, again.status_code, again.json()) == (202, 200, done)

    longer = server.submit(**request, set={"hull.lwl": 11.0})
    assert values(server, longer)["lwl"] == pytest.approx(11.0, rel=1e-3)
    assert server.api.delete(f"/jobs/{done['id']}").status_code == 204
    assert not (server.store / "jobs" / done["id"]).exists()
    assert server.api.get(f"/jobs/{done['id']}").status_code == 404
    assert server.submit(**request)["id"] != done["id"]


def test_two_uploads_of_one_name_are_never_mistaken_for_each_other(server):
    case = {"hull": {"file": "barge.csv", "waterline": 1.0, "loft": False}, "mass": {"vcg": 0.5}}
    narrow = upload(server, "barge.csv", box(1.5))
    yacht = server.api.post("/yachts", json={"case": case}).json()
    wide = upload(server, "barge.csv", box(2.0))

    unsaid = server.api.post("/jobs", json={"analysis": "hull", "case": case})
    assert (unsaid.status_code, unsaid.json()["field"]) == (422, "hull.file")
    assert values(server, server.submit("hull", yacht=yacht["id"], report=False))["volume"] == pytest.approx(
        30.0
    )
    chosen = server.submit("hull", yacht=yacht["id"], files={"barge.csv": wide["id"]}, report=False)
    assert values(server, chosen)["volume"] == pytest.approx(40.0)

    assert server.api.delete(f"/uploads/{wide['id']}").status_code == 409
    server.api.delete(f"/jobs/{chosen['id']}")
    assert server.api.delete(f"/uploads/{wide['id']}").status_code == 204
    assert server.api.get(f"/uploads/{narrow['id']}").text == box(1.5)


def test_a_yachts_archive_runs_as_it_is_elsewhere(server, tmp_path):
    yacht = server.api.post("/yachts", json=server.api.post("/templates/gulet").json()).json()
    job = server.submit("hull", yacht=yacht["id"], report=False)
    volume = values(server, job)["volume"]
    zipfile.ZipFile(io.BytesIO(server.api.get(f"/yachts/{yacht['id']}/archive.zip").content)).extractall(
        tmp_path
    )
    (case_file,) = tmp_path.glob("*.toml")
    assert float(meltemi.hull(meltemi.load_case(case_file)).volume) == pytest.approx(volume)
    assert float(read_result(Source.read(tmp_path / f"hull-{job['id']}" / "hull.nc")).volume) == volume


def test_an_edit_of_an_old_revision_does_not_overwrite_a_newer_one(server, small_case):
    yacht = server.api.post("/yachts", json={"case": small_case}).json()
    address = f"/yachts/{yacht['id']}"
    assert (
        server.api.put(address, json={"case": small_case | {"name": "First"}, "revision": 1}).json()[
            "revision"
        ]
        == 2
    )
    assert (
        server.api.put(address, json={"case": small_case | {"name": "Second"}, "revision": 1}).status_code
        == 409
    )
    assert server.api.get("/yachts").json()[0]["name"] == "First"
    server.api.delete(address)
    assert server.api.get(address).status_code == 404


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"analysis": "speed"}, "analysis", "'polar'"),
        ({"set": {"hull.lwl": -1}}, "hull.lwl", "greater than 0"),
        ({"set": {"keel.spam": 2}}, "keel.spam", "Did you mean 'span'?"),
        ({"set": {"sea": [{"hs": "high"}]}}, "sea.0.hs", "should be a number"),
        ({"case": "name = "}, "case", "not valid TOML"),
        ({"case": 7}, "case", "TOML"),
        ({"case": None}, "case", "saved `yacht`"),
        ({"case": {"name": "\ud800"}}, "case", "not Unicode"),
        ({"yacht": "0" * 16}, "yacht", "no yacht"),
    ],
)
def test_a_refusal_names_the_field(server, small_case, change, field, words):
    body = json.dumps({"analysis": "polar", "case": small_case} | change)
    answer = server.api.post("/jobs", content=body, headers={"Content-Type": "application/json"})
    assert answer.is_client_error
    assert answer.json()["field"] == field
    assert words in answer.json()["message"]


def test_a_job_that_fails_says_why(server, small_case):
    lolling = server.ended(server.submit("polar", case=small_case, set={"mass.vcg": 9.0}))
    assert (lolling["state"], lolling["files"]) == ("failed", [])
    assert "GM is negative" in lolling["error"]["message"]
    lost = server.ended(
        server.submit("polar", case=small_case, set={"wind.sea": "chop", "sea": [{"hs": 1.0}]})
    )
    assert lost["error"]["field"] == "wind.sea"


def test_names_stay_text_in_reports_headers_and_spreadsheets(server, small_case):
    name = '=1+1 <b>"Şafak"</b>\r\nSecond: line'
    job = server.ended(server.submit("stability", case=small_case | {"name": name, "notes": "<i>notes</i>"}))
    report = server.api.get(f"/jobs/{job['id']}/files/stability.html")
    assert "&lt;b&gt;" in report.text
    assert not re.search("<[bi]>", report.text)
    assert report.headers["content-security-policy"].startswith("sandbox")
    assert server.api.get(f"/jobs/{job['id']}/files/stability.png").content.startswith(b"\x89PNG")

    polar = server.ended(server.submit("polar", case=small_case | {"name": name}, report=False))
    export = server.api.get(f"/jobs/{polar['id']}/exports/xlsx")
    assert "second" not in export.headers
    assert 'filename="1-1-b-safak-b-second-line.xlsx"' in export.headers["content-disposition"]
    title = openpyxl.load_workbook(io.BytesIO(export.content))["Polar"]["A1"]
    assert (title.data_type, title.value[:7]) == ("s", name[:7])

    page = server.api.get(f"/uploads/{upload(server, 'a.html', b'<b>bold</b>')['id']}")
    assert page.headers["content-type"] == "application/octet-stream"
    assert page.headers["content-disposition"].startswith("attachment")


def test_an_uploaded_polar_is_converted_and_compared_with_a_job(server, small_case):
    theirs = upload(server, "theirs.pol", POLAR_FILE)
    converted = server.api.get(f"/uploads/{theirs['id']}/exports/csv")
    assert "90;6.50;8.00" in converted.text
    assert "ends at 135" in json.loads(converted.headers["meltemi-warnings"])[0]

    ours = server.submit("polar", case=small_case, report=False)
    speeds = values(server, ours)["boat_speed"]
    request = {"polars": [{"job": ours["id"]}, {"upload": theirs["id"]}]}
    compared = values(server, server.api.post("/comparisons", json=request).json())
    beam_reach = np.array(compared["boat_speed"])[..., compared["twa"].index(90.0)]
    np.testing.assert_allclose(beam_reach, [[speeds[0][1], speeds[1][1]], [6.5, 8.0]])


def test_jobs_run_on_an_existing_scheduler_behind_a_token(tmp_path, small_case):
    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **local) as cluster,
        ServerProcess(tmp_path / "store", "--scheduler", cluster.scheduler_address, token="a" * 20) as server,
    ):
        assert values(server, server.submit("hull", case=small_case, report=False))["lwl"] == pytest.approx(
            10, 1e-3
        )
        assert server.api.get("/jobs", headers={"Authorization": ""}).status_code == 401
        cluster.scale(0)
        until(lambda: server.api.get("/health").status_code == 503, "the worker to be missed")
        waiting = server.submit("stability", case=small_case, report=False)
        cluster.scale(1)
        assert server.ended(waiting)["state"] == "done"


@pytest.mark.skipif(not all(map(shutil.which, ("bash", "curl", "jq"))), reason="it needs bash, curl and jq")
def test_the_manuals_curl_session_runs(server, tmp_path, cases):
    manual = (Path(__file__).parents[2] / "docs" / "service.md").read_text(encoding="utf-8")
    (session,) = re.findall(r"```bash\n(.*?)```", manual, re.DOTALL)
    for name in ("gulet.toml", "gulet_offsets.csv"):  # as `meltemi new gulet` writes them
        shutil.copy(cases / name, tmp_path)
    script = session.replace("http://127.0.0.1:8000", server.url)
    environment = os.environ | {"no_proxy": "127.0.0.1"}
    subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=tmp_path, env=environment, check=True)

    polar = read_result(Source.read(tmp_path / "polar.nc"))
    row = next(line for line in (tmp_path / "gulet.pol").read_text().splitlines() if line.startswith("90\t"))
    np.testing.assert_allclose(
        np.array(row.split()[1:], dtype=float), polar.boat_speed.sel(twa=90), atol=1e-3
    )
    assert "<h1>" in (tmp_path / "polar.html").read_text(encoding="utf-8")
    assert server.api.get("/jobs", params={"state": "running"}).json() == []
