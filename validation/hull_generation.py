"""Generated, transformed and lofted hulls against the theses, the YD-41 and the Delft series."""

import csv
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from hullgen.appendages import Foil
from hullgen.errors import DesignError
from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.keel import Keel
from hullgen.lofting import loft
from hullgen.misprints import suspect_offsets
from hullgen.series.bodrum import bodrum_hull, kinaci_offsets
from hullgen.series.chine import chine_hull
from hullgen.series.fin_keel import fin_keel_hull
from hullgen.series.turkish import FRAMES, LEVELS, turan_offsets, turkish_hull
from hullgen.series.wigley import wigley_hull
from hullgen.stability import gz_curve
from hullgen.transform.scaling import constant_volume_factors, scale
from hullgen.transform.sliding import lackenby
from meltemi.base.source import Source
from meltemi.formats.hulls import read_hull
from meltemi.formats.options.hull_file import HullFile
from validation import PICTURES, SHARED
from validation.reference_ships import GULET_WATERLINE, SYSSER_WATERLINE

_GULET_HEIGHTS = [2.25, 2.75, 3.25, 3.75, 4.25]


def _rows(shared: Path, name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((shared / "reference" / name).read_text("utf-8").splitlines()))


def as_drawn(path: Path, **keys: object) -> Hull:
    """Read a hull file without lofting it."""
    return read_hull(Source(path.name, path.read_bytes()), HullFile.model_validate({"loft": False, **keys}))


def parents(shared: Path) -> dict[str, Hull]:
    return {
        "gulet": replace(as_drawn(shared / "reference/gulet/parent_sections.csv"), waterline=GULET_WATERLINE),
        "sysser": replace(
            as_drawn(shared / "reference/hulls/sysser01_sections.csv"), waterline=SYSSER_WATERLINE
        ),
    }


def gulet_table(shared: Path) -> Hull:
    path = shared / "reference/gulet/parent_offsets.csv"
    return as_drawn(path, waterline_heights=_GULET_HEIGHTS, buttock_offsets=[1.3, 2.6], keel_width=0.33)


def lofted_gulet(shared: Path) -> dict[str, float]:
    """The 13 stations against the thesis's DELFTship report."""
    report = {row["quantity"]: float(row["delftship"]) for row in _rows(shared, "gulet/parent_check.csv")}
    table = gulet_table(shared)
    ruled, lofted = (hydrostatics(hull, GULET_WATERLINE) for hull in (table, loft(table)))
    return {
        "ruled volume, %": 100.0 * (ruled.volume / report["volume_m3"] - 1.0),
        "volume, %": 100.0 * (lofted.volume / report["volume_m3"] - 1.0),
        "lcb, m": lofted.lcb - report["lcb_m"],
    }


def lofted_sysser(shared: Path) -> dict[str, float]:
    """Sysser 1 thinned to 11 stations of 9 points, against all 90 of 33."""
    whole = parents(shared)["sysser"]
    thin = Hull(tuple(Section(s.x, s.y[::4], s.z[::4]) for s in (*whole.sections[:-1:9], whole.sections[-1])))
    true, ruled, lofted = (hydrostatics(hull, SYSSER_WATERLINE).volume for hull in (whole, thin, loft(thin)))
    return {"ruled volume, %": 100.0 * (ruled / true - 1.0), "volume, %": 100.0 * (lofted / true - 1.0)}


def with_breadth(hull: Hull, station: int, height: float, change: float) -> Hull | None:
    """Return the hull with one half-breadth mistyped, or None if she has no such offset."""
    section = hull.sections[station]
    y = section.y + change * ((section.z == height) & (section.y > 0.0))
    if (y == section.y).all() or y.min() < 0.0:
        return None
    return Hull((*hull.sections[:station], replace(section, y=y), *hull.sections[station + 1 :]))


