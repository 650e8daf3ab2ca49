"""Write a polar for routing programs, spreadsheets and the cockpit.

A point where she cannot sail, or that was not solved, is never given a speed.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import numpy as np

from hullgen.arrays import FloatArray
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.table import suggestion
from meltemi.formats.courses import seconds_a_mile
from meltemi.formats.polar_table import LEGS, ORC_ANGLES, PolarTable
from meltemi.formats.polars.cells import CANNOT_SAIL, FAILED, POLAR_SHEET
from meltemi.formats.spreadsheet import Value, write_xlsx

_OPENCPN_WINDS = 200  # the most that it reads
_OPENCPN_LINE = 1023  # bytes, likewise
# Our assumption: routers interpolate in straight lines, which across a wider gap would lose the best VMG.
_WIDEST_GAP = 10.0  # deg
_LISTED_POINTS = 5


@dataclass(frozen=True)
class PolarFormat:
    suffix: str
    description: str
    write: Callable[[PolarTable, Notes], bytes]


def write_polar(polar: PolarTable, format_name: str, notes: Notes | None = None) -> bytes:
    """Return the file in one of `FORMATS`. What the format could not hold is put in `notes`."""
    if format_name not in FORMATS:
        raise InputError(f"There is no polar format {format_name!r}. {suggestion(format_name, FORMATS)}")
    notes = notes or Notes()
    if not any((curve.points[1] > 0.0).any() for curve in polar.curves):
        raise InputError(f"{polar.name} has no solved point to export.")
    failed = [
        f"{curve.tws:g} kn at {twa:g}°" for curve in polar.curves for twa in curve.twa[np.isnan(curve.speed)]
    ]
    if failed:
        listed = ", ".join(failed[:_LISTED_POINTS]) + (", ..." if len(failed) > _LISTED_POINTS else "")
        notes.warn(f"Points that were not solved are written without a speed ({len(failed)}): {listed}.")
    return FORMATS[format_name].write(polar, notes)


def format_of(file_name: str) -> str:
    """Return the format that a file's extension stands for."""
    suffix = PurePath(file_name).suffix.lower()
    for name, known in FORMATS.items():
        if known.suffix == suffix:
            return name
    suffixes = ", ".join(dict.fromkeys(known.suffix for known in FORMATS.values()))
    raise InputError(
        f"Cannot tell a format from the name {file_name}: end it in {suffixes}, or give --format."
    )


def _grid(polar: PolarTable, notes: Notes, separator: str) -> bytes:
    """Return the grid that OpenCPN, qtVlm, hrosailing and weatherrouting all read."""
    angles = grid_angles(polar)
    speeds = polar.speeds(angles)
    ends = [round(float(angles[row > 0.0][-1])) for row in speeds if (row > 0.0).any()]
    if any(curve.points[0][-1] < 180.0 for curve in polar.curves) and ends:
        span = f"{ends[0]}°" if min(ends) == max(ends) else f"{min(ends)}° to {max(ends)}°, by the wind"
        notes.warn(
            f"The polar ends at {span}, so deeper angles are written as 0.0 (cannot sail), which a router may "
            "interpolate towards. Fill them with --fill."
        )
    rows = [["TWA\\TWS", *map(_plain, polar.tws)]]
    rows += [[_plain(twa), *map(_speed, row)] for twa, row in zip(angles, speeds.T, strict=True)]
    text = _lines(rows, separator)
    if polar.tws.size > _OPENCPN_WINDS or max(map(len, text.splitlines())) >= _OPENCPN_LINE:
        notes.warn(f"OpenCPN cannot read {polar.tws.size} wind speeds in one polar: compute fewer.")
    return text


def grid_angles(polar: PolarTable) -> FloatArray:
    """Return her own angles, 0 and 180, and her best angles where those leave them out."""
    own = polar.twa
    extra = []
    for leg, rounded in (("beat", np.ceil), ("run", np.floor)):
        for curve in polar.curves:
            if (target := curve.stated_beat if leg == "beat" else curve.stated_run) and target.vmg > 0.0:
                sailing = curve.twa[curve.speed > 0.0]
                below, above = sailing[sailing <= target.angle], sailing[sailing >= target.angle]
                if not (below.size and above.size) or above[0] - below[-1] > _WIDEST_GAP:
                    # Rounded inwards, where there is a speed.
                    extra.append(rounded(round(target.angle * 10.0, 6)) / 10.0)
    angles = np.unique(np.r_[0.0, own, extra, 180.0])
    return angles[np.unique(np.round(angles, 3), return_index=True)[1]]


def _expedition(polar: PolarTable, notes: Notes) -> bytes:
    rows = [["!Expedition polar"]]
    for curve in polar.curves:
        pairs = {"0": _speed(0.0)} | {
            _plain(twa): _speed(speed) for twa, speed in zip(*curve.points, strict=True)
        }
        rows.append([_plain(curve.tws), *(text for pair in pairs.items() for text in pair)])
    return _lines(rows, "\t")


