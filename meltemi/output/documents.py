"""A report as the files that a client reads."""

from dataclasses import replace

import xarray as xr

from meltemi.case.root import Case
from meltemi.output.dataset import notes_of
from meltemi.output.page import Report, TitleBlock, document, html


def documents(
    command: str, report: Report, dataset: xr.Dataset, case: Case | None, pdf: bool
) -> dict[str, bytes]:
    """Return COMMAND.html, and COMMAND.pdf if it is asked for. A comparison of polars has no case."""
    block = TitleBlock(case.name, **case.report.model_dump()) if case else TitleBlock()
    block = replace(block, version=dataset.attrs.get("program_version", block.version))
    whole = document(report, notes_of(dataset), case.notes if case else "", block)
    files = {f"{command}.html": html(whole)}
    if pdf:
        from meltemi.output.pdf import typeset

        files[f"{command}.pdf"] = typeset(whole)
    return files
