"""One folder for each analysis, with its `workflow.py`, `variables.csv`, `plots.py` and `report.py`."""

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import xarray as xr


def workflow(command: str) -> Callable[..., "xr.Dataset"]:
    """Return the function behind a command, importing it only now."""
    return getattr(importlib.import_module(f"meltemi.analyses.{command}.workflow"), command)