def _orc(polar: PolarTable, notes: Notes, extended: bool) -> bytes:
    """Return the csv of jieter/orc-data, in which a zero is "no data"."""
    winds = np.unique(
        np.clip(np.round(polar.tws), np.ceil(polar.tws[0] - 1e-6), np.floor(polar.tws[-1] + 1e-6))
    )
    if winds[0] < polar.tws[0] - 1e-6:
        raise InputError(f"ORC csv holds whole knots of wind, and {polar.name} spans none.")
    if winds.size != polar.tws.size or not np.allclose(winds, polar.tws):
        notes.warn("ORC csv holds whole knots of wind, so the polar was interpolated to them.")
    if extended:
        notes.warn(*polar.short_targets())
    speeds = polar.speeds(ORC_ANGLES, winds)
    if not (speeds > 0.0).all():
        notes.warn("She has no speed at some of the ORC's angles, 52° to 150°: those are written as 0.0.")

    def target_rows(leg_index: int) -> list[list[str]]:
        rows = []
        for column, (angle, vmg) in enumerate(zip(*polar.targets(LEGS[leg_index], winds), strict=True)):
            if extended and vmg > 0.0:
                # The speed is for the angle as written, so that the VMG comes back.
                speed = _speed(vmg / abs(np.cos(np.radians(round(angle, 1)))))
                rows.append(
                    [_plain(round(angle, 1)), *(speed if at == column else "0" for at in range(winds.size))]
                )
        return rows

    body = [[_plain(twa), *map(_speed, row)] for twa, row in zip(ORC_ANGLES, speeds.T, strict=True)]
    head = [["twa/tws", *map(_plain, winds)], ["0"] * (winds.size + 1)]
    return _lines(head + target_rows(0) + body + target_rows(1), ";")


def _workbook(polar: PolarTable, notes: Notes) -> bytes:
    def cell(speed: float, failed: bool) -> Value:
        return FAILED if failed else None if np.isnan(speed) else round(speed, 3) if speed else CANNOT_SAIL

    notes.warn(*polar.short_targets())
    winds = polar.tws.tolist()
    speeds: list[Sequence[Value]] = [
        [polar.name],
        ["Boat speed in knots, true wind in knots"],
        ["TWA\\TWS", *winds],
    ]
    for twa, row in zip(polar.twa.tolist(), polar.speeds(polar.twa).T.tolist(), strict=True):
        # A gap between her first and last angles is beside a failed point; an empty cell would be bridged.
        within = [curve.twa[0] <= twa <= curve.twa[-1] for curve in polar.curves]
        cells = (cell(speed, inside and np.isnan(speed)) for speed, inside in zip(row, within, strict=True))
        speeds.append([twa, *cells])
    for leg in LEGS:
        angle, vmg = polar.targets(leg)
        speeds.append([f"{leg.capitalize()} angle", *np.round(angle, 2).tolist()])
        speeds.append([f"{leg.capitalize()} VMG", *np.round(vmg, 3).tolist()])
    times: list[Sequence[Value]] = [["Seconds a mile"], ["TWS (kn)", *winds]]
    times.append(["Windward-leeward", *np.round(seconds_a_mile(polar, "windward-leeward"), 1).tolist()])
    times.append(["Circular", *np.round(seconds_a_mile(polar, "circular"), 1).tolist()])
    return write_xlsx({POLAR_SHEET: speeds, "Courses": times})


def _card(polar: PolarTable, notes: Notes, kind: str) -> bytes:
    from meltemi.base.style import figure_bytes
    from meltemi.formats.polars.card import target_card

    notes.warn(*polar.short_targets())
    return figure_bytes(target_card(polar), kind)


def _speed(knots: float) -> str:
    """OpenCPN takes a bare 0 for "interpolate here", and 0.0 for "cannot sail"."""
    return f"{knots:.3f}".removesuffix("0") if knots > 0.0 else "0.0"


def _plain(value: float) -> str:
    return f"{round(value, 3):g}"


def _lines(rows: Iterable[Sequence[str]], separator: str) -> bytes:
    return "".join(f"{separator.join(row)}\n" for row in rows).encode("ascii")


# An extension stands for the first format that has it.
FORMATS = {
    "pol": PolarFormat(".pol", "OpenCPN and qtVlm, with tabs", partial(_grid, separator="\t")),
    "csv": PolarFormat(".csv", "OpenCPN and qtVlm, with semicolons", partial(_grid, separator=";")),
    "expedition": PolarFormat(".txt", "Expedition and PredictWind", _expedition),
    "orc": PolarFormat(".csv", "ORC csv, at the ORC's eight angles", partial(_orc, extended=False)),
    "orc-extended": PolarFormat(".csv", "ORC csv with the best beats and runs", partial(_orc, extended=True)),
    "xlsx": PolarFormat(".xlsx", "Workbook of speeds, targets and course times", _workbook),
    "card": PolarFormat(".pdf", "Target card to print", partial(_card, kind="pdf")),
    "card-png": PolarFormat(".png", "Target card as a picture", partial(_card, kind="png")),
}
