"""A hull file as it was read, before she is floated: what the page draws for its scale and waterline."""

from typing import Any

import numpy as np

from hullgen.profiles import hull_outline
from meltemi.base.notes import Notes
from meltemi.base.style import evenly
from meltemi.case.root import Case
from meltemi.model.hull import build_hull
from meltemi.service.tasks import plain_notes

_SECTIONS, _LEVELS = 15, 60
_USUAL_IMMERSION = 0.18  # our assumption: the share of her volume under water, where a waterline starts


def shape(case: Case) -> dict[str, Any]:
    """Return her outlines in metres, and the mass that she displaces at each level."""
    notes = Notes()
    hull = build_hull(case, notes)
    levels = np.linspace(hull.profile.min(), np.median(hull.sheer), _LEVELS)
    volumes = np.array([hull.solid.volume_below(level) for level in levels])
    breadths = np.array([section.y.max() for section in hull.sections])
    middle = hull.x[breadths.argmax()]
    return {
        "loa": hull.loa,
        "beam": hull.beam,
        "profile": hull_outline(hull),
        "plan": [np.r_[hull.x, hull.x[::-1]], np.r_[breadths, -breadths[::-1]]],
        "sections": [
            [section.y if section.x >= middle else -section.y, section.z]
            for section in (hull.sections[index] for index in evenly(len(hull.sections), _SECTIONS))
        ],
        "parts": [],
        "waterline": hull.waterline,
        "usual_waterline": np.interp(_USUAL_IMMERSION * volumes[-1], volumes, levels),
        "levels": levels,
        "displacements": case.water.density * volumes,
        **plain_notes(notes),
    }
