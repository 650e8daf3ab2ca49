"""What every reader of a log yields: rows of a time and the readings at it, in knots and degrees."""

import math
from dataclasses import dataclass, field

CHANNELS = ("time", "awa", "aws", "twa", "tws", "stw", "sog", "cog", "heading", "heel", "rpm")
TIME, AWA, AWS, TWA, TWS, STW, SOG, COG, HEADING, HEEL, RPM = range(len(CHANNELS))

Row = list[float]  # its time is in seconds since 1970

DAY = 86_400.0  # s
FIRST_DATE = 3650 * DAY  # a log without dates begins on day 0, and so stays below this


def empty_row(time: float = math.nan) -> Row:
    return [time] + [math.nan] * (len(CHANNELS) - 1)


@dataclass
class Tally:
    """What was found in one file."""

    name: str
    kind: str = ""
    lines: int = 0
    damaged: int = 0
    first_damaged: int = 0  # its line
    minutes: int = 0
    warnings: list[str] = field(default_factory=list)

    def damage(self) -> None:
        """Count the line that is being read as damaged."""
        self.damaged += 1
        self.first_damaged = self.first_damaged or self.lines
