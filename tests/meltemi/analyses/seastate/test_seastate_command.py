import numpy as np
import pytest
import waveresponse as wr

import meltemi
from meltemi.analyses.seastate.verdict import sea_verdict
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.root import Case
from meltemi.commands import outputs
from meltemi.model.sea import build_sea
from meltemi.model.seastate import build_limits
from meltemi.model.yacht import build_yacht
from meltemi.output.dataset import notes_of

SCATTER = b"Hs\\Tp,5.0,8.0\n0-2,1,0\n"


@pytest.fixture(scope="module")
def case(cases):
    tables = meltemi.load_case(cases / "seaway.toml").to_dict() | {
        "waves": {"sections": 11, "panels": 8},
        "sea": [
            {"name": "<b>short</b>", "hs": 1.0, "tp": 5.0},
            {"name": "long", "hs": 1.0, "tp": 5.0, "long_crested": True},
        ],
        "seastate": {"speeds": [5.0], "headings": [30, 90, 135, 180, 225], "scatter": {"file": "s.csv"}},
    }
    return Case.parse(tables, lambda name: Source(name, SCATTER))


@pytest.fixture(scope="module")
def result(case):
    return meltemi.seastate(case)


@pytest.mark.filterwarnings("ignore::DeprecationWarning:waveresponse")
def test_statistics_agree_with_waveresponse_on_the_published_raos(case):
    linear = case.with_values(
        {
            "waves.viscous_damping": False,
            "seastate.scatter": None,
            "sea.1": {"hs": 2.0, "tp": 9.0, "gamma": 3.3},
        }
    )
    omega, headings = np.geomspace(0.35, 8.0, 110), np.arange(0.0, 181.0, 10.0)
    raos = meltemi.rao(
        linear.with_values(
            {"waves.speeds": [5.0], "waves.headings": list(headings), "waves.frequencies": list(omega)}
        )
    )
    found = meltemi.seastate(linear).isel(speed=0)
    for index, (hs, tp, gamma) in enumerate([(1.0, 5.0, 1.0), (2.0, 9.0, 3.3)]):
        for motion in ("heave", "roll", "pitch"):
            amplitude = raos[f"{motion}_amplitude"].isel(speed=0).transpose("omega", "heading").values
            rao = wr.mirror(
                wr.RAO(omega, headings, amplitude + 0j, degrees=True, waves_coming_from=False), "heave"
            )
            for heading in (90.0, 135.0, 180.0):
                wave = wr.WaveSpectrum.from_spectrum1d(
                    omega,
                    np.arange(0.0, 360.0, 10.0),
                    wr.JONSWAP(omega)(hs, tp, gamma=gamma)[1],
                    wr.CosineHalfSpreading(1, degrees=True),
                    heading,
                    degrees=True,
                    waves_coming_from=False,
                )
                ours = found[f"{motion}_rms"].sel(sea=index, heading=heading)
                assert ours == pytest.approx(wr.calculate_response(rao, wave, 0.0).std(), rel=0.01)


def test_only_short_crests_roll_her_in_head_seas(result):
    short, long = result["roll_rms"].sel(heading=180.0).isel(speed=0).values
    assert long < 1e-3
    assert short > 1.0


def test_either_bow_is_alike(result):
    for name in ("roll_rms", "vertical_acceleration_rms", "interruptions", "added_resistance", "bending_rms"):
        starboard, port = (result[name].sel(heading=heading).values for heading in (135.0, 225.0))
        if "point" in result[name].dims:  # the last two are her side decks
            port = port[..., [*range(port.shape[-1] - 2), -1, -2]]
        # The bending moment at a free end is zero but for rounding, so the scale is the largest value.
        assert starboard == pytest.approx(port, abs=1e-6 * np.abs(port).max())


def test_in_the_limiting_sea_she_just_reaches_a_limit(case, result):
    hs = result["limiting_hs"].sel(sea=0, heading=90.0).item()
    again = meltemi.seastate(case.with_values({"sea": [{"hs": hs, "tp": 5.0}], "seastate.scatter": None}))
    assert again["utilisation"].sel(heading=90.0).item() == pytest.approx(1.0, abs=2e-3)


