"""The [sailed] table."""

from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Any, Self

from pydantic import AfterValidator, ValidationInfo, WithJsonSchema, field_validator, model_validator

from meltemi.base.source import LongFileName
from meltemi.base.table import Table, key
from meltemi.formats.options.log_file import LogFile


def _fetch(name: str, info: ValidationInfo) -> str:
    return str(info.context["fetch"](LongFileName(name))) if info.context else name


LogName = Annotated[str, AfterValidator(_fetch), WithJsonSchema({"type": "string", "format": "file"})]


class ExcludedTable(Table):
    """A time to leave out, such as one under engine. It is in UTC, or by the log's clock if that names no zone."""

    start: str = key(..., "Such as 2024-07-16 13:00. A date alone is a whole day; a time alone, every day.")
    end: str | None = key(None, "Written like the start; not needed for one whole day.")

    @model_validator(mode="before")
    @classmethod
    def _from_a_pair(cls, given: Any) -> Any:
        if isinstance(given, list | tuple) and len(given) == 2:
            return dict(zip(("start", "end"), given, strict=True))
        return {"start": given} if isinstance(given, str | date) else given

    @field_validator("start", "end", mode="before")
    @classmethod
    def _as_text(cls, given: Any) -> Any:
        return given.isoformat() if isinstance(given, date | time) else given

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        start, end = self.span()
        if self.end is None and start == end:
            raise ValueError("give an end too, or only a date to leave out a whole day.")
        if isinstance(start, time) != isinstance(end, time):
            raise ValueError("give a date with both the start and the end, or with neither.")
        if isinstance(start, datetime) and isinstance(end, datetime) and end <= start:
            raise ValueError(f"the end, {self.end}, is not after the start, {self.start}.")
        return self

    def span(self) -> tuple[datetime | time, datetime | time]:
        return _moment(self.start, days=0), _moment(self.end or self.start, days=1)


def _moment(text: str, days: int) -> datetime | time:
    """Read a time. A date alone is its first midnight, and so many days."""
    text = text.strip()
    with suppress(ValueError, OverflowError):
        return datetime.combine(date.fromisoformat(text), time(), UTC) + timedelta(days)
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    with suppress(ValueError):
        clock = time.fromisoformat(text.zfill(5))
        if ":" in text and not clock.utcoffset():
            return clock
    raise ValueError(f"'{text[:40]}' is not a time. Write it like 2024-07-16 13:45, 2024-07-16 or 13:45.")


class SailedTable(LogFile):
    """Her instrument logs, for `meltemi sailed`. The instruments' errors are found from them unless given."""

    files: list[LogName] = key(
        ..., "The logs, plain, gzipped or zipped; on disk, also folders or patterns.", min_length=1
    )
    exclude: list[ExcludedTable] = key([], "Times to leave out.", max_length=1_000)
    vane_height: float | None = key(None, "Height of her wind sensor above the water.", "m", ge=1.0, le=100.0)
    log_factor: float | None = key(None, "Her true speed over what her log reads.", ge=0.5, le=2.0)
    vane_offset: float | None = key(
        None, "What her vane reads too far to starboard.", "deg", ge=-180.0, le=180.0
    )
    upwash: float | None = key(
        None, "What her vane reads too wide on both tacks, close-hauled.", "deg", ge=-15.0, le=15.0
    )

    @field_validator("files", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return [given] if isinstance(given, str) else given
