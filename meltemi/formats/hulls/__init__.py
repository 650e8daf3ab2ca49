"""Hull files, in and out."""

from meltemi.formats.hulls.read import read_boat, read_hull
from meltemi.formats.hulls.write import FORMATS, write_hull
from meltemi.formats.options.hull_file import HullFile

__all__ = ["FORMATS", "HullFile", "read_boat", "read_hull", "write_hull"]
