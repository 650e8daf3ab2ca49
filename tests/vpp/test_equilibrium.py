"""The solver against forces summed outside it, a search by brute force, and problems with known answers."""

from dataclasses import fields, replace

import numpy as np
import pytest
from distributed import Client, LocalCluster
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from meltemi.base.notes import Notes
from meltemi.base.units import KNOT
from meltemi.case.load import load_case
from meltemi.model.rig import build_rig
from meltemi.model.sailing import build_loadings
from meltemi.model.yacht import build_yacht
from vpp.model import SailingModel
from vpp.newton import GREATEST_LEEWAY
from vpp.seamanship import SetLimits
from vpp.solver import Status
from vpp.state import Forces, SailingState
from vpp.sweep import solve_polar
from vpp.trim import trim_step

WINDS = np.array([4.0, 6, 9, 12, 16, 20, 25, 30]) * KNOT
ANGLES = np.radians(np.arange(30.0, 181.0, 5.0))
VARIANTS = {
    "yd41": ("yd41", {}),
    "gulet": ("gulet", {}),
    "yd41 within 15 degrees": ("yd41", {"sailing.heel_limit": 15.0}),
    "yd41 with a yaw balance": ("yd41", {"sailing.yaw_balance": True}),
}


def model_of(cases, name, changes):
    case, notes = load_case(cases / f"{name}.toml").with_values(changes), Notes()
    yacht = build_yacht(case, notes, sailing=True)
    return build_loadings(case, yacht, build_rig(case, yacht, notes), notes)[0].model


@pytest.fixture(scope="module", params=VARIANTS)
def solved(request, cases):
    model = model_of(cases, *VARIANTS[request.param])
    return model, solve_polar(model, WINDS, ANGLES)


@pytest.fixture(scope="module")
def yd41(cases):
    return model_of(cases, "yd41", {})


def terms(model, state):
    """Return each force's share of each equation: (equation, force, ...)."""
    parts = [force(state) for force in model.forces.values()]
    rows = [(each.drive - each.drag, each.side, each.heeling, each.yawing) for each in parts]
    count = 4 if model.yaw_balance else 3
    return np.array(
        [[np.broadcast_to(row[index], state.speed.shape) for row in rows] for index in range(count)]
    )


def test_every_solved_point_balances_to_a_millionth_of_its_forces(solved):
    model, polar = solved
    for solutions in (polar.by_set, polar.targets):
        state = solutions[solutions.solved].state
        shares = terms(model, state)
        assert (np.abs(shares.sum(axis=1)) <= 1e-6 * np.abs(shares).max(axis=1) + 1e-9).all()
        assert (np.abs(state.heel) <= model.heel_limits[state.sail_set]).all()
        assert np.isnan(solutions.state.speed[~solutions.solved]).all()
    assert set(np.unique(polar.best.status)) <= {Status.SOLVED, Status.CANNOT_SAIL_THIS_CLOSE}
    assert polar.best.solved[:, np.degrees(ANGLES) >= 45].all()
    assert polar.targets.solved.all()


def at_fixed_speed(model, state):
    """Balance side force and heel by bisection and substitution, and return the spare drive; -inf if none will do."""
    for _ in range(3):
        for name, equation, limit in (("heel", 2, 1.0), ("leeway", 1, GREATEST_LEEWAY)):
            low, high = np.full(state.speed.shape, -limit), np.full(state.speed.shape, limit)
            for _ in range(7):
                middle = (low + high) / 2
                short = terms(model, replace(state, **{name: middle}))[equation].sum(axis=0) > 0
                low, high = np.where(short, middle, low), np.where(short, high, middle)
            values = [
                terms(model, replace(state, **{name: end}))[equation].sum(axis=0) for end in (low, high)
            ]
            share = np.clip(values[0] / (values[0] - values[1]), 0, 1)
            state = replace(state, **{name: low + share * (high - low)})
    allowed = (np.abs(state.heel) <= model.heel_limits[state.sail_set]) & (state.leeway < GREATEST_LEEWAY)
    return np.where(allowed, terms(model, state)[0].sum(axis=0), -np.inf)


