"""The [sailed] table."""

from meltemi.base.table import FileName, Table, key


class SailedTable(Table):
    """Her instrument logs, for `meltemi sailed`."""

    files: list[FileName] = key(..., "The logs.", min_length=1)
