"""Tell what kind of sea a file holds, by its contents, and read it."""

import bz2
import gzip
import io
import zipfile
import zlib
from collections.abc import Mapping

import numpy as np

from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.netcdf import is_netcdf, open_netcdf
from meltemi.formats.options.scatter import SeaFile
from meltemi.formats.waves.grib import is_grib, read_grib
from meltemi.formats.waves.maps import known_variables, read_cell
from meltemi.formats.waves.ndbc import is_ndbc_spectrum, read_ndbc_spectra
from meltemi.formats.waves.netcdf import has_spectra, read_spectra
from meltemi.formats.waves.open_meteo import is_json, read_open_meteo
from meltemi.formats.waves.place import Cell
from meltemi.formats.waves.quantities import HS, TOTAL, WIND, Quantity
from meltemi.formats.waves.record import Spectra, Times, band_edges
from meltemi.formats.waves.series import Fields, Series, series_of
from meltemi.formats.waves.table import read_series_table

_PACKED = (".nc", ".grib", ".grb", ".grib2", ".grb2")  # members of an archive, as ERA5's downloads are
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile)


def read_seas(
    source: Source,
    keys: SeaFile,
    table: str,
    notes: Notes,
    direction_files: Mapping[str, Source] | None = None,
) -> Series | Spectra | None:
    """Return the seas of a file at one place, or None for a table that is no series.

    `table` is the case table that holds the keys.
    """
    try:
        members = unpacked(source)
        first = members[0]
        if direction_files or (not (is_netcdf(first) or is_grib(first)) and is_ndbc_spectrum(first)):
            if is_netcdf(first):
                raise InputError(f"{source.name} is netCDF; only NDBC text takes direction files.", "alpha1")
            return read_ndbc_spectra(
                first, {kind: unpacked(each)[0] for kind, each in (direction_files or {}).items()}
            )
        if all(map(is_netcdf, members)):
            return _read_netcdf(source.name, members, keys)
        if all(map(is_grib, members)):
            joined = Source(source.name, b"".join(each.data for each in members))
            return series_of(source.name, *read_grib(joined, keys.position))
        if len(members) > 1:
            raise InputError(
                f"{source.name} holds files of different kinds; unpack it, and name the one with waves."
            )
        return (
            read_open_meteo(first, keys.position)
            if is_json(first)
            else read_series_table(first, keys, table, notes)
        )
    except InputError as error:
        key = error.key or "file"
        raise InputError(error.message, key if key.startswith(table) else f"{table}.{key}") from None


def as_series(name: str, found: Series | Spectra) -> Series:
    """Reduce spectra to their height, peak period and mean direction."""
    if isinstance(found, Series):
        return found
    fields = {
        HS: 4.0 * np.sqrt(found.density @ np.diff(band_edges(found.frequency))),
        Quantity(TOTAL, "tp"): 1.0
        / np.maximum(found.frequency[np.nan_to_num(found.density).argmax(axis=1)], 0.025),
        Quantity(TOTAL, "direction"): found.mean_directions(),
    }
    return series_of(name, found.times, fields, found.cell)


def unpacked(source: Source) -> list[Source]:
    """Return what a compressed file or an archive of maps holds, or else the file itself."""
    stream, most, members = io.BytesIO(source.data), limits.UNPACKED_BYTES, []
    try:
        if source.data.startswith((b"\x1f\x8b", b"BZh")):
            opener = gzip.open if source.data.startswith(b"\x1f\x8b") else bz2.open
            members = [Source(source.name, opener(stream).read(most + 1))]
        elif source.data.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(stream) as archive:
                for name in archive.namelist():
                    if name.lower().endswith(_PACKED) and not name.startswith("__MACOSX") and most >= 0:
                        members.append(Source(f"{source.name} ({name})", archive.open(name).read(most + 1)))
                        most -= len(members[-1].data)
    except _DAMAGE as error:
        raise InputError(f"{source.name} is compressed, and cannot be unpacked: {error}.") from None
    limits.check(
        sum(len(each.data) for each in members), limits.UNPACKED_BYTES, f"bytes in {source.name}, unpacked"
    )
    return members or [source]


def _read_netcdf(name: str, members: list[Source], keys: SeaFile) -> Series | Spectra:
    """Read the files with waves, and then the wind at their cell from any others."""
    waves: list[tuple[Times | None, Fields, Cell | None]] = []
    winds, names = [], []
    for member in members:
        with open_netcdf(member) as dataset:
            if has_spectra(dataset):
                return read_spectra(member, dataset, keys.position, keys.site)
            known, names = known_variables(dataset), list(map(str, dataset.data_vars))
            if any(figure == "hs" for _, figure in known):
                waves.append(read_cell(member, dataset, keys.position, keys.site))
            elif any(part == WIND for part, _ in known):
                winds.append(member)
    if not waves:
        advice = " ERA5's waves come in a file of their own, with `wave` in its name." if winds else ""
        raise InputError(
            f"{name} has {'wind but ' if winds else ''}no waves: neither a height, such as `swh` or `VHM0`, nor a "
            f"spectrum, such as `efth`. It has {', '.join(names)[:200] or 'no variables'}.{advice}"
        )
    cell = waves[0][2]
    for member in winds:
        with open_netcdf(member) as dataset:
            waves.append(
                read_cell(member, dataset, (cell.latitude, cell.longitude) if cell else None, keys.site)
            )
    return series_of(name, *_joined(name, waves), cell)


def _joined(name: str, pieces: list[tuple[Times | None, Fields, Cell | None]]) -> tuple[Times | None, Fields]:
    if len(pieces) == 1:
        return pieces[0][:2]
    clocks = [times for times, _, _ in pieces if times is not None]
    if len(clocks) < len(pieces):
        raise InputError(f"{name} holds several files, and not all of them give times.")
    times, fields = np.unique(np.concatenate(clocks)), Fields()
    for clock, (_, own, _) in zip(clocks, pieces, strict=True):
        for quantity, values in own.items():
            fields.setdefault(quantity, np.full(times.size, np.nan))[np.searchsorted(times, clock)] = values
    return times, fields