def misprints_found(shared: Path, error: float) -> dict[str, int]:
    """Put an error into each waterline offset of the gulet in turn."""
    table, counts = gulet_table(shared), {"tried": 0, "found": 0, "wrongly named": 0}
    for station, x in enumerate(table.x):
        for height in _GULET_HEIGHTS:
            if hull := with_breadth(table, station, height, error):
                right = [(suspect.x, suspect.z) == (x, height) for suspect in suspect_offsets(hull)]
                counts["tried"] += 1
                counts["found"] += any(right)
                counts["wrongly named"] += right.count(False)
    return counts


def kinaci_example(shared: Path) -> dict[str, float]:
    """Table 5.1: the greatest difference of the cubics, and of the finished hull at stations 1 to 9, m."""
    rows = _rows(shared, "gulet/kinaci_example.csv")
    printed = np.array([[float(cell) for cell in row.values()] for row in rows])
    hull, heights = bodrum_hull(18.0, beam=4.2, depth=1.9, body_cp=0.76), (np.arange(5) - 2.0) * 1.9 / 4.0
    sections = [hull.section_at(1.8 * station) for station in printed[2:11, 0]]
    drawn = np.array([np.interp(heights, section.z, section.y) for section in sections])
    return {
        "cubics": float(np.abs(kinaci_offsets(4.2, 0.76) - printed[:, 1:]).max()),
        "hull": float(np.abs(drawn - printed[2:11, 1:].clip(0.33 / 26.25 * 9.0)).max()),
    }


def kinaci_example_in_mm(shared: Path) -> dict[str, float]:
    return {name: 1000.0 * metres for name, metres in kinaci_example(shared).items()}


def kinaci_series(shared: Path) -> dict[str, float]:
    """The greatest differences from an independent construction of the series, over body Cp 0.70 to 0.80."""
    misses = []
    for row in _rows(shared, "gulet/kinaci_series_check.csv"):
        afloat = hydrostatics(bodrum_hull(26.25, body_cp=float(row["body_cp"])), 0.0)
        volume, lcb = afloat.volume / float(row["volume_m3"]), afloat.lcb / 26.25 - float(row["lcb_over_lwl"])
        misses.append([afloat.cp - float(row["cp_at_dwl"]), 100.0 * (volume - 1.0), 100.0 * lcb])
    return dict(zip(("cp", "volume, %", "lcb, % of lwl"), np.abs(misses).max(axis=0).tolist(), strict=True))


def turan_example(shared: Path) -> dict[str, float]:
    """Frame 15 at Cp 0.641 and LWL 26.25 m: the greatest differences, m. The example lacks level -1."""
    printed = np.array(
        [[row["y_m"], row["z_m"]] for row in _rows(shared, "gulet/turan_example.csv")[1:]], dtype=float
    )
    breadths, _, spacing = turan_offsets(0.641)
    levels = np.array([-4.0, -3.0, -2.0, 0.0, 1.0, 2.0, 3.0])
    y, z = 26.25 * breadths[FRAMES.size - 15, np.isin(LEVELS, levels)], 26.25 * spacing * levels
    section = turkish_hull(26.25, cp=0.641).section_at(26.25 * FRAMES[-15])
    drawn = np.column_stack(section.points_at(np.linspace(0.0, 1.0, 2000)))
    return {
        "y": float(np.abs(y - printed[:, 0]).max()),
        "z": float(np.abs(z - printed[:, 1]).max()),
        "faired hull": float(np.linalg.norm(drawn[:, None] - printed, axis=-1).min(axis=0).max()),
    }


def _ozum_parent() -> Hull:
    return chine_hull(52.0, bwl=8.0, draft=2.5, volume=393.66, cp=0.65, lcb=22.29)


