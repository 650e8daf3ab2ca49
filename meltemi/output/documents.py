"""A report as the files that a client reads."""

import xarray as xr

from meltemi.case.root import Case
from meltemi.output.dataset import notes_of
from meltemi.output.page import Report, render


def documents(command: str, report: Report, dataset: xr.Dataset, case: Case, pdf: bool) -> dict[str, bytes]:
    return {f"{command}.html": render(report, notes_of(dataset), case.notes)}
