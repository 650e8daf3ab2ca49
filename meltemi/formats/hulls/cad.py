"""IGES, STEP and Rhino's 3dm: surfaces, which a CAD kernel turns into a mesh.

The kernels are native code, so they run in a process of their own, which a damaged file may crash or hang.
"""

import io
import os
import re
import subprocess
import sys
from importlib.util import find_spec

import numpy as np

from hullgen.hull import Hull
from meltemi.base import limits
from meltemi.formats.hulls.mesh_hull import hull_of_mesh
from meltemi.formats.hulls.reading import Reading

RHINO_MARK = b"3D Geometry File Format"
_NAMES = {"iges": "IGES", "step": "STEP", "3dm": "Rhino"}
# The entities through which a STEP file names another, and their short names.
_STEP_LINKS = re.compile(
    rb"(?:DOCUMENT_FILE|EXTERNAL_IDENTIFICATION_ASSIGNMENT|WITH_ASSOCIATED_DOCUMENTS|APPLIED_DOCUMENT_REFERENCE"
    rb"|DCMFL|APDCRF|PDWAD|AEIA|EXIDAS)(?![A-Z0-9_])(?=[(/!\\])|ENDSEC;(?:REFERENCE|ANCHOR);"
)
_IGES_LINK = re.compile(rb"^ *416[ \d+-].{60,66}D[ \d]{7}\s*$", re.MULTILINE)


def is_iges(start: str) -> bool:
    return bool(re.match(r".{72}S[ 0]{6}1", start))


def is_step(start: str) -> bool:
    return bool(re.match(r"\W*ISO-10303-21\s*;", start))


def read_iges(reading: Reading) -> Hull:
    """Read the surfaces and solids of an IGES file, in the unit that it states."""
    data = _plain_text(reading)
    if not re.search(rb"T[ \d]{7}\W*$", data[-400:]):
        raise reading.error("an IGES file ends with a line marked T; is this one cut short?")
    _refuse_links(reading, bool(_IGES_LINK.search(data)))
    return _meshed(reading, "iges", data)


def read_step(reading: Reading) -> Hull:
    """Read the surfaces and solids of a STEP file, in the unit that it states."""
    data = _plain_text(reading)
    if b"END-ISO-10303-21" not in data[-4000:]:
        raise reading.error("a STEP file ends with END-ISO-10303-21; is this one cut short?")
    _refuse_links(reading, bool(_STEP_LINKS.search(data.upper().translate(None, bytes(range(33))))))
    return _meshed(reading, "step", data)


def read_3dm(reading: Reading) -> Hull:
    """Read the visible surfaces and meshes of a Rhino model, in its unit."""
    return _meshed(reading, "3dm", reading.source.data)


def _plain_text(reading: Reading) -> bytes:
    """Return the file with one byte to a character, however it was saved."""
    data = reading.source.data
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:100]:
        data = reading.text.encode("ascii", errors="replace")
    return re.sub(rb"(?:\r+\n?|\n)+", b"\n", data).lstrip(b"\n")


def _refuse_links(reading: Reading, found: bool) -> None:
    if found:
        raise reading.error(
            "it refers to other files, which are never opened. Export her as one file, without external references.",
            "file",
        )


def _meshed(reading: Reading, kind: str, data: bytes) -> Hull:
    if kind != "3dm" and find_spec("cascadio") is None:
        raise reading.error(
            f"reading {_NAMES[kind]} needs a CAD kernel. Install it with: pip install cascadio", "file"
        )
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "meltemi.formats.hulls.cad_kernels", kind],
            input=data,
            capture_output=True,
            timeout=limits.MESHING_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(each or os.curdir for each in sys.path)},
        )
    except subprocess.TimeoutExpired:
        raise reading.error(
            f"its surfaces were not meshed in {limits.MESHING_SECONDS} s. Export only hull, keel and rudder.",
            "file",
        ) from None
    if done.returncode or not done.stdout:
        raise reading.error(f"this is not a readable {_NAMES[kind]} file.", "file")
    mesh = np.load(io.BytesIO(done.stdout))
    limits.check(
        int(mesh["count"]), limits.MESH_TRIANGLES, f"triangles in {reading.source.name}", "hull.file"
    )
    if refusal := str(mesh["refusal"]):
        raise reading.error(refusal, "file")
    for warning in mesh["warnings"]:
        reading.warn(str(warning))
    if not mesh["in_metres"]:
        return hull_of_mesh(reading, mesh["vertices"], mesh["faces"])
    if reading.keys.units:
        reading.warn(
            "the file states its unit, so hull.units was not used. hull.transform.scale changes her size."
        )
    reading.keys = reading.keys.model_copy(update={"units": None})
    return hull_of_mesh(reading, mesh["vertices"], mesh["faces"], "m")
