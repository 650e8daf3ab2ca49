"""The resistance methods against the Delft towing tank (`shared/reference/delft-tank`)."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from hullgen.canoe import CanoeBody
from hullgen.water import GRAVITY, Water
from meltemi import load_case, yacht_of
from meltemi.base.atomic import write_atomic
from meltemi.base.style import COLOURS, INK, figure_bytes, new_figure
from validation import CASES, PICTURES, SHARED
from vpp.resistance import METHODS, Method, delft, hull_resistance
from vpp.resistance.methods import Underbody, title
from vpp.resistance.tabulation import FROUDE, between_rows

FROUDE_NUMBERS = np.round(np.arange(0.15, 0.751, 0.05), 2)
_REGRESSIONS = {
    "delft-2008": delft.residuary_2008,
    "delft-1998": delft.residuary_1998,
    "delft-1992": delft.residuary_1992,
}
_LISTED_AS = {
    "kk2008": "delft-2008",
    "ks1998": "delft-1998",
    "gerritsma1992": "delft-1992",
    "holtrop1982": "holtrop-1982",
    "holtrop1984": "holtrop-1984",
}
_REACH = 0.005  # a run this near a Froude number counts as reaching it


def _table(shared: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(shared / "reference" / "delft-tank" / f"{name}.csv")


def canoe_bodies(shared: Path) -> dict[int, CanoeBody]:
    """Return the models' particulars, by Sysser number."""
    return {
        int(row.sysser): CanoeBody(
            lwl=row.lwl_m,
            bwl=row.bwl_m,
            draft=row.tc_m,
            volume=row.vol_m3,
            wetted_area=row.sc_m2,
            waterplane_area=row.aw_m2,
            max_section_area=row.cm * row.bwl_m * row.tc_m,
            buoyancy_from_bow=0.5 - row.lcb_m / row.lwl_m,
            flotation_from_bow=0.5 - row.lcf_m / row.lwl_m,
        )
        for row in _table(shared, "hydrostatics").itertuples()
    }


