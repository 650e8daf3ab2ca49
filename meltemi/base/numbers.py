"""Numbers as people write them: either decimal mark, grouped thousands, fractions, feet and inches."""

import math
import re
import unicodedata

from meltemi.base.units import FOOT, INCH, unit_name

PLAIN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d*)?", re.ASCII),
}
_FRACTION = re.compile(r"([+-]?)(?:(\d{1,9})[ -])?(\d{1,3})/([1-9]\d{0,2})", re.ASCII)
_VULGAR = re.compile(r" ?[¼-¾⅐-⅞]")
SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "⁄": "/", "’": "'", "′": "'", "″": '"', "”": '"'}
    | {"‘": "'", "“": '"'}
    | dict.fromkeys("\u00a0\u202f\u2009", " ")
)
_EIGHTHS = re.compile(r"(-?)(\d{1,4}) ?- ?(\d{1,3}) ?- ?(\d) ?([+-]?)", re.ASCII)
_FEET_INCHES = re.compile(
    r"""(-?)(\d{1,4})(?: ?'$|(?: ?'| ?(?:ft\.?|feet|foot),?) ?-? ?"""
    r"""(?:(\d[\d.,/ ]{0,15})(?:"|''|ins?\.?|inch|inches)|(\d|1[01])))""",
    re.ASCII | re.IGNORECASE,
)
_WITH_UNIT = re.compile(
    r"(.{0,40}?[\d¼-¾⅐-⅞]\.?)\s*((?:1?/)?[^\d\s.,/](?:\D{0,24}[123])?\D{0,4}|[^\d\s.,]\D{0,24})"
)


def readings(text: str) -> tuple[float | None, float | None]:
    """Return the value of a text if the decimal mark is a point, and if it is a comma.

    ``1,250`` gives 1250 and 1.25; ``1,25`` gives None and 1.25; a word gives None twice.
    """
    if text.isascii() and text.isdigit() and len(text) < 300:
        return float(text), float(text)
    text = _tidy(text)
    if fraction := _FRACTION.fullmatch(text):
        sign, whole, above, below = fraction.groups()
        value = (int(whole or 0) + int(above) / int(below)) * (-1 if sign == "-" else 1)
        return (value, value) if int(above) < int(below) else (None, None)
    return _reading(text, "."), _reading(text, ",")


def feet_and_inches(text: str) -> float | None:
    """Return in metres a length written ``1-7-4`` (feet, inches, eighths), ``1' 7 1/2"`` or ``1 ft 7 in``.

    A loftsman's ``+`` or ``-`` after the eighths adds or takes off a sixteenth.
    """
    text = _tidy(text)
    if match := _EIGHTHS.fullmatch(text):
        sign, feet, inches, eighths, nudge = match.groups()
        if int(eighths) > 8:  # 20-11-8 is a rounding that was not carried
            return None
        rest = int(inches) + (int(eighths) + {"+": 0.5, "-": -0.5, "": 0.0}[nudge]) / 8
    elif match := _FEET_INCHES.fullmatch(text):
        sign, feet, inches = match[1], match[2], (match[3] or match[4] or "0").strip()
        found = min((each for each in readings(inches) if each is not None), default=None)
        if found is None:
            return None
        rest = found
    else:
        return None
    return (int(feet) * FOOT + rest * INCH) * (-1 if sign else 1)


def split_measure(text: str) -> tuple[str, str] | None:
    """Return the number and the unit's name in a text such as ``555 sq ft``, if it is one."""
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], unit_name(match[2])) if match and readings(match[1]) != (None, None) else None


def _tidy(text: str) -> str:
    if not text.isascii():
        text = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0].strip()), text)
        text = (
            unicodedata.normalize("NFKC", text.rstrip("°º˚").replace("´", "'"))
            .translate(SIGNS)
            .replace("- ", "-")
        )
    # A spreadsheet's apostrophe says "keep as text".
    return text.strip().removeprefix("'")


def _reading(text: str, mark: str) -> float | None:
    other = "," if mark == "." else "."
    if _GROUPED[mark].fullmatch(text):
        text = text.replace(other, "").replace(" ", "").replace("'", "")
    elif other in text:
        return None
    text = text.replace(mark, ".")
    if not PLAIN.fullmatch(text):
        return None
    value = float(text)
    return value if math.isfinite(value) else None
