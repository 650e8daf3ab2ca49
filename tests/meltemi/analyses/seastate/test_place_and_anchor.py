"""A series as a climate, lying at anchor, and the warnings."""

import numpy as np
import pytest

import meltemi
from meltemi.analyses.seastate.report import report
from meltemi.base.errors import InputError
from meltemi.base.source import Source
from meltemi.base.units import KNOT
from meltemi.case.root import Case
from meltemi.output.dataset import notes_of

HEADER = "time,wave_height,wind_wave_height,wind_wave_peak_period,wind_wave_direction,"
HEADER += "swell_wave_height,swell_wave_peak_period,swell_wave_direction\n"
CROSSED = {"hs": 1.2, "tp": 4.5, "swell": {"hs": 0.9, "tp": 6.0, "direction": 80.0}}


def series():
    """July is all but calm, save for one hour on each of four days; August has the crossed sea throughout."""
    times = np.datetime64("2023-07-01T00") + 6 * np.arange(4 * 62)
    scales = np.where(times < np.datetime64("2023-08-01"), 0.02, 1.0)
    scales[[1, 9, 17, 25]] = 1.0
    rows = (
        f"{t}:00,{1.5 * s},{1.2 * s},4.5,350,{0.9 * s},6,70\n" for t, s in zip(times, scales, strict=True)
    )
    return (HEADER + "".join(rows)).encode()


@pytest.fixture(scope="module")
def case(cases):
    gulet = meltemi.load_case(cases / "gulet.toml")
    tables = gulet.to_dict() | {
        "waves": {"sections": 11, "panels": 8},
        "water": {"depth": 8.0},
        "sea": [CROSSED, {"name": "gale", "hs": 2.2, "tp": 5.5}],
        "opening": [{"name": "scuttle", "x": 12.0, "y": 3.5, "z": 4.9}],
    }
    tables["seastate"] |= {"speeds": [0, 7], "headings": [60, 90, 180, 300], "scatter": {"file": "s.csv"}}
    return Case.parse(tables, lambda name: Source(name, series()) if name == "s.csv" else gulet.source(name))


@pytest.fixture(scope="module")
def result(case):
    return meltemi.seastate(case)


@pytest.fixture(scope="module")
def forecast(case):
    """The same yacht, with one day of the crossed sea and no [[sea]] of her own."""
    tables = case.to_dict() | {"sea": []}
    tables["seastate"]["speeds"] = [0]
    day = HEADER.encode() + b"\n".join(series().splitlines()[1:5])
    return meltemi.seastate(
        Case.parse(tables, lambda name: Source(name, day) if name == "s.csv" else case.source(name))
    )


def test_days_and_hours_are_counted_by_month(result):
    assert result["month"].values.tolist() == [7, 8]
    july, august = (result.sel(month=month) for month in (7, 8))
    assert july["monthly_operability"].values == pytest.approx(100.0 * 120 / 124)
    assert july["comfortable_days"].values == pytest.approx(27.0)
    assert july["anchor_cabin_days"].max() == pytest.approx(27.0)
    assert july["days_lost"].max() == pytest.approx(4.0)
    assert august["monthly_operability"].values == pytest.approx(0.0)
    assert result["operability"].values == pytest.approx(50.0 * 120 / 124)


def test_an_hour_of_a_series_is_judged_as_the_same_sea_is_on_its_own(result, forecast):
    alone = result.isel(sea=0, speed=0)
    use = forecast["hourly_use"].isel(time=1, speed=0).max("limit")
    assert use.values == pytest.approx((alone["hs"] / alone["limiting_hs"]).values, rel=0.02)
    assert abs(use.sel(heading=60.0) / use.sel(heading=300.0) - 1.0) > 0.03
    assert forecast["anchor_hourly_use"][1].max() == pytest.approx(float(use.sel(heading=180.0)))


def test_the_first_words_answer_the_owner(case, result, forecast):
    assert (
        "In July guests in “guest cabin”, the best cabin, are comfortable all day on 27 days at anchor"
        in str(report(result, case).sections[0].blocks[0])
    )
    made = report(forecast, case)
    assert "75 % of these hours at anchor" in str(made.sections[0].blocks[0])
    assert "Hour by hour" in [section.title for section in made.sections]


def test_at_anchor_she_lies_to_the_wind_and_either_remedy_steadies_her(result):
    plain, keels, sail = result["anchor_roll_rms"].values.T
    assert plain == pytest.approx(result["roll_rms"].sel(speed=0.0, heading=180.0).values, rel=0.01)
    assert np.all((keels < plain) & (sail < plain) & (keels > 0.5 * plain))
    assert np.all(result["anchor_roll_swinging"] >= result["anchor_roll_rms"])


def test_a_roll_past_her_deck_edge_and_her_openings_is_warned_of(result):
    assert float(result["deck_edge_angle"]) == pytest.approx(22.0, abs=1.0)
    (warning,) = (text for text in notes_of(result).warnings if text.startswith("In “gale” she rolls"))
    for words in ("past her deck edge at 22°", "the flooding of her openings", "over the side deck"):
        assert words in warning


def test_the_power_that_holds_her_speed_in_waves_gives_more_in_flat_water(case, result):
    course = result.isel(sea=0).sel(speed=7.0, heading=180.0)
    calm = meltemi.resistance(
        case.with_values({"resistance.speeds": [7.0, 7.0 + float(course["speed_loss"])]})
    )
    power = calm["effective_power"].isel(method=0).values
    assert power[1] - power[0] == pytest.approx(
        7.0 * KNOT * float(course["slowing_resistance"]) / 1000.0, rel=0.01
    )


@pytest.mark.parametrize(
    ("values", "message"),
    [({"water.depth": 2.0}, "aground"), ({"seastate.scatter.months": [1]}, "nothing of January")],
)
def test_what_cannot_be_is_refused(case, values, message):
    with pytest.raises(InputError, match=message):
        meltemi.seastate(case.with_values(values))


def test_running_fast_she_is_judged_with_a_caution_and_what_is_not_judged_is_named(cases):
    values = {"sea": [{"hs": 1.0, "tp": 5.5}], "wind.sea": None, "waves.sections": 9, "waves.panels": 6}
    case = meltemi.load_case(
        cases / "seaway.toml", values | {"seastate.headings": [0, 180], "seaway.method": "delft"}
    )
    found = meltemi.seastate(case)
    summary = report(found, case).summary
    row = dict(zip(summary.header, map(str, summary.rows[0]), strict=True))
    assert (row["Headings within limits"], row["May surf"], row["Not judged"]) == ("0°", "0°", "180°")
    assert any("MSC.1/Circ.1228" in text for text in notes_of(found).warnings)
