"""The keys that say how a file of tabulated numbers was saved."""

from typing import Literal

from meltemi.base.table import Table, key


class TableFile(Table):
    """Inherited by every table that names such a file. None is needed unless the file is ambiguous."""

    decimal: Literal[".", ","] | None = key(
        None, "The file's decimal mark, where a number such as 1,250 could be read either way."
    )
    encoding: str | None = key(
        None, 'The code page of a text file that is not Unicode, such as "cp1254". Default: from its letters.'
    )
    sheet: str | None = key(None, "The sheet to read, where a workbook has tables on several.")
