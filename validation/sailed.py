"""`meltemi sailed` on real logs: four yachts' steady minutes, beside a reduction that was made without Meltemi."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import xarray as xr

from meltemi.analyses.sailed.workflow import sailed
from meltemi.base.source import Source
from meltemi.case.root import Case
from validation import SHARED
from validation.certificates import read_rows, tables_of
from validation.made_up_logs import Day, as_table, case_with, her_polar
from vpp.logbook.factors import score

BOATS = ("dehler33", "j105", "psaros33", "cal30")
_MEASURED = ("awa_deg", "aws_kn", "stw_kn", "sog_kn", "cog_deg")


def rows_of(boat: str, name: str, shared: Path = SHARED) -> list[dict[str, str]]:
    return [row for row in read_rows(shared / "reference/sailing-logs" / name) if row["boat"] == boat]


def case_of(boat: str, shared: Path = SHARED) -> Case:
    """Return her certificate, and only the measured columns of her minutes as a table. Each log gets a day."""
    lines = [",".join(("time", *_MEASURED))]
    for row in rows_of(boat, "steady_minutes.csv", shared):
        time = datetime(2024, 5, 1) + timedelta(days=3 * int(row["log"]), minutes=int(row["minute"]))
        lines.append(",".join((time.isoformat(), *(row[name] for name in _MEASURED))))
    (certificate,) = rows_of(boat, "boats.csv", shared)
    keys = {"files": ["minutes.csv"], "vane_height": float(certificate["vane_height_m"])}
    tables = tables_of(certificate) | {"name": boat, "sailed": keys}
    return Case.parse(tables, lambda name: Source(name, "\n".join(lines).encode()))


def reference_errors(result: xr.Dataset, boat: str, shared: Path = SHARED) -> tuple[float, float]:
    """Score the fit on the reference's own true winds and speeds, in per cent: before, and on days left out."""
    rows = rows_of(boat, "steady_minutes.csv", shared)
    tws, twa, speed, log = (
        np.array([float(row[name]) for row in rows]) for name in ("tws_kn", "twa_deg", "speed_kn", "log")
    )
    predicted = result.predicted_speed.interp(tws=xr.DataArray(tws), twa=xr.DataArray(np.abs(twa))).values
    known = np.isfinite(predicted)
    before, after = score(np.radians(twa[known]), (speed / predicted)[known], log[known].astype(int)).errors
    return 100.0 * before, 100.0 * after


def made_up(trials: int = 20) -> dict[str, np.ndarray]:
    """Return the worst errors of log factor, vane offset and upwash over made-up days with random errors."""
    her, random = her_polar(), np.random.default_rng(0)
    worst = {}
    for name, conditions in {
        "a race in still water": {},
        "a race in 2 kn of tide": {"current": 0.3, "tide": 2.0},
        "a beat alone, in 0.7 kn of current": {"current": 0.7, "legs": (44, -44) * 4},
    }.items():
        errors = []
        for number in range(trials):
            true = random.uniform([0.85, -10.0, 0.0], [1.16, 10.0, 4.0])
            day = Day(number, *true, wind=random.uniform(8.0, 17.0), **conditions)
            found = sailed(case_with({"log": as_table(day.readings(her))}))
            errors.append(np.array([found.log_factor, found.vane_offset, found.upwash]) - true)
        worst[name] = np.abs(errors).max(axis=0)
    return worst


def _estimate(result: xr.Dataset, name: str) -> str:
    error = float(result[f"{name}_error"])
    return "not checked" if np.isnan(error) else f"{float(result[name]):.4f} ± {error:.4f}"


def _figures(boat: str) -> dict[str, str]:
    result = sailed(case_of(boat))
    return {
        "minutes": str(result.sizes["minute"]),
        **{name: _estimate(result, name) for name in ("log_factor", "vane_offset", "upwash")},
        "factors, %": ", ".join(f"{100.0 * each:.1f}" for each in result.factor.values),
        "error, %": f"{float(result.predicted_error):.2f}",
        "on days left out": f"{float(result.left_out_error):.2f}",
        "the same, on the reference's winds": f"{reference_errors(result, boat)[1]:.2f}",
    }


def main() -> None:
    print("Made up: the worst errors")
    for name, errors in made_up().items():
        print("  {}: log {:.4f}, vane {:.2f} deg, upwash {:.2f} deg".format(name, *errors))
    columns = [_figures(boat) for boat in BOATS]
    print("Yachts:", ", ".join(BOATS))
    for name in columns[0]:
        print(f"  {name}:", " | ".join(column[name] for column in columns))
