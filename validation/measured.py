"""The VPP against measurements: a Dehler 33's logs and models towed at leeway. Nothing was fitted to these."""

from pathlib import Path

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.yacht import Yacht
from meltemi.analyses.polar.workflow import polar
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.formats.polar_table import PolarTable
from meltemi.model.yacht import build_yacht, prepare
from validation import PICTURES, SHARED
from validation.certificates import read_rows, tables_of
from validation.resistance import canoe_bodies
from vpp.constants import CALIBRATED
from vpp.lifting_surfaces import lifting_forces
from vpp.state import SailingState

_CLOSE_HAULED, _OFF_THE_WIND = 50.0, 80.0  # deg
_LEEWAY = np.radians(4.0)
# Sysser 1 at a waterline of 10 m, with the series' keel and rudder (Keuning & Sonnenberg 1998).
_SCALE = 10.0 / 1.6


def _numbers(path: Path, **where: str) -> dict[str, FloatArray]:
    rows = [row for row in read_rows(path) if where.items() <= row.items()]
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0] if name not in where}


def beside_the_logs(shared: Path = SHARED, rating_residuary: bool = True) -> dict[str, FloatArray]:
    """Return the Dehler's cells of wind and angle, with `ours` and `rated`: our speed there and ORC's, in knots."""
    folder = shared / "reference/sailing-logs"
    (row,) = (each for each in read_rows(folder / "boats.csv") if each["boat"] == "dehler33")
    cells, rated = (
        _numbers(folder / name, boat="dehler33") for name in ("binned_speeds.csv", "rated_speeds.csv")
    )
    wind = {"speeds": rated["tws_kn"].tolist(), "angles": np.arange(32.0, 181.0, 4.0).tolist()}
    case = Case.parse(tables_of(row) | {"wind": wind, "sailing": {"rating_residuary": rating_residuary}})
    ours = polar(case)
    table = PolarTable.from_dataset(ours)
    points = zip(cells["tws_kn"], cells["twa_deg"], strict=True)
    return cells | {
        "ours": np.array([table.speeds([twa], [tws]).item() for tws, twa in points]),
        "our_vmg": np.interp(cells["tws_kn"], rated["tws_kn"], ours.beat_vmg.values),
        "rated_vmg": np.interp(cells["tws_kn"], rated["tws_kn"], rated["beat_vmg_kn"]),
    }


def above_the_logs(cells: dict[str, FloatArray]) -> dict[str, float]:
    """Return by how many per cent predictions lie above her logged speeds, weighted by minutes."""
    twa, median = cells["twa_deg"], cells["speed_median_kn"]
    beating, free, vmg = twa < _CLOSE_HAULED, twa > _OFF_THE_WIND, median * np.cos(np.radians(twa))
    ratios = {
        "off the wind, over her median": (cells["ours"] / median, free),
        "off the wind, over her best tenth": (cells["ours"] / cells["speed_p90_kn"], free),
        "beat VMG, over her median": (cells["our_vmg"] / vmg, beating),
        "ORC's beat VMG, over her median": (cells["rated_vmg"] / vmg, beating),
    }
    return {
        name: 100.0 * float(np.average(ratio[where], weights=cells["minutes"][where]) - 1.0)
        for name, (ratio, where) in ratios.items()
    }


def _yacht(tables: dict[str, dict[str, float | str]]) -> Yacht:
    return build_yacht(prepare(Case.parse(tables), Notes()), Notes(), sailing=True)


def _towed(yacht: Yacht, leeway: FloatArray, without: str = "") -> tuple[FloatArray, FloatArray]:
    """Return side force and the drag due to it over the dynamic pressure, m2, upright."""
    one = np.ones_like(leeway)
    state = SailingState(one, one, one.astype(np.intp), one, 0.0 * one, leeway, one, one, 0.0 * one)
    forces = [force(state) for name, force in lifting_forces(yacht, CALIBRATED).items() if name != without]
    side, drag = np.sum([[-each.side, each.drag] for each in forces], axis=0) / (0.5 * yacht.water.density)
    return side, drag


