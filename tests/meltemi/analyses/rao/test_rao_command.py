import numpy as np
import pytest
import xarray as xr

from meltemi import commands
from meltemi.analyses.rao import workflow
from meltemi.base.errors import InputError
from meltemi.case.load import load_case
from meltemi.case.waves import WavesTable
from meltemi.output.dataset import notes_of
from seakeeping.sections.contour import DEFAULT_PANELS
from seakeeping.strip_model import DEFAULT_SECTIONS

WIGLEY = '[hull]\nseries = "wigley"\nlwl = 30.0\n[mass]\nvcg = -0.875\ngyradii = [1.05, 7.5, 7.5]\n[waves]\n'


@pytest.fixture
def case_of(tmp_path):
    def load(waves):
        (tmp_path / "case.toml").write_text(WIGLEY + waves)
        return load_case(tmp_path / "case.toml")

    return load


def test_the_worked_case_writes_its_files(cases, tmp_path):
    case = load_case(cases / "wigley.toml").with_values({"waves.froude": [0.2], "waves.headings": [180, 90]})
    made = commands.run("rao", case, tmp_path)
    assert {"rao.nc", "rao.png", "rao.html", "rao.csv"} == set(made.files)
    with xr.open_dataset(tmp_path / "rao.nc") as result:
        assert result.heave_amplitude.dims == ("speed", "heading", "omega")
        assert float(result.speed[0]) == pytest.approx(0.2 * np.sqrt(9.81 * 3.0) * 3600 / 1852)
        assert not result.status.any()
        assert not result.roll_amplitude.sel(heading=180).any()
        rows = np.loadtxt(tmp_path / "rao.csv", delimiter=",", skiprows=1)
        assert rows[:, 10] == pytest.approx(result.heave_amplitude.values.ravel(), rel=1e-5)


def test_a_long_head_wave_has_the_units_and_phases_of_the_conventions(case_of):
    result = workflow.rao(case_of("froude = [0]\nheadings = [180]\nwavelength_ratios = [200]")).squeeze()
    assert float(result.omega) == pytest.approx(np.sqrt(2.0 * np.pi * 9.81 / 6000.0))
    amplitudes = [float(result[f"{name}_amplitude"]) for name in ("surge", "heave", "pitch")]
    assert amplitudes == pytest.approx([1.0, 1.0, 360.0 / 6000.0], rel=0.01)
    phases = [float(result[f"{name}_phase"]) for name in ("surge", "heave", "pitch")]
    assert phases == pytest.approx([90.0, 0.0, -90.0], abs=1.0)


@pytest.mark.parametrize(
    ("given", "kept"), [([2.0, 1.3, 0.7], [2.0, 1.3, 0.7]), ([1.3, 0.7, 2.0, 1.3], [0.7, 1.3, 2.0])]
)
def test_the_frequencies_and_speeds_are_the_users_own(case_of, given, kept):
    result = workflow.rao(case_of(f"speeds = [6.5]\nheadings = [135]\nfrequencies = {given}"))
    assert (result.omega.values.tolist(), result.speed.values.tolist()) == (kept, [6.5])


def test_the_result_does_not_depend_on_the_batches(case_of, monkeypatch):
    case = case_of("froude = [0, 0.2]\nheadings = [60, 120, 180]\nwavelength_ratios = [0.6, 1, 2]")
    whole = workflow.rao(case)
    monkeypatch.setattr(workflow, "_BATCH", 1)
    xr.testing.assert_allclose(workflow.rao(case), whole, rtol=1e-4, atol=1e-3)


def test_larger_waves_roll_her_less_for_their_size(case_of):
    waves = "froude = [0]\nheadings = [90]\n"
    options = ("viscous_damping = false", "amplitude = 0.05", "amplitude = 0.5")
    peaks = [float(workflow.rao(case_of(waves + option)).roll_amplitude.max()) for option in options]
    assert peaks[0] > peaks[1] > peaks[2]


def test_a_heeled_hull_meets_waves_from_both_sides(case_of):
    result = workflow.rao(case_of("heel = 15\nfroude = [0.1]\nwavelength_ratios = [1.0]")).squeeze()
    assert float(result.roll_amplitude.sel(heading=180)) > 0.1
    assert abs(result.heave_amplitude.sel(heading=90) - result.heave_amplitude.sel(heading=270)) > 0.01


def test_the_published_added_resistance_can_be_chosen_and_is_warned_of(case_of):
    waves = "froude = [0]\nheadings = [180]\nwavelength_ratios = [0.6]\n"
    ours, published = (workflow.rao(case_of(waves + key)) for key in ("", 'added_resistance = "published"'))
    assert published.added_resistance.item() > 2.0 * ours.added_resistance.item() > 0.0
    assert not notes_of(ours).warnings
    assert "as published" in notes_of(published).warnings[0]


def test_waves_too_short_for_her_sections_are_warned_of(case_of):
    result = workflow.rao(case_of("froude = [0]\nheadings = [90]\nfrequencies = [1, 30]"))
    assert "do not resolve waves shorter than 1.5 m" in notes_of(result).warnings[0]


def test_flagged_points_are_finite_and_named(case_of):
    result = workflow.rao(case_of("froude = [0.35]\nheadings = [0]"))
    assert set(np.unique(result.status)) == {0, 1, 2}
    assert all(np.isfinite(variable).all() for variable in result.data_vars.values())
    assert sum("flagged" in warning for warning in notes_of(result).warnings) == 2


@pytest.mark.parametrize(
    ("waves", "message"),
    [
        ("froude = [0.1]\nspeeds = [3]", "not both"),
        ("frequencies = [1]\nwavelength_ratios = [1]", "not both"),
        ("frequencies = [0]", "frequencies"),
        ("speeds = [-1]", "speeds"),
        ("speeds = [200]", "Froude number of 6"),
        ('method = "lewis"\nheel = 10', "frank"),
        (f"headings = {list(range(360))}\nspeeds = {list(range(30))}", "Too many"),
    ],
    ids=range(7),
)
def test_bad_waves_are_refused_by_name(case_of, waves, message):
    with pytest.raises(InputError, match=message):
        workflow.rao(case_of(waves))


def test_the_case_and_the_solver_have_the_same_defaults():
    assert (WavesTable().sections, WavesTable().panels) == (DEFAULT_SECTIONS, DEFAULT_PANELS)
