"""The sizes in SI of the units that exist only in users' files, results and reports."""

HOUR = 3600.0  # s
NAUTICAL_MILE = 1852.0  # m
KNOT = NAUTICAL_MILE / HOUR  # m/s
FOOT = 0.3048  # m
INCH = 0.0254  # m
POUND = 0.45359237  # kg
