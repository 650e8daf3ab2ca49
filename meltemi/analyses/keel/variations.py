"""Where to start: the keys that suit her keel, and a few variations of it. The proportions are our assumptions."""

from dataclasses import dataclass

import numpy as np

from hullgen.appendages import BULB_FULLNESS
from hullgen.canoe import split_keel
from hullgen.usual import BULB_SLENDERNESS
from meltemi.analyses.keel.candidate import Request
from meltemi.analyses.keel.present import Present
from meltemi.base.notes import Notes
from meltemi.case.appendages import KEYS_OF_TYPES
from meltemi.case.redesign import ChangeTable
from meltemi.model.hull import build_hull

_SHOAL, _DEEP = 0.75, 1.15  # of the present span


@dataclass(frozen=True)
class Slider:
    value: float
    low: float
    high: float
    unit: str
    description: str


def sliders(present: Present) -> dict[str, Slider]:
    """Return the numbers of her keel with a useful range for each."""
    table, lwl, draft = present.table, present.bare.lwl, present.yacht.draft
    ranges: dict[str, tuple[float, float, float]] = {}
    if present.yacht.long_keel:
        ranges["extension"] = (
            table.extension,
            table.extension - 0.4 * present.yacht.long_keel.span,
            table.extension + 0.4 * draft,
        )
    if keel := present.yacht.keel:
        fin, bulb = keel.fin, keel.bulb
        length, diameter = (bulb.length, bulb.diameter) if bulb else (2.0 * fin.tip_chord, 0.0)
        sweep = float(np.degrees(fin.sweep))
        ranges |= {
            "span": (fin.span, 0.5 * fin.span, 1.5 * fin.span),
            "root_chord": (fin.root_chord, 0.6 * fin.root_chord, 2.0 * fin.root_chord),
            "tip_chord": (fin.tip_chord, 0.5 * fin.tip_chord, 2.0 * fin.tip_chord),
            "sweep": (sweep, min(sweep, 0.0), max(sweep, 45.0)),
            "thickness": (
                fin.thickness_ratio,
                min(fin.thickness_ratio, 0.06),
                max(fin.thickness_ratio, 0.18),
            ),
            "bulb_diameter": (diameter, 0.0, max(1.5 * diameter, 0.35 * fin.span)),
            "bulb_length": (length, 0.5 * length, 1.5 * length),
            "x": (fin.root_x, fin.root_x - 0.05 * lwl, fin.root_x + 0.05 * lwl),
        }
        if keel.lifts:
            del ranges["bulb_diameter"], ranges["bulb_length"]
        for name in sorted(KEYS_OF_TYPES.keys() - {"boards", "splay"}):
            if value := getattr(table, name):
                ranges[name] = (value, 0.6 * value, min(1.4 * value, 60.0))
    return _described(ranges)


def overall_sliders(present: Present) -> dict[str, Slider]:
    """Return her draft and ballast. Each overrides something else: the span, and what `redesign.hold` keeps."""
    yacht, ballast = present.yacht, present.ballast.mass
    keel, draft = yacht.keel, yacht.draft
    if keel and keel.lifts:  # the key is her draft with the board down
        draft = float(yacht.waterplane.level - keel.fin.root_z) + keel.fin.span
    span = keel.fin.span if keel else yacht.long_keel.span if yacht.long_keel else 0.0
    return _described(
        {
            "draft": (draft, draft - 0.5 * span, 1.4 * draft),
            "ballast": (ballast, 0.5 * ballast, max(1.5 * ballast, 0.2 * yacht.mass.mass)),
        }
    )


def _described(ranges: dict[str, tuple[float, float, float]]) -> dict[str, Slider]:
    fields = ChangeTable.model_json_schema()["properties"]
    return {
        name: Slider(*each, fields[name].get("unit", ""), fields[name]["description"])
        for name, each in ranges.items()
    }


def variations(present: Present) -> list[Request]:
    """Return the changes that an owner would ask about first."""
    keel, lwl, draft = present.yacht.keel, present.bare.lwl, present.yacht.draft
    if keel and keel.lifts and not present.yacht.long_keel:
        return [Request("Deeper board", {"span": 1.3 * keel.fin.span}), Request("Fixed fin", {"type": "fin"})]
    if keel is None or present.room_in_lines:
        deeper = Request("Deeper long keel", {"extension": present.table.extension + 0.15 * draft})
        if keel:
            return [deeper, Request("Deeper fin", {"span": 1.3 * keel.fin.span})]
        if (
            present.table.kind == "long"
            and not split_keel(build_hull(present.case, Notes()), present.bare.waterplane.level)[1]
        ):
            return [
                deeper,
                Request("Fin", {"type": "fin"}),
                Request("Twin keels", {"type": "twin", "draft": 0.8 * draft}),
            ]
        added = {"span": 0.05 * lwl, "root_chord": 0.11 * lwl, "tip_chord": 0.08 * lwl, "thickness": 0.1}
        board = {"span": 0.09 * lwl, "root_chord": 0.09 * lwl, "tip_chord": 0.06 * lwl, "thickness": 0.09}
        return [
            deeper,
            Request("Added fin", added | {"type": "fin"}),
            Request("Centreboard", board | {"centreboard": True}),
        ]

    fin, body = keel.fin, present.refit.body
    # A bulb that holds most of the ballast, and is not too stout for a shoal keel.
    volume = max(0.8 * present.ballast.mass / body.density, keel.bulb.volume if keel.bulb else 0.0)
    diameter = min(
        np.cbrt(volume / (BULB_FULLNESS * np.pi / 4.0 * BULB_SLENDERNESS)), 0.5 * _SHOAL * fin.span
    )
    length = max(volume / (BULB_FULLNESS * np.pi / 4.0 * diameter**2), 1.25 * fin.tip_chord)
    bulb = (
        {} if keel.bulb or body.tip_room else {"bulb_diameter": float(diameter), "bulb_length": float(length)}
    )
    shoal = {"span": _SHOAL * fin.span, "keep_area": True}
    # The deep fin keeps about her area, and a hollow one is thickened for the greater moment at its root.
    deep = {"span": _DEEP * fin.span, "tip_chord": fin.tip_chord / _DEEP**2}
    if body.structure.wall:
        deep["thickness"] = min(_DEEP * fin.thickness_ratio, 0.3)
    return [
        Request("Shoal", shoal | bulb),
        *([Request("With a bulb", bulb)] if bulb else []),
        Request("Deep", deep),
        Request("Deep, lighter, as stiff", deep, "righting_moment"),
    ]
