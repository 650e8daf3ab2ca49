"""The [seastate.scatter] table."""

from typing import Literal

from meltemi.base.table import FileName, key
from meltemi.formats.options.table_file import TableFile


class ScatterTable(TableFile):
    """A table of how often each height and period occurs, for the operability."""

    file: FileName = key(..., "Heights against periods, or three columns: Hs, period and count.")
    period: Literal["tp", "tz", "t1"] | None = key(None, "Which period it gives, if it does not say.")
    rows: Literal["hs", "period"] | None = key(None, "What runs down its first column, if it does not say.")
    units: Literal["m", "cm", "ft"] | None = key(
        None, "Unit of its heights, if it does not say; left out, metres."
    )
    gamma: float = key(1.0, "JONSWAP peakedness of its seas; 1 is Bretschneider.", ge=1.0, le=20.0)
    spreading: float = key(2.0, "The power n of their cos^n spread of directions.", ge=1.0, le=200.0)
