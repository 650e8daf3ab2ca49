"""The headings of a table of readings: which column is which, and in what unit."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from meltemi.base.errors import InputError
from meltemi.base.units import KNOT
from meltemi.formats.options.log_file import LogFile
from meltemi.formats.text import fold
from meltemi.formats.units import UNITS, is_unit, split_unit, unit_name

SEPARATORS = ("\t", ";", ",", "|", " ")
# Where a table has two of a kind, the one named first here is taken.
_NAMES = {
    "time": "utc datetime timestamp isodatetimeutc datetimeutc utcdatetime utctime timeutc time localtime gpstime "
    "epoch unixtime t seconds elapsed minute minutes",
    "date": "date utcdate dateutc localdate day",
    "awa": "awa awangle apparentwindangle appwindangle windangleapparent angleapparent",
    "aws": "aws awspeed apparentwindspeed appwindspeed windspeedapparent speedapparent",
    "twa": "twa twangle truewindangle windangletrue angletruewater",
    "tws": "tws twspeed truewindspeed windspeedtrue speedtrue",
    "stw": "stw bsp boatspeed speedthroughwater speedthroughthewater waterspeed logspeed bs sow bspd speed spd",
    "sog": "sog extsog speedoverground speedovertheground gpsspeed groundspeed",
    "cog": "cog extcog courseoverground courseovertheground courseovergroundtrue cogt cogtrue gpscourse course",
    "heading": "hdg heading hdt hdm hdgtrue headingtrue headingmagnetic",
    "heel": "heel heelangle roll",
    "rpm": "rpm rpm1 enginerpm",
    "tack": "tack side",
    "boat": "boat",
}
_MEANINGS = {
    label: (name, rank) for name, labels in _NAMES.items() for rank, label in enumerate(labels.split())
}
_ANGLES = ("awa", "twa", "cog", "heading", "heel")
_WINDS, _SPEEDS = ("aws", "tws"), ("stw", "sog")
_REMARKS = frozenset(
    {"t", "m", "true", "mag", "magnetic", "gps", "log", "+-180", "+/-180", "0-360", "°t", "°m"}
)


@dataclass(frozen=True)
class Headings:
    cells: Sequence[str]
    columns: dict[str, int]  # by what they hold

    @classmethod
    def of(cls, cells: Sequence[str], options: LogFile) -> "Headings":
        named = {name: _squeezed(text) for name, text in options.columns.model_dump().items() if text}
        found: dict[str, tuple[int, int]] = {}
        for index, cell in enumerate(cells):
            whole, bare = _squeezed(cell), _squeezed(split_unit(cell)[0])
            chosen = [(name, -1) for name, text in named.items() if text in (whole, bare)]
            usual = _MEANINGS.get(bare) or _MEANINGS.get(whole) or _MEANINGS.get(_last_part(cell))
            for name, rank in chosen or ([usual] if usual and usual[0] not in named else []):
                found[name] = min(found.get(name, (rank, index)), (rank, index))
        return cls(cells, {name: index for name, (_, index) in found.items()})

    @property
    def is_of_a_log(self) -> bool:
        return len(self.columns.keys() & {*_ANGLES, *_WINDS, *_SPEEDS}) >= 2

    def label(self, name: str) -> str:
        return _squeezed(self.cells[self.columns[name]]) if name in self.columns else ""

    def sizes(self, options: LogFile, file: str, units: Sequence[str] = ()) -> dict[str, float]:
        """Return what turns each column of readings into knots or degrees. `units` is a row under the headings."""
        sizes = {"rpm": 1.0} if "rpm" in self.columns else {}
        for name in self.columns.keys() & {*_ANGLES, *_WINDS, *_SPEEDS}:
            index = self.columns[name]
            under = unit_name(units[index]) if index < len(units) else None
            unit = (under or split_unit(self.cells[index])[1] or "").replace("radians", "rad")
            known, plain = (UNITS["angle"], "deg") if name in _ANGLES else (UNITS["speed"], "kn")
            if not unit or unit in _REMARKS or (name in _ANGLES and unit not in known):
                unit = (
                    "deg" if name in _ANGLES else options.wind_unit if name in _WINDS else options.speed_unit
                )
            if unit not in known:
                raise InputError(
                    f"{file}: '{unit}' in the heading '{self.cells[index]}' is not a unit of speed that we know. "
                    "Use kn, m/s, km/h or mph."
                )
            sizes[name] = known[unit] / (KNOT if plain == "kn" else known[plain])
        return sizes


def split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """Yield the cells of each line. A quotation mark that damage has left open ends with its line."""
    for line in lines:
        if separator == " ":
            yield re.split(r"(?<!\d{4}-\d\d-\d\d)\s+(?![(\[])", line.strip())
        elif '"' in line:
            yield next(csv.reader([line.replace("\0", "")], delimiter=separator, skipinitialspace=True), [])
        else:
            yield line.rstrip("\n").split(separator)


def find_separator(lines: Sequence[str], options: LogFile) -> str | None:
    """Return the separator with which one of the first lines has the most headings that we know."""
    best, most = None, 0
    for line in lines:
        for separator in SEPARATORS if re.search(r"[^\W\d]{2}", line) else ():
            headings = Headings.of(next(split([line], separator)), options)
            # Spaces also find names in a title or a banner, so they count only if nothing else does.
            count = 1 if separator == " " else len(headings.columns)
            if headings.is_of_a_log and count > most:
                best, most = separator, count
        if most > 2:
            break
    return best


def is_row_of_units(cells: Sequence[str]) -> bool:
    return sum(map(is_unit, cells)) >= 2


def _squeezed(label: str) -> str:
    return fold(label[:200]).replace(" ", "")


def _last_part(label: str) -> str:
    """Signal K's paths, such as navigation.speedOverGround, end in their names."""
    return _squeezed(split_unit(label)[0].rpartition(".")[2])
