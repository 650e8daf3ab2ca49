"""The seas of a case."""

from dataclasses import dataclass

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import repeated, suggestion
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.sea import SeaTable
from meltemi.model.sea_file import CALM, read_sea, spreading_of
from seakeeping import spectra
from seakeeping.sea import STEEPEST_SEA, Sea, WaveSystem


@dataclass(frozen=True, eq=False)
class NamedSea:
    name: str
    sea: Sea
    off_wind: float  # rad: how far clockwise of the wind's direction the main waves come from
    place: str = ""  # where and when, for a sea from a file


def find_sea(case: Case, name: str) -> SeaTable:
    """Return the sea that `wind.sea` names."""
    tables = {table.name: table for table in sea_tables(case)}
    if name not in tables:
        raise InputError(f"There is no [[sea]] called '{name}'. {suggestion(name, tables)}", "wind.sea")
    return tables[name]


def sea_tables(case: Case) -> list[SeaTable]:
    """Return the case's seas, of which there must be some, each with a name of its own."""
    if not case.sea:
        raise InputError(
            'The case has no sea. Add a table [[sea]] with name = "chop", hs = 1.0, tp = 4.5.', "sea"
        )
    if name := repeated(table.name for table in case.sea):
        raise InputError(f"Two seas are called '{name}'; give each its own `name`.", "sea")
    return case.sea


def build_sea(case: Case, table: SeaTable, notes: Notes, wind_speed: float | None = None) -> NamedSea:
    """Return a sea. `wind_speed`, in m/s, raises one that grows with the wind that she sails in."""
    prefix = f"sea.{table.name}"
    off_wind = np.radians(table.direction or 0.0)
    place = ""
    if table.file is None:
        hs, tp, gamma = _parameters(table, notes, prefix, wind_speed)
        systems = [WaveSystem.standard(hs, tp, gamma, spreading_of(table, notes))]
    else:
        filed = read_sea(case, table, notes)
        systems, place = filed.systems, filed.place
        if table.wind_direction is not None:
            if filed.coming_from is None:
                raise InputError(
                    f"{table.file} has no directions; use `direction`.", f"{prefix}.wind_direction"
                )
            off_wind = np.radians(filed.coming_from - table.wind_direction)
        elif table.direction is None and filed.coming_from is not None and filed.wind_from is not None:
            notes.estimate(f"{prefix}.wind_direction", filed.wind_from, f"from {table.file}")
            off_wind = np.radians(filed.coming_from - filed.wind_from)
    if swell := table.swell:
        system = WaveSystem.standard(swell.hs, swell.tp, swell.gamma, swell.spreading)
        systems.append(system.turned(off_wind - np.radians(swell.direction)))
    sea = Sea(tuple(systems))
    if sea.steepness > STEEPEST_SEA:
        notes.warn(
            f"The sea '{table.name}' is too steep for linear theory: its height is 1/{1.0 / sea.steepness:.3g} of "
            f"its wave length, and beyond 1/{1.0 / STEEPEST_SEA:.0f} many waves break."
        )
    return NamedSea(table.name, sea, float(np.angle(np.exp(1j * off_wind))), place)


def _parameters(
    table: SeaTable, notes: Notes, prefix: str, wind_speed: float | None
) -> tuple[float, float, float]:
    """Return Hs in m, Tp in s and the peakedness."""
    if table.is_wind_driven:
        wind = wind_speed if table.wind_speed is None else KNOT * table.wind_speed
        if wind is None:
            raise InputError(
                f"The sea '{table.name}' grows with the wind: give its `wind_speed`, or sail with seastate.tws.",
                f"{prefix}.wind_speed",
            )
        hs, tp, gamma = spectra.wind_sea(wind, np.inf if table.fetch is None else 1000.0 * table.fetch)
        return hs, tp, table.gamma or (gamma if table.spectrum in (None, "jonswap") else 1.0)
    gamma = table.gamma or 1.0
    if table.spectrum == "jonswap":
        gamma = notes.given_or(table.gamma, f"{prefix}.gamma", spectra.JONSWAP_PEAKEDNESS, "the JONSWAP mean")
    elif table.spectrum is None and table.gamma is None:
        notes.estimate(
            f"{prefix}.spectrum", "bretschneider", "the ITTC's standard for a given height and period"
        )
    state_hs, state_tp = spectra.SEA_STATES[table.state] if table.state else (0.0, None)
    hs = max(
        notes.given_or(table.hs, f"{prefix}.hs", state_hs, f"the middle of sea state {table.state}"), CALM
    )
    mean, zero_crossing = spectra.period_ratios(gamma)
    for period, ratio in ((table.tp, 1.0), (table.tz, zero_crossing), (table.t1, mean)):
        if period is not None:
            return hs, period / ratio, gamma
    if state_tp is None or table.spectrum == "pierson-moskowitz":
        developed = spectra.fully_developed_period(max(hs, 0.01))
        reason = "that of a fully developed sea of this height"
        return hs, notes.estimate(f"{prefix}.tp", developed, reason), gamma
    reason = "the likeliest in the open North Atlantic; enclosed seas are shorter and harder on a yacht"
    return hs, notes.estimate(f"{prefix}.tp", state_tp, reason), gamma
