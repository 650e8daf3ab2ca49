"""Whole commands, from start to last file, beside the same commands of release 1.0."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from benchmarks.timing import Ratio
from validation import CASES

_RELEASE = "571ca59"
# The case, how many times to run it, and the greatest share of the release's time.
_COMMANDS = {
    "polar": ("gulet", 5, 0.65),
    "hull": ("gulet", 5, 0.5),
    "seastate": ("gulet", 5, 0.5),
    "keel": ("yd41-shoal", 3, 1.0 / 3.0),
}


def _run(checkout: Path, command: str, case: str, folder: Path) -> tuple[float, float]:
    """Return the seconds until the first line of its answer, and until its end."""
    # As when installed, both have their bytecode.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment |= {"PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    arguments = [sys.executable, "-m", "meltemi", command, str(checkout / "cases" / f"{case}.toml")]
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        with subprocess.Popen(
            arguments, cwd=empty, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as process:
            assert process.stdout is not None
            process.stdout.readline()
            answered = time.perf_counter() - start
            process.stdout.read()
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, arguments)
        return answered, time.perf_counter() - start


def measure() -> list[Ratio]:
    ours, ratios = CASES.parent, []
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=ours, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        folder = Path(name)
        files.extractall(folder / "release", filter="data")
        for command, (case, rounds, share) in _COMMANDS.items():
            # They take turns, and the round with the median ratio counts. The first only compiles the bytecode.
            timed = [
                [_run(each, command, case, folder) for each in (ours, folder / "release")]
                for _ in range(rounds + 1)
            ]
            (answered, now), (_, then) = sorted(timed[1:], key=lambda pair: pair[0][1] / pair[1][1])[
                rounds // 2
            ]
            detail = f"{now:.2f} s against {then:.2f} s; the table after {answered:.2f} s"
            ratios.append(
                Ratio(
                    f"`meltemi {command}` on {case}, over release 1.0's",
                    now / then,
                    at_most=share,
                    detail=detail,
                )
            )
    return ratios
