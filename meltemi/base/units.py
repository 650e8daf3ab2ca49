"""The sizes in SI of the units that exist only in users' files, results and reports."""

import math
import unicodedata

HOUR = 3600.0  # s
NAUTICAL_MILE = 1852.0  # m
KNOT = NAUTICAL_MILE / HOUR  # m/s
FOOT = 0.3048  # m
INCH = 0.0254  # m
POUND = 0.45359237  # kg
_KILOGRAM_FORCE = 9.80665  # N


def _spellings(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


# Those of headings. "ton" is left out on purpose: it may be long, short or metric.
UNITS: dict[str, dict[str, float]] = {
    "length": _spellings(
        {
            "m metre metres meter meters": 1.0,
            "cm centimetres centimeters": 0.01,
            "mm millimetre millimetres millimeter millimeters": 0.001,
            "ft foot feet": FOOT,
            "in inch inches": INCH,
        }
    ),
    "mass": _spellings(
        {"kg kgs kilograms": 1.0, "g grams": 0.001, "t tonne tonnes": 1000.0, "lb lbs pounds": POUND}
    ),
    "speed": _spellings(
        {
            "m/s mps ms-1": 1.0,
            "kn kt kts knot knots": KNOT,
            "km/h kmh kph": 1 / 3.6,
            "mph": 5280 * FOOT / HOUR,
            "ft/s": FOOT,
        }
    ),
    "force": _spellings(
        {"n newton newtons": 1.0, "kn": 1000.0, "kgf": _KILOGRAM_FORCE, "lbf": POUND * _KILOGRAM_FORCE}
    ),
    "power": _spellings({"w": 1.0, "kw": 1000.0}),
    "angle": _spellings({"rad": 1.0, "deg degree degrees °": math.pi / 180}),
    "time": _spellings({"s sec seconds": 1.0, "h hours": HOUR}),
    "fraction": {"-": 1.0, "%": 0.01},
}

# Straight after a number more spellings are safe, since they cannot be taken for a word or a column's name.
_AFTER_A_NUMBER = {
    "length": {
        "' ′ ’": FOOT,
        "\" ″ ” '' ′′ ins": INCH,
        "km": 1000.0,
        "nm nmi": NAUTICAL_MILE,
        "um μm micron microns": 1e-6,
    },
    "mass": {
        "kilo kilos kilogram": 1.0,
        "pound": POUND,
        "metricton metrictons": 1000.0,
        "longton longtons": 2240 * POUND,
        "shortton shorttons": 2000 * POUND,
    },
    "area": {
        "m2 sqm qm sqmetres sqmeters squaremetres squaremeters": 1.0,
        "ft2 sqft sf sqfeet squarefeet squarefoot": FOOT**2,
        "cm2": 1e-4,
    },
    "volume": {"m3 cum": 1.0, "l litre litres liter liters": 0.001, "ft3 cuft cubicfeet": FOOT**3},
    "density": {"kg/m3": 1.0, "t/m3 g/cm3 kg/l": 1000.0, "lb/ft3 lb/cuft": POUND / FOOT**3},
    "viscosity": {"m2/s": 1.0, "mm2/s cst": 1e-6, "ft2/s": FOOT**2},
    "moment": {"kgm": 1.0, "tm": 1000.0, "lbft ftlb": POUND * FOOT},
    "stress": {
        "mpa n/mm2": 1e6,
        "psi": POUND * _KILOGRAM_FORCE / INCH**2,
        "ksi": 1e3 * POUND * _KILOGRAM_FORCE / INCH**2,
    },
    "acceleration": {"g": _KILOGRAM_FORCE, "m/s2": 1.0, "ft/s2": FOOT},
    "time": {"second": 1.0, "min minute minutes": 60.0, "hour hr hrs": HOUR, "day days": 24 * HOUR},
    "frequency": {"rad/s": 1.0, "hz": 2 * math.pi},
    "rate": {"1/h /h": 1 / HOUR, "1/min /min": 1 / 60.0},
}
MEASURES = {
    quantity: UNITS.get(quantity, {}) | _spellings(_AFTER_A_NUMBER.get(quantity, {}))
    for quantity in UNITS | _AFTER_A_NUMBER
}
_NO_PART_OF_A_NAME = str.maketrans("−", "-", " .^·")


def unit_name(text: str) -> str:
    """Return a unit as `UNITS` spells it: ``[KG]`` gives ``kg``."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°").replace("İ", "i").replace("ı", "i"))
    return plain.strip(" ()[].").lower().translate(_NO_PART_OF_A_NAME)
