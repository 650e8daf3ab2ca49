"""The seas of a file, as wave systems: a spectrum as it is, and a series by its wind sea and swells."""

from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.case.root import Case
from meltemi.case.sea import SeaTable
from meltemi.formats.waves.ndbc import DIRECTION_FILES
from meltemi.formats.waves.place import Cell
from meltemi.formats.waves.quantities import TOTAL, WIND, WIND_SEA, Quantity
from meltemi.formats.waves.read import read_seas
from meltemi.formats.waves.record import Record, band_edges, choose_record, time_text
from meltemi.formats.waves.series import Series
from seakeeping import spectra
from seakeeping.sea import WaveSystem

CALM = 1e-9  # m; stands for no height, so that the spectrum keeps its shape
SWELL_GAMMA, SWELL_SPREADING = 3.3, 10.0  # as for a [[sea]]'s own swell
_WIND_SEA_SPREADING = 2.0
_HIGHEST_RECORD = 30.0  # m
# Our assumptions.
_PARTS_SHARE = 0.7  # of a sea's energy, which its parts must hold to stand for it
_SLIGHT = 0.02  # of the whole height: a part below this is left out
_STILL = 0.05  # m: a sea so low needs no period


@dataclass(frozen=True, eq=False)
class Systems:
    """The wave systems of some records, by (system, record). One that a record lacks has no height."""

    hs: FloatArray  # m
    tp: FloatArray  # s
    coming_from: FloatArray  # deg, compass; NaN where unknown
    is_swell: list[bool]  # by system
    wind_from: FloatArray  # deg, by record: the file's wind, or else its wind sea's; NaN where unknown

    @property
    def main(self) -> tuple[np.ndarray, np.ndarray]:
        """The indices of each record's highest system."""
        return self.hs.argmax(axis=0), np.arange(self.hs.shape[1])

    @property
    def off_main(self) -> FloatArray:
        """How far clockwise of the highest system each comes from, deg."""
        return np.nan_to_num(self.coming_from - self.coming_from[self.main])


@dataclass(frozen=True, eq=False)
class FiledSea:
    systems: list[WaveSystem]  # the highest first, about its own direction
    coming_from: float | None  # deg, compass, of the first
    wind_from: float | None
    place: str


def systems_of(series: Series, gamma: float, prefix: str, notes: Notes) -> Systems:
    """Return the parts of each record that has them whole, and the total of any other.

    The total, and a wind sea, have the peakedness `gamma`. A record without any period has NaN for one.
    """
    parts = [TOTAL, *series.parts]
    is_swell = [part not in (TOTAL, WIND_SEA) for part in parts]
    hs, coming_from = (
        np.array([series.get(part, figure) for part in parts]) for figure in ("hs", "direction")
    )
    tp = np.array(
        [
            series.peak_period(part, SWELL_GAMMA if swell else gamma)
            for part, swell in zip(parts, is_swell, strict=True)
        ]
    )
    hs[1:] = np.where((hs[1:] > _SLIGHT * hs[0]) & np.isfinite(tp[1:]), hs[1:], 0.0)
    held = np.sqrt((hs[1:] ** 2).sum(axis=0))
    is_parted = (held**2 > _PARTS_SHARE * hs[0] ** 2) | ((held > 0.0) & np.isnan(tp[0]))
    hs[1:] *= np.where(is_parted, hs[0] / np.maximum(held, CALM), 0.0)
    hs[0, is_parted] = 0.0
    used = [part for part, heights in zip(parts, hs, strict=True) if heights.any()] or [TOTAL]
    if any(series.period_kind(part) == "mean" for part in used):
        reason = f"{series.name} gives a mean period, and does not say which"
        notes.estimate(f"{prefix}.period", "t1", reason)
    if used == [TOTAL] and np.isnan(tp[0]).all():
        tp[0] = np.vectorize(spectra.fully_developed_period)(hs[0].clip(_STILL))
        notes.warn(
            f"{series.name} gives no wave period, so that of a fully developed sea of its height is taken. Her "
            "motions hang on the period: a young sea is shorter and harder on her, and a swell is longer."
        )
    tp[0] = np.where(np.isnan(tp[0]) & (hs[0] < _STILL), spectra.fully_developed_period(_STILL), tp[0])
    wind_from = series.get(WIND, "direction")
    wind_from = np.where(np.isnan(wind_from), series.get(WIND_SEA, "direction"), wind_from)
    kept = [parts.index(part) for part in used]
    return Systems(hs[kept], tp[kept], coming_from[kept], [is_swell[index] for index in kept], wind_from)


def note_cell(cell: Cell | None, asked: bool, name: str, prefix: str, notes: Notes) -> None:
    """Say which of a file's cells was used."""
    if cell is None:
        if asked:
            notes.warn(f"{prefix}.latitude is not used here: {name} gives no position.")
        return
    reason = f"the nearest in {name} that has waves, {cell.distance:.0f} km from the place given"
    notes.estimate(f"{prefix}.cell", str(cell), reason if asked else f"the only place in {name}")
    notes.warn(*filter(None, [cell.doubt]))


