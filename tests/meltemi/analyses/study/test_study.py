import os
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import psutil
import pytest
import xarray as xr
from distributed import Client

import meltemi
from meltemi.analyses.study.sampling import sample
from meltemi.base import limits, program, version
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.commands import outputs
from meltemi.designs.farm import Farm
from meltemi.designs.record import Status

WIGLEY = {
    "hull": {"series": "wigley", "lwl": 10.0, "bwl": 2.0, "draft": 0.6, "a2": 0.0},
    "mass": {"vcg": -0.3},
}
ONE_WAVE = {"froude": [0.2], "headings": [180], "wavelength_ratios": [1.0, 2.0]}
KILLED = {"analyses": ["hull"], "vary": {"hull.bwl": {"min": 1.8, "max": 2.6, "count": 24}}}
STALLS_AFTER_TWO = """
import itertools, threading
from meltemi.analyses.study.checkpoints import Checkpoints
from meltemi.cli import main

def put(*arguments, keep=Checkpoints.put, count=itertools.count(1)):
    keep(*arguments)
    if next(count) == 2:
        threading.Event().wait()

Checkpoints.put = put
main()
"""


def wigley(**study):
    return Case.parse(WIGLEY | {"waves": ONE_WAVE, "study": study})


def assert_same(first, second):
    xr.testing.assert_equal(first, second)
    assert first.attrs["estimates"] == second.attrs["estimates"]


@pytest.fixture(scope="module")
def uninterrupted(scheduler):
    return meltemi.study(wigley(**KILLED), Compute(scheduler=scheduler))


def test_a_grid_has_its_keys_as_axes_and_records_what_fell_out(scheduler, tmp_path):
    vary = {"hull": {"bwl": [1.8, 2.0, 2.6]}, "hull.draft": [0.5, 0.6, -1.0]}
    measure = [
        {"of": "hull.volume", "goal": "most"},
        {"of": "stability.gz", "at": {"heel": 12.5}, "min": 0.0},
    ]
    case = wigley(analyses=["hull", "stability"], vary=vary, limits={"bwl": {"max": 2.5}}, measure=measure)
    made = meltemi.run("study", case, tmp_path, Compute(scheduler=scheduler))
    result = xr.load_dataset(tmp_path / "study.nc")

    assert result.status.values.tolist() == [[0, 0, 2], [0, 0, 2], [1, 1, 2]]
    assert "bwl is 2.6, where the most is 2.5" in result.reason.sel(hull_bwl=2.6, hull_draft=0.5).item()
    assert "hull.draft: found -1" in result.reason.sel(hull_bwl=2.0, hull_draft=-1.0).item()
    solved = result.isel(hull_bwl=[0, 1], hull_draft=[0, 1])
    np.testing.assert_allclose(
        solved.hull_volume, 4 / 9 * 10.0 * solved.hull_bwl * solved.hull_draft, rtol=3e-3
    )
    np.testing.assert_allclose(solved.measure_gz, solved.stability_gz.sel(heel=[10, 15]).mean("heel"))
    assert solved["rank"].values.tolist() == [[4, 2], [3, 1]]
    assert np.isnan(result.stability_gz.where(result.status > 0)).all()
    assert result.hull_bwl.units == "m"
    assert all({"units", "long_name"} <= each.attrs.keys() for each in result.variables.values())

    best = meltemi.stability(meltemi.load_case(tmp_path / "best.toml"))
    np.testing.assert_array_equal(best.gz, result.stability_gz.sel(hull_bwl=2.0, hull_draft=0.6))
    assert made.files["study.csv"].count(b"\n") == 10


