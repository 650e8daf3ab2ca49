"""A file held in memory, so that a case can travel to a worker or come from an upload; and logs, which stay on disk."""

import glob
import hashlib
import io
import stat
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import BinaryIO, Self

from meltemi.base import limits
from meltemi.base.errors import InputError

LISTING = b"These logs were not copied. Their SHA-256 and names:\n"


@dataclass(frozen=True)
class Source:
    name: str  # as the user wrote it: for messages and for its suffix, never for opening
    data: bytes = field(repr=False)
    path: Path | None = field(default=None, compare=False)  # where it was read, so that no result replaces it

    @property
    def suffix(self) -> str:
        """The extension in lower case, with its dot."""
        return PurePosixPath(self.name).suffix.lower()

    @property
    def size(self) -> int:
        """The bytes that `streams` yields in all."""
        return len(self.data)

    def streams(self) -> Iterator[tuple[str, BinaryIO]]:
        """Yield the name and the open contents of each file that this stands for."""
        yield self.name, io.BytesIO(self.data)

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


class LongFileName(str):
    """The name of a file that is only ever streamed, so that whoever fetches it may leave it on disk."""


@dataclass(frozen=True)
class OnDisk(Source):
    """Files of any length. `data` only lists their digests, so a case's fingerprint still covers every byte."""

    files: tuple[tuple[str, Path], ...] = ()

    @property
    def size(self) -> int:
        return sum(path.stat().st_size for _, path in self.files if path.exists())

    def streams(self) -> Iterator[tuple[str, BinaryIO]]:
        for name, path in self.files:
            with _opened(path) as stream:
                yield name, stream

    @classmethod
    def find(cls, folder: Path, name: str) -> Self:
        """Take one file, the files of a folder, or those that match a pattern such as `logs/*.nmea`."""
        path = folder / name.replace("\\", "/")
        if path.is_file():
            files = [(str(name), path.resolve())]
        else:
            pattern = name.replace("\\", "/")
            pattern = f"{glob.escape(pattern.rstrip('/'))}/*" if path.is_dir() else pattern
            matches = sorted(glob.glob(pattern, root_dir=folder))  # noqa: PTH207 (Path.glob takes no full path)
            files = [(each, (folder / each).resolve()) for each in matches if (folder / each).is_file()]
        if not files:
            raise InputError(f"Cannot read {path}: no such file.")
        listing = LISTING
        for each, place in files:
            with _opened(place) as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
            listing += f"{digest}  {each}\n".encode(errors="replace")
        return cls(str(name), listing, path.resolve() if path.is_file() else None, tuple(files))


def _opened(path: Path) -> io.BufferedReader:
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
