"""Which program this is, exactly: a checkout changes without changing its version."""

import hashlib
from functools import cache
from importlib import util
from pathlib import Path

from meltemi.base import version

_PACKAGES = ("hullgen", "vpp", "seakeeping", "meltemi")
_LIBRARIES = ("numpy", "scipy")


def release() -> str:
    """Return the version with a digest of the code and tables. Workers must agree in this."""
    return f"{version.__version__} (build {_source_digest()[:12]})"


def program_digest() -> str:
    """Return a digest of the release and of the numerical libraries. A kept result is reused only for the same."""
    return hashlib.sha256(f"{release()} {_library_versions()}".encode()).hexdigest()


@cache
def _library_versions() -> str:
    from importlib import metadata

    return " ".join(map(metadata.version, _LIBRARIES))


@cache
def _source_digest() -> str:
    digest = hashlib.sha256()
    for package in _PACKAGES:
        spec = util.find_spec(package)
        folder = Path(spec.origin).parent if spec and spec.origin else Path(package)
        for name in sorted(
            path.relative_to(folder).as_posix()
            for kind in ("py", "csv")
            for path in folder.rglob(f"*.{kind}")
        ):
            if not name.startswith("cases/"):  # a wheel has the templates here, and a checkout has not
                digest.update(
                    f"{package}/{name}\0".encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n")
                )
    return digest.hexdigest()
