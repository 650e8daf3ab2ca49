"""What the resistance, polar and study reports say first."""

import numpy as np
import pytest
import xarray as xr

import meltemi
from meltemi.analyses.polar.guide import speed_guide
from meltemi.analyses.resistance.report import report as resistance_report
from meltemi.analyses.study.designs import Designs
from meltemi.analyses.study.verdict import study_verdict
from meltemi.case.measure import MeasureTable


def test_resistance_leads_with_the_power_that_its_own_curve_has_at_cruising_speed(cases):
    case = meltemi.load_case(
        cases / "yd41.toml", {"hydrostatics.design_speed": 7, "resistance.speeds": [7, 14]}
    )
    found = meltemi.resistance(case)
    assert found.cruising_power_by_method.values == pytest.approx(found.effective_power.sel(speed=7).values)
    page = resistance_report(found, case)
    assert f"7 kn she needs {float(found.cruising_power):.3g} kW" in page.sections[0].blocks[0].text
    assert not any(letter.isalpha() for row in page.summary.rows for cell in row for letter in cell)


def test_the_speed_guide_closes_the_wind_triangle_and_shows_her_reefs(cases):
    polar = meltemi.polar(meltemi.load_case(cases / "yd41.toml", {"wind.speeds": [8, 30]}))
    light, strong = speed_guide(polar).blocks[1:]
    twa, awa, aws, speed = np.array([row[3:7] for row in light.rows], dtype=float).T
    assert aws * np.cos(np.radians(awa)) == pytest.approx(speed + 8.0 * np.cos(np.radians(twa)), abs=0.2)
    assert light.rows[0][0] == "Best beat"
    assert all(row[2].startswith("Full") for row in light.rows)
    assert strong.rows[0][2] == f"Reefed to {100 * float(polar.beat_reef[1]) ** 2:.0f} %"


@pytest.mark.parametrize(
    ("speeds", "tolerance", "words", "passed"),
    [
        (
            [6.014, 6.005, 6.0],
            None,
            "Cp makes no real difference here: the 3 designs are within 0.02 kn",
            None,
        ),
        ([6.3, 6.29, 6.0], None, "No one design is clearly best: designs 0 and 1", None),
        ([6.3, 6.1, 6.0], None, "Design 0, with Cp 0.56, has the greatest speed", True),
        ([6.014, 6.005, 6.0], 0.001, "Design 0, with Cp 0.56", True),
    ],
)
def test_a_study_names_a_winner_only_if_the_difference_is_real(speeds, tolerance, words, passed):
    dataset = xr.Dataset(
        {
            "measure_passage_speed": ("cp", speeds, {"units": "knot", "long_name": "Speed"}),
            "design": ("cp", [0, 1, 2]),
            "rank": ("cp", [1.0, 2.0, 3.0]),
            "status": ("cp", [0, 0, 0]),
            "accepted": ("cp", [1, 1, 1]),
        },
        {"cp": ("cp", [0.56, 0.6, 0.64], {"units": "1", "long_name": "hull.transform.cp"})},
    )
    objective = MeasureTable(of="polar.passage_speed", goal="most", tolerance=tolerance)
    verdict = study_verdict(Designs(dataset, ["cp"]), objective)
    assert verdict.text.startswith(words)
    assert verdict.passed is passed
