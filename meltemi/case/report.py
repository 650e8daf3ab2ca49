"""The [report] table: the title block of every report."""

import datetime
from typing import Any

from pydantic import field_validator

from meltemi.base.table import Table, key


class ReportTable(Table):
    """What stands in the title block of her reports. It changes no figure."""

    author: str = key("", "Who prepared the report.", max_length=200)
    client: str = key("", "For whom.", max_length=200)
    reference: str = key("", "A job or drawing number, with its revision.", max_length=100)
    date: str = key("", "The date to print; left out, the day on which the report is made.", max_length=60)

    @field_validator("reference", "date", mode="before")
    @classmethod
    def _as_text(cls, given: Any) -> Any:
        """A date or a job number is as likely to be typed without quotes."""
        return str(given) if isinstance(given, datetime.date) or type(given) is int else given
