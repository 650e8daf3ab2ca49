"""A store whose database is lost, damaged or out of date loses no file, and can be made whole."""

import random
import shutil
from contextlib import closing, suppress
from pathlib import Path

import pytest

from meltemi.base.errors import InputError
from meltemi.cli import main
from meltemi.service.records import CheckedCase
from meltemi.service.refusals import Refusal
from meltemi.service.store import Store
from meltemi.service.store.backup import back_up
from meltemi.service.store.jobs import Order
from meltemi.service.store.recovery import recover
from meltemi.service.submissions import open_case

FIRST_RELEASE = Path(__file__).parents[1] / "compatibility" / "format-1"
PAGE = 4096  # bytes, in SQLite


def add_work(store):
    """Save the yacht of the first release's result, with her offsets and that result."""
    upload = store.uploads.add("lines.csv", (FIRST_RELEASE / "lines.csv").read_bytes())
    case, checked = open_case(store, (FIRST_RELEASE / "case.toml").read_text(encoding="utf-8"), {})
    yacht = store.yachts.add(case.name, checked)
    job, _ = store.jobs.accept(
        Order("hull", checked.case, {"lines.csv": upload.id}, True, "a"), case.name, yacht.id
    )
    store.jobs.add_results(
        job.id, {"hull.nc": (FIRST_RELEASE / "hull.nc").read_bytes(), "hull.html": b"page"}, []
    )
    store.jobs.finish(job.id, "done")
    return case


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def assert_whole(folder, case):
    with closing(Store(folder)) as store:
        (summary,), (job,), (upload,) = store.yachts.find(), store.jobs.find(), store.uploads.find()
        yacht = store.yachts.get(summary.id)
        assert open_case(store, yacht.case, yacht.files)[0].to_toml() == case.to_toml()
        assert (upload.name, job.yacht, job.state, job.files) == (
            "lines.csv",
            yacht.id,
            "done",
            ["hull.nc", "hull.html"],
        )
        assert store.jobs.result_path(job.id, "hull.html").read_bytes() == b"page"


DAMAGE = {
    "missing": lambda data: None,
    "empty": lambda data: b"",
    "one byte": lambda data: data[:1],
    "cut in its header": lambda data: data[:60],
    "cut at a page": lambda data: data[: 4 * PAGE],
    "cut in its last page": lambda data: data[:-100],
    "zeroed": lambda data: bytes(len(data)),
    "a page zeroed": lambda data: data[: 3 * PAGE] + bytes(PAGE) + data[4 * PAGE :],
    "an index zeroed": lambda data: data[: 2 * PAGE] + bytes(PAGE) + data[3 * PAGE :],
    "a case garbled": lambda data: data.replace(b'"hull": {', b'"hull": \xff'),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_database_stops_the_start_changes_nothing_and_is_recovered(store, tmp_path, damage):
    case, database = add_work(store), store.folder / "store.sqlite"
    store.close()
    damaged = DAMAGE[damage](database.read_bytes())
    database.unlink() if damaged is None else database.write_bytes(damaged)
    before = files(store.folder)
    with pytest.raises(InputError, match="meltemi recover"):
        Store(store.folder)
    with pytest.raises(InputError):
        back_up(store.folder, tmp_path / "no copy")
    recover(store.folder, tmp_path / "new")
    assert files(store.folder) == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["new", "store"]
    assert_whole(tmp_path / "new", case)


def test_no_damage_to_the_database_costs_a_file(store, tmp_path):
    add_work(store)
    store.close()
    database, chance = store.folder / "store.sqlite", random.Random(1)
    whole = database.read_bytes()
    work = {data for path, data in files(store.folder).items() if len(path.parts) > 1}
    used = [place for place, byte in enumerate(whole) if byte]
    for _ in range(60):
        damaged = bytearray(whole)
        damaged[chance.choice(used)] = chance.randrange(256)
        database.write_bytes(damaged)
        with suppress(InputError):
            Store(store.folder).close()
        assert work <= set(files(store.folder).values())


def test_what_is_newer_than_a_restored_database_is_set_aside_and_comes_back(store, tmp_path, caplog):
    caplog.set_level("WARNING", "meltemi")
    database = store.folder / "store.sqlite"
    older = database.read_bytes()
    case = add_work(store)
    store.close()
    newer = database.read_bytes()

    database.write_bytes(older)
    with closing(Store(store.folder)) as reopened:
        assert not reopened.jobs.find()
    assert str(store.folder / "set-aside" / "jobs") in caplog.text
    assert recover(store.folder, tmp_path / "new").remade == {"uploads": 1, "yachts": 1, "jobs": 1}
    assert_whole(tmp_path / "new", case)

    database.write_bytes(newer)
    assert_whole(store.folder, case)


def test_files_that_the_database_names_and_the_disk_lacks_are_reported(store, caplog):
    caplog.set_level("WARNING", "meltemi")
    add_work(store)
    store.close()
    for name in ("uploads", "jobs"):
        shutil.rmtree(store.folder / name)
    with closing(Store(store.folder)) as reopened, pytest.raises(Refusal, match="has gone from the store"):
        reopened.uploads.path(reopened.uploads.find()[0].id)
    assert caplog.text.count("are missing from the store") == 2


def test_a_store_in_use_is_backed_up_whole_and_over_nothing(store, tmp_path):
    case = add_work(store)
    for status in (0, 2):
        with pytest.raises(SystemExit) as ended:
            main(["backup", str(tmp_path / "copy"), "--store", str(store.folder)])
        assert ended.value.code == status
        store.yachts.add("Later", CheckedCase(case={}, files={}))
    assert_whole(tmp_path / "copy", case)


def test_an_emptied_database_is_noticed_in_a_store_of_yachts_alone(store):
    store.yachts.add("Hers", CheckedCase(case={}, files={}))
    store.close()
    (store.folder / "store.sqlite").write_bytes(b"")
    with pytest.raises(InputError, match="is empty"):
        Store(store.folder)
