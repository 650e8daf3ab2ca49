"""A result replaces only what Meltemi wrote, and all of it or none."""

import errno
import os
from pathlib import Path

import pytest

from meltemi import InputError
from meltemi.output.folder import ResultFolder

FIRST_RELEASE = Path(__file__).parents[2] / "compatibility" / "format-1"
OLD = {"hull.nc": b"old numbers", "hull.3dm": b"old lines", "hull.html": b"old\npage"}
NEW = {name: data.replace(b"old", b"new") for name, data in OLD.items()}


def held(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*") if path.is_file()}


def refuse(monkeypatch, operation, name):
    """As Windows does for a file that another program has open."""
    usual = getattr(os, operation)

    def unless_open(source, target):
        if Path(target).name == name and not Path(target).parent.name.startswith("new-"):
            raise PermissionError(errno.EACCES, "Access is denied")
        usual(source, target)

    monkeypatch.setattr(os, operation, unless_open)


def test_an_earlier_result_is_replaced_even_if_git_changed_its_line_ends(tmp_path):
    ResultFolder(tmp_path, "hull").write(OLD)
    (tmp_path / "hull.html").write_bytes(b"old\r\npage")
    ResultFolder(tmp_path, "hull").write(NEW)
    assert held(tmp_path) == NEW
    assert len(list(tmp_path.iterdir())) == len(NEW) + 1


@pytest.mark.parametrize(("earlier", "cause"), [({}, "is not Meltemi's"), (OLD, "has been changed")])
def test_the_users_own_file_stays_and_the_new_result_is_kept_beside_it(tmp_path, earlier, cause):
    ResultFolder(tmp_path, "hull").write(earlier)
    (tmp_path / "hull.3dm").write_bytes(b"a week's fairing")
    with pytest.raises(InputError, match=rf"hull\.3dm {cause}.* new results are in .*new-hull"):
        ResultFolder(tmp_path, "hull").write(NEW)
    assert held(tmp_path) == earlier | {"hull.3dm": b"a week's fairing"}
    assert held(tmp_path / "new-hull") == NEW


def test_another_programs_netcdf_file_or_a_folder_in_the_way_is_found_before_the_work(tmp_path):
    (tmp_path / "hull.nc").write_text("G0 X0 Y0")  # a milling program
    (tmp_path / "hull.html").mkdir()
    for name in ("hull.nc", "hull.html"):
        with pytest.raises(InputError, match="is not Meltemi's"):
            ResultFolder(tmp_path, "hull").try_out([name])
    with pytest.raises(InputError, match="Cannot write to"):
        ResultFolder(tmp_path / "hull.nc" / "results", "hull").try_out([])


def test_a_folder_of_the_first_release_is_written_over_with_a_copy_kept(tmp_path):
    first = OLD | {"hull.nc": (FIRST_RELEASE / "hull.nc").read_bytes()}
    for name, data in (first | {"hull.gf": b"of a run with other exports"}).items():
        (tmp_path / name).write_bytes(data)
    ResultFolder(tmp_path, "hull").try_out(NEW)
    ResultFolder(tmp_path, "hull").write(NEW)
    assert held(tmp_path / "earlier-hull") == first
    ResultFolder(tmp_path, "hull").write(OLD | {"hull.gf": b"again"})
    assert held(tmp_path) == OLD | {"hull.gf": b"again"}
    assert held(tmp_path / "earlier-hull-2") == {"hull.gf": b"of a run with other exports"}


def test_a_file_that_was_only_read_never_becomes_ours(tmp_path):
    (tmp_path / "lines.csv").write_bytes(b"hers")
    ResultFolder(tmp_path, "study", lambda path: path.name == "lines.csv").write({"lines.csv": b"hers"})
    with pytest.raises(InputError, match="is not Meltemi's"):
        ResultFolder(tmp_path, "study").write({"lines.csv": b"another yacht's"})


def test_a_stale_file_is_renamed_over_nothing_and_the_users_drawing_is_left(tmp_path):
    ResultFolder(tmp_path, "study").write({"best.toml": b"stale"})
    own = {"earlier-best.toml": b"edited", "plans.pdf": b"drawn by hand"}
    for name, data in own.items():
        (tmp_path / name).write_bytes(data)
    ResultFolder(tmp_path, "study").write({}, ["best.toml", "plans.pdf"])
    assert held(tmp_path) == own | {"earlier-best-2.toml": b"stale"}


@pytest.mark.parametrize("name", OLD)
def test_a_file_in_use_leaves_the_old_result_whole_and_the_new_one_kept(tmp_path, monkeypatch, name):
    folder = ResultFolder(tmp_path, "hull")
    folder.write(OLD)
    refuse(monkeypatch, "replace", name)
    with pytest.raises(OSError, match=rf"{name} cannot be replaced .* new results are in .*new-hull"):
        folder.write({"added.pdf": b"", **NEW})
    assert (held(tmp_path), held(tmp_path / "new-hull")) == (OLD, NEW | {"added.pdf": b""})
    assert not list(tmp_path.glob("*.part"))

    refuse(monkeypatch, "rename", name)
    with pytest.raises(OSError, match=f"{name} cannot be replaced"):
        folder.try_out(OLD)
