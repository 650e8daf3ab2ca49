"""Writing a result into a folder that may hold the user's own files.

Each command keeps a hidden list there, with the digest of every file that it wrote, and replaces only those.
Release 1.0 kept no list. What lies beside one of its results may be replaced too, but a copy is kept.
"""

import hashlib
import json
import logging
import os
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from pathlib import Path

from meltemi.base.atomic import Unreplaceable, draft_beside, write_together
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.netcdf import open_netcdf

_Listing = dict[str, list[str]]  # the digests that each file may have, the newest first

_LIST = ".meltemi-{command}.json"
_INHERITED = "inherited"  # in place of a digest, for a file that was there before the list
_ADVICE = "Rename that file, or write the results to another folder."

_log = logging.getLogger("meltemi")


class ResultFolder:
    """`is_input` says whether this run reads a file, which is then not replaced even if Meltemi wrote it."""

    def __init__(self, path: Path, command: str, is_input: Callable[[Path], bool] = lambda _: False) -> None:
        self.path, self._command, self._is_input = path, command, is_input
        self._list = path / _LIST.format(command=command)

    def try_out(self, names: Iterable[str]) -> None:
        """Refuse, before any work is done, a folder that cannot take these files. It is left as it was."""
        nearest = next(
            place for place in (self.path, *self.path.absolute().parents) if os.path.lexists(place)
        )
        try:
            probe = draft_beside(nearest / "probe")
            probe.write_bytes(b"")
            probe.unlink()
        except OSError as error:
            raise InputError(
                f"Cannot write to {self.path}: {error.strerror or error}. Choose another folder."
            ) from None
        present = [self.path / name for name in names if os.path.lexists(self.path / name)]
        for path in present:
            try:
                path.rename(path)  # changes nothing, but Windows refuses it for a file that is open
            except OSError as error:
                raise Unreplaceable(path, error) from error
        self._in_doubt(present, self._listing())

    def write(self, files: Mapping[str, bytes], occasional: Iterable[str] = ()) -> None:
        """Write all the files. If one cannot go in its place, keep them all in a subfolder, and raise.

        An `occasional` file of an earlier run is renamed, or it would be taken for this run's.
        """
        listing = self._listing()
        try:
            self._replace(files, listing)
        except (InputError, Unreplaceable) as error:
            spare = self._unused(f"new-{self._command}")
            ResultFolder(spare, self._command)._replace(files, {})
            kind = InputError if isinstance(error, InputError) else OSError
            raise kind(f"{error} Nothing was replaced, and the new results are in {spare}.") from None
        for name in set(occasional) - files.keys():
            stale = self.path / name
            if stale.is_file() and (name in listing or stale.suffix == ".toml") and not self._is_input(stale):
                stale.rename(self._unused(f"earlier-{name}"))

    def _replace(self, files: Mapping[str, bytes], listing: _Listing) -> None:
        paths = {self.path / name: data for name, data in files.items()}
        # A case is written with the files that it names, and those may be the very ones that were read.
        paths = {
            path: data for path, data in paths.items() if _read(path) != data or not self._is_input(path)
        }
        changing = [path for path, data in paths.items() if os.path.lexists(path) and _read(path) != data]
        doubtful = self._in_doubt(changing, listing)
        earlier = self._unused(f"earlier-{self._command}")
        copies = {earlier / path.name: path.read_bytes() for path in doubtful}
        # The list is replaced first and keeps the last digests too, so a run that is killed halfway disowns nothing.
        listing = listing | {
            path.name: [_digest(data), *([_digest(old)] if (old := _read(path)) is not None else [])]
            for path, data in paths.items()
        }
        write_together({self._list: json.dumps(listing, indent=0).encode(), **copies, **paths})
        if copies:
            _log.warning(
                "The files that these results replace are kept in %s, in case you edited any.", earlier
            )

    def _in_doubt(self, paths: Iterable[Path], listing: _Listing) -> list[Path]:
        """Return the files that may be replaced only if a copy is kept, and refuse those that may not be at all."""
        others = [_parsed(each) for each in self.path.glob(_LIST.format(command="*"))]
        doubtful = []
        for path in paths:
            if self._is_input(path):
                raise InputError(f"This run reads {path}, and a result would replace it. {_ADVICE}")
            data, known = _read(path), [each for one in (listing, *others) for each in one.get(path.name, ())]
            if data is not None and _digest(data) in known:
                continue
            if data is None or _INHERITED not in listing.get(path.name, ()):
                cause = (
                    "has been changed since Meltemi wrote it"
                    if set(known) - {_INHERITED}
                    else "is not Meltemi's"
                )
                raise InputError(f"{path} {cause}, and a result would replace it. {_ADVICE}")
            doubtful.append(path)
        return doubtful

    def _listing(self) -> _Listing:
        if listing := _parsed(self._list):
            return listing
        result = self.path / f"{self._command}.nc"
        try:
            with open_netcdf(Source(result.name, _read(result) or b"")) as dataset:
                is_ours = {"format_version", "program_version"} <= dataset.attrs.keys()
        except InputError:
            return {}
        return {path.name: [_INHERITED] for path in self.path.iterdir() if is_ours and path.is_file()}

    def _unused(self, name: str) -> Path:
        path = self.path / name
        numbered = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
        return next(each for each in numbered if not os.path.lexists(each))


def _read(path: Path) -> bytes | None:
    """Return None for what is not a file. One that is locked even against reading cannot be replaced either."""
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError as error:
        raise Unreplaceable(path, error) from error


def _digest(data: bytes) -> str:
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()  # Git may change the line ends


def _parsed(path: Path) -> _Listing:
    try:
        return {name: list(map(str, digests)) for name, digests in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError, AttributeError, TypeError):
        return {}
