"""The error for input that Meltemi cannot use."""


class InputError(ValueError):
    """A case, a file or an option is wrong. The message names the place and the cause."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message, key)
        self.message = message
        self.key = key  # the dotted case key at fault, or the one that would settle an ambiguity

    def __str__(self) -> str:
        if self.key is None or self.key in self.message:
            return self.message
        return f"{self.key}: {self.message}"
