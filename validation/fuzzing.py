"""Seeded damage to sample files. Whatever a reader is given, it must return a result or raise `InputError`.

The tests try a few inputs of each sample. `python -m validation.fuzzing ROUNDS` tries more, and lists the faults.
"""

import io
import logging
import random
import re
import sys
import traceback
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from meltemi import InputError, Notes, Source
from meltemi.case.load import read_case
from meltemi.formats.hulls.read import read_boat
from meltemi.formats.logs.read import read_logs
from meltemi.formats.options.curve_file import CurveFile
from meltemi.formats.options.scatter import ScatterTable
from meltemi.formats.options.weights import WeightsTable
from meltemi.formats.polars import read_polar
from meltemi.formats.resistance_curve import read_resistance_curve
from meltemi.formats.waves.read import as_series, read_seas
from meltemi.formats.waves.scatter import read_scatter
from meltemi.formats.weights import read_weights
from validation import CASES, SHARED

_FIRST_RELEASE = CASES.parent / "tests" / "compatibility" / "format-1"
_LONGEST_TEXT = 30_000  # bytes; a longer log or series is cut there, for speed
_TOKEN = re.compile(rb'"[^"\n]{0,40}"|[-+]?\d[\d.]*|[A-Za-z_]+')
_ODD = [
    *b"0 -1 -0 1e308 -1e308 1e-320 1e999 nan inf 99999999999999999999 2147483648 999999 0.0.0 1,5 1/0 1-2-3".split(),
    *b'null true [] {} [[]] "" " \' # * , ; : = < & \\ % 31/02/2024 25:61 0000-00-00'.split(),
    *(
        each.encode()
        for each in ("", "\n", "\t", "\0", "²", "٣", "½", "\u00a0", "9" * 5000, '"1e999 ft"', '"5 ft 1/0 in"')
    ),
]
_SEA_KEYS: dict[str, dict[str, Any]] = {  # by the start of a sample's name
    "CMEMS": {"latitude": 53.0, "longitude": 3.5},
    "ERA5": {"latitude": 53.0, "longitude": 3.5},
    "era5": {"latitude": 0.0, "longitude": -36.0},
    "baltic": {"latitude": 54.6, "longitude": 13.5},
    "gfswave": {"latitude": 35.0, "longitude": -70.0},
    "saildocs": {"latitude": 20.0, "longitude": -150.0},
    "wavespectra": {"site": 1},
    "ww3": {"site": 1},
}
_TYPED = {
    (
        "case",
        "typed.toml",
    ): '[certificate]\nloa = "36 ft 4 in"\nlwl = "30.25 ft"\nbeam = "3,65"\ndraft = "6\' 2 1/2\\""\n'
    'displacement = "13,500 lb"\n[wind]\nspeeds = ["5 m/s", 12]\n',
    (
        "weights",
        "weights.csv",
    ): "name,mass (kg),x,y,z\nHull,2100,4.9,0,0.3\nKeel,2300,5.1,0,-1.4\nTotal,4400,,,\n",
    ("curve", "tank.csv"): "speed (kn),resistance (N)\n2,60\n4,260\n5,450\n6,760\n7,1400\n8,2900\n",
    ("seas", "hindcast.csv"): "time,hs,tp,dir\n"
    + "".join(f"2020-01-{day:02} 06:00,1.{day},7.{day},2{day:02}\n" for day in range(1, 20)),
}


def _seas(source: Source) -> object:
    given = next((each for start, each in _SEA_KEYS.items() if source.name.startswith(start)), {})
    keys = ScatterTable.model_construct(file=source.name, **given)
    found = read_seas(source, keys, "scatter", Notes())
    return read_scatter(source, keys, Notes()) if found is None else as_series(source.name, found)


def _certificate(source: Source) -> object:
    return read_case(Source("case", f'certificate.file = "{source.name}"'.encode()), lambda _: source)


READERS: dict[str, Callable[[Source], object]] = {
    "case": lambda source: read_case(source, lambda name: Source(name, b"")),
    "hull": read_boat,
    "polar": read_polar,
    "weights": lambda source: read_weights(source, WeightsTable.model_construct(file=source.name), Notes()),
    "curve": lambda source: read_resistance_curve(source, CurveFile(), 10.0, Notes()),
    "seas": _seas,
    "certificate": _certificate,
    "log": lambda source: read_logs([source]),
}


