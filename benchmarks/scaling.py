"""Time and memory of readers and analyses at ten times the usual size, and what a refusal past a limit costs."""

import io
import tracemalloc
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

import meltemi
from benchmarks.timing import Ratio, cpu_seconds, in_turn
from hullgen.hull import Hull, Section
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.formats.hulls import read_hull, write_hull
from meltemi.formats.spreadsheet import write_csv, write_xlsx
from validation import CASES

_NOISE = 1.25  # on the ratio of two timings
_REFUSAL_MEGABYTES = 100.0  # beyond the file itself
_REFUSAL_SECONDS = 1.0


def _hull(stations: int, points: int) -> Hull:
    angles = np.linspace(0.0, np.pi / 2.0, points)
    return Hull(
        tuple(
            Section(x, 2.0 * (1.0 - ((x - 5.0) / 7.1) ** 2) * np.sin(angles), 1.5 * (1.0 - np.cos(angles)))
            for x in np.linspace(0.0, 12.0, stations)
        ),
        waterline=0.6,
    )


def _table(stations: int, waterlines: int) -> list[list[float | str]]:
    x, z = np.linspace(0.0, 12.0, stations), np.linspace(0.0, 1.5, waterlines)
    y = 2.0 * (1.0 - ((x[:, None] - 5.0) / 7.1) ** 2) * np.sqrt(z / 1.5)
    return [["x", *z.round(4).tolist()], *np.column_stack([x, y]).round(4).tolist()]


def _text_stl(hull: Hull) -> bytes:
    import trimesh

    mesh = trimesh.load_mesh(io.BytesIO(write_hull(hull, "stl")), file_type="stl")
    return mesh.export(file_type="stl_ascii").encode()


def _pdstrip(hull: Hull) -> bytes:
    rows = (f"{s.x} {s.y.size} 0\n{' '.join(f'{v:.5f}' for v in (*s.y, *s.z))}\n" for s in hull.sections)
    return (f"{len(hull.sections)} T 1.5\n" + "".join(rows)).encode()


# How to make each file, and its usual numbers of stations and of points on each.
_JOBS: dict[str, tuple[Callable[[int, int], bytes], int, int]] = {
    "x,y,z sections": (lambda *size: write_hull(_hull(*size), "sections"), 60, 40),
    "offset table": (lambda *size: write_csv(_table(*size)), 40, 20),
    "xlsx": (lambda *size: write_xlsx({"Offsets": _table(*size)}), 40, 20),
    "binary STL": (lambda *size: write_hull(_hull(*size), "stl"), 160, 80),
    "text STL": (lambda *size: _text_stl(_hull(*size)), 80, 40),
    "OBJ": (lambda *size: write_hull(_hull(*size), "obj"), 80, 40),
    "DXF": (lambda *size: write_hull(_hull(*size), "dxf"), 40, 30),
    "FREE!ship": (lambda *size: write_hull(_hull(*size), "freeship"), 60, 40),
    "GHS": (lambda *size: write_hull(_hull(*size), "ghs"), 50, 30),
    "PDSTRIP": (lambda *size: _pdstrip(_hull(*size)), 40, 20),
}


def _megabytes(job: Callable[[], object]) -> float:
    """Return the most memory that a job holds at once."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / limits.MEGABYTE


def _growth(name: str, usual: Callable[[], object], large: Callable[[], object]) -> Iterator[Ratio]:
    costs = [
        ("time", "s", *in_turn(usual, large, rounds=3)),
        ("memory", "MB", _megabytes(usual), _megabytes(large)),
    ]
    for what, unit, before, after in costs:
        detail = f"{before:.3g} {unit}, then {after:.3g} {unit}"
        yield Ratio(
            f"{name}, 10 times the size: growth in {what}", after / before, at_most=10 * _NOISE, detail=detail
        )


def _analyses() -> dict[str, Callable[[int], Callable[[], object]]]:
    """Return for each analysis how to make its job at a multiple of the usual size."""
    yacht = meltemi.load_case(CASES / "yd41.toml")

    def stations(times: int) -> Callable[[], object]:
        source = Source("hull.csv", write_hull(_hull(100 * times, 40), "sections"))
        tables = {"hull": {"file": source.name, "waterline": 0.6}, "mass": {"vcg": 0.6}}
        return partial(meltemi.stability, meltemi.Case.parse(tables, lambda _: source))

    def points(times: int) -> Callable[[], object]:
        return partial(
            meltemi.polar, yacht.with_values({"wind.speeds": list(np.linspace(4.0, 24.0, 9 * times))})
        )

    def frequencies(times: int) -> Callable[[], object]:
        omega = list(np.linspace(0.6, 4.0, 40 * times))
        return partial(meltemi.rao, yacht.with_values({"waves.frequencies": omega}))

    return {"Stability by stations": stations, "Polar by points": points, "RAOs by frequencies": frequencies}


def _oversized() -> dict[str, bytes]:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b"<c><v>1</v></c>" * (limits.TABLE_CELLS + 1))
    triangles = limits.MESH_TRIANGLES + 1
    return {
        "triangles": bytes(80) + triangles.to_bytes(4, "little") + bytes(50 * triangles),
        "points": b"x,y,z\n" + b"1,2,3\n" * (limits.HULL_POINTS * 11 // 10),
        "stations": write_hull(_hull(limits.STATIONS + 1, 5), "sections"),
        "cells": (b"1," * 1000 + b"\n") * (limits.TABLE_CELLS // 1000 + 1),
        "xlsx cells": packed.getvalue(),
    }


def _refuse(data: bytes) -> None:
    with suppress(InputError):
        read_hull(Source("hull", data))
        raise AssertionError("a file past a limit was read")


def measure() -> list[Ratio]:
    ratios: list[Ratio] = []
    for name, (make, stations, points) in _JOBS.items():
        sources = (Source("hull", make(*size)) for size in ((stations, points), (5 * stations, 2 * points)))
        ratios += _growth(f"Reading {name}", *(partial(read_hull, source) for source in sources))
    for name, job in _analyses().items():
        ratios += _growth(name, job(1), job(10))
    for name, data in _oversized().items():
        refusal = partial(_refuse, data)
        seconds, megabytes = cpu_seconds(refusal, repeats=3), _megabytes(refusal)
        ratios.append(Ratio(f"Refusing too many {name}: CPU s", seconds, at_most=_REFUSAL_SECONDS))
        ratios.append(Ratio(f"Refusing too many {name}: MB", megabytes, at_most=_REFUSAL_MEGABYTES))
    return ratios