def ozum_dimensions(shared: Path) -> dict[str, float]:
    """Ek 1: the greatest differences of the measured hulls."""
    parent, misses = _ozum_parent(), []
    for row in _rows(shared, "gulet/ozum_dimensions.csv"):
        factors = constant_volume_factors(float(row["d_lwl"]), float(row["d_b_over_t"]))
        afloat = hydrostatics(scale(parent, *factors), 0.0)
        printed = [float(row[key]) for key in ("lwl_m", "bwl_m", "draft_m")]
        size = np.abs(np.subtract([afloat.lwl, afloat.bwl, afloat.draft], printed)).max()
        misses.append([size, 100.0 * abs(afloat.volume / 393.66 - 1.0)])
    size, volume = np.max(misses, axis=0)
    return {"hulls": len(misses), "dimensions, m": size, "volume, %": volume}


def ozum_form(shared: Path) -> dict[str, float]:
    """Ek 2: Lackenby's method to his printed Cp and LCB."""
    parent, misses = _ozum_parent(), []
    for row in _rows(shared, "gulet/ozum_form.csv"):
        cp, lcb = float(row["cp"]), float(row["lcb_m"])
        with suppress(DesignError):  # our parent's transom is too small for his fullest stern
            afloat = hydrostatics(lackenby(parent, cp, lcb, move_middle=True), 0.0)
            misses.append([afloat.cp - cp, afloat.lcb - lcb])
    cp, lcb = np.abs(misses).max(axis=0)
    return {"hulls": len(misses), "cp": cp, "lcb, m": lcb}


def _yd41_hull() -> Hull:
    return fin_keel_hull(
        11.9, bwl=3.18, draft=0.4, volume=6.05, cp=0.56, lcb=11.9 * 0.458, waterplane_area=26.75,
        lcf=11.9 * 0.427, loa=12.5, beam=4.2, freeboard=1.3,
    )  # fmt: skip


def yd41(shared: Path) -> dict[str, float]:
    """Her wetted area, and her GZ at 10-40 degrees. Her G is not published with it, so its height is fitted."""
    book = {
        (row["quantity"], row["condition"]): float(row["value"])
        for row in _rows(shared, "yd41/particulars.csv")
    }
    hull, degrees = _yd41_hull(), np.array([10, 20, 30, 40])
    keel, afloat = Keel(Foil(6.5, -0.4, 1.9, 1.0, 0.78)), hydrostatics(hull, 0.0)
    sine = np.sin(np.radians(degrees))
    arms = gz_curve(
        hull, hydrostatics(hull, 0.0, [keel]).volume, (afloat.lcb, 0.0, 0.0), np.radians(degrees), [keel]
    ).gz
    published = np.array([book[f"gz_{angle}deg", ""] for angle in degrees])
    vcg = (arms - published) @ sine / (sine @ sine)
    return {
        "wetted area, %": 100.0 * (afloat.wetted_area / book["canoe_wetted_area", "half"] - 1.0),
        "fitted vcg, m": vcg,
        "gz, %": 100.0 * np.abs((arms - vcg * sine) / published - 1.0).max(),
    }


def delft_wetted_areas(shared: Path) -> dict[str, float]:
    """Generate each Delft model from her particulars. Her wetted area is not among them, and so is a test."""
    errors = []
    for text in _rows(shared, "delft-tank/hydrostatics.csv"):
        row = {key: float(value) for key, value in text.items()}
        lwl = row["lwl_m"]
        hull = fin_keel_hull(
            lwl, bwl=row["bwl_m"], draft=row["tc_m"], volume=row["vol_m3"], cp=row["cp"], lcb=lwl / 2.0 + row["lcb_m"],
            waterplane_area=row["aw_m2"], lcf=lwl / 2.0 + row["lcf_m"], loa=1.22 * lwl, freeboard=0.115 * lwl,
        )  # fmt: skip
        errors.append(100.0 * (hydrostatics(hull, 0.0).wetted_area / row["sc_m2"] - 1.0))
    return {"hulls": len(errors), "mean, %": float(np.mean(errors)), "worst, %": float(np.abs(errors).max())}