def test_every_analysis_runs_and_axes_that_move_with_the_design_are_kept(scheduler):
    analyses = ["hull", "stability", "resistance", "polar", "rao", "seastate"]
    tables = {
        "hull": {"series": "fin-keel", "lwl": 9.0},
        "waves": ONE_WAVE,
        "wind": {"speeds": [12], "angles": [60]},
        "sea": [{"name": "chop", "hs": 0.5, "tp": 4.0}],
        "seastate": {"speeds": [4], "headings": [180]},
        "study": {
            "analyses": analyses,
            "sample": "list",
            "vary": {"hull.lwl": [9, 12], "sea.chop.hs": [0.5, 1.0]},
        },
    }
    result = meltemi.study(Case.parse(tables), Compute(scheduler=scheduler))
    assert result.status.values.tolist() == [0, 0]
    assert result["rank"].values.tolist() == [2, 1]
    assert result.rao_heave_amplitude.dims == ("design", "froude", "heading", "wavelength_ratio")
    np.testing.assert_allclose(
        result.rao_omega**2 * result.wavelength_ratio * result.lwl, 2 * np.pi * 9.81, rtol=1e-2
    )
    legs = 1800 / result.polar_beat_vmg + 1800 / result.polar_run_vmg
    np.testing.assert_allclose(result.measure_seconds_a_mile, legs.squeeze("tws"))
    assert np.isfinite(result.measure_utilisation + result.measure_resistance).all()


def test_with_rebalance_her_stability_follows_the_keel(cases, scheduler):
    case = meltemi.load_case(cases / "yd41.toml", {"study": {"vary": {"keel.span": [1.5, 2.3]}}})
    moved = meltemi.study(case.with_values({"study.rebalance": True}), Compute(scheduler=scheduler))
    assert np.diff(moved.hull_vcg) == pytest.approx(-0.8 * 2300 / 6500, rel=0.1)
    assert "not used here" not in moved.warnings


def test_a_rebalanced_keel_that_cannot_hold_or_trim_her_ballast_is_not_ranked(cases, scheduler):
    vary = {"keel.bulb_diameter": [0.2, 0.43, 0.43], "keel.x": [6.3, 5.0, 6.3]}
    study = {"analyses": ["resistance"], "sample": "list", "rebalance": True, "vary": vary}
    case = meltemi.load_case(cases / "yd41.toml", {"study": study})
    result = meltemi.study(case, Compute(scheduler=scheduler))
    assert result.status.values.tolist() == [Status.IMPOSSIBLE, Status.IMPOSSIBLE, Status.SOLVED]
    assert "ballast does not fit" in result.reason.values[0]
    assert "floats her level" in result.reason.values[1]


@pytest.mark.parametrize(("name", "follows"), [("certificate", True), ("yd41", False)])
def test_the_warning_that_g_stays_is_given_when_it_does_stay(cases, scheduler, name, follows):
    vary = {"keel.span": [1.4, 1.8], "mass.displacement": [7000, 7000]}
    case = meltemi.load_case(cases / f"{name}.toml", {"study": {"sample": "list", "vary": vary}})
    if follows:
        case = case.with_values({"study.vary": {"keel.span": [1.4, 1.8]}})
    result = meltemi.study(case, Compute(scheduler=scheduler))
    assert (np.ptp(result.hull_vcg.values) > 0.0) == follows
    assert ("G do not follow" in result.attrs["warnings"]) != follows


def test_a_key_that_the_analyses_do_not_use_gets_a_warning(scheduler):
    case = wigley(analyses=["resistance"], vary={"hull.bwl": [2.0, 2.2], "crew.mass": [300, 500]})
    warnings = meltemi.study(case, Compute(scheduler=scheduler)).attrs["warnings"]
    assert "No measure changes with crew.mass" in warnings
    assert "changes with hull.bwl" not in warnings


def test_a_sobol_sample_is_seeded_and_fills_its_bounds_evenly():
    vary = {"hull.lwl": [8, 12], "hull.bwl": {"min": 2, "max": 3}}
    points, again, other = (
        sample(wigley(sample="sobol", count=16, seed=seed, vary=vary).study) for seed in (1, 1, 2)
    )
    assert (points == again).all()
    assert (points != other).all()
    assert (np.histogram2d(*points.T, bins=4, range=[(8, 12), (2, 3)])[0] == 1).all()


