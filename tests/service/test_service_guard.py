"""Who is let in. No socket is opened here: the names and addresses are only text in settings and headers."""

import socket

import pytest

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.cli import main
from meltemi.service.guard import Access

TOKEN = "sixteen-characters-or-more"
YACHTS = "/api/v1/yachts"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.7", "boatyard.example", "localhost.example"])
def test_any_address_but_loopback_is_refused_without_a_token(host):
    with pytest.raises(InputError, match="needs a token"):
        Access(host)
    assert Access(host, TOKEN).token == TOKEN


def test_the_command_refuses_before_it_makes_a_socket_or_a_store(tmp_path, monkeypatch, capsys):
    def no_socket(*arguments, **options):
        pytest.fail("a socket was asked for")

    monkeypatch.setattr(socket, "create_server", no_socket)
    monkeypatch.delenv("MELTEMI_TOKEN", raising=False)
    with pytest.raises(SystemExit) as stop:
        main(["serve", "--host", "192.0.2.7", "--store", str(tmp_path / "store")])
    assert stop.value.code == 2
    assert "needs a token" in capsys.readouterr().err
    assert not (tmp_path / "store").exists()


@pytest.mark.parametrize("settings", [{"token": "short"}, {"token": ""}, {"names": ["boatyard.example"]}])
def test_a_weak_token_or_a_public_name_without_one_is_refused(settings):
    with pytest.raises(InputError, match="token"):
        Access(**settings)


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *((own, 200) for own in ("127.0.0.1:8000", "LOCALHOST:9000", "[::1]:8000")),
        *(
            (other, 403)
            for other in ("other.example", "127.0.0.1.example", "localhost@other.example", "192.0.2.7", "")
        ),
    ],
)
def test_only_its_own_names_are_answered(workerless, host, status):
    assert workerless()("GET", YACHTS, headers={"Host": host}).status_code == status


def test_a_shared_server_answers_to_addresses_and_given_names_only():
    access = Access("192.0.2.7", TOKEN, ["Boatyard.example"])
    assert access.knows_host("192.0.2.7:8000")
    assert access.knows_host("boatyard.example")
    assert not access.knows_host("other.example")


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:8001"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"},
    ],
)
def test_another_site_cannot_save_a_yacht(workerless, store, small_case, headers):
    send = workerless()
    answer = send("POST", YACHTS, json={"case": small_case}, headers=headers)
    assert (answer.status_code, answer.json()["field"]) == (403, "Origin")
    assert not any(name.startswith("access-control") for name in answer.headers)
    assert store.yachts.find() == []
    assert send(
        "POST", YACHTS, json={"case": small_case}, headers={"Origin": "http://127.0.0.1:8000"}
    ).is_success


def test_another_site_may_link_to_the_page_but_not_embed_it(workerless):
    send = workerless()
    linked = send("GET", "/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert "default-src 'none'; script-src 'self';" in linked.headers["content-security-policy"]
    assert (
        send("GET", "/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"}).status_code
        == 403
    )