def sysser_stability(shared: Path) -> dict[str, float]:
    """The GZ of a hull generated from Sysser 1's particulars, against that of her real lines."""
    real = parents(shared)["sysser"]
    afloat, heels = hydrostatics(real, SYSSER_WATERLINE), np.radians([10.0, 20.0, 30.0, 40.0])
    aft = afloat.waterline_aft
    made = fin_keel_hull(
        afloat.lwl, bwl=afloat.bwl, draft=afloat.draft, volume=afloat.volume, cp=afloat.cp, lcb=afloat.lcb - aft,
        waterplane_area=afloat.waterplane_area, lcf=afloat.lcf - aft, loa=real.loa, beam=real.beam,
        freeboard=float(real.sheer.mean()) - SYSSER_WATERLINE,
    )  # fmt: skip
    true = gz_curve(real, afloat.volume, (afloat.lcb, 0.0, SYSSER_WATERLINE), heels).gz
    ours = gz_curve(made, afloat.volume, (afloat.lcb - aft, 0.0, 0.0), heels).gz
    return {"gz, %": 100.0 * float(np.abs(ours / true - 1.0).max())}


def _draw_series() -> None:
    from meltemi.base import style

    hulls = {
        "fin-keel: the YD-41": _yd41_hull(),
        "fin-keel: long overhangs": fin_keel_hull(7.3, loa=9.8, beam=2.9, bwl=2.55, volume=4.0, cp=0.54),
        "bodrum": bodrum_hull(26.25, cp=0.6),
        "turkish": turkish_hull(24.0, cp=0.64),
        "chine: Özüm's parent": _ozum_parent(),
        "wigley": wigley_hull(3.0),
    }
    figure = style.new_figure(9.0, 9.0)
    for (name, hull), (body, side) in zip(
        hulls.items(), figure.subplots(6, 2, width_ratios=[1, 3]), strict=True
    ):
        for at in np.linspace(hull.x[0], hull.x[-1], 21):
            section = hull.section_at(at)
            body.plot(np.copysign(section.y, at - hull.x.mean()), section.z, color=style.INK, linewidth=0.5)
        x, y, z = np.moveaxis(hull.grid, -1, 0)
        side.contour(x, z, y, np.arange(1, 6) * hull.beam / 12.0, colors=style.BLUE, linewidths=0.5)
        side.fill(
            np.r_[hull.x, hull.x[::-1]],
            np.r_[hull.profile, hull.sheer[::-1]],
            fill=False,
            linewidth=0.8,
            clip_on=False,
        )
        side.set_title(name)
        for axes in (body, side):
            axes.axhline(0.0, color=style.RED, linewidth=0.5)
            axes.set_aspect("equal")
            axes.use_sticky_edges = False
            axes.set_axis_off()
    (PICTURES / "hull_generation.png").write_bytes(style.figure_bytes(figure, dpi=90))


def _show(title: str, *comparisons: Callable[[Path], dict[str, float]]) -> None:
    print(f"{title}:")
    for comparison in comparisons:
        for name, value in comparison(SHARED).items():
            print(f"  {comparison.__name__}, {name}: {value if isinstance(value, int) else f'{value:.7f}'}")


def main() -> None:
    _show("Series", kinaci_example_in_mm, kinaci_series, turan_example, ozum_dimensions, ozum_form)
    _show("Real hulls", yd41, delft_wetted_areas, sysser_stability)
    _show("Lofting", lofted_gulet, lofted_sysser)
    print("Misprints:")
    for error in (0.1, -0.2, 0.3, -0.5, 1.0):
        print(
            "  {:+} m: {found} found of {tried}; {wrongly named} wrongly named".format(
                error, **misprints_found(SHARED, error)
            )
        )
    ends = (
        f"{each} gives {hydrostatics(bodrum_hull(26.25, body_cp=each), 0.0).cp:.3f}" for each in (0.73, 0.79)
    )
    print("Body Cp:", " and ".join(ends))
    _draw_series()