def test_nothing_is_reused_once_the_case_a_file_or_the_program_changes(scheduler, tmp_path, monkeypatch):
    def reused(beam=1.5, vcg=0.3, values=(0.4, 0.5)):
        offsets = "x,y,z\n" + "".join(f"{x},0,0\n{x},{beam},0\n{x},{beam},2\n" for x in range(11))
        tables = {
            "hull": {"file": "box.csv", "units": "m"},
            "mass": {"vcg": vcg},
            "study": {"vary": {"hull.waterline": values}},
        }
        case = Case.parse(tables, lambda name: Source(name, offsets.encode()))
        result = meltemi.study(case, Compute(scheduler=scheduler, checkpoints=tmp_path))
        np.testing.assert_allclose(result.volume, 20 * beam * np.array(values))
        return result.encoding["reused"]

    assert [reused(), reused(), reused(values=(0.5, 0.6))] == [0, 2, 1]
    assert [reused(beam=1.6), reused(vcg=0.2)] == [0, 0]
    monkeypatch.setattr(version, "__version__", "9.9.9")
    assert [reused(), reused()] == [0, 2]
    monkeypatch.setattr(program, "_source_digest", lambda: "an edited checkout")
    assert reused() == 0
    (tmp_path / "designs.sqlite").write_bytes(b"not a database" * 100)
    assert reused() == 0


def test_a_study_in_a_thread_keeps_few_tasks_on_the_cluster_and_stops_when_told(scheduler, tmp_path):
    class StopError(Exception):
        pass

    def waiting_tasks(dask_scheduler):
        return sum(
            task.state in ("waiting", "queued", "processing") for task in dask_scheduler.tasks.values()
        )

    with Client(scheduler, set_as_default=False) as other, ThreadPoolExecutor() as threads:
        counts = []

        def progress(label, done, total):
            counts.append(other.run_on_scheduler(waiting_tasks))
            if done >= 3:
                raise StopError

        case = wigley(vary={"hull.bwl": {"min": 1.8, "max": 2.6, "count": 500}})
        with pytest.raises(StopError):
            threads.submit(meltemi.study, case, Compute(None, scheduler, progress, tmp_path)).result()
    assert 0 < max(counts) <= 3
    assert 3 <= len(finished(tmp_path)) < 100


def finished(folder):
    try:
        with closing(sqlite3.connect(f"file:{folder / 'designs.sqlite'}?mode=rw", uri=True)) as database:
            return set(database.execute("SELECT rowid, key FROM designs"))
    except sqlite3.OperationalError:
        return set()


def test_a_killed_worker_costs_no_design_and_one_that_kills_its_workers_is_recorded(uninterrupted):
    with Compute(workers=1).cluster() as client:
        victims = list(client.run(os.getpid).values())

        def progress(label, done, total):
            if done >= 3 and victims:
                psutil.Process(victims.pop()).kill()

        result = meltemi.study(
            wigley(**KILLED), Compute(scheduler=client.scheduler.address, progress=progress)
        )
        assert not victims
        assert_same(result, uninterrupted)

        client.cluster.scheduler.allowed_failures = 0
        assert Farm(client, os._exit).map([1], lambda: None) == [None]


