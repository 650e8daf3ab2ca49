"""What the page is sent to draw an uploaded boat."""

import numpy as np
import pytest

import meltemi
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.service.shape import shape


def test_a_whole_boat_displaces_in_her_preview_what_she_does_afloat(shared):
    source = Source.read(shared / "formats" / "hull_whole_boats" / "twin_keel_sections.csv")
    drawn = shape(Case.parse({"hull": {"file": source.name}}, lambda _: source))
    level = float(drawn["usual_waterline"])
    afloat = meltemi.hull(Case.parse({"hull": {"file": source.name, "waterline": level}}, lambda _: source))

    assert "Keel" in [part["label"] for part in drawn["parts"]]
    assert level - drawn["levels"][0] == pytest.approx(float(afloat.draft), rel=0.02)
    displaced = np.interp(level, drawn["levels"], drawn["displacements"])
    assert displaced == pytest.approx(float(afloat.displacement), rel=0.02)
