"""What a result says about itself: what was estimated, and where to be careful."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import TypeVar

_Value = TypeVar("_Value")
_FIGURES = str.maketrans("", "", "-.0123456789")


@dataclass(frozen=True)
class Estimate:
    key: str  # the case key that would override it
    value: str
    reason: str


@dataclass
class Notes:
    """Estimates and warnings, collected while an analysis runs. Each is kept once."""

    estimates: list[Estimate] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def estimate(self, key: str, value: _Value, reason: str) -> _Value:
        """Note that a key was left out and what was taken for it, in the case file's units; return the value."""
        if all(noted.key != key for noted in self.estimates):
            self.estimates.append(Estimate(key, _as_text(value), reason))
        return value

    def given_or(self, given: _Value | None, key: str, value: _Value, reason: str) -> _Value:
        """Return what the case gives, or else note and return the estimate."""
        return self.estimate(key, value, reason) if given is None else given

    def warn(self, *texts: str) -> None:
        for text in texts:
            if text not in self.warnings:
                self.warnings.append(text)

    def extend(self, other: "Notes") -> None:
        for each in other.estimates:
            self.estimate(each.key, each.value, each.reason)
        self.warn(*other.warnings)


def without_figures(text: str) -> str:
    """Return what is left of a message without its numbers, to tell which messages say the same."""
    return text.translate(_FIGURES)


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return f"{float(value):.4g}" if abs(float(value)) < 9999.0 else f"{float(value):.0f}"
    if isinstance(value, Sequence) and not isinstance(value, str):
        return f"[{', '.join(_as_text(item) for item in value)}]"
    return str(value)
