"""The size limits, each well above real use. docs/limits.md lists them."""

from meltemi.base.errors import InputError

MEGABYTE = 1_000_000

CASE_BYTES = 1 * MEGABYTE
FILE_BYTES = 200 * MEGABYTE  # any file that a case names
TABLE_BYTES = 20 * MEGABYTE  # a text table or spreadsheet
UNPACKED_BYTES = 200 * MEGABYTE  # what a compressed file (xlsx, netCDF) may hold
TABLE_CELLS = 2_000_000
CERTIFICATE_BYTES = 60 * MEGABYTE  # ORC's feed as JSON, which is some four times as long as a table
SERIES_BYTES = 60 * MEGABYTE  # a series of seas, as text or JSON
LOG_BYTES = 20_000 * MEGABYTE  # one log, unpacked: forty seasons
LOG_MINUTES = 550_000  # a year without a stop
MESH_TRIANGLES = 2_000_000
MESHING_SECONDS = 100  # of a CAD file's surfaces
STATIONS = 2_000
HULL_POINTS = 500_000  # over all stations
AXIS_POINTS = 1_000  # along one axis of a grid: wind speeds, angles, frequencies, drafts
POLAR_POINTS = 50_000  # wind speeds times angles
RAO_POINTS = 500_000  # speeds times headings times frequencies
COMPARED_POLARS = 12  # more cannot be told apart in one picture
WEIGHT_ITEMS = 5_000
DESIGNS = 100_000
STUDY_BYTES = 200 * MEGABYTE  # the numbers of one study, in memory

REQUEST_BYTES = 2 * MEGABYTE  # a JSON request to the service
QUEUED_JOBS = 1_000
WAITING_PREVIEWS = 50
PREVIEW_SECONDS = 120


def check(count: int, limit: int, what: str, key: str | None = None) -> None:
    """Refuse a job that is past a limit, before any work is done on it."""
    if count > limit:
        raise InputError(f"Too many {what}: {count:,}, where the limit is {limit:,}.", key)
