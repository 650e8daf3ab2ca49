"""ORC's own files of certificates: its JSON, its CSV and the fixed-width RMS."""

from meltemi.formats.orc.choosing import choose
from meltemi.formats.orc.records import Record, is_orc, read_records, records_in_sheet

__all__ = ["Record", "choose", "is_orc", "read_records", "records_in_sheet"]
