"""What the page's views show: the numbers of the same workflows, without waiting for a report to be drawn."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb

from hullgen.wind_heel import heeling_arm
from hullgen.yacht import Yacht
from meltemi.analyses import workflow
from meltemi.analyses.hull.lines_plan import lines_plan
from meltemi.analyses.hull.report import title_block
from meltemi.analyses.hull.yacht_views import PART_COLOURS, painted_faces
from meltemi.analyses.keel.present import present_yacht
from meltemi.analyses.keel.variations import overall_sliders
from meltemi.analyses.keel.workflow import keel_case, keel_sliders, try_keel
from meltemi.analyses.polar.plots import water_of
from meltemi.analyses.polar.sureness import sureness
from meltemi.analyses.stability.verdict import key_figures, stability_verdict, vanishing_angles, worst
from meltemi.base.notes import Notes
from meltemi.base.style import figure_bytes
from meltemi.case.redesign import Hold
from meltemi.case.root import Case
from meltemi.model.yacht import build_yacht, prepare
from meltemi.service.shape import shape
from meltemi.service.tasks import plain_dataset, to_json

_SECTIONS, _POINTS = 56, 26  # our assumption: as fine a hull as a tablet turns smoothly
_BREEZE = 20.0  # kn: the wind whose heeling arm is drawn
_STEPS = 20_000  # along her length, in the whole numbers that are sent


def preview(kind: str, case: Case, options: dict[str, Any]) -> bytes:
    return to_json(_PREVIEWS[kind](case, **options))


def _yacht(case: Case) -> Yacht:
    notes = Notes()  # the datasets have them already
    return build_yacht(prepare(case, notes), notes)


def _hull(case: Case) -> dict[str, Any]:
    dataset, yacht = workflow("hull")(case), _yacht(case)
    corners, colours = painted_faces(yacht, _SECTIONS, _POINTS)
    has_area = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]).any(axis=1)
    paints, paint = np.unique(colours[has_area], axis=0, return_inverse=True)
    whole = np.rint(corners[has_area] * _STEPS / yacht.hull.loa).astype(int)
    mesh = {"corners": whole.ravel(), "paint": paint.ravel(), "paints": paints}
    alike = "long keel" if yacht.keel else "keel"  # the two share a colour
    parts = [
        {"label": name.capitalize(), "colour": colour}
        for name, colour in PART_COLOURS.items()
        if name != alike and (paints == to_rgb(colour)).all(axis=1).any()
    ]
    return plain_dataset(dataset) | {"mesh": mesh, "parts": parts}


def _lines(case: Case) -> dict[str, Any]:
    figure = lines_plan(_yacht(case), case.name, title_block(workflow("hull")(case)))
    return {"svg": figure_bytes(figure, "svg").decode()}


def _stability(case: Case) -> dict[str, Any]:
    dataset = workflow("stability")(case)
    index, heeling = worst(vanishing_angles(dataset)), []
    if "sail_heeling_arm" in dataset:
        breeze = dataset.isel(condition=index).sel(sail_wind=_BREEZE, method="nearest")
        heel = dataset.heel.values
        arms = heeling_arm(float(breeze.sail_heeling_arm), np.radians(np.where(heel <= 90.0, heel, np.nan)))
        heeling = [{"wind": float(breeze.sail_wind), "arms": arms}]
    return plain_dataset(dataset) | {
        "verdict": stability_verdict(dataset),
        "remarks": key_figures(dataset, case),
        "worst": index,
        "heeling_arms": heeling,
    }


def _polar(case: Case) -> dict[str, Any]:
    dataset = workflow("polar")(case)
    words = {"water": water_of(dataset), "sureness": sureness(dataset)}
    return plain_dataset(dataset.drop_dims("component", errors="ignore")) | words


def _sliders(case: Case, changes: dict[str, Any], hold: Hold | None) -> dict[str, Any]:
    """Return the type and the sliders of her keel, once it has these changes."""
    case = keel_case(case, changes, hold) if changes else case
    present = present_yacht(case)
    return {"type": present.kind, "sliders": overall_sliders(present) | keel_sliders(case)}


_PREVIEWS: dict[str, Callable[..., Any]] = {
    "shape": shape,
    "hull": _hull,
    "lines": _lines,
    "stability": _stability,
    "polar": _polar,
    "sliders": _sliders,
    "keel": lambda case, changes, hold: plain_dataset(try_keel(case, changes, hold)),
    "refit": lambda case, changes, hold: keel_case(case, changes, hold).to_dict(),
}