def test_a_killed_command_leaves_no_workers_and_resumes_without_repeating_a_design(
    uninterrupted, scheduler, tmp_path
):
    case = wigley(**KILLED)
    (tmp_path / "case.toml").write_text(case.to_toml())
    arguments = [sys.executable, "-c", STALLS_AFTER_TWO, "study", "case.toml", "-o", "out", "--workers", "1"]
    store = tmp_path / "out" / ".designs"
    with psutil.Popen(arguments, cwd=tmp_path, stderr=subprocess.DEVNULL) as command:
        while len(finished(store)) < 2:
            assert command.poll() is None
            time.sleep(0.02)
        children = command.children(recursive=True)
        command.kill()
    assert children

    def running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 30.0
    while any(map(running, children)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    before = finished(store)
    assert len(before) == 2
    assert not (tmp_path / "out" / "study.nc").exists()

    made = meltemi.run(
        "study", meltemi.load_case(tmp_path / "case.toml"), tmp_path / "out", Compute(scheduler=scheduler)
    )
    assert_same(made.dataset, uninterrupted)
    assert before < finished(store)  # a design worked out again would have a new row
    assert f"{len(before)} of 24 designs were reused" in made.report.summary.caption


def test_a_fault_in_one_analysis_keeps_the_rest_and_is_tried_again(scheduler, tmp_path, monkeypatch):
    def faulty(case):
        raise MemoryError("no room")

    case, compute = (
        wigley(analyses=["hull", "rao"], vary={"hull.bwl": [2.0]}),
        Compute(None, scheduler, None, tmp_path),
    )
    with monkeypatch.context() as patch:
        patch.setattr("meltemi.analyses.rao.workflow.rao", faulty)
        result = meltemi.study(case, compute)
    assert (result.status.item(), result.reason.item()) == (Status.FAILED, "rao: MemoryError: no room")
    assert result.hull_volume > 0.0
    assert meltemi.study(case, compute).status == Status.SOLVED


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"vary": {"hull.bwll": [2]}}, "Did you mean 'bwl'"),
        ({"vary": {"name": [2]}}, "no design makes a valid case"),
        ({"vary": {"hull.bwl": [2, 2]}}, "appears twice"),
        ({"vary": {"hull.bwl": [2], "hull.lwl": [9, 10]}, "sample": "list"}, "as many values"),
        ({"vary": {key: {"min": 1, "max": 2, "count": 100} for key in "abc"}}, "Too many designs: 1,000,000"),
        ({"vary": {"hull.bwl": [2]}, "limits": {"draught": {"max": 2}}}, "Did you mean 'draft'"),
        ({"vary": {"hull.bwl": [2]}, "measure": [{"of": "polar.beat_vmg"}]}, "one of design, hull"),
        ({"vary": {"hull.bwl": [2]}, "measure": [{"of": "hull.volum"}]}, "Did you mean 'volume'"),
        ({"vary": {"mass.vcg": [9]}}, "No design could be run.*GM is negative"),
    ],
)
def test_a_wrong_study_is_refused_with_the_cause(scheduler, study, message):
    with pytest.raises(InputError, match=message):
        meltemi.study(wigley(**study), Compute(scheduler=scheduler))


def test_results_too_large_for_memory_are_refused_and_keep_makes_room(scheduler, monkeypatch):
    monkeypatch.setattr(limits, "STUDY_BYTES", 4000)
    with pytest.raises(InputError, match=r"study\.keep"):
        meltemi.study(
            wigley(analyses=["stability"], vary={"hull.bwl": [2.0, 2.1]}), Compute(scheduler=scheduler)
        )
    result = meltemi.study(
        wigley(vary={"hull.bwl": [2.0]}, keep=["hull.section_area"]), Compute(scheduler=scheduler)
    )
    assert "hull_section_area" in result
    assert "hull_bmt" not in result


def test_body_plans_make_way_for_a_study_that_fits_without_them(scheduler, monkeypatch):
    case = wigley(vary={"hull.bwl": [2.0, 2.1]}, keep=["hull.volume"])
    whole = meltemi.study(case, Compute(scheduler=scheduler))
    monkeypatch.setattr(limits, "STUDY_BYTES", whole.body_y.nbytes + whole.body_z.nbytes)
    lean = meltemi.study(case, Compute(scheduler=scheduler))
    assert set(whole) - set(lean) == {"body_y", "body_z"}
    assert lean.hull_volume.values == pytest.approx(whole.hull_volume.values)
    assert b"The body plans are left out" in outputs("study", lean, case).files["study.html"]
