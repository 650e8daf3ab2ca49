"""A hull file as it was read, before she is floated: what the page draws for its scale and waterline."""

from typing import Any

import numpy as np

from hullgen.arrays import FloatArray
from hullgen.parts import Part, Parted
from hullgen.profiles import hull_outline
from meltemi.analyses.hull.yacht_views import PART_COLOURS
from meltemi.base.notes import Notes
from meltemi.base.style import evenly
from meltemi.case.root import Case
from meltemi.model.hull import build_parted
from meltemi.service.tasks import plain_notes

_SECTIONS, _LEVELS, _GEAR_FACES = 15, 120, 600
_HEADROOM = 0.1  # of her length: a mast is drawn only so far above her deck
_USUAL_IMMERSION = 0.18  # our assumption: the share of her volume under water, where a waterline starts


def shape(case: Case) -> dict[str, Any]:
    """Return her outlines in metres, and the mass that she displaces at each level."""
    notes = Notes()
    boat = build_parted(case, notes)
    hull, hung = boat.hull, [part for part in boat.parts if part.kind in ("keel", "rudder")]
    bottom = min([hull.profile.min(), *(part.tip_z for part in hung)])
    levels = np.linspace(bottom, np.median(hull.sheer), _LEVELS)
    volumes = np.array(
        [
            hull.solid.volume_below(level)
            + sum((1 + part.is_pair) * part.volume_below(level) for part in hung)
            for level in levels
        ]
    )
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
        "parts": _parts(boat),
        "waterline": hull.waterline,
        "usual_waterline": np.interp(_USUAL_IMMERSION * volumes[-1], volumes, levels),
        "levels": levels,
        "displacements": case.water.density * volumes,
        **plain_notes(notes),
    }


def _parts(boat: Parted) -> list[dict[str, Any]]:
    """Return what was taken for what, each kind with its colour and its outlines in profile."""
    kinds: dict[str, list[FloatArray]] = {}
    for part in boat.parts:
        kinds.setdefault(part.kind, []).append(_outline(part))
    if len(boat.gear):
        faces = boat.gear[:, :, ::2].transpose(0, 2, 1).copy()
        faces[:, 1] = np.minimum(faces[:, 1], boat.hull.sheer.max() + _HEADROOM * boat.hull.loa)
        areas = np.abs(np.linalg.det(faces[:, :, 1:] - faces[:, :, :1]))
        kinds.setdefault("gear", []).extend(faces[np.argsort(-areas)[:_GEAR_FACES]])
    return [
        {
            "label": "Gear, left out" if kind == "gear" else kind.capitalize(),
            "colour": PART_COLOURS[kind],
            "outlines": outlines,
        }
        for kind, outlines in kinds.items()
    ]


def _outline(part: Part) -> FloatArray:
    """Return rows x and z: round a long part station by station, and round a deep one level by level."""
    if part.kind in ("long keel", "skeg"):
        there = part.thickness.any(axis=1)
        solid, x = part.thickness[there] > 0.0, part.x[there]
        low, high = part.z[solid.argmax(axis=1)], part.z[-1 - solid[:, ::-1].argmax(axis=1)]
        return np.array([np.r_[x, x[::-1]], np.r_[low, high[::-1]]])
    edges = np.r_[part.x[0], (part.x[1:] + part.x[:-1]) / 2.0, part.x[-1]]
    there = part.thickness.any(axis=0)
    solid, z = part.thickness[:, there] > 0.0, part.z[there]
    aft, fore = edges[solid.argmax(axis=0)], edges[part.x.size - solid[::-1].argmax(axis=0)]
    return np.array([np.r_[aft, fore[::-1]], np.r_[z, z[::-1]]])