def test_with_a_token_every_route_but_health_needs_it(workerless):
    send, bearer = workerless(Access(token=TOKEN)), {"Authorization": f"Bearer {TOKEN}"}
    paths = send("GET", "/api/v1/openapi.json", headers=bearer).json()["paths"]
    routes = [(method, path) for path, methods in paths.items() for method in methods if "health" not in path]
    for method, path in [*routes, ("POST", "/page/previews/hull"), ("POST", "/page/sign-in")]:
        assert send(method, path).status_code == 401, path
    assert send("GET", YACHTS, headers={"Authorization": f"Bearer {TOKEN}x"}).status_code == 401
    assert send("GET", YACHTS, headers=bearer).status_code == 200

    cookie = send("POST", "/page/sign-in", headers=bearer).headers["set-cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=strict" in cookie
    assert TOKEN not in cookie
    assert send("GET", YACHTS).status_code == 200  # the client now sends the cookie


def test_health_says_that_there_is_no_worker(workerless):
    answer = workerless(Access(token=TOKEN))("GET", "/health")
    assert (answer.status_code, answer.json()["status"], answer.json()["workers"]) == (503, "no workers", 0)


@pytest.mark.parametrize(
    ("path", "limit"), [("/api/v1/uploads?name=a", "FILE_BYTES"), (YACHTS, "REQUEST_BYTES")]
)
@pytest.mark.parametrize("declared", [True, False])
def test_a_body_past_the_limit_is_refused_without_being_read(
    workerless, store, monkeypatch, path, limit, declared
):
    monkeypatch.setattr(limits, limit, 10_000)
    sent = []

    async def body():
        for _ in range(100):
            sent.append(1000)
            yield bytes(1000)

    answer = workerless()(
        "POST", path, content=body(), headers={"Content-Length": "100000"} if declared else {}
    )
    assert answer.status_code == 413
    assert "the limit is 0.01 MB" in answer.json()["message"]
    assert sum(sent) == (0 if declared else 11_000)
    assert list((store.folder / "uploads").iterdir()) == []


def test_a_full_queue_refuses_new_work_until_some_is_cancelled(workerless, small_case, monkeypatch):
    monkeypatch.setattr(limits, "QUEUED_JOBS", 2)
    send = workerless()

    def submit(analysis):
        return send("POST", "/api/v1/jobs", json={"analysis": analysis, "case": small_case})

    first, _, third = submit("hull"), submit("polar"), submit("rao")
    assert (third.status_code, third.json()["message"][:38]) == (
        429,
        "The queue is full: its limit is 2 jobs",
    )
    assert submit("hull").json()["id"] == first.json()["id"]
    assert send("POST", f"/api/v1/jobs/{first.json()['id']}/cancel").json()["state"] == "cancelled"
    assert submit("rao").status_code == 202


_FINE = [1.0 + index / 100.0 for index in range(900)]


@pytest.mark.parametrize(
    ("analysis", "tables", "limit"),
    [
        ("polar", {"wind": {"speeds": _FINE, "angles": _FINE}}, limits.POLAR_POINTS),
        ("rao", {"waves": {"speeds": _FINE, "frequencies": _FINE}}, limits.RAO_POINTS),
        (
            "study",
            {"study": {"analyses": ["hull"], "vary": {"hull.lwl": _FINE, "hull.bwl": _FINE}}},
            limits.DESIGNS,
        ),
    ],
)
def test_too_large_a_grid_or_study_is_refused_on_submission(
    workerless, store, small_case, analysis, tables, limit
):
    answer = workerless()("POST", "/api/v1/jobs", json={"analysis": analysis, "case": small_case | tables})
    assert answer.status_code == 422
    assert f"the limit is {limit:,}" in answer.json()["message"]
    assert store.jobs.find() == []


def test_a_case_cannot_name_a_file_of_the_server_or_a_scheduler(workerless, store, cases):
    send, offsets = workerless(), cases / "gulet_offsets.csv"
    for name in (str(offsets), offsets.as_uri(), "../store.sqlite"):
        for given in ({"hull": {"file": name}}, f"[hull]\nfile = '{name}'"):
            answer = send("POST", "/api/v1/jobs", json={"analysis": "hull", "case": given})
            assert (answer.status_code, answer.json()["field"]) == (422, "hull.file")
            assert "only uploaded files" in answer.json()["message"]
    by_path = {"analysis": "hull", "case": {"hull": {"file": "a"}}, "files": {"a": "../store.sqlite"}}
    assert send("POST", "/api/v1/jobs", json=by_path).json()["field"] == "files.a"
    for request in ({"case": {}, "scheduler": "elsewhere"}, {"case": {"scheduler": "elsewhere"}}):
        assert (
            send("POST", "/api/v1/jobs", json={"analysis": "hull", **request}).json()["field"] == "scheduler"
        )
    assert store.jobs.find() == []
