"""The formats in which a hull can be written."""

from collections.abc import Callable
from dataclasses import dataclass

from hullgen.hull import Hull
from meltemi.base.errors import InputError
from meltemi.base.table import suggestion
from meltemi.formats.hulls.dxf import write_dxf
from meltemi.formats.hulls.freeship import write_freeship
from meltemi.formats.hulls.ghs import write_ghs
from meltemi.formats.hulls.mesh_writer import write_obj, write_stl
from meltemi.formats.hulls.offset_writer import write_offsets_csv, write_offsets_xlsx
from meltemi.formats.hulls.pdstrip import write_pdstrip
from meltemi.formats.hulls.rhino import write_3dm
from meltemi.formats.hulls.sections import write_sections


@dataclass(frozen=True)
class HullFormat:
    file_name: str
    description: str
    write: Callable[[Hull], bytes]


FORMATS = {
    "offsets": HullFormat("offsets.csv", "Table of offsets", write_offsets_csv),
    "xlsx": HullFormat("offsets.xlsx", "Table of offsets, as a workbook", write_offsets_xlsx),
    "sections": HullFormat("sections.csv", "Every section, as x, y, z", write_sections),
    "dxf": HullFormat("hull.dxf", "Sections, waterlines and buttocks as DXF curves", write_dxf),
    "3dm": HullFormat("hull.3dm", "Rhino NURBS surfaces", write_3dm),
    "stl": HullFormat("hull.stl", "Watertight STL mesh", write_stl),
    "obj": HullFormat("hull.obj", "Watertight OBJ mesh", write_obj),
    "freeship": HullFormat("freeship.txt", "Stations for FREE!ship's Import Surface", write_freeship),
    "ghs": HullFormat("hull.gf", "GHS geometry, in feet", write_ghs),
    "pdstrip": HullFormat("geomet.out", "PDSTRIP sections, up to the waterline", write_pdstrip),
}


def write_hull(hull: Hull, format_name: str) -> bytes:
    """Return the hull as a file in one of `FORMATS`, in her own axes and without appendages."""
    if format_name not in FORMATS:
        raise InputError(f"{format_name!r} is not a hull format. {suggestion(format_name, FORMATS)}")
    return FORMATS[format_name].write(hull)