def test_operability_follows_from_the_limiting_height(result):
    expected = 100.0 * np.minimum(result["limiting_hs"].sel(sea=0).values / 2.0, 1.0)
    assert result["operability"].values == pytest.approx(expected, rel=1e-3)


def test_the_report_opens_with_the_verdict(case, result):
    page = outputs("seastate", result.isel(sea=[0]), case).files["seastate.html"].decode()
    assert page.index("the best cabin, are comfortable") < page.index("slender hull") < page.index("<img")
    assert "guests are seasick within two hours" in page
    assert "<b>short" not in page
    assert {"seastate.criteria", "point.bow"} <= {each.key for each in notes_of(result).estimates}


def sea_of(**keys):
    case, notes = Case.parse({"sea": [keys]}), Notes()
    return build_sea(case, case.sea[0], notes).sea, notes


@pytest.mark.parametrize(
    ("keys", "hs", "tp"),
    [
        ({"state": 4}, 1.88, 8.8),
        ({"state": 4, "tp": 6.0}, 1.88, 6.0),
        ({"hs": 2.0, "tz": 7.1}, 2.0, 10.0),
        ({"hs": 4.0, "spectrum": "pierson-moskowitz"}, 4.0, 10.0),
        ({"wind_speed": 19.438, "fetch": 10.0}, 0.511, 2.894),
        ({"hs": 0.3, "tp": 3.0, "swell": {"hs": 0.4, "tp": 12.0}}, 0.5, 3.0),
    ],
)
def test_each_way_to_give_a_sea(keys, hs, tp):
    sea, notes = sea_of(**keys)
    assert (sea.hs, sea.tp) == pytest.approx((hs, tp), rel=2e-3)
    assert not notes.warnings


def test_a_sea_too_steep_for_linear_theory_says_so():
    assert "too steep" in sea_of(hs=2.0, tp=3.5)[1].warnings[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tp": 5.0}, "needs one of"),
        ({"hs": 1.0, "tp": 5.0, "tz": 4.0}, "one period is enough"),
        ({"hs": 1.0, "fetch": 5.0}, "already given"),
        ({"fetch": 5.0}, "give its `wind_speed`"),
        ({"hs": 1.0, "tp": 5.0, "spectrum": "pierson-moskowitz"}, "fully developed"),
    ],
)
def test_a_sea_that_contradicts_itself_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        sea_of(**keys)


def test_a_point_in_millimetres_is_refused(case):
    with pytest.raises(InputError, match="far from the hull"):
        meltemi.seastate(case.with_values({"point.0.x": 1200.0}))


def test_a_higher_threshold_counts_fewer_slams(case, result):
    values = {"seastate.slamming_speed": 2.5, "seastate.scatter": None, "seastate.headings": [180]}
    hard, any_knock = (
        meltemi.seastate(case.with_values(values))["slams"],
        result["slams"].sel(heading=[180.0]),
    )
    assert 0.0 < hard.max() < 0.5 * any_knock.max()


def limits_of(length, **keys):
    hull = {"series": "wigley", "lwl": length, "bwl": length / 8.0, "draft": length / 20.0}
    case, notes = Case.parse({"hull": hull, "mass": {"vcg": -length / 50.0}, "seastate": keys}), Notes()
    return build_limits(case, build_yacht(case, Notes()), notes), notes


def test_a_ship_is_not_judged_as_a_small_craft():
    limits, notes = limits_of(200.0)
    assert (limits["vertical_acceleration"], limits["slamming_probability"]) == pytest.approx(
        (0.15, 0.02), rel=0.01
    )
    assert any("too lenient" in warning for warning in notes.warnings)


def test_a_yachts_light_knocks_are_reported_but_judged_only_when_asked_for(result):
    assert "slamming_probability" not in result["limit_name"].values
    assert "Slamming is not judged" in sea_verdict(result.isel(sea=0)).text
    for keys in ({"slamming_speed": 2.5}, {"criteria": "nordforsk-small-craft"}):
        assert limits_of(12.0, **keys)[0]["slamming_probability"] == 0.03


def test_the_verdict_itself_says_when_the_sea_is_too_steep(result):
    sea = result.isel(sea=0)
    assert "too steep" not in sea_verdict(sea).text
    assert "too steep" in sea_verdict(sea.assign(hs=sea["steepest_hs"])).text