def every_trim(model, sail_set, wind, angle, speed, count):
    """Return the states with these leading arrays and a grid of trims along a last axis."""
    least = np.array([(each.least_flat, each.least_reef) for each in model.sail_sets])[sail_set]
    steps = np.stack(np.meshgrid(*[np.linspace(0, 1, count)] * 2), axis=-1).reshape(-1, 2)
    flat, reef = np.moveaxis(1 - steps * (1 - least[..., None, :]), -1, 0)
    wind, angle, sail_set, speed, flat = np.broadcast_arrays(
        *(each[..., None] for each in (wind, angle, sail_set, speed)), flat
    )
    zero = np.zeros_like(speed)
    reef = np.minimum(reef, np.array([each.full_sail_wind for each in model.sail_sets])[sail_set] / wind)
    return SailingState(wind, angle, sail_set, speed, zero, zero, flat, reef + zero, zero)


@pytest.mark.parametrize("solved", list(VARIANTS)[:3], indirect=True)  # the bisection knows no rudder
def test_no_trim_of_any_sails_would_drive_her_three_thousandths_faster(solved):
    model, polar = solved
    best = polar.best[[0, 3, 5, 7], ::5]
    state = best[best.solved].state
    for index, limits in enumerate(model.sail_sets):
        where = state.true_wind_angle >= limits.closest_angle
        where &= (limits.least_wind <= state.true_wind_speed) & (
            state.true_wind_speed <= limits.greatest_wind
        )
        winds = state.true_wind_speed[where], state.true_wind_angle[where]
        trims = every_trim(model, np.full(where.sum(), index), *winds, 1.003 * state.speed[where], count=11)
        assert at_fixed_speed(model, trims).max() < 0.0
    # The same search does find drive to spare a little below her speed.
    slower = every_trim(
        model, state.sail_set, state.true_wind_speed, state.true_wind_angle, 0.97 * state.speed, 11
    )
    assert (at_fixed_speed(model, slower).max(axis=-1) > 0.0).mean() > 0.9


@pytest.mark.parametrize("name", ["yd41", "gulet"])
def test_where_she_cannot_sail_this_close_no_speed_or_trim_would_do(cases, name):
    model = model_of(cases, name, {})
    best = solve_polar(model, WINDS[[0, 4, 7]], np.radians([10.0, 20.0, 30.0])).best
    assert (best.status[:, 0] == Status.CANNOT_SAIL_THIS_CLOSE).all()
    failed = best[~best.solved].state
    speeds = np.geomspace(0.02, 0.45, 12)[:, None] * model.wave_speed
    trims = every_trim(
        model, failed.sail_set, failed.true_wind_speed, failed.true_wind_angle, speeds, count=5
    )
    assert at_fixed_speed(model, trims).max() < 0.0


def test_she_is_overpowered_when_the_least_sail_heels_her_past_the_limit(yd41):
    model = replace(yd41, heel_limit=np.radians(2.0))
    best = solve_polar(model, np.array([50.0 * KNOT]), np.radians([90.0])).best
    assert best.status.item() == Status.OVERPOWERED
    one = np.ones(1)
    least = model.sail_sets[0]
    at_limit = SailingState(
        50 * KNOT * one, np.pi / 2 * one, np.zeros(1, int), one, model.heel_limit * one, 0 * one,
        least.least_flat * one, least.least_reef * one, 0 * one,
    )  # fmt: skip
    assert terms(model, at_limit)[2].sum() > 0.0


def test_the_targets_are_the_best_of_a_fine_sweep_and_do_not_depend_on_the_grid(solved):
    model, polar = solved
    winds = [0, 3, 5, 7]
    fine = solve_polar(model, WINDS[winds], np.radians(np.r_[32:60:0.75, 130:180.1:1.25]))
    made_good = fine.best.state.speed * np.cos(fine.best.state.true_wind_angle)
    targets = polar.targets[winds].state
    expected = np.c_[np.nanmax(made_good, axis=1), np.nanmin(made_good, axis=1)]
    ratio = targets.speed * np.cos(targets.true_wind_angle) / expected
    assert ratio.min() > 1 - 1e-4
    assert ratio.max() < 1 + 1e-3
    assert fine.targets.state.speed == pytest.approx(targets.speed, rel=1e-9)


def assert_same(first, second):
    for one, other in ((first.by_set, second.by_set), (first.targets, second.targets)):
        assert (one.status == other.status).all()
        for each in fields(SailingState):
            np.testing.assert_allclose(
                getattr(one.state, each.name), getattr(other.state, each.name), 1e-10, 1e-12
            )


