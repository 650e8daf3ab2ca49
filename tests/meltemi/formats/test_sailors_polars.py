"""Polars as sailors label and paste them, and as a router needs them."""

import io
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest

import meltemi
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.cli import main
from meltemi.formats.polars import PolarOptions, read_polar, write_polar
from meltemi.formats.spreadsheet import write_xlsx
from meltemi.formats.table import read_table
from meltemi.output.netcdf import to_netcdf

BODY = "52 5.0 6.9 7.5\n90 5.8 7.7 8.6\n120 5.4 7.6 9.0\n150 4.0 6.6 8.4\n"
CERTIFICATE = "{} 6 12 20\n{} 44 40 39\n{} 3.2 4.8 5.2\n" + BODY + "{} 143 155 175\n{} 3.5 6.0 7.7\n"
PLAIN = CERTIFICATE.format("TWS", "BeatAngle", "BeatVMG", "GybeAngle", "RunVMG")
PASTED = (
    "Wind Velocity 6 kt 12 kt 20 kt\nBeat Angles 44.0° 40.0° 39.0°\nBeat VMG 3.20 4.80 5.20\n"
    + BODY.replace("52", "52°")
    + "Run VMG 3.5 6.0 7.7\nGybe Angles 143.0° 155.0° 175.0°\n"
)
LABELLED = {
    "joined": PLAIN.replace(" ", "\t"),
    "up and down": CERTIFICATE.format("TWS", "UpTwa", "UpVmg", "DnTwa", "DnVmg"),
    "Farr's": CERTIFICATE.format("TWS", "Up.Bt", "Up.Vmg", "Dn.Bt", "Dn.Vmg"),
    "Swedish": CERTIFICATE.format("Vind", "Kryssvinkel", "Kryss", "Länsvinkel", "Läns").replace(" ", ";"),
    "numbered": CERTIFICATE.format("TWS", "TWA1", "VMG1", "TWA9", "VMG9"),
    "unknown words": CERTIFICATE.format("Tuuli", "luovi", "nousu", "myötä", "lasku"),
    "speeds for VMG": CERTIFICATE.format("TWS", "a", "b", "c", "d").replace("3.2 4.8 5.2", "4.45 6.266 6.69"),
    "colons": "".join(
        line.replace(" ", ":", 1).replace(" ", ",") for line in PLAIN.splitlines(keepends=True)
    ),
    "an empty column": "".join(
        line.replace(" ", ";;", 1).replace(" ", ";") for line in PLAIN.splitlines(True)
    ),
    "pasted": PASTED,
    "pasted with units": PASTED.replace("°", " deg").replace("6.9", "6.9 kn"),
    "pasted without its degree signs": PASTED.replace("°", "?"),
}


def read(text, notes=None, **options):
    return read_polar(Source("boat.txt", text.encode()), PolarOptions(**options), notes)


@pytest.mark.parametrize("form", LABELLED)
def test_targets_are_read_however_they_are_labelled(form):
    notes = Notes()
    polar = read(LABELLED[form], notes)
    assert (polar.tws.tolist(), notes.warnings) == ([6, 12, 20], [])
    assert polar.speeds([52], [12]).item() == 6.9
    assert polar.curves[1].target("beat") == pytest.approx((40, 4.8), abs=0.001)
    assert polar.curves[1].target("run") == pytest.approx((155, 6.0))


def test_apparent_angles_and_heel_are_not_taken_for_targets():
    notes = Notes()
    polar = read(PLAIN.replace("BeatAngle", "BeatAWA 31 32 33\nHeel 5 6 7\nBeatAngle"), notes)
    assert (polar.curves[1].target("beat"), len(notes.warnings)) == ((40, 4.8), 2)


@pytest.mark.parametrize("heading", ["", "Vind 6 knop 12 knop 20 knop\n"])
@pytest.mark.parametrize("label", ["Beat Angles", "Luovi"])
def test_another_row_is_never_taken_for_the_winds(heading, label):
    with pytest.raises(InputError, match="wind speeds"):
        read(f"{heading}{label} 44 40 39\n{BODY}")


def test_a_polar_of_gales_alone_is_still_read():
    assert read(f"TWA\\TWS 35 40 45\n{BODY}").tws.tolist() == [35, 40, 45]


def test_pairs_may_have_the_speed_first():
    polar = read("TWS v1 a1 v2 a2 v3 a3\n6 4.4 44 5.6 110 3.0 180\n12 6.3 40 7.8 110 5.6 180\n")
    assert polar.speeds([40, 180], [12]).tolist() == [[6.3, 5.6]]


def test_a_wind_of_zeros_is_bridged_with_a_warning():
    notes = Notes()
    polar = read("TWA\\TWS;6;8;10\n45;4.2;0;5.6\n90;5.8;0;7.2\n180;3.1;0;5.0\n", notes)
    assert polar.speeds([90], [8]).item() == pytest.approx(6.5)
    assert "only zeros in 8 kn" in notes.warnings[0]


def test_a_slow_boats_knots_are_not_doubted():
    notes = Notes()
    read(
        "TWA\\TWS 6 8 12 16 20\n60 3.0 3.7 4.4 4.7 4.8\n90 3.3 4.0 4.7 5.1 5.3\n180 2.0 2.7 3.8 4.6 5.2\n",
        notes,
    )
    assert notes.warnings == []


SAMPLES = [
    "11.8,44,6.2",
    "12.1,46,6.4",
    "11.9,88,7.4",
    "12.2,92,7.6",
    "8.1,45,5.2",
    "7.9,91,6.5",
    "8.2,149,5.0",
]


