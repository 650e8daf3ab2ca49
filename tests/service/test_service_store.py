import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from meltemi.base.errors import InputError
from meltemi.service.records import Problem
from meltemi.service.refusals import Refusal, refusal_for
from meltemi.service.store import Store
from meltemi.service.store.jobs import Order
from meltemi.service.submissions import open_case

VERSION_1 = Path(__file__).parent / "store-1"


def order(digest="a", report=True):
    return Order("polar", {}, {}, report, digest)


@pytest.fixture
def first_release(tmp_path):
    """A store as version 1.0.0 wrote it. Its files must never be changed."""
    folder = tmp_path / "old"
    for path in VERSION_1.glob("*/**/*"):
        if path.is_file():
            copy = folder / path.relative_to(VERSION_1)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(path.read_bytes())
    with closing(sqlite3.connect(folder / "store.sqlite")) as database:
        database.executescript((VERSION_1 / "store.sql").read_text(encoding="utf-8"))
    return folder


def test_a_store_of_the_first_release_opens_with_all_its_work(first_release):
    with closing(Store(first_release)) as store:
        (summary,) = store.yachts.find()
        yacht = store.yachts.get(summary.id)
        case, _ = open_case(store, yacht.case, yacht.files)
        assert (case.name, case.hull.waterline) == ("Küçük sandal", 0.5)
        assert case.source("box.csv").data.startswith(b"x,y,z")

        interrupted, failed, done = store.jobs.find(yacht.id)
        assert (done.state, done.warnings) == ("done", ["A warning."])
        assert "Küçük sandal" in store.jobs.result_path(done.id, "hull.html").read_text(encoding="utf-8")
        assert failed.error == Problem(message="It went wrong.", field="mass.vcg")
        assert store.jobs.requeue() == [interrupted.id]
        assert store.jobs.order(interrupted.id).tables == yacht.case


def test_the_tables_have_not_changed_without_a_new_version(first_release, store):
    def layout(folder):
        with closing(sqlite3.connect(folder / "store.sqlite")) as database:
            queries = ("PRAGMA application_id", "PRAGMA user_version", "SELECT sql FROM sqlite_master")
            return [set(database.execute(query)) for query in queries]

    assert layout(store.folder) == layout(first_release)


def test_a_later_version_is_refused_and_left_as_it_is(first_release):
    with closing(sqlite3.connect(first_release / "store.sqlite")) as database:
        database.executescript("DELETE FROM uploads; PRAGMA user_version = 2")
    with pytest.raises(InputError, match=r"version 2, and Meltemi .* reads version 1\. Upgrade"):
        Store(first_release)
    assert any((first_release / "uploads").iterdir())


@pytest.mark.parametrize(
    ("name", "message"), [("jobs/letter.txt", "is not a store"), ("store.sqlite", "cannot be read")]
)
def test_a_folder_of_other_things_is_left_alone(tmp_path, name, message):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("Someone's own work. " * 10)
    with pytest.raises(InputError, match=message):
        Store(tmp_path)
    assert (tmp_path / name).read_text().startswith("Someone's")


def test_two_servers_cannot_share_a_store(store, monkeypatch):
    monkeypatch.setattr("meltemi.service.store.database._LOCK_SECONDS", 0.0)
    with pytest.raises(InputError, match="another server"):
        Store(store.folder)


def test_drafts_are_swept_away_and_whatever_else_no_row_names_is_set_aside(store):
    kept = store.uploads.add("kept.csv", b"1")
    job, _ = store.jobs.accept(order(), "name", None)
    store.jobs.add_results(job.id, {"polar.nc": b"whole"}, [])
    litter = [
        "uploads/.12.part",
        "uploads/unnamed",
        f"jobs/{job.id}/.34.part",
        "jobs/deleted/a",
        "designs/gone/a",
    ]
    for name in (*litter, "designs/a/finished"):
        (store.folder / name).parent.mkdir(exist_ok=True)
        (store.folder / name).write_text("half")
    store.close()
    with closing(Store(store.folder)) as reopened:
        left = {
            path.relative_to(reopened.folder).as_posix()
            for path in reopened.folder.glob("*/**/*")
            if path.is_file()
        }
    assert left == {f"uploads/{kept.id}", f"jobs/{job.id}/polar.nc", "designs/a/finished"} | {
        f"set-aside/{name}" for name in litter if not name.endswith(".part")
    }


def test_only_a_job_that_has_or_will_have_the_files_answers_an_order(store):
    numbers, _ = store.jobs.accept(order(report=False), "name", None)
    full, is_new = store.jobs.accept(order(), "name", None)
    assert is_new
    store.jobs.finish(numbers.id, "failed", Problem(message="No."))
    assert store.jobs.accept(order(report=False), "name", None) == (full, False)
    store.jobs.finish(full.id, "done")
    store.jobs.finish(full.id, "cancelled")
    assert store.jobs.accept(order(), "name", None)[0].state == "done"
    assert store.jobs.accept(order("b"), "name", None)[1]


def test_a_result_cannot_be_written_or_read_outside_its_folder(store):
    job, _ = store.jobs.accept(order(), "name", None)
    store.jobs.add_results(job.id, {"../../keel.toml": b"1", "winner-gövde (2).csv": b"2"}, [])
    store.jobs.finish(job.id, "done")
    name, harmless = store.jobs.get(job.id).files
    assert harmless == "winner-gövde (2).csv"  # or the winner's case file would not find it
    assert store.jobs.result_path(job.id, name).resolve().parent == store.folder / "jobs" / job.id
    with pytest.raises(Refusal, match="has no file"):
        store.jobs.result_path(job.id, "../../store.sqlite")


def test_a_failure_is_recorded_even_when_the_database_cannot_grow(store):
    job, _ = store.jobs.accept(order(), "name", None)
    database, reserve = store._database, store.folder / "reserve"
    connection, pages = database._connection, database.rows("PRAGMA page_count")[0][0]
    rows = database.rows

    def on_a_disk_that_the_reserve_fills(query, *values):
        connection.execute(f"PRAGMA max_page_count = {pages if reserve.exists() else 10 * pages}")
        return rows(query, *values)

    database.rows = on_a_disk_that_the_reserve_fills
    with pytest.raises(sqlite3.OperationalError) as full:
        store.jobs.accept(Order("polar", {"notes": "x" * 9000}, {}, True, "b"), "name", None)
    assert refusal_for(full.value).status == 507
    store.jobs.finish(job.id, "failed", Problem(message="x" * 9000))
    assert [each.state for each in store.jobs.find()] == ["failed"]
    store.jobs.delete(job.id)
    assert reserve.exists()