def spreading_of(table: SeaTable, notes: Notes) -> float | None:
    if table.long_crested:
        return None
    return notes.given_or(
        table.spreading, f"sea.{table.name}.spreading", _WIND_SEA_SPREADING, "usual for a wind sea"
    )


def read_sea(case: Case, table: SeaTable, notes: Notes) -> FiledSea:
    """Return the record of a file that a sea names."""
    prefix, source = f"sea.{table.name}", case.source(table.file or "")
    files = {kind: case.source(name) for kind in DIRECTION_FILES if (name := getattr(table, kind))}
    found = read_seas(source, table, prefix, notes, files)
    try:
        if found is None:
            raise InputError(
                f"{source.name} is neither netCDF, GRIB, Open-Meteo's JSON nor NDBC's, and no row of it has headings "
                "such as time, Hs and Tp. A table of heights against periods goes under [seastate.scatter]."
            )
        if isinstance(found, Series):
            index = choose_record(source.name, found.times, found.hs, table.time)
            time, count = None if found.times is None else found.times[index], found.hs.size
            filed = _from_parameters(found[np.array([index])], table, notes)
        else:
            record = found.record(table.time)
            time, count, filed = record.time, record.alternatives, _from_spectrum(record, table, notes)
    except InputError as error:
        raise InputError(error.message, f"{prefix}.{error.key or 'file'}") from None
    note_cell(found.cell, table.position is not None, source.name, prefix, notes)
    if time is not None and count > 1 and table.time is None:
        notes.estimate(f"{prefix}.time", time_text(time), f"the highest of {count} records")
    systems = filed.systems
    if table.hs is not None:
        scale = max(table.hs, CALM) ** 2 / sum(system.hs**2 for system in systems)
        systems = [replace(system, energy=scale * system.energy) for system in systems]
    place = [
        PureWindowsPath(source.name).name,
        str(found.cell or ""),
        "" if time is None else f"{time_text(time).replace('T', ' ')} UTC",
    ]
    return replace(filed, systems=systems, place="; ".join(filter(None, place)))


def _from_parameters(record: Series, table: SeaTable, notes: Notes) -> FiledSea:
    gamma = table.gamma or 1.0
    if given := {name: value for name in ("tp", "tz", "t1") if (value := getattr(table, name))}:
        kept = {each: values for each, values in record.fields.items() if each.figure in ("hs", "direction")}
        record = replace(
            record, fields=kept | {Quantity(TOTAL, name): np.array([given[name]]) for name in given}
        )
    found = systems_of(record, gamma, f"sea.{table.name}", notes)
    hs, tp, off_main = found.hs[:, 0], found.tp[:, 0], found.off_main[:, 0]
    systems = []
    for index in np.argsort(-hs, kind="stable"):
        if found.is_swell[index]:
            shape = SWELL_GAMMA, None if table.long_crested else SWELL_SPREADING
        else:
            shape = gamma, spreading_of(table, notes)
            if table.gamma is None:
                notes.estimate(f"sea.{table.name}.gamma", 1.0, "Bretschneider's, the ITTC's standard")
        # The compass runs clockwise and wave headings the other way.
        system = WaveSystem.standard(max(hs[index], CALM), tp[index], *shape)
        systems.append(system.turned(-np.radians(off_main[index])))
    main, wind = (
        None if np.isnan(each) else float(each)
        for each in (found.coming_from[found.main][0], found.wind_from[0])
    )
    return FiledSea(systems, main, wind, "")


def _from_spectrum(record: Record, table: SeaTable, notes: Notes) -> FiledSea:
    """Return a spectrum about its mean direction."""
    if given := [name for name in ("tp", "tz", "t1", "gamma") if getattr(table, name) is not None]:
        raise InputError(f"{table.file} holds a whole spectrum, so leave out `{given[0]}`.", given[0])
    if not 0.0 < record.hs <= _HIGHEST_RECORD:
        raise InputError(
            f"{table.file} gives a significant height of {record.hs:.3g} m: is it a spectrum in m2/Hz?"
        )
    edges = band_edges(record.frequency)
    energy = record.density * np.diff(edges)[:, None]
    coming_from = None
    if record.directions is None:
        system = WaveSystem.spread(2.0 * np.pi * edges, energy[:, 0], spreading_of(table, notes))
    else:
        system = WaveSystem(2.0 * np.pi * edges, -np.radians(record.directions), energy)
        coming_from = float(np.degrees(-system.mean_direction) % 360.0)
        system = system.turned(-system.mean_direction)
        if table.long_crested or table.spreading is not None:
            system = WaveSystem.spread(system.edges, energy.sum(axis=1), table.spreading)
    if table.tail:
        system = system.with_tail()
        reason = f"the file ends at {edges[-1]:.2f} Hz; the tail raises Hs from {record.hs:.3f} to {system.hs:.3f} m"
        notes.estimate(f"sea.{table.name}.tail", True, reason)
    return FiledSea([system], coming_from, None, "")
