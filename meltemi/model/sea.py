"""The seas of a case."""

from dataclasses import dataclass, replace

import numpy as np

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import repeated, suggestion
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.case.sea import SeaTable
from meltemi.formats.netcdf import is_netcdf
from meltemi.formats.waves.ndbc import DIRECTION_FILES, read_ndbc
from meltemi.formats.waves.netcdf import read_netcdf_spectrum
from meltemi.formats.waves.record import Record, band_edges, time_text
from seakeeping import spectra
from seakeeping.sea import STEEPEST_SEA, Sea, WaveSystem

_WIND_SEA_SPREADING = 2.0
_CALM = 1e-9  # m; stands for no height, so that the spectrum keeps its shape
_HIGHEST_RECORD = 30.0  # m


@dataclass(frozen=True, eq=False)
class NamedSea:
    name: str
    sea: Sea
    off_wind: float  # rad: how far clockwise of the wind's direction the main waves come from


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
    if table.file is None:
        hs, tp, gamma = _parameters(table, notes, prefix, wind_speed)
        main = WaveSystem.standard(hs, tp, gamma, _spreading(table, notes, prefix))
    else:
        main, coming_from = _measured(case, table, notes, prefix)
        if table.wind_direction is not None:
            if coming_from is None:
                raise InputError(
                    f"{table.file} has no directions; use `direction`.", f"{prefix}.wind_direction"
                )
            off_wind = coming_from - np.radians(table.wind_direction)
    systems = [main]
    if swell := table.swell:
        system = WaveSystem.standard(swell.hs, swell.tp, swell.gamma, swell.spreading)
        systems.append(system.turned(off_wind - np.radians(swell.direction)))
    sea = Sea(tuple(systems))
    if sea.steepness > STEEPEST_SEA:
        notes.warn(
            f"The sea '{table.name}' is too steep for linear theory: its height is 1/{1.0 / sea.steepness:.3g} of "
            f"its wave length, and beyond 1/{1.0 / STEEPEST_SEA:.0f} many waves break."
        )
    return NamedSea(table.name, sea, float(np.angle(np.exp(1j * off_wind))))


def _spreading(table: SeaTable, notes: Notes, prefix: str) -> float | None:
    if table.long_crested:
        return None
    return notes.given_or(table.spreading, f"{prefix}.spreading", _WIND_SEA_SPREADING, "usual for a wind sea")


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
        notes.given_or(table.hs, f"{prefix}.hs", state_hs, f"the middle of sea state {table.state}"), _CALM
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


def read_record(case: Case, table: SeaTable) -> Record:
    """Return the measured spectrum that a sea names."""
    source = case.source(table.file or "")
    files = {kind: case.source(name) for kind in DIRECTION_FILES if (name := getattr(table, kind))}
    try:
        if is_netcdf(source):
            if files:
                raise InputError(f"{source.name} is netCDF; only NDBC text takes direction files.", "alpha1")
            record = read_netcdf_spectrum(source, table.time, table.site)
        else:
            record = read_ndbc(source, table.time, files)
        if not 0.0 < record.hs <= _HIGHEST_RECORD:
            raise InputError(
                f"{source.name} gives a significant height of {record.hs:.3g} m: is it a spectrum in m2/Hz?"
            )
    except InputError as error:
        raise InputError(error.message, f"sea.{table.name}.{error.key or 'file'}") from None
    return record


def _measured(case: Case, table: SeaTable, notes: Notes, prefix: str) -> tuple[WaveSystem, float | None]:
    """Return a file's spectrum about its mean direction, and the compass direction in rad that is."""
    record = read_record(case, table)
    if record.time is not None and record.alternatives > 1 and table.time is None:
        notes.estimate(
            f"{prefix}.time", time_text(record.time), f"the highest of {record.alternatives} records"
        )
    edges = band_edges(record.frequency)
    energy = record.density * np.diff(edges)[:, None]
    coming_from = None
    if record.directions is None:
        system = WaveSystem.spread(2.0 * np.pi * edges, energy[:, 0], _spreading(table, notes, prefix))
    else:
        # The compass runs clockwise and wave headings the other way.
        system = WaveSystem(2.0 * np.pi * edges, -np.radians(record.directions), energy)
        coming_from = -system.mean_direction
        system = system.turned(coming_from)
        if table.long_crested or table.spreading is not None:
            system = WaveSystem.spread(system.edges, energy.sum(axis=1), table.spreading)
    if table.tail:
        system = system.with_tail()
        reason = f"the file ends at {edges[-1]:.2f} Hz; the tail raises Hs from {record.hs:.3f} to {system.hs:.3f} m"
        notes.estimate(f"{prefix}.tail", True, reason)
    if table.hs is not None:
        system = replace(system, energy=system.energy * (max(table.hs, _CALM) / system.hs) ** 2)
    return system, coming_from
