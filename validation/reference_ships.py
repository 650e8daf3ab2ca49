"""The hulls of `reference/seakeeping` and `reference/hulls` afloat, and their motions as those tables give them."""

from functools import cache

import numpy as np

from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from hullgen.mass import MassProperties
from hullgen.water import GRAVITY, Water
from hullgen.yacht import Yacht
from seakeeping.equations import motion_equations
from seakeeping.strip_model import strip_model
from validation import SHARED

SYSSER_SCALE = 6.25  # to a waterline of 10 m
SYSSER_WATERLINE = 0.12704  # m, at model scale
GULET_WATERLINE = 3.25  # m, of Kınacı's parent


@cache
def table(name: str, folder: str = "seakeeping") -> np.ndarray:
    path = SHARED / "reference" / folder / f"{name}.csv"
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")


def _hull(offsets: np.ndarray, scale: float = 1.0) -> Hull:
    stations = [offsets[offsets["x"] == x] for x in np.unique(offsets["x"])]
    return Hull(
        tuple(Section(scale * each["x"][0], scale * each["y"], scale * each["z"]) for each in stations)
    )


def _folder(name: str) -> str:
    return "yacht-motions" if name == "yd41" else "seakeeping"


def particulars(name: str) -> np.void:
    rows = np.atleast_1d(table("mass", _folder(name)))
    return rows[rows["hull"] == name][0]


@cache
def ship(name: str) -> Yacht:
    """Return a hull of mass.csv, level at her stated draft, with the mass that the offsets displace there."""
    row, hull = particulars(name), _hull(table(f"{name}_offsets", _folder(name)))
    base = hull.profile.min() if name == "yd41" else 0.0  # her offsets count from the waterline
    level = hydrostatics(hull, base + row["T"])
    gyradii = np.nan_to_num([row["kxx"], row["kyy"], row["kzz"]], nan=0.35 * row["B"])
    mass = MassProperties(row["rho"] * level.volume, (level.lcb, 0.0, base + row["KG"]), tuple(gyradii))
    return Yacht(hull, mass, Water(float(row["rho"])))


@cache
def sysser() -> Yacht:
    """Return the canoe body of Sysser 1 with G on the waterline. The gyradii are our choice."""
    hull = _hull(table("sysser01_sections", "hulls"), SYSSER_SCALE)
    waterline = SYSSER_SCALE * SYSSER_WATERLINE
    level = hydrostatics(hull, waterline)
    return Yacht(
        hull, MassProperties(Water.density * level.volume, (level.lcb, 0.0, waterline), (1.3, 2.5, 2.5))
    )


@cache
def _model(name: str, method: str, form: str):
    return strip_model(ship(name), method=method, added_resistance=form)


def responses(
    name: str,
    froude: float,
    heading: float,
    ratios: np.ndarray,
    method: str = "frank",
    form: str = "corrected",
):
    """Return complex motions (rotations per wave slope) and sigma_aw, inviscid and without transom terms."""
    row = particulars(name)
    wavenumber = 2.0 * np.pi / (ratios * row["L"])
    result = motion_equations(
        _model(name, method, form),
        froude * np.sqrt(GRAVITY * row["L"]),
        np.radians(heading),
        np.sqrt(GRAVITY * wavenumber),
        transom_terms=False,
        viscous_damping=False,
    ).solve()
    sigma = result.added_resistance / (row["rho"] * GRAVITY * row["B"] ** 2 / row["L"])
    return per_wave_slope(result.motions, wavenumber), sigma


def per_wave_slope(motions: np.ndarray, wavenumber: np.ndarray) -> np.ndarray:
    return motions / wavenumber[:, None] ** np.array([0, 0, 0, 1, 1, 1])


def rms(difference: np.ndarray) -> float:
    return float(np.sqrt(np.nanmean(np.abs(difference) ** 2)))
