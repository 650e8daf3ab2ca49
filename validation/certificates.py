"""The fleets of ORC certificates in `../shared/reference`, each boat as the case that her owner would type."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from hullgen.arrays import FloatArray, IntArray
from hullgen.water import Water
from meltemi.case.root import Case
from meltemi.formats.polar_table import ORC_ANGLES
from validation import SHARED

WINDS = (4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0)
SCORED = slice(1, -1)  # 6 to 20 kn
ANGLES = ORC_ANGLES
TARGETS = ("beat_vmg", "run_vmg", "beat_angle", "run_angle")
# A boat's figures are an array of (wind, column): her speed at each angle, then her targets.
SPEEDS = slice(0, len(ANGLES))
BEAT_VMG, RUN_VMG, BEAT_ANGLE, RUN_ANGLE = range(len(ANGLES), len(ANGLES) + 4)
FLEETS = (
    "orc",
    *(f"orc-special/{name}" for name in ("keel-pairs", "long-keel", "light-fast", "two-masted")),
    *(
        f"orc-printed/{name}"
        for name in ("spinnaker", "white-sails", "flying-headsail", "two-masted", "gaff")
    ),
)

_CERTIFICATE = {
    "loa": "loa_m",
    "sailing_length": "sailing_length_m",
    "beam": "beam_m",
    "draft": "draft_m",
    "displacement": "disp_measurement_kg",
    "sailing_displacement": "disp_sailing_kg",
    "crew": "crew_kg",
    "wetted_area": "wetted_area_m2",
    "main": "main_m2",
    "jib": "jib_m2",
    "spinnaker": "spin_sym_m2",
    "asymmetric": "spin_asym_m2",
    "stability_index": "stability_index",
    "year": "year",
}
_RIG = {
    "main_luff": "P_m",
    "main_foot": "E_m",
    "foretriangle_height": "IG_m",
    "foretriangle_base": "J_m",
    "boom_height": "BAS_m",
    "spinnaker_hoist": "ISP_m",
    "mizzen_area": "mizzen_m2",
}
_WATER_BALLAST = 0.12  # of her mass, in one tank: our assumption, the same for every class
_WHISKER_POLE = 0.9  # of J: ORC counts a longer one as a pole


@dataclass(frozen=True, eq=False)
class Boat:
    fleet: str
    row: dict[str, str]  # of `boats.csv`
    tables: dict[str, Any]
    rated: FloatArray  # NaN at a wind that her certificate does not list

    @property
    def name(self) -> str:
        return self.row["design"]

    @property
    def certificate(self) -> dict[str, float]:
        return dict(self.tables["certificate"])

    @property
    def slenderness(self) -> float:
        volume = self.certificate["sailing_displacement"] / Water.density
        return float(self.certificate["sailing_length"] / volume ** (1 / 3))

    def case(self, winds: Sequence[float] = WINDS) -> Case:
        wind = {"speeds": list(winds), "angles": list(ANGLES)}
        return Case.parse({"name": self.name, "wind": wind} | self.tables)


def read_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def read_fleets(shared: Path = SHARED, fleets: Sequence[str] = FLEETS) -> list[Boat]:
    return [boat for fleet in fleets for boat in read_fleet(shared, fleet)]


def read_fleet(shared: Path = SHARED, fleet: str = "orc") -> list[Boat]:
    folder = shared / "reference" / fleet
    boats = read_rows(folder / "boats.csv")
    rated = {row["id"]: np.full((len(WINDS), RUN_ANGLE + 1), np.nan) for row in boats}
    for row in read_rows(folder / "polars.csv"):
        cell = WINDS.index(float(row["tws_kn"])), ANGLES.index(float(row["twa_deg"]))
        rated[row["id"]][cell] = row["speed_kn"]
    for row in read_rows(folder / "targets.csv"):
        rated[row["id"]][WINDS.index(float(row["tws_kn"])), BEAT_VMG:] = [row[name] for name in TARGETS]
    return [Boat(fleet, row, tables_of(row), rated[row["id"]]) for row in boats]


def tables_of(row: dict[str, str]) -> dict[str, Any]:
    """Return all that a row says of her, as the tables of a case."""
    certificate = {key: float(row[name]) for key, name in _CERTIFICATE.items() if row.get(name)}
    if "P_m" not in row:
        kind = row.get("kind", "").rstrip("?")
        tank = {"water_ballast": _WATER_BALLAST * certificate["displacement"]}
        by_kind = {name: {"rig": {"type": name}} for name in ("ketch", "yawl", "schooner")} | {
            "long-keel": {"keel": {"type": "long"}},
            "canting": {"keel": {"type": "canting"}},
            "water-ballast": {"sailing": tank},
        }
        return {"certificate": certificate} | by_kind.get(kind, {})

    def figure(name: str) -> float:
        return float(row[name] or 0.0)

    rig: dict[str, Any] = {key: figure(name) for key, name in _RIG.items() if figure(name)}
    rig |= {name: row[name] == "1" for name in ("jib_furler", "main_furler")}
    rig["pole"] = figure("SPL_m") > 0.0 or figure("WPL_m") > _WHISKER_POLE * figure("J_m")
    further = {"code_zero": figure("flying_m2"), "mizzen_staysail": figure("mizzen_staysail_m2")}
    rig["sail"] = [{"name": kind, "kind": kind, "area": area} for kind, area in further.items() if area]
    if figure("gaff_main_m2"):
        rig["gaff"], certificate["main"] = True, figure("gaff_main_m2")
    return {"certificate": {"spinnaker": 0.0, "asymmetric": 0.0} | certificate, "rig": rig}


def folds(boats: Sequence[Boat], count: int) -> IntArray:
    """Share the boats out at random, keeping together those of one name, of one pair, or of one length and beam."""
    names = np.array([re.sub(r"\W", "", boat.name.lower()) for boat in boats])
    pairs = np.array([boat.row["id"][:9] for boat in boats])
    loa, beam = (np.log([boat.certificate[name] for boat in boats])[:, None] for name in ("loa", "beam"))
    alike = (np.abs(loa - loa.T) < 0.003) & (np.abs(beam - beam.T) < 0.005)
    designs, design = connected_components(alike | (names[:, None] == names) | (pairs[:, None] == pairs))
    return (np.random.default_rng(0).permutation(designs) % count)[design]