def _fresh_water(t: float) -> Water:
    """Return the tank's water at a temperature in degrees C, as the data's own reduction has it."""
    density = 999.97495 * (1.0 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    return Water(density, ((0.000585 * (t - 12.0) - 0.03361) * (t - 12.0) + 1.235) * 1e-6)


def bare_hull_errors(shared: Path) -> pd.DataFrame:
    """Return each method's error in per cent of each model's total resistance.

    `curve` is that of the curve that drives the VPP, and `rows` that of the regression just as published.
    """
    bodies, records = canoe_bodies(shared), []
    series = _table(shared, "hydrostatics").set_index("sysser").series
    for sysser, runs in _table(shared, "bare_hull_upright").groupby("sysser"):
        runs = runs.groupby("fn", as_index=False).mean()
        body = Underbody(bodies[sysser], _fresh_water(runs.temp_c.mean()))
        fn = FROUDE_NUMBERS[
            np.abs(FROUDE_NUMBERS - FROUDE_NUMBERS.clip(runs.fn.min(), runs.fn.max())) <= _REACH
        ]
        speed = fn * np.sqrt(GRAVITY * body.canoe.lwl)
        curves = {method: hull_resistance(method, body, correlation_allowance=0.0) for method in METHODS}
        friction = curves["delft-2008"].friction(speed)
        measured = friction + body.weight * PchipInterpolator(runs.fn, runs.rr_per_weight)(fn)
        for method, curve in curves.items():
            as_published = total = curve.total(speed)
            if method in _REGRESSIONS:
                as_published = friction + body.weight * np.interp(
                    fn, *_REGRESSIONS[method](body.canoe), right=np.nan
                )
            scored = ~np.isnan(as_published) & (
                (method != "delft-1992") | (fn <= 0.45) | (series[sysser] in (2, 3))
            )
            errors = 100.0 * (np.array([total, as_published]) / measured - 1.0)
            records += [
                (method, at, sysser, *both) for at, both in zip(fn[scored], errors.T[scored], strict=True)
            ]
    return pd.DataFrame(records, columns=["method", "fn", "sysser", "curve", "rows"])


def summary(errors: pd.DataFrame, shared: Path) -> pd.DataFrame:
    """Return the bias and rms by method and Froude number, beside those that come with the data."""
    groups = errors.groupby(["method", "fn"])[["curve", "rows"]]
    ours = (
        groups.mean()
        .add_suffix("_bias")
        .join(groups.agg(lambda each: np.sqrt(np.mean(each**2))).add_suffix("_rms"))
    )
    listed = _table(shared, "errors_bare_hull").replace({"method": _LISTED_AS}).set_index(["method", "fn"])
    return ours.assign(hulls=groups.size()).join(listed[["n", "bias_rt_pct", "rms_rt_pct"]], how="inner")


def appended_errors(shared: Path) -> pd.DataFrame:
    """Return the median size of Delft 1992's error, in per cent of the residuary measured with keel and rudder."""
    runs, curves = _table(shared, "uci_yacht_hydrodynamics"), {}
    for hull in runs.drop_duplicates("sysser").itertuples():
        # The ratios as this set rounds them. The slow polynomial uses neither area.
        beam, volume, xb = 1.0 / hull.l_b, hull.l_vol13**-3, 0.5 - hull.lcb_pct / 100.0
        canoe = CanoeBody(1.0, beam, beam / hull.b_t, volume, beam, 0.7 * beam, volume / hull.cp, xb, xb)
        curves[hull.sysser] = between_rows(delft.residuary_1992(canoe))
    predicted = [1000.0 * np.interp(run.fn, FROUDE, curves[run.sysser]) for run in runs.itertuples()]
    ours = (100.0 * (predicted / runs.rr_x1000 - 1.0)).abs().groupby(runs.fn).median()
    listed = _table(shared, "errors_uci").query("method == 'gerritsma1992'").set_index("fn").median_abs_rr_pct
    return pd.DataFrame({"ours": ours, "listed": listed})


def interpolation_errors(shared: Path) -> dict[str, float]:
    """Leave out every other tank run from Fn 0.225 to 0.425, and return the rms error in per cent of predicting it."""
    errors: dict[str, list[float]] = {"ours": [], "straight lines": []}
    for _, runs in _table(shared, "uci_yacht_hydrodynamics").groupby("sysser"):
        fn, value = runs.fn.to_numpy(), runs.rr_x1000.to_numpy()
        kept = delft.Rows(fn[1::2], value[1::2])
        errors["ours"] += list(np.interp(fn[4::2], FROUDE, between_rows(kept)) / value[4::2] - 1.0)
        errors["straight lines"] += list(np.interp(fn[4::2], *kept) / value[4::2] - 1.0)
    return {name: 100.0 * float(np.sqrt(np.mean(np.square(each)))) for name, each in errors.items()}


def fast_errors(shared: Path) -> pd.Series:
    """Return the error of the residuary resistance in per cent, at each run beyond the last row of Delft 2008."""
    bodies, runs = canoe_bodies(shared), _table(shared, "bare_hull_upright").query("fn > 0.77")
    predicted = [
        np.interp(run.fn, FROUDE, between_rows(delft.residuary_2008(bodies[run.sysser])))
        for run in runs.itertuples()
    ]
    return 100.0 * (predicted / runs.rr_per_weight - 1.0)


def gulet_residuary(froude: float) -> dict[Method, float]:
    """Return the residuary resistance of the gulet's canoe body by each other method, over that by Delft 2008."""
    yacht = yacht_of(load_case(CASES / "gulet.toml"))
    speed = froude * np.sqrt(GRAVITY * yacht.canoe.lwl)
    drag = {method: float(hull_resistance(method, yacht).residuary(speed)) for method in METHODS}
    return {method: drag[method] / drag["delft-2008"] for method in METHODS if method != "delft-2008"}


def _draw(table: pd.DataFrame, shared: Path) -> None:
    figure = new_figure(9.0, 3.8)
    hulls, bias = figure.subplots(1, 2)
    bodies, runs = canoe_bodies(shared), _table(shared, "bare_hull_upright")
    for sysser, colour in zip((1, 44, 24, 28), COLOURS, strict=False):
        own = runs[runs.sysser == sysser]
        reached = own.fn.max() + 0.02 > FROUDE
        hulls.plot(
            FROUDE[reached],
            1000.0 * between_rows(delft.residuary_2008(bodies[sysser]))[reached],
            color=colour,
        )
        hulls.plot(
            own.fn, 1000.0 * own.rr_per_weight, "o", color=colour, markersize=3, label=f"Sysser {sysser}"
        )
    hulls.set(
        title="Delft 2008 (lines) and the tank", xlabel="Froude number", ylabel="1000 × residuary / weight"
    )
    hulls.legend()
    method: Method
    for method, colour in zip(METHODS, COLOURS, strict=False):
        own = table.loc[method]
        spread = np.sqrt(own.curve_rms**2 - own.curve_bias**2)
        bias.plot(own.index, own.curve_bias, color=colour, label=title(method))
        bias.fill_between(
            own.index, own.curve_bias - spread, own.curve_bias + spread, color=colour, alpha=0.12, linewidth=0
        )
    bias.axhline(0.0, color=INK, linewidth=0.6)
    bias.set(
        title="Bare hulls: mean error and its scatter",
        xlabel="Froude number",
        ylabel="Error in total resistance (%)",
    )
    bias.legend()
    write_atomic(PICTURES / "resistance.png", figure_bytes(figure, dpi=90))


def main() -> None:
    table = summary(bare_hull_errors(SHARED), SHARED)
    print("Bare hulls: their number, and the mean / rms error in per cent of", ", ".join(METHODS))
    for fn in FROUDE_NUMBERS:
        own = table.xs(fn, level="fn")
        cells = (
            f"{own.curve_bias[each]:+.2f} / {own.curve_rms[each]:.2f}"
            for each in METHODS
            if each in own.index
        )
        print(f"  Fn {fn:.2f}: {own.hulls.max()}", *cells, sep="   ")
    appended, between, fast = (
        appended_errors(SHARED).ours.loc[0.25:0.45],
        interpolation_errors(SHARED),
        fast_errors(SHARED),
    )
    print("Other runs: errors of residuary resistance")
    print(f"  with keel and rudder, medians: {appended.min():.2f} to {appended.max():.2f} %")
    print(
        f"  between the rows, rms: {between['ours']:.2f} %, by straight lines {between['straight lines']:.2f} %"
    )
    print(f"  beyond the rows: {fast.min():+.1f} to {fast.max():+.1f} % on {fast.size} runs")
    print("Gulet: residuary resistance at Fn 0.40, over that by Delft 2008")
    for method, ratio in gulet_residuary(0.40).items():
        print(f"  {method}: {ratio:.3f}")
    _draw(table, SHARED)
