"""What the headings of an offset table mean."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto

from meltemi.formats.cells import Cell
from meltemi.formats.numbers import looks_numeric
from meltemi.formats.text import fold
from meltemi.formats.units import UNITS, is_unit, split_unit, unit_name


class Kind(Enum):
    """The lines of a lines plan."""

    STATION = auto()
    WATERLINE = auto()
    BUTTOCK = auto()
    DIAGONAL = auto()
    CHINE = auto()
    RABBET = auto()
    KEEL = auto()
    DECK = auto()
    SHEER = auto()
    GUNWALE = auto()


# In a label with several of these, such as "keel rabbet", the earlier kind holds.
_KINDS = {
    Kind.STATION: "station stations stn sta st frame frames section sections ordinate posta postalar istasyon",
    Kind.WATERLINE: "waterline waterlines wl dwl lwl sh",
    Kind.BUTTOCK: "buttock buttocks butt but btk b batok",
    Kind.DIAGONAL: "diagonal diagonals diag diyagonal",
    Kind.CHINE: "chine knuckle cene",
    Kind.RABBET: "rabbet rebate fairbody canoe bottom asoz",
    Kind.KEEL: "keel profile skeg centreline centerline cl omurga",
    Kind.DECK: "deck guverte",
    Kind.SHEER: "sheer sheerline",
    Kind.GUNWALE: "gunwale gunnel rail bulwark kupeste",
}
_AXES = {
    "x": "x position positions distance length longitudinal mesafe",
    "y": "y half halfbreadth halfbreadths hb breadth breadths width widths beam plan genislik genislikler",
    "z": "z height heights ht yukseklik yukseklikler",
}
_BOW_WORDS = frozenset({"stem", "bow", "fp", "bas"})
_STERN_WORDS = frozenset({"transom", "stern", "post", "sternpost", "ap", "kic", "ayna"})
# A name with a number: "WL 3", "z = 0.25", "y_buttock1", "St 9 1/2". Or the number first: "250 WL".
_NUMBERED = re.compile(r"(\D*?[^\W\d_])\.?[ _=:#@]*([-−+]?[.,]?[\d¼-¾⅐-⅞].*)")
# A name with its place in brackets: "WL2 (0.5 m)".
_PLACED = re.compile(r"([^\W\d]+) ?\d* ?[(\[](?:[yz] ?= ?)?([-+]?[\d.,]+ ?[a-z]*)[)\]]", re.IGNORECASE)
_BESIDE_DATUM = re.compile(
    r"(?:wl ?)?([\d.,]\S*(?: ?(?:mm|cm|m|ft|in))?) (above|below)(?: (?:the )?[dl]?wl)?", re.IGNORECASE
)
DATUM_WORDS = frozenset({"dwl", "lwl"})
_NUMBER_FIRST = re.compile(r"(.*[\d\"']) ?(wl|waterline|butt|buttock)", re.IGNORECASE)


@dataclass(frozen=True)
class Label:
    """What one cell of a heading says. Whatever it does not say is None."""

    kind: Kind | None = None
    axis: str | None = None  # the coordinate that the line's cells hold
    number: Cell | None = None  # a height, an offset or a serial number
    measured: bool = False  # the number is a length, not a serial number
    unit: str | None = None
    name: str = ""  # without axis and unit, so that the two halves of a line can be paired
    words: frozenset[str] = frozenset()

    @property
    def is_known(self) -> bool:
        return bool(self.kind or self.axis or (self.unit and not self.number))


def read_label(cell: Cell) -> Label:
    """Return the meaning of a heading such as ``y_wl1_m``, ``Sheer height (mm)`` or ``0-9-0``."""
    text = re.sub(r"(?<=[-−–+]) +(?=[.,]?\d)", "", cell.text[:100]).replace("–", "-")  # "WL - 0.4"
    text = re.sub(r"^(?:1/2|½) ?(?:w|b|beam|breadth|width)s?\b", "half", text, flags=re.IGNORECASE)
    text = (
        re.sub(r"(?<![\d'\"])([-+ ])([\d.]+\")$", r"\g<1>0'\2", text) if "'" not in text else text
    )  # inches alone
    text = re.sub(r"\+(?=\d+(?:'|-\d))", "", text)  # feet and inches take no plus
    if beside := _BESIDE_DATUM.fullmatch(text):
        text = f"WL {'-' if beside[2].lower() == 'below' else '+'}{beside[1]}"
    if placed := _PLACED.fullmatch(text):
        text = f"{placed[1]}={placed[2]}"
    if cell.stored is not None or looks_numeric(text):
        return Label(number=cell, measured=True)
    if is_unit(text) and unit_name(text) in UNITS["length"]:
        return Label(unit=unit_name(text))
    name, unit = split_unit(text)
    if unit not in UNITS["length"]:
        name, unit = text, None
    if (glued := re.fullmatch(r"(.*\d)(mm|cm|m|ft|in)", name, re.IGNORECASE)) and not unit:
        name, unit = glued[1], glued[2].lower()
    number = None
    if looks_numeric(name):
        return Label(number=cell._replace(text=name), measured=True, unit=unit)
    if (match := _NUMBERED.fullmatch(name)) and looks_numeric(match[2]):
        name, number = match[1], cell._replace(text=match[2])
    elif (match := _NUMBER_FIRST.fullmatch(name)) and looks_numeric(match[1]):
        name, number = match[2], cell._replace(text=match[1])
    words = fold(name).replace("water line", "wl").replace("su hatti", "wl").replace("w l", "wl").split()
    if "bottom" in words and "keel" in words:
        words.remove("bottom")
    # "Heights above LWL" and "distance from station 0" name a datum.
    cut = next((at for at, word in enumerate(words) if word in ("above", "below", "from")), len(words))
    words, datum = words[:cut], {*words[cut:]}
    if words == ["d"] and number:
        words = ["diagonal"]
    kind = next((kind for kind, names in _KINDS.items() if set(names.split()) & set(words)), None)
    axes = [axis for axis, names in _AXES.items() if set(names.split()) & set(words)]
    axis = axes[0] if axes else None
    rest = [word for word in words if not any(word in names.split() for names in _AXES.values())]
    measured = "=" in text
    sunk = (
        ["sunk"]
        if "below" in datum and "above" not in datum and datum & {"wl", "waterline", *DATUM_WORDS}
        else []
    )
    if number and not rest and axis in ("y", "z"):  # "z = 0.25" places a waterline, "y = 1.3" a buttock
        measured = measured or axis == "z"
        kind, axis = Kind.BUTTOCK if axis == "y" and "=" in text else Kind.WATERLINE, None
    elif number and not rest and axis == "x":  # "x = 2.5"
        kind = Kind.STATION
    elif kind is Kind.WATERLINE and axis == "z":  # "WL z = 0.25"
        axis, measured = None, True
    if number and kind not in (Kind.WATERLINE, Kind.BUTTOCK, Kind.STATION):
        rest, number = [*rest, number.text], None
    return Label(kind, axis, number, measured, unit, " ".join(rest), frozenset(words + sunk))


def with_level_unit(label: Label, heading: Cell) -> Label:
    """Return a label such as "WL 0.25 m" with the unit on its height alone, for a table in another unit."""
    if not (label.number and label.unit) or re.fullmatch(r"1?\d", label.number.text):  # "WL1 mm" only counts
        return label
    if not re.search(rf"{re.escape(label.number.text)} ?{label.unit}\b", heading.text, re.IGNORECASE):
        return label
    return replace(label, number=label.number._replace(text=f"{label.number.text} {label.unit}"), unit=None)


def end_named(cell: Cell) -> str | None:
    """Return "bow" or "stern" if a station's heading names that end."""
    words = set(fold(cell.text[:100].replace(".", "")).split())
    return "bow" if words & _BOW_WORDS else "stern" if words & _STERN_WORDS else None
