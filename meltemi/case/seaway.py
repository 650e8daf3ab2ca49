"""The [seaway] table: how `meltemi polar` treats the sea that `wind.sea` names."""

from typing import Literal

from meltemi.base.table import Table, key


class SeawayTable(Table):
    """Choices for the polar in a seaway."""

    method: Literal["strip", "delft"] = key(
        "strip",
        "Added resistance from her own motions by strip theory, or from the Delft series' regression.",
    )
    comfort: bool = key(True, "Whether to work out the comfort polar, against the limits of [seastate].")
    fine_table: bool = key(False, "Whether to tabulate her motions more finely: more accurate, but slower.")
