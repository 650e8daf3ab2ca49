"""Writing files so that an interruption, a full disk or a file in use leaves the earlier ones whole."""

import os
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


class Unreplaceable(OSError):
    """An old file would not give way. Its fellows are as they were."""

    def __init__(self, path: Path, cause: OSError) -> None:
        super().__init__(cause.errno, cause.strerror or str(cause), str(path))

    def __str__(self) -> str:
        return (
            f"{self.filename} cannot be replaced ({self.strerror}). If another program has it open, close it."
        )


def draft_beside(path: Path) -> Path:
    """Return a new hidden name in the same folder. Whatever is left under such a name may be deleted."""
    return path.with_name(f".{secrets.token_hex(8)}.part")


def write_atomic(path: Path, data: bytes) -> None:
    write_together({path: data})


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, and then replace all the old ones, or none."""
    drafts = {path: draft_beside(path) for path in files}
    spares = {path: draft_beside(path) for path in files if len(files) > 1 and path.is_file()}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as stream:
                stream.write(files[path])
                stream.flush()
                os.fsync(stream.fileno())
        _exchange(drafts, spares)
    finally:
        for leftover in (*drafts.values(), *spares.values()):
            with suppress(OSError):
                leftover.unlink()


def _exchange(drafts: Mapping[Path, Path], spares: dict[Path, Path]) -> None:
    replaced: list[Path] = []
    try:
        for path, draft in drafts.items():
            try:
                if path in spares:
                    shutil.copyfile(path, spares[path])
                draft.replace(path)
            except OSError as error:
                raise Unreplaceable(path, error) from error
            replaced.append(path)
    except BaseException:
        for path in replaced:
            with suppress(OSError):
                if path in spares:
                    spares[path].replace(path)
                else:
                    path.unlink()
        raise