def own_samples() -> Iterator[tuple[str, Source]]:
    """Yield each reader's name with a file of ours that it reads."""
    yield from ((reader, Source(name, text.encode())) for (reader, name), text in _TYPED.items())
    for name in ("yd41", "certificate", "seaway", "gulet-keel"):
        yield "case", _sample(CASES / f"{name}.toml")
    yield from (
        ("hull", _sample(path)) for path in sorted(_FIRST_RELEASE.glob("hulls/*")) if path.suffix != ".3dm"
    )
    for path in (_FIRST_RELEASE / "polar.nc", *sorted(_FIRST_RELEASE.glob("polars/*"))):
        if not path.name.startswith("card"):
            yield "polar", _sample(path)


def shared_samples() -> Iterator[tuple[str, Source]]:
    """Yield the same for other programs' files, of the formats that we cannot write."""
    kinds = {
        "hull_o": "hull",
        "polar_orc": "polar",
        "wave": "seas",
        "certificate": "certificate",
        "instrument": "log",
    }
    for start, reader in kinds.items():
        for path in sorted((SHARED / "formats").glob(f"{start}*/*")):
            if path.name != "README.md":
                yield reader, _sample(path, cut=reader in ("log", "seas"))


def _sample(path: Path, cut: bool = False) -> Source:
    data = path.read_bytes()
    if cut and len(data) > _LONGEST_TEXT and path.suffix not in (".nc", ".grb", ".grib2"):
        data = data[: data.rfind(b"\n", 0, _LONGEST_TEXT) + 1]
    return Source(path.name, data)


def damaged(sample: Source, seed: int) -> Source:
    """Return a file with one to three faults, the same ones for the same seed."""
    chance, data = random.Random(f"{sample.name} {seed}"), sample.data
    if data.startswith(b"PK") and chance.random() < 0.8:  # or only its checksums would be tried
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
            victim = chance.choice(
                [name for name in old.namelist() if re.search("sheet|workbook|Strings", name)]
            )
            for name in old.namelist():
                new.writestr(name, _fault(old.read(name), chance) if name == victim else old.read(name))
        return Source(sample.name, packed.getvalue())
    for _ in range(chance.randint(1, 3)):
        data = _fault(data, chance)
    return Source(sample.name, data)


def _fault(data: bytes, chance: random.Random) -> bytes:
    at = int(len(data) * chance.random() ** chance.choice((1, 4)))  # headers say most
    kind, lines = chance.random(), data.split(b"\n")
    if kind < 0.08:
        return data[:at]
    if kind < 0.2 or b"\0" in data[:200]:
        patch = chance.choice((b"\xff" * 4, bytes(4), b"\x7f\xff", chance.randbytes(1)))
        return data[:at] + patch + data[at + len(patch) :]
    if kind < 0.4:
        line = data.count(b"\n", 0, at)
        lines[line : line + chance.choice((0, 1, 1, 5))] = chance.choice(([], [chance.choice(lines)]))
        return b"\n".join(lines)
    if not (token := _TOKEN.search(data, at)):
        return data
    if kind < 0.5:
        return data.replace(token[0], chance.choice(_ODD), 50)
    return data[: token.start()] + chance.choice(_ODD) + data[token.end() :]


def fault_of(reader: str, source: Source) -> str | None:
    """Return any error but an `InputError`, with the last place in our code that it passed."""
    try:
        with warnings.catch_warnings(action="ignore"):
            READERS[reader](source)
    except InputError:
        pass
    except Exception as error:
        place = [
            frame
            for frame in traceback.extract_tb(error.__traceback__)
            if "site-packages" not in frame.filename
        ][-1]
        return f"{Path(place.filename).name}:{place.lineno}: {type(error).__name__}: {str(error)[:100]}"
    return None


def faults(reader: str, sample: Source, rounds: int) -> dict[int, str]:
    """Return the faults by their seeds."""
    return {seed: fault for seed in range(rounds) if (fault := fault_of(reader, damaged(sample, seed)))}


if __name__ == "__main__":
    logging.disable()
    for reader, sample in (*own_samples(), *shared_samples()):
        for seed, fault in faults(reader, sample, int(sys.argv[1])).items():
            print(f"{sample.name}, seed {seed}: {fault}")
