"""Sailing-yacht performance and seakeeping.

    case = meltemi.load_case("gulet.toml")
    meltemi.polar(case).boat_speed.sel(tws=12, twa=90)

Each analysis returns the dataset that the command of the same name writes.
"""

import importlib
from typing import TYPE_CHECKING, Any

from meltemi.analyses import workflow
from meltemi.base.catalogue import ANALYSES
from meltemi.base.compute import Compute
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.version import __version__
from meltemi.commands import run

if TYPE_CHECKING:
    from hullgen.errors import DesignError
    from meltemi.analyses.hull.workflow import hull as hull
    from meltemi.analyses.keel.workflow import keel as keel
    from meltemi.analyses.polar.workflow import polar as polar
    from meltemi.analyses.rao.workflow import rao as rao
    from meltemi.analyses.resistance.workflow import resistance as resistance
    from meltemi.analyses.sailed.workflow import sailed as sailed
    from meltemi.analyses.seastate.workflow import seastate as seastate
    from meltemi.analyses.stability.workflow import stability as stability
    from meltemi.analyses.study.workflow import study as study
    from meltemi.case.load import load_case
    from meltemi.case.root import Case
    from meltemi.formats.courses import mean_seconds_a_mile
    from meltemi.formats.polar_table import PolarTable
    from meltemi.model.objects import sailing_model_of, yacht_of

__all__ = [
    "Case",
    "Compute",
    "DesignError",
    "InputError",
    "Notes",
    "PolarTable",
    "Source",
    "__version__",
    "load_case",
    "mean_seconds_a_mile",
    "run",
    "sailing_model_of",
    "yacht_of",
]
__all__ += list(ANALYSES)

_HOMES = {
    "Case": "meltemi.case.root",
    "DesignError": "hullgen.errors",
    "PolarTable": "meltemi.formats.polar_table",
    "load_case": "meltemi.case.load",
    "mean_seconds_a_mile": "meltemi.formats.courses",
    "sailing_model_of": "meltemi.model.objects",
    "yacht_of": "meltemi.model.objects",
}


def __getattr__(name: str) -> Any:
    """Import the numerical libraries on first use, so that `meltemi --help` answers at once."""
    if name in ANALYSES:
        return workflow(name)
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'meltemi' has no attribute '{name}'")


def __dir__() -> list[str]:
    return __all__
