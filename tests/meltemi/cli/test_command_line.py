import errno
import io
import json
import os
import subprocess
import sys

import pytest
import xarray as xr

import meltemi
from meltemi.cli import main
from meltemi.output.folder import ResultFolder

HOSTILE = "<script>alert(1)</script> $\\frac$ [bold]{{7*7}}"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run the command line in an empty folder; return its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return run


def test_help_imports_no_numerical_library():
    probe = "import sys, meltemi.cli; print({'numpy', 'xarray', 'matplotlib', 'dask', 'pydantic'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout.strip()
        == "set()"
    )


def test_a_new_gulet_gives_her_hull_report_drawings_and_cad_files(command, tmp_path):
    assert command("new", "gulet", "mine/boat.toml")[0] == 0
    status, printed, _ = command("hull", "mine/boat.toml", "--set", f"name={HOSTILE}")
    assert status == 0
    assert HOSTILE in printed
    folder = tmp_path / "results" / "boat"
    suffixes = {path.suffix for path in folder.iterdir()}
    assert suffixes >= {
        ".nc",
        ".png",
        ".html",
        ".pdf",
        ".svg",
        ".csv",
        ".xlsx",
        ".dxf",
        ".3dm",
        ".stl",
        ".obj",
        ".gf",
    }
    page = (folder / "hull.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $\\frac$ [bold]{{7*7}}" in page
    assert "http" not in page.replace("data:image", "").split("base64,")[0]
    written = xr.load_dataset(folder / "hull.nc")
    xr.testing.assert_identical(written, meltemi.hull(meltemi.load_case("mine/boat.toml", {"name": HOSTILE})))
    assert "hydrostatics.design_speed" in [
        estimate["key"] for estimate in json.loads(written.attrs["estimates"])
    ]


def test_new_overwrites_nothing_and_suggests_a_template(command, tmp_path):
    (tmp_path / "boat.toml").write_text("mine")
    assert command("new", "yd41", "boat.toml")[0] == 2
    assert (tmp_path / "boat.toml").read_text() == "mine"
    assert "Did you mean 'gulet'" in command("new", "gullet", "other.toml")[2]
    assert "yd41" in command("new")[1]


@pytest.mark.parametrize("analysis", ["hull", "stability", "polar"])
@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("keel.spam=2", "Did you mean 'span'"),
        ("mass.displacement=-6500", "greater than 0"),
        ("mass.displacement=650000", "She sinks"),
        ("mass.vcg=4", "GM is negative"),
        ("keel.x=40", "keel.x"),
        ("nonsense", "table.key=value"),
    ],
)
def test_a_bad_case_exits_2_with_one_message_and_writes_nothing(
    command, cases, tmp_path, analysis, setting, words
):
    status, printed, errors = command(analysis, cases / "yd41.toml", "--set", setting)
    assert (status, printed, errors.count("\n")) == (2, "", 1)
    assert words in errors
    assert not list(tmp_path.iterdir())


def test_a_missing_case_file_is_bad_input(command):
    status, _, errors = command("hull", "nowhere.toml")
    assert status == 2
    assert "nowhere.toml" in errors


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_ctrl_c_leaves_the_earlier_result_whole(command, cases, tmp_path, monkeypatch, fault):
    ResultFolder(tmp_path, "stability").write(
        {f"stability.{kind}": kind.encode() for kind in ("nc", "png", "html")}
    )
    earlier = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    written = []

    def fail_on_the_last_file(descriptor):
        written.append(descriptor)
        if len(written) == len(earlier):
            raise fault

    monkeypatch.setattr(os, "fsync", fail_on_the_last_file)
    assert command("stability", cases / "yd41.toml", "-o", tmp_path)[0] == 1
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == earlier


def test_a_result_never_replaces_the_hull_file_that_the_case_reads(command, tmp_path):
    lines = "x,y,z\n" + "".join(
        f"{x},{y},{z}\n" for x in (0, 5, 10) for y, z in ((0, 0), (1.4, 0.3), (1.5, 1.5))
    )
    (tmp_path / "offsets.csv").write_text(lines)
    (tmp_path / "boat.toml").write_text(
        'hull = { file = "offsets.csv", waterline = 0.5 }\nhydrostatics.exports = ["offsets"]'
    )
    status, _, errors = command("hull", "boat.toml", "-o", ".")
    assert (status, (tmp_path / "offsets.csv").read_text()) == (2, lines)
    assert "a result would replace it" in errors


def test_the_case_being_run_is_not_replaced_and_no_time_is_spent_on_it(command, tmp_path, monkeypatch):
    monkeypatch.setattr("meltemi.commands.workflow", lambda name: lambda *_: pytest.fail("It computed."))
    text = b'hull = { series = "wigley", lwl = 10 }\nstudy.vary = { "hull.bwl" = [1.0, 1.1] }'
    ResultFolder(tmp_path, "study").write({"best.toml": text})
    status, _, errors = command("study", "best.toml", "-o", ".", "--set", "name=Changed")
    assert (status, (tmp_path / "best.toml").read_bytes()) == (2, text)
    assert "This run reads best.toml" in errors


@pytest.mark.parametrize(
    ("encoding", "shown"), [("cp1252", "Özüm isigi"), ("cp1254", "Özüm ışığı"), ("ascii", "Ozum isigi")]
)
def test_any_name_can_be_printed_in_any_code_page(encoding, shown, tmp_path, monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding, write_through=True))
    for _ in ("written", "refused"):
        with pytest.raises(SystemExit):
            main(["new", "yd41", str(tmp_path / "Özüm ışığı 海.toml")])
    for stream in (sys.stdout, sys.stderr):
        assert f"{shown} \\u6d77.toml" in stream.buffer.getvalue().decode(encoding)


def test_a_flat_water_polar_loads_neither_scipy_nor_dask(cases, tmp_path):
    probe = (
        "import atexit, sys; from meltemi.cli import main; "
        "atexit.register(lambda: print({'scipy', 'dask'} & set(sys.modules))); main()"
    )
    arguments = [sys.executable, "-c", probe, "polar", str(cases / "gulet.toml")]
    printed = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert printed.splitlines()[-1] == "set()"


def test_the_files_are_written_though_no_one_reads_the_table(cases, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "meltemi", "resistance", str(cases / "yd41.toml"), "-o", str(tmp_path)]
    subprocess.run(arguments, stdout=writer, stderr=subprocess.DEVNULL)
    os.close(writer)
    assert {path.suffix for path in tmp_path.glob("resistance.*")} >= {".nc", ".png", ".html"}
