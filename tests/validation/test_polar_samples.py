"""Other programs' polar files, and the ORC's certificates as polars."""

import re

import numpy as np
import pandas as pd
import pytest

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.base.units import KNOT
from meltemi.case.orc import figures_of, find_certificate
from meltemi.formats.polar_table import ORC_ANGLES, PolarTable
from meltemi.formats.polars import PolarOptions, read_polar, write_polar
from meltemi.formats.polars.units import doubts_about_units

# The number of wind speeds, and one cell as the file prints it: wind speed, angle, boat speed.
SAMPLES = {
    "polar_expedition/cruiser_36ft.txt": (7, 14, 168.7, 6.568),
    "polar_expedition/trailer_22ft.txt": (11, 28, 180, 7.28),
    "polar_opencpn/bare_twa_crlf_52_to_150.pol": (7, 20, 150, 8.5),
    "polar_opencpn/polar_plugin_degree_signs.csv": (7, 20, 120, 9.74),
    "polar_opencpn/semicolon_blank_cells.pol": (10, 2, 52, 0.4),
    "polar_opencpn/spreadsheet_not_loadable.txt": (8, 8, 70, 6.23),
    "polar_opencpn/tab.pol": (7, 20, 135, 10.7),
    "polar_orc/cruiser_40ft_extended.csv": (9, 8, 42.6, 4.88),
    "polar_orc/cruiser_40ft_vpp.json": (9, 24, 135, 8.78),
    "polar_orc/plain.csv": (7, 6, 52, 3.74),
    "polar_qtvlm/cruiser_8m.csv": (11, 30, 150, 14.0),
    "polar_qtvlm/mini_650_crlf.csv": (12, 35, 60, 2.0201),
}


def sample(shared, name, notes=None):
    return read_polar(Source.read(shared / "formats" / name), notes=notes)


def test_no_sample_is_left_out(shared):
    found = {path.relative_to(shared / "formats").as_posix() for path in shared.glob("formats/polar_*/*")}
    found = {name for name in found if not name.startswith("polar_sailors/")}
    assert {name for name in found if not name.endswith(".md")} == set(SAMPLES)


def test_sailors_own_files_give_a_yachts_speed_and_lose_no_row(shared):
    paths, notes = [path for path in shared.glob("formats/polar_sailors/*") if path.suffix != ".md"], Notes()
    polars = {path.stem: read_polar(Source.read(path), notes=notes) for path in paths}
    assert all(6.0 < polar.speeds([90.0], [12.0]).item() < 11.0 for polar in polars.values())
    assert (len(polars), notes.warnings) == (13, [])
    printed = {
        "Arcona_430": (39.0, 5.58),
        "J70": (39.4, 4.44),
        "J88": (37.4, 5.05),
        "Linjett_37": (41.4, 4.63),
    }
    for name, beat in printed.items():
        assert np.ravel(polars[name].targets("beat", [12.0])) == pytest.approx(beat)
    assert polars["Farr_36"].targets("run", [12.0])[0] == pytest.approx(150.7)


def test_every_instrument_log_is_sent_to_sailed(shared):
    for path in shared.glob("formats/instrument_logs/[!R]*"):
        with pytest.raises(InputError, match="meltemi sailed"):
            read_polar(Source.read(path))


def test_orcs_json_csv_and_rms_give_one_folkboat(shared):
    folder, reference = shared / "formats" / "certificate_orc", "04340004PVT"
    json, csv = (Source.read(folder / f"orc-feed-folkboat.{end}") for end in ("json", "csv"))
    row = pd.read_csv(csv.path, dtype=str).fillna("").iloc[0].to_dict()
    heading = (folder / "header.rms").read_text().rstrip()
    line = [" "] * (len(heading) + 20)
    for word in re.finditer(r"\S+", heading):
        text = row.get(word[0], "")
        line[word.start() : word.start() + len(text)] = text
    rms = Source("EST.rms", f"{heading}\r\n{''.join(line)}\r\n".encode())
    rated, options = read_polar(json), PolarOptions(boat=reference)
    for other in (csv, rms):
        figures = figures_of(find_certificate(other, reference))
        assert figures == pytest.approx(figures_of(find_certificate(json, None)), abs=0.06)
        assert read_polar(other, options).speeds(ORC_ANGLES, [6, 20]) == pytest.approx(
            rated.speeds(ORC_ANGLES, [6, 20])
        )
    assert rated.speeds([90, 180], [12]).ravel() == pytest.approx([3600 / 608.7, 3600 / 746])


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_loads_without_doubts_and_survives_export(shared, name):
    count, tws, twa, speed = SAMPLES[name]
    notes = Notes()
    polar = sample(shared, name, notes)
    assert (polar.tws.size, notes.warnings) == (count, [])
    assert polar.speeds([twa], [tws]).item() == pytest.approx(speed)
    for written in ("pol", "expedition"):
        again = read_polar(Source("again", write_polar(polar, written)))
        assert again.speeds([twa], [tws]).item() == pytest.approx(speed, abs=6e-4)


def test_one_certificate_is_the_same_as_csv_and_as_json(shared):
    csv, json = (sample(shared, f"polar_orc/cruiser_40ft_{end}") for end in ("extended.csv", "vpp.json"))
    for leg in ("beat", "run"):
        assert np.array(csv.targets(leg)) == pytest.approx(np.array(json.targets(leg)), abs=0.01)
    angles = np.arange(46.0, 151.0)
    assert csv.speeds(angles) == pytest.approx(json.speeds(angles), abs=0.01)


def test_stated_targets_are_taken_as_stated(shared):
    assert sample(shared, "polar_opencpn/spreadsheet_not_loadable.txt").curves[0].target("beat") == (
        44.2,
        3.03,
    )
    expedition = sample(shared, "polar_expedition/trailer_22ft.txt").curves[4]
    assert (expedition.target("beat").angle, expedition.target("run").angle) == (38.0, 158.0)


def test_no_certificate_is_doubted_in_knots_and_nearly_all_are_in_metres_a_second(shared):
    fleet = (
        pd.read_csv(shared / "reference" / "orc" / "polars.csv")
        .set_index(["id", "tws_kn", "twa_deg"])
        .speed_kn
    )
    grid = fleet.unstack()
    wrongly, rightly = [], []
    for name, boat in grid.groupby("id"):
        tws = boat.index.get_level_values("tws_kn").to_numpy(float)
        for size, found in ((1.0, wrongly), (KNOT, rightly)):
            # Rounded, so that the winds' being whole knots does not give them away.
            polar = PolarTable.from_grid(
                name, np.round(2.0 * tws * size) / 2.0, grid.columns, boat.to_numpy() * size
            )
            found.append(bool(doubts_about_units(polar, wind=True, speed=True)))
    assert len(wrongly) == 488
    assert not any(wrongly)
    assert np.mean(rightly) > 0.95
