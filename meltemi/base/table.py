"""What every table of a case file has in common."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)
from pydantic_core import PydanticCustomError

from meltemi.base.typed import NumberKey, with_numbers


def key(default: Any, description: str, unit: str = "", **constraints: Any) -> Any:
    """Declare a key. `default` is None for one that is estimated, and `...` for one that must be given."""
    return Field(
        default, description=description, json_schema_extra={"unit": unit} if unit else None, **constraints
    )


def _fetch(name: str, info: ValidationInfo) -> str:
    return str(info.context["fetch"](name)) if info.context else name


# A key of this type names a file, which is read when the case is and then travels with it.
FileName = Annotated[str, AfterValidator(_fetch), WithJsonSchema({"type": "string", "format": "file"})]


def suggestion(unknown: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or all of them."""
    names = {name.lower(): name for name in known}
    close = difflib.get_close_matches(unknown.lower(), names, n=1)
    return f"Did you mean '{names[close[0]]}'?" if close else f"Known here: {', '.join(names.values())}."


def repeated(names: Iterable[str]) -> str | None:
    """Return the first name that stands more than once, if one does."""
    return next((name for name, count in Counter(names).items() if count > 1), None)


class Table(BaseModel):
    """A table that refuses unknown keys. In a validator, raise `InputError` with the full dotted key."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
    whole_kilograms: ClassVar[bool] = False  # no mass in this table is written to the gram: "6.900" is 6900

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if isinstance(given, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for name in given:
                if name not in known:
                    context = {"name": str(name), "advice": suggestion(str(name), known)}
                    raise PydanticCustomError("unknown_key", "unknown key. {advice}", context)
        return given

    @field_validator("*", mode="wrap")
    @classmethod
    def _read_numbers(cls, given: Any, validate: Callable[[Any], Any], info: ValidationInfo) -> Any:
        """Take a number that is typed as text, and refuse true or false for one."""
        if isinstance(given, str | list | tuple | dict):
            field = cls.model_fields[info.field_name or ""]
            given = with_numbers(
                given, field.annotation, NumberKey.of(info.field_name or "", field, cls.whole_kilograms)
            )
        value = validate(given)
        both_lists = isinstance(given, list | tuple) and isinstance(value, list | tuple)
        for before, after in zip(given, value, strict=False) if both_lists else [(given, value)]:
            if isinstance(before, bool) and not isinstance(after, bool):
                raise PydanticCustomError("truth_as_number", "Input should be a number")
        return value