def beside_sysser_1(shared: Path = SHARED) -> FloatArray:
    """Return rows of leeway in degrees, and our side force and drag due to leeway over the tank's."""
    runs = _numbers(shared / "reference/tank-leeway/sysser01_yawed.csv")

    def foil(x: float, root: float, tip: float, span: float) -> dict[str, float | str]:
        sizes = {"x": x, "root_chord": root, "tip_chord": tip, "span": span}
        return {name: _SCALE * size for name, size in sizes.items()}

    model = canoe_bodies(shared)[1]
    lengths = {name: _SCALE * getattr(model, name) for name in ("lwl", "bwl", "draft")}
    yacht = _yacht(
        {
            "hull": {"series": "fin-keel", "volume": _SCALE**3 * model.volume, "cp": model.cp, **lengths},
            "keel": foil(1.083, 0.414, 0.262, 0.219) | {"sweep": 45.0, "thickness": 0.15},
            "rudder": foil(0.124, 0.124, 0.096, 0.266),
        }
    )
    yawed, pressure = runs["leeway_deg"] > 1.0, 0.5 * 1000.0 * runs["v_ms"] ** 2
    upright = np.flatnonzero(~yawed)[np.cumsum(~yawed) - 1]
    side = (runs["side_fore_n"] + runs["side_aft_n"]) / pressure
    drag = runs["rt_n"] / pressure - (runs["rt_n"] / pressure)[upright]
    ours = np.array(_towed(yacht, np.radians(runs["leeway_deg"][yawed]))) / _SCALE**2
    return np.column_stack([runs["leeway_deg"][yawed], ours[0] / side[yawed], ours[1] / drag[yawed]])


def beside_masuyama(shared: Path = SHARED) -> dict[str, tuple[float, float]]:
    """Return the side force of each yacht's guessed keel at 4 degrees over the tank's: without her rudder, and with."""
    ratios = {}
    for row in read_rows(shared / "reference/tank-leeway/masuyama_derivatives.csv"):
        own = {name: float(value) for name, value in row.items() if name != "boat"}
        certificate = {"loa": own["loa_m"], "draft": own["draft_m"], "sailing_displacement": own["mass_kg"]}
        certificate |= {"sailing_length": own["lwl_m"], "beam": own["bwl_m"] / 0.81}
        yacht, v = _yacht({"certificate": dict(certificate)}), np.sin(_LEEWAY)
        tank = -(own["y_v"] * v + own["y_vvv"] * v**3) * own["lwl_m"] * own["draft_m"]
        bare, whole = (
            float(_towed(yacht, np.array([_LEEWAY]), name)[0][0] / tank) for name in ("rudder_lift", "")
        )
        ratios[row["boat"]] = bare, whole
    return ratios


def main() -> None:
    from meltemi.base.style import BLUE, GREY, INK, new_figure

    bare, cells = (beside_the_logs(rating_residuary=each) for each in (False, True))
    print("Dehler: per cent above her logs, with the rating's residuary and without")
    for name, value in above_the_logs(cells).items():
        print(
            f"  {name}: {value:+.2f}", "" if name.startswith("ORC") else f"{above_the_logs(bare)[name]:+.2f}"
        )
    print("Sysser: leeway, and our side force and drag due to leeway over the tank's")
    for run, (leeway, side, drag) in enumerate(beside_sysser_1(), 1):
        print(f"  run {run}: {leeway:.2f} deg, {side:.3f}, {drag:.3f}")
    print("Masuyama: side force over the tank's, without the rudder and with it")
    for name, (without, whole) in beside_masuyama().items():
        print(f"  {name}: {without:.3f}, {whole:.3f}")

    figure = new_figure(9.0, 3.0)
    for axes, wind in zip(figure.subplots(1, 4, sharey=True), (6.0, 8.0, 10.0, 14.0), strict=True):
        near = {name: values[np.abs(cells["tws_kn"] - wind) < 1.0] for name, values in cells.items()}
        axes.vlines(
            near["twa_deg"], near["speed_p10_kn"], near["speed_p90_kn"], color=GREY, label="80 % of minutes"
        )
        axes.plot(near["twa_deg"], near["speed_median_kn"], ".", color=INK, label="Her median")
        axes.plot(
            near["twa_deg"], near["ours"], "_", color=BLUE, markersize=9, markeredgewidth=2, label="Meltemi"
        )
        axes.set(
            title=f"In {wind:g} kn", xlabel="True wind angle, deg", xlim=(25, 180), xticks=range(30, 181, 30)
        )
    figure.axes[0].set(ylabel="Boat speed, kn")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(PICTURES / "polars_dehler.png", dpi=90)