@pytest.mark.parametrize("chunks", [(1, 1), (2, 3), (3, 1)])
def test_chunking_changes_no_result(yd41, chunks):
    winds, angles = WINDS[[0, 4, 7]], np.radians([20.0, 45, 100, 180])
    told = []
    chunked = solve_polar(yd41, winds, angles, chunks=chunks, progress=lambda *counts: told.append(counts))
    assert_same(chunked, solve_polar(yd41, winds, angles))
    tasks = -(-3 // chunks[0]) * -(-4 // chunks[1])
    assert told == [(done, tasks) for done in range(1, tasks + 1)]


def test_two_worker_processes_give_the_result_of_threads(yd41):
    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard": False},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **local) as cluster,
        Client(cluster.scheduler_address, set_as_default=False) as client,
    ):
        spread = solve_polar(yd41, WINDS, ANGLES, chunks=(2, 16), client=client)
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
    assert_same(spread, solve_polar(yd41, WINDS, ANGLES))


def toy(drive, drag):
    """A yacht with any drive and drag against speed, and springs for her heel and leeway."""

    def forces(state):
        return Forces(
            drive=drive(state) * state.flat * state.reef**2,
            drag=drag(state.speed),
            side=1e3 * (0.01 - state.leeway),
            heeling=1e3 * (0.1 - state.heel),
        )

    return SailingModel({"all": forces}, (SetLimits("only", 1.0),), length=10.0, heel_limit=1.0)


def test_a_barn_door_runs_at_the_speed_of_the_closed_form():
    model = toy(
        lambda state: 30.0 * (state.true_wind_speed - state.speed) ** 2, lambda speed: 120.0 * speed**2
    )
    speed = solve_polar(model, np.array([3.0, 9.0]), np.array([np.pi])).best.state.speed
    assert speed.ravel() == pytest.approx([1.0, 3.0], rel=1e-9)


@settings(max_examples=12)
@given(st.floats(4.0, 5.0), st.floats(0.5, 0.9))
def test_past_a_planing_hump_the_highest_of_three_speeds_is_found(crest, width):
    def drag(speed):
        return 20.0 * speed**2 + 900.0 * np.exp(-(((speed - crest) / width) ** 2))

    drive = 0.9 * drag(crest)
    speeds = np.linspace(0.5, 12.0, 2000)
    crossings = np.flatnonzero(np.diff(np.sign(drag(speeds) - drive)))
    assert crossings.size == 3
    highest = brentq(lambda speed: drag(speed) - drive, *speeds[crossings[-1] + np.array([0, 1])])
    found = solve_polar(toy(lambda state: drive, drag), np.array([6.0]), np.array([2.0])).best
    assert found.state.speed.item() == pytest.approx(highest, rel=1e-8)


def test_a_force_that_gives_no_number_is_flagged_and_spoils_no_other_point(yd41):
    broken = yd41.with_forces(
        broken=lambda state: Forces(drag=np.where(state.true_wind_speed > 8.0, np.nan, 0.0))
    )
    winds, angles = np.array([5.0, 10.0]), np.array([1.5])
    best = solve_polar(broken, winds, angles).best
    assert best.status.ravel().tolist() == [Status.SOLVED, Status.NOT_CONVERGED]
    assert best.state.speed[0] == pytest.approx(solve_polar(yd41, winds, angles).best.state.speed[0])


@given(st.integers(0, 1000))
def test_the_trim_step_is_the_best_of_a_dense_grid(seed):
    random = np.random.default_rng(seed)
    gradient, heeling = random.normal(size=(2, 1)), random.uniform(0.1, 1.0, (2, 1))
    diagonal = -random.uniform(0.5, 10.0, 2)
    curvature = np.r_[diagonal, random.uniform(-0.9, 0.9) * np.sqrt(diagonal.prod())][:, None]
    low, high, room = np.full((2, 1), -0.3), random.uniform(0.0, 0.3, (2, 1)), random.uniform(-0.05, 0.2, 1)

    def gain(step):
        return (gradient * step + curvature[:2] * step**2 / 2).sum(axis=0) + curvature[2] * step.prod(axis=0)

    grid = np.array(np.meshgrid(*np.linspace(low[:, 0], high[:, 0], 101).T)).reshape(2, -1)
    step = trim_step(gradient, curvature, low, high, heeling, room)
    assert (heeling * step).sum() <= room + 1e-12
    assert gain(step) >= gain(grid[:, (heeling * grid).sum(axis=0) <= room]).max() - 1e-12
