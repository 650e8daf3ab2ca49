"""Hydrostatics and GZ of real hulls against published and independently computed values."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import meltemi
from meltemi.base.source import Source
from meltemi.base.style import figure_bytes, new_figure
from validation import CASES, PICTURES, SHARED
from validation.reference_ships import GULET_WATERLINE, SYSSER_WATERLINE

_DELFTSHIP_BASE = 0.01  # m: the z from which that report measures its drafts


def _case(path: Path, tables: dict) -> meltemi.Case:
    tables["hull"] = {"file": path.name, **tables.get("hull", {})}
    return meltemi.Case.parse(tables, lambda name: Source.read(path, name))


def sysser_afloat(shared: Path) -> dict[str, tuple[float, float]]:
    """Return our value and the published one for each quantity."""
    folder = shared / "reference" / "hulls"
    ours = meltemi.hull(_case(folder / "sysser01_sections.csv", {"hull": {"waterline": SYSSER_WATERLINE}}))
    theirs = pd.read_csv(folder / "sysser_published.csv").iloc[0]
    return {
        name: (float(ours[name]), theirs[name])
        for name in ("volume", "waterplane_area", "wetted_area", "lwl")
    }


def sysser_arms(shared: Path) -> tuple[xr.Dataset, pd.DataFrame]:
    folder = shared / "reference" / "hulls"
    mass = {"displacement": 1025.0 * 0.0376136, "lcg": 0.7633, "vcg": SYSSER_WATERLINE}
    ours = meltemi.stability(_case(folder / "sysser01_sections.csv", {"mass": mass}))
    theirs = pd.read_csv(folder / "sysser01_gz_computed.csv")
    return ours.sel(heel=theirs.heel_deg.to_numpy()), theirs


def gulet_afloat(shared: Path, *, from_table: bool) -> dict[str, tuple[float, float]]:
    """Compare the bare hull at her design waterline with the DELFTship report."""
    folder = shared / "reference" / "gulet"
    if from_table:
        bare = dict.fromkeys(("mass", "rudder", "rig"))
        case = meltemi.load_case(CASES / "gulet.toml", bare)
    else:
        case = _case(folder / "parent_sections.csv", {"hull": {"waterline": GULET_WATERLINE}})
    ours, theirs = meltemi.hull(case), pd.read_csv(folder / "parent_check.csv", index_col=0).delftship
    names = {
        "volume": "volume_m3",
        "lcb": "lcb_m",
        "lcf": "lcf_m",
        "vcb": "kb_m",
        "wetted_area": "wetted_area_m2",
    }
    names |= {"bwl": "bwl_m", "waterplane_area": "waterplane_area_m2"}
    names |= {"longitudinal_inertia": "il_m4", "transverse_inertia": "it_m4"}
    return {name: (float(ours[name]), theirs[column]) for name, column in names.items()}


def gulet_volume_by_draft(shared: Path) -> np.ndarray:
    """Return our volume over the DELFTship report's at each of its drafts."""
    folder = shared / "reference" / "gulet"
    theirs = pd.read_csv(folder / "delftship_by_draft.csv").query("hull == 'parent' and draft_m > 0")
    tables = {
        "hull": {"waterline": GULET_WATERLINE},
        "hydrostatics": {"waterlines": list(theirs.draft_m + _DELFTSHIP_BASE)},
    }
    return (
        meltemi.hull(_case(folder / "parent_sections.csv", tables)).table_volume.values
        / theirs.volume_m3.to_numpy()
    )


def _difference(name: str, ours: float, theirs: float) -> str:
    return f"{ours - theirs:+.4f} m" if name in ("lcb", "lcf", "vcb") else f"{ours / theirs - 1:+.3%}"


def main() -> None:
    afloat, (ours, theirs) = sysser_afloat(SHARED), sysser_arms(SHARED)
    print("Sysser: differences")
    for name in ("volume", "waterplane_area", "wetted_area"):
        print(f"  {name}: {_difference(name, *afloat[name])}")
    print(f"  GZ, worst: {1000 * np.abs(ours.gz.values - theirs.gz_m).max():.3f} mm")
    print(f"  trim, worst: {np.abs(ours.trim.values - theirs.trim_deg).max():.4f} deg")
    gulets = [gulet_afloat(SHARED, from_table=each) for each in (False, True)]
    print("Gulet: differences from 41 sections, and from 13 stations")
    for name in gulets[0]:
        print(f"  {name}:", ", ".join(_difference(name, *each[name]) for each in gulets))
    print(f"  volume, at the worst draft: {np.abs(gulet_volume_by_draft(SHARED) - 1).max():.2%}")
    print(f"STIX: {float(meltemi.stability(meltemi.load_case(CASES / 'yd41.toml')).stix):.2f} for the YD-41")
    figure = new_figure(7.0, 3.2)
    axes = figure.subplots()
    axes.plot(ours.heel, 1000 * ours.gz, label="Meltemi, from sections")
    axes.plot(theirs.heel_deg, 1000 * theirs.gz_m, "o", markersize=3.5, label="Clipped triangles of the mesh")
    axes.set(xlabel="Heel (deg)", ylabel="GZ (mm)", title="Sysser 1 at model scale, free to trim")
    axes.legend()
    (PICTURES / "hydrostatics.png").write_bytes(figure_bytes(figure, dpi=100))