@pytest.mark.parametrize(
    "log",
    [
        "time,TWS,TWA,BSP\n" + "".join(f"10:0{minute},{row}\n" for minute, row in enumerate(SAMPLES)),
        "TWS,TWA,BSP\n" + "\n".join(SAMPLES),
        "TWS,TWA,BSP\n" + "".join(f"12,45,6.{tenth}\n" for tenth in range(6)),
        "$IIMWV,045.0,R,12.0,N,A*3F\n" * 6,
    ],
)
def test_a_log_is_sent_to_sailed(log):
    with pytest.raises(InputError, match="meltemi sailed"):
        read(log)


def test_a_filled_polar_keeps_her_speeds_has_no_hole_and_never_beats_her_vmg():
    notes, own = Notes(), read(PLAIN)
    written = read(write_polar(read(PLAIN, notes, fill=True), "pol", notes).decode())
    assert (written.tws[[0, -1]].tolist(), written.twa[[0, -1]].tolist()) == ([0, 60], [0, 180])
    speeds = written.speeds(written.twa)
    assert (speeds[0] == 0.0).all()
    assert (speeds[1:] > 0.0).all()
    assert speeds.max() == 9.0
    assert written.speeds([52, 90, 120, 150], own.tws) == pytest.approx(own.speeds([52, 90, 120, 150]))
    vmg = written.speeds(written.twa, [12]) * np.cos(np.radians(written.twa))
    assert (vmg.max(), vmg.min()) == pytest.approx((4.8, -6.0), abs=0.002)
    assert written.speeds([45], [40]) < written.speeds([45], [20])
    (told,) = notes.warnings
    assert "Solved or given: winds of 6 to 20 kn" in told
    assert "deeper than 150 to 175°" in told


def test_without_filling_the_warning_says_where_each_wind_ends():
    notes = Notes()
    write_polar(read(PLAIN), "pol", notes)
    assert "ends at 150° to 175°" in notes.warnings[0]


def test_the_percentage_is_of_sailing_and_the_engine_takes_over_below_a_speed():
    polar = read(PLAIN, percent="90 %", motor_speed="5,5", motor_below=4)
    assert polar.speeds([0, 90, 150], [0, 6]).tolist() == [[5.5] * 3, pytest.approx([5.5, 0.9 * 5.8, 5.5])]
    assert read(PLAIN, percent=90).curves[1].target("beat") == pytest.approx((40, 0.9 * 4.8))


def test_each_sail_set_gets_a_file_and_the_best_of_them_is_her_polar(cases, tmp_path):
    grid = {"wind.speeds": [8, 14], "wind.angles": [50, 100, 150]}
    dataset = meltemi.polar(meltemi.load_case(cases / "certificate.toml", grid))
    (tmp_path / "polar.nc").write_bytes(to_netcdf(dataset))
    with pytest.raises(SystemExit) as ended:
        main(["export", str(tmp_path / "polar.nc"), str(tmp_path / "boat.pol"), "--sail-sets", "--fill"])
    sets = [read_polar(Source.read(path)).speeds([50, 100, 150]) for path in tmp_path.glob("boat-*.pol")]
    assert (ended.value.code, len(sets)) == (0, 2)
    assert np.max(sets, axis=0) == pytest.approx(dataset.boat_speed.values, abs=0.001)
    assert np.min(sets, axis=0)[0, 0] == 0.0


def test_any_damage_gives_a_whole_polar_or_a_refusal():
    chance, whole = random.Random(3), 0
    for _ in range(60):
        text = chance.choice(list(LABELLED.values()))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = (
                text[:at]
                + chance.choice(["", "0", "-", " ", "\n", "x", "90"])
                + text[at + chance.randint(0, 4) :]
            )
        with suppress(InputError):
            polar = read(text, fill=True)
            assert (polar.speeds(polar.twa)[1:] > 0.0).all(), text
            whole += 1
    assert whole > 10


def rewritten(change):
    """Return a small workbook with each part passed through `change`."""
    data = io.BytesIO()
    plain = zipfile.ZipFile(io.BytesIO(write_xlsx({"Polar": [["word", 6, 12], [90, 5.5, 7.5]]})))
    with zipfile.ZipFile(data, "w") as archive:
        for name in plain.namelist():
            archive.writestr(name, change(name, plain.read(name).decode()))
    return Source("book.xlsx", data.getvalue())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("part", ["sheet1.xml", "workbook.xml", "[Content_Types].xml"])
def test_a_workbook_with_an_entity_is_refused(tmp_path, part, encoding):
    (other := tmp_path / "other.txt").write_text("outside")
    prolog = f'<!--{" " * 40_000}--><!DOCTYPE a [<!ENTITY other SYSTEM "{other.as_uri()}">]>'

    def change(name, text):
        return (prolog + text.replace("word<", "&other;<")).encode(encoding) if name.endswith(part) else text

    with pytest.raises(InputError, match="declares XML entities"):
        read_table(rewritten(change))


def test_a_link_to_another_workbook_gives_only_the_value_that_was_saved(tmp_path):
    (other := tmp_path / "other.xlsx").write_bytes(write_xlsx({"Polar": [[99.0]]}))
    link = f"<f>'{other.parent}/[{other.name}]Polar'!A1</f>"
    saved = rewritten(lambda _, text: text.replace("<v>7.5</v>", f"{link}<v>7.5</v>"))
    assert read_polar(saved).speeds([90], [12]).item() == 7.5
    with pytest.raises(InputError, match="found"):
        read_polar(rewritten(lambda _, text: text.replace("<v>7.5</v>", link)))
