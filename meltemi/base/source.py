"""A file held in memory, so that a case can travel to a worker or come from an upload."""

import stat
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Self

from meltemi.base import limits
from meltemi.base.errors import InputError


@dataclass(frozen=True)
class Source:
    name: str  # as the user wrote it: for messages and for its suffix, never for opening
    data: bytes = field(repr=False)
    path: Path | None = field(default=None, compare=False)  # where it was read, so that no result replaces it

    @property
    def suffix(self) -> str:
        """The extension in lower case, with its dot."""
        return PurePosixPath(self.name).suffix.lower()

    @classmethod
    def read(cls, path: Path | str, name: str | None = None, limit: int = limits.FILE_BYTES) -> Self:
        path = Path(path)
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                raise InputError(f"{path} is not a file.")
            limits.check(status.st_size, limit, f"bytes in {path}")
            return cls(name or str(path), path.read_bytes(), path.resolve())
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
